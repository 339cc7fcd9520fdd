"""The operators `=` and `~`."""

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Expr, Sort
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.branching import and_then, or_else
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.emission.worklist import EXPANDED, exactly
from scoopcheck.frontend.lowering.external import primitives
from scoopcheck.frontend.lowering.features import direct_calls, routines
from scoopcheck.frontend.lowering.values import attachment, boxing, numbers
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.types import Type

_ANCESTORS_OF_BASIC_CLASSES = ("ANY", "COMPARABLE", "PART_COMPARABLE", "NUMERIC", "HASHABLE", "DEBUG_OUTPUT")


def equal(s: Scope, position: Position, a: TypedExpr, b: TypedExpr) -> Expr:
    """`a = b`: the same object, or equal values."""
    if a.type.is_inferred or b.type.is_inferred:
        return _unknown(s, position)
    if a.type.is_basic and b.type.is_basic:
        return _equal_values(s, position, a, b)
    if a.type.is_none or b.type.is_none:
        return ops.test("eq", a.expr, b.expr) if a.type.is_reference and b.type.is_reference else ops.FALSE
    if not (a.type.is_reference and b.type.is_reference):
        return equal_objects(s, position, a, b)
    same = ops.test("eq", a.expr, b.expr)
    if a.type.cls.absent and b.type.cls.absent:
        # Each call with no source gives a new object, though it may stand for an earlier one.
        attached = ops.both(ops.is_attached(a.expr), ops.is_attached(b.expr))
        return ops.either(same, ops.both(attached, _unknown(s, position)))
    if not all(value.type.cls.is_builtin(*_ANCESTORS_OF_BASIC_CLASSES) for value in (a, b)):
        return same
    boxes = ops.both(ops.is_a(a.expr, EXPANDED), ops.is_a(b.expr, EXPANDED))
    return or_else(
        s, position, same, lambda: and_then(s, position, boxes, lambda: _compare(s, position, a, b))
    )


def equal_objects(s: Scope, position: Position, a: TypedExpr, b: TypedExpr) -> Expr:
    """`a ~ b`: both Void, or of one type and `is_equal`."""
    if a.type.is_inferred or b.type.is_inferred or a.type.is_none or b.type.is_none:
        return equal(s, position, a, b)
    if a.type.is_basic and b.type.is_basic:
        return _equal_values(s, position, a, b)
    a, b = _comparable(s, position, a, b.type), _comparable(s, position, b, a.type)
    if a.type.is_basic or b.type.is_basic:
        return equal(s, position, a, b) if a.type.is_basic and b.type.is_basic else ops.FALSE
    attached = ops.both(ops.is_attached(a.expr), ops.is_attached(b.expr))
    return or_else(
        s,
        position,
        ops.test("eq", a.expr, b.expr),
        lambda: and_then(s, position, attached, lambda: _compare(s, position, a, b)),
    )


def _unknown(s: Scope, position: Position) -> Expr:
    return primitives.any_basic(s, position, s.universe.kernel("BOOLEAN"), "external").expr


def _comparable(s: Scope, position: Position, value: TypedExpr, other: Type) -> TypedExpr:
    """Boxes or converts an operand whose type is not related to that of the other."""
    if value.type.is_basic or not (
        may_conform(s.universe, value.type, other) or may_conform(s.universe, other, value.type)
    ):
        convertible = not (value.type.is_reference and other.is_reference)
        if convertible and attachment.fits(s.universe, value, other):
            return attachment.converted(s, position, value, other, "The operand")
    return value


def _equal_values(s: Scope, position: Position, a: TypedExpr, b: TypedExpr) -> Expr:
    """Compares two basic values.

    Values of which neither converts to the type of the other differ, as an INTEGER and a NATURAL do.
    """
    as_numbers = s.writer.builtin and a.type.is_integer and b.type.is_integer
    if as_numbers or (a.type.sort is b.type.sort and a.type.sort not in (Sort.INT, Sort.REAL)):
        return ops.test("eq", a.expr, b.expr)
    if converted := numbers.converted(b, a.type):
        return numbers.compared(s, position, "eq", a, converted)
    if converted := numbers.converted(a, b.type):
        return numbers.compared(s, position, "eq", converted, b)
    return ops.FALSE


def _compare(s: Scope, position: Position, a: TypedExpr, b: TypedExpr) -> Expr:
    """`~` on two objects."""
    builder, checked = s.builder, s.checked

    def bind(type_: Type) -> str:
        key = f"{type_.key}.~{routines.mode(builder, checked)}"
        return builder.routine(key, lambda: _comparison(builder, key, type_, checked))

    key = builder.selector(f"{a.type.key}.~{routines.mode(builder, checked)}", a.type, bind)
    result = s.call(position, a.expr, key, [b], s.universe.kernel("BOOLEAN"), True, "~")
    assert result is not None
    return result.expr


def _comparison(builder: Builder, key: str, type_: Type, checked: bool) -> core.Routine:
    s, universe = Scope(builder, type_, checked), builder.universe
    callee = lookup.of_kernel(universe, type_, "ANY", "is_equal")
    text = callee.member.text
    position = text.position
    [other] = parameters = s.parameters([universe.kernel("ANY")], universe.kernel("BOOLEAN"))
    if type_.cls.absent_ancestor and text.writer.builtin:
        s.give(position, _unknown(s, position))
    else:
        with s.only_if(position, ops.is_a(other.expr, exactly(type_))):
            a, b = (
                boxing.unboxed(s, position, expr, type_) if type_.is_basic else TypedExpr(expr, type_)
                for expr in (CURRENT, other.expr)
            )
            result = direct_calls.call(s, position, a, callee, [b])
            assert result is not None
            s.give(position, result.expr)
    return s.routine(position, key, text.writer.name, "is_equal", parameters)
