"""Finds a class in the libraries of an ECF, opening as little of them as it can."""

import os
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.project.built_in import STANDS_IN_FOR, STANDS_IN_FOR_PART_OF
from scoopcheck.frontend.project.class_index import ClassIndex
from scoopcheck.frontend.project.ecf import (
    Ecf,
    LibraryUse,
    MissingEcf,
    Target,
    configured_files,
    library_target,
    read_ecf,
)
from scoopcheck.frontend.project.ecf_options import GroupOptions
from scoopcheck.frontend.source import Source


class _Library:
    """The class files of one library.

    A file is nearly always named after its class, so all files are read only when that fails.
    """

    def __init__(self, use: LibraryUse, name: str, target: Target, home: Path, deadline: Deadline) -> None:
        self.use = use
        self.name = name
        self.target = target
        self._home = home
        self._deadline = deadline

    @cached_property
    def files(self) -> dict[str, dict[Path, GroupOptions]]:
        files: dict[str, dict[Path, GroupOptions]] = {}
        for path, options in configured_files(self.target.clusters, self._deadline).items():
            files.setdefault(path.stem.upper(), {})[path] = options
        return files

    @cached_property
    def _index(self) -> ClassIndex:
        every = {path: options for paths in self.files.values() for path, options in paths.items()}
        return ClassIndex(every, self._home, self._deadline)

    def find(self, name: str, thorough: bool) -> Source | None:
        index = self._index if thorough else ClassIndex(self.files.get(name, {}), self._home, self._deadline)
        return index.source(name) if name in index else None


class Libraries:
    """The libraries of a target, and theirs in turn."""

    def __init__(self, target: Target | None, home: Path, deadline: Deadline) -> None:
        self._home = home
        self._deadline = deadline
        self._opened: dict[str, _Library] = {}
        self._owners: dict[Source, _Library] = {}
        self._uses: dict[_Library, list[_Library]] = {}
        self.absent: list[LibraryUse] = []
        """Those that were looked for, and whose ECF is not there."""
        self._levels = [self._open(target) if target else []]

    def find_listed(self, name: str) -> Source | None:
        """The class that hides a built-in one: a file of that name in a library that the project lists."""
        hiding = [library for library in self._levels[0] if library.name not in STANDS_IN_FOR_PART_OF]
        return self._only(name, hiding, thorough=False)

    def find_for(self, user: Source, name: str) -> tuple[str, Source] | None:
        """The class that hides a built-in one from a library's class `user`, and the name of its library."""
        if (owner := self._owners.get(user)) is None:
            return None
        for near in ([owner], self._used_by(owner)):
            hiding = [library for library in near if library.name not in STANDS_IN_FOR_PART_OF]
            if source := self._only(name, hiding, thorough=False):
                return self._owners[source].name, source
        return None

    def find(self, name: str) -> Source | None:
        for thorough in (False, True):
            for level in self._by_distance():
                if source := self._only(name, level, thorough):
                    return source
        return None

    def original_name(self, name: str) -> str | None:
        """What a library calls the class that the project knows by a `renaming` or a `prefix`."""
        for library in self._levels[0]:
            for renaming in library.use.element.all("renaming"):
                if renaming.get("new_name").upper() == name:
                    return renaming.get("old_name").upper()
            prefix = library.use.element.get("prefix").upper()
            if prefix and name.startswith(prefix) and name.removeprefix(prefix) in library.files:
                return name.removeprefix(prefix)
        return None

    def targets(self) -> list[Target]:
        """Those of all libraries, however distant."""
        return [library.target for level in self._by_distance() for library in level]

    def class_names(self) -> list[str]:
        return [name for library in self._levels[0] for name in library.files]

    def _by_distance(self) -> Iterator[list[_Library]]:
        distance = 0
        while self._levels[distance]:
            yield self._levels[distance]
            distance += 1
            if distance == len(self._levels):
                nearer = {library for level in self._levels for library in level}
                used = (each for user in self._levels[-1] for each in self._used_by(user))
                self._levels.append([each for each in dict.fromkeys(used) if each not in nearer])

    def _used_by(self, library: _Library) -> list[_Library]:
        if library not in self._uses:
            self._uses[library] = self._open(library.target)
        return self._uses[library]

    def _open(self, target: Target) -> list[_Library]:
        libraries = []
        for use in target.libraries:
            self._deadline.check()
            self.absent += [use] if use.path is None else []
            if ecf := _ecf_with_source(use):
                if (real := os.path.realpath(ecf.path)) not in self._opened:
                    own = library_target(ecf, target.variables)
                    self._opened[real] = _Library(use, _name_of(ecf), own, self._home, self._deadline)
                libraries.append(self._opened[real])
        return list(dict.fromkeys(libraries))

    def _only(self, name: str, libraries: list[_Library], thorough: bool) -> Source | None:
        found = [(each, source) for each in libraries if (source := each.find(name, thorough))]
        for library, source in found[1:]:
            if source.text != found[0][1].text:
                raise library.use.element.error(
                    f"The class {name} is in this library and in `{found[0][0].use.element.get('name')}`. "
                    "scoopcheck needs the classes of all libraries to have different names."
                )
        self._owners |= {source: library for library, source in found[:1]}
        return found[0][1] if found else None


def _ecf_with_source(use: LibraryUse) -> Ecf | None:
    if use.path is None or not use.path.is_file():
        return None
    try:
        ecf = read_ecf(use.path)
    except MissingEcf:
        return None
    return None if _name_of(ecf) in STANDS_IN_FOR else ecf


def _name_of(ecf: Ecf) -> str:
    return ecf.system.get("name").lower().partition("-")[0]
