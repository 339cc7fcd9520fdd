"""An unrolled program, and what it notes about its own precision."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from scoopcheck.encoder.events import Cause, Event, Mark, Region, Reservation, Reserve, Stop, Task
from scoopcheck.encoder.shared_fields import Cell, SharedRead
from scoopcheck.encoder.terms import Formula, Term, Terms
from scoopcheck.frontend.core import Range
from scoopcheck.frontend.source import Position


class Rounding(NamedTuple):
    """An operation on reals, whose `result` is only known to be near the `exact` one, if that `is_finite`."""

    operator: str
    operands: tuple[Any, ...]
    is_finite: Formula
    exact: Term
    result: Term


@dataclass(frozen=True, slots=True)
class Caveat:
    """Where a term allows more than the program does. Under `hint` the two agree, or are more likely to."""

    position: Position
    text: str
    hint: Formula = True
    rounding: Rounding | None = None


class Overflow(NamedTuple):
    """An operation that was unrolled as if `value` stayed within `limits`. At `mark` it does not.

    `site` is the same for each instance of the operation, in every pass.
    """

    site: Hashable
    value: Term
    limits: Range
    mark: Mark


class Residue(NamedTuple):
    """The fields that an attempt at `entry` has changed by the time that it fails, and their markers."""

    entry: Reserve
    cells: list[Cell]
    markers: list[Term]


@dataclass(eq=False, slots=True, repr=False)
class Unrolling:
    """A program unrolled to a bound.

    Tasks and reservations are in the order of unrolling: depth first, a call where it is logged.

    `caveats` are by term; those under None always count. `facts` are by term too, and always hold.
    `unknowns` are the variables whose values depend on the schedule. `entries` has the places at which each
    routine with a separate argument is entered, by its position.
    """

    terms: Terms
    tasks: list[Task] = field(default_factory=list)
    reservations: list[Reservation] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)
    losses: list[Stop] = field(default_factory=list)
    """Those of the stops at which an exception is lost."""
    idle_events: set[Event] = field(default_factory=set)
    """The events within an idle routine, at which a task that waits counts as finished."""
    unknowns: dict[Term, SharedRead] = field(default_factory=dict)
    caveats: dict[Term | None, list[Caveat]] = field(default_factory=dict)
    numerals: dict[Term, tuple[Term, Term]] = field(default_factory=dict)
    """For text that is read as a number: whether it is one, and which."""
    facts: dict[Term, Formula] = field(default_factory=dict)
    deferred: dict[Term, list[Callable[[], None]]] = field(default_factory=dict)
    """What adds the facts and caveats of a term, once it is known to matter."""
    overflows: list[Overflow] = field(default_factory=list)
    traces: dict[Stop, Residue] = field(default_factory=dict)
    wakers: dict[Stop, dict[Reservation, Formula]] = field(default_factory=dict)
    """For a wait condition that reserves further regions: whether it has queried each of its own."""
    creation_order: dict[tuple[Region, Region], Term] = field(default_factory=dict)
    """Whether the first is created before the second, for pairs whose order was not known in time."""
    depends_on_runtime: bool = False
    """Some entry takes a passive region and another, which `qoq` does in several steps."""
    assumptions: dict[str, None] = field(default_factory=dict)
    entries: dict[Position, dict[Mark, None]] = field(default_factory=dict)
    size: int = 0
    instructions: int = 0
    """How many were unrolled, on all paths together."""
    most_regions: int = 0
    """The most that any pass has made, also one that was abandoned in a long set-up loop."""

    def stopping(self, cause: Cause) -> list[Stop]:
        return [stop for stop in self.stops if stop.cause is cause]
