"""The search of states as an engine: it finds and rules out every kind of finding, at any length of run."""

import math
from concurrent.futures import Future
from concurrent.futures import TimeoutError as NotReady
from typing import TYPE_CHECKING

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import OutOfTime
from scoopcheck.solver.budget import GLANCE, UNCAPPED, Budget, StatesWork
from scoopcheck.solver.evidence import Doubt, Evidence, Exhausted, Fact, Found, Postponed, Settled
from scoopcheck.solver.results import Resource, Runtime
from scoopcheck.solver.settings import Progress, Settings
from scoopcheck.solver.stopwatch import Stopwatch

if TYPE_CHECKING:
    from scoopcheck.solver.states.search import Findings, Search

_OUT_OF_WORK = Exhausted(
    Resource.WORK, "the search of states ran out of work; raise --timeout, or lift the cap with --prove"
)
_LONGEST_WAIT = 1e6


class SearchOfStates:
    """Each round takes the search further. Once there is an answer to fall back on, its work is capped.

    An executor, if there is one, searches as far as the next round will, while the other engines run.
    """

    def __init__(self, program: Program, settings: Settings, stopwatch: Stopwatch) -> None:
        self._program = program
        self._settings = settings
        self._stopwatch = stopwatch
        self._megabytes = max(1, settings.limits.states_megabytes // len(settings.runtimes))
        self._searches: dict[Runtime, Search] = {}
        self._sent: dict[Runtime, tuple[StatesWork, Future[Findings]]] = {}
        self._resumes_in: dict[Runtime, float] = dict.fromkeys(settings.runtimes, GLANCE)

    def advance(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        runtime = evidence.runtime
        # A state does not say which exception was raised, so it cannot tell the one that is sought.
        if budget.round < self._resumes_in[runtime] or evidence.aim.exception:
            return []
        cap, limits = self._cap(evidence), self._settings.limits
        limit = limits.states_in_round(budget).within(cap)
        with self._stopwatch.stage(Progress("searching", runtime)):
            found = self._received(runtime, limit) or self._search(runtime).run(limit)
            # If the executor has made a finding, the search here comes to it again.
            while found.has_paused and not any(isinstance(fact, Found) for fact in _new(found, evidence)):
                found = self._search(runtime).run(limit)
        facts = _new(found, evidence)
        if found.has_paused:
            return facts
        is_crowded = (evidence | facts).is_crowded
        if found.is_over or limit.of(is_crowded) >= cap.of(is_crowded):
            self._resumes_in[runtime] = math.inf
            self._searches.pop(runtime, None)
            return facts if found.is_over else [*facts, _OUT_OF_WORK]
        self._resumes_in[runtime] = budget.round + 1
        self._send_ahead(runtime, limits.states_in_round(Budget(budget.round + 1)).within(cap))
        return [*facts, Postponed(budget.round)]

    def _cap(self, evidence: Evidence) -> StatesWork:
        limits, settled = self._settings.limits, evidence.last(Settled)
        if evidence.all(Found):
            return limits.states_after_finding
        has_answer = evidence.all(Doubt) or (settled and settled.bound >= evidence.aim.bound)
        return limits.states_beyond_bound if has_answer and not evidence.aim.prove else UNCAPPED

    def _search(self, runtime: Runtime) -> "Search":
        # Start-up is much of the time of a small check, and the other engines need none of this.
        from scoopcheck.solver.states.search import Search

        if runtime not in self._searches:
            aim, deadline = self._settings.aim, self._settings.deadline
            self._searches[runtime] = Search(self._program, runtime, aim, self._megabytes, deadline)
        return self._searches[runtime]

    def _send_ahead(self, runtime: Runtime, limit: StatesWork) -> None:
        from scoopcheck.solver.states.search import search_afresh

        settings = self._settings
        if settings.executor:
            task = (self._program, runtime, settings.aim, self._megabytes, limit, settings.deadline.left())
            self._sent[runtime] = limit, settings.executor.submit(search_afresh, *task)

    def _received(self, runtime: Runtime, limit: StatesWork) -> "Findings | None":
        """A search with another limit is of no use: the verdict must not depend on the executor."""
        sent_with, future = self._sent.pop(runtime, (None, None))
        if future is None:
            return None
        if sent_with != limit:
            future.cancel()
            return None
        try:
            return future.result(min(self._settings.deadline.left(), _LONGEST_WAIT))
        except NotReady:
            raise OutOfTime from None
        except RecursionError:  # The program nests too deeply to be sent to a process.
            return None


def _new(found: "Findings", evidence: Evidence) -> list[Fact]:
    return [fact for fact in dict.fromkeys(found.facts) if fact not in evidence.facts]
