"""How far a loop is unrolled: to the bound, or to its end if it is a set-up loop."""

from collections.abc import Callable
from dataclasses import dataclass, field

from scoopcheck.encoder.events import Cause, Region, Unrolling
from scoopcheck.encoder.terms import Formula
from scoopcheck.encoder.unrolling.knowledge import Knowledge
from scoopcheck.encoder.unrolling.limits import LONGEST_SET_UP
from scoopcheck.encoder.unrolling.path import Action, Path
from scoopcheck.encoder.unrolling.tasks import Tasks
from scoopcheck.frontend.source import Position

_AFFORDABLE = 1_000
"""The events that a loop with no end in sight may make and still be followed past the bound."""


@dataclass(slots=True)
class Entry:
    """One entry to a loop. `test` unrolls the exit test and gives its value."""

    name: int
    position: Position
    test: Callable[[], Formula]
    body: Action
    endless: bool
    setting_up: bool = True
    size_before: int = 0
    reserved: set[Region] = field(default_factory=set)


class Loops:
    def __init__(
        self, bound: int, unrolling: Unrolling, path: Path, tasks: Tasks, knowledge: Knowledge
    ) -> None:
        self._bound = bound
        self._unrolling = unrolling
        self._path = path
        self._tasks = tasks
        self._knowledge = knowledge

    def unroll(self, entry: Entry) -> None:
        entry.setting_up = entry.name not in self._knowledge.held_loops
        entry.size_before = self._unrolling.size
        self._iterate(entry, 0)

    def _iterate(self, entry: Entry, iterations: int) -> None:
        path, reserved = self._path, self._tasks.running.reserved
        while path.alive:
            start = len(reserved)
            leaves = entry.test()
            if leaves is True or not path.alive:
                return
            entry.setting_up = entry.setting_up and leaves is False and self._may_go_on(entry, iterations)
            if iterations >= self._bound and not entry.setting_up:
                self._tasks.stop(Cause.CUT, entry.position, "loop", self._unrolling.terms.not_(leaves))
                return
            if leaves is not False:
                path.fork(
                    self._unrolling.terms.not_(leaves), lambda done=iterations: self._go_on(entry, done)
                )  # type: ignore[misc]
                return
            entry.body()
            iterations += 1
            if entry.setting_up and len(reserved) > start:
                if not entry.reserved.isdisjoint(reserved[start:]):
                    entry.setting_up = False
                    self._knowledge.held_loops.add(entry.name)
                entry.reserved.update(reserved[start:])

    def _go_on(self, entry: Entry, iterations: int) -> None:
        entry.body()
        self._iterate(entry, iterations + 1)

    def _may_go_on(self, entry: Entry, iterations: int) -> bool:
        """Whether a loop that has looked like a set-up loop so far can still be one."""
        if iterations < self._bound or (iterations < LONGEST_SET_UP and not entry.endless):
            return True
        made = self._unrolling.size - entry.size_before
        if made > _AFFORDABLE:
            self._knowledge.held_loops.add(entry.name)
            self._knowledge.learnt = True
            return False
        if iterations >= LONGEST_SET_UP and not made:
            # Nothing in it can be observed, so later passes lose nothing by cutting it early.
            self._knowledge.held_loops.add(entry.name)
        return iterations < LONGEST_SET_UP
