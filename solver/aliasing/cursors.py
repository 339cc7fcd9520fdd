"""Exact solutions of loops and recursions that only walk cursors, by a search over their shapes.

Such code creates nothing, and writes fields of fixed objects only. One more thing is let through: a write
through a cursor to a field that the code never reads. That cannot change where the cursors go, so it is
set aside as a *spill*, and applied in the end to every object that the cursor may have been on.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from scoopcheck.frontend.core import Loop, Routine
from scoopcheck.solver.aliasing.guards import NEVER, Guard
from scoopcheck.solver.aliasing.heap import RESULT, Cell, Changes, Heap, Outcome, argument_cells, is_field
from scoopcheck.solver.aliasing.lassos import Binding, Configuration, Grammar, Lassos, NotCursors, Shape
from scoopcheck.solver.aliasing.objects import ANYTHING, Loss, Term
from scoopcheck.solver.aliasing.values import (
    DOUBTFUL,
    GENEROUS,
    UNWRITTEN,
    Candidate,
    Collector,
    Value,
    is_finite,
    just,
)

if TYPE_CHECKING:
    from scoopcheck.solver.aliasing.fixpoint import Fixpoint

_COSTLY_FAILURE = 20_000


def solve_loop(fixpoint: Fixpoint, loop: Loop) -> bool:
    """Runs the loop to its exits. If it is not a walk of cursors, changes nothing and returns False."""
    if fixpoint.outline.footprint(loop).creates or loop in fixpoint.not_cursors:
        return False
    walk = _Loop(fixpoint, loop)
    with walk.attempt(), fixpoint.repeating():
        walk.solve(loop)
    return walk.solved


def solve_call(
    fixpoint: Fixpoint, group: int, routine: Routine, args: Sequence[Value], target: Cell | None
) -> bool:
    """The same for a call to one of a group of routines that call each other."""
    if fixpoint.outline.footprint(routine).creates or routine in fixpoint.not_cursors:
        return False
    walk = _Recursion(fixpoint, routine)
    with walk.attempt(), fixpoint.repeating(group, walk):
        walk.solve(routine, args, target)
    return walk.solved


class _Walk:
    """What loops and recursions share. `data` doubts the values that change, and `control` the way out."""

    def __init__(self, fixpoint: Fixpoint, code: Loop | Routine) -> None:
        self.fixpoint, self.heap, self.domain = fixpoint, fixpoint.heap, fixpoint.domain
        self.guards, self.objects = self.domain.guards, self.domain.objects
        self.position = self.domain.position = code.position
        what = "loop" if isinstance(code, Loop) else "recursion"
        self.grammar = Grammar(self.domain, fixpoint.outline.footprint(code).reads, fixpoint.pinned, what)
        self.head, self.choices = self.heap.mark(), self.guards.choices
        self.observed = len(fixpoint.observations)
        self.data: Loss | None = None
        self.control: Loss | None = None
        self.solved = False
        self._code, self._spent = code, self.domain.spent
        self._spilled = self.domain.loss(
            f"this {what} writes through a cursor, and to which objects is not kept"
        )
        # A call out of this code to a running recursion would not see the spills of earlier passes.
        self._may_spill = not fixpoint.recursions
        self._spills: dict[tuple[Term, str, Candidate], Guard] = {}
        self._initial: Changes = {}

    @contextmanager
    def attempt(self) -> Iterator[None]:
        try:
            yield
        except NotCursors as refusal:
            if refusal.args[0] is not self.grammar:
                raise
            self.heap.rewind(self.head)
            del self.fixpoint.observations[self.observed :]
            if self.heap.repeating or self.domain.spent - self._spent > _COSTLY_FAILURE:
                self.fixpoint.not_cursors.add(self._code)

    def install(self, shape: Shape) -> None:
        self.heap.rewind(self.head)
        self.heap.assume(shape.guard)
        self.heap.update(
            {cell: just(held) for cell, held in shape.cells.items() if cell[0] != RESULT[0]}, self.data
        )

    def initial(self, cell: Cell) -> Value:
        """What a cell that `configurations` has met held when the walk began."""
        return self._initial.get(cell) or self.heap.get(cell)

    def held_at_first(self, cell: Cell) -> Iterable[Candidate]:
        holder, name = cell
        born = self.objects.link(holder, name) if isinstance(holder, Term) else None
        return [born if held is UNWRITTEN else held for held in self.initial(cell).options]

    def configurations(self, changes: Changes) -> list[tuple[Guard, Configuration]]:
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
                if (both := self.guards.both(guard, when)) != NEVER
            ]
            most = min(
                self.domain.limits.configurations, (DOUBTFUL if self.data else GENEROUS).configurations
            )
            if len(found) > 2 * most or self.grammar.shapes > most:
                raise NotCursors(self.grammar)
        return found

    def outside(self, guard: Guard) -> Guard:
        return self.guards.forget(guard, self.choices)

    def finish(self, outcomes: Sequence[Outcome]) -> None:
        self.grammar.solve(exactly=not self.data)
        self.heap.rewind(self.head)
        self.domain.position = self.position
        doubt = self.control or self.data
        self.heap.join(outcomes, doubt)
        self.heap.doubt = self.heap.doubt or self.control
        self._apply_spills(self.heap)
        for observation in self.fixpoint.observations[self.observed :]:
            observation.doubt = observation.doubt or doubt
            if self._spills:
                observation.cells = self._apply_spills(self.heap.with_cells(observation.cells))
        self.fixpoint.anchors |= self.grammar.anchors
        self.solved = True

    def _entry(self, cell: Cell, candidate: Candidate, guard: Guard) -> Configuration:
        initial = self.initial(cell)
        if not initial.doubt and self.guards.without(guard, initial.options.get(candidate, NEVER)) == NEVER:
            return {}
        return {cell: candidate if isinstance(candidate, Term) or is_finite(candidate) else ANYTHING}

    def _spill(self, cell: Cell, value: Value) -> bool:
        holder, name = cell
        if isinstance(holder, int):
            return False
        allowed = self._may_spill and name not in self.grammar.fields
        if holder.single and holder.newest < self.grammar.since and not (allowed and value.doubt):
            return False
        terms = [holder, *(candidate for candidate in value.options if isinstance(candidate, Term))]
        if not allowed or any(term.base.newest > self.grammar.since for term in terms):
            raise NotCursors(self.grammar)
        for candidate, guard in value.options.items():
            if candidate is not UNWRITTEN:
                when = self.outside(self.guards.both(guard, self.heap.alive))
                key = (holder, name, candidate)
                self._spills[key] = self.guards.either(self._spills.get(key, NEVER), when)
        return True

    def _apply_spills(self, heap: Heap) -> Changes:
        writes: dict[tuple[Term, str], Collector] = {}
        for (holder, name, candidate), guard in self._spills.items():
            if isinstance(candidate, Term):
                candidate = self.objects.summarise(candidate, self.grammar.since)
            cell = (self.objects.summarise(holder, self.grammar.since), name)
            writes.setdefault(cell, Collector(self.domain, self._spilled)).add(candidate, guard)
        for (holder, name), written in writes.items():
            heap.store(just(holder, self._spilled), name, written.value(), surely=False)
        return heap.cells


class _Loop(_Walk):
    def solve(self, loop: Loop) -> None:
        fixpoint, heap = self.fixpoint, self.heap
        at_head = fixpoint.keeps(fixpoint.outline.live_before[loop])
        at_exit = fixpoint.keeps(fixpoint.outline.live_after[loop])
        lassos = Lassos(self.grammar, self.grammar.since, self.held_at_first)
        lassos.add({}, heap.alive)
        exits = []
        for shape in lassos.shapes:
            self.install(shape)
            leaves = fixpoint.test(loop)
            self.control = self.control or leaves.doubt
            exits.append(heap.outcome(self.head, at_exit)._replace(alive=leaves.true))
            heap.assume(leaves.false)
            with fixpoint.doubting(leaves.doubt):
                fixpoint.run(loop.body)
            for guard, cells in self.configurations(heap.outcome(self.head, at_head).changes):
                lassos.add(cells, self.outside(guard))
        for shape in lassos.shapes:
            if self._begins_as(shape):
                self.grammar.add_rule(shape.stems[0], ())
                exits[0] = exits[0]._replace(alive=self.guards.without(exits[0].alive, shape.guard))
        self.finish(exits)

    def _begins_as(self, shape: Shape) -> bool:
        """Whether the state before the loop is `shape` with an empty stem, and needs no exit of its own."""
        if len(shape.stems) != 1 or shape.others:
            return False
        for cell, held in shape.cells.items():
            if isinstance(held, Term):
                if any(p.step is shape.stems[0] and p.cls != p.parent.cls for p in held.prefixes()):
                    return False
                held = _substitute(self, held, {shape.stems[0]: ()})
            initial = self.initial(cell)
            if initial.doubt or self.guards.without(shape.guard, initial.options.get(held, NEVER)) != NEVER:
                return False
        return True


class _Recursion(_Walk):
    """Keeps the shapes in which each routine is entered, and for each of those the shapes that it returns."""

    def __init__(self, fixpoint: Fixpoint, routine: Routine) -> None:
        super().__init__(fixpoint, routine)
        self._entries: dict[Routine, Lassos] = {}
        self._exits: dict[Shape, Lassos] = {}
        self._pending: list[tuple[Routine, Shape]] = []
        self._unsure = fixpoint.unsure

    def solve(self, routine: Routine, args: Sequence[Value], target: Cell | None) -> None:
        while True:
            known = self.grammar.shapes
            del self.fixpoint.observations[self.observed :]
            for entered, shape in self._pending:
                self._run(entered, shape)
            self.heap.rewind(self.head)
            self.call(routine, args, target)
            if self.grammar.shapes == known:
                self.finish([self.heap.outcome(self.head, lambda cell: True)])
                return

    def call(self, routine: Routine, args: Sequence[Value], target: Cell | None) -> None:
        if self.fixpoint.unsure is not self._unsure:
            self.control = self.control or self.fixpoint.unsure
        changes = self.heap.outcome(self.head, is_field).changes
        outcomes = []
        for guard, cells in self.configurations(
            changes | dict(zip(argument_cells(routine), args, strict=True))
        ):
            entry, binding = self._enter(routine, cells, self.outside(guard))
            for shape in self._exits[entry].shapes:
                if (alive := self.guards.both(guard, shape.guard)) != NEVER:
                    returned = {cell: self.initial(cell) for cell in changes} | self._returned(shape, binding)
                    result = returned.pop(RESULT, None)
                    if target and result:
                        returned[target] = result
                    outcomes.append(Outcome(alive, self.heap.doubt, returned))
        self.heap.join(outcomes, self.data)

    def _enter(self, routine: Routine, cells: Configuration, guard: Guard) -> tuple[Shape, Binding]:
        if routine not in self._entries:
            self._entries[routine] = Lassos(self.grammar, self.grammar.since, self.held_at_first)
        entry, binding = self._entries[routine].add(cells, guard)
        if entry not in self._exits:
            self._exits[entry] = Lassos(
                self.grammar, self.objects.tick(), partial(self._held_on_entry, entry)
            )
            self._pending.append((routine, entry))
        return entry, binding

    def _held_on_entry(self, entry: Shape, cell: Cell) -> Iterable[Candidate]:
        return [entry.cells[cell]] if cell in entry.cells else self.held_at_first(cell)

    def _run(self, routine: Routine, entry: Shape) -> None:
        self.install(entry)
        result = self.fixpoint.enter(
            routine, [just(entry.cells[c], self.data) for c in argument_cells(routine)]
        )
        changes = self.heap.outcome(self.head, is_field).changes
        for guard, cells in self.configurations(changes | ({RESULT: result} if result else {})):
            self._exits[entry].add(cells, self.outside(guard))

    def _returned(self, shape: Shape, binding: Binding) -> Changes:
        """The cells of an exit, in the terms of one call: the caller's words, and segments of its own."""
        family = self.grammar.family(len(shape.stems))
        own: Binding = {each: (self.grammar.twin(each, family),) for each in shape.stems + shape.others}
        return {
            cell: just(_substitute(self, held, binding | own) if isinstance(held, Term) else held)
            for cell, held in shape.cells.items()
        }


def _substitute(walk: _Walk, term: Term, binding: Binding) -> Term:
    steps = term.steps(term.anchor)
    bound = [
        new for step in steps for new in ((step,) if isinstance(step, str) else binding.get(step, (step,)))
    ]
    return walk.objects.follow(term.anchor, bound)
