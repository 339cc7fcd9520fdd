"""The check of one runtime: bound after bound, until there is a finding that nothing outranks, or no cut."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from scoopcheck.encoder.constraints.goals import Arrival, Deadlock, Goal, Stall
from scoopcheck.encoder.events import Cause
from scoopcheck.encoder.unrolling.limits import TooBig
from scoopcheck.solver import coverage
from scoopcheck.solver.agenda import Request, Work
from scoopcheck.solver.inquiry import Absent, Inquiry, Outcome, Present, Signature, Undecided
from scoopcheck.solver.ledger import Ledger
from scoopcheck.solver.problem import Problem
from scoopcheck.solver.results import FINDINGS, Remark, Runtime, Verdict
from scoopcheck.solver.settings import Progress
from scoopcheck.solver.wait_graph import possible_deadlock
from scoopcheck.solver.workspace import Workspace, bounds

_GRACE_SECONDS = 30.0
"""How long the search for a finding of higher rank may go on once there is one to report."""
_SIMULATED_STEPS = (4_000_000, 15_000_000)
"""The least and the most for one runtime. A larger program gets more, if it may still hang."""
_STEPS_PER_EVENT = 15_000
_FEW_PAIRS = 200
_LARGE = 5_000
"""An unrolling of this many events that needed no query is not repeated at each bound on the way."""


def _in_turn(rank: tuple[int, ...]) -> Work[None]:
    """Asks nothing, but lets all work of a lower rank go first, that of the other runtime too."""
    yield Request(rank, lambda: None)


@dataclass(eq=False)
class Campaign:
    """With `exception`, the only thing sought is a failure with that message."""

    workspace: Workspace
    runtime: Runtime
    exception: str | None = None
    _open: dict[Inquiry, Work[Outcome]] = field(default_factory=dict)
    _avoiding: dict[Verdict | None, list[Signature]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        settings = self.workspace.settings
        self.ledger = Ledger(self.runtime, settings)
        self._bounds = bounds(settings)
        self._deadline = settings.deadline
        self._chores: list[Work[Any]] = []

    def start(self) -> None:
        if self.exception is None:
            self._do(self._when_stuck_or_done(), lambda _: None)
        self._deepen()

    def _do(self, work: Work[Any], then: Callable[[Any], None]) -> None:
        self._chores.append(work)
        self.workspace.agenda.start(work, then)

    def _finish(self) -> None:
        self._bounds = iter(())
        for work in (*self._chores, *self._open.values()):
            self.workspace.agenda.cancel(work)
        self._open.clear()

    def _wanted(self) -> list[Verdict]:
        return [v for v in self.ledger.wanted() if self.exception is None or v is Verdict.FAILURE]

    def _has_its_answer(self) -> bool:
        return bool(self.ledger.findings) and not self._wanted()

    def _deepen(self, at_least: int = 0) -> None:
        bound = next((bound for bound in self._bounds if bound >= at_least), None)
        if bound is not None and not self._has_its_answer():
            self._do(_in_turn((0, bound, -1)), lambda _: self._begin(bound))

    def _begin(self, bound: int) -> None:
        if not self._deadline.left():
            return
        try:
            problem = self.workspace.problem(bound, self.runtime)
        except TooBig as error:
            self.ledger.note_too_big(bound, str(error))
            return
        self.ledger.begin(problem)
        goals = {verdict: self._goal(problem, verdict) for verdict in self._wanted()}
        inquiries = [self._inquiry(problem, verdict, goal) for verdict, goal in goals.items() if goal]
        self.ledger.absent.update(verdict for verdict, goal in goals.items() if not goal)
        unmodelled = [stop.mark for stop in problem.unrolling.stopping(Cause.UNMODELLED)]
        if unmodelled and not self.ledger.findings:
            inquiries.append(self._inquiry(problem, None, Arrival(unmodelled)))
        for inquiry in inquiries:
            self._pursue(inquiry)
        if not inquiries:
            self._settle(problem, effortless=True)

    def _goal(self, problem: Problem, verdict: Verdict) -> Goal | None:
        """None if the unrolling has no place at which `verdict` could show."""
        unrolling = problem.unrolling
        if verdict is Verdict.DEADLOCK:
            with problem.stage("wait graph"):
                goal = possible_deadlock(unrolling, problem.locking)
            if not goal and problem.settings.on_query and problem.pairs <= _FEW_PAIRS:
                # Whoever asks for the queries wants one for this answer too, and here it is cheap.
                waits = [e for task in unrolling.tasks for e in task.events if e.awaits(problem.locking)]
                return Deadlock(waits, waits)
            return goal
        if verdict is Verdict.STALL:
            return Stall() if unrolling.stopping(Cause.RETRY) else None
        marks = [
            stop.mark for stop in unrolling.stopping(Cause.FAILURE) if self.exception in (None, stop.text)
        ]
        return Arrival(marks) if marks else None

    def _inquiry(self, problem: Problem, verdict: Verdict | None, goal: Goal) -> Inquiry:
        priority = FINDINGS.index(verdict) if verdict else len(FINDINGS)
        avoiding = self._avoiding.setdefault(verdict, [])
        return Inquiry(
            problem,
            verdict or "unmodelled",
            goal,
            verdict,
            self._deadline,
            priority,
            self.exception,
            avoiding,
        )

    def _pursue(self, inquiry: Inquiry) -> None:
        work = self._open[inquiry] = inquiry.pursue()
        self.workspace.agenda.start(work, partial(self._conclude, inquiry))

    def _conclude(self, inquiry: Inquiry, outcome: Outcome) -> None:
        del self._open[inquiry]
        problem = inquiry.problem
        match outcome:
            case Absent() if inquiry.verdict and not inquiry.avoiding:
                self.ledger.absent.add(inquiry.verdict)
            case Present(finding=None, marks=marks):
                stops = [stop for stop in problem.unrolling.stopping(Cause.UNMODELLED) if stop.mark in marks]
                self.ledger.doubt(
                    [Remark(f"not modelled: {r.text}", r.location) for r in coverage.by_remark(stops)]
                )
            case Present(finding=finding, marks=marks) if finding:
                self.ledger.add(finding, problem.bound, "smt")
                inquiry.avoiding.append(inquiry.signature(marks))
                self._after_finding()
                if inquiry.verdict in self._wanted() and self._deadline.left():
                    inquiry.deadline = self._deadline
                    self._pursue(inquiry)
            case Undecided(reasons=reasons, exhausted=exhausted):
                self.ledger.doubt(reasons, exhausted)
        if not self._open:
            self._settle(problem)

    def _after_finding(self) -> None:
        if self._deadline is self.workspace.settings.deadline:
            self._deadline = self._deadline.within(_GRACE_SECONDS)
        for inquiry in list(self._open):
            inquiry.deadline = self._deadline
            if inquiry.verdict not in self._wanted():
                self.workspace.agenda.cancel(self._open.pop(inquiry))

    def _settle(self, problem: Problem, effortless: bool = False) -> None:
        """Every inquiry at this bound is over."""
        settings, ledger = self.workspace.settings, self.ledger
        ledger.settle()
        if ledger.is_complete() or self._has_its_answer():
            if list(ledger.findings) == [Verdict.FAILURE] and Verdict.STALL not in ledger.proved:
                self._prove()
            self._finish()
        elif not problem.unrolling.stopping(Cause.CUT):
            return
        elif ledger.findings:
            self._prove()
            self._deepen()
        elif problem.bound < settings.bound or not ledger.is_settled():
            self._deepen(settings.bound if effortless and problem.unrolling.size > _LARGE else 0)
        else:
            self._do(
                self._survey(problem), lambda _: self._finish() if ledger.is_complete() else self._deepen()
            )

    def _survey(self, problem: Problem) -> Work[None]:
        self.ledger.cut = yield from coverage.cuts_reached(problem)
        if self.ledger.cut and self.exception is None:
            self._prove()
            if not self.workspace.settings.prove:
                self.ledger.unreached = yield from coverage.routines_not_reached(problem)

    def _prove(self) -> None:
        if self.exception is None:
            self.ledger.note_proofs(self.workspace.proved(self.runtime))

    def _when_stuck_or_done(self) -> Work[None]:
        """Its rank is after the first try of every query, and before the second."""
        yield from _in_turn((1, -1))
        self._prove()
        settings = self.workspace.settings
        wanted = [verdict for verdict in self._wanted() if verdict not in self.ledger.findings]
        if settings.simulate and wanted:
            from scoopcheck.solver.interpreter.simulate import hunt

            deadline = self._deadline.within(self._deadline.left() / 4)
            size = self.ledger.size if wanted != [Verdict.FAILURE] else 0
            steps = min(max(size * _STEPS_PER_EVENT, _SIMULATED_STEPS[0]), _SIMULATED_STEPS[1])
            with self.workspace.stopwatch.stage(Progress("simulating", self.runtime)):
                finding = hunt(self.workspace.program, self.runtime, deadline, wanted=wanted, max_steps=steps)
            if finding:
                self.ledger.add(finding, self.ledger.bound, "simulation")
        if self._open:
            problem = next(iter(self._open)).problem
            if self.ledger.findings:
                self._after_finding()
            if not self._open:
                self._settle(problem)
