"""Unrolls a loop: to the bound, or to its end if it is a set-up loop."""

from dataclasses import dataclass, field
from functools import partial

from scoopcheck.encoder.events import Cause, Region
from scoopcheck.encoder.terms import Formula
from scoopcheck.encoder.unrolling.context import Context
from scoopcheck.encoder.unrolling.fast_forward import FastForward
from scoopcheck.encoder.unrolling.fields import Fields
from scoopcheck.frontend.core import Const, Loop

LONGEST_SET_UP = 10_000
_AFFORDABLE = 1_000
"""The events and terms that a loop with no end in sight may make, and still be followed past the bound."""
WORK_BEFORE_SKIPPING = 5_000
"""The instructions after which a set-up loop that has made no event is run directly."""


@dataclass(slots=True)
class _Entry:
    """One entry to a loop: `setting_up` while its tests are constant and no region is reserved twice.

    `events_before` is None once it has been tried to skip the loop.
    """

    loop: Loop
    name: int
    setting_up: bool
    size_before: int
    events_before: int | None
    work_before: int
    reserved: set[Region] = field(default_factory=set)


class Loops:
    """The part of the walker that unrolls loops."""

    def __init__(self, context: Context, fields: Fields) -> None:
        self._context = context
        self._fast_forward = FastForward(context, fields)
        self._held = context.sharing.held_loops
        self._overlong = context.sharing.overlong_loops

    def unroll(self, at: Loop) -> None:
        name = self._context.tasks.fresh_name(at)
        setting_up = name not in self._held and name not in self._overlong
        events, work = self._context.unrolling.size, self._fast_forward.work
        self._iterate(_Entry(at, name, setting_up, self._size(), events, work), 0)

    def _size(self) -> int:
        return self._context.unrolling.size + len(self._context.terms)

    def _goes_on(self, loop: Loop) -> Formula:
        context = self._context
        return context.path.alive and context.path.decide(context.terms.not_(context.value(loop.until)))

    def _iterate(self, entry: _Entry, iterations: int, is_tested: bool = False) -> None:
        context, reserved = self._context, self._context.tasks.running.reserved
        while context.path.alive:
            start = len(reserved)
            if not is_tested:
                context.run(entry.loop.test)
            if context.path.alive and context.tasks.running.raised.value is not False:
                context.unless_raised(partial(self._iterate, entry, iterations, is_tested=True))
                return
            goes_on, is_tested = self._goes_on(entry.loop), False
            if goes_on is False:
                return
            entry.setting_up = entry.setting_up and goes_on is True and self._may_go_on(entry, iterations)
            if iterations >= context.bound and not entry.setting_up:
                context.tasks.stop(Cause.CUT, context.place(entry.loop), "loop", goes_on)
                return
            if goes_on is not True:
                self._perhaps_once_more(entry, iterations, goes_on)
                return
            if self._skips(entry):
                is_tested = True
                continue
            context.run(entry.loop.body)
            iterations += 1
            if entry.setting_up and len(reserved) > start:
                if not entry.reserved.isdisjoint(reserved[start:]):
                    entry.setting_up = False
                    self._held.add(entry.name)
                    # It has gone past the bound to find this out, which would make findings longer.
                    context.sharing.learnt |= iterations > context.bound
                entry.reserved.update(reserved[start:])

    def _skips(self, entry: _Entry) -> bool:
        if (
            not entry.setting_up
            or entry.events_before != self._context.unrolling.size
            or self._fast_forward.work - entry.work_before < WORK_BEFORE_SKIPPING
            or entry.loop.until == Const(False)
        ):
            return False
        entry.events_before = None
        return self._fast_forward.skip(entry.loop, entry.name)

    def _perhaps_once_more(self, entry: _Entry, iterations: int, condition: Formula) -> None:
        def once_more() -> None:
            self._context.run(entry.loop.body)
            self._iterate(entry, iterations + 1)

        self._context.path.fork(condition, once_more)

    def _may_go_on(self, entry: _Entry, iterations: int) -> bool:
        """Whether a loop that has looked like a set-up loop so far can still be followed as one."""
        context, endless = self._context, entry.loop.until == Const(False)
        if iterations < context.bound or (iterations < LONGEST_SET_UP and not endless):
            return True
        made = self._size() - entry.size_before
        if made > _AFFORDABLE:
            self._overlong.add(entry.name)
            context.sharing.learnt = True
            return False
        if iterations >= LONGEST_SET_UP and not made:
            # Nothing in it can be observed, so later passes lose nothing by cutting it early.
            self._overlong.add(entry.name)
        return iterations < LONGEST_SET_UP
