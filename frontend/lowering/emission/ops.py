"""Builds core expressions, folding what is constant."""

from scoopcheck.frontend import traversal
from scoopcheck.frontend.core import Const, Expr, Op, Range, Sort
from scoopcheck.frontend.operators import OPERATORS, TooLarge, wrap

TRUE, FALSE, VOID = Const(True), Const(False), Const(None)
_LONGEST_FOLDED_TEXT = 10_000


def op(name: str, sort: Sort, *args: Expr, range: Range | None = None) -> Expr:
    values = [arg.value for arg in args if isinstance(arg, Const)]
    if len(values) == len(args) and name in OPERATORS and sort is not Sort.SEQ and () not in values:
        try:
            value = OPERATORS[name](*values)
        except TooLarge:
            return Op(name, args, sort, range)
        if sort is not Sort.TEXT or len(value) <= _LONGEST_FOLDED_TEXT:
            return Const(wrap(value, range) if range else value)
    return Op(name, args, sort, range)


def is_true(expr: Expr) -> bool:
    return isinstance(expr, Const) and expr.value is True


def is_false(expr: Expr) -> bool:
    return isinstance(expr, Const) and expr.value is False


def negation(a: Expr) -> Expr:
    return a.args[0] if isinstance(a, Op) and a.name == "not" else op("not", Sort.BOOL, a)


def both(a: Expr, b: Expr) -> Expr:
    if is_true(a) or is_false(b):
        return b
    return a if is_true(b) or is_false(a) else Op("and", (a, b), Sort.BOOL)


def either(a: Expr, b: Expr) -> Expr:
    if is_false(a) or is_true(b):
        return b
    return a if is_false(b) or is_true(a) else Op("or", (a, b), Sort.BOOL)


def choice(condition: Expr, a: Expr, b: Expr, sort: Sort) -> Expr:
    if isinstance(condition, Const):
        return a if condition.value else b
    return Op("choose", (condition, a, b), sort)


def test(name: str, a: Expr, b: Expr) -> Expr:
    """A binary operator that gives a BOOL."""
    return op(name, Sort.BOOL, a, b)


def is_void(a: Expr) -> Expr:
    return test("eq", a, VOID)


def is_attached(a: Expr) -> Expr:
    return negation(is_void(a))


def is_a(a: Expr, type_key: str) -> Expr:
    return test("is_a", a, Const(type_key))


def size(expr: Expr) -> int:
    return sum(1 for _ in traversal.subexpressions([expr]))
