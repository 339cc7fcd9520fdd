"""The state of an execution: objects, regions, reservations and tasks, and the world that holds them.

Stacks are explicit, so a task can stop at any instruction, and deep recursion is no Python recursion.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import pairwise
from typing import Any, NamedTuple, Protocol, TypeAlias

from scoopcheck.frontend import core
from scoopcheck.frontend.source import Position
from scoopcheck.solver.interpreter.names import Names
from scoopcheck.solver.interpreter.plans import TaskId
from scoopcheck.solver.results import Runtime

Values: TypeAlias = list[Any]
"""The variables of one activation, by slot: `Current`, then the arguments, then the rest."""

Operation: TypeAlias = Callable[[Values, "Task"], int]
"""Does one instruction. Returns the address of the next, or `SWITCH`."""

SWITCH = -1
"""The task's frame or status may have changed. Its frame's `pc` is up to date."""

STATICS = core.Class("", "")
"""Stands for the class of the objects that hold `once` results."""


class Releasing(NamedTuple):
    """An exception that leaves these addresses closes the reservations whose regions are in `slot`."""

    start: int
    end: int
    slot: int


class Remembering(NamedTuple):
    """An exception that leaves these addresses is kept in `field` of the once's holder, in `slot`."""

    start: int
    end: int
    slot: int
    field: str


class Catching(NamedTuple):
    """An exception that leaves these addresses is put into `slot`, and the task goes on at `handler`."""

    start: int
    end: int
    slot: int
    handler: int
    is_written: bool


Scope: TypeAlias = Releasing | Remembering | Catching


class Entry(NamedTuple):
    """The addresses from the arrival at a reservation to the end of its precondition.

    `slot` has the regions that it takes, and `called` gives the arguments on which a clause makes a call.
    """

    addresses: range
    slot: int
    called: Callable[[Values], Values]
    source: core.Precondition


class CompiledLoop(NamedTuple):
    """The addresses of a loop. `test` is that of its exit test."""

    addresses: range
    test: int
    source: core.Loop


@dataclass(slots=True, eq=False)
class Code:
    """A compiled routine.

    `positions` has None where a report should show the caller's place: in built-in code, and where the
    routine reserves its arguments. `reserves` pairs the slot of each reservation with its address.
    `onces` gives, for each key, the slots of its holder (set while the body runs) and of its result.
    `scopes` say what an exception does on its way out; of two that overlap, the inner comes first.
    `entries` are the reservations that have a precondition. `polling_loops` gives those of the whole
    program, and works them out when it is first called.
    """

    routine: core.Routine
    polling_loops: Callable[[], Collection[core.Loop]]
    operations: list[Operation] = field(default_factory=list)
    positions: list[Position | None] = field(default_factory=list)
    locals: Values = field(default_factory=list)
    reserves: list[tuple[int, int]] = field(default_factory=list)
    onces: dict[str, tuple[int, int]] = field(default_factory=dict)
    scopes: list[Scope] = field(default_factory=list)
    loops: list[CompiledLoop] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Object:
    cls: core.Class
    region: Region
    fields: dict[str, Any]


@dataclass(slots=True, eq=False, repr=False)
class Region:
    """A set of objects with one queue of reservations.

    `running` is the logged call that is being served, and `first` the object it was created for.

    `number` gives the order of creation. A `hidden` region is the lock of a once routine. `sleepers` are the
    tasks that its next reservation wakes (rule 7).

    `version` counts changes to its objects. Tasks in `parked` wait for an empty queue, and those in
    `dormant` for a change: both only spare a scheduler from looking at them.
    """

    world: World
    name: str
    passive: bool
    number: int = 0
    hidden: bool = False
    queue: deque[Reservation] = field(default_factory=deque)
    running: Task | None = None
    first: Object | None = None
    statics: Object | None = None
    sleepers: dict[Task, None] = field(default_factory=dict)
    version: int = 0
    parked: list[Task] = field(default_factory=list)
    dormant: dict[Task, None] = field(default_factory=dict)
    calls_named: dict[str, int] = field(default_factory=dict)

    def changed(self) -> None:
        self.version += 1
        while self.dormant:
            task = next(iter(self.dormant))
            task.rouse()
            self.world.arrived[task] = None


@dataclass(slots=True, eq=False, repr=False)
class Reservation:
    """One task's turn on one region.

    `owner` is None once it is closed. `calls` are the logged calls that have not started.

    It is `queried` once it has had a synchronous call, and `has_logged` after any other.

    If it `wakes`, its leaving the queue wakes the region's sleepers: that of a failed attempt does not. It
    `wakes_too` for empty ones that were behind it.
    """

    region: Region
    owner: Task | None
    calls: deque[Task] = field(default_factory=deque)
    queried: bool = False
    has_logged: bool = False
    wakes: bool = True
    wakes_too: bool = False
    mark: Raised | None = None
    """Rule 13: the exception of a logged call, until a synchronous call takes it."""
    made_by: str = ""
    made_at: Position | None = None


@dataclass(slots=True, eq=False, repr=False)
class Frame:
    """An activation. `target` is the caller's slot for the result, or 0 if it wants none.

    `entered` is the region that the task came to be inside by this call. The `pc` of a caller stays at
    its call. `exits` counts how often each loop and each wait condition was left, by the address of the
    loop's test or of the entry. It decides nothing, and is no part of a state.
    """

    code: Code
    values: Values
    caller: Frame | None = None
    target: int = 0
    depth: int = 0
    entered: Region | None = None
    pc: int = 0
    exits: dict[int, int] | None = None

    def count_exit(self, address: int) -> None:
        if self.exits is None:
            self.exits = {address: 1}
        else:
            self.exits[address] = self.exits.get(address, 0) + 1


class Status(Enum):
    """Where a task stands."""

    LOGGED = auto()
    RUNNABLE = auto()
    RESERVING = auto()
    """At rule 1, whether or not it has to wait there."""
    SYNCING = auto()
    """Waits in rule 4."""
    PAUSED = auto()
    """Asleep, or without its input yet. The environment will resume it."""
    FAILED = auto()
    """Its exception has ended the program."""
    EXITED = auto()
    """It has ended the program on purpose."""
    UNSUPPORTED = auto()
    ENDED = auto()


@dataclass(slots=True, eq=False, repr=False)
class Attempt:
    """One try at the clauses of one entry. It lies within `outer` if a wait condition made that entry.

    `granted` is the task's count of reserve steps before it, and `regions` are those of the entry. `reads`
    holds what the current clause has read, `versions` the version of each region when it was first read,
    `before` the former value of each field that was written, and `inputs` the origins of its inputs. If it
    `may_wake`, it has reserved further regions under `qoq`, which wakes their sleepers.

    A failed attempt keeps its false `clause`, and that clause's `place`. If it is `shown`, a schedule has
    it although it was in vain.
    """

    outer: Attempt | None
    granted: int
    regions: tuple[Region, ...]
    reads: dict[tuple[Object, str], Any] = field(default_factory=dict)
    versions: dict[Region, int] = field(default_factory=dict)
    before: dict[tuple[Object, str], Any] = field(default_factory=dict)
    born: set[Object] = field(default_factory=set)
    inputs: dict[str, None] = field(default_factory=dict)
    may_wake: bool = False
    had_effect: bool = False
    clause: core.Clause | None = None
    place: Position | None = None
    is_over: bool = False
    shown: bool = False

    def read(self, source: Object, name: str, value: Any) -> None:
        if source not in self.born:
            self.reads.setdefault((source, name), value)
            self.versions.setdefault(source.region, source.region.version)

    def write(self, target: Object, name: str) -> None:
        """Comes before the field is written."""
        if target not in self.born:
            self.before.setdefault((target, name), target.fields.get(name))

    def note_reserved(self, regions: tuple[Region, ...]) -> None:
        self.may_wake |= any(not region.hidden and region not in self.regions for region in regions)

    def finish(self) -> None:
        """Works out what has changed. New objects, and fields that were put back, are no change."""
        self.is_over = True
        for (target, name), value in self.before.items():
            if target.fields.get(name) != value:
                self.had_effect = True
                target.region.changed()
        if outer := self.outer:
            outer.reads = self.reads | outer.reads
            outer.versions = self.versions | outer.versions
            outer.born |= self.born
            outer.inputs |= self.inputs
            outer.may_wake |= self.may_wake
            outer.had_effect |= self.had_effect

    @property
    def outermost(self) -> Attempt:
        return self.outer.outermost if self.outer else self

    def is_within(self, other: Attempt | None) -> bool:
        return self is other or (self.outer is not None and self.outer.is_within(other))

    def changed_regions(self) -> list[Region]:
        """Those that it read, and that have been written to since."""
        return [region for region, seen in self.versions.items() if region.version != seen]

    @property
    def in_vain(self) -> bool:
        """It failed, and the execution would be the same without it."""
        return self.clause is not None and not (self.inputs or self.had_effect or self.may_wake)

    @property
    def is_left_out(self) -> bool:
        """Whether a schedule leaves out the steps that were taken in it."""
        return (self.in_vain and not self.shown) or (self.outer is not None and self.outer.is_left_out)


@dataclass(slots=True, eq=False, repr=False)
class Task:
    """The root's creation procedure or one asynchronous call, with its stack.

    `origin` is where it was logged. `wanted` are the regions at which it stands, in rule 1 or 4, and `later`
    the further steps of the same entry.

    `attempt` is the innermost attempt at wait conditions that is under way, and `refused` the one that has
    just failed. Until it is woken after that, `asleep_on` has the regions that can wake it. It is
    `from_attempt` if it was logged within an attempt, or by a task that is.
    """

    world: World
    id: TaskId
    name: str
    home: Region
    frame: Frame
    origin: Position
    is_root: bool
    inside: set[Region]
    holds: dict[Region, Reservation] = field(default_factory=dict)
    status: Status = Status.LOGGED
    started: bool = False
    wanted: tuple[Region, ...] = ()
    later: tuple[tuple[Region, ...], ...] = ()
    has_wait_condition: bool = False
    attempt: Attempt | None = None
    refused: Attempt | None = None
    asleep_on: tuple[Region, ...] | None = None
    logged: int = 0
    granted: int = 0
    message: str = ""
    remedy: core.Remedy | None = None
    from_attempt: bool = False

    def controls(self, region: Region) -> bool:
        return region in self.inside or region in self.holds

    def resume(self) -> None:
        self.status = Status.RUNNABLE
        self.world.runnable.append(self)

    @property
    def is_asleep(self) -> bool:
        return self.asleep_on is not None

    def frames(self) -> Iterator[Frame]:
        """Its stack, innermost first."""
        frame: Frame | None = self.frame
        while frame:
            yield frame
            frame = frame.caller

    @property
    def is_idle(self) -> bool:
        """Whether it is in a routine in which the user means it to wait for ever."""
        return self.started and any(frame.code.routine.is_idle for frame in self.frames())

    def copy_as_failed(self) -> Task:
        """What a report needs of the task now, since its exception will go on to unwind it."""
        frames = [Frame(frame.code, frame.values.copy(), pc=frame.pc) for frame in self.frames()]
        for inner, outer in pairwise(frames):
            inner.caller = outer
        return replace(self, frame=frames[0], holds=self.holds.copy(), status=Status.FAILED)

    def rouse(self) -> None:
        """Makes it dormant nowhere."""
        for region in self.refused.versions if self.refused else ():
            region.dormant.pop(self, None)

    def place(self, frame: Frame | None = None, pc: int | None = None) -> Position:
        """The innermost place in the user's own code, from an address in a frame outwards."""
        frame = frame or self.frame
        position = frame.code.positions[frame.pc if pc is None else pc]
        while position is None and frame.caller:
            frame = frame.caller
            position = frame.code.positions[frame.pc]
        if position is not None:
            return position
        header = frame.code.routine.position
        return self.origin if header.source.builtin else header


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class History:
    """Where an exception has been. `origin` is a copy of the task as it was when it raised `message`.

    `entries` are the indexes of the steps that it caused, `dropped` the names of the first of the
    `dropped_count` calls that it dropped, and `lost_in` the reservation that ended with it.
    """

    message: str
    origin: Task
    entries: tuple[int, ...] = ()
    dropped: tuple[str, ...] = ()
    dropped_count: int = 0
    lost_in: Reservation | None = None


class Raised(NamedTuple):
    """An exception: the values of a `core.Thrown`, and what only reports need."""

    code: int
    tag: str
    object: Object | None
    history: History


class TraceEntry(NamedTuple):
    """A `results.Step` in the making. It is left out if `attempt` turns out to have been in vain."""

    task: Task
    action: str
    regions: tuple[Region, ...]
    position: Position
    detail: str
    value: core.Scalar | None
    attempt: Attempt | None


class Outside(Protocol):
    """What an execution asks of its surroundings. `environment.py` says what each method means."""

    def read(self, task: Task, wanted: core.Input) -> core.Scalar | None: ...

    def write(self, kind: str, text: str) -> None: ...

    def note(self, text: str) -> None: ...

    def sleep(self, task: Task, nanoseconds: int) -> bool: ...


@dataclass(slots=True, eq=False, repr=False)
class World:
    """The whole state of an execution.

    `tasks` are those that have not ended, and `stopped` those of them that never will go on.

    `arrived` holds the tasks at rule 1 that no scheduler has put aside. `shared` holds the objects that
    exist once per program. An id is as long as the task's ancestry, so an endless run must do without:
    unless `with_ids`, all are (). `ancestry` is the length of all the long ones together.
    """

    runtime: Runtime
    environment: Outside
    names: Names
    trace: list[TraceEntry] | None
    with_ids: bool = True
    ancestry: int = 0
    regions_made: int = 0
    tasks: dict[Task, None] = field(default_factory=dict)
    by_id: dict[TaskId, Task] = field(default_factory=dict)
    runnable: deque[Task] = field(default_factory=deque)
    arrived: dict[Task, None] = field(default_factory=dict)
    stopped: list[Task] = field(default_factory=list)
    shared: dict[str, Object] = field(default_factory=dict)
    failures: list[History] = field(default_factory=list)
    """The exceptions that were lost, or have ended the program."""
    goes_on_after_loss: bool = False
    """Without this, a reservation that loses an exception stays in its queue: what follows is no finding."""
    exceptions_raised: int = 0
    pauses_at_creation: bool = False
    """Whether a task that is about to create a region pauses instead."""
    is_excluded: bool = False
    """An `assume` was false, so this execution does not exist."""

    @property
    def is_idle(self) -> bool:
        """Whether every unfinished task is in an idle routine. If none can move, that is no stall."""
        return all(task.is_idle for task in self.tasks)

    @property
    def has_failed(self) -> bool:
        """Whether a failure has made it pointless to look for a stall."""
        return bool(self.failures) and not self.goes_on_after_loss

    def record(
        self,
        task: Task,
        action: str,
        regions: tuple[Region, ...] = (),
        detail: str = "",
        value: core.Scalar | None = None,
    ) -> None:
        if self.trace is not None:
            self.trace.append(TraceEntry(task, action, regions, task.place(), detail, value, task.attempt))
