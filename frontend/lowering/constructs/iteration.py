"""Loops and quantifiers, with or without `across`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Const, Expr, Sort
from scoopcheck.frontend.lowering.assertions import contracts
from scoopcheck.frontend.lowering.constructs import operators
from scoopcheck.frontend.lowering.constructs.cursor_names import (
    CURSOR,
    Reading,
    in_the_form_that_fits,
    names_cursor,
    names_integer,
    uses_of,
)
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.branching import or_else
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import CursorItem, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr, variable_of
from scoopcheck.frontend.lowering.features import calls
from scoopcheck.frontend.lowering.values import attachment, conditions
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup


@dataclass(frozen=True, slots=True)
class _Stepping:
    """An iteration that has been started."""

    after: Callable[[], Expr]
    forth: Callable[[], object]


def loop(s: Scope, node: tree.Loop, compound: Callable[[Scope, tree.Compound], None]) -> None:
    """Lowers a loop. `compound` lowers the instructions inside it."""
    parts = (node.initialization, node.invariant, node.exit, node.body, node.variant)

    def lower(reading: Reading) -> None:
        walk = (
            _start(s, node.iteration, parts, reading)
            if node.iteration
            else _Stepping(lambda: ops.FALSE, lambda: None)
        )
        compound(s, node.initialization)
        _repeat(s, node, walk, ops.FALSE, lambda: compound(s, node.body))

    in_the_form_that_fits(s, lower)


def quantifier(s: Scope, node: tree.Quantifier) -> Expr:
    position, holds = s.at(node), s.temporary(s.universe.kernel("BOOLEAN"))

    def lower(reading: Reading) -> None:
        walk = _start(s, node.iteration, (node.invariant, node.exit, node.condition, node.variant), reading)
        s.emit(core.Assign(position, holds, Const(node.universal)))
        decided = ops.negation(holds) if node.universal else holds
        _repeat(
            s,
            node,
            walk,
            decided,
            lambda: s.assign(position, holds, conditions.condition(s, node.condition)),
        )

    in_the_form_that_fits(s, lower)
    return holds


def cursor(s: Scope, node: tree.Cursor) -> TypedExpr:
    found = s.entities.get(CURSOR + node.name)
    if isinstance(found, TypedExpr):
        return found
    return operators.unary(s, s.at(node), "@", s.lower(tree.Call(node.position, None, node.name)))


def item(s: Scope, position: Position, cursor: TypedExpr) -> TypedExpr:
    return calls.valued(position, _step(s, position, cursor, "ITERATION_CURSOR", "item"), "item")


def _repeat(
    s: Scope, node: tree.Loop | tree.Quantifier, walk: _Stepping, decided: Expr, body: Callable[[], None]
) -> None:
    position = s.at(node)
    check_variant = contracts.variant(s, node.variant) if s.checked and node.variant else None
    with s.nested() as test:
        if s.checked:
            contracts.check(s, node.invariant, ExceptionCode.LOOP_INVARIANT)
        if check_variant:
            check_variant()
        until = or_else(s, position, decided, walk.after)
        if node.exit:
            until = or_else(s, position, until, conditions.guard(s, node.exit))
    with s.nested() as code:
        body()
        walk.forth()
    text, start = (node.exit_text, node.exit_position) if isinstance(node, tree.Loop) else ("", None)
    s.emit(core.Loop(position, tuple(test), until, tuple(code), text, start))


def _start(s: Scope, node: tree.Iteration, parts: Sequence[object], reading: Reading) -> _Stepping:
    position, name, uses = s.at(node), node.name.name, uses_of(node.name.name, parts)
    if isinstance(node.subject, tree.Binary) and node.subject.operator == "|..|":
        low = s.lower(node.subject.left)
        if low.type.is_integer and names_integer(s, node, uses, reading):
            return _count(s, position, name, low, node.subject.right)
        subject = operators.applied(s, s.at(node.subject), "|..|", low, node.subject.right)
    else:
        subject = s.lower(node.subject)
    if not subject.type.cls.descends_from("ITERABLE") and subject.type.cls.fully_known:
        raise InputError.at(
            s.at(node.subject), f"`across` needs an ITERABLE, but this is of type {subject.type}."
        )
    made = calls.valued(position, _step(s, position, subject, "ITERABLE", "new_cursor"), "new_cursor")
    cursor = TypedExpr(s.variable(f"{name}$cursor", made.type), made.type, made.holder)
    s.assign(position, variable_of(cursor), made.expr)
    is_cursor = names_cursor(s, node, cursor.type, uses, reading)
    s.entities[name] = cursor if is_cursor else CursorItem(cursor)
    s.entities[CURSOR + name] = cursor

    def after() -> Expr:
        value = calls.valued(position, _step(s, position, cursor, "ITERATION_CURSOR", "after"), "after")
        return attachment.converted(s, position, value, s.universe.kernel("BOOLEAN"), "`after`").expr

    # `after` follows in the same reservation. A logged `forth` would be a side effect of a wait condition.
    awaited = cursor.holder is not None
    return _Stepping(after, lambda: _step(s, position, cursor, "ITERATION_CURSOR", "forth", awaited))


def _count(s: Scope, position: Position, name: str, low: TypedExpr, high_node: tree.Expression) -> _Stepping:
    """Starts `across a |..| b` with no cursor.

    An integer's `item` is itself, so `c.item` needs none either.
    """
    integer = s.universe.kernel("INTEGER_32")
    high = attachment.converted(s, s.at(high_node), s.lower(high_node, integer), integer, "The upper bound")
    last, counter = s.kept(position, high).expr, s.variable(name, integer)
    first = (
        low.expr
        if low.type.key == integer.key
        else ops.op("convert", Sort.INT, low.expr, range=integer.range)
    )
    s.emit(core.Assign(position, counter, first))
    s.entities[name] = TypedExpr(counter, integer)
    step = core.Assign(position, counter, ops.op("add", Sort.INT, counter, Const(1)))
    return _Stepping(lambda: ops.test("lt", last, counter), lambda: s.emit(step))


def _step(
    s: Scope, position: Position, target: TypedExpr, ancestor: str, name: str, awaited: bool = False
) -> TypedExpr | None:
    """One call of an iteration. A separate target that is not controlled is reserved for that call alone."""
    if target.type.separate and not target.holder:
        held = s.kept(position, target)
        with s.nested() as body:
            result = _step(s, position, replace(held, holder=variable_of(held)), ancestor, name)
        s.emit(core.Reserve(position, (held.expr,), tuple(body)))
        return result and replace(result, holder=None)
    type_ = target.type
    if not type_.cls.descends_from(ancestor):
        return calls.by_name(s, position, target, name, (), is_query=name != "forth")
    member = s.universe.kernel(ancestor).cls.members[name]
    callee = lookup.of_member(s.universe, type_, member)
    if viewed := type_.view and type_.view.cls.version(member):
        callee = lookup.seen(s.universe, type_, callee.member, type_.seen, viewed)
    return calls.qualified(s, position, target, callee, (), awaited)
