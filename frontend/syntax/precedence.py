"""Turns a flat list of operands and binary operators into a tree."""

from typing import NamedTuple

from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.scanner import FREE_OPERATOR, Token

_LEVELS = (
    ("implies",),
    ("or", "or else", "xor"),
    ("and", "and then"),
    ("=", "/=", "~", "/~", "<", ">", "<=", ">="),
    ("..",),
    ("+", "-"),
    ("*", "/", "//", "\\\\"),
    ("^",),
    (FREE_OPERATOR, "@"),
)
PRECEDENCE = {kind: level for level, kinds in enumerate(_LEVELS) for kind in kinds}


class Operator(NamedTuple):
    """A binary operator in an expression, with its level of precedence."""

    position: Position
    name: str
    level: float

    @classmethod
    def of(cls, at: Position, token: Token) -> "Operator":
        # To the compilers these two are free operators, so `a = b ≤ c` compares `a` with `b ≤ c`.
        level = PRECEDENCE[token.kind] + (0.5 if token.text in ("≤", "≥") else 0)
        return cls(at, operator_name(token), level)


def operator_name(token: Token) -> str:
    return token.text.lower() if token.kind == FREE_OPERATOR else token.kind


def grouped(
    at: Position, first: tree.Expression, rest: tuple[tuple[Operator, tree.Expression], ...]
) -> tree.Expression:
    """The tree of a chain of binary operators. All operators group to the left, but for `^`."""
    if not rest:
        return first
    operands = [first]
    waiting: list[Operator] = []

    def apply() -> None:
        operator, right = waiting.pop(), operands.pop()
        operands.append(tree.Binary(operator.position, operator.name, operands.pop(), right))

    for operator, operand in rest:
        while waiting and waiting[-1].level >= operator.level + (operator.name == "^"):
            apply()
        waiting.append(operator)
        operands.append(operand)
    while waiting:
        apply()
    return operands[0]
