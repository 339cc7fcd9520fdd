"""Inputs, by classes of values that behave alike.

An integer input stands for a whole arithmetic progression, its cell. An operator whose result is the same
all over the cell gives that result. Any other gives an unknown, which knows how the cell must be split if it
comes to decide something. So every member of a cell has the same execution, and any one replays it.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from scoopcheck.frontend.core import Input, Op, Scalar, Sort
from scoopcheck.frontend.operators import OPERATORS
from scoopcheck.solver.states.unknowns import Cause, Split, Unknown

Cell: TypeAlias = range | Scalar | None
"""Several integers, one value, or all the values of an input that has no range of integers."""

_AFFINE = frozenset({"add", "sub", "mul", "convert"})
_MONOTONE = _AFFINE | {"lt", "le", "not", "to_real", "single", "floor", "truncate", "real_floor"}
_MONOTONE_IN_FIRST = frozenset({"div", "real_div", "shift_right"})
_LONGEST_CHAIN = 12


class _Link(NamedTuple):
    """An operator with all its operands but one, which stands between `before` and `after`."""

    name: str
    before: tuple[Any, ...]
    after: tuple[Any, ...]

    def of(self, value: Any) -> Any:
        return OPERATORS[self.name](*self.before, value, *self.after)


class Drawn(Unknown):
    """A value in `cell`, put through a `chain` of monotone operators. It is not the same at both ends.

    A result such as a remainder is not monotone, but lies in a known range. Such results have that as their
    cell, and keep the `split` of the original cell that would make them known.
    """

    __slots__ = ("_cell", "_chain", "_site", "_split")

    def __init__(
        self, site: Hashable, cell: range, chain: tuple[_Link, ...] = (), split: Split | None = None
    ) -> None:
        self._site = site
        self._cell = cell
        self._chain = chain
        self._split = split

    @property
    def key(self) -> Hashable:
        return self._site, self._cell, repr(self._chain), self._split

    @property
    def causes(self) -> frozenset[Cause]:
        first = self._at(0)
        return self._needing(cuts=(self._first_where(lambda it: it != first),)).causes

    @property
    def singly(self) -> frozenset[Cause]:
        return self._needing().causes

    @property
    def ends(self) -> tuple[Any, Any]:
        """Its least and its greatest value."""
        first, last = self._at(0), self._at(-1)
        return (first, last) if first < last else (last, first)

    def through(self, op: Op, before: Sequence[Any], after: Sequence[Any]) -> Any:
        """The result of `op`, whose other operands are known."""
        link = _Link(op.name, tuple(before), tuple(after))
        others = (*before, *after)
        if len(self._chain) >= _LONGEST_CHAIN or not all(map(_is_finite, others)):
            return self._needing()
        if op.name == "eq":
            return self._equals(others[0])
        if op.name == "mod" and after and after[0]:
            return self._remainder(op, link)
        if op.name in _MONOTONE or (op.name in _MONOTONE_IN_FIRST and after and after[0]):
            return self._extended(op, link)
        return self._needing()

    def _extended(self, op: Op, link: _Link) -> Any:
        """`link` is monotone over the cell. So it overflows nowhere if it does at neither end."""
        first, last = link.of(self._at(0)), link.of(self._at(-1))
        if not (_is_finite(first) and _is_finite(last)):
            return self._needing()
        if op.range and not op.range[0] <= min(first, last) <= max(first, last) <= op.range[1]:
            fits = range(op.range[0], op.range[1] + 1)
            if first not in fits and last not in fits:
                return self._needing(within=fits)
            cut = self._first_where(lambda it: (link.of(it) in fits) != (first in fits))
            return self._needing(cuts=(cut,), within=fits)
        if first == last and repr(first) != repr(last):  # Zeros of either sign.
            return self._needing()
        return first if first == last else Drawn(self._site, self._cell, (*self._chain, link), self._split)

    def _equals(self, value: Any) -> Any:
        first, last = self._at(0), self._at(-1)
        if not min(first, last) <= value <= max(first, last):
            return False
        sign = 1 if first < last else -1
        start = self._first_where(lambda it: sign * it >= sign * value)
        end = self._first_where(lambda it: sign * it > sign * value)
        return False if start == end else self._needing(cuts=(start, end))

    def _remainder(self, op: Op, link: _Link) -> Any:
        first, last, divisor = self._at(0), self._at(-1), abs(link.after[0])
        if min(first, last) < 0 < max(first, last):
            return self._needing(cuts=(self._first_where(lambda it: (it < 0) != (first < 0)),))
        if OPERATORS["div"](first, divisor) == OPERATORS["div"](last, divisor):
            return self._extended(op, link)
        period = 0
        if all(each.name in _AFFINE for each in self._chain):
            period = divisor // math.gcd(self._at(1) - first, divisor)
        if 1 in (period, divisor):
            return link.of(first)
        return self._needing(period=period, within=range(1 - divisor if min(first, last) < 0 else 0, divisor))

    def _at(self, index: int) -> Any:
        value = self._cell[index]
        for link in self._chain:
            value = link.of(value)
        return value

    def _first_where(self, holds: Callable[[Any], bool]) -> int:
        """The first index from which `holds` is true. `bisect` cannot take a range of 64-bit integers."""
        low, high = 0, size_of(self._cell)
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if holds(self._at(middle)) else (middle + 1, high)
        return low

    def _needing(self, cuts: tuple[int, ...] = (), period: int = 0, within: range | None = None) -> Unknown:
        """A result that takes such a split to know. It may be known to lie `within` a range."""
        split = self._split or Split(self._site, self._cell, cuts, period)
        return Drawn(self._site, within, split=split) if within else Unknown(frozenset({split}))


def whole(wanted: Input) -> Cell:
    """The cell of all that `wanted` may be."""
    if wanted.target.sort is Sort.INT and wanted.low is not None and wanted.high is not None:
        return as_cell(range(wanted.low, max(wanted.low, wanted.high) + 1))
    return None


def value_of(site: Hashable, cell: Cell) -> Any:
    if isinstance(cell, range):
        return Drawn(site, cell)
    return Unknown(frozenset({Split(site, None)})) if cell is None else cell


def parts(split: Split, wanted: Input, most: int) -> list[Cell] | None:
    """The cells that `split` asks for. None if they are more than `most`, or cannot be listed."""
    cell = split.cell
    if cell is None:
        return [False, True] if wanted.target.sort is Sort.BOOL else None
    if split.cuts:
        edges = (0, *split.cuts, size_of(cell))
        pieces = [cell[start:end] for start, end in pairwise(edges) if start < end]
    else:
        period = min(split.period or size_of(cell), size_of(cell))
        pieces = [cell[start::period] for start in range(min(period, most + 1))]
    return [*map(as_cell, pieces)] if len(pieces) <= most else None


def size_of(cell: range) -> int:
    return (cell[-1] - cell[0]) // cell.step + 1


def as_cell(values: range) -> Cell:
    return values if size_of(values) > 1 else values[0]


def _is_finite(value: Any) -> bool:
    return isinstance(value, int) or (isinstance(value, float) and math.isfinite(value))
