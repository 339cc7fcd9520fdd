"""Integer clocks that order the events of an execution.

The constraints here follow the order of unrolling, so they have no cycle of their own, and put no upper
limit on an event that is not done. That is why most need no guard.
"""

from scoopcheck.encoder.constraints.state import ModelState
from scoopcheck.encoder.events import Mark, Reservation, Reserve, Stop, Sync, Task
from scoopcheck.encoder.terms import INT, Formula, Number, Term


class Clocks:
    """The clock variables of one query, and the constraints of program order on them."""

    def __init__(self, state: ModelState) -> None:
        self._state = state
        self._terms = state.terms
        self._tasks: dict[Task, list[Number]] = {}
        self._served: dict[Reservation, Number] = {}
        self._closed: dict[Reservation, Number] = {}
        self._ends: dict[Reservation, list[Task | None]] = {r: [None] for r in state.unrolling.reservations}
        """Per number of logged calls, the last of them that takes any time."""
        creators = {region.first.task for region in state.regions if region.first}
        for task in state.unrolling.tasks:
            timed, ends = bool(task.events or task.children or task in creators), self._ends[task.home]
            ends.append(task if timed else ends[-1])
            if timed:
                clocks = self._tasks[task] = list[Number]([self.fresh()])
                for event in task.events:
                    clocks.append(clocks[-1] if isinstance(event, Stop) else self.fresh())
        for reservation in state.unrolling.reservations:
            for index, call in enumerate(reservation.calls):
                if call in self._tasks:
                    self._order(call, index)

    def fresh(self) -> Term:
        return self._terms.variable("clock", INT)

    def _order(self, task: Task, index: int) -> None:
        self._state.keep_to_limits()
        clocks = self._tasks[task]
        if task.logged:
            self._no_later(self.of(task.logged), clocks[0])
            self._no_later(self._ready(task.home, index), clocks[0])
        for event, before, after in zip(task.events, clocks, clocks[1:], strict=False):
            if isinstance(event, Reserve):
                self._state.require(self._terms.lt(before, after))
            elif isinstance(event, Sync):
                self._no_later(before, after)
                self._no_later(self._ready(event.reservation, event.calls), after, when=event.mark.guard)

    def _no_later(self, a: Number, b: Number, when: Formula = True) -> None:
        self._state.require(self._terms.le(a, b), when)

    def _ready(self, reservation: Reservation, calls: int) -> Number:
        """When the reservation is first, and its first `calls` calls have ended."""
        last = self._ends[reservation][calls]
        return self._tasks[last][-1] if last else self.served(reservation)

    def of(self, mark: Mark) -> Number:
        return self._tasks[mark.task][mark.passed]

    def reserved(self, event: Reserve) -> Number:
        return self._tasks[event.task][event.mark.passed + 1]

    def joined(self, reservation: Reservation) -> Number:
        if reservation.event:
            return self.reserved(reservation.event)
        return (
            self._tasks[reservation.calls[0]][0]
            if reservation.joined is None
            else self.of(reservation.joined)
        )

    def served(self, reservation: Reservation) -> Number:
        if not self._state.waits_in_queue(reservation):
            return self.joined(reservation)
        if reservation not in self._served:
            self._served[reservation] = self.fresh()
            self._no_later(self.joined(reservation), self._served[reservation])
        return self._served[reservation]

    def closed(self, reservation: Reservation) -> Number:
        if reservation not in self._closed:
            clock = self._closed[reservation] = self.fresh()
            self._no_later(self._ready(reservation, -1), clock)
            retries = [stop.mark for stop in reservation.event.retries] if reservation.event else []
            for mark in [reservation.released] if reservation.released else retries:
                self._no_later(self.of(mark), clock)
        return self._closed[reservation]

    def ahead(self, a: Reservation, b: Reservation) -> Formula:
        """Of two reservations on one region, `a` joins first. Ties go to the one unrolled first."""
        if a.follows(b) or b.follows(a):
            return b.follows(a)
        if a.index < b.index:
            return self._terms.le(self.joined(a), self.joined(b))
        return self._terms.lt(self.joined(a), self.joined(b))
