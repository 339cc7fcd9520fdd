"""Tells whether an execution has stalled, by trying the wait conditions.

In a stall there is no deadlock, no task has failed, some task is unfinished, and each is blocked, is
asleep (rule 7 under `qoq`), or stands at an attempt that fails, reading no input and leaving no lasting
change. An attempt may change something the first time only (it runs a `once`, or blocks halfway), so the
attempts are made in rounds, until none is left that could. They are real steps: the machine has moved on
afterwards. It is no finding if the world `is_idle` then, which is for the caller to ask.
"""

from collections import Counter
from collections.abc import Callable
from typing import TypeAlias

from scoopcheck.solver.budget import STEPS_TO_WAIT
from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.deadlocks import find_cycle
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.snapshots import Snapshot
from scoopcheck.solver.interpreter.state import Status, Task
from scoopcheck.solver.results import Runtime

_ROUNDS = 12
_RESERVES_PER_ATTEMPT = 10_000

_Reserve: TypeAlias = Callable[[Task], None]


class _Moves(Exception):
    """The execution has not stalled, for the reason given."""


def why_not_stalled(
    machine: Machine, reserve: _Reserve = rules.reserve, fuel: int = STEPS_TO_WAIT
) -> str | None:
    """None if it has stalled. Each task that is not blocked then has its last attempt in `refused`."""
    try:
        _Probe(machine, reserve, fuel).confirm()
    except _Moves as moves:
        return str(moves)
    return None


def waits_at_condition(task: Task) -> bool:
    """Its last attempt failed, and nothing but that keeps it from going on."""
    return task.refused is not None and (task.is_asleep or can_reserve(task))


def can_reserve(task: Task) -> bool:
    return task.status is Status.RESERVING and not rules.obstacles(task)


class _Probe:
    def __init__(self, machine: Machine, reserve: _Reserve, fuel: int) -> None:
        self._machine = machine
        self._world = machine.world
        self._reserve = reserve
        self._fuel = fuel
        self._effects: Counter[Task] = Counter()
        self._known: set[Task] = set()

    def confirm(self) -> None:
        self._settle()
        self._known.update(self._world.tasks)
        futile: set[Task] = set()
        for _ in range(_ROUNDS):
            waiting = [task for task in self._waiting() if task not in futile]
            if not waiting:
                break
            for task in waiting:
                if can_reserve(task) and self._changes_nothing(task):
                    futile.add(task)
                else:
                    futile.clear()
        else:
            raise _Moves(f"each attempt of {waiting[0].name} changes something")
        if find_cycle(self._world):
            raise _Moves("there is a deadlock")

    def _waiting(self) -> list[Task]:
        if not self._world.tasks:
            raise _Moves("the program ends")
        waiting = []
        for task in self._world.tasks:
            if task.status is Status.PAUSED:
                raise _Moves(f"{task.name} waits for an input")
            if can_reserve(task) and not task.is_asleep:
                if not task.has_wait_condition and task.attempt is None:
                    raise _Moves(f"{task.name} can go on")
                waiting.append(task)
        return waiting

    def _changes_nothing(self, task: Task) -> bool:
        """Makes one attempt. Only if they keep having effects is it worth comparing whole states."""
        before = Snapshot(self._world).key if self._effects[task] > 1 else None
        halfway = not task.has_wait_condition
        self._reserve(task)
        attempt = task.attempt
        assert attempt is not None
        self._settle()
        for _ in range(_RESERVES_PER_ATTEMPT):
            if task.attempt is None or task.refused or not can_reserve(task):
                break
            self._reserve(task)
            self._settle()
        if attempt.inputs and self._world.runtime is Runtime.RQ:
            raise _Moves(f"the wait condition of {task.name} reads an input")
        if task.refused is None and task.attempt is None:
            raise _Moves(f"the wait condition of {task.name} holds")
        if halfway or task.refused is not attempt or attempt.inputs:
            return False
        if not attempt.had_effect:
            return True
        self._effects[task] += 1
        self._finish_logged_calls()
        return before == Snapshot(self._world).key if before else False

    def _finish_logged_calls(self) -> None:
        """Calls that the attempt has logged belong to it, with the reservations that they make."""
        for _ in range(_RESERVES_PER_ATTEMPT):
            new = [task for task in self._world.tasks if task not in self._known and can_reserve(task)]
            call = next((task for task in new if not task.refused), None)
            if call is None:
                return
            self._reserve(call)
            self._settle()

    def _settle(self) -> None:
        if not self._machine.compute(self._fuel):
            raise _Moves(f"{self._world.runnable[0].name} keeps running")
        if self._world.stopped:
            task = self._world.stopped[0]
            raise _Moves(f"{task.name} stops: {task.message}")
        if self._world.has_failed:
            raise _Moves(f"an exception is lost: {self._world.failures[0].message}")
