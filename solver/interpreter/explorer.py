"""What a search of the interpreter's states needs: a machine that stops at each input, and can go back."""

from collections.abc import Sequence

from scoopcheck.frontend.core import Input, Program, Scalar, Sort
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.interpreter.environment import BoundaryValues, Environment, nearest_allowed
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.snapshots import Snapshot
from scoopcheck.solver.interpreter.state import Code, Status, Task
from scoopcheck.solver.results import Runtime

_WIDEST_RANGE = 16
_TURN = 1_000
FUEL = 20_000


class _Branching(Environment):
    """Pauses a task at each input, until the search has chosen its value. It keeps the `assumptions`."""

    def __init__(self) -> None:
        self.chosen: dict[Task, Scalar] = {}
        self.sites: dict[tuple[Code, int], Input] = {}
        self.assumptions: dict[str, None] = {}

    def read(self, task: Task, wanted: Input) -> Scalar | None:
        self.sites[task.frame.code, task.frame.pc] = wanted
        return self.chosen.pop(task, None)

    def note(self, text: str) -> None:
        self.assumptions[text] = None


class Explorer:
    """The base of a search. `_at` is the state that the world is in, and `_sampled` says that some input had
    too many values to try.
    """

    def __init__(
        self,
        program: Program,
        runtime: Runtime,
        deadline: Deadline,
        integers: Sequence[int],
        past_losses: bool,
    ) -> None:
        self._inputs = _Branching()
        self._machine = Machine(program, runtime, self._inputs, deadline, traced=False)
        self._world = self._machine.world
        self._world.goes_on_after_loss = past_losses
        self._integers = integers
        self._boundary_values = BoundaryValues(program)
        self._sampled = False
        self._at: Snapshot | None = None

    def _return_to(self, state: Snapshot) -> None:
        if self._at is not state:
            state.restore()
            self._at = state

    def _settle(self) -> None:
        """A task that uses up its turn may compute for ever. It stays runnable, for a later move."""
        machine, runnable = self._machine, self._world.runnable
        limit, busy = machine.steps + FUEL, []
        while runnable and machine.steps < limit:
            task = runnable[0]
            machine.take_turn(_TURN)
            if task.status is Status.RUNNABLE:
                busy.append(runnable.pop())
        runnable += busy

    def _give(self, task: Task, value: Scalar) -> None:
        self._inputs.chosen[task] = value
        task.status = Status.RUNNABLE
        self._world.runnable.appendleft(task)

    def _values(self, task: Task) -> Sequence[Scalar]:
        wanted = self._inputs.sites[task.frame.code, task.frame.pc]
        if wanted.target.sort is Sort.BOOL:
            return (False, True)
        if wanted.target.sort is Sort.INT:
            if (
                wanted.low is not None
                and wanted.high is not None
                and wanted.high - wanted.low < _WIDEST_RANGE
            ):
                return range(wanted.low, wanted.high + 1)
            if self._integers:
                return list(dict.fromkeys(nearest_allowed(wanted, value) for value in self._integers))
        self._sampled = True
        return self._boundary_values.of(wanted)
