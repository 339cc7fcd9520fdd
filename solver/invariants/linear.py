"""Linear forms over integer symbols, and comparisons of them with zero."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from scoopcheck.frontend.operators import wrap

Terms: TypeAlias = tuple[tuple[int, int], ...]
"""Pairs of a symbol and its coefficient, which is not 0, in the order of the symbols."""
Values: TypeAlias = Mapping[int, int]


class Linear(NamedTuple):
    """A sum of multiples of symbols, and a constant."""

    terms: Terms = ()
    constant: int = 0

    @staticmethod
    def of(symbol: int) -> Linear:
        return Linear(((symbol, 1),))

    @property
    def symbols(self) -> list[int]:
        return [symbol for symbol, _ in self.terms]

    def plus(self, other: Linear, times: int = 1) -> Linear:
        sums = dict(self.terms)
        for symbol, coefficient in other.terms:
            sums[symbol] = sums.get(symbol, 0) + times * coefficient
        terms = tuple(sorted(term for term in sums.items() if term[1]))
        return Linear(terms, self.constant + times * other.constant)

    def minus(self, other: Linear) -> Linear:
        return self.plus(other, -1)

    def times(self, factor: int) -> Linear:
        return Linear().plus(self, factor)

    def shifted(self, by: int) -> Linear:
        return Linear(self.terms, self.constant + by)

    def substitute(self, forms: Mapping[int, Linear]) -> Linear:
        result = Linear(tuple(term for term in self.terms if term[0] not in forms), self.constant)
        for symbol, coefficient in self.terms:
            if symbol in forms:
                result = result.plus(forms[symbol], coefficient)
        return result

    def value(self, values: Values) -> int:
        total = self.constant
        for symbol, coefficient in self.terms:
            total += coefficient * values[symbol]
        return total


def primitive(terms: Terms) -> tuple[Terms, int]:
    """`terms` as a factor times terms that have no common divisor, and start with a positive one."""
    factor = math.gcd(*(coefficient for _, coefficient in terms)) * (1 if terms[0][1] > 0 else -1)
    return tuple((symbol, coefficient // factor) for symbol, coefficient in terms), factor


class Atom(NamedTuple):
    """Says that the sum of `terms` is in `relation` to `bound`. That is one of <=, >=, = and /=."""

    terms: Terms
    relation: str
    bound: int

    @property
    def form(self) -> Linear:
        return Linear(self.terms)

    def admits(self, value: int) -> bool:
        if self.relation == "<=":
            return value <= self.bound
        if self.relation == ">=":
            return value >= self.bound
        return (value == self.bound) == (self.relation == "=")

    def holds(self, values: Values) -> bool:
        total = 0
        for symbol, coefficient in self.terms:
            total += coefficient * values[symbol]
        return self.admits(total)

    def negated(self) -> Atom:
        relation, shift = {"<=": (">=", 1), ">=": ("<=", -1), "=": ("/=", 0), "/=": ("=", 0)}[self.relation]
        return Atom(self.terms, relation, self.bound + shift)


def at_most_zero(form: Linear) -> Atom | bool:
    if not form.terms:
        return form.constant <= 0
    terms, factor = primitive(form.terms)
    bound = -form.constant // abs(factor)
    return Atom(terms, "<=", bound) if factor > 0 else Atom(terms, ">=", -bound)


def is_zero(form: Linear) -> Atom | bool:
    if not form.terms:
        return form.constant == 0
    terms, factor = primitive(form.terms)
    return form.constant % factor == 0 and Atom(terms, "=", -form.constant // factor)


class Role(Enum):
    """What a symbol stands for."""

    PARAMETER = auto()
    """A constant that the user gave a range."""
    SHARED = auto()
    """A field in a shared region, or the count of a sequence there."""
    COUNT = auto()
    """The number of tasks at a place."""
    TALLY = auto()
    """The sum of one slot over the tasks at a place."""
    SLOT = auto()
    """A number that a task keeps from one step to the next."""
    FREE = auto()
    """Any number within its bounds, chosen anew in each step."""
    WRAPPED = auto()
    """Its `form`, if that is within its bounds. Otherwise any number within them."""
    QUOTIENT = auto()
    """Its `form` over its `divisor`, rounded down."""


GLOBAL_ROLES = (Role.PARAMETER, Role.SHARED, Role.COUNT, Role.TALLY)


class Symbol(NamedTuple):
    """`key` tells it from the others of its role."""

    role: Role
    key: Hashable = None
    low: float = -math.inf
    high: float = math.inf
    form: Linear = Linear()
    divisor: int = 1

    def derived(self, values: Values) -> int:
        """The value of a WRAPPED or a QUOTIENT in a real execution."""
        value = self.form.value(values)
        if self.role is Role.QUOTIENT:
            return value // self.divisor
        return wrap(value, (int(self.low), int(self.high)))


class Symbols:
    """Numbers the symbols."""

    def __init__(self) -> None:
        self._numbers: dict[Symbol, int] = {}
        self._symbols: list[Symbol] = []

    def __getitem__(self, number: int) -> Symbol:
        return self._symbols[number]

    def number(self, symbol: Symbol) -> int:
        if symbol not in self._numbers:
            self._numbers[symbol] = len(self._symbols)
            self._symbols.append(symbol)
        return self._numbers[symbol]

    def form(self, symbol: Symbol) -> Linear:
        return Linear.of(self.number(symbol))

    def bounds(self, form: Linear) -> tuple[float, float]:
        low: float = form.constant
        high: float = form.constant
        for number, coefficient in form.terms:
            ends = coefficient * self[number].low, coefficient * self[number].high
            low, high = low + min(ends), high + max(ends)
        return low, high

    def below(self, numbers: Iterable[int]) -> set[int]:
        """These symbols, and those from which they are derived."""
        found: set[int] = set()
        pending = list(numbers)
        while pending:
            if (number := pending.pop()) not in found:
                found.add(number)
                pending += self[number].form.symbols
        return found

    def unwrapped(self, form: Linear) -> Linear:
        """What `form` is if nothing overflows."""
        inner = {n: self.unwrapped(self[n].form) for n in form.symbols if self[n].role is Role.WRAPPED}
        return form.substitute(inner)
