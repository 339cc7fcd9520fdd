"""The environment of `run`: real streams, seeded random numbers, and a virtual clock."""

import heapq
from collections.abc import Iterator, Sequence
from itertools import count
from random import Random
from typing import TextIO

from scoopcheck.frontend.core import DEFAULTS, Input, Scalar, Sort
from scoopcheck.frontend.operators import OPERATORS
from scoopcheck.solver.interpreter.environment import Environment, nearest_allowed
from scoopcheck.solver.interpreter.state import Region, Task

MILLISECOND = 1_000_000


class Terminal(Environment):
    """The surroundings of `run`. `now` is in nanoseconds. While `hurried`, nobody sleeps."""

    def __init__(
        self, random: Random, stdin: TextIO, stdout: TextIO, stderr: TextIO, arguments: Sequence[str]
    ) -> None:
        self._random = random
        self._stdin, self._stdout, self._stderr = stdin, stdout, stderr
        self._arguments = arguments
        self._unread: dict[Region, Iterator[str]] = {}
        self._sleepers: list[tuple[int, int, Task]] = []
        self._bedtimes = count()
        self._noted: set[str] = set()
        self.now = 0
        self.hurried = False

    def read(self, task: Task, wanted: Input) -> Scalar:
        """The clock gives milliseconds, from its lower bound. Each region gets the arguments in order."""
        sort = wanted.target.sort
        value: Scalar = DEFAULTS[sort]
        match wanted.origin:
            case "stdin":
                value = _converted(self._stdin.readline().rstrip("\r\n"), sort)
            case "argument_count":
                value = len(self._arguments)
            case "argument":
                unread = self._unread.setdefault(task.frame.values[0].region, iter(self._arguments))
                value = _converted(next(unread, ""), sort)
            case "clock":
                value = _converted(str(max(wanted.low or 0, 0) + self.now // MILLISECOND), sort)
            case "random" | "choice":
                value = self._drawn(wanted)
        return nearest_allowed(wanted, value)

    def _drawn(self, wanted: Input) -> Scalar:
        low = 0 if wanted.low is None else wanted.low
        match wanted.target.sort:
            case Sort.BOOL:
                return self._random.random() < 0.5
            case Sort.INT:
                return self._random.randint(low, low + 2**31 if wanted.high is None else wanted.high)
            case Sort.REAL:
                return self._random.uniform(low, low + 1 if wanted.high is None else wanted.high)
        return ""

    def write(self, kind: str, text: str) -> None:
        (self._stderr if kind == "error" else self._stdout).write(text)

    def note(self, text: str) -> None:
        """Says it once, on one line. Control characters of the user's text are escaped."""
        if text not in self._noted:
            self._noted.add(text)
            self._stderr.write(f"note: {''.join(c if c.isprintable() else ascii(c)[1:-1] for c in text)}\n")

    def sleep(self, task: Task, nanoseconds: int) -> bool:
        if not self.hurried:
            heapq.heappush(self._sleepers, (self.now + max(nanoseconds, 0), next(self._bedtimes), task))
        return not self.hurried

    @property
    def has_sleepers(self) -> bool:
        return bool(self._sleepers)

    def pass_time(self, most: int | None = None) -> None:
        """Moves the clock on until the next sleeper wakes, but by at `most` that many nanoseconds."""
        if self._sleepers and (most is None or self._sleepers[0][0] <= self.now + most):
            self.now, _, task = heapq.heappop(self._sleepers)
            task.resume()
        elif most:
            self.now += most


def _converted(text: str, sort: Sort) -> Scalar:
    """What is not a number reads as 0, as in EiffelBase."""
    value: Scalar = text
    match sort:
        case Sort.BOOL:
            value = text.strip().lower() == "true"
        case Sort.INT:
            value = OPERATORS["to_integer"](text)
        case Sort.REAL:
            value = OPERATORS["parse_real"](text)
    return value
