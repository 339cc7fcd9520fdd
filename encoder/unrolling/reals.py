"""The operators on reals, where an operand is symbolic.

A double is a rational, with three values beyond the largest for the infinities and NaN. Z3's own floating
point is too slow: one division of a random number takes it seconds. So a result is a variable within the
rounding error of the exact one, and equal to it where that is plainly a double. This allows every value
that the program computes, and a few more, so each such variable has a caveat. When a model rounds wrongly,
`lemma` gives the true result for its operands.
"""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from scoopcheck.encoder.terms import BOOL, INT, REAL, Formula, Term, Terms, bounds
from scoopcheck.encoder.unrolled import Rounding
from scoopcheck.encoder.unrolling.approximations import Approximations, Place
from scoopcheck.frontend.operators import OPERATORS

_LARGEST = sys.float_info.max
_GRID = 1024.0
"""A multiple of its inverse that is not too large needs no rounding."""
_WIDEST_INTEGER = 2**64
_FUNCTIONS = {"add": "+", "sub": "-", "mul": "*", "real_div": "/"}
_UNDERFLOWING = ("mul", "real_div", "single")


class _Format(NamedTuple):
    """A floating-point format.

    `digits` is the length of the significand in bits, and `tiniest` the least positive value.
    """

    digits: int
    tiniest: float
    largest: float


class _Kind(NamedTuple):
    """When a real is negative, zero, infinite or the like, and values that stand for all of that kind."""

    holds: Formula
    samples: tuple[float, ...]


_DOUBLE = _Format(53, 5e-324, _LARGEST)
_SINGLE = _Format(24, 2.0**-149, 2.0**128 - 2.0**104)


def as_double(value: Fraction) -> float:
    """The double that a rational of a model stands for."""
    if abs(value) <= _LARGEST:
        return float(value)
    return -math.inf if value < 0 else math.inf if value <= 2**1024 else math.nan


def lemma(terms: Terms, rounding: Rounding, values: Sequence[Any]) -> Formula:
    """That the operation has its true result if its operands have `values`."""
    if not all(map(math.isfinite, values)) or (rounding.operator == "real_div" and values[1] == 0):
        return True
    result = OPERATORS[rounding.operator](*values)
    applies = terms.all(map(terms.eq, rounding.operands, values))
    if rounding.operator != "single" and abs(result) < _LARGEST:
        # It is also the result for all other operands whose exact result is nearer to it than to a neighbour.
        twice = terms.apply("*", (2.0, rounding.exact), REAL)
        below, above = (
            terms.apply("+", (result, math.nextafter(result, end)), REAL) for end in (-math.inf, math.inf)
        )
        outside = terms.any(terms.apply("<=", pair, BOOL) for pair in ((twice, below), (above, twice)))
        applies = terms.or_(applies, terms.and_(rounding.is_finite, terms.not_(outside)))
    return terms.implies(applies, terms.eq(rounding.result, result))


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
            case "add" | "sub" | "mul" | "real_div":
                exact = self._terms.apply(_FUNCTIONS[name], tuple(map(self._terms.keyed, (a, b))), REAL)
                if name == "real_div" and isinstance(b, Term):
                    exact = self._quotient(exact, a, b)
                may_be_singular = name == "real_div" and bounds(b)[0] <= 0 <= bounds(b)[1]
                limits = (-math.inf, math.inf) if may_be_singular else _image(OPERATORS[name], a, b)
                return self._rounded(name, exact, (a, b), limits)
            case "single":
                return self._rounded(name, a, (a,), _image(OPERATORS[name], a))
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
        return self._rounded("to_real", exact, (number,), (float(low), float(high)))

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
        self, name: str, exact: Term, operands: tuple[Any, ...], limits: tuple[float, float]
    ) -> Term:
        """The result of the operator `name`, which is `exact` before rounding."""
        format_ = _SINGLE if name == "single" else _DOUBLE
        result = self._approximations.variable(("rounded", exact, format_), REAL, *limits)
        self._approximations.define_later(
            result, partial(self._define, name, exact, operands, result, format_)
        )
        return result

    def _define(
        self, name: str, exact: Term, operands: tuple[Any, ...], result: Term, format_: _Format, place: Place
    ) -> None:
        terms = self._terms
        is_finite: Formula = True
        beyond: Formula = True
        if not _is_finite(result):
            is_regular = terms.and_(
                *(self._within(operand, _LARGEST) for operand in operands),
                name != "real_div" or terms.not_(self._within(operands[1], 0.0)),
            )
            is_finite = terms.and_(is_regular, self._within(exact, format_.largest))
            overflows = terms.ite(
                self._le(0.0, exact),
                self._is_one_of(result, (format_.largest, math.inf)),
                self._is_one_of(result, (-format_.largest, -math.inf)),
            )
            beyond = terms.ite(is_regular, overflows, terms.all(self._singular(name, operands, result)))
        negative = terms.not_(self._le(0.0, exact))
        error = terms.apply("*", (2.0**-format_.digits, self._size(exact)), REAL)
        error = terms.apply("+", (error, format_.tiniest), REAL) if name in _UNDERFLOWING else error
        close = terms.and_(
            terms.apply("<=", (terms.apply("-", (exact, error), REAL), result), BOOL),
            terms.apply("<=", (result, terms.apply("+", (exact, error), REAL)), BOOL),
            terms.ite(negative, self._le(result, 0.0), self._le(0.0, result)),
            terms.implies(self.is_plain(exact, format_.digits), terms.eq(result, exact)),
        )
        self._approximations.define(result, terms.ite(is_finite, close, beyond))
        hint = terms.implies(is_finite, terms.eq(result, exact))
        rounding = Rounding(name, operands, is_finite, exact, result)
        self._approximations.doubt(result, "rounding", hint, rounding, place)

    def _quotient(self, exact: Term, a: Any, b: Term) -> Term:
        """A variable with the sign and the rough size of `a / b`. Z3 may never end on the division itself."""
        terms, quotient = self._terms, self._approximations.variable(("quotient", exact), REAL)

        def define(place: Place) -> None:
            is_positive = terms.eq(self._le(0.0, a), self._le(0.0, b))
            signed = terms.ite(is_positive, self._le(0.0, quotient), self._le(quotient, 0.0))
            smaller = terms.apply("<=", (self._size(quotient), self._size(a)), BOOL)
            larger = terms.apply("<=", (self._size(a), self._size(quotient)), BOOL)
            sized = terms.and_(
                terms.implies(self._le(1.0, self._size(b)), smaller),
                terms.implies(self._within(b, 1.0), larger),
            )
            low, high = sorted(map(abs, bounds(b)))
            if _is_finite(b) and bounds(b)[0] * bounds(b)[1] > 0:
                least, most = (terms.apply("*", (end, self._size(quotient)), REAL) for end in (low, high))
                within = (
                    terms.apply("<=", pair, BOOL) for pair in ((least, self._size(a)), (self._size(a), most))
                )
                sized = terms.and_(sized, *within)
            is_fraction = terms.eq(self._within(quotient, 1.0), self._le(self._size(a), self._size(b)))
            self._approximations.doubt(quotient, "a division by a value that is not known", place=place)
            is_zero = terms.eq(self._within(quotient, 0.0), self._within(a, 0.0))
            known = terms.or_(self._within(b, 0.0), terms.and_(signed, sized, is_fraction, is_zero))
            self._approximations.define(quotient, known)

        if isinstance(a, Term) or math.isfinite(a):
            self._approximations.define_later(quotient, define)
        return quotient

    def _size(self, value: Any) -> Any:
        if not isinstance(value, Term):
            return abs(value)
        return self._terms.ite(self._le(0.0, value), value, self._terms.apply("-", (value,), REAL))

    def _singular(self, name: str, operands: tuple[Any, ...], result: Term) -> Iterator[Formula]:
        """The result when an operand is not finite, or a divisor is zero. It depends only on their kinds."""
        for kinds in product(*map(self._kinds, operands)):
            samples = list(product(*(kind.samples for kind in kinds)))
            if not all(map(math.isfinite, samples[0])) or (name == "real_div" and samples[0][1] == 0):
                results = [OPERATORS[name](*sample) for sample in samples]
                holds = self._terms.all(kind.holds for kind in kinds)
                yield self._terms.implies(holds, self._is_one_of(result, results))

    def _kinds(self, value: Any) -> list[_Kind]:
        if not isinstance(value, Term):
            return [_Kind(True, (value,))]
        terms, is_finite = self._terms, _is_finite(value) or self._within(value, _LARGEST)
        negative, positive = terms.not_(self._le(0.0, value)), terms.not_(self._le(value, 0.0))
        kinds = [
            _Kind(terms.and_(is_finite, negative), (-1.0,)),
            _Kind(self._within(value, 0.0), (0.0, -0.0)),
            _Kind(terms.and_(is_finite, positive), (1.0,)),
            _Kind(terms.and_(terms.not_(is_finite), negative), (-math.inf,)),
            _Kind(terms.and_(terms.not_(is_finite), positive, self._is_number(value)), (math.inf,)),
            _Kind(terms.not_(self._is_number(value)), (math.nan,)),
        ]
        return [kind for kind in kinds if kind.holds is not False]

    def _is_one_of(self, value: Term, constants: Sequence[float]) -> Formula:
        return self._terms.any(self._terms.eq(value, constant) for constant in constants)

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
