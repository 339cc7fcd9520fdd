"""Runs `check` on probed programs, in turns of growing work, and remembers each result."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from scoopcheck.frontend.alias_queries.problem import AliasProblem, ResolvedQuery
from scoopcheck.frontend.core import Program
from scoopcheck.solver.aliasing.probing.probes import ProbeGoal, probed
from scoopcheck.solver.aliasing.probing.reads import FOUND
from scoopcheck.solver.results import Remark, Resource, Result, Runtime, Verdict
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.stopwatch import Stopwatch
from scoopcheck.solver.verdict import verdict_of

_OUT_OF_TIME = "time ran out; raise --timeout"


class ProbeSearch(NamedTuple):
    """One check of a probed program. A search for the point itself has no `query`."""

    query: ResolvedQuery | None
    goal: ProbeGoal
    runtime: Runtime


class Searches:
    """The searches of one analysis.

    A search that runs out of rounds in a turn is postponed: it starts again when a later turn asks for it.
    Nothing is kept of it meanwhile, so each search has all of the memory.
    """

    def __init__(self, problem: AliasProblem, settings: Settings, name: str = "search") -> None:
        self._problem, self._settings, self._name = problem, settings, name
        self._limits = settings.limits
        self._results: dict[ProbeSearch, Result] = {}
        self._postponed: set[ProbeSearch] = set()
        self._due: set[ProbeSearch] = set()
        self._numbers = count(1)

    def turns(self) -> Iterator[None]:
        """Begins one turn after another, until a turn postpones nothing."""
        for limits in self._settings.limits.alias_turns():
            # A search that is left alone keeps nobody waiting, so it need not stop and start again.
            self._limits = self._settings.limits if len(self._postponed) == 1 else limits
            self._due |= self._postponed
            self._postponed = set()
            yield
            if not self._postponed or self._limits == self._settings.limits:
                return

    def begin_side_turn(self) -> None:
        """Begins a turn with little work, for a question that the user did not ask."""
        self._limits = self._settings.limits.for_side_question()

    def result(self, search: ProbeSearch) -> Result:
        """A finding is an execution in which the probe met its goal; for `HANGS`, any finding of `check`."""
        earlier = self._results.get(search)
        if earlier and search not in self._due:
            return earlier
        self._due.discard(search)
        result = self._run(search)
        is_cut_short = Resource.TIME in result.exhausted and not result.findings
        if is_cut_short and earlier and _settled(earlier) > _settled(result):
            result = replace(earlier, notes=(_OUT_OF_TIME,), exhausted=(Resource.TIME,))
        self._results[search] = result
        return result

    def look_for_found(self, program: Program, runtime: Runtime) -> Result:
        """Checks a program that has a probe of its own, with all the work that is allowed."""
        return self._check(program, self._settings_for(runtime, "listing", self._settings.aim.prove))[0]

    def _run(self, search: ProbeSearch) -> Result:
        query = search.query
        stage = f"probing {query.text}" if query else "reaching the point"
        prove, hangs = self._settings.aim.prove and query is not None, search.goal is ProbeGoal.HANGS
        settings = self._settings_for(search.runtime, stage, prove, hangs)
        result, is_postponed = self._check(probed(self._problem, query, search.goal), settings)
        if is_postponed:
            self._postponed.add(search)
        return result

    def _check(self, program: Program, settings: Settings) -> tuple[Result, bool]:
        """The result, and whether more rounds might add to it."""
        if not settings.deadline.left():
            (runtime,), reasons = settings.runtimes, (Remark(_OUT_OF_TIME),)
            return Result(runtime, Verdict.UNKNOWN, 0, reasons=reasons, exhausted=(Resource.TIME,)), False

        # Z3 takes longer to import than the fixpoint of a small program takes to run.
        from scoopcheck.solver.check import OUT_OF_ROUNDS, gather_evidence

        (evidence,) = gather_evidence(program, settings, Stopwatch(settings.on_progress))
        result = verdict_of(evidence, {})
        return result, OUT_OF_ROUNDS in evidence.facts and not result.findings

    def _settings_for(self, runtime: Runtime, stage: str, prove: bool, hangs: bool = False) -> Settings:
        settings = self._settings
        aim = replace(settings.aim, prove=prove)
        if not hangs:
            aim = replace(aim, sought=(Verdict.FAILURE,), exception=FOUND)
        # Every check names its SMT files alike, so its number goes before the name.
        on_query, prefix = settings.on_query, f"{self._name}{next(self._numbers):02}-"
        on_progress = settings.on_progress
        return replace(
            settings,
            runtimes=(runtime,),
            aim=aim,
            engine="smt" if hangs else "bmc",
            limits=self._limits,
            on_progress=(lambda step: on_progress(replace(step, stage=stage))) if on_progress else None,
            on_query=(lambda name, text: on_query(prefix + name, text)) if on_query else None,
        )


def _settled(result: Result) -> int:
    """The bound up to which a search found nothing."""
    return result.bound if result.verdict is Verdict.BOUNDED else -1
