"""Interval arithmetic on terms, given better intervals for some variables than they have themselves."""

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

from scoopcheck.encoder.shared_fields import ABSENT, Cell, SharedRead
from scoopcheck.encoder.terms import INT, Term, product_bounds, sort_of
from scoopcheck.encoder.unrolling.values import count_of
from scoopcheck.frontend.core import Sort

Interval: TypeAlias = tuple[float, float]
_ANY: Interval = (-math.inf, math.inf)
_NONE: Interval = (math.inf, -math.inf)


def hull(*intervals: Interval) -> Interval:
    return min(low for low, _ in intervals), max(high for _, high in intervals)


class Ranges:
    """The intervals of integer terms, each worked out once."""

    def __init__(self, given: Mapping[Term, Interval]) -> None:
        self._known = dict(given)

    def of(self, value: Any) -> Interval:
        if not isinstance(value, Term):
            return value, value
        if value not in self._known:
            low, high = self._derived(value)
            self._known[value] = max(low, value.low), min(high, value.high)
        return self._known[value]

    def _derived(self, term: Term) -> Interval:
        args = [self.of(arg) for arg in term.args if sort_of(arg) is INT]
        match term.op:
            case "ite":
                return hull(*args)
            case "+":
                return _total(args)
            case "*":
                return product_bounds(*args)
            case "div":
                largest = max(map(abs, args[0]))
                return -largest, largest
            case "mod":
                return 0, max(map(abs, args[1]))
        return _ANY


class SharedRanges(Ranges):
    """Bounds each shared integer and count by what is set outright, plus all that its writers can add."""

    def __init__(self, unknowns: Mapping[Term, SharedRead]) -> None:
        super().__init__({})
        self._unknowns = unknowns
        self._cells: dict[Cell, Interval] = {}

    def of_cell(self, cell: Cell) -> Interval:
        """For a container, of its count."""
        if cell not in self._cells:
            self._cells[cell] = _ANY  # For a cell whose value comes back to it through another.
            outright, least, most = self.of(_number(cell, cell.initial)), 0.0, 0.0
            for visit in cell.writes():
                start = None if visit.slot is cell else _number(cell, visit.incoming)
                values, changes = self._relative(_number(cell, visit.outgoing), start, {})
                outright = hull(outright, values)
                least, most = least + min(changes[0], 0), most + max(changes[1], 0)
            self._cells[cell] = outright[0] + least, outright[1] + most
        return self._cells[cell]

    def _derived(self, term: Term) -> Interval:
        unknown = self._unknowns.get(term)
        if unknown is None:
            return super()._derived(term)
        return self.of_cell(unknown.cell) if unknown.index is None and unknown.sort is INT else _ANY

    def _relative(
        self, value: Any, start: Any, memo: dict[Term, tuple[Interval, Interval]]
    ) -> tuple[Interval, Interval]:
        """Two intervals: `value` is in the first, or is `start` plus something in the second."""
        if not isinstance(value, Term):
            return self.of(value), _NONE
        if value is start:
            return _NONE, (0, 0)
        if value not in memo:
            memo[value] = self._relative_by_parts(value, start, memo) or (self.of(value), _NONE)
        return memo[value]

    def _relative_by_parts(
        self, value: Term, start: Any, memo: dict[Term, tuple[Interval, Interval]]
    ) -> tuple[Interval, Interval] | None:
        if value.op == "ite":
            then, otherwise = (self._relative(side, start, memo) for side in value.args[1:])
            return hull(then[0], otherwise[0]), hull(then[1], otherwise[1])
        for place, part in enumerate(value.args if value.op == "+" else ()):
            values, changes = self._relative(part, start, memo)
            if changes != _NONE:
                rest = [self.of(other) for other in (*value.args[:place], *value.args[place + 1 :])]
                return _NONE if values == _NONE else _total([values, *rest]), _total([changes, *rest])
        return None


def _total(intervals: list[Interval]) -> Interval:
    return sum(low for low, _ in intervals), sum(high for _, high in intervals)


def _number(cell: Cell, value: Any) -> Any:
    return 0 if value is ABSENT else count_of(value) if cell.sort is Sort.SEQ else value
