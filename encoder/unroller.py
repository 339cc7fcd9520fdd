"""Unrolls a core program to a bound."""

from scoopcheck.encoder.events import SIDE_EFFECTS, Cause, Unrolling
from scoopcheck.encoder.slicing import Slice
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

    def unroll(self, bound: int, deadline: Deadline) -> tuple[Unrolling, Slice]:
        """Repeats the pass until it rests on nothing that it showed to be wrong. May raise `TooBig`."""
        knowledge = self._knowledge
        knowledge.begin_bound()
        while True:
            knowledge.begin_pass()
            unrolling = Walker(Context(self._program, bound, knowledge, deadline)).walk()
            if not knowledge.learnt:
                break
        relevant = Slice(unrolling, deadline)
        _reject_visible_traces(unrolling, relevant)
        return unrolling, relevant


def _reject_visible_traces(unrolling: Unrolling, relevant: Slice) -> None:
    """A failed attempt is left out of the formula, which is wrong if what it changed decides anything."""
    deciding = {cell for cell, _ in relevant.data}
    for stop, (event, cells) in unrolling.traces.items():
        if not deciding.isdisjoint(cells):
            event.retries.remove(stop)
            stop.cause, stop.text = Cause.UNMODELLED, SIDE_EFFECTS
