"""Decides one goal by ever more precise queries: relaxed ones first, and the exact formula last.

A relaxed query allows more than the program does. So `unsat` settles the goal, and a model is a lead that
the interpreter may be able to follow. Only a replayed execution is ever a finding.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from scoopcheck.encoder.constraints import turns
from scoopcheck.encoder.constraints.goals import Deadlock, Goal
from scoopcheck.encoder.events import Cause, Mark
from scoopcheck.encoder.formula import Encoding, Precision
from scoopcheck.encoder.terms import Formula
from scoopcheck.solver.bmc.counterexample import Model
from scoopcheck.solver.bmc.instance import Constraints, Instance, Obstacle, Posed, Response
from scoopcheck.solver.bmc.steering import steer
from scoopcheck.solver.budget import (
    CORRECTIONS_OF_ROUNDING,
    GLANCE,
    GROWTH,
    STEPS_PER_UNROLLED_INSTRUCTION,
    STEPS_TO_FOLLOW_LEAD,
    STEPS_TO_WAIT,
    Allowance,
    Budget,
)
from scoopcheck.solver.interpreter.plans import Plan
from scoopcheck.solver.interpreter.replay import Divergence, replay
from scoopcheck.solver.results import Finding, InternalError, Location, Remark, Verdict

ADVICE = "try a smaller instance with --set, or a smaller --bound"
_NEVER = GLANCE - 1

Topic: TypeAlias = Verdict | Cause
_Place: TypeAlias = tuple[int, int, int]
"""The name of a task, the name of its stack, and an offset in the source. It is the same at every bound."""


@dataclass(frozen=True, slots=True)
class Absent:
    """No execution within the bound reaches the goal; unless `is_first`, none but those reported."""

    is_first: bool = True


@dataclass(frozen=True, slots=True)
class Present:
    """An execution reaches the goal, at `marks`. `finding` is None if it is not known to lead to one."""

    finding: Finding | None
    marks: list[Mark]


@dataclass(frozen=True, slots=True)
class Unconfirmed:
    """A model that rests on an approximation did not replay.

    `is_out_of_work` says that the search for a better one was given up.
    """

    reasons: tuple[Remark, ...]
    is_out_of_work: bool


@dataclass(frozen=True, slots=True)
class Obstructed:
    """No query that is left can be answered."""

    obstacle: Obstacle


@dataclass(frozen=True, slots=True)
class Undecided:
    """The goal needs a larger budget."""


Outcome: TypeAlias = Absent | Present | Unconfirmed | Obstructed | Undecided


class Reported:
    """The places of the findings so far. A query excludes them, so that the next finding differs."""

    def __init__(self) -> None:
        self._places: dict[Topic, list[frozenset[_Place]]] = defaultdict(list)

    def add(self, topic: Topic, marks: list[Mark]) -> None:
        self._places[topic].append(frozenset(map(_place, marks)))

    def has(self, topic: Topic) -> bool:
        return bool(self._places[topic])

    def exclusions(self, topic: Topic, encoding: Encoding) -> Iterator[Formula]:
        terms, shown = encoding.state.terms, defaultdict(list)
        for mark, shows in encoding.shows.items() if self.has(topic) else ():
            shown[_place(mark)].append(shows)
        for places in self._places[topic]:
            yield terms.not_(terms.all(terms.any(shown[place]) for place in sorted(places)))


def _place(mark: Mark) -> _Place:
    event = mark.task.events[mark.passed]
    return mark.task.name, event.stack, event.position.offset


def stages_for(instance: Instance, goal: Goal) -> list[Precision]:
    stages = [Precision.COARSE, Precision.EXACT]
    if isinstance(goal, Deadlock) and not instance.locking:
        # Clocks alone rule out little but cycles of reservations that were made together.
        stages.insert(1, Precision.ORDERED)
    if turns.is_worth_trying(instance.relevant):
        stages.append(Precision.SEQUENCED)
    return stages


class Refinement:
    """The search for one goal in one instance.

    `topic` is a finding, or the kind of stop that the goal is to reach. `_stages` has the queries that can
    still decide it, each with the last round in which it was tried.
    """

    def __init__(self, instance: Instance, topic: Topic, goal: Goal, reported: Reported) -> None:
        self._instance = instance
        self._topic = topic
        # An exception that is not followed most often turns out to be a failure.
        self.verdict = (
            topic if isinstance(topic, Verdict) else Verdict.FAILURE if topic is Cause.RAISE else None
        )
        self._goal = goal
        self._reported = reported
        self._stages = dict.fromkeys(stages_for(instance, goal), _NEVER)
        self._sent: dict[Precision, Posed | Obstacle] = {}
        self._lemmas: dict[Formula, None] = {}
        self._corrections = 0
        self._are_hints_undecided = False
        self._obstacle = Obstacle("no query decides it")

    def run(self, budget: Budget, allowance: Allowance) -> Outcome:
        """Asks each query that has not been tried in this round. After a finding, it can be run again."""
        while allowance.left and (precision := next(self._due(budget), None)):
            self._stages[precision] = budget.round
            response = self._ask(precision, budget, allowance)
            if response.is_unsat:
                return Absent(is_first=not self._reported.has(self._topic))
            if response.model and (outcome := self._examine(precision, response.model, budget, allowance)):
                if isinstance(outcome, Unconfirmed) and self._learn(response.model):
                    self._stages[precision] = _NEVER
                    continue
                if isinstance(outcome, Present) and isinstance(self._topic, Verdict):
                    self._reported.add(self._topic, outcome.marks)
                    self.cancel()
                    self._stages = dict.fromkeys(stages_for(self._instance, self._goal), _NEVER)
                return outcome
            if response.model or response.obstacle:
                del self._stages[precision]
            if response.obstacle and precision is Precision.EXACT:
                self._obstacle = response.obstacle
        return Undecided() if self._stages else Obstructed(self._obstacle)

    def send_ahead(self, budget: Budget) -> None:
        """Lets an executor start on the queries that this round will probably need."""
        if self._instance.settings.executor:
            for index, precision in enumerate(self._due(budget)):
                if precision not in self._sent and (index == 0 or self._stages[precision] > _NEVER):
                    self._sent[precision] = self._pose(
                        precision, budget, self._work(budget), self._exclusions
                    )

    def cancel(self) -> None:
        for posed in self._sent.values():
            if isinstance(posed, Posed):
                posed.submission.cancel()
        self._sent.clear()

    def _due(self, budget: Budget) -> Iterator[Precision]:
        """A large formula takes long to write, so a looser query that is still open has its turn first."""
        for index, (precision, last_round) in enumerate(self._stages.items()):
            if last_round < budget.round and (index == 0 or self._instance.pairs <= budget.pairs):
                yield precision

    def _work(self, budget: Budget) -> int:
        return budget.z3(self._instance.unrolling.size)

    def _exclusions(self, encoding: Encoding) -> Iterator[Formula]:
        yield from self._reported.exclusions(self._topic, encoding)
        yield from self._lemmas

    def _learn(self, model: Model) -> bool:
        """Corrects the rounding in a model that did not replay. Says whether to ask again."""
        known = len(self._lemmas)
        if self._corrections < CORRECTIONS_OF_ROUNDING:
            self._corrections += 1
            self._lemmas |= dict.fromkeys(model.lemmas())
        return len(self._lemmas) > known

    def _pose(self, precision: Precision, budget: Budget, work: int, extra: Constraints) -> Posed | Obstacle:
        topic = "exception" if self._topic is Cause.RAISE else self._topic.name.lower()
        return self._instance.pose(topic, self._goal, precision, work, budget.seed, extra)

    def _ask(self, precision: Precision, budget: Budget, allowance: Allowance) -> Response:
        work, posed = int(min(self._work(budget), allowance.left)), self._sent.pop(precision, None)
        if posed is None or (isinstance(posed, Posed) and posed.submission.query.work != work):
            posed = self._pose(precision, budget, work, self._exclusions)
        response = self._instance.answer(posed)
        allowance.spend(response.work)
        return response

    def _examine(
        self, precision: Precision, model: Model, budget: Budget, allowance: Allowance
    ) -> Outcome | None:
        """What a model shows. None if it may not be an execution."""
        if precision is Precision.EXACT:
            return self._confirm(model, budget, allowance)
        if precision is Precision.SEQUENCED or self.verdict is None:
            return None
        instance = self._instance
        with instance.stage("steering"):
            plan = steer(
                instance.program, instance.runtime, model, instance.settings, self._patience_for_lead
            )
        outcome = self._replay(plan, self.verdict, is_lead=True)
        if isinstance(outcome, Finding):
            return Present(outcome, model.shows())
        return Present(None, model.shows()) if self._topic is Cause.RAISE and outcome.has_raised else None

    @property
    def _patience_for_lead(self) -> int:
        return STEPS_TO_FOLLOW_LEAD + STEPS_PER_UNROLLED_INSTRUCTION * self._instance.unrolling.instructions

    def _replay(self, plan: Plan, verdict: Verdict, is_lead: bool = False) -> Finding | Divergence:
        instance, settings = self._instance, self._instance.settings
        patience = STEPS_TO_WAIT + instance.unrolling.instructions
        if is_lead or self._topic is Cause.RAISE:
            patience = self._patience_for_lead
        program, message = instance.program, settings.aim.exception
        with instance.stage("replaying"):
            return replay(program, instance.runtime, plan, verdict, settings.deadline, message, patience)

    def _confirm(self, model: Model, budget: Budget, allowance: Allowance) -> Outcome:
        """An exact model replays, unless a term that matters is not what the program computes."""
        verdict, relevant = self.verdict, self._instance.relevant
        if verdict is None:
            return Present(None, model.shows())
        outcome = self._replay(model.plan(), verdict)
        if isinstance(outcome, Divergence) and verdict is Verdict.STALL:
            # The formula for a stall does not forbid a deadlock beside it.
            deadlock = self._replay(model.plan(), Verdict.DEADLOCK)
            outcome = deadlock if isinstance(deadlock, Finding) else outcome
        if isinstance(outcome, Finding):
            return Present(outcome, model.shows())
        if self._topic is Cause.RAISE:
            return Present(None, model.shows())
        if not relevant.caveats and not relevant.loose:
            raise InternalError(
                f"a {verdict} under {self._instance.runtime} does not replay: {outcome.reason}"
            )

        def hints(encoding: Encoding) -> list[Formula]:
            return [*self._exclusions(encoding), *(caveat.hint for caveat in relevant.caveats)]

        if not self._corrections:
            work = max(GROWTH * self._work(budget), self._instance.settings.limits.z3_for_hints)
            hinted = self._instance.answer(self._pose(Precision.EXACT, budget, work, hints))
            allowance.spend(hinted.work)
            self._are_hints_undecided = hinted.is_out_of_work
            if hinted.model and isinstance(finding := self._replay(hinted.model.plan(), verdict), Finding):
                return Present(finding, hinted.model.shows())
        doubt = f"a possible {verdict} did not replay; it may rest on"
        causes = [Remark(f"{doubt} {each.text}", Location.of(each.position)) for each in relevant.caveats]
        causes += [Remark(f"{doubt} the items of a long shared container")] if relevant.loose else []
        return Unconfirmed(tuple(dict.fromkeys(causes)), self._are_hints_undecided)
