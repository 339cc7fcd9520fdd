"""The fixpoint of an alias problem, and what is read from it: the relation, and the pair of each query."""

from collections.abc import Sequence
from typing import NamedTuple

from scoopcheck.frontend.alias_queries.problem import AliasProblem, ResolvedQuery
from scoopcheck.frontend.core import Loop, Routine
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.aliasing.fixpoint import cursors, widening
from scoopcheck.solver.aliasing.fixpoint.dataflow import Dataflow
from scoopcheck.solver.aliasing.fixpoint.execution import EVERY_ROUTINE, AbstractExecution
from scoopcheck.solver.aliasing.fixpoint.heap import HeapCell
from scoopcheck.solver.aliasing.fixpoint.membership import Membership, PathReader, membership
from scoopcheck.solver.aliasing.fixpoint.notation import ANY_PATH, definitions, written
from scoopcheck.solver.aliasing.fixpoint.objects import Loss, ObjectTerm, StableName
from scoopcheck.solver.aliasing.fixpoint.regex import Regex
from scoopcheck.solver.aliasing.fixpoint.relation import Relation
from scoopcheck.solver.aliasing.fixpoint.values import Domain, GaveUp, GuardedValue
from scoopcheck.solver.budget import Limits

_MOST_RUNS = 3


class _CursorsThenWidening(AbstractExecution):
    """Tries each loop or recursion as a walk of cursors, which is exact, and else widens it, which ends."""

    def solve_loop(self, loop: Loop) -> None:
        if not cursors.solve_loop(self, loop):
            widening.solve_loop(self, loop)

    def solve_recursion(
        self, group: int, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None
    ) -> None:
        if group == EVERY_ROUTINE or not cursors.solve_call(self, group, routine, args, target):
            widening.solve_call(self, group, routine, args, target)


class PrintedRelation(NamedTuple):
    """The alias relation as text. It is exact if there are no `losses`."""

    pairs: tuple[tuple[str, str], ...]
    abbreviations: tuple[tuple[str, str], ...]
    losses: tuple[Loss, ...]
    is_out_of_work: bool


class Solution:
    """The fixpoint of one problem. Making it may raise `GaveUp`, and any use of it `OutOfTime`."""

    def __init__(self, problem: AliasProblem, limits: Limits, deadline: Deadline) -> None:
        self._problem, self._limits = problem, limits
        self._dataflow = Dataflow(problem.program)
        try:
            self._execution = self._solve(deadline)
        except RecursionError:
            raise GaveUp(Loss(problem.start.position, "calls and branches are nested too deeply")) from None
        self._domain = self._execution.domain
        self._is_out_of_work = self._domain.is_out_of_work
        self.assumptions = tuple(self._execution.assumptions)
        heap, start = self._execution.heap, self._execution.start
        self._readers = [PathReader(seen, heap) for seen in self._execution.observations]
        self._at_start = PathReader(start, heap) if start else None

    def reached(self) -> Membership:
        """Whether an execution gets to the point."""
        doubts = [seen.doubt for seen in self._execution.observations]
        return Membership(bool(doubts), doubts[0] if doubts and all(doubts) else None)

    def aliased(self, query: ResolvedQuery) -> Membership:
        if self._at_start is None:
            return Membership(False)
        self._domain.renew(self._limits.alias_query_steps)
        try:
            found = membership(query, self._readers, self._at_start)
        except GaveUp as failure:
            found = Membership(True, failure.loss._replace(text="the paths have too many cases to follow"))
        return found._replace(is_out_of_work=self._is_out_of_work or self._domain.is_out_of_work)

    def relation(self, cut: int | None) -> PrintedRelation:
        start, classes = self._execution.start, self._problem.program.classes
        self._domain.renew(self._limits.alias_relation_steps(self._dataflow.size))
        self._domain.position = next(iter(self._problem.points), self._problem.start).position
        names: dict[str, Regex] = {}
        try:
            parts = [
                Relation(seen, start, classes, self._domain, names if cut is None else None)
                for seen in self._execution.observations
                if start
            ]
        except GaveUp as failure:
            loss = failure.loss._replace(text="the relation is too large to write down")
            return PrintedRelation(((ANY_PATH, ANY_PATH),), (), (loss,), is_out_of_work=True)
        losses = dict.fromkeys(loss for part in parts for loss in part.losses if loss)
        pairs = [pair for part in parts for pair in part.pairs]
        return PrintedRelation(
            written(pairs, names, cut), definitions(names), tuple(losses), self._is_out_of_work
        )

    def _solve(self, deadline: Deadline) -> AbstractExecution:
        """Runs the program, and again with more terms pinned if a walk was folded across a written object."""
        size, pinned = self._dataflow.size, frozenset[StableName]()
        for _ in range(_MOST_RUNS):
            domain = Domain(self._problem.program, size, self._limits, deadline)
            execution = _CursorsThenWidening(self._problem, self._dataflow, domain, pinned)
            execution.run_program()
            more = _written_below_anchors(execution) - pinned
            if not more:
                break
            if domain.spent > self._limits.alias_precise_steps(size) // 2:
                domain.is_out_of_work = True
                break
            pinned |= more
        return execution


def _written_below_anchors(execution: AbstractExecution) -> set[StableName]:
    observations = execution.observations if execution.anchors else ()
    holders = {cell[0] for seen in observations for cell, value in seen.cells.items() if not value.doubt}
    found: set[StableName] = set()
    for holder in holders:
        if isinstance(holder, ObjectTerm) and holder.anchor is holder:
            way = list(holder.prefixes())
            while way and way[-1] not in execution.anchors:
                way.pop()
            found.update(term.address for term in way)
    return found
