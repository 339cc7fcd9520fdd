from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.frontend.load import load
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.plans import Plan
from scoopcheck.solver.interpreter.replay import Divergence, replay, replay_steps
from scoopcheck.solver.interpreter.simulate import simulated_findings
from scoopcheck.solver.results import Finding, Runtime, Verdict
from support.nodes import nodes, two_workers

CASES = Path(__file__).parents[2] / "cases"
ROOT, ONE, OTHER = (), (6,), (7,)
LAUNCH = (ROOT, (4,), (5,))
CROSS = Plan((*LAUNCH, ONE, OTHER))
AWAIT = "await (x: separate NODE) require positive: x.n > 0 do end\n"


@cache
def crossing(first="a", second="b"):
    return two_workers(
        "separate a as x do k := x.n; separate b as y do k := y.n end end",
        f"separate {second} as x do k := x.n; separate {first} as y do k := y.n end end",
    )


def replayed(program, plan, expected, runtime=Runtime.RQ, **options):
    return replay(program, runtime, plan, expected, Deadline(), **options)


def line_of(folder, location):
    return (folder / location.file).read_text().splitlines()[location.line - 1].strip()


def test_a_machine_is_steered_by_task_ids():
    machine = Machine(crossing(), Runtime.RQ, {}, Deadline())
    for task in (*LAUNCH, ONE):
        assert machine.advance_to(task)
        machine.reserve(task)
    assert machine.settle()
    assert sorted(machine.ready()) == [ONE, OTHER]
    machine.reserve(OTHER)
    assert not machine.advance_to(ONE)
    assert (machine.ready(), machine.granted(ONE), machine.granted((9,))) == ([], 1, 0)


def test_failed_attempts_are_not_granted():
    machine = Machine(two_workers("await (a)", "", AWAIT), Runtime.QOQ, {}, Deadline())
    for task in (*LAUNCH, ONE, ONE):
        assert machine.advance_to(task)
        machine.reserve(task)
    machine.settle()
    assert (machine.ready(), machine.granted(ONE)) == ([ONE], 0)


def test_a_deadlock_says_who_holds_what_and_waits_for_whom():
    finding = replayed(crossing(), CROSS, Verdict.DEADLOCK)
    assert [(it.task, it.state, it.holds, it.waits, it.waits_for) for it in finding.blocked] == [
        ("NODE#4.one", "reserve", ("NODE#2",), ("NODE#3",), ("NODE#5.other",)),
        ("NODE#5.other", "reserve", ("NODE#3",), ("NODE#2",), ("NODE#4.one",)),
    ]
    assert (finding.schedule[0].task, finding.schedule[0].action) == ("NODE#1.start", "start")


def test_a_routine_reserves_at_the_place_of_its_call():
    folder = CASES / "philosophers_in_turn"
    blocked = next(simulated_findings(load([folder]), Runtime.RQ, Deadline())).blocked[0]
    assert line_of(folder, blocked.location) == "pick_two (f, right)"
    assert [frame.routine for frame in blocked.stack] == ["PHILOSOPHER.pick_in_turn", "PHILOSOPHER.live"]
    ((region, where),) = blocked.stack[0].reserved
    assert (region, line_of(folder, where)) == ("FORK#1", "pick_in_turn (left)")


def test_under_qoq_the_deadlock_needs_the_inner_reservations():
    assert isinstance(replayed(crossing(), CROSS, Verdict.DEADLOCK, Runtime.QOQ), Divergence)
    finding = replayed(crossing(), Plan((*CROSS.order, ONE, OTHER)), Verdict.DEADLOCK, Runtime.QOQ)
    assert [it.state for it in finding.blocked] == ["sync", "sync"]


@pytest.mark.parametrize(
    ("order", "step", "reason"),
    [
        ((ROOT, ROOT), 1, "NODE#1.start ends without this reservation"),
        ((ROOT, ONE), 1, "NODE#4.one has not started, as NODE#4 is busy"),
        (((99,),), 0, "task (99,) is never logged"),
        ((*CROSS.order, ONE), 5, "NODE#4.one has to wait before it can reserve NODE#3"),
        ((*LAUNCH, ONE, ONE, OTHER, OTHER), 7, "the program ends"),
        (LAUNCH, 3, "no tasks wait for each other"),
    ],
)
def test_a_plan_that_does_not_apply_diverges(order, step, reason):
    assert replayed(crossing(), Plan(order), Verdict.DEADLOCK) == Divergence(step, reason)


def test_a_deadlock_is_no_stall():
    assert replayed(crossing(), CROSS, Verdict.STALL) == Divergence(5, "there is a deadlock")


def test_a_stall_shows_the_false_clause_and_only_the_last_attempt():
    program = two_workers("await (a)", "", AWAIT)
    finding = replayed(program, Plan((*LAUNCH, ONE, ONE, ONE)), Verdict.STALL)
    (blocked,) = finding.blocked
    assert (blocked.state, blocked.waits, blocked.values) == ("condition", ("NODE#2",), (("NODE#2.n", "0"),))
    assert "x.n > 0" in blocked.clause
    assert [frame.routine for frame in blocked.stack] == ["NODE.await", "NODE.one"]
    assert [step.action for step in finding.schedule if step.task_id == ONE] == [
        "start",
        "reserve",
        "sync",
        "retry",
    ]


def test_a_wait_condition_that_holds_is_no_stall():
    program = two_workers("await (a)", "separate a as x do x.put (1) end", AWAIT)
    assert replayed(program, Plan(LAUNCH), Verdict.STALL).reason == "NODE#5.other can go on"
    assert (
        replayed(program, Plan((*LAUNCH, OTHER)), Verdict.STALL).reason
        == "the wait condition of NODE#4.one holds"
    )


def test_a_failure_is_placed_in_the_users_code():
    program = nodes(
        "k := first", "first: INTEGER do\nResult := (create {LINKED_LIST [INTEGER]}.make).first end"
    )
    finding = replayed(program, Plan(), Verdict.FAILURE)
    assert [frame.routine for frame in finding.blocked[0].stack] == ["NODE.first", "NODE.start"]
    assert {step.location.file for step in finding.schedule} == {"node.e"}
    assert (finding.schedule[-1].action, finding.schedule[-1].detail) == ("fail", finding.message)


def test_the_failure_that_is_asked_for_is_the_one_reported():
    program = two_workers("k := 1 // k", "a := Void; separate a as x do x.put (1) end")
    message = "call of `put` on Void"
    assert replayed(program, Plan(LAUNCH), Verdict.FAILURE, message=message).blocked[0].task == "NODE#5.other"
    assert isinstance(replayed(program, Plan(LAUNCH), Verdict.FAILURE, message="another"), Divergence)


@pytest.mark.parametrize(
    ("values", "fails"), [((7,), True), ((), False), ((True,), False), (("7",), False), ((2**32 + 7,), False)]
)
def test_inputs_must_be_allowed_ones(values, fails):
    program = nodes("io.read_integer; k := 1 // (io.last_integer - 7)")
    assert isinstance(replayed(program, Plan((), {ROOT: values}), Verdict.FAILURE), Finding) == fails


def test_a_saved_schedule_gives_the_same_finding():
    finding = replayed(crossing(), CROSS, Verdict.DEADLOCK)
    assert replay_steps(crossing(), Runtime.RQ, finding.schedule, Verdict.DEADLOCK, Deadline()) == finding


def test_a_saved_schedule_stops_applying_where_the_source_was_fixed():
    schedule = replayed(crossing(), CROSS, Verdict.DEADLOCK).schedule
    outcome = replay_steps(crossing("b", "a"), Runtime.RQ, schedule, Verdict.DEADLOCK, Deadline())
    assert (schedule[outcome.step].task, schedule[outcome.step].action) == ("NODE#5.other", "reserve")


def test_a_saved_schedule_must_name_the_right_regions():
    schedule = list(replayed(crossing(), CROSS, Verdict.DEADLOCK).schedule)
    index = max(i for i, step in enumerate(schedule) if step.action == "reserve")
    schedule[index] = replace(schedule[index], regions=("NODE#1",))
    outcome = replay_steps(crossing(), Runtime.RQ, schedule, Verdict.DEADLOCK, Deadline())
    assert outcome == Divergence(index, "NODE#5.other reserves NODE#3, not NODE#1")


def test_replay_observes_its_deadline():
    with pytest.raises(OutOfTime):
        replay(nodes("from until False loop end"), Runtime.RQ, Plan(), Verdict.DEADLOCK, Deadline(0))


def test_a_divergence_names_what_is_not_modelled():
    outcome = replayed(nodes("io.frobnicate"), Plan(), Verdict.DEADLOCK)
    assert "frobnicate" in outcome.unmodelled.text
    assert outcome.reason.endswith(f"stops: {outcome.unmodelled.text}")
