"""The input of an alias analysis: a core program, a point in it, and queries resolved at that point."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from scoopcheck.frontend.core import CURRENT, CreateRegion, Field, Point, Program, Routine, Var
from scoopcheck.frontend.traversal import instructions


@dataclass(frozen=True, slots=True)
class AccessPath:
    """A variable followed by fields.

    With `old`, the variable belongs to the first routine, and the path is read when that routine starts. It
    may go on by any number of the fields `beyond`.
    """

    old: bool
    variable: Var
    fields: tuple[Field, ...]
    beyond: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True, eq=False)
class ResolvedQuery:
    """A query whose names have been looked up.

    `paths` has its two paths for each routine that holds the point, by the routine's key. `length` is the
    number of names in the longer one. `instances` and `covers` are as in the query's tree.
    """

    text: str
    length: int
    paths: Mapping[str, tuple[AccessPath, AccessPath]]
    instances: tuple["ResolvedQuery", ...] = ()
    covers: tuple["ResolvedQuery", ...] = ()


@dataclass(frozen=True, slots=True)
class AliasProblem:
    """A program, and what is asked about it.

    `place` says in words where the point is. A source line is one of `points` in each class that inherits
    it. `start` is where `old` paths are read.

    With `any_heap`, the objects of the `given` classes may be shared in any way and be of heirs, and once
    routines may have run.
    """

    program: Program
    place: str
    points: frozenset[Point]
    start: Point
    queries: tuple[ResolvedQuery, ...]
    any_heap: bool = False

    @property
    def given(self) -> frozenset[str]:
        """The classes of the objects that exist before a routine that is analysed by itself.

        Any of their links may also be Void, and their other attributes have any value.
        """
        return frozenset(key for key, cls in self.program.classes.items() if cls.is_given)

    @property
    def concurrent(self) -> bool:
        """Whether the program can create a region."""
        routines = self.program.routines.values()
        return any(isinstance(each, CreateRegion) for r in routines for each in instructions(r.body))


def user_variables(routine: Routine) -> dict[str, Var]:
    """The arguments, the result and the locals of a routine, by name. A path can start at these."""
    return {each.name: each for each in routine.entities if each != CURRENT}


def current_of(routine: Routine) -> Var:
    """`Current`, with the type that it has in the routine."""
    return next((each for each in routine.entities if each == CURRENT), CURRENT)


def last_field(program: Program, routine: Routine, names: Sequence[str]) -> Field | None:
    """The field that a path ends with, if the routine has such a path."""
    variable = next((each for each in routine.entities if each.name == names[0]), None)
    type_, found = (variable or current_of(routine)).type, None
    for name in names[variable is not None :]:
        if (found := program.static_types.get(type_, {}).get(name)) is None:
            return None
        type_ = found.type
    return found
