"""Exhaustive search of small programs, breadth first: the yardstick for the other engines.

A state is what is left when the commuting steps have been taken. From there it tries each reserve step
that can be taken, and each value of an input. It takes no shortcut beyond not visiting a state twice.
"""

from collections import deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from scoopcheck.frontend.core import Input, Program, Scalar, Sort
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.deadlocks import find_cycle
from scoopcheck.solver.interpreter.environment import BoundaryValues, Environment, nearest_allowed
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.snapshots import Snapshot
from scoopcheck.solver.interpreter.stalls import can_reserve, why_not_stalled
from scoopcheck.solver.interpreter.state import Code, Status, Task
from scoopcheck.solver.results import FINDINGS, Runtime, Verdict

_WIDEST_RANGE = 16
_TURN = 1_000
_FUEL = 20_000

_Move: TypeAlias = Callable[[], None]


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
        return next((verdict for verdict in FINDINGS if verdict in self.findings), otherwise)


def search(
    program: Program,
    runtime: Runtime,
    max_states: int,
    deadline: Deadline | None = None,
    integers: Sequence[int] = (),
    past_losses: bool = False,
) -> SearchOutcome:
    """`integers`, if given, are values that the caller knows to stand for all that a wide input can be.

    With `past_losses` it goes on after a lost exception, as `proved` must.
    """
    return _Search(program, runtime, deadline or Deadline(), integers, past_losses).explore(max_states)


class _Branching(Environment):
    """Pauses a task at each input, until the search has chosen its value."""

    def __init__(self) -> None:
        self.chosen: dict[Task, Scalar] = {}
        self.sites: dict[tuple[Code, int], Input] = {}

    def read(self, task: Task, wanted: Input) -> Scalar | None:
        self.sites[task.frame.code, task.frame.pc] = wanted
        return self.chosen.pop(task, None)


class _Search:
    def __init__(
        self,
        program: Program,
        runtime: Runtime,
        deadline: Deadline,
        integers: Sequence[int],
        past_losses: bool,
    ) -> None:
        self._inputs = _Branching()
        self._machine = Machine(program, runtime, self._inputs, deadline, traced=False)
        self._world = self._machine.world
        self._world.goes_on_after_loss = past_losses
        self._integers = integers
        self._boundary_values = BoundaryValues(program)
        self._seen: set[Hashable] = set()
        self._pending: deque[Snapshot] = deque()
        self._findings: set[Verdict] = set()
        self._unsupported: set[str] = set()
        self._sampled = False
        self._at: Snapshot | None = None

    def explore(self, max_states: int) -> SearchOutcome:
        self._visit()
        while self._pending and len(self._seen) < max_states:
            self._expand(self._pending.popleft())
        complete = not self._pending and not self._sampled
        return SearchOutcome(
            frozenset(self._findings), frozenset(self._unsupported), complete, len(self._seen)
        )

    def _expand(self, state: Snapshot) -> None:
        self._return_to(state)
        world = self._world
        readers = [task for task in world.tasks if task.status is Status.PAUSED]
        ready = [task for task in world.tasks if can_reserve(task)]
        inputs: list[list[_Move]] = [
            [partial(self._give, task, value) for value in self._values(task)] for task in readers
        ]
        others: list[_Move] = [partial(rules.reserve, task) for task in ready]
        if world.runnable:
            others.append(lambda: None)
        may_stall = ready and not (readers or world.runnable or world.stopped or world.has_failed)
        if (
            may_stall
            and Verdict.STALL not in self._findings
            and all(task.has_wait_condition for task in ready)
        ):
            if why_not_stalled(self._machine, fuel=_FUEL) is None and not world.is_idle:
                self._findings.add(Verdict.STALL)
            self._at = None
        # Reading an input commutes, so the rest can wait: unless that leads round in a circle.
        for moves in [*inputs, others]:
            if self._follow(state, moves):
                return

    def _follow(self, state: Snapshot, moves: Sequence[_Move]) -> bool:
        """Whether all of the moves lead to new states."""
        all_new = True
        for move in moves:
            self._return_to(state)
            self._at = None
            move()
            all_new &= self._visit()
        return all_new

    def _return_to(self, state: Snapshot) -> None:
        if self._at is not state:
            state.restore()
            self._at = state

    def _visit(self) -> bool:
        self._settle()
        state = Snapshot(self._world)
        known = len(self._seen)
        self._seen.add(state.key)
        if len(self._seen) == known:
            return False
        self._pending.append(state)
        if Verdict.DEADLOCK not in self._findings and find_cycle(self._world):
            self._findings.add(Verdict.DEADLOCK)
        if self._world.failures:
            self._findings.add(Verdict.FAILURE)
        stopped = self._world.stopped
        self._unsupported.update(task.message for task in stopped if task.status is Status.UNSUPPORTED)
        return True

    def _settle(self) -> None:
        """A task that uses up its turn may compute for ever. It stays runnable, for a later move."""
        machine, runnable = self._machine, self._world.runnable
        limit, busy = machine.steps + _FUEL, []
        while runnable and machine.steps < limit:
            task = runnable[0]
            machine.take_turn(_TURN)
            if task.status is Status.RUNNABLE:
                busy.append(runnable.pop())
        runnable += busy

    def _give(self, task: Task, value: Scalar) -> None:
        self._inputs.chosen[task] = value
        task.status = Status.RUNNABLE
        self._world.runnable.appendleft(task)

    def _values(self, task: Task) -> Sequence[Scalar]:
        wanted = self._inputs.sites[task.frame.code, task.frame.pc]
        if wanted.target.sort is Sort.BOOL:
            return (False, True)
        if wanted.target.sort is Sort.INT:
            if (
                wanted.low is not None
                and wanted.high is not None
                and wanted.high - wanted.low < _WIDEST_RANGE
            ):
                return range(wanted.low, wanted.high + 1)
            if self._integers:
                return list(dict.fromkeys(nearest_allowed(wanted, value) for value in self._integers))
        self._sampled = True
        return self._boundary_values.of(wanted)
