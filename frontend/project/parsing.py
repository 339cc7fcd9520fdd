"""Parses every file below some paths, whether or not a root reaches it."""

from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.frontend.project.class_index import distinct
from scoopcheck.frontend.project.given import GivenPaths, existing, files_at, no_classes
from scoopcheck.frontend.project.reading import read_source, shown_path
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax.parser import parse_class


@dataclass(frozen=True)
class ParseReport:
    """How many `files` and `lines` were read, and the first error of each file that has one."""

    files: int
    lines: int
    errors: tuple[InputError, ...]
    timed_out: bool = False
    """Whether time ran out, so that some files were not read."""


def parse_all(
    paths: GivenPaths, deadline: Deadline | None = None, executor: Executor | None = None
) -> ParseReport:
    """Parses every `.e` file below `paths`, or in the clusters of an ECF file among them."""
    deadline = deadline or Deadline()
    given = existing(paths)
    try:
        files = distinct(file for path in given for file in files_at(path, deadline))
    except OutOfTime:
        return ParseReport(0, 0, (), timed_out=True)
    if not files:
        raise no_classes(shown_path(given[0]))
    parse = partial(_parse_file, deadline=deadline)
    done, lines, errors = 0, 0, []
    with suppress(OutOfTime):
        for length, error in executor.map(parse, files) if executor else map(parse, files):
            done, lines = done + 1, lines + length
            errors += [error] if error else []
    return ParseReport(done, lines, tuple(errors), timed_out=done < len(files))


def _parse_file(file: Path, deadline: Deadline) -> tuple[int, InputError | None]:
    deadline.check()
    lines = 0
    try:
        source = read_source(file)
        lines = source.text.count("\n") + (not source.text.endswith("\n"))
        parse_class(source, deadline)
    except InputError as error:
        # A fresh error, because the raised one keeps the tokens of the whole file alive.
        return lines, InputError(*error.args)
    return lines, None
