"""Compiles an expression to a closure over the variables of an activation."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

from scoopcheck.frontend.core import Const, Expr, Op, Range, Statics, Var
from scoopcheck.frontend.operators import OPERATORS, wrap
from scoopcheck.solver.interpreter.state import STATICS, Object, Region, Values

Evaluator: TypeAlias = Callable[[Values], Any]


def evaluator(expr: Expr, slot_of: Callable[[Var], int]) -> Evaluator:
    match expr:
        case Var():
            return itemgetter(slot_of(expr))
        case Const(value):
            return lambda _: value
        case Statics(None):
            return lambda values: _statics_of(values[0].region)
        case Statics(str(name)):
            return lambda values: _shared_statics(values[0].region, name)
    assert isinstance(expr, Op)
    applied = _application(expr.name, [evaluator(argument, slot_of) for argument in expr.args])
    return _wrapped(applied, expr.range) if expr.range else applied


def together(parts: Sequence[Evaluator]) -> Callable[[Values], list[Any]]:
    """Evaluates several expressions to a new list. The usual lengths are written out, for speed."""
    match parts:
        case [a]:
            return lambda values: [a(values)]
        case [a, b]:
            return lambda values: [a(values), b(values)]
        case [a, b, c]:
            return lambda values: [a(values), b(values), c(values)]
    return lambda values: [part(values) for part in parts]


def _application(name: str, arguments: list[Evaluator]) -> Evaluator:
    match name, arguments:
        case "and", [a, b]:
            return lambda values: a(values) and b(values)
        case "or", [a, b]:
            return lambda values: a(values) or b(values)
        case "choose", [condition, a, b]:
            return lambda values: a(values) if condition(values) else b(values)
    function = _ON_THE_HEAP.get(name) or OPERATORS[name]
    match arguments:
        case [a]:
            return lambda values: function(a(values))
        case [a, b]:
            return lambda values: function(a(values), b(values))
    operands = together(arguments)
    return lambda values: function(*operands(values))


def _wrapped(exact: Evaluator, bounds: Range) -> Evaluator:
    low, high = bounds

    def evaluate(values: Values) -> Any:
        value = exact(values)
        return value if low <= value <= high else wrap(value, bounds)

    return evaluate


def _statics_of(region: Region) -> Object:
    if region.statics is None:
        region.statics = Object(STATICS, region, {})
    return region.statics


def _shared_statics(here: Region, name: str) -> Object:
    shared = here.world.shared
    if name not in shared:
        shared[name] = _statics_of(Region(here.world, name, passive=True, hidden=True))
    return shared[name]


_ON_THE_HEAP: dict[str, Callable[..., bool]] = {
    "is_a": lambda value, key: value is not None and key in value.cls.conforms,
    "same_region": lambda a, b: a is not None and b is not None and a.region is b.region,
}
