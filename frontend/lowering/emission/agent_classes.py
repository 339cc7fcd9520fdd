"""The description of the class that each agent expression gets."""

from dataclasses import dataclass

from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type


@dataclass(frozen=True, slots=True)
class Operand:
    """The target or an argument. A closed one has a `field`."""

    type: Type
    field: str | None


@dataclass(frozen=True, slots=True)
class Agent:
    """`operands` start with the target. It is `bound` if it is the `Current` of the agent expression."""

    position: Position
    callee: Callee
    operands: tuple[Operand, ...]
    bound: bool

    @property
    def fields(self) -> dict[str, Type]:
        return {operand.field: operand.type for operand in self.operands if operand.field}
