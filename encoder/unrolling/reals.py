"""The operators on reals, where an operand is symbolic.

A double is a rational, with three values beyond the largest for the infinities and NaN. Z3's own floating
point is too slow: one division of a random number takes it seconds. So a result is a variable within the
rounding error of the exact one, and equal to it where that is plainly a double. This allows every value
that the program computes, and a few more, so each such variable has a caveat.
"""

import math
import sys
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from scoopcheck.encoder.terms import BOOL, INT, REAL, Formula, Term, Terms, bounds
from scoopcheck.encoder.unrolling.approximations import Approximations
from scoopcheck.frontend.operators import OPERATORS

_LARGEST = sys.float_info.max
_GRID = 1024.0
"""A multiple of its inverse that is not too large needs no rounding."""
_WIDEST_INTEGER = 2**64
_FUNCTIONS = {"add": "+", "sub": "-", "mul": "*", "real_div": "/"}


class _Format(NamedTuple):
    """A floating-point format.

    `digits` is the length of the significand in bits, and `tiniest` the least positive value.
    """

    digits: int
    tiniest: float
    largest: float


_DOUBLE = _Format(53, 5e-324, _LARGEST)
_SINGLE = _Format(24, 2.0**-149, 2.0**128 - 2.0**104)


def as_double(value: Fraction) -> float:
    """The double that a rational of a model stands for."""
    if abs(value) <= _LARGEST:
        return float(value)
    return -math.inf if value < 0 else math.inf if value <= 2**1024 else math.nan


def _is_finite(value: Any) -> bool:
    return all(map(math.isfinite, bounds(value)))


def _image(function: Callable[..., float], *args: Any) -> tuple[float, float]:
    """Bounds for a function that is monotonic in each argument, as rounded arithmetic is."""
    corners = [function(*corner) for corner in product(*map(bounds, args))]
    is_finite = all(map(_is_finite, args)) and all(map(math.isfinite, corners))
    return (min(corners), max(corners)) if is_finite else (-math.inf, math.inf)


class Reals:
    """The rules that turn operators on reals into terms."""

    def __init__(self, terms: Terms, approximations: Approximations) -> None:
        self._terms = terms
        self._approximations = approximations

    def apply(self, name: str, a: Any, b: Any = None) -> Any:
        """None if the operator has no rule."""
        match name:
            case "eq" | "le" | "lt":
                return self._terms.and_(self._is_number(a), self._is_number(b), self._compare(name, a, b))
            case "real_div" if isinstance(b, Term) or b == 0:
                return None
            case "add" | "sub" | "mul" | "real_div":
                exact = self._terms.apply(_FUNCTIONS[name], tuple(map(self._terms.keyed, (a, b))), REAL)
                limits = _image(OPERATORS[name], a, b)
                return self._rounded(exact, (a, b), limits, _DOUBLE, underflows=name in ("mul", "real_div"))
            case "single":
                return self._rounded(a, (a,), _image(OPERATORS[name], a), _SINGLE, underflows=True)
            case "convert":
                return a
            case "floor" | "truncate":
                return self._whole(name, a)
        return None

    def of_integer(self, number: Any) -> Any:
        terms = self._terms
        low, high = (min(max(end, -_WIDEST_INTEGER), _WIDEST_INTEGER) for end in bounds(number))
        number = terms.ite(terms.between(int(low), number, int(high)), number, int(low))
        if not isinstance(number, Term):
            return float(number)
        exact = terms.apply("to_real", (number,), REAL, float(low), float(high))
        if max(-low, high) <= 2**_DOUBLE.digits:
            return exact
        return self._rounded(exact, (), (float(low), float(high)), _DOUBLE, underflows=False)

    def is_plain(self, value: Term, digits: int = _DOUBLE.digits) -> Formula:
        """A condition under which a rational surely has so many significant bits."""
        terms, most = self._terms, 2.0**digits
        scaled = terms.apply("*", (_GRID, value), REAL)
        return terms.any(
            terms.and_(terms.apply("is_int", (each,), BOOL), self._within(each, most))
            for each in (value, scaled)
        )

    def _le(self, a: Any, b: Any) -> Formula:
        if not isinstance(a, Term) and not isinstance(b, Term):
            return bool(a <= b)
        if _is_finite(a) and _is_finite(b) and (bounds(a)[1] <= bounds(b)[0] or bounds(a)[0] > bounds(b)[1]):
            return bounds(a)[1] <= bounds(b)[0]
        return self._terms.apply("<=", (a, b), BOOL)

    def _within(self, value: Any, most: float) -> Formula:
        return self._terms.and_(self._le(-most, value), self._le(value, most))

    def _is_number(self, value: Any) -> Formula:
        return _is_finite(value) or self._le(value, math.inf)

    def _compare(self, name: str, a: Any, b: Any) -> Formula:
        if name == "eq":
            return self._terms.and_(self._at_most(a, b), self._at_most(b, a))
        return self._at_most(a, b) if name == "le" else self._terms.not_(self._at_most(b, a))

    def _at_most(self, a: Any, b: Any) -> Formula:
        """Nothing lies between a constant and the next double, so a model survives being rounded."""
        holds = a is b or self._le(a, b)
        if isinstance(holds, Term) and isinstance(a, Term) != isinstance(b, Term):
            if isinstance(a, Term):
                beyond = self._le(math.nextafter(b, math.inf), a)
            else:
                beyond = self._le(b, math.nextafter(a, -math.inf))
            if not any(isinstance(end, float) and not math.isfinite(end) for end in (a, b)):
                self._approximations.define(holds, self._terms.or_(holds, beyond))
        return holds

    def _rounded(
        self,
        exact: Term,
        operands: tuple[Any, ...],
        limits: tuple[float, float],
        format_: _Format,
        underflows: bool,
    ) -> Term:
        """Any value at all where an operand is not finite, or the result too large."""
        terms = self._terms
        result = self._approximations.variable(("rounded", exact, format_), REAL, *limits)
        is_finite = _is_finite(result) or terms.and_(
            *(self._within(operand, _LARGEST) for operand in operands), self._within(exact, format_.largest)
        )
        negative = terms.not_(self._le(0.0, exact))
        size = terms.ite(negative, terms.apply("-", (exact,), REAL), exact)
        error = terms.apply("*", (2.0**-format_.digits, size), REAL)
        error = terms.apply("+", (error, format_.tiniest), REAL) if underflows else error
        close = terms.and_(
            terms.apply("<=", (terms.apply("-", (exact, error), REAL), result), BOOL),
            terms.apply("<=", (result, terms.apply("+", (exact, error), REAL)), BOOL),
            terms.ite(negative, self._le(result, 0.0), self._le(0.0, result)),
            terms.implies(self.is_plain(exact, format_.digits), terms.eq(result, exact)),
        )
        self._approximations.define(result, terms.implies(is_finite, close))
        self._approximations.doubt(result, "rounding", terms.and_(is_finite, terms.eq(result, exact)))
        return result

    def _whole(self, name: str, a: Term) -> Any:
        terms = self._terms
        low, high = _image(OPERATORS[name], a) if _is_finite(a) else (-math.inf, math.inf)
        whole = terms.apply("to_int", (a,), INT)
        if name == "truncate":
            upwards = terms.mul(-1, terms.apply("to_int", (terms.apply("-", (a,), REAL),), INT))
            whole = terms.ite(self._le(0.0, a), whole, upwards)
        if _is_finite(a):
            return terms.apply("+", (whole, 0), INT, low, high)
        return terms.ite(self._within(a, _LARGEST), whole, self._approximations.guess(name, INT, [a]))
