"""`--set CLASS.name=VALUE`: other values, or ranges of values, for constant attributes."""

from collections.abc import Mapping

from scoopcheck.frontend.core import Parameter, Sort
from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.parser import parse_expression
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem.classes import FeatureText
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Universe


class _Refused(Exception):
    """Why a value cannot be given to a constant, to follow its name."""


def resolve(
    universe: Universe, constants: Mapping[str, str], place: str, ranges: bool
) -> dict[FeatureText, tree.Constant | Parameter]:
    """The constants that `--set` gives, by the feature that each replaces.

    `place` is the path at which to report a class that is not there.
    """
    resolved: dict[FeatureText, tree.Constant | Parameter] = {}
    for qualified_name, written in constants.items():
        type_, member = universe.feature_named(qualified_name, "--set", place)
        text = member.text
        if not member.is_constant:
            known = [name for name, other in type_.cls.members.items() if other.is_constant]
            raise InputError.at(
                text.position if text.writer.written_by_user else type_.cls.decl.position,
                f"--set: {type_.cls.name}.{member.name} is not a constant.{did_you_mean(member.name, known)}",
                flag="--set",
                entry=qualified_name,
            )
        result = universe.signature(type_, member).result
        assert result is not None
        try:
            # In a string, two dots are only text.
            if ".." in written and not result.is_reference:
                resolved[text] = _parameter(text.position, qualified_name, written, result, ranges)
            else:
                resolved[text] = _value(text.position, written, result)
        except _Refused as why:
            message = f"--set: {type_.cls.name}.{member.name} {why}."
            raise InputError.at(text.position, message, flag="--set", entry=qualified_name) from None
    return resolved


def _parameter(position: Position, name: str, written: str, type_: Type, ranges: bool) -> Parameter:
    if not ranges:
        raise _Refused(f"needs one value here. Only `check` takes a range, such as `{written}`")
    if not (type_.is_integer and type_.range):
        raise _Refused(f"is of type {type_}, and only an integer can have a range, such as `{written}`")
    first, _, last = (part.strip() for part in written.partition(".."))
    if not first:
        raise _Refused(f"has the range `{written}`, which has no lower end. Write `LOW..HIGH` or `LOW..`")
    low = _integer(position, first, type_)
    high = _integer(position, last, type_) if last else type_.range[1]
    if low > high:
        raise _Refused(f"has the range `{written}`, which is empty")
    return Parameter(name, low, high, is_endless=not last)


def _integer(position: Position, written: str, type_: Type) -> int:
    node = _value(position, written, type_)
    assert isinstance(node, tree.IntegerConstant)
    return node.value


def _value(position: Position, written: str, type_: Type) -> tree.Constant:
    value = _constant(position, written, type_)
    if value is None:
        fault = "does not fit" if type_.is_integer and written.lstrip("+-").isdigit() else "is not"
        raise _Refused(f"is of type {type_}, and `{written}` {fault}")
    return value


def _constant(position: Position, written: str, type_: Type) -> tree.Constant | None:
    """The constant that a `--set` value stands for.

    A shell takes the quotes away, so a string or a character may come without them.
    """
    try:
        node = parse_expression(Source("--set", written))
    except InputError:
        node = None
    low, high = type_.range or (0, -1)
    match node:
        case tree.BooleanConstant() if type_.sort is Sort.BOOL:
            return node
        case tree.IntegerConstant() if type_.is_integer and low <= node.value <= high:
            return node
        case tree.IntegerConstant() | tree.RealConstant() if type_.sort is Sort.REAL:
            return node
        case tree.CharacterConstant() if not type_.is_integer and node.value <= high:
            return node
        case tree.StringConstant() if type_.is_reference:
            return node
    if type_.is_reference:
        return tree.StringConstant(position, written)
    if not type_.is_integer and len(written) == 1 and ord(written) <= high:
        return tree.CharacterConstant(position, ord(written))
    return None
