"""What every instruction of a pass works with."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Protocol

from scoopcheck.encoder.events import Cause, Unrolling
from scoopcheck.encoder.terms import Formula, Terms
from scoopcheck.encoder.unrolling.arithmetic import Arithmetic
from scoopcheck.encoder.unrolling.expressions import Expressions
from scoopcheck.encoder.unrolling.knowledge import Knowledge
from scoopcheck.encoder.unrolling.limits import MOST_INSTRUCTIONS, MOST_TERMS, TooBig
from scoopcheck.encoder.unrolling.memory import Cell, Memory
from scoopcheck.encoder.unrolling.path import Path, Slot
from scoopcheck.encoder.unrolling.tasks import Tasks
from scoopcheck.frontend.core import Block, Program, Var
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Position

_INSTRUCTIONS_BETWEEN_LOOKS = 50


class Placed(Hashable, Protocol):
    @property
    def position(self) -> Position: ...


@dataclass(slots=True)
class Attempt:
    """The evaluation of wait conditions.

    Of the fields that are older than it, `found` has those it wrote, with what they held, and `read` those
    that it read before any such write.
    """

    began: int
    tasks_before: int
    found: dict[Slot, tuple[Cell, Any]] = field(default_factory=dict)
    read: set[Slot] = field(default_factory=set)


class Context:
    """`handlers` has the method that unrolls each kind of instruction."""

    def __init__(self, program: Program, bound: int, knowledge: Knowledge, deadline: Deadline) -> None:
        self.program = program
        self.bound = bound
        self.knowledge = knowledge
        self.terms = terms = Terms()
        self.unrolling = unrolling = Unrolling(terms)
        self.path = path = Path(unrolling, self.keep_to_limits)
        self.memory = Memory(program.classes, unrolling, path, knowledge)
        self.tasks = Tasks(unrolling, path, self.memory, knowledge)
        arithmetic = Arithmetic(unrolling, lambda: (self.place(self._current), path.guard))
        self.value = Expressions(terms, path, self.memory, arithmetic).value
        self.handlers: dict[type, Callable[[Any], object]] = {}
        self.attempt: Attempt | None = None
        self._current: Placed = program.routines[program.root_routine]
        self._deadline = deadline
        self._next_look = 0

    def run(self, block: Block) -> None:
        path, handlers = self.path, self.handlers
        self.knowledge.instructions += len(block) + 1
        if self.knowledge.instructions >= self._next_look:
            self.keep_to_limits()
        for instruction in block:
            if not path.alive:
                return
            self._current = instruction
            handlers[type(instruction)](instruction)

    def keep_to_limits(self) -> None:
        self._next_look = self.knowledge.instructions + _INSTRUCTIONS_BETWEEN_LOOKS
        self._deadline.check()
        if self.knowledge.instructions > MOST_INSTRUCTIONS:
            raise TooBig(f"{MOST_INSTRUCTIONS:,} instructions")
        if len(self.terms) > MOST_TERMS:
            raise TooBig(f"{MOST_TERMS:,} terms")

    def place(self, at: Placed) -> Position:
        """Where `at` is, in the user's own code."""
        return self.path.frame.site if at.position.source.builtin else at.position

    def set(self, target: Var, value: Any) -> None:
        self.path.frame.variables[target.name] = value

    def unmodelled(self, at: Placed, reason: str, condition: Formula = True) -> None:
        self.tasks.stop(Cause.UNMODELLED, self.place(at), reason, condition)

    def fail(self, at: Placed, message: str, condition: Formula = True) -> None:
        if self.path.frame.rescued:
            self.unmodelled(at, f"an exception that may reach a rescue clause ({message})", condition)
        else:
            self.tasks.stop(Cause.FAILURE, self.place(at), message, condition)
