"""Puts the constraint families together into one query."""

from dataclasses import dataclass
from enum import Enum

from scoopcheck.encoder.constraints import data, progress, queues, turns
from scoopcheck.encoder.constraints.clocks import Clocks
from scoopcheck.encoder.constraints.goals import Arrival, Goal, Stall
from scoopcheck.encoder.constraints.state import ModelState
from scoopcheck.encoder.events import Mark
from scoopcheck.encoder.limits import SizeLimits
from scoopcheck.encoder.slicing import Slice
from scoopcheck.encoder.terms import Formula
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.frontend.deadline import Deadline


class Precision(Enum):
    """How closely a query describes the executions.

    Each allows every execution, so `unsat` is a proof at any of them.
    """

    COARSE = 0
    """No clocks: what holds of a state, however it was reached."""
    ORDERED = 1
    """Clocks, but no order among the reservations that have left a queue."""
    SEQUENCED = 2
    """No clocks, but the turns at each region's data are in some order."""
    EXACT = 3
    """The models are the executions."""


@dataclass(frozen=True)
class Encoding:
    """A query as terms. `shows` says for each place whether the goal shows there."""

    state: ModelState
    relevant: Slice
    clocks: Clocks | None
    shows: dict[Mark, Formula]


def encode(
    unrolling: Unrolling,
    relevant: Slice,
    locking: bool,
    goal: Goal,
    precision: Precision,
    limits: SizeLimits,
    deadline: Deadline,
) -> Encoding:
    state = ModelState(unrolling, locking, isinstance(goal, Stall), limits, deadline)
    clocks = Clocks(state) if precision in (Precision.ORDERED, Precision.EXACT) else None
    progress.program_order(state)
    progress.synchronous_calls(state)
    for fact in relevant.facts:
        state.require(fact)
    if not state.retrying and not (isinstance(goal, Arrival) and goal.in_failed_attempts):
        progress.successful_attempts(state)
    queues.one_at_a_time(state)
    if precision is Precision.SEQUENCED:
        data.present_values(state, turns.turn_by_turn(state, relevant))
    else:
        data.present_values(state, data.in_any_order(state, relevant))
        data.known_origins(state, relevant)
    if clocks and precision is Precision.ORDERED:
        queues.head_of_queue(state, clocks)
    elif clocks:
        queues.first_in_first_out(state, clocks)
        data.exact_values(state, clocks, relevant)
    return Encoding(state, relevant, clocks, goal.require(state, clocks))
