"""Creation instructions and expressions (rule 6 for a separate type)."""

from collections.abc import Sequence

from scoopcheck.frontend.core import Const, Var
from scoopcheck.frontend.lowering.constructs import anchors, constants
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import Argument, TypedExpr
from scoopcheck.frontend.lowering.external import absent
from scoopcheck.frontend.lowering.features import arguments, calls, instantiation, onces
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type


def lower(
    s: Scope,
    node: tree.Creation | tree.CreationExpression,
    type_: Type,
    written: tree.WrittenType | None,
    into: Var | None = None,
) -> TypedExpr:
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
        values = arguments.passed(s, where, TypedExpr(Const(None), type_), callee, node.arguments)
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
    return instantiation.create(s, position, type_, callee, node.arguments, node.passive, into, where)


def _once_object(
    s: Scope, position: Position, type_: Type, callee: Callee, actuals: Sequence[Argument]
) -> TypedExpr:
    """Creates an object of a once class.

    A once class has one object for each creation procedure, in each region.
    """
    routine = callee.member.text.definition.routine
    if type_.separate or routine is None or onces.is_per_process(routine):
        return s.unsupported(
            position, f"an object of the once class {type_.cls.name} that regions share", type_
        )
    values = [s.lower(actual) for actual in actuals]
    key = f"create {type_.key}.{callee.member.name}"
    return constants.once(s, position, key, lambda: instantiation.create(s, position, type_, callee, values))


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
