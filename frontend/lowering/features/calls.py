"""Qualified calls, by name or by alias. One on a basic value or a new object is static; others dynamic."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext

from scoopcheck.frontend.core import Remedy
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import Argument, TypedExpr
from scoopcheck.frontend.lowering.external import absent
from scoopcheck.frontend.lowering.features import arguments, direct_calls, dispatch, routines
from scoopcheck.frontend.lowering.values import boxing, exception_objects, separateness, tuples
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import EiffelClass, Member
from scoopcheck.frontend.typesystem.conformance import conforms
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.spelling import near_miss
from scoopcheck.frontend.typesystem.types import Type

_THREAD_CLASSES = ("THREAD", "THREAD_CONTROL", "MUTEX", "SEMAPHORE", "CONDITION_VARIABLE", "READ_WRITE_LOCK")


def by_name(
    s: Scope, position: Position, target: TypedExpr, name: str, actuals: Sequence[Argument], is_query: bool
) -> TypedExpr | None:
    if label := tuples.label_index(target.type, name):
        return applied(s, position, tuples.labelled(s, position, target, label), actuals, is_query)
    callee = None if target.type.cls.absent else lookup.by_name(s.universe, target.type, name)
    if callee is None:
        if target.type.cls.absent_ancestor and not is_misspelt(target.type, name):
            return absent.call(s, position, target, name, actuals, is_query)
        return lacking(s, position, target, name, actuals, is_query)
    if actuals and is_parenthesis_target(callee):
        return by_alias(s, position, query(s, position, target, callee), "()", actuals, is_query)
    return with_arguments(qualified, s, position, target, callee, actuals)


def by_alias(
    s: Scope, position: Position, target: TypedExpr, alias: str, actuals: Sequence[Argument], is_query: bool
) -> TypedExpr | None:
    arity = None if alias in ("()", "[]") else len(actuals)
    if callee := lookup.by_alias(s.universe, target.type, alias, arity):
        return qualified(s, position, target, callee, arguments.passed(s, position, target, callee, actuals))
    if target.type.cls.absent_ancestor:
        return absent.call(s, position, target, f'alias "{alias}"', actuals, is_query)
    what = {"()": "parentheses after it", "[]": "brackets after it"}.get(alias, f"the operator `{alias}`")
    raise InputError.at(position, f"A value of type {target.type.seen} cannot be used with {what}.")


def query(s: Scope, position: Position, target: TypedExpr, callee: Callee) -> TypedExpr:
    """A qualified call of a query that has no arguments."""
    result = qualified(s, position, target, callee, arguments.passed(s, position, target, callee, ()))
    if result is None:
        raise InputError.at(position, f"`{callee.member.name}` is a command, so it has no value.")
    return result


def qualified(
    s: Scope,
    position: Position,
    target: TypedExpr,
    callee: Callee,
    values: Sequence[TypedExpr],
    awaited: bool = False,
) -> TypedExpr | None:
    if target.type.is_basic:
        return direct_calls.call(s, position, target, callee, values)
    call, member = dispatch.DynamicCall(target.type, callee, s.checked, awaited), callee.member
    name = member.name if member.text.writer.written_by_user else routines.reported_name(member)
    separateness.require_controlled(s, position, target, name)
    known = dispatch.bound(s.builder, target.type.plain, call) if target.fresh else None
    key = known or dispatch.selector(s.builder, call)
    with exception_objects.left_behind(s, position, target.expr) if target.type.separate else nullcontext():
        result = s.call(position, target.expr, key, values, callee.signature.result, not known, name)
    return result and separateness.across_regions(s, position, target, result)


def valued(position: Position, value: TypedExpr | None, name: str) -> TypedExpr:
    if value is None:
        raise InputError.at(position, f"`{name}` is a command, so it has no value.")
    return value


def lacking(
    s: Scope, position: Position, target: TypedExpr, name: str, actuals: Sequence[Argument], is_query: bool
) -> TypedExpr | None:
    """A call of a feature that a built-in class lacks.

    A query gives any value, unless it may wait for a thread. A command is not modelled: it would change
    state that is.
    """
    if is_query and not any(map(target.type.cls.descends_from, _THREAD_CLASSES)):
        _refuse_unknown(position, target.type, name)
        return absent.lacking_query(s, position, target, name, actuals)
    value = missing(s, position, target.type, name)
    return value if is_query else None


def missing(
    s: Scope,
    position: Position,
    type_: Type,
    name: str,
    result: Type | None = None,
    others: Sequence[str] = (),
) -> TypedExpr:
    """Reports an unknown name: as an error, or as `Unsupported` if EiffelBase may have a feature that the
    built-in class lacks.
    """
    cls = _refuse_unknown(position, type_, name, others)
    reason = f"`{name}`, which is not among the built-in features of {cls.name}"
    return s.unsupported(position, reason, result, Remedy(f"{cls.name}.{name}", may_be_harmless=False))


def _refuse_unknown(position: Position, type_: Type, name: str, others: Sequence[str] = ()) -> EiffelClass:
    """Raises an error unless the name may be a feature in EiffelBase. Gives the class that lacks it."""
    cls = type_.seen.cls if type_.seen.cls.fully_known and not type_.cls.written_by_user else type_.cls
    known = [*others, *type_.labels, *(known for known in cls.members if "$" not in known)]
    if cls.fully_known or (type_.labels and "_" not in name) or near_miss(name, known):
        raise InputError.at(position, f"Class {cls.name} has no feature `{name}`.{did_you_mean(name, known)}")
    return cls


def is_misspelt(type_: Type, name: str, others: Sequence[str] = ()) -> bool:
    """Whether a name that an absent ancestor could have is more likely one of the user's, misspelt."""
    own = [known for known, member in type_.cls.members.items() if member.text.writer.written_by_user]
    return near_miss(name, [*others, *own]) is not None


def is_parenthesis_target(callee: Callee) -> bool:
    result = callee.signature.result
    if result is None or callee.signature.parameters:
        return False
    return bool(result.cls.with_alias("()") or result.cls.absent_ancestor)


def applied(
    s: Scope, position: Position, value: TypedExpr, actuals: Sequence[Argument], is_query: bool
) -> TypedExpr | None:
    return by_alias(s, position, value, "()", actuals, is_query) if actuals else value


def with_arguments(
    call: Callable[[Scope, Position, TypedExpr, Callee, Sequence[TypedExpr]], TypedExpr | None],
    s: Scope,
    position: Position,
    target: TypedExpr,
    callee: Callee,
    actuals: Sequence[Argument],
) -> TypedExpr | None:
    """Passes the arguments, and makes the `call`.

    A result that is `like` a formal argument, as that of `clone` is, has the type of the actual one.
    """
    formals, index = callee.signature.parameters, _anchor_index(callee.member)
    if (
        index is None
        or len(actuals) != len(formals)
        or not formals[index].is_reference
        or target.type.separate
    ):
        return call(s, position, target, callee, arguments.passed(s, position, target, callee, actuals))
    values = [s.lower(*pair) for pair in zip(actuals, formals, strict=True)]
    result = call(s, position, target, callee, arguments.passed(s, position, target, callee, values))
    anchor = values[index].type
    if (
        result is None
        or anchor.is_none
        or anchor.is_inferred
        or not conforms(s.universe, anchor, result.type)
    ):
        return result
    return boxing.coerced(s, position, result, anchor.as_separate() if result.type.separate else anchor)


def _anchor_index(member: Member) -> int | None:
    definition = member.text.definition
    names = [formal.name for formal in definition.arguments]
    match definition.type:
        case tree.AnchoredType(base=None, path=(anchor,)) if anchor.name in names:
            return names.index(anchor.name)
    return None
