"""Hash-consed terms that fold as they are built.

A known value is a plain Python value, so only what the solver must decide is a `Term`. Building these
and printing them is many times faster than building Z3's own objects.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from scoopcheck.frontend.core import Sort
from scoopcheck.frontend.sequences import Rope

BOOL, INT, REAL, TEXT = Sort.BOOL, Sort.INT, Sort.REAL, Sort.TEXT
_SORTS = {bool: BOOL, int: INT, float: REAL, str: TEXT}
_DEEPEST_CHANGE = 6


class Term:
    """An SMT expression.

    `op` is an SMT-LIB function, or the name of a variable, which has no `args`.

    A number lies between `low` and `high`; a REAL may be NaN unless both are finite. `leaves` counts the
    constants of a tree of `ite`s that has nothing else at its leaves, and is 0 for any other term. An INT
    with a `width` is a bit vector.
    """

    __slots__ = ("args", "high", "leaves", "low", "op", "sort", "width")

    def __init__(
        self, op: str, args: tuple[Any, ...], sort: Sort, low: float = -math.inf, high: float = math.inf
    ) -> None:
        self.op = op
        self.args = args
        self.sort = sort
        self.low = low
        self.high = high
        self.leaves = 0
        self.width = 0


Formula: TypeAlias = Term | bool
Number: TypeAlias = Term | int


def sort_of(value: Any) -> Sort:
    return value.sort if isinstance(value, Term) else _SORTS[type(value)]


def bounds(value: Number) -> tuple[float, float]:
    return (value.low, value.high) if isinstance(value, Term) else (value, value)


def is_same(a: Any, b: Any) -> bool:
    """Whether two values are plainly one. 0.0 and -0.0 are not, and NaN is itself."""
    if type(a) is float and type(b) is float:
        return a.hex() == b.hex()
    if type(a) is tuple and type(b) is tuple and a is not b:
        return len(a) == len(b) and all(map(is_same, a, b))
    return a is b or (type(a) is not Rope and bool(a == b))


def product_bounds(a: tuple[float, float], b: tuple[float, float]) -> tuple[float, float]:
    corners = [x * y if x and y else 0 for x in a for y in b]
    # Bounds beyond every integer type tell nothing, and repeated squaring would make them huge.
    low, high = min(corners), max(corners)
    return low if abs(low) < 2**128 else -math.inf, high if abs(high) < 2**128 else math.inf


def leaves(value: Any) -> int:
    return value.leaves if isinstance(value, Term) else 1


def offset(value: Number) -> tuple[Term | None, int]:
    """`value` as a term plus a constant."""
    if not isinstance(value, Term):
        return None, value
    if value.op == "+" and type(value.args[-1]) is int and len(value.args) == 2:
        return value.args[0], value.args[1]
    return value, 0


def subterms(roots: Iterable[Any], seen: set[Term]) -> Iterator[Term]:
    """The terms below `roots` that are not in `seen`, which it adds them to."""
    stack = list(roots)
    while stack:
        term = stack.pop()
        if type(term) is Term and term not in seen:
            seen.add(term)
            stack += term.args
            yield term


class Terms:
    """Builds terms. Two that it built alike are the same object."""

    def __init__(self, parent: Terms | None = None) -> None:
        """With a `parent`, shares the terms that it has, and leaves it without the new ones."""
        self._table: dict[tuple[Any, ...], Term] = dict(parent._table) if parent else {}
        self._variables: int = parent._variables if parent else 0

    def __len__(self) -> int:
        return len(self._table)

    def variable(self, role: str, sort: Sort, low: float = -math.inf, high: float = math.inf) -> Term:
        """`role` is always one of our own words, so users' text never becomes an SMT-LIB symbol."""
        self._variables += 1
        return Term(f"{role}.{self._variables - 1}", (), sort, low, high)

    def apply(
        self, op: str, args: tuple[Any, ...], sort: Sort, low: float = -math.inf, high: float = math.inf
    ) -> Term:
        # 1 and 1.0 are one key to Python, so the sort is part of it.
        key = (op, args, sort is REAL)
        term = self._table.get(key)
        if term is None:
            term = self._table[key] = Term(op, args, sort, low, high)
        return term

    def vector(self, op: str, args: tuple[Any, ...], width: int) -> Term:
        term = self.apply(op, args, INT)
        term.width = width
        return term

    def substitute(self, term: Any, replacements: Mapping[Term, Term], depth: int = _DEEPEST_CHANGE) -> Any:
        """Replaces terms by others that are equal to them. So it is no fault that it stops at some depth."""
        if not isinstance(term, Term) or not (term.args and depth):
            return replacements.get(term, term)
        args = tuple(self.substitute(arg, replacements, depth - 1) for arg in term.args)
        return self.apply(term.op, args, term.sort, term.low, term.high)

    def not_(self, a: Formula) -> Formula:
        if not isinstance(a, Term):
            return not a
        return a.args[0] if a.op == "not" else self.apply("not", (a,), BOOL)

    def _connect(self, op: str, absorbing: bool, parts: Iterable[Formula]) -> Formula:
        kept: dict[Term, None] = {}
        for part in parts:
            if isinstance(part, Term):
                kept[part] = None
            elif part is absorbing:
                return absorbing
        if len(kept) < 2:
            return next(iter(kept), not absorbing)
        for term in kept:
            if term.op == "not" and term.args[0] in kept:
                return absorbing
        return self.apply(op, tuple(kept), BOOL)

    def all(self, parts: Iterable[Formula]) -> Formula:
        return self._connect("and", False, parts)

    def any(self, parts: Iterable[Formula]) -> Formula:
        return self._connect("or", True, parts)

    def and_(self, *parts: Formula) -> Formula:
        return self._connect("and", False, parts)

    def or_(self, *parts: Formula) -> Formula:
        return self._connect("or", True, parts)

    def implies(self, a: Formula, b: Formula) -> Formula:
        return self._connect("or", True, (self.not_(a), b))

    def ite(self, condition: Formula, a: Any, b: Any) -> Any:
        if not isinstance(condition, Term):
            return a if condition else b
        if condition.op == "not":
            return self.ite(condition.args[0], b, a)
        if isinstance(a, Term) and a.op == "ite" and a.args[0] is condition:
            a = a.args[1]
        if isinstance(b, Term) and b.op == "ite" and b.args[0] is condition:
            b = b.args[2]
        if is_same(a, b):
            return a
        sort = sort_of(a)
        if sort is BOOL:
            return self._boolean_ite(condition, a, b)
        if sort is REAL:
            a, b = self.keyed(a), self.keyed(b)
        term = self.apply("ite", (condition, a, b), sort)
        if sort is INT or (sort is REAL and all(map(math.isfinite, (*bounds(a), *bounds(b))))):
            (low_a, high_a), (low_b, high_b) = bounds(a), bounds(b)
            term.low, term.high = min(low_a, low_b), max(high_a, high_b)
        if leaves(a) and leaves(b):
            term.leaves = leaves(a) + leaves(b)
        return term

    def keyed(self, real: Any) -> Any:
        """-0.0 as a term, since the table of terms would take it for 0.0."""
        return self.apply("(- 0.0)", (), REAL, 0.0, 0.0) if is_same(real, -0.0) else real

    def _boolean_ite(self, condition: Term, a: Formula, b: Formula) -> Formula:
        if a is True or a is condition:
            return self.or_(condition, b)
        if b is False or b is condition:
            return self.and_(condition, a)
        if a is False:
            return self.and_(self.not_(condition), b)
        if b is True:
            return self.or_(self.not_(condition), a)
        return self.apply("ite", (condition, a, b), BOOL)

    def eq(self, a: Any, b: Any) -> Formula:
        if a is b:
            return True
        if not isinstance(a, Term):
            if not isinstance(b, Term):
                return bool(a == b) or is_same(a, b)
            a, b = b, a
        if isinstance(b, bool):
            return a if b else self.not_(a)
        if a.sort is INT:
            low, high = bounds(b)
            if a.high < low or high < a.low:
                return False
            (base_a, shift_a), (base_b, shift_b) = offset(a), offset(b)
            if base_a is base_b:
                return shift_a == shift_b
            if base_b is None:
                a, b = base_a, shift_b - shift_a
        return self.apply("=", (a, b), BOOL)

    def le(self, a: Number, b: Number) -> Formula:
        """On INTs. A comparison with a constant has one form, so that a path's facts recognise it."""
        (low_a, high_a), (low_b, high_b) = bounds(a), bounds(b)
        if high_a <= low_b or low_a > high_b:
            return high_a <= low_b
        (base_a, shift_a), (base_b, shift_b) = offset(a), offset(b)
        if base_a is base_b:
            return shift_a <= shift_b
        if base_b is None:
            return self.apply("<=", (base_a, shift_b - shift_a), BOOL)
        if base_a is None:
            return self.not_(self.apply("<=", (base_b, shift_a - shift_b - 1), BOOL))
        return self.apply("<=", (a, b), BOOL)

    def lt(self, a: Number, b: Number) -> Formula:
        return self.not_(self.le(b, a))

    def between(self, low: Number, value: Number, high: Number) -> Formula:
        return self.and_(self.le(low, value), self.le(value, high))

    def sum(self, parts: Iterable[Number]) -> Number:
        constant, bases = 0, []
        for part in parts:
            base, shift = offset(part)
            constant += shift
            if base is not None:
                bases.append(base)
        if not bases:
            return constant
        total = bases[0]
        if len(bases) > 1:
            low, high = sum(base.low for base in bases), sum(base.high for base in bases)
            total = self.apply("+", tuple(bases), INT, low, high)
        if constant:
            total = self.apply("+", (total, constant), INT, total.low + constant, total.high + constant)
        return total

    def add(self, a: Number, b: Number) -> Number:
        return self.sum((a, b))

    def sub(self, a: Number, b: Number) -> Number:
        (base_a, shift_a), (base_b, shift_b) = offset(a), offset(b)
        if base_a is base_b or base_b is None:
            return shift_a - shift_b if base_a is base_b else self.add(a, -shift_b)
        return self.sum((a, self.mul(-1, base_b), -shift_b))

    def mul(self, a: Number, b: Number) -> Number:
        if isinstance(a, Term) and not isinstance(b, Term):
            a, b = b, a
        if not isinstance(a, Term):
            if not isinstance(b, Term):
                return a * b
            if a in (0, 1):
                return b if a else 0
        return self.apply("*", (a, b), INT, *product_bounds(bounds(a), bounds(b)))
