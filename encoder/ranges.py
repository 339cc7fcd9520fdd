"""Interval arithmetic on terms, given better intervals for some variables than they have themselves."""

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

from scoopcheck.encoder.terms import INT, Term, product_bounds, sort_of

Interval: TypeAlias = tuple[float, float]


def hull(*intervals: Interval) -> Interval:
    return min(low for low, _ in intervals), max(high for _, high in intervals)


class Ranges:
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
                return sum(low for low, _ in args), sum(high for _, high in args)
            case "*":
                return product_bounds(*args)
            case "div":
                largest = max(map(abs, args[0]))
                return -largest, largest
            case "mod":
                return 0, max(map(abs, args[1]))
        return -math.inf, math.inf
