"""The objects of an unrolling, their fields, and what each reservation finds and leaves in a field."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, TypeAlias

from scoopcheck.encoder.events import Mark, Region, Reservation
from scoopcheck.encoder.terms import Number
from scoopcheck.frontend.core import Class, Sort

Address: TypeAlias = tuple[int, str]
"""The name of an object, and a field."""


class _Absent:
    """The value of something that no execution reads, such as an item beyond the end of a sequence."""


ABSENT = _Absent()


@dataclass(eq=False, slots=True, repr=False)
class SymbolicObject:
    """An object. Its `name` is positive, and the same in every pass.

    A pass may meet it through a shared reference before it unrolls its creation; `born` is then None.
    `birth` is the reservation during which it was made, which is over before any other can touch it.
    `younger_than` names reservations that had their turn before it was made, and so cannot have found it.
    """

    name: int
    cls: Class
    region: Region
    born: int | None = None
    birth: Reservation | None = None
    younger_than: frozenset[int] = frozenset()
    cells: dict[str, Cell] = field(default_factory=dict)


@dataclass(eq=False, slots=True)
class Slot:
    """A value that outlives a routine, and so is merged at each join that it is older than."""

    value: Any
    born: int


@dataclass(eq=False, slots=True, repr=False)
class Visit:
    """What one reservation does with one field. `slot` is the cell itself unless the field is open.

    `outgoing` is set at the release, if the reservation wrote. For an open field, `stores` has each
    write, and `reads` each place at which a reference is read as it came in.
    """

    reservation: Reservation
    slot: Slot
    incoming: Any
    wrote: bool = False
    outgoing: Any = ABSENT
    reads: dict[Mark, None] = field(default_factory=dict)
    stores: list[tuple[Mark, Any]] = field(default_factory=list)


@dataclass(eq=False, slots=True, repr=False)
class Cell(Slot):
    """One field of one object. `readers` and `writers` have a bit for each reservation that folded it."""

    owner: SymbolicObject
    address: Address
    sort: Sort
    initial: Any
    visits: dict[Reservation, Visit] = field(default_factory=dict)
    readers: int = 0
    writers: int = 0
    open: bool = False
    candidates: list[SymbolicObject | None] = field(default_factory=list)

    def writes(self) -> list[Visit]:
        return [visit for visit in self.visits.values() if visit.outgoing is not ABSENT]


@dataclass(frozen=True, slots=True)
class SharedRead:
    """What a variable stands for: the value or count that `visit` finds in `cell`, or the item at `index`."""

    cell: Cell
    visit: Visit
    index: Number | None
    sort: Sort
