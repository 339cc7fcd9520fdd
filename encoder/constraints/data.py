"""Shared data: a reservation finds in a field what the last one before it left there.

`exact_values` says just that, pair by pair. The other families are consequences that
need no order, so they are all that a relaxed query knows of the data.
"""

from collections import defaultdict
from typing import Any

from scoopcheck.encoder.constraints import sleep
from scoopcheck.encoder.constraints.clocks import Clocks
from scoopcheck.encoder.constraints.counters import sum_of
from scoopcheck.encoder.constraints.queues import KnownOrder
from scoopcheck.encoder.constraints.state import ModelState
from scoopcheck.encoder.events import Reservation, Reserve
from scoopcheck.encoder.shared_fields import ABSENT, Cell, SymbolicObject, Visit
from scoopcheck.encoder.slicing import Datum, Slice
from scoopcheck.encoder.terms import Formula, Number, Term, bounds, sort_of
from scoopcheck.encoder.unrolling.sequences import Incoming, parts
from scoopcheck.encoder.unrolling.values import cases_of, number_of
from scoopcheck.frontend.core import Sort


def exact_values(state: ModelState, clocks: Clocks, relevant: Slice) -> None:
    terms = state.terms
    sources: dict[Visit, dict[Visit | None, Formula]] = {}
    for definition in relevant.definitions:
        state.require(definition)
    for datum in relevant.data.values():
        for reader, variable in datum.readers.items():
            state.keep_to_limits()
            if datum.steps is not None:
                earlier = _earlier(state, clocks, datum, reader)
                total = terms.add(datum.initial, sum_of(state, datum.steps, earlier))
                state.require(terms.eq(variable, total), when=state.served(reader.reservation))
                continue
            if reader not in sources:
                sources[reader] = _last_writer(state, clocks, reader, _earlier(state, clocks, datum, reader))
            for writer, is_last in sources[reader].items():
                state.require(
                    terms.eq(variable, datum.left[writer] if writer else datum.initial), when=is_last
                )


def _earlier(state: ModelState, clocks: Clocks, datum: Datum, reader: Visit) -> dict[Visit, Formula]:
    """For each writer, whether it had its turn before `reader`."""
    return {
        writer: state.terms.and_(
            state.had_turn(writer.reservation), clocks.ahead(writer.reservation, reader.reservation)
        )
        for writer in datum.left
        if writer is not reader and not writer.reservation.follows(reader.reservation)
    }


def _last_writer(
    state: ModelState, clocks: Clocks, reader: Visit, earlier: dict[Visit, Formula]
) -> dict[Visit | None, Formula]:
    """Once `reader` is served, which writer was the last before it; None stands for no writer."""
    terms, served, latest = state.terms, state.served(reader.reservation), clocks.fresh()
    sources: dict[Visit | None, Formula] = {None: terms.and_(served, terms.not_(terms.any(earlier.values())))}
    for writer, ahead in earlier.items():
        turn = clocks.served(writer.reservation)
        state.require(terms.le(turn, latest), when=ahead)
        sources[writer] = terms.and_(served, ahead, terms.le(latest, turn))
    state.require(terms.any(sources.values()), when=served)
    return sources


def in_any_order(state: ModelState, relevant: Slice) -> dict[Datum, Term]:
    """The present values, as far as they follow from which reservations have had their turn."""
    values = {}
    for datum in relevant.data.values():
        state.keep_to_limits()
        if not datum.is_item:
            present = values[datum] = state.terms.variable("present", sort_of(datum.initial))
            if datum.steps is None:
                _left_by_a_last_writer(state, datum, present)
            else:
                _sum_of_steps(state, datum, datum.steps, present)
    return values


def present_values(state: ModelState, values: dict[Datum, Term]) -> None:
    """The reservation at the head of a queue sees the present value. So does a stall's failed attempt, if it
    comes last or its task sleeps on that region.
    """
    terms = state.terms
    seen: dict[Reserve | None, dict[Term, Term]] = defaultdict(dict)
    watched = sleep.watched(state)
    for datum, present in values.items():
        state.keep_to_limits()
        for reader, variable in datum.readers.items():
            reservation = reader.reservation
            is_unchanged = terms.or_(state.retried_last(reservation.event), watched.get(reservation, False))
            retried = terms.and_(state.served(reservation), is_unchanged)
            state.require(terms.eq(variable, present), when=terms.or_(state.active(reservation), retried))
            seen[reservation.event][variable] = present
    # This follows from the above, but lets all the attempts at one wait condition share one atom.
    for event, replacements in seen.items():
        for stop in event.retries if event and state.retrying else ():
            just_failed = terms.and_(state.at(stop), terms.not_(state.asleep(stop.task)))
            state.require(terms.substitute(stop.condition, replacements), when=just_failed)


def _sum_of_steps(state: ModelState, datum: Datum, steps: dict[Visit, Number], present: Term) -> None:
    """A counter is its first value plus the steps taken, in whatever order."""
    terms = state.terms
    taken = {writer: state.had_turn(writer.reservation) for writer in steps}
    total = terms.add(datum.initial, sum_of(state, steps, taken))
    state.require(terms.eq(present, total))
    low, high = bounds(total)
    for reader, variable in datum.readers.items():
        above = terms.le(low, variable) if isinstance(low, int) else True
        below = terms.le(variable, high) if isinstance(high, int) else True
        state.require(terms.and_(above, below), when=state.served(reader.reservation))


def _left_by_a_last_writer(state: ModelState, datum: Datum, present: Term) -> None:
    """A field holds what some writer left, and no writer that is known to come later has had its turn."""
    terms = state.terms
    wrote = {writer.reservation: state.had_turn(writer.reservation) for writer in datum.left}
    order = KnownOrder(list(wrote))
    overwritten: dict[Reservation, list[Formula]] = defaultdict(list)
    for later, happened in wrote.items():
        state.keep_to_limits()
        for earlier in order.before(later):
            overwritten[earlier].append(happened)
    untouched = terms.and_(terms.not_(terms.any(wrote.values())), terms.eq(present, datum.initial))
    last = [
        terms.and_(
            wrote[w.reservation], terms.not_(terms.any(overwritten[w.reservation])), terms.eq(present, left)
        )
        for w, left in datum.left.items()
    ]
    state.require(terms.any([untouched, *last]))


def known_origins(state: ModelState, relevant: Slice) -> None:
    """A reference that is read from a shared field or container was put there by a step that is done."""
    terms = state.terms
    origins: dict[Cell, dict[SymbolicObject | None, Formula]] = {}

    def stored(cell: Cell, variable: Term) -> Formula:
        state.keep_to_limits()
        if cell not in origins:
            origins[cell] = _origins(state, cell)
        return terms.any(
            terms.and_(terms.eq(variable, number_of(terms, found)), origins[cell].get(found, False))
            for found in cell.candidates
        )

    for datum in relevant.data.values():
        if datum.cell.sort is Sort.REF:
            for reader, variable in datum.readers.items():
                state.require(stored(datum.cell, variable), when=terms.any(map(state.done, reader.reads)))
    for variable, unknown in relevant.items:
        if unknown.sort is Sort.REF and unknown.index is not None:
            visit = unknown.visit
            exists = terms.and_(
                state.served(visit.reservation), terms.between(1, unknown.index, visit.incoming.count)
            )
            state.require(stored(unknown.cell, variable), when=exists)


def _origins(state: ModelState, cell: Cell) -> dict[SymbolicObject | None, Formula]:
    """For each object, whether it has been put into `cell`."""
    terms = state.terms
    writes: list[tuple[Formula, Any]] = [(True, cell.initial)]
    for visit in cell.visits.values():
        writes += [(state.done(mark), value) for mark, value in visit.stores]
        if visit.slot is cell:
            writes.append((state.closed(visit.reservation), visit.outgoing))
    ways: dict[SymbolicObject | None, list[Formula]] = defaultdict(list)
    for done, value in writes:
        for part in parts(value) if cell.sort is Sort.SEQ and value is not ABSENT else [value]:
            if isinstance(part, Incoming):
                # What a container already held has an origin of its own.
                cases = {} if part.address == cell.address else dict.fromkeys(part.candidates, True)
            else:
                cases = {} if part is ABSENT else cases_of(part)  # type: ignore[assignment]
            for found, case in cases.items():
                ways[found].append(terms.and_(done, case))
    return {found: terms.any(conditions) for found, conditions in ways.items()}
