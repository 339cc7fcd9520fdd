"""String objects."""

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Const, Sort
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.types import Type


def string(s: Scope, position: Position, value: str, expected: Type | None = None) -> TypedExpr:
    if expected and expected.sort is Sort.TEXT:
        return TypedExpr(Const(value), expected)
    name = "STRING_8" if value.isascii() or max(value) <= "\xff" else "STRING_32"
    if expected and expected.cls.builtin and not may_conform(s.universe, s.universe.kernel(name), expected):
        if expected.cls.name in ("IMMUTABLE_STRING_8", "IMMUTABLE_STRING_32"):
            name = expected.cls.name
        elif expected.cls.descends_from("READABLE_STRING_32"):
            name = "STRING_32"
    return string_object(s, position, s.universe.kernel(name), Const(value))


def string_object(s: Scope, position: Position, type_: Type, text: core.Expr) -> TypedExpr:
    return s.create(position, type_, [("text_value", TypedExpr(text, s.universe.kernel("TEXT_VALUE")))])
