"""Looks at the parts of the user's classes that no execution reaches: for errors, and for reservations."""

from dataclasses import replace

from scoopcheck.frontend.lowering.assertions import contracts
from scoopcheck.frontend.lowering.emission.scope import Builder
from scoopcheck.frontend.lowering.features import bodies
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import EiffelClass, FeatureText
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import nodes_in


def validate(builder: Builder) -> None:
    """Lowers the unused routines and the contracts of each instantiated class, and throws the code away."""
    scratch = Builder(
        builder.universe,
        replace(builder.options, contracts=True, points=False),
        builder.deadline,
        builder.recursion,
    )
    done: set[FeatureText | EiffelClass] = set()
    for type_ in builder.instances.values():
        if type_.cls.written_by_user and type_.cls not in done:
            done.add(type_.cls)
            _validate(builder, scratch, type_, done)


def _validate(builder: Builder, scratch: Builder, type_: Type, done: set[FeatureText | EiffelClass]) -> None:
    contracts.invariant(scratch, "", type_)
    for member in type_.cls.members.values():
        text = member.text
        if text.writer.written_by_user and text not in done:
            done.add(text)
            if text not in builder.lowered or (not builder.options.contracts and _has_contracts(text)):
                bodies.lower(scratch, "", type_, member, checked=True)
    # The list grows, since an inline agent may hold others.
    while unseen := [member for member in scratch.inline_agents.values() if member.text not in done]:
        for member in unseen:
            done.add(member.text)
            bodies.lower(scratch, "", type_, member, checked=True)


def _has_contracts(text: FeatureText) -> bool:
    return any(isinstance(node, tree.Clause) for node in nodes_in([text.definition.routine]))


def reserving(builder: Builder) -> dict[str, Position]:
    """The user's routines that have a separate argument, in the classes that the program names."""
    universe, found = builder.universe, {}
    instances = [type_ for type_ in builder.instances.values() if type_.cls.written_by_user]
    inherited = {cls for type_ in instances for cls in type_.cls.ancestors}
    others = [universe.formal_type(cls) for cls in universe.user_classes() if cls not in inherited]
    for owner in (*instances, *others):
        for member in owner.cls.members.values():
            text = member.text
            is_candidate = text.writer.written_by_user and not member.deferred and text.definition.arguments
            if is_candidate and any(type_.separate for type_ in universe.signature(owner, member).parameters):
                found[f"{text.writer.name}.{text.name}"] = text.position
    return found
