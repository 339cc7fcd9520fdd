"""The `external` bodies of built-in classes, other than intrinsics. The library's README lists them."""

from collections.abc import Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Expr, Sort
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.emission.worklist import Need
from scoopcheck.frontend.lowering.external import fixed_inputs
from scoopcheck.frontend.lowering.values import exception_objects, numbers
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import FeatureText
from scoopcheck.frontend.typesystem.types import BASIC_SORTS, Type

_NEVER_OVERFLOWING = frozenset(
    {"bit_and", "bit_or", "choose", "count", "index_of", "item", "length", "mod", "seek", "shift_right"}
)


def is_primitive(text: FeatureText) -> bool:
    routine = text.definition.routine
    return routine is not None and routine.kind == "external" and routine.language != "intrinsic"


def apply(
    s: Scope,
    position: Position,
    routine: tree.Routine,
    target: TypedExpr,
    arguments: Sequence[TypedExpr],
    result: Type | None,
) -> TypedExpr | None:
    name = routine.external_name or ""
    match routine.language:
        case "operator" if not target.type.is_basic and _inherits_value(target.type):
            s.unsupported(position, f"{target.type.cls.name}, an heir of a basic class")
        case "operator" if result and name in ("eq", "lt", "le") and target.type.sort is Sort.REAL:
            return TypedExpr(numbers.compared(s, position, name, target, arguments[0]), result)
        case "operator" | "ieee" if result:
            operands = (target, *arguments) if target.type.is_basic else arguments
            return TypedExpr(_operator(name, operands, result), result)
        case "input" if result and not result.is_basic:
            return s.builder.recursion.any_value(s, position, result)
        case "input" if result:
            origin, *bounds = name.split()
            return any_basic(s, position, result, origin, *map(int, bounds))
        case "between" if result:
            return _between(s, position, result, name, *(s.small(position, it).expr for it in arguments))
        case "fixed" if result:
            return TypedExpr(fixed_inputs.value(s, position, name, arguments, result.sort), result)
        case "exclude":
            _exclude_unless(s, position, arguments[0].expr)
        case "effect":
            s.emit(core.Effect(position, name, arguments[0].expr))
        case "assume":
            s.emit(core.Assumption(position, name))
        case "raise":
            exception_objects.raise_(s, position, name, target, arguments[0] if arguments else None)
        case "exit":
            s.emit(core.Exit(position, arguments[0].expr))
        case "regional" if result:
            return s.load(position, core.Statics(), name, result)
        case "regional":
            s.store(position, core.Statics(), name, arguments[0].type, arguments[0].expr)
        case "need":
            s.builder.needs.add(Need(name))
        case _:
            stub = s.text and core.Remedy(f"{s.text.writer.name}.{s.text.name}", may_be_harmless=False)
            s.unsupported(position, name, remedy=stub)
    return result and TypedExpr(core.Const(core.DEFAULTS[result.sort]), result)


def _inherits_value(type_: Type) -> bool:
    return any(type_.cls.descends_from(name) for name in ("ORDERED_VALUE", *BASIC_SORTS))


def any_basic(s: Scope, position: Position, type_: Type, origin: str, *bounds: int) -> TypedExpr:
    target = s.temporary(type_)
    s.emit(core.Input(position, target, origin, *(bounds or type_.range or ())))
    return TypedExpr(target, type_)


def _between(s: Scope, position: Position, type_: Type, origin: str, low: Expr, high: Expr) -> TypedExpr:
    """An `Input` has constant bounds. Between others, a value outside stands for the nearest one."""
    match low, high:
        case core.Const(int(least)), core.Const(int(most)) if least <= most:
            return any_basic(s, position, type_, origin, least, most)
    value = any_basic(s, position, type_, origin).expr
    held = ops.choice(ops.test("lt", high, value), high, value, Sort.INT)
    return TypedExpr(ops.choice(ops.test("lt", value, low), low, held, Sort.INT), type_)


def _exclude_unless(s: Scope, position: Position, condition: Expr) -> None:
    place = f"{position.source.name}:{position.line}"
    s.builder.relied_on[f"the condition of the `assume` at {place} holds"] = None
    with s.only_if(position, ops.negation(condition)):
        s.emit(core.Exit(position, core.Const(0), is_excluded=True))


def _operator(name: str, operands: Sequence[TypedExpr], result: Type) -> Expr:
    exprs = [operand.expr for operand in operands]
    if name == "not":
        return ops.negation(exprs[0])
    if name == "convert":
        if result.sort is Sort.REAL:
            return numbers.rounded(exprs[0], result)
        source, target = operands[0].type.range, result.range
        if source and target and target[0] <= source[0] and source[1] <= target[1]:
            return exprs[0]
    if name in _NEVER_OVERFLOWING:
        return ops.op(name, result.sort, *exprs)
    expr = ops.op(name, result.sort, *exprs, range=result.range)
    return numbers.rounded(expr, result) if result.sort is Sort.REAL else expr
