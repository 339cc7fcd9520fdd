"""Exact solutions of loops and recursions that only walk cursors, by a search over their shapes.

Such code creates nothing, and writes fields of fixed objects only. One more thing is let through: a write
through a cursor to a field that the code never reads. That cannot change where the cursors go, so it is
set aside as a *spill*, and applied in the end to every object that the cursor may have been on.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from scoopcheck.frontend.core import Loop, Routine
from scoopcheck.solver.aliasing.fixpoint.bdd import NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.execution import AbstractExecution
from scoopcheck.solver.aliasing.fixpoint.heap import (
    RESULT,
    CellValues,
    Heap,
    HeapCell,
    HeapDelta,
    argument_cells,
    is_field,
)
from scoopcheck.solver.aliasing.fixpoint.lassos import (
    Binding,
    Configuration,
    Lassos,
    NotCursors,
    Shape,
    StemGrammar,
)
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, Loss, ObjectTerm
from scoopcheck.solver.aliasing.fixpoint.unwinding import THROWN
from scoopcheck.solver.aliasing.fixpoint.values import (
    DOUBTFUL,
    GENEROUS,
    UNWRITTEN,
    Content,
    GuardedValue,
    ValueBuilder,
    is_finite,
    just,
)

_COSTLY_FAILURE = 20_000


def solve_loop(execution: AbstractExecution, loop: Loop) -> bool:
    """Runs the loop to its exits. If it is not a walk of cursors, changes nothing and returns False."""
    if execution.dataflow.footprint(loop).creates or loop in execution.not_cursors:
        return False
    walk = _LoopWalk(execution, loop)
    with walk.attempt(), execution.repeating():
        walk.solve(loop)
    return walk.solved


def solve_call(
    execution: AbstractExecution,
    group: int,
    routine: Routine,
    args: Sequence[GuardedValue],
    target: HeapCell | None,
) -> bool:
    """Runs a call into a group of routines that call each other. It may refuse, as `solve_loop` does."""
    if execution.dataflow.footprint(routine).creates or routine in execution.not_cursors:
        return False
    walk = _RecursionWalk(execution, routine)
    with walk.attempt(), execution.repeating(group, walk):
        walk.solve(routine, args, target)
    return walk.solved


class _CursorWalk:
    """An attempt to solve a loop or a recursion as a walk of cursors.

    `data` is the first loss of precision in the values that change, and `control` the first in the exits.
    """

    def __init__(self, execution: AbstractExecution, code: Loop | Routine) -> None:
        self.execution, self.heap, self.domain = execution, execution.heap, execution.domain
        self.bdd, self.objects = self.domain.bdd, self.domain.objects
        self.position = self.domain.position = code.position
        what = "loop" if isinstance(code, Loop) else "recursion"
        self.grammar = StemGrammar(
            self.domain, execution.dataflow.footprint(code).reads, execution.pinned, what
        )
        self.head, self.choices = self.heap.checkpoint(), self.bdd.choices
        self.observed = len(execution.observations)
        self.data: Loss | None = None
        self.control: Loss | None = None
        self.solved = False
        self._code, self._spent = code, self.domain.spent
        self._decided_in_doubt = execution.evaluator.decided_in_doubt
        self._spilled = self.domain.loss(
            f"this {what} writes through a cursor, and to which objects is not kept"
        )
        # A call out of this code to a running recursion would not see the spills of earlier passes.
        self._may_spill = not execution.recursions
        self._spills: dict[tuple[ObjectTerm, str, Content], Guard] = {}
        self._initial: CellValues = {}

    @contextmanager
    def attempt(self) -> Iterator[None]:
        try:
            yield
        except NotCursors as refusal:
            if refusal.args[0] is not self.grammar:
                raise
            self.heap.rewind(self.head)
            del self.execution.observations[self.observed :]
            if self.heap.repeating or self.domain.spent - self._spent > _COSTLY_FAILURE:
                self.execution.not_cursors.add(self._code)

    def install(self, shape: Shape) -> None:
        self.heap.rewind(self.head)
        self.heap.assume(shape.guard)
        self.heap.update(
            {cell: just(held) for cell, held in shape.cells.items() if cell[0] != RESULT[0]}, self.data
        )

    def initial(self, cell: HeapCell) -> GuardedValue:
        """The value of a cell when the walk began. Valid once `configurations` has met the cell."""
        return self._initial.get(cell) or self.heap.get(cell)

    def held_at_first(self, cell: HeapCell) -> Iterable[Content]:
        holder, name = cell
        born = self.objects.link(holder, name) if isinstance(holder, ObjectTerm) else None
        return [born if held is UNWRITTEN else held for held in self.initial(cell).options]

    def configurations(self, changes: CellValues) -> list[tuple[Guard, Configuration]]:
        """Every combination of the candidates of `changes` that some execution has."""
        self._initial.update(self.heap.before(self.head))
        self.control = self.control or self.heap.doubt
        found: list[tuple[Guard, Configuration]] = [(self.heap.alive, {})] if self.heap.alive else []
        for cell, value in changes.items():
            if not found or self._spill(cell, value):
                continue
            self.data = self.data or value.doubt
            self.domain.spend(len(found) * len(value.options))
            found = [
                (both, cells | self._entry(cell, candidate, both))
                for guard, cells in found
                for candidate, when in value.options.items()
                if (both := self.bdd.both(guard, when)) != NEVER
            ]
            most = min(
                self.domain.thresholds.configurations, (DOUBTFUL if self.data else GENEROUS).configurations
            )
            if len(found) > 2 * most or self.grammar.shapes > most:
                raise NotCursors(self.grammar)
        return found

    def outside(self, guard: Guard) -> Guard:
        return self.bdd.forget(guard, self.choices)

    def finish(self, deltas: Sequence[HeapDelta], raises: Sequence[HeapDelta]) -> None:
        self.grammar.solve(exactly=not self.data)
        self.heap.rewind(self.head)
        self.domain.position = self.position
        if self.execution.evaluator.decided_in_doubt > self._decided_in_doubt:
            # A shape has one candidate for each cell, and so decides conditions even if it is not real.
            self.control = self.control or self.data
        doubt = self.control or self.data
        self.execution.unwinding.pass_on(raises, doubt, partial(self._apply_spills, self.heap))
        self.heap.join(deltas, doubt)
        self.heap.doubt = self.heap.doubt or self.control
        self._apply_spills(self.heap)
        for observation in self.execution.observations[self.observed :]:
            observation.doubt = observation.doubt or doubt
            if self._spills:
                observation.cells = self._apply_spills(self.heap.with_cells(observation.cells))
        self.execution.anchors |= self.grammar.anchors
        self.solved = True

    def _entry(self, cell: HeapCell, candidate: Content, guard: Guard) -> Configuration:
        initial = self.initial(cell)
        if not initial.doubt and self.bdd.without(guard, initial.options.get(candidate, NEVER)) == NEVER:
            return {}
        return {cell: candidate if isinstance(candidate, ObjectTerm) or is_finite(candidate) else ANYTHING}

    def _spill(self, cell: HeapCell, value: GuardedValue) -> bool:
        holder, name = cell
        if isinstance(holder, int):
            return False
        allowed = self._may_spill and name not in self.grammar.fields
        if holder.single and holder.newest < self.grammar.since and not (allowed and value.doubt):
            return False
        terms = [holder, *(candidate for candidate in value.options if isinstance(candidate, ObjectTerm))]
        if not allowed or any(term.base.newest > self.grammar.since for term in terms):
            raise NotCursors(self.grammar)
        for candidate, guard in value.options.items():
            if candidate is not UNWRITTEN:
                when = self.outside(self.bdd.both(guard, self.heap.alive))
                key = (holder, name, candidate)
                self._spills[key] = self.bdd.either(self._spills.get(key, NEVER), when)
        return True

    def _apply_spills(self, heap: Heap) -> CellValues:
        writes: dict[tuple[ObjectTerm, str], ValueBuilder] = {}
        for (holder, name, candidate), guard in self._spills.items():
            if isinstance(candidate, ObjectTerm):
                candidate = self.objects.summarise(candidate, self.grammar.since)
            cell = (self.objects.summarise(holder, self.grammar.since), name)
            writes.setdefault(cell, ValueBuilder(self.domain, self._spilled)).add(candidate, guard)
        for (holder, name), written in writes.items():
            heap.store(just(holder, self._spilled), name, written.value(), surely=False)
        return heap.cells


class _LoopWalk(_CursorWalk):
    """The walk of a loop: one pass for each shape at its head."""

    def solve(self, loop: Loop) -> None:
        execution, heap = self.execution, self.heap
        at_head = execution.keeps(execution.dataflow.live_before[loop])
        at_exit = execution.keeps(execution.dataflow.live_after[loop])
        lassos = Lassos(self.grammar, self.grammar.since, self.held_at_first)
        lassos.add({}, heap.alive)
        exits = []
        with execution.catching(at_head) as catcher:
            for shape in lassos.shapes:
                self.install(shape)
                leaves = execution.test(loop)
                self.control = self.control or leaves.doubt
                exits.append(heap.delta(self.head, at_exit)._replace(alive=leaves.true))
                heap.assume(leaves.false)
                with execution.doubting(leaves.doubt):
                    execution.run(loop.body)
                for guard, cells in self.configurations(heap.delta(self.head, at_head).changes):
                    lassos.add(cells, self.outside(guard))
        for shape in lassos.shapes:
            if self._begins_as(shape):
                self.grammar.add_rule(shape.stems[0], ())
                exits[0] = exits[0]._replace(alive=self.bdd.without(exits[0].alive, shape.guard))
        self.finish(exits, catcher.raises)

    def _begins_as(self, shape: Shape) -> bool:
        """Whether the state before the loop is `shape` with an empty stem, and needs no exit of its own."""
        if len(shape.stems) != 1 or shape.others:
            return False
        for cell, held in shape.cells.items():
            if isinstance(held, ObjectTerm):
                if any(p.step is shape.stems[0] and p.cls != p.parent.cls for p in held.prefixes()):
                    return False
                held = _substitute(self, held, {shape.stems[0]: ()})
            initial = self.initial(cell)
            if initial.doubt or self.bdd.without(shape.guard, initial.options.get(held, NEVER)) != NEVER:
                return False
        return True


class _RecursionWalk(_CursorWalk):
    """The walk of a recursion: the shapes in which each routine is entered, returns, and fails."""

    def __init__(self, execution: AbstractExecution, routine: Routine) -> None:
        super().__init__(execution, routine)
        self._entries: dict[Routine, Lassos] = {}
        self._exits: dict[Shape, Lassos] = {}
        self._failures: dict[Shape, Lassos] = {}
        self._rescues = execution.dataflow.footprint(routine).rescues
        self._pending: list[tuple[Routine, Shape]] = []
        self._unsure = execution.unsure

    def solve(self, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None) -> None:
        while True:
            known = self.grammar.shapes
            del self.execution.observations[self.observed :]
            for entered, shape in self._pending:
                self._run(entered, shape)
            self.heap.rewind(self.head)
            with self.execution.catching() as catcher:
                self.call(routine, args, target)
            if self.grammar.shapes == known:
                self.finish([self.heap.delta(self.head, lambda cell: True)], catcher.raises)
                return

    def call(self, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None) -> None:
        if self.execution.unsure is not self._unsure:
            self.control = self.control or self.execution.unsure
        changes = self.heap.delta(self.head, is_field).changes
        deltas, raises = [], []
        for guard, cells in self.configurations(
            changes | dict(zip(argument_cells(routine), args, strict=True))
        ):
            entry, binding = self._enter(routine, cells, self.outside(guard))
            for shape in self._exits[entry].shapes:
                if (alive := self.bdd.both(guard, shape.guard)) != NEVER:
                    returned = {cell: self.initial(cell) for cell in changes} | self._returned(shape, binding)
                    result = returned.pop(RESULT, None)
                    if target and result:
                        returned[target] = result
                    deltas.append(HeapDelta(alive, self.heap.doubt, returned))
            for shape in self._failures[entry].shapes:
                if (alive := self.bdd.both(guard, shape.guard)) != NEVER:
                    left = {cell: self.initial(cell) for cell in changes} | self._returned(shape, binding)
                    raises.append(HeapDelta(alive, self.heap.doubt, left))
        self.execution.unwinding.pass_on(raises, self.data)
        self.heap.join(deltas, self.data)

    def _enter(self, routine: Routine, cells: Configuration, guard: Guard) -> tuple[Shape, Binding]:
        if routine not in self._entries:
            self._entries[routine] = Lassos(self.grammar, self.grammar.since, self.held_at_first)
        entry, binding = self._entries[routine].add(cells, guard)
        if entry not in self._exits:
            since, held = self.objects.tick(), partial(self._held_on_entry, entry)
            self._exits[entry] = Lassos(self.grammar, since, held)
            self._failures[entry] = Lassos(self.grammar, since, held)
            self._pending.append((routine, entry))
        return entry, binding

    def _held_on_entry(self, entry: Shape, cell: HeapCell) -> Iterable[Content]:
        return [entry.cells[cell]] if cell in entry.cells else self.held_at_first(cell)

    def _run(self, routine: Routine, entry: Shape) -> None:
        self.heap.rewind(self.head)
        with self.execution.catching(is_field, self._rescues) as catcher:
            self.install(entry)
            result = self.execution.enter(
                routine, [just(entry.cells[c], self.data) for c in argument_cells(routine)]
            )
        self._leave(self._exits[entry], {RESULT: result} if result else {})
        for raised in catcher.raises:
            self.heap.rewind(self.head)
            exception = self.execution.unwinding.catch([raised])
            self._leave(self._failures[entry], dict(zip(THROWN, exception, strict=True)))

    def _leave(self, ways: Lassos, outcome: CellValues) -> None:
        for guard, cells in self.configurations(self.heap.delta(self.head, is_field).changes | outcome):
            ways.add(cells, self.outside(guard))

    def _returned(self, shape: Shape, binding: Binding) -> CellValues:
        """The cells of an exit, in the terms of one call: the caller's words, and segments of its own."""
        family = self.grammar.family(len(shape.stems))
        own: Binding = {each: (self.grammar.twin(each, family),) for each in shape.stems + shape.others}
        return {
            cell: just(_substitute(self, held, binding | own) if isinstance(held, ObjectTerm) else held)
            for cell, held in shape.cells.items()
        }


def _substitute(walk: _CursorWalk, term: ObjectTerm, binding: Binding) -> ObjectTerm:
    steps = term.steps(term.anchor)
    bound = [
        new for step in steps for new in ((step,) if isinstance(step, str) else binding.get(step, (step,)))
    ]
    return walk.objects.follow(term.anchor, bound)
