"""Standard output, standard error and output files."""

from __future__ import annotations

import io
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import TextIO

import click

from scoopcheck._cli.exits import WRITING
from scoopcheck._report.terminal import Style, visible
from scoopcheck.frontend.source import InputError


def set_up() -> None:
    """No character, in a file name or a string, may be the cause of an encoding error."""
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        stream = getattr(sys, name)
        if stream is None:  # The caller closed it.
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace" if mode == "r" else "backslashreplace")


def style_of(stream: TextIO, full: bool = False) -> Style:
    return Style(full, color=is_terminal(stream) and not os.environ.get("NO_COLOR"))


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


class Unbuffered(io.StringIO):
    """Passes output on at once: a program's prompt must show, and Ctrl-C must lose nothing."""

    def __init__(self, stream: TextIO) -> None:
        super().__init__()
        self._stream = stream

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            # Keeps Python from trying again, at exit, to flush what could not be written.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if isinstance(error, BrokenPipeError):
                raise
            raise InputError(f"cannot write the output: {error.strerror}", self._stream.name) from None
        return len(text)


def out(text: str) -> None:
    """A reader that has gone, such as `head`, does not change the verdict or its exit code."""
    with suppress(BrokenPipeError):
        Unbuffered(sys.stdout).write(text)


def err(text: str) -> None:
    with suppress(BrokenPipeError, InputError):
        Unbuffered(sys.stderr).write(text)


def usage_error(error: click.ClickException) -> None:
    text = io.StringIO()
    error.show(text)
    err("\n".join(map(visible, text.getvalue().split("\n"))))


def input_error(error: InputError) -> None:
    from scoopcheck._report.error_text import error_text

    err(error_text(error, style_of(sys.stderr)))


def internal_error(error: Exception) -> None:
    if os.environ.get("SCOOPCHECK_DEBUG"):
        import traceback

        err("".join(traceback.format_exception(error)))
    err(
        f"scoopcheck: internal error: {visible(f'{type(error).__name__}: {error}')[:500]}\n"
        "This is a fault in scoopcheck, not in your program. SCOOPCHECK_DEBUG=1 shows where it happened.\n"
    )


def write_file(path: Path, text: str) -> None:
    """Writes the whole file, or leaves what was there."""
    data = text.encode("utf-8", "backslashreplace")
    try:
        if path.exists() and not path.is_file():  # A device or a pipe must not be replaced.
            path.write_bytes(data)
            return
        final = Path(os.path.realpath(path))
        draft = final.with_name(f".scoopcheck-{os.getpid()}.tmp")
        with WRITING:
            try:
                with draft.open("xb") as file:
                    file.write(data)
                draft.replace(final)
            finally:
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write this file: {error.strerror}", str(path)) from None
