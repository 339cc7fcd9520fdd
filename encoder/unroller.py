"""Unrolls a core program to a bound."""

from collections.abc import Iterable

from scoopcheck.encoder.limits import ENDLESS, PassLimit, SizeLimits
from scoopcheck.encoder.overflow import sort_overflows
from scoopcheck.encoder.slicing import Slice
from scoopcheck.encoder.unrolled import Overflow, Unrolling
from scoopcheck.encoder.unrolling.context import Context
from scoopcheck.encoder.unrolling.sharing import SharingAnalysis
from scoopcheck.encoder.unrolling.walker import Walker
from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Position


class Unroller:
    """Keeps what it learns about shared fields and overflow from one bound to the next.

    With `passive_first` it unrolls rule 1 as `qoq` has it. Without, the unrolling serves `rq`, and `qoq`
    too unless it `depends_on_runtime`.
    """

    def __init__(self, program: Program, limits: SizeLimits, passive_first: bool = False) -> None:
        self._program = program
        self._limits = limits
        self._passive_first = passive_first
        self._sharing = SharingAnalysis()

    def unroll(
        self, bound: int, deadline: Deadline, patience: PassLimit = ENDLESS
    ) -> tuple[Unrolling, Slice]:
        """Repeats the pass until it rests on nothing that it showed to be wrong. May raise `TooBig`.

        It still rests on its `overflows` not happening. The caller must show that, or have them wrapped.
        With limited `patience` it may raise `PassTooLong`.
        """
        sharing = self._sharing
        sharing.begin_bound()
        while True:
            sharing.begin_pass()
            context = Context(
                self._program, bound, sharing, self._limits, deadline, self._passive_first, patience
            )
            unrolling = Walker(context).walk()
            if sharing.learnt:
                continue
            relevant = Slice(unrolling, deadline)
            sharing.note_relevance(relevant.has)
            if sharing.learnt:
                continue
            to_wrap, unrolling.overflows = sort_overflows(unrolling, relevant, deadline)
            if not to_wrap:
                _reject_visible_traces(unrolling, relevant)
                return unrolling, relevant
            self.wrap(to_wrap)

    def wrap(self, overflows: Iterable[Overflow]) -> None:
        """From now on these operations wrap round, as in Eiffel."""
        self._sharing.wrapping.update(overflow.site for overflow in overflows)

    def follow_exceptions(self, places: Iterable[Position]) -> None:
        """From now on the exceptions raised at these places unwind the stack, and are no stops."""
        self._sharing.raising.update(places)


def _reject_visible_traces(unrolling: Unrolling, relevant: Slice) -> None:
    """A failed attempt is left out of the formula, which is wrong if what it changed decides anything."""
    for stop, trace in unrolling.traces.items():
        if not relevant.cells.isdisjoint(trace.cells) or any(map(relevant.has, trace.markers)):
            trace.entry.give_up_on(stop)
