"""The conversions between numeric types, and between character types, that need no call."""

from dataclasses import replace

from scoopcheck.frontend.core import Const, Expr, Sort
from scoopcheck.frontend.lowering import ops
from scoopcheck.frontend.lowering.scope import Value
from scoopcheck.frontend.typesystem.types import Type


def converted(value: Value, target: Type) -> Value | None:
    """`value` in a type that is at least as wide, or a literal in a type that can hold it."""
    source = value.type
    if target.sort is Sort.REAL and source.is_integer:
        return Value(rounded(ops.op("to_real", Sort.REAL, value.expr), target), target)
    if target.sort is Sort.REAL and source.sort is Sort.REAL:
        if value.literal:
            return Value(rounded(value.expr, target), target)
        return None if _is_single(target) and not _is_single(source) else Value(value.expr, target)
    if source.range and target.range and _family(source) == _family(target):
        low, high = source.range
        if value.literal and isinstance(value.expr, Const) and isinstance(value.expr.value, int):
            low = high = value.expr.value
        if target.range[0] <= low and high <= target.range[1]:
            return Value(value.expr, target)
    return None


def narrowed(value: Value, target: Type) -> Value | None:
    """What only some compilers allow: a `REAL_64` as a `REAL_32`, and any constant that the type can hold."""
    if value.type.sort is target.sort is Sort.REAL:
        return Value(rounded(value.expr, target), target)
    return converted(replace(value, literal=True), target) if isinstance(value.expr, Const) else None


def rounded(expr: Expr, type_: Type) -> Expr:
    return ops.op("single", Sort.REAL, expr) if _is_single(type_) else expr


def _is_single(type_: Type) -> bool:
    return type_.cls.name == "REAL_32"


def _family(type_: Type) -> str:
    return "INTEGER" if type_.is_integer else type_.cls.name.partition("_")[0]
