"""The syntax tree of `.alias` programs and of queries."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from scoopcheck.frontend.source import Position


@dataclass(frozen=True, slots=True)
class Name:
    position: Position
    text: str


DottedName: TypeAlias = tuple[Name, ...]


@dataclass(frozen=True, slots=True)
class Assignment:
    position: Position
    target: DottedName
    source: DottedName


@dataclass(frozen=True, slots=True)
class Creation:
    """`create x` or `forget x`, which mean the same."""

    position: Position
    target: Name


@dataclass(frozen=True, slots=True)
class NondeterministicIf:
    """`then ... else ... end`, of which either branch may run."""

    position: Position
    then: Block
    otherwise: Block


@dataclass(frozen=True, slots=True)
class Loop:
    position: Position
    body: Block


@dataclass(frozen=True, slots=True)
class Call:
    """A call of a routine. If it is unqualified, `target` is empty."""

    position: Position
    target: DottedName
    routine: Name
    args: tuple[DottedName, ...]


Instruction: TypeAlias = Assignment | Creation | NondeterministicIf | Loop | Call
Block: TypeAlias = tuple[Instruction, ...]


@dataclass(frozen=True, slots=True)
class Routine:
    name: Name
    formals: tuple[Name, ...]
    body: Block


@dataclass(frozen=True, slots=True)
class Program:
    start: Position
    routines: tuple[Routine, ...]
    main: Block


@dataclass(frozen=True, slots=True)
class QueryPath:
    """One side of a query. With `old`, what the path denoted when the program started.

    It may go on by any number of the names `beyond`.
    """

    old: bool
    path: DottedName
    beyond: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class AliasQuery:
    """Two paths. If they are regular expressions, `instances` are their shortest pairs.

    `left` and `right` are then the first of those.

    All their pairs are then among those of the `covers`, unless there are none.
    """

    text: str
    left: QueryPath
    right: QueryPath
    instances: tuple[AliasQuery, ...] = ()
    covers: tuple[AliasQuery, ...] = ()
