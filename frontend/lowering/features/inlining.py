"""Inlines primitives, and the functions of basic classes that are one expression.

So `a > b` and `a // 2` are pure expressions, and `a // b` leaves one check, at the user's position.
"""

from collections.abc import Sequence

from scoopcheck.frontend.lowering.assertions import preconditions
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.external import primitives
from scoopcheck.frontend.lowering.values import attachment
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import FeatureText, Member
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type

# An inlined operand may be used several times.
_LARGEST_REPEATED = 7


def is_inlined(s: Scope, type_: Type, member: Member) -> bool:
    if member.deferred or not member.text.is_builtin or member.text in s.inlined:
        return False
    return primitives.is_primitive(member.text) or (type_.is_basic and _formula(member.text) is not None)


def inline(
    s: Scope, position: Position, target: TypedExpr, callee: Callee, values: Sequence[TypedExpr]
) -> TypedExpr | None:
    member, result = callee.member, callee.signature.result
    routine, formula = member.text.definition.routine, _formula(member.text)
    assert routine is not None
    if formula is not None or routine.precondition:
        target, *values = (s.small(position, value, _LARGEST_REPEATED) for value in (target, *values))
    values = [TypedExpr(value.expr, value.type) for value in values]
    inner = s.inlining(position, target, member.text).in_text(member.text, values)
    preconditions.lower(inner, member, values)
    if formula is None or result is None:
        value = primitives.apply(s, position, routine, target, values, result)
    else:
        value = attachment.converted(inner, position, inner.lower(formula, result), result, "Result")
    return value and s.small(position, value)


def _formula(text: FeatureText) -> tree.Expression | None:
    match text.definition.routine:
        case tree.Routine(kind="do", locals=(), body=(tree.Assignment(target=tree.Result(), source=source),)):
            return source
    return None
