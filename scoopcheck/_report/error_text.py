"""Bad input as text: the position, a sentence, the line and a caret."""

from unicodedata import combining, east_asian_width

from scoopcheck._report.terminal import Line, Span, Style, visible
from scoopcheck.frontend.source import InputError

_REACH = 80


def error_text(error: InputError, style: Style) -> str:
    where = Span(f"{error.file}:{error.line}:{error.column}: ", "strong")
    lines: list[Line] = [[where, Span("error", "bad"), f": {error.message}"]]
    if error.line_text.strip():
        before, after = error.line_text[: error.column - 1], error.line_text[error.column - 1 :]
        before = before.replace("\t", "    ")
        if len(before) > _REACH:
            before = "..." + before[-_REACH:]
        if len(after) > _REACH:
            after = after[:_REACH] + "..."
        lines += [[before, after], [" " * _width(visible(before)), Span("^", "bad")]]
    return style.render(lines)


def _width(text: str) -> int:
    """How many columns of a terminal `text` fills."""
    return sum(0 if combining(char) else 2 if east_asian_width(char) in "WF" else 1 for char in text)
