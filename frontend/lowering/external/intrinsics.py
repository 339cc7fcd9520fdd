"""The features of built-in classes whose body depends on the type. The library's README lists them."""

from collections.abc import Sequence

from scoopcheck.frontend.core import CURRENT, DEFAULTS, Const, Expr
from scoopcheck.frontend.lowering.constructs import agents, constants, equality
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.branching import and_then
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.emission.worklist import exactly
from scoopcheck.frontend.lowering.external import absent, absent_results, deep_copying, reflection
from scoopcheck.frontend.lowering.values import boxing, expanded, numbers, object_fields, tuples
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import FeatureText
from scoopcheck.frontend.typesystem.conformance import conforms
from scoopcheck.frontend.typesystem.types import Type


def body(s: Scope, text: FeatureText, arguments: Sequence[TypedExpr]) -> TypedExpr | None:
    """The result, unless there is none or the code sets it."""
    match text.writer.name:
        case "ANY":
            return _of_any(s, text.position, text.name, arguments)
        case "TYPE":
            return _of_type(s, text.position, text.name)
        case "TYPE_IDENTIFIERS":
            return reflection.body(s, text, arguments)
        case "TUPLE":
            return _of_tuple(s, text.position, text.name, arguments)
    return _of_routine(s, text.position, text.name, arguments)


def _of_any(s: Scope, position: Position, name: str, arguments: Sequence[TypedExpr]) -> TypedExpr | None:
    type_ = s.current.type.plain
    match name:
        case "generator_text":
            return TypedExpr(Const(type_.cls.name), s.universe.kernel("TEXT_VALUE"))
        case "generating_type":
            return constants.type_object(s, position, type_.as_detachable())
        case "same_type":
            _require_attached(s, position, arguments[0], name)
            return s.boolean(ops.is_a(arguments[0].expr, exactly(type_)))
        case "conforms_to":
            return _conforms_to(s, position, type_, arguments[0])
        case "twin" | "standard_twin" if type_.is_basic:
            return s.current
        case "twin" if copy := expanded.redefined_copy(s, type_):
            return expanded.twin(s, position, s.current, copy)
        case "twin" | "standard_twin":
            return s.create(position, type_, _copied_fields(s, position, CURRENT))
        case "deep_twin":
            return deep_copying.twin(s, position)
        case "standard_copy" if type_.is_basic:
            s.guard(position, f"`copy` on a value of type {type_}")
            return None
        case "standard_copy":
            _require_readable(s, position, arguments[0], name)
            for field, value in _copied_fields(s, position, arguments[0].expr):
                s.store(position, CURRENT, field, value.type, value.expr)
            return None
    assert name == "standard_is_equal", name
    if type_.is_basic:
        return s.boolean(numbers.compared(s, position, "eq", s.current, arguments[0]))
    _require_readable(s, position, arguments[0], name)
    same = ops.is_a(arguments[0].expr, exactly(type_))
    for field, field_type in object_fields.of_current(s).items():
        pair = [s.load(position, source, field, field_type) for source in (CURRENT, arguments[0].expr)]
        same = and_then(s, position, same, lambda pair=pair: equality.equal(s, position, *pair))  # type: ignore[misc]
        same = s.small(position, s.boolean(same)).expr
    return s.boolean(same)


def _copied_fields(s: Scope, position: Position, source: Expr) -> list[tuple[str, TypedExpr]]:
    return [
        (field, expanded.copied(s, position, s.load(position, source, field, type_)))
        for field, type_ in object_fields.of_current(s).items()
    ]


def _require_attached(s: Scope, position: Position, other: TypedExpr, name: str) -> None:
    message = f"precondition other_not_void of ANY.{name} is broken"
    thrown = ExceptionCode.PRECONDITION.thrown("other_not_void")
    s.check_built_in_precondition(position, ops.is_attached(other.expr), message, thrown)


def _require_readable(s: Scope, position: Position, other: TypedExpr, name: str) -> None:
    _require_attached(s, position, other, name)
    with s.only_if(position, ops.negation(ops.test("same_region", other.expr, CURRENT))):
        s.guard(position, f"`{name}` with an object of another region")


def _conforms_to(s: Scope, position: Position, type_: Type, other: TypedExpr) -> TypedExpr | None:
    """Lowers `conforms_to` to a dynamic call on the other object, whose type is known only at run time."""
    builder, boolean = s.builder, s.universe.kernel("BOOLEAN")

    def bind(target: Type) -> str:
        key = f"{type_.key} conforms to {target.key}"
        inner = Scope(builder, target, checked=False)
        inner.parameters([], boolean)
        inner.give(position, Const(conforms(builder.universe, type_, target)))
        return builder.routine(key, lambda: inner.routine(position, key, "ANY", "conforms_to", []))

    key = builder.selector(f"{type_.key} conforms to ANY", s.universe.kernel("ANY"), bind)
    return s.call(position, other.expr, key, (), boolean, True, "conforms_to")


def _of_type(s: Scope, position: Position, name: str) -> TypedExpr:
    [described] = s.universe.ancestor(s.current.type, s.writer).generics
    void_safe = s.universe.dialect.void_safe
    match name:
        case "name_text":
            return TypedExpr(Const(constants.type_name(s, described)), s.universe.kernel("TEXT_VALUE"))
        case "type_number":
            return TypedExpr(
                Const(s.builder.type_id(s.universe.kernel("TYPE", described))),
                s.universe.kernel("INTEGER_32"),
            )
        case "has_default":
            return s.boolean(Const(not (void_safe and described.is_reference and not described.detachable)))
        case "is_attached":
            return s.boolean(Const(constants.is_attached_type(s, described)))
        case "is_expanded":
            return s.boolean(Const(not described.is_reference))
    assert name == "default", name
    if described.is_expanded:
        return expanded.default(s, position, described)
    return TypedExpr(Const(DEFAULTS[described.sort]), described)


def _of_tuple(s: Scope, position: Position, name: str, arguments: Sequence[TypedExpr]) -> TypedExpr | None:
    items = tuples.fields(s.current.type)
    if name == "count":
        return TypedExpr(Const(len(items)), s.universe.kernel("INTEGER_32"))
    for index, (field, type_) in enumerate(items.items(), 1):
        with s.only_if(position, ops.test("eq", arguments[-1].expr, Const(index))):
            if s.result:
                item = expanded.copied(s, position, s.load(position, CURRENT, field, type_))
                s.give(position, boxing.coerced(s, position, item, s.result.type).expr)
            else:
                item = expanded.copied(s, position, boxing.coerced(s, position, arguments[0], type_))
                s.store(position, CURRENT, field, type_, item.expr)
    return None


def _of_routine(s: Scope, position: Position, name: str, arguments: Sequence[TypedExpr]) -> TypedExpr | None:
    type_, operands_type = s.current.type, s.universe.kernel("TUPLE")
    agent = s.builder.agents.get(type_.key)
    if agent is None and s.builder.options.given_heap:
        absent_results.of_unknown_code(s, position, "an agent of the starting heap is unknown")
        return None
    if agent is None and absent_results.is_agent_class(type_.cls):
        return absent.external(s, position, f"ROUTINE.{name}", arguments, s.result and s.result.type)
    if agent is None:
        s.guard(position, "an agent that no agent expression made")
        return None
    if name == "open_count":
        count = sum(operand.field is None for operand in agent.operands)
        return TypedExpr(Const(count), s.universe.kernel("INTEGER_32"))
    if name == "is_target_closed":
        return s.boolean(Const(agent.operands[0].field is not None))
    if name == "set_operands":
        s.store(position, CURRENT, object_fields.OPERANDS, operands_type, arguments[0].expr)
        return None
    is_open = any(operand.field is None for operand in agent.operands)
    if arguments or not is_open:
        operands = arguments[0] if arguments else TypedExpr(ops.VOID, operands_type)
    else:
        operands = s.load(position, CURRENT, object_fields.OPERANDS, operands_type)
    result = agents.run(s, agent, operands)
    if result and not s.result:
        last_result = lookup.of_kernel(s.universe, type_, "FUNCTION", "last_result").member.name
        s.store(position, CURRENT, last_result, result.type, result.expr)
        return None
    return result
