"""Writes an observed heap as pairs of regular expressions over paths.

Two different paths that end in one object either go on from two such paths by the same fields, which the
closure of the relation covers, or one of them has just *arrived*: by a variable, or by a field that was
written. The other arrived somewhere above it, and went down by links that are still as they were born. So
the arrivals form an automaton, and each two of them that can hold together give a pair.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from scoopcheck.frontend.alias_queries.problem import user_variables
from scoopcheck.frontend.core import CURRENT, Class, Routine, Sort
from scoopcheck.solver.aliasing.fixpoint.automata import LONGEST_EXPRESSION, walks
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.heap import HeapCell
from scoopcheck.solver.aliasing.fixpoint.notation import ANY_PATH, PathPair, without_current
from scoopcheck.solver.aliasing.fixpoint.objects import (
    ANYTHING,
    Loss,
    ObjectTerm,
    between,
    doubt_between,
    language,
)
from scoopcheck.solver.aliasing.fixpoint.observations import OBSERVED_FRAME, Observation
from scoopcheck.solver.aliasing.fixpoint.regex import (
    EMPTY_WORD,
    NOTHING,
    Regex,
    concat,
    fields,
    moves,
    size,
    star,
    union,
)
from scoopcheck.solver.aliasing.fixpoint.values import AS_BORN, UNWRITTEN, Domain

_ONWARD: HeapCell = (OBSERVED_FRAME, "")
_MOST_GUARDS = 64
_LONGEST_INEXACT, _LONGEST_UNABBREVIATED = 24, 60
_MOST_ARRIVALS, _MOST_DOUBTFUL_ARRIVALS = 1200, 10


class _Arrival(NamedTuple):
    """A state of the automaton: the paths that end with `cell` and lead to `term`, where `guard` holds."""

    cell: HeapCell
    term: ObjectTerm
    guard: Guard


class _Tree:
    """An index of items by term, which finds those whose term may hang from a given one."""

    def __init__(self, items: Iterable[tuple[ObjectTerm, int]]) -> None:
        self.below: dict[ObjectTerm, list[int]] = {}
        self._segmented: dict[ObjectTerm, list[int]] = {}
        for term, item in items:
            for prefix in term.anchor.prefixes():
                self.below.setdefault(prefix, []).append(item)
            if term.anchor is not term:
                self._segmented.setdefault(term.anchor, []).append(item)

    def hanging_from(self, term: ObjectTerm) -> Iterator[int]:
        yield from self.below.get(term.anchor, ())
        if self._segmented and term.anchor.depth:
            for prefix in term.anchor.parent.prefixes():
                yield from self._segmented.get(prefix, ())


class Relation:
    """The `pairs` of one observation, and the `losses` by which they may be too many.

    If `abbreviations` are allowed, paths that are exact but too tangled to spell out are added to them.
    """

    def __init__(
        self,
        observation: Observation,
        start: Observation,
        classes: Mapping[str, Class],
        domain: Domain,
        abbreviations: dict[str, Regex] | None,
    ) -> None:
        self.pairs: list[PathPair] = []
        self.losses: dict[Loss | None, None] = {observation.doubt: None}
        self._seen, self._start, self._classes, self._domain = observation, start, classes, domain
        self._locals = _references(observation.routine)
        self._first_locals = _references(start.routine)
        self._fields = [
            (h, name)
            for h, name in observation.cells
            if isinstance(h, ObjectTerm) and self._is_shown(h, name)
        ]
        self._holders = _Tree((holder, index) for index, (holder, _) in enumerate(self._fields))
        self._arrivals: list[_Arrival] = []
        self._edges: dict[_Arrival | None, dict[_Arrival | None, Regex]] = {None: {}}
        self._guards = Counter[tuple[HeapCell, ObjectTerm]]()
        self._crowds = self._find_crowds()
        self._explore()
        self._paths = self._write_paths(abbreviations)
        self._pair_up()

    def _write_paths(self, abbreviations: dict[str, Regex] | None) -> dict[_Arrival | None, Regex]:
        if abbreviations is None or any(self.losses):
            paths, exact = walks(
                self._edges, None, _LONGEST_INEXACT if any(self.losses) else LONGEST_EXPRESSION
            )
            if not exact:
                self._lose("some paths are too tangled to write down, and were widened")
            return paths
        known = len(abbreviations)
        paths, _ = walks(self._edges, None, _LONGEST_UNABBREVIATED, abbreviations)
        for name in list(abbreviations)[known:]:
            abbreviations[name] = without_current(abbreviations[name], self._locals)
        return paths

    def _is_shown(self, holder: ObjectTerm, name: str) -> bool:
        classes = [self._classes[holder.cls]] if holder.cls in self._classes else self._classes.values()
        return "$" not in name and any(name in c.fields and c.fields[name].sort is Sort.REF for c in classes)

    def _find_crowds(self) -> dict[ObjectTerm, _Arrival]:
        """One merged arrival for each trunk that has too many for their pairs to be readable."""
        terms: dict[ObjectTerm, list[ObjectTerm]] = {}
        doubtful = set()
        for value in self._seen.cells.values():
            for term in value.options:
                if isinstance(term, ObjectTerm) and term is not ANYTHING:
                    terms.setdefault(term.trunk, []).append(term)
                    doubtful.update([term.trunk] if value.doubt else [])
        crowds = {}
        for trunk, members in terms.items():
            if len(members) > (_MOST_DOUBTFUL_ARRIVALS if trunk in doubtful else _MOST_ARRIVALS):
                walked = union(name for term in set(members) for name in fields(language(term.steps(trunk))))
                whole = self._domain.objects.spread(trunk, star(walked), trunk.cls)
                crowds[trunk] = _Arrival((whole, ""), whole, ALWAYS)
        return crowds

    def _explore(self) -> None:
        for name in (CURRENT.name, *sorted(self._locals)):
            self._arrive(None, (OBSERVED_FRAME, name), name, ALWAYS)
        for holder, name in self._fields:
            if holder is ANYTHING:
                self._arrive(None, (holder, name), (ANY_PATH, name), ALWAYS)
        for arrival in self._arrivals:
            # All that arrive at one term under one guard go on alike, from one node.
            node = arrival._replace(cell=_ONWARD)
            self._edges[arrival][node] = EMPTY_WORD
            if node not in self._edges and arrival.term is not ANYTHING:
                self._edges[node] = {}
                self._leave(node)

    def _leave(self, node: _Arrival) -> None:
        for index in self._holders.hanging_from(node.term):
            holder, name = self._fields[index]
            way, guard = self._down(node, holder)
            if way != NOTHING:
                self._arrive(node, (holder, name), concat(way, name), guard)
                if holder.anchor is not holder and not self._seen.cells[holder, name].doubt:
                    self._lose("a field was written through a cursor, and of which object is not kept")

    def _arrive(self, source: _Arrival | None, cell: HeapCell, label: Regex, under: Guard) -> None:
        bdd, value = self._domain.bdd, self._seen.cells.get(cell, AS_BORN)
        self.losses[value.doubt] = None
        self._domain.spend(4 * len(value.options))
        for term, when in value.options.items():
            guard = bdd.both(when, under)
            if not isinstance(term, ObjectTerm) or bdd.both(guard, self._seen.alive) == NEVER:
                continue
            # Once something is lost, telling the cases apart is not worth its cost.
            arrival = _Arrival(cell, term, when if value.doubt else guard)
            if term.trunk in self._crowds:
                self._lose("very many paths lead into one structure, and were written as one pair")
                arrival = self._crowds[term.trunk]
            elif arrival not in self._edges and (
                self._guards[cell, term] >= _MOST_GUARDS
                or bdd.exceeds(guard, self._domain.thresholds.guard_nodes)
            ):
                self._lose("some paths depend on too many branches to keep their cases apart")
                arrival = _Arrival(cell, term, when)
            if arrival not in self._edges:
                self._edges[arrival] = {}
                self._arrivals.append(arrival)
                self._guards[cell, term] += 1
            self._edges[source][arrival] = union((self._edges[source].get(arrival, NOTHING), label))

    def _down(self, arrival: _Arrival, term: ObjectTerm) -> tuple[Regex, Guard]:
        """The words that lead on from an arrival to `term` by links that were not written, and when."""
        self._domain.spend(4 + term.depth)
        guard = self._domain.bdd.both(arrival.guard, self._intact(arrival.term, term))
        return (NOTHING if guard == NEVER else between(arrival.term, term)), guard

    def _intact(self, top: ObjectTerm, term: ObjectTerm, surely: bool = False) -> Guard:
        """When the links from `top` down to `term` may be, or `surely` are, as they were born."""
        guard = ALWAYS
        while top.firm is top and term.depth > top.depth and term.extends(top):
            if isinstance(term.step, str) and term.parent.single:
                link = self._seen.cells.get((term.parent, term.step), AS_BORN)
                born = NEVER if surely and link.doubt else link.options.get(UNWRITTEN, NEVER)
                guard = self._domain.bdd.both(guard, born)
            term = term.parent
        return guard

    def _pair_up(self) -> None:
        bdd = self._domain.bdd
        tree = _Tree((arrival.term, index) for index, arrival in enumerate(self._arrivals))
        for index, upper in enumerate(self._arrivals):
            if upper.term is ANYTHING:
                self._add(concat(self._paths[upper], ANY_PATH), ANY_PATH)
                continue
            if (
                upper.term.single
                and upper.term.anchor is not upper.term
                and upper.term.anchor in self._holders.below
            ):
                self._lose("a field is written where a cursor may have walked")
            self._add_old(upper)
            for other in tree.hanging_from(upper.term):
                lower = self._arrivals[other]
                self._domain.spend(2)
                if _is_implied(upper, lower, other > index):
                    continue
                way, guard = self._down(upper, lower.term)
                if way != NOTHING and bdd.both(bdd.both(guard, lower.guard), self._seen.alive) != NEVER:
                    self.losses[doubt_between(upper.term, lower.term)] = None
                    self._add(self._paths[lower], concat(self._paths[upper], way))

    def _add_old(self, arrival: _Arrival) -> None:
        """Names an object of the initial heap by `old`, unless its first path still leads to it."""
        bdd = self._domain.bdd
        for (frame, name), value in self._start.cells.items():
            for top in value.options if frame == OBSERVED_FRAME else ():
                if not isinstance(top, ObjectTerm) or (way := between(top, arrival.term)) == NOTHING:
                    continue
                now = self._seen.cells.get((OBSERVED_FRAME, name), AS_BORN)
                held = NEVER if now.doubt else now.options.get(top, NEVER)
                moved = bdd.negate(bdd.both(held, self._intact(top, arrival.term, surely=True)))
                hidden = name == CURRENT.name and not self._locals.isdisjoint(moves(way))
                if hidden or bdd.both(bdd.both(moved, arrival.guard), self._seen.alive) != NEVER:
                    self.losses[doubt_between(top, arrival.term)] = None
                    old = without_current(concat(name, way), self._first_locals)
                    self.pairs.append(
                        PathPair(without_current(self._paths[arrival], self._locals), old, old=True)
                    )

    def _add(self, left: Regex, right: Regex) -> None:
        self._domain.spend(40 + size(left) + size(right))
        self.pairs.append(PathPair(without_current(left, self._locals), without_current(right, self._locals)))

    def _lose(self, text: str) -> None:
        self.losses[self._domain.loss(text)] = None


def _references(routine: Routine) -> set[str]:
    """The user's variables of a routine that are references, but for `Current`."""
    return {name for name, variable in user_variables(routine).items() if variable.sort is Sort.REF}


def _is_implied(upper: _Arrival, lower: _Arrival, in_order: bool) -> bool:
    """Whether the pair of two arrivals is covered by its mirror image, or by the pairs of their holder."""
    if upper.term is not lower.term or not upper.term.single:
        return False
    holder = upper.cell[0]
    if upper.cell == lower.cell and (isinstance(holder, int) or holder.single):
        return True
    return upper != lower and not in_order
