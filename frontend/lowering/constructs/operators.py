"""Unary and binary operators: calls by alias, with short cuts and numeric balancing."""

from dataclasses import replace

from scoopcheck.frontend.core import Sort
from scoopcheck.frontend.lowering.constructs import equality
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.branching import and_then, or_else
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import Argument, TypedExpr
from scoopcheck.frontend.lowering.features import calls
from scoopcheck.frontend.lowering.values import attachment, conditions, numbers
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup

_LOGICAL = frozenset({"and", "and then", "or", "or else", "implies"})


def unary(s: Scope, position: Position, operator: str, operand: TypedExpr) -> TypedExpr:
    if operator == "not" and operand.type.is_inferred:
        operand = attachment.converted(s, position, operand, s.universe.kernel("BOOLEAN"), "The operand")
    return calls.valued(position, calls.by_alias(s, position, operand, operator, (), True), operator)


def binary(s: Scope, node: tree.Binary) -> TypedExpr:
    """Lowers a binary expression.

    A chain such as `a + b + c` may be long, so it is followed without recursion.
    """
    chain = [node]
    while isinstance(chain[-1].left, tree.Binary):
        chain.append(chain[-1].left)
    value = s.lower(chain[-1].left)
    for link in reversed(chain):
        value = s.small(s.at(link), applied(s, s.at(link), link.operator, value, link.right))
    return value


def applied(s: Scope, position: Position, operator: str, left: TypedExpr, right: Argument) -> TypedExpr:
    if (
        operator in _LOGICAL
        and isinstance(right, tree.Node)
        and (left.type.sort is Sort.BOOL or left.type.is_inferred)
    ):
        first = attachment.converted(s, position, left, s.universe.kernel("BOOLEAN"), "A condition").expr
        second = conditions.guard(s, right)
        if operator == "implies":
            return s.boolean(or_else(s, position, ops.negation(first), second))
        return s.boolean((and_then if operator.startswith("and") else or_else)(s, position, first, second))
    if operator in ("=", "/=", "~", "/~"):
        other = s.lower(right, left.type if left.type.is_basic or "~" in operator else None)
        same = (equality.equal if "=" in operator else equality.equal_objects)(s, position, left, other)
        return s.boolean(ops.negation(same) if operator.startswith("/") else same)
    callee = lookup.by_alias(s.universe, left.type, operator, 1)
    formal = callee and callee.signature.parameters[0]
    right = s.lower(right, formal)
    if formal is None or not attachment.fits(s.universe, right, formal):
        left = _balanced(s, position, operator, left, right)
    return calls.valued(position, calls.by_alias(s, position, left, operator, [right], True), operator)


def _balanced(s: Scope, position: Position, operator: str, left: TypedExpr, right: TypedExpr) -> TypedExpr:
    """The left operand in the type of the right one, if it converts: `1 + x` for a `REAL_64` x."""
    type_ = right.type.plain
    if left.type.is_inferred and not (type_.is_basic or type_.cls.descends_from("READABLE_STRING_GENERAL")):
        return left
    constant = replace(left, literal=numbers.is_constant(left.expr))
    if lookup.by_alias(s.universe, type_, operator, 1) and attachment.fits(s.universe, constant, type_):
        return attachment.converted(s, position, left, type_, "The left operand")
    return left
