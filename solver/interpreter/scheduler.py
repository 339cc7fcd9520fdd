"""Drives a machine on its own, for `run` and for simulation: a strategy orders the reservations.

Tasks at rule 1 wait in a heap, by the rank that the strategy gave them when they arrived. One that has to
wait is parked until the queue is empty, and one whose wait condition failed lies dormant until a region
that it read has changed and, under `qoq`, it has been woken. So a step costs the same however many tasks
there are.
"""

import heapq
from collections.abc import Callable
from itertools import count
from typing import TypeAlias

from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.deadlocks import find_cycle
from scoopcheck.solver.interpreter.machine import TURN, Machine
from scoopcheck.solver.interpreter.stalls import why_not_stalled
from scoopcheck.solver.interpreter.state import Status, Task

Strategy: TypeAlias = Callable[[Task, float], float]
"""Ranks a task at rule 1, given the rank of the last one that was chosen. The lowest goes first."""

_PROBE_FUEL = 200_000


class Scheduler:
    """A driver that picks each reserve step by a strategy.

    `choices` counts the reserve steps that had a rival. `on_reserve` is called after each.

    `polling` are the tasks whose wait condition failed on an input: no event says when to try again.
    """

    def __init__(
        self, machine: Machine, strategy: Strategy, on_reserve: Callable[[Task], None] | None = None
    ) -> None:
        self._machine = machine
        self._world = machine.world
        self._strategy = strategy
        self._on_reserve = on_reserve
        self._heap: list[tuple[float, int, Task]] = []
        self._arrivals = count()
        self._now = 0.0
        self._next_look = 0
        self._attempts_had_effects = False
        self.polling: list[Task] = []
        self.choices = 0

    def advance(self, fuel: int = TURN) -> bool:
        """Takes commuting steps for a while, then one reserve step. False if there was nothing to do."""
        machine = self._machine
        machine.compute(fuel)
        self._admit_arrivals()
        while self._heap:
            rank, _, task = heapq.heappop(self._heap)
            if not machine.park(task):
                self._now = rank
                self.choices += bool(self._heap or self._world.runnable)
                self._reserve(task)
                break
        return bool(self._world.runnable)

    def retry_polling(self) -> None:
        for task in self.polling:
            self._admit(task)
        self.polling.clear()

    def is_time_to_look(self) -> bool:
        """A look for a deadlock visits every task, so the more there are, the rarer it is."""
        if self._machine.steps < self._next_look:
            return False
        self._next_look = self._machine.steps + TURN + 100 * len(self._world.tasks)
        return True

    def look(self, idle: bool) -> tuple[list[Task] | None, bool]:
        """A cycle of waiting tasks if there is one, and whether the execution has stalled.

        Attempts that have effects wake each other, so a stall need not leave the scheduler `idle`.
        """
        world = self._world
        if cycle := find_cycle(world):
            return cycle, False
        if world.stopped or world.has_failed or not world.tasks:
            return None, False
        if not idle and not self._attempts_had_effects:
            return None, False
        if why_not_stalled(self._machine, self._reserve, _PROBE_FUEL) is None:
            return None, True
        self._start_afresh()
        return find_cycle(world), False

    def _reserve(self, task: Task) -> None:
        rules.reserve(task)
        if self._on_reserve:
            self._on_reserve(task)

    def _admit_arrivals(self) -> None:
        arrived = self._world.arrived
        for task in arrived:
            refused = task.refused
            if task.is_asleep:
                continue
            if refused is None or refused.may_wake or refused.changed_regions():
                self._admit(task)
            elif refused.inputs:
                self.polling.append(task)
            else:
                for region in refused.versions:
                    region.dormant[task] = None
        arrived.clear()

    def _admit(self, task: Task) -> None:
        if task.refused:
            self._attempts_had_effects |= task.refused.had_effect or task.refused.may_wake
            task.refused = None
        heapq.heappush(self._heap, (self._strategy(task, self._now), next(self._arrivals), task))

    def _start_afresh(self) -> None:
        """After steps that were taken behind the scheduler's back."""
        self._heap.clear()
        self.polling.clear()
        self._world.arrived.clear()
        for task in self._world.tasks:
            for region in task.wanted:
                region.parked.clear()
            if task.status is Status.RESERVING and not task.is_asleep:
                task.rouse()
                self._admit(task)
        self._attempts_had_effects = False
