"""Unrolls a core program to a bound."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from scoopcheck.encoder.events import Unrolling
from scoopcheck.encoder.unrolling.context import Context
from scoopcheck.encoder.unrolling.knowledge import Knowledge
from scoopcheck.encoder.unrolling.walker import Walker
from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline

_DEEPEST_STACK = 40_000
_OBJECTS_BETWEEN_COLLECTIONS = 300_000


@contextmanager
def room_to_work() -> Iterator[None]:
    """Lifts two of Python's defaults for the time being.

    Calls, tasks and branches are unrolled by deep recursion. And nearly every object made here stays
    alive, so collecting garbage at the usual rate would take half of the time.
    """
    limit, thresholds = sys.getrecursionlimit(), gc.get_threshold()
    gc.set_threshold(max(thresholds[0], _OBJECTS_BETWEEN_COLLECTIONS), 4)
    sys.setrecursionlimit(max(limit, _DEEPEST_STACK))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        gc.set_threshold(*thresholds)


class Unroller:
    """Keeps what it learns about shared fields from one bound to the next."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._knowledge = Knowledge()

    def unroll(self, bound: int, deadline: Deadline) -> Unrolling:
        """Repeats the pass until it rests on nothing that it showed to be wrong. May raise `TooBig`."""
        knowledge = self._knowledge
        knowledge.begin_bound()
        while True:
            knowledge.begin_pass()
            unrolling = Walker(Context(self._program, bound, knowledge, deadline)).walk()
            if not knowledge.learnt:
                return unrolling
