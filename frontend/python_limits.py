"""Raises Python's recursion limit and its threshold for collecting garbage while a stage runs.

Both belong to the whole process. So the threads keep one account of what they need: none lowers a limit
under another, and the last to finish puts back the caller's.
"""

import gc
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

_FRAMES_FOR_ENGINES = 40_000
_OBJECTS_BETWEEN_COLLECTIONS = 300_000

_lock = threading.Lock()
_thresholds: list[tuple[int, ...]] = []
"""The thresholds that each running check found. Only the first are the caller's."""
_needs: Counter[int] = Counter()
"""The further frames that each thread has asked for."""


@contextmanager
def more_frames(frames: int) -> Iterator[None]:
    _add(frames)
    try:
        yield
    finally:
        _add(-frames)


def _add(frames: int) -> None:
    with _lock:
        callers = sys.getrecursionlimit() - max(_needs.values(), default=0)
        _needs[threading.get_ident()] += frames
        if not _needs[threading.get_ident()]:
            del _needs[threading.get_ident()]
        sys.setrecursionlimit(callers + max(_needs.values(), default=0))


@contextmanager
def room_for_engines() -> Iterator[None]:
    """Calls, tasks and branches are unrolled by deep recursion. And nearly every object that is made stays
    alive, so collecting garbage at the usual rate would take half of the time.
    """
    with _lock:
        _thresholds.append(gc.get_threshold())
        gc.set_threshold(max(gc.get_threshold()[0], _OBJECTS_BETWEEN_COLLECTIONS), 4)
    try:
        with more_frames(_FRAMES_FOR_ENGINES):
            yield
    finally:
        with _lock:
            gc.set_threshold(*_thresholds.pop())
