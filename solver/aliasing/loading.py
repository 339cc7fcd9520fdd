"""From paths, `--at` and queries to a `Subject`, for `.alias` files and Eiffel alike."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from scoopcheck.frontend import core
from scoopcheck.frontend.calculus import tree
from scoopcheck.frontend.calculus.grammar import parse_program, parse_queries
from scoopcheck.frontend.calculus.lowering import lower
from scoopcheck.frontend.core import Point, Program, Routine
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.solver.aliasing.subject import Subject, question

_AT = re.compile(r"(?:(.+):)?([0-9]{1,9})")


@dataclass(frozen=True, slots=True)
class EiffelOptions:
    """What decides which program the classes make. An `.alias` file takes none of them."""

    routine: str | None
    root: str | None
    target: str | None
    constants: Mapping[str, str]
    contracts: bool

    def flags(self) -> list[str]:
        """Those that were given."""
        values = self.routine, self.root, self.target, self.constants, self.contracts
        names = "--routine", "--root", "--target", "--set", "--contracts"
        return [name for name, value in zip(names, values, strict=True) if value]


def load_subject(
    paths: Sequence[str | os.PathLike[str]],
    at: str | None,
    queries: Sequence[str],
    options: EiffelOptions,
    deadline: Deadline,
) -> Subject:
    from scoopcheck.frontend.project.reading import read_source, shown_path

    files = [Path(path) for path in paths]
    calculus = next((file for file in files if file.suffix.lower() == ".alias" and not file.is_dir()), None)
    if calculus is None:
        return _eiffel_subject(files, at, parse_queries(queries), options, deadline)
    if len(files) > 1:
        raise InputError("An `.alias` file is a whole program: give it alone.", shown_path(calculus))
    if flags := options.flags():
        raise InputError(f"{flags[0]} is for Eiffel, not for `.alias` files.", shown_path(calculus))
    return calculus_subject(read_source(calculus), at, parse_queries(queries), deadline)


def calculus_subject(
    source: Source, at: str | None, queries: Sequence[tree.Query], deadline: Deadline
) -> Subject:
    program = lower(parse_program(source, deadline), queries)
    place = None
    if at is not None:
        file, line = _split(at)
        place = _instruction(_source(file, line, [source]), line, _points(program))
    return _subject(program, "the main block", place, queries, frozenset())


def _eiffel_subject(
    paths: Sequence[Path],
    at: str | None,
    queries: Sequence[tree.Query],
    options: EiffelOptions,
    deadline: Deadline,
) -> Subject:
    from scoopcheck.frontend.load import load
    from scoopcheck.frontend.project import open_project

    routine, root, target = options.routine, options.root, options.target

    def unreached(file: str) -> list[Source]:
        """By the name of its class. One that the root does not reach was never read."""
        project = open_project(paths, root, target, deadline, need_root=routine is None)
        found = project.find(_parts(file)[-1].partition(".")[0].upper())
        return [found.position.source] if found and not found.position.source.builtin else []

    if routine is not None and root is not None:
        raise InputError("--routine needs no root: give one or the other.", os.fspath(paths[0]))
    file, line = (None, 0) if at is None else _split(at)
    program = load(
        paths,
        root=root,
        target=target,
        constants=options.constants,
        contracts=options.contracts,
        points=True,
        routine=routine,
        deadline=deadline,
    )
    place = None
    if at is not None:
        source = _source(file, line, [each for each in program.sources if not each.builtin], unreached)
        place = _instruction(source, line, _eiffel_instructions(source, deadline))
    first = program.routines[program.root_routine]
    given = _given_classes(program) if routine else frozenset()
    return _subject(program, f"{first.owner}.{first.name}", place, queries, given)


def _given_classes(program: Program) -> frozenset[str]:
    """Those of `Current`, of the arguments that the root makes for the routine, and of all their links."""
    made = (each.cls for each in program.routines[program.root_routine].body if isinstance(each, core.Create))
    linked = (key for cls in program.classes.values() for key in cls.links.values())
    return frozenset((program.root_class, *made, *linked))


def _subject(
    program: Program, whole: str, place: Position | None, queries: Sequence[tree.Query], given: frozenset[str]
) -> Subject:
    position = program.routines[program.root_routine].position
    start, end = Point(position), Point(position)
    points = frozenset((end,) if place is None else (p for p in _points(program) if p.position == place))
    routines = dict(program.routines)
    root, first = _first_activation(routines, routines[program.root_routine], start, end)
    program = replace(program, routines=routines, root_routine=root.key)
    holders = [each for each in routines.values() if not points.isdisjoint(core.instructions(each.body))]
    questions = tuple(question(program, first, holders, query) for query in queries)
    where = f"the end of {whole}" if place is None else f"{place.source.name}:{place.line}"
    return Subject(program, where, points, start, questions, given)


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


def _split(at: str) -> tuple[str | None, int]:
    parts = _AT.fullmatch(at.strip())
    if parts is None or (parts[1] is not None and not _parts(parts[1])):
        raise InputError(f"--at takes LINE or FILE:LINE, not `{at}`.", "<at>", line_text=at)
    return parts[1], int(parts[2])


def _parts(file: str) -> tuple[str, ...]:
    return PurePosixPath(file.replace("\\", "/").lower()).parts


def _source(
    file: str | None,
    line: int,
    sources: list[Source],
    others: Callable[[str], list[Source]] = lambda file: [],
) -> Source:
    named = sources
    if file is not None:
        named = [source for source in sources if file in (source.name, source.path)]
        named = named or [source for source in sources if _same_ending(_parts(file), _parts(source.name))]
        # Points are told by their very source, so one that the program has must not be taken twice.
        loaded = {source.path: source for source in sources}
        named = named or [loaded.get(other.path, other) for other in others(file)]
    if len(named) == 1:
        return named[0]
    if named:
        message = f"Say in which file line {line} is, as in --at {named[0].name}:{line}."
    else:
        message = f"The program has no file `{file}`.{did_you_mean(file or '', (s.name for s in sources))}"
    raise InputError(message, "<at>", line_text=f"{file}:{line}" if file else str(line))


def _same_ending(a: tuple[str, ...], b: tuple[str, ...]) -> bool:
    shared = min(len(a), len(b))
    return a[-shared:] == b[-shared:]


def _points(program: Program) -> list[Point]:
    routines = program.routines.values()
    return [
        each for routine in routines for each in core.instructions(routine.body) if isinstance(each, Point)
    ]


def _eiffel_instructions(source: Source, deadline: Deadline) -> list[Point]:
    """Also those of the routines that nothing calls, which are not in the core program."""
    from scoopcheck.frontend.syntax.parser import parse_class
    from scoopcheck.frontend.syntax.tree import Instruction
    from scoopcheck.frontend.syntax.walking import levels

    definitions = [feature.definition for feature in parse_class(source, deadline).features]
    return [
        Point(node.position)
        for level in levels(definitions)
        for node in level
        if isinstance(node, Instruction)
    ]


def _instruction(source: Source, line: int, points: Iterable[Point]) -> Position:
    """Where the first instruction of a line starts."""
    if not 1 <= line <= len(source.line_starts):
        raise InputError(f"This file has no line {line}.", source.path)
    starts = [point.position for point in points]
    nearest = min(
        starts, key=lambda start: (abs(start.line - line), start.line < line, start.offset), default=None
    )
    if nearest is not None and nearest.line == line:
        return nearest
    hint = f" The nearest is on line {nearest.line}." if nearest else ""
    raise InputError.at(
        Position(source, source.line_starts[line - 1]), f"No instruction starts on this line.{hint}"
    )
