"""A state is a skeleton, and a count for each of its nodes.

Only a node that nothing refers to can count more than once: it stands for so many identical tasks. What a
move does to a skeleton does not depend on the counts, except on whether the mover is the last of its kind.
"""

from collections import Counter
from typing import NamedTuple, TypeAlias

from scoopcheck.solver.graphs import components
from scoopcheck.solver.interpreter.state import Status
from scoopcheck.solver.states.canonical import normal_form
from scoopcheck.solver.states.precision import Precision
from scoopcheck.solver.states.shapes import Node
from scoopcheck.solver.states.steps import Step, Steps
from scoopcheck.solver.states.unknowns import Decides, Detail, Held

Counts: TypeAlias = tuple[int, ...]

_STOPPED = (Status.FAILED, Status.EXITED, Status.UNSUPPORTED)
_WORK_PER_NODE = 8
_WORK_PER_LINK = 2
_WORK_PER_TRANSITION = 25


class Mover(NamedTuple):
    """A node whose task can move. Its move `is_sure` to come unless it sleeps.

    A reserve `is_private` if only the tasks of this node can get at its regions.
    """

    node: int
    is_sure: bool
    is_reserve: bool
    is_private: bool


class Transition(NamedTuple):
    """What the `step` of a task of `node` does to a skeleton.

    `placed` has the index in `target` of each old node, and `moved` that of the mover, which leaves its twins
    behind; -1 is garbage. `born` has those of the new nodes, and `left` the old nodes of `Step.left`.
    """

    node: int
    step: Step
    target: "Skeleton"
    placed: tuple[int, ...]
    moved: int
    born: tuple[int, ...]
    left: frozenset[int]

    def counts_after(self, counts: Counts) -> Counts:
        after = [0] * (len(self.target.nodes) + 1)  # The last takes the garbage.
        for place, count in zip(self.placed, counts, strict=True):
            after[place] += count
        after[self.placed[self.node]] -= 1
        after[self.moved] += 1
        for place in self.born:
            after[place] += 1
        del after[-1]
        return tuple(after)


class Skeleton:
    """The distinct nodes of a state, and what can be told from them. `states` numbers those seen."""

    def __init__(self, nodes: tuple[Node, ...], is_rq: bool) -> None:
        self.nodes = nodes
        self.states: dict[Counts, int] = {}
        self.transitions: dict[tuple[int, bool], list[Transition]] = {}
        self.has_failed = any(node.shape.has_failed for node in nodes)
        self.is_idle = all(node.shape.is_idle for node in nodes)
        self.movers: list[Mover] = []
        self.stops: list[int] = []
        self.commuting: list[tuple[Mover, bool]] | None = None
        referrers = Counter(target for node in nodes for target in node.targets)
        waits: dict[int, list[int]] = {}
        for index, (shape, targets) in enumerate(nodes):
            if not (task := shape.task):
                continue
            wanted = [targets[link - 1] for link in task.wanted]
            if task.status is Status.RESERVING:
                wanted = [
                    it for it in wanted if nodes[it].shape.owners and (is_rq or nodes[it].shape.is_passive)
                ]
            if task.status in _STOPPED:
                self.stops.append(index)
            elif wanted:
                waits[index] = [other for region in wanted for other in self._ahead(index, region)]
            else:
                is_reserve = task.status is Status.RESERVING
                is_private = is_reserve and self._wants_only_its_own(index, referrers)
                self.movers.append(Mover(index, task.asleep_on is None, is_reserve, is_private))
        self.deadlocked = [node for cycle in components(waits) if len(cycle) > 1 for node in cycle]

    @property
    def may_stall(self) -> bool:
        """Some task is unfinished, and nothing has ended the program or failed."""
        return not (self.is_idle or self.stops or self.has_failed or self.deadlocked)

    def is_crowded(self, counts: Counts) -> bool:
        """Whether identical tasks stand at a wait condition."""
        return max(counts) > 1 and any(
            count > 1 and node.shape.task and node.shape.task.has_wait_condition
            for node, count in zip(self.nodes, counts, strict=True)
        )

    def _ahead(self, waiter: int, region: int) -> list[int]:
        """The nodes of the tasks that the waiter waits for on `region`."""
        shape, targets = self.nodes[region]
        ahead = [region] if shape.task else []
        for link in filter(None, shape.owners):
            if targets[link - 1] == waiter:
                break
            ahead.append(targets[link - 1])
        return ahead

    def _wants_only_its_own(self, index: int, referrers: Counter[int]) -> bool:
        """Whether no other task can get at the regions of this reserve before the mover has moved."""
        shape, targets = self.nodes[index]
        assert shape.task
        return all(
            referrers[targets[link - 1]] == 1
            and not self.nodes[targets[link - 1]].shape.owners
            and not (shape.exports and link in shape.exposed)
            for link in shape.task.wanted
        )


class Skeletons:
    """All the skeletons of one search, and the transitions between them."""

    def __init__(self, steps: Steps, is_rq: bool, precision: Precision) -> None:
        self._steps = steps
        self._is_rq = is_rq
        self._precision = precision
        self._has_ages = precision.has(Detail.AGE)
        self._known: dict[tuple[Node, ...], Skeleton] = {}
        self._nodes: dict[Node, Node] = {}
        self._held: set[str] = set()
        self._trusted: set[str] = set()
        self.work = 0
        self.size = 0
        self.most_nodes = 0
        self.start = self._skeleton(tuple(steps.start))

    def commuting(self, skeleton: Skeleton) -> list[tuple[Mover, bool]]:
        """The movers whose move commutes with all that others can do, and whether it does with its twins'."""
        if skeleton.commuting is None:
            sure = [mover for mover in skeleton.movers if mover.is_sure]
            skeleton.commuting = [
                (mover, is_free)
                for mover in sure
                if (is_free := not mover.is_reserve or self._is_empty(skeleton, mover.node))
                or mover.is_private
            ]
        return skeleton.commuting

    def _is_empty(self, skeleton: Skeleton, mover: int) -> bool:
        """Whether the reserve does nothing to its regions, and can never have to wait for them.

        Under `rq` it trusts that no region of their classes is ever held. `_skeleton` watches over that.
        """
        shape, targets = skeleton.nodes[mover]
        assert shape.task
        if shape.task.has_wait_condition:
            return False
        classes = {skeleton.nodes[targets[link - 1]].shape.region.cls for link in shape.task.wanted}
        if self._is_rq and any(cls in self._held or self._precision.has(Held(cls)) for cls in classes):
            return False
        self.work += _WORK_PER_NODE
        is_empty = all(step.is_empty for step, _ in self._steps.take(skeleton.nodes, mover))
        if is_empty and self._is_rq:
            self._trusted |= classes
        return is_empty

    def transitions(self, skeleton: Skeleton, mover: Mover, counts: Counts) -> list[Transition]:
        key = node, has_twins = mover.node, counts[mover.node] > 1
        found = skeleton.transitions.get(key)
        if found is None:
            results = self._steps.take(skeleton.nodes, node)
            found = skeleton.transitions[key] = [
                self._apply(skeleton, *result, has_twins) for result in results
            ]
        return found

    def _apply(self, skeleton: Skeleton, step: Step, known: list[int], has_twins: bool) -> Transition:
        nodes, count, mover = list(skeleton.nodes), len(skeleton.nodes), known[1]
        left = frozenset([known[index] for index in step.left])
        if has_twins:
            known[1] = count
            nodes.append(nodes[mover])
        first_new = len(nodes)
        known += range(first_new, first_new + len(step.born))
        nodes += nodes[:1] * len(step.born)
        is_changed = False
        for index, (shape, targets) in step.changed:
            node = Node(shape, tuple([known[target] for target in targets]))
            is_changed = is_changed or node != nodes[known[index]]
            nodes[known[index]] = node
        self.work += _WORK_PER_TRANSITION
        self.size += count + _WORK_PER_TRANSITION
        if not is_changed:
            return Transition(mover, step, skeleton, tuple(range(count)), mover, (), left)
        self.work += sum([_WORK_PER_NODE + _WORK_PER_LINK * len(node.targets) for node in nodes])
        normal, placed = normal_form(nodes, self._steps.prune, self._has_ages)
        target, born = self._skeleton(normal), tuple(placed[first_new:])
        return Transition(mover, step, target, tuple(placed[:count]), placed[known[1]], born, left)

    def _skeleton(self, nodes: tuple[Node, ...]) -> Skeleton:
        found = self._known.get(nodes)
        if found is None:
            self._held.update([node.shape.region.cls for node in nodes if node.shape.owners])
            if broken := self._held & self._trusted:
                raise Decides(map(Held, broken))
            shared = tuple([self._nodes.setdefault(node, node) for node in nodes])
            found = self._known[shared] = Skeleton(shared, self._is_rq)
            self.work += _WORK_PER_NODE * len(nodes)
            self.most_nodes = max(self.most_nodes, len(nodes))
            self.size += 12 * len(nodes) + 80
        return found
