"""The fixpoint of a subject, and what follows from it: its relation, and an answer to each query."""

from typing import NamedTuple

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.aliasing.fixpoint import Fixpoint
from scoopcheck.solver.aliasing.languages import Regex
from scoopcheck.solver.aliasing.membership import Membership, Reader, membership
from scoopcheck.solver.aliasing.notation import ANY_PATH, definitions, written
from scoopcheck.solver.aliasing.objects import Address, Loss, Term
from scoopcheck.solver.aliasing.outline import Outline
from scoopcheck.solver.aliasing.relation import Relation
from scoopcheck.solver.aliasing.subject import Question, Subject
from scoopcheck.solver.aliasing.values import Domain, GaveUp

# In steps of work, for a program of no size and per core instruction.
_ALLOWANCE, _ALLOWANCE_EACH = 400_000, 80
_CEILING, _CEILING_EACH = 2_000_000, 110
_FOR_THE_RELATION, _FOR_THE_RELATION_EACH = 600_000, 35
_FOR_A_QUERY = 1_000_000
_MOST_RUNS = 3


class Pairs(NamedTuple):
    """The relation is exact if nothing was lost."""

    pairs: tuple[tuple[str, str], ...]
    abbreviations: tuple[tuple[str, str], ...]
    losses: tuple[Loss, ...]


class Solution:
    """Raises `GaveUp` if the fixpoint can say nothing."""

    def __init__(self, subject: Subject, deadline: Deadline) -> None:
        self._subject = subject
        self._outline = Outline(subject.program)
        try:
            self._fixpoint = self._solve(deadline)
        except RecursionError:
            raise GaveUp(Loss(subject.start.position, "calls and branches are nested too deeply")) from None
        self._domain = self._fixpoint.domain
        self.assumptions = tuple(self._fixpoint.assumptions)
        heap, start = self._fixpoint.heap, self._fixpoint.start
        self._readers = [Reader(seen, heap) for seen in self._fixpoint.observations]
        self._at_start = Reader(start, heap) if start else None

    def reached(self) -> Membership:
        doubts = [seen.doubt for seen in self._fixpoint.observations]
        return Membership(bool(doubts), doubts[0] if doubts and all(doubts) else None)

    def aliased(self, question: Question) -> Membership:
        if self._at_start is None:
            return Membership(False)
        self._domain.renew(_FOR_A_QUERY)
        try:
            return membership(question, self._readers, self._at_start)
        except GaveUp as failure:
            return Membership(True, failure.loss._replace(text="the paths have too many cases to follow"))

    def relation(self, cut: int | None) -> Pairs:
        start, classes = self._fixpoint.start, self._subject.program.classes
        self._domain.renew(_FOR_THE_RELATION + _FOR_THE_RELATION_EACH * self._outline.size)
        self._domain.position = next(iter(self._subject.points), self._subject.start).position
        names: dict[str, Regex] = {}
        try:
            parts = [
                Relation(seen, start, classes, self._domain, names if cut is None else None)
                for seen in self._fixpoint.observations
                if start
            ]
        except GaveUp as failure:
            loss = failure.loss._replace(text="the relation is too large to write down")
            return Pairs(((ANY_PATH, ANY_PATH),), (), (loss,))
        losses = dict.fromkeys(loss for part in parts for loss in part.losses if loss)
        pairs = [pair for part in parts for pair in part.pairs]
        return Pairs(written(pairs, cut), definitions(names), tuple(losses))

    def _solve(self, deadline: Deadline) -> Fixpoint:
        """Runs again if a cursor was lost from sight above an object that turned out to be written."""
        size, pinned = self._outline.size, frozenset[Address]()
        allowance, ceiling = _ALLOWANCE + _ALLOWANCE_EACH * size, _CEILING + _CEILING_EACH * size
        for _ in range(_MOST_RUNS):
            domain = Domain(self._subject.program, allowance, ceiling, deadline)
            fixpoint = Fixpoint(self._subject, self._outline, domain, pinned)
            fixpoint.solve()
            more = _written_below_anchors(fixpoint) - pinned
            if not more or domain.spent > allowance // 2:
                break
            pinned |= more
        return fixpoint


def _written_below_anchors(fixpoint: Fixpoint) -> set[Address]:
    observations = fixpoint.observations if fixpoint.anchors else ()
    holders = {cell[0] for seen in observations for cell, value in seen.cells.items() if not value.doubt}
    found: set[Address] = set()
    for holder in holders:
        if isinstance(holder, Term) and holder.anchor is holder:
            way = list(holder.prefixes())
            while way and way[-1] not in fixpoint.anchors:
                way.pop()
            found.update(term.address for term in way)
    return found
