"""Unrolls a routine body with a `rescue` clause: to the bound, as if each `retry` were a turn of a loop."""

from functools import partial

from scoopcheck.encoder.events import Cause
from scoopcheck.encoder.unrolling.context import Context
from scoopcheck.frontend.core import Rescue

_MOST_CERTAIN_RETRIES = 100
"""Like a set-up loop, retries that are certain and reserve nothing are not held to the bound."""


class Rescues:
    """The part of the walker that catches exceptions."""

    def __init__(self, context: Context) -> None:
        self._context = context

    def rescue(self, at: Rescue, retries: int = 0) -> None:
        """Rule 11: the handler runs with the routine's reservations still open."""
        context, running = self._context, self._context.tasks.running
        size = context.unrolling.size
        running.rescues += 1
        context.run(at.body)
        running.rescues -= 1
        if context.path.alive:
            is_certain = context.path.decide(running.raised.value) is True and size == context.unrolling.size
            clear = partial(context.path.write, running.raised, False)
            context.path.fork(running.raised.value, partial(self._handle, at, retries, is_certain), clear)

    def _handle(self, at: Rescue, retries: int, is_certain: bool) -> None:
        context, running = self._context, self._context.tasks.running
        for variable, slot in zip(at.caught, running.thrown, strict=True):
            context.set(variable, context.path.narrowed(slot.value))
        context.path.write(running.raised, False)
        context.run(at.handler)
        if context.path.alive:
            context.unless_raised(partial(self._leave_handler, at, retries, is_certain))

    def _leave_handler(self, at: Rescue, retries: int, is_certain: bool) -> None:
        context = self._context
        goes_again = context.path.decide(context.value(at.retries))
        is_free = is_certain and goes_again is True and retries < _MOST_CERTAIN_RETRIES

        def retry() -> None:
            if retries < context.bound or is_free:
                self.rescue(at, retries + 1)
            else:
                context.tasks.stop(Cause.CUT, context.place(at), "retry")

        def rethrow() -> None:
            context.throw(at, "an exception that was not recovered from", [*map(context.value, at.rethrown)])

        context.path.fork(goes_again, retry, rethrow)
