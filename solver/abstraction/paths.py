"""The state of one task along a path, and how paths split, meet and repeat.

A piece of a path is a function that changes the state, and gives False if no execution gets through it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from scoopcheck.frontend.core import Expr
from scoopcheck.solver.abstraction.activations import Activation, Summary
from scoopcheck.solver.abstraction.expressions import Evaluator, Variables
from scoopcheck.solver.abstraction.heap import Changes, View
from scoopcheck.solver.abstraction.holds import AbstractTurn, Hold, Holds, joined_turns
from scoopcheck.solver.abstraction.names import CallContext, Object
from scoopcheck.solver.abstraction.values import (
    HERE,
    VOID,
    Ref,
    Value,
    aged,
    default_like,
    join,
    join_some,
    negated,
    relocated,
)
from scoopcheck.solver.abstraction.waits import Logged

Piece: TypeAlias = Callable[[], bool]

_THROWN = "$thrown"


@dataclass(slots=True)
class AbstractFrame:
    """The variables of one activation, and the context in which it runs."""

    variables: Variables
    context: CallContext


@dataclass(slots=True)
class Catcher:
    """A `rescue` whose body is being walked, and the join of the states in which an exception may reach it.

    `variables` is None while none may. `objects` are those that the task had a record of at some such place.
    """

    frame: AbstractFrame
    turns: dict[Hold, AbstractTurn]
    variables: Variables | None = None
    objects: set[Object] = field(default_factory=set)

    def note(self, turns: dict[Hold, AbstractTurn], objects: Iterable[Object]) -> None:
        now = {name: aged(value) for name, value in self.frame.variables.items()}
        self.variables = now if self.variables is None else _joined_variables(self.variables, now)
        self.turns = joined_turns(self.turns, turns)
        self.objects.update(objects)


def _joined_variables(a: Variables, b: Variables) -> Variables:
    variables = dict(a)
    for name, value in b.items():
        old = variables.get(name)
        if old is not value:
            variables[name] = join(default_like(value) if old is None else old, value)
    for name in a.keys() - b.keys():
        variables[name] = join(variables[name], default_like(variables[name]))
    return variables


class _Outcome(NamedTuple):
    variables: Variables
    changes: Changes
    turns: dict[Hold, AbstractTurn]


class PathState:
    """The abstract state of one task on the path that is being walked.

    `routines` and `onces` are those on the stack. `regions_made`, `logged` and `started` only grow.
    """

    def __init__(self, summary: Summary, activation: Activation) -> None:
        self.summary = summary
        self.activation = activation
        self.view = View(summary.heap, activation.invalidate)
        self.started: dict[Activation, None] = {}
        self.holds = Holds(activation.home, self.started)
        self.evaluator = Evaluator(self.holds, summary.statics)
        self.routines: set[str] = set()
        self.onces = activation.inputs.onces
        self.catchers: list[Catcher] = []
        self.regions_made = 0
        self.logged: set[Logged] = set()

    def either(self, frame: AbstractFrame, pieces: Iterable[Piece]) -> bool:
        """Takes any one of `pieces`."""
        first, *others = pieces
        if not others:
            return first()
        joined = None
        for piece in (first, *others):
            if outcome := self._attempt(frame, piece):
                joined = outcome if joined is None else self._join(joined, outcome)
        if joined is None:
            return False
        self._adopt(frame, joined)
        return True

    def repeat(self, frame: AbstractFrame, site: object, piece: Piece) -> None:
        """Takes `piece` any number of times, in a context that stands for many."""
        context = frame.context
        frame.context = context.child(site, many=True)
        started, outer_round = len(self.started), self.holds.round
        self.holds.round = object()
        while outcome := self._attempt(frame, piece):
            if made := self.view.retire(outcome.changes):
                outcome.variables.update({name: aged(old, made) for name, old in outcome.variables.items()})
            before = _Outcome(frame.variables, {}, self.holds.turns)
            if not self._adopt(frame, self._join(before, outcome)) and started == len(self.started):
                break
            started, self.holds.round = len(self.started), object()
        frame.context, self.holds.round = context, outer_round

    def check(self, frame: AbstractFrame, condition: Expr) -> bool:
        """Goes on where `condition` holds. Elsewhere the task raises."""
        if self.evaluator.value(condition, frame.variables) is True:
            return True
        self.may_raise()
        return self.evaluator.assume(condition, True, frame.variables)

    def may_raise(self) -> None:
        """An exception may be raised here. Unless it ends the program, somebody sees the work half done."""
        summary, activation = self.summary, self.activation
        if not self.catchers and activation is summary.root:
            summary.may_fail = True
            return
        summary.steps.spend(self.view.expose())
        if self.onces:
            summary.note_kept_exception()
        if self.catchers:
            self.catchers[-1].note(self.holds.turns, self.view.holders())
        elif activation.owner is None:
            summary.may_fail = True
            summary.note_kept_exception()
        elif not activation.raises or not self.logged <= activation.logged:
            activation.raises = True
            activation.logged |= self.logged
            for caller in activation.callers:
                caller()

    def may_meet_exception(self) -> None:
        """An earlier exception may be raised again here: rules 13 and 14."""
        if self.summary.keeps_exceptions:
            self.may_raise()

    def note_thrown(self, raised: Ref) -> None:
        """One pool has all the objects that are ever raised."""
        if raised.objects:
            self.summary.heap.write(self.summary.statics(_THROWN), _THROWN, Ref(raised.objects))

    def thrown(self) -> Value:
        """Any object that is ever raised, or Void."""
        return self.view.read(self.summary.statics(_THROWN), _THROWN, VOID) or VOID

    def aside(self, frame: AbstractFrame, piece: Piece) -> Piece:
        """Walks `piece` and takes it back. Gives a piece that has the same effect, without another walk."""
        outcome = self._attempt(frame, piece)

        def adopt() -> bool:
            if outcome:
                self._adopt(frame, outcome)
            return outcome is not None

        return adopt

    def read(self, holder: Ref, field: str, default: Value | None) -> Value | None:
        """None if no execution has a value there."""
        self.summary.steps.spend(len(holder.objects))
        value = None
        for each in holder.objects:
            value = join_some(value, self.view.read(each, field, default))
        if value is None:
            return None
        return relocated(value, lambda ref: holder.at if ref.at == HERE else ref.at, holder.depth)

    def write(self, holder: Ref, field: str, value: Value, default: Value | None) -> None:
        self.summary.steps.spend(len(holder.objects))
        value = self.as_field(holder, value)
        mark = self.view.mark()
        for each in holder.objects:
            if each.many or len(holder.objects) > 1:
                self.view.add(each, field, value, default)
            else:
                self.view.replace(each, field, value)
        if not self.holds.is_exclusive(holder):
            self.view.publish(mark)

    def as_field(self, holder: Ref, value: Value) -> Value:
        """`value` as a field of `holder` keeps it."""
        if isinstance(value, Ref) and value.objects and self.holds.same_region(holder, value):
            return Ref(value.objects, value.void, HERE, 0)
        return relocated(
            value, lambda ref: HERE if self.holds.same_region(holder, ref) else ref.at, negated(holder.depth)
        )

    def _attempt(self, frame: AbstractFrame, piece: Piece) -> _Outcome | None:
        variables, turns, mark = frame.variables, self.holds.turns, self.view.mark()
        frame.variables, self.holds.turns = dict(variables), dict(turns)
        passed = piece()
        outcome = _Outcome(frame.variables, self.view.undo(mark), self.holds.turns)
        frame.variables, self.holds.turns = variables, turns
        self.summary.steps.spend(1 + len(variables) // 8 + len(outcome.changes))
        return outcome if passed else None

    def _join(self, a: _Outcome, b: _Outcome) -> _Outcome:
        variables = _joined_variables(a.variables, b.variables)
        return _Outcome(variables, self.view.merged(a.changes, b.changes), joined_turns(a.turns, b.turns))

    def _adopt(self, frame: AbstractFrame, outcome: _Outcome) -> bool:
        """False if that changes nothing."""
        changed = self.view.redo(outcome.changes)
        changed = changed or outcome.turns != self.holds.turns
        changed = changed or any(
            frame.variables.get(name) is not new for name, new in outcome.variables.items()
        )
        frame.variables, self.holds.turns = outcome.variables, outcome.turns
        return changed
