"""The intrinsics that go from an object to the number of its type, and from a number to an object or a fact.

Each is a case for every type that has objects, so it is made when all other work is done.
"""

from collections.abc import Iterator, Sequence
from functools import reduce

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Const
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.emission.worklist import exactly
from scoopcheck.frontend.lowering.external import type_facts
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem.classes import FeatureText
from scoopcheck.frontend.typesystem.types import Type


def body(s: Scope, text: FeatureText, arguments: Sequence[TypedExpr]) -> TypedExpr | None:
    assert s.result is not None
    builder, position, result, key = s.builder, text.position, s.result.type, f"reflection: {text.name}"

    def make() -> core.Routine:
        inner = Scope(builder, builder.universe.kernel("ANY"), checked=False)
        parameters = inner.parameters([argument.type for argument in arguments], result)
        match text.name:
            case "type_number_of":
                _type_number(inner, position, parameters[0])
            case "blank_object":
                _blank_object(inner, position, parameters[0])
            case _:
                _look_up(inner, position, type_facts.facts(inner, text.name), parameters)
        return inner.routine(position, key, text.writer.name, text.name, parameters)

    return s.call(position, CURRENT, builder.routine(key, make, late=True), arguments, result, False, "")


def _numbered(s: Scope) -> Iterator[tuple[Const, Type]]:
    for type_ in tuple(s.builder.instances.values()):
        yield Const(type_facts.number(s, type_.as_detachable())), type_


def _look_up(s: Scope, position: Position, facts: type_facts.Facts, given: Sequence[TypedExpr]) -> None:
    for key, fact in facts.items():
        tests = (ops.test("eq", it.expr, Const(part)) for it, part in zip(given, key, strict=True))
        with s.only_if(position, reduce(ops.both, tests)):
            s.give(position, Const(fact))


def _type_number(s: Scope, position: Position, value: TypedExpr) -> None:
    """Finds the type by tests, since a call would wait for the object's region."""
    assert s.result is not None
    for number, type_ in _numbered(s):
        with s.only_if(position, ops.is_a(value.expr, exactly(type_))):
            s.give(position, number)
    with s.only_if(position, ops.test("eq", s.result.expr, Const(0))):
        s.guard(position, "the type of an object that only a deep copy or an anchored creation makes")


def _blank_object(s: Scope, position: Position, wanted: TypedExpr) -> None:
    """An object on which no creation procedure has run."""
    assert s.result is not None
    for number, type_ in _numbered(s):
        has_expanded_part = any(part.is_expanded for part in s.universe.attributes(type_).values())
        if type_.is_reference and not (type_.variant or has_expanded_part):
            with s.only_if(position, ops.test("eq", wanted.expr, number)):
                s.give(position, s.create(position, type_).expr)
    with s.only_if(position, ops.is_void(s.result.expr)):
        s.guard(position, "creating an object of this type by reflection")
