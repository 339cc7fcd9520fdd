"""The frame of the code: each field of the starting heap that may hold something else at the point."""

from collections.abc import Iterable, Iterator

from scoopcheck.frontend.alias_queries.problem import current_of
from scoopcheck.frontend.core import CONTENT_FIELDS, CURRENT, ONCE_RESULT, Field, Sort
from scoopcheck.solver.aliasing.fixpoint.arrivals import references
from scoopcheck.solver.aliasing.fixpoint.automata import tidy
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.heap import Heap
from scoopcheck.solver.aliasing.fixpoint.naming import UNTYPED, Naming
from scoopcheck.solver.aliasing.fixpoint.notation import ANY_PATH, is_plain, without_current
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, ObjectTerm, language
from scoopcheck.solver.aliasing.fixpoint.observations import OBSERVED_FRAME, Observation
from scoopcheck.solver.aliasing.fixpoint.regex import (
    Regex,
    alternatives,
    concat,
    includes,
    moves,
    render,
    size,
    union,
)
from scoopcheck.solver.aliasing.fixpoint.values import UNWRITTEN, Content, GuardedValue, just
from scoopcheck.solver.aliasing.results import Change

_VOID, _NEW = "Void", "new"
_CONTENTS = "[]"
_MOST_COMPARED = 80


class Frame:
    """The `changes` of references, and the `values`: the other fields that may change.

    Each field and each object is named by a shortest path of the starting heap.
    """

    def __init__(
        self,
        observations: Iterable[Observation],
        start: Observation,
        heap: Heap,
        statics: ObjectTerm,
        naming: Naming,
    ) -> None:
        self._domain, self._naming, self._statics = heap.domain, naming, statics
        self._at_start = heap.with_cells(start.cells)
        self._hidden = references(start.routine)
        self._roots = self._find_roots(start)
        by_field: dict[Field, dict[Regex, set[Regex]]] = {}
        for seen in observations:
            for field, path, held in self._changed(seen):
                path = concat(path, _CONTENTS) if field.name in CONTENT_FIELDS else path
                becomes = by_field.setdefault(field, {}).setdefault(path, set())
                if field.sort is Sort.REF:
                    becomes.update(self._value(it) for it in held if it is None or isinstance(it, ObjectTerm))
        rows: dict[Regex, set[Regex]] = {}
        for paths in by_field.values():
            for path, becomes in _folded(paths).items():
                rows.setdefault(path, set()).update(becomes)
        ordered = _in_order(rows)
        self.changes = tuple(Change(render(path), _shortened(rows[path])) for path in ordered if rows[path])
        self.values = tuple(_value_field(render(path)) for path in ordered if not rows[path])

    def _find_roots(self, start: Observation) -> dict[ObjectTerm, tuple[str, str, Regex]]:
        """For the objects that hang from no other: the variable, its type and the fields that lead there."""
        variables = [(CURRENT.name, current_of(start.routine).type), *self._hidden.items()]
        waiting: list[tuple[GuardedValue | None, tuple[str, str, Regex]]] = [
            (start.cells.get((OBSERVED_FRAME, name)), (name, type_, ())) for name, type_ in variables
        ]
        roots = {}
        for value, (name, type_, way) in waiting:
            for term, guard in value.options.items() if value else ():
                is_usual = self._domain.bdd.both(guard, self._at_start.unknowns.unshared) != NEVER
                if isinstance(term, ObjectTerm) and term not in roots and is_usual:
                    roots[term] = name, type_, way
                    linked = (
                        (field, held) for (holder, field), held in start.cells.items() if holder is term
                    )
                    waiting += ((held, (name, type_, concat(way, field))) for field, held in linked)
        return roots

    def _changed(self, seen: Observation) -> Iterator[tuple[Field, Regex, list[Content]]]:
        bdd = self._domain.bdd
        for (holder, name), value in seen.cells.items():
            field = self._naming.fields.get(name)
            if field and isinstance(holder, ObjectTerm) and (path := self.path_of(holder, name)):
                field = self._domain.objects.value_field(holder, name) or field
                self._domain.spend(10 + len(value.options))
                first = self._first_value(holder, field)
                held = [
                    candidate
                    for candidate, guard in value.options.items()
                    if candidate is not UNWRITTEN
                    and bdd.without(bdd.both(guard, seen.alive), first.get(candidate, NEVER)) != NEVER
                ]
                if held:
                    yield field, path, held

    def _first_value(self, holder: ObjectTerm, field: Field) -> dict[Content, Guard]:
        """When the field surely started with each candidate."""
        if not holder.single:
            return {}
        first = self._at_start.load(just(holder), field)
        if first.doubt:
            own = self._domain.objects.link(holder, field.name)
            return {own: ALWAYS} if own and (holder, field.name) not in self._at_start.cells else {}
        return {held: guard for held, guard in first.options.items() if held is not ANYTHING}

    def _value(self, held: Content) -> Regex:
        return (self.path_of(held) or _NEW) if isinstance(held, ObjectTerm) else _VOID

    def path_of(self, term: ObjectTerm, *then: str) -> "Regex | None":
        """The paths of the starting heap that lead to a term and `then` on, or None if it is new."""
        if term is ANYTHING:
            return self._naming.spelt(UNTYPED, concat(ANY_PATH, *then))
        steps = term.steps(term.base)
        if term.base is self._statics and len(steps) > 1:
            owner, _, name = str(steps[1]).removeprefix(ONCE_RESULT).partition(" in ")[0].rpartition(".")
            onward = self._naming.spelt(UNTYPED, concat(language(steps[2:]), *then))
            return tidy(concat(f"{{{owner}}}", name, onward))
        if term.base not in self._roots:
            return None
        name, type_, way = self._roots[term.base]
        onward = self._naming.spelt(type_, concat(way, language(steps), *then))
        return tidy(without_current(concat(name, onward), self._hidden))


def _value_field(path: str) -> str:
    """The contents of a string or container go by the object, and not by the field that holds them."""
    if not path.endswith(_CONTENTS):
        return path
    return (path.removesuffix(f".{_CONTENTS}").rpartition(".")[0] or CURRENT.name) + _CONTENTS


def _in_order(paths: Iterable[Regex]) -> list[Regex]:
    return sorted(paths, key=lambda path: (path in (_NEW, _VOID), size(path), render(path)))


def _folded(becomes: dict[Regex, set[Regex]]) -> dict[Regex, set[Regex]]:
    """Takes each field into a starred one that includes it, or that is no longer with it, and fares alike."""
    for path in reversed(_in_order(becomes)) if len(becomes) <= _MOST_COMPARED else ():
        for other in _in_order(
            each for each in becomes if path in becomes and each != path and not is_plain(each)
        ):
            both = other if includes(other, path) else None
            if both is None and becomes[other] == becomes[path]:
                both = tidy(union((other, path)))
            if both is not None and size(both) <= size(other):
                held = becomes.pop(path) | becomes.pop(other)
                becomes.setdefault(both, set()).update(held)
                break
    return becomes


def _shortened(paths: set[Regex]) -> tuple[str, ...]:
    """The same paths in few expressions: `x` and `x.a.a*` are `x.a*`."""
    by_start: dict[tuple[str, ...], set[Regex]] = {}
    for path in paths:
        by_start.setdefault(tuple(moves(path)), set()).add(path)
    found: list[Regex] = []
    for alike in by_start.values():
        is_finite = all(is_plain(path) for path in alike)
        found += alike if is_finite else alternatives(tidy(union(alike)))
    return tuple(map(render, _in_order(found)))
