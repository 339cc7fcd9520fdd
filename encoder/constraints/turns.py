"""Shared data as a machine that takes one turn after another, for each region on its own.

The reservations that use a region's data fill numbered slots, and each field has a value before every
slot. What the solver learns is then about states, which are few, and not about orders, which are many.
It is a relaxation: nothing ties the slots of one region to those of another.
"""

from collections import defaultdict
from itertools import pairwise

from scoopcheck.encoder.constraints.queues import KnownOrder
from scoopcheck.encoder.constraints.state import ModelState
from scoopcheck.encoder.events import Region, Reservation
from scoopcheck.encoder.slicing import Datum, Slice
from scoopcheck.encoder.terms import BOOL, Formula, Term, sort_of

_MOST_TRANSITIONS = 40_000


def is_worth_trying(relevant: Slice) -> bool:
    """Counters are better off as sums, and the items of a long container have no bounds."""
    transitions = sum(len(users) ** 2 * len(data) for users, data in _by_region(relevant))
    all_counters = all(datum.steps is not None for datum in relevant.data.values())
    return transitions <= _MOST_TRANSITIONS and not all_counters and not relevant.loose


def _by_region(relevant: Slice) -> list[tuple[list[Reservation], list[Datum]]]:
    """For each region, the reservations that use its data, and that data."""
    data: dict[Region, list[Datum]] = defaultdict(list)
    for datum in relevant.data.values():
        data[datum.cell.owner.region].append(datum)
    return [
        (
            list(
                dict.fromkeys(visit.reservation for datum in own for visit in (*datum.left, *datum.readers))
            ),
            own,
        )
        for own in data.values()
    ]


def turn_by_turn(state: ModelState, relevant: Slice) -> dict[Datum, Term]:
    """Gives the present values: those after the last slot."""
    terms, present = state.terms, {}
    for definition in relevant.definitions:
        state.require(definition)
    for users, data in _by_region(relevant):
        slots = _fill_slots(state, users)
        for datum in data:
            limits = relevant.ranges.get(datum, ())
            value = datum.initial
            for slot in slots:
                state.keep_to_limits()
                after = terms.variable("value", sort_of(value), *limits)
                for reader, variable in datum.readers.items():
                    state.require(terms.eq(variable, value), when=slot[reader.reservation])
                for writer, left in datum.left.items():
                    left = left if datum.steps is None else terms.add(value, datum.steps[writer])
                    state.require(terms.eq(after, left), when=slot[writer.reservation])
                written = terms.any(slot[writer.reservation] for writer in datum.left)
                state.require(terms.eq(after, value), when=terms.not_(written))
                value = after
            present[datum] = value
    return present


def _fill_slots(state: ModelState, users: list[Reservation]) -> list[dict[Reservation, Formula]]:
    """For each slot, which of `users` has it. Those that have had their turn fill the first slots."""
    terms, order = state.terms, KnownOrder(users)
    # within[r][n]: r has one of the first n slots.
    within: dict[Reservation, list[Formula]] = {
        user: [False, *(terms.variable("within", BOOL) for _ in users[1:]), state.had_turn(user)]
        for user in users
    }
    for user, own in within.items():
        state.keep_to_limits()
        for fewer, more in pairwise(own):
            state.require(more, when=fewer)
        for earlier in order.before(user):
            for theirs, ours in zip(within[earlier], own[1:], strict=False):
                state.require(theirs, when=terms.and_(ours, within[earlier][-1]))
    slots = [
        {user: terms.and_(own[n + 1], terms.not_(own[n])) for user, own in within.items()}
        for n in range(len(users))
    ]
    last_is_filled: Formula = True
    for slot in slots:
        filled, twice = state.repeats(slot.values())
        state.require(terms.not_(terms.any(twice)))
        state.require(last_is_filled, when=filled)
        last_is_filled = filled
    return slots
