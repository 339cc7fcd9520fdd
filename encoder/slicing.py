"""Which shared data decides anything, and what each reservation leaves in it.

A variable matters if it reaches a guard: a branch, a wait condition, a check or a call target. Then so
does whatever is written to the field that it stands for. All other data is dropped.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from scoopcheck.encoder.events import Task
from scoopcheck.encoder.ranges import Interval, Ranges, SharedRanges, hull
from scoopcheck.encoder.shared_fields import ABSENT, Cell, SharedRead, Visit
from scoopcheck.encoder.terms import INT, Formula, Number, Term, Terms, bounds, sort_of, subterms
from scoopcheck.encoder.unrolled import Caveat, Unrolling
from scoopcheck.encoder.unrolling.sequences import item_of
from scoopcheck.encoder.unrolling.values import count_of, number_of
from scoopcheck.frontend.core import DEFAULTS, Sort
from scoopcheck.frontend.deadline import Deadline

LONGEST_SHARED = 128
"""Items of a shared container beyond this place may be any value."""
MOST_ITEMS_FOLLOWED = 20_000
"""So may all items, once this many reads of them have been followed back."""


@dataclass(eq=False, slots=True)
class Datum:
    """A shared scalar, count or item. `left` is what each writer leaves in it.

    A counter has `steps`: what each writer adds, by a term that does not need the value it started from.
    """

    cell: Cell
    is_item: bool
    initial: Any
    left: dict[Visit, Any]
    steps: dict[Visit, Number] | None
    readers: dict[Visit, Term] = field(default_factory=dict)


def _step(terms: Terms, after: Any, before: Any, memo: dict[Term, Number | None]) -> Number | None:
    """`after - before`, if `before` cancels out."""
    if after is before or not isinstance(after, Term):
        return 0 if after is before else None
    if after not in memo:
        memo[after] = None
        if after.op == "ite":
            a, b = (_step(terms, side, before, memo) for side in after.args[1:])
            memo[after] = None if a is None or b is None else terms.ite(after.args[0], a, b)
        elif after.op == "+":
            for place, part in enumerate(after.args):
                if (step := _step(terms, part, before, memo)) is not None:
                    memo[after] = terms.sum((step, *after.args[:place], *after.args[place + 1 :]))
                    break
    return memo[after]


class Slice:
    """The part of the shared data and the inputs that reaches a guard.

    `definitions` tie each item at a symbolic index to the items at fixed ones.

    `facts` hold of the terms that matter, in every execution. The guards in `also` matter too.
    """

    def __init__(self, unrolling: Unrolling, deadline: Deadline, also: Iterable[Formula] = ()) -> None:
        self._unrolling = unrolling
        self._terms = unrolling.terms
        self._deadline = deadline
        self._seen: set[Term] = set()
        self.shared_ranges = SharedRanges(unrolling.unknowns)
        self.data: dict[tuple[Cell, int | None], Datum] = {}
        self.items: list[tuple[Term, SharedRead]] = []
        self.definitions: list[Formula] = []
        self.facts: list[Formula] = []
        self.caveats: list[Caveat] = []
        self.inputs: Counter[Task] = Counter()
        """How many of its inputs, from the first, matter to each task."""
        self.loose = False
        """Whether some item that matters was left free to be any value."""
        self._include([*self._guards(), *also])

    def has(self, term: Term) -> bool:
        return term in self._seen

    def bears_on(self, variable: Term) -> bool:
        """Whether `variable` matters, or stands for a field that does."""
        unknown = self._unrolling.unknowns.get(variable)
        return variable in self._seen or (unknown is not None and unknown.cell in self.cells)

    @cached_property
    def cells(self) -> set[Cell]:
        return {cell for cell, _ in self.data}

    @cached_property
    def ranges(self) -> dict[Datum, Interval]:
        """An interval for each integer. No chain of writes is longer than the number of writers."""
        data = [datum for datum in self.data.values() if sort_of(datum.initial) is INT]
        ranges = dict[Datum, Interval]((datum, (0, 0)) for datum in data)
        for _ in range(len({writer.reservation for datum in data for writer in datum.left}) + 2):
            self._deadline.check()
            known = Ranges(self.intervals(ranges))
            wider = {d: hull(ranges[d], known.of(d.initial), *map(known.of, d.left.values())) for d in data}
            if wider == ranges:
                break
            ranges = wider
        return ranges

    def intervals(self, ranges: Mapping[Datum, Interval]) -> dict[Term, Interval]:
        """For the variables that stand for those integers."""
        by_cell: dict[tuple[Cell, bool], Interval] = {}
        for datum, interval in ranges.items():
            key = datum.cell, datum.is_item
            by_cell[key] = hull(interval, by_cell.get(key, interval))
        return {
            variable: by_cell[key]
            for variable, unknown in self._unrolling.unknowns.items()
            if (key := (unknown.cell, unknown.index is not None)) in by_cell
        }

    def _guards(self) -> Iterator[Formula]:
        for task in self._unrolling.tasks:
            yield task.logged.guard if task.logged else True
            yield from (event.mark.guard for event in task.events)
        yield from (reservation.guard for reservation in self._unrolling.reservations)
        for marks in self._unrolling.entries.values():
            yield from (mark.guard for mark in marks)

    def _include(self, roots: Iterable[Any]) -> None:
        unrolling, pending = self._unrolling, list(roots)
        inputs = {v: (task, n) for task in unrolling.tasks for n, (_, v) in enumerate(task.inputs, 1)}
        while pending:
            self._deadline.check()
            for term in subterms([pending.pop()], self._seen):
                if unknown := unrolling.unknowns.get(term):
                    pending += self._define(term, unknown)
                elif term in inputs:
                    # Inputs are told apart by their order, so it matters which earlier ones are read.
                    task, count = inputs[term]
                    pending += (mark.guard for mark, _ in task.inputs[self.inputs[task] : count])
                    self.inputs[task] = max(self.inputs[task], count)
                for define in unrolling.deferred.pop(term, ()):
                    define()
                if term in unrolling.facts:
                    self.facts.append(unrolling.facts[term])
                    pending.append(unrolling.facts[term])
                pending += (caveat.hint for caveat in unrolling.caveats.get(term, ()))
        self.caveats = [
            caveat
            for term, caveats in unrolling.caveats.items()
            if term is None or term in self._seen
            for caveat in caveats
        ]

    def _define(self, variable: Term, unknown: SharedRead) -> Iterator[Any]:
        """Notes that `variable` matters, and gives the terms that it depends on."""
        cell, index = unknown.cell, unknown.index
        if index is not None:
            self.items.append((variable, unknown))
            low, high = bounds(index)
            high = min(high, self.shared_ranges.of_cell(cell)[1])
            followed = LONGEST_SHARED if len(self.items) <= MOST_ITEMS_FOLLOWED else 0
            self.loose = self.loose or high > followed
            places = range(int(max(low, 1)), int(min(high, followed)) + 1)
            if isinstance(index, Term):
                for place in places:
                    same = self._terms.eq(
                        variable, self._part(unknown.visit.incoming, cell, place, unknown.sort)
                    )
                    self.definitions.append(self._terms.implies(self._terms.eq(index, place), same))
                    yield self.definitions[-1]
            if isinstance(index, Term) or not places:
                return
        if (cell, index) not in self.data:
            datum = self.data[cell, index] = self._datum(cell, index, unknown.sort)
            yield datum.initial
            yield from (datum.steps or datum.left).values()
        self.data[cell, index].readers[unknown.visit] = variable

    def _part(self, value: Any, cell: Cell, index: int | None, sort: Sort) -> Any:
        """A value of `cell` as the solver sees it. Where there is none, any will do."""
        if cell.sort is Sort.SEQ and value is not ABSENT:
            value = count_of(value) if index is None else item_of(self._terms, value, index, sort)
        value = DEFAULTS[sort] if value is ABSENT else value
        return number_of(self._terms, value) if sort is Sort.REF else value

    def _datum(self, cell: Cell, index: int | None, sort: Sort) -> Datum:
        left = {visit: self._part(visit.outgoing, cell, index, sort) for visit in cell.writes()}
        steps: dict[Visit, Number] | None = None
        if sort is INT and index is None:
            found = {visit: self._step_of(visit, cell, value) for visit, value in left.items()}
            known = {visit: step for visit, step in found.items() if step is not None}
            steps = known if len(known) == len(found) else None
        return Datum(cell, index is not None, self._part(cell.initial, cell, index, sort), left, steps)

    def _step_of(self, visit: Visit, cell: Cell, left: Number) -> Number | None:
        found = self._part(visit.incoming, cell, None, INT)
        return self._terms.sub(left, found) if visit.slot is cell else _step(self._terms, left, found, {})
