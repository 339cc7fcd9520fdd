"""The standard streams."""

from __future__ import annotations

import io
import os
import sys
import threading
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TextIO

from scoopcheck._report.terminal import Style, visible
from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.frontend.source import InputError


def set_up() -> None:
    """Sets up the standard streams so that no character causes an encoding error."""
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
    """A stream that flushes each write: a program's prompt must show, and Ctrl-C must lose nothing."""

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
            raise InputError(f"The output cannot be written: {error.strerror}.", self._stream.name) from None
        return len(text)


class InputWithDeadline(io.StringIO):
    """Input that is not waited for beyond a deadline. A thread reads it, since a read cannot be cut short."""

    def __init__(self, stream: TextIO, deadline: Deadline) -> None:
        super().__init__()
        self._deadline = deadline
        self._wanted = threading.Semaphore(0)
        self._lines: SimpleQueue[str] = SimpleQueue()
        threading.Thread(target=self._read, args=(stream,), daemon=True).start()

    def _read(self, stream: TextIO) -> None:
        while self._wanted.acquire():
            try:
                self._lines.put(stream.readline())
            except OSError:  # As under `nohup`, which leaves nothing to read.
                self._lines.put("")

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        self._wanted.release()
        while self._deadline.left():
            with suppress(Empty):
                return self._lines.get(timeout=min(self._deadline.left(), 1))
        raise OutOfTime


def out(text: str) -> None:
    """Writes to standard output. A reader that has gone, such as `head`, changes no exit code."""
    with suppress(BrokenPipeError):
        Unbuffered(sys.stdout).write(text)


def err(text: str) -> None:
    with suppress(BrokenPipeError, InputError):
        Unbuffered(sys.stderr).write(text)


def usage_error(message: str, command: str) -> None:
    err(f"{command}: error: {visible(message)}\n`{command} --help` shows how it is used.\n")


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
