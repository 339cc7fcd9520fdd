"""Known sequences: immutable, and cheap to edit however long they are. Indexes count from 1.

A short one is a tuple. A long one is a `Rope`, which shares all but one branch with the one that it was
made from. The length alone decides which, so equal sequences are of one type.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain, islice
from typing import Any, TypeAlias

_WIDTH = 64
"""The most items in a leaf, and the most children of a node."""
_LONGEST_TUPLE = 4 * _WIDTH


class Rope:
    """A B-tree of items. Each child is a tuple of items or a rope, and `ends` has their running count.

    One that has been searched keeps an index, in `places`.
    """

    __slots__ = ("children", "ends", "places")

    def __init__(self, children: Sequence[Known], ends: tuple[int, ...] | None = None) -> None:
        self.children = tuple(children)
        self.ends = ends or tuple(accumulate(map(len, children)))
        self.places: _Places | None = None

    def __len__(self) -> int:
        return self.ends[-1]

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(self.children)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rope) or len(self) != len(other):
            return False
        return self is other or tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return len(self)

    def locate(self, index: int) -> tuple[int, int]:
        """The child that has the item at `index`, and the index in it. One past the end is in the last."""
        place = min(bisect_left(self.ends, index), len(self.ends) - 1)
        return place, index - self.ends[place - 1] if place else index


class _Places:
    """Where each integer stands among the first `count` items of a rope. All other items are under None.

    A rope shares it with those that are made by appending, each of which reads as far as it is long.
    """

    def __init__(self, items: Iterable[Any]) -> None:
        self.count = 0
        self.of: dict[int | None, list[int]] = {}
        for each in items:
            self.append(each)

    def append(self, value: Any) -> None:
        self.count += 1
        self.of.setdefault(value if type(value) is int else None, []).append(self.count)


Known: TypeAlias = tuple[Any, ...] | Rope


def item(items: Known, index: int) -> Any:
    while isinstance(items, Rope):
        place, index = items.locate(index)
        items = items.children[place]
    return items[index - 1]


def put(items: Known, index: int, value: Any) -> Known:
    if not isinstance(items, Rope):
        return (*items[: index - 1], value, *items[index:])
    place, index = items.locate(index)
    children = list(items.children)
    children[place] = put(children[place], index, value)
    return Rope(children, items.ends)


def insert(items: Known, index: int, value: Any) -> Known:
    if not isinstance(items, Rope):
        return of((*items[: index - 1], value, *items[index - 1 :]))
    nodes = _edit(items, index, lambda leaf, at: (*leaf[: at - 1], value, *leaf[at - 1 :]))
    longer = nodes[0] if len(nodes) == 1 else Rope(nodes)
    if items.places and items.places.count == len(items) == index - 1 and isinstance(longer, Rope):
        longer.places = items.places
        longer.places.append(value)
    return longer


def seek(items: Known, start: int, value: int) -> int:
    """The first index from `start` on whose item is not known to be another integer, or one past the end."""
    end = len(items) + 1
    if not isinstance(items, Rope):
        rest = enumerate(items[start - 1 :], start)
        return next((index for index, each in rest if each == value or type(each) is not int), end)
    places = items.places = items.places or _Places(items)
    for candidates in filter(None, map(places.of.get, (value, None))):
        if (first := bisect_left(candidates, start)) < len(candidates):
            end = min(end, candidates[first])
    return end


def remove(items: Known, index: int) -> Known:
    def without(leaf: tuple[Any, ...], at: int) -> tuple[Any, ...]:
        return leaf[: at - 1] + leaf[at:]

    if len(items) <= _LONGEST_TUPLE + 1:
        return without(tuple(items), index)
    return _edit(items, index, without)[0]


def resize(items: Known, count: int, value: Any) -> Known:
    """Cuts `items` to `count`, or fills them up with `value`."""
    if isinstance(items, Rope) and abs(count - len(items)) * _WIDTH < len(items):
        while len(items) != count:
            items = insert(items, len(items) + 1, value) if len(items) < count else remove(items, len(items))
        return items
    return of((*islice(items, max(count, 0)), *(value,) * (count - len(items))))


def pairwise(a: Known, b: Known, combine: Callable[[Any, Any], Any]) -> Known:
    """Combines the items that differ in two sequences of one length. What they share is not looked at."""
    if a is b:
        return a
    if isinstance(a, Rope) and isinstance(b, Rope) and a.ends == b.ends:
        return Rope([pairwise(x, y, combine) for x, y in zip(a.children, b.children, strict=True)], a.ends)
    return of(tuple(x if x is y else combine(x, y) for x, y in zip(a, b, strict=True)))


def of(items: tuple[Any, ...]) -> Known:
    if len(items) <= _LONGEST_TUPLE:
        return items
    nodes: list[Known] = [items[start : start + _WIDTH] for start in range(0, len(items), _WIDTH)]
    while len(nodes) > 1:
        nodes = [Rope(nodes[start : start + _WIDTH]) for start in range(0, len(nodes), _WIDTH)]
    return nodes[0]


def _edit(node: Known, index: int, change: Callable[[tuple[Any, ...], int], tuple[Any, ...]]) -> list[Known]:
    """What stands for `node` once the leaf with `index` is changed: nothing, one node, or its two halves."""
    if not isinstance(node, Rope):
        return list(_halves(change(node, index)))
    place, index = node.locate(index)
    edited = _edit(node.children[place], index, change)
    return [Rope(half) for half in _halves((*node.children[:place], *edited, *node.children[place + 1 :]))]


def _halves(parts: tuple[Any, ...]) -> list[tuple[Any, ...]]:
    if len(parts) <= _WIDTH:
        return [parts] if parts else []
    return [parts[: len(parts) // 2], parts[len(parts) // 2 :]]
