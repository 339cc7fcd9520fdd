"""Saves the state of a world, to compare it with others and to go back to it.

One walk from the tasks does both. It numbers objects and regions as it meets them, so two states that
differ only in garbage, in names or in how many calls were logged before have the same `key`. Restoring
writes the saved values back into the very same Python objects, so no reference needs translating.
"""

from collections import deque
from collections.abc import Hashable, Iterable
from operator import attrgetter
from typing import Any

from scoopcheck.frontend.sequences import Rope
from scoopcheck.solver.interpreter.state import (
    Frame,
    Object,
    Raised,
    Region,
    Reservation,
    Task,
    Values,
    World,
)
from scoopcheck.solver.results import Runtime

_PLAIN = frozenset({bool, int, str, type(None)})
_TASK_FIELDS = (
    "frame",
    "status",
    "started",
    "wanted",
    "later",
    "has_wait_condition",
    "attempt",
    "refused",
    "asleep_on",
    "logged",
    "granted",
)
_task_fields = attrgetter(*_TASK_FIELDS)


class Snapshot:
    """A saved state of a world.

    It leaves out what only schedulers and reports use: the trace, names, parked and dormant tasks.
    In states with the same key, the `tasks` at the same place are alike.
    """

    def __init__(self, world: World) -> None:
        self._world = world
        self._runnable = tuple(world.runnable)
        self._stopped = tuple(world.stopped)
        self._failures = tuple(world.failures)
        self._shared = world.shared.copy()
        self._tasks: list[tuple[Task, tuple[Any, ...], set[Region], dict[Region, Reservation]]] = []
        self._frames: list[tuple[Frame, int, Values]] = []
        self._objects: list[tuple[Object, dict[str, Any]]] = []
        self._regions: list[tuple[Region, tuple[Reservation, ...], Task | None, Object | None]] = []
        self._reservations: list[tuple[Reservation, Task | None, tuple[Task, ...], tuple[Any, ...]]] = []
        self.tasks = sorted(world.tasks, key=attrgetter("id"))
        self.key: Hashable = self._walk()

    def _walk(self) -> Hashable:
        tasks = self.tasks
        # Imaginary numbers stand for references, as they equal no value of the core language.
        numbers: dict[Any, complex] = {task: (index + 1) * 1j for index, task in enumerate(tasks)}
        met: list[Object | Region] = []
        key: list[Any] = []
        is_qoq = self._world.runtime is Runtime.QOQ

        def add(values: Iterable[Any]) -> None:
            for value in values:
                kind = type(value)
                if kind in _PLAIN:
                    key.append(value)
                elif kind is float:
                    key.append(value.hex())  # 0.0 equals -0.0, and NaN equals nothing.
                elif kind is Raised:
                    add(("raised", *value[:3]))
                elif kind is tuple or kind is Rope:
                    key.append(-(len(value) + 1) * 1j)
                    add(value)
                else:
                    number = numbers.get(value)
                    if number is None:
                        number = numbers[value] = (len(numbers) + 1) * 1j
                        met.append(value)
                    key.append(number)

        for task in tasks:
            self._tasks.append((task, _task_fields(task), task.inside.copy(), task.holds.copy()))
            key += task.status, len(task.later)
            add((task.asleep_on,))
            frame: Frame | None = task.frame
            while frame:
                self._frames.append((frame, frame.pc, frame.values.copy()))
                key += frame.code, frame.pc
                add(frame.values)
                frame = frame.caller
        add((self._runnable, bool(self._failures), tuple(sorted(self._shared.items()))))
        for item in met:
            if isinstance(item, Object):
                self._objects.append((item, item.fields.copy()))
                key.append(item.cls)
                if len(item.fields) != len(item.cls.fields) or item.cls.links:
                    add((item.region, tuple(sorted(item.fields.items()))))
                else:
                    add((item.region, *item.fields.values()))
            else:
                self._regions.append((item, tuple(item.queue), item.running, item.statics))
                add((item.passive, item.running, item.statics, len(item.queue)))
                for reservation in item.queue:
                    calls = tuple(reservation.calls)
                    flags = reservation.queried, reservation.wakes, reservation.wakes_too
                    self._reservations.append(
                        (reservation, reservation.owner, calls, (*flags, reservation.mark))
                    )
                    add((reservation.owner, calls, reservation.mark is not None))
                    if is_qoq:
                        key += flags
        if is_qoq:
            add(sorted((region for region, *_ in self._regions if region.passive), key=attrgetter("number")))
        return tuple(key)

    def restore(self) -> None:
        world = self._world
        world.runnable = deque(self._runnable)
        world.stopped = list(self._stopped)
        world.failures = list(self._failures)
        world.shared = self._shared.copy()
        world.arrived.clear()
        world.tasks = {}
        for task, fields, inside, holds in self._tasks:
            world.tasks[task] = None
            task.inside, task.holds = inside.copy(), holds.copy()
            for name, value in zip(_TASK_FIELDS, fields, strict=True):
                setattr(task, name, value)
        for frame, pc, values in self._frames:
            frame.pc, frame.values = pc, values.copy()
        for item, saved in self._objects:
            item.fields = saved.copy()
        for region, queue, running, statics in self._regions:
            region.queue, region.running, region.statics = deque(queue), running, statics
            region.sleepers = {}
        for task in world.tasks:
            for region in task.asleep_on or ():
                region.sleepers[task] = None
        for reservation, owner, calls, flags in self._reservations:
            reservation.owner, reservation.calls = owner, deque(calls)
            reservation.queried, reservation.wakes, reservation.wakes_too, reservation.mark = flags
