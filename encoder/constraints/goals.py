"""What a query looks for. Each goal adds its constraints, and gives the places at which it shows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from scoopcheck.encoder.constraints import sleep
from scoopcheck.encoder.constraints.clocks import Clocks
from scoopcheck.encoder.constraints.state import ModelState
from scoopcheck.encoder.events import Cause, Event, Mark, Region, Reservation, Reserve, Stop, Sync, Task
from scoopcheck.encoder.terms import BOOL, Formula, Term


@dataclass(frozen=True)
class Deadlock:
    """A non-empty set of tasks, each at one of `suspects` and waiting for a task of the set.

    One is at one of `pivots`, as the wait graph shows of any deadlock. Without clocks, that is all that
    keeps a model from a cycle in which each reservation is older than the one before.
    """

    suspects: Sequence[Event]
    pivots: Sequence[Event]

    def require(self, state: ModelState, clocks: Clocks | None) -> dict[Mark, Formula]:
        terms = state.terms
        members = {
            task: terms.variable("member", BOOL) for task in dict.fromkeys(e.task for e in self.suspects)
        }
        obstacles = _Obstacles(state, clocks, members)
        reasons: dict[Task, list[Formula]] = defaultdict(list)
        for event in self.suspects:
            state.keep_to_limits()
            reasons[event.task].append(terms.and_(state.at(event), obstacles.at(event)))
        for task, member in members.items():
            state.require(terms.any(reasons[task]), when=member)
        state.require(terms.any(terms.and_(members[event.task], state.at(event)) for event in self.pivots))
        return {event.mark: terms.and_(members[event.task], state.at(event)) for event in self.suspects}


class _Obstacles:
    """Whether a task waits for a member: one that runs in the region, or has an open reservation ahead."""

    def __init__(self, state: ModelState, clocks: Clocks | None, members: dict[Task, Term]) -> None:
        self._state = state
        self._clocks = clocks
        self._members = members
        self._at_head = cache(self._member_at_head)
        self._queued = cache(self._members_in_queue)

    def at(self, event: Event) -> Formula:
        state, terms = self._state, self._state.terms
        if isinstance(event, Reserve):
            return terms.any(
                terms.and_(r.guard, self._at_head(r.region)) for r in event.awaits(state.locking)
            )
        assert isinstance(event, Sync)
        own = event.reservation
        if not state.waits_in_queue(own):
            return self._calls(own)
        queued, since = self._queued(own.region)
        if since and self._clocks:
            queued = terms.and_(queued, terms.lt(since, self._clocks.joined(own)))
        ahead = terms.and_(terms.not_(state.served(own)), terms.or_(self._at_head(own.region), queued))
        return terms.or_(ahead, self._calls(own))

    def _holds(self, reservation: Reservation) -> Formula:
        member = self._members.get(reservation.task) if reservation.task else None
        return self._state.terms.and_(member, self._state.open(reservation)) if member else False

    def _calls(self, reservation: Reservation) -> Formula:
        """A member stands at an event, so a call that is a member is running."""
        return self._state.terms.any(self._members.get(call, False) for call in reservation.calls)

    def _member_at_head(self, region: Region) -> Formula:
        state, terms = self._state, self._state.terms
        return terms.any(
            terms.or_(
                self._calls(reservation), terms.and_(self._holds(reservation), state.served(reservation))
            )
            for reservation in region.reservations
        )

    def _members_in_queue(self, region: Region) -> tuple[Formula, Term | None]:
        """A member has held a place since a certain time. Without clocks: two members hold places."""
        terms, clocks = self._state.terms, self._clocks
        holders = {reservation: self._holds(reservation) for reservation in region.reservations}
        if clocks is None:
            return terms.any(self._state.repeats(holders.values())[1]), None
        since = clocks.fresh()
        return terms.any(
            terms.and_(holds, terms.le(clocks.joined(r), since)) for r, holds in holders.items()
        ), since


@dataclass(frozen=True)
class Stall:
    """A state in which each running task is blocked or has failed an attempt, and one has failed.

    Each such attempt comes after every other reservation, so trying again would give the same; or its task
    is asleep, and so need never try again. Some task is unfinished, and is not in an idle routine.
    """

    def require(self, state: ModelState, clocks: Clocks | None) -> dict[Mark, Formula]:
        terms = state.terms
        occupied = {
            region: terms.any(map(state.pending, region.reservations)) for region in _behind_conditions(state)
        }
        horizon = clocks.fresh() if clocks else None
        for task in state.unrolling.tasks:
            state.keep_to_limits()
            for event in task.events:
                if not (isinstance(event, Stop) and event.cause is Cause.RETRY):
                    awaited = [r for r in event.awaits(state.locking) if r.region in occupied]
                    blocked = terms.any(terms.and_(r.guard, occupied[r.region]) for r in awaited)
                    state.require(blocked, when=state.at(event))
                if isinstance(event, Reserve) and clocks and horizon:
                    late = terms.le(horizon, clocks.reserved(event))
                    state.require(terms.eq(late, state.retried_last(event)), when=state.passed(event))
        sleep.nobody_wakes(state, clocks)
        failed = {stop.mark: state.at(stop) for stop in state.unrolling.stopping(Cause.RETRY)}
        state.require(terms.any(failed.values()))
        if state.unrolling.idle_events:
            state.require(_unfinished(state))
        return failed


def _unfinished(state: ModelState) -> Formula:
    """Some task stands outside every idle routine, or has been logged and has not started."""
    terms, tasks, idle = state.terms, state.unrolling.tasks, state.unrolling.idle_events
    standing = [state.at(event) for task in tasks for event in task.events if event not in idle]
    queued = [terms.and_(state.done(it.logged), terms.not_(state.past(it, 0))) for it in tasks if it.logged]
    return terms.any(standing + queued)


def _behind_conditions(state: ModelState) -> dict[Region, None]:
    """The regions on which a task can be blocked in a stall.

    There is no deadlock, so following the heads of queues ends at a task that retries a wait condition.
    """
    pending: list[Reservation] = []
    waiting: dict[Region, list[Reservation]] = defaultdict(list)
    for task in state.unrolling.tasks:
        for event in task.events:
            if isinstance(event, Reserve) and event.retries:
                pending += event.controlled
            if isinstance(event, Reserve | Sync):
                for awaited in event.awaits(state.locking):
                    waiting[awaited.region] += event.controlled
    regions: dict[Region, None] = {}
    while pending:
        region = pending.pop().region
        regions[region] = None
        pending += waiting.pop(region, ())
    return regions


@dataclass(frozen=True)
class Arrival:
    """Some task gets to one of `marks`. With `in_failed_attempts`, also in an attempt that then fails."""

    marks: Sequence[Mark]
    in_failed_attempts: bool = False

    def require(self, state: ModelState, clocks: Clocks | None) -> dict[Mark, Formula]:
        reached = {mark: state.done(mark) for mark in self.marks}
        state.require(state.terms.any(reached.values()))
        return reached


Goal = Deadlock | Stall | Arrival
