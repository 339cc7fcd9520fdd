"""Unrolls the instructions that make objects and use their fields."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from operator import attrgetter, itemgetter
from typing import Any

from scoopcheck.encoder.events import Region, Reservation
from scoopcheck.encoder.shared_fields import ABSENT, Cell, SymbolicObject, Visit
from scoopcheck.encoder.terms import Formula
from scoopcheck.encoder.unrolling.context import Context, Placed
from scoopcheck.encoder.unrolling.tasks import Turn
from scoopcheck.encoder.unrolling.values import GuardedReference, cases_of, merge, representative, select
from scoopcheck.frontend.core import (
    DEFAULTS,
    VOID_CALL,
    Const,
    Create,
    Expr,
    Field,
    Load,
    Sort,
    Store,
    Thrown,
)


class Fields:
    """The part of the walker that creates objects, and reads and writes their fields."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._memory = context.memory
        self._tasks = context.tasks
        self._made: dict[tuple[Reservation, int, Create], list[tuple[int, SymbolicObject]]] = defaultdict(
            list
        )
        self.reads_in_attempts: list[Cell] = []

    def each(
        self, at: Placed, expression: Expr, action: Callable[[Any], None], by_region: bool = False
    ) -> None:
        """Runs `action` on each object that `expression` can be, or on many of one region at once."""
        context = self._context
        value = context.value(expression)
        if type(value) is SymbolicObject:
            action(value)
        else:
            context.path.split(
                value,
                lambda found: (
                    action(found) if found else context.fail(at, "a call on Void", Thrown(Const(VOID_CALL)))
                ),
                attrgetter("region") if by_region else None,
            )

    def _with_turn(self, at: Placed, region: Region, action: Callable[[Turn], None]) -> None:
        if turn := self._tasks.running.inside.get(region):
            action(turn)
        else:
            self._tasks.with_turn(region, self._context.place(at), action)

    def _visits(
        self, owners: SymbolicObject | GuardedReference, field: Field, turn: Turn
    ) -> Iterator[tuple[Formula, Cell, Visit]]:
        for owner, condition in cases_of(owners).items():
            assert owner
            cell = self._memory.cell(owner, field)
            yield condition, cell, self._memory.visit(cell, turn.reservation, turn.opened)

    def visit(self, at: Placed, cell: Cell, action: Callable[[Visit], None]) -> None:
        """Runs `action` in the reservation by which the task has the cell's region."""
        self._with_turn(
            at,
            cell.owner.region,
            lambda turn: action(self._memory.visit(cell, turn.reservation, turn.opened)),
        )

    def read(self, cell: Cell, visit: Visit, when: Formula = True) -> Any:
        value, attempt = visit.slot.value, self._context.attempt
        if attempt:
            self.reads_in_attempts.append(cell)
        if visit.slot is cell:
            self._memory.recheck(cell, visit)
        else:
            if cell.candidates and visit.reservation.name not in self._context.path.served:
                self._context.path.served |= {visit.reservation.name}
            if value is visit.incoming and cell.sort is Sort.REF:
                visit.reads[self._tasks.mark(when)] = None
        return DEFAULTS[cell.sort] if value is ABSENT else value

    def write(self, cell: Cell, visit: Visit, value: Any, when: Formula = True, lasting: bool = True) -> None:
        """A `lasting` write during an attempt at a wait condition is a side effect."""
        attempt = self._context.attempt
        if lasting and attempt and attempt.is_outlived_by(cell):
            attempt.found.setdefault(visit, (cell, visit.slot.value))
        if visit.slot is not cell:
            visit.stores.append((self._tasks.mark(when), value))
        self._memory.write(cell, visit, merge(self._context.terms, when, value, visit.slot.value))

    def get(self, owner: SymbolicObject, field: Field) -> Any:
        """A field of an object in a region that the task is inside."""
        cell, turn = self._memory.cell(owner, field), self._tasks.running.inside[owner.region]
        return self.read(cell, self._memory.visit(cell, turn.reservation, turn.opened))

    def set(self, owner: SymbolicObject, field: Field, value: Any) -> None:
        cell, turn = self._memory.cell(owner, field), self._tasks.running.inside[owner.region]
        self.write(cell, self._memory.visit(cell, turn.reservation, turn.opened), value)

    def load(self, at: Load) -> None:
        context, running = self._context, self._tasks.running
        source = context.value(at.source)
        if type(source) is SymbolicObject and source.region in running.inside:
            # The usual case, without the general one's closures.
            context.set(at.target, self.get(source, at.field))
        else:
            self.each(at, at.source, lambda owners: self._load_from(at, owners), by_region=True)

    def _load_from(self, at: Load, owners: SymbolicObject | GuardedReference) -> None:
        context, running, region = self._context, self._tasks.running, representative(owners).region

        def controlled(turn: Turn) -> None:
            options = [
                (when, self.read(cell, visit, when))
                for when, cell, visit in self._visits(owners, at.field, turn)
            ]
            context.set(at.target, options[0][1] if len(options) == 1 else select(context.terms, options))

        def frozen(owner: SymbolicObject) -> None:
            cell = self._memory.cell(owner, at.field)
            if owner.born is None or any(visit.wrote for visit in cell.visits.values()):
                context.unmodelled(at, "a read of an object in a region that is not controlled")
            else:
                context.set(at.target, cell.initial)

        if region in running.inside or (region.passive and region in running.held):
            self._with_turn(at, region, controlled)
        else:
            context.path.split(owners, frozen)

    def store(self, at: Store) -> None:
        value = self._context.value(at.value)

        def store(owners: SymbolicObject | GuardedReference) -> None:
            def controlled(turn: Turn) -> None:
                for when, cell, visit in self._visits(owners, at.field, turn):
                    self.write(cell, visit, value, when)

            self._with_turn(at, representative(owners).region, controlled)

        self.each(at, at.object, store, by_region=True)

    def create(self, at: Create) -> None:
        context = self._context
        fields = [(attribute, context.value(value)) for attribute, value in at.fields]

        def create(beside: SymbolicObject | GuardedReference) -> None:
            region = representative(beside).region
            turn, cls = self._tasks.running.inside.get(region), context.program.classes[at.cls]
            birth = turn.reservation if turn else None
            alike = self._made[birth, context.path.frame.name, at] if birth and not cls.expanded else []
            if made := self._unused(alike):
                self._memory.create_again(made, fields)
            else:
                name = self._tasks.fresh_name(at, region.name)
                made = self._memory.create(name, cls, region, birth, fields)
            alike.append((context.path.tick(), made))
            context.set(at.target, made)

        self.each(at, at.beside, create, by_region=True)

    def _unused(self, alike: list[tuple[int, SymbolicObject]]) -> SymbolicObject | None:
        """Takes from `alike` an object that no execution on this path has made.

        A call on a reference with n candidates would otherwise make n objects where the program makes one.
        """
        for start, end in reversed(self._context.path.skipped) if alike else ():
            place = bisect_left(alike, start, key=itemgetter(0))
            if place < len(alike) and alike[place][0] < end:
                return alike.pop(place)[1]
        return None
