"""The sequential start of an execution, run once so that many schedules can begin where it ends.

Until the first region is created there is one task and nothing to choose, under either runtime.
"""

from collections import deque
from dataclasses import replace
from typing import Any

from scoopcheck.frontend import sequences
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver import budget
from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.compiler import Executable
from scoopcheck.solver.interpreter.environment import Environment
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.state import Object, Region, Status, Task
from scoopcheck.solver.results import Runtime


class SetUp:
    """The root task, as it stands before it creates the first region."""

    def __init__(self, root: Task) -> None:
        self._root = root

    @classmethod
    def run(cls, program: Executable, inputs: Environment, deadline: Deadline, steps: int) -> "SetUp | None":
        """None if the root does not get that far in `steps`, or by then holds a region or has raised.

        A short one is None too: each schedule can afford to run it, on inputs of its own.
        """
        machine = Machine(program, Runtime.QOQ, inputs, deadline, max_steps=steps)
        world, root = machine.world, machine.world.by_id[()]
        world.pauses_at_creation = True
        # All that there is to reserve is the lock of a once routine.
        while machine.compute(steps) and root.status is Status.RESERVING and not rules.obstacles(root):
            rules.reserve(root)
        is_plain = root.status is Status.PAUSED and not (
            root.holds or root.attempt or world.exceptions_raised
        )
        return cls(root) if is_plain and machine.steps > budget.LONG_SET_UP else None

    def resume_in(self, machine: Machine) -> None:
        """Gives a machine that has not taken a step a copy of this state, and of the steps that led to it."""
        old, world = self._root, machine.world
        [root] = world.tasks
        copier = _Copier(old.home, root.home)
        caller = None
        for frame in reversed([*old.frames()]):
            caller = root.frame = replace(frame, values=[*map(copier.copy, frame.values)], caller=caller)
        root.started, root.granted = True, old.granted
        root.home.first, root.home.statics = copier.copy(old.home.first), copier.copy(old.home.statics)
        world.shared = {name: copier.copy(each) for name, each in old.world.shared.items()}
        copier.finish()
        machine.steps += copier.copied
        machine.max_steps += copier.copied
        if world.trace is not None:
            world.trace += old.world.trace or ()


class _Copier:
    """Copies a heap into another world. The fields of an object are filled in by `finish`."""

    def __init__(self, old_home: Region, home: Region) -> None:
        self._world = home.world
        self._copies: dict[Object | Region, Any] = {old_home: home}
        self._unfinished: deque[Object | Region] = deque()
        self.copied = 0

    def copy(self, value: Any) -> Any:
        self.copied += 1
        if isinstance(value, Object | Region):
            if value not in self._copies:
                self._copies[value] = self._blank(value)
                self._unfinished.append(value)
            return self._copies[value]
        if isinstance(value, sequences.Rope) and isinstance(sequences.item(value, 1), int | float | str):
            return value
        if isinstance(value, tuple | sequences.Rope):
            return sequences.of(tuple(map(self.copy, value)))
        return value

    def _blank(self, old: Object | Region) -> Object | Region:
        if isinstance(old, Object):
            return Object(old.cls, self.copy(old.region), {})
        return Region(self._world, old.name, old.passive, old.number, old.hidden)

    def finish(self) -> None:
        while self._unfinished:
            old = self._unfinished.popleft()
            if isinstance(old, Object):
                self._copies[old].fields = {name: self.copy(value) for name, value in old.fields.items()}
            else:
                self._copies[old].statics = self.copy(old.statics)
