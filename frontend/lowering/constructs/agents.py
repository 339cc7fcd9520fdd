"""Agents. Each agent expression is a class of its own, whose fields are the closed operands.

An agent on a separate target is made in the target's region, as in EiffelStudio.
"""

from collections.abc import Sequence
from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.agent_classes import Agent, AgentOperand
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr, variable_of
from scoopcheck.frontend.lowering.external import absent
from scoopcheck.frontend.lowering.features import arguments, calls, direct_calls
from scoopcheck.frontend.lowering.values import expanded, tuples
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import FeatureText, Member, replica_mark
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type


def lower(s: Scope, node: tree.CallAgent | tree.InlineAgent) -> TypedExpr:
    position = s.at(node)
    target, is_open, bound = _target(s, node)
    if isinstance(node, tree.InlineAgent):
        member = _inline_member(s, node)
        callee = lookup.seen(s.universe, target.type, member, target.type.seen, member)
    elif target.type.cls.absent_ancestor and node.name.name not in target.type.cls.members:
        return _with_no_source(s, node, target, is_open)
    elif tuples.label_index(target.type, node.name.name):
        return s.unsupported(position, "an agent on a tuple's label")
    elif found := lookup.unqualified(s.universe, target.type, node.name.name, s.replicas if bound else {}):
        callee = found
    else:
        return calls.missing(s, s.at(node.name), target.type, node.name.name)
    if not is_open and not bound and target.type.is_reference:
        s.check(
            position,
            ops.is_attached(target.expr),
            "the target of an agent is Void",
            ExceptionCode.VOID_TARGET.thrown(),
        )
    given = [(None if is_open else expanded.copied(s, position, target), target.type)]
    given += _arguments(s, position, target, callee, node.arguments)
    operands = [
        AgentOperand(type_, value and f"closed${index}") for index, (value, type_) in enumerate(given)
    ]
    beside = target.type.separate and not is_open
    if beside:
        operands[0] = replace(operands[0], type=target.type.plain)
    open_types = [operand.type for operand in operands if not operand.field]
    result = callee.signature.result
    type_ = _routine_type(s, [t.as_generic for t in open_types], result and result.as_generic)
    place = f"{node.position.source.name}:{node.position.line}:{node.position.column}"
    instance = replace(type_, variant=f" of {s.current.type.key} at {place}{replica_mark(s.replicas)}")
    s.builder.agents[instance.key] = Agent(position, callee, tuple(operands), bound)
    closed = [(o.field, value) for o, (value, _) in zip(operands, given, strict=True) if o.field and value]
    made = s.create(position, instance, closed, target.expr if beside else CURRENT)
    type_ = type_.seen_as(_routine_type(s, [t.seen for t in open_types], result and result.seen))
    return TypedExpr(made.expr, type_.as_separate() if beside else type_, target.holder if beside else None)


def run(s: Scope, agent: Agent, open_operands: TypedExpr) -> TypedExpr | None:
    """Calls the feature, within a routine of the agent's class."""
    position, values, index = agent.position, [], 0
    for operand in agent.operands:
        if operand.field:
            values.append(s.load(position, CURRENT, operand.field, operand.type))
        else:
            index += 1
            values.append(tuples.item(s, position, open_operands, index, operand.type))
    target, *passed = values
    if agent.bound:
        return direct_calls.call(s, position, target, agent.callee, passed)
    if not target.type.separate:
        return calls.qualified(s, position, target, agent.callee, passed)
    with s.nested() as body:
        held = replace(target, holder=variable_of(target))
        result = calls.qualified(s, position, held, agent.callee, passed)
    s.emit(core.Reserve(position, (target.expr,), tuple(body)))
    return result


def _with_no_source(s: Scope, node: tree.CallAgent, target: TypedExpr, is_open: bool) -> TypedExpr:
    """The routine has no effect, and could call back no more later than it could now."""
    position, name = s.at(node), node.name.name
    if is_open or target.type.separate:
        return s.unsupported(position, f"an agent on `{name}`, which has no source")
    closed = [each for each in node.arguments or () if not isinstance(each, tree.OpenOperand)]
    absent.call(s, position, target, name, closed, is_query=False)
    return s.create(position, s.universe.inferred(f"{target.type.cls.name}.{name}", position))


def _target(s: Scope, node: tree.CallAgent | tree.InlineAgent) -> tuple[TypedExpr, bool, bool]:
    """The target, whether it is open, and whether it is `Current`."""
    if isinstance(node, tree.InlineAgent) or node.target is None:
        return s.current, False, True
    if isinstance(node.target, tree.OpenOperand):
        return (
            TypedExpr(ops.VOID, s.type_of(node.target.type) if node.target.type else s.current.type),
            True,
            False,
        )
    return s.lower(node.target), False, False


def _arguments(
    s: Scope,
    position: Position,
    target: TypedExpr,
    callee: Callee,
    actuals: Sequence[tree.Expression | tree.OpenOperand] | None,
) -> list[tuple[TypedExpr | None, Type]]:
    formals = callee.signature.parameters
    if actuals is None:
        return [(None, formal) for formal in formals]
    if len(actuals) != len(formals):
        raise arguments.wrong_count(position, target.type, callee, len(actuals))
    given: list[tuple[TypedExpr | None, Type]] = []
    for index, (actual, formal) in enumerate(zip(actuals, formals, strict=True)):
        if isinstance(actual, tree.OpenOperand):
            narrower = s.type_of(actual.type) if actual.type else formal
            given.append((None, narrower if narrower.is_reference and formal.is_reference else formal))
        else:
            value = arguments.one(s, s.at(actual), target, callee, index, s.lower(actual, formal))
            given.append((expanded.copied(s, position, value), formal))
    return given


def _routine_type(s: Scope, open_types: Sequence[Type], result: Type | None) -> Type:
    operands = s.universe.kernel("TUPLE", *open_types)
    if result is None:
        return s.universe.kernel("PROCEDURE", operands)
    if result.cls.is_builtin("BOOLEAN"):
        return s.universe.kernel("PREDICATE", operands)
    return s.universe.kernel("FUNCTION", operands, result)


def _inline_member(s: Scope, node: tree.InlineAgent) -> Member:
    """The member for an inline agent: a feature of the class that it is written in, which nothing else can
    name.
    """
    if node not in s.builder.inline_agents:
        name = f"agent@{node.position.line}:{node.position.column}"
        definition = tree.Definition(node.position, node.formals, node.type, None, None, node.routine)
        feature = tree.Feature((tree.FeatureName(node.position, name),), "routine", lambda: definition)
        text = FeatureText(s.writer, name, node.position, feature)
        s.builder.inline_agents[node] = Member(name, (), text, frozenset({name}), deferred=False)
    return replace(s.builder.inline_agents[node], replicas=s.replicas)
