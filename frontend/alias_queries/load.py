"""Loads an `.alias` file or an Eiffel program, with a point and queries, as an `AliasProblem`.

The Eiffel front end is imported only when it is needed: a small `.alias` file takes less time than that.
"""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from scoopcheck.frontend.alias_queries.built_ins import differences
from scoopcheck.frontend.alias_queries.first_activation import with_first_activation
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
from scoopcheck.frontend.core import Point, Program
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
    given: Sequence[str] = ()
    any_heap: bool = False

    @property
    def is_whole_class(self) -> bool:
        return self.routine is not None and "." not in self.routine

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
            "--given": self.given,
            "--any-heap": self.any_heap,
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
    calculus = next((file for file in files if is_calculus(file)), None)
    if calculus is None:
        return EiffelProblems(files, at, queries, options, deadline).problem(options.routine)
    if len(files) > 1:
        raise InputError("An `.alias` file is a whole program: give it alone.", shown_path(calculus))
    if flags := options.flags():
        raise InputError(f"{flags[0]} is for Eiffel, not for `.alias` files.", shown_path(calculus))
    return calculus_problem(read_source(calculus), at, parse_queries(queries), deadline)


def is_calculus(path: str | os.PathLike[str]) -> bool:
    return Path(path).suffix.lower() == ".alias" and not os.path.isdir(path)


def calculus_problem(
    source: Source, at: str | None, queries: Sequence[tree.AliasQuery], deadline: Deadline
) -> AliasProblem:
    program = lower(parse_program(source, deadline), queries)
    place = None
    if at is not None:
        file, line = file_and_line(at)
        place = first_on_line(source_named(file, line, [source]), line, points_in(program))
    return _problem(program, "the main block", place, queries)


class EiffelProblems:
    """Loads the problem of an Eiffel program, or those of any number of its routines."""

    def __init__(
        self,
        paths: Sequence[str | os.PathLike[str]],
        at: str | None,
        queries: Sequence[str],
        options: EiffelOptions,
        deadline: Deadline,
    ) -> None:
        from scoopcheck.frontend.load import Loader
        from scoopcheck.frontend.lowering.starting_heap.equations import Equation
        from scoopcheck.frontend.lowering.starting_heap.start import StartingHeap

        if refusal := _refusal(options, at):
            raise InputError(refusal, os.fspath(paths[0]))
        self._queries, self._options, self._deadline = parse_queries(queries), options, deadline
        self._at = None if at is None else file_and_line(at)
        equations = [Equation(*_plain(each)) for each in parse_queries(options.given)]
        self._heap = StartingHeap(equations, options.any_heap)
        needs_root = options.routine is None
        self._loader = Loader(paths, options.root, options.target, needs_root, options.surroundings, deadline)

    def routines(self) -> list[str]:
        """The routines of the class that the options name."""
        assert self._options.routine is not None
        return self._loader.routines_of(self._options.routine)

    def problem(self, routine: str | None) -> AliasProblem:
        options = self._options
        program = self._loader.program(options.constants, False, options.contracts, True, routine, self._heap)
        place = None
        if self._at is not None:
            file, line = self._at
            source = source_named(
                file, line, [it for it in program.sources if not it.builtin], self._unreached
            )
            place = first_on_line(source, line, points_in_class(source, self._deadline))
        program = replace(program, assumptions=(*program.assumptions, *differences(program)))
        first = program.routines[program.root_routine]
        owner = program.classes[program.root_class].name if routine else first.owner
        problem = _problem(program, f"{owner}.{first.name}", place, self._queries)
        return replace(problem, any_heap=options.any_heap)

    def _unreached(self, file: str) -> list[Source]:
        """The source of a class that the root does not reach, and that was therefore never read."""
        found = self._loader.project.find(class_name(file))
        return [found.position.source] if found and not found.position.source.builtin else []


def _refusal(options: EiffelOptions, at: str | None) -> str | None:
    if options.routine is None:
        flag = "--given" if options.given else "--any-heap" if options.any_heap else None
        return flag and f"{flag} describes the heap that a routine starts from, so it needs --routine."
    if options.root is not None:
        return "--routine needs no root: give one or the other."
    if options.is_whole_class and at is not None:
        return f"--at is for one routine: name it, as in --routine {options.routine}.name."
    return None


def _plain(given: tree.AliasQuery) -> tuple[tree.DottedName, tree.DottedName]:
    at = given.left.path[0].position
    if given.left.old or given.right.old:
        raise InputError.at(at, "--given speaks of the starting heap, so it needs no `old`.")
    if given.instances:
        raise InputError.at(at, "--given takes two single paths.")
    return given.left.path, given.right.path


def _problem(
    program: Program, whole: str, place: Position | None, queries: Sequence[tree.AliasQuery]
) -> AliasProblem:
    position = program.routines[program.root_routine].position
    start, end = Point(position), Point(position)
    points = frozenset((end,) if place is None else (p for p in points_in(program) if p.position == place))
    is_named = place is None or program.classes[program.root_class].is_given
    program, first = with_first_activation(program, start, end, is_named)
    routines = program.routines
    holders = [each for each in routines.values() if not points.isdisjoint(instructions(each.body))]
    resolved = tuple(resolve(program, first, holders, query) for query in queries)
    where = f"the end of {whole}" if place is None else f"{place.source.name}:{place.line}"
    return AliasProblem(program, where, points, start, resolved)
