"""Creation instructions and expressions (rule 6 for a separate type)."""

from collections.abc import Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import DEFAULTS, Const, Var
from scoopcheck.frontend.lowering.assertions import contracts
from scoopcheck.frontend.lowering.constructs import constants
from scoopcheck.frontend.lowering.emission.builder import Builder
from scoopcheck.frontend.lowering.emission.scope import Argument, Scope, Value, variable_of
from scoopcheck.frontend.lowering.external import absent
from scoopcheck.frontend.lowering.features import arguments, calls, onces, routines
from scoopcheck.frontend.lowering.values import anchors, expanded
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.members import Member
from scoopcheck.frontend.typesystem.types import Type


def lower(
    s: Scope,
    node: tree.Creation | tree.CreationExpression,
    type_: Type,
    written: tree.Type | None,
    into: Var | None = None,
) -> Value:
    """The new object. `written` is its type as the routine at hand writes it, if it does.

    `into` is a variable that may hold the object before its creation procedure has run.
    """
    position, name = s.at(node), node.procedure.name if node.procedure else "default_create"
    where = s.at(node.procedure or node)
    if type_.is_inferred or type_.cls.constraint:
        return s.unsupported(position, "the creation of an object whose type is not known")
    if node.procedure:
        callee = lookup.by_name(s.universe, type_, name)
    else:
        callee = lookup.of_kernel(s.universe, type_, "ANY", name)
    if type_.cls.absent or (callee is None and type_.cls.absent_ancestor):
        return absent.create(s, position, type_, name, node.arguments, node.passive)
    if callee is None:
        return calls.missing(s, where, type_, name, type_)
    if written and (anchor := anchors.sole_argument(s, written)):
        values = arguments.passed(s, where, Value(Const(None), type_), callee, node.arguments)
        return anchors.create(s, position, written, anchor, callee, values, node.passive)
    anchors.assume_declared(s, position, written)
    if "deferred" in type_.cls.decl.marks and (type_.view or not type_.cls.written_by_user):
        return s.unsupported(
            position, f"the creation of an object of the deferred class {type_.cls.name}", type_
        )
    if not type_.view:
        _check_creator(position, where, type_, callee, node.procedure is not None)
    if "once" in type_.cls.decl.marks:
        return _once_object(s, position, type_, callee, node.arguments)
    return create(s, position, type_, callee, node.arguments, node.passive, into, where)


def _once_object(
    s: Scope, position: Position, type_: Type, callee: Callee, actuals: Sequence[Argument]
) -> Value:
    """A once class has one object for each creation procedure, in each region."""
    routine = callee.member.text.definition.routine
    if type_.separate or routine is None or onces.is_per_process(routine):
        return s.unsupported(
            position, f"an object of the once class {type_.cls.name} that regions share", type_
        )
    values = [arguments.evaluated(s, actual) for actual in actuals]
    key = f"create {type_.key}.{callee.member.name}"
    return constants.once(s, position, key, lambda: create(s, position, type_, callee, values))


def create(
    s: Scope,
    position: Position,
    type_: Type,
    callee: Callee,
    actuals: Sequence[Argument],
    passive: bool = False,
    into: Var | None = None,
    where: Position | None = None,
) -> Value:
    values = arguments.passed(s, where or position, Value(Const(None), type_), callee, actuals)
    if type_.is_basic:
        return Value(Const(DEFAULTS[type_.sort]), type_)
    key, passed = (
        procedure_for(s.builder, type_.plain, callee.member, s.checked),
        tuple(v.expr for v in values),
    )
    if type_.separate:
        target = s.temporary(type_)
        s.emit(core.CreateRegion(position, target, s.builder.instantiate(type_), passive, key, passed))
        return Value(target, type_)
    target = into or s.temporary(type_)
    s.emit(core.Create(position, target, s.builder.instantiate(type_)))
    if not _does_nothing(callee.member) or _needs_wrapper(s.builder, type_, s.checked):
        s.emit(core.Call(position, None, target, key, passed, False, callee.member.name))
    return Value(target, type_, fresh=True)


def procedure_for(builder: Builder, type_: Type, member: Member, checked: bool, root: bool = False) -> str:
    """A creation procedure, after the creation of expanded attributes and before the invariant.

    EiffelStudio does not check the invariant when the creation procedure of the `root` returns.
    """
    inner = routines.routine_for(builder, type_, member, checked)
    if not _needs_wrapper(builder, type_, checked and not root):
        return inner
    key = f"create {'root ' * root}{inner}"
    return builder.routine(key, lambda: _wrapper(builder, key, inner, type_, member, checked, root))


def create_expanded_attributes(s: Scope, position: Position, target: Value) -> None:
    for name, attribute in _expanded_attributes(s.builder, target.type):
        s.store(position, target.expr, name, attribute, expanded.default(s, position, attribute).expr)


def _expanded_attributes(builder: Builder, type_: Type) -> list[tuple[str, Type]]:
    if type_.cls.builtin and not any(generic.is_expanded for generic in type_.generics):
        return []
    if builder.out_of_hand(type_):
        return []
    return [(name, found) for name, found in builder.universe.attributes(type_).items() if found.is_expanded]


def _needs_wrapper(builder: Builder, type_: Type, checked: bool) -> bool:
    return bool(_expanded_attributes(builder, type_) or (checked and contracts.invariant_for(builder, type_)))


def _does_nothing(member: Member) -> bool:
    return member.text.writer.is_builtin("ANY") and member.text.name == "default_create"


def _wrapper(
    builder: Builder, key: str, inner: str, type_: Type, member: Member, checked: bool, root: bool
) -> core.Routine:
    s, text = Scope(builder, type_, checked), member.text
    invariant = contracts.invariant_for(builder, type_) if checked and not root else None
    position = text.position if text.writer.written_by_user else type_.cls.decl.position
    parameters = s.parameters(builder.universe.signature(type_, member).parameters, None)
    create_expanded_attributes(s, position, s.current)
    s.emit(
        core.Call(
            position, None, core.CURRENT, inner, tuple(map(variable_of, parameters)), False, member.name
        )
    )
    contracts.check_invariant(s, position, invariant)
    return s.routine(position, key, text.writer.name, routines.reported_name(member), parameters)


def _check_creator(position: Position, where: Position, type_: Type, callee: Callee, named: bool) -> None:
    cls, name = type_.cls, callee.member.name
    if "deferred" in cls.decl.marks:
        raise InputError.at(position, f"Class {cls.name} is deferred, so it has no objects of its own.")
    if callee.signature.result:
        raise InputError.at(where, f"`{name}` is a query of {cls.name}, not a creation procedure.")
    if cls.decl.creators is None:
        creators = ["default_create"]
    else:
        creators = [creator.name for creator in cls.decl.creators]
    if not cls.written_by_user or name in creators or (cls.decl.creators is None and not named):
        return
    if named:
        message = f"`{name}` is not a creation procedure of {cls.name}.{did_you_mean(name, creators)}"
    else:
        listed = ", ".join(f"`{creator}`" for creator in creators) or "it has none"
        message = f"Creating a {cls.name} needs one of its creation procedures: {listed}."
    raise InputError.at(where, message)
