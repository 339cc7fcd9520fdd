"""Calls as they are written: of an entity, unqualified, qualified, static, or of `Precursor`."""

from collections.abc import Sequence

from scoopcheck.frontend.core import CURRENT, DEFAULTS, Const
from scoopcheck.frontend.lowering.constructs import creation, iteration
from scoopcheck.frontend.lowering.emission.scope import CursorItem, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import Argument, TypedExpr
from scoopcheck.frontend.lowering.external import absent
from scoopcheck.frontend.lowering.features import calls, direct_calls
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import Member
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.spelling import near_miss
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import names_in

CallNode = tree.Call | tree.StaticCall | tree.Precursor | tree.ParenthesisCall


def lower(s: Scope, node: CallNode, is_query: bool) -> TypedExpr | None:
    """The result, if there is one. `is_query` says how the call is used, for a feature with no signature."""
    position = s.at(node)
    match node:
        case tree.Call(target=None) if node.name in s.entities:
            entity = s.entities[node.name]
            value = iteration.item(s, position, entity.cursor) if isinstance(entity, CursorItem) else entity
            return calls.applied(s, position, value, node.arguments, is_query)
        case tree.Call(target=None):
            return _unqualified(s, position, s.current, node.name, node.arguments, is_query, s.entities)
        case tree.Call(target=target) if target is not None:
            return calls.by_name(s, position, s.lower(target), node.name, node.arguments, is_query)
        case tree.StaticCall():
            return _static(s, position, node, is_query)
        case tree.Precursor():
            return _precursor(s, position, node, is_query)
    assert isinstance(node, tree.ParenthesisCall)
    return calls.by_alias(s, position, s.lower(node.target), "()", node.arguments, is_query)


def _unqualified(
    s: Scope,
    position: Position,
    target: TypedExpr,
    name: str,
    actuals: Sequence[Argument],
    is_query: bool,
    entities: Sequence[str] | dict[str, TypedExpr | CursorItem] = (),
) -> TypedExpr | None:
    type_ = target.type
    replicas = s.replicas if target is s.current else {}
    callee = None if type_.cls.absent else lookup.unqualified(s.universe, type_, name, replicas)
    if callee is None:
        others = [entity for entity in entities if not entity.startswith("@")]
        if type_.cls.absent_ancestor and not calls.is_misspelt(type_, name, others):
            return absent.unqualified(s, position, type_, name, actuals, is_query)
        if target is s.current and (type_.seen.cls.fully_known or near_miss(name, others)):
            suggestion = did_you_mean(name, [*others, *type_.seen.cls.members])
            raise InputError.at(
                position, f"`{name}` is not a feature of {s.writer.name}, an argument or a local.{suggestion}"
            )
        return calls.lacking(s, position, target, name, actuals, is_query)
    if target is not s.current:
        require_class_feature(position, type_, callee.member)
    return _on_current(s, position, target, callee, actuals, is_query)


def require_class_feature(position: Position, type_: Type, member: Member) -> None:
    if _needs_object(member):
        raise InputError.at(
            position, f"`{member.name}` of {type_.cls.name} is not a class feature: it needs an object."
        )


def _needs_object(member: Member) -> bool:
    """Whether it is an attribute, or a routine of the user's that names one."""
    routine, members = member.text.definition.routine, member.text.writer.members
    if member.is_attribute or routine is None or not member.text.writer.written_by_user:
        return member.is_attribute
    return any(name in members and members[name].is_attribute for name in names_in(routine.body))


def _on_current(
    s: Scope,
    position: Position,
    target: TypedExpr,
    callee: Callee,
    actuals: Sequence[Argument],
    is_query: bool,
) -> TypedExpr | None:
    if actuals and calls.is_parenthesis_target(callee):
        value = direct_calls.call(s, position, target, callee, ())
        assert value is not None
        return calls.by_alias(s, position, value, "()", actuals, is_query)
    return calls.with_arguments(direct_calls.call, s, position, target, callee, actuals)


def static_target(s: Scope, node: tree.StaticCall) -> TypedExpr:
    """What stands in for the object of a call that needs none."""
    written = s.type_of(node.type)
    type_ = written.plain.seen_as(written.seen.plain)
    return TypedExpr(Const(DEFAULTS[type_.sort]) if type_.is_basic else CURRENT, type_)


def _static(s: Scope, position: Position, node: tree.StaticCall, is_query: bool) -> TypedExpr | None:
    target = static_target(s, node)
    type_ = target.type
    if "once" in type_.cls.decl.marks and any(
        node.name == name.name for name in type_.cls.decl.creators or ()
    ):
        procedure = tree.Name(node.position, node.name)
        return creation.lower(
            s, tree.CreationExpression(node.position, node.type, procedure, node.arguments), type_, node.type
        )
    return _unqualified(s, position, target, node.name, node.arguments, is_query)


def _precursor(s: Scope, position: Position, node: tree.Precursor, is_query: bool) -> TypedExpr | None:
    own = s.text and s.writer.members.get(s.text.name)
    if own is None:
        raise InputError.at(position, "`Precursor` belongs in a routine that redefines an inherited one.")
    parent = node.parent and (s.universe.find(node.parent.name, not s.writer.written_by_user) or node.parent)
    versions = [
        member
        for cls, member in own.precursors
        if not member.deferred and (parent is None or cls.name == parent.name)
    ]
    if not versions:
        if s.writer.fully_known:
            source = f" in {parent.name}" if parent else ""
            raise InputError.at(position, f"`{own.name}` has no inherited version{source} for `Precursor`.")
        if s.writer.absent_ancestor:
            return absent.precursor(s, position, own.name, node.arguments, is_query)
        value = s.unsupported(position, f"the precursor of `{own.name}`, which has no source")
        return value if is_query else None
    type_ = s.current.type
    callee = lookup.seen(s.universe, type_, versions[0], type_.seen, versions[0])
    return _on_current(s, position, s.current, callee, node.arguments, is_query)
