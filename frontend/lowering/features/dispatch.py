"""Dynamic binding: the selector of a qualified call, and the routine that each type binds it to.

That is the type's version of the feature, or an adapter round it. An adapter is needed where caller and
callee represent a value differently (a `LIST [INTEGER]` known as a `LIST [ANY]`), where the target is a
boxed basic value, where an expanded result leaves its region, where an invariant is checked, and where a
command is to be synchronous.
"""

from dataclasses import dataclass, replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT
from scoopcheck.frontend.lowering.assertions import contracts
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.external import absent
from scoopcheck.frontend.lowering.features import direct_calls, rescue_clauses, routines
from scoopcheck.frontend.lowering.values import boxing, exception_objects, expanded
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Signature


@dataclass(frozen=True, slots=True)
class DynamicCall:
    """A dynamically bound call of `callee`, by callers that know their target as `static`.

    If it is `awaited`, the callers go on to query the target. A built-in version, which reserves nothing, may
    then as well be synchronous.
    """

    static: Type
    callee: Callee
    checked: bool
    awaited: bool = False

    @property
    def exports_result(self) -> bool:
        result = self.callee.signature.result
        return self.static.separate and result is not None and result.is_expanded

    def key(self, builder: Builder) -> str:
        prefix = "separate " * self.exports_result + "awaited " * self.awaited
        return f"{prefix}{self.static.key}.{self.callee.member.name}{routines.mode(builder, self.checked)}"


def selector(builder: Builder, call: DynamicCall) -> str:
    return builder.selector(call.key(builder), call.static, lambda type_: bound(builder, type_, call))


def bound(builder: Builder, type_: Type, call: DynamicCall) -> str | None:
    """The routine that runs when the target is exactly of `type_`."""
    member = type_.cls.version(call.callee.member)
    if member is None:
        return None
    callee = lookup.of_member(builder.universe, type_, member)
    guarded = call.checked and not member.is_attribute and not member.is_constant
    invariant = contracts.invariant_for(builder, type_) if guarded else None
    alike = _representation(callee.signature) == _representation(call.callee.signature)
    call = replace(call, awaited=call.awaited and member.text.is_builtin)
    if alike and not (call.awaited or invariant or type_.is_basic or type_.cls.absent or call.exports_result):
        return routines.routine_for(builder, type_, member, call.checked)
    key = f"{type_.key} as {call.key(builder)}"
    return builder.routine(key, lambda: _adapter(builder, key, type_, callee, call, invariant))


def _representation(signature: Signature) -> list[str | None]:
    return [type_ and boxing.representation(type_) for type_ in (*signature.parameters, signature.result)]


def _adapter(
    builder: Builder, key: str, type_: Type, callee: Callee, call: DynamicCall, invariant: str | None
) -> core.Routine:
    s = Scope(builder, type_, call.checked)
    text, outer, inner = callee.member.text, call.callee.signature, callee.signature
    position, name = text.position, routines.reported_name(callee.member)
    # Rule 4: a routine with a result is called synchronously.
    parameters = s.parameters(
        outer.parameters, builder.universe.kernel("BOOLEAN") if call.awaited else outer.result
    )
    result: TypedExpr | None = None
    if type_.cls.absent:
        result = absent.external(
            s, type_.cls.decl.position, f"{type_.cls.name}.{name}", parameters, outer.result
        )
    else:
        target = boxing.unboxed(s, position, CURRENT, type_) if type_.is_basic else s.current
        arguments = [
            boxing.coerced(s, position, *pair) for pair in zip(parameters, inner.parameters, strict=True)
        ]
        contracts.check_invariant_on_entry(s, position, invariant)
        if invariant and rescue_clauses.meets_own_exceptions(builder.universe, text):
            whole = routines.routine_for(builder, type_, callee.member, call.checked, invariant)
            result = s.call(position, CURRENT, whole, arguments, inner.result, False, callee.member.name)
        else:
            result = direct_calls.call(s, position, target, callee, arguments)
            with exception_objects.received_by(s, position, text):
                contracts.check_invariant(s, position, invariant)
    if result and outer.result:
        result = boxing.coerced(s, position, result, outer.result)
        s.give(position, (expanded.snapshot(s, position, result) if call.exports_result else result).expr)
    return s.routine(position, key, text.writer.name, name, parameters)
