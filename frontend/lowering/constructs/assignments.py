"""Assignments, assigner calls and creation instructions: all that has a target."""

from dataclasses import dataclass

from scoopcheck.frontend.core import CURRENT, Const, Expr, Var
from scoopcheck.frontend.lowering.constructs import call_expressions, creation, expressions, object_tests
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr, variable_of
from scoopcheck.frontend.lowering.emission.worklist import Need
from scoopcheck.frontend.lowering.external import absent
from scoopcheck.frontend.lowering.features import arguments, calls, direct_calls
from scoopcheck.frontend.lowering.values import attachment, tuples
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.spelling import near_miss
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import names_in


@dataclass(frozen=True, slots=True)
class _Writable:
    """A variable, or else the attribute `name` of `Current`."""

    name: str
    type: Type
    var: Var | None

    def write(self, s: Scope, position: Position, value: Expr) -> None:
        if self.var is None:
            s.store(position, CURRENT, self.name, self.type, value)
        elif value != self.var:
            s.assign(position, self.var, value)


def assignment(s: Scope, node: tree.Assignment) -> None:
    position, target = node.position, node.target
    if not (isinstance(target, tree.Result) or (isinstance(target, tree.Call) and _is_bare(target))):
        _assigner_call(s, node)
    elif isinstance(target, tree.Call) and _is_of_absent_ancestor(s, target.name):
        absent.unqualified(s, position, s.current.type, target.name, [node.source], is_query=False)
    elif place := _place(s, target):
        value = s.lower(node.source, None if node.attempt else place.type)
        if node.attempt:
            _attempt(s, position, place, value)
        else:
            value = attachment.attached(s, node.source.position, value, place.type, f"`{place.name}`")
            place.write(s, position, value.expr)


def creation_instruction(s: Scope, node: tree.Creation) -> None:
    if place := _place(s, node.target):
        type_ = s.type_of(node.type) if node.type else place.type
        early = type_.key == place.type.key and place.name not in names_in(node.arguments)
        # If the creation procedure fails, a rescue clause finds the target as it was.
        early = early and Need.RESCUES not in s.builder.options.needs
        into = place.var if early and not _is_visible_outside(s, node.target) else None
        value = creation.lower(s, node, type_, node.type or _declared_type(s, node.target), into)
        value = attachment.attached(s, node.position, value, place.type, f"`{place.name}`")
        place.write(s, node.position, value.expr)


def _is_visible_outside(s: Scope, target: tree.Call | tree.Result) -> bool:
    """Whether it is the `Result` of a once function, which a recursive call gets as it stands."""
    routine = s.text and s.text.definition.routine
    return isinstance(target, tree.Result) and routine is not None and routine.kind == "once"


def _declared_type(s: Scope, target: tree.Call | tree.Result) -> tree.WrittenType | None:
    """The type that the routine at hand writes for a local or `Result`."""
    if isinstance(target, tree.Result):
        return s.text.definition.type if s.text else None
    return s.locals[target.name].type if target.name in s.locals else None


def _is_of_absent_ancestor(s: Scope, name: str) -> bool:
    """Such an attribute has any value when it is read, so assigning to it only hands the value over."""
    known = [*s.entities, *s.writer.members, *s.current.type.cls.members]
    return bool(s.writer.absent_ancestor) and name not in known and not near_miss(name, known)


def _is_bare(node: tree.Call) -> bool:
    return node.target is None and not node.arguments


def _place(s: Scope, node: tree.Call | tree.Result) -> _Writable | None:
    """The target of an assignment or a creation.

    None if it may be an attribute of an ancestor that has no source, or that is built in and lacks it.
    """
    if isinstance(node, tree.Result):
        result = expressions.result(s, node)
        return _Writable("Result", result.type, variable_of(result))
    name, type_ = node.name, s.current.type
    if name in s.locals and isinstance(local := s.entities[name], TypedExpr):
        return _Writable(name, local.type, variable_of(local))
    if name in s.entities:
        raise InputError.at(
            node.position, f"`{name}` is read-only: only locals and attributes can be assigned to."
        )
    callee = lookup.unqualified(s.universe, type_, name, s.replicas)
    if callee and callee.member.is_attribute and callee.signature.result:
        return _Writable(callee.member.name, callee.signature.result, None)
    if callee and (callee.member.text.writer.written_by_user or callee.member.is_constant):
        kind = "a constant" if callee.member.is_constant else "a routine"
        raise InputError.at(
            node.position, f"`{name}` is {kind}: only locals and attributes can be assigned to."
        )
    known = [*s.locals, *(known for known, member in s.writer.members.items() if member.is_attribute)]
    if s.writer.fully_known or near_miss(name, known):
        raise InputError.at(
            node.position,
            f"`{name}` is not an attribute of {s.writer.name} or a local.{did_you_mean(name, known)}",
        )
    s.guard(node.position, f"an assignment to `{name}`, which is not a known attribute of {s.writer.name}")
    return None


def _attempt(s: Scope, position: Position, place: _Writable, value: TypedExpr) -> None:
    """Lowers `?=`. If the test fails, a reference becomes Void and anything else stays as it is."""
    passes = object_tests.test(s, position, value, place.type)
    with s.nested() as then:
        place.write(s, position, object_tests.downcast(s, position, value, place.type).expr)
    with s.nested() as otherwise:
        if place.type.is_reference:
            place.write(s, position, Const(None))
    s.branch(position, passes, then, otherwise)


def _assigner_call(s: Scope, node: tree.Assignment) -> None:
    """Lowers an assigner call.

    `a.f (i) := v` and `a [i] := v` call the assigner of the query, as `a.put (v, i)`.
    """
    query = node.target
    if node.attempt or not isinstance(query, tree.Call | tree.BracketCall | tree.StaticCall):
        raise InputError.at(query.position, "This cannot be assigned to.")
    position = query.position
    if isinstance(query, tree.StaticCall):
        target = call_expressions.static_target(s, query)
    else:
        target = s.current if query.target is None else s.lower(query.target)
    actuals = (node.source, *query.arguments)
    if isinstance(query, tree.BracketCall):
        name, callee = "[]", lookup.by_alias(s.universe, target.type, "[]")
    elif index := tuples.label_index(target.type, query.name):
        tuples.put(s, position, target, index, node.source)
        return
    else:
        name, callee = query.name, lookup.by_name(s.universe, target.type, query.name)
    is_static = isinstance(query, tree.StaticCall)
    if callee is None and target.type.cls.absent_ancestor:
        if is_static:
            absent.unqualified(s, position, target.type, name, actuals, is_query=False)
        else:
            absent.call(s, position, target, name, actuals, is_query=False)
    elif callee is None:
        calls.missing(s, position, target.type, name)
    elif assigner := _assigner(s, target.type, callee):
        if is_static:
            call_expressions.require_class_feature(position, target.type, assigner.member)
        values = arguments.passed(s, position, target, assigner, actuals)
        (direct_calls.call if is_static else calls.qualified)(s, position, target, assigner, values)
    elif callee.member.text.writer.builtin:
        s.unsupported(position, f"an assignment to `{name}` of {target.type.cls.name}")
    else:
        raise InputError.at(
            position, f"`{name}` of {target.type.cls.name} has no assigner, so a client cannot assign to it."
        )


def _assigner(s: Scope, type_: Type, callee: Callee) -> Callee | None:
    for member in callee.member.lineage():
        if name := member.text.definition.assigner:
            writer = member.text.writer
            if name.name not in writer.members:
                suggestion = did_you_mean(name.name, writer.members)
                raise InputError.at(
                    name.position, f"Class {writer.name} has no feature `{name.name}`.{suggestion}"
                )
            assigner = lookup.of_member(s.universe, type_, writer.members[name.name])
            viewed = type_.view and type_.view.cls.version(writer.members[name.name])
            return lookup.seen(s.universe, type_, assigner.member, type_.seen, viewed) if viewed else assigner
    return None
