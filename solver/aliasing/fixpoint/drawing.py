"""Draws the observed heaps as one graph: the variables, the fields that were written, and the links between.

An object that no variable, and no written field, leads to or through is left out. The objects of a list that
may be of any length are drawn as one.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from scoopcheck.frontend.core import CURRENT, Class, Create
from scoopcheck.solver.aliasing.fixpoint.arrivals import references
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.chains import Chain, maker_of
from scoopcheck.solver.aliasing.fixpoint.heap import HeapCell
from scoopcheck.solver.aliasing.fixpoint.naming import Naming
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, ObjectTerm, language
from scoopcheck.solver.aliasing.fixpoint.observations import OBSERVED_FRAME, Observation
from scoopcheck.solver.aliasing.fixpoint.regex import Regex, render
from scoopcheck.solver.aliasing.fixpoint.values import AS_BORN, UNWRITTEN, Domain
from scoopcheck.solver.aliasing.pictures import Edge, Kind, Node, Picture

_MOST_NODES = 200

_Vertex = ObjectTerm | str | HeapCell
"""An object, a variable, or the Void of one cell."""
_Reference = tuple[_Vertex, _Vertex, str, bool]


class Drawing:
    """`path_of` gives the path that led to an object at the start, if one did."""

    def __init__(
        self,
        classes: Mapping[str, Class],
        naming: Naming,
        domain: Domain,
        path_of: Callable[[ObjectTerm], "Regex | None"],
    ) -> None:
        self._classes, self._naming, self._path_of = classes, naming, path_of
        self._bdd, self._objects = domain.bdd, domain.objects

    def picture(self, observations: Sequence[Observation], chains: Iterable[Chain]) -> Picture:
        roles = (place.role for chain in chains for place in (*chain.placeholders.values(), *chain.ends))
        lists: dict[Create | None, ObjectTerm] = {
            role.maker: role.made(self._objects, single=False) for role in roles if role.maker
        }

        def drawn(vertex: _Vertex) -> _Vertex:
            whole = (
                lists.get(maker_of(vertex)) if isinstance(vertex, ObjectTerm) and not vertex.depth else None
            )
            return whole or vertex

        sure = Counter[_Reference]()
        for seen in observations:
            for (source, target, label, is_written), is_sure in self._references(seen):
                ends = drawn(source), drawn(target)
                sure[(*ends, label, is_written)] += is_sure and ends == (source, target)
        leaving: dict[_Vertex, list[_Reference]] = {}
        for reference in sure:
            leaving.setdefault(reference[0], []).append(reference)
        vertices: list[_Vertex] = [vertex for vertex in leaving if isinstance(vertex, str)]
        places = {vertex: place for place, vertex in enumerate(vertices)}
        edges, is_partial = [], False
        for vertex in vertices:
            for reference in leaving.get(vertex, ()):
                _, target, label, is_written = reference
                if target not in places and len(vertices) < _MOST_NODES:
                    places[target] = len(vertices)
                    vertices.append(target)
                if target in places:
                    is_sure = sure[reference] == len(observations)
                    edges.append(Edge(places[vertex], places[target], label, is_written, is_sure))
                is_partial |= target not in places
        return Picture(tuple(map(self._node, vertices)), tuple(edges), is_partial)

    def _references(self, seen: Observation) -> Iterator[tuple[_Reference, bool]]:
        """Each reference of one heap, and whether every execution that has its source has it."""
        bdd, variables = self._bdd, {CURRENT.name, *references(seen.routine)}
        held: dict[_Reference, Guard] = {}
        exists: dict[_Vertex, Guard] = {}
        terms: dict[ObjectTerm, None] = {}
        for (holder, name), value in seen.cells.items():
            if isinstance(holder, int) and not (holder == OBSERVED_FRAME and name in variables):
                continue
            if isinstance(holder, ObjectTerm) and not self._naming.is_reference(name):
                continue
            source, label = (name, "") if isinstance(holder, int) else (holder, self._label(holder, name))
            options = {c: when for c, when in value.options.items() if bdd.both(when, seen.alive) != NEVER}
            if list(options) == [None] and isinstance(holder, ObjectTerm) and self._path_of(holder):
                held[source, (holder, name), label, True] = ALWAYS
            for term, when in options.items():
                if isinstance(term, ObjectTerm):
                    held[source, term, label, True] = NEVER if value.doubt and len(options) > 1 else when
                    exists[term] = bdd.either(exists.get(term, NEVER), when)
                    terms |= dict.fromkeys(term.prefixes())
            terms |= dict.fromkeys(holder.prefixes() if isinstance(holder, ObjectTerm) else ())
        for term in (term for term in terms if term.depth):
            link = (
                seen.cells.get((term.parent, term.step), AS_BORN) if isinstance(term.step, str) else AS_BORN
            )
            if bdd.both(born := link.options.get(UNWRITTEN, NEVER), seen.alive) != NEVER:
                held[term.parent, term, self._label(term.parent, language([term.step])), False] = born
        for reference, when in held.items():
            start = reference[0]
            is_new = isinstance(start, ObjectTerm) and not start.depth
            given = bdd.both(seen.alive, exists.get(start, ALWAYS) if is_new else ALWAYS)
            yield reference, bdd.without(given, when) == NEVER

    def _label(self, holder: ObjectTerm, words: Regex) -> str:
        return render(self._naming.spelt(holder.cls.removesuffix(" (given)"), words))

    def _node(self, vertex: _Vertex) -> Node:
        if isinstance(vertex, str):
            return Node(Kind.VARIABLE, (vertex,))
        if not isinstance(vertex, ObjectTerm):
            return Node(Kind.VOID, ("Void",))
        if vertex is ANYTHING:
            return Node(Kind.SUMMARY, ("any object",))
        # In an `.alias` file all objects are of one class.
        cls = (
            [self._classes[vertex.cls].name] if vertex.cls in self._classes and len(self._classes) > 1 else []
        )
        return Node(Kind.OBJECT if vertex.single else Kind.SUMMARY, (*cls, *self._origin(vertex)))

    def _origin(self, term: ObjectTerm) -> list[str]:
        if path := self._path_of(term):
            return [f"old {render(path)}"]
        made = None if term.depth else maker_of(term)
        if made is None or made.position.source.builtin:
            return ["new"]
        return [f"new at {made.position.source.name}:{made.position.line}"]
