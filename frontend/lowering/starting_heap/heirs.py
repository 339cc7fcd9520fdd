"""Finds the heirs that a type has among the project's own classes, without parsing them all."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from scoopcheck.frontend.project import Project
from scoopcheck.frontend.source import Source
from scoopcheck.frontend.syntax.scanner import declared_name
from scoopcheck.frontend.typesystem.classes import EiffelClass
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Universe

_COMMENT_OR_STRING = re.compile(r'--.*|"\[\s*\n(?s:.*?)\n\s*\]"|"(?:%.|[^"%\n])*"')
_INHERITANCE = re.compile(
    r"\binherit\b(.*?)(?:\b(?:feature|create|invariant)\b|\Z)", re.DOTALL | re.IGNORECASE
)
_CONTAINERS = (
    *("ARRAYED_LIST", "ARRAYED_STACK", "ARRAYED_QUEUE", "ARRAYED_SET", "ARRAYED_CIRCULAR"),
    *("SORTED_TWO_WAY_LIST", "HEAP_PRIORITY_QUEUE", "HASH_TABLE"),
)


def code_of(source: Source) -> str:
    """The text of a class without its comments and strings."""
    return _COMMENT_OR_STRING.sub(" ", source.text)


class Heirs:
    def __init__(self, project: Project, universe: Universe) -> None:
        self._project, self._universe = project, universe

    def of(self, type_: Type) -> list[Type]:
        """The types other than `type_` whose objects an entity of that type may denote."""
        names = [type_.cls.name]
        for name in names:
            names += [heir for heir in self._named_by.get(name, ()) if heir not in names]
        return [*self._effective(names[1:], type_), *self._built_in(type_)]

    def _built_in(self, type_: Type) -> Iterable[Type]:
        """One heir of a deferred built-in container. It stands for all, as they keep their items alike."""
        is_container = type_.cls.builtin and type_.generics and "deferred" in type_.cls.decl.marks
        return islice(self._effective(_CONTAINERS if is_container else (), type_), 1)

    def _effective(self, names: Iterable[str], type_: Type) -> Iterator[Type]:
        found = map(self._universe.find, names)
        effective = (cls for cls in found if cls and "deferred" not in cls.decl.marks)
        derived = (self._derived(cls, type_) for cls in effective if cls.ancestors.get(type_.cls))
        return (heir for heir in derived if may_conform(self._universe, heir, type_))

    @cached_property
    def _named_by(self) -> dict[str, list[str]]:
        """For each word, the classes in whose inheritance clauses it stands."""
        found: dict[str, list[str]] = {}
        for source in self._project.user_sources():
            declared = declared_name(source.text)
            clauses = _INHERITANCE.search(code_of(source))
            if declared and clauses:
                for word in dict.fromkeys(re.findall(r"\w+", clauses[1].upper())):
                    found.setdefault(word, []).append(declared[0])
        return found

    def _derived(self, heir: EiffelClass, parent: Type) -> Type:
        """The heir, with the actual parameters that it passes on to `parent`, and else the constraints."""
        constraints = self._universe.formal_type(heir).generics
        marked = tuple(replace(each, variant=f"#{index}") for index, each in enumerate(constraints))
        passed = self._universe.ancestor(Type(heir, marked), parent.cls).generics
        actual = {formal.variant: given for formal, given in zip(passed, parent.generics, strict=False)}
        narrowest = (
            given
            if (given := actual.get(mark.variant)) and may_conform(self._universe, given, each)
            else each
            for mark, each in zip(marked, constraints, strict=True)
        )
        return Type(heir, tuple(narrowest))
