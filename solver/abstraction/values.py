"""Abstract values and their join.

A number, Boolean or text is a constant or `UNKNOWN`. A reference is a set of objects, with what is
certain about its region. A sequence is known item by item, or only by the join of its items.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from enum import Enum
from typing import Final, NamedTuple, TypeAlias

from scoopcheck.frontend.core import DEFAULTS, Scalar, Sort
from scoopcheck.solver.abstraction.limits import Unprovable
from scoopcheck.solver.abstraction.names import Object, Region


class Unknown(Enum):
    """A number, Boolean or text that may be any."""

    UNKNOWN = "unknown"


UNKNOWN: Final = Unknown.UNKNOWN


class Ref(NamedTuple):
    """One of `objects`, or Void if `void`. The other two facts hold whenever it is not Void.

    `at` says which region it is in: the `Hold` of a task on that region, or `HERE` in a field, or the
    number of a hold in an argument, or the region's `Birth`.

    `depth` is how many creations its region is further from the root's
    than the receiver of the activation is or, in a field, than the object that has the field.
    """

    objects: frozenset[Object]
    void: bool = False
    at: Hashable = None
    depth: int | None = None

    def regions(self) -> frozenset[Region]:
        return frozenset([each.region for each in self.objects])

    def only(self, objects: Iterable[Object]) -> Ref:
        """This reference where it is known to be one of `objects`."""
        return Ref(frozenset(objects), False, self.at, self.depth)


class Seq(NamedTuple):
    """An abstract sequence.

    `each` covers every item, and is None if there is none. It alone has the items' `at` and `depth`.
    """

    items: tuple[Value, ...] | None
    each: Value | None


Value: TypeAlias = Scalar | Unknown | Ref | Seq

HERE: Final = 0
"""As `at`: in the region of the object that has the field, or of the receiver that gets the argument."""
VOID: Final = Ref(frozenset(), True)
EMPTY: Final = Seq((), None)
DEFAULT: Final[dict[Sort, Value]] = {**DEFAULTS, Sort.REF: VOID, Sort.SEQ: EMPTY}


def default_like(value: Value) -> Value:
    """The default of the sort of `value`, for joining with it."""
    if isinstance(value, Ref):
        return VOID
    if isinstance(value, Seq):
        return EMPTY
    return UNKNOWN if value is UNKNOWN else type(value)()


def join(a: Value, b: Value) -> Value:
    """A value that covers both. It is `a` itself if that covers `b`: this is how fixpoints are seen."""
    if a is b:
        return a
    if isinstance(a, Ref) and isinstance(b, Ref):
        return join_refs(a, b)
    if isinstance(a, Seq) and isinstance(b, Seq):
        return _join_sequences(a, b)
    if isinstance(a, Ref | Seq) or isinstance(b, Ref | Seq):
        raise Unprovable("a value changes its sort")
    # 0.0 and -0.0 are equal, but divide differently.
    return a if a == b and (not isinstance(a, float) or repr(a) == repr(b)) else UNKNOWN


def join_some(a: Value | None, b: Value | None) -> Value | None:
    """As `join`, where None is no value at all."""
    if a is None:
        return b
    return a if b is None else join(a, b)


def join_refs(a: Ref, b: Ref) -> Ref:
    void = a.void or b.void
    if not b.objects:
        return a if void == a.void else a._replace(void=void)
    if not a.objects:
        return b._replace(void=void)
    at = a.at if a.at == b.at else None
    depth = a.depth if a.depth == b.depth else None
    if void == a.void and at == a.at and depth == a.depth and b.objects <= a.objects:
        return a
    return Ref(a.objects | b.objects, void, at, depth)


def _join_sequences(a: Seq, b: Seq) -> Seq:
    each = join_some(a.each, b.each)
    items = a.items
    if items is not None and items is not b.items:
        if b.items is None or len(items) != len(b.items):
            items = None
        else:
            joined = tuple(map(join, items, b.items))
            if any(new is not old for new, old in zip(joined, items, strict=True)):
                items = joined
    return a if each is a.each and items is a.items else Seq(items, each)


def relocated(value: Value, place: Callable[[Ref], Hashable], shift: int | None) -> Value:
    """`value` as seen from elsewhere: `place` gives each new `at`, and `shift` is added to each depth."""
    if isinstance(value, Ref):
        if not value.objects:
            return value
        depth = None if shift is None or value.depth is None else value.depth + shift
        return Ref(value.objects, value.void, place(value), depth)
    if isinstance(value, Seq) and value.each is not None:
        return Seq(value.items, relocated(value.each, place, shift))
    return value


def aged(value: Value, among: set[Object] | None = None) -> Value:
    """`value` with lasting names for its newest objects, or for those `among` them."""
    if isinstance(value, Ref):
        newest = [each for each in value.objects if each.lasting is not each]
        if among is not None:
            newest = [each for each in newest if each in among]
        if newest:
            objects = value.objects.difference(newest).union([each.lasting for each in newest])
            return Ref(objects, value.void, value.at, value.depth)
    elif isinstance(value, Seq) and value.each is not None:
        each = aged(value.each, among)
        if each is not value.each:
            return Seq(value.items and tuple([aged(item, among) for item in value.items]), each)
    return value


def negated(depth: int | None) -> int | None:
    return None if depth is None else -depth
