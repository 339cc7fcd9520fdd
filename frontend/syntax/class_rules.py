"""The grammar of features and classes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.elements import (
    Many,
    Maybe,
    Nested,
    OneOf,
    When,
    a_name,
    builds,
    kind_of,
    listed,
    rule,
    skipped,
    spelled_out,
    t,
)
from scoopcheck.frontend.syntax.expression_rules import assertion
from scoopcheck.frontend.syntax.limits import check_depth
from scoopcheck.frontend.syntax.lookahead import followed_by, is_feature_note, spelled
from scoopcheck.frontend.syntax.routine_rules import noted, notes, obsolete, routine
from scoopcheck.frontend.syntax.scanner import END_OF_FILE, NAME, alias_name
from scoopcheck.frontend.syntax.suggestions import misspelt_keyword, nearest
from scoopcheck.frontend.syntax.type_rules import (
    class_name,
    class_type,
    constant,
    formal_arguments,
    name,
    text,
    type_,
    unique,
)

NameList = tuple[tree.Name, ...]
_AFTER_PARENT = ("rename", "export", "undefine", "redefine", "select", "create", "convert", "feature")

# Features


@builds(kind_of("infix", "prefix") + text)
def _operator_name(at: Position, fixity: str, operator: str) -> tree.FeatureName:
    return tree.FeatureName(at, f'{fixity} "{alias_name(operator)}"', (alias_name(operator),))


@builds(name + Many(t("alias") + text + skipped(Maybe(t("convert")))))
def _aliased_name(at: Position, given: tree.Name, aliases: tuple[str, ...]) -> tree.FeatureName:
    return tree.FeatureName(at, given.name, tuple(dict.fromkeys(map(alias_name, aliases))))


_extended_name = OneOf(a_name("a feature name"), _aliased_name, _operator_name)
_new_name = OneOf(a_name("a feature name"), _extended_name, t("frozen") + _extended_name)
_feature_name = rule(_extended_name, lambda at, given: tree.Name(at, given.name))
_feature_names = Maybe(listed(_feature_name), ())

_value = OneOf("a constant", constant, unique)
_feature_notes = When(is_feature_note, notes)
_noted_routine = rule(Maybe(_feature_notes, ()) + routine, noted)
_feature_value = OneOf(
    "a routine or a constant",
    t("=") + _value,
    t("is") + OneOf("a routine or a constant", _value, _noted_routine),
    _noted_routine,
)


class Declaration(NamedTuple):
    """A parsed feature declaration: its names and their definition."""

    names: tuple[tree.FeatureName, ...]
    definition: tree.Definition


@builds(
    listed(_new_name)
    + Maybe(formal_arguments, ())
    + Maybe(t(":") + type_ + Maybe(t("assign") + _feature_name), (None, None))
    + Maybe(_feature_value)
)
def declaration(
    at: Position,
    names: tuple[tree.FeatureName, ...],
    arguments: tuple[tree.Entity, ...],
    query: tuple[tree.WrittenType | None, tree.Name | None],
    value: tree.Routine | tree.Constant | tree.Unique | None,
) -> Declaration:
    if isinstance(value, tree.Routine):
        if value.kind == "attribute" and (query[0] is None or arguments):
            raise InputError.at(value.position, "An `attribute` needs a type, and takes no arguments.")
        definition = tree.Definition(at, arguments, *query, None, value)
    elif query[0] is None or arguments:
        raise InputError.at(at, f"`{names[0].name}` needs a body (`do ... end`), or a type and no arguments.")
    else:
        definition = tree.Definition(at, arguments, *query, value, None)
    check_depth(definition)
    return Declaration(names, definition)


_clients = t("{") + Maybe(listed(class_name)) + t("}")
_feature_clause = t("feature") + skipped(Maybe(_clients)) + Many(OneOf("a feature", declaration, t(";")))
FeatureClause = tuple[Declaration, ...]


def _features(clauses: tuple[FeatureClause, ...]) -> Iterator[tree.Feature]:
    next_unique = 1
    for clause in clauses:
        for names, definition in clause:
            if isinstance(definition.constant, tree.Unique):
                definition = replace(definition, constant=replace(definition.constant, first=next_unique))
                next_unique += len(names)
            yield _feature(names, definition)


def _feature(names: tuple[tree.FeatureName, ...], definition: tree.Definition) -> tree.Feature:
    kind: tree.FeatureKind = "routine"
    if definition.routine is None:
        kind = "attribute" if definition.constant is None else "constant"
    elif definition.routine.kind in ("attribute", "deferred"):
        kind = "attribute" if definition.routine.kind == "attribute" else "deferred"
    return tree.Feature(names, kind, lambda: definition)


# Inheritance

_rename = rule(_feature_name + t("as") + _extended_name, lambda at, old, new: tree.Rename(at, old.name, new))
_renames = t("rename") + Maybe(listed(_rename), ())
_export = _clients + Maybe(OneOf(a_name("a feature name"), t("all"), listed(_feature_name)))
_adaptation = Nested(
    "inheritance clause",
    Maybe(_renames, ())
    + skipped(Maybe(t("export") + Many(OneOf("a list of clients", _export, t(";")))))
    + Maybe(t("undefine") + _feature_names, ())
    + Maybe(t("redefine") + _feature_names, ())
    + Maybe(t("select") + _feature_names, ())
    + t("end"),
    clauses=("rename", "export", "undefine", "redefine", "select"),
)
_parent = rule(
    skipped(Maybe(t("expanded")))
    + class_type
    # In `class A inherit B end`, the `end` is that of the class.
    + Maybe(When(lambda token: token.kind != "end" or token.next.kind != END_OF_FILE, _adaptation), ()),
    lambda at, type, adaptation: tree.Parent(at, type, True, *adaptation),
)


@builds(t("inherit") + Maybe(t("{") + class_name + t("}")) + Many(OneOf("a parent", _parent, t(";"))))
def _inheritance(
    at: Position, mark: tree.Name | None, parents: tuple[tree.Parent, ...]
) -> tuple[tree.Parent, ...]:
    if mark is not None and mark.name != "NONE":
        raise InputError.at(mark.position, "Non-conforming inheritance is written `inherit {NONE}`.")
    return tuple(replace(parent, conforming=mark is None) for parent in parents)


def _check_not_keyword(parent: tree.ClassType) -> None:
    """Refuses a parent whose name is a misspelt keyword.

    `inherit A craete make` is valid syntax, for three parents. Its letter case gives the typo away.
    """
    word = _spelling(parent.position, parent.name)
    if word.islower() and (near := nearest(word, _AFTER_PARENT, similarity=0.8)):
        raise InputError.at(parent.position, misspelt_keyword(word, near[0]))


def _spelling(at: Position, name: str) -> str:
    return at.source.text[at.offset : at.offset + len(name)]


# Formal generic parameters

_constraint = rule(type_ + Maybe(_renames + t("end"), ()), tree.Constraint)
_constraints = OneOf(
    "a type", t("{") + Maybe(listed(_constraint), ()) + t("}"), rule(_constraint, lambda at, one: (one,))
)
_generic_mark = OneOf(
    a_name(),
    t("frozen", "expanded", "separate", "attached", "detachable", "?", "!"),
    When(followed_by(NAME), When(spelled("reference"), t(NAME))),
)
_formal_generic = rule(
    skipped(Many(_generic_mark))
    + class_name
    + Maybe(t("->") + _constraints, ())
    + Maybe(t("create", "creation") + _feature_names + t("end"), ()),
    lambda at, given, constraints, creators: tree.FormalGeneric(
        given.position, given.name, constraints, creators
    ),
)
_formal_generics = Nested("list of generic parameters", t("[") + Maybe(listed(_formal_generic), ()) + t("]"))

# Classes

_creation_clause = t("create", "creation") + skipped(Maybe(_clients) + Many(t(";"))) + Maybe(listed(name), ())
_types = t("{") + listed(type_) + t("}")
_converter = rule(
    name + OneOf(spelled_out("(", ":"), kind_of("(") + _types + t(")"), kind_of(":") + _types),
    lambda at, given, symbol, types: tree.Converter(at, given.name, types, symbol == "("),
)
_class_mark = kind_of("deferred", "expanded", "external", "frozen", "once", "separate")


@builds(
    (skipped(Maybe(notes)) + Many(_class_mark) + t("class") + class_name + Maybe(_formal_generics, ()))
    + skipped(Maybe(t("alias") + text) + Maybe(obsolete))
    + Many(_inheritance)
    + Many(_creation_clause)
    + Maybe(t("convert") + listed(_converter), ())
    + Many(_feature_clause)
    + skipped(Maybe(notes))
    + Maybe(t("invariant") + assertion, ())
    + (skipped(Maybe(notes)) + t("end"))
)
def class_declaration(
    at: Position,
    marks: tuple[str, ...],
    given: tree.Name,
    generics: tuple[tree.FormalGeneric, ...],
    inheritance: tuple[tuple[tree.Parent, ...], ...],
    creation: tuple[NameList, ...],
    converters: tuple[tree.Converter, ...],
    feature_clauses: tuple[FeatureClause, ...],
    invariant: tuple[tree.Clause, ...],
) -> tree.ClassDecl:
    parents = tuple(parent for clause in inheritance for parent in clause)
    if not _spelling(given.position, given.name).islower():
        for parent in parents:
            _check_not_keyword(parent.type)
    declared = tree.ClassDecl(
        given.position,
        given.name,
        frozenset(marks),
        generics,
        parents,
        tuple(creator for creators in creation for creator in creators) if creation else None,
        converters,
        tuple(_features(feature_clauses)),
        invariant,
    )
    check_depth(declared)
    return declared
