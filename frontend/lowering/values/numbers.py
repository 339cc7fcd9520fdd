"""The conversions and comparisons of basic values that need no call."""

from dataclasses import replace

from scoopcheck.frontend.core import Assumption, Const, Expr, Op, Range, Sort
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem.types import Type

_NAN_IS_UNORDERED = "a NaN that is compared here is unordered, as it is without `total_order_on_reals`"


def converted(value: TypedExpr, target: Type) -> TypedExpr | None:
    """`value` in a type that is at least as wide, or a literal in a type that can hold it."""
    source = value.type
    if target.sort is Sort.REAL and source.is_integer:
        return TypedExpr(rounded(ops.op("to_real", Sort.REAL, value.expr), target), target)
    if target.sort is Sort.REAL and source.sort is Sort.REAL:
        if value.literal:
            return TypedExpr(rounded(value.expr, target), target)
        return None if _is_single(target) and not _is_single(source) else TypedExpr(value.expr, target)
    if source.range and target.range and _family(source) == _family(target):
        low, high = (_values_of(value.expr) if value.literal else None) or source.range
        if target.range[0] <= low and high <= target.range[1]:
            return TypedExpr(value.expr, target)
    return None


def narrowed(value: TypedExpr, target: Type) -> TypedExpr | None:
    """A narrowing that only some compilers allow: a `REAL_64` as a `REAL_32`, and any constant that the type
    can hold.
    """
    if value.type.sort is target.sort is Sort.REAL:
        return TypedExpr(rounded(value.expr, target), target)
    return converted(replace(value, literal=True), target) if is_constant(value.expr) else None


def is_constant(expr: Expr) -> bool:
    """A constant that `--set` gives a range is one too."""
    return isinstance(expr, Const) or _values_of(expr) is not None


def _values_of(expr: Expr) -> Range | None:
    """The least and the greatest value of an integer constant."""
    match expr:
        case Const(int(value)):
            return value, value
        case Op("parameter", (_, Const(int(low)), Const(int(high)))):
            return low, high
    return None


def compared(s: Scope, position: Position, name: str, a: TypedExpr, b: TypedExpr) -> Expr:
    """`eq`, `lt` or `le` on two basic values of one sort, with reals in the order of the dialect."""
    total = s.universe.dialect.total_order_on_reals
    # Built-in code compares the user's own values only where it searches a container.
    is_guess = total is None and (not position.source.builtin or bool(s.current.type.generics))
    if a.type.sort is not Sort.REAL or not (total or is_guess):
        return ops.test(name, a.expr, b.expr)
    x, y = (s.small(position, value, 1).expr for value in (a, b))
    holds, x_is_nan, y_is_nan = ops.test(name, x, y), _is_nan(x), _is_nan(y)
    if is_guess:
        with s.only_if(position, ops.either(x_is_nan, y_is_nan)):
            s.emit(Assumption(position, _NAN_IS_UNORDERED))
        return holds
    beside_nan = {"eq": y_is_nan, "lt": ops.negation(y_is_nan), "le": ops.TRUE}[name]
    return ops.either(holds, ops.both(x_is_nan, beside_nan))


def _is_nan(real: Expr) -> Expr:
    return ops.negation(ops.test("le", real, real))


def rounded(expr: Expr, type_: Type) -> Expr:
    return ops.op("single", Sort.REAL, expr) if _is_single(type_) else expr


def _is_single(type_: Type) -> bool:
    return type_.cls.name == "REAL_32"


def _family(type_: Type) -> str:
    return "INTEGER" if type_.is_integer else type_.cls.name.partition("_")[0]
