"""Calls with no dynamic binding. Each becomes a constant, a load, inlined code or a static call."""

from collections.abc import Sequence

from scoopcheck.frontend.core import CURRENT
from scoopcheck.frontend.lowering.assertions import contracts
from scoopcheck.frontend.lowering.constructs import constants
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.features import inlining, routines
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem.lookup import Callee


def call(
    s: Scope, position: Position, target: TypedExpr, callee: Callee, values: Sequence[TypedExpr]
) -> TypedExpr | None:
    """A call with no dynamic binding and no invariant, on an object in the region of `Current`."""
    member, result = callee.member, callee.signature.result
    if result and member.is_constant:
        return constants.of_feature(s, position, member.text, result)
    if (
        result
        and member.is_attribute
        and target.expr is CURRENT
        and not routines.is_self_initializing(member, result)
    ):
        contracts.of_plain_attribute(s, member)
        return s.load(position, CURRENT, (target.type.cls.version(member) or member).name, result)
    if inlining.is_inlined(s, target.type, member):
        return inlining.inline(s, position, target, callee, values)
    key = routines.routine_for(s.builder, target.type, member, s.checked)
    if target.type.is_basic:
        return s.call(position, CURRENT, key, (target, *values), result, False, member.name)
    return s.call(position, target.expr, key, values, result, False, member.name)
