"""Exhaustive search of small programs, breadth first: the yardstick for the other engines.

A state is what is left when the commuting steps have been taken. From there it tries each reserve step
that can be taken, and each value of an input. It takes no shortcut beyond not visiting a state twice.
Hangs that go round in a circle are read from the graph of those steps, in `sure_steps.py`.
"""

from collections import deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.deadlocks import find_cycle
from scoopcheck.solver.interpreter.explorer import FUEL, Explorer
from scoopcheck.solver.interpreter.snapshots import Snapshot
from scoopcheck.solver.interpreter.stalls import can_reserve, why_not_stalled
from scoopcheck.solver.interpreter.state import Status, Task
from scoopcheck.solver.interpreter.stays import stay_of
from scoopcheck.solver.interpreter.sure_steps import SureStep, SureSteps
from scoopcheck.solver.results import ALL_FINDINGS, Runtime, Verdict


class _Move(NamedTuple):
    """A step of `task`, or without one a turn for those that compute."""

    task: Task | None
    make: Callable[[], None]


@dataclass(frozen=True, slots=True)
class SearchOutcome:
    """What an exhaustive search saw.

    `findings` are the kinds that some execution reaches, and `unsupported` what some cannot go past.

    Unless it is `complete`, there may be more: it ran out of states, or only sampled an input.
    """

    findings: frozenset[Verdict]
    unsupported: frozenset[str]
    complete: bool
    states: int

    @property
    def verdict(self) -> Verdict:
        otherwise = Verdict.SAFE if self.complete and not self.unsupported else Verdict.UNKNOWN
        return next((verdict for verdict in ALL_FINDINGS if verdict in self.findings), otherwise)


def search(
    program: Program,
    runtime: Runtime,
    max_states: int,
    deadline: Deadline | None = None,
    integers: Sequence[int] = (),
    past_losses: bool = False,
    livelocks: bool = False,
) -> SearchOutcome:
    """`integers`, if given, are values that the caller knows to stand for all that a wide input can be.

    With `past_losses` it goes on after a lost exception, as `proved` must. With `livelocks` it looks for
    those too.
    """
    deadline = deadline or Deadline()
    return _Search(program, runtime, deadline, integers, past_losses, livelocks).explore(max_states)


class _Search(Explorer):
    def __init__(
        self,
        program: Program,
        runtime: Runtime,
        deadline: Deadline,
        integers: Sequence[int],
        past_losses: bool,
        livelocks: bool,
    ) -> None:
        super().__init__(program, runtime, deadline, integers, past_losses)
        self._livelocks = livelocks
        self._seen: dict[Hashable, int] = {}
        self._pending: deque[tuple[int, Snapshot]] = deque()
        self._graph = SureSteps()
        self._findings: set[Verdict] = set()
        self._unsupported: set[str] = set()

    def explore(self, max_states: int) -> SearchOutcome:
        self._visit()
        while self._pending and len(self._seen) < max_states:
            self._expand(*self._pending.popleft())
        self._findings |= self._graph.hangs()
        complete = not self._pending and not self._sampled
        return SearchOutcome(
            frozenset(self._findings), frozenset(self._unsupported), complete, len(self._seen)
        )

    def _expand(self, number: int, state: Snapshot) -> None:
        self._return_to(state)
        world = self._world
        readers = [task for task in world.tasks if task.status is Status.PAUSED]
        ready = [task for task in world.tasks if can_reserve(task)]
        inputs = [
            [_Move(task, partial(self._give, task, value)) for value in self._values(task)]
            for task in readers
        ]
        others = [_Move(task, partial(rules.reserve, task)) for task in ready]
        if world.runnable:
            others.append(_Move(None, lambda: None))
        goes_on = not (world.stopped or world.has_failed)
        may_stall = (
            goes_on
            and not (world.runnable or world.is_idle)
            and all(task.has_wait_condition or task.attempt for task in readers + ready)
            and not find_cycle(world)
        )
        if (
            ready
            and goes_on
            and not (readers or world.runnable)
            and Verdict.STALL not in self._findings
            and all(task.has_wait_condition for task in ready)
        ):
            if why_not_stalled(self._machine, fuel=FUEL) is None and not world.is_idle:
                self._findings.add(Verdict.STALL)
            self._at = None
        steps: list[SureStep] = []
        # Reading an input commutes, so the rest can wait: unless that leads round in a circle.
        for moves in [*inputs, others]:
            known = len(self._seen)
            steps += filter(None, [self._follow(state, move) for move in moves])
            if len(self._seen) == known + len(moves):
                break
        # A value that was not tried may be the way out.
        if goes_on and not (readers and self._sampled):
            self._graph.add(number, steps, may_stall)

    def _follow(self, state: Snapshot, move: _Move) -> SureStep | None:
        """Makes the move, and describes it if it is sure to come."""
        self._return_to(state)
        self._at = None
        mover, is_computing = move.task, bool(self._world.runnable)
        is_sure = not (mover and mover.is_asleep)
        stays = [stay_of(task) for task in state.tasks] if is_sure and self._livelocks else []
        move.make()
        attempts = {task: task.attempt.outermost for task in state.tasks if task.attempt}
        target, tasks = self._visit()
        if not is_sure:
            return None
        futile = (
            mover in attempts
            and not is_computing
            and all(
                attempt in (task.refused, task.attempt and task.attempt.outermost)
                for task, attempt in attempts.items()
            )
        )
        places = {
            place: tasks.index(stay.task) if stay.goes_on() else None
            for place, stay in enumerate(stays)
            if stay
        }
        return SureStep(target, futile, places)

    def _visit(self) -> tuple[int, Sequence[Task]]:
        """The number of the state that the world settles in, and its tasks."""
        self._settle()
        state, known = Snapshot(self._world), len(self._seen)
        number = self._seen.setdefault(state.key, known)
        if number == known:
            self._pending.append((number, state))
            self._note_findings()
        return number, state.tasks

    def _note_findings(self) -> None:
        if Verdict.DEADLOCK not in self._findings and find_cycle(self._world):
            self._findings.add(Verdict.DEADLOCK)
        if self._world.failures:
            self._findings.add(Verdict.FAILURE)
        stopped = self._world.stopped
        self._unsupported.update(task.message for task in stopped if task.status is Status.UNSUPPORTED)
