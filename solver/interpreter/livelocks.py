"""Replays a livelock: the way in, one round of the cycle, and then a fair continuation.

No run can show that a task stays for ever. That is the claim of the search that made the plan, and the
continuation is the check on it. Under `qoq` a task that nobody wakes makes no attempt in it.
"""

from collections.abc import Mapping, Sequence
from random import Random
from typing import Any

from scoopcheck.frontend.core import Field, Input, Program, Scalar
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver import budget
from scoopcheck.solver.interpreter import findings, operations
from scoopcheck.solver.interpreter.compiler import Executable
from scoopcheck.solver.interpreter.deadlocks import regions_awaited
from scoopcheck.solver.interpreter.environment import BoundaryValues, PlannedInputs
from scoopcheck.solver.interpreter.expressions import Evaluator
from scoopcheck.solver.interpreter.machine import TURN, Machine
from scoopcheck.solver.interpreter.names import Names
from scoopcheck.solver.interpreter.plans import Plan, TaskId
from scoopcheck.solver.interpreter.replay import Divergence, divergence, inputs_of, pass_set_up, take
from scoopcheck.solver.interpreter.scheduler import Scheduler
from scoopcheck.solver.interpreter.state import (
    Attempt,
    CompiledLoop,
    Object,
    Operation,
    Reservation,
    Status,
    Task,
    TraceEntry,
    Values,
)
from scoopcheck.solver.interpreter.stays import Stay, stay_of
from scoopcheck.solver.interpreter.strategies import uniform
from scoopcheck.solver.results import Blocked, Finding, Runtime, Step

_SHORT_TURN = 100
"""The instructions for which a task that computes for ever keeps the others waiting."""
_MOST_READS = 1_000


def replay_livelock(
    program: Program, runtime: Runtime, plan: Plan, cycle_start: int, task_id: TaskId, deadline: Deadline
) -> Finding | Divergence:
    """After `plan.order[:cycle_start]` and commuting steps, the task must be at its stay for good.

    The rest of the order is one round of the cycle. It may leave out attempts that are in vain, but not one
    after which a task sleeps through a change of its condition.
    """
    turns = budget.TURNS_TO_CONFIRM_LIVELOCK
    return _replay(program, runtime, plan.order, plan.inputs, cycle_start, task_id, turns, deadline)


def replay_saved_livelock(
    program: Program,
    runtime: Runtime,
    steps: Sequence[Step],
    cycle_start: int,
    task_id: TaskId,
    deadline: Deadline,
) -> Finding | Divergence:
    """The same for the schedule of a report."""
    turns = budget.TURNS_TO_CONFIRM_SAVED_LIVELOCK
    return _replay(program, runtime, steps, inputs_of(steps), cycle_start, task_id, turns, deadline)


def _replay(
    program: Program,
    runtime: Runtime,
    steps: Sequence[Step | TaskId],
    values: Mapping[TaskId, Sequence[Scalar]],
    cycle_start: int,
    task_id: TaskId,
    turns: int,
    deadline: Deadline,
) -> Finding | Divergence:
    saved = [step for step in steps if isinstance(step, Step)]
    for fuel in budget.STEPS_TO_REACH_STAY:
        inputs, watch = _Inputs(values, program), _Watch()
        machine = Machine(Executable(program, load=watch.load), runtime, inputs, deadline, names=Names(saved))
        pass_set_up(machine, saved)
        for index, step in enumerate(steps[:cycle_start]):
            if reason := take(machine, step):
                return divergence(machine, inputs, index, reason)
        is_settled = _compute(machine, fuel)
        stay = _reach_stay(machine, task_id)
        if isinstance(stay, str):
            return divergence(machine, inputs, len(steps), stay)
        start, watch.stay = len(_trace(machine)), stay
        for index, step in enumerate(steps[cycle_start:], cycle_start):
            if reason := take(machine, step):
                return divergence(machine, inputs, index, reason)
        _compute(machine, TURN)
        inputs.are_free = True
        outcome = _Continuation(machine, stay, watch, start).run(turns)
        # If a task was still computing, that may have been an earlier stay than the one that is meant.
        if isinstance(outcome, Finding) or is_settled or stay.task.status is Status.ENDED:
            break
    return divergence(machine, inputs, len(steps), outcome) if isinstance(outcome, str) else outcome


def _trace(machine: Machine) -> list[TraceEntry]:
    assert machine.world.trace is not None
    return machine.world.trace


def _compute(machine: Machine, fuel: int) -> bool:
    """As `Machine.compute`, in short turns."""
    return any(machine.compute(_SHORT_TURN) for _ in range(fuel // _SHORT_TURN))


def _reach_stay(machine: Machine, task_id: TaskId) -> Stay | str:
    world, limit = machine.world, machine.steps + budget.STEPS_TO_WAIT
    while True:
        task = world.by_id.get(task_id)
        if task and (stay := stay_of(task)):
            return stay
        if task and task.status is Status.ENDED:
            return f"{task.name} ends"
        is_stuck = task and task.status not in (Status.LOGGED, Status.RUNNABLE, Status.SYNCING)
        if is_stuck or not world.runnable or machine.steps >= limit:
            name = task.name if task else "the task"
            return f"{name} is at no wait condition and in no polling loop, unless in an idle routine"
        machine.compute(TURN)


class _Inputs(PlannedInputs):
    """Those of the plan. Once they `are_free`, any that are likely to make a difference."""

    def __init__(self, inputs: Mapping[TaskId, Sequence[Scalar]], program: Program) -> None:
        super().__init__(inputs)
        self._telling, self._random = BoundaryValues(program), Random(0)
        self.are_free = False

    def read(self, task: Task, wanted: Input) -> Scalar | None:
        return self._random.choice(self._telling.of(wanted)) if self.are_free else super().read(task, wanted)


class _Watch:
    """Notes what a task reads in its polling loop: in the exit test, and elsewhere from other regions."""

    def __init__(self) -> None:
        self.stay: Stay | None = None
        self._in_test: dict[tuple[Object, str], Any] = {}
        self._in_body: dict[tuple[Object, str], Any] = {}

    @property
    def reads(self) -> dict[tuple[Object, str], Any]:
        """The latest value of each field."""
        return self._in_test | self._in_body | self._in_test

    def load(
        self, at: int, target: int, source: Evaluator, field: Field, make: operations.Maker
    ) -> Operation:
        plain = operations.load(at, target, source, field, make)

        def operation(values: Values, task: Task) -> int:
            stay = self.stay
            if stay is None or task is not stay.task or not isinstance(stay.place, CompiledLoop):
                return plain(values, task)
            holder, following = source(values), plain(values, task)
            in_test = (at if task.frame is stay.frame else stay.frame.pc) < stay.place.test
            reads, key = self._in_test if in_test else self._in_body, (holder, field.name)
            if (in_test or holder.region is not stay.home) and (key in reads or len(reads) < _MOST_READS):
                reads[key] = values[target]
            return following

        return operation


class _Continuation:
    """Goes on from the end of the cycle in a random order. Its second half shows what goes on for ever."""

    def __init__(self, machine: Machine, stay: Stay, watch: _Watch, start: int) -> None:
        self._machine, self._world = machine, machine.world
        self._stay, self._watch = stay, watch
        self._start, self._end = start, len(_trace(machine))
        self._scheduler = Scheduler(machine, uniform(Random(0)))

    def run(self, turns: int) -> Finding | str:
        world, task, trace = self._world, self._stay.task, _trace(self._machine)
        # A schedule must have the attempt after which a task sleeps, and that of the task that it is about.
        for attempt in filter(None, (it.refused for it in world.tasks if it.is_asleep or it is task)):
            attempt.shown = True
        reason = self._advance(turns // 2)
        half, earlier, obstacles = len(trace), set(world.tasks), _in_the_way(task)
        reason = reason or self._advance(turns // 2)
        if reason and not world.is_excluded:
            return reason
        # After a false `assume` there is no execution to look at, so the steps before it must do.
        late = trace[self._start if reason else half :]
        running = self._running(late, earlier)
        if not running:
            return "no task keeps running"
        is_moving = task in running or any(entry.task is task for entry in late)
        if is_moving or not (task.refused or obstacles & _in_the_way(task)):
            held = findings.trying_again(self._stay, self._last_failed_attempt(), self._watch.reads)
        elif task.is_idle:
            return f"{task.name} waits in an idle routine"
        else:
            held = findings.standing_still(self._stay)
        return findings.livelock(held, trace[: self._end_of(held)], self._start, running)

    def _advance(self, turns: int) -> str | None:
        """Says why this is no livelock, if that shows."""
        world, stay = self._world, self._stay
        for _ in range(turns):
            # Calls that start each other have ever longer ids, which nobody needs any more.
            world.with_ids = not world.ancestry
            self._scheduler.retry_polling()
            self._scheduler.advance(_SHORT_TURN)
            if world.stopped:
                return f"{world.stopped[0].name} stops: {world.stopped[0].message}"
            if world.failures:
                return f"an exception is lost: {world.failures[0].message}"
            if stay.has_ended():
                what = (
                    "leaves its loop" if isinstance(stay.place, CompiledLoop) else "passes its wait condition"
                )
                return f"{stay.task.name} {what}"
        return None

    def _running(self, late: Sequence[TraceEntry], earlier: set[Task]) -> list[Task]:
        """The tasks that do more than make attempts that fail. Of passing calls, one of each kind."""
        active = dict.fromkeys(
            entry.task
            for entry in late
            if entry.attempt is None and (entry.task in earlier or not entry.task.from_attempt)
        )
        if not _compute(self._machine, 4 * TURN):
            active.update(dict.fromkeys(self._world.runnable))
        if lasting := [task for task in self._world.tasks if task in active and task in earlier]:
            return lasting
        kinds: dict[object, Task] = {}
        for task in active:
            if not task.from_attempt:
                kinds.setdefault((task.origin, task.home.name.partition("#")[0]), task)
        return list(kinds.values())

    def _last_failed_attempt(self) -> Attempt | None:
        attempts = (it.attempt for it in reversed(_trace(self._machine)) if it.task is self._stay.task)
        return next((it for it in attempts if it and it.clause and it.outer is None), None)

    def _end_of(self, held: Blocked) -> int:
        """Where the schedule ends: after the cycle, or else at the step that blocks the task for good."""
        trace = _trace(self._machine)
        own = (
            index for index in reversed(range(self._end, len(trace))) if trace[index].task is self._stay.task
        )
        return next(own, self._end - 1) + 1 if held.state == "sync" else self._end


def _in_the_way(task: Task) -> set[Reservation]:
    return {region.queue[0] for region in regions_awaited(task)}
