"""What reflection can tell of the types that a program is known to have."""

from collections import Counter

from scoopcheck.frontend.lowering.constructs import constants
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.types import Type

Facts = dict[tuple[int | str, ...], int | str]
"""The result of an intrinsic, by its arguments. No result is 0 or empty: those stand for "not known"."""

# Fields may name ever more types, so only those near a type with objects are described.
_FARTHEST_TYPE = 3
_NO, _YES = 1, 2


def number(s: Scope, type_: Type) -> int:
    """The `type_id` of a type."""
    return s.builder.type_id(constants.type_of_type(s, type_))


def facts(s: Scope, intrinsic: str) -> Facts:
    """The table of one of the `known_` intrinsics of TYPE_IDENTIFIERS."""
    known = _known_types(s)
    if intrinsic == "known_type_named":
        names = {n: constants.type_name(s, type_) for n, type_ in known.items()}
        uses = Counter(names.values())
        return {(name,): n for n, name in names.items() if uses[name] == 1}
    table: Facts = {}
    for n, type_ in known.items():
        fact = _facts_of(s, type_).get(intrinsic)
        if isinstance(fact, list):
            table |= {(n, index): each for index, each in enumerate(fact, 1)}
        elif fact is not None:
            table[n,] = fact
    return table


def _facts_of(s: Scope, type_: Type) -> dict[str, int | str | list[int | str]]:
    """A count is one more than it is, and a list is for an intrinsic that also takes an index."""
    is_special, generics, fields = type_.cls.is_builtin("SPECIAL"), _generics(type_), _fields(s, type_)
    found: dict[str, int | str | list[int | str]] = {
        "known_type_name": constants.type_name(s, type_),
        "known_class_name": type_.cls.name,
        "known_attached_type": number(s, type_.as_attached()),
        "known_detachable_type": number(s, type_.as_detachable()),
        "known_is_attached": _flag(constants.is_attached_type(s, type_)),
        "known_is_tuple": _flag(type_.is_tuple),
        "known_is_special_any": _flag(is_special and type_.generics[0].is_reference),
    }
    if not (is_special and type_.generics[0].is_expanded):
        found["known_is_special"] = _flag(is_special)
    if generics is not None:
        found["known_generic_count"] = len(generics) + 1
        found["known_generic"] = [number(s, each) for each in generics]
    if fields is not None:
        found["known_field_count"] = len(fields) + 1
        found["known_field_name"] = [*fields]
        found["known_field_type"] = [number(s, each) for each in fields.values()]
    return found


def _flag(holds: bool) -> int:
    return _YES if holds else _NO


def _known_types(s: Scope) -> dict[int, Type]:
    known: dict[int, Type] = {}
    nearest = list(s.builder.instances.values())
    for _ in range(_FARTHEST_TYPE):
        types, nearest = nearest, []
        for type_ in filter(_is_as_in_eiffelbase, types):
            if number(s, type_) not in known:
                known |= {number(s, it): it for it in (type_.as_attached(), type_.as_detachable())}
                nearest += (*(_generics(type_) or ()), *(_fields(s, type_) or {}).values())
    return known


def _is_as_in_eiffelbase(type_: Type) -> bool:
    """False for what only stands in for a real type."""
    cls = type_.cls
    is_area = cls.descends_from("SPECIAL") and not cls.is_builtin("SPECIAL")
    return not (is_area or cls.absent or cls.constraint) and all(map(_is_as_in_eiffelbase, type_.generics))


def _generics(type_: Type) -> tuple[Type, ...] | None:
    """Not known for an agent, whose parameters differ between versions."""
    return None if type_.cls.descends_from("ROUTINE") else type_.generics


def _fields(s: Scope, type_: Type) -> dict[str, Type] | None:
    """Not known where a built-in ancestor has other fields than the real one, or the compiler adds some."""
    cls = type_.cls
    if not cls.written_by_user or not all(it.written_by_user or it.is_builtin("ANY") for it in cls.ancestors):
        return None
    if any(
        _is_once_per_object(it.text.definition.routine) for m in cls.members.values() for it in m.lineage()
    ):
        return None
    return dict(s.universe.attributes(type_))


def _is_once_per_object(routine: tree.Routine | None) -> bool:
    return routine is not None and "OBJECT" in routine.once_keys
