"""Unrolls the evaluation of a precondition, and keeps account of what a failed attempt leaves behind.

Only the last attempt of an entry is unrolled. That covers the executions with earlier ones only if what
those changed decides nothing. So each field that a failed attempt changes is made to hold a variable, and
`unroller.py` turns the failure into something that is not modelled if that variable reaches a guard.
"""

from collections.abc import Sequence
from functools import partial

from scoopcheck.encoder import events
from scoopcheck.encoder.events import SIDE_EFFECTS, Cause
from scoopcheck.encoder.shared_fields import Cell, Visit
from scoopcheck.encoder.terms import BOOL, Formula, Term, is_same
from scoopcheck.encoder.unrolled import Caveat, Residue
from scoopcheck.encoder.unrolling.context import Context, UnrolledAttempt
from scoopcheck.encoder.unrolling.fields import Fields
from scoopcheck.encoder.unrolling.memory import referents
from scoopcheck.encoder.unrolling.tasks import Turn
from scoopcheck.frontend.core import BROKEN_PRECONDITION, Clause, Const, Field, Reserve, Sort, Thrown


class Attempts:
    """The part of the walker that evaluates preconditions."""

    def __init__(self, context: Context, fields: Fields) -> None:
        self._context = context
        self._tasks = context.tasks
        self._fields = fields

    def require(self, clause: Clause) -> None:
        """Evaluates a clause that is no wait condition."""
        is_false = self._is_false(clause)
        if clause.raises:
            self._context.fail(
                clause, clause.message, Thrown(Const(BROKEN_PRECONDITION), Const(clause.tag)), is_false
            )

    def attempt(self, at: Reserve, turns: Sequence[Turn], waits: Sequence[Formula]) -> None:
        """Rule 7. `turns` are the entry's, and `waits` says which clauses are wait conditions."""
        context, running, path = self._context, self._tasks.running, self._context.path
        entry = turns[-1].reservation.event
        assert entry
        name = self._tasks.fresh_name(at)
        markers = self._mark_traces(at, name)
        outer, within = context.attempt, running.attempts
        attempt = UnrolledAttempt(name, entry, turns, markers, path.tick(), len(context.unrolling.tasks))
        context.attempt, running.attempts = attempt, (*within, entry)
        for clause, wait in zip(at.precondition.clauses, waits, strict=True):
            if path.alive:
                path.fork(wait, partial(self._await, attempt, clause), partial(self.require, clause))
        if path.alive and any(path.decide(flag.value) is not True for flag in attempt.once_flags):
            # A failed attempt may have run a once routine that the last one leaves for later.
            for stop in list(entry.retries):
                entry.give_up_on(stop)
        if outer:
            outer.absorb(attempt)
        context.attempt, running.attempts = outer, within

    def _is_false(self, clause: Clause) -> Formula:
        context = self._context
        context.run(clause.code)
        return context.path.alive and context.holds(context.terms.not_(context.value(clause.condition)))

    def _await(self, attempt: UnrolledAttempt, clause: Clause) -> None:
        context, unrolling, is_false = self._context, self._context.unrolling, self._is_false(clause)
        if not context.path.alive or context.path.decide(is_false) is False:
            return
        changed = {
            visit: cell for visit, (cell, old) in attempt.found.items() if not is_same(visit.slot.value, old)
        }
        logs_calls = not all(map(_only_sets_up, unrolling.tasks[attempt.tasks_before :]))
        if (
            logs_calls
            or attempt.clears_mark
            or not all(self._follow(attempt, cell, visit) for visit, cell in changed.items())
        ):
            context.unmodelled(clause, SIDE_EFFECTS, is_false)
            return
        queried = {turn.reservation: turn.queried.value for turn in attempt.turns}
        stop = self._tasks.stop(Cause.RETRY, context.place(clause), clause.text, is_false)
        assert stop
        attempt.entry.retries.append(stop)
        if attempt.reserves_more:
            unrolling.wakers[stop] = queried
        if changed:
            markers = [attempt.markers[cell] for cell in changed.values() if cell in attempt.markers]
            unrolling.traces[stop] = Residue(attempt.entry, list(changed.values()), markers)
        if changed or attempt.reads_input:
            # A stall may then be one that the interpreter cannot confirm.
            doubt = SIDE_EFFECTS if changed else "a wait condition that reads an input"
            unrolling.caveats.setdefault(None, []).append(Caveat(stop.position, doubt))

    def _follow(self, attempt: UnrolledAttempt, cell: Cell, visit: Visit) -> bool:
        """Has the next pass follow what a failed attempt leaves in `cell`. False if it cannot."""
        made = (found.born for found in referents(cell, visit.slot.value) if found)
        if any(born is not None and born >= attempt.began for born in (cell.born, *made)):
            return False
        if visit.reservation.index >= attempt.turns[0].reservation.index:
            self._context.memory.share(cell, visit)
            return True
        if cell.sort in (Sort.REF, Sort.SEQ):
            return False
        is_news = self._context.sharing.note_trace(attempt.name, cell.address, cell.sort)
        return is_news or cell in attempt.markers

    def _mark_traces(self, at: Reserve, name: int) -> dict[Cell, Term]:
        """Puts a marker into each field of an older reservation that failed attempts are known to change.

        A marker is always false, so it changes no value. It shows in the slice if the field decides anything.
        """
        context, terms = self._context, self._context.terms
        markers: dict[Cell, Term] = {}

        def mark(cell: Cell, visit: Visit) -> None:
            old = self._fields.read(cell, visit)
            self._fields.write(cell, visit, terms.ite(markers[cell], terms.variable("trace", cell.sort), old))

        traces, running = context.sharing.traces.get(name, {}), self._tasks.running
        for region in (*running.inside, *running.held) if traces else ():
            context.memory.statics(region)  # It is made on first use, which may be within the attempt.
        for (owner, field), sort in traces.items():
            if (instance := context.memory.existing(owner)) is not None:
                cell = context.memory.cell(instance, Field(field, sort))
                marker = markers[cell] = terms.variable("retried", BOOL)
                context.unrolling.facts[marker] = terms.not_(marker)
                is_controlled = self._tasks.controls(instance.region)
                context.path.fork(is_controlled, partial(self._fields.visit, at, cell, partial(mark, cell)))
        return markers


def _only_sets_up(task: events.Task) -> bool:
    """It is a creation procedure that touches nothing but its own new region."""
    return task.home is task.home.region.first and not task.events
