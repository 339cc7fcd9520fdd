"""Unrolls a core program to a bound."""

from scoopcheck.encoder.events import Unrolling
from scoopcheck.encoder.unrolling.context import Context
from scoopcheck.encoder.unrolling.knowledge import Knowledge
from scoopcheck.encoder.unrolling.walker import Walker
from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline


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
