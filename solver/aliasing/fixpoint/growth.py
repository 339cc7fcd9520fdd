"""Exact solutions of loops and recursions that build lists, by induction on the number of levels.

The first few iterations, or depths of recursion, are run one by one. If one more then only pumps the state
(`levels.py`), so do all further ones, and the pumped level becomes a chain (`chains.py`). The `margin` is the
number of levels on each side of it that stay in the heap, for later code to read and write.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager

from scoopcheck.frontend.core import Loop, Routine, Sort
from scoopcheck.frontend.traversal import assigned
from scoopcheck.solver.aliasing.fixpoint.bdd import NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.chains import Chain, Place
from scoopcheck.solver.aliasing.fixpoint.execution import AbstractExecution
from scoopcheck.solver.aliasing.fixpoint.heap import (
    RESULT,
    CellValues,
    Checkpoint,
    HeapCell,
    HeapDelta,
    Keep,
    Unsealed,
)
from scoopcheck.solver.aliasing.fixpoint.levels import Irregular, Levels, State
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, Loss, ObjectTerm
from scoopcheck.solver.aliasing.fixpoint.values import AS_BORN, GENEROUS, GuardedValue, is_finite, just

_WENT_DEEPER: HeapCell = (RESULT[0], "$went deeper")


class Growth:
    """The `chains` of one run, each with the code that built it.

    `margins` has those that are not the narrow one; 0 rules the code out. An attempt gets `ration` steps.
    """

    NARROW, WIDE = 2, 5

    def __init__(self, execution: AbstractExecution, margins: dict[Loop | Routine, int], ration: int) -> None:
        self.chains: dict[Chain, Loop | Routine] = {}
        self.execution, self.ration = execution, ration
        self._margins = margins

    def solve_loop(self, loop: Loop) -> bool:
        """Runs the loop to its exits. If it does not grow evenly, changes nothing and returns False."""
        if not self._is_worth_trying(loop):
            return False
        attempt = _LoopGrowth(self, loop, self._margins.get(loop, self.NARROW))
        with attempt.undone_if_irregular():
            attempt.solve(loop)
        return attempt.solved

    def solve_call(
        self, group: int, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None
    ) -> bool:
        """Runs a call into a group of routines that call each other. It may refuse, as `solve_loop` does."""
        if not self._is_worth_trying(routine) or self.execution.dataflow.footprint(routine).rescues:
            return False
        attempt = _RecursionGrowth(self, routine, self._margins.get(routine, self.NARROW))
        with attempt.undone_if_irregular():
            attempt.solve(group, args, target)
        return attempt.solved

    def run(self) -> dict[Loop | Routine, int]:
        """Runs the program. If that disturbs a chain the run is void, and it gives the margins to change."""
        try:
            self.execution.run_program()
        except Unsealed as load:
            code = next(code for chain, code in self.chains.items() if load.placeholder in chain.placeholders)
            return {code: 0 if load.is_walking or code in self._margins else self.WIDE}
        entered = [code for chain, code in self.chains.items() if chain.placeholders]
        heaps = [seen.cells for seen in self.execution.observations] if entered else []
        writes_anywhere = any(holder is ANYTHING for cells in heaps for holder, _ in cells)
        return dict.fromkeys(entered if writes_anywhere else (), 0)

    def _is_worth_trying(self, code: Loop | Routine) -> bool:
        execution = self.execution
        return (
            bool(self.ration and self._margins.get(code, self.NARROW))
            and execution.dataflow.footprint(code).creates
            and not execution.heap.repeating
            and execution.domain.thresholds is GENEROUS
        )


class _Attempt:
    """An attempt to solve one loop or recursion. The level `middle` has a margin of levels before it."""

    def __init__(self, growth: Growth, code: Loop | Routine, margin: int) -> None:
        self.execution, self.heap = growth.execution, growth.execution.heap
        self.domain, self.bdd = self.heap.domain, self.heap.domain.bdd
        self.margin, self.middle = margin, margin + 1
        self.head, self.observed = self.heap.checkpoint(), len(self.execution.observations)
        self.solved = False
        what = "loop" if isinstance(code, Loop) else "recursion"
        self.blurred = Loss(code.position, f"which branches this {what} took is not kept")
        self.tangled = Loss(
            code.position,
            f"some aliases depend on the length of this {what}'s list, which no pair can say",
        )
        self._growth, self._code = growth, code
        self._ceiling = self.domain.spent + growth.ration

    @contextmanager
    def undone_if_irregular(self) -> Iterator[None]:
        try:
            yield
        except Irregular:
            self.restart()

    def restart(self) -> None:
        self.heap.rewind(self.head)
        del self.execution.observations[self.observed :]

    def check_work(self) -> None:
        if self.domain.spent > self._ceiling:
            raise Irregular

    def finish(self, exits: Sequence[HeapDelta], raises: Sequence[HeapDelta], chain: Chain | None) -> None:
        doubt = next((each.doubt for each in exits if each.alive != NEVER and each.doubt), None)
        doubt = None if doubt is self.head.doubt else doubt
        self.heap.rewind(self.head)
        self.domain.position = self._code.position
        self.execution.unwinding.pass_on(raises, doubt)
        self.heap.join(exits, doubt)
        if exits[0].alive == self.head.alive and not exits[0].doubt:
            # The code can be skipped, so what it leaves alone is as certain as it was.
            self.heap.doubt = None
        if chain:
            self._growth.chains[chain] = self._code
            self.heap.sealed.update(chain.placeholders)
        self.solved = True


class _LoopGrowth(_Attempt):
    """A level is one pass through the body and then the test, but for passes that change nothing."""

    def solve(self, loop: Loop) -> None:
        execution, heap = self.execution, self.heap
        live = execution.dataflow.live_before[loop] | {each.name for each in assigned(loop.test)}
        keep, last = execution.keeps(live), self.middle + self.margin
        self._exits: list[HeapDelta] = []
        self._at_exit = execution.keeps(execution.dataflow.live_after[loop])
        with execution.repeating():
            counters = self._counters(loop, keep)
            with execution.catching(execution.keeps(execution.dataflow.live_before[loop])) as catcher:
                levels, chain = Levels(heap, self.blurred), None
                self._test(loop)
                heap.update(dict.fromkeys(counters, just(ANYTHING)))
                levels.settle(keep)
                for level in range(1, last + 1):
                    self._pass(loop, levels, level, keep)
                if heap.alive != NEVER:
                    chain = self._induct(loop, levels, last + 1, keep)
        self.finish(self._exits, catcher.raises, chain)

    def _counters(self, loop: Loop, keep: Keep) -> list[HeapCell]:
        """The cells in which a trial pass leaves a number or a text."""
        since = self.domain.objects.tick()
        with self.execution.catching():
            self.heap.assume(self.execution.test(loop).false)
            self.execution.run(loop.body)
        changes = self.heap.delta(self.head, keep).changes
        self.restart()
        return [
            cell
            for cell, value in changes.items()
            if isinstance(cell[0], int) or cell[0].newest < since
            if not all(isinstance(held, ObjectTerm) or is_finite(held) for held in value.options)
        ]

    def _test(self, loop: Loop) -> None:
        leaves = self.execution.test(loop)
        self.heap.doubt = self.heap.doubt or leaves.doubt
        self._exits.append(self.heap.delta(self.head, self._at_exit)._replace(alive=leaves.true))
        self.heap.assume(leaves.false)

    def _pass(self, loop: Loop, levels: Levels, level: int, keep: Keep) -> None:
        if self.heap.alive != NEVER:
            self.check_work()
            start = self.heap.checkpoint()
            levels.begin(level)
            self.execution.run(loop.body)
            self._test(loop)
            self.heap.assume(self._changed(start, keep))
            levels.settle(keep)

    def _changed(self, start: Checkpoint, keep: Keep) -> Guard:
        """When the state may not be one of those at `start`."""
        bdd, changed = self.bdd, NEVER
        for cell, old in self.heap.before(start).items():
            for held, guard in self.heap.get(cell).options.items() if keep(cell) else ():
                known = bdd.either(old.options.get(held, NEVER), old.options.get(ANYTHING, NEVER))
                changed = bdd.either(changed, bdd.without(guard, known))
        return changed

    def _induct(self, loop: Loop, levels: Levels, level: int, keep: Keep) -> Chain:
        before, doubt = levels.state(), self.heap.doubt
        chain = levels.seal(self.middle, self.tangled)
        is_untouched = levels.watch(self.middle)
        self._pass(loop, levels, level, keep)
        is_untouched()
        after = levels.state()
        for cell, value in before.cells.items():
            if isinstance(cell[0], Place) and cell[0].level == self.middle:
                after.cells[cell] = value
        if self.heap.doubt is not doubt or not after.is_like(before.pumped(self.middle)):
            raise Irregular
        return chain


class _RecursionGrowth(_Attempt):
    """A level is one activation of the first routine, and may call that once. Each depth has its own run.

    The deepest run stands for all deeper ones. On its way down, one call must pump a level that is waiting.
    On its way up, one return must turn a waiting level into a finished one, and that becomes the chain.
    """

    def __init__(self, growth: Growth, routine: Routine, margin: int) -> None:
        super().__init__(growth, routine, margin)
        self._routine, self._turn = routine, self.middle + margin
        self._finished = self._turn + margin + 1
        self._level = self._called = self._calls = 0

    def solve(self, group: int, args: Sequence[GuardedValue], target: HeapCell | None) -> None:
        deepest = self._finished + self.margin + 1
        exits, chain = [], None
        with self.execution.repeating(group, self), self.execution.catching() as catcher:
            for depth in range(deepest, 0, -1):
                self._run(depth, args, target, inducts=depth == deepest)
                if catcher.raises or len(self.execution.observations) > self.observed:
                    raise Irregular
                # If no execution makes that many calls, the runs are all there is.
                if depth == deepest == self._called:
                    chain = self._sealed()
                exits.append(self.heap.delta(self.head, lambda cell: True))
                self.restart()
        self.finish(exits[::-1], (), chain)

    def call(self, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None) -> None:
        self.check_work()
        if self.heap.repeating > 1 or routine in self._helpers:
            raise Irregular
        if routine is not self._routine:
            self._helpers.append(routine)
            self._enter(routine, args, target)
            self._helpers.pop()
            return
        level, levels = self._level, self._levels
        self._sites.add((self.domain.position, self.execution.calls[self._calls :], *self._helpers))
        if self._called >= level or len(self._sites) > 1:
            raise Irregular
        self._called = level
        if level == self._depth:
            self.heap.alive = NEVER
            return
        levels.settle()
        args = [levels.settled(each) for each in args]
        self._going_down(level, args)
        self._descend(args, target)
        if self.heap.alive == NEVER:
            return
        levels.begin(level, is_return=True)
        levels.settle()
        self._coming_up(level)
        self.heap.put(_WENT_DEEPER, just(True))

    def _run(self, depth: int, args: Sequence[GuardedValue], target: HeapCell | None, inducts: bool) -> None:
        self._levels, self._depth, self._inducts = Levels(self.heap, self.blurred), depth, inducts
        self._level = self._called = self._calls = 0
        self._helpers: list[Routine] = []
        self._sites: set[Hashable] = set()
        self._descend(args, target)

    def _descend(self, args: Sequence[GuardedValue], target: HeapCell | None) -> None:
        """Runs the next level, and goes on with the executions that went as deep as this run is to go."""
        heap, outer = self.heap, (self._level, self._calls, self._helpers)
        self._level, self._calls, self._helpers = self._level + 1, len(self.execution.calls), []
        self._levels.begin(self._level, self.execution.depth)
        self._enter(self._routine, args, target)
        if self._level < self._depth:
            went = self.execution.evaluator.truth(heap.variable(_WENT_DEEPER, Sort.BOOL))
            heap.assume(went.true)
            heap.doubt = heap.doubt or went.doubt
            heap.put(_WENT_DEEPER, AS_BORN)
        self._level, self._calls, self._helpers = outer

    def _enter(self, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None) -> None:
        result = self.execution.enter(routine, args)
        if target and result:
            self.heap.put(target, result)

    def _going_down(self, level: int, args: Sequence[GuardedValue]) -> None:
        if self._inducts and level in (self._turn, self._turn + 1):
            passed: CellValues = {
                (self.execution.depth, f"$argument {n}"): each for n, each in enumerate(args)
            }
            state = self._levels.state(passed)
            if level == self._turn:
                self._expected: State = state.pumped(self.middle)
                self._is_untouched = self._levels.watch(self.middle)
            elif not state.is_like(self._expected):
                raise Irregular

    def _coming_up(self, level: int) -> None:
        if self._inducts and level == self._turn:
            self._expected = self._levels.state().pumped(self._finished)
            self._is_finished_untouched = self._levels.watch(self._finished)
        elif self._inducts and level == self._turn - 1:
            self._is_untouched()
            if not self._levels.state().pumped(self.middle).is_like(self._expected):
                raise Irregular

    def _sealed(self) -> Chain:
        if self.heap.alive == NEVER:
            raise Irregular
        self._is_finished_untouched()
        self._levels.settle()
        return self._levels.seal(self._finished, self.tangled)
