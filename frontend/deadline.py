"""The time limit that every stage observes."""

import math
import time


class OutOfTime(Exception):
    """A deadline has passed."""


class Deadline:
    def __init__(self, seconds: float = math.inf) -> None:
        self._start = time.monotonic()
        self._end = self._start + seconds

    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    def check(self) -> None:
        if time.monotonic() >= self._end:
            raise OutOfTime
