"""Rule 7 under `qoq`: a task whose attempt failed sleeps until a region that it queried serves another.

An attempt that reads only the regions of its entry needs none of this. While nobody wakes its task, those
regions do not change, so it may as well come last. One that reserves further regions cannot be moved so.
"""

from collections import defaultdict

from scoopcheck.encoder.constraints.clocks import Clocks
from scoopcheck.encoder.constraints.state import ModelState
from scoopcheck.encoder.events import Cause, Reservation, Task
from scoopcheck.encoder.terms import Formula


def watched(state: ModelState) -> dict[Reservation, Formula]:
    """For each reservation of such an attempt: its task is asleep, and a later one would wake it."""
    terms, ways = state.terms, defaultdict(list)
    for stop, queried in state.unrolling.wakers.items():
        if stop.cause is Cause.RETRY and (asleep := state.asleep(stop.task)) is not False:
            for reservation, is_queried in queried.items():
                ways[reservation].append(terms.and_(asleep, state.at(stop), is_queried))
    return {reservation: terms.any(conditions) for reservation, conditions in ways.items()}


def nobody_wakes(state: ModelState, clocks: Clocks | None) -> None:
    """A sleeping task has failed such an attempt, and only failed attempts have left the queues since."""
    terms = state.terms
    failures: dict[Task, list[Formula]] = defaultdict(list)
    for stop in state.unrolling.wakers:
        if stop.cause is Cause.RETRY:
            failures[stop.task].append(state.at(stop))
    for task, conditions in failures.items():
        state.require(terms.any(conditions), when=state.asleep(task))
    for own, is_watched in watched(state).items():
        state.keep_to_limits()
        for other in own.region.reservations:
            if other is not own:
                is_later = clocks.ahead(own, other) if clocks else other.follows(own)
                wakes = terms.and_(is_later, state.closed(other), terms.not_(state.failed(other.event)))
                state.require(terms.not_(wakes), when=is_watched)
