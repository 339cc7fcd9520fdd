"""Inductive invariants as an engine: it proves findings absent for any length of run, and finds none."""

from typing import TYPE_CHECKING

from scoopcheck.frontend.core import Program
from scoopcheck.solver.budget import Budget
from scoopcheck.solver.evidence import Assumed, Evidence, Fact, Found, Invariant, Proved, Undecided
from scoopcheck.solver.results import FINDINGS, Remark, Runtime, Verdict
from scoopcheck.solver.settings import Progress, Settings
from scoopcheck.solver.stopwatch import Stopwatch

if TYPE_CHECKING:
    from scoopcheck.solver.invariants.proof import Proof


class InductiveInvariants:
    """The engine that counts tasks. It runs once, for all runtimes."""

    def __init__(self, program: Program, settings: Settings, stopwatch: Stopwatch) -> None:
        self._program = program
        self._settings = settings
        self._stopwatch = stopwatch
        self._reported: set[Runtime] = set()
        self._proof: Proof | None = None

    def advance(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        questions = [verdict for verdict in evidence.open_questions if verdict in FINDINGS]
        if evidence.runtime in self._reported or not questions or evidence.all(Found):
            return []
        self._reported.add(evidence.runtime)
        proof = self._proved(Verdict.STALL in evidence.aim.sought)
        facts: list[Fact] = [Proved(each, "invariants") for each in questions if each in proof.proved]
        if facts:
            facts += Invariant(proof.invariant, proof.regions), Assumed(proof.assumptions)
        # Of one program, what the other engines have to say is more to the point.
        if proof.obstacle and self._program.parameters:
            facts.append(Undecided(Remark(f"no invariant covers every value, since {proof.obstacle}")))
        return facts

    def _proved(self, with_stalls: bool) -> "Proof":
        # Many checks end before this engine's turn, and start-up is much of their time.
        from scoopcheck.solver.invariants.proof import prove

        if self._proof is None:
            with self._stopwatch.stage(Progress("counting")):
                self._proof = prove(self._program, self._settings, with_stalls)
        return self._proof
