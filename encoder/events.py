"""The parts of an unrolled program: tasks, each a list of guarded events, and their reservations.

Only what can hold a task up is an event. Logging, releasing and creating never wait, so they happen as
soon as the task gets there, and are `Mark`s between its events.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from scoopcheck.encoder.terms import Formula, Term
from scoopcheck.frontend.core import Remedy, Scalar
from scoopcheck.frontend.source import Position


@dataclass(eq=False, slots=True, repr=False)
class Region:
    """A region of the unrolling, with all reservations that may be made of it.

    `first` is the creator's reservation, which is ahead of all others.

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
    inputs: list[tuple[Mark, Term | Scalar]] = field(default_factory=list)


@dataclass(eq=False, slots=True, repr=False)
class Reservation:
    """One task's turn on one region, which is made if `guard` holds.

    Made at `event`, or for a region's first, at `joined`; the root region's first needs neither.

    `released` is None for that one too, and where every path stops before the release. Bit i of `after` is
    set if reservation i, when both are made, is always made before this one.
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
    """A place at which a task may be held up.

    Happens at `mark`, if the guard of that holds. `position` is in the user's own code.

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
    """Why a task stops."""

    RETRY = "a wait condition is false"
    FAILURE = "an exception that is lost, or ends the program"
    RAISE = "an exception that the unrolling does not follow yet"
    EXIT = "the end of the program"
    CUT = "the bound"
    UNMODELLED = "something that is not modelled"


SIDE_EFFECTS = "a wait condition that has side effects, and may be false"


@dataclass(eq=False, slots=True, repr=False)
class Stop(Event):
    """An event that no task gets past. So what follows it needs no guard that says it did not happen."""

    cause: Cause
    text: str
    condition: Formula
    remedy: Remedy | None = None
