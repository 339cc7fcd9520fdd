"""Source files, positions in them, and the error for bad input."""

from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple


class Source:
    """A decoded file, with "\\n" line ends.

    `name` is what reports show: relative to the project, with forward slashes. `path` is what error
    messages show: it opens from the user's working directory.
    """

    def __init__(self, name: str, text: str, path: str | None = None, builtin: bool = False) -> None:
        self.name = name
        self.text = text
        self.path = path or name
        self.builtin = builtin

    @cached_property
    def line_starts(self) -> list[int]:
        starts = [0]
        for line in self.text.split("\n")[:-1]:
            starts.append(starts[-1] + len(line) + 1)
        return starts

    def __repr__(self) -> str:
        return f"Source({self.name!r})"


class Position(NamedTuple):
    """A place in a source. Lines and columns count from 1."""

    source: Source
    offset: int

    @property
    def line(self) -> int:
        return bisect_right(self.source.line_starts, self.offset)

    @property
    def column(self) -> int:
        return self.offset - self.source.line_starts[self.line - 1] + 1

    @property
    def line_text(self) -> str:
        text, start = self.source.text, self.source.line_starts[self.line - 1]
        end = text.find("\n", start)
        return text[start:] if end < 0 else text[start:end]


class InputError(Exception):
    """Bad input. A fault that has no place within a file, such as a missing file, is at line 1, column 1.

    `flag` is the command-line flag whose value is at fault, if that is known, and `entry` is that value.
    """

    def __init__(
        self,
        message: str,
        file: str,
        line: int = 1,
        column: int = 1,
        line_text: str = "",
        flag: str = "",
        entry: str = "",
    ) -> None:
        super().__init__(message, file, line, column, line_text)
        self.message = message
        self.file = file
        self.line = line
        self.column = column
        self.line_text = line_text
        self.flag = flag
        self.entry = entry

    @classmethod
    def at(cls, position: Position, message: str, flag: str = "", entry: str = "") -> "InputError":
        return cls(
            message, position.source.path, position.line, position.column, position.line_text, flag, entry
        )

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: error: {self.message}"
