"""The facts that engines report, and the questions that those leave open."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

from scoopcheck.solver.budget import Budget
from scoopcheck.solver.results import FINDINGS, Finding, Remark, Resource, Runtime, Verdict


@dataclass(frozen=True, slots=True)
class Aim:
    """What a check is to decide.

    It looks for the findings in `sought`, in order of precedence, and for `max_findings` of the first kind
    that it finds. With `exception`, only a failure with that message counts. With `prove` it goes on past
    `bound`. `has_stays` may be false if the program has no wait condition and no polling loop.
    """

    bound: int = 4
    prove: bool = False
    max_findings: int = 1
    sought: tuple[Verdict, ...] = FINDINGS
    exception: str | None = None
    has_stays: bool = True


@dataclass(frozen=True, slots=True)
class Found:
    """An execution that the interpreter has replayed."""

    finding: Finding
    engine: str


@dataclass(frozen=True, slots=True)
class Proved:
    """No execution reaches this finding, however long it is, and whatever exceptions it has."""

    verdict: Verdict
    engine: str


@dataclass(frozen=True, slots=True)
class Cleared:
    """No execution within `bound` reaches this finding before it fails or meets what is not modelled.

    The bound is infinite if no execution can be cut, or meet what is not modelled.
    """

    verdict: Verdict
    bound: float


@dataclass(frozen=True, slots=True)
class Unrolled:
    """The program has been unrolled to `bound`, which made `size` events and up to `regions` regions."""

    bound: int
    size: int
    regions: int


@dataclass(frozen=True, slots=True)
class Settled:
    """Every finding is cleared at `bound`, and all that happens within it is modelled.

    Executions may go on at the places in `cut`, and none has entered the routines in `unreached`.
    """

    bound: int
    cut: tuple[Remark, ...]
    unreached: tuple[Remark, ...]


@dataclass(frozen=True, slots=True)
class Searched:
    """The program has so many `states` after the reductions. The way to one creates up to `regions`."""

    states: int
    regions: int


@dataclass(frozen=True, slots=True)
class Crowded:
    """Identical tasks compete at a wait condition. To count them is cheaper than to order their steps."""


@dataclass(frozen=True, slots=True)
class Invariant:
    """The engine's proofs rest on this inductive invariant: lines of text in the user's names.

    The root makes so many `regions`.
    """

    lines: tuple[str, ...]
    regions: int


@dataclass(frozen=True, slots=True)
class Assumed:
    """The engine's other facts rest on these assumptions."""

    texts: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Doubt:
    """A reason why no clean verdict can be given, short of a proof."""

    reason: Remark


@dataclass(frozen=True, slots=True)
class Undecided:
    """Why one engine has no answer. Unlike a `Doubt`, it takes nothing from what the others have settled."""

    reason: Remark


@dataclass(frozen=True, slots=True)
class Postponed:
    """An engine has work left, for which the budget of this round was too small."""

    round: int


@dataclass(frozen=True, slots=True)
class Exhausted:
    """Something was given up for want of `resource`. If it `halts`, that keeps a bound from being settled."""

    resource: Resource
    text: str
    halts: bool = False


Fact: TypeAlias = (
    Found
    | Proved
    | Cleared
    | Unrolled
    | Settled
    | Searched
    | Crowded
    | Invariant
    | Assumed
    | Doubt
    | Undecided
    | Postponed
    | Exhausted
)
F = TypeVar("F", bound=Fact)


@dataclass(frozen=True, slots=True)
class Evidence:
    """All that is known under one runtime, in the order in which it was learnt."""

    runtime: Runtime
    aim: Aim
    facts: tuple[Fact, ...] = ()

    def __or__(self, facts: Iterable[Fact]) -> "Evidence":
        return replace(self, facts=(*self.facts, *facts))

    def all(self, kind: type[F]) -> list[F]:
        return [fact for fact in self.facts if isinstance(fact, kind)]

    def last(self, kind: type[F]) -> F | None:
        return next((fact for fact in reversed(self.facts) if isinstance(fact, kind)), None)

    def findings(self, verdict: Verdict) -> list[Finding]:
        """Those of one kind, without any that blocks the same tasks in the same places as an earlier one."""
        distinct: dict[frozenset[object], Finding] = {}
        for fact in self.all(Found):
            if fact.finding.verdict is verdict:
                places = frozenset((task.task, task.location) for task in fact.finding.blocked)
                distinct.setdefault(places, fact.finding)
        return list(distinct.values())

    def is_proved(self, verdict: Verdict) -> bool:
        if verdict is Verdict.LIVELOCK and not self.aim.has_stays:
            # Code that is not modelled might have a stay. Any proof shows that no execution reaches it.
            return bool(self.all(Proved))
        return any(fact.verdict is verdict for fact in self.all(Proved))

    def cleared_up_to(self, verdict: Verdict) -> float:
        return max((fact.bound for fact in self.all(Cleared) if fact.verdict is verdict), default=-1)

    @property
    def open_questions(self) -> list[Verdict]:
        """The findings about which an answer would still change the report."""
        questions = []
        for verdict in self.aim.sought:
            found = self.findings(verdict)
            if not self.is_proved(verdict) and len(found) < self.aim.max_findings:
                questions.append(verdict)
            if found:
                break
        return questions

    @property
    def is_crowded(self) -> bool:
        return Crowded() in self.facts

    @property
    def is_final(self) -> bool:
        return not self.open_questions

    def postponing(self, budget: Budget) -> list[Fact]:
        """What an engine says that sits this round out."""
        return [] if Postponed(budget.round) in self.facts else [Postponed(budget.round)]

    def needs_more_than(self, budget: Budget) -> bool:
        return not self.is_final and any(fact.round == budget.round for fact in self.all(Postponed))
