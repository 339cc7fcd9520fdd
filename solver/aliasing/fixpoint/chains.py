"""Chains: the middle of a list that a loop or a recursion has built, which may be of any length.

A *level* is one iteration, or one activation of a recursion. A chain stands for one or more levels whose
objects are all linked alike: to each other, to the levels beside them, and to fixed objects. The heap holds
the levels at both ends as it does any object, and a *placeholder* wherever one of those refers into the
chain. What the chain holds is kept here, so the heap is right only as long as no code loads a placeholder.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache, reduce
from typing import NamedTuple, TypeAlias

from scoopcheck.frontend.core import Create
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Bdd, Guard
from scoopcheck.solver.aliasing.fixpoint.heap import CellValues
from scoopcheck.solver.aliasing.fixpoint.objects import Loss, ObjectTerm, ObjectTerms, TermStep
from scoopcheck.solver.aliasing.fixpoint.observations import Observation
from scoopcheck.solver.aliasing.fixpoint.values import Content, Domain, GuardedValue


class Role(NamedTuple):
    """What tells the objects of one level apart, and is the same for their like in another level."""

    order: Hashable
    maker: Create | None = None
    cls: str = ""
    single: bool = True

    def made(self, objects: ObjectTerms, single: bool = True) -> ObjectTerm:
        """A new object in this role, or a summary of such."""
        return objects.create(self.cls, (self, self.maker), self.single and single)


def maker_of(term: ObjectTerm) -> Create | None:
    """The instruction that made the base of a term."""
    last = term.site[-1] if isinstance(term.site, tuple) else None
    return last if isinstance(last, Create) else None


class Place(NamedTuple):
    """An object, or one that hung from it at birth by `steps`, or an activation, by its level and role."""

    level: int
    role: Role
    steps: tuple[TermStep, ...] = ()


PlacedCells: TypeAlias = dict[tuple[Place | ObjectTerm | int, str], GuardedValue]
Choices: TypeAlias = Iterable[tuple[Content, Guard]]


@dataclass(slots=True, eq=False)
class Chain:
    """The `cells` of any one level of a chain. In them that level is 0, and those beside it are -1 and 1.

    `ends` are the objects that are beside the whole chain, and `placeholders` give the side from which each
    is referred to. `tangled` is the loss if the chain cannot be written as pairs of regular expressions.
    """

    tangled: Loss
    cells: dict[tuple[Place, str], GuardedValue] = field(default_factory=dict)
    ends: dict[Place, Content] = field(default_factory=dict)
    placeholders: dict[ObjectTerm, Place] = field(default_factory=dict)

    def entry(self, held: Content) -> Place | None:
        """For a reference into the chain: the side that it comes from, as a level, and what it leads to."""
        if isinstance(held, ObjectTerm) and held.base in self.placeholders:
            return self.placeholders[held.base]._replace(steps=held.steps(held.base))
        return None


def unfolded(seen: Observation, chains: Iterable[Chain], longest: int, domain: Domain) -> Observation:
    """`seen` with each chain spelt out, at every length that two paths of `longest` names can tell apart."""
    for chain in chains:
        if when_entered(chain, seen.cells, domain.bdd) != NEVER:
            seen = replace(seen, cells=_unfold(chain, seen.cells, 2 * longest + 1, domain))
    return seen


def summarised(chain: Chain, cells: CellValues, domain: Domain) -> CellValues:
    """`cells` with a summary for each role in the chain. That has all its aliases, and cycles besides."""
    objects, made = domain.objects, cache(lambda role: role.made(domain.objects, single=False))

    def inner(place: Place) -> ObjectTerm:
        return objects.follow(made(place.role), place.steps)

    def linked(held: Content) -> Choices:
        if not isinstance(held, Place):
            return [(held, ALWAYS)]
        return [(inner(held), ALWAYS), *([(chain.ends[held], ALWAYS)] if held.level else [])]

    found = _entered(chain, cells, lambda entry: [(inner(entry), ALWAYS)], domain)
    when = when_entered(chain, cells, domain.bdd)
    for (holder, name), value in chain.cells.items():
        found[inner(holder), name] = only(_mapped(value, linked, domain), when, domain.bdd).doubted(
            chain.tangled
        )
    return found


def when_entered(chain: Chain, cells: CellValues, bdd: Bdd) -> Guard:
    """When one of `cells` refers into the chain."""
    guards = (guard for value in cells.values() for held, guard in value.options.items() if chain.entry(held))
    return reduce(bdd.either, guards, NEVER)


def only(value: GuardedValue, when: Guard, bdd: Bdd) -> GuardedValue:
    return value._replace(options={held: bdd.both(guard, when) for held, guard in value.options.items()})


def _unfold(chain: Chain, cells: CellValues, most: int, domain: Domain) -> CellValues:
    """Levels are numbered from a side that refers into the chain. A new choice says whether each is last."""
    bdd, objects = domain.bdd, domain.objects
    near = min(entry.level for entry in chain.placeholders.values())
    made = cache(lambda index, role: role.made(objects))
    goes_on = [bdd.choice() for _ in range(most - 1)]
    is_last, reached = [], ALWAYS
    for choice in goes_on:
        is_last.append(bdd.without(reached, choice))
        reached = bdd.both(reached, choice)
    is_last.append(reached)

    def at(index: int, place: Place) -> ObjectTerm:
        return objects.follow(made(index, place.role), place.steps)

    def entered(entry: Place) -> Choices:
        if entry.level == near:
            return [(at(0, entry), ALWAYS)]
        return [(at(index, entry), guard) for index, guard in enumerate(is_last)]

    def linked(index: int) -> Callable[[Content], Choices]:
        def choices(held: Content) -> Choices:
            if not isinstance(held, Place):
                return [(held, ALWAYS)]
            if held.level == 0:
                return [(at(index, held), ALWAYS)]
            if index == (0 if held.level == near else most - 1):
                return [(chain.ends[held], ALWAYS)]
            if held.level == near:
                return [(at(index - 1, held), ALWAYS)]
            return [(at(index + 1, held), goes_on[index]), (chain.ends[held], bdd.negate(goes_on[index]))]

        return choices

    found = _entered(chain, cells, entered, domain)
    for index in range(most):
        for (holder, name), value in chain.cells.items():
            found[at(index, holder), name] = _mapped(value, linked(index), domain)
    return found


def _entered(
    chain: Chain, cells: CellValues, inside: Callable[[Place], Choices], domain: Domain
) -> CellValues:
    """`cells`, with what is `inside` the chain in place of each placeholder."""

    def choices(held: Content) -> Choices:
        entry = chain.entry(held)
        return inside(entry) if entry else [(held, ALWAYS)]

    domain.spend(len(cells) // 4)
    return {
        cell: _mapped(value, choices, domain) if any(map(chain.entry, value.options)) else value
        for cell, value in cells.items()
    }


def _mapped(value: GuardedValue, choices: Callable[[Content], Choices], domain: Domain) -> GuardedValue:
    domain.spend(2 + len(value.options))
    options = {
        new: domain.bdd.both(guard, when)
        for held, guard in value.options.items()
        for new, when in choices(held)
    }
    return GuardedValue(options, value.doubt)
