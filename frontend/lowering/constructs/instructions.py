"""Lowers compounds, and each kind of instruction in them."""

from scoopcheck.frontend import core
from scoopcheck.frontend.lowering.assertions import contracts
from scoopcheck.frontend.lowering.constructs import (
    assignments,
    call_expressions,
    expressions,
    iteration,
    rescues,
)
from scoopcheck.frontend.lowering.emission.branching import GuardedBlock, GuardEmitter, cascade, no_branch
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.values import conditions
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree


def compound(s: Scope, nodes: tree.Compound) -> None:
    for node in nodes:
        s.builder.deadline.check()
        if s.builder.options.points and s.writer.written_by_user:
            s.emit(core.Point(node.position))
        with s.names_restored():
            (_builtin_instruction if node.position.source.builtin else _instruction)(s, node)


def block(s: Scope, nodes: tree.Compound) -> list[core.Instruction]:
    with s.nested() as code:
        compound(s, nodes)
    return code


def _builtin_instruction(s: Scope, node: tree.Instruction) -> None:
    """Lowers an instruction of a built-in class.

    A built-in class that does not fit the user's generic parameters is not the user's error.
    """
    try:
        _instruction(s, node)
    except InputError as error:
        if error.file != node.position.source.path:
            raise
        s.unsupported(node.position, f"this use of {s.current.type}: {error.message}")


def _instruction(s: Scope, node: tree.Instruction) -> None:
    position = node.position
    match node:
        case tree.Assignment():
            assignments.assignment(s, node)
        case tree.CallInstruction():
            if call_expressions.lower(s, node.call, is_query=False) is not None:
                name = getattr(node.call, "name", "This call")
                raise InputError.at(node.call.position, f"`{name}` has a value, so it is not an instruction.")
        case tree.Creation():
            assignments.creation_instruction(s, node)
        case tree.Conditional():
            places = [position, *(test.position for test, _ in node.branches[1:])]
            branches = [
                _branch(s, place, conditions.guard(s, test), body)
                for place, (test, body) in zip(places, node.branches, strict=True)
            ]
            cascade(s, branches, block(s, node.otherwise))
        case tree.Inspect():
            _inspect(s, node)
        case tree.Loop():
            iteration.loop(s, node, compound)
        case tree.Check():
            if s.checked or node.body is not None:
                contracts.check(s, node.clauses, ExceptionCode.CHECK)
            compound(s, node.body or ())
        case tree.Separate():
            _separate(s, node)
        case tree.Retry():
            rescues.retry(s, position)
        case tree.Debug():
            pass


def _branch(s: Scope, position: Position, guard: GuardEmitter, body: tree.Compound) -> GuardedBlock:
    with s.nested() as code:
        test = guard()
    return position, code, test, block(s, body)


def _inspect(s: Scope, node: tree.Inspect) -> None:
    subject = expressions.inspected(s, node.subject, node.branches)
    branches = [
        _branch(s, node.position, expressions.choice_guard(s, subject, choices), body)
        for choices, body in node.branches
    ]
    if node.otherwise is None:
        cascade(s, branches, [no_branch(node.position)])
    else:
        cascade(s, branches, block(s, node.otherwise))


def _separate(s: Scope, node: tree.Separate) -> None:
    values = [s.lower(expression) for expression, _ in node.arguments]
    reserved = []
    with s.names_restored():
        for value, (_, name) in zip(values, node.arguments, strict=True):
            if value.type.is_inferred:
                s.unsupported(
                    node.position, "the reservation of an object that comes from a class with no source"
                )
            var = s.variable(name.name, value.type)
            s.emit(core.Assign(node.position, var, value.expr))
            s.entities[name.name] = TypedExpr(var, value.type, var if value.type.separate else None)
            reserved += [var] * value.type.separate
        body = block(s, node.body)
    if reserved:
        s.emit(core.Reserve(node.position, tuple(reserved), tuple(body)))
    else:
        s.emit(*body)
