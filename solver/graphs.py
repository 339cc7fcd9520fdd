"""Strongly connected components. networkx has them too, but importing it takes as long as a small check."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def components(graph: Mapping[Node, Iterable[Node]]) -> Iterator[list[Node]]:
    """Tarjan's strong components, each after those that it leads to."""
    lows: dict[Node, float] = {}
    stack: list[Node] = []
    for root in graph:
        if root in lows:
            continue
        lows[root] = 0
        stack.append(root)
        path = [(root, 0, iter(graph[root]))]
        while path:
            node, height, successors = path[-1]
            for successor in successors:
                if successor not in lows:
                    lows[successor] = len(stack)
                    path.append((successor, len(stack), iter(graph.get(successor, ()))))
                    stack.append(successor)
                    break
                lows[node] = min(lows[node], lows[successor])
            else:
                path.pop()
                if lows[node] == height:
                    component, stack[height:] = stack[height:], []
                    lows.update(dict.fromkeys(component, float("inf")))
                    yield component
                else:
                    lows[path[-1][0]] = min(lows[path[-1][0]], lows[node])


def dangerous_edges(edges: Iterable[tuple[Node, Node, bool]]) -> set[tuple[Node, Node]]:
    """Of (source, target, older) edges, those in a component with an edge that leads to nothing older."""
    distinct = set(edges)
    successors: dict[Node, list[Node]] = defaultdict(list)
    for source, target, _ in distinct:
        successors[source].append(target)
    component = {node: number for number, nodes in enumerate(components(successors)) for node in nodes}
    inner = [edge for edge in distinct if component[edge[0]] == component[edge[1]]]
    dangerous = {component[source] for source, _, older in inner if not older}
    return {(source, target) for source, target, _ in inner if component[source] in dangerous}
