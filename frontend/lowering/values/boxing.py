"""Basic values as objects. A box is never changed, so any task may read it."""

from scoopcheck.frontend.core import ANY_OBJECT, CURRENT, Assumption, Const, Exit, Expr, Load, Sort, Statics
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.values import numbers
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem.types import Type

_CONTENT = "item$"


def representation(type_: Type) -> str:
    """A name that is equal for types whose values can be passed for each other as they are."""
    if type_.sort is Sort.SEQ and type_.generics:
        return f"sequence of {representation(type_.generics[0])}"
    return "reference" if type_.is_reference else type_.key


def boxed(s: Scope, position: Position, value: TypedExpr, target: Type, beside: Expr = CURRENT) -> TypedExpr:
    return TypedExpr(s.create(position, value.type.plain, [(_CONTENT, value)], beside).expr, target)


def unboxed(s: Scope, position: Position, box: Expr, type_: Type) -> TypedExpr:
    return s.load(position, box, _CONTENT, type_)


def coerced(s: Scope, position: Position, value: TypedExpr, target: Type) -> TypedExpr:
    """`value` in the representation of `target`, where only covariance says that it has that type."""
    source = value.type
    if representation(source) == representation(target) or (source.is_expanded and target.is_reference):
        return TypedExpr(value.expr, target, value.holder)
    if source.is_basic and target.is_reference:
        return boxed(s, position, value, target)
    if converted := numbers.converted(value, target):
        return converted
    reason = f"a catcall: a value that is not of type {target} where that is expected"
    if source.sort is target.sort is Sort.SEQ and s.builder.options.given_heap:
        # A container that the starting heap holds may be of any derivation, with any items.
        unknown = s.temporary(target)
        s.emit(Load(position, unknown, Statics(), ANY_OBJECT))
        return TypedExpr(unknown, target)
    if source.is_basic:
        return s.unsupported(position, reason, target)
    with s.only_if(position, ops.negation(ops.is_a(value.expr, s.builder.tested(target)))):
        if s.builder.options.given_heap:
            # The items of the starting heap's containers may be any objects, even of the wrong type.
            s.emit(Assumption(position, "no call is a catcall"), Exit(position, Const(0), is_excluded=True))
        else:
            s.guard(position, reason)
    return unboxed(s, position, value.expr, target) if target.is_basic else TypedExpr(value.expr, target)
