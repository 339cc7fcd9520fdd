"""Simulation as an engine: seeded schedules, which may go far beyond the bound. It proves nothing."""

import math
from itertools import islice

from scoopcheck.frontend.core import Program
from scoopcheck.solver.budget import GLANCE, STEPS_TO_SET_UP, STEPS_TO_SIMULATE_AT_A_GLANCE, Budget
from scoopcheck.solver.evidence import Evidence, Fact, Found, Unrolled
from scoopcheck.solver.interpreter.set_up import SetUp
from scoopcheck.solver.results import FINDINGS, Runtime, Verdict
from scoopcheck.solver.settings import Progress, Settings
from scoopcheck.solver.stopwatch import Stopwatch


class Simulation:
    """The engine that tries seeded schedules. For each runtime it tries a few at a glance, and then all."""

    def __init__(self, program: Program, settings: Settings, stopwatch: Stopwatch) -> None:
        self._program = program
        self._settings = settings
        self._stopwatch = stopwatch
        self._glanced: set[Runtime] = set()
        self._tried: set[Runtime] = set()
        self._set_up: SetUp | None = None

    def advance(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        wanted = [
            verdict
            for verdict in evidence.open_questions
            if verdict in FINDINGS
            and not evidence.findings(verdict)
            and evidence.cleared_up_to(verdict) < math.inf
        ]
        if not wanted or evidence.runtime in self._tried:
            return []
        is_glance, unrolled = budget.round == GLANCE, evidence.last(Unrolled)
        if is_glance and (unrolled is None or evidence.runtime in self._glanced):
            return evidence.postponing(budget)
        (self._glanced if is_glance else self._tried).add(evidence.runtime)
        # Many checks end before this engine's turn, and start-up is much of their time.
        from scoopcheck.solver.interpreter.simulate import run_set_up, simulated_findings

        program, deadline = self._program, self._settings.deadline
        # A hang among many tasks takes many steps to form. A failure does not.
        size = 0 if wanted == [Verdict.FAILURE] else unrolled.size if unrolled else math.inf
        steps = STEPS_TO_SIMULATE_AT_A_GLANCE if is_glance else self._settings.limits.simulated_steps(size)
        with self._stopwatch.stage(Progress("simulating", evidence.runtime)):
            # What could not be unrolled yet may have a long set-up. All schedules of both runtimes share it.
            if unrolled is None and len(self._tried) == 1:
                self._set_up = run_set_up(program, deadline, STEPS_TO_SET_UP)
            findings = simulated_findings(
                program, evidence.runtime, deadline, wanted=wanted, max_steps=steps, set_up=self._set_up
            )
            found: list[Fact] = [
                Found(it, "simulation") for it in islice(findings, evidence.aim.max_findings)
            ]
        return found + (evidence.postponing(budget) if is_glance else [])
