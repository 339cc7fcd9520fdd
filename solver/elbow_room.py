"""Lifts two of Python's defaults while a check runs, and puts them back when the last one has ended.

Calls, tasks and branches are unrolled by deep recursion. And nearly every object that is made stays
alive, so collecting garbage at the usual rate would take half of the time.
"""

import gc
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from scoopcheck.frontend.recursion import more_frames

_DEEPEST_STACK = 40_000
_OBJECTS_BETWEEN_COLLECTIONS = 300_000

_lock = threading.Lock()
_found: list[tuple[int, ...]] = []
"""The thresholds that each running check found. Only the first are the caller's."""


@contextmanager
def elbow_room() -> Iterator[None]:
    with _lock:
        _found.append(gc.get_threshold())
        gc.set_threshold(max(gc.get_threshold()[0], _OBJECTS_BETWEEN_COLLECTIONS), 4)
    try:
        with more_frames(_DEEPEST_STACK):
            yield
    finally:
        with _lock:
            gc.set_threshold(*_found.pop())


def on_a_large_stack(work: Callable[[], None]) -> None:
    """Runs `work` below a frame so large that CPython sets aside megabytes for the frames after it.

    Otherwise it maps and unmaps 16 KB each time that the depth crosses a boundary, which costs a sixth of
    a large unrolling.
    """

    def call() -> None:
        work()

    call.__code__ = call.__code__.replace(co_stacksize=2**17 + 16)
    call()
