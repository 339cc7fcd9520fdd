"""Calls of routines that have no source: those of absent classes, and the user's `external` ones.

Such a call gives any value, changes nothing, and is listed as an assumption. If it could reserve
through an argument, it is not modelled. A feature of an absent class has no signature either:
its result has an inferred type, and becomes any value of the type that its context asks for. The same
goes for a query that a built-in class lacks.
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


def precursor(
    s: Scope, position: Position, name: str, actuals: Sequence[Argument], is_query: bool
) -> TypedExpr | None:
    """The version of a routine of `Current` that an absent ancestor has."""
    type_ = s.current.type
    passed = _passed(s, position, type_, name, actuals)
    result = _result_type(s, position, type_, name) if is_query else None
    key = _stub(s.builder, position, type_.plain, name, passed, result, is_precursor=True)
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


def lacking_query(
    s: Scope, position: Position, target: TypedExpr, name: str, actuals: Sequence[Argument]
) -> TypedExpr | None:
    """A query that a built-in class lacks. That of a container or an agent may call what it holds."""
    type_ = target.type
    if any(cls.builtin and cls.decl.generics for cls in type_.cls.ancestors):
        reason = f"`{name}`, which is not among the built-in features of {type_.cls.name} and could reserve"
        hand_over(s, position, target, reason, remedy_for(f"{type_.cls.name}.{name}"))
    if type_.is_basic or target.expr is CURRENT:
        return unqualified(s, position, type_, name, actuals, is_query=True)
    return call(s, position, target, name, actuals, is_query=True)


def remedy_for(name: str) -> core.Remedy:
    """For a call on the result of another, such as `{A}.f.g`, the name has no braces."""
    return core.Remedy(name.replace("{", "").replace("}", ""))


def hand_over(
    s: Scope, position: Position, value: TypedExpr, reason: str, remedy: core.Remedy | None
) -> None:
    """Stops the task, for that reason, if code with no source could reserve through the value."""
    type_ = value.type
    if (
        type_.is_basic
        or type_.is_none
        or (remedy and remedy.may_be_harmless and s.builder.is_harmless(remedy.feature))
    ):
        return
    stop = core.Unsupported(position, reason, remedy)
    if type_.separate and value.holder is None:
        s.emit(stop)
        return
    s.builder.handed_over[stop] = type_
    with s.only_if(position, ops.is_a(value.expr, MAY_RESERVE)):
        s.emit(stop)


def _owner(builder: Builder, type_: Type) -> str:
    return builder.options.description.owner_of_unknown_features(type_.cls)


def _result_type(s: Scope, position: Position, type_: Type, name: str) -> Type:
    target = type_.cls.inferred_from or f"{{{_owner(s.builder, type_)}}}"
    return s.universe.inferred(f"{target}.{name}", position)


def _passed(
    s: Scope, position: Position, type_: Type, name: str, actuals: Sequence[Argument]
) -> list[TypedExpr]:
    """Evaluates the arguments, and keeps the references, which decide whether the call is synchronous."""
    ancestor = None if type_.is_inferred else type_.cls.absent_ancestor
    qualified_name = f"{type_.cls.inferred_from or _owner(s.builder, type_)}.{name}"
    s.builder.hand_addresses(actuals, remedy_for(qualified_name))
    values = [s.lower(actual) for actual in actuals]
    _assume(s, position, qualified_name, values, ancestor.name if ancestor else "")
    return [value for value in values if value.type.is_reference]


def _assume(
    s: Scope, position: Position, name: str, values: Sequence[TypedExpr], missing_class: str = ""
) -> None:
    remedy = remedy_for(name)
    for value in () if s.builder.is_harmless(remedy.feature) else values:
        is_agent = value.type.cls.descends_from("ROUTINE")
        what = "an agent" if is_agent else f"a reference of type {value.type}"
        reason = f"{name}, which has no source and could reserve, since it is handed {what}"
        hand_over(s, position, value, reason, remedy)
        if is_agent:
            s.emit(core.Assumption(position, f"{name} is taken not to call the agent that it is handed"))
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
    is_precursor: bool = False,
) -> str:
    key = _key(type_, f"{name} as inherited" if is_precursor else name, passed, result)

    def make() -> core.Routine:
        s = Scope(builder, type_, checked=False)
        parameters = s.parameters([builder.universe.kernel("ANY")] * len(passed), result)
        member = None if is_precursor else type_.cls.members.get(name)
        called = f"{_owner(builder, type_)}.{name}"
        if member and member.text.writer.written_by_user and not builder.is_harmless(called):
            reason = f"{called}, which has no source and may call {type_.cls.name}.{name}"
            s.unsupported(position, reason, remedy=core.Remedy(called))
        elif result:
            s.give(position, s.create(position, result).expr)
        return s.routine(position, key, _owner(builder, type_), name, parameters)

    if type_.cls.absent_ancestor and (type_.cls.written_by_user or type_.generics):
        builder.inherited_calls[key] = type_
    return builder.routine(key, make)
