"""The making of an object, or of a region, by a creation procedure that is already known."""

from collections.abc import Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import DEFAULTS, Const, Var
from scoopcheck.frontend.lowering.assertions import contracts
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import Argument, TypedExpr, variable_of
from scoopcheck.frontend.lowering.features import arguments, rescue_clauses, routines
from scoopcheck.frontend.lowering.values import exception_objects, expanded
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem.classes import Member
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type


def create(
    s: Scope,
    position: Position,
    type_: Type,
    callee: Callee,
    actuals: Sequence[Argument],
    passive: bool = False,
    into: Var | None = None,
    where: Position | None = None,
) -> TypedExpr:
    values = arguments.passed(s, where or position, TypedExpr(Const(None), type_), callee, actuals)
    if type_.is_basic:
        return TypedExpr(Const(DEFAULTS[type_.sort]), type_)
    key, passed = (
        procedure_for(s.builder, type_.plain, callee.member, s.checked),
        tuple(v.expr for v in values),
    )
    if type_.separate:
        target = s.temporary(type_)
        with exception_objects.left_behind(s, position, None):
            s.emit(core.CreateRegion(position, target, s.builder.instantiate(type_), passive, key, passed))
        return TypedExpr(target, type_)
    target = into or s.temporary(type_)
    s.emit(core.Create(position, target, s.builder.instantiate(type_)))
    if not _does_nothing(callee.member) or _needs_wrapper(s.builder, type_, s.checked):
        s.emit(core.Call(position, None, target, key, passed, False, callee.member.name))
    return TypedExpr(target, type_, fresh=True)


def procedure_for(builder: Builder, type_: Type, member: Member, checked: bool, root: bool = False) -> str:
    """A creation procedure, after the creation of expanded attributes and before the invariant.

    EiffelStudio does not check the invariant when the creation procedure of the `root` returns.
    """
    invariant = contracts.invariant_for(builder, type_) if checked and not root else None
    is_rescued = invariant and rescue_clauses.clause_of(builder.universe, member.text) is not None
    inside, after = (invariant, None) if is_rescued else (None, invariant)
    inner = routines.routine_for(builder, type_, member, checked, inside)
    if not (after or expanded.expanded_attributes(builder, type_)):
        return inner
    key = f"create {'root ' * root}{inner}"
    return builder.routine(key, lambda: _wrapper(builder, key, inner, type_, member, checked, after))


def _needs_wrapper(builder: Builder, type_: Type, checked: bool) -> bool:
    return bool(
        expanded.expanded_attributes(builder, type_) or (checked and contracts.invariant_for(builder, type_))
    )


def _does_nothing(member: Member) -> bool:
    return member.text.writer.is_builtin("ANY") and member.text.name == "default_create"


def _wrapper(
    builder: Builder, key: str, inner: str, type_: Type, member: Member, checked: bool, invariant: str | None
) -> core.Routine:
    s, text = Scope(builder, type_, checked), member.text
    position = text.position if text.writer.written_by_user else type_.cls.decl.position
    parameters = s.parameters(builder.universe.signature(type_, member).parameters, None)
    expanded.create_expanded_attributes(s, position, s.current)
    s.emit(
        core.Call(
            position, None, core.CURRENT, inner, tuple(map(variable_of, parameters)), False, member.name
        )
    )
    with exception_objects.received_by(s, position, text):
        contracts.check_invariant(s, position, invariant)
    return s.routine(position, key, text.writer.name, routines.reported_name(member), parameters)
