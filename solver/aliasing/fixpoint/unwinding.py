"""Unwinding: takes the heap in which an exception is raised to the code that catches it.

A raise is kept as a `HeapDelta` from where the nearest catcher began, and the run goes on with the executions
that did not raise. A rescue clause is a catcher. So is whatever must see an exception on its way out: a once
routine, and the solver of a loop or a recursion.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from scoopcheck.frontend.core import Thrown
from scoopcheck.solver.aliasing.fixpoint.bdd import NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.heap import RESULT, Checkpoint, Heap, HeapDelta, Keep
from scoopcheck.solver.aliasing.fixpoint.objects import Loss
from scoopcheck.solver.aliasing.fixpoint.values import AS_BORN, GuardedValue

AbstractException: TypeAlias = Sequence[GuardedValue]
"""The values of the parts of a `Thrown`."""

THROWN = tuple((RESULT[0], f"$thrown {part}") for part in Thrown._fields)
"""Where a raise, and the summary of a routine that fails, keep the exception."""


class Catcher(NamedTuple):
    """The `raises` of the code that began at `start`. `doubts` counts the conditions in doubt around it."""

    start: Checkpoint
    keep: Keep
    doubts: int
    raises: list[HeapDelta]


class Unwinding:
    """The catchers of a run, innermost last, and the `doubts` of the conditions that the run is under."""

    def __init__(self, heap: Heap) -> None:
        self.catchers: list[Catcher] = []
        self.doubts: list[Loss] = []
        self._heap = heap

    @contextmanager
    def catching(self, keep: Keep, rescues: bool) -> Iterator[Catcher]:
        """Collects the raises of some code. It gets none unless it `rescues`, or a catcher around it does."""
        catcher = Catcher(self._heap.checkpoint(), keep, len(self.doubts), [])
        depth = len(self.catchers)
        if rescues or depth:
            self.catchers.append(catcher)
        try:
            yield catcher
        finally:
            del self.catchers[depth:]

    def throw(self, exception: AbstractException, when: Guard, doubt: Loss | None = None) -> None:
        """Gives the present heap to the nearest catcher, for the executions of `when`."""
        if self.catchers and when != NEVER:
            catcher = self.catchers[-1]
            changes = self._heap.delta(catcher.start, catcher.keep).changes
            doubt = self._heap.doubt or doubt or next(iter(self.doubts[catcher.doubts :]), None)
            catcher.raises.append(HeapDelta(when, doubt, changes | dict(zip(THROWN, exception, strict=True))))

    def catch(self, raises: Sequence[HeapDelta], doubt: Loss | None = None) -> AbstractException:
        """Merges `raises`, which all started from the present state, into the heap. Gives their exception."""
        self._heap.join(raises, doubt)
        exception = [self._heap.get(cell) for cell in THROWN]
        self._heap.update(dict.fromkeys(THROWN, AS_BORN))
        return exception

    def pass_on(
        self, raises: Sequence[HeapDelta], doubt: Loss | None, amend: Callable[[], object] = lambda: None
    ) -> None:
        """Catches `raises`, lets `amend` change their heap, throws them again, and restores the heap."""
        if raises and self.catchers:
            start = self._heap.checkpoint()
            exception = self.catch(raises, doubt)
            amend()
            self.throw(exception, self._heap.alive, doubt)
            self._heap.rewind(start)
