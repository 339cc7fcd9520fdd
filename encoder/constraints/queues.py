"""The queue of each region: exactly, pair by pair, and in two looser forms whose size is linear."""

from collections.abc import Iterator, Sequence
from itertools import islice

from scoopcheck.encoder.constraints.clocks import Clocks
from scoopcheck.encoder.constraints.state import ModelState
from scoopcheck.encoder.events import Reservation

_NEAREST = 3


class KnownOrder:
    """What the unrolling knows of the order among some reservations of one region."""

    def __init__(self, reservations: Sequence[Reservation]) -> None:
        self._by_index = {reservation.index: reservation for reservation in reservations}
        self._members = sum(1 << index for index in self._by_index)

    def before(self, later: Reservation) -> Iterator[Reservation]:
        """Those known to be ahead of `later`, nearest first, less those ahead of one that is surely made."""
        first = later.region.first
        if later is first:
            return
        remaining = self._members & later.after
        if first and first.index in self._by_index:
            remaining |= 1 << first.index
        while remaining:
            earlier = self._by_index[remaining.bit_length() - 1]
            remaining ^= 1 << earlier.index
            if earlier.guard is True or earlier.guard is later.guard:
                remaining &= ~earlier.after
            yield earlier


def one_at_a_time(state: ModelState) -> None:
    """What holds of a queue in any order: unless it is empty, exactly one reservation is at its head."""
    terms = state.terms
    for region in state.regions:
        state.keep_to_limits()
        order = KnownOrder(region.reservations)
        any_active, second_heads = state.repeats(map(state.active, region.reservations))
        for reservation, second_head in zip(region.reservations, second_heads, strict=True):
            served = state.served(reservation)
            state.require(terms.not_(second_head))
            if region.first:
                state.require(state.joined(region.first), when=state.joined(reservation))
            for earlier in islice(order.before(reservation), _NEAREST):
                state.require(terms.not_(state.pending(earlier)), when=served)
            if state.waits_in_queue(reservation):
                state.require(state.joined(reservation), when=served)
                state.require(any_active, when=state.pending(reservation))


def head_of_queue(state: ModelState, clocks: Clocks) -> None:
    """The reservations that have left came before the head, and those that wait came after it."""
    terms = state.terms
    for region in state.regions:
        state.keep_to_limits()
        joined, served = clocks.fresh(), clocks.fresh()
        for reservation in region.reservations:
            own = clocks.joined(reservation)
            left = terms.and_(terms.lt(own, joined), terms.lt(clocks.closed(reservation), served))
            head = terms.and_(terms.le(own, joined), terms.le(served, clocks.served(reservation)))
            state.require(left, when=state.closed(reservation))
            state.require(head, when=state.active(reservation))
            state.require(terms.le(joined, own), when=state.pending(reservation))
            if state.waits_in_queue(reservation):
                behind = terms.and_(state.joined(reservation), terms.not_(state.served(reservation)))
                state.require(terms.lt(joined, own), when=behind)


def first_in_first_out(state: ModelState, clocks: Clocks) -> None:
    """A reservation is served when all that joined before it have left, and no sooner.

    Where rule 1 waits for an empty queue, being served is having joined, so this blocks the reserve.
    """
    terms = state.terms
    for region in state.regions:
        order = KnownOrder(region.reservations)
        for later in region.reservations:
            state.keep_to_limits()
            unordered = [
                a for a in region.reservations if not (a is later or a.follows(later) or later.follows(a))
            ]
            served, clear = state.served(later), [state.joined(later)]
            for earlier in (*order.before(later), *unordered):
                ahead = terms.and_(state.joined(earlier), clocks.ahead(earlier, later))
                in_time = terms.lt(clocks.closed(earlier), clocks.served(later))
                state.require(terms.and_(state.closed(earlier), in_time), when=terms.and_(served, ahead))
                if state.waits_in_queue(later):
                    clear.append(terms.implies(ahead, state.closed(earlier)))
            if state.waits_in_queue(later):
                state.require(served, when=terms.all(clear))
