"""Strongly connected components. networkx has them too, but importing it takes as long as a small check."""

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
