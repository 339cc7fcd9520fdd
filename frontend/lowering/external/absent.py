"""Calls of routines that have no source: those of absent classes, and the user's `external` ones.

Such a call gives any value, changes nothing, and is listed as an assumption. If it could reserve
through an argument, it is not modelled. A feature of an absent class has no signature either:
its result has an inferred type, and becomes any value of the type that its context asks for.
"""

from collections.abc import Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Sort
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import Argument, TypedExpr
from scoopcheck.frontend.lowering.emission.worklist import MAY_RESERVE
from scoopcheck.frontend.lowering.external import absent_results
from scoopcheck.frontend.lowering.values import separateness
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import EiffelClass
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import nodes_in

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def external(
    s: Scope, position: Position, name: str, values: Sequence[TypedExpr], result: Type | None
) -> TypedExpr | None:
    """The body of a routine that has a signature."""
    _assume(s, position, name, values)
    return result and absent_results.any_value(s, position, result, s.text and s.text.name)


def as_promised(s: Scope, result: TypedExpr, postcondition: Sequence[tree.Clause]) -> TypedExpr:
    """An integer result, held within the bounds that a postcondition such as `Result < n` gives it."""
    conditions = [clause.condition for clause in postcondition] if result.type.is_integer else []
    for condition in conditions:
        match condition:
            case tree.Binary(operator="and" | "and then"):
                conditions += (condition.left, condition.right)
            case tree.Binary(left=tree.Result()) if condition.operator in _MIRRORED:
                result = _held_to(s, result, condition.operator, condition.right)
            case tree.Binary(right=tree.Result()) if condition.operator in _MIRRORED:
                result = _held_to(s, result, _MIRRORED[condition.operator], condition.left)
    return result


def _held_to(s: Scope, result: TypedExpr, operator: str, node: tree.Expression) -> TypedExpr:
    if any(isinstance(part, tree.Result | tree.Old) for part in nodes_in([node])):
        return result
    with s.nested() as code:
        bound = s.unchecked().lower(node)
    if not bound.type.is_integer or not all(isinstance(instruction, core.Load) for instruction in code):
        return result
    s.emit(*code)
    limit = ops.op("add", Sort.INT, bound.expr, core.Const({"<": -1, ">": 1}.get(operator, 0)))
    beyond = ops.test("lt", *((limit, result.expr) if "<" in operator else (result.expr, limit)))
    return s.kept(s.at(node), TypedExpr(ops.choice(beyond, limit, result.expr, Sort.INT), result.type))


def call(
    s: Scope, position: Position, target: TypedExpr, name: str, actuals: Sequence[Argument], is_query: bool
) -> TypedExpr | None:
    """A qualified call. It calls an empty routine, so that it is logged or waits like any other."""
    builder, type_ = s.builder, target.type
    separateness.require_controlled(s, position, target, name)
    if type_.is_inferred:
        absent_results.assume_attached(s, position)
    passed = _passed(s, position, type_, name, actuals)
    result = _result_type(s, position, type_, name) if is_query else None
    key = builder.selector(
        _key(type_, name, passed, result),
        type_,
        lambda of: _stub(builder, position, of, name, passed, result),
    )
    value = s.call(position, target.expr, key, passed, result, True, name)
    return value and separateness.across_regions(s, position, target, value)


def unqualified(
    s: Scope, position: Position, type_: Type, name: str, actuals: Sequence[Argument], is_query: bool
) -> TypedExpr | None:
    """A call on `Current`, or a static call."""
    passed = _passed(s, position, type_, name, actuals)
    result = _result_type(s, position, type_, name) if is_query else None
    key = _stub(s.builder, position, type_.plain, name, passed, result)
    return s.call(position, CURRENT, key, passed, result, False, name)


def create(
    s: Scope, position: Position, type_: Type, name: str, actuals: Sequence[Argument], passive: bool
) -> TypedExpr:
    passed = _passed(s, position, type_, name, actuals)
    key = _stub(s.builder, position, type_.plain, name, passed, None)
    if not type_.separate:
        made = s.create(position, type_)
        s.call(position, made.expr, key, passed, None, False, name)
        return TypedExpr(made.expr, type_)
    target, exprs = s.temporary(type_), tuple(value.expr for value in passed)
    s.emit(core.CreateRegion(position, target, s.builder.instantiate(type_), passive, key, exprs))
    return TypedExpr(target, type_)


def _owner(type_: Type) -> str:
    return (type_.cls.absent_ancestor or type_.cls).name


def _result_type(s: Scope, position: Position, type_: Type, name: str) -> Type:
    target = type_.cls.inferred_from or f"{{{_owner(type_)}}}"
    return s.universe.inferred(f"{target}.{name}", position)


def _passed(
    s: Scope, position: Position, type_: Type, name: str, actuals: Sequence[Argument]
) -> list[TypedExpr]:
    """Evaluates the arguments, and keeps the references, which decide whether the call is synchronous."""
    values = [s.lower(actual) for actual in actuals]
    missing_class = "" if type_.is_inferred else _owner(type_)
    _assume(s, position, f"{type_.cls.inferred_from or missing_class}.{name}", values, missing_class)
    return [value for value in values if value.type.is_reference]


def _assume(
    s: Scope, position: Position, name: str, values: Sequence[TypedExpr], missing_class: str = ""
) -> None:
    for value in values:
        type_, is_agent = value.type, value.type.cls.descends_from("ROUTINE")
        if type_.is_basic or type_.is_none:
            continue
        s.builder.tests_may_reserve = True
        with s.only_if(
            position, ops.TRUE if type_.separate or is_agent else ops.is_a(value.expr, MAY_RESERVE)
        ):
            what = "an agent" if is_agent else f"a reference of type {type_}"
            s.unsupported(
                position, f"{name}, which has no source and could reserve, since it is handed {what}"
            )
    text = f"{name} has no source: it returns any value, and has no effect"
    s.emit(core.Assumption(position, text, missing_class))
    absent_results.remember(s, position, values)


def _key(type_: Type, name: str, passed: Sequence[TypedExpr], result: Type | None) -> str:
    return f"{type_.key}.{name} with {len(passed)} references{': ' + result.key if result else ''}"


def _stub(
    builder: Builder,
    position: Position,
    type_: Type,
    name: str,
    passed: Sequence[TypedExpr],
    result: Type | None,
) -> str:
    key = _key(type_, name, passed, result)

    def make() -> core.Routine:
        s = Scope(builder, type_, checked=False)
        parameters = s.parameters([builder.universe.kernel("ANY")] * len(passed), result)
        if hook := _hook(builder, type_.cls, name):
            reason = f"{_owner(type_)}.{name}, which has no source and may call {type_.cls.name}.{hook}"
            s.unsupported(position, reason)
        elif result:
            s.give(position, s.create(position, result).expr)
        return s.routine(position, key, _owner(type_), name, parameters)

    return builder.routine(key, make, late=not type_.cls.absent)


def _is_introduced_by_user(cls: EiffelClass, name: str) -> bool:
    return name in cls.members and all(m.text.writer.written_by_user for m in cls.members[name].lineage())


def _hook(builder: Builder, cls: EiffelClass, called: str) -> str | None:
    """A routine of the user's heir that an absent ancestor may call.

    That is the one called, one that is redefined, or one that the program itself never calls, which is
    then likely to effect a deferred feature.
    """
    heirs = [ancestor for ancestor in cls.ancestors if ancestor.written_by_user]
    redefined = {
        name.name
        for heir in heirs
        for parent, clause in heir.parents
        for name in clause.redefines
        if parent.absent_ancestor and not _is_introduced_by_user(parent, name.name)
    }
    for name, member in cls.members.items():
        if member.text.writer.written_by_user:
            unused = member.text.feature.kind == "routine" and member.text not in builder.lowered
            if name == called or name in redefined or unused:
                return name
    return None
