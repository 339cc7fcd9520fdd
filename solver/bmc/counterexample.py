"""From a model to the plan of an execution."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from scoopcheck.encoder.constraints.state import ModelState
from scoopcheck.encoder.events import Mark, Region, Reservation, Reserve, Task
from scoopcheck.encoder.formula import Encoding
from scoopcheck.encoder.terms import INT, Formula, Term
from scoopcheck.encoder.unrolled import Rounding
from scoopcheck.encoder.unrolling.reals import lemma
from scoopcheck.frontend.core import DEFAULTS, Scalar
from scoopcheck.solver.interpreter.plans import Plan, TaskId


class Standing(IntEnum):
    """Where a reservation stands in the end. In one queue, a lower one joined earlier."""

    LEFT = 0
    HEAD = 1
    WAITING = 2


@dataclass(frozen=True, slots=True)
class Move:
    """A reserve that the model has done."""

    task: TaskId
    time: tuple[int, int]
    standings: Mapping[Region, Standing]


def _is_over(state: ModelState, reservation: Reservation) -> Formula:
    """It has left its queue, or might as well have: it is released, and none of its calls can wait."""
    can_wait = any(call.events for call in reservation.calls)
    return state.closed(reservation) if can_wait else state.released(reservation)


def _inputs(encoding: Encoding, task: Task) -> list[tuple[Mark, Any]]:
    return task.inputs[: encoding.relevant.inputs[task]]


def _roundings(encoding: Encoding) -> list[Rounding]:
    return [caveat.rounding for caveat in encoding.relevant.caveats if caveat.rounding]


def observed(encoding: Encoding) -> list[Term]:
    """The terms whose values a `Model` needs."""
    state, clocks = encoding.state, encoding.clocks

    def parts() -> Iterator[Any]:
        yield from encoding.shows.values()
        for task in state.unrolling.tasks:
            yield task.logged and task.logged.guard
            for mark, variable in _inputs(encoding, task):
                yield from (mark.guard, variable, *state.unrolling.numerals.get(variable, ()))
        for rounding in _roundings(encoding):
            yield from rounding.operands
        for reservation in state.unrolling.reservations:
            if event := reservation.event:
                yield from (
                    state.joined(reservation),
                    state.retried_last(event),
                    clocks and clocks.reserved(event),
                )
                yield from (state.served(reservation), _is_over(state, reservation))

    return list(dict.fromkeys(part for part in parts() if isinstance(part, Term)))


class Model:
    """Z3's model of a query, read as the state of tasks and reservations."""

    def __init__(self, encoding: Encoding, values: Mapping[Term, Scalar]) -> None:
        self._encoding = encoding
        self._state = encoding.state
        self._values = values
        root = self._state.unrolling.tasks[0]
        self._ids: dict[Task, TaskId] = {root: ()}
        for task in self._state.unrolling.tasks:
            if task in self._ids:
                logged = (
                    child for child in task.children if child.logged and self._value(child.logged.guard)
                )
                self._ids.update({child: (*self._ids[task], n) for n, child in enumerate(logged)})

    def _value(self, term: Any) -> Any:
        if not isinstance(term, Term):
            return term
        if term in self._values:
            return self._values[term]
        return min(max(0, term.low), term.high) if term.sort is INT else DEFAULTS[term.sort]

    def lemmas(self) -> list[Formula]:
        """How the operations on reals truly round, for the operands that they have here."""
        lemmas = (
            lemma(self._state.terms, rounding, [self._value(operand) for operand in rounding.operands])
            for rounding in _roundings(self._encoding)
        )
        return [each for each in lemmas if each is not True]

    def _input(self, variable: Term) -> Any:
        valid, number = self._state.unrolling.numerals.get(variable, (False, 0))
        return str(self._value(number)) if self._value(valid) else self._value(variable)

    def shows(self) -> list[Mark]:
        return [mark for mark, shown in self._encoding.shows.items() if self._value(shown)]

    def inputs(self) -> dict[TaskId, tuple[Scalar, ...]]:
        return {
            name: tuple(
                self._input(variable)
                for mark, variable in _inputs(self._encoding, task)
                if self._value(mark.guard)
            )
            for task, name in self._ids.items()
            if task.inputs
        }

    def moves(self) -> list[Move]:
        """In the order of their clocks, if there are any, and without the attempts that fail at the end."""
        state, clocks, moves = self._state, self._encoding.clocks, []
        for task, name in self._ids.items():
            for event in task.events:
                if isinstance(event, Reserve) and not self._value(state.retried_last(event)):
                    taken = [r for r in event.reservations if self._value(state.joined(r))]
                    if taken:
                        time = self._value(clocks.reserved(event)) if clocks else 0
                        moves.append(
                            Move(name, (time, taken[0].index), {r.region: self._standing(r) for r in taken})
                        )
        return sorted(moves, key=lambda move: move.time)

    def _standing(self, reservation: Reservation) -> Standing:
        if self._value(_is_over(self._state, reservation)):
            return Standing.LEFT
        return Standing.HEAD if self._value(self._state.served(reservation)) else Standing.WAITING

    def plan(self) -> Plan:
        """For a model of the exact formula."""
        return Plan(tuple(move.task for move in self.moves()), self.inputs())
