"""Decides which query is asked next, and runs several at once if there is an executor.

Each line of work is a generator that yields a `Request` and is sent the answer. The request of the lowest
rank goes first, and a query that runs out of time comes back with a higher rank, so a hard query never
keeps an easy one waiting for long.
"""

from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.smt import Answer, Query, ask

T = TypeVar("T")
_MOST_IN_FLIGHT = 8


@dataclass(frozen=True, slots=True)
class Request:
    """`prepare` is called when the request's turn comes. If it gives no query, the answer is "unknown"."""

    rank: tuple[int, ...]
    prepare: Callable[[], Query | None]


Work: TypeAlias = Generator[Request, Answer, T]


class Agenda:
    def __init__(self, executor: Executor | None, deadline: Deadline) -> None:
        self._executor = executor
        self._deadline = deadline
        self._round = 0
        self._waiting: dict[Work[Any], Request] = {}
        self._running: dict[Future[Answer], Work[Any]] = {}
        self._endings: dict[Work[Any], Callable[[Any], None]] = {}

    def start(self, work: Work[T], then: Callable[[T], None]) -> None:
        """`then` gets the result, unless the work is cancelled."""
        self._endings[work] = then
        self._resume(work, None)

    def cancel(self, work: Work[Any]) -> None:
        self._endings.pop(work, None)
        self._waiting.pop(work, None)
        for future in [future for future, owner in self._running.items() if owner is work]:
            future.cancel()
            del self._running[future]

    def run(self) -> None:
        """Until no work is left. May raise `OutOfTime`."""
        try:
            while self._waiting or self._running:
                self._deadline.check()
                finished = [future for future in self._running if future.done()]
                if finished:
                    self._resume(self._running.pop(finished[0]), finished[0].result())
                elif work := self._next():
                    self._ask(work)
                else:
                    wait(self._running, min(self._deadline.left(), 1), FIRST_COMPLETED)
        finally:
            for future in self._running:
                future.cancel()

    def _next(self) -> Work[Any] | None:
        """Requests run side by side only if the first parts of their ranks are equal."""
        if not self._waiting or len(self._running) >= _MOST_IN_FLIGHT:
            return None
        work = min(self._waiting, key=lambda work: self._waiting[work].rank)
        return None if self._running and self._waiting[work].rank[0] > self._round else work

    def _ask(self, work: Work[Any]) -> None:
        request = self._waiting.pop(work)
        self._round, query = request.rank[0], request.prepare()
        if query and self._executor:
            self._running[self._executor.submit(ask, query)] = work
        else:
            self._resume(work, ask(query) if query else Answer("unknown"))

    def _resume(self, work: Work[Any], answer: Answer | None) -> None:
        if work not in self._endings:
            return
        try:
            self._waiting[work] = work.send(answer) if answer else next(work)
        except StopIteration as end:
            # Work may have cancelled itself on the way.
            if then := self._endings.pop(work, None):
                then(end.value)
