"""The grammar of names, types, declarations and manifest constants."""

from dataclasses import replace
from typing import Any

from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import literals, tree
from scoopcheck.frontend.syntax.elements import (
    ClassName,
    Many,
    Maybe,
    Nested,
    OneOf,
    TerminalSymbol,
    When,
    a_name,
    builds,
    kind_of,
    listed,
    rule,
    spelled_out,
    t,
)
from scoopcheck.frontend.syntax.lookahead import followed_by, is_declaration, spelled
from scoopcheck.frontend.syntax.scanner import CHARACTER, INTEGER, NAME, REAL, STRING

name = TerminalSymbol(a_name(), NAME, build=lambda at, token: tree.Name(at, token.text.lower()))
class_name = ClassName()
names = listed(name)

# Types

type_ = Nested()
braced_type = t("{") + type_ + t("}")


@builds(names + t(":") + type_)
def _group(at: Position, declared: tuple[tree.Name, ...], type: tree.WrittenType) -> tuple[tree.Entity, ...]:
    return tuple(tree.Entity(each.position, each.name, type) for each in declared)


@builds(Many(OneOf("a declaration", _group, t(";"))))
def entities(at: Position, groups: tuple[tuple[tree.Entity, ...], ...]) -> tuple[tree.Entity, ...]:
    return tuple(entity for group in groups for entity in group)


formal_arguments = Nested("argument list", t("(") + entities + t(")"))

_labelled_parameters = When(lambda token: token.kind == ";" or is_declaration(token), entities)
_actual_generics = Nested(
    "list of generic parameters",
    t("[") + Maybe(OneOf("a type", _labelled_parameters, listed(type_)), ()) + t("]"),
)


@builds(class_name + Maybe(_actual_generics, ()))
def class_type(at: Position, base: tree.Name, generics: tuple[Any, ...]) -> tree.ClassType:
    if generics and isinstance(generics[0], tree.Entity):
        labels = tuple(tree.Name(each.position, each.name) for each in generics)
        return tree.ClassType(at, base.name, tuple(each.type for each in generics), labels)
    return tree.ClassType(at, base.name, generics)


_bit_type = When(
    lambda token: token.next.kind == INTEGER and token.text.upper() == "BIT",
    rule(t(NAME) + t(INTEGER), lambda at: tree.ClassType(at, "BIT")),
)
_anchor = OneOf(
    a_name("the name of a feature or an argument, or `Current`"), name, kind_of("current"), braced_type
)


@builds(t("like") + _anchor + Many(t(".") + name, chain=True))
def _anchored_type(
    at: Position, first: tree.Name | tree.WrittenType | str, path: tuple[tree.Name, ...]
) -> tree.WrittenType:
    if isinstance(first, tree.Name):
        return tree.AnchoredType(at, None, (first, *path))
    return tree.AnchoredType(at, None if isinstance(first, str) else first, path)


_unmarked_type = OneOf("a type", _bit_type, class_type, _anchored_type)
_mark = kind_of("separate", "attached", "detachable", "expanded", "frozen", "variant", "!", "?")


@builds(_mark + Many(_mark) + _unmarked_type)
def _marked_type(
    at: Position, first: str, others: tuple[str, ...], type: tree.WrittenType
) -> tree.WrittenType:
    marks = {first, *others}
    attachment: tree.Attachment = None
    if marks & {"attached", "!"}:
        attachment = "attached"
    elif marks & {"detachable", "?"}:
        attachment = "detachable"
    if "expanded" in marks and isinstance(type, tree.ClassType):
        type = replace(type, expanded=True)
    return replace(type, position=at, separate="separate" in marks, attachment=attachment)


type_ <<= OneOf("a type", _bit_type, class_type, _anchored_type, _marked_type)

# Manifest constants

text = TerminalSymbol("a string", STRING, build=lambda at, token: literals.string_value(at, token.text))
string = TerminalSymbol(
    "a string", STRING, build=lambda at, token: tree.StringConstant(at, literals.string_value(at, token.text))
)
_integer = TerminalSymbol(
    "an integer",
    INTEGER,
    build=lambda at, token: tree.IntegerConstant(at, literals.integer_value(at, token.text)),
)
_real = TerminalSymbol(
    "a number", REAL, build=lambda at, token: tree.RealConstant(at, literals.real_value(at, token.text))
)
_character = TerminalSymbol(
    "a character",
    CHARACTER,
    build=lambda at, token: tree.CharacterConstant(at, literals.character_value(at, token.text)),
)
_boolean = TerminalSymbol(
    spelled_out("true", "false", words="`True` or `False`"),
    "true",
    "false",
    build=lambda at, token: tree.BooleanConstant(at, token.kind == "true"),
)
NumberConstant = tree.IntegerConstant | tree.RealConstant


def signed(at: Position, sign: str, number: NumberConstant) -> NumberConstant:
    if isinstance(number, tree.IntegerConstant):
        return tree.IntegerConstant(at, -number.value if sign == "-" else number.value)
    if sign != "-":
        return tree.RealConstant(at, number.value, is_negative_zero=number.is_negative_zero)
    return tree.RealConstant(
        at, -number.value, is_negative_zero=not (number.value or number.is_negative_zero)
    )


def typed(at: Position, type: tree.WrittenType, value: Any) -> Any:
    """`{T} value`, for a constant or a manifest array."""
    return value if isinstance(value, tree.BooleanConstant) else replace(value, position=at, type=type)


_signed_number = rule(kind_of("+", "-") + OneOf("a number", _integer, _real), signed)
unsigned_constant = OneOf("a constant", _integer, _real, _character, string, _boolean)
untyped_constant = OneOf("a constant", unsigned_constant, When(followed_by(INTEGER, REAL), _signed_number))
constant = OneOf("a constant", untyped_constant, rule(braced_type + untyped_constant, typed))
unique = When(spelled("unique"), rule(t(NAME), lambda at: tree.Unique(at, 1)))
