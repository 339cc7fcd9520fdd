"""Livelocks: bottom components of the graph in which some task runs on, and one never leaves its stay."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from scoopcheck.solver.graphs import components
from scoopcheck.solver.states.graph import Edge, Graph
from scoopcheck.solver.states.skeletons import Transition

_Task: TypeAlias = tuple[int, int]
"""A task of a state: that state, and its node there."""


class Livelock(NamedTuple):
    """From `state` on, a task of `node` never leaves its stay. `cycle` leads back, with some progress."""

    state: int
    node: int
    cycle: list[Transition]


def livelocks(graph: Graph) -> Iterator[Livelock]:
    """One for each bottom component that has any, the nearest first. The graph may be incomplete."""
    successors = {state: [edge.target for edge in edges] for state, edges in graph.sure.items()}
    for members in sorted(_bottom_components(successors), key=min):
        skeletons = [graph.states[state][0] for state in members]
        if any(each.stops or each.has_failed for each in skeletons):
            continue
        if any(edge.is_progress for state in members for edge in graph.sure[state]) and (
            held := _held_tasks(graph, members)
        ):
            state, node = min(held)
            yield Livelock(state, node, [edge.transition for edge in _cycle(graph, state, node)])


def _bottom_components(successors: dict[int, list[int]]) -> Iterator[set[int]]:
    for component in components(successors):
        members = set(component)
        if all(state in successors and members.issuperset(successors[state]) for state in members):
            yield members


def _held_tasks(graph: Graph, members: set[int]) -> set[_Task]:
    """Follows each task from state to state. The mover may be the task itself, or one of its twins."""
    staying: set[_Task] = set()
    sources: dict[_Task, list[_Task]] = defaultdict(list)
    free: list[_Task] = []
    for state in members:
        skeleton, counts = graph.states[state]
        for node, (shape, _) in enumerate(skeleton.nodes):
            task = state, node
            if not shape.is_at_stay:
                free.append(task)
                continue
            staying.add(task)
            for edge in graph.sure[state]:
                if node in edge.transition.left:
                    free.append(task)
                if node == edge.transition.node:
                    sources[edge.target, edge.transition.moved].append(task)
                if node != edge.transition.node or counts[node] > 1:
                    sources[edge.target, edge.transition.placed[node]].append(task)
    staying.difference_update(free)
    while free:
        freed = staying.intersection(sources.get(free.pop(), ()))
        staying -= freed
        free += freed
    return staying


def _cycle(graph: Graph, state: int, node: int) -> list[Edge]:
    """It starts with the held task's own move, if that is progress: then it shows the polling."""
    own = [edge for edge in graph.sure[state] if edge.transition.node == node and edge.is_progress]
    way = own[:1] or _way(graph, state, lambda edge: edge.is_progress)
    return (
        way if way[-1].target == state else way + _way(graph, way[-1].target, lambda it: it.target == state)
    )


def _way(graph: Graph, start: int, is_last: Callable[[Edge], bool]) -> list[Edge]:
    """The shortest that ends with such an edge. Within a component there is one."""
    came_by: dict[int, tuple[int, Edge] | None] = {start: None}
    pending = deque([start])
    while True:
        state = pending.popleft()
        for edge in graph.sure[state]:
            if is_last(edge):
                way = [edge]
                while step := came_by[state]:
                    state = step[0]
                    way.append(step[1])
                return way[::-1]
            if edge.target not in came_by:
                came_by[edge.target] = state, edge
                pending.append(edge.target)
