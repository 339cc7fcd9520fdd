"""Decides one goal in stages: relaxed queries first, and the whole formula last.

A relaxed query allows more than the program does. So `unsat` settles the goal, and a model is a lead
that the interpreter may be able to follow. Only a replayed execution is ever a finding.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from scoopcheck.encoder.constraints import turns
from scoopcheck.encoder.constraints.goals import Deadlock, Goal
from scoopcheck.encoder.events import Mark
from scoopcheck.encoder.formula import Encoding, Precision
from scoopcheck.encoder.terms import Formula
from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.solver.agenda import Work
from scoopcheck.solver.interpreter.plans import Plan
from scoopcheck.solver.interpreter.replay import Divergence, replay
from scoopcheck.solver.models import Model
from scoopcheck.solver.problem import Problem, Question
from scoopcheck.solver.results import Finding, InternalError, Location, Remark, Verdict
from scoopcheck.solver.steering import steer

ADVICE = "try a smaller instance with --set, or a smaller --bound"
_FIRST_TRY_SECONDS = 2.0
_EVENTS_PER_SECOND = 500
_STEERING_SECONDS = 20.0
_QUICK_PAIRS = 2_000
_PATIENCE = 4
"""Each try of a query has this many times the time of the one before."""

Signature = frozenset[tuple[int, int, int]]
"""Where a goal shows: the names of tasks, each with that of its stack and an offset in the source."""


@dataclass(frozen=True, slots=True)
class Absent:
    """No execution within the bound reaches the goal."""


@dataclass(frozen=True, slots=True)
class Present:
    """`finding` is None for a goal that is no finding. `marks` are where it shows."""

    finding: Finding | None
    marks: list[Mark]


@dataclass(frozen=True, slots=True)
class Undecided:
    """`exhausted` says that the cause is time or memory, and no doubt about the program."""

    reasons: tuple[Remark, ...]
    exhausted: bool = False


Outcome = Absent | Present | Undecided


def stages_for(problem: Problem, goal: Goal) -> list[Precision]:
    stages = [Precision.COARSE, Precision.EXACT]
    if isinstance(goal, Deadlock) and not problem.locking:
        # Clocks alone rule out little but cycles of reservations that were made together.
        stages.insert(1, Precision.ORDERED)
    if turns.is_worth_trying(problem.relevant):
        stages.append(Precision.SEQUENCED)
    return stages


def _is_premature(problem: Problem, precision: Precision, stages: list[Precision], tries: int) -> bool:
    """Writing a large formula down takes long, so a looser query that is still open has more time first."""
    is_large = problem.pairs > _QUICK_PAIRS * _PATIENCE**tries
    return is_large and precision is not stages[0]


@dataclass(eq=False)
class Inquiry:
    """`verdict` is what the interpreter must see, and `message` the exception, if it must be a certain one.

    No model shows at all the places of a signature in `avoiding`.
    """

    problem: Problem
    topic: str
    goal: Goal
    verdict: Verdict | None
    deadline: Deadline
    priority: int = 0
    message: str | None = None
    avoiding: list[Signature] = field(default_factory=list)

    def pursue(self) -> Work[Outcome]:
        problem = self.problem
        stages = stages_for(problem, self.goal)
        first_try = max(_FIRST_TRY_SECONDS, problem.unrolling.size / _EVENTS_PER_SECOND)
        obstacle = "in the time allowed"
        for tries in count():
            for precision in list(stages):
                if _is_premature(problem, precision, stages, tries):
                    continue
                question = Question(self.topic, self.goal, precision, self._avoid)
                rank, seconds = (tries, problem.bound, self.priority), first_try * _PATIENCE**tries
                reply = yield from problem.pose(question, rank, seconds, self._seconds_left)
                if reply.status == "unsat":
                    return Absent()
                if reply.model and precision is Precision.EXACT:
                    return (yield from self._confirm(reply.model, rank, seconds))
                if (
                    reply.model
                    and precision is not Precision.SEQUENCED
                    and (finding := self._follow(reply.model))
                ):
                    return Present(finding, reply.model.shows())
                if reply.model or reply.obstacle:
                    stages.remove(precision)
                if reply.obstacle and precision is Precision.EXACT:
                    obstacle = f"because {reply.obstacle}"
            if not stages or not self._seconds_left():
                break
        return Undecided((Remark(f"no answer on {self.topic} {obstacle}; {ADVICE}"),), exhausted=True)

    def _seconds_left(self) -> float:
        """Asked anew each time, because a finding elsewhere brings the deadline forward."""
        return self.deadline.left()

    def signature(self, marks: list[Mark]) -> Signature:
        return frozenset(map(self._place, marks))

    @staticmethod
    def _place(mark: Mark) -> tuple[int, int, int]:
        event = mark.task.events[mark.passed]
        return mark.task.name, event.stack, event.position.offset

    def _avoid(self, encoding: Encoding) -> Iterator[Formula]:
        if self.avoiding:
            terms, shown = encoding.state.terms, defaultdict(list)
            for mark, shows in encoding.shows.items():
                shown[self._place(mark)].append(shows)
            for signature in self.avoiding:
                yield terms.not_(terms.all(terms.any(shown[place]) for place in sorted(signature)))

    def _replay(self, plan: Plan, verdict: Verdict) -> Finding | Divergence:
        problem = self.problem
        with problem.stage("replaying"):
            return replay(
                problem.program, problem.runtime, plan, verdict, problem.settings.deadline, self.message
            )

    def _follow(self, model: Model) -> Finding | None:
        if self.verdict is None:
            return None
        try:
            with self.problem.stage("steering"):
                plan = steer(
                    self.problem.program, self.problem.runtime, model, self.deadline.within(_STEERING_SECONDS)
                )
        except OutOfTime:
            return None
        outcome = self._replay(plan, self.verdict)
        return outcome if isinstance(outcome, Finding) else None

    def _confirm(self, model: Model, rank: tuple[int, ...], seconds: float) -> Work[Outcome]:
        """An exact model replays, unless a term that matters is not what the program computes."""
        if self.verdict is None:
            return Present(None, model.shows())
        outcome = self._replay(model.plan(), self.verdict)
        if isinstance(outcome, Divergence) and self.verdict is Verdict.STALL:
            # The formula for a stall does not forbid a deadlock beside it.
            deadlock = self._replay(model.plan(), Verdict.DEADLOCK)
            outcome = deadlock if isinstance(deadlock, Finding) else outcome
        if isinstance(outcome, Finding):
            return Present(outcome, model.shows())
        relevant = self.problem.relevant
        if not relevant.caveats and not relevant.loose:
            raise InternalError(
                f"a {self.verdict} under {self.problem.runtime} does not replay: {outcome.reason}"
            )

        def hints(encoding: Encoding) -> list[Formula]:
            return [*self._avoid(encoding), *(caveat.hint for caveat in relevant.caveats)]

        question = Question(self.topic, self.goal, Precision.EXACT, hints)
        reply = yield from self.problem.pose(question, rank, seconds * _PATIENCE, self._seconds_left)
        if reply.model and isinstance(finding := self._replay(reply.model.plan(), self.verdict), Finding):
            return Present(finding, reply.model.shows())
        doubt = f"a possible {self.verdict} did not replay; it may rest on"
        causes = [
            Remark(f"{doubt} {caveat.text}", Location.of(caveat.position)) for caveat in relevant.caveats
        ]
        causes += [Remark(f"{doubt} the items of a long shared container")] if relevant.loose else []
        return Undecided(tuple(dict.fromkeys(causes)))
