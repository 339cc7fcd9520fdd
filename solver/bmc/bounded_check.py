"""The check of one instance: first each finding, and then whether any execution goes beyond the bound."""

import math
from functools import partial

from scoopcheck.encoder.constraints.goals import Arrival, Deadlock, Goal, Stall
from scoopcheck.encoder.events import Cause, Stop
from scoopcheck.solver.bmc import unwinding
from scoopcheck.solver.bmc.edge_guards import never_taken
from scoopcheck.solver.bmc.instance import Instance
from scoopcheck.solver.bmc.refinement import (
    ADVICE,
    Absent,
    Obstructed,
    Present,
    Refinement,
    Reported,
    Topic,
    Unconfirmed,
    Undecided,
)
from scoopcheck.solver.bmc.wait_graph import possible_deadlock
from scoopcheck.solver.budget import PAIRS_ON_REQUEST, Allowance, Budget
from scoopcheck.solver.evidence import (
    Aim,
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

_OUT_OF_WORK_FOR_HINTS = Exhausted(
    Resource.WORK,
    "the work allowed ran out in the search for a finding that replays; a larger --timeout gives more",
)


def _questions(evidence: Evidence) -> list[Verdict]:
    """The open questions that are goals. A livelock is none, as it lies beyond every bound."""
    return [verdict for verdict in evidence.open_questions if verdict is not Verdict.LIVELOCK]


class BoundedCheck:
    """The goals of one instance, and what follows from their answers.

    `_goals` are those that are still open: the findings, an exception that the unrolling does not follow, and
    something that is not modelled. If an execution reaches such an exception, `raising` has its stops, and
    the program must be unrolled again. So a finding that is absent waits in `_cleared`, and is reported only
    once those exceptions are absent too.
    """

    def __init__(self, instance: Instance, evidence: Evidence, reported: Reported, raise_first: bool) -> None:
        self.instance = instance
        self.raising: list[Stop] = []
        self.meets_obstacle = False
        self._goals: dict[Topic, Refinement | None] = {}
        topics: list[Topic] = [*_questions(evidence), Cause.RAISE, Cause.UNMODELLED]
        for topic in [Cause.RAISE, *topics] if raise_first else topics:
            if topic not in self._goals:
                goal = self._goal(topic, evidence)
                self._goals[topic] = Refinement(instance, topic, goal, reported) if goal else None
        self._absent = {topic for topic, refinement in self._goals.items() if refinement is None}
        self._cleared: list[Verdict] = []
        self._survey: unwinding.Survey | None = None

    def advance(self, evidence: Evidence, budget: Budget, allowance: Allowance) -> list[Fact]:
        """One step. No facts mean that this instance has nothing more to tell."""
        wanted = [*_questions(evidence), Cause.RAISE, *([] if evidence.all(Found) else [Cause.UNMODELLED])]
        for topic in [topic for topic in self._goals if self.raising or topic not in wanted]:
            if dropped := self._goals.pop(topic):
                dropped.cancel()
        for topic, refinement in list(self._goals.items()):
            facts = self._decide(topic, refinement, budget, allowance)
            if facts or self.raising:
                return facts
            if self._cleared and Cause.RAISE in self._absent:
                cleared, self._cleared = self._cleared, []
                return [Cleared(each, self._bound_covered(evidence.aim)) for each in cleared]
        if self._goals:
            return [Postponed(budget.round)]
        return self._conclude(evidence, budget) if Cause.RAISE in self._absent else []

    def send_ahead(self, budget: Budget) -> None:
        for refinement in filter(None, self._goals.values()):
            refinement.send_ahead(budget)

    def cancel(self) -> None:
        for refinement in filter(None, self._goals.values()):
            refinement.cancel()

    def _bound_covered(self, aim: Aim) -> float:
        """With no cut, every bound has this unrolling. But the interpreter may get past where it gives up."""
        instance = self.instance
        if instance.cuts:
            return instance.bound
        return max(instance.bound, aim.bound) if instance.unrolling.stopping(Cause.UNMODELLED) else math.inf

    def _goal(self, topic: Topic, evidence: Evidence) -> Goal | None:
        """None if the unrolling has no place at which it could show."""
        instance, unrolling = self.instance, self.instance.unrolling
        if topic is Verdict.DEADLOCK:
            with instance.stage("wait graph"):
                goal = possible_deadlock(unrolling, instance.locking, partial(never_taken, instance))
            if not goal and instance.settings.on_query and instance.pairs <= PAIRS_ON_REQUEST:
                # Whoever asks for the queries wants one for this answer too, and here it is cheap.
                waits = [e for task in unrolling.tasks for e in task.events if e.awaits(instance.locking)]
                return Deadlock(waits, waits)
            return goal
        if topic is Verdict.STALL:
            return Stall() if unrolling.stopping(Cause.RETRY) else None
        stops = self._stops(topic, evidence.aim.exception)
        return Arrival([stop.mark for stop in stops]) if stops else None

    def _stops(self, topic: Topic, exception: str | None) -> list[Stop]:
        stopping = self.instance.unrolling.stopping
        if not isinstance(topic, Cause):
            return [stop for stop in stopping(Cause.FAILURE) if exception in (None, stop.text)]
        # Whoever seeks one exception must know that others are lost, as nothing is unrolled after that.
        return stopping(topic) + (
            self.instance.unrolling.losses if exception and topic is Cause.UNMODELLED else []
        )

    def _decide(
        self, topic: Topic, refinement: Refinement | None, budget: Budget, allowance: Allowance
    ) -> list[Fact]:
        """Works on one goal. It stays open if it needs a larger budget, or may have further findings."""
        outcome = refinement.run(budget, allowance) if refinement else Absent()
        if isinstance(outcome, Undecided):
            return []
        if isinstance(outcome, Present):
            return self._present(topic, outcome)
        del self._goals[topic]
        match outcome:
            case Absent(is_first=True):
                self._absent.add(topic)
                self._cleared += [topic] if isinstance(topic, Verdict) else []
            case Unconfirmed(reasons=reasons, is_out_of_work=is_out_of_work):
                return [*map(Doubt, reasons), *([_OUT_OF_WORK_FOR_HINTS] if is_out_of_work else [])]
            case Obstructed(obstacle=obstacle):
                more = "raise --memory, or " if obstacle.resource is Resource.MEMORY else ""
                name = (
                    "what is not modelled" if topic is Cause.UNMODELLED else refinement and refinement.verdict
                )
                text = f"no answer on {name} because {obstacle.text}; {more}{ADVICE}"
                return [Exhausted(obstacle.resource, text, halts=True)]
        return []

    def _present(self, topic: Topic, outcome: Present) -> list[Fact]:
        found: list[Fact] = [Found(outcome.finding, ENGINE)] if outcome.finding else []
        if isinstance(topic, Verdict):
            return found
        del self._goals[topic]
        stops = [
            stop
            for stop in self._stops(topic, self.instance.settings.aim.exception)
            if stop.mark in outcome.marks
        ]
        if topic is Cause.RAISE:
            self.raising = stops
            return found
        self.meets_obstacle = True
        return [
            Doubt(Remark(f"not modelled: {it.text}", it.location, it.remedy))
            for it in unwinding.by_place(stops)
        ]

    def _conclude(self, evidence: Evidence, budget: Budget) -> list[Fact]:
        """What follows once every goal has its answer."""
        instance, aim = self.instance, evidence.aim
        questions = _questions(evidence)
        cleared = [each for each in questions if evidence.cleared_up_to(each) >= instance.bound]
        # Where every execution ends, no task runs for ever. That is worth knowing even if nobody has asked.
        proofs: list[Fact] = [
            Proved(verdict, ENGINE)
            for verdict in (*cleared, Verdict.LIVELOCK)
            if not evidence.is_proved(verdict)
        ]
        if proofs and self._covers_every_execution(evidence):
            return proofs
        if cleared != questions or evidence.all(Found) or Cause.UNMODELLED not in self._absent:
            return []
        if self._survey is None:
            self._survey = unwinding.Survey(instance)
            return [self._survey.settled]
        if instance.bound < aim.bound:
            return []
        facts = self._survey.advance(budget, with_routines=not aim.prove and aim.exception is None)
        if any(isinstance(fact, Settled) and not fact.cut for fact in facts):
            return proofs
        return facts

    def _covers_every_execution(self, evidence: Evidence) -> bool:
        """The unrolling does not go on after a lost exception, but the program does."""
        instance = self.instance
        cannot_fail = (
            evidence.is_proved(Verdict.FAILURE) or evidence.cleared_up_to(Verdict.FAILURE) >= instance.bound
        )
        is_whole = Cause.UNMODELLED in self._absent and not instance.cuts
        return is_whole and (cannot_fail or not instance.unrolling.losses)
