"""What is asked about: a core program, a point in it, and queries whose names are resolved there."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from scoopcheck.frontend import core
from scoopcheck.frontend.calculus import tree
from scoopcheck.frontend.core import CURRENT, Field, Point, Program, Routine, Sort, Var
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax.suggestions import did_you_mean


@dataclass(frozen=True, slots=True)
class Path:
    """With `old`, the variable is one of the first routine, and all is read when that starts."""

    old: bool
    variable: Var
    fields: tuple[Field, ...]


@dataclass(frozen=True, slots=True)
class Question:
    """The two paths of a query, for each routine that holds the point. `length` counts the longer's names."""

    text: str
    length: int
    paths: Mapping[str, tuple[Path, Path]]


@dataclass(frozen=True, slots=True)
class Subject:
    """A source line is one of `points` in each class that inherits it. `start` is where `old` is read.

    The objects of the `given` classes exist before the routine that is analysed alone. Any of their links
    may also be Void, and their other attributes have any value.
    """

    program: Program
    place: str
    points: frozenset[Point]
    start: Point
    questions: tuple[Question, ...]
    given: frozenset[str]

    @property
    def concurrent(self) -> bool:
        routines = self.program.routines.values()
        return any(
            isinstance(each, core.CreateRegion) for r in routines for each in core.instructions(r.body)
        )


def question(program: Program, first: Routine, holders: list[Routine], query: tree.Query) -> Question:
    """Resolves a query in each of the routines that hold the point, and its `old` paths in `first`."""
    sides = (query.left, query.right)
    paths = {}
    for routine in holders:
        left, right = (_path(program, first if side.old else routine, side) for side in sides)
        paths[routine.key] = (left, right)
    return Question(query.text, max(len(side.path) for side in sides), paths)


def references(routine: Routine) -> set[str]:
    """The user's variables of a routine that are references, but for `Current`."""
    return {name for name, variable in _variables(routine).items() if variable.sort is Sort.REF}


def _variables(routine: Routine) -> dict[str, Var]:
    found = [*routine.params, routine.result, *_targets(routine.body)]
    return {each.name: each for each in reversed(found) if each and "$" not in each.name}


def _targets(block: core.Block) -> Iterator[Var | None]:
    for instruction in core.instructions(block):
        match instruction:
            case (
                core.Assign() | core.Load() | core.Create() | core.CreateRegion() | core.Call() | core.Input()
            ):
                yield instruction.target


def _path(program: Program, routine: Routine, operand: tree.Operand) -> Path:
    """A name is taken as it is written or else, as Eiffel does, in any letter case."""
    variables, cls = _variables(routine), _class_of(program, routine)
    head, *rest = operand.path
    variable = variables.get(head.text)
    if variable is None and head.text not in _fields(program, cls):
        variable = {name.lower(): each for name, each in variables.items()}.get(head.text.lower())
    if variable is None:
        variable, rest = CURRENT, list(operand.path)
    else:
        _check_reference(head, variable.sort)
        cls = variable.type
    fields = []
    for name in rest:
        known = _fields(program, cls)
        field = known.get(name.text) or known.get(name.text.lower())
        if field is not None:
            _check_reference(name, field.sort)
            fields.append(field)
            cls = field.type
        elif name.text.lower() != CURRENT.name.lower():
            near = did_you_mean(name.text, [*known, *(variables if name is head else ())])
            nor = f", and `{routine.name}` has or sets no such variable" if name is head else ""
            raise InputError.at(name.position, f"{cls} has no attribute `{name.text}`{nor}.{near}")
    return Path(operand.old, variable, tuple(fields))


def _fields(program: Program, cls: str) -> Mapping[str, Field]:
    return program.classes[cls].fields if cls in program.classes else {}


def _class_of(program: Program, routine: Routine) -> str:
    """The key of an Eiffel routine begins with that of the class of its `Current`."""
    owner = routine.key.partition(".")[0]
    return owner if owner in program.classes else program.root_class


def _check_reference(name: tree.Name, sort: Sort) -> None:
    if sort is not Sort.REF:
        raise InputError.at(
            name.position, f"`{name.text}` is a value, not a reference, so it has no aliases."
        )
