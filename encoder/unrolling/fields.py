"""Unrolls the instructions that make objects and use their fields."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from operator import itemgetter
from typing import Any

from scoopcheck.encoder.events import Reservation
from scoopcheck.encoder.unrolling.context import Context, Placed
from scoopcheck.encoder.unrolling.memory import Cell, Visit
from scoopcheck.encoder.unrolling.tasks import Turn
from scoopcheck.encoder.unrolling.values import ABSENT, Instance, NotFinite, is_finite
from scoopcheck.frontend.core import DEFAULTS, Create, Expr, Load, Sort, Store


class Fields:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._memory = context.memory
        self._tasks = context.tasks
        self._made: dict[tuple[Reservation, int, Create], list[tuple[int, Instance]]] = defaultdict(list)
        self.shared_reads: list[Cell] = []

    def each(self, at: Placed, expression: Expr, action: Callable[[Instance], None]) -> None:
        """Runs `action` on each object that `expression` can be."""
        context = self._context
        value = context.value(expression)
        if type(value) is Instance:
            action(value)
        else:
            context.path.split(
                value, lambda found: action(found) if found else context.fail(at, "a call on Void")
            )

    def visit(self, at: Placed, cell: Cell, action: Callable[[Visit], None]) -> None:
        """Runs `action` in the reservation by which the task has the cell's region."""

        def during(turn: Turn) -> None:
            action(self._memory.visit(cell, turn.reservation, turn.opened))

        if turn := self._tasks.running.inside.get(cell.owner.region):
            during(turn)
        else:
            self._tasks.with_turn(cell.owner.region, self._context.place(at), during)

    def read(self, cell: Cell, visit: Visit) -> Any:
        value, attempt = visit.slot.value, self._context.attempt
        if attempt and visit.slot not in attempt.found:
            attempt.read.add(visit.slot)
        if visit.slot is cell:
            self._memory.recheck(cell, visit)
        else:
            self.shared_reads.append(cell)
            if cell.candidates and visit.reservation.name not in self._context.path.served:
                self._context.path.served |= {visit.reservation.name}
            if value is visit.incoming and cell.sort is Sort.REF:
                visit.reads[self._tasks.mark()] = None
        return DEFAULTS[cell.sort] if value is ABSENT else value

    def write(self, cell: Cell, visit: Visit, value: Any, lasting: bool = True) -> None:
        """A `lasting` write during an attempt at a wait condition is a side effect."""
        attempt = self._context.attempt
        if lasting and attempt and cell.born < attempt.began:
            attempt.found.setdefault(visit.slot, (cell, visit.slot.value))
        if visit.slot is not cell:
            if cell.sort is Sort.REAL and not is_finite(value):
                raise NotFinite
            visit.stores.append((self._tasks.mark(), value))
        self._memory.write(cell, visit, value)

    def load(self, at: Load) -> None:
        context, running = self._context, self._tasks.running

        def load(owner: Instance) -> None:
            cell = self._memory.cell(owner, at.field)
            if owner.region in running.inside or (owner.region.passive and owner.region in running.held):
                self.visit(at, cell, lambda visit: context.set(at.target, self.read(cell, visit)))
            elif owner.born is None or any(visit.wrote for visit in cell.visits.values()):
                context.unmodelled(at, "a read of an object in a region that is not controlled")
            else:
                context.set(at.target, cell.initial)

        self.each(at, at.source, load)

    def store(self, at: Store) -> None:
        value = self._context.value(at.value)

        def store(owner: Instance) -> None:
            cell = self._memory.cell(owner, at.field)
            self.visit(at, cell, lambda visit: self.write(cell, visit, value))

        self.each(at, at.object, store)

    def create(self, at: Create) -> None:
        context = self._context
        fields = [(attribute, context.value(value)) for attribute, value in at.fields]

        def create(beside: Instance) -> None:
            turn, cls = self._tasks.running.inside.get(beside.region), context.program.classes[at.cls]
            birth = turn.reservation if turn else None
            alike = self._made[birth, context.path.frame.name, at] if birth and not cls.expanded else []
            if made := self._unused(alike):
                self._memory.create_again(made, fields)
            else:
                name = self._tasks.fresh_name(at, beside.region.name)
                made = self._memory.create(name, cls, beside.region, birth, fields)
            alike.append((context.path.tick(), made))
            context.set(at.target, made)

        self.each(at, at.beside, create)

    def _unused(self, alike: list[tuple[int, Instance]]) -> Instance | None:
        """Takes from `alike` an object that no execution on this path has made.

        A call on a reference with n candidates would otherwise make n objects where the program makes one.
        """
        for start, end in reversed(self._context.path.skipped) if alike else ():
            place = bisect_left(alike, start, key=itemgetter(0))
            if place < len(alike) and alike[place][0] < end:
                return alike.pop(place)[1]
        return None
