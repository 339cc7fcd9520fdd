"""Loads an `.alias` file or an Eiffel program, with a point and queries, as an `AliasProblem`.

The Eiffel front end is imported only when it is needed: a small `.alias` file takes less time than that.
"""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from scoopcheck.frontend import core
from scoopcheck.frontend.alias_queries.points import (
    class_name,
    file_and_line,
    first_on_line,
    points_in,
    points_in_class,
    source_named,
)
from scoopcheck.frontend.alias_queries.problem import AliasProblem
from scoopcheck.frontend.alias_queries.resolution import resolve
from scoopcheck.frontend.calculus import tree
from scoopcheck.frontend.calculus.grammar import parse_program, parse_queries
from scoopcheck.frontend.calculus.lowering import lower
from scoopcheck.frontend.core import Point, Program, Routine
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.surroundings import UNDESCRIBED, Surroundings
from scoopcheck.frontend.traversal import instructions


@dataclass(frozen=True, slots=True)
class EiffelOptions:
    """The options that select an Eiffel program. An `.alias` file takes none of them."""

    routine: str | None
    root: str | None
    target: str | None
    constants: Mapping[str, str]
    contracts: bool
    surroundings: Surroundings = UNDESCRIBED

    def flags(self) -> list[str]:
        """The flags of the options that were given."""
        values = self.routine, self.root, self.target, self.constants, self.contracts
        names = "--routine", "--root", "--target", "--set", "--contracts"
        given = self.surroundings
        more = {
            "--arguments": given.arguments is not None,
            "--stdin": given.stdin,
            "--file": given.files,
            "--harmless": given.harmless,
            "--stubs": given.stubs,
        }
        return [name for name, value in (*zip(names, values, strict=True), *more.items()) if value]


def load_problem(
    paths: Sequence[str | os.PathLike[str]],
    at: str | None,
    queries: Sequence[str],
    options: EiffelOptions,
    deadline: Deadline,
) -> AliasProblem:
    """`at` is "LINE" or "FILE:LINE". Raises `InputError` for bad input, and `OutOfTime`."""
    from scoopcheck.frontend.project.reading import read_source, shown_path

    files = [Path(path) for path in paths]
    calculus = next((file for file in files if file.suffix.lower() == ".alias" and not file.is_dir()), None)
    if calculus is None:
        return _eiffel_problem(files, at, parse_queries(queries), options, deadline)
    if len(files) > 1:
        raise InputError("An `.alias` file is a whole program: give it alone.", shown_path(calculus))
    if flags := options.flags():
        raise InputError(f"{flags[0]} is for Eiffel, not for `.alias` files.", shown_path(calculus))
    return calculus_problem(read_source(calculus), at, parse_queries(queries), deadline)


def calculus_problem(
    source: Source, at: str | None, queries: Sequence[tree.AliasQuery], deadline: Deadline
) -> AliasProblem:
    program = lower(parse_program(source, deadline), queries)
    place = None
    if at is not None:
        file, line = file_and_line(at)
        place = first_on_line(source_named(file, line, [source]), line, points_in(program))
    return _problem(program, "the main block", place, queries, frozenset())


def _eiffel_problem(
    paths: Sequence[Path],
    at: str | None,
    queries: Sequence[tree.AliasQuery],
    options: EiffelOptions,
    deadline: Deadline,
) -> AliasProblem:
    from scoopcheck.frontend.load import load
    from scoopcheck.frontend.project import open_project

    routine, root, target = options.routine, options.root, options.target

    def unreached(file: str) -> list[Source]:
        """The source of a class that the root does not reach, and that was therefore never read."""
        project = open_project(paths, root, target, deadline, routine is None, options.surroundings)
        found = project.find(class_name(file))
        return [found.position.source] if found and not found.position.source.builtin else []

    if routine is not None and root is not None:
        raise InputError("--routine needs no root: give one or the other.", os.fspath(paths[0]))
    file, line = (None, 0) if at is None else file_and_line(at)
    program = load(
        paths,
        root=root,
        target=target,
        constants=options.constants,
        contracts=options.contracts,
        points=True,
        routine=routine,
        surroundings=options.surroundings,
        deadline=deadline,
    )
    place = None
    if at is not None:
        source = source_named(file, line, [each for each in program.sources if not each.builtin], unreached)
        place = first_on_line(source, line, points_in_class(source, deadline))
    first = program.routines[program.root_routine]
    given = _given_classes(program) if routine else frozenset()
    return _problem(program, f"{first.owner}.{first.name}", place, queries, given)


def _given_classes(program: Program) -> frozenset[str]:
    """The classes of the starting heap: those of `Current`, of the arguments, and of all their links."""
    made = (each.cls for each in program.routines[program.root_routine].body if isinstance(each, core.Create))
    linked = (key for cls in program.classes.values() for key in cls.links.values())
    return frozenset((program.root_class, *made, *linked))


def _problem(
    program: Program,
    whole: str,
    place: Position | None,
    queries: Sequence[tree.AliasQuery],
    given: frozenset[str],
) -> AliasProblem:
    position = program.routines[program.root_routine].position
    start, end = Point(position), Point(position)
    points = frozenset((end,) if place is None else (p for p in points_in(program) if p.position == place))
    routines = dict(program.routines)
    root, first = _first_activation(routines, routines[program.root_routine], start, end)
    program = replace(program, routines=routines, root_routine=root.key)
    holders = [each for each in routines.values() if not points.isdisjoint(instructions(each.body))]
    resolved = tuple(resolve(program, first, holders, query) for query in queries)
    where = f"the end of {whole}" if place is None else f"{place.source.name}:{place.line}"
    return AliasProblem(program, where, points, start, resolved, given)


def _first_activation(
    routines: dict[str, Routine], root: Routine, start: Point, end: Point
) -> tuple[Routine, Routine]:
    """Adds a copy of the root routine, and returns that and the copy of the user's first routine.

    The first routine may be called again later, so only its copy gets the two points. A root that the front
    end made up, to prepare for the user's routine, has the same position and ends by calling it.
    """
    body, last = (start, *root.body, end), root.body[-1] if root.body else None
    first = None
    if isinstance(last, core.Call) and not last.dynamic and last.position == root.position:
        called = routines[last.name]
        if called.position == root.position and not any(isinstance(each, Point) for each in root.body):
            inner, first = _first_activation(routines, called, start, end)
            body = (*root.body[:-1], replace(last, name=inner.key))
    copy = routines[f"{root.key}$first"] = replace(root, key=f"{root.key}$first", body=body)
    return copy, first or copy
