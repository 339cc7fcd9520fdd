"""Which routines have a rescue clause."""

from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import FeatureText
from scoopcheck.frontend.typesystem.universe import Universe


def clause_of(universe: Universe, text: FeatureText) -> tree.Compound | None:
    """The rescue clause of a routine.

    One that has none calls `default_rescue`, if that has instructions in the class that holds the text.
    """
    routine, writer = text.definition.routine, text.writer
    if routine is None or routine.rescue is not None:
        return routine.rescue if routine else None
    own = writer.members.get(text.name)
    if (
        not writer.written_by_user
        or routine.kind not in ("do", "once")
        or own is None
        or own.text is not text
    ):
        return None
    default = lookup.of_kernel(universe, universe.formal_type(writer), "ANY", "default_rescue").member
    fallback = default.text.definition.routine
    if default is own or fallback is None or not (fallback.body or default.deferred):
        return None
    return (tree.CallInstruction(text.position, tree.Call(text.position, None, default.name, ())),)


def meets_own_exceptions(universe: Universe, text: FeatureText) -> bool:
    """Whether a routine rescues what is raised inside it or, as a once routine, remembers it."""
    routine = text.definition.routine
    return routine is not None and (routine.kind == "once" or clause_of(universe, text) is not None)
