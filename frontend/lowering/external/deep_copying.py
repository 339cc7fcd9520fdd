"""`deep_twin`: one routine for each type, which copies the fields of an object and what they lead to.

A `DEEP_COPIES` is handed along, so that sharing and cycles are kept.
"""

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Const, Expr, Sort
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr, variable_of
from scoopcheck.frontend.lowering.features import calls
from scoopcheck.frontend.lowering.values import object_fields
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem.types import Type


def twin(s: Scope, position: Position) -> TypedExpr:
    copies = s.create(position, s.universe.kernel("DEEP_COPIES"))
    return TypedExpr(_copied(s, position, s.current, copies), s.current.type)


def _copied(s: Scope, position: Position, value: TypedExpr, copies: TypedExpr) -> Expr:
    if value.type.sort is Sort.SEQ:
        return _copied_items(s, position, value, copies)
    if value.type.is_basic:
        return value.expr
    builder, result = s.builder, s.temporary(value.type)

    def bind(type_: Type) -> str:
        key = f"deep copy of {type_.key}"
        return builder.routine(key, lambda: _routine(builder, position, key, type_))

    selector = builder.selector(f"deep copy of {value.type.key}", value.type, bind)
    s.emit(core.Assign(position, result, ops.VOID))
    with s.only_if(position, ops.is_attached(value.expr)):
        with s.only_if(position, ops.negation(ops.test("same_region", value.expr, CURRENT))):
            s.guard(position, "a deep copy that reaches into another region")
        s.emit(core.Call(position, result, value.expr, selector, (copies.expr,), True, "deep_twin"))
    return result


def _copied_items(s: Scope, position: Position, sequence: TypedExpr, copies: TypedExpr) -> Expr:
    [item_type] = sequence.type.generics
    if item_type.is_basic:
        return sequence.expr
    index, result = s.temporary(s.universe.kernel("INTEGER_32")), s.temporary(sequence.type)
    s.emit(core.Assign(position, index, Const(1)), core.Assign(position, result, sequence.expr))
    with s.nested() as body:
        item = s.kept(position, TypedExpr(ops.op("item", Sort.REF, result, index), item_type))
        copy = _copied(s, position, item, copies)
        s.emit(core.Assign(position, result, ops.op("put", Sort.SEQ, result, index, copy)))
        s.emit(core.Assign(position, index, ops.op("add", Sort.INT, index, Const(1))))
    done = ops.test("lt", ops.op("count", Sort.INT, sequence.expr), index)
    s.emit(core.Loop(position, (), done, tuple(body)))
    return result


def _routine(builder: Builder, position: Position, key: str, type_: Type) -> core.Routine:
    s, anything = Scope(builder, type_, checked=False), builder.universe.kernel("ANY")
    [copies] = parameters = s.parameters([builder.universe.kernel("DEEP_COPIES")], anything)
    if builder.out_of_hand(type_):
        s.unsupported(position, f"ever larger generic derivations of {type_.cls.name}")
    elif type_.is_basic:
        # A box is never changed.
        s.give(position, CURRENT)
    else:
        original = TypedExpr(CURRENT, anything)
        earlier = calls.by_name(s, position, copies, "copy_of", [original], is_query=True)
        assert earlier is not None
        assert s.result is not None
        s.give(position, earlier.expr)
        with s.only_if(position, ops.is_void(s.result.expr)):
            s.give(position, s.create(position, type_).expr)
            # An expanded object is never shared, though it may equal another.
            if type_.is_reference:
                calls.by_name(s, position, copies, "record", [original, s.result], is_query=False)
            for name, field_type in object_fields.of_current(s).items():
                value = _copied(s, position, s.load(position, CURRENT, name, field_type), copies)
                s.store(position, variable_of(s.result), name, field_type, value)
    return s.routine(position, key, "ANY", "deep_twin", parameters)
