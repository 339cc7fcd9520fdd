"""Visits the nodes of a syntax tree without recursion."""

from collections.abc import Iterator, Sequence

from scoopcheck.frontend.syntax.tree import Node


def levels(nodes: Sequence[Node]) -> Iterator[Sequence[Node]]:
    """The nodes, then their children, and so on. The features of a class are not entered."""
    while nodes:
        yield nodes
        values = [getattr(node, name) for node in nodes for name in vars(type(node))["__match_args__"][1:]]
        for value in values:
            if type(value) is tuple:
                values.extend(value)
        nodes = [value for value in values if isinstance(value, Node)]
