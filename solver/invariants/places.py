"""A task between two steps: its place, where others may be too, and the numbers in its slots."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

from scoopcheck.frontend.core import DEFAULTS
from scoopcheck.solver.invariants.arithmetic import Arithmetic
from scoopcheck.solver.invariants.expressions import as_bag
from scoopcheck.solver.invariants.flat_code import Code
from scoopcheck.solver.invariants.layout import Layout
from scoopcheck.solver.invariants.linear import Linear, Role
from scoopcheck.solver.invariants.memory import Memory, is_constant
from scoopcheck.solver.invariants.values import (
    STATICS,
    UNKNOWN,
    Bag,
    Frame,
    Location,
    Logged,
    Object,
    Reference,
    Region,
    Symbolic,
    Task,
    Value,
    region_of,
    resolved,
)


@dataclass(frozen=True, slots=True)
class Slot:
    """Stands for a number that is not part of the place, but for its `remainder` by `modulus`."""

    location: Location
    modulus: int = 1
    remainder: int = 0


@dataclass(frozen=True, slots=True)
class _Own:
    """Stands for one of the place's objects."""

    index: int


class StoredFrame(NamedTuple):
    code: Code
    address: int
    variables: tuple[tuple[str, Value], ...]
    taken: tuple[tuple[int, ...], ...]
    holders: tuple[Value, ...]


class StoredObject(NamedTuple):
    cls: str
    region: int
    fields: tuple[tuple[str, Value], ...]


class Place(NamedTuple):
    """A `Task` without what is dead, with its objects and regions numbered in the order of a walk.

    `regions` says of each whether it is passive. The first is the task's home. A finished task has no frames.
    """

    kind: Code
    frames: tuple[StoredFrame, ...] = ()
    later: tuple[Logged, ...] = ()
    objects: tuple[StoredObject, ...] = ()
    regions: tuple[bool, ...] = ()
    is_awaited: bool = False
    shared: int | None = None

    @property
    def is_idle(self) -> bool:
        """A call that is logged behind an idle one is unfinished all the same."""
        return not self.later and any(frame.code.routine.is_idle for frame in self.frames)


class Arrival(NamedTuple):
    """A task at `place`, with a form for the symbol of each slot."""

    place: Place
    slots: tuple[tuple[int, Linear], ...] = ()


class Parking:
    """Stores one task. Private regions that are not `home`, and run a task, are foreign to it.

    One that `is_new` takes nothing but its home from the task that starts it.
    """

    def __init__(self, task: Task, is_new: bool, layout: Layout, memory: Memory, numbers: Arithmetic) -> None:
        self._task = task
        self._is_new = is_new
        self._layout = layout
        self._memory = memory
        self._numbers = numbers
        self._address: Hashable = (task.kind, *((frame.code, frame.address) for frame in task.frames))
        self._regions: dict[Region, int] = {}
        self._objects: dict[Object, int] = {}
        self._queue: list[tuple[Object, Location]] = []
        self._slots: list[tuple[int, Linear]] = []

    def arrival(self) -> Arrival:
        task = self._task
        if not task.frames:
            return Arrival(Place(task.kind))
        self._value(task.frames[0].variables["Current"], (task.kind,))
        frames = tuple(self._frame(frame, depth) for depth, frame in enumerate(task.frames))
        later = tuple(
            call._replace(actuals=self._values(call.actuals, ("later", number)))
            for number, call in enumerate(task.later)
        )
        objects = []
        for each, location in self._queue:
            assert isinstance(each.region, Region)
            region = self._region(each.region, location)
            fields = tuple(
                (name, self._value(each.fields[name], (*location, name))) for name in sorted(each.fields)
            )
            objects.append(StoredObject(each.cls, region, fields))
        regions = tuple(region.passive for region in self._regions)
        place = Place(task.kind, frames, later, tuple(objects), regions, task.is_awaited, task.shared)
        return Arrival(place, tuple(self._slots))

    def _frame(self, frame: Frame, depth: int) -> StoredFrame:
        variables = []
        for var in frame.code.kept(frame.address, is_calling=frame is not self._task.frames[-1]):
            value = frame.variables.get(var.name, DEFAULTS[var.sort])
            variables.append((var.name, self._value(value, (depth, frame.code, var.name))))
        taken: list[tuple[int, ...]] = []
        for regions in frame.taken:
            private = [region for region in regions if isinstance(region, Region) and not region.name]
            assert len(private) == len(regions)
            taken.append(tuple(self._region(region, (depth, len(taken))) for region in private))
        holders = self._values(tuple(frame.holders), (depth, "once"))
        return StoredFrame(frame.code, frame.address, tuple(variables), tuple(taken), holders)

    def _region(self, region: Region, location: Location) -> int:
        if region not in self._regions:
            self._regions[region] = len(self._regions)
            self._value(region.objects[0], (*location, len(self._regions), "statics"))
        return self._regions[region]

    def _values(self, values: tuple[Value, ...], location: Location) -> tuple[Value, ...]:
        return tuple(self._value(value, (*location, index)) for index, value in enumerate(values))

    def _value(self, value: Value, location: Location) -> Value:
        value, layout = resolved(value), self._layout
        if isinstance(value, Object):
            return self._object(value, location)
        if value is None or value is UNKNOWN or isinstance(value, bool | Reference):
            return value
        if isinstance(value, tuple) and not layout.is_widened(self._address, location, len(value)):
            return self._values(value, location)
        if isinstance(value, Bag | tuple):
            items = sorted(set(map(self._memory.named, as_bag(value).items)), key=repr)
            return Bag(self._value(as_bag(value).count, location), tuple(items))
        if is_constant(value, layout) and not layout.is_widened(self._address, location, value):
            return value
        return self._slot(value, location) if isinstance(value, int | Symbolic) else UNKNOWN

    def _object(self, value: Object, location: Location) -> Value:
        region = region_of(value)
        is_own = isinstance(region, Region) and not (self._is_new or region.calls)
        if region is not self._task.home and not is_own:
            return self._memory.named(value)
        if value not in self._objects:
            self._objects[value] = len(self._objects)
            self._queue.append((value, location))
            assert isinstance(region, Region)
            self._region(region, location)
        return _Own(self._objects[value])

    def _slot(self, value: int | Symbolic, location: Location) -> Slot:
        form = self._layout.written(location, value, self._numbers)
        self._slots.append((self._layout.symbol(Role.SLOT, location), form))
        modulus = self._layout.moduli.get(location, 1)
        return Slot(location, modulus, self._numbers.remainder(form, modulus))


def resumed(place: Place, layout: Layout, numbers: Arithmetic) -> Task:
    """A task at `place`, with a symbol in each slot."""
    regions = [Region(passive) for passive in place.regions]
    objects = [Object(stored.cls, regions[stored.region]) for stored in place.objects]

    def value(stored: Value) -> Value:
        if isinstance(stored, _Own):
            return objects[stored.index]
        if isinstance(stored, Slot):
            number = layout.read(Role.SLOT, stored.location)
            if stored.modulus > 1:
                numbers.assume_remainder(number.form, stored.modulus, stored.remainder)
            return number
        if isinstance(stored, Bag):
            return Bag(value(stored.count), stored.items)
        return tuple(map(value, stored)) if isinstance(stored, tuple) else stored

    for each, stored in zip(objects, place.objects, strict=True):
        each.fields = {name: value(held) for name, held in stored.fields}
        siblings = regions[stored.region].objects
        siblings.insert(0 if each.cls == STATICS else len(siblings), each)
    frames = [
        Frame(
            frame.code,
            {name: value(held) for name, held in frame.variables},
            frame.address,
            [tuple(regions[index] for index in taken) for taken in frame.taken],
            list(value(frame.holders)),
        )
        for frame in place.frames
    ]
    later = [call._replace(actuals=value(call.actuals)) for call in place.later]
    return Task(place.kind, regions[0], frames, later, place.is_awaited, place.shared)
