"""Which findings no execution reaches, at any bound. docs/proofs.md has the method and why it is sound.

The program is summarised up to three times, each time with more loops followed iteration by iteration.
Each summary covers every execution, so whatever any of them proves holds.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.abstraction.activations import LoopPolicy, Summary
from scoopcheck.solver.abstraction.limits import OutOfSteps, Steps, Unprovable
from scoopcheck.solver.abstraction.waits import may_deadlock
from scoopcheck.solver.abstraction.walker import summarise
from scoopcheck.solver.budget import Limits
from scoopcheck.solver.results import FINDINGS, Runtime, Verdict


@dataclass(frozen=True, slots=True)
class Proofs:
    """For each runtime, the findings that are `proved` absent; there may be none.

    `is_out_of_steps` says that a summary was given up for its size while a deadlock was not ruled out.
    """

    proved: Mapping[Runtime, frozenset[Verdict]]
    assumptions: tuple[str, ...]
    is_out_of_steps: bool


def prove(program: Program, runtimes: Iterable[Runtime], limits: Limits, deadline: Deadline) -> Proofs:
    proved: dict[Runtime, frozenset[Verdict]] = dict.fromkeys(runtimes, frozenset())
    assumptions: set[str] = set()
    is_out_of_steps = False
    for policy in LoopPolicy:
        unsettled = [runtime for runtime, verdicts in proved.items() if len(verdicts) < len(FINDINGS)]
        if not unsettled:
            break
        urgent = policy is not LoopPolicy.ALL and any(
            Verdict.DEADLOCK not in each for each in proved.values()
        )
        if urgent:
            steps = Steps(limits.abstraction_steps, deadline, limits.abstraction_steps_for_regions)
        else:
            steps = Steps(limits.abstraction_steps_after_deadlock, deadline)
        try:
            summary = summarise(program, policy, steps)
            assumptions |= summary.assumptions
            for runtime in unsettled:
                proved[runtime] |= proved_by(summary, runtime)
        except (OutOfSteps, RecursionError) as error:
            is_out_of_steps = urgent and isinstance(error, OutOfSteps)
            break
        except Unprovable:
            continue
        if not summary.could_unroll_more:
            break
    return Proofs(proved, tuple(sorted(assumptions)), is_out_of_steps)


def proved_by(summary: Summary, runtime: Runtime) -> frozenset[Verdict]:
    verdicts = set() if summary.may_fail else {Verdict.FAILURE}
    if not may_deadlock(summary.waits(), runtime, summary.steps):
        verdicts.add(Verdict.DEADLOCK)
        if not summary.may_retry:
            verdicts.add(Verdict.STALL)
    return frozenset(verdicts)
