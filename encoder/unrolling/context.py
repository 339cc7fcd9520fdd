"""What every instruction of a pass works with."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Protocol, TypeAlias

from scoopcheck.encoder.events import Cause, Mark, Reserve
from scoopcheck.encoder.limits import PassLimit, PassTooLong, SizeLimits, TooBig
from scoopcheck.encoder.shared_fields import Cell, Slot, Visit
from scoopcheck.encoder.terms import Formula, Term, Terms
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.encoder.unrolling.approximations import Approximations
from scoopcheck.encoder.unrolling.arithmetic import Arithmetic
from scoopcheck.encoder.unrolling.expressions import Expressions
from scoopcheck.encoder.unrolling.memory import Memory
from scoopcheck.encoder.unrolling.path import Action, Path
from scoopcheck.encoder.unrolling.sharing import SharingAnalysis
from scoopcheck.encoder.unrolling.tasks import Tasks, Turn
from scoopcheck.frontend.core import Block, Instruction, Program, Routine, Thrown, Var
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Position

_INSTRUCTIONS_BETWEEN_LOOKS = 50
_INSTRUCTIONS_FOR_AN_EVENT = 200
"""More than this counts as sequential work."""

Handler: TypeAlias = Callable[[Any], object]


class Placed(Hashable, Protocol):
    """Anything that has a position: an instruction, a clause or a routine."""

    @property
    def position(self) -> Position: ...


@dataclass(slots=True)
class UnrolledAttempt:
    """The evaluation of the precondition of `entry`, whose reservations are `turns`. `name` is the same in
    every pass.

    `found` has the fields that it wrote and that outlive it, with what they held. `once_spans` has the
    spans of time in which it ran once routines, whose objects do outlive it, and `once_flags` the flags of
    those routines that read something older. `markers` are as in `attempts.py`.
    """

    name: int
    entry: Reserve
    turns: Sequence[Turn]
    markers: dict[Cell, Term]
    began: int
    tasks_before: int
    found: dict[Visit, tuple[Cell, Any]] = field(default_factory=dict)
    once_spans: list[tuple[int, int]] = field(default_factory=list)
    once_flags: list[Slot] = field(default_factory=list)
    reserves_more: bool = False
    reads_input: bool = False
    clears_mark: bool = False

    def is_outlived_by(self, cell: Cell) -> bool:
        return cell.born < self.began or any(start <= cell.born <= end for start, end in self.once_spans)

    def absorb(self, inner: "UnrolledAttempt") -> None:
        """Takes over what an attempt within this one has done."""
        self.once_spans += inner.once_spans
        self.once_flags += inner.once_flags
        self.reads_input |= inner.reads_input
        self.clears_mark |= inner.clears_mark
        for visit, (cell, old) in inner.found.items():
            if self.is_outlived_by(cell):
                self.found.setdefault(visit, (cell, old))


class Context:
    """The state of one pass. `passive_first` and `patience` are as in `Unroller`."""

    handler_for: Callable[[Instruction], Handler]
    """Gives the method that unrolls a kind of instruction. The walker sets it."""

    def __init__(
        self,
        program: Program,
        bound: int,
        sharing: SharingAnalysis,
        limits: SizeLimits,
        deadline: Deadline,
        passive_first: bool,
        patience: PassLimit,
    ) -> None:
        self.passive_first = passive_first
        self.program = program
        self.bound = bound
        self.limits = limits
        self._reserving = set(program.reserving.values())
        self.sharing = sharing
        self.terms = terms = Terms()
        self.unrolling = unrolling = Unrolling(terms)
        self.path = path = Path(unrolling, self.keep_to_limits)
        path.has_exceptions = bool(sharing.raising)
        self.memory = Memory(program.classes, unrolling, path, sharing)
        self.tasks = Tasks(unrolling, path, self.memory, sharing, limits)
        self.approximations = Approximations(unrolling, self._here)
        self.arithmetic = Arithmetic(unrolling, self.approximations, self._here, sharing.wrapping)
        self.value = Expressions(terms, path, self.memory, self.arithmetic, self.approximations).value
        self._handlers: dict[type, Handler] = {}
        self.attempt: UnrolledAttempt | None = None
        self._current: Placed = program.routines[program.root_routine]
        self._deadline = deadline
        self._most_instructions, self._most_terms = limits.instructions, limits.terms
        self._next_look = 0
        self._patience = patience
        self._began = sharing.instructions

    def run(self, block: Block) -> None:
        path, handlers = self.path, self._handlers
        self.sharing.instructions += len(block) + 1
        if self.sharing.instructions >= self._next_look:
            self.keep_to_limits()
        for index, instruction in enumerate(block):
            if not path.alive:
                return
            if path.has_exceptions and self.tasks.running.raised.value is not False:
                self.unless_raised(partial(self.run, block[index:]))
                return
            self._current = instruction
            (handlers.get(type(instruction)) or self._handler(instruction))(instruction)

    def _handler(self, instruction: Instruction) -> Handler:
        handler = self._handlers[type(instruction)] = self.handler_for(instruction)
        return handler

    def keep_to_limits(self) -> None:
        self._next_look = self.sharing.instructions + _INSTRUCTIONS_BETWEEN_LOOKS
        self._deadline.check()
        if self.sharing.instructions > self._most_instructions:
            raise TooBig(f"{self._most_instructions:,} instructions", is_memory=False)
        sequential = (
            self.sharing.instructions - self._began - _INSTRUCTIONS_FOR_AN_EVENT * self.unrolling.size
        )
        if sequential > self._patience.instructions or len(self.terms) > self._patience.terms:
            raise PassTooLong
        if len(self.terms) > self._most_terms:
            raise TooBig(f"{self._most_terms:,} terms")

    def _here(self) -> tuple[Position, Mark]:
        return self.place(self._current), self.tasks.mark()

    def place(self, at: Placed) -> Position:
        """Where `at` is, in the user's own code."""
        return self.path.frame.site if at.position.source.builtin else at.position

    def note_entry(self, routine: Routine) -> None:
        if routine.position in self._reserving:
            self.unrolling.entries.setdefault(routine.position, {})[self.tasks.mark()] = None

    def set(self, target: Var, value: Any) -> None:
        self.path.frame.variables[target.name] = value

    def unmodelled(self, at: Placed, reason: str, condition: Formula = True) -> None:
        self.tasks.stop(Cause.UNMODELLED, self.place(at), reason, condition)

    def fail(self, at: Placed, message: str, thrown: Thrown, condition: Formula = True) -> None:
        """Raises a new exception if `condition` holds.

        Most never happen, and following one puts a guard on all that comes after it. So it is a stop until
        the solver has shown that it can be reached.
        """
        place, running = self.place(at), self.tasks.running
        if self._ends_program() or self.path.decide(condition) is False:
            self.tasks.stop(Cause.FAILURE, place, message, condition)
        elif place in self.sharing.raising or (
            running.rescues and condition is True and self.path.guard is True
        ):
            self.throw(at, message, [*map(self.value, thrown)], condition)
        else:
            self.tasks.stop(Cause.RAISE, place, message, condition)

    def throw(self, at: Placed, message: str, parts: Sequence[Any], condition: Formula = True) -> None:
        """Rule 10: from here the task skips its instructions, up to a handler or to its end."""
        path, running = self.path, self.tasks.running

        def begin() -> None:
            path.has_exceptions = True
            for slot, value in zip((running.raised, *running.thrown), (True, *parts), strict=True):
                path.write(slot, value)

        if self._ends_program():
            self.tasks.stop(Cause.FAILURE, self.place(at), message, condition)
        else:
            path.fork(condition, begin)

    def _ends_program(self) -> bool:
        """Rule 15: an exception does if it leaves the root's creation procedure."""
        running = self.tasks.running
        return running.task.logged is None and not running.rescues

    def unless_raised(self, action: Action) -> None:
        """Runs `action` on the paths that have no exception."""
        path, raised = self.path, self.tasks.running.raised

        def go_on() -> None:
            path.write(raised, False)
            action()

        if raised.value is False:
            action()
        else:
            path.fork(self.terms.not_(raised.value), go_on)

    def holds(self, condition: Formula) -> Formula:
        """`condition`, on the paths that have no exception."""
        raised = self.tasks.running.raised.value
        return condition if raised is False else self.terms.and_(self.terms.not_(raised), condition)
