"""Rewrites a formula over Booleans and bounded integers into one over bit vectors, for Z3's SAT solver.

Each term gets as many bits as its interval needs, so nothing overflows and the two formulas agree.
"""

import math
from collections.abc import Mapping
from typing import Any

from scoopcheck.encoder.ranges import Interval, Ranges
from scoopcheck.encoder.terms import BOOL, INT, Formula, Term, Terms, sort_of

_WIDEST = 40


class Unbounded(Exception):
    """The formula has text, reals, or an integer with no bounds of use."""


def _width(interval: Interval) -> int:
    if not all(map(math.isfinite, interval)):
        raise Unbounded
    width = max((int(end) if end >= 0 else ~int(end)).bit_length() for end in interval) + 1
    if width > _WIDEST:
        raise Unbounded
    return width


def as_bit_vectors(
    terms: Terms, constraints: list[Formula], intervals: Mapping[Term, Interval]
) -> list[Formula]:
    """`intervals` are for the variables that have none of their own. May raise `Unbounded`."""
    rewriter = _Rewriter(terms, intervals)
    return [*map(rewriter.formula, constraints), *rewriter.limits]


class _Rewriter:
    """The rewriting of one formula.

    `limits` collects the constraints that keep each variable within its interval.
    """

    def __init__(self, terms: Terms, intervals: Mapping[Term, Interval]) -> None:
        self._terms = terms
        self._ranges = Ranges(intervals)
        self._done: dict[Term, Term] = {}
        self.limits: list[Formula] = []

    def formula(self, formula: Formula) -> Formula:
        if not isinstance(formula, Term) or not formula.args:
            return formula
        if formula not in self._done:
            op, args = formula.op, formula.args
            if op in ("=", "<=") and sort_of(args[0]) is not BOOL:
                op, args = "=" if op == "=" else "bvsle", self._alike(args, 0)
            elif op in ("not", "and", "or", "ite", "="):
                args = tuple(map(self.formula, args))
            else:
                raise Unbounded
            self._done[formula] = self._terms.apply(op, args, BOOL)
        return self._done[formula]

    def _alike(self, numbers: tuple[Any, ...], least: int) -> tuple[Term, ...]:
        """At one width, which holds each of them."""
        if any(sort_of(number) is not INT for number in numbers):
            raise Unbounded
        width = max(least, *(_width(self._ranges.of(number)) for number in numbers))
        return tuple(self._at(number, width) for number in numbers)

    def _at(self, number: Any, width: int) -> Term:
        if not isinstance(number, Term):
            return self._terms.vector(f"(_ bv{number % (1 << width)} {width})", (), width)
        if number not in self._done:
            self._done[number] = self._number(number)
        vector = self._done[number]
        if vector.width < width:
            return self._terms.vector(f"(_ sign_extend {width - vector.width})", (vector,), width)
        return (
            vector
            if vector.width == width
            else self._terms.vector(f"(_ extract {width - 1} 0)", (vector,), width)
        )

    def _number(self, term: Term) -> Term:
        low, high = self._ranges.of(term)
        width, terms = _width((low, high)), self._terms
        if not term.args:
            vector = terms.vector(f"{term.op}.bits", (), width)
            for args in ((self._at(int(low), width), vector), (vector, self._at(int(high), width))):
                self.limits.append(terms.apply("bvsle", args, BOOL))
            return vector
        if term.op == "ite":
            sides = self._alike(term.args[1:], width)
            return terms.vector("ite", (self.formula(term.args[0]), *sides), sides[0].width)
        operands = self._alike(term.args, width + (term.op == "div"))
        op = {"+": "bvadd", "*": "bvmul", "div": "bvsdiv", "mod": "bvsmod"}.get(term.op)
        # For a positive divisor `bvsmod` is `mod`; with that taken off, `bvsdiv` rounds as `div` does.
        if op is None or (term.op in ("div", "mod") and self._ranges.of(term.args[1])[0] <= 0):
            raise Unbounded
        if term.op == "div":
            remainder = terms.vector("bvsmod", operands, operands[0].width)
            operands = (terms.vector("bvsub", (operands[0], remainder), remainder.width), operands[1])
        return terms.vector(op, operands, operands[0].width)
