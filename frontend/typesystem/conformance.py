"""Conformance: whether an object of one type may be attached, as it is, to an entity of another."""

from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Universe


def conforms(universe: Universe, source: Type, target: Type) -> bool:
    """The rule that object tests apply. The two types' own marks are left to the caller."""
    return _conforms(universe, source, target, lenient=False)


def may_conform(universe: Universe, source: Type, target: Type) -> bool:
    """Whether one type may conform to another.

    False only where a compiler would certainly refuse, whatever is in the classes that are absent.

    The operands of agents and the marks of generic parameters are not compared.
    """
    return _conforms(universe, source, target, lenient=True)


def _conforms(universe: Universe, source: Type, target: Type, lenient: bool) -> bool:
    if source.key == target.key or target.cls.is_builtin("ANY"):
        return True
    if source.is_none:
        return target.is_reference
    if lenient and source.cls.absent_ancestor and target.is_reference and not target.cls.written_by_user:
        return True
    if lenient and (source.is_inferred or target.is_inferred):
        return True
    if not source.cls.ancestors.get(target.cls):
        return False
    if not target.is_reference and (source.cls is not target.cls or source.is_reference):
        return False
    if not target.generics or (lenient and target.cls.builtin and target.cls.descends_from("ROUTINE")):
        return True
    return any(
        len(ancestor.generics) >= len(target.generics)
        and all(
            (lenient or _marks_conform(given, wanted)) and _conforms(universe, given, wanted, lenient)
            for given, wanted in zip(ancestor.generics, target.generics, strict=False)
        )
        for ancestor in universe.ancestors(source, target.cls)
    )


def _marks_conform(given: Type, wanted: Type) -> bool:
    return (wanted.separate or not given.separate) and (wanted.detachable or not given.detachable)
