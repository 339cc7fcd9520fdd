"""An unrolled program: tasks, each a list of guarded events, and the reservations that tie them together.

Only what can hold a task up is an event. Logging, releasing and creating never wait, so they happen as
soon as the task gets there, and are `Mark`s between its events.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

from scoopcheck.encoder.terms import Formula, Term, Terms
from scoopcheck.frontend.core import Range
from scoopcheck.frontend.source import Position

if TYPE_CHECKING:
    from scoopcheck.encoder.unrolling.memory import Cell, Unknown


@dataclass(eq=False, slots=True, repr=False)
class Region:
    """`first` is the creator's reservation, which is ahead of all others.

    A `hidden` region is the lock of a once routine, and nothing that the user made.
    """

    name: int
    passive: bool
    hidden: bool = False
    first: Reservation | None = None
    reservations: list[Reservation] = field(default_factory=list)

    def is_older_than(self, other: Region) -> bool | None:
        """Whether it is created before `other`. None if the unrolling so far does not fix that."""
        if self.first and other.first:
            if other.first.after >> self.first.index & 1:
                return True
            if self.first.after >> other.first.index & 1:
                return False
        return None


class Mark(NamedTuple):
    """The place after the first `passed` events of a task, on the paths where `guard` holds."""

    task: Task
    passed: int
    guard: Formula


@dataclass(eq=False, slots=True, repr=False)
class Task:
    """A call logged at `logged` in the reservation `home`. The root's was logged by nobody."""

    name: int
    home: Reservation
    logged: Mark | None
    events: list[Event] = field(default_factory=list)
    children: list[Task] = field(default_factory=list)
    inputs: list[tuple[Mark, Term]] = field(default_factory=list)


@dataclass(eq=False, slots=True, repr=False)
class Reservation:
    """Made at `event`, or for a region's first, at `joined`; the root region's first needs neither.

    `released` is None for that one too, and where every path stops before the release.
    Bit i of `after` is set if reservation i, when both are made, is always made before this one.
    """

    index: int
    name: int
    region: Region
    guard: Formula
    after: int
    joined: Mark | None = None
    event: Reserve | None = None
    released: Mark | None = None
    calls: list[Task] = field(default_factory=list)

    @property
    def task(self) -> Task | None:
        return self.joined.task if self.joined else None

    def blocks(self, locking: bool) -> bool:
        """Rule 1: whether it waits to join until the queue is empty, and so is served when it has joined."""
        return locking or self.region.passive

    def follows(self, other: Reservation) -> bool:
        """Whether `other`, on the same region, is ahead of this one whenever both are made."""
        first = self.region.first
        return self is not first and (other is first or bool(self.after >> other.index & 1))


@dataclass(eq=False, slots=True, repr=False)
class Event:
    """Happens at `mark`, if the guard of that holds. `position` is in the user's own code.

    `stack` names the calls that lead there, and is the same at every bound.
    """

    mark: Mark
    position: Position
    stack: int

    @property
    def task(self) -> Task:
        return self.mark.task

    def awaits(self, locking: bool) -> list[Reservation]:
        """The reservations for whose turn, or calls, a task may wait here."""
        return []


@dataclass(eq=False, slots=True, repr=False)
class Reserve(Event):
    """Rule 1. `controlled` has the reservations that the task may hold, and the one that it runs in.

    `retries` are where its wait conditions fail; the steps of one entry share that list. `within` are
    the entries whose wait conditions are being evaluated when it happens.
    """

    controlled: tuple[Reservation, ...]
    within: tuple[Reserve, ...]
    reservations: list[Reservation] = field(default_factory=list)
    retries: list[Stop] = field(default_factory=list)

    def awaits(self, locking: bool) -> list[Reservation]:
        return [reservation for reservation in self.reservations if reservation.blocks(locking)]

    def give_up_on(self, stop: Stop) -> None:
        """Failing at `stop` has effects that may decide something, so it is not modelled."""
        if stop.cause is Cause.RETRY:
            self.retries.remove(stop)
            stop.cause, stop.text = Cause.UNMODELLED, SIDE_EFFECTS


@dataclass(eq=False, slots=True, repr=False)
class Sync(Event):
    """Rule 4: waits for the turn of `reservation`, unless it was `served`, and for its first `calls`."""

    controlled: tuple[Reservation, ...]
    reservation: Reservation
    calls: int
    served: bool

    def awaits(self, locking: bool) -> list[Reservation]:
        return [self.reservation]


class Cause(Enum):
    RETRY = "a wait condition is false"
    FAILURE = "an exception"
    CUT = "the bound"
    UNMODELLED = "something that is not modelled"


SIDE_EFFECTS = "a wait condition that has side effects, and may be false"


@dataclass(eq=False, slots=True, repr=False)
class Stop(Event):
    """An event that no task gets past. So what follows it needs no guard that says it did not happen."""

    cause: Cause
    text: str
    condition: Formula


@dataclass(frozen=True, slots=True)
class Caveat:
    """Where a term allows more than the program does. Under `hint` the two agree, or are more likely to."""

    position: Position
    text: str
    hint: Formula = True


class Overflow(NamedTuple):
    """An operation that was unrolled as if `value` stayed within `limits`. At `mark` it does not.

    `site` is the same for each instance of the operation, in every pass.
    """

    site: Hashable
    value: Term
    limits: Range
    mark: Mark


class Trace(NamedTuple):
    """The fields that an attempt at `entry` has changed by the time that it fails, and their markers."""

    entry: Reserve
    cells: list[Cell]
    markers: list[Term]


@dataclass(eq=False, slots=True, repr=False)
class Unrolling:
    """Tasks and reservations are in the order of unrolling: depth first, a call where it is logged.

    `caveats` are by term; those under None always count. `facts` are by term too, and always hold.
    `unknowns` are the variables whose values depend on the schedule. `entries` has the places at which
    each routine with a separate argument is entered, by its position.
    """

    terms: Terms
    tasks: list[Task] = field(default_factory=list)
    reservations: list[Reservation] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)
    unknowns: dict[Term, Unknown] = field(default_factory=dict)
    caveats: dict[Term | None, list[Caveat]] = field(default_factory=dict)
    numerals: dict[Term, tuple[Term, Term]] = field(default_factory=dict)
    """For text that is read as a number: whether it is one, and which."""
    facts: dict[Term, Formula] = field(default_factory=dict)
    overflows: list[Overflow] = field(default_factory=list)
    traces: dict[Stop, Trace] = field(default_factory=dict)
    wakers: dict[Stop, dict[Reservation, Formula]] = field(default_factory=dict)
    """For a wait condition that reserves further regions: whether it has queried each of its own."""
    creation_order: dict[tuple[Region, Region], Term] = field(default_factory=dict)
    """Whether the first is created before the second, for pairs whose order was not known in time."""
    depends_on_runtime: bool = False
    """Some entry takes a passive region and another, which `qoq` does in several steps."""
    assumptions: dict[str, None] = field(default_factory=dict)
    entries: dict[Position, dict[Mark, None]] = field(default_factory=dict)
    size: int = 0

    def stopping(self, cause: Cause) -> list[Stop]:
        return [stop for stop in self.stops if stop.cause is cause]
