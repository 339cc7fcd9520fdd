"""References and sequences as the unroller holds them, and how two values merge at a join."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from scoopcheck.encoder.shared_fields import ABSENT, SymbolicObject
from scoopcheck.encoder.terms import Formula, Number, Term, Terms
from scoopcheck.frontend.core import Sort
from scoopcheck.frontend.sequences import Known, Rope, pairwise


@dataclass(eq=False, slots=True, repr=False)
class GuardedReference:
    """A reference that depends on the execution. Exactly one of the conditions holds; None is Void."""

    cases: dict[SymbolicObject | None, Formula]
    term: Term | None = None


Reference: TypeAlias = SymbolicObject | GuardedReference | None


@dataclass(eq=False, slots=True, repr=False)
class SymbolicSequence:
    """A sequence whose length or layout depends on the execution. Any other is `Known`."""

    count: Number
    items: dict[Number, Any] = field(default_factory=dict, init=False)


@dataclass(eq=False, slots=True, repr=False)
class Either(SymbolicSequence):
    """One of two sequences, by a condition."""

    condition: Formula
    then: Items
    otherwise: Items


Items: TypeAlias = SymbolicSequence | Known


@dataclass(eq=False, slots=True, repr=False)
class Omitted:
    """Stands in a known sequence for items that a skipped loop has left there. `read` gives one."""

    read: Callable[[Sort], Any]
    is_reference: bool


def count_of(items: Items) -> Number:
    return items.count if isinstance(items, SymbolicSequence) else len(items)


def cases_of(reference: Reference) -> dict[SymbolicObject | None, Formula]:
    return reference.cases if isinstance(reference, GuardedReference) else {reference: True}


def representative(reference: SymbolicObject | GuardedReference) -> SymbolicObject:
    """One of the objects that a reference which is never Void can be."""
    found = reference if isinstance(reference, SymbolicObject) else next(iter(reference.cases))
    assert found
    return found


def is_reference(value: Any) -> bool:
    return value is None or isinstance(value, SymbolicObject | GuardedReference)


def one_of(terms: Terms, variable: Term, candidates: list[SymbolicObject | None]) -> Reference:
    """The reference whose number is `variable`."""
    if len(candidates) < 2:
        return candidates[0] if candidates else None
    cases = {candidate: terms.eq(variable, number_of(terms, candidate)) for candidate in candidates[:-1]}
    cases[candidates[-1]] = terms.not_(terms.any(cases.values()))
    return GuardedReference(cases, variable)


def number_of(terms: Terms, reference: Reference) -> Number:
    """A reference as the solver sees it: the name of its object, or 0."""
    if not isinstance(reference, GuardedReference):
        return reference.name if reference else 0
    if reference.term is not None:
        return reference.term
    *others, (last, _) = reference.cases.items()
    number = number_of(terms, last)
    for candidate, condition in others:
        number = terms.ite(condition, number_of(terms, candidate), number)
    return number


def merge(terms: Terms, condition: Formula, a: Any, b: Any) -> Any:
    """`a` if `condition` holds, else `b`."""
    if a is b or b is ABSENT or condition is True:
        return a
    if a is ABSENT or condition is False:
        return b
    if type(a) is Omitted or type(b) is Omitted:
        return a if type(a) is Omitted else b
    if is_reference(a):
        left, right = cases_of(a), cases_of(b)
        cases = {
            key: terms.ite(condition, left.get(key, False), right.get(key, False)) for key in left | right
        }
        cases = {key: case for key, case in cases.items() if case is not False}
        return GuardedReference(cases) if len(cases) > 1 else next(iter(cases))
    if isinstance(a, (tuple, Rope)) and isinstance(b, (tuple, Rope)) and len(a) == len(b):
        return pairwise(a, b, lambda x, y: merge(terms, condition, x, y))
    if isinstance(a, (SymbolicSequence, tuple, Rope)):
        return Either(terms.ite(condition, count_of(a), count_of(b)), condition, a, b)
    return terms.ite(condition, a, b)


def select(terms: Terms, options: list[tuple[Formula, Any]]) -> Any:
    """The value whose condition holds. Exactly one does."""
    if not is_reference(options[0][1]):
        result = ABSENT
        for condition, value in options:
            result = merge(terms, condition, value, result)
        return result
    ways: dict[SymbolicObject | None, list[Formula]] = {}
    for condition, value in options:
        for found, case in cases_of(value).items():
            ways.setdefault(found, []).append(terms.and_(condition, case))
    return (
        GuardedReference({found: terms.any(cases) for found, cases in ways.items()})
        if len(ways) > 1
        else next(iter(ways))
    )
