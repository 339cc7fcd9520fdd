"""Searches syntax trees."""

from collections.abc import Iterable, Iterator

from scoopcheck.frontend.syntax import tree


def nodes_in(roots: Iterable[object]) -> Iterator[tree.Node]:
    """Every node among and below `roots`, each before its parts, in the order of the text."""
    stack = list(roots)[::-1]
    while stack:
        part = stack.pop()
        if isinstance(part, tree.Node):
            yield part
            names: tuple[str, ...] = part.__match_args__
            stack += (getattr(part, name) for name in names[:0:-1])
        elif isinstance(part, tuple):
            stack += reversed(part)


def names_in(roots: Iterable[object]) -> set[str]:
    """The names that stand alone or at the start of a call, `Result` among them."""
    return {
        "Result" if isinstance(node, tree.Result) else node.name
        for node in nodes_in(roots)
        if isinstance(node, tree.Result | tree.Cursor)
        or (isinstance(node, tree.Call) and node.target is None)
    }
