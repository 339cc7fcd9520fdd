"""Rules out integer overflow by intervals, where that is possible without a solver.

Before the first overflow of an execution, unbounded integers and Eiffel's agree. So if no operation can
leave its type in the unrolling with unbounded integers, none does in the program.
"""

from scoopcheck.encoder.events import Overflow, Unrolling
from scoopcheck.encoder.ranges import Ranges
from scoopcheck.encoder.slicing import Slice

_FEW_WRITERS = 400
"""Up to here it is affordable to follow every chain of writes."""


def doubtful_overflows(unrolling: Unrolling, relevant: Slice) -> list[Overflow]:
    """Those operations of the unrolling that intervals do not show to fit their type."""
    doubtful = _beyond(unrolling.overflows, relevant.shared_ranges)
    if doubtful and sum(len(datum.left) for datum in relevant.data.values()) <= _FEW_WRITERS:
        doubtful = _beyond(doubtful, Ranges(relevant.intervals(relevant.ranges)))
    return doubtful


def _beyond(overflows: list[Overflow], ranges: Ranges) -> list[Overflow]:
    def fits(overflow: Overflow) -> bool:
        low, high = ranges.of(overflow.value)
        return overflow.limits[0] <= low and high <= overflow.limits[1]

    return [overflow for overflow in overflows if not fits(overflow)]
