"""Single schedules through the skeletons, which keep no states.

They reach the depths long before a search by breadth does. So they show early what decides something late,
before a restart would throw much away, and they find hangs in graphs that are too large to search.
"""

from random import Random

from scoopcheck.solver.states.graph import Edge
from scoopcheck.solver.states.skeletons import Skeletons

_WORK_PER_MOVE = 8


class Dive:
    """A seeded schedule. `way` has its moves, and leads to `skeleton`. It `is_stuck` at a stall."""

    def __init__(self, skeletons: Skeletons, seed: int, length: int) -> None:
        self._skeletons = skeletons
        self._random = Random(seed)
        self._length = length
        self._counts = (1,) * len(skeletons.start.nodes)
        self.skeleton = skeletons.start
        self.way: list[Edge] = []
        self.is_over = False
        self.is_stuck = False
        self.is_crowded = False

    def advance(self) -> int:
        """Makes one move, and gives the work that it took."""
        skeleton, counts = self.skeleton, self._counts
        moves = [(it.node, choice) for it in skeleton.movers if it.is_sure for choice in range(it.choices)]
        self._random.shuffle(moves)
        is_quiet = skeleton.may_stall
        for tried, (node, choice) in enumerate(moves):
            transition = self._skeletons.transition(skeleton, node, choice, counts[node] > 1)
            after = transition.counts_after(counts, node)
            is_quiet &= not transition.is_progress
            if transition.target is not skeleton or after != counts:
                self.skeleton, self._counts = transition.target, after
                self.way.append(Edge(node, choice, transition, -1))
                self.is_crowded |= self.skeleton.is_crowded(after)
                self.is_over = len(self.way) >= self._length or bool(self.skeleton.deadlocked)
                return _WORK_PER_MOVE * (tried + 1) + len(moves)
        self.is_over, self.is_stuck = True, is_quiet
        return _WORK_PER_MOVE * len(moves)
