"""Rules out integer overflow by intervals, where that is possible without a solver.

Before the first overflow of an execution, unbounded integers and Eiffel's agree. So if no operation can
leave its type in the unrolling with unbounded integers, none does in the program.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from scoopcheck.encoder.ranges import Interval, Ranges
from scoopcheck.encoder.shared_fields import Cell
from scoopcheck.encoder.slicing import Slice
from scoopcheck.encoder.terms import Term
from scoopcheck.encoder.unrolled import Overflow, Unrolling
from scoopcheck.encoder.unrolling.sequences import Incoming, parts
from scoopcheck.encoder.unrolling.values import GuardedReference, count_of
from scoopcheck.frontend.core import Sort
from scoopcheck.frontend.deadline import Deadline

_FEW_WRITERS = 400
"""Up to here it is affordable to follow every chain of writes."""


def sort_overflows(
    unrolling: Unrolling, relevant: Slice, deadline: Deadline
) -> tuple[list[Overflow], list[Overflow]]:
    """The operations to wrap, and those to ask Z3 about. Intervals show that all the others fit."""
    if traced := _after_failed_attempts(unrolling, deadline):
        return traced, []
    doubtful = _beyond(unrolling.overflows, relevant.shared_ranges)
    if doubtful and sum(len(datum.left) for datum in relevant.data.values()) <= _FEW_WRITERS:
        doubtful = _beyond(doubtful, Ranges(_intervals(unrolling, relevant)))
    # Wrapping costs nothing in data that the slice drops.
    matters = _has_variable(relevant.bears_on)
    return [each for each in doubtful if not matters(each.value)], doubtful


def _intervals(unrolling: Unrolling, relevant: Slice) -> dict[Term, Interval]:
    """The slice knows only of those items that it has followed."""
    return {
        variable: interval
        for variable, interval in relevant.intervals(relevant.ranges).items()
        if unrolling.unknowns[variable].index is None or (relevant.has(variable) and not relevant.loose)
    }


def _after_failed_attempts(unrolling: Unrolling, deadline: Deadline) -> list[Overflow]:
    """The operations on values that failed attempts may have changed: any number of those is left out."""
    cells = {cell for trace in unrolling.traces.values() for cell in trace.cells}
    markers = {marker for trace in unrolling.traces.values() for marker in trace.markers}
    shared = {unknown.cell for unknown in unrolling.unknowns.values()}

    def is_traced(variable: Term) -> bool:
        return variable in markers or (
            variable in unrolling.unknowns and unrolling.unknowns[variable].cell in cells
        )

    while cells:
        deadline.check()
        depends, addresses = _has_variable(is_traced), {cell.address for cell in cells}
        more = {
            cell
            for cell in shared - cells
            for part in _written(cell)
            if (part.address in addresses if isinstance(part, Incoming) else depends(part))
        }
        if not more:
            return [overflow for overflow in unrolling.overflows if depends(overflow.value)]
        cells |= more
    return []


def _written(cell: Cell) -> Iterator[Any]:
    """The terms in all that is written to a field, and the containers that it is made from."""
    for visit in cell.writes():
        value = visit.outgoing
        for part in (count_of(value), *parts(value)) if cell.sort is Sort.SEQ else (value,):
            yield from part.cases.values() if isinstance(part, GuardedReference) else (part,)


def _has_variable(is_wanted: Callable[[Term], bool]) -> Callable[[Any], bool]:
    """A test for terms that visits each part once, however many terms share it."""

    @cache
    def within(term: Term) -> bool:
        return any(map(test, term.args)) if term.args else is_wanted(term)

    def test(value: Any) -> bool:
        return isinstance(value, Term) and within(value)

    return test


def _beyond(overflows: list[Overflow], ranges: Ranges) -> list[Overflow]:
    def fits(overflow: Overflow) -> bool:
        low, high = ranges.of(overflow.value)
        return overflow.limits[0] <= low and high <= overflow.limits[1]

    return [overflow for overflow in overflows if not fits(overflow)]
