"""What lies outside the program: where its inputs come from, and where its effects go."""

import math
import sys
from collections import Counter
from collections.abc import Mapping, Sequence

from scoopcheck.frontend.core import DEFAULTS, Const, Input, Program, Scalar, Sort
from scoopcheck.frontend.traversal import instructions, operands, subexpressions
from scoopcheck.solver.interpreter.plans import TaskId
from scoopcheck.solver.interpreter.state import Task


class Environment:
    """Gives every input its default, and ignores effects."""

    def read(self, task: Task, wanted: Input) -> Scalar | None:
        """The value of an input. None pauses the task, which asks again when it is resumed."""
        return nearest_allowed(wanted, DEFAULTS[wanted.target.sort])

    def write(self, kind: str, text: str) -> None:
        """Takes the text of a "print" or an "error"."""

    def note(self, text: str) -> None:
        """Takes the text of an assumption that the execution rests on from here."""

    def sleep(self, task: Task, nanoseconds: int) -> bool:
        """Whether the task is to pause until it is resumed."""
        return False


class PlannedInputs(Environment):
    """The inputs of a plan. A task whose value is not allowed pauses for good, and is in `rejected`."""

    def __init__(self, inputs: Mapping[TaskId, Sequence[Scalar]]) -> None:
        self._inputs = inputs
        self._used: Counter[TaskId] = Counter()
        self.rejected: dict[Task, Scalar] = {}

    def read(self, task: Task, wanted: Input) -> Scalar | None:
        values, index = self._inputs.get(task.id, ()), self._used[task.id]
        if index >= len(values):
            return super().read(task, wanted)
        value = values[index]
        if wanted.target.sort is Sort.REAL:
            value = _as_real(value)
        if (
            type(value) is not type(DEFAULTS[wanted.target.sort])
            or nearest_allowed(wanted, value) is not value
        ):
            self.rejected[task] = value
            return None
        self._used[task.id] += 1
        return value


def _as_real(value: Scalar) -> Scalar:
    """A saved report may hold a real as a whole number, and holds one that JSON lacks by its name."""
    is_whole = type(value) is int and abs(value) <= sys.float_info.max
    return float(value) if is_whole or value in ("NaN", "Infinity", "-Infinity") else value


def nearest_allowed(wanted: Input, value: Scalar) -> Scalar:
    """`value` itself if it is allowed."""
    if isinstance(value, str):
        return value.partition("\n")[0] if wanted.is_line and "\n" in value else value
    if wanted.low is not None and not value >= wanted.low:  # Unlike `<`, this refuses NaN.
        return type(value)(wanted.low)
    if wanted.high is not None and not value <= wanted.high:
        return type(value)(wanted.high)
    return value


class BoundaryValues:
    """Inputs that are likely to make a difference: small ones, bounds, and what the program compares with."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._constants: list[Scalar] | None = None
        self._known: dict[Input, tuple[Scalar, ...]] = {}

    def of(self, wanted: Input) -> tuple[Scalar, ...]:
        if wanted not in self._known:
            values = (nearest_allowed(wanted, value) for value in self._candidates(wanted))
            self._known[wanted] = tuple(dict.fromkeys(values))
        return self._known[wanted]

    def _candidates(self, wanted: Input) -> Sequence[Scalar]:
        sort = wanted.target.sort
        if sort is Sort.BOOL:
            return (False, True)
        if self._constants is None:
            self._constants = _constants(self._program)
        if sort is Sort.TEXT:
            return ["", "0", "1", "2", "a", *(str(constant) for constant in self._constants)]
        numbers: list[float] = [0, 1, 2, 3, -1]
        for constant in self._constants:
            if not isinstance(constant, str) and math.isfinite(constant):
                numbers += (constant, constant + 1, constant - 1)
        numbers += (bound for bound in (wanted.low, wanted.high) if bound is not None)
        return [int(number) if sort is Sort.INT else float(number) for number in numbers]


def _constants(program: Program) -> list[Scalar]:
    """The numbers and texts in the user's own code."""
    own = (routine for routine in program.routines.values() if not routine.position.source.builtin)
    used = (each for routine in own for it in instructions(routine.body) for each in operands(it))
    values = (part.value for part in subexpressions(used) if isinstance(part, Const))
    return list(
        dict.fromkeys(v for v in values if isinstance(v, int | float | str) and not isinstance(v, bool))
    )
