"""Puts the constraint families together into one query."""

from dataclasses import dataclass
from enum import IntEnum

from scoopcheck.encoder.constraints import data, progress, queues
from scoopcheck.encoder.constraints.clocks import Clocks
from scoopcheck.encoder.constraints.goals import Goal, Stall
from scoopcheck.encoder.constraints.state import State
from scoopcheck.encoder.events import Mark, Unrolling
from scoopcheck.encoder.slicing import Slice
from scoopcheck.encoder.terms import Formula
from scoopcheck.frontend.deadline import Deadline


class Precision(IntEnum):
    """Each allows all that the next does, so `unsat` is a proof at any of them."""

    COARSE = 0
    """No clocks: what holds of a state, however it was reached."""
    ORDERED = 1
    """Clocks, but no order among the reservations that have left a queue."""
    EXACT = 2
    """The models are the executions."""


@dataclass(frozen=True)
class Encoding:
    """`shows` says for each place whether the goal shows there."""

    state: State
    relevant: Slice
    clocks: Clocks | None
    shows: dict[Mark, Formula]


def encode(
    unrolling: Unrolling,
    relevant: Slice,
    locking: bool,
    goal: Goal,
    precision: Precision,
    deadline: Deadline,
) -> Encoding:
    state = State(unrolling, locking, isinstance(goal, Stall), deadline)
    clocks = Clocks(state) if precision > Precision.COARSE else None
    progress.program_order(state)
    progress.synchronous_calls(state)
    if not state.retrying:
        progress.successful_attempts(state)
    queues.one_at_a_time(state)
    data.present_values(state, relevant)
    data.known_origins(state, relevant)
    if clocks and precision is Precision.ORDERED:
        queues.head_of_queue(state, clocks)
    elif clocks:
        queues.first_in_first_out(state, clocks)
        data.exact_values(state, clocks, relevant)
    return Encoding(state, relevant, clocks, goal.require(state, clocks))
