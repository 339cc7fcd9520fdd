"""`old` expressions. An exception in one is raised only if the postcondition comes to use its value."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace

from scoopcheck.frontend import core, traversal
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import OldValue, Scope
from scoopcheck.frontend.lowering.emission.worklist import Need
from scoopcheck.frontend.lowering.values import exception_objects, expanded
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.uses import nodes_in

_SEMISTRICT = frozenset({"and", "and then", "or", "or else", "implies"})


def evaluate(s: Scope, clauses: Sequence[tree.Clause]) -> None:
    """Evaluates those of a postcondition, on entry.

    Where nothing is rescued and the value is sure to be used, an exception may as well be raised at once.
    """
    guarded, rescues = set(nodes_in(_guarded_parts(clauses))), Need.RESCUES in s.builder.options.needs
    dropped = set(nodes_in(_dropped_parts(s, clauses)))
    for node in reversed([node for node in nodes_in(clauses) if isinstance(node, tree.Old)]):
        with s.nested() if node in dropped else nullcontext():
            s.olds[node] = _old(s, node, is_put_off=rescues or node in guarded)


def _dropped_parts(s: Scope, clauses: Sequence[tree.Clause]) -> Iterator[object]:
    """EiffelStudio drops what a false constant implies. It does so for no other operator."""
    for node in nodes_in(clauses):
        if isinstance(node, tree.Binary) and node.operator == "implies" and _is_constant(s, node.left):
            with s.nested():
                premise = s.lower(node.left).expr
            if ops.is_false(premise):
                yield node.right


def _is_constant(s: Scope, node: tree.Expression) -> bool:
    match node:
        case tree.Call(target=None):
            member = s.writer.members.get(node.name)
        case tree.StaticCall():
            member = s.type_of(node.type).cls.members.get(node.name)
        case _:
            return isinstance(node, tree.BooleanConstant)
    return member is not None and member.is_constant


def _guarded_parts(clauses: Sequence[tree.Clause]) -> Iterator[object]:
    for node in nodes_in(clauses):
        if isinstance(node, tree.Binary) and node.operator in _SEMISTRICT:
            yield node.right
        elif isinstance(node, tree.ConditionalExpression | tree.InspectExpression | tree.Quantifier):
            yield node


def _old(s: Scope, node: tree.Old, is_put_off: bool) -> OldValue:
    position = node.position
    with s.nested() as code:
        value = replace(s.kept(position, expanded.copied(s, position, s.lower(node.operand))), fresh=False)
    may_raise = any(isinstance(it, core.Call | core.Check) for it in traversal.instructions(tuple(code)))
    if not (is_put_off and may_raise):
        s.emit(*code)
        return OldValue(value)
    failed, caught = s.temporary(s.universe.kernel("BOOLEAN")), exception_objects.new_caught(s)
    with s.nested() as handler:
        s.emit(core.Assign(position, failed, ops.TRUE))
        original = (
            exception_objects.received(s, position, caught) if exception_objects.are_needed(s) else None
        )
    body = (core.If(position, ops.negation(failed), tuple(code)),)
    s.emit(core.Rescue(position, body, caught, tuple(handler), ops.TRUE, core.Thrown(), is_written=False))
    message, thrown = "an `old` expression raised an exception", ExceptionCode.OLD.thrown(raised=original)
    return OldValue(value, (core.Check(position, ops.negation(failed), message, thrown),))
