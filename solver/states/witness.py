"""Follows a way through the graph in a real execution, to learn which task makes each move."""

from collections.abc import Sequence

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.interpreter.compiler import Executable
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.plans import Plan, TaskId
from scoopcheck.solver.interpreter.state import Region, Status, Task
from scoopcheck.solver.results import InternalError, Runtime
from scoopcheck.solver.states.moves import Move, RealInputs
from scoopcheck.solver.states.precision import Precision
from scoopcheck.solver.states.skeletons import Skeleton, Transition


class Witness:
    """An execution that starts at the first state. It knows which regions each node stands for."""

    def __init__(
        self,
        executable: Executable,
        runtime: Runtime,
        start: Skeleton,
        precision: Precision,
        deadline: Deadline,
    ) -> None:
        self._skeleton = start
        self._inputs = RealInputs(precision)
        self._machine = Machine(executable, runtime, self._inputs, deadline)
        self._regions: list[list[Region]] = [[], [self._machine.world.runnable.pop().home]]
        self.order: list[TaskId] = []

    @property
    def steps(self) -> int:
        return self._machine.steps

    @property
    def plan(self) -> Plan:
        given = self._inputs.given
        return Plan(tuple(self.order), {task.id: tuple(values) for task, values in given.items()})

    def task_of(self, node: int) -> Task:
        """The one that makes the node's next move."""
        task = self._regions[node][0].running
        if task is None:
            raise InternalError("a state has a task that its execution has not")
        return task

    def follow(self, way: Sequence[Transition]) -> None:
        trace = self._machine.world.trace
        assert trace is not None
        for transition in way:
            node = transition.node
            task = self.task_of(node)
            if task.status is Status.RESERVING:
                self.order.append(task.id)
            trace.clear()
            Move(self._machine, task, self._skeleton.nodes[node].shape, transition.step.choices)
            created = [entry.regions[0] for entry in trace if entry.action == "create"]
            after: list[list[Region]] = [[] for _ in range(len(transition.target.nodes) + 1)]
            mover = self._regions[node].pop(0)
            for place, regions in zip(transition.placed, self._regions, strict=True):
                after[place] += regions
            after[transition.moved].append(mover)
            for place, creation in zip(transition.born, transition.step.born, strict=True):
                after[place] += created[creation - 1 : creation] if creation else ()
            self._skeleton, self._regions = transition.target, after[:-1]
