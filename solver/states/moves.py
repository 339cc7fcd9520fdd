"""One move of a machine: a choice, and the commuting steps that follow from it.

The search makes its moves on restored regions. The same moves on a real execution give its schedule.
"""

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any

from scoopcheck.frontend.core import DEFAULTS, Input, Scalar
from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.environment import Environment, nearest_allowed
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.state import Attempt, Status, Task
from scoopcheck.solver.states import inputs
from scoopcheck.solver.states.inputs import Cell
from scoopcheck.solver.states.precision import Precision
from scoopcheck.solver.states.shapes import Shape
from scoopcheck.solver.states.unknowns import Site

_FRAMES_OF_SITE = 8
_WIDEST_MOVE = 16
_TURN = 2_000
_TURNS_PER_MOVE = 4


class ChosenInputs(Environment):
    """Gives each input that has several cells the one that the move has `chosen`, or else the first.

    `widths` has the number of cells of each. If a move would branch too widely, the task pauses instead.
    `notes` has the notes of the executions so far.
    """

    def __init__(self, precision: Precision) -> None:
        self._precision = precision
        self.chosen: Sequence[int] = ()
        self.widths: list[int] = []
        self.notes: dict[str, None] = {}

    def read(self, task: Task, wanted: Input) -> Any:
        site = tuple([(frame.code, frame.pc) for frame in islice(task.frames(), _FRAMES_OF_SITE)])
        cells, place = self._precision.cells(site, wanted), len(self.widths)
        if len(cells) == 1:
            return self._value(task, wanted, site, cells[0])
        if self.widths and math.prod(self.widths) * len(cells) > _WIDEST_MOVE:
            return None
        self.widths.append(len(cells))
        return self._value(task, wanted, site, cells[self.chosen[place] if place < len(self.chosen) else 0])

    def note(self, text: str) -> None:
        self.notes[text] = None

    def _value(self, task: Task, wanted: Input, site: Site, cell: Cell) -> Any:
        return inputs.value_of(site, cell)


class RealInputs(ChosenInputs):
    """Gives a plain member of each cell instead, and keeps them in `given` for a plan."""

    def __init__(self, precision: Precision) -> None:
        super().__init__(precision)
        self.given: dict[Task, list[Scalar]] = {}

    def _value(self, task: Task, wanted: Input, site: Site, cell: Cell) -> Scalar:
        plain = nearest_allowed(wanted, DEFAULTS[wanted.target.sort])
        if isinstance(cell, range):
            cell = plain if plain in cell else min(cell[0], cell[-1], key=abs)
        value = plain if cell is None else cell
        self.given.setdefault(task, []).append(value)
        return value


class Move:
    """Makes the move of `task`, whose region has `shape`: it reserves, or else computes on.

    It `is_progress` unless all that ran belongs to attempts that have not succeeded. `ran` has those tasks.
    It `is_empty` if it reserves active regions, and releases them without a call. `made_by_others` has the
    numbers of the regions that tasks other than the root have created.
    """

    def __init__(self, machine: Machine, task: Task, shape: Shape, choices: Sequence[int]) -> None:
        self._machine = machine
        self._attempts: list[Attempt] = []
        self.ran: dict[Task, None] = {}
        self.made_by_others: list[int] = []
        self.is_progress = False
        world = machine.world
        assert isinstance(world.environment, ChosenInputs)
        world.environment.chosen, world.environment.widths = choices, []
        taken = []
        if task.status is Status.RESERVING:
            wanted = task.wanted
            self._open_holds(task)
            rules.reserve(task)
            taken = [task.holds[region] for region in wanted]
        else:
            task.resume()
        self._note(task)
        # Storing a region costs as much as its size, so a large one computes for longer in between.
        self._settle(_TURN + 10 * shape.size)
        self.is_progress |= any(each.is_over and each.clause is None for each in self._attempts)
        self.is_empty = bool(taken) and not any(
            each.owner or each.queried or each.has_logged or each.region.passive for each in taken
        )

    def _settle(self, fuel: int) -> None:
        """A task that uses up its turn may compute for ever. It stays runnable, for a later move."""
        machine, runnable = self._machine, self._machine.world.runnable
        limit = machine.steps + _TURNS_PER_MOVE * fuel
        while runnable and machine.steps < limit:
            task = runnable[0]
            self._open_holds(task)
            self._note(task)
            regions = machine.world.regions_made
            machine.take_turn(fuel)
            if task.status is Status.RUNNABLE:
                self._finish_iteration(task, fuel)
            if not task.is_root:
                self.made_by_others += range(regions + 1, machine.world.regions_made + 1)
        runnable.clear()

    def _finish_iteration(self, task: Task, fuel: int) -> None:
        """Stops the task at the head of a loop, so that an endless one has few states."""
        machine, runnable = self._machine, self._machine.world.runnable
        limit, is_at_head = machine.steps + fuel, False
        # Between a failed attempt and the next, a task would look as if it had passed.
        while task.status is Status.RUNNABLE and (task.refused or not (is_at_head or machine.steps >= limit)):
            frame, pc = task.frame, task.frame.pc
            runnable.rotate(1)
            machine.take_turn(1)
            is_at_head = task.frame is frame and frame.pc < pc
        if task.status is Status.RUNNABLE:
            runnable.pop()

    def _note(self, task: Task) -> None:
        self.ran[task] = None
        if task.from_attempt:
            return
        if task.attempt:
            self._attempts.append(task.attempt.outermost)
        else:
            self.is_progress = True

    @staticmethod
    def _open_holds(task: Task) -> None:
        """The reservations of a restored task are filled in when their regions are first looked at."""
        for region in task.holds:
            region.queue  # noqa: B018
