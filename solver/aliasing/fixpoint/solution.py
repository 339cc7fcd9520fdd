"""The fixpoint of an alias problem, and what is read from it: the relation, and the pair of each query."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from scoopcheck.frontend.alias_queries.problem import AliasProblem, ResolvedQuery, last_field
from scoopcheck.frontend.core import Loop, Routine
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Position
from scoopcheck.solver.aliasing.fixpoint import cursors, widening
from scoopcheck.solver.aliasing.fixpoint.arrivals import Arrivals
from scoopcheck.solver.aliasing.fixpoint.bdd import NEVER
from scoopcheck.solver.aliasing.fixpoint.branches import not_entered
from scoopcheck.solver.aliasing.fixpoint.chain_pairs import ChainPairs
from scoopcheck.solver.aliasing.fixpoint.chains import summarised, unfolded
from scoopcheck.solver.aliasing.fixpoint.changes import Frame
from scoopcheck.solver.aliasing.fixpoint.dataflow import Dataflow
from scoopcheck.solver.aliasing.fixpoint.drawing import Drawing
from scoopcheck.solver.aliasing.fixpoint.execution import EVERY_ROUTINE, AbstractExecution
from scoopcheck.solver.aliasing.fixpoint.growth import Growth
from scoopcheck.solver.aliasing.fixpoint.heap import HeapCell
from scoopcheck.solver.aliasing.fixpoint.membership import NEEDS_SHARING, Membership, PathReader, membership
from scoopcheck.solver.aliasing.fixpoint.naming import Naming
from scoopcheck.solver.aliasing.fixpoint.notation import ANY_PATH, definitions, written
from scoopcheck.solver.aliasing.fixpoint.objects import Loss, ObjectTerm, StableName
from scoopcheck.solver.aliasing.fixpoint.reach import may_meet
from scoopcheck.solver.aliasing.fixpoint.regex import Regex
from scoopcheck.solver.aliasing.fixpoint.relation import Relation
from scoopcheck.solver.aliasing.fixpoint.values import Domain, GaveUp, GuardedValue
from scoopcheck.solver.aliasing.pictures import Picture
from scoopcheck.solver.budget import Limits

_MOST_RUNS = 3
_ONLY_SHORT_PATHS = "only the shortest paths of these expressions were compared"
_ANY_HEAP = "in any heap, any two paths whose types allow it may be aliased from the start"


class _ExactThenWidening(AbstractExecution):
    """Tries each loop or recursion as a walk of cursors or as a list that grows, and else widens it."""

    growth: Growth

    def solve_loop(self, loop: Loop) -> None:
        if not (cursors.solve_loop(self, loop) or self.growth.solve_loop(loop)):
            widening.solve_loop(self, loop)

    def solve_recursion(
        self, group: int, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None
    ) -> None:
        call = (group, routine, args, target)
        if group == EVERY_ROUTINE or not (cursors.solve_call(self, *call) or self.growth.solve_call(*call)):
            widening.solve_call(self, *call)


class PrintedRelation(NamedTuple):
    """The alias relation as text. It is exact if there are no `losses`."""

    pairs: tuple[tuple[str, str], ...]
    abbreviations: tuple[tuple[str, str], ...]
    losses: tuple[Loss, ...]
    is_out_of_work: bool


class Solution:
    """The fixpoint of one problem. Making it may raise `GaveUp`, and any use of it `OutOfTime`."""

    def __init__(self, problem: AliasProblem, limits: Limits, deadline: Deadline) -> None:
        self._problem, self._limits, self._deadline = problem, limits, deadline
        self._dataflow = Dataflow(problem.program)
        try:
            self._execution = self._solve(problem.any_heap)
        except RecursionError:
            raise GaveUp(Loss(problem.start.position, "calls and branches are nested too deeply")) from None
        self._domain = self._execution.domain
        self._is_out_of_work = self._domain.is_out_of_work
        self.assumptions = tuple(self._execution.assumptions)
        heap, start = self._execution.heap, self._execution.start
        self._readers: dict[int, list[PathReader]] = {}
        self._at_start = PathReader(start, heap) if start else None

    def reached(self) -> Membership:
        """Whether an execution gets to the point."""
        bdd, unshared = self._domain.bdd, self._execution.heap.unknowns.unshared
        shared = Loss(self._problem.start.position, NEEDS_SHARING)
        doubts = [
            seen.doubt or (shared if bdd.both(seen.alive, unshared) == NEVER else None)
            for seen in self._execution.observations
        ]
        return Membership(bool(doubts), doubts[0] if doubts and all(doubts) else None)

    def aliased(self, query: ResolvedQuery) -> Membership:
        if self._at_start is None:
            return Membership(False)
        self._domain.renew(self._limits.alias_query_steps)
        try:
            found = (
                self._pattern(query, self._at_start) if query.instances else self._pair(query, self._at_start)
            )
        except GaveUp as failure:
            found = Membership(True, failure.loss._replace(text="the paths have too many cases to follow"))
        return found._replace(is_out_of_work=self._is_out_of_work or self._domain.is_out_of_work)

    def _pair(self, query: ResolvedQuery, at_start: PathReader) -> Membership:
        return membership(query, self._readers_of(query), at_start)

    def _pattern(self, query: ResolvedQuery, at_start: PathReader) -> Membership:
        """Regular expressions are aliased if any two of their paths are."""
        doubt = None
        for instance in query.instances:
            found = self._pair(instance, at_start)
            if found.possible and not found.doubt:
                return found
            doubt = doubt or found.doubt
        # A chain is unfolded only to some length, and sharing may join any two structures.
        is_closed = query.covers and not (self._execution.growth.chains or self._problem.any_heap)
        if is_closed and not any(may_meet(each, self._readers_of(each), at_start) for each in query.covers):
            return Membership(False)
        return Membership(True, doubt or Loss(self._problem.start.position, _ONLY_SHORT_PATHS))

    def relation(self, cut: int | None) -> PrintedRelation:
        self._begin_writing()
        names: dict[str, Regex] = {}
        try:
            chains = ChainPairs(self._execution.growth.chains, self._problem.program.classes, self._domain)
            naming = Naming(self._problem.program.static_types, chains.meanings)
            parts = self._relations(chains, naming, names if cut is None else None)
            chains.add_spellings(naming.spelt_letters)
            found = [pair for part in parts for pair in part.pairs]
            losses = [loss for part in parts for loss in part.losses if loss]
            losses += [self._domain.loss("some paths are too tangled to name")] * naming.is_loose
            losses = losses or list(chains.losses(found, names.values()))
        except GaveUp as failure:
            loss = failure.loss._replace(text="the relation is too large to write down")
            return PrintedRelation(((ANY_PATH, ANY_PATH),), (), (loss,), is_out_of_work=True)
        names = {name: chains.spelt(paths) for name, paths in names.items()}
        routines = dict.fromkeys(seen.routine for seen in self._execution.observations)
        pairs = written(
            chains.spelt_out(found),
            names,
            cut,
            lambda path: tuple(last_field(self._problem.program, routine, path) for routine in routines),
        )
        if self._problem.any_heap and parts:
            losses.append(Loss(self._problem.start.position, _ANY_HEAP))
            pairs = tuple(dict.fromkeys([(ANY_PATH, ANY_PATH), *pairs]))
        return PrintedRelation(pairs, definitions(names), tuple(dict.fromkeys(losses)), self._is_out_of_work)

    def frame(self) -> Frame | None:
        """What the code may change on its way to the point, or None if that is too much to write down."""
        execution, naming = self._execution, Naming(self._problem.program.static_types, {}, lenient=True)
        if execution.start is None:
            return None
        self._begin_writing()
        try:
            return Frame(
                execution.observations, execution.start, execution.heap, execution.evaluator.statics, naming
            )
        except GaveUp:
            return None

    def picture(self) -> Picture | None:
        """The heap at the point, or None if that is too much to draw."""
        execution, program = self._execution, self._problem.program
        if execution.start is None:
            return None
        naming, observations = Naming(program.static_types, {}, lenient=True), execution.observations
        self._begin_writing()
        try:
            for chain in execution.growth.chains:
                observations = [
                    replace(s, cells=summarised(chain, s.cells, self._domain)) for s in observations
                ]
            start = Frame((), execution.start, execution.heap, execution.evaluator.statics, naming)
        except GaveUp:
            return None
        drawing = Drawing(program.classes, naming, self._domain, start.path_of)
        return drawing.picture(observations, execution.growth.chains)

    def never_entered(self) -> list[Position]:
        """The branches that were not entered, and that may be if the routine starts from another heap."""
        if self._problem.any_heap or not self._problem.given:
            return []
        starts = not_entered(self._problem.program, self._execution.passed)
        if starts:
            with suppress(GaveUp, RecursionError):
                starts &= self._solve(shares=True).passed
        return sorted(starts, key=lambda start: (start.source.name, start.offset))

    def _begin_writing(self) -> None:
        self._domain.renew(self._limits.alias_relation_steps(self._dataflow.size))
        self._domain.position = next(iter(self._problem.points), self._problem.start).position

    def _relations(
        self, chains: ChainPairs, naming: Naming, names: dict[str, Regex] | None
    ) -> list[Relation]:
        if self._execution.start is None:
            return []
        start = Arrivals(self._execution.start, naming, self._domain, None)
        return [
            Relation(
                Arrivals(chains.with_letters(seen), naming, self._domain, names), start, naming, self._domain
            )
            for seen in self._execution.observations
        ]

    def _readers_of(self, query: ResolvedQuery) -> list[PathReader]:
        chains, heap = self._execution.growth.chains, self._execution.heap
        longest = query.length if chains else 0
        if longest not in self._readers:
            self._readers[longest] = [
                PathReader(unfolded(seen, chains, longest, self._domain), heap)
                for seen in self._execution.observations
            ]
        return self._readers[longest]

    def _solve(self, shares: bool) -> _ExactThenWidening:
        """Runs the program, and again if later code has reached into a chain or a folded walk."""
        size, pinned = self._dataflow.size, frozenset[StableName]()
        margins: dict[Loop | Routine, int] = {}
        runs, wasted, ration = 0, 0, self._limits.alias_widening_steps
        while True:
            domain = Domain(self._problem.program, size, self._limits, self._deadline, shares)
            if shares and not self._problem.any_heap:
                domain.be_hasty()
            execution = _ExactThenWidening(self._problem, self._dataflow, domain, pinned)
            execution.growth = Growth(execution, margins, ration if wasted < ration else 0)
            if revised := execution.growth.run():
                margins |= revised
                wasted += domain.spent
                continue
            runs += 1
            is_costly = domain.spent > self._limits.alias_precise_steps(size) // 2
            more = _written_below_anchors(execution) - pinned
            if not more or is_costly or runs >= _MOST_RUNS:
                domain.is_out_of_work |= bool(more) and is_costly
                return execution
            pinned |= more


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
