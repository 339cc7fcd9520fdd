"""Sequence operators on symbolic values.

An edit is only recorded. An item is worked out when it is asked for, by reading through the edits, so a
container whose items decide nothing costs the solver one integer: its count.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from scoopcheck.encoder.limits import TooBig
from scoopcheck.encoder.shared_fields import ABSENT, Address, SymbolicObject
from scoopcheck.encoder.terms import Number, Term, Terms, bounds
from scoopcheck.encoder.unrolling.values import (
    Either,
    GuardedReference,
    Items,
    Omitted,
    SymbolicSequence,
    cases_of,
    count_of,
    is_reference,
    merge,
)
from scoopcheck.frontend import sequences
from scoopcheck.frontend.core import Sort
from scoopcheck.frontend.operators import OPERATORS
from scoopcheck.frontend.sequences import Rope

_MOST_ITEMS = 100_000
SEQUENCE_OPERATORS = frozenset({"count", "item", "put", "insert", "remove", "filled", "resize", "seek"})


@dataclass(eq=False, slots=True)
class Edited(SymbolicSequence):
    """A sequence that differs from another by one edit.

    `base` after one operator. For "resize", `index` is the new count.
    """

    operator: str
    base: Items
    index: Number
    item: Any


@dataclass(eq=False, slots=True)
class Incoming(SymbolicSequence):
    """What a shared field holds when a reservation's turn comes. `read` makes the unknown for an item."""

    address: Address
    candidates: list[SymbolicObject | None]
    read: Callable[[Number, Sort], Any]


def is_known(items: Items) -> bool:
    """Whether the count and every item are the same in all executions."""
    return not isinstance(items, SymbolicSequence) and not any(
        isinstance(item, Term | GuardedReference | Omitted) for item in items
    )


def item_of(terms: Terms, items: Items, index: Number, sort: Sort) -> Any:
    low, high = bounds(index)
    if high < 1 or low > bounds(count_of(items))[1]:
        return ABSENT
    if not isinstance(items, SymbolicSequence):
        places = range(int(max(low, 1)), int(min(high, len(items))) + 1)
        result: Any = ABSENT
        if len(places) > _MOST_ITEMS:
            limit = f"{_MOST_ITEMS:,} items, in a container that is read at an index that is not known"
            raise TooBig(limit, can_be_raised=False)
        for place in places:
            if (item := sequences.item(items, place)) is not result:
                result = merge(terms, terms.eq(index, place), item, result)
        return result.read(sort) if type(result) is Omitted else result
    if index not in items.items:
        items.items[index] = _read_through(terms, items, index, sort)
    return items.items[index]


def _read_through(terms: Terms, items: SymbolicSequence, index: Number, sort: Sort) -> Any:
    def choose(condition: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        if not isinstance(condition, Term):
            return then() if condition else otherwise()
        return merge(terms, condition, then(), otherwise())

    def at(base: Items, shift: int = 0) -> Callable[[], Any]:
        return lambda: item_of(terms, base, terms.add(index, shift), sort)

    match items:
        case Incoming():
            return items.read(index, sort)
        case Either():
            return choose(items.condition, at(items.then), at(items.otherwise))
        case Edited(operator="put", base=base, index=place, item=item):
            return choose(terms.eq(index, place), lambda: item, at(base))
        case Edited(operator="remove", base=base, index=place):
            return choose(terms.lt(index, place), at(base), at(base, 1))
        case Edited(operator="insert", base=base, index=place, item=item):
            if terms.eq(place, items.count) is True:
                return choose(terms.eq(index, place), lambda: item, at(base))
            moved = at(base, -1)
            return choose(
                terms.lt(index, place), at(base), lambda: choose(terms.eq(index, place), lambda: item, moved)
            )
        case Edited(base=base, item=item):
            return choose(terms.le(index, count_of(base)), at(base), lambda: item)
    raise AssertionError(items)


def apply(terms: Terms, name: str, args: list[Any], sort: Sort) -> Any:
    if name == "filled":
        name, args = "resize", [(), *args]
    items = args[0]
    if name == "count":
        return count_of(items)
    index, item = args[1], args[2] if len(args) > 2 else ABSENT
    if name == "seek":
        can_seek = not isinstance(items, SymbolicSequence) and Term not in map(type, args)
        return OPERATORS[name](*args) if can_seek else index
    if name == "item":
        return item_of(terms, items, index, sort)
    if not isinstance(items, SymbolicSequence) and not isinstance(index, Term):
        return OPERATORS[name](*args)
    if name == "resize":
        count = terms.ite(terms.le(0, index), index, 0)
    else:
        count = terms.add(count_of(items), {"put": 0, "insert": 1, "remove": -1}[name])
    return Edited(count, name, items, index, item)


def parts(items: Items) -> Iterator[Any]:
    """The values that were put into `items`, and the `Incoming` sequences that it was made from."""
    stack, seen = [items], set()
    while stack:
        part = stack.pop()
        if id(part) in seen:
            continue
        seen.add(id(part))
        match part:
            case tuple() | Rope():
                yield from part
            case Either():
                stack += (part.then, part.otherwise)
            case Edited():
                stack.append(part.base)
                yield part.item
            case Incoming():
                yield part


def candidates_in(items: Items) -> Iterator[SymbolicObject | None]:
    """Every reference that may be an item."""
    for part in parts(items):
        if isinstance(part, Incoming):
            yield from part.candidates
        elif type(part) is Omitted and part.is_reference:
            part.read(Sort.REF)
        elif is_reference(part):
            yield from cases_of(part)
