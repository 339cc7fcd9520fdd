"""Unrolls the entry to a routine or block with separate arguments: reserve, precondition, release."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from scoopcheck.encoder.events import Region
from scoopcheck.encoder.terms import BOOL, Formula
from scoopcheck.encoder.unrolling.attempts import Attempts
from scoopcheck.encoder.unrolling.context import Context
from scoopcheck.encoder.unrolling.fields import Fields
from scoopcheck.encoder.unrolling.tasks import Turn
from scoopcheck.frontend.core import Reserve

_Step: TypeAlias = dict[Region, Formula]
"""The regions that one reserve step takes, each under its condition."""


class Reservations:
    """The part of the walker that enters and leaves reservations."""

    def __init__(self, context: Context, fields: Fields) -> None:
        self._context = context
        self._tasks = context.tasks
        self._attempts = Attempts(context, fields)

    def reserve(self, at: Reserve) -> None:
        """Rule 1: the task takes those regions of its arguments that it does not control."""
        context, tasks, precondition = self._context, self._tasks, at.precondition
        objects = [*map(context.value, at.objects)]
        regions = tasks.uncontrolled(objects)
        if context.attempt and not all(region.hidden for region in regions):
            context.attempt.reserves_more = True
        waits = [
            context.terms.any(tasks.uncontrolled(map(context.value, clause.on)).values())
            for clause in precondition.clauses
        ]

        def enter(turns: list[Turn]) -> None:
            if waits:
                context.path.fork(
                    context.terms.any(waits), lambda: self._attempts.attempt(at, turns, waits), check
                )
            context.run(at.body)

        def check() -> None:
            for clause in precondition.clauses if precondition.checked else ():
                self._attempts.require(clause)

        self._take(at, self._steps(at, objects, regions) if regions else [], [], enter)

    def _take(
        self, at: Reserve, steps: Sequence[_Step], taken: list[Turn], enter: Callable[[list[Turn]], None]
    ) -> None:
        if not steps:
            enter(taken)
            return
        event, turns = self._tasks.reserve(steps[0], self._context.place(at))
        if taken and (first := taken[0].reservation.event):
            event.retries = first.retries
        self._tasks.hold(turns, lambda: self._take(at, steps[1:], taken + turns, enter))

    def _steps(self, at: Reserve, objects: list[Any], regions: _Step) -> list[_Step]:
        """Under `qoq` the passive regions come first, one at a time in the order of their creation."""
        context, terms = self._context, self._context.terms
        passive = {region: condition for region, condition in regions.items() if region.passive}
        if not passive or len(objects) == 1 or len(regions) == 1:
            return [regions]
        context.unrolling.depends_on_runtime = True
        if not context.passive_first:
            return [regions]
        most = sum(not passive.keys().isdisjoint(self._tasks.regions_of([each])) for each in objects)
        steps: list[_Step] = [{} for _ in range(most)]
        for region, condition in passive.items():
            others = [(other, taken) for other, taken in passive.items() if other is not region and most > 1]
            rank = terms.sum(
                terms.ite(terms.and_(taken, self._is_older(at, other, region)), 1, 0)
                for other, taken in others
            )
            for place, step in enumerate(steps):
                if (now := terms.and_(condition, terms.eq(rank, place))) is not False:
                    step[region] = now
        steps.append({region: condition for region, condition in regions.items() if not region.passive})
        return [step for step in steps if step]

    def _is_older(self, at: Reserve, a: Region, b: Region) -> Formula:
        """Where different tasks create the two, either may be. The answer is the same at each entry."""
        context = self._context
        if (known := a.is_older_than(b)) is not None:
            return known
        if a.name > b.name:
            return context.terms.not_(self._is_older(at, b, a))
        order = context.unrolling.creation_order
        if (a, b) not in order:
            order[a, b] = context.approximations.variable(("older", a, b), BOOL)
            context.approximations.doubt(order[a, b], "the order in which two tasks create passive regions")
        return order[a, b]
