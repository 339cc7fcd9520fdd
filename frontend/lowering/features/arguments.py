"""Matches actual arguments with formal ones, and lowers them from left to right."""

from collections.abc import Sequence

from scoopcheck.frontend.core import Remedy
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import Argument, TypedExpr
from scoopcheck.frontend.lowering.values import attachment, boxing, expanded, tuples
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import FeatureText
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type


def passed(
    s: Scope, position: Position, target: TypedExpr, callee: Callee, actuals: Sequence[Argument]
) -> list[TypedExpr]:
    """The values to pass. For the last formal argument that is a tuple, its items may stand instead."""
    formals, surplus = callee.signature.parameters, len(actuals) - len(callee.signature.parameters)
    slot = max((index for index, formal in enumerate(formals) if formal.is_tuple), default=len(formals))
    if surplus and (slot == len(formals) or surplus < -1):
        raise wrong_count(position, target.type, callee, len(actuals))
    text = callee.member.text
    if not text.is_builtin:
        s.builder.hand_addresses(actuals, Remedy(f"{text.writer.name}.{text.name}", text.is_external))
    values = []
    for index, formal in enumerate(formals):
        given = actuals[index + surplus * (index > slot) : index + surplus * (index >= slot) + 1]
        where = s.at(given[0]) if given and isinstance(given[0], tree.Node) else position
        value = _packed(s, where, given, formal) if index == slot else s.lower(given[0], formal)
        values.append(one(s, where, target, callee, index, value))
    return values


def one(
    s: Scope, position: Position, target: TypedExpr, callee: Callee, index: int, value: TypedExpr
) -> TypedExpr:
    """Converts `value` for the formal argument at `index`. An expanded object is copied by the callee."""
    text, formal = callee.member.text, callee.signature.parameters[index]
    what = f"Argument `{text.definition.arguments[index].name}` of `{callee.member.name}`"
    is_like_target = target.type.separate and _is_like_current(text.definition.arguments[index].type)
    if is_like_target or (text.is_builtin and _is_only_read(formal, value)):
        formal = formal.as_separate()
    crosses = target.type.separate and s.builder.options.scoop
    if crosses and _would_be_traitor(target, value, formal) and not _is_tolerant(text, index):
        raise InputError.at(position, f"{what} must be separate, since the target is in another region.")
    if (
        target.holder
        and value.type.is_basic
        and formal.is_reference
        and may_conform(s.universe, value.type, formal)
    ):
        # The callee can call a box only if that is in its own region.
        name = callee.member.name
        thrown = ExceptionCode.VOID_TARGET.thrown(name)
        s.check(position, ops.is_attached(target.expr), f"`{name}` is called on Void", thrown)
        return boxing.boxed(s, position, value, formal, beside=target.expr)
    value = attachment.converted(s, position, value, formal, what)
    return expanded.snapshot(s, position, value) if formal.is_expanded and target.type.separate else value


def _is_like_current(written: tree.WrittenType) -> bool:
    return isinstance(written, tree.AnchoredType) and written.base is None and not written.path


def _is_only_read(formal: Type, value: TypedExpr) -> bool:
    """Whether a built-in routine can take `value` from another region, as in `print (x.name)`."""
    is_held_string = value.holder is not None and formal.cls.descends_from("READABLE_STRING_GENERAL")
    return is_held_string or formal.cls.is_builtin("ANY")


def _is_tolerant(text: FeatureText, index: int) -> bool:
    """Whether compilers let this argument pass though it is not separate.

    The engines look at the region of each target anyway.
    """
    written = text.definition.arguments[index].type
    generics = [generic.name for generic in text.writer.decl.generics]
    return text.writer.builtin or (isinstance(written, tree.ClassType) and written.name in generics)


def _would_be_traitor(target: TypedExpr, value: TypedExpr, formal: Type) -> bool:
    """Whether a reference into the caller's region would be taken for one into the callee's."""
    return (
        target.type.seen.separate
        and formal.is_reference
        and value.type.is_reference
        and not (formal.separate or formal.view or value.type.is_none or value.type.is_inferred)
    )


def _packed(s: Scope, position: Position, actuals: Sequence[Argument], formal: Type) -> TypedExpr:
    if not actuals and formal.detachable and not formal.generics:
        return TypedExpr(ops.VOID, s.universe.none)
    if len(actuals) == 1:
        first = formal.generics[0] if formal.generics else None
        as_tuple = isinstance(actuals[0], tree.ManifestTuple) and not _is_only_item(actuals[0], formal)
        value = s.lower(actuals[0], formal if as_tuple else first)
        is_item = first is not None and may_conform(s.universe, value.type, first)
        if may_conform(s.universe, value.type, formal) or (value.type.is_tuple and not is_item):
            return value
        actuals = [value]
    return tuples.manifest(s, position, actuals, formal)


def _is_only_item(node: tree.ManifestTuple, formal: Type) -> bool:
    return len(formal.generics) == 1 and formal.generics[0].is_tuple and len(node.items) > 1


def wrong_count(position: Position, type_: Type, callee: Callee, given: int) -> InputError:
    count = len(callee.signature.parameters)
    takes = "no arguments" if count == 0 else f"{count} argument{'s' * (count != 1)}"
    return InputError.at(
        position,
        f"`{callee.member.name}` of {type_.cls.name} takes {takes}, but {given or 'none'} "
        f"{'is' if given <= 1 else 'are'} given.",
    )
