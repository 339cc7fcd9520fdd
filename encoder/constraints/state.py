"""The state that a model describes: how far each task has come, and where each reservation stands.

The done events of a task are a prefix of its path, so one Boolean per event says all. Only reserving is
a choice. Every other step is taken as soon as it can be, which loses nothing, because those steps
commute and none disables another.
"""

from collections.abc import Iterable

from scoopcheck.encoder.events import Cause, Event, Mark, Reservation, Reserve, Stop, Task
from scoopcheck.encoder.limits import SizeLimits, TooBig
from scoopcheck.encoder.terms import BOOL, Formula, Terms
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.frontend.deadline import Deadline


class ModelState:
    """The variables that describe one state, and the constraints on them so far.

    With `retrying`, a task whose wait condition fails gives its reservations back. Without, none fails.
    """

    def __init__(
        self, unrolling: Unrolling, locking: bool, retrying: bool, limits: SizeLimits, deadline: Deadline
    ) -> None:
        self.unrolling = unrolling
        self.locking = locking
        self.retrying = retrying
        self.terms = terms = Terms(unrolling.terms)
        self.constraints: list[Formula] = []
        self.regions = list(dict.fromkeys(reservation.region for reservation in unrolling.reservations))
        self._deadline = deadline
        self._inherited, self._most_terms = len(terms), limits.formula_terms
        self._past: dict[Task, list[Formula]] = {}
        self._served: dict[Reservation, Formula] = {}
        self._closed: dict[Reservation, Formula] = {}
        self._idle: dict[Reservation, list[Formula]] = {r: [True] for r in unrolling.reservations}
        sleepers = (stop.task for stop in unrolling.wakers if stop.cause is Cause.RETRY)
        self._asleep: dict[Task, Formula] = {
            task: terms.variable("asleep", BOOL) for task in sleepers if retrying and not locking
        }
        for task in unrolling.tasks:
            self._follow(task)

    def _follow(self, task: Task) -> None:
        """Rule 5: a call starts when its reservation is first and the calls before it have finished."""
        self.keep_to_limits()
        terms, idle = self.terms, self._idle[task.home]
        logged = self.done(task.logged) if task.logged else True
        past = self._past[task] = [terms.and_(logged, self.served(task.home), idle[-1])]
        for event in task.events:
            if isinstance(event, Stop):
                past.append(terms.and_(past[-1], terms.not_(event.mark.guard)))
            else:
                past.append(terms.variable("past", BOOL))
        # A call with no events ends as it starts, so nobody has to wait for it.
        idle.append(terms.and_(idle[-1], terms.implies(logged, past[-1])) if task.events else idle[-1])

    def keep_to_limits(self) -> None:
        self._deadline.check()
        if len(self.terms) - self._inherited > self._most_terms:
            raise TooBig(f"{self._most_terms:,} terms in one formula")

    def require(self, constraint: Formula, when: Formula = True) -> None:
        constraint = self.terms.implies(when, constraint)
        if constraint is not True:
            self.constraints.append(constraint)

    def repeats(self, conditions: Iterable[Formula]) -> tuple[Formula, list[Formula]]:
        """Whether any of `conditions` holds, and for each, whether it and an earlier one do."""
        so_far: Formula = False
        repeated = []
        for condition in conditions:
            repeated.append(self.terms.and_(so_far, condition))
            so_far = self.terms.or_(so_far, condition)
            if len(repeated) % 4 == 0 and not isinstance(so_far, bool):
                named = self.terms.variable("some", BOOL)
                self.require(self.terms.eq(named, so_far))
                so_far = named
        return so_far, repeated

    def past(self, task: Task, events: int) -> Formula:
        """The task has started, and has done or skipped its first `events` events."""
        return self._past[task][events]

    def done(self, mark: Mark) -> Formula:
        return self.terms.and_(self._past[mark.task][mark.passed], mark.guard)

    def passed(self, event: Event) -> Formula:
        return self.terms.and_(self._past[event.task][event.mark.passed + 1], event.mark.guard)

    def at(self, event: Event) -> Formula:
        reached = self.done(event.mark)
        if isinstance(event, Stop):
            return reached
        return self.terms.and_(reached, self.terms.not_(self._past[event.task][event.mark.passed + 1]))

    def idle(self, reservation: Reservation, calls: int = -1) -> Formula:
        """Those of its first `calls` calls that were logged have ended."""
        return self._idle[reservation][calls]

    def joined(self, reservation: Reservation) -> Formula:
        if event := reservation.event:
            return self.terms.and_(self._past[event.task][event.mark.passed + 1], reservation.guard)
        return self.done(reservation.joined) if reservation.joined else True

    def waits_in_queue(self, reservation: Reservation) -> bool:
        return reservation.event is not None and not reservation.blocks(self.locking)

    def served(self, reservation: Reservation) -> Formula:
        """It is, or has been, first in its queue."""
        if reservation not in self._served:
            queued = self.waits_in_queue(reservation)
            self._served[reservation] = (
                self.terms.variable("served", BOOL) if queued else self.joined(reservation)
            )
        return self._served[reservation]

    def released(self, reservation: Reservation) -> Formula:
        return self.done(reservation.released) if reservation.released else reservation.joined is None

    def failed(self, event: Reserve | None) -> Formula:
        """A wait condition of this entry was false."""
        return self.terms.any(map(self.at, event.retries)) if event and self.retrying else False

    def transient(self, event: Reserve | None) -> Formula:
        """It belongs to an attempt that failed."""
        return self.terms.any(map(self.failed, (event, *event.within))) if event else False

    def asleep(self, task: Task) -> Formula:
        """Rule 7 under `qoq`: its attempt failed some time ago, and nobody has woken it since."""
        return self._asleep.get(task, False)

    def retried_last(self, event: Reserve | None) -> Formula:
        """It belongs to an attempt that failed, after all else had happened."""
        if event is None:
            return False
        return self.terms.and_(self.transient(event), self.terms.not_(self.asleep(event.task)))

    def _given_back(self, reservation: Reservation) -> Formula:
        return self.terms.or_(self.released(reservation), self.failed(reservation.event))

    def open(self, reservation: Reservation) -> Formula:
        return self.terms.and_(self.joined(reservation), self.terms.not_(self._given_back(reservation)))

    def closed(self, reservation: Reservation) -> Formula:
        """Rule 2: it has left its queue, being released, first, and done with its calls."""
        if reservation not in self._closed:
            self._closed[reservation] = self.terms.and_(
                self.served(reservation), self._given_back(reservation), self.idle(reservation)
            )
        return self._closed[reservation]

    def had_turn(self, reservation: Reservation) -> Formula:
        """It has left its queue, and what it did counts."""
        return self.terms.and_(self.closed(reservation), self.terms.not_(self.transient(reservation.event)))

    def pending(self, reservation: Reservation) -> Formula:
        """It is in its queue."""
        return self.terms.and_(self.joined(reservation), self.terms.not_(self.closed(reservation)))

    def active(self, reservation: Reservation) -> Formula:
        """It is at the head of its queue."""
        return self.terms.and_(self.served(reservation), self.terms.not_(self.closed(reservation)))
