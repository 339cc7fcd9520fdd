"""Progress on standard error, for anything that takes over a second.

A thread does the printing, since one stage can run for minutes without a word. A terminal gets one line,
rewritten in place. A log gets a line after 1, 2, 4... seconds, and then one every half minute.
"""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from scoopcheck._cli import console

if TYPE_CHECKING:
    from scoopcheck.solver.settings import Progress

_QUIET = 1.0
_CLEAR = "\r\x1b[K"


def describe(progress: Progress, seconds: float) -> str:
    parts = [progress.stage + (f" under {progress.runtime}" if progress.runtime else "")]
    if progress.bound is not None:
        parts.append(f"bound {progress.bound}")
    if progress.size is not None:
        parts.append(f"{progress.size:,} events")
    return f"scoopcheck: {', '.join(parts)}, {seconds:.0f} s"


def log_pause(seconds: float) -> float:
    """The seconds until the next line of a log, after one that was written at `seconds`."""
    return min(seconds, 30.0)


@contextmanager
def ticker(stage: str) -> Iterator[Callable[[Progress], None]]:
    """Shows `stage`, and then whatever is passed to the function that this yields."""
    from scoopcheck.solver.settings import Progress

    began, done, current = time.monotonic(), threading.Event(), Progress(stage)

    def update(progress: Progress) -> None:
        nonlocal current
        current = progress

    def tick() -> None:
        if done.wait(_QUIET):
            return
        terminal = console.is_terminal(sys.stderr)
        while not done.is_set():
            seconds = time.monotonic() - began
            line = describe(current, seconds)
            # A line that wraps could not be rewritten.
            console.err(_CLEAR + line[: _columns() - 1] if terminal else line + "\n")
            done.wait(0.25 if terminal else log_pause(seconds))
        if terminal:
            console.err(_CLEAR)

    thread = threading.Thread(target=tick, daemon=True)
    thread.start()
    try:
        yield update
    finally:
        done.set()
        thread.join()


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except OSError:
        return 80
