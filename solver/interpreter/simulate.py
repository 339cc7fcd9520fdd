"""Tries seeded schedules, to reach findings that lie deeper than any small bound.

A trial keeps no trace, only its plan. What it finds counts once `replay` has reproduced it.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from random import Random

from scoopcheck.frontend.core import Input, Program, Scalar, Sort
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.interpreter.compiler import Executable
from scoopcheck.solver.interpreter.environment import BoundaryValues, Environment
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.plans import Plan, TaskId
from scoopcheck.solver.interpreter.replay import replay
from scoopcheck.solver.interpreter.scheduler import Scheduler
from scoopcheck.solver.interpreter.set_up import SetUp
from scoopcheck.solver.interpreter.state import Attempt, Task
from scoopcheck.solver.interpreter.strategies import STRATEGIES
from scoopcheck.solver.results import FINDINGS, Finding, Location, Runtime, Verdict

_STEP_LIMITS = (30_000, 300_000, 3_000_000, 20_000_000)
_FIRST_SWEEP = 1_000


@dataclass(frozen=True, slots=True)
class Trial:
    """What one simulated execution showed.

    `ended` says that the step limit did not cut it short.

    `choices` counts the inputs, and the reservations that had a rival. A trial that ended without any is the
    program's only execution.
    """

    finding: Finding | None
    ended: bool
    choices: int
    steps: int


def simulate(
    program: Program, runtime: Runtime, seed: int, deadline: Deadline, max_steps: int
) -> Finding | None:
    """One schedule. The seed also picks the strategy and the inputs."""
    return Simulator(program, runtime).trial(seed, deadline, max_steps).finding


def run_set_up(program: Program, deadline: Deadline, max_steps: int) -> SetUp | None:
    """The sequential start of the program, on one choice of inputs."""
    return SetUp.run(
        Executable(program), _RandomInputs(Random(0), BoundaryValues(program)), deadline, max_steps
    )


def simulated_findings(
    program: Program,
    runtime: Runtime,
    deadline: Deadline,
    *,
    wanted: Collection[Verdict] = FINDINGS,
    max_trials: int = 1_000,
    max_steps: int = 100_000_000,
    set_up: SetUp | None = None,
) -> Iterator[Finding]:
    """Tries seeds from 0 until the trials or the steps (in all) run out. Gives each `wanted` finding in
    which a task stands at a new place.

    Nobody knows how deep a finding lies, so each step limit gets about the same share of the work. Limits
    that are too small for the program to end are given up once it has been seen to end.
    """
    simulator = Simulator(program, runtime, wanted, set_up)
    spent = dict.fromkeys(_STEP_LIMITS, 0)
    seen: set[tuple[Verdict, Location]] = set()
    for seed in range(max_trials):
        limit = min(spent, key=lambda limit: spent[limit] + limit // 8)
        trial = simulator.trial(seed, deadline, min(limit, max_steps))
        max_steps -= trial.steps
        if (found := trial.finding) and (
            new := {(found.verdict, it.location) for it in found.blocked} - seen
        ):
            seen |= new
            yield found
        if (trial.ended and not trial.choices) or max_steps <= 0:
            return
        spent[limit] += trial.steps
        if trial.ended:
            spent = {other: spent[other] for other in spent if other >= min(trial.steps, limit)}


class Simulator:
    """Makes trials of one program, and compiles it only once. Findings that are not `wanted` are ignored.

    With a `set_up`, each trial begins where that ends.
    """

    def __init__(
        self,
        program: Program,
        runtime: Runtime,
        wanted: Collection[Verdict] = FINDINGS,
        set_up: SetUp | None = None,
    ) -> None:
        self._set_up = set_up
        self._executable = Executable(program)
        self._values = BoundaryValues(program)
        self._runtime = runtime
        self._wanted = wanted

    def trial(self, seed: int, deadline: Deadline, max_steps: int) -> Trial:
        """Goes on after a failure, as a deadlock among the other tasks would rank before it."""
        random = Random(seed)
        inputs, order = _RandomInputs(random, self._values), _Order()
        machine = Machine(
            self._executable, self._runtime, inputs, deadline, traced=False, max_steps=max_steps
        )
        if self._set_up:
            self._set_up.resume_in(machine)
            max_steps = machine.max_steps
        scheduler = Scheduler(machine, STRATEGIES[seed % len(STRATEGIES)](random), order.add)
        world, cycle, stalled, ended = machine.world, None, False, False
        while not ended and machine.steps < max_steps:
            idle = not scheduler.advance() and not scheduler.polling
            scheduler.retry_polling()
            if idle or scheduler.is_time_to_look() or machine.steps >= max_steps:
                cycle, stalled = scheduler.look(idle)
                ended = (
                    bool(cycle)
                    or stalled
                    or (idle and bool(world.stopped or world.failures or not world.tasks))
                )
        reached = {
            Verdict.DEADLOCK: cycle,
            Verdict.STALL: list(world.tasks) if stalled and not world.is_idle else None,
            Verdict.FAILURE: [failure.origin for failure in world.failures[:1]],
        }
        finding = None
        for verdict, involved in reached.items():
            if involved and verdict in self._wanted and not finding:
                plan = Plan(order.tasks(), {task: tuple(values) for task, values in inputs.given.items()})
                finding = self._reproduce(verdict, {task.id for task in involved}, plan, deadline)
        return Trial(finding, ended, scheduler.choices + sum(map(len, inputs.given.values())), machine.steps)

    def _reproduce(
        self, verdict: Verdict, involved: set[TaskId], plan: Plan, deadline: Deadline
    ) -> Finding | None:
        """What others did after the last step of the tasks `involved` is most often beside the point."""
        enough = max((index + 1 for index, task in enumerate(plan.order) if task in involved), default=0)
        for length in sorted({enough, len(plan.order)}):
            shortened = Plan(plan.order[:length], plan.inputs)
            outcome = replay(
                self._executable, self._runtime, shortened, verdict, deadline, set_up=self._set_up
            )
            if isinstance(outcome, Finding):
                return outcome
        return None


class _Order:
    """The reserve steps of a trial, without the attempts that were in vain. It lets go of those early."""

    def __init__(self) -> None:
        self._steps: list[tuple[Task, Attempt | None]] = []
        self._next_sweep = _FIRST_SWEEP

    def add(self, task: Task) -> None:
        self._steps.append((task, task.attempt))
        if len(self._steps) >= self._next_sweep:
            self._sweep()

    def tasks(self) -> tuple[TaskId, ...]:
        self._sweep()
        return tuple(task.id for task, _ in self._steps)

    def _sweep(self) -> None:
        """An attempt after which its task still sleeps stays: a later one might succeed."""
        self._steps = [
            (task, attempt)
            for task, attempt in self._steps
            if not (attempt and attempt.is_left_out) or (task.is_asleep and attempt.is_within(task.refused))
        ]
        self._next_sweep = 2 * len(self._steps) + _FIRST_SWEEP


class _RandomInputs(Environment):
    """A trial leans towards small values, towards all telling ones, or towards any that are allowed."""

    def __init__(self, random: Random, values: BoundaryValues) -> None:
        self._random = random
        self._values = values
        self._small, self._any = random.choice(((0.9, 0.0), (0.2, 0.0), (0.2, 0.1), (0.1, 0.8)))
        self.given: dict[TaskId, list[Scalar]] = {}

    def read(self, task: Task, wanted: Input) -> Scalar:
        random, telling = self._random, self._values.of(wanted)
        chance = random.random()
        value: Scalar
        if chance < self._small:
            value = random.choice(telling[:5])
        elif chance >= 1 - self._any and wanted.low is not None and wanted.high is not None:
            draw = random.randint if wanted.target.sort is Sort.INT else random.uniform
            value = draw(wanted.low, wanted.high)
        else:
            value = random.choice(telling)
        self.given.setdefault(task.id, []).append(value)
        return value
