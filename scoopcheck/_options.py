"""Merges the keywords of a call with the project file. A keyword overrides a value, and adds to a list."""

from __future__ import annotations

import os
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from enum import Enum
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from scoopcheck._project_file import project_file, project_folder
from scoopcheck._report.data import ProgramOptions
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.surroundings import Surroundings

T = TypeVar("T")

PathName: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = PathName | Iterable[PathName]
Names: TypeAlias = str | Iterable[str]
Constants: TypeAlias = Mapping[str, str | int | float | bool]


class Unset(Enum):
    """The default of a keyword that the project file may set."""

    UNSET = "unset"


UNSET = Unset.UNSET


class Options:
    """The options of one call, for the program at `paths`."""

    def __init__(self, paths: Paths, config: PathName | None) -> None:
        self.paths = path_list(paths)
        self._file = project_file(self.paths, config)

    def value(self, key: str, given: T | Unset, default: T) -> T:
        found: T = self._file.values.get(key, default) if isinstance(given, Unset) else given
        return found

    def program(
        self,
        root: str | None,
        target: str | None,
        constants: Constants | None,
        contracts: bool | Unset,
        *,
        arguments: Names | None,
        stdin: PathName | None,
        files: Mapping[str, PathName] | None,
        idle: Names,
        harmless: Names,
        stubs: Paths,
        variables: Mapping[str, str] | None,
    ) -> ProgramOptions:
        """`arguments` may be one string, which is split as a shell would."""
        split = shlex.split(arguments) if isinstance(arguments, str) else arguments
        folders = [stubs] if isinstance(stubs, str | os.PathLike) else stubs
        surroundings = Surroundings(
            self._single("arguments", None if split is None else tuple(split)),
            self._single("stdin", None if stdin is None else os.fspath(stdin)),
            self._table("files", {name: os.fspath(path) for name, path in (files or {}).items()}),
            self._list("idle", strings(idle)),
            self._list("harmless", strings(harmless)),
            self._list("stubs", [os.fspath(folder) for folder in folders]),
            self._table("variables", variables or {}),
            tuple(name for name in self._file.folder_variables if name not in (variables or {})),
        )
        return ProgramOptions(
            self._single("root", root),
            self._single("target", target),
            self._table("constants", {name: str(value) for name, value in (constants or {}).items()}),
            self.value("contracts", contracts, False),
            surroundings,
        )

    def assumptions(self, overridden: Iterable[str]) -> tuple[str, ...]:
        """Those of the project file's constants and variables, but for the names that keywords set."""
        names = {name.upper() for name in overridden}
        return tuple(text for (_, name), text in self._file.assumptions.items() if name.upper() not in names)

    @contextmanager
    def blaming_the_file(self) -> Iterator[None]:
        """Moves an error in an entry of the project file to the place of that entry."""
        try:
            yield
        except InputError as error:
            raise self._file.blamed(error) from None

    def _single(self, key: str, given: Any) -> Any:
        return self._file.values.get(key) if given is None else given

    def _list(self, key: str, given: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self._file.values.get(key, ()), *given)))

    def _table(self, key: str, given: Mapping[str, str]) -> dict[str, str]:
        kept = {name: value for name, value in self._file.values.get(key, {}).items() if name not in given}
        return kept | dict(given)


def as_recorded(options: ProgramOptions, paths: Sequence[Path]) -> ProgramOptions:
    """The options as a report keeps them: a relative path starts at the project, wherever that is later."""
    folder = os.path.realpath(project_folder(paths))

    def from_project(path: str) -> str:
        real = os.path.realpath(path)
        if os.path.isabs(path) and not Path(real).is_relative_to(folder):
            return path
        return os.path.relpath(real, folder).replace(os.sep, "/")

    return _with_paths(options, from_project, lambda path: from_project(os.path.relpath(path)))


def as_opened(recorded: ProgramOptions, paths: Sequence[Path]) -> ProgramOptions:
    """The options of a report, with paths that open from the working directory."""
    folder = project_folder(paths)
    return _with_paths(
        recorded,
        lambda path: os.fspath(folder / path),
        lambda path: os.path.join(os.path.realpath(folder), path),
    )


def _with_paths(
    options: ProgramOptions, moved: Callable[[str], str], moved_variable: Callable[[str], str]
) -> ProgramOptions:
    """A variable's folder is absolute while in use, since each ECF would read a relative one differently."""
    given = options.surroundings
    surroundings = replace(
        given,
        stdin=given.stdin and moved(given.stdin),
        files={name: moved(path) for name, path in given.files.items()},
        stubs=tuple(map(moved, given.stubs)),
        variables={
            name: moved_variable(value) if name in given.folder_variables else value
            for name, value in given.variables.items()
        },
    )
    return replace(options, surroundings=surroundings)


def path_list(paths: Paths) -> list[Path]:
    given = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if not given or "" in given:
        raise ValueError("paths must not be empty")
    return [Path(path) for path in given]


def strings(one_or_more: Names) -> tuple[str, ...]:
    return (one_or_more,) if isinstance(one_or_more, str) else tuple(one_or_more)
