"""Reads `scoopcheck.toml`. It is data: nothing in it is run or expanded."""

from __future__ import annotations

import math
import os
import re
import sys
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax.suggestions import did_you_mean

NAME = "scoopcheck.toml"

_TEXT, _LIST, _TABLE = "a string", "a list of strings", "a table"
_KINDS = {
    "root": _TEXT,
    "target": _TEXT,
    "runtime": _TEXT,
    "bound": "a whole number, 0 or more",
    "contracts": "true or false",
    "livelock": "true or false",
    "timeout": "a number of seconds",
    "arguments": _LIST,
    "stdin": _TEXT,
    "idle": _LIST,
    "harmless": _LIST,
    "stubs": _LIST,
    "files": _TABLE,
    "constants": _TABLE,
    "variables": _TABLE,
}
_RUNTIMES = ("both", "rq", "qoq")
_FLAGS = {"files": "--file", "constants": "--set"}
"""The flags that are not named after their key."""
_ERROR_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)$")
_STRING_OR_COMMENT = re.compile(r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(#.*)""")


@dataclass(frozen=True, slots=True)
class ProjectFile:
    """The values of a project file by key, with paths that open from the working directory.

    `places` says where each entry is written, by its flag and its value.
    """

    values: Mapping[str, Any] = field(default_factory=dict)
    places: Mapping[tuple[str, str], Position] = field(default_factory=dict)
    assumptions: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """One for each constant and variable, by its key and its name."""
    folder_variables: Sequence[str] = ()

    def blamed(self, error: InputError) -> InputError:
        """`error`, at the entry that has caused it if that is one of this file."""
        if (place := self.places.get((error.flag, error.entry))) is None:
            return error
        return InputError.at(place, error.message.replace(error.flag, f"`{_key_of(error.flag)}`", 1))


def project_file(paths: Sequence[Path], given: str | os.PathLike[str] | None) -> ProjectFile:
    """The file that is `given`, else the one in the project's folder, else an empty one."""
    if given is not None:
        return _Reader(Path(given)).read()
    is_project = len(paths) == 1 and (os.path.isdir(paths[0]) or paths[0].suffix.lower() == ".ecf")
    found = project_folder(paths) / NAME
    return _Reader(found).read() if is_project and os.path.lexists(found) else ProjectFile()


def project_folder(paths: Sequence[Path]) -> Path:
    return paths[0] if os.path.isdir(paths[0]) else paths[0].parent


def _key_of(flag: str) -> str:
    return next((key for key, each in _FLAGS.items() if each == flag), flag.removeprefix("--"))


class _Reader:
    def __init__(self, path: Path) -> None:
        from scoopcheck.frontend.project.reading import read_source  # Its package loads the parser.

        self._folder = path.parent
        self._source: Source = read_source(path)
        self._code = _STRING_OR_COMMENT.sub(
            lambda it: " " * len(it[0]) if it[1] else it[0], self._source.text
        )
        self._places: dict[tuple[str, str], Position] = {}
        self._assumptions: dict[tuple[str, str], str] = {}
        self._folder_variables: list[str] = []

    def read(self) -> ProjectFile:
        values = {key: self._value(key, value) for key, value in self._parsed().items()}
        return ProjectFile(values, self._places, self._assumptions, self._folder_variables)

    def _parsed(self) -> dict[str, Any]:
        source = self._source
        try:
            return tomllib.loads(source.text)
        except tomllib.TOMLDecodeError as error:
            # Before Python 3.14, the position is only in the message.
            place, offset = _ERROR_PLACE.search(str(error)), len(source.text.rstrip())
            if place and place[1]:
                offset = source.line_starts[int(place[1]) - 1] + int(place[2]) - 1
            fault = _ERROR_PLACE.sub("", str(error))
            raise InputError.at(Position(source, offset), f"This is not valid TOML. {fault}.") from None
        except (RecursionError, ValueError):
            raise InputError("A value is too long, or nested too deeply.", source.path) from None

    def _value(self, key: str, value: Any) -> Any:
        at = self._key_position(key)
        if key not in _KINDS:
            advice = did_you_mean(key, _KINDS) or f" The keys are: {', '.join(_KINDS)}."
            raise InputError.at(at, f"A project file has no key `{key}`.{advice}")
        if not _fits(key, value):
            raise InputError.at(at, f"`{key}` must be {_KINDS[key]}.")
        if key == "runtime" and value not in _RUNTIMES:
            raise InputError.at(at, f"`runtime` must be both, rq or qoq.{did_you_mean(value, _RUNTIMES)}")
        if key == "arguments":
            return tuple(value)
        if _KINDS[key] is _TABLE:
            try:
                rows = list(_flattened(value))
            except RecursionError:
                raise InputError.at(at, f"A key in [{key}] has too many parts.") from None
            return dict(self._row(key, name, item, at) for name, item in rows)
        if _KINDS[key] is _LIST:
            return tuple(self._entry(key, item, self._text_position(item, at)) for item in value)
        return self._entry(key, value, self._text_position(value, at)) if _KINDS[key] is _TEXT else value

    def _row(self, key: str, name: str, value: Any, table: Position) -> tuple[str, str]:
        at = self._key_position(name, table.offset + len(key))
        if name in _KINDS and key != "files":
            raise InputError.at(at, f"`{name}` is in the table [{key}] here. Move it above the first table.")
        if not isinstance(value, str if key == "files" else str | int | float):
            kind = _TEXT if key == "files" else "a string, a number, true or false"
            raise InputError.at(at, f"`{name}` in [{key}] must be {kind}.")
        if key == "files":
            return name, self._entry(key, value, at)
        if isinstance(value, int) and value.bit_length() > 64:
            raise InputError.at(at, f"`{name}` in [{key}] is too large a number.")
        text = str(value).lower() if isinstance(value, bool) else str(value)
        self._entry(key, name, at)
        self._assumptions[key, name] = f"{'$' * (key == 'variables')}{name} is {text}"
        if key == "variables" and text and not os.path.isabs(text) and os.path.isdir(self._folder / text):
            self._folder_variables.append(name)
            return name, os.path.abspath(self._folder / text)
        return name, text

    def _entry(self, key: str, text: str, at: Position) -> str:
        if not text or "\0" in text:
            raise InputError.at(at, f"An entry of `{key}` must not be empty, or have a zero byte.")
        entry = os.fspath(self._folder / text) if key in ("stdin", "stubs", "files") else text
        self._places[_FLAGS.get(key, f"--{key}"), entry] = at
        return entry

    def _key_position(self, key: str, start: int = 0) -> Position:
        """`tomllib` keeps no positions, so the text is searched."""
        written = re.compile(
            rf"""(?:^|[{{,\[.])[ \t]*(["']?{re.escape(key)}["']?)[ \t]*[=.\]]""", re.MULTILINE
        )
        found = written.search(self._code, start)
        return Position(self._source, found.start(1) if found else min(start, len(self._code)))

    def _text_position(self, text: str, key: Position) -> Position:
        found = re.compile(rf"""(["']){re.escape(text)}\1""").search(self._code, key.offset)
        return Position(self._source, found.start()) if found else key


def _fits(key: str, value: Any) -> bool:
    match key:
        case "bound":
            return type(value) is int and value >= 0
        case "contracts" | "livelock":
            return type(value) is bool
        case "timeout":
            return type(value) in (int, float) and (0 <= value <= sys.float_info.max or value == math.inf)
    if _KINDS[key] is _LIST:
        return isinstance(value, list) and all(isinstance(item, str) for item in value)
    return isinstance(value, dict if _KINDS[key] is _TABLE else str)


def _flattened(table: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """To TOML, a key such as `APPLICATION.count` without quotes is a table within a table."""
    for name, value in table.items():
        if isinstance(value, dict):
            yield from ((f"{name}.{inner}", item) for inner, item in _flattened(value))
        else:
            yield name, value
