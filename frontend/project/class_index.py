"""Tells which file holds which class, by a quick scan and without parsing."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.project.ecf_options import ConfiguredSource, GroupOptions
from scoopcheck.frontend.project.reading import read_source, shown_path
from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax.scanner import declared_name


@dataclass(frozen=True)
class ClassFile:
    """A file, and the name of the class in it.

    `position` is that of the class's name. A file too damaged to have one stands under its own name.
    """

    name: str
    path: Path
    position: Position | None


def class_file(path: Path, home: Path) -> ClassFile:
    try:
        source = source_at(path, home)
    except InputError:
        return ClassFile(path.stem.upper(), path, None)
    declared = declared_name(source.text)
    if declared is None:
        return ClassFile(path.stem.upper(), path, None)
    return ClassFile(declared[0], path, Position(source, declared[1]))


def source_at(path: Path, home: Path) -> Source:
    """Its name is its path from `home`, or the absolute path if that would climb more than two folders."""
    try:
        name = os.path.relpath(path, home)
    except ValueError:  # On another drive.
        name = str(path)
    if Path(name).parts.count(os.pardir) > 2:
        name = os.path.abspath(path)
    return read_source(path, shown_path(name).replace(os.sep, "/"))


class ClassIndex:
    """The classes of some files. What is wrong with a file shows only when its class is asked for."""

    def __init__(self, paths: Mapping[Path, GroupOptions], home: Path, deadline: Deadline) -> None:
        self._options = paths
        self._home = home
        self._files: dict[str, list[ClassFile]] = {}
        for path in distinct(paths):
            deadline.check()
            found = class_file(path, home)
            self._files.setdefault(found.name, []).append(found)

    @property
    def names(self) -> list[str]:
        return list(self._files)

    def __contains__(self, name: str) -> bool:
        return name in self._files

    def sources(self) -> list[Source]:
        return [each.position.source for files in self._files.values() for each in files if each.position]

    def leave_out(self, names: Iterable[str]) -> None:
        for name in names:
            self._files.pop(name, None)

    def source(self, name: str) -> Source:
        files = self._files[name]
        # An exact copy, such as a backup, is the same class: the file named after it stands for all.
        files = sorted(files, key=lambda each: each.path.stem.upper() != name)
        places = [each.position for each in files if each.position]
        if not places:
            return source_at(files[0].path, self._home)
        first = places[0].source
        for place in places:
            if place.source.text != first.text:
                raise InputError.at(
                    place,
                    f"The class {name} is also declared in {first.path}. Remove or exclude one of the two.",
                )
        path = next(each.path for each in files if each.position)
        return ConfiguredSource(first, self._options[path].of_class(name))


def distinct(paths: Iterable[Path]) -> list[Path]:
    """The files, each once, however many links or clusters lead to it."""
    found: dict[str, Path] = {}
    for path in paths:
        found.setdefault(os.path.realpath(path), path)
    return list(found.values())
