"""Counters that a state knows only by an interval: a coarser search, for loops that are too long to follow.

The intervals are cut where the program compares. A result that spans several gives a state for each, so the
graph has all executions and some more. It can only prove that there is no deadlock, stall or failure.
"""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Iterator
from itertools import pairwise
from typing import Any

from scoopcheck.solver.states.inputs import Drawn, as_cell, value_of
from scoopcheck.solver.states.unknowns import Split

_LOWEST, _BEYOND = -(2**31), 2**31
_NARROW = 8
"""An interval of up to so many values is followed value by value."""
_MOST_CUTS = 40


class Counters:
    """The intervals of each variable or field that is a counter, by their first values."""

    def __init__(self, variables: Iterable[Hashable] = ()) -> None:
        self._cuts = {variable: [_LOWEST, _BEYOND] for variable in variables}

    def __contains__(self, variable: Hashable) -> bool:
        return variable in self._cuts

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._cuts)

    def __bool__(self) -> bool:
        return bool(self._cuts)

    def covering(self, variable: Hashable, value: Any) -> list[Any]:
        """Values that stand for the intervals in which `value` may lie."""
        low, high = value.ends if isinstance(value, Drawn) else (value, value)
        if type(low) is not int or not _LOWEST <= low <= high < _BEYOND:
            return [value]
        cuts = self._cuts[variable]
        edges = cuts[bisect_right(cuts, low) - 1 : bisect_right(cuts, high) + 1]
        return [value_of(variable, as_cell(range(start, end))) for start, end in pairwise(edges)]

    def split(self, split: Split) -> None:
        first = split.cell.start if split.cell else 0
        cuts = {*self._cuts[split.site], *(first + index for index in split.cuts)}
        for start, end in pairwise(sorted(cuts)):
            cuts.update(range(start, end) if end - start <= _NARROW else ())
        if split.cuts and len(cuts) <= _MOST_CUTS:
            self._cuts[split.site] = sorted(cuts)
        else:
            self.make_exact(split.site)

    def make_exact(self, variable: Hashable) -> None:
        del self._cuts[variable]


class Picks:
    """An odometer over intervals. A move's result is stored once for each of its readings.

    Each counter whose value spans several intervals is one wheel, known by the frame or object that holds it.
    """

    def __init__(self) -> None:
        self._picked: list[int] = []
        self._met: dict[tuple[int, Hashable], tuple[int, int]] = {}

    @property
    def counters(self) -> tuple[Hashable, ...]:
        """Those for which there was a choice."""
        return tuple(variable for _, variable in self._met)

    def pick(self, variable: Hashable, holder: object, options: list[Any]) -> Any:
        if len(options) == 1:
            return options[0]
        place, _ = self._met.setdefault((id(holder), variable), (len(self._met), len(options)))
        if place == len(self._picked):
            self._picked.append(0)
        return options[self._picked[place]]

    def advance(self) -> bool:
        """Goes on to the next way. False if there is none."""
        sizes = [size for _, size in self._met.values()]
        while self._picked and self._picked[-1] + 1 == sizes[len(self._picked) - 1]:
            self._picked.pop()
        if self._picked:
            self._picked[-1] += 1
        self._met.clear()
        return bool(self._picked)
