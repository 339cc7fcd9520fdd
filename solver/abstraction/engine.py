"""Abstract interpretation as an engine: it proves findings absent at every bound, and finds none."""

from functools import cached_property
from typing import TYPE_CHECKING

from scoopcheck.frontend.core import Program
from scoopcheck.solver.budget import Budget
from scoopcheck.solver.evidence import Assumed, Evidence, Exhausted, Fact, Proved
from scoopcheck.solver.results import Resource, Runtime
from scoopcheck.solver.settings import Progress, Settings
from scoopcheck.solver.stopwatch import Stopwatch

if TYPE_CHECKING:
    from scoopcheck.solver.abstraction.proof import Proofs

_OUT_OF_STEPS = "the proof for every bound ran out of steps; a larger --timeout gives it more"


class AbstractInterpretation:
    """The engine that summarises the program. It runs once, for all runtimes."""

    def __init__(self, program: Program, settings: Settings, stopwatch: Stopwatch) -> None:
        self._program = program
        self._settings = settings
        self._stopwatch = stopwatch
        self._reported: set[Runtime] = set()

    def advance(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        if evidence.runtime in self._reported:
            return []
        self._reported.add(evidence.runtime)
        proofs = self._proofs
        facts: list[Fact] = [
            Proved(verdict, "abstraction")
            for verdict in evidence.aim.sought
            if verdict in proofs.proved[evidence.runtime] and not evidence.is_proved(verdict)
        ]
        if facts:
            facts.append(Assumed(proofs.assumptions))
        if proofs.is_out_of_steps:
            facts.append(Exhausted(Resource.WORK, _OUT_OF_STEPS))
        return facts

    @cached_property
    def _proofs(self) -> "Proofs":
        # Many checks end before this engine's turn, and start-up is much of their time.
        from scoopcheck.solver.abstraction.proof import prove

        settings = self._settings
        with self._stopwatch.stage(Progress("summarising")):
            return prove(self._program, settings.runtimes, settings.limits, settings.deadline)
