"""Rules 1 to 6 of the semantics, as they turn into events: who controls what, and when a task may wait."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from scoopcheck.encoder.events import Cause, Event, Mark, Region, Reservation, Reserve, Stop, Sync, Task
from scoopcheck.encoder.limits import SizeLimits, TooBig
from scoopcheck.encoder.shared_fields import Slot, SymbolicObject
from scoopcheck.encoder.terms import Formula
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.encoder.unrolling.memory import Memory
from scoopcheck.encoder.unrolling.path import Action, Path, bits
from scoopcheck.encoder.unrolling.sharing import SharingAnalysis
from scoopcheck.encoder.unrolling.values import GuardedReference
from scoopcheck.frontend.source import Position


@dataclass(eq=False, slots=True, repr=False)
class Turn:
    """A reservation while it is unrolled. It is made if `condition` holds on the path that reserves.

    `served` says whether the task has waited for its turn, and `idle` whether it has also waited for
    every call that it logged. It is `queried` once it has had a synchronous call, and `marked` while
    a logged call has left an exception in it. `failed_at` is where the last call that may have was logged.
    `earlier` has the reservations that are made before its next call starts.
    """

    reservation: Reservation
    condition: Formula
    opened: int
    served: Slot
    idle: Slot
    queried: Slot
    marked: Slot
    earlier: int
    failed_at: Position | None = None


@dataclass(eq=False, slots=True, repr=False)
class Running:
    """A task while it is unrolled. `reserved` lists each region that it reserves, in order.

    `raised` says whether an exception is on its way up the stack, and `thrown` has its parts. `rescues`
    counts the handlers that it could reach, and `idle_routines` those on its stack.
    """

    task: Task
    raised: Slot
    thrown: tuple[Slot, Slot, Slot]
    inside: dict[Region, Turn]
    controlled: tuple[Reservation, ...]
    held: dict[Region, tuple[Turn, ...]] = field(default_factory=dict)
    attempts: tuple[Reserve, ...] = ()
    reserved: list[Region] = field(default_factory=list)
    rescues: int = 0
    idle_routines: int = 0


class Tasks:
    """The builder of tasks, reservations and events. `running` is the task that is being unrolled."""

    running: Running

    def __init__(
        self, unrolling: Unrolling, path: Path, memory: Memory, sharing: SharingAnalysis, limits: SizeLimits
    ) -> None:
        self._most_events, self._most_reservations = limits.events, limits.reservations
        self._unrolling = unrolling
        self._terms = unrolling.terms
        self._path = path
        self._memory = memory
        self._sharing = sharing
        self._finished: dict[Reservation | Region, int] = {}
        """The reservations that are made by the calls of a reservation, or of a region, before they end."""
        self._queued: dict[Region, int] = {}

    def mark(self, condition: Formula = True) -> Mark:
        task, guard = self.running.task, self._path.guard
        return Mark(
            task, len(task.events), guard if condition is True else self._terms.and_(guard, condition)
        )

    def fresh_name(self, *key: Any) -> int:
        return self._sharing.fresh_name((self.running.task.name, self._path.frame.name, *key))

    def _emit(self, event: Event) -> None:
        event.task.events.append(event)
        if self.running.idle_routines:
            self._unrolling.idle_events.add(event)
        self._grow()

    def _grow(self) -> None:
        self._unrolling.size += 1
        if self._unrolling.size > self._most_events:
            raise TooBig(f"{self._most_events:,} events")

    def stop(self, cause: Cause, position: Position, text: str, condition: Formula = True) -> Stop | None:
        """The task goes no further if `condition` holds."""
        condition = self._path.decide(condition)
        if condition is False:
            return None
        stop = Stop(self.mark(condition), position, self._path.frame.name, cause, text, condition)
        self._emit(stop)
        self._unrolling.stops.append(stop)
        self._path.alive = condition is not True
        self._path.assume(condition, False)
        return stop

    def controls(self, region: Region) -> Formula:
        if region in self.running.inside:
            return True
        turns = self.running.held.get(region)
        return self._path.decide(self._terms.any([turn.condition for turn in turns])) if turns else False

    def regions_of(self, values: Iterable[Any]) -> dict[Region, Formula]:
        """The regions that the references among `values` lead into, and when."""
        regions: dict[Region, Formula] = {}
        for value in values:
            if type(value) is SymbolicObject and not value.cls.expanded:
                regions[value.region] = True
            elif type(value) is GuardedReference:
                for candidate, condition in self._path.candidates(value):
                    if candidate and not candidate.cls.expanded:
                        regions[candidate.region] = self._terms.or_(
                            regions.get(candidate.region, False), condition
                        )
        return regions

    def uncontrolled(self, values: Iterable[Any]) -> dict[Region, Formula]:
        terms, regions = self._terms, dict[Region, Formula]()
        for region, condition in self.regions_of(values).items():
            if (controlled := self.controls(region)) is not False:
                condition = self._path.decide(terms.and_(condition, terms.not_(controlled)))
            if condition is not False:
                regions[region] = condition
        return regions

    def passes_lock(self, args: Iterable[Any], target: Region) -> Formula:
        """Rule 4: an argument is a reference into a controlled region other than the target's."""
        return self._terms.any(
            self._terms.and_(condition, self.controls(region))
            for region, condition in self.regions_of(args).items()
            if region is not target
        )

    def _open(self, name: int, region: Region, condition: Formula, joined: Mark | None) -> Turn:
        path, reservations = self._path, self._unrolling.reservations
        if len(reservations) >= self._most_reservations:
            raise TooBig(f"{self._most_reservations:,} reservations")
        guard = path.guard if condition is True else self._terms.and_(path.guard, condition)
        reservation = Reservation(len(reservations), name, region, guard, path.after, joined)
        reservations.append(reservation)
        region.reservations.append(reservation)
        # The calls of the reservations that are known to be ahead have ended when this one is served.
        queued = self._queued.get(region, 0)
        ahead = region.first if queued & ~path.after else region
        self._queued[region] = queued | 1 << reservation.index
        now = path.tick()
        earlier = self._finished.get(ahead, 0) if ahead else 0
        served, idle = Slot(region.passive, now), Slot(region.passive, now)
        return Turn(reservation, condition, now, served, idle, Slot(False, now), Slot(False, now), earlier)

    def open_first(self, region: Region, joined: Mark | None) -> Turn:
        """Rule 6: the creator gets a new region's first reservation."""
        turn = self._open(self._sharing.name(("first", region.name)), region, True, joined)
        turn.served.value = turn.idle.value = True
        region.first = turn.reservation
        self._path.after |= 1 << turn.reservation.index
        return turn

    def reserve(self, regions: dict[Region, Formula], position: Position) -> tuple[Reserve, list[Turn]]:
        """Rule 1: the task joins the queues of all of `regions` in one step."""
        running = self.running
        mark = self.mark(self._terms.any(regions.values()))
        event = Reserve(mark, position, self._path.frame.name, running.controlled, running.attempts)
        self._emit(event)
        running.reserved += [region for region in regions if not region.hidden]
        turns = [
            self._open(self.fresh_name(position, region.name), region, condition, mark)
            for region, condition in regions.items()
        ]
        for turn in turns:
            turn.reservation.event = event
            event.reservations.append(turn.reservation)
            self._path.after |= 1 << turn.reservation.index
        return event, turns

    def hold(self, turns: list[Turn], body: Action) -> None:
        """Rule 2: leaving closes the reservations, and never waits."""
        running = self.running
        held, controlled = running.held, running.controlled
        running.held = dict(held)
        for turn in turns:
            running.held[turn.reservation.region] = (*held.get(turn.reservation.region, ()), turn)
            running.controlled += (turn.reservation,)
        body()
        running.held, running.controlled = held, controlled
        if self._path.alive:
            for turn in turns:
                turn.reservation.released = self.mark(turn.condition)
                if turn.marked.value is not False:
                    self._lose(turn)
                self._memory.release(turn.reservation)

    def _lose(self, turn: Turn) -> None:
        """Rule 13: a reservation that ends with its mark loses the exception.

        That is a last call which nobody logged, and which stops. So it happens when the real calls have
        ended, and nothing that would follow the failure does.
        """
        reservation = turn.reservation
        assert reservation.released and turn.failed_at
        released, is_lost = reservation.released, turn.marked.value
        task = Task(self._sharing.name(("lost", reservation.name)), reservation, released)
        mark = Mark(task, 0, self._terms.and_(released.guard, is_lost))
        stop = Stop(
            mark, turn.failed_at, reservation.name, Cause.FAILURE, "what follows a lost exception", is_lost
        )
        self._emit(stop)
        self._unrolling.tasks.append(task)
        self._unrolling.stops.append(stop)
        self._unrolling.losses.append(stop)
        reservation.calls.append(task)

    def with_turn(self, region: Region, position: Position, action: Callable[[Turn], None]) -> None:
        """Runs `action` on the task's reservation of `region`, which may depend on the execution."""

        def among(turns: tuple[Turn, ...]) -> None:
            if turns:
                self._path.fork(turns[0].condition, lambda: action(turns[0]), lambda: among(turns[1:]))
            else:
                self.stop(Cause.UNMODELLED, position, "a call on an object whose region is not controlled")

        turns = self.running.held.get(region, ())
        if turns and turns[0].condition is True:
            action(turns[0])
        else:
            among(turns)

    def synchronise(self, turn: Turn, position: Position, call: Action) -> None:
        """Rule 4: waits until the reservation is first and its calls have finished, then runs `call`."""
        path, running, reservation = self._path, self.running, turn.reservation
        busy = path.decide(self._terms.not_(turn.idle.value))
        if busy is not False:
            served = path.decide(turn.served.value) is True
            calls = len(reservation.calls)
            mark, stack = self.mark(busy), path.frame.name
            self._emit(Sync(mark, position, stack, running.controlled, reservation, calls, served))
            path.write(turn.served, True)
            path.write(turn.idle, True)
        if running.attempts:
            path.write(turn.queried, True)
        if turn.earlier:
            path.after |= turn.earlier
        running.inside[reservation.region] = turn
        call()
        del running.inside[reservation.region]

    def log(self, turn: Turn, name: int, position: Position, logged: Mark | None, call: Action) -> None:
        """Rule 5: the call starts as a new task, which holds nothing, after the calls logged before it."""
        path, reservation = self._path, turn.reservation
        task = Task(name, reservation, logged)
        self._unrolling.tasks.append(task)
        self._grow()
        reservation.calls.append(task)
        path.write(turn.idle, False)
        caller = self.running if logged else None
        after, first = path.after, len(self._unrolling.reservations)
        now = path.tick()
        thrown = Slot(0, now), Slot("", now), Slot(None, now)
        self.running = running = Running(
            task, Slot(False, now), thrown, {reservation.region: turn}, (reservation,)
        )
        if turn.earlier:
            path.after |= turn.earlier
        if turn.marked.value is False:
            path.aside(call)
        else:
            # Rule 13: the later calls of a marked reservation are dropped.
            path.aside(lambda: path.fork(self._terms.not_(turn.marked.value), call))
        if running.raised.value is not False:
            path.write(turn.marked, self._terms.or_(turn.marked.value, running.raised.value))
            turn.failed_at = position
        last = len(self._unrolling.reservations)
        if last > first:
            # Only its own reservations: what else the task has waited for counts only if it is logged.
            made = path.after & bits(first, last)
            turn.earlier |= made
            for key in (reservation, reservation.region):
                self._finished[key] = self._finished.get(key, 0) | made
        path.after, path.alive = after, True
        if caller:
            caller.task.children.append(task)
            self.running = caller
