"""Each rule of the semantics, by what exhaustive search can and cannot reach."""

import pytest

from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import Runtime
from support.nodes import nodes, two_workers

A_THEN_B = "separate a as x do k := x.n; separate b as y do k := y.n end end"
B_THEN_A = "separate b as x do k := x.n; separate a as y do k := y.n end end"
AWAIT = "await (x: separate NODE) require x.n > 0 do end\n"
SIGNAL = "separate a as z do z.put (1) end"


def reached(program):
    """What is reachable under rq, and under qoq."""
    outcomes = [search(program, runtime, 20_000) for runtime in Runtime]
    assert all(outcome.complete for outcome in outcomes)
    return tuple(
        " ".join(sorted(outcome.findings) + ["unsupported"] * bool(outcome.unsupported))
        for outcome in outcomes
    )


def both(found):
    return found, found


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (A_THEN_B, B_THEN_A, both("deadlock")),
        (A_THEN_B, A_THEN_B, both("")),
        (
            "separate a as x do separate b as y do end end",
            "separate b as x do separate a as y do end end",
            ("deadlock", ""),
        ),
        ("separate a as x, b as y do k := y.n + x.n end", A_THEN_B, ("", "deadlock")),
        (
            "separate a as x, b as y do k := x.n + y.n end",
            "separate b as x, a as y do k := x.n + y.n end",
            both(""),
        ),
        (
            "separate a as x do separate a as y do k := y.n end end",
            "b := Void; separate b as x do end",
            both(""),
        ),
    ],
)
def test_reserve(one, other, expected):
    assert reached(two_workers(one, other)) == expected


def test_passive_regions_are_locks_under_both_runtimes():
    program = nodes(
        """create <NONE> p.make; create <NONE> q.make
        separate r as x, s as y do x.link (p, q); y.link (q, p); x.work; y.work end""",
        "work do separate a as x do separate b as y do end end end",
    )
    assert reached(program) == both("deadlock")


def test_a_reservation_keeps_its_calls_together_and_in_order():
    mine = "separate a as x do x.put ({0}); x.put (x.n + 1); k := 1 // (x.n = {0} + 1).to_integer end"
    assert reached(two_workers(mine.format(10), mine.format(20))) == both("")


def test_between_two_reservations_another_task_may_come():
    one = "separate a as x do x.put (5) end; separate a as x do k := 1 // x.n end"
    assert reached(two_workers(one, "separate a as x do x.put (0) end")) == both("failure")


@pytest.mark.parametrize(
    ("argument", "expected"),
    [("Current", ""), ("y", ""), ('"text"', ""), ("x", "deadlock"), ("Void", "deadlock"), ("r", "deadlock")],
)
def test_a_command_is_synchronous_if_it_passes_a_lock(argument, expected):
    """Logged, the command needs a region that the root keeps until the command has finished."""
    program = nodes(
        f"""separate p as x do x.link (q, q) end
        separate p as x, q as y do x.visit ({argument}); k := x.n end""",
        "visit (any: detachable separate ANY) do separate a as x do n := x.n end end",
    )
    assert reached(program) == both(expected)


def test_a_callback_runs_at_once():
    program = nodes(
        "separate p as x do x.call_back (Current) end; k := 1 // n",
        "call_back (x: separate NODE) do x.put (1) end",
    )
    assert reached(program) == both("")


def test_the_root_region_serves_nobody_until_its_creation_procedure_returns():
    features = "ask do separate a as x do n := x.n end end"
    start = "separate p as x do x.link (Current, q); x.ask{} end"
    assert reached(nodes(start.format(""), features)) == both("")
    assert reached(nodes(start.format("; k := x.n"), features)) == both("deadlock")


def test_a_creation_procedure_comes_before_any_other_call():
    program = nodes(
        "create p.make_one (q); separate p as x do k := 1 // x.n end",
        "make_one (x: separate NODE) do n := x.n + 1 end",
        "make_one",
    )
    assert reached(program) == both("")


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("await (a)", SIGNAL, ""),
        ("await (a)", "", "stall"),
        ("await (a)", f"{SIGNAL}; separate a as x do x.put (0) end", "stall"),
        ("separate b as y do k := y.n; await (a) end", f"separate b as y do k := y.n end; {SIGNAL}", "stall"),
        ("separate a as x do await (x) end", "", ""),
        ("separate b as y do k := y.n; await (a) end", A_THEN_B, "deadlock stall"),
        ("await (a)", "k := 1 // k", "failure"),
        ("await (a)", "from until False loop k := 1 - k end", ""),
    ],
)
def test_wait_conditions(one, other, expected):
    assert reached(two_workers(one, other, AWAIT)) == both(expected)


def test_a_clause_on_a_controlled_region_is_a_contract():
    assert reached(two_workers("separate a as x do await (x) end", "", AWAIT, contracts=True)) == both(
        "failure"
    )


def test_an_attempt_waits_only_for_the_regions_that_it_calls():
    program = two_workers(
        "await_first (a, b)",
        "separate b as y do k := y.n; await (a) end",
        AWAIT + "await_first (x, y: separate NODE) require x.n > 0 do end",
    )
    assert reached(program) == both("stall")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("once n := n + 1", "stall"),
        ("do n := n + 1; n := n - 1", "stall"),
        ("do n := 7", "stall"),
        ('do Result := ("a" + "b").is_empty', "stall"),
        ("do create a.make", "stall"),
        ("do separate b as y do y.put (1) end", "stall"),
        ("do n := 1 - n", "stall"),
        ("do n := n + 1; Result := n > 20", ""),
    ],
)
def test_an_attempt_with_a_lasting_effect_is_a_stall_unless_repeating_it_is_sure_and_helps(query, expected):
    program = nodes(
        "separate p as x do x.link (q, q) end; await (p)",
        f"await (x: separate NODE) require x.is_ready do end\nis_ready: BOOLEAN {query} end",
    )
    assert reached(program) == (expected, "stall")


@pytest.mark.parametrize(("result", "under_rq"), [("io.last_integer = 1", set()), ("False", {"stall"})])
def test_an_attempt_that_reads_an_input_is_a_stall_unless_repeating_it_is_sure_and_helps(result, under_rq):
    program = nodes(
        "await (p)",
        "await (x: separate NODE) require x.is_ready do end\n"
        f"is_ready: BOOLEAN do io.read_integer; Result := {result} end",
    )
    outcomes = [search(program, runtime, 1000, integers=(0, 1)) for runtime in Runtime]
    assert [(outcome.findings, outcome.complete) for outcome in outcomes] == [
        (under_rq, True),
        ({"stall"}, True),
    ]


@pytest.mark.parametrize(("key", "runs"), [("", 2), ('("PROCESS")', 1), ('("OBJECT")', 3)])
def test_once(key, runs):
    program = nodes(
        f"""k := twin.ticket (p) + ticket (p) + ticket (p)
        separate q as x do k := x.ticket (p) end
        separate p as x do k := 1 // (x.n = {runs}).to_integer end""",
        f"""ticket (x: separate NODE): INTEGER do a := x; Result := count end
        count: INTEGER once {key} separate a as x do x.put (x.n + 1) end end""",
    )
    assert reached(program) == both("")


def test_a_once_that_is_entered_again_gives_its_result_so_far():
    program = nodes(
        "k := 1 // (again = 6).to_integer", "again: INTEGER once Result := 3; Result := Result + again end"
    )
    assert reached(program) == both("")


def test_a_deadlock_shows_beside_a_task_that_computes_for_ever():
    program = nodes(
        """separate r as x, s as y do x.link (p, q); y.link (q, p); x.work; y.work end
        from until False loop k := 1 - k end""",
        f"work local k: INTEGER do {A_THEN_B} end",
    )
    assert reached(program) == both("deadlock")


@pytest.mark.parametrize("call", ["crash", "separate a as x do x.crash end"])
def test_a_rescue_clause_without_retry_does_not_stop_an_exception(call):
    program = nodes("a := p; guarded", f"crash do n := 1 // n end\nguarded do {call} rescue n := 1 end")
    assert reached(program) == both("failure")


def test_a_rescue_that_has_been_left_does_not_count():
    assert reached(nodes("guarded; k := 1 // k", "guarded do n := 1 rescue n := 2 end")) == both("failure")
