"""Tells the caller which stage has begun, and adds up the time of each."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from scoopcheck.solver.settings import Progress


class Stopwatch:
    """The seconds that one check has spent in each stage. They are reported, and decide nothing."""

    def __init__(self, on_progress: Callable[[Progress], None] | None) -> None:
        self._on_progress = on_progress
        self._spent: dict[str, float] = defaultdict(float)

    def announce(self, progress: Progress) -> None:
        if self._on_progress:
            self._on_progress(progress)

    def add(self, stage: str, seconds: float) -> None:
        self._spent[stage] += seconds

    @contextmanager
    def stage(self, progress: Progress) -> Iterator[None]:
        self.announce(progress)
        start = time.perf_counter()
        try:
            yield
        finally:
            self.add(progress.stage, time.perf_counter() - start)

    def seconds(self) -> dict[str, float]:
        return {stage: round(spent, 4) for stage, spent in self._spent.items()}
