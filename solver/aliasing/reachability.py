"""Whether some execution raises a certain exception: the question that alias probes ask."""

from dataclasses import dataclass, replace

from scoopcheck.frontend.core import Program
from scoopcheck.solver.check import check
from scoopcheck.solver.results import Finding, Remark, Verdict
from scoopcheck.solver.settings import Settings


@dataclass(frozen=True, slots=True)
class Reach:
    """Without a `witness`, `exhausted` says that there is none within `bound`, and `complete` at any."""

    witness: Finding | None
    bound: int
    exhausted: bool
    complete: bool
    reasons: tuple[Remark, ...] = ()
    assumptions: tuple[str, ...] = ()


def reach(program: Program, settings: Settings, message: str) -> Reach:
    """`settings` has one runtime."""
    aim = replace(settings.aim, sought=(Verdict.FAILURE,), exception=message)
    (result,) = check(program, replace(settings, aim=aim, engine="bmc"))
    complete = result.verdict is Verdict.SAFE
    exhausted = complete or (result.verdict is Verdict.BOUNDED and result.bound >= aim.bound)
    reasons = (*result.reasons, *map(Remark, result.notes)) if not result.findings else ()
    witness = next(iter(result.findings), None)
    return Reach(witness, result.bound, exhausted, complete, reasons, result.assumptions)
