"""`--set CLASS.name=VALUE`: other values for constant attributes."""

from collections.abc import Mapping

from scoopcheck.frontend.core import Sort
from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.parser import parse_expression
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem.classes import FeatureText
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Universe


def resolve(universe: Universe, constants: Mapping[str, str], place: str) -> dict[FeatureText, tree.Constant]:
    """The constants that `--set` gives, by the feature that each replaces.

    `place` is the path at which to report a class that is not there.
    """
    resolved = {}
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
        value = _constant(text.position, written, result)
        if value is None:
            fault = "does not fit" if result.is_integer and written.lstrip("+-").isdigit() else "is not"
            raise InputError.at(
                text.position,
                f"--set: {type_.cls.name}.{member.name} is of type {result}, and `{written}` {fault}.",
                flag="--set",
                entry=qualified_name,
            )
        resolved[text] = value
    return resolved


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
