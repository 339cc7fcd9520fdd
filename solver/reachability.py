"""Whether some execution raises a certain exception: the question that alias probes ask."""

from dataclasses import dataclass

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.results import Finding, Remark, Runtime, Verdict
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.verdicts import check


@dataclass(frozen=True, slots=True)
class Reach:
    """Without a `witness`, `exhausted` says that there is none within the bound, and `complete` at any."""

    witness: Finding | None
    exhausted: bool
    complete: bool
    reasons: tuple[Remark, ...] = ()
    assumptions: tuple[str, ...] = ()


def reach(program: Program, runtime: Runtime, bound: int, message: str, deadline: Deadline) -> Reach:
    (result,) = check(program, Settings((runtime,), bound, simulate=False, deadline=deadline), message)
    complete = result.verdict is Verdict.SAFE
    exhausted = complete or (result.verdict is Verdict.BOUNDED and result.bound >= bound)
    reasons = (*result.reasons, *map(Remark, result.notes)) if not result.findings else ()
    return Reach(next(iter(result.findings), None), exhausted, complete, reasons, result.assumptions)
