"""Finds the instruction that `--at` names."""

import re
from collections.abc import Callable, Iterable
from pathlib import PurePosixPath

from scoopcheck.frontend.core import Point, Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.traversal import instructions

_AT = re.compile(r"(?:(.+):)?([0-9]{1,9})")


def file_and_line(at: str) -> tuple[str | None, int]:
    """The two parts of "FILE:LINE". The file is None if only a line is given."""
    parts = _AT.fullmatch(at.strip())
    if parts is None or (parts[1] is not None and not _parts(parts[1])):
        raise InputError(f"--at takes LINE or FILE:LINE, not `{at}`.", "<at>", line_text=at)
    return parts[1], int(parts[2])


def _parts(file: str) -> tuple[str, ...]:
    return PurePosixPath(file.replace("\\", "/").lower()).parts


def source_named(
    file: str | None,
    line: int,
    sources: list[Source],
    others: Callable[[str], list[Source]] = lambda file: [],
) -> Source:
    """The one of `sources` that `file` names, or failing that the one of `others`."""
    named = sources
    if file is not None:
        named = [source for source in sources if file in (source.name, source.path)]
        named = named or [source for source in sources if _same_ending(_parts(file), _parts(source.name))]
        # Positions compare their sources by identity, so the program's own instance must be used.
        loaded = {source.path: source for source in sources}
        named = named or [loaded.get(other.path, other) for other in others(file)]
    if len(named) == 1:
        return named[0]
    if named:
        message = f"Say in which file line {line} is, as in --at {named[0].name}:{line}."
    else:
        message = f"The program has no file `{file}`.{did_you_mean(file or '', (s.name for s in sources))}"
    raise InputError(message, "<at>", line_text=f"{file}:{line}" if file else str(line))


def class_name(file: str) -> str:
    """The class that a file of this name usually holds."""
    return _parts(file)[-1].partition(".")[0].upper()


def _same_ending(a: tuple[str, ...], b: tuple[str, ...]) -> bool:
    shared = min(len(a), len(b))
    return a[-shared:] == b[-shared:]


def points_in(program: Program) -> list[Point]:
    routines = program.routines.values()
    return [each for routine in routines for each in instructions(routine.body) if isinstance(each, Point)]


def points_in_class(source: Source, deadline: Deadline) -> list[Point]:
    """A point for each instruction of a class, even in routines that nothing calls."""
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


def first_on_line(source: Source, line: int, points: Iterable[Point]) -> Position:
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
