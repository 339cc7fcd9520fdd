"""The search of states as an engine: it finds and rules out every kind of finding, at any length of run."""

import math
from typing import TYPE_CHECKING

from scoopcheck.frontend.core import Program
from scoopcheck.solver.budget import Budget
from scoopcheck.solver.evidence import Doubt, Evidence, Exhausted, Fact, Found, Postponed, Settled
from scoopcheck.solver.results import Resource, Runtime
from scoopcheck.solver.settings import Progress, Settings
from scoopcheck.solver.stopwatch import Stopwatch

if TYPE_CHECKING:
    from scoopcheck.solver.states.search import Search

_OUT_OF_WORK = Exhausted(
    Resource.WORK, "the search of states ran out of work; a larger --timeout gives it more, and --prove all"
)


class SearchOfStates:
    """Each round takes the search further. Once there is an answer to fall back on, its work is capped."""

    def __init__(self, program: Program, settings: Settings, stopwatch: Stopwatch) -> None:
        self._program = program
        self._settings = settings
        self._stopwatch = stopwatch
        self._searches: dict[Runtime, Search] = {}
        self._over: set[Runtime] = set()
        self._postponed: dict[Runtime, int] = {}

    def advance(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        runtime = evidence.runtime
        if runtime in self._over or evidence.aim.exception or self._postponed.get(runtime) == budget.round:
            return []
        cap = self._cap(evidence)
        limit = budget.states.within(cap)
        with self._stopwatch.stage(Progress("searching", runtime)):
            found = self._search(runtime).run(limit)
        facts = [fact for fact in found.facts if fact not in evidence.facts]
        if not found.is_over and any(isinstance(fact, Found) for fact in facts):
            return facts
        if found.is_over or limit.plain >= cap:
            self._over.add(runtime)
            del self._searches[runtime]
            return facts if found.is_over else [*facts, _OUT_OF_WORK]
        self._postponed[runtime] = budget.round
        return [*facts, Postponed(budget.round)]

    def _cap(self, evidence: Evidence) -> float:
        limits, settled = self._settings.limits, evidence.last(Settled)
        if evidence.all(Found):
            return limits.states_after_finding
        if evidence.aim.prove or not (
            evidence.all(Doubt) or (settled and settled.bound >= evidence.aim.bound)
        ):
            return math.inf
        return limits.states_beyond_bound

    def _search(self, runtime: Runtime) -> "Search":
        # Start-up is much of the time of a small check.
        from scoopcheck.solver.states.search import Search

        if runtime not in self._searches:
            settings = self._settings
            megabytes = settings.limits.states_megabytes // len(settings.runtimes)
            self._searches[runtime] = Search(
                self._program, runtime, settings.aim, megabytes, settings.deadline
            )
        return self._searches[runtime]
