"""Manifest constants, constant attributes and manifest arrays."""

import math
from collections.abc import Callable
from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Const, Sort
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr, variable_of
from scoopcheck.frontend.lowering.features import instantiation
from scoopcheck.frontend.lowering.values import attachment, numbers, strings
from scoopcheck.frontend.operators import wrap
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import FeatureText
from scoopcheck.frontend.typesystem.types import INTEGER_RANGES, Type

# Without a limit, `generating_type` would ask for ever more types.
_DEEPEST_TYPE_OF_TYPES = 1


def manifest(s: Scope, node: tree.Constant, expected: Type | None) -> TypedExpr:
    position = s.at(node)
    written = None if isinstance(node, tree.BooleanConstant) or node.type is None else s.type_of(node.type)
    if isinstance(node, tree.StringConstant):
        if node.once:
            key = f"{node.position.source.name}:{node.position.offset}"
            return once(
                s, position, key, lambda: strings.string(s, position, node.value, written or expected)
            )
        return strings.string(s, position, node.value, written or expected)
    wanted = written or (expected if _is_bit_pattern(node, expected) else None)
    return _basic(s, node, wanted) if wanted else replace(_natural(s, node), literal=True)


def of_feature(s: Scope, position: Position, text: FeatureText, type_: Type) -> TypedExpr:
    """The value of a constant attribute. A string is one object for each region, like a `once`."""
    node = s.builder.options.constants.get(text) or text.definition.constant
    assert node is not None
    if isinstance(node, core.Parameter):
        return TypedExpr(node.expr, type_)
    if isinstance(node, tree.Unique):
        return TypedExpr(
            Const(node.first + [name.name for name in text.feature.names].index(text.name)), type_
        )
    if not isinstance(node, tree.StringConstant):
        return _basic(s, node, type_)
    value = node.value

    def make() -> TypedExpr:
        return attachment.converted(
            s, node.position, strings.string(s, position, value, type_), type_, f"`{text.name}`"
        )

    return make() if type_.is_basic else once(s, position, f"{text.writer.key}.{text.name}", make)


def once(s: Scope, position: Position, key: str, make: Callable[[], TypedExpr]) -> TypedExpr:
    with s.nested() as body:
        value = s.kept(position, make())
    if not body:
        return value
    s.emit(core.Once(position, core.Statics(), key, variable_of(value), tuple(body)))
    return TypedExpr(value.expr, value.type)


def type_object(s: Scope, position: Position, type_: Type) -> TypedExpr:
    """The object of `{T}`. Its own attachment mark counts only in a system that is known to be void-safe."""
    if _depth_of_types(type_) > _DEEPEST_TYPE_OF_TYPES:
        return s.unsupported(position, "the type of the type of a type", s.universe.kernel("TYPE", type_))
    described = type_of_type(s, type_)
    return once(s, position, described.key, lambda: s.create(position, described))


def type_of_type(s: Scope, type_: Type) -> Type:
    """The type of the object of `{T}`."""
    type_ = replace(type_, labels=(), variant="", view=None)
    return s.universe.kernel("TYPE", type_ if s.universe.dialect.void_safe else type_.as_attached())


def type_name(s: Scope, type_: Type) -> str:
    """The name of a type at run time."""
    return type_.void_safe_name if s.universe.dialect.void_safe else str(type_)


def is_attached_type(s: Scope, type_: Type) -> bool:
    """Whether a type counts as attached at run time."""
    return not type_.is_reference or bool(s.universe.dialect.void_safe and not type_.detachable)


def _depth_of_types(type_: Type) -> int:
    return 1 + _depth_of_types(type_.generics[0]) if type_.cls.is_builtin("TYPE") else 0


def array(s: Scope, node: tree.ManifestArray, expected: Type | None) -> TypedExpr:
    position, universe = s.at(node), s.universe
    wanted = s.type_of(node.type) if node.type else expected
    wanted_item = wanted.generics[0] if wanted and wanted.cls.builtin and len(wanted.generics) == 1 else None
    values = [s.lower(item, wanted_item).as_item() for item in node.items]
    item_type = wanted_item or attachment.common_type(universe, values, None)
    if not wanted_item and any(value.type.is_none for value in values):
        item_type = item_type.as_detachable()
    sequence = TypedExpr(Const(()), universe.kernel("SEQUENCE_VALUE", item_type.as_generic))
    for index, (item, value) in enumerate(zip(node.items, values, strict=True), 1):
        value = attachment.attached(s, s.at(item), value, item_type, "An item of this array")
        longer = ops.op("insert", Sort.SEQ, sequence.expr, Const(index), value.expr)
        sequence = s.small(position, TypedExpr(longer, sequence.type))
    type_ = universe.kernel("ARRAY", item_type.as_generic)
    callee = lookup.of_kernel(universe, type_, "ARRAY", "make_from_sequence_value")
    made = instantiation.create(s, position, type_, callee, [sequence])
    seen = universe.kernel("ARRAY", item_type.seen)
    return TypedExpr(made.expr, type_.seen_as(seen), fresh=True)


def _natural(s: Scope, node: tree.Constant) -> TypedExpr:
    """A constant in the type that it has when nothing else is asked for."""
    match node:
        case tree.BooleanConstant():
            return s.boolean(Const(node.value))
        case tree.CharacterConstant():
            return TypedExpr(
                Const(node.value), s.universe.kernel("CHARACTER_8" if node.value < 256 else "CHARACTER_32")
            )
        case tree.RealConstant():
            try:
                real = -0.0 if node.is_negative_zero else float(node.value)
            except OverflowError:
                real = math.inf if node.value > 0 else -math.inf
            return TypedExpr(Const(real), s.universe.kernel("REAL_64"))
    assert isinstance(node, tree.IntegerConstant)
    for name in ("INTEGER_32", "INTEGER_64", "NATURAL_64"):
        if INTEGER_RANGES[name][0] <= node.value <= INTEGER_RANGES[name][1]:
            return TypedExpr(Const(node.value), s.universe.kernel(name))
    raise InputError.at(node.position, "This number is too large for any integer type.")


def _basic(s: Scope, node: tree.Constant, type_: Type) -> TypedExpr:
    value = _natural(s, node)
    if value.type.key == type_.key:
        return TypedExpr(value.expr, type_)
    if isinstance(node, tree.IntegerConstant) and type_.range and _is_bit_pattern(node, type_):
        return TypedExpr(Const(wrap(node.value, type_.range)), type_)
    if converted := numbers.converted(replace(value, literal=True), type_):
        return converted
    raise InputError.at(node.position, f"This constant is not a value of type {type_}.")


def _is_bit_pattern(node: tree.Constant, type_: Type | None) -> bool:
    """Whether this is a constant such as `0xFF` for an `INTEGER_8`, which sets the sign bit."""
    if not (isinstance(node, tree.IntegerConstant) and type_ and type_.is_integer and type_.range):
        return False
    low, high = type_.range
    written = node.position.source.text[node.position.offset : node.position.offset + 60]
    digits = written.partition("}")[2].lstrip() if node.type else written
    return high < node.value <= high - low and digits[:2].lower() in ("0x", "0b", "0c")
