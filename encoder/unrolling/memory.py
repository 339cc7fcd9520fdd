"""The heap during one pass, and which of its fields are shared.

While the reservations that touch a field are known to come in the order of unrolling, the field is a
plain variable, and its value folds. From the first that is not, the field is *open*: each reservation
starts from an unknown of its own, and the data constraints say what that is.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

from scoopcheck.encoder.events import Region, Reservation
from scoopcheck.encoder.shared_fields import ABSENT, Cell, SharedRead, Slot, SymbolicObject, Visit
from scoopcheck.encoder.terms import INT, Number, Term, is_same
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.encoder.unrolling.path import Path
from scoopcheck.encoder.unrolling.sequences import Incoming, candidates_in
from scoopcheck.encoder.unrolling.sharing import Candidate, SharingAnalysis
from scoopcheck.encoder.unrolling.values import cases_of, one_of
from scoopcheck.frontend.core import DEFAULTS, Class, Field, Sort

_STATICS = Class("", "")
_ANY_SCALAR = ("any", "value")
"""Two values are as good as all."""


def referents(cell: Cell, value: Any) -> Iterable[SymbolicObject | None]:
    """What a value of a field may refer to."""
    if cell.sort is Sort.SEQ:
        return candidates_in(value)
    return cases_of(value) if cell.sort is Sort.REF else ()


class Memory:
    """The regions, objects and fields of one pass."""

    def __init__(
        self, classes: Mapping[str, Class], unrolling: Unrolling, path: Path, sharing: SharingAnalysis
    ) -> None:
        self._classes = classes
        self._unrolling = unrolling
        self._path = path
        self._sharing = sharing
        self._regions: dict[int, Region] = {}
        self._instances: dict[int, SymbolicObject] = {}
        self._written: dict[Reservation, list[tuple[Cell, Visit]]] = {}

    def region(self, name: int, passive: bool) -> Region:
        if name not in self._regions:
            self._regions[name] = Region(name, passive)
        return self._regions[name]

    def _instance(self, name: int, cls: Class, region: Region) -> SymbolicObject:
        if name not in self._instances:
            self._instances[name] = SymbolicObject(name, cls, region)
        return self._instances[name]

    @property
    def regions_made(self) -> int:
        return sum(not region.hidden for region in self._regions.values())

    def existing(self, name: int) -> SymbolicObject | None:
        return self._instances.get(name)

    def create(
        self,
        name: int,
        cls: Class,
        region: Region,
        birth: Reservation | None,
        fields: Iterable[tuple[Field, Any]],
    ) -> SymbolicObject:
        instance = self._instance(name, cls, region)
        instance.born, instance.birth, instance.younger_than = self._path.tick(), birth, self._path.served
        for cell in instance.cells.values():
            cell.born = instance.born
        for attribute, value in fields:
            cell = self.cell(instance, attribute)
            cell.initial = cell.value = value
        return instance

    def create_again(self, instance: SymbolicObject, fields: Iterable[tuple[Field, Any]]) -> None:
        """Lets an object that was made on the other side of a fork stand for one made on this side too."""
        assert instance.birth
        instance.younger_than &= self._path.served
        values = {cell: cell.initial for cell in instance.cells.values()}
        values |= {self.cell(instance, attribute): value for attribute, value in fields}
        for cell, value in values.items():
            if cell.value is not value:
                self.write(cell, self.visit(cell, instance.birth, cell.born), value)

    def statics(self, region: Region) -> SymbolicObject:
        instance = self._instance(self._sharing.name(("statics", region.name)), _STATICS, region)
        instance.born = -1
        return instance

    def global_statics(self, name: str) -> SymbolicObject:
        region = self.region(self._sharing.name(("global", name)), passive=True)
        region.hidden = True
        return self.statics(region)

    def cell(self, owner: SymbolicObject, attribute: Field, blank: bool = False) -> Cell:
        """A `blank` field is never read before it is written."""
        cell = owner.cells.get(attribute.name)
        if cell is None:
            address = (owner.name, attribute.name)
            value = ABSENT if blank else DEFAULTS[attribute.sort]
            if linked := owner.cls.links.get(attribute.name):
                value = self._instance(self._sharing.name(address), self._classes[linked], owner.region)
                value.born, value.birth = owner.born, owner.birth
            born = -1 if owner.born is None else owner.born
            cell = owner.cells[attribute.name] = Cell(value, born, owner, address, attribute.sort, value)
        return cell

    def visit(self, cell: Cell, reservation: Reservation, opened: int) -> Visit:
        """`opened` is when the reservation was made, by the path's time."""
        visit = cell.visits.get(reservation)
        if visit is not None:
            return visit
        visit = cell.visits[reservation] = Visit(reservation, cell, cell.value)
        if reservation is cell.owner.birth:
            return visit
        cell.open = cell.open or reservation.name in self._sharing.racing.get(cell.address, ())
        if cell.open:
            visit.incoming = self._incoming(cell, visit)
            visit.slot = Slot(visit.incoming, opened)
        elif cell.owner.born is None:
            self._sharing.note_race(cell.address, [reservation.name])
        else:
            self._check_order(cell, reservation, cell.writers)
            cell.readers |= 1 << reservation.index
        return visit

    def write(self, cell: Cell, visit: Visit, value: Any) -> None:
        if not visit.wrote:
            visit.wrote = True
            reservation = visit.reservation
            self._written.setdefault(reservation, []).append((cell, visit))
            if reservation is not cell.owner.birth and visit.slot is cell:
                cell.writers |= 1 << reservation.index
        if cell.readers:
            self._check_order(cell, visit.reservation, cell.readers)
        self._path.write(visit.slot, value)

    def recheck(self, cell: Cell, visit: Visit) -> None:
        """A reservation that is still open when a later one is unrolled must not read what that wrote."""
        if cell.writers and visit.slot is cell:
            self._check_order(cell, visit.reservation, cell.writers)

    def _check_order(self, cell: Cell, reservation: Reservation, others: int) -> None:
        unordered = others & ~(reservation.after | 1 << reservation.index)
        if unordered:
            racing = [other.name for other in cell.visits if unordered >> other.index & 1]
            self._sharing.note_race(cell.address, [reservation.name, *racing])
            # This pass is lost, so the same conflicts need not be found again.
            cell.readers &= ~unordered
            cell.writers &= ~unordered

    def share(self, cell: Cell, visit: Visit) -> None:
        """From the next pass on, `visit` and later ones find a variable in `cell`, which may be what it
        holds now.
        """
        if not cell.open or visit.slot is cell:
            self._sharing.note_race(cell.address, [visit.reservation.name])
        if cell.sort in (Sort.REF, Sort.SEQ):
            self._sharing.note_values(cell.address, self._names_in(cell, visit.slot.value))
        else:
            self._sharing.note_values(cell.address, _ANY_SCALAR, 2)

    def release(self, reservation: Reservation) -> None:
        for cell, visit in self._written.pop(reservation, ()):
            if cell.address in self._sharing.racing:
                self.recheck(cell, visit)
            visit.outgoing = visit.slot.value

    def _incoming(self, cell: Cell, visit: Visit) -> Any:
        terms = self._unrolling.terms
        known = list(self._sharing.values.get(cell.address, ()))

        def unknown(index: Number | None, sort: Sort, low: float = -math.inf) -> Any:
            variable = terms.variable("shared", INT if sort is Sort.REF else sort, low)
            self._unrolling.unknowns[variable] = SharedRead(cell, visit, index, sort)
            return one_of(terms, variable, candidates) if sort is Sort.REF else variable

        if cell.sort not in (Sort.REF, Sort.SEQ):
            return known[0] if len(known) == 1 else unknown(None, cell.sort)
        cell.candidates = cell.candidates or [self._candidate(name) for name in known]
        objects, reader = self._sharing.objects, visit.reservation.name
        candidates = [c for c in cell.candidates if not c or reader not in objects[c.name].younger_than]
        if cell.sort is Sort.REF:
            return unknown(None, Sort.REF)
        return Incoming(unknown(None, INT, 0), cell.address, candidates, unknown)

    def _candidate(self, name: Any) -> SymbolicObject | None:
        if name is None:
            return None
        known = self._sharing.objects[name]
        instance = self._instance(name, known.cls, self.region(known.region, known.passive))
        if instance.born is None:
            instance.younger_than = known.younger_than
        return instance

    def finish(self) -> None:
        """Tells the next pass what the shared fields may hold."""
        for address in self._sharing.racing:
            owner = self._instances.get(address[0])
            if cell := owner.cells.get(address[1]) if owner else None:
                scalar = cell.sort not in (Sort.REF, Sort.SEQ)
                self._sharing.note_values(address, self._published(cell), 2 if scalar else None)

    def _published(self, cell: Cell) -> Iterator[Hashable]:
        """Whatever a reservation can leave in `cell` for another."""
        writes = cell.writes()
        values = [visit.outgoing for visit in writes]
        overwritten = any(visit.reservation is cell.owner.birth for visit in writes)
        if cell.owner.born is not None and not overwritten and cell.initial is not ABSENT:
            values.append(cell.initial)
        for value in values:
            if cell.sort in (Sort.REF, Sort.SEQ):
                yield from self._names_in(cell, value)
            elif isinstance(value, Term) or is_same(value, -0.0) or is_same(value, math.nan):
                yield from _ANY_SCALAR
            else:
                yield value

    def _names_in(self, cell: Cell, value: Any) -> Iterator[int | None]:
        """The objects that a value of `cell` may refer to, each noted as a candidate for the next pass."""
        for found in referents(cell, value):
            if found:
                candidate = Candidate(found.cls, found.region.name, found.region.passive, found.younger_than)
                self._sharing.note_candidate(found.name, candidate)
            yield found.name if found else None
