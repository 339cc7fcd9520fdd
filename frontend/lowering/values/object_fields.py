"""The fields of an object: its attributes, the items of a tuple, and the operands of an agent."""

from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.values import tuples
from scoopcheck.frontend.typesystem.types import Type

OPERANDS = "operands$"


def of_current(s: Scope) -> dict[str, Type]:
    """All fields of `Current`, with those that are not attributes."""
    type_ = s.current.type
    found = {**s.universe.attributes(type_), **tuples.fields(type_)}
    if agent := s.builder.agents.get(type_.key):
        found |= {**agent.fields, OPERANDS: s.universe.kernel("TUPLE")}
    return found
