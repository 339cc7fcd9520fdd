"""Pairs of programs that differ little: one is free of deadlock, and in the other the search finds one."""

import pytest

from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import Runtime, Verdict
from support.checking import proved
from support.nodes import nodes, two_workers

RQ, QOQ, BOTH, NEITHER = {Runtime.RQ}, {Runtime.QOQ}, set(Runtime), set()

ROUTINES = """
    nested (x, y: separate NODE) do if x.n = 0 then look (y) end end
    look (x: separate NODE) do if x.n = 0 then end end
    forwards local k: INTEGER do separate a as u do k := u.n; separate b as v do k := v.n end end end
    backwards local k: INTEGER do separate b as u do k := u.n; separate a as v do k := v.n end end end
    dine do from until False loop forwards end end
    dine_together do from until False loop nested (a, b) end end
    any: INTEGER do io.read_integer; Result := io.last_integer end
"""


def assert_proved_under(program, runtimes):
    """Under any other runtime the program must have a deadlock, so that no proof is missed either."""
    proofs = proved(program, Runtime)
    assert {runtime for runtime in Runtime if Verdict.DEADLOCK in proofs[runtime]} == runtimes
    for runtime in BOTH - runtimes:
        assert Verdict.DEADLOCK in search(program, runtime, 1_500, integers=(0, 2, 3)).findings


def endless(body):
    return f"from until False loop {body} end"


@pytest.mark.parametrize(
    ("one", "other", "runtimes"),
    [
        pytest.param(endless("forwards"), endless("forwards"), BOTH, id="one order"),
        pytest.param(endless("forwards"), endless("backwards"), NEITHER, id="opposite orders"),
        pytest.param(endless("nested (a, b)"), endless("nested (b, a)"), BOTH, id="together"),
        pytest.param(endless("forwards; backwards"), "", BOTH, id="opposite orders in one task"),
        pytest.param(
            "separate a as u do separate b as v do v.put (1) end end",
            "separate b as u do separate a as v do v.put (1) end end",
            QOQ,
            id="commands only",
        ),
        pytest.param(
            "from until i = 40 loop i := i + 1 end; backwards", "forwards", NEITHER, id="after a long loop"
        ),
        pytest.param(
            "from until i = 50 loop forwards; i := i + 1; if i = 45 then link_back end end",
            "forwards",
            NEITHER,
            id="a reference changes in a late iteration",
        ),
        pytest.param("down (60)", "forwards", NEITHER, id="at the bottom of a deep recursion"),
        pytest.param("separate a as u do carry (u, 60) end", "forwards", BOTH, id="held through a recursion"),
        pytest.param("separate b as u do carry (u, 60) end", "forwards", NEITHER, id="held across one"),
        pytest.param("separate b as u do k := u.n; up (60) end", "forwards", NEITHER, id="held by a caller"),
    ],
)
def test_two_workers(one, other, runtimes):
    routines = """
        link_back local t: separate NODE do t := a; a := b; b := t end
        down (k: INTEGER) do if k = 0 then backwards else down (k - 1) end end
        up (k: INTEGER) do if k = 0 then look (a) else up (k - 1) end end
        carry (x: separate NODE; k: INTEGER) do if k > x.n then carry (x, k - 1) else forwards end end
    """
    assert_proved_under(two_workers(one, other, ROUTINES + routines), runtimes)


@pytest.mark.parametrize(
    ("inside_gate", "runtimes"), [("if g.n = 0 then end", BOTH), ("", RQ)], ids=["queried", "not queried"]
)
def test_a_gate_excludes_once_it_is_served(inside_gate, runtimes):
    routines = f"""
        gate: separate NODE once ("PROCESS") create Result.make end
        pass (g: separate NODE; back: BOOLEAN) do {inside_gate}; if back then backwards else forwards end end
    """
    program = two_workers(endless("pass (gate, True)"), endless("pass (gate, False)"), ROUTINES + routines)
    assert_proved_under(program, runtimes)


def table(count, last_pair, meal):
    """A ring of forks. Each philosopher is linked by the root while it holds neither fork."""
    start = f"""
        k := {count}; q := p
        from i := 1 until i > k loop
            if i < k then create r.make else r := p end
            a := q; b := r
            if i = k then {last_pair} end
            create s.make_with (a, b)
            separate s as u do u.{meal} end
            q := r; i := i + 1
        end
    """
    return nodes(start, ROUTINES + "make_with (x, y: separate NODE) do a := x; b := y end", "make_with")


@pytest.mark.parametrize(
    ("count", "last_pair", "meal", "runtimes"),
    [
        pytest.param("3", "", "dine", NEITHER, id="ring"),
        pytest.param("60", "a := r; b := q", "dine", BOTH, id="last one reversed"),
        pytest.param("1", "", "dine", BOTH, id="one fork"),
        pytest.param("any", "", "dine", NEITHER, id="two forks from one creation"),
        pytest.param("any", "", "dine_together", BOTH, id="any number, together"),
    ],
)
def test_philosophers(count, last_pair, meal, runtimes):
    assert_proved_under(table(count, last_pair, meal), runtimes)


@pytest.mark.parametrize(
    ("left", "right", "runtimes"),
    [("i.min (i \\\\ 3 + 1)", "i.max (i \\\\ 3 + 1)", BOTH), ("i", "i \\\\ 3 + 1", NEITHER)],
    ids=["ordered", "ring"],
)
def test_forks_in_a_list_stay_distinct(left, right, runtimes):
    start = f"""
        create forks.make (3)
        across 1 |..| 3 as c loop create p.make; forks.extend (p) end
        from i := 1 until i > 3 loop
            create s.make_with (forks [{left}], forks [{right}])
            separate s as u do u.dine end
            i := i + 1
        end
    """
    features = "forks: ARRAYED_LIST [separate NODE] make_with (x, y: separate NODE) do a := x; b := y end"
    assert_proved_under(nodes(start, ROUTINES + features, "make_with"), runtimes)


@pytest.mark.parametrize(
    ("visit", "runtimes"),
    [("look (x)", BOTH), ("if a /= Void then look (a) end; a := x", NEITHER)],
    ids=["callback", "a client that was kept"],
)
def test_any_number_of_clients_pass_themselves(visit, runtimes):
    start = """
        k := any
        from until i >= k loop
            create s.make_with (p); separate s as u do u.call_server end; i := i + 1
        end
    """
    features = f"""
        make_with (x: separate NODE) do a := x end
        call_server do separate a as u do u.visit (Current) end; separate a as u do u.visit (Current) end end
        visit (x: separate NODE) do {visit} end
    """
    assert_proved_under(nodes(start, ROUTINES + features, "make_with"), runtimes)


@pytest.mark.parametrize(
    ("command", "runtimes"), [("look (b)", BOTH), ("look (a)", NEITHER)], ids=["a third region", "the caller"]
)
def test_a_served_reservation_waits_only_for_its_own_calls(command, runtimes):
    start = """
        separate p as x, q as y, r as z do x.link (z, y); z.link (x, y) end
        separate r as z do z.drive end
    """
    features = f"""
        drive local k: INTEGER do separate a as u do k := u.n; u.work; k := u.n end end
        work do {command} end
    """
    assert_proved_under(nodes(start, ROUTINES + features), runtimes)


@pytest.mark.parametrize(
    ("conquer", "runtimes"),
    [
        pytest.param("x.divide (k - 1); y.divide (k - 1); n := x.n + y.n", BOTH, id="logged calls"),
        pytest.param("n := x.size (k - 1) + y.size (k - 1)", BOTH, id="queries"),
        pytest.param("x.set_parent (Current); x.ask_parent; n := x.n", NEITHER, id="a child asks its parent"),
    ],
)
def test_divide_and_conquer(conquer, runtimes):
    features = f"""
        parent: separate NODE
        set_parent (x: separate NODE) do parent := x end
        ask_parent do look (parent) end
        size (k: INTEGER): INTEGER do divide (k); Result := n end
        divide (k: INTEGER) do if k > 0 then create a.make; create b.make; conquer (a, b, k) end end
        conquer (x, y: separate NODE; k: INTEGER) do {conquer} end
    """
    assert_proved_under(nodes("k := any; separate p as u do u.divide (k) end", ROUTINES + features), runtimes)


@pytest.mark.parametrize(("mark", "runtimes"), [("", QOQ), ("<NONE>", NEITHER)], ids=["active", "passive"])
def test_a_passive_region_is_a_lock_under_both_runtimes(mark, runtimes):
    start = f"""
        create {mark} p.make; create {mark} q.make
        separate r as x, s as y do x.link (p, q); y.link (q, p); x.take; y.take end
    """
    take = "take do separate a as u do separate b as v do v.put (1) end end end"
    assert_proved_under(nodes(start, take), runtimes)


@pytest.mark.parametrize(
    ("make", "launch", "runtimes"),
    [
        pytest.param("", "launch (w)", BOTH, id="once"),
        pytest.param("", "launch (w); launch (w)", QOQ, id="twice"),
        pytest.param("", "from until i = 2 loop launch (w); i := i + 1 end", QOQ, id="in a loop"),
        pytest.param("report", "launch (w)", QOQ, id="the creation procedure waits"),
    ],
)
def test_a_manager_launches_workers_that_report_to_it(make, launch, runtimes):
    features = f"""
        boss: separate NODE once ("PROCESS") create Result.make end
        manage (k: INTEGER) local w: separate NODE; i, j: INTEGER do
            from until j >= k loop create w.hire; {launch}; j := j + 1 end
        end
        hire do {make} end
        launch (w: separate NODE) do w.report end
        report do look (boss) end
    """
    program = nodes("k := any; separate boss as u do u.manage (k) end", ROUTINES + features, "hire")
    assert_proved_under(program, runtimes)


@pytest.mark.parametrize(("early", "runtimes"), [(False, BOTH), (True, NEITHER)], ids=["before", "after"])
def test_the_root_uses_the_other_order_while_it_sets_up(early, runtimes):
    launch = "create r.work (p, q); separate r as u do u.dine end"
    start = f"a := p; b := q; {launch}; backwards" if early else f"a := p; b := q; backwards; {launch}"
    features = "work (x, y: separate NODE) do a := x; b := y end"
    assert_proved_under(nodes(start, ROUTINES + features, "work"), runtimes)
