"""What is known so far under one runtime, and the verdict that it supports at any moment."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from scoopcheck.encoder.events import Cause
from scoopcheck.frontend.core import Assumption, instructions
from scoopcheck.solver import coverage
from scoopcheck.solver.inquiry import ADVICE
from scoopcheck.solver.problem import Problem
from scoopcheck.solver.results import (
    FINDINGS,
    MOST_REGIONS,
    TOO_MANY_REGIONS,
    Finding,
    Remark,
    Result,
    Runtime,
    Verdict,
)
from scoopcheck.solver.settings import Settings


@dataclass(eq=False)
class Ledger:
    """`absent` are the findings ruled out at the bound in hand, and `proved` those ruled out at every bound.

    `cut` and `unreached` are those of the last bound that was settled: at which every finding was ruled
    out, and nothing unmodelled could be reached.
    """

    runtime: Runtime
    settings: Settings
    findings: dict[Verdict, list[Finding]] = field(default_factory=dict)
    absent: set[Verdict] = field(default_factory=set)
    proved: set[Verdict] = field(default_factory=set)
    cut: list[Remark] = field(default_factory=list)
    unreached: list[Remark] = field(default_factory=list)
    _problem: Problem | None = None
    _settled: Problem | None = None
    _origins: dict[Verdict, tuple[int, str]] = field(default_factory=dict)
    _cleared: dict[Verdict, int] = field(default_factory=dict)
    _doubts: list[Remark] = field(default_factory=list)
    _shortages: list[Remark] = field(default_factory=list)
    _in_doubt: bool = False
    _beyond_bound: bool = False

    @property
    def bound(self) -> int:
        return self._problem.bound if self._problem else 0

    @property
    def size(self) -> int:
        return self._problem.unrolling.size if self._problem else 0

    def wanted(self) -> list[Verdict]:
        """The findings that would still change the report."""
        wanted = []
        for verdict in FINDINGS:
            found = self.findings.get(verdict, ())
            if verdict not in self.proved and len(found) < self.settings.max_findings:
                wanted.append(verdict)
            if found:
                break
        return wanted

    def begin(self, problem: Problem) -> None:
        self._problem, self.absent, self._in_doubt = problem, set(), False

    def add(self, finding: Finding, bound: int, engine: str) -> None:
        found = self.findings.setdefault(finding.verdict, [])
        if all(_places(finding) != _places(other) for other in found):
            found.append(finding)
        self._origins.setdefault(finding.verdict, (bound, engine))

    def note_proofs(self, verdicts: frozenset[Verdict]) -> None:
        self._beyond_bound = self._beyond_bound or not verdicts <= self.proved
        self.proved |= verdicts

    def doubt(self, reasons: Iterable[Remark], exhausted: bool = False) -> None:
        self._in_doubt = True
        (self._shortages if exhausted else self._doubts).extend(reasons)

    def note_too_big(self, bound: int, limit: str) -> None:
        advice = ADVICE if self._problem else "try a smaller instance with --set"
        reason = Remark(f"unrolled to bound {bound}, the program passes the limit of {limit}; {advice}")
        self.doubt([reason], exhausted=bound > self.settings.bound)

    def settle(self) -> None:
        """Every inquiry at the bound in hand is over."""
        problem = self._problem
        assert problem
        self._cleared.update(dict.fromkeys(self.absent, problem.bound))
        # The unrolling does not go on after an exception, but the program does unless it is the root's.
        root, may_fail = problem.unrolling.tasks[0], Verdict.FAILURE not in self.absent
        if not any(
            stop.cause in (Cause.CUT, Cause.UNMODELLED)
            or (stop.cause is Cause.FAILURE and may_fail and stop.task is not root)
            for stop in problem.unrolling.stops
        ):
            self.proved |= self.absent
        if not self._in_doubt and not self.findings:
            self._settled = problem
            self._doubts, self._shortages = [], []
            self.cut = list(coverage.by_remark(problem.unrolling.stopping(Cause.CUT)))
            self.unreached = coverage.routines_not_unrolled(problem)

    def is_settled(self) -> bool:
        return self._settled is self._problem

    def is_complete(self) -> bool:
        """A larger bound would show nothing new."""
        assert self._problem
        return (
            not self.cut
            if self.is_settled()
            else not self._problem.unrolling.stopping(Cause.CUT) and not self._in_doubt
        )

    def result(self, seconds: Mapping[str, float], out_of_time: bool) -> Result:
        result = self._verdict(seconds, out_of_time)
        reservations = self._problem.unrolling.reservations if self._problem else []
        made = [sum(each is each.region.first for each in reservations)]
        made += (1 + sum(step.action == "create" for step in each.schedule) for each in result.findings)
        if self.runtime is Runtime.QOQ and max(made) > MOST_REGIONS:
            return replace(result, notes=(*result.notes, TOO_MANY_REGIONS))
        return result

    def _verdict(self, seconds: Mapping[str, float], out_of_time: bool) -> Result:
        proved = tuple(verdict for verdict in FINDINGS if verdict in self.proved)
        result = Result(self.runtime, Verdict.UNKNOWN, self.bound, proved=proved, seconds=seconds)
        result = replace(result, assumptions=self._assumptions(self._problem))
        shortages = self._shortages or [Remark(f"time ran out; raise --timeout, or {ADVICE}")] * out_of_time
        if self.findings:
            return self._with_finding(result)
        if self._doubts or not self._settled:
            clean = [f"nothing was found up to bound {self._settled.bound}"] if self._settled else []
            return replace(
                result, reasons=tuple(dict.fromkeys(self._doubts or shortages)), notes=tuple(clean)
            )
        bound = self._settled.bound
        result = replace(result, bound=bound, assumptions=self._assumptions(self._settled))
        if not self.cut:
            return replace(
                result, verdict=Verdict.SAFE, proved=FINDINGS, bound=max(bound, self.settings.bound)
            )
        notes = []
        if bound < self.settings.bound or self.settings.prove:
            cause = "time ran out" if out_of_time or not shortages else shortages[0].text
            notes = [f"bound {bound} is the largest that was settled: {cause}"]
        return replace(
            result,
            verdict=Verdict.BOUNDED,
            cut=tuple(self.cut),
            unreached=tuple(self.unreached),
            notes=tuple(notes),
        )

    def _assumptions(self, problem: Problem | None) -> tuple[str, ...]:
        if problem is None:
            return ()
        texts = list(problem.unrolling.assumptions)
        if self._beyond_bound:
            # A proof at every bound may pass through code that the unrolling did not get to.
            code = (
                step for routine in problem.program.routines.values() for step in instructions(routine.body)
            )
            texts += [step.text for step in code if isinstance(step, Assumption)]
        return tuple(dict.fromkeys(texts))

    def _with_finding(self, result: Result) -> Result:
        verdict = min(self.findings, key=FINDINGS.index)
        bound, engine = self._origins[verdict]
        notes = [
            f"a {other}, which would rank before this, was not ruled out up to bound {self.settings.bound}"
            for other in FINDINGS[: FINDINGS.index(verdict)]
            if other not in self.proved and self._cleared.get(other, -1) < self.settings.bound
        ]
        return replace(
            result,
            verdict=verdict,
            bound=bound,
            engine=engine,
            findings=tuple(self.findings[verdict]),
            notes=tuple(notes),
        )


def _places(finding: Finding) -> set[tuple[str, ...]]:
    return {(blocked.task, str(blocked.location)) for blocked in finding.blocked}
