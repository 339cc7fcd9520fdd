"""The static types of a program lowered for alias queries: what each name of a path stands for."""

from collections.abc import Callable, Iterator

from scoopcheck.frontend.core import CONTENT_FIELDS, Field
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import Member
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Universe


def seed_name(member: Member) -> str:
    """The name of an attribute's field, which is the same in all the classes that inherit it."""
    if member.name in CONTENT_FIELDS:
        return member.name
    texts = [each.text for each in member.lineage() if each.is_attribute]
    first = texts[-1].writer.members.get(texts[-1].name, member)
    return min(first.seeds & member.seeds or member.seeds)


def tuple_field(index: int) -> str:
    return f"item${index}"


def named_fields(universe: Universe, type_: Type) -> Iterator[tuple[str, str, Type]]:
    """Each name that a path may go on by, with its field and its type. Those of the view come first."""
    for naming in dict.fromkeys((type_.seen, type_)):
        items = type_.generics if type_.is_tuple else ()
        for index, (label, item) in enumerate(zip(naming.labels, items, strict=False), 1):
            yield label, tuple_field(index), item
        for name, member in naming.cls.members.items():
            callee = lookup.by_name(universe, type_, name) if member.is_attribute else None
            if callee and callee.member.is_attribute and callee.signature.result:
                yield name, seed_name(callee.member), callee.signature.result
    for index, item in enumerate(type_.generics if type_.is_tuple else (), 1):
        yield f"item_{index}", tuple_field(index), item


class StaticTypes:
    """The types of the variables and fields so far, by their keys."""

    def __init__(self, universe: Universe, out_of_hand: Callable[[Type], bool]) -> None:
        self.types: dict[str, Type] = {}
        self._universe, self._out_of_hand = universe, out_of_hand

    def key(self, type_: Type) -> str:
        """That of the class, unless labels or a view give the fields other names."""
        if type_.is_basic or self._out_of_hand(type_):
            return ""
        view = type_.seen
        is_viewed = view.labels != type_.labels or (view.cls is not type_.cls and _has_attributes(view))
        key = type_.plain.spelling if _has_labels(type_) else type_.key
        key += f" as {view.plain.spelling}" * is_viewed
        self.types.setdefault(key, type_ if is_viewed else type_.plain)
        return key

    def tables(self, deadline: Deadline) -> dict[str, dict[str, Field]]:
        """The fields of these types by name, and of all that they lead to."""
        tables: dict[str, dict[str, Field]] = {}
        while missing := [key for key in self.types if key not in tables]:
            deadline.check()
            for key in missing:
                table = tables[key] = {}
                for name, field, type_ in named_fields(self._universe, self.types[key]):
                    table.setdefault(name, Field(field, type_.sort, self.key(type_)))
        return tables


def _has_attributes(type_: Type) -> bool:
    return any(member.is_attribute for member in type_.cls.members.values())


def _has_labels(type_: Type) -> bool:
    return bool(type_.labels) or any(map(_has_labels, type_.generics))
