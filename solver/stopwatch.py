"""Tells the caller which stage has begun, and adds up the time of each."""

import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from scoopcheck.solver.settings import Progress


class Stopwatch:
    def __init__(self, on_progress: Callable[[Progress], None] | None) -> None:
        self._on_progress = on_progress
        self._spent: Counter[str] = Counter()

    def announce(self, progress: Progress) -> None:
        if self._on_progress:
            self._on_progress(progress)

    def add(self, stage: str, seconds: float) -> None:
        self._spent[stage] += seconds  # type: ignore[assignment]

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
