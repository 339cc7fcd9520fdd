"""Gives the interpreter the regions of a state, each when the rules first look at it.

A step thus depends on the regions that it has opened, and on nothing else.
"""

from collections import deque
from collections.abc import Hashable, Sequence
from typing import Any

from scoopcheck.frontend import sequences
from scoopcheck.frontend.core import Class
from scoopcheck.solver.interpreter.environment import Environment
from scoopcheck.solver.interpreter.names import Names
from scoopcheck.solver.interpreter.state import (
    Attempt,
    Frame,
    History,
    Object,
    Raised,
    Region,
    Reservation,
    Task,
    World,
)
from scoopcheck.solver.interpreter.stays import Stay, stay_of
from scoopcheck.solver.results import Runtime
from scoopcheck.solver.states.shapes import Node, StoredRegion, StoredReservation, StoredTask, Tag
from scoopcheck.solver.states.storing import Exports, ShapeTable
from scoopcheck.solver.states.unknowns import Decides, Detail

FIRST_NEW_NUMBER = 1 << 40
"""A step numbers the regions that it creates from here, so they are younger than any node."""


class View:
    """The nodes of a state that one step has come to know, in `known`: the globals, the mover, and the
    targets of those that it has opened. A step names nodes by their index there.
    """

    def __init__(self, nodes: Sequence[Node], mover: int, has_ages: bool) -> None:
        self.nodes = nodes
        self.known = [0, mover]
        self._indexes = {0: 0, mover: 1}
        self._has_ages = has_ages

    def open(self, index: int) -> tuple[Any, ...]:
        """All that a step can tell of a node: its shape, which nodes it refers to, and how old those are."""
        shape, targets = self.nodes[self.known[index]]
        indexes, known = self._indexes, self.known
        for target in targets:
            if target not in indexes:
                indexes[target] = len(known)
                known.append(target)
        ages: Hashable = None
        if self._has_ages:
            ages = tuple([indexes[node] for node in sorted(known) if self.nodes[node].shape.is_passive])
        return shape, tuple([indexes[target] for target in targets]), ages


class _Region(Region):
    __slots__ = ("index", "scene", "task")
    index: int
    scene: "Scene"
    task: Task

    def __getattr__(self, name: str) -> Any:
        if name == "number":
            raise Decides({Detail.AGE})
        self.scene.open(self)
        return object.__getattribute__(self, name)


class _Object(Object):
    __slots__ = ()

    def __getattr__(self, name: str) -> Any:
        self.region.queue  # noqa: B018 (opens the region)
        return object.__getattribute__(self, name)


class _Task(Task):
    __slots__ = ()

    def __getattr__(self, name: str) -> Any:
        self.home.queue  # noqa: B018 (opens the region)
        return object.__getattribute__(self, name)


class _World(World):
    __slots__ = ("scene",)
    scene: "Scene"

    def __getattr__(self, name: str) -> Any:
        assert name == "shared"
        holder = self.scene.regions[0].statics
        assert holder
        return holder.fields


class Scene:
    """A world for one step. `opened` has what the step saw of each region that it opened, in order.

    `stays` are those of the tasks as they were restored.
    """

    def __init__(self, view: View, table: ShapeTable, environment: Environment) -> None:
        self._view = view
        self._table = table
        runtime = Runtime.QOQ if table.is_qoq else Runtime.RQ
        self.world = _World(runtime, environment, Names(), None, False, regions_made=FIRST_NEW_NUMBER)
        del self.world.shared
        self.world.scene = self
        self.regions: list[_Region] = []
        self.opened: dict[Region, tuple[int, tuple[Any, ...]]] = {}
        self.exports: Exports = {}
        self.stays: dict[int, Stay] = {}
        self._exported: dict[tuple[Region, int], Object] = {}
        self._reservations: dict[tuple[Region, Task], Reservation] = {}
        self._add_regions()

    def is_unchanged(self, region: Region) -> bool:
        return type(region) is _Region and region not in self.opened

    def index_of(self, region: Region) -> int | None:
        """Its index in the view. None for a region that the step has created."""
        return region.index if isinstance(region, _Region) else None

    def open(self, region: _Region) -> None:
        if region in self.opened:
            return
        seen = self._view.open(region.index)
        self.opened[region] = region.index, seen
        self._add_regions()
        _Restorer(self, region, [region, *(self.regions[index] for index in seen[1])]).fill(seen[0].region)
        if self._table.has_stays and region.running and (stay := stay_of(region.running)):
            self.stays[region.index] = stay

    def exported(self, region: Region, number: int, cls: Class) -> Object:
        it = self._exported.get((region, number))
        if it is None:
            it = self._exported[region, number] = _Object.__new__(_Object)
            it.cls, it.region = cls, region
            self.exports.setdefault(region, {})[it] = number
        return it

    def reservation(self, region: Region, owner: Task) -> Reservation:
        """The open one. It is filled in with its region, which is opened before its owner runs."""
        if (region, owner) not in self._reservations:
            self._reservations[region, owner] = Reservation(region, owner)
        return self._reservations[region, owner]

    def _add_regions(self) -> None:
        view = self._view
        for node in view.known[len(self.regions) :]:
            region = _Region.__new__(_Region)
            stored = view.nodes[node].shape.region
            region.scene, region.index, region.world = self, len(self.regions), self.world
            region.name, region.passive, region.hidden = stored.cls, stored.is_passive, stored.is_hidden
            region.version, region.parked, region.dormant, region.calls_named = 0, [], {}, {}
            region.task = _Task.__new__(_Task)
            region.task.home, region.task.world = region, self.world
            if self._table.precision.has(Detail.AGE):
                region.number = node
            self.regions.append(region)


class _Restorer:
    """Fills in one region, whose links lead to `links`."""

    def __init__(self, scene: Scene, region: _Region, links: list[_Region]) -> None:
        self._scene = scene
        self._region = region
        self._links = links
        self._objects: list[Object] = []

    def fill(self, stored: StoredRegion) -> None:
        region, scene = self._region, self._scene
        exported = {value[1]: number for number, value in stored.exports}
        self._objects = [
            scene.exported(region, exported[index], it.cls)
            if index in exported
            else Object(it.cls, region, {})
            for index, it in enumerate(stored.objects)
        ]
        for made, it in zip(self._objects, stored.objects, strict=True):
            made.fields = dict(zip(it.names, self._values(it.values), strict=True))
        region.first, region.statics = None, self._value(stored.statics)
        region.running = stored.task and self._task(stored.task, region.task)
        region.queue = deque(map(self._reservation, stored.queue))
        region.sleepers = {self._links[link].task: None for link in stored.sleepers}

    def _task(self, stored: StoredTask, task: Task) -> Task:
        scene, home = self._scene, self._region
        inside: set[Region] = {home}
        frame = None
        for depth, (code, pc, target, link, values) in enumerate(stored.frames):
            entered = None if link is None else self._links[link]
            frame = Frame(code, self._values(values), frame, target, depth, entered, pc)
            inside.add(entered or home)
        assert frame
        Task.__init__(
            task, scene.world, (), "", home, frame, frame.code.routine.position, stored.is_root, inside
        )
        task.status, task.started, task.from_attempt = stored.status, stored.started, stored.from_attempt
        task.holds = {region: scene.reservation(region, task) for region in self._regions(stored.holds)}
        task.wanted, task.later = self._regions(stored.wanted), tuple(map(self._regions, stored.later))
        task.has_wait_condition = stored.has_wait_condition
        task.asleep_on = None if stored.asleep_on is None else self._regions(stored.asleep_on)
        for regions in stored.attempts:
            task.attempt = Attempt(task.attempt, 0, self._regions(regions))
        scene.world.tasks[task] = None
        return task

    def _reservation(self, stored: StoredReservation) -> Reservation:
        if stored.owner is None:
            it = Reservation(self._region, None)
        else:
            it = self._scene.reservation(self._region, self._links[stored.owner].task)
        it.calls = deque(self._task(call, Task.__new__(Task)) for call in stored.calls)
        it.queried, it.wakes, it.wakes_too = stored.queried, stored.wakes, stored.wakes_too
        it.mark = self._value(stored.mark)
        return it

    def _regions(self, links: Sequence[int]) -> tuple[Region, ...]:
        return tuple([self._links[link] for link in links])

    def _values(self, stored: Sequence[Any]) -> list[Any]:
        return [self._value(value) if type(value) is tuple else value for value in stored]

    def _value(self, stored: Any) -> Any:
        if type(stored) is not tuple:
            return stored
        match stored[0]:
            case Tag.OBJECT:
                return self._objects[stored[1]]
            case Tag.IMPORT:
                return self._scene.exported(self._links[stored[1]], stored[2], stored[3])
            case Tag.REGION:
                return self._links[stored[1]]
            case Tag.REAL:
                return float.fromhex(stored[1])
            case Tag.SEQUENCE:
                return sequences.of(tuple(self._values(stored[1:])))
        code, tag, raised, is_lost = self._values(stored[1:])
        lost_in = Reservation(self._region, None) if is_lost else None
        return Raised(code, tag, raised, History("", self._region.task, lost_in=lost_in))
