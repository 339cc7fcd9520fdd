"""Unrolls the entry to a routine or block with separate arguments: reserve, wait conditions, release."""

from functools import partial

from scoopcheck.encoder import events
from scoopcheck.encoder.events import SIDE_EFFECTS, Cause, Caveat
from scoopcheck.encoder.terms import Formula
from scoopcheck.encoder.unrolling.context import Attempt, Context
from scoopcheck.frontend.core import Clause, Reserve

PURE_CONDITIONS = "wait conditions have no side effects"


class Entries:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._tasks = context.tasks

    def reserve(self, at: Reserve) -> None:
        """Rule 1: the task takes those regions of its arguments that it does not control."""
        context, tasks = self._context, self._tasks
        regions = tasks.uncontrolled(map(context.value, at.objects))
        if not regions:
            for clause in at.precondition.clauses if at.precondition.checked else ():
                self._contract(clause)
            context.run(at.body)
            return
        clauses = at.precondition.clauses
        waits = [context.terms.any(tasks.uncontrolled(map(context.value, c.on)).values()) for c in clauses]
        event, turns = tasks.reserve(regions, context.place(at))

        def enter() -> None:
            evaluated = at.precondition.checked or context.terms.any(waits)
            context.path.fork(evaluated, lambda: self._attempt(event, clauses, waits))
            context.run(at.body)

        tasks.hold(turns, enter)

    def _attempt(self, event: events.Reserve, clauses: tuple[Clause, ...], waits: list[Formula]) -> None:
        """Rule 7: a clause is a wait condition if it calls an argument that this very entry reserved."""
        context, running = self._context, self._tasks.running
        outer, within = context.attempt, running.attempts
        attempt = Attempt(context.path.tick(), len(context.unrolling.tasks))
        if any(wait is not False for wait in waits):
            context.unrolling.assumptions[PURE_CONDITIONS] = None
            context.attempt, running.attempts = attempt, (*within, event)
        for clause, wait in zip(clauses, waits, strict=True):
            if context.path.alive:
                context.path.fork(
                    wait, partial(self._await, event, attempt, clause), partial(self._contract, clause)
                )
        if outer:
            outer.read |= attempt.read - outer.found.keys()
            outer.found = attempt.found | outer.found
        context.attempt, running.attempts = outer, within

    def _is_false(self, clause: Clause) -> Formula:
        context = self._context
        context.run(clause.code)
        return context.path.alive and context.terms.not_(context.value(clause.condition))

    def _contract(self, clause: Clause) -> None:
        is_false = self._is_false(clause)
        if clause.raises:
            self._context.fail(clause, f"precondition {clause.text} is broken", is_false)

    def _await(self, event: events.Reserve, attempt: Attempt, clause: Clause) -> None:
        """Only one attempt is unrolled. That covers the others only if nobody can tell that one failed."""
        context, is_false = self._context, self._is_false(clause)
        changed = {slot: was for slot, was in attempt.found.items() if slot.value != was[1]}
        # A field that goes from Void to an object is being initialised on first use.
        feeds_back = any(
            slot is cell and slot in attempt.read and old is not None for slot, (cell, old) in changed.items()
        )
        if feeds_back or not all(map(_only_sets_up, context.unrolling.tasks[attempt.tasks_before :])):
            context.unmodelled(clause, SIDE_EFFECTS, is_false)
        elif stop := self._tasks.stop(Cause.RETRY, context.place(clause), clause.text, is_false):
            event.retries.append(stop)
            if changed:
                context.unrolling.traces[stop] = event, [cell for cell, _ in changed.values()]
                context.unrolling.caveats.setdefault(None, []).append(Caveat(stop.position, SIDE_EFFECTS))


def _only_sets_up(task: events.Task) -> bool:
    """It is a creation procedure that touches nothing but its own new region."""
    return task.home is task.home.region.first and not task.events
