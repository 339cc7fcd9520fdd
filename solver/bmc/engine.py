"""Bounded model checking as an engine: bound after bound, until no execution is cut."""

import math

from scoopcheck.encoder.limits import PassLimit, PassTooLong, TooBig
from scoopcheck.frontend.core import Program
from scoopcheck.solver.bmc.bounded_check import BoundedCheck
from scoopcheck.solver.bmc.instances import Instances
from scoopcheck.solver.bmc.obstacles import all_obstacles
from scoopcheck.solver.bmc.refinement import ADVICE, Reported
from scoopcheck.solver.budget import EVENTS_TO_SKIP_BOUNDS, GLANCE, Allowance, Budget
from scoopcheck.solver.evidence import Assumed, Doubt, Evidence, Exhausted, Fact, Found, Postponed, Unrolled
from scoopcheck.solver.results import Remark, Resource, Runtime
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.stopwatch import Stopwatch

_OUT_OF_WORK_AFTER_FINDING = Exhausted(
    Resource.WORK, "the work allowed after a finding ran out; a larger --timeout gives more", halts=True
)


class BoundedModelChecking:
    """The bound goes 1, 2, 4 and so on, so that findings come early and short."""

    def __init__(self, program: Program, settings: Settings, stopwatch: Stopwatch) -> None:
        self._settings = settings
        self._instances = Instances(program, settings, stopwatch)
        self._checks: dict[Runtime, BoundedCheck] = {}
        self._reported = {runtime: Reported() for runtime in settings.runtimes}
        self._after_finding = {
            runtime: Allowance(settings.limits.z3_after_finding) for runtime in settings.runtimes
        }
        self._listed: set[Runtime] = set()
        self._resumes_in: dict[Runtime, float] = dict.fromkeys(settings.runtimes, GLANCE)

    def advance(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        runtime = evidence.runtime
        # The engines that count tasks get a start on programs with many that are alike.
        if budget.round < self._resumes_in[runtime] or (budget.round == GLANCE and evidence.is_crowded):
            return evidence.postponing(budget) if self._resumes_in[runtime] < math.inf else []
        facts = self._step(evidence, budget)
        if Postponed(budget.round) in facts:
            self._resumes_in[runtime] = max(self._resumes_in[runtime], budget.round + 1)
        if (evidence | facts).is_final and (check := self._checks.pop(runtime, None)):
            check.cancel()
        return facts

    def _step(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        """Goes on with the bound in hand, or else unrolls the next."""
        runtime = evidence.runtime
        allowance = self._after_finding[runtime] if evidence.all(Found) else Allowance()
        if not allowance.left:
            self._resumes_in[runtime] = math.inf
            return [_OUT_OF_WORK_AFTER_FINDING]
        for each in self._checks.values():
            each.send_ahead(budget)
        check = self._checks.get(runtime)
        if check and (facts := check.advance(evidence, budget, allowance)):
            return facts
        if check and check.meets_obstacle and runtime not in self._listed and not evidence.all(Found):
            return self._list_obstacles(check, budget) or self._step(evidence, budget)
        bound = self._next_bound(check)
        if bound is None:
            return []
        # Before a larger unrolling is paid for, the other engines may make it needless.
        if bound > max(1, evidence.aim.bound) * budget.factor or (budget.is_early and evidence.all(Found)):
            return [Postponed(budget.round)]
        if check and check.raising:
            self._instances.follow_exceptions(check.instance, check.raising)
        return self._unroll(evidence, bound, budget)

    def _list_obstacles(self, check: BoundedCheck, budget: Budget) -> list[Fact]:
        """A finding by another engine would make the list needless, so it waits for the second round."""
        if budget.is_early:
            return [Postponed(budget.round)]
        self._listed.add(check.instance.runtime)
        return [*map(Doubt, all_obstacles(check.instance))]

    def _next_bound(self, check: BoundedCheck | None) -> int | None:
        aim = self._settings.aim
        if check is None:
            return min(1, aim.bound)
        bound = check.instance.bound
        if check.raising:
            return bound
        if not check.instance.cuts or (bound >= aim.bound and not aim.prove):
            return None
        if bound >= aim.bound:
            return max(1, 2 * bound)
        is_costly = check.instance.unrolling.size > EVENTS_TO_SKIP_BOUNDS and not check.instance.queries_asked
        return aim.bound if is_costly else min(2 * bound, aim.bound)

    def _unroll(self, evidence: Evidence, bound: int, budget: Budget) -> list[Fact]:
        runtime = evidence.runtime
        has_finding, patience = bool(evidence.all(Found)), budget.patience
        if has_finding:
            patience = self._settings.limits.patience_after_finding(is_first=runtime not in self._checks)
        try:
            instance = self._instances.at(bound, runtime, PassLimit(*patience))
        except PassTooLong:
            if has_finding:
                self._resumes_in[runtime] = math.inf
                return [_OUT_OF_WORK_AFTER_FINDING]
            self._resumes_in[runtime] = 1
            return [Postponed(budget.round)]
        except TooBig as error:
            self._resumes_in[runtime] = math.inf
            advice = ADVICE if runtime in self._checks else "try a smaller instance with --set"
            resource, flag = (
                (Resource.MEMORY, "--memory") if error.is_memory else (Resource.WORK, "--timeout")
            )
            more = f"raise {flag}, or " if error.can_be_raised else ""
            text = f"unrolled to bound {bound}, the program passes the limit of {error}; {more}{advice}"
            doubts = [Doubt(Remark(text))] if bound <= evidence.aim.bound else []
            return [*doubts, Exhausted(resource, text, halts=True)]
        self._checks[runtime] = BoundedCheck(
            instance, evidence, self._reported[runtime], self._instances.times_raised > 0
        )
        unrolling = instance.unrolling
        return [
            Unrolled(bound, unrolling.size, unrolling.most_regions),
            Assumed(tuple(unrolling.assumptions)),
        ]
