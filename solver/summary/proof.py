"""Which findings no execution reaches, at any bound. docs/proofs.md has the method and why it is sound.

The program is summarised up to three times, each time with more loops followed iteration by iteration.
Each summary covers every execution, so whatever any of them proves holds.
"""

from collections.abc import Iterable, Mapping

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.solver.results import FINDINGS, Runtime, Verdict
from scoopcheck.solver.summary.activations import Summary, Unrolling
from scoopcheck.solver.summary.limits import Budget, OutOfSteps, Unprovable
from scoopcheck.solver.summary.waits import may_deadlock
from scoopcheck.solver.summary.walker import summarise

_STEPS_FOR_DEADLOCK = 200_000
_STEPS_FOR_MANY_REGIONS = 1_300_000
_STEPS_FOR_THE_REST = 30_000


def proved(
    program: Program, runtimes: Iterable[Runtime], deadline: Deadline
) -> Mapping[Runtime, frozenset[Verdict]]:
    """For each runtime, those of deadlock, stall and failure that are proved. It may be none."""
    proofs: dict[Runtime, frozenset[Verdict]] = dict.fromkeys(runtimes, frozenset())
    for unrolling in Unrolling:
        unsettled = [runtime for runtime, verdicts in proofs.items() if len(verdicts) < len(FINDINGS)]
        if not unsettled:
            break
        urgent = unrolling is not Unrolling.ALL and any(
            Verdict.DEADLOCK not in each for each in proofs.values()
        )
        if urgent:
            budget = Budget(_STEPS_FOR_DEADLOCK, deadline, _STEPS_FOR_MANY_REGIONS)
        else:
            budget = Budget(_STEPS_FOR_THE_REST, deadline)
        try:
            summary = summarise(program, unrolling, budget)
            for runtime in unsettled:
                proofs[runtime] |= proved_by(summary, runtime)
        except (OutOfSteps, OutOfTime, RecursionError):
            break
        except Unprovable:
            continue
        if not summary.could_unroll_more:
            break
    return proofs


def proved_by(summary: Summary, runtime: Runtime) -> frozenset[Verdict]:
    verdicts = set() if summary.may_fail else {Verdict.FAILURE}
    if not may_deadlock(summary.waits(), runtime, summary.budget):
        verdicts.add(Verdict.DEADLOCK)
        if not summary.may_retry:
            verdicts.add(Verdict.STALL)
    return frozenset(verdicts)
