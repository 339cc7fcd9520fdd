"""Unrolls a core program to a bound."""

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


@contextmanager
def room_to_work() -> Iterator[None]:
    """Calls, tasks and branches are unrolled by recursion, far deeper than Python allows by default."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _DEEPEST_STACK))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


class Unroller:
    """Keeps what it learns about shared fields from one bound to the next."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._knowledge = Knowledge()

    def unroll(self, bound: int, deadline: Deadline) -> Unrolling:
        """Repeats the pass until it rests on nothing that it showed to be wrong. May raise `TooBig`."""
        knowledge = self._knowledge
        knowledge.held_loops.clear()
        while True:
            knowledge.begin_pass()
            unrolling = Walker(Context(self._program, bound, knowledge, deadline)).walk()
            if not knowledge.learnt:
                return unrolling
