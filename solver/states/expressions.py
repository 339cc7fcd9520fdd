"""The interpreter's expressions, over values that may be unknown."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from scoopcheck.frontend.core import Expr, Op, Sort, Var
from scoopcheck.frontend.sequences import Rope
from scoopcheck.solver.interpreter import expressions
from scoopcheck.solver.interpreter.expressions import Evaluator
from scoopcheck.solver.interpreter.state import Values
from scoopcheck.solver.states.inputs import Drawn
from scoopcheck.solver.states.unknowns import UNKNOWNS, Cause, Unknown, UnknownReference

_STORE_LAST = frozenset({"put", "insert", "filled", "resize"})
"""These put their last operand into a sequence without looking at it."""


def evaluator(expr: Expr, slot_of: Callable[[Var], int]) -> Evaluator:
    if not isinstance(expr, Op):
        return expressions.evaluator(expr, slot_of)
    arguments = [evaluator(argument, slot_of) for argument in expr.args]
    if expr.name in ("and", "or", "choose"):
        return _conditional(expr, *arguments)
    operands = expressions.together(arguments)
    numbered = tuple(Var(str(index), Sort.REF) for index in range(len(arguments)))
    on_known = expressions.evaluator(replace(expr, args=numbered), lambda var: int(var.name))
    looked_at = len(arguments) - (expr.name in _STORE_LAST)
    is_comparison = expr.name == "eq"

    def evaluate(values: Values) -> Any:
        given = operands(values)
        for value in given[:looked_at]:
            if isinstance(value, UNKNOWNS):
                return _on_unknown(expr, given, looked_at)
        if is_comparison and isinstance(given[0], tuple | Rope):
            items = [item for item in (*given[0], *given[1]) if isinstance(item, UNKNOWNS)]
            if items:
                return _unknown(expr, frozenset().union(*(item.causes for item in items)))
        return on_known(given)

    return evaluate


def _conditional(op: Op, condition: Evaluator, *branches: Evaluator) -> Evaluator:
    """Evaluates no more than the interpreter would: the first operand may guard an index in the others."""
    then = (lambda _: True) if op.name == "or" else branches[0]
    otherwise = (lambda _: False) if op.name == "and" else branches[-1]

    def evaluate(values: Values) -> Any:
        test = condition(values)
        if isinstance(test, Unknown):
            return _unknown(op, test.causes)
        return then(values) if test else otherwise(values)

    return evaluate


def _on_unknown(op: Op, given: list[Any], looked_at: int) -> Any:
    places = [index for index in range(looked_at) if isinstance(given[index], UNKNOWNS)]
    first = given[places[0]]
    if len(places) == 1 and isinstance(first, Drawn) and op.sort in (Sort.INT, Sort.REAL, Sort.BOOL):
        return first.through(op, given[: places[0]], given[places[0] + 1 :])
    if isinstance(first, Drawn) and op.name == "le" and op.args[0] == op.args[1]:
        return True  # The test for NaN, which no drawn value is.
    causes: set[Cause] = set()
    for index in places:
        value = given[index]
        causes |= value.singly if isinstance(value, Drawn) else value.causes
    return _unknown(op, frozenset(causes))


def _unknown(op: Op, causes: frozenset[Cause]) -> Unknown | UnknownReference:
    return UnknownReference(causes) if op.sort is Sort.REF else Unknown(causes)
