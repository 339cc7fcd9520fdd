"""Simulation as an engine: seeded schedules, which may go far beyond the bound. It proves nothing."""

import math
from itertools import islice

from scoopcheck.frontend.core import Program
from scoopcheck.solver.budget import FEW_STEPS_TO_SIMULATE, GLANCE, STEPS_TO_SET_UP, Budget
from scoopcheck.solver.evidence import Evidence, Fact, Found, Unrolled
from scoopcheck.solver.interpreter.set_up import SetUp
from scoopcheck.solver.results import FINDINGS, Runtime, Verdict
from scoopcheck.solver.settings import Progress, Settings
from scoopcheck.solver.stopwatch import Stopwatch


class Simulation:
    """The engine that tries seeded schedules. It runs once for each runtime."""

    def __init__(self, program: Program, settings: Settings, stopwatch: Stopwatch) -> None:
        self._program = program
        self._settings = settings
        self._stopwatch = stopwatch
        self._tried: set[Runtime] = set()
        self._set_up: SetUp | None = None

    def advance(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        wanted = _wanted(evidence)
        if not wanted or evidence.runtime in self._tried:
            return []
        if budget.round == GLANCE:
            return evidence.postponing(budget)
        self._tried.add(evidence.runtime)
        # Many checks end before this engine's turn, and start-up is much of their time.
        from scoopcheck.solver.interpreter.simulate import run_set_up, simulated_findings

        program, deadline, unrolled = self._program, self._settings.deadline, evidence.last(Unrolled)
        # A hang among many tasks takes many steps to form. A failure does not.
        size = 0 if wanted == [Verdict.FAILURE] else unrolled.size if unrolled else math.inf
        steps = self._settings.limits.simulated_steps(size, evidence.aim.max_findings)
        with self._stopwatch.stage(Progress("simulating", evidence.runtime)):
            # What could not be unrolled yet may have a long set-up. All schedules of both runtimes share it.
            if unrolled is None and len(self._tried) == 1:
                self._set_up = run_set_up(program, deadline, STEPS_TO_SET_UP)
            findings = simulated_findings(
                program, evidence.runtime, deadline, wanted=wanted, max_steps=steps, set_up=self._set_up
            )
            return [Found(finding, "simulation") for finding in islice(findings, evidence.aim.max_findings)]


class FewSchedules:
    """A simulation that takes next to no time. It runs once for each runtime, before Z3 is started."""

    def __init__(self, program: Program, settings: Settings, stopwatch: Stopwatch) -> None:
        self._program = program
        self._deadline = settings.deadline
        self._stopwatch = stopwatch
        self._tried: set[Runtime] = set()

    def advance(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        # Among identical tasks the search of states has tried schedules already, and faster.
        if (
            evidence.runtime in self._tried
            or evidence.all(Found)
            or evidence.is_crowded
            or not _wanted(evidence)
        ):
            return []
        if evidence.aim.max_findings > 1:
            return []  # Several findings must come from one simulation, which can tell them apart.
        self._tried.add(evidence.runtime)
        from scoopcheck.solver.interpreter.simulate import simulated_findings

        with self._stopwatch.stage(Progress("simulating", evidence.runtime)):
            findings = simulated_findings(
                self._program,
                evidence.runtime,
                self._deadline,
                wanted=_wanted(evidence),
                max_steps=FEW_STEPS_TO_SIMULATE,
            )
            return [Found(finding, "simulation") for finding in islice(findings, 1)]


def _wanted(evidence: Evidence) -> list[Verdict]:
    """The bounded engine can list further findings of a kind once it has one."""
    listed = {fact.finding.verdict for fact in evidence.all(Found) if fact.engine == "smt"}
    return [
        verdict
        for verdict in evidence.open_questions
        if verdict in FINDINGS and verdict not in listed and evidence.cleared_up_to(verdict) < math.inf
    ]
