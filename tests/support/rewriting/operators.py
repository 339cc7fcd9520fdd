"""Rewrites of one expression into another, which makes the same calls in the same order."""

from scoopcheck.frontend.syntax import tree
from support.rewriting.system import ARITHMETIC, ORDER, call
from support.rewriting.traversal import has

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "/=", "/=": "="}
_DUALS = {"and": "or", "or": "and", "and then": "or else", "or else": "and then"}
_FEATURES = ARITHMETIC | ORDER


def number(value):
    return tree.IntegerConstant(None, value)


def binary(left, operator, right):
    return tree.Binary(None, operator, left, right)


def negated(condition):
    return tree.Unary(None, "not", condition)


def is_plain_condition(node, place):
    """The local of an object test has a scope that depends on the operators round it."""
    return place.kind_of(node) == "BOOLEAN" and not has(node, tree.ObjectTest)


def operator_for_call(node, place, random):
    """`a.plus (b)` for `a + b`, and `a [i]` for `a.i_th (i)`."""
    match node:
        case tree.Binary(operator=operator) if operator in _FEATURES and place.takes(node.left, node.right):
            return call(_FEATURES[operator], node.right, target=node.left)
        case tree.Unary(operator="not") if is_plain_condition(node, place):
            return call("negated", target=node.operand)
        case tree.Unary(operator="-") if place.is_number(node.operand):
            return call("opposite", target=node.operand)
        case tree.Call(name="i_th", arguments=(_,)) if node.target:
            return tree.BracketCall(None, node.target, node.arguments)
    return None


def neutral_operation(node, place, random):
    """`x // 1` for `x`, and the like."""
    if isinstance(node, tree.Constant):
        return None
    if place.is_integer(node):
        return random.choice(
            (
                binary(node, "//", number(1)),
                binary(node, "//", number(1)),
                binary(node, "+", binary(number(2), "\\\\", number(2))),
                binary(number(1), "*", node),
                tree.Unary(None, "-", tree.Unary(None, "-", node)),
                call(f"to_integer_{64 if place.kind_of(node) == 'INTEGER_64' else 32}", target=node),
            )
        )
    if is_plain_condition(node, place) and random.random() < 0.4:
        true, false = tree.BooleanConstant(None, True), tree.BooleanConstant(None, False)
        once = tree.Iteration(None, binary(number(1), "|..|", number(1)), _cursor(place), "as")
        return random.choice(
            (
                binary(true, "and then", node),
                binary(node, "xor", false),
                binary(node, "=", true),
                tree.ConditionalExpression(None, ((node, true),), false),
                tree.Quantifier(None, once, random.random() < 0.5, node),
            )
        )
    return None


def _cursor(place):
    return tree.Name(None, place.system.fresh("once"))


def opposite_negated(node, place, random):
    """`not (a >= b)` for `a < b`, which NaN forbids for reals; and De Morgan's laws."""
    if not (isinstance(node, tree.Binary) and is_plain_condition(node, place)):
        return None
    left, operator, right = node.left, node.operator, node.right
    if operator in ("=", "/=") or (operator in ORDER and place.is_integer(left) and place.is_integer(right)):
        return negated(binary(left, _OPPOSITES[operator], right))
    if operator in _DUALS:
        return negated(binary(negated(left), _DUALS[operator], negated(right)))
    return binary(negated(left), "or else", right) if operator == "implies" else None
