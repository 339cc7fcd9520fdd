"""Runs a plan, or the schedule of a saved report, and sees whether it ends in the finding claimed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from scoopcheck.frontend.core import Program, Scalar
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.budget import STEPS_TO_FOLLOW_EXCEPTION, STEPS_TO_SET_UP, STEPS_TO_WAIT
from scoopcheck.solver.interpreter import findings
from scoopcheck.solver.interpreter.compiler import Executable
from scoopcheck.solver.interpreter.deadlocks import find_cycle, regions_awaited
from scoopcheck.solver.interpreter.environment import PlannedInputs
from scoopcheck.solver.interpreter.machine import TURN, Machine
from scoopcheck.solver.interpreter.names import Names
from scoopcheck.solver.interpreter.plans import Plan, TaskId
from scoopcheck.solver.interpreter.scheduler import Scheduler
from scoopcheck.solver.interpreter.set_up import SetUp
from scoopcheck.solver.interpreter.stalls import why_not_stalled
from scoopcheck.solver.interpreter.state import History, Status
from scoopcheck.solver.interpreter.strategies import marked_first
from scoopcheck.solver.results import Fate, Finding, Remark, Runtime, Step, Verdict


@dataclass(frozen=True, slots=True)
class Divergence:
    """Why a replay gave no finding.

    `step` is the index, from 0, of the entry of the plan's order or of the saved schedule that could not
    be taken. It is their length if all were taken, and the finding did not show. If a task has reached
    something `unmodelled`, the finding may well lie behind that. `has_raised` says that some exception
    was raised on the way.
    """

    step: int
    reason: str
    unmodelled: Remark | None = None
    has_raised: bool = False


def replay(
    program: Program | Executable,
    runtime: Runtime,
    plan: Plan,
    expected: Verdict,
    deadline: Deadline,
    message: str | None = None,
    patience: int = STEPS_TO_WAIT,
    set_up: SetUp | None = None,
) -> Finding | Divergence:
    """Follows the plan, then takes commuting steps until the expected state shows, up to `patience` of them.

    A failure must be the exception `message`, if that is given. The plan of a stall need not hold the
    final attempts that fail. With a `set_up`, the plan begins where that ends.
    """
    inputs = PlannedInputs(plan.inputs)
    machine = Machine(program, runtime, inputs, deadline, patience=max(patience, STEPS_TO_WAIT))
    if set_up:
        set_up.resume_in(machine)
    for index, task in enumerate(plan.order):
        if reason := take(machine, task):
            return divergence(machine, inputs, index, reason)
    outcome = _conclude(machine, expected, lambda history: message in (None, history.message), patience)
    return divergence(machine, inputs, len(plan.order), outcome) if isinstance(outcome, str) else outcome


def replay_steps(
    program: Program, runtime: Runtime, steps: Sequence[Step], expected: Verdict, deadline: Deadline
) -> Finding | Divergence:
    """Follows the `reserve` and `input` steps of a schedule. Tasks and regions must be the ones named.

    Lines and all other steps may have changed. A failure must be in the same task as before.
    """
    inputs = PlannedInputs(inputs_of(steps))
    patience = STEPS_TO_WAIT + STEPS_TO_SET_UP
    machine = Machine(program, runtime, inputs, deadline, names=Names(steps), patience=patience)
    for index, step in enumerate(steps):
        if reason := take(machine, step):
            return divergence(machine, inputs, index, reason)
    failed = {step.task for step in steps if step.action == "fail"}
    outcome = _conclude(
        machine, expected, lambda history: not failed or history.origin.name in failed, patience
    )
    if isinstance(outcome, str) and steps and steps[-1].action == "fail":
        # The report stops at the raise. Nothing has recovered from the exception, so it is still there.
        marks = (held.mark for task in machine.world.tasks for held in task.holds.values())
        if mark := next((mark for mark in marks if mark and mark.history.origin.name in failed), None):
            return findings.failure(machine.world, mark.history, Fate.PENDING)
    return divergence(machine, inputs, len(steps), outcome) if isinstance(outcome, str) else outcome


def inputs_of(steps: Sequence[Step]) -> dict[TaskId, list[Scalar]]:
    values: dict[TaskId, list[Scalar]] = {}
    for step in steps:
        if step.action == "input" and step.value is not None:
            values.setdefault(step.task_id, []).append(step.value)
    return values


def pass_set_up(machine: Machine, steps: Sequence[Step]) -> None:
    """Runs up to the creation of the first region, which may take longer than any later wait."""
    if any(step.action == "create" for step in steps):
        while (
            not machine.world.regions_made and machine.steps < STEPS_TO_SET_UP and not machine.compute(TURN)
        ):
            pass


def take(machine: Machine, step: Step | TaskId) -> str | None:
    """Takes a saved step, or an entry of a plan's order, or says why that cannot be done."""
    if isinstance(step, Step):
        return _take_saved(machine, step) if step.action == "reserve" else None
    if not machine.advance_to(step):
        return _why_not_ready(machine, step, f"task {step}")
    machine.reserve(step)
    return None


def _take_saved(machine: Machine, step: Step) -> str | None:
    """A report may show in one step the passive regions that `qoq` takes one by one."""
    remaining = set(step.regions)
    while remaining:
        is_ready = machine.advance_to(step.task_id)
        task = machine.world.by_id.get(step.task_id)
        if task and task.name != step.task:
            return f"{task.name} is started in the place of {step.task}"
        if task is None or not is_ready:
            return _why_not_ready(machine, step.task_id, step.task)
        wanted = [region.name for region in task.wanted]
        whole = wanted + [region.name for regions in task.later for region in regions]
        if remaining not in (set(wanted), set(whole)):
            return f"{task.name} reserves {' and '.join(whole)}, not {' and '.join(step.regions)}"
        machine.reserve(step.task_id)
        remaining.difference_update(wanted)
    return None


def _why_not_ready(machine: Machine, task_id: TaskId, name: str) -> str:
    task = machine.world.by_id.get(task_id)
    if task is None:
        return f"{name} is never logged"
    awaited = " and ".join(region.name for region in regions_awaited(task))
    match task.status:
        case Status.LOGGED:
            return f"{task.name} has not started, as {task.home.name} is busy"
        case Status.RESERVING:
            return f"{task.name} has to wait before it can reserve {awaited}"
        case Status.SYNCING:
            return f"{task.name} still waits for its turn on {awaited}"
        case Status.ENDED:
            return f"{task.name} ends without this reservation"
        case Status.FAILED | Status.EXITED | Status.UNSUPPORTED:
            return f"{task.name} stops: {task.message}"
    return f"{task.name} keeps running, and makes no reservation"


def divergence(machine: Machine, inputs: PlannedInputs, step: int, reason: str) -> Divergence:
    """A refused input, or a task that has stopped, is likely to be the cause behind `reason`."""
    stopped = machine.world.stopped
    if stopped and (stop := f"{stopped[0].name} stops: {stopped[0].message}") != reason:
        reason += f"; {stop}"
    refusals = (f"{task.name} cannot read the input {value!r}" for task, value in inputs.rejected.items())
    unmodelled = (findings.unmodelled(task) for task in stopped if task.status is Status.UNSUPPORTED)
    return Divergence(
        step, next(refusals, reason), next(unmodelled, None), machine.world.exceptions_raised > 0
    )


def _conclude(
    machine: Machine, expected: Verdict, is_expected: Callable[[History], bool], patience: int
) -> Finding | str:
    """The finding, or why there is none. The fuel doubles, so looking costs no more than running."""
    world = machine.world
    if expected is Verdict.STALL:
        if reason := why_not_stalled(machine, fuel=patience):
            return reason
        return "every task that is left is idle" if world.is_idle else findings.stall(world)
    fuel = TURN
    while True:
        is_settled = machine.compute(fuel)
        if expected is Verdict.DEADLOCK and (cycle := find_cycle(world)):
            return findings.deadlock(world, cycle)
        if expected is Verdict.FAILURE and (history := next(filter(is_expected, world.failures), None)):
            return findings.failure(world, history)
        if is_settled or 2 * fuel >= patience:
            break
        fuel *= 2
    if expected is Verdict.FAILURE and world.exceptions_raised:
        history = _follow_exceptions(machine, is_expected)
        return findings.failure(world, history) if history else "the exception is raised, but is no failure"
    if not world.tasks:
        return "the program ends"
    return "no tasks wait for each other" if expected is Verdict.DEADLOCK else "the exception is not raised"


def _follow_exceptions(machine: Machine, is_expected: Callable[[History], bool]) -> History | None:
    """A plan may stop at the raise. Further reservations may be needed before the exception is lost."""
    world, limit = machine.world, machine.steps + STEPS_TO_FOLLOW_EXCEPTION
    scheduler = Scheduler(machine, marked_first)
    while not any(map(is_expected, world.failures)) and machine.steps < limit and scheduler.advance():
        pass
    return next(filter(is_expected, world.failures), None)
