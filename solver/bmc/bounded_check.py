"""The check of one instance: first each finding, and then whether any execution goes beyond the bound."""

import math

from scoopcheck.encoder.constraints.goals import Arrival, Deadlock, Goal, Stall
from scoopcheck.encoder.events import Cause
from scoopcheck.solver.bmc import unwinding
from scoopcheck.solver.bmc.instance import Instance
from scoopcheck.solver.bmc.refinement import (
    ADVICE,
    Absent,
    Obstructed,
    Present,
    Refinement,
    Reported,
    Unconfirmed,
    Undecided,
)
from scoopcheck.solver.bmc.wait_graph import possible_deadlock
from scoopcheck.solver.budget import PAIRS_ON_REQUEST, Allowance, Budget
from scoopcheck.solver.evidence import (
    Cleared,
    Doubt,
    Evidence,
    Exhausted,
    Fact,
    Found,
    Postponed,
    Proved,
    Settled,
)
from scoopcheck.solver.results import Remark, Resource, Verdict

ENGINE = "smt"


class BoundedCheck:
    """The goals of one instance, and what follows from their answers.

    `_goals` are those that are still open. The goal None is to reach something that is not modelled.
    """

    def __init__(self, instance: Instance, evidence: Evidence, reported: Reported) -> None:
        self.instance = instance
        self._goals: dict[Verdict | None, Refinement | None] = {}
        for verdict in [*evidence.open_questions, None]:
            goal = self._goal(verdict, evidence)
            self._goals[verdict] = Refinement(instance, verdict, goal, reported) if goal else None
        self._is_modelled = self._goals[None] is None
        self._survey: unwinding.Survey | None = None

    def advance(self, evidence: Evidence, budget: Budget, allowance: Allowance) -> list[Fact]:
        """One step. No facts mean that this bound has nothing more to tell."""
        wanted = [*evidence.open_questions, *([] if evidence.all(Found) else [None])]
        for verdict in [verdict for verdict in self._goals if verdict not in wanted]:
            if dropped := self._goals.pop(verdict):
                dropped.cancel()
        for verdict, refinement in list(self._goals.items()):
            if facts := self._decide(verdict, refinement, budget, allowance):
                return facts
        return [Postponed(budget.round)] if self._goals else self._conclude(evidence, budget)

    def send_ahead(self, budget: Budget) -> None:
        for refinement in filter(None, self._goals.values()):
            refinement.send_ahead(budget)

    def _goal(self, verdict: Verdict | None, evidence: Evidence) -> Goal | None:
        """None if the unrolling has no place at which it could show."""
        instance, unrolling = self.instance, self.instance.unrolling
        if verdict is Verdict.DEADLOCK:
            with instance.stage("wait graph"):
                goal = possible_deadlock(unrolling, instance.locking)
            if not goal and instance.settings.on_query and instance.pairs <= PAIRS_ON_REQUEST:
                # Whoever asks for the queries wants one for this answer too, and here it is cheap.
                waits = [e for task in unrolling.tasks for e in task.events if e.awaits(instance.locking)]
                return Deadlock(waits, waits)
            return goal
        if verdict is Verdict.STALL:
            return Stall() if unrolling.stopping(Cause.RETRY) else None
        if verdict is Verdict.FAILURE:
            stops = [s for s in unrolling.stopping(Cause.FAILURE) if evidence.aim.exception in (None, s.text)]
        else:
            stops = unrolling.stopping(Cause.UNMODELLED)
        return Arrival([stop.mark for stop in stops]) if stops else None

    def _decide(
        self, verdict: Verdict | None, refinement: Refinement | None, budget: Budget, allowance: Allowance
    ) -> list[Fact]:
        """Works on one goal. It stays open if it needs a larger budget, or may have further findings."""
        instance = self.instance
        outcome = refinement.run(budget, allowance) if refinement else Absent()
        if isinstance(outcome, Present) and outcome.finding:
            return [Found(outcome.finding, ENGINE)]
        if isinstance(outcome, Undecided):
            return []
        del self._goals[verdict]
        match outcome:
            case Absent() if verdict is None:
                self._is_modelled = True
            case Absent(is_first=True) if verdict:
                return [Cleared(verdict, instance.bound if instance.cuts else math.inf)]
            case Present(marks=marks):
                stops = [stop for stop in instance.unrolling.stopping(Cause.UNMODELLED) if stop.mark in marks]
                return [
                    Doubt(Remark(f"not modelled: {it.text}", it.location)) for it in unwinding.by_place(stops)
                ]
            case Unconfirmed(reasons=reasons):
                return [Doubt(reason) for reason in reasons]
            case Obstructed(obstacle=obstacle):
                more = "raise --memory, or " if obstacle.resource is Resource.MEMORY else ""
                text = f"no answer on {verdict or 'what is not modelled'} because {obstacle.text}"
                return [Exhausted(obstacle.resource, f"{text}; {more}{ADVICE}", halts=True)]
        return []

    def _conclude(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        """What follows once every goal has its answer."""
        instance, aim = self.instance, evidence.aim
        cleared = [each for each in evidence.open_questions if evidence.cleared_up_to(each) >= instance.bound]
        if cleared and self._covers_every_execution(evidence):
            return [Proved(verdict, ENGINE) for verdict in cleared]
        if cleared != evidence.open_questions or evidence.all(Found) or not self._is_modelled:
            return []
        if self._survey is None:
            self._survey = unwinding.Survey(instance)
            return [self._survey.settled]
        if instance.bound < aim.bound:
            return []
        facts = self._survey.advance(budget, with_routines=not aim.prove)
        if any(isinstance(fact, Settled) and not fact.cut for fact in facts):
            return [Proved(verdict, ENGINE) for verdict in cleared]
        return facts

    def _covers_every_execution(self, evidence: Evidence) -> bool:
        """The unrolling does not go on after an exception, but the program does unless it is the root's."""
        unrolling = self.instance.unrolling
        cannot_fail = (
            evidence.is_proved(Verdict.FAILURE) or evidence.cleared_up_to(Verdict.FAILURE) == math.inf
        )
        root_alone_fails = all(stop.task is unrolling.tasks[0] for stop in unrolling.stopping(Cause.FAILURE))
        return self._is_modelled and not self.instance.cuts and (cannot_fail or root_alone_fails)
