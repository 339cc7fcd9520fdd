"""Integers along a path. What is not linear gives any value."""

from scoopcheck.frontend.core import Range
from scoopcheck.frontend.operators import wrap
from scoopcheck.solver.invariants.linear import Linear, Role, Symbol, at_most_zero, is_zero
from scoopcheck.solver.invariants.paths import Path
from scoopcheck.solver.invariants.values import Number, Symbolic

_LARGEST_MODULUS = 8
"""The path forks on a remainder by at most this, so that the task's place can depend on it."""
_LARGEST_FACTOR = 2**128
"""A form that outgrows this, as a hash does in a loop, is any value. Its bounds would overflow a float."""


def form_of(value: Number) -> Linear:
    """Equal to `value` up to wrapping."""
    return value.form if isinstance(value, Symbolic) else Linear((), value)


def exact(form: Linear) -> Number:
    return Symbolic(form) if form.terms else form.constant


class Arithmetic:
    """`moduli` gets, for each symbol of which the path takes a small remainder, the modulus."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._symbols = path.symbols
        self.moduli: dict[int, int] = {}

    def fits(self, value: Number, bounds: Range) -> bool:
        """Whether `value` is its form, wrapped into `bounds`."""
        if isinstance(value, Symbolic) and value.range:
            return value.range == bounds
        low, high = self._symbols.bounds(form_of(value))
        return bounds[0] <= low and high <= bounds[1]

    def observed(self, value: Number) -> Linear:
        if isinstance(value, Symbolic) and value.range:
            return self._symbols.form(Symbol(Role.WRAPPED, None, *value.range, value.form))
        return form_of(value)

    def any(self, bounds: Range | None) -> Number:
        return exact(self._path.free(*bounds or ()))

    def at_most(self, a: Number, b: Number, margin: int = 0) -> bool:
        return self._path.decide(at_most_zero(self.observed(a).minus(self.observed(b)).shifted(margin)))

    def equal(self, a: Number, b: Number) -> bool:
        if isinstance(a, Symbolic) and isinstance(b, Symbolic) and a.range and a.range == b.range:
            # Two that are near each other are equal if their forms are, however often both have wrapped.
            span, difference = a.range[1] - a.range[0], a.form.minus(b.form)
            return self._path.decide(
                is_zero(self.observed(self._wrapped(difference, (-span, span), span + 1)))
            )
        return self._path.decide(is_zero(self.observed(a).minus(self.observed(b))))

    def apply(self, name: str, operands: list[Number], bounds: Range | None) -> Number:
        """An operator from integers to an integer."""
        if name == "convert":
            return self._wrapped(self._congruent(operands[0], bounds), bounds)
        if name in ("add", "sub", "mul"):
            a, b = (self._congruent(operand, bounds) for operand in operands)
            if name != "mul":
                return self._wrapped(a.plus(b, 1 if name == "add" else -1), bounds)
            if not (a.terms and b.terms):
                return self._wrapped(a.times(b.constant) if a.terms else b.times(a.constant), bounds)
        elif name in ("div", "mod") and isinstance(divisor := operands[1], int) and divisor > 0:
            return self._wrapped(self._divided(name, operands[0], divisor), bounds)
        return self.any(bounds)

    def remainder(self, form: Linear, modulus: int) -> int:
        """From 0 up, whatever the sign."""
        rest = self._remainder(Linear(form.terms), modulus)
        found = next((r for r in range(modulus - 1) if self._path.decide(is_zero(rest.shifted(-r)))), -1)
        return (found + form.constant) % modulus

    def assume_remainder(self, form: Linear, modulus: int, remainder: int) -> None:
        atom = is_zero(self._remainder(form, modulus).shifted(-remainder))
        assert not isinstance(atom, bool)
        self._path.assume(atom)

    def _remainder(self, form: Linear, modulus: int) -> Linear:
        if not form.terms:
            return Linear((), form.constant % modulus)
        return form.plus(self._symbols.form(Symbol(Role.QUOTIENT, form=form, divisor=modulus)), -modulus)

    def _divided(self, name: str, value: Number, divisor: int) -> Linear:
        """Eiffel rounds a quotient towards zero."""
        form = self.observed(value)
        if name == "mod" and divisor <= _LARGEST_MODULUS:
            assert isinstance(value, Symbolic)
            self.moduli.update(dict.fromkeys(value.form.symbols, divisor))
            is_plain = not value.range or self.at_most(exact(value.form), value.range[1])
            if is_plain and self.at_most(0, exact(value.form)):
                return Linear((), self.remainder(value.form, divisor))
            return Linear((), self._path.choose(range(1 - divisor, divisor if value.range else 1)))
        sign = 1 if self.at_most(0, exact(form)) else -1
        quotient = self._symbols.form(Symbol(Role.QUOTIENT, form=form.times(sign), divisor=divisor))
        return quotient.times(sign) if name == "div" else form.plus(quotient, -sign * divisor)

    def _congruent(self, value: Number, bounds: Range | None) -> Linear:
        """A form that wraps into `bounds` as `value` does."""
        if isinstance(value, Symbolic) and value.range == bounds:
            return value.form
        return self.observed(value)

    def _wrapped(self, form: Linear, bounds: Range | None, modulus: int = 0) -> Number:
        if any(abs(factor) > _LARGEST_FACTOR for factor in (form.constant, *dict(form.terms).values())):
            return self.any(bounds)
        if bounds is None or self.fits(exact(form), bounds):
            return exact(form)
        if form.terms:
            return Symbolic(form, bounds)
        return form.constant % modulus if modulus else wrap(form.constant, bounds)
