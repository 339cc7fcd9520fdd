"""Who waits for whom, and the search for a cycle of such tasks.

A cycle stays once it has formed, so it is enough to look now and then. The graph has a node for each
reservation, which leads to its owner and to the one ahead of it: a long queue makes few edges, and one
look takes time linear in the number of tasks and reservations.
"""

from collections import deque
from collections.abc import Iterator
from typing import TypeAlias

from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.state import Region, Reservation, Status, Task, World

_Node: TypeAlias = Task | Reservation


def regions_awaited(task: Task) -> list[Region]:
    if task.status is Status.RESERVING:
        return rules.obstacles(task)
    return list(task.wanted) if task.status is Status.SYNCING else []


def waits_for(task: Task) -> list[Task]:
    """A waiting task t waits for u if, on a region where t waits, u has an open reservation ahead of t (in
    rule 1: any), or u is the call that is running there.
    """
    others: dict[Task, None] = {}
    for region in regions_awaited(task):
        if region.running:
            others[region.running] = None
        for reservation in region.queue:
            if reservation.owner is task:
                break
            if reservation.owner:
                others[reservation.owner] = None
    return list(others)


def find_cycle(world: World) -> list[Task] | None:
    """Tasks of which each waits for the next, and the last for the first. The oldest comes first."""
    graph = _Graph()
    finished: set[_Node] = set()
    for start in world.tasks:
        if not start.wanted or start in finished:
            continue
        path: dict[_Node, Iterator[_Node]] = {start: iter(graph.successors(start))}
        while path:
            node, successors = next(reversed(path.items()))
            following = next(successors, None)
            if following is None:
                finished.add(node)
                path.popitem()
            elif following in path:
                last = next(node for node in reversed(path) if isinstance(node, Task))
                return _from_oldest(graph.shortest_cycle(last), world)
            elif following not in finished:
                path[following] = iter(graph.successors(following))
    return None


def _from_oldest(cycle: list[Task], world: World) -> list[Task]:
    index = {task: index for index, task in enumerate(cycle)}
    first = next(index[task] for task in world.tasks if task in index)
    return cycle[first:] + cycle[:first]


class _Graph:
    def __init__(self) -> None:
        self._ahead: dict[Reservation, Reservation | None] = {}

    def successors(self, node: _Node) -> list[_Node]:
        found: list[_Node | None] = []
        if isinstance(node, Reservation):
            found += node.owner, self._ahead_of(node)
        else:
            for region in regions_awaited(node):
                own = node.holds.get(region)
                found += region.running, self._ahead_of(own) if own else region.queue[-1]
        return [successor for successor in found if successor]

    def _ahead_of(self, reservation: Reservation) -> Reservation | None:
        if reservation not in self._ahead:
            queue = reservation.region.queue
            self._ahead.update(zip(queue, (None, *queue), strict=False))
        return self._ahead[reservation]

    def shortest_cycle(self, start: Task) -> list[Task]:
        """Breadth first, where only tasks add to the length. `start` must lie on a cycle."""
        came_from: dict[_Node, Task] = {}
        pending = deque([start])
        while start not in came_from:
            task = pending.popleft()
            nodes = self.successors(task)
            while nodes:
                node = nodes.pop()
                if node not in came_from:
                    came_from[node] = task
                    if isinstance(node, Task):
                        pending.append(node)
                    else:
                        nodes += self.successors(node)
        cycle = [came_from[start]]
        while cycle[-1] is not start:
            cycle.append(came_from[cycle[-1]])
        return cycle[::-1]
