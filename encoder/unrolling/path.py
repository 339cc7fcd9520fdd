"""The path that is being unrolled: its guard, what is known on it, and how it forks and merges again."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from scoopcheck.encoder.events import Region
from scoopcheck.encoder.shared_fields import ABSENT, Slot, SymbolicObject
from scoopcheck.encoder.terms import BOOL, Formula, Term
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.encoder.unrolling.values import Either, GuardedReference, Reference, merge
from scoopcheck.frontend.core import DEFAULTS, Var
from scoopcheck.frontend.source import Position

Action = Callable[[], None]
_DEEPEST_LOOK = 4
_FEW = 3


@dataclass(eq=False, slots=True)
class SymbolicFrame:
    """An activation. `site` is the innermost call in the user's code, and `name` stands for the stack."""

    variables: dict[str, Any]
    region: Region
    site: Position
    name: int


@dataclass(eq=False, slots=True)
class _Unmerged:
    """A variable after a join. Most are never read again, so merging waits for a read."""

    condition: Term
    then: Any
    otherwise: Any
    merged: Any = ABSENT


class _Side(NamedTuple):
    """What one side of a fork has left."""

    alive: bool
    variables: dict[str, Any]
    changes: dict[Slot, Any]
    after: int
    made: int


def bits(start: int, end: int) -> int:
    return (1 << end) - (1 << start)


class Path:
    """The path that is being unrolled.

    `alive` is false once every execution that came this way has met a `Stop`.

    Bit i of `after` is set if reservation i, when it is made at all, is made before this place is reached.
    `served` names reservations that have surely had their turn by then, and `onces` has, for each once
    routine that has surely run, whether it failed and its result. `skipped` has the spans of time in which
    the other sides of the enclosing forks were unrolled.
    """

    frame: SymbolicFrame

    def __init__(self, unrolling: Unrolling, keep_to_limits: Action) -> None:
        self._keep_to_limits = keep_to_limits
        self._terms = unrolling.terms
        self._reservations = unrolling.reservations
        self.guard: Formula = True
        self.alive = True
        self.has_exceptions = False
        self.after = 0
        self.served: frozenset[int] = frozenset()
        self.onces: Mapping[tuple[SymbolicObject, str], tuple[Formula, Any]] = {}
        self.skipped: list[tuple[int, int]] = []
        self.time = 0
        self._forked_at = 0
        self._trail: list[tuple[Slot, Any]] = []
        self._facts: dict[Term, bool] = {}

    def tick(self) -> int:
        self.time += 1
        return self.time

    def variable(self, frame: SymbolicFrame, variable: Var) -> Any:
        value = frame.variables.get(variable.name, ABSENT)
        if value is ABSENT or type(value) is _Unmerged:
            value = self._resolve(value, variable)
        return self.narrowed(value) if self.has_exceptions else value

    def narrowed(self, value: Any) -> Any:
        """`value` without the alternatives that this path rules out.

        Code that an exception may skip is merged with the skipping. This gives its constants back.
        """
        while isinstance(value, Either) or (isinstance(value, Term) and value.op == "ite"):
            condition, *sides = (
                value.args if isinstance(value, Term) else (value.condition, value.then, value.otherwise)
            )
            if isinstance(holds := self.decide(condition), Term):
                break
            value = sides[not holds]
        return self.decide(value) if isinstance(value, Term) and value.sort is BOOL else value

    def _resolve(self, value: Any, variable: Var) -> Any:
        if type(value) is not _Unmerged:
            return DEFAULTS[variable.sort] if value is ABSENT else value
        if value.merged is ABSENT:
            sides = self._resolve(value.then, variable), self._resolve(value.otherwise, variable)
            value.merged = merge(self._terms, value.condition, *sides)
            self._keep_to_limits()
        return value.merged

    def write(self, slot: Slot, value: Any) -> None:
        if slot.born < self._forked_at:
            self._trail.append((slot, slot.value))
        slot.value = value

    def assume(self, condition: Formula, value: bool = True) -> None:
        if not isinstance(condition, Term):
            return
        if condition.op == "not":
            self.assume(condition.args[0], not value)
        elif condition not in self._facts:
            self._facts[condition] = value
            if condition.op == ("and" if value else "or"):
                for part in condition.args:
                    self.assume(part, value)

    def decide(self, condition: Formula, depth: int = _DEEPEST_LOOK) -> Formula:
        """True or False if the facts of this path plainly say so, else `condition`."""
        if not isinstance(condition, Term) or not self._facts:
            return condition
        if condition in self._facts:
            return self._facts[condition]
        if condition.op == "not":
            inner = self.decide(condition.args[0], depth)
            return condition if isinstance(inner, Term) else not inner
        if depth and condition.op in ("and", "or"):
            absorbing = condition.op == "or"
            parts = [self.decide(part, depth - 1) for part in condition.args]
            if absorbing in parts:
                return absorbing
            if not any(isinstance(part, Term) for part in parts):
                return not absorbing
        return condition

    def candidates(self, reference: Reference) -> list[tuple[SymbolicObject | None, Formula]]:
        """What `reference` can be on this path, and when."""
        if not isinstance(reference, GuardedReference):
            return [(reference, True)]
        possible = []
        for candidate, condition in reference.cases.items():
            decided = self.decide(condition)
            if decided is True:
                return [(candidate, True)]
            if decided is not False:
                possible.append((candidate, condition))
        return [(possible[0][0], True)] if len(possible) == 1 else possible

    def aside(self, action: Action, assuming: Formula = True) -> None:
        """Runs `action`, and forgets what was learnt on the way."""
        known, served, onces = len(self._facts), self.served, self.onces
        self.assume(assuming)
        action()
        self.served, self.onces = served, onces
        while len(self._facts) > known:
            self._facts.popitem()

    def split(
        self,
        reference: Reference,
        action: Callable[[Any], None],
        alike: Callable[[SymbolicObject], Hashable] | None = None,
    ) -> None:
        """Runs `action` on each object that `reference` can be, or on None.

        Where `alike` gives many objects the same key, it runs once, on a reference to any of them. For a few,
        it is better to keep what is known of each.
        """
        groups: dict[Hashable, dict[SymbolicObject | None, Formula]] = {}
        for found, condition in self.candidates(reference):
            groups.setdefault(alike(found) if alike and found else found, {})[found] = condition
        cases: list[tuple[Reference, Formula]] = []
        for group in groups.values():
            if len(group) > _FEW:
                cases.append((GuardedReference(group), self._terms.any(group.values())))
            else:
                cases += group.items()
        self._split(cases, action)

    def _split(self, cases: Sequence[tuple[Reference, Formula]], action: Callable[[Any], None]) -> None:
        if len(cases) > 1:
            # Halving keeps the guards short and the merges few, however many candidates there are.
            left, right = cases[: len(cases) // 2], cases[len(cases) // 2 :]
            condition = self._terms.any(case for _, case in left)
            self.fork(condition, lambda: self._split(left, action), lambda: self._split(right, action))
        elif cases:
            found, condition = cases[0]
            self.assume(condition)
            if isinstance(found, SymbolicObject) and found.younger_than:
                self.served |= found.younger_than
            action(found)
        else:
            self.alive = False

    def fork(self, condition: Formula, then: Action, otherwise: Action | None = None) -> None:
        """Unrolls both sides, and merges what they leave."""
        condition = self.decide(condition)
        if not isinstance(condition, Term):
            if action := then if condition else otherwise:
                action()
            return
        frame, after, old = self.frame, self.after, len(self._reservations)
        variables, forked_at = frame.variables, self._forked_at
        began = self._forked_at = self.tick()
        frame.variables = dict(variables)
        a = self._side(condition, then)
        # No execution makes reservations on both sides, so either may count as before the other.
        frame.variables, self.after = variables, after | a.made if a.made else after
        self._forked_at = self.tick()
        self.skipped.append((began, self._forked_at))
        b = self._side(self._terms.not_(condition), otherwise)
        self.skipped.pop()
        self._forked_at = forked_at
        self.alive = a.alive or b.alive
        if a.alive and b.alive:
            self._merge(condition, a, b)
            if a.after is not b.after:
                self.after = a.after & b.after & bits(0, old) | a.after & a.made | b.after & b.made
        elif self.alive:
            survivor = a if a.alive else b
            frame.variables, self.after = survivor.variables, survivor.after
            for slot, value in survivor.changes.items():
                self.write(slot, value)
            self.assume(condition, a.alive)

    def _side(self, condition: Formula, action: Action | None) -> _Side:
        guard, start, first = self.guard, len(self._trail), len(self._reservations)
        self.alive = True
        if action:
            self.guard = self._terms.and_(guard, condition)
            self.aside(action, condition)
        changes: dict[Slot, Any] = {}
        while len(self._trail) > start:
            slot, earlier = self._trail.pop()
            changes.setdefault(slot, slot.value)
            slot.value = earlier
        self.guard = guard
        last = len(self._reservations)
        return _Side(
            self.alive, self.frame.variables, changes, self.after, bits(first, last) if last > first else 0
        )

    def _merge(self, condition: Term, a: _Side, b: _Side) -> None:
        self._keep_to_limits()
        terms, merged = self._terms, {}
        for name in a.variables | b.variables:
            x, y = a.variables.get(name, ABSENT), b.variables.get(name, ABSENT)
            merged[name] = x if x is y else _Unmerged(condition, x, y)
        self.frame.variables = merged
        for slot in a.changes | b.changes:
            x, y = a.changes.get(slot, slot.value), b.changes.get(slot, slot.value)
            self.write(slot, merge(terms, condition, x, y))
