"""When a task may get past an event."""

from scoopcheck.encoder.constraints.state import ModelState
from scoopcheck.encoder.events import Cause, Reserve, Sync


def program_order(state: ModelState) -> None:
    """A task may stand at a reserve, but only at one that is on its path."""
    terms = state.terms
    for task in state.unrolling.tasks:
        state.keep_to_limits()
        for index, event in enumerate(task.events):
            if isinstance(event, Reserve):
                before, after = state.past(task, index), state.past(task, index + 1)
                state.require(before, when=after)
                state.require(after, when=terms.and_(before, terms.not_(event.mark.guard)))


def synchronous_calls(state: ModelState) -> None:
    """Rule 4: the task goes on exactly when its reservation is first and its logged calls have finished."""
    terms = state.terms
    for task in state.unrolling.tasks:
        for index, event in enumerate(task.events):
            if isinstance(event, Sync):
                ready = terms.and_(
                    state.served(event.reservation), state.idle(event.reservation, event.calls)
                )
                may_go = terms.and_(state.past(task, index), terms.implies(event.mark.guard, ready))
                state.require(terms.eq(state.past(task, index + 1), may_go))


def successful_attempts(state: ModelState) -> None:
    """Rule 7: an attempt that failed changed nothing, so the execution without it is one too."""
    for stop in state.unrolling.stopping(Cause.RETRY):
        state.require(state.terms.not_(state.at(stop)))
