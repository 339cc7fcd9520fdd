"""The automaton of an observed heap, whose states are the ways in which a path can arrive at an object.

A path *arrives* by a variable, or by a field that was written. In between it goes down by links that are
still as they were born.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from scoopcheck.frontend.alias_queries.problem import current_of, user_variables
from scoopcheck.frontend.core import CURRENT, Routine, Sort
from scoopcheck.solver.aliasing.fixpoint.automata import LONGEST_EXPRESSION, walks
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.heap import HeapCell
from scoopcheck.solver.aliasing.fixpoint.naming import UNTYPED, VARIABLES, Naming
from scoopcheck.solver.aliasing.fixpoint.notation import ANY_PATH, without_current
from scoopcheck.solver.aliasing.fixpoint.objects import (
    ANYTHING,
    Loss,
    ObjectTerm,
    between,
    language,
)
from scoopcheck.solver.aliasing.fixpoint.observations import OBSERVED_FRAME, Observation
from scoopcheck.solver.aliasing.fixpoint.regex import (
    EMPTY_WORD,
    NOTHING,
    Regex,
    concat,
    fields,
    star,
    substituted,
    union,
)
from scoopcheck.solver.aliasing.fixpoint.values import AS_BORN, UNWRITTEN, Domain

_ONWARD: HeapCell = (OBSERVED_FRAME, "")
_MOST_GUARDS = 64
_LONGEST_INEXACT, _LONGEST_UNABBREVIATED = 24, 60
_MOST_ARRIVALS, _MOST_DOUBTFUL_ARRIVALS = 1200, 10


class Arrival(NamedTuple):
    """A state of the automaton: the paths that end with `cell` and lead to `term`, where `guard` holds.

    `type` is their static type.
    """

    cell: HeapCell
    term: ObjectTerm
    guard: Guard
    type: str


class TermIndex:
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


class Arrivals:
    """`all` the arrivals of one observation, their `paths`, and the `losses` by which those may be too many.

    If `abbreviations` are allowed, paths that are exact but too tangled to spell out are added to them.
    """

    def __init__(
        self, observation: Observation, naming: Naming, domain: Domain, abbreviations: dict[str, Regex] | None
    ) -> None:
        self.losses: dict[Loss | None, None] = {observation.doubt: None}
        self.seen, self._naming, self._domain = observation, naming, domain
        self.locals = references(observation.routine)
        self._variables = {
            CURRENT.name: current_of(observation.routine).type,
            **dict(sorted(self.locals.items())),
        }
        self._fields = [
            (h, name)
            for h, name in observation.cells
            if isinstance(h, ObjectTerm)
            and naming.is_reference(name)
            and not domain.objects.value_field(h, name)
        ]
        self.holders = TermIndex((holder, index) for index, (holder, _) in enumerate(self._fields))
        self.all: list[Arrival] = []
        self._edges: dict[Arrival | None, dict[Arrival | None, Regex]] = {None: {}}
        self._guards = Counter[tuple[HeapCell, ObjectTerm]]()
        self._crowds = self._find_crowds()
        self._explore()
        self.paths = self._write_paths(abbreviations)

    def _write_paths(self, abbreviations: dict[str, Regex] | None) -> dict[Arrival | None, Regex]:
        if abbreviations is None or any(self.losses):
            # The short lists beside a chain take many names, until they are taken into its star.
            is_brief = any(self.losses) and not self._naming.spelt_letters
            paths, exact = walks(self._edges, None, _LONGEST_INEXACT if is_brief else LONGEST_EXPRESSION)
            if exact:
                return paths
            self.lose("some paths are too tangled to write down, and were widened")
            typed = self._naming.of_names(self._variables)
            meanings = {letter: meaning for letter, (_, meaning) in self._naming.spelt_letters.items()}
            return {each: _of_type(typed, substituted(paths[each], meanings), each.type) for each in self.all}
        known = len(abbreviations)
        paths, _ = walks(self._edges, None, _LONGEST_UNABBREVIATED, abbreviations)
        for name in list(abbreviations)[known:]:
            abbreviations[name] = without_current(abbreviations[name], self.locals)
        return paths

    def _find_crowds(self) -> dict[ObjectTerm, Arrival]:
        """One merged arrival for each trunk that has too many for their pairs to be readable."""
        terms: dict[ObjectTerm, list[ObjectTerm]] = {}
        doubtful = set()
        for value in self.seen.cells.values():
            for term in value.options:
                if isinstance(term, ObjectTerm) and term is not ANYTHING:
                    terms.setdefault(term.trunk, []).append(term)
                    doubtful.update([term.trunk] if value.doubt else [])
        crowds = {}
        for trunk, members in terms.items():
            if len(members) > (_MOST_DOUBTFUL_ARRIVALS if trunk in doubtful else _MOST_ARRIVALS):
                walked = union(name for term in set(members) for name in fields(language(term.steps(trunk))))
                whole = self._domain.objects.spread(trunk, star(walked), trunk.cls)
                crowds[trunk] = Arrival((whole, ""), whole, ALWAYS, UNTYPED)
        return crowds

    def _explore(self) -> None:
        for name, type_ in self._variables.items():
            self._arrive(None, (OBSERVED_FRAME, name), name, type_, ALWAYS)
        for holder, name in self._fields:
            if holder is ANYTHING:
                for type_, label in self._naming.by_type(UNTYPED, (ANY_PATH, name)).items():
                    self._arrive(None, (holder, name), label, type_, ALWAYS)
        for arrival in self.all:
            # All that arrive at one term under one guard go on alike, from one node.
            node = arrival._replace(cell=_ONWARD)
            self._edges[arrival][node] = EMPTY_WORD
            if node not in self._edges and arrival.term is not ANYTHING:
                self._edges[node] = {}
                self._leave(node)

    def _leave(self, node: Arrival) -> None:
        for index in self.holders.hanging_from(node.term):
            holder, name = self._fields[index]
            way, guard = self.down(node, holder)
            for type_, label in self._naming.by_type(node.type, concat(way, name)).items():
                self._arrive(node, (holder, name), label, type_, guard)
                if holder.anchor is not holder and not self.seen.cells[holder, name].doubt:
                    self.lose("a field was written through a cursor, and of which object is not kept")

    def _arrive(self, source: Arrival | None, cell: HeapCell, label: Regex, type_: str, under: Guard) -> None:
        bdd, value = self._domain.bdd, self.seen.cells.get(cell, AS_BORN)
        self.losses[value.doubt] = None
        self._domain.spend(4 * len(value.options))
        for term, when in value.options.items():
            guard = bdd.both(when, under)
            if not isinstance(term, ObjectTerm) or term.cls in self._domain.objects.boxes:
                continue
            if bdd.both(guard, self.seen.alive) == NEVER:
                continue
            # Once something is lost, telling the cases apart is not worth its cost.
            arrival = Arrival(cell, term, when if value.doubt else guard, type_)
            if term.trunk in self._crowds:
                self.lose("very many paths lead into one structure, and were written as one pair")
                arrival = self._crowds[term.trunk]._replace(type=type_)
            elif arrival not in self._edges and (
                self._guards[cell, term] >= _MOST_GUARDS
                or bdd.exceeds(guard, self._domain.thresholds.guard_nodes)
            ):
                self.lose("some paths depend on too many branches to keep their cases apart")
                arrival = Arrival(cell, term, when, type_)
            if arrival not in self._edges:
                self._edges[arrival] = {}
                self.all.append(arrival)
                self._guards[cell, term] += 1
            self._edges[source][arrival] = union((self._edges[source].get(arrival, NOTHING), label))

    def down(self, arrival: Arrival, term: ObjectTerm) -> tuple[Regex, Guard]:
        """The words that lead on from an arrival to `term` by links that were not written, and when."""
        self._domain.spend(4 + term.depth)
        guard = self._domain.bdd.both(arrival.guard, self.intact(arrival.term, term))
        return (NOTHING if guard == NEVER else between(arrival.term, term)), guard

    def intact(self, top: ObjectTerm, term: ObjectTerm, surely: bool = False) -> Guard:
        """When the links from `top` down to `term` may be, or `surely` are, as they were born."""
        guard = ALWAYS
        while top.firm is top and term.depth > top.depth and term.extends(top):
            if isinstance(term.step, str) and term.parent.single:
                link = self.seen.cells.get((term.parent, term.step), AS_BORN)
                born = NEVER if surely and link.doubt else link.options.get(UNWRITTEN, NEVER)
                guard = self._domain.bdd.both(guard, born)
            term = term.parent
        return guard

    def lose(self, text: str) -> None:
        self.losses[self._domain.loss(text)] = None


def _of_type(typed: Naming, paths: Regex, wanted: str) -> Regex:
    """Those of `paths` that can be written, and may be of the static type that is `wanted`."""
    parts = typed.by_type(VARIABLES, paths).items()
    return union(part for type_, part in parts if wanted == UNTYPED or type_ in (wanted, UNTYPED, VARIABLES))


def references(routine: Routine) -> dict[str, str]:
    """The types of the user's variables of a routine that are references, but for `Current`."""
    return {name: each.type for name, each in user_variables(routine).items() if each.sort is Sort.REF}
