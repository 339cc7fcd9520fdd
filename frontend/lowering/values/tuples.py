"""Tuples. Each tuple type is a class with one field for each item."""

from collections.abc import Callable, Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.static_types import tuple_field
from scoopcheck.frontend.lowering.emission.typed_expr import Argument, TypedExpr
from scoopcheck.frontend.lowering.values import attachment, boxing, expanded, separateness
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.types import Type


def fields(type_: Type) -> dict[str, Type]:
    items = type_.generics if type_.is_tuple else ()
    return {tuple_field(index): item for index, item in enumerate(items, 1)}


def label_index(type_: Type, name: str) -> int | None:
    for labels in (type_.seen.labels, type_.labels):
        if name in labels:
            return labels.index(name) + 1
    return None


def manifest(s: Scope, position: Position, items: Sequence[Argument], expected: Type | None) -> TypedExpr:
    """Creates a manifest tuple.

    An item keeps its own type, unless it is Void or has to be converted to the one expected.
    """
    wanted_types = expected.generics if expected and expected.is_tuple else ()
    values = []
    for index, item in enumerate(items):
        wanted = wanted_types[index] if index < len(wanted_types) else None
        value = s.lower(item, wanted).as_item()
        if wanted and attachment.fits(s.universe, value, wanted):
            source = value.type
            if source.is_none or source.is_inferred or not may_conform(s.universe, source, wanted):
                value = attachment.converted(s, position, value, wanted, "An item of this tuple")
        values.append(expanded.copied(s, position, value))
    type_ = s.universe.kernel("TUPLE", *(value.type.as_generic for value in values))
    made = s.create(position, type_, list(zip(fields(type_), values, strict=True)))
    seen = s.universe.kernel("TUPLE", *(value.type.seen for value in values))
    return TypedExpr(made.expr, type_.seen_as(seen), fresh=True)


def labelled(s: Scope, position: Position, target: TypedExpr, index: int) -> TypedExpr:
    separateness.require_controlled(s, position, target, _label(target.type, index))
    value = item(s, position, target, index, _item_type(target.type, index))
    return separateness.across_regions(s, position, target, value)


def item(s: Scope, position: Position, target: TypedExpr, index: int, type_: Type) -> TypedExpr:
    """The item at `index` of any tuple that has one, as a value of `type_`."""
    builder, exported = s.builder, target.type.separate and type_.is_expanded
    name = f"{index}: {'separate ' * exported}{boxing.representation(type_)}"

    def getter(inner: Scope, where: Position, stored: Type) -> list[TypedExpr]:
        parameters = inner.parameters([], type_)
        value = boxing.coerced(inner, where, inner.load(where, CURRENT, tuple_field(index), stored), type_)
        inner.give(where, (expanded.snapshot(inner, where, value) if exported else value).expr)
        return parameters

    key = _accessor(builder, "item", name, index, getter)
    value = s.call(position, target.expr, key, (), type_, True, _label(target.type, index))
    assert value is not None
    return value


def put(s: Scope, position: Position, target: TypedExpr, index: int, source: Argument) -> None:
    type_, label = _item_type(target.type, index), _label(target.type, index)
    separateness.require_controlled(s, position, target, label)
    value = attachment.attached(s, position, s.lower(source, type_), type_, f"`{label}`")

    def setter(inner: Scope, where: Position, stored: Type) -> list[TypedExpr]:
        parameters = inner.parameters([type_], None)
        put_value = expanded.copied(inner, where, boxing.coerced(inner, where, parameters[0], stored))
        inner.store(where, CURRENT, tuple_field(index), stored, put_value.expr)
        return parameters

    key = _accessor(s.builder, "put", f"{index}: {boxing.representation(type_)}", index, setter)
    s.call(position, target.expr, key, [value], None, True, label)


def _accessor(
    builder: Builder,
    feature: str,
    name: str,
    index: int,
    body: Callable[[Scope, Position, Type], list[TypedExpr]],
) -> str:
    static = builder.universe.kernel("TUPLE")
    position = static.cls.members[feature].text.position

    def make(key: str, type_: Type) -> core.Routine:
        s = Scope(builder, type_, checked=False)
        return s.routine(position, key, "TUPLE", feature, body(s, position, type_.generics[index - 1]))

    def bind(type_: Type) -> str | None:
        key = f"{type_.key}.{feature} {name}"
        return builder.routine(key, lambda: make(key, type_)) if len(fields(type_)) >= index else None

    return builder.selector(f"TUPLE.{feature} {name}", static, bind)


def _label(type_: Type, index: int) -> str:
    labels = type_.seen.labels or type_.labels
    return labels[index - 1] if index <= len(labels) else "item"


def _item_type(type_: Type, index: int) -> Type:
    seen = type_.seen.generics if type_.seen.is_tuple else ()
    actual = (type_.generics if index <= len(type_.generics) else seen)[index - 1]
    return actual.seen_as(seen[index - 1]) if index <= len(seen) else actual
