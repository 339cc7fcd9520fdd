"""The routine of a feature as its callers know it: its key, and what they can tell before it is lowered."""

from scoopcheck.frontend.lowering.emission.scope import Builder
from scoopcheck.frontend.typesystem.classes import Member, replica_mark
from scoopcheck.frontend.typesystem.types import Type

# The helpers of built-in classes that are called across regions, and the nearest features of the real ones.
_EIFFELBASE_NAMES = {
    "text_value": "string",
    "sequence_value": "linear_representation",
    "make_from_text_value": "make_from_string",
    "make_from_sequence_value": "make_from_array",
    "take_connection": "make_from_descriptor_and_address",
}


def routine_for(
    builder: Builder, type_: Type, member: Member, checked: bool, invariant: str | None = None
) -> str:
    """The key of the routine for a member of `type_`, or of an ancestor, which `Precursor` calls.

    It ends by calling the routine `invariant`, if one is given, so that it raises inside (rule 11).
    """
    text = member.text
    if type_.cls.members.get(member.name) is member:
        key = f"{type_.key}.{member.name}"
    else:
        key = f"{type_.key}.{{{text.writer.key}}}.{text.name}{replica_mark(member.replicas)}"
    key += mode(builder, checked and not _is_plain_value(member)) + " and invariant" * bool(invariant)
    return builder.routine(
        key, lambda: builder.recursion.routine(builder, key, type_.plain, member, checked, invariant)
    )


def _is_plain_value(member: Member) -> bool:
    """Whether it is a constant, or an attribute with no text in which a contract could stand."""
    return member.is_constant or (
        member.is_attribute and not any(each.text.definition.routine for each in member.lineage())
    )


def mode(builder: Builder, checked: bool) -> str:
    """What sets apart the keys of the routines and selectors that evaluate contracts."""
    return " with contracts" if checked and builder.options.contracts else ""


def reported_name(member: Member) -> str:
    """The name of a routine in reports. A built-in feature goes by the name that the user's class gave it."""
    if member.text.writer.written_by_user:
        return member.text.name
    name = member.name.partition("$")[0]
    return _EIFFELBASE_NAMES.get(name, name)


def is_self_initializing(member: Member, type_: Type) -> bool:
    """Whether an attribute runs its body.

    The body of an attribute runs only if its type has no default value.
    """
    routine = member.text.definition.routine
    return bool(routine and routine.body) and type_.is_reference and not type_.detachable
