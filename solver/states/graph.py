"""The graph of states under one precision, built breadth first so that schedules are short."""

from array import array
from collections import defaultdict
from typing import NamedTuple

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.states.skeletons import Counts, Mover, Skeleton, Skeletons, Transition

_WORK_PER_EDGE = 4
_WORDS_PER_STATE = 30
_WORDS_PER_EDGE = 12


class Edge(NamedTuple):
    transition: Transition
    target: int

    @property
    def is_progress(self) -> bool:
        return self.transition.step.is_progress


class Graph:
    """States are numbered as they are seen, and those below `expanded` have had their moves made.

    `sure` has the edges that are sure to come: of all states with `keeps_edges`, and else of those from
    which none is progress. `most_regions` is the most that the way to any state creates. It
    `always_ends` while its only cycles are attempts that lead from a state to itself.
    """

    def __init__(self, skeletons: Skeletons, keeps_edges: bool, deadline: Deadline) -> None:
        self._skeletons = skeletons
        self._keeps_edges = keeps_edges
        self._deadline = deadline
        self._parents = array("q")
        self._came_by: list[Transition] = []
        self._regions = array("q")
        self.states: list[tuple[Skeleton, Counts]] = []
        self.sure: dict[int, list[Edge]] = {}
        self.expanded = 0
        self.most_regions = 1
        self.always_ends = True
        self.work = 0
        self.size = 0
        self._add(skeletons.start, (1,) * len(skeletons.start.nodes), 1)

    @property
    def is_complete(self) -> bool:
        return self.expanded == len(self.states)

    def expand(self) -> int:
        """Makes the moves of the next state, and gives its number."""
        self._deadline.check()
        state = self.expanded
        skeleton, counts = self.states[state]
        if not skeleton.deadlocked:
            edges = self._local_edges(state, skeleton, counts) or self._all_edges(state, skeleton)
            if self._keeps_edges or not any(edge.is_progress for edge in edges):
                self.sure[state] = edges
                self.size += _WORDS_PER_EDGE * len(edges)
        self.expanded += 1
        return state

    def way_to(self, state: int) -> list[Transition]:
        way = []
        while state:
            way.append(self._came_by[state - 1])
            state = self._parents[state - 1]
        return way[::-1]

    def is_quiet(self, state: int) -> bool:
        """Whether some task is unfinished, and all moves that are sure to come belong to attempts."""
        return (
            state in self.sure
            and self.states[state][0].may_stall
            and not any(edge.is_progress for edge in self.sure[state])
        )

    def is_stuck(self, state: int) -> bool:
        """A stall that shows at once: the attempts change nothing."""
        return self.is_quiet(state) and all(edge.target == state for edge in self.sure[state])

    def stalls(self) -> list[int]:
        """The quiet states from which the sure moves lead only to quiet ones."""
        quiet = set(filter(self.is_quiet, self.sure))
        sources: dict[int, list[int]] = defaultdict(list)
        for state in quiet:
            for edge in self.sure[state]:
                sources[edge.target].append(state)
        pending = [state for state in sources if state not in quiet]
        while pending:
            escaping = quiet.intersection(sources.get(pending.pop(), ()))
            quiet -= escaping
            pending += escaping
        return sorted(quiet)

    def _local_edges(self, state: int, skeleton: Skeleton, counts: Counts) -> list[Edge] | None:
        """The partial-order reduction: if one task's move commutes with all others, they can wait.

        But it must lead to a state that is still to be expanded, or they could wait for ever in a cycle.
        """
        for mover, with_twins in self._skeletons.commuting(skeleton):
            if with_twins or counts[mover.node] == 1:
                edges = self._edges(state, mover)
                # Any cell of an input can be chosen. Of the intervals of a counter, any may be the real one.
                needed = all if any(edge.transition.step.picked for edge in edges) else any
                is_ordered = any(edge.transition.step.sets_ages for edge in edges)
                if not is_ordered and needed(edge.target > state for edge in edges):
                    return edges
        return None

    def _all_edges(self, state: int, skeleton: Skeleton) -> list[Edge]:
        sure = []
        for mover in skeleton.movers:
            edges = self._edges(state, mover)
            if mover.is_sure:
                sure += edges
        return sure

    def _edges(self, state: int, mover: Mover) -> list[Edge]:
        skeleton, counts = self.states[state]
        edges = []
        for transition in self._skeletons.transitions(skeleton, mover, counts):
            after = transition.counts_after(counts)
            target = transition.target.states.get(after)
            if target is None:
                target = self._add(transition.target, after, self._regions[state] + transition.step.created)
                self._parents.append(state)
                self._came_by.append(transition)
            edges.append(Edge(transition, target))
            if target <= state and (target < state or transition.step.is_progress):
                self.always_ends = False
        self.work += (_WORK_PER_EDGE + len(counts) // 4) * len(edges)
        return edges

    def _add(self, skeleton: Skeleton, counts: Counts, regions: int) -> int:
        state = skeleton.states[counts] = len(self.states)
        self.states.append((skeleton, counts))
        self._regions.append(regions)
        self.most_regions = max(self.most_regions, regions)
        self.size += _WORDS_PER_STATE + len(counts)
        return state
