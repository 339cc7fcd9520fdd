"""Finds the objects through which a routine with no source could come to reserve a region.

Such are an agent, an object whose class leads to one that has `separate` in its text, and an object that
can hold a separate reference or another such object.
"""

from collections.abc import Collection, Iterator

from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import EiffelClass
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Universe
from scoopcheck.frontend.typesystem.uses import nodes_in


def may_reserve(universe: Universe, instances: Collection[Type]) -> set[str]:
    """The keys of those among all the instantiated types."""
    held = {type_.key: [*type_.generics, *universe.attributes(type_).values()] for type_ in instances}
    classes = {cls for cls in {type_.cls for type_ in instances} if _leads_to_separate(universe, cls)}
    found = [
        type_
        for type_ in instances
        if type_.cls.descends_from("ROUTINE")
        or type_.cls in classes
        or any(part.separate for part in held[type_.key])
    ]
    keys = {type_.key for type_ in found}
    for reserving in found:
        for type_ in instances:
            if type_.key not in keys and any(may_conform(universe, reserving, t) for t in held[type_.key]):
                keys.add(type_.key)
                found.append(type_)
    return keys


def _leads_to_separate(universe: Universe, start: EiffelClass) -> bool:
    classes = [start] if start.written_by_user else []
    for cls in classes:
        if "separate" in cls.decl.marks:
            return True
        for node in _nodes_of(cls.decl):
            if isinstance(node, tree.ClassType | tree.AnchoredType) and node.separate:
                return True
            named = universe.find(node.name) if isinstance(node, tree.ClassType) else None
            if named and named.written_by_user and named not in classes:
                classes.append(named)
    return False


def _nodes_of(decl: tree.ClassDecl) -> Iterator[tree.Node]:
    return nodes_in([decl, *(feature.definition for feature in decl.features)])
