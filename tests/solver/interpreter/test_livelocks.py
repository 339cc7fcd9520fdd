"""The replay of livelocks: what it confirms and describes, and what it refuses."""

import pytest

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.interpreter.livelocks import replay_livelock, replay_saved_livelock
from scoopcheck.solver.interpreter.plans import Plan
from scoopcheck.solver.results import Runtime, Verdict
from support.nodes import nodes

ROOT = ()
FEATURES = """
    await (x: separate NODE) require x.n > 0 do end
    await_next (x: separate NODE) require x.next_n > 0 do end
    next_n: INTEGER do separate a as x do Result := x.n end end
    value (x: separate NODE): INTEGER do Result := x.n end
    beat do from until False loop end end
    beat_on (x: separate NODE) do x.beat end
    tick do separate a as x do x.tick end end
    count_to (last: INTEGER) do across 1 |..| last as i loop separate a as x do x.put (i.item) end end end
"""
COUNT = "separate r as x do x.link (p, p); x.count_to ({}) end; "


def replayed(start, order, cycle_start, runtime=Runtime.RQ):
    return replay_livelock(nodes(start, FEATURES), runtime, Plan(order), cycle_start, ROOT, Deadline())


@pytest.mark.parametrize("runtime", Runtime)
def test_a_task_waits_beside_one_that_computes_for_ever(runtime):
    finding = replayed("beat_on (q); await (p)", (ROOT,), 1, runtime)
    [held] = finding.blocked
    assert (finding.verdict, held.state, held.clause) == (Verdict.LIVELOCK, "condition", "x.n > 0")
    assert held.values == (("NODE#2.n", "0"),)
    assert [task for task, _ in finding.cycle.running] == ["NODE#3.beat"]
    assert finding.cycle.start == len(finding.schedule)


def test_a_task_polls_for_a_value_that_has_gone_by():
    link, counter = (4,), (5,)
    finding = replayed(
        COUNT.format(2) + "from until value (p) = 1 loop end", (ROOT, link, counter, counter, ROOT), 4
    )
    [held] = finding.blocked
    assert (held.state, held.clause, held.waits) == ("polling", "value (p) = 1", ("NODE#2",))
    assert (held.values, held.holds) == ((("NODE#2.n", "2"),), ())
    assert [step.action for step in finding.schedule[finding.cycle.start :]] == ["reserve", "sync", "release"]
    assert [task for task, _ in finding.cycle.running] == [held.task]


@pytest.mark.parametrize(("runtime", "state"), [(Runtime.RQ, "reserve"), (Runtime.QOQ, "sync")])
def test_a_task_is_blocked_within_its_stay(runtime, state):
    [held] = replayed("beat_on (p); await (p)", (ROOT,), 1, runtime).blocked
    assert (held.state, held.clause, held.waits_for) == (state, "x.n > 0", ("NODE#2.beat",))


def test_calls_that_start_each_other_keep_the_program_running():
    start = "separate q as x do x.link (r, r) end; separate r as y do y.link (q, q); y.tick end; await (p)"
    finding = replayed(start, (ROOT, ROOT), 2, Runtime.QOQ)
    assert [".tick" in task for task, _ in finding.cycle.running] == [True]
    saved = finding.schedule, finding.cycle.start, ROOT
    again = replay_saved_livelock(nodes(start, FEATURES), Runtime.QOQ, *saved, Deadline())
    assert again.blocked == finding.blocked


def test_the_calls_of_a_loop_within_one_reservation_stand_once():
    finding = replayed("separate p as x do from until x.n > 0 loop end end", (ROOT,), 1)
    assert [step.action for step in finding.schedule[finding.cycle.start :]] == ["sync"]
    assert [step.action for step in finding.schedule].count("sync") == 2
    assert finding.blocked[0].holds == ("NODE#2",)


def test_under_qoq_a_task_that_nobody_wakes_stays():
    start = "separate q as x do x.link (p, p) end; beat_on (s); " + COUNT.format(1) + "await_next (q)"
    order = (ROOT, (4,), ROOT, ROOT, (6,), ROOT, ROOT, (7,))
    [held] = replayed(start, order, len(order), Runtime.QOQ).blocked
    assert held.lost_wake_up.changed == ("NODE#2",)
    assert replayed(start, order, len(order)).reason.endswith("passes its wait condition")


@pytest.mark.parametrize(
    ("start", "reason"),
    [
        ("separate q as x do end; await (p)", "no task keeps running"),
        (COUNT.format(50) + "from until value (p) = 50 loop end; await (q)", "leaves its loop"),
        (COUNT.format(1) + "from until False loop await (p) end", "passes its wait condition"),
        ("beat_on (q); from until False loop k := value (p) end", "is at no wait condition"),
    ],
)
def test_what_is_no_livelock_is_refused(start, reason):
    assert reason in replayed(start, (ROOT,), 1).reason
