"""Stalls and failures are proved absent where constants and Void-ness show it, and never where they occur."""

import pytest

from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import Runtime, Verdict
from support.checking import proved
from support.nodes import nodes, two_workers


def assert_proved_unless_reachable(program, verdict, reachable):
    for runtime, proofs in proved(program, Runtime).items():
        assert (verdict in proofs) != reachable
        if reachable:
            assert verdict in search(program, runtime, 1_000, integers=(0, 2)).findings


@pytest.mark.parametrize(
    ("one", "reachable"),
    [
        pytest.param("await (a, 1)", True, id="a condition that stays false"),
        pytest.param("await (a, 0)", False, id="a condition that is always true"),
        pytest.param("separate a as u do await (u, 1) end", False, id="a contract on a held region"),
        pytest.param("from until False loop separate a as u do u.put (1) end end", False, id="no condition"),
    ],
)
def test_stall(one, reachable):
    program = two_workers(one, "", "await (x: separate NODE; v: INTEGER) require x.n = v do end")
    assert_proved_unless_reachable(program, Verdict.STALL, reachable)


@pytest.mark.parametrize(
    ("make", "step", "reachable"),
    [
        pytest.param("a := x", "use (a)", False, id="set by the creation procedure"),
        pytest.param("", "use (a)", True, id="never set"),
        pytest.param("if any > 0 then a := x end", "use (a)", True, id="set on one path"),
        pytest.param("use (a); a := x", "", True, id="used before it is set"),
        pytest.param("a := x", "use (a); a := Void", True, id="Void from the second round"),
        pytest.param("", "if attached a as y then use (y) end; a := Current", False, id="object test"),
        pytest.param(
            "",
            "if i > 0 and then attached part as y and then y.n = 0 then y.put (0) end; create part.make",
            False,
            id="object test among others",
        ),
        pytest.param(
            "a := x",
            "if attached {NODE} a as y and then y.n = 0 then y.put (0) end; a := Current",
            False,
            id="object test for this region",
        ),
        pytest.param("n := 4", "(8 // n).do_nothing", False, id="constant divisor"),
        pytest.param("n := 4", "(8 // n).do_nothing; n := n - 1", True, id="falling divisor"),
        pytest.param("create part.make", "part.put (1)", False, id="an object of its own"),
        pytest.param("", "create t.make; t.link (a, Current); use (t.b)", False, id="the newest"),
        pytest.param(
            "create part.make; part.link (x, x)", "use (part.a); create part.make", True, id="an older one"
        ),
    ],
)
def test_failure_in_any_number_of_workers(make, step, reachable):
    start = """
        k := any
        from until i >= k loop create s.make_with (p); separate s as u do u.live end; i := i + 1 end
    """
    features = f"""
        part: NODE
        any: INTEGER do io.read_integer; Result := io.last_integer end
        make_with (x: separate NODE) do {make} end
        live local i: INTEGER; t: NODE do from until i = 40 loop {step}; i := i + 1 end end
        use (x: separate NODE) do if x.n = 0 then end end
    """
    assert_proved_unless_reachable(nodes(start, features, "make_with"), Verdict.FAILURE, reachable)


@pytest.mark.parametrize(("other", "reachable"), [("", False), ("x.put (1)", True)])
def test_another_task_may_write_first(other, reachable):
    start = "create r.one (p); create s.other (p)"
    features = f"one (x: separate NODE) do check x.n = 0 end end other (x: separate NODE) do {other} end"
    program = nodes(start, features, "one, other", contracts=True)
    assert_proved_unless_reachable(program, Verdict.FAILURE, reachable)


@pytest.mark.parametrize(("last", "reachable"), [(5, False), (6, True)])
def test_short_loops_are_followed_for_their_indexes(last, reachable):
    start = (
        f"create row.make_filled (0, 1, 5); from i := 1 until i > {last} loop row [i] := i; i := i + 1 end"
    )
    assert_proved_unless_reachable(nodes(start, "row: ARRAY [INTEGER]"), Verdict.FAILURE, reachable)
