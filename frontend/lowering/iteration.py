"""Loops and quantifiers, with or without `across`.

In `across s as c`, older code means the cursor by `c`, and newer code the item. The uses of `c` tell which.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Const, Expr, Sort
from scoopcheck.frontend.lowering import (
    attachment,
    calls,
    contracts,
    expressions,
    instructions,
    operators,
    ops,
)
from scoopcheck.frontend.lowering.branching import or_else
from scoopcheck.frontend.lowering.scope import Item, Scope, Value, variable_of
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import EiffelClass
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import nodes_in

_CURSOR, _ALONE = "@", ""


@dataclass(frozen=True, slots=True)
class _Walk:
    """An iteration that has been started."""

    after: Callable[[], Expr]
    forth: Callable[[], object]


def loop(s: Scope, node: tree.Loop) -> None:
    parts = (node.initialization, node.invariant, node.exit, node.body, node.variant)
    walk = _start(s, node.iteration, parts) if node.iteration else _Walk(lambda: ops.FALSE, lambda: None)
    instructions.compound(s, node.initialization)
    _repeat(s, node, walk, ops.FALSE, lambda: instructions.compound(s, node.body))


def quantifier(s: Scope, node: tree.Quantifier) -> Expr:
    position, holds = s.at(node), s.temporary(s.universe.kernel("BOOLEAN"))
    with s.names_restored():
        walk = _start(s, node.iteration, (node.invariant, node.exit, node.condition, node.variant))
        s.emit(core.Assign(position, holds, Const(node.universal)))
        decided = ops.negation(holds) if node.universal else holds
        _repeat(
            s,
            node,
            walk,
            decided,
            lambda: s.assign(position, holds, expressions.condition(s, node.condition)),
        )
    return holds


def cursor(s: Scope, node: tree.Cursor) -> Value:
    found = s.entities.get(_CURSOR + node.name)
    if isinstance(found, Value):
        return found
    return operators.unary(
        s, s.at(node), "@", expressions.lower(s, tree.Call(node.position, None, node.name))
    )


def item(s: Scope, position: Position, cursor: Value) -> Value:
    return expressions.valued(position, _step(s, position, cursor, "ITERATION_CURSOR", "item"), "item")


def _repeat(
    s: Scope, node: tree.Loop | tree.Quantifier, walk: _Walk, decided: Expr, body: Callable[[], None]
) -> None:
    position = s.at(node)
    check_variant = contracts.variant(s, node.variant) if s.checked and node.variant else None
    with s.nested() as test:
        if s.checked:
            contracts.check(s, node.invariant, "loop invariant")
        if check_variant:
            check_variant()
        until = or_else(s, position, decided, walk.after)
        if node.exit:
            until = or_else(s, position, until, expressions.guard(s, node.exit))
    with s.nested() as code:
        body()
        walk.forth()
    s.emit(core.Loop(position, tuple(test), until, tuple(code)))


def _start(s: Scope, node: tree.Iteration, parts: Sequence[object]) -> _Walk:
    position, name, uses = s.at(node), node.name.name, _uses(node.name.name, parts)
    if isinstance(node.subject, tree.Binary) and node.subject.operator == "|..|":
        integer, low = s.universe.kernel("INTEGER_32"), expressions.lower(s, node.subject.left)
        if low.type.is_integer and uses <= {_ALONE, *integer.cls.members}:
            return _count(s, position, name, low, node.subject.right)
        subject = operators.applied(s, s.at(node.subject), "|..|", low, node.subject.right)
    else:
        subject = expressions.lower(s, node.subject)
    if not subject.type.cls.descends_from("ITERABLE") and subject.type.cls.fully_known:
        raise InputError.at(
            s.at(node.subject), f"`across` needs an ITERABLE, but this is of type {subject.type}."
        )
    made = expressions.valued(position, _step(s, position, subject, "ITERABLE", "new_cursor"), "new_cursor")
    cursor = Value(s.variable(f"{name}$cursor", made.type), made.type, made.holder)
    s.assign(position, variable_of(cursor), made.expr)
    names_cursor = node.form == "as" and _names_cursor(s, cursor.type, uses)
    s.entities[name] = cursor if names_cursor else Item(cursor)
    s.entities[_CURSOR + name] = cursor

    def after() -> Expr:
        value = expressions.valued(position, _step(s, position, cursor, "ITERATION_CURSOR", "after"), "after")
        return attachment.converted(s, position, value, s.universe.kernel("BOOLEAN"), "`after`").expr

    # `after` follows in the same reservation. A logged `forth` would be a side effect of a wait condition.
    awaited = cursor.holder is not None
    return _Walk(after, lambda: _step(s, position, cursor, "ITERATION_CURSOR", "forth", awaited))


def _count(s: Scope, position: Position, name: str, low: Value, high_node: tree.Expression) -> _Walk:
    """`across a |..| b` with no cursor. An integer's `item` is itself, so both forms mean the same."""
    integer = s.universe.kernel("INTEGER_32")
    high = attachment.converted(
        s, s.at(high_node), expressions.lower(s, high_node, integer), integer, "The upper bound"
    )
    last, counter = s.kept(position, high).expr, s.variable(name, integer)
    first = (
        low.expr
        if low.type.key == integer.key
        else ops.op("convert", Sort.INT, low.expr, range=integer.range)
    )
    s.emit(core.Assign(position, counter, first))
    s.entities[name] = Value(counter, integer)
    step = core.Assign(position, counter, ops.op("add", Sort.INT, counter, Const(1)))
    return _Walk(lambda: ops.test("lt", last, counter), lambda: s.emit(step))


def _step(
    s: Scope, position: Position, target: Value, ancestor: str, name: str, awaited: bool = False
) -> Value | None:
    """One call of an iteration. A separate target that is not controlled is reserved for that call alone."""
    if target.type.separate and not target.holder:
        held = s.kept(position, target)
        with s.nested() as body:
            result = _step(s, position, replace(held, holder=variable_of(held)), ancestor, name)
        s.emit(core.Reserve(position, (held.expr,), (), tuple(body)))
        return result and replace(result, holder=None)
    type_ = target.type
    if not type_.cls.descends_from(ancestor):
        return calls.by_name(s, position, target, name, (), is_query=name != "forth")
    member = s.universe.kernel(ancestor).cls.members[name]
    callee = lookup.of_member(s.universe, type_, member)
    if viewed := type_.view and type_.view.cls.version(member):
        callee = lookup.seen(s.universe, type_, callee.member, type_.seen, viewed)
    return calls.qualified(s, position, target, callee, (), awaited)


def _uses(name: str, parts: Iterable[object]) -> set[str]:
    """The features called on `name`, with `_CURSOR` for `@ name` and `_ALONE` for any other use."""
    uses, targets = set(), set()
    for node in nodes_in(parts):
        match node:
            case tree.Cursor() if node.name == name:
                uses.add(_CURSOR)
            case tree.Call(target=None) if node.name == name and node not in targets:
                uses.add(_ALONE)
            case tree.Call(target=tree.Call(target=None, arguments=()) as target) if target.name == name:
                uses.add(node.name)
                targets.add(target)
    return uses


def _names_cursor(s: Scope, cursor_type: Type, uses: set[str]) -> bool:
    if _CURSOR in uses or not uses:
        return False
    if not cursor_type.cls.descends_from("ITERATION_CURSOR"):
        return "item" in uses
    item_type = lookup.of_kernel(s.universe, cursor_type, "ITERATION_CURSOR", "item").signature.result
    assert item_type is not None
    on_item = {_ALONE, *item_type.cls.members, *item_type.labels}
    if any(use in cursor_type.cls.members and use not in on_item for use in uses):
        return True
    if not uses <= cursor_type.cls.members.keys() or uses <= s.universe.kernel("ANY").cls.members.keys():
        return False
    return item_type.is_basic or not _uses_newer_form(s.writer)


def _uses_newer_form(cls: EiffelClass) -> bool:
    """Settles `c.item` where the items have an `item` too, by the other loops of the class."""
    if not cls.written_by_user:
        return False
    for node in nodes_in(feature.definition for feature in cls.decl.features):
        if isinstance(node, tree.Loop | tree.Quantifier) and node.iteration and node.iteration.form == "as":
            uses = _uses(node.iteration.name.name, [node])
            if _CURSOR in uses or (uses and uses.isdisjoint(("item", "key", "cursor_index", "target_index"))):
                return True
    return False
