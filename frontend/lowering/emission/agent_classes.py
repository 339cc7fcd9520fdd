"""The description of the class that each agent expression gets."""

from dataclasses import dataclass

from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type


@dataclass(frozen=True, slots=True)
class AgentOperand:
    """The target or an argument of an agent. A closed one is stored in `field`."""

    type: Type
    field: str | None


@dataclass(frozen=True, slots=True)
class Agent:
    """The feature that an agent calls, and its operands.

    `operands` start with the target. It is `bound` if it is the `Current` of the agent expression.
    """

    position: Position
    callee: Callee
    operands: tuple[AgentOperand, ...]
    bound: bool

    @property
    def fields(self) -> dict[str, Type]:
        return {operand.field: operand.type for operand in self.operands if operand.field}
