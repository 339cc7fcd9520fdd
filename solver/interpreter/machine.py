"""One execution of a program. The caller decides the order of reservations; the rest commutes.

Commuting steps are taken in turns. A task goes on until it has to wait, comes to a reservation or has
used up its turn; a task that it starts or wakes goes after those that could already run.
"""

import sys
from collections.abc import Mapping, Sequence

from scoopcheck.frontend.core import Program, Scalar
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.operators import TooLarge
from scoopcheck.solver.budget import STEPS_TO_WAIT
from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.compiler import Executable
from scoopcheck.solver.interpreter.environment import Environment, PlannedInputs
from scoopcheck.solver.interpreter.names import Names
from scoopcheck.solver.interpreter.plans import TaskId
from scoopcheck.solver.interpreter.state import Region, Status, Task, TraceEntry, World
from scoopcheck.solver.results import InternalError, Runtime

TURN = 5_000
"""The instructions that a task may run before the next one has its turn."""


class Patience:
    """Fuel for a wait that may never end. It shrinks each time that it was not enough, so that a task that
    computes for ever costs little, and is restored when it was.
    """

    def __init__(self, most: int, least: int) -> None:
        self.fuel = self._most = most
        self._least = least

    def note(self, enough: bool) -> bool:
        self.fuel = self._most if enough else max(self.fuel // 4, self._least)
        return enough


class Machine:
    """An execution in progress.

    `steps` counts the instructions run so far, and `compute` stops at `max_steps`. No wait for
    something takes more steps than `patience`.

    The methods that take a task's id need a machine that is `traced`.
    """

    def __init__(
        self,
        program: Program | Executable,
        runtime: Runtime,
        inputs: Mapping[TaskId, Sequence[Scalar]] | Environment,
        deadline: Deadline,
        *,
        traced: bool = True,
        max_steps: int | None = None,
        names: Names | None = None,
        patience: int = STEPS_TO_WAIT,
    ) -> None:
        executable = program if isinstance(program, Executable) else Executable(program)
        environment = inputs if isinstance(inputs, Environment) else PlannedInputs(inputs)
        self.world = World(runtime, environment, names or Names(), [] if traced else None)
        self.deadline = deadline
        self.steps = 0
        self.max_steps = sys.maxsize if max_steps is None else max_steps
        self._patience = Patience(patience, 2 * TURN)
        self._settling = Patience(min(patience, 1_000_000), 500)
        self._courtesy = Patience(20_000, 0)
        cls = executable.program.classes[executable.program.root_class]
        region = Region(self.world, self.world.names.root_region(cls.name), passive=False)
        region.first = executable.make(executable.program.root_class, region)
        rules.start_root(region.first, executable.code(executable.program.root_routine))

    def advance_to(self, task: TaskId) -> bool:
        """Takes commuting steps until the task stands at a reserve that can be taken, if it ever will."""
        world = self.world
        if world.runnable and self._courtesy.fuel:
            # Not needed for the answer, but a schedule reads better if nobody stops halfway.
            self._courtesy.note(self.compute(self._courtesy.fuel))
        limit = self.steps + self._patience.fuel
        while True:
            found = world.by_id.get(task)
            if found and found.status is Status.RESERVING:
                if not rules.obstacles(found):
                    return True
            elif found and found.status in (Status.ENDED, Status.FAILED, Status.EXITED, Status.UNSUPPORTED):
                return False
            if not world.runnable:
                return False
            if self.steps >= limit:
                return self._patience.note(enough=False)
            self.take_turn(TURN)

    def settle(self) -> bool:
        """Takes commuting steps until none is left, which gives True, or the fuel is out."""
        return self._settling.note(self.compute(self._settling.fuel))

    def ready(self) -> list[TaskId]:
        """The tasks that stand at a reserve that can be taken now."""
        return [task.id for task in list(self.world.arrived) if not self.park(task)]

    def reserve(self, task: TaskId) -> None:
        found = self.world.by_id.get(task)
        if found is None or found.status is not Status.RESERVING or rules.obstacles(found):
            raise InternalError(f"task {task} does not stand at a reserve that can be taken")
        rules.reserve(found)

    def granted(self, task: TaskId) -> int:
        """The task's reserve steps so far, without failed attempts and the reserves made within them."""
        found = self.world.by_id.get(task)
        return found.granted if found else 0

    def park(self, task: Task) -> bool:
        """If the task has to wait in rule 1, puts it aside until a queue that it needs is empty."""
        if blocking := rules.obstacles(task):
            self.world.arrived.pop(task, None)
            blocking[0].parked.append(task)
        return bool(blocking)

    def compute(self, fuel: int) -> bool:
        """Takes commuting steps for at most `fuel` instructions. True if none is left."""
        limit, runnable = min(self.steps + fuel, self.max_steps), self.world.runnable
        while runnable and self.steps < limit:
            self.take_turn(min(TURN, limit - self.steps))
        return not runnable

    def take_turn(self, fuel: int) -> None:
        """Runs the first runnable task for at most `fuel` instructions."""
        self.deadline.check()
        world, runnable = self.world, Status.RUNNABLE
        task = world.runnable.popleft()
        frame = task.frame
        if not task.started:
            task.started = True
            if world.trace is not None:
                header = frame.code.routine.position
                place = task.origin if header.source.builtin else header
                world.trace.append(TraceEntry(task, "start", (task.home,), place, "", None, None))
        operations, values, pc = frame.code.operations, frame.values, frame.pc
        used = 0
        try:
            for used in range(fuel):  # noqa: B007
                pc = operations[pc](values, task)
                if pc < 0:
                    if task.status is not runnable:
                        break
                    frame = task.frame
                    operations, values, pc = frame.code.operations, frame.values, frame.pc
            else:
                frame.pc = pc
                world.runnable.append(task)
        except TooLarge:
            frame.pc = pc
            rules.give_up(task, "a string or a container grows too large")
        self.steps += used + 1
