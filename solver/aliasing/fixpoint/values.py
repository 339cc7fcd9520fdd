"""Abstract values: the candidates that a variable or a field may hold, each under a guard.

Without a `doubt`, the guards exclude each other and every candidate is real, so branches merge at no loss.
With one, the value is one of the candidates whose guards hold, and some of them may never occur.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple, TypeAlias

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Bdd, Guard
from scoopcheck.solver.aliasing.fixpoint.objects import (
    ANYTHING,
    Loss,
    ObjectTerm,
    ObjectTerms,
    fork,
    language,
)
from scoopcheck.solver.aliasing.fixpoint.regex import fields, star, union
from scoopcheck.solver.budget import Limits


class Unwritten(Enum):
    UNWRITTEN = "the candidate of a variable or field that still holds what it was born with"


UNWRITTEN = Unwritten.UNWRITTEN
Content: TypeAlias = Hashable
"""What a candidate can be: a term, None for Void, a constant of another sort, or UNWRITTEN."""


class GuardedValue(NamedTuple):
    """The candidates of a value with their guards, and the first loss of precision that it rests on."""

    options: dict[Content, Guard]
    doubt: Loss | None = None

    def doubted(self, doubt: Loss | None) -> GuardedValue:
        return self if self.doubt or not doubt else GuardedValue(self.options, doubt)


def just(candidate: Content, doubt: Loss | None = None) -> GuardedValue:
    return GuardedValue({candidate: ALWAYS}, doubt)


AS_BORN = just(UNWRITTEN)


@dataclass(frozen=True, slots=True)
class Thresholds:
    """The sizes beyond which the fixpoint merges cases, and so loses precision.

    A value with more than `candidates` has them merged where they can be, and with more than `unmergeable`
    after that it becomes ANYTHING. `depth` limits the steps of a term, `guard_nodes` the size of a BDD, and
    `configurations` the states of one loop or recursion.
    """

    candidates: int
    unmergeable: int
    depth: int
    guard_nodes: int
    configurations: int


GENEROUS = Thresholds(candidates=1024, unmergeable=1024, depth=1000, guard_nodes=500, configurations=150)
FRUGAL = Thresholds(candidates=10, unmergeable=32, depth=30, guard_nodes=4, configurations=10)
DOUBTFUL = Thresholds(candidates=20, unmergeable=128, depth=1000, guard_nodes=30, configurations=20)
"""For values that have already lost precision."""
_OVERDRAFT = 8


class GaveUp(Exception):
    """Raised when the fixpoint cannot go on. `loss` says where and why."""

    def __init__(self, loss: Loss) -> None:
        super().__init__(loss.text)
        self.loss = loss


class OutOfWork(GaveUp):
    """Raised when the fixpoint has spent all the work that its limits allow."""


class Domain:
    """The abstract domain of one run: its BDD, its object terms, and the work spent on them.

    Work is counted in steps, so that answers do not depend on the machine. When the allowance is spent, the
    thresholds turn frugal and `is_out_of_work` is set. When the ceiling is, the run gives up. `size` is the
    number of instructions in the program.
    """

    def __init__(
        self, program: Program, size: int, limits: Limits, deadline: Deadline, shares: bool = False
    ) -> None:
        self.bdd = Bdd()
        self.objects = ObjectTerms(program.classes, shares)
        self.position = program.routines[program.root_routine].position
        self.thresholds = GENEROUS
        self.is_out_of_work = False
        self._allowance, self._ceiling = limits.alias_precise_steps(size), limits.alias_fixpoint_steps(size)
        self._ration, self._deadline = limits.alias_widening_steps, deadline
        self._work = 0
        self._rations: list[int] = []

    @property
    def spent(self) -> int:
        return self._work + self.bdd.work + self.objects.work

    def spend(self, work: int) -> None:
        self._work += work
        self._deadline.check()
        if self.spent > self._allowance:
            self.thresholds, self.is_out_of_work = FRUGAL, True
            if self.spent > self._ceiling:
                raise OutOfWork(self.loss("the work allowed ran out here; a larger --timeout gives more"))

    def renew(self, allowance: int) -> None:
        """Starts a new job on the same domain, with `allowance` steps of its own."""
        self._allowance = self._ceiling = self.spent + allowance
        self.thresholds, self.is_out_of_work = GENEROUS, False

    def be_hasty(self) -> None:
        """For a run that only adds to an answer: all of it gets the work of one widening."""
        self._allowance, self._ceiling = self._ration, _OVERDRAFT * self._ration

    @contextmanager
    def rationed(self) -> Iterator[None]:
        """The context of one widening, which turns frugal once it has spent its own, smaller allowance."""
        outer, self._allowance = self._allowance, min(self._allowance, self.spent + self._ration)
        self._rations.append(self.spent + _OVERDRAFT * self._ration)
        try:
            yield
        finally:
            self._rations.pop()
            self._allowance = outer
            self.thresholds = FRUGAL if self.spent > outer else GENEROUS

    @property
    def overdrawn(self) -> bool:
        """Whether a widening has spent many times its allowance, and should end at any price."""
        return bool(self._rations) and self.spent > self._rations[0]

    def loss(self, text: str) -> Loss:
        return Loss(self.position, text)

    def too_large(self) -> Loss:
        if self.thresholds is FRUGAL:
            return self.loss("the allowance of work was spent, so the cases here were merged")
        return self.loss("a reference depends on too many branches here, so the cases were merged")

    def focus(self, value: GuardedValue) -> GuardedValue:
        """Makes the candidates of a value exclude each other, so that all that is derived from it agrees."""
        if not value.doubt or len(value.options) > FRUGAL.candidates:
            return value
        picks = self.picks(list(value.options.values()))
        options = {
            self.objects.instance(candidate) if isinstance(candidate, ObjectTerm) else candidate: pick
            for candidate, pick in zip(value.options, picks, strict=True)
        }
        return GuardedValue(options, value.doubt)

    def picks(self, enabled: list[Guard]) -> list[Guard]:
        """Narrows guards until they exclude each other. Where several hold, a new choice picks one."""
        bdd = self.bdd
        picks: list[Guard] = []
        earlier = NEVER
        for guard in enabled:
            if bdd.both(guard, earlier) == NEVER:
                picks.append(guard)
            else:
                pick = bdd.both(guard, bdd.either(bdd.negate(earlier), bdd.choice()))
                picks = [*(bdd.without(other, pick) for other in picks), pick]
            earlier = bdd.either(earlier, guard)
        return picks

    def collapse(self, options: dict[Content, Guard]) -> dict[Content, Guard]:
        """Merges candidates: the terms of one trunk and class become one summary."""
        groups: dict[Hashable, list[Content]] = {}
        for candidate in options:
            if isinstance(candidate, ObjectTerm):
                groups.setdefault((candidate.trunk, candidate.cls), []).append(candidate)
            else:
                groups.setdefault(candidate if is_finite(candidate) else ANYTHING, []).append(candidate)
        collapsed: dict[Content, Guard] = {}
        for members in groups.values():
            merged = members[0] if len(members) == 1 else self.summary(members)
            for member in members:
                guard = self.bdd.either(collapsed.get(merged, NEVER), options[member])
                collapsed[merged] = ALWAYS if self.bdd.exceeds(guard, DOUBTFUL.guard_nodes) else guard
        return collapsed

    def summary(self, members: list[Content]) -> ObjectTerm:
        """A summary term that covers all of `members`, which have one trunk."""
        terms = [member for member in members if isinstance(member, ObjectTerm)]
        if not terms:
            return ANYTHING
        top = terms[0].firm
        for term in terms:
            top = fork(top, term.firm)
        walked = frozenset[str]().union(*(fields(language(term.steps(top))) for term in terms))
        return self.objects.spread(top, star(union(walked)), terms[-1].cls)


def is_finite(candidate: Content) -> bool:
    """Whether a candidate is Void, UNWRITTEN or a Boolean. Those are few, so they need no widening."""
    return candidate is None or candidate is UNWRITTEN or isinstance(candidate, bool)


class ValueBuilder:
    """Builds a value from parts, within the thresholds of the domain."""

    __slots__ = ("_domain", "_options", "doubt")

    def __init__(self, domain: Domain, doubt: Loss | None = None) -> None:
        self._domain = domain
        self._options: dict[Content, Guard] = {}
        self.doubt = doubt

    def add(self, candidate: Content, guard: Guard, under: Guard = ALWAYS) -> Guard:
        """Adds a candidate for when both guards hold, and returns when that is."""
        bdd, options = self._domain.bdd, self._options
        if under != ALWAYS:
            guard = bdd.both(self._small(guard), self._small(under))
        if guard != NEVER:
            known = options.get(candidate)
            options[candidate] = self._small(guard if known is None else bdd.either(known, guard))
        return guard

    def include(self, value: GuardedValue, under: Guard = ALWAYS, doubt: Loss | None = None) -> None:
        """Adds the candidates of `value` for when `under` holds, and its doubt if there are any."""
        if under == NEVER:
            return
        self._domain.spend(len(value.options))
        for candidate, guard in value.options.items():
            if self.add(candidate, guard, under) != NEVER:
                self.doubt = self.doubt or value.doubt or doubt

    def value(self) -> GuardedValue:
        domain, options = self._domain, self._options
        if len(options) > 1 and options.get(ANYTHING) == ALWAYS:
            return just(ANYTHING, self.doubt)
        if len(options) <= self._thresholds().candidates:
            return GuardedValue(options, self.doubt)
        self.doubt = self.doubt or domain.too_large()
        options = domain.collapse(options)
        if len(options) > self._thresholds().unmergeable:
            return just(ANYTHING, self.doubt)
        return GuardedValue(options, self.doubt)

    def _thresholds(self) -> Thresholds:
        return DOUBTFUL if self.doubt and self._domain.thresholds is GENEROUS else self._domain.thresholds

    def _small(self, guard: Guard) -> Guard:
        if guard <= ALWAYS or not self._domain.bdd.exceeds(guard, self._thresholds().guard_nodes):
            return guard
        self.doubt = self.doubt or self._domain.too_large()
        return ALWAYS
