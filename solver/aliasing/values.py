"""What a variable or a field may hold: a few candidates, each with the guard under which it does.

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
from scoopcheck.solver.aliasing.guards import ALWAYS, NEVER, Guard, Guards
from scoopcheck.solver.aliasing.languages import fields, star, union
from scoopcheck.solver.aliasing.objects import ANYTHING, Loss, Objects, Term, fork, language


class Birth(Enum):
    UNWRITTEN = "the candidate of a variable or field that still holds what it was born with"


UNWRITTEN = Birth.UNWRITTEN
Candidate: TypeAlias = Hashable
"""A term, None for Void, a constant of another sort, or UNWRITTEN."""


class Value(NamedTuple):
    options: dict[Candidate, Guard]
    doubt: Loss | None = None

    def doubted(self, doubt: Loss | None) -> Value:
        return self if self.doubt or not doubt else Value(self.options, doubt)


def just(candidate: Candidate, doubt: Loss | None = None) -> Value:
    return Value({candidate: ALWAYS}, doubt)


AS_BORN = just(UNWRITTEN)


@dataclass(frozen=True, slots=True)
class Limits:
    """How many candidates a value, nodes a guard, and configurations a loop or recursion may have.

    More candidates are merged where they can be, and more than `unmergeable` become ANYTHING. `depth` is the
    most steps that a term may have.
    """

    candidates: int
    unmergeable: int
    depth: int
    guard_nodes: int
    configurations: int


GENEROUS = Limits(candidates=1024, unmergeable=1024, depth=1000, guard_nodes=500, configurations=150)
FRUGAL = Limits(candidates=10, unmergeable=32, depth=30, guard_nodes=4, configurations=10)
DOUBTFUL = Limits(candidates=20, unmergeable=128, depth=1000, guard_nodes=30, configurations=20)
"""For what cannot be exact any more."""
_OVERDRAFT = 8


class GaveUp(Exception):
    """The fixpoint can rule out no alias, for the reason that `loss` gives."""

    def __init__(self, loss: Loss) -> None:
        super().__init__(loss.text)
        self.loss = loss


class Domain:
    """The guards and objects of one analysis, and the work that it may spend on them.

    Work is counted in steps, so that answers do not depend on the machine. Once `allowance` is spent the
    limits turn frugal, and once `ceiling` is, the analysis gives up.
    """

    def __init__(self, program: Program, allowance: int, ceiling: int, deadline: Deadline) -> None:
        self.guards = Guards()
        self.objects = Objects(program.classes)
        self.position = program.routines[program.root_routine].position
        self.limits = GENEROUS
        self._allowance, self._ceiling, self._deadline = allowance, ceiling, deadline
        self._work = 0
        self._rations: list[int] = []

    @property
    def spent(self) -> int:
        return self._work + self.guards.work + self.objects.work

    def spend(self, work: int) -> None:
        self._work += work
        self._deadline.check()
        if self.spent > self._allowance:
            self.limits = FRUGAL
            if self.spent > self._ceiling:
                raise GaveUp(self.loss("the program is too large for it: its work ran out here"))

    def renew(self, allowance: int) -> None:
        """Starts a new task, with `allowance` steps of its own."""
        self._allowance = self._ceiling = self.spent + allowance
        self.limits = GENEROUS

    @contextmanager
    def rationed(self, allowance: int) -> Iterator[None]:
        """Turns frugal for the rest of a task that has spent `allowance` steps, and for that task only."""
        outer, self._allowance = self._allowance, min(self._allowance, self.spent + allowance)
        self._rations.append(self.spent + _OVERDRAFT * allowance)
        try:
            yield
        finally:
            self._rations.pop()
            self._allowance = outer
            self.limits = FRUGAL if self.spent > outer else GENEROUS

    @property
    def overdrawn(self) -> bool:
        """Whether a rationed task has spent many times its allowance, and should end at any price."""
        return bool(self._rations) and self.spent > self._rations[0]

    def loss(self, text: str) -> Loss:
        return Loss(self.position, text)

    def too_large(self) -> Loss:
        if self.limits is FRUGAL:
            return self.loss("the allowance of work was spent, so the cases here were merged")
        return self.loss("a reference depends on too many branches here, so the cases were merged")

    def focus(self, value: Value) -> Value:
        """The same value, as one candidate in each execution, so that what is derived from it agrees."""
        if not value.doubt or len(value.options) > FRUGAL.candidates:
            return value
        picks = self.picks(list(value.options.values()))
        options = {
            self.objects.instance(candidate) if isinstance(candidate, Term) else candidate: pick
            for candidate, pick in zip(value.options, picks, strict=True)
        }
        return Value(options, value.doubt)

    def picks(self, enabled: list[Guard]) -> list[Guard]:
        """Guards that exclude each other, by which new choices may pick any of those that are enabled."""
        guards = self.guards
        picks: list[Guard] = []
        earlier = NEVER
        for guard in enabled:
            if guards.both(guard, earlier) == NEVER:
                picks.append(guard)
            else:
                pick = guards.both(guard, guards.either(guards.negate(earlier), guards.choice()))
                picks = [*(guards.without(other, pick) for other in picks), pick]
            earlier = guards.either(earlier, guard)
        return picks

    def collapse(self, options: dict[Candidate, Guard]) -> dict[Candidate, Guard]:
        """Fewer candidates that cover these: the terms of one trunk and class become one summary."""
        groups: dict[Hashable, list[Candidate]] = {}
        for candidate in options:
            if isinstance(candidate, Term):
                groups.setdefault((candidate.trunk, candidate.cls), []).append(candidate)
            else:
                groups.setdefault(candidate if is_finite(candidate) else ANYTHING, []).append(candidate)
        collapsed: dict[Candidate, Guard] = {}
        for members in groups.values():
            merged = members[0] if len(members) == 1 else self.summary(members)
            for member in members:
                guard = self.guards.either(collapsed.get(merged, NEVER), options[member])
                collapsed[merged] = ALWAYS if self.guards.exceeds(guard, DOUBTFUL.guard_nodes) else guard
        return collapsed

    def summary(self, members: list[Candidate]) -> Term:
        """One term for all of these, which have one trunk."""
        terms = [member for member in members if isinstance(member, Term)]
        if not terms:
            return ANYTHING
        top = terms[0].firm
        for term in terms:
            top = fork(top, term.firm)
        walked = frozenset[str]().union(*(fields(language(term.steps(top))) for term in terms))
        return self.objects.spread(top, star(union(walked)), terms[-1].cls)


def is_finite(candidate: Candidate) -> bool:
    """Whether it is one of the few constants that a loop cannot keep making more of."""
    return candidate is None or candidate is UNWRITTEN or isinstance(candidate, bool)


class Collector:
    """Builds a value from parts, within the limits of the domain."""

    __slots__ = ("_domain", "_options", "doubt")

    def __init__(self, domain: Domain, doubt: Loss | None = None) -> None:
        self._domain = domain
        self._options: dict[Candidate, Guard] = {}
        self.doubt = doubt

    def add(self, candidate: Candidate, guard: Guard, under: Guard = ALWAYS) -> Guard:
        """Adds a candidate for when both guards hold, and returns when that is."""
        guards, options = self._domain.guards, self._options
        if under != ALWAYS:
            guard = guards.both(self._small(guard), self._small(under))
        if guard != NEVER:
            known = options.get(candidate)
            options[candidate] = self._small(guard if known is None else guards.either(known, guard))
        return guard

    def include(self, value: Value, under: Guard = ALWAYS, doubt: Loss | None = None) -> None:
        """Adds the candidates of `value` for when `under` holds, and its doubt if there are any."""
        if under == NEVER:
            return
        self._domain.spend(len(value.options))
        for candidate, guard in value.options.items():
            if self.add(candidate, guard, under) != NEVER:
                self.doubt = self.doubt or value.doubt or doubt

    def value(self) -> Value:
        domain, options = self._domain, self._options
        if len(options) > 1 and options.get(ANYTHING) == ALWAYS:
            return just(ANYTHING, self.doubt)
        if len(options) <= self._limits().candidates:
            return Value(options, self.doubt)
        self.doubt = self.doubt or domain.too_large()
        options = domain.collapse(options)
        if len(options) > self._limits().unmergeable:
            return just(ANYTHING, self.doubt)
        return Value(options, self.doubt)

    def _limits(self) -> Limits:
        return DOUBTFUL if self.doubt and self._domain.limits is GENEROUS else self._domain.limits

    def _small(self, guard: Guard) -> Guard:
        if guard <= ALWAYS or not self._domain.guards.exceeds(guard, self._limits().guard_nodes):
            return guard
        self.doubt = self.doubt or self._domain.too_large()
        return ALWAYS
