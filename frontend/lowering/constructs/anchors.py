"""Types anchored to a formal argument. At run time, `like a` is the type of the object that `a` is."""

from collections.abc import Sequence
from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Expr
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.branching import GuardedBlock, cascade
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.emission.worklist import exactly
from scoopcheck.frontend.lowering.features import instantiation, routines
from scoopcheck.frontend.lowering.values import boxing
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import replica_mark
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import nodes_in


def sole_argument(s: Scope, written: tree.WrittenType) -> str | None:
    """The argument that `written` is anchored to, if there is just one."""
    found = list(_arguments(s, written))
    return found[0] if len(found) == 1 else None


def assume_declared(s: Scope, position: Position, written: tree.WrittenType | None) -> None:
    """Lists an assumption where an anchor is taken at its declared type, though its object has another."""
    for name, value in _arguments(s, written).items():
        differs = ops.negation(ops.is_a(value.expr, exactly(value.type)))
        with s.only_if(position, ops.both(ops.is_attached(value.expr), differs)):
            note = f"`like {name}` is taken as {value.type}; a real runtime may use the type of the object"
            s.emit(core.Assumption(position, note))


def _arguments(s: Scope, written: tree.WrittenType | None) -> dict[str, TypedExpr]:
    """The reference arguments that are anchors in a type of the user's, directly or through locals."""
    if written is None or s.text is None or not s.text.definition.arguments or not s.writer.written_by_user:
        return {}
    formals = {formal.name for formal in s.text.definition.arguments}
    found: dict[str, TypedExpr] = {}
    for node in nodes_in([written]):
        if isinstance(node, tree.AnchoredType) and node.base is None and node.path:
            name = node.path[0].name
            if name in s.locals:
                found |= _arguments(s, s.locals[name].type)
            elif (
                name in formals
                and isinstance(value := s.entities[name], TypedExpr)
                and value.type.is_reference
            ):
                found[name] = value
    return found


def create(
    s: Scope,
    position: Position,
    written: tree.WrittenType,
    anchor: str,
    callee: Callee,
    values: Sequence[TypedExpr],
    passive: bool,
) -> TypedExpr:
    """Calls a routine with a branch for each type that the anchor may have, made when those are known."""
    builder, context, checked = s.builder, s.context, s.checked
    declared, argument = s.type_of(written), _arguments(s, written)[anchor]
    assert s.text is not None
    name, place = s.text.name, f"{position.source.name}:{position.line}:{position.column}"
    key = f"{context.current.key}.create {declared.key} at {place}{replica_mark(s.replicas)}"
    key += routines.mode(builder, checked)

    def make() -> core.Routine:
        inner = Scope(builder, context.current, checked)
        parameters = inner.parameters([value.type for value in (argument, *values)], declared)
        tested, *passed = parameters

        def branch(test: Expr, type_: Type) -> GuardedBlock:
            with inner.nested() as code:
                _create_as(inner, position, type_, callee, passed, passive)
            return position, (), test, code

        branches = [branch(ops.is_void(tested.expr), declared)]
        for instance in builder.first_instances:
            if may_conform(s.universe, instance, argument.type):
                dynamic = {anchor: replace(instance, variant="")}
                type_ = s.universe.evaluate(written, replace(context, dynamic=dynamic))
                branches.append(branch(ops.is_a(tested.expr, exactly(instance)), type_))
        reason = f"a creation with `like {anchor}`, where `{anchor}` is of a type that such a creation led to"
        cascade(inner, branches, [core.Unsupported(position, reason, is_guard=True)])
        return inner.routine(position, key, context.writer.name, name, parameters)

    builder.routine(key, make, late=True)
    made = s.call(position, CURRENT, key, (argument, *values), declared, False, "create")
    assert made is not None
    return made


def _create_as(
    s: Scope, position: Position, type_: Type, callee: Callee, values: Sequence[TypedExpr], passive: bool
) -> None:
    """Sets `Result` to a new object, made by the version that `type_` has of the creation procedure."""
    assert s.result is not None
    cls = type_.cls
    if cls.absent or not cls.decl.marks.isdisjoint(("deferred", "once")) or not cls.version(callee.member):
        s.unsupported(position, f"the creation of an object of the anchored type {type_}")
        return
    version = lookup.of_member(s.universe, type_, callee.member)
    formals = version.signature.parameters
    passed = [boxing.coerced(s, position, *pair) for pair in zip(values, formals, strict=True)]
    made = instantiation.create(s, position, type_, version, passed, passive)
    s.give(position, boxing.coerced(s, position, made, s.result.type).expr)
