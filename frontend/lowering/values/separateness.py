"""The rules for a call on a separate target: it must be controlled, and its result is separate too."""

from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.values import expanded
from scoopcheck.frontend.source import InputError, Position


def require_controlled(s: Scope, position: Position, target: TypedExpr, name: str) -> None:
    """Refuses a call on a separate target that is not controlled.

    Where only an actual generic parameter makes the target separate, the engines look at its region.
    """
    uncontrolled = not target.holder and target.type.separate and target.type.seen.separate
    if uncontrolled and s.writer.written_by_user and s.builder.options.scoop:
        raise InputError.at(
            position,
            f"`{name}` is called on a separate target that is not controlled. Pass the target as an argument "
            "to a routine, or use `separate ... as ... do ... end`.",
        )


def across_regions(s: Scope, position: Position, target: TypedExpr, result: TypedExpr) -> TypedExpr:
    """The result of a query, as the caller sees it. What is not separate from the target is in its region."""
    if not target.type.separate:
        return result
    if result.type.is_expanded:
        return expanded.snapshot(s, position, result)
    type_ = result.type.as_separate()
    if not target.type.seen.separate:
        type_ = type_.seen_as(result.type.seen)
    near = not (result.type.separate and result.type.seen.separate)
    return TypedExpr(result.expr, type_, target.holder if near else None)
