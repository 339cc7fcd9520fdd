"""Widening: solves any loop or recursion, by an over-approximation.

A *table* gives a value to each cell that the code changes. The code is run from the table, and what comes
out is added to it, until nothing is new: then the table is closed under the code. Three things end this:

- The objects that the code creates become one summary per instruction and chain of calls.
- The choices that it makes are forgotten.
- A term that extends one that its cell already holds (a lasso) gets a star on the extension. If the cell
  still grows, the star goes on all the fields that it walks, and at last the cell may be anything.

The last pass is kept as it came out, so the objects of the last iteration stay apart from the summaries.
That pass starts from the closed table, so its raises stand for those of all the passes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence

from scoopcheck.frontend.core import Loop, Routine
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.execution import AbstractExecution
from scoopcheck.solver.aliasing.fixpoint.heap import (
    RESULT,
    CellValues,
    HeapCell,
    HeapDelta,
    argument_cells,
    is_field,
)
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, ObjectTerm, Segment, language
from scoopcheck.solver.aliasing.fixpoint.regex import fields, star, union
from scoopcheck.solver.aliasing.fixpoint.unwinding import THROWN
from scoopcheck.solver.aliasing.fixpoint.values import (
    AS_BORN,
    FRUGAL,
    Content,
    GuardedValue,
    ValueBuilder,
    is_finite,
    just,
)

# How often a cell may grow before each coarser measure is taken.
_BEFORE_LASSOS, _BEFORE_COLLAPSE, _BEFORE_ANYTHING = 1, 5, 40


def solve_loop(execution: AbstractExecution, loop: Loop) -> None:
    """Runs the loop to its exits."""
    heap, dataflow = execution.heap, execution.dataflow
    widening = _Widening(execution, loop)
    keep = execution.keeps(dataflow.live_before[loop])
    table = _Table(widening, {})
    with execution.repeating(), execution.doubting(widening.doubt), execution.domain.rationed():
        while True:
            widening.restart()
            with execution.catching(keep) as catcher:
                heap.update(table.values)
                leaves = execution.test(loop)
                heap.assume(leaves.false)
                execution.run(loop.body)
            last = heap.delta(widening.head, keep)
            if last.alive == NEVER or not table.absorb(widening.abstract(last.changes, last.alive)):
                break
    heap.rewind(widening.head)
    execution.unwinding.pass_on(catcher.raises, widening.doubt)
    # What the test raises from here on is among the raises of the last pass.
    with execution.doubting(widening.doubt), execution.catching(keep):
        may_skip = execution.test(loop)
        certain = may_skip.true == widening.head.alive and not may_skip.doubt and not heap.doubt
        heap.rewind(widening.head)
        if execution.domain.thresholds is FRUGAL:
            heap.update(table.values)
        else:
            heap.join([HeapDelta(heap.alive, None, {}), last], widening.doubt)
        heap.doubt = None
        heap.assume(execution.test(loop).true)
    # If the loop can be skipped, what it leaves alone is as certain as it was.
    heap.doubt = widening.head.doubt or (heap.doubt if certain else widening.doubt)


def solve_call(
    execution: AbstractExecution,
    group: int,
    routine: Routine,
    args: Sequence[GuardedValue],
    target: HeapCell | None,
) -> None:
    """Runs a call into a group of routines that call each other."""
    recursion = _RecursionWidening(execution, routine)
    with (
        execution.repeating(group, recursion),
        execution.doubting(recursion.doubt),
        execution.domain.rationed(),
    ):
        recursion.solve(routine, args, target)


class _Widening:
    """The abstraction of the passes through one loop or recursion, which begins at `head`."""

    def __init__(self, execution: AbstractExecution, code: Loop | Routine) -> None:
        self.execution, self.heap, self.domain = execution, execution.heap, execution.domain
        self.position = self.domain.position = code.position
        what = "loop" if isinstance(code, Loop) else "recursion"
        self.doubt = self.domain.loss(f"this {what} does more than walk cursors, so its states were merged")
        self.head = self.heap.checkpoint()
        self.initial: CellValues = {}
        self._choices, self._since = self.domain.bdd.choices, self.domain.objects.tick()
        self._observed = len(execution.observations)
        self._walked = frozenset[str]()
        self._renamed: dict[ObjectTerm, ObjectTerm] = {}
        self._widest: dict[ObjectTerm, ObjectTerm] = {}
        self._summaries: dict[Hashable, ObjectTerm] = {}

    def restart(self) -> None:
        self.heap.rewind(self.head)
        del self.execution.observations[self._observed :]

    def abstract(self, changes: CellValues, alive: Guard) -> CellValues:
        """The changes of a pass, with no object, segment or choice of that pass in them."""
        self.domain.position = self.position
        self.initial.update(self.heap.before(self.head))
        parts: dict[HeapCell, list[GuardedValue]] = {}
        for (holder, name), value in changes.items():
            cell = (self.summary(holder) if isinstance(holder, ObjectTerm) else holder, name)
            parts.setdefault(cell, []).append(self._abstract_value(value, alive))
            if cell[0] != holder and cell not in changes:
                parts[cell].append(self.initial.get(cell) or self.heap.get(cell))
        return {cell: self._united(values) for cell, values in parts.items()}

    def _abstract_value(self, value: GuardedValue, alive: Guard) -> GuardedValue:
        bdd, options = self.domain.bdd, dict[Content, Guard]()
        self.domain.spend(len(value.options))
        for candidate, guard in value.options.items():
            held = self.summary(candidate) if isinstance(candidate, ObjectTerm) else candidate
            if self.domain.thresholds is FRUGAL:
                options[held] = ALWAYS
            elif (outside := bdd.forget(bdd.both(guard, alive), self._choices)) != NEVER:
                options[held] = bdd.either(options.get(held, NEVER), bdd.simplify(outside, self.head.alive))
        return GuardedValue(options, self.doubt)

    def _united(self, values: list[GuardedValue]) -> GuardedValue:
        if len(values) == 1:
            return values[0]
        united = ValueBuilder(self.domain, self.doubt)
        for value in values:
            united.include(value)
        return united.value()

    def summary(self, term: ObjectTerm) -> ObjectTerm:
        if term not in self._renamed:
            self._renamed[term] = self._without_new_objects(term) if term.newest > self._since else term
        term = self._renamed[term]
        if self.domain.thresholds is not FRUGAL or term.firm is term:
            return term
        # One summary per trunk keeps the tables small.
        if term not in self._widest:
            if not (walked := fields(language(term.steps(term.trunk)))) <= self._walked:
                self._walked, self._widest = self._walked | walked, {}
            self._widest[term] = self.domain.objects.spread(term.trunk, star(union(self._walked)), term.cls)
        return self._widest[term]

    def _without_new_objects(self, term: ObjectTerm) -> ObjectTerm:
        base = term.base
        if base.newest > self._since:
            if base.site not in self._summaries:
                self._summaries[base.site] = self.domain.objects.create(base.cls, base.site, single=False)
            base = self._summaries[base.site]
        return self.domain.objects.summarise(term, self._since, base)


class _Table:
    """The widened values of the cells that change. Any other holds what it did before the code began."""

    def __init__(self, widening: _Widening, values: CellValues) -> None:
        self.values = values
        self._widening, self._domain = widening, widening.domain
        self._growth = Counter[HeapCell]()
        self._coarse = False

    def absorb(self, changes: CellValues) -> bool:
        """Makes the table cover `changes`, and says whether it had to grow."""
        widening, grew = self._widening, False
        if self._domain.thresholds is FRUGAL and not self._coarse:
            self.values = widening.abstract(self.values, ALWAYS)
            self._coarse = grew = True
        for cell in self.values | changes:
            initial = widening.initial.get(cell) or widening.heap.get(cell)
            old, new = self.values.get(cell, initial), changes.get(cell, initial)
            if new.options.items() <= old.options.items():
                continue
            self._domain.spend(len(old.options) * len(new.options) // 4)
            fresh = {held: guard for held, guard in new.options.items() if not self._covers(old, held, guard)}
            if fresh:
                self.values[cell] = self._widened(old, fresh, self._growth[cell])
                self._growth[cell] += 1
                grew = True
        return grew

    def _covers(self, value: GuardedValue, candidate: Content, guard: Guard) -> bool:
        bdd = self._domain.bdd
        missing = bdd.without(bdd.both(guard, self._widening.head.alive), value.options.get(candidate, NEVER))
        for held, when in value.options.items():
            if missing == NEVER:
                break
            if self._stands_for(held, candidate):
                missing = bdd.without(missing, when)
        return missing == NEVER

    def _widened(self, old: GuardedValue, fresh: dict[Content, Guard], growth: int) -> GuardedValue:
        if growth >= _BEFORE_ANYTHING or self._domain.overdrawn:
            return just(ANYTHING, self._widening.doubt)
        hasty = self._domain.thresholds is FRUGAL
        bdd, options = self._domain.bdd, dict(old.options)
        for candidate, guard in fresh.items():
            if candidate not in options and isinstance(candidate, ObjectTerm):
                candidate = self._lasso(candidate, old) if hasty or growth >= _BEFORE_LASSOS else candidate
            elif candidate not in options and not is_finite(candidate):
                candidate = ANYTHING
            wider = ALWAYS if hasty or growth >= _BEFORE_COLLAPSE else guard
            options[candidate] = bdd.either(options.get(candidate, NEVER), wider)
        if growth >= (2 if hasty else _BEFORE_COLLAPSE) or len(options) > FRUGAL.candidates:
            options = self._domain.collapse(options)
        summaries = [held for held in options if isinstance(held, ObjectTerm) and held.firm is not held]
        result = ValueBuilder(self._domain, self._widening.doubt)
        for candidate, guard in options.items():
            larger = next(
                (each for each in summaries if each is not candidate and self._stands_for(each, candidate)),
                None,
            )
            if larger is None or bdd.without(guard, options[larger]) != NEVER:
                result.add(candidate, guard)
            elif candidate in summaries:
                summaries.remove(candidate)
        return result.value()

    def _lasso(self, term: ObjectTerm, old: GuardedValue) -> ObjectTerm:
        for start in term.parent.prefixes() if term.depth else ():
            if start in old.options and start.cls == term.cls:
                repeated = language(term.steps(start))
                last = start.step
                if isinstance(last, Segment) and not last.single and start.parent.cls == term.cls:
                    start, repeated = start.parent, union((repeated, last.language))
                return self._domain.objects.spread(start, star(repeated), term.cls)
        return term

    def _stands_for(self, large: Content, small: Content) -> bool:
        if isinstance(large, ObjectTerm) and isinstance(small, ObjectTerm):
            return self._domain.objects.covers(large, small)
        return large is ANYTHING


class _RecursionWidening(_Widening):
    """The widening of a recursion. Each routine has a table each of its entries, exits and failures."""

    def __init__(self, execution: AbstractExecution, routine: Routine) -> None:
        super().__init__(execution, routine)
        self._entries: dict[Routine, _Table] = {}
        self._exits: dict[Routine, _Table] = {}
        self._failures: dict[Routine, _Table] = {}
        self._rescues = execution.dataflow.footprint(routine).rescues
        self._entered: list[Routine] = []
        self._grew = False

    def solve(self, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None) -> None:
        heap = self.heap
        with self.execution.catching():
            self.execution.enter(routine, args)
        # No call has returned yet, so these are the executions that make none.
        certain = heap.alive == self.head.alive and not heap.doubt
        while True:
            self._grew = False
            self.restart()
            self._close()
            with self.execution.catching() as catcher:
                result = self.execution.enter(routine, args)
            if not self._grew:
                break
        last = heap.delta(self.head, lambda cell: True)
        heap.rewind(self.head)
        self.execution.unwinding.pass_on(catcher.raises, self.doubt)
        heap.join([last], self.doubt)
        if target and result:
            heap.put(target, result.doubted(self.doubt))
        heap.doubt = self.head.doubt or (None if certain else self.doubt)

    def call(self, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None) -> None:
        heap = self.heap
        changes = heap.delta(self.head, lambda cell: True).changes
        written = {cell: value for cell, value in changes.items() if is_field(cell)}
        if routine not in self._entries:
            self._entered.append(routine)
        self._add(self._entries, routine, written | dict(zip(argument_cells(routine), args, strict=True)))
        if routine in self._failures:
            start, failure = heap.checkpoint(), self._failures[routine].values
            self._come_back(changes, failure)
            self.execution.unwinding.throw([failure[cell] for cell in THROWN], heap.alive, self.doubt)
            heap.rewind(start)
        if routine not in self._exits:
            heap.alive = NEVER
            return
        returned = self._exits[routine].values
        self._come_back(changes, returned)
        if target and RESULT in returned:
            heap.put(target, returned[RESULT])

    def _come_back(self, changes: CellValues, left: CellValues) -> None:
        """Gives the heap the fields that a call has `left`. `changes` were made before the call."""
        # The objects that the callers have created are now among the summaries.
        variables = {cell: self._summarised(value) for cell, value in changes.items() if not is_field(cell)}
        self.heap.update(variables)
        written = {cell: self.initial.get(cell, AS_BORN) for cell in changes if is_field(cell)}
        self.heap.update(
            written | {cell: value for cell, value in left.items() if is_field(cell)}, self.doubt
        )

    def _close(self) -> None:
        """Runs each routine once from its entries: first as they are met, then callees first."""
        known = len(self._entered)
        for routine in reversed(self._entered[:known]):
            self._run(routine)
        while known < len(self._entered):
            self._run(self._entered[known])
            known += 1

    def _run(self, routine: Routine) -> None:
        entry = self._entries[routine].values
        with self.execution.catching(is_field, self._rescues) as catcher:
            self.heap.update({cell: value for cell, value in entry.items() if is_field(cell)})
            result = self.execution.enter(routine, [entry[cell] for cell in argument_cells(routine)])
        if self.heap.alive != NEVER:
            changes = self.heap.delta(self.head, is_field).changes
            self._add(self._exits, routine, changes | ({RESULT: result} if result else {}))
        self.heap.rewind(self.head)
        if catcher.raises:
            thrown = dict(zip(THROWN, self.execution.unwinding.catch(catcher.raises), strict=True))
            self._add(self._failures, routine, self.heap.delta(self.head, is_field).changes | thrown)
            self.heap.rewind(self.head)

    def _add(self, tables: dict[Routine, _Table], routine: Routine, changes: CellValues) -> None:
        if routine in tables:
            self._grew |= tables[routine].absorb(self.abstract(changes, self.heap.alive))
        else:
            tables[routine] = _Table(self, self.abstract(changes, self.heap.alive))
            self._grew = True

    def _summarised(self, value: GuardedValue) -> GuardedValue:
        if all(not isinstance(held, ObjectTerm) or self.summary(held) is held for held in value.options):
            return value
        result = ValueBuilder(self.domain, self.doubt)
        for held, guard in value.options.items():
            result.add(self.summary(held) if isinstance(held, ObjectTerm) else held, guard)
        return result.value()
