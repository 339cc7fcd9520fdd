"""Text that is safe on a terminal.

Names, source lines and messages come from the user's files, and may hold anything. A report is therefore
built from plain strings and `Span`s, and only `Style.render` makes the final text: it shows every control
character, and adds the colours afterwards.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, TypeVar

T = TypeVar("T")
Tone: TypeAlias = Literal["plain", "bad", "good", "open", "strong", "faint", "mark"]

_CODES = {"bad": "1;31", "good": "1;32", "open": "1;33", "strong": "1", "faint": "2", "mark": "36"}


class Span(NamedTuple):
    text: str
    tone: Tone = "plain"


Line: TypeAlias = Sequence[Span | str]


def visible(text: str) -> str:
    """`text`, with a space for each tab and an escape such as `\\x1b` for all else that does not print."""
    if text.isprintable():
        return text
    return "".join(
        char if char.isprintable() else " " if char == "\t" else char.encode("unicode_escape").decode()
        for char in text
    )


@dataclass(frozen=True, slots=True)
class Style:
    """How text is shown: in `full` or shortened, and with or without `color`."""

    full: bool = False
    color: bool = False

    def render(self, lines: Iterable[Line]) -> str:
        return "".join("".join(map(self._paint, line)).rstrip(" ") + "\n" for line in lines)

    def _paint(self, span: Span | str) -> str:
        text, tone = Span(span) if isinstance(span, str) else span
        text = visible(text)
        return f"\x1b[{_CODES[tone]}m{text}\x1b[0m" if self.color and text and tone != "plain" else text

    def ends(self, items: Sequence[T], head: int, tail: int = 0) -> tuple[Sequence[T], int, Sequence[T]]:
        """The first items, how many are left out, and the last. Leaving out one would save no line."""
        hidden = len(items) - head - tail
        if self.full or hidden < 2:
            return items, 0, ()
        return items[:head], hidden, items[len(items) - tail :]

    def clip(self, text: str, width: int = 72) -> str:
        return text if self.full or len(text) <= width else text[: width - 3] + "..."


def gap(hidden: int) -> list[Line]:
    """The row that stands for those that `Style.ends` left out."""
    return [[Span(f"... {hidden:,} more", "faint")]] if hidden else []


def table(rows: Sequence[Sequence[Span | str]], indent: int) -> list[Line]:
    """Rows in columns. A row's last cell that is not empty may be as wide as it likes."""
    spans = [[Span(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    widths: dict[int, int] = {}
    for row in spans:
        while row and not row[-1].text:
            row.pop()
        for column, cell in enumerate(row[:-1]):
            widths[column] = max(widths.get(column, 0), len(visible(cell.text)))
    lines: list[Line] = []
    for row in spans:
        line: list[Span | str] = [" " * indent]
        for column, cell in enumerate(row[:-1]):
            line += [cell, " " * (widths[column] - len(visible(cell.text)) + 3)]
        lines.append([*line, *row[-1:]])
    return lines


def paragraph(text: str, indent: int, label: str = "") -> list[Line]:
    """A few sentences, wrapped, after a `label` in bold."""
    from textwrap import wrap

    margin = " " * indent
    lines = wrap(label + visible(text), 100 - indent, break_on_hyphens=False, break_long_words=False)
    first, *rest = lines or [""]
    return [[margin, Span(label, "strong"), first[len(label) :]], *([margin, line] for line in rest)]


def spaced(blocks: Iterable[Sequence[Line]]) -> list[Line]:
    """The blocks that are not empty, with a blank line between each two."""
    lines: list[Line] = []
    for block in blocks:
        lines += [[], *block] if lines and block else block
    return lines
