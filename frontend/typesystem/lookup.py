"""Finds the feature that a name or an operator denotes on a type.

The name is looked up in the type's view, and then followed to its version in the type itself, which may
have renamed it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import final

from scoopcheck.frontend.typesystem.classes import Member
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Signature, Universe


@final
@dataclass(frozen=True, slots=True)
class Callee:
    """A member of a target's type. The types in `signature` carry the caller's view of them."""

    member: Member
    signature: Signature


def by_name(universe: Universe, type_: Type, name: str) -> Callee | None:
    for naming in _vocabularies(type_):
        if (member := naming.cls.members.get(name)) and (callee := _callee(universe, type_, naming, member)):
            return callee
    return None


def unqualified(universe: Universe, type_: Type, name: str, replicas: Mapping[str, str]) -> Callee | None:
    """What a name alone denotes in a routine of `type_` that has these `replicas`."""
    member = type_.seen.cls.members.get(name)
    if member and (replica := type_.cls.by_seed.get(replicas.get(min(member.seeds), ""))):
        return seen(universe, type_, replica, type_.seen, member)
    return by_name(universe, type_, name)


def by_alias(universe: Universe, type_: Type, alias: str, arity: int | None = None) -> Callee | None:
    for naming in _vocabularies(type_):
        for member in naming.cls.with_alias(alias):
            if arity is None or len(member.text.definition.arguments) == arity:
                return _callee(universe, type_, naming, member)
    return None


def of_member(universe: Universe, type_: Type, member: Member) -> Callee:
    """The version in `type_` of a member of one of its ancestors."""
    version = type_.cls.version(member)
    assert version is not None, (type_, member.name)
    return Callee(version, universe.signature(type_, version))


def of_kernel(universe: Universe, type_: Type, ancestor: str, name: str) -> Callee:
    """The version in `type_` of a feature of the built-in class `ancestor`."""
    return of_member(universe, type_, universe.kernel(ancestor).cls.members[name])


def _vocabularies(type_: Type) -> tuple[Type, ...]:
    return (type_.view, type_) if type_.view else (type_,)


def _callee(universe: Universe, type_: Type, naming: Type, member: Member) -> Callee | None:
    version = member if naming is type_ else type_.cls.version(member)
    return version and seen(universe, type_, version, naming, member)


def seen(universe: Universe, type_: Type, member: Member, view: Type, viewed: Member) -> Callee:
    """The callee for `member` of `type_`, for a caller that knows it as `viewed` of `view`."""
    actual = universe.signature(type_, member)
    if view is type_:
        return Callee(member, actual)
    known = universe.signature(view, viewed)
    if len(actual.parameters) != len(known.parameters):
        return Callee(member, actual)
    parameters = tuple(a.seen_as(k) for a, k in zip(actual.parameters, known.parameters, strict=True))
    result = actual.result.seen_as(known.result) if actual.result and known.result else actual.result
    return Callee(member, Signature(parameters, result))
