"""The normal form of the nodes of a state: without garbage, in a fixed order, and with equal ones merged.

Any renaming of regions is sound. A better one only makes more states equal.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from scoopcheck.solver.states.shapes import Node

Prune: TypeAlias = Callable[[Sequence[Node], int, int], Node]


def normal_form(nodes: list[Node], prune: Prune, has_ages: bool) -> tuple[tuple[Node, ...], list[int]]:
    """The new nodes, and the index among them of each old one: -1 for garbage.

    Equal nodes that nothing refers to become one. With `has_ages`, passive regions keep their order.
    """
    referrers = _collect_garbage(nodes, prune)
    named = sorted(
        (index for index, links in referrers.items() if links and index),
        key=lambda index: _rank(nodes, index, referrers[index], has_ages),
    )
    placed = [-1] * len(nodes)
    for place, index in enumerate((0, *named)):
        placed[index] = place
    result = [_renamed(nodes[index], placed) for index in (0, *named)]
    anonymous = {index: _renamed(nodes[index], placed) for index in referrers if placed[index] < 0}
    distinct = sorted(set(anonymous.values()), key=lambda node: (node.shape.number, node.targets))
    places = {node: place for place, node in enumerate(distinct, len(result))}
    for index, node in anonymous.items():
        placed[index] = places[node]
    return (*result, *distinct), placed


def _collect_garbage(nodes: list[Node], prune: Prune) -> dict[int, list[tuple[int, int]]]:
    """Drops the exports that nobody imports. Gives each live node's referrers, as shape number and link."""
    while True:
        live = [index for index, node in enumerate(nodes) if node.shape.owners or not index]
        referrers: dict[int, list[tuple[int, int]]] = {index: [] for index in live}
        imported = [0] * len(nodes)
        for index in live:  # The list grows meanwhile.
            shape, targets = nodes[index]
            for link, target in enumerate(targets):
                if target not in referrers:
                    referrers[target] = []
                    live.append(target)
                referrers[target].append((shape.number, link))
                imported[target] |= shape.imports[link]
        unused = [index for index in live if nodes[index].shape.exports != imported[index]]
        if not unused:
            return referrers
        for index in unused:
            nodes[index] = prune(nodes, index, imported[index])


def _rank(nodes: list[Node], index: int, referrers: list[tuple[int, int]], has_ages: bool) -> tuple[Any, ...]:
    shape, targets = nodes[index]
    if has_ages and shape.is_passive:
        return -1, index
    return shape.number, sorted(referrers), [nodes[target].shape.number for target in targets], index


def _renamed(node: Node, placed: list[int]) -> Node:
    return Node(node.shape, tuple([placed[target] for target in node.targets])) if node.targets else node
