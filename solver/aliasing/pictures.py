"""The heap at a point as a graph, for `--dot`."""

from dataclasses import dataclass
from enum import Enum, auto


class Kind(Enum):
    VARIABLE = auto()
    OBJECT = auto()
    SUMMARY = auto()
    """Any number of objects."""
    VOID = auto()


@dataclass(frozen=True, slots=True)
class Node:
    kind: Kind
    lines: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Edge:
    """A reference between two nodes, by their places. Unless it `is_sure`, only some executions have it."""

    source: int
    target: int
    label: str
    is_written: bool
    is_sure: bool


@dataclass(frozen=True, slots=True)
class Picture:
    """If it `is_partial`, the objects furthest from the variables are left out."""

    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]
    is_partial: bool
