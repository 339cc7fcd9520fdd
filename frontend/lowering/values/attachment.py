"""Attaching a value to an entity: conformance, conversion, boxing and copying."""

from collections.abc import Callable, Sequence

from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.external import absent_results
from scoopcheck.frontend.lowering.values import boxing, expanded, numbers
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import TypeContext, Universe

Conversion = Callable[[Scope, Position, TypedExpr], TypedExpr]


def attached(s: Scope, position: Position, value: TypedExpr, target: Type, what: str) -> TypedExpr:
    """What an entity of type `target`, called `what` in messages, holds once `value` is attached to it."""
    return expanded.copied(s, position, converted(s, position, value, target, what))


def converted(s: Scope, position: Position, value: TypedExpr, target: Type, what: str) -> TypedExpr:
    """As `attached`, but an expanded object is not yet copied."""
    source = value.type
    is_separate = source.separate and source.seen.separate and not source.is_inferred
    if is_separate and s.builder.options.scoop and not _takes_separate(target):
        raise InputError.at(
            position, f"{what} is not separate, so it cannot be given a value of type {source.seen}."
        )
    if s.universe.has_absent_classes() and source.is_reference:
        s.builder.note_loose_attachment(source, target)
    if conversion := _conversion(s.universe, value, target):
        return conversion(s, position, value)
    if narrowed := numbers.narrowed(value, target):
        return narrowed
    if source.cls.absent_ancestor and not target.is_reference:
        return absent_results.any_value(s, position, target)
    is_narrowed = target.expanded and source.cls is target.cls
    if target.cls.absent or is_narrowed or may_conform(s.universe, source.seen, target.seen):
        return boxing.coerced(s, position, value, target)
    if (
        source.cls.descends_from("DISPENSER")
        and target.cls.builtin
        and target.cls.descends_from("TRAVERSABLE")
    ):
        return s.unsupported(position, f"the use of {source.cls.name} as {target.cls.name}", target)
    raise InputError.at(position, f"{what} is of type {target}, but this is {_described(source)}.")


def fits(universe: Universe, value: TypedExpr, target: Type) -> bool:
    """Whether `value` conforms or converts to `target`, losing nothing."""
    return _conversion(universe, value, target) is not None


def common_type(universe: Universe, values: Sequence[TypedExpr], expected: Type | None) -> Type:
    """The type of a construct that gives one of `values`."""
    candidates = [value.type for value in values if not value.type.is_none]
    # Constants fit narrower types, so the widest type is tried first.
    candidates.sort(key=lambda type_: -type_.range[1] if type_.range else 0)
    if expected and not expected.cls.is_builtin("ANY"):
        candidates.insert(0, expected)
    common = next(
        (type_ for type_ in candidates if all(fits(universe, value, type_) for value in values)),
        universe.kernel("ANY") if candidates else universe.none,
    )
    return common.as_separate() if any(value.type.separate for value in values) else common


def _takes_separate(target: Type) -> bool:
    return target.separate or target.seen.separate or target.is_inferred


def _described(type_: Type) -> str:
    return "Void" if type_.is_none else f"of type {type_}"


def _conversion(universe: Universe, value: TypedExpr, target: Type) -> Conversion | None:
    source = value.type
    if source.is_inferred:
        return lambda s, position, value: absent_results.inferred_as(s, position, value, target)
    if may_conform(universe, source, target):
        return lambda s, position, value: _conforming(s, position, value, target)
    if source.is_basic and target.is_basic:
        number = numbers.converted(value, target)
        return number and (lambda s, position, value: number)
    return _by_procedure(universe, value, target) or _by_query(universe, source, target)


def _conforming(s: Scope, position: Position, value: TypedExpr, target: Type) -> TypedExpr:
    if value.type.is_basic and not target.is_basic:
        return boxing.boxed(s, position, value, target)
    if target.is_basic and boxing.representation(value.type) != boxing.representation(target):
        return s.unsupported(position, f"a {value.type} used as a {target}", target)
    if value.type.is_expanded and not target.is_expanded:
        return expanded.as_reference(s, position, value, target)
    return TypedExpr(value.expr, target, value.holder, value.fresh and value.type.key == target.key)


def _by_procedure(universe: Universe, value: TypedExpr, target: Type) -> Conversion | None:
    made = target.plain
    for converter in made.cls.decl.converters:
        callee = lookup.by_name(universe, made, converter.name) if converter.inward else None
        if callee is None or len(callee.signature.parameters) != 1:
            continue
        for written in converter.types:
            accepted = universe.evaluate(written, TypeContext(made, made.cls))
            if may_conform(universe, value.type, accepted) or numbers.converted(value, accepted):
                return lambda s, position, value: s.builder.recursion.create(
                    s, position, made, callee, [value]
                )
    return None


def _by_query(universe: Universe, source: Type, target: Type) -> Conversion | None:
    for converter in source.cls.decl.converters:
        callee = None if converter.inward else lookup.by_name(universe, source.plain, converter.name)
        context = TypeContext(source.plain, source.cls)
        if callee and any(
            may_conform(universe, universe.evaluate(t, context), target) for t in converter.types
        ):
            return lambda s, position, value: _conforming(
                s, position, s.builder.recursion.query(s, position, value, callee), target
            )
    return None
