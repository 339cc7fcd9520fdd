"""The address operator `$`. Whoever gets an address may write any value there, or call what is there."""

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.external import absent, absent_results, primitives
from scoopcheck.frontend.lowering.features import calls
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup

_ASSUMPTION = "code with no source may write any value at an address that `$` gives, but only at once"
_HIGHEST_ADDRESS = 2**47


def lower(s: Scope, node: tree.AddressOf) -> TypedExpr:
    position, operand = s.at(node), node.operand
    name = operand.name if isinstance(operand, tree.Call) and operand.target is None else ""
    feature = None if name in s.entities else lookup.unqualified(s.universe, s.current.type, name, s.replicas)
    s.emit(core.Assumption(position, _ASSUMPTION))
    if (
        feature
        and feature.member.text.feature.kind == "routine"
        and feature.member.text.writer.written_by_user
    ):
        reason = f"the address of `{name}`, through which code with no source could reserve"
        _hand_over(s, node, s.current, reason)
    elif not (value := s.lower(operand)).type.is_basic:
        _expose_object(s, node, value)
    elif feature and feature.member.is_attribute:
        s.store(position, CURRENT, feature.member.name, value.type, _overwritten(s, position, value))
    elif isinstance(value.expr, core.Var) and (name in s.entities or isinstance(operand, tree.Result)):
        s.emit(core.Assign(position, value.expr, _overwritten(s, position, value)))
    pointer = s.universe.kernel("POINTER")
    return primitives.any_basic(s, position, pointer, absent_results.ORIGIN, 1, _HIGHEST_ADDRESS)


def _overwritten(s: Scope, position: Position, value: TypedExpr) -> core.Expr:
    """Any value. That it stays as it is has a choice of its own, which is the one that `run` makes."""
    is_written, other = (
        primitives.any_basic(s, position, type_, absent_results.ORIGIN).expr
        for type_ in (s.universe.kernel("BOOLEAN"), value.type)
    )
    return ops.choice(is_written, other, value.expr, value.type.sort)


def _hand_over(s: Scope, node: tree.AddressOf, value: TypedExpr, reason: str) -> None:
    """A stub that takes the address, and neither keeps it nor passes it on, says what is called back."""
    taker, index = s.builder.address_takers.get(node, (None, 0))
    if not (taker and s.builder.options.description.stub_drops_argument(taker.feature, index)):
        absent.hand_over(s, s.at(node), value, reason, taker)


def _expose_object(s: Scope, node: tree.AddressOf, value: TypedExpr) -> None:
    position = s.at(node)
    reason = f"the address of a {value.type}, through which code with no source could reserve"
    _hand_over(s, node, value, reason)
    if value.type.is_expanded or value.type.cls.written_by_user:
        text = f"nothing is written to the attributes of a {value.type} through its address"
        s.emit(core.Assumption(position, text))
    if not value.type.separate:
        area = s.universe.kernel("ADDRESSED_AREA")
        with s.only_if(position, ops.is_a(value.expr, s.builder.tested(area))):
            calls.by_name(s, position, TypedExpr(value.expr, area), "overwrite_area", (), is_query=False)
