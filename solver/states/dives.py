"""Single schedules through the skeletons, which keep no states.

They reach the depths long before a search by breadth does. So they show early what decides something late,
before a restart would throw much away, and they find hangs in graphs that are too large to search.
"""

from random import Random

from scoopcheck.solver.states.skeletons import Skeletons, Transition

_WORK_PER_MOVE = 8


class Dive:
    """A seeded schedule. `way` has its moves, and leads to `skeleton`. It `is_stuck` at a stall."""

    def __init__(self, skeletons: Skeletons, seed: int, length: int) -> None:
        self._skeletons = skeletons
        self._random = Random(seed)
        self._length = length
        self._counts = (1,) * len(skeletons.start.nodes)
        self.skeleton = skeletons.start
        self.way: list[Transition] = []
        self.is_over = False
        self.is_stuck = False
        self.is_crowded = False

    def advance(self) -> int:
        """Makes one move, and gives the work that it took."""
        skeleton, counts = self.skeleton, self._counts
        movers = [mover for mover in skeleton.movers if mover.is_sure]
        self._random.shuffle(movers)
        is_quiet, work = skeleton.may_stall, len(movers)
        for mover in movers:
            transitions = self._skeletons.transitions(skeleton, mover, counts)
            for transition in self._random.sample(transitions, len(transitions)):
                after = transition.counts_after(counts)
                is_quiet &= not transition.step.is_progress
                work += _WORK_PER_MOVE
                if transition.target is not skeleton or after != counts:
                    self.skeleton, self._counts = transition.target, after
                    self.way.append(transition)
                    self.is_crowded |= self.skeleton.is_crowded(after)
                    self.is_over = len(self.way) >= self._length or bool(self.skeleton.deadlocked)
                    return work
        self.is_over, self.is_stuck = True, is_quiet
        return work + 1
