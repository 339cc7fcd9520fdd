"""The classes of the objects that exist before a routine starts.

Each is a variant of a type's class, so that the objects made later still start with Void fields.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations, zip_longest

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Class, Sort
from scoopcheck.frontend.lowering.emission.scope import Builder
from scoopcheck.frontend.lowering.emission.static_types import named_fields
from scoopcheck.frontend.lowering.starting_heap.heirs import Heirs
from scoopcheck.frontend.traversal import instructions
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.types import Type


def _given(key: str) -> str:
    return f"{key} (given)"


class GivenClasses:
    """Collects the types of the starting heap. With `heirs` it is any heap that the types allow."""

    def __init__(self, builder: Builder, heirs: Heirs | None) -> None:
        self._builder, self._heirs = builder, heirs
        self._links: dict[str, dict[str, str]] = {}
        self._onces: dict[str, str] = {}
        self._widened: set[str] = set()

    def add(self, start: Type) -> str:
        """Adds a type and every type that its fields lead to, and gives the key of its class."""
        builder, waiting = self._builder, [(start, True)]
        while waiting:
            builder.deadline.check()
            type_, with_heirs = waiting.pop()
            if with_heirs and self._heirs and type_.key not in self._widened and not _is_anything(type_):
                self._widened.add(type_.key)
                waiting += ((heir, False) for heir in self._heirs.of(type_.plain))
            if builder.instantiate(type_) in self._links:
                continue
            fields = () if builder.out_of_hand(type_) else named_fields(builder.universe, type_.plain)
            types = {name: of for _, name, of in fields}
            self._links[type_.key] = {name: _given(of.key) for name, of in types.items() if _is_object(of)}
            items = (item for of in types.values() if of.sort is Sort.SEQ for item in of.generics)
            waiting += ((of, True) for of in (*types.values(), *items) if _is_object(of))
        return _given(start.key)

    def finish(self) -> None:
        """Lowers the program. In any heap, what a once function gave and what a test names exist too."""
        builder, known = self._builder, -1
        builder.run()
        while self._heirs and known < (known := len(builder.routines)):
            self.add(builder.universe.kernel("ANY"))
            for type_ in list(builder.tested_types.values()):
                self.add(type_)
            for routine in list(builder.routines.values()):
                for once in instructions(routine.body):
                    if isinstance(once, core.Once) and once.result and once.result.type:
                        result = self.add(builder.static_types.types[once.result.type])
                        self._link(self._onces, {core.ONCE_RESULT + once.key: result})
            self._add_common_derivations()
            builder.run()

    def _add_common_derivations(self) -> None:
        """A `CELL [A]` and a `CELL [B]` may be one `CELL [C]`, which no text needs to name."""
        types, known = self._builder.instances, -1
        while known < (known := len(self._links)):
            generic = [types[key] for key in self._links if types[key].generics]
            for a, b in combinations(generic, 2):
                if a.cls is b.cls and (both := self._common(a, b)) and not self._builder.out_of_hand(both):
                    self.add(both)

    def _common(self, a: Type, b: Type) -> Type | None:
        """A type that conforms to both, if one is known or can be derived."""
        fits = partial(may_conform, self._builder.universe)
        if fits(a, b) or fits(b, a):
            return a if fits(a, b) else b
        if a.cls is b.cls:
            parts = [self._common(x or y, y or x) for x, y in zip_longest(a.generics, b.generics)]
            return Type(a.cls, tuple(filter(None, parts))) if all(parts) else None
        if not (_is_object(a) and _is_object(b) and self._heirs):
            return None
        return next((heir for heir in self._heirs.of(a.plain) if fits(heir, b)), None)

    def classes(self, plain: Mapping[str, Class]) -> dict[str, Class]:
        found = {}
        for key, own in self._links.items():
            links, heirs = dict(self._onces), self._stands_for(key)
            for heir in heirs if self._heirs else ():
                self._link(links, self._links[heir])
            found[_given(key)] = replace(
                plain[key],
                key=_given(key),
                links=links | own,
                is_given=True,
                stands_for=frozenset(map(_given, heirs)),
                is_open=_is_anything(self._builder.instances[key]),
            )
        name = core.GIVEN_STATICS
        return found | {name: Class(name, name, links=self._onces, is_given=True)}

    def _stands_for(self, key: str) -> list[str]:
        """A built-in deferred class stands for all the others too, as they may have a common heir."""
        universe, types = self._builder.universe, self._builder.instances
        wanted = types[key]
        return [
            other
            for other in self._links
            if may_conform(universe, types[other], wanted) or all(map(_is_open, (wanted, types[other])))
        ]

    @staticmethod
    def _link(links: dict[str, str], more: Mapping[str, str]) -> None:
        for name, key in more.items():
            links[name] = key if links.get(name, key) == key else _given("ANY")


def _is_object(type_: Type) -> bool:
    return type_.sort is Sort.REF and not type_.is_none


def _is_anything(type_: Type) -> bool:
    """Whether a type stands for a formal generic parameter, and so for classes without number."""
    return type_.cls.constraint or (type_.cls.builtin and not type_.generics and _is_open(type_))


def _is_open(type_: Type) -> bool:
    cls = type_.cls
    is_deferred = cls.builtin and "deferred" in cls.decl.marks
    return is_deferred or cls.absent or cls.constraint or cls.is_builtin("ANY")
