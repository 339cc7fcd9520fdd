"""Raises Python's recursion limit while a stage runs.

The limit belongs to the whole process. So the threads keep one account of what they need: none lowers it
under another, and the last to finish puts back the caller's.
"""

import sys
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()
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
