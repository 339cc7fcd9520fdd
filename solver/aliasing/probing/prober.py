"""Judges one question from the results of its searches, under each runtime."""

from typing import NamedTuple

from scoopcheck.frontend.alias_queries.problem import AliasProblem, ResolvedQuery
from scoopcheck.solver.aliasing.probing.probes import ProbeGoal
from scoopcheck.solver.aliasing.probing.searches import ProbeSearch, Searches
from scoopcheck.solver.aliasing.probing.witnesses import witness_of
from scoopcheck.solver.aliasing.results import AliasEngine, Answer, Judgement
from scoopcheck.solver.results import Remark, Resource, Result, Runtime, Verdict
from scoopcheck.solver.settings import Settings

_DOES = {
    ProbeGoal.REACHED: "reaches the point",
    ProbeGoal.SAME_OBJECT: "makes them one object",
    ProbeGoal.SAME_REGION: "puts them in one region",
}
RAN_OUT = {
    Resource.TIME: "Time ran out; raise --timeout.",
    Resource.WORK: "The work allowed ran out; a larger --timeout gives more.",
    Resource.MEMORY: "The memory allowed ran out; raise --memory.",
}


class _OpenCase(NamedTuple):
    """Why a search that found nothing does not give `no`, and what it ran out of."""

    explanation: str
    exhausted: tuple[Resource, ...]


class Prober:
    """Gives the judgements of the bounded engine.

    `assumptions` collects what they rest on. `bound` is the largest bound searched, or None before the first.
    """

    def __init__(self, searches: Searches, problem: AliasProblem, settings: Settings) -> None:
        self.assumptions: dict[str, None] = {}
        self.bound: int | None = None
        self._searches, self._aim, self._concurrent = searches, settings.aim, problem.concurrent
        # One task alone never waits, so the runtimes agree on it.
        self._runtimes = settings.runtimes if self._concurrent else settings.runtimes[-1:]

    def judge(self, query: ResolvedQuery | None, goal: ProbeGoal) -> Judgement:
        """`yes` under one runtime is `yes`, and `no` has to hold under all."""
        does, cases = _DOES[goal], []
        for runtime in self._runtimes:
            result = self._searches.result(ProbeSearch(query, goal, runtime))
            self.bound = max(self.bound or self._aim.bound, result.bound)
            self.assumptions.update(dict.fromkeys(result.assumptions))
            if result.findings:
                under = f" under {runtime}" if self._concurrent else ""
                witness = witness_of(result.findings[0], runtime, self._concurrent)
                return Judgement(Answer.YES, AliasEngine.SMT, f"A replayed execution{under} {does}.", witness)
            if result.verdict is not Verdict.SAFE:
                cases.append(self._incomplete(result, does))
            elif query and self._concurrent and (case := self._blocked(query, runtime)):
                cases.append(case)
        if not cases:
            explanation = f"No execution {does}, and none was cut short by the bound."
            return Judgement(Answer.NO, AliasEngine.SMT, explanation)
        exhausted = tuple(dict.fromkeys(each for case in cases for each in case.exhausted))
        shown = next((case for case in cases if case.exhausted), cases[0])
        return Judgement(Answer.MAYBE, AliasEngine.SMT, shown.explanation, exhausted=exhausted)

    def _incomplete(self, result: Result, does: str) -> _OpenCase:
        if result.verdict is Verdict.BOUNDED and result.bound >= self._aim.bound:
            go = "may go" if result.exhausted else "go"
            text = f"No execution within bound {result.bound} {does}, but some {go} beyond that bound."
            return _with_shortages(text, result)
        reasons = [*result.reasons, *map(Remark, result.notes)][:3]
        texts = [f"{r.text} ({r.location.file}:{r.location.line})" if r.location else r.text for r in reasons]
        why = ": " + "; ".join(texts).rstrip(".") if texts else ""
        return _OpenCase(
            f"No execution was found that {does}, but not all were searched{why}.", result.exhausted
        )

    def _blocked(self, query: ResolvedQuery, runtime: Runtime) -> _OpenCase | None:
        """Checks that no probe can wait for ever to read another region, and so miss an alias."""
        leaving = self._searches.result(ProbeSearch(query, ProbeGoal.LEAVES_REGION, runtime))
        if leaving.verdict is Verdict.SAFE:
            return None
        hang = self._searches.result(ProbeSearch(query, ProbeGoal.HANGS, runtime))
        if hang.verdict is Verdict.SAFE:
            return None
        cause = f"there can be a {hang.verdict}" if hang.findings else "a hang was not ruled out"
        text = f"None was found, but the paths lead into other regions, and under {runtime} {cause}."
        return _with_shortages(text, leaving, hang)


def _with_shortages(text: str, *results: Result) -> _OpenCase:
    exhausted = tuple(dict.fromkeys(each for r in results if not r.findings for each in r.exhausted))
    return _OpenCase(" ".join([text, *(RAN_OUT[each] for each in exhausted)]), exhausted)
