"""Turns the interpreter's regions into shapes, leaving out what the precision does not keep."""

from collections.abc import Callable, Hashable, Iterable
from functools import cache
from itertools import count
from typing import Any, TypeAlias

from scoopcheck.frontend import core
from scoopcheck.frontend.sequences import Rope
from scoopcheck.frontend.traversal import instructions
from scoopcheck.solver.interpreter.operations import once_field
from scoopcheck.solver.interpreter.state import (
    Catching,
    Code,
    Frame,
    Object,
    Raised,
    Region,
    Reservation,
    Status,
    Task,
)
from scoopcheck.solver.interpreter.stays import stay_of
from scoopcheck.solver.results import Runtime
from scoopcheck.solver.states.counters import Picks
from scoopcheck.solver.states.inputs import Drawn
from scoopcheck.solver.states.precision import Precision
from scoopcheck.solver.states.shapes import (
    GLOBALS,
    Links,
    Shape,
    StoredFrame,
    StoredObject,
    StoredRegion,
    StoredReservation,
    StoredTask,
    Tag,
)
from scoopcheck.solver.states.unknowns import UNKNOWNS, Attribute, Detail, Items, Location, Slot, variable_of

Exports: TypeAlias = dict[Region, dict[Object, int]]

_PLAIN = frozenset({bool, int, str, type(None)})
_ONCE = once_field("")


class ShapeTable:
    """All the shapes of one search. `work` counts the values that have been stored."""

    def __init__(
        self, runtime: Runtime, precision: Precision, constants: frozenset[tuple[str, str]], has_stays: bool
    ) -> None:
        self.precision = precision
        self.constants = constants
        self.is_qoq = runtime is Runtime.QOQ
        self.keeps_sleep = self.is_qoq and precision.has(Detail.SLEEP)
        self.has_stays = has_stays
        self.shapes: dict[StoredRegion, Shape] = {}
        self.picks = Picks()
        self.work = 0
        self.size = 0
        self.runtime_slots = cache(_runtime_slots)

    def store(
        self,
        regions: Iterable[Region],
        exports: Exports,
        is_unchanged: Callable[[Region], bool],
    ) -> dict[Region, tuple[Shape, list[Region]]]:
        """The shape and the links of each of `regions`, and of each new region that they refer to."""
        stored: dict[Region, tuple[Shape, list[Region]]] = {}
        pending = dict.fromkeys(regions)
        while pending:
            region = next(iter(pending))
            del pending[region]
            walk = _Walk(self, region, exports)
            stored[region] = walk.shape(), walk.links[1:]
            for other in walk.links[1:]:
                if other in walk.newly_exporting or not (other in stored or is_unchanged(other)):
                    pending[other] = None
        return stored


def constant_fields(program: core.Program) -> frozenset[tuple[str, str]]:
    """The fields, by class and name, that may be read without controlling their region (see `core.Load`)."""
    return frozenset(
        (it.cls, field.name)
        for routine in program.routines.values()
        for it in instructions(routine.body)
        if isinstance(it, core.Create)
        for field, _ in it.fields
    )


def _runtime_slots(code: Code) -> frozenset[int]:
    """`Current`, and the slots that the rules read, rather than the program."""
    caught = (scope.slot for scope in code.scopes if isinstance(scope, Catching))
    return frozenset({0, *caught, *(slot for slot, _ in (*code.reserves, *code.onces.values()))})


class _Walk:
    """One pass over a region. It numbers objects and links as it meets them, and so drops garbage."""

    def __init__(self, table: ShapeTable, region: Region, exports: Exports) -> None:
        self._table = table
        self._precision = table.precision
        self._region = region
        self._exports = exports
        self._link_numbers = {region: 0}
        self._object_numbers: dict[Object, int] = {}
        self._objects: list[tuple[Object, Hashable]] = []
        self._imports = [0]
        self._exposed: set[int] = set()
        self._size = 0
        self._holder: Frame | Object | None = None
        self.links = [region]
        self.newly_exporting: set[Region] = set()

    def shape(self) -> Shape:
        region, table = self._region, self._table
        task = self._task(region.running) if region.running else None
        queue = tuple([self._reservation(each) for each in region.queue])
        sleepers = self._links(each.home for each in region.sleepers) if table.keeps_sleep else ()
        statics = self._kept(region.statics, None)
        numbered = sorted((number, it) for it, number in self._exports.get(region, {}).items())
        exports = tuple([(number, self._kept(it, None)) for number, it in numbered])
        objects = tuple([self._object(it, via) for it, via in self._objects])  # The list grows meanwhile.
        cls = region.first.cls.name if region.first else region.name
        modes = tuple([(each.passive, each.hidden) for each in self.links[1:]])
        stored = StoredRegion(
            cls, region.passive, region.hidden, modes, task, queue, sleepers, statics, exports, objects
        )
        table.work += self._size
        shape = table.shapes.get(stored)
        if shape is None:
            shape = table.shapes[stored] = self._describe(Shape(len(table.shapes), stored, self._size))
            table.size += self._size
        return shape

    def _describe(self, shape: Shape) -> Shape:
        task = self._region.running
        shape.imports, shape.exposed = tuple(self._imports[1:]), frozenset(self._exposed)
        shape.has_failed = bool(task and task.status is Status.FAILED) or any(
            each.mark and each.mark.history.lost_in for each in self._region.queue
        )
        shape.is_idle = not any(each.calls for each in self._region.queue) and (not task or task.is_idle)
        shape.is_at_stay = bool(self._table.has_stays and task and stay_of(task))
        return shape

    def _task(self, task: Task) -> StoredTask:
        attempts, attempt = [], task.attempt
        while attempt:
            attempts.append(self._links(attempt.regions))
            attempt = attempt.outer
        is_asleep = self._table.keeps_sleep and task.asleep_on is not None
        return StoredTask(
            task.status,
            task.started,
            task.is_root,
            task.from_attempt,
            task.has_wait_condition,
            tuple([self._frame(frame) for frame in reversed([*task.frames()])]),
            self._links(task.holds),
            self._links(task.wanted),
            tuple(map(self._links, task.later)),
            self._links(task.asleep_on or ()) if is_asleep else None,
            tuple(reversed(attempts)),
        )

    def _frame(self, frame: Frame) -> StoredFrame:
        code, pc, self._holder = frame.code, frame.pc, frame
        always, value_at = self._table.runtime_slots(code), self._value
        values = [
            self._structure(value, Slot(code, index, None))
            if index in always
            else value_at(value, Slot(code, index, pc))
            for index, value in enumerate(frame.values)
        ]
        self._size += len(values) + 4
        entered = self._link(frame.entered) if frame.entered else None
        return StoredFrame(code, pc, frame.target, entered, tuple(values))

    def _reservation(self, it: Reservation) -> StoredReservation:
        keeps_sleep = self._table.keeps_sleep
        return StoredReservation(
            self._link(it.owner.home) if it.owner else None,
            tuple(map(self._task, it.calls)),
            it.queried and it.owner is not None and self._table.is_qoq,
            it.wakes or not keeps_sleep,
            it.wakes_too and keeps_sleep,
            # The caller gets an exception of its own, so nothing but the mark itself decides.
            it.mark and (Tag.EXCEPTION, 0, "", None, it.mark.history.lost_in is not None),
        )

    def _object(self, it: Object, via: Hashable) -> StoredObject:
        cls, fields, self._holder = it.cls, it.fields, it
        names = tuple(sorted(fields))
        values = []
        for name in names:
            value = fields[name]
            location = Attribute(cls.key, name, via if name in core.CONTENT_FIELDS else None)
            if cls is GLOBALS or name.startswith(_ONCE):
                values.append(self._structure(value, location))
                continue
            values.append(stored := self._value(value, location))
            if type(stored) is tuple and (cls.key, name) in self._table.constants:
                parts = stored[1:] if stored[0] is Tag.SEQUENCE else (stored,)
                self._exposed.update(it[1] for it in parts if type(it) is tuple and it[0] is Tag.IMPORT)
        self._size += len(values) + 2
        return StoredObject(cls, names, tuple(values))

    def _structure(self, value: Any, location: Location) -> Any:
        """A value that the rules look at. Only what it holds for the program can be left out."""
        if type(value) is Raised:
            parts = (self._value(part, Items((location, index))) for index, part in enumerate(value[:3]))
            return (Tag.EXCEPTION, *parts, False)
        if type(value) is tuple and value and isinstance(value[0], Region):
            return (Tag.SEQUENCE, *((Tag.REGION, self._link(each)) for each in value))
        return self._kept(value, location)

    def _value(self, value: Any, location: Location) -> Any:
        precision = self._precision
        if not precision.keeps(location):
            return precision.forget(value, location)
        if type(value) in (int, Drawn) and type(location) is not Items:
            variable = location[:2]
            if variable in precision.counters:
                value = self._table.picks.pick(
                    variable, self._holder, precision.counters.covering(variable, value)
                )
            elif type(value) is int:
                precision.note_value(variable, value)
        return self._kept(value, location)

    def _kept(self, value: Any, location: Location | None) -> Any:
        kind = type(value)
        if kind in _PLAIN:
            return value
        if isinstance(value, UNKNOWNS):
            return self._precision.shared(value)
        if kind is float:
            return Tag.REAL, value.hex()  # 0.0 equals -0.0, and NaN equals nothing.
        if kind is tuple or kind is Rope:
            items = Items(location)
            self._size += len(value)
            return (Tag.SEQUENCE, *[self._value(item, items) for item in value])
        if value.region is not self._region:
            return self._import(value)
        number = self._object_numbers.get(value)
        if number is None:
            number = self._object_numbers[value] = len(self._objects)
            self._objects.append((value, variable_of(location)))
        return Tag.OBJECT, number

    def _import(self, it: Object) -> tuple[Any, ...]:
        link, exports = self._link(it.region), self._exports.setdefault(it.region, {})
        if it not in exports:
            it.region.queue  # noqa: B018 (an object may be new in a region whose exports are not restored yet)
            taken = set(exports.values())
            exports[it] = next(number for number in count() if number not in taken)
            self.newly_exporting.add(it.region)
        self._imports[link] |= 1 << exports[it]
        return Tag.IMPORT, link, exports[it], it.cls

    def _link(self, region: Region) -> int:
        number = self._link_numbers.get(region)
        if number is None:
            number = self._link_numbers[region] = len(self.links)
            self.links.append(region)
            self._imports.append(0)
        return number

    def _links(self, regions: Iterable[Region]) -> Links:
        return tuple(map(self._link, regions))
