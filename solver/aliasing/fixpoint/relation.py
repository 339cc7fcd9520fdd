"""Writes an observed heap as pairs of regular expressions over paths.

Two different paths that end in one object either go on from two such paths by the same fields, which the
closure of the relation covers, or one of them has just arrived, as `arrivals.py` says. The other arrived
somewhere above it. So each two arrivals that can hold together give a pair.
"""

from __future__ import annotations

from scoopcheck.frontend.core import CURRENT
from scoopcheck.solver.aliasing.fixpoint.arrivals import Arrival, Arrivals, TermIndex
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.heap import HeapCell
from scoopcheck.solver.aliasing.fixpoint.naming import Naming
from scoopcheck.solver.aliasing.fixpoint.notation import ANY_PATH, PathPair, without_current
from scoopcheck.solver.aliasing.fixpoint.objects import (
    ANYTHING,
    ObjectTerm,
    between,
    doubt_between,
)
from scoopcheck.solver.aliasing.fixpoint.observations import OBSERVED_FRAME
from scoopcheck.solver.aliasing.fixpoint.regex import (
    NOTHING,
    Regex,
    after,
    concat,
    moves,
    size,
)
from scoopcheck.solver.aliasing.fixpoint.values import AS_BORN, Domain


class Relation:
    """The `pairs` of the heap `now`, and the `losses` by which they may be too many."""

    def __init__(self, now: Arrivals, start: Arrivals, naming: Naming, domain: Domain) -> None:
        self.pairs: list[PathPair] = []
        self.losses = now.losses
        self._now, self._start, self._naming, self._domain = now, start, naming, domain
        self._seen = now.seen
        self._given_kept = self._when_given_links_are_kept()
        self._pair_up()

    def _pair_up(self) -> None:
        bdd, now = self._domain.bdd, self._now
        tree = TermIndex((arrival.term, index) for index, arrival in enumerate(now.all))
        for index, upper in enumerate(now.all):
            if upper.term is ANYTHING:
                now.lose("a path may denote any object")
                self._add(concat(now.paths[upper], ANY_PATH), ANY_PATH)
                continue
            if (
                upper.term.single
                and upper.term.anchor is not upper.term
                and upper.term.anchor in now.holders.below
            ):
                now.lose("a field is written where a cursor may have walked")
            self._add_old(upper)
            for other in tree.hanging_from(upper.term):
                lower = now.all[other]
                self._domain.spend(2)
                if _is_implied(upper, lower, other > index):
                    continue
                way, guard = now.down(upper, lower.term)
                if bdd.both(bdd.both(guard, lower.guard), self._seen.alive) == NEVER:
                    continue
                if (names := self._naming.spelt(upper.type, way)) != NOTHING:
                    self.losses[doubt_between(upper.term, lower.term)] = None
                    self._add(now.paths[lower], concat(now.paths[upper], names))

    def _add_old(self, arrival: Arrival) -> None:
        """Names an object of the initial heap by `old`, unless its first path still leads to it."""
        bdd, now = self._domain.bdd, self._now
        for origin in self._start.all:
            top = origin.term
            if (names := self._naming.spelt(origin.type, between(top, arrival.term))) == NOTHING:
                continue
            held = self._held(origin.cell, top) if origin.cell[0] == OBSERVED_FRAME else self._given_kept
            moved = bdd.negate(bdd.both(held, now.intact(top, arrival.term, surely=True)))
            old = concat(self._start.paths[origin], names)
            is_hidden = any(name in now.locals for name in moves(after(old, CURRENT.name)))
            when = bdd.both(bdd.both(origin.guard, arrival.guard), self._seen.alive)
            if bdd.both(ALWAYS if is_hidden else moved, when) != NEVER:
                self.losses[doubt_between(top, arrival.term)] = None
                left = without_current(now.paths[arrival], now.locals)
                self.pairs.append(PathPair(left, without_current(old, self._start.locals), old=True))

    def _held(self, cell: HeapCell, term: ObjectTerm) -> Guard:
        """When a cell surely holds `term` still."""
        value = self._seen.cells.get(cell, AS_BORN)
        return NEVER if value.doubt else value.options.get(term, NEVER)

    def _when_given_links_are_kept(self) -> Guard:
        """When all the paths that were given as one object still lead to it."""
        linked = [origin for origin in self._start.all if origin.cell[0] != OBSERVED_FRAME]
        holders = {origin.cell[0] for origin in linked}
        kept = ALWAYS
        for origin in linked + [each for each in self._start.all if each.term in holders]:
            kept = self._domain.bdd.both(kept, self._held(origin.cell, origin.term))
        return kept

    def _add(self, left: Regex, right: Regex) -> None:
        self._domain.spend(40 + size(left) + size(right))
        hidden = self._now.locals
        self.pairs.append(PathPair(without_current(left, hidden), without_current(right, hidden)))


def _is_implied(upper: Arrival, lower: Arrival, in_order: bool) -> bool:
    """Whether the pair of two arrivals is covered by its mirror image, or by the pairs of their holder."""
    if upper.term is not lower.term or not upper.term.single:
        return False
    holder = upper.cell[0]
    if upper.cell == lower.cell and (isinstance(holder, int) or holder.single):
        return True
    return upper != lower and not in_order
