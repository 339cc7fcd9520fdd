"""From the paths that a user gives to a project, or to the syntax errors of all files."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.frontend.project import roots
from scoopcheck.frontend.project.built_in import kernel_class_names
from scoopcheck.frontend.project.class_index import ClassIndex, distinct
from scoopcheck.frontend.project.ecf import Target, application_target, read_ecf, root_text
from scoopcheck.frontend.project.folders import eiffel_files, has_extension, visible_names
from scoopcheck.frontend.project.libraries import Libraries
from scoopcheck.frontend.project.project import Project
from scoopcheck.frontend.project.reading import read_source, shown_path
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax.parser import parse_class
from scoopcheck.frontend.syntax.suggestions import did_you_mean

Paths = Sequence[str | os.PathLike[str]]


@dataclass(frozen=True)
class ParseReport:
    """How many `files` and `lines` were read, and the first error of each file that has one."""

    files: int
    lines: int
    errors: tuple[InputError, ...]
    timed_out: bool = False
    """Whether time ran out, so that some files were not read."""


def open_project(
    paths: Paths,
    root: str | None = None,
    target: str | None = None,
    deadline: Deadline | None = None,
    need_root: bool = True,
) -> Project:
    """The project at `paths`: a folder, an ECF file, or `.e` files. `root` is `CLASS[.procedure]`."""
    deadline = deadline or Deadline()
    given = _existing(paths)
    must_choose = need_root and root is None
    ecf = _configuration(given, target, must_choose)
    place = shown_path(ecf or given[0])
    if ecf is None:
        if target is not None:
            raise InputError("--target chooses a target of an ECF file, but there is none here.", place)
        chosen, home = None, _common_folder(given)
        own, overriding = [file for path in given for file in _files_at(path, deadline)], []
    else:
        chosen, home = application_target(read_ecf(ecf), target, must_choose), ecf.parent
        own, overriding = _cluster_files(chosen, False, deadline), _cluster_files(chosen, True, deadline)
    if not own and not overriding and not (chosen and chosen.root):
        raise _no_classes(place)
    index = ClassIndex(own, home, deadline)
    if "ANY" in index and "INTEGER_32" in index:
        # The files include a copy of EiffelBase, whose kernel is not written in Eiffel.
        index.leave_out(kernel_class_names())
    project = Project(
        index,
        ClassIndex(overriding, home, deadline),
        Libraries(chosen, home, deadline),
        chosen.mappings if chosen else {},
        chosen is not None,
        deadline,
    )
    if root is not None:
        project.root = roots.given_root(project, root, place)
    elif need_root and chosen and chosen.root:
        project.root = roots.configured_root(project, chosen.root)
    elif need_root:
        project.root = roots.default_root(project, place)
    return project


def parse_all(paths: Paths, deadline: Deadline | None = None) -> ParseReport:
    """Parses every `.e` file below `paths`, or in the clusters of an ECF file among them."""
    deadline = deadline or Deadline()
    given = _existing(paths)
    try:
        files = distinct(file for path in given for file in _files_at(path, deadline))
    except OutOfTime:
        return ParseReport(0, 0, (), timed_out=True)
    if not files:
        raise _no_classes(shown_path(given[0]))
    done, lines, errors = 0, 0, []
    with suppress(OutOfTime):
        for file in files:
            length, error = _parse_file(file, deadline)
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


def _existing(paths: Paths) -> list[Path]:
    if not paths:
        raise InputError("Give a folder, an ECF file or `.e` files.", ".")
    given = [Path(path) for path in paths]
    for path in given:
        if not os.path.exists(path):
            advice = did_you_mean(path.name, map(shown_path, visible_names(path.parent)))
            raise InputError(f"There is no such file or folder.{advice}", shown_path(path))
        if not (path.is_dir() or _is_ecf(path) or has_extension(path.name, ".e")):
            raise InputError("Expected a folder, an `.ecf` file or an `.e` file.", shown_path(path))
    return given


def _is_ecf(path: Path) -> bool:
    return has_extension(path.name, ".ecf") and not os.path.isdir(path)


def _configuration(given: list[Path], target: str | None, must_choose: bool) -> Path | None:
    """The ECF file that the paths mean, if any."""
    if len(given) > 1:
        if ecf := next(filter(_is_ecf, given), None):
            raise InputError(
                "An ECF file lists all of a project, so give no other path with it.", shown_path(ecf)
            )
        return None
    (path,) = given
    found = list(filter(_is_ecf, [path, *(path / name for name in visible_names(path))]))
    if len(found) > 1 and target is not None:
        found = [each for each in found if read_ecf(each).target(target)] or found[:1]
    if len(found) <= 1:
        return next(iter(found), None)
    if not must_choose and target is None:
        return None
    # Variants of one configuration, such as `a.ecf` and `a-safe.ecf`, have the same root.
    if len({root_text(application_target(read_ecf(each), target, True).root) for each in found}) == 1:
        return min(found, key=lambda each: ("scoop" not in each.name.lower(), len(each.name)))
    names = ", ".join(shown_path(each.name) for each in found)
    raise InputError(
        f"This folder has ECF files with different roots: {names}. Give one of them.", shown_path(path)
    )


def _files_at(path: Path, deadline: Deadline) -> Iterator[Path]:
    if path.is_dir():
        yield from eiffel_files(path, deadline)
    elif _is_ecf(path):
        target = application_target(read_ecf(path), None, need_root=False)
        yield from _cluster_files(target, False, deadline) + _cluster_files(target, True, deadline)
    else:
        yield path


def _cluster_files(target: Target, overrides: bool, deadline: Deadline) -> list[Path]:
    for cluster in target.clusters:
        location = cluster.element.get("location")
        # A location with a variable is some installation's, so its absence is that of a library.
        if "$" not in location and not (cluster.folder and cluster.folder.is_dir()):
            raise cluster.element.error(f"The folder `{location}` of this cluster does not exist.")
    return [file for each in target.clusters if each.overrides == overrides for file in each.files(deadline)]


def _common_folder(given: list[Path]) -> Path:
    folders = [os.path.abspath(path if path.is_dir() else path.parent) for path in given]
    try:
        return Path(os.path.commonpath(folders))
    except ValueError:  # On different drives.
        return Path(folders[0])


def _no_classes(place: str) -> InputError:
    return InputError("There are no Eiffel classes (`.e` files) here.", place)
