"""The wait graph: a necessary condition for deadlock that needs no schedule.

An edge leads from each region that a task controls to the region on which it may wait. The tasks of a
deadlock form a cycle of such edges. If a task reserved the two regions together, or the awaited one first,
then whatever is ahead of it there is strictly *older* than the reservation by which it holds the other
up. So a cycle needs at least one edge that is not of this kind.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeAlias

from scoopcheck.encoder.constraints.goals import Deadlock
from scoopcheck.encoder.events import Region, Reservation, Reserve, Sync, Task
from scoopcheck.encoder.terms import Formula
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.solver.budget import EDGES_TO_TEST
from scoopcheck.solver.graphs import dangerous_edges

_FEW_RESERVATIONS = 64

Edge: TypeAlias = tuple[Region, Region]
Guards: TypeAlias = Mapping[Edge, Sequence[tuple[Formula, ...]]]
"""An edge is taken only if all the guards of one of its tuples hold."""


def _waits(unrolling: Unrolling, locking: bool) -> Iterator[tuple[Reserve | Sync, Reservation]]:
    """Each event that may wait for another task, with the reservation whose turn or calls it waits for."""
    can_block: set[Task] = set()
    # A call is unrolled after the task that logs it, so going backwards meets it first.
    for task in reversed(unrolling.tasks):
        for event in task.events:
            if isinstance(event, Sync) and (event.served or event.reservation.blocks(locking)):
                # Its turn has come, so only a call that it logged can keep the task waiting.
                if can_block.isdisjoint(event.reservation.calls[: event.calls]):
                    continue
            elif not isinstance(event, Reserve | Sync):
                continue
            for reservation in event.awaits(locking):
                if not _is_uncontested(reservation, can_block):
                    can_block.add(task)
                    yield event, reservation


def _is_uncontested(reservation: Reservation, can_block: set[Task]) -> bool:
    """Only its own task's reservations can be ahead of it, and no call in those or in it can wait."""
    others = reservation.region.reservations
    return len(others) <= _FEW_RESERVATIONS and all(
        other.follows(reservation) or (other.task is reservation.task and can_block.isdisjoint(other.calls))
        for other in others
    )


def _leads_to_older(own: Reservation, awaited: Reservation) -> bool:
    """The task made the reservation that it waits on before `own`, or together with it."""
    return own.task is awaited.task and (awaited.index < own.index or awaited.event is own.event)


def _is_chosen(reservation: Reservation) -> bool:
    """Whether data decides which region its entry takes."""
    event = reservation.event
    return event is not None and len(event.reservations) > 1 and reservation.guard is not event.mark.guard


def possible_deadlock(
    unrolling: Unrolling, locking: bool, never_taken: Callable[[Guards], set[Edge]] | None = None
) -> Deadlock | None:
    """Where the tasks of a shortest deadlock can stand, if there can be one.

    Edges from a region to itself are left out: whoever waits there for a task that is itself waiting
    there also waits for what that task waits for. Where data chooses the regions, so are the edges that
    are `never_taken`. That proves an order of locking such as by account number.
    """
    waits = [
        (event, own, awaited)
        for event, awaited in _waits(unrolling, locking)
        for own in event.controlled
        if own.region is not awaited.region
    ]
    edges = [(event, (own.region, it.region), _leads_to_older(own, it)) for event, own, it in waits]
    dangerous = dangerous_edges((*edge, older) for _, edge, older in edges)
    if never_taken and len(dangerous) <= EDGES_TO_TEST and any(_is_chosen(it) for _, _, it in waits):
        guards: dict[Edge, list[tuple[Formula, ...]]] = defaultdict(list)
        for event, own, awaited in waits:
            if (own.region, awaited.region) in dangerous:
                guards[own.region, awaited.region].append((event.mark.guard, own.guard, awaited.guard))
        possible = dangerous - never_taken(guards)
        dangerous = dangerous_edges((*edge, older) for _, edge, older in edges if edge in possible)
    on_cycle = [(event, older) for event, edge, older in reversed(edges) if edge in dangerous]
    suspects = list(dict.fromkeys(event for event, _ in on_cycle))
    return (
        Deadlock(suspects, list(dict.fromkeys(e for e, older in on_cycle if not older))) if suspects else None
    )
