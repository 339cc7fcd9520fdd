"""States that show a finding, which is still to be replayed."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from scoopcheck.solver.interpreter.state import Status
from scoopcheck.solver.results import Verdict
from scoopcheck.solver.states.skeletons import Skeleton, Transition


class Suspect(NamedTuple):
    """The tasks of `nodes` in `skeleton` have the finding. `unknown` is for what is not modelled.

    `way` leads there from the start, and the `cycle` of a livelock leads back.
    """

    verdict: Verdict
    skeleton: Skeleton
    nodes: Sequence[int]
    way: Sequence[Transition] = ()
    cycle: Sequence[Transition] = ()

    @property
    def places(self) -> set[Hashable]:
        """Where those tasks stand. Suspects with the same places would give much the same report."""
        tasks = (self.skeleton.nodes[node].shape.task for node in self.nodes)
        stacks = (tuple((frame.code, frame.pc) for frame in task.frames[-2:]) for task in tasks if task)
        return {self.verdict, *((self.verdict, stack) for stack in stacks)}


def stall_at(skeleton: Skeleton) -> Suspect:
    return Suspect(Verdict.STALL, skeleton, range(len(skeleton.nodes)))


def suspects_at(skeleton: Skeleton, is_stuck: bool) -> Iterator[Suspect]:
    if skeleton.deadlocked:
        yield Suspect(Verdict.DEADLOCK, skeleton, skeleton.deadlocked)
    if is_stuck:
        yield stall_at(skeleton)
    if skeleton.has_failed:
        # A state does not say where its exception was raised. The other engines find further failures.
        yield Suspect(Verdict.FAILURE, skeleton, ())
    for node in skeleton.stops:
        task = skeleton.nodes[node].shape.task
        if task and task.status is Status.UNSUPPORTED:
            yield Suspect(Verdict.UNKNOWN, skeleton, (node,))
