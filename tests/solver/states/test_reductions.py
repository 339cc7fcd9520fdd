"""For each reduction, a program whose finding the search of states misses if that reduction is broken."""

import pytest

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.budget import StatesWork
from scoopcheck.solver.evidence import Aim, Found, Proved
from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import Runtime, Verdict
from scoopcheck.solver.states import (
    counters,
    exploration,
    graph,
    inputs,
    moves,
    restoring,
    skeletons,
    steps,
    unknowns,
)
from scoopcheck.solver.states import search as states
from support.checking import CELL, workers
from support.programs import application, load_text

FAIL = "k := 1 // (k - k)"
RACE = "separate a as x do x.put (1) end", f"separate a as x do if x.value = 0 then {FAIL} end end"


def facts(program, runtime, work=200_000):
    return states.Search(program, runtime, Aim(), 100, Deadline(60)).run(StatesWork(work, work)).facts


def launching(count, features, root=""):
    """`count` identical workers, which share the cell `a`."""
    launch = "create w.make (a) separate w as x do x.live end"
    body = f"create a across 1 |..| {count} as i loop {launch} end {root}"
    worker = f"""class WORKER create make feature
        a: separate CELL make (x: separate CELL) do a := x end {features} end"""
    return load_text(application(body, locals="a: separate CELL; w: separate WORKER", classes=CELL + worker))


def unknowns_are_false(patch):
    patch.setattr(unknowns.Unknown, "__bool__", lambda self: False)
    turns = "separate a as x do x.put (7) end separate b as x do end separate a as x do k := x.value end"
    return workers(f"{turns} if k = 7 then {FAIL} end")


def twins_are_one(patch):
    after = skeletons.Transition.counts_after
    patch.setattr(skeletons.Transition, "counts_after", lambda *args: tuple(min(1, n) for n in after(*args)))
    return launching(
        3, f"live local k: INTEGER do separate a as x do x.add (1) if x.value = 3 then {FAIL} end end end"
    )


def a_step_ignores_what_it_opens(patch):
    class Forgetful(dict):
        def get(self, key):
            return super().get(key) or next(iter(self.values()), None)

    fork = steps._Fork
    patch.setattr(
        fork, "__new__", lambda cls, node, _: tuple.__new__(cls, (node, {} if node == 1 else Forgetful()))
    )
    return launching(
        2, f"live local k: INTEGER do separate a as x do if x.value = 1 then {FAIL} end x.put (1) end end"
    )


def every_region_is_private(patch):
    patch.setattr(skeletons.Skeleton, "_wants_only_its_own", lambda *_: True)
    return workers(*RACE)


def every_reserve_is_empty(patch):
    start = moves.Move.__init__

    def init(self, *args):
        start(self, *args)
        self.is_empty = True

    patch.setattr(moves.Move, "__init__", init)
    return workers(*RACE)


def no_region_is_held(patch):
    """The root holds the cell and waits for the worker, whose creation procedure only reserves the cell."""
    plain = skeletons.Skeletons._skeleton

    def unwatched(self, nodes):
        self._trusted.clear()
        found = plain(self, nodes)
        self._held.clear()
        return found

    patch.setattr(skeletons.Skeletons, "_skeleton", unwatched)
    return launching(
        0, "live do end", "create w.make (a) separate a as y do y.put (1) separate w as x do x.live end end"
    )


def others_wait_for_ever(patch):
    def without_proviso(self, state, skeleton, counts):
        return next((self._edges(state, mover) for mover, _ in self._skeletons.commuting(skeleton)), None)

    patch.setattr(graph.Graph, "_local_edges", without_proviso)
    return workers("from until False loop end", f"separate a as x do x.put (1) end {FAIL}")


def nobody_sleeps(patch):
    patch.setattr(steps, "_sleeps_soundly", lambda task: True)
    features = """wait (x: separate CELL) require x.value = 0 and is_set do end
        is_set: BOOLEAN do separate b as y do Result := y.value = 1 end end"""
    return workers("wait (a)", "separate b as y do y.put (1) end", features=features)


def passive_regions_have_any_order(patch):
    opening = restoring._Region.__getattr__
    patch.setattr(
        restoring._Region,
        "__getattr__",
        lambda it, name: -it.index if name == "number" else opening(it, name),
    )
    worker = """class WORKER feature
        a, b: detachable separate CELL
        set (x, y: detachable separate CELL) do a := x b := y end
        both do if attached a as p and attached b as q then separate q as y, p as x do end end end
        nest do if attached a as p and attached b as q then
            separate q as y do separate p as x do end end end end
        end"""
    body = """create <NONE> a create <NONE> b create v create w
        separate v as x, w as y, a as p, b as q do x.set (p, q) y.set (p, q) end
        separate v as x, w as y do x.both y.nest end"""
    entities = "a, b: separate CELL; v, w: separate WORKER"
    return load_text(application(body, locals=entities, classes=CELL + worker))


def an_input_has_one_remainder(patch):
    patch.setattr(inputs.Drawn, "_remainder", lambda self, op, link: 0)
    return workers(
        f"if draw \\\\ 7 = 5 then {FAIL} end",
        features="draw: INTEGER do Result := {SCOOPCHECK}.any_integer (0, 9) end",
    )


def an_input_never_overflows(patch):
    plain = inputs.Drawn._extended
    patch.setattr(
        inputs.Drawn, "_extended", lambda self, op, link: plain(self, type(op)(op.name, (), op.sort), link)
    )
    draw = "draw: INTEGER do Result := {SCOOPCHECK}.any_integer (2147483640, 2147483647) end"
    return workers(f"if draw + 1 < 0 then {FAIL} end", features=draw)


@pytest.mark.parametrize(
    ("breaking", "runtime", "verdict"),
    [
        (unknowns_are_false, "rq", "failure"),
        (twins_are_one, "rq", "failure"),
        (a_step_ignores_what_it_opens, "qoq", "failure"),
        (every_region_is_private, "qoq", "failure"),
        (every_reserve_is_empty, "qoq", "failure"),
        (no_region_is_held, "rq", "deadlock"),
        (others_wait_for_ever, "qoq", "failure"),
        (nobody_sleeps, "qoq", "stall"),
        (passive_regions_have_any_order, "qoq", "deadlock"),
        (an_input_has_one_remainder, "rq", "failure"),
        (an_input_never_overflows, "rq", "failure"),
    ],
)
def test_a_broken_reduction_hides_a_finding(breaking, runtime, verdict, monkeypatch):
    runtime, verdict = Runtime(runtime), Verdict(verdict)
    monkeypatch.setattr(exploration, "_WORK_BEFORE_DIVES", 10**9)  # A dive uses no order of its own.
    with pytest.MonkeyPatch.context() as patch:
        program = breaking(patch)
        assert Proved(verdict, "states") in facts(program, runtime)
    assert search(program, runtime, 2_000).verdict is verdict
    assert [fact.finding.verdict for fact in facts(program, runtime) if isinstance(fact, Found)] == [verdict]


@pytest.fixture
def coarse_at_once(monkeypatch):
    monkeypatch.setattr(states, "_WORK_BEFORE_COARSE", 20_000)


def proves(program, verdict):
    return Proved(verdict, "states") in facts(program, Runtime.RQ)


def test_a_counter_can_leave_its_interval(coarse_at_once, monkeypatch):
    loop = "from until k > 1000000 loop separate a as x do x.put (1) end k := k + 1 end"
    assert proves(workers(loop, loop), Verdict.FAILURE)
    failing = workers(loop, f"{loop} {FAIL}")
    assert not proves(failing, Verdict.FAILURE)
    covering = counters.Counters.covering
    monkeypatch.setattr(counters.Counters, "covering", lambda *args: covering(*args)[:1])
    assert proves(failing, Verdict.FAILURE)


def test_intervals_prove_nothing_of_totals_that_differ(coarse_at_once):
    def loop(times, step):
        return f"from until k = {times} loop {step} k := k + 1 end"

    features = """give (x: separate CELL) require x.value = 0 do x.put (1) end
        take (x: separate CELL) require x.value = 1 do x.put (0) end"""
    program = workers(loop(100000, "give (a)"), loop(100001, "take (a)"), features=features)
    assert not proves(program, Verdict.STALL)


def test_two_values_from_one_interval_may_come_to_lie_in_different_ones(coarse_at_once):
    turn = "separate c as x do x.put (0) end"
    body = f"""create p create q create a create b create c
        from until a.value >= 20000 loop
            p.add (1) q.add (2) {turn} a.set (p.value) b.set (q.value) {turn}
            if a.value < 20000 and b.value >= 20000 then {FAIL} end
        end"""
    copy = "class COPY feature value: INTEGER set (v: INTEGER) do value := v end end"
    entities = "p, q: CELL; a, b: COPY; c: separate CELL; k: INTEGER"
    assert not proves(load_text(application(body, locals=entities, classes=CELL + copy)), Verdict.FAILURE)


def test_two_tasks_create_their_passive_regions_in_either_order():
    """Each creates one after a private reserve. Only one order of creation leads to the deadlock."""
    classes = """class MAKER create make feature
        own: separate CELL; made: detachable separate CELL
        make do create own end
        go do separate own as x do x.put (1) end create <NONE> made end end
class USER feature
        a, b: detachable separate CELL
        set (m, n: separate MAKER) do a := m.made b := n.made end
        both do separate a as x, b as y do end end
        nest do separate a as x do separate b as y do end end end end"""
    for first, second in ("mn", "nm"):
        body = f"""create m.make create n.make create u create v separate m as x, n as y do x.go y.go end
            separate {first} as x, {second} as y, u as s, v as t do
                s.set (x, y) t.set (x, y) s.both t.nest end"""
        entities = "m, n: separate MAKER; u, v: separate USER"
        found = facts(load_text(application(body, locals=entities, classes=CELL + classes)), Runtime.QOQ)
        assert Proved(Verdict.DEADLOCK, "states") not in found
        assert any(isinstance(fact, Found) for fact in found)
