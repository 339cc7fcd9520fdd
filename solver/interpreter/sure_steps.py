"""The graph of the steps that are sure to come, and the hangs that the exhaustive search reads from it.

An execution that is left to itself ends up in a bottom component of this graph. If all steps there are
attempts that fail, that is a stall. If some are not, and a task can never leave its stay, it is a livelock.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from scoopcheck.solver.graphs import components
from scoopcheck.solver.results import Verdict


class SureStep(NamedTuple):
    """A step to the state `target`. It is `futile` if it is only part of an attempt that has not succeeded.

    `stays` has the tasks that were in a stay before it, by their places in that state. It gives each one's
    place in `target`, or None if it has left.
    """

    target: int
    futile: bool
    stays: Mapping[int, int | None]


class SureSteps:
    """A state that is never added is one of which too little is known, or in which the program is over."""

    def __init__(self) -> None:
        self._steps: dict[int, Sequence[SureStep]] = {}
        self._may_stall: set[int] = set()

    def add(self, state: int, steps: Sequence[SureStep], may_stall: bool) -> None:
        """It `may_stall` if it has no deadlock, and some task is neither finished nor idle."""
        self._steps[state] = steps
        if may_stall:
            self._may_stall.add(state)

    def hangs(self) -> set[Verdict]:
        found = set()
        graph = {state: [step.target for step in steps] for state, steps in self._steps.items()}
        for states in map(set, components(graph)):
            if not all(state in graph and states.issuperset(graph[state]) for state in states):
                continue
            if all(step.futile for state in states for step in self._steps[state]):
                if states <= self._may_stall:
                    found.add(Verdict.STALL)
            elif self._holds_a_task(states):
                found.add(Verdict.LIVELOCK)
        return found

    def _holds_a_task(self, states: set[int]) -> bool:
        """Goes back from the steps in which a task leaves its stay, and looks for a stay that is not met."""
        staying = set()
        leaving: list[tuple[int, int]] = []
        earlier: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        for state in states:
            for step in self._steps[state]:
                for before, after in step.stays.items():
                    staying.add((state, before))
                    (leaving if after is None else earlier[step.target, after]).append((state, before))
        while leaving:
            if (stay := leaving.pop()) in staying:
                staying.remove(stay)
                leaving += earlier[stay]
        return bool(staying)
