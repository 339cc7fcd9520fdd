"""The wait graph: a necessary condition for deadlock that needs no solver.

An edge leads from each region that a task controls to the region on which it may wait. The tasks of a
deadlock form a cycle of such edges. If a task reserved the two regions together, or the awaited one first,
then whatever is ahead of it there is strictly *older* than the reservation by which it holds the other
up. So a cycle needs at least one edge that is not of this kind.
"""

from collections.abc import Iterator

from scoopcheck.encoder.constraints.goals import Deadlock
from scoopcheck.encoder.events import Reservation, Reserve, Sync, Task
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.solver.graphs import dangerous_edges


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
                can_block.add(task)
                yield event, reservation


def _leads_to_older(own: Reservation, awaited: Reservation) -> bool:
    """The task made the reservation that it waits on before `own`, or together with it."""
    return own.task is awaited.task and (awaited.index < own.index or awaited.event is own.event)


def possible_deadlock(unrolling: Unrolling, locking: bool) -> Deadlock | None:
    """Where the tasks of a shortest deadlock can stand, if there can be one.

    Edges from a region to itself are left out: whoever waits there for a task that is itself waiting
    there also waits for what that task waits for.
    """
    edges = [
        (event, (own.region, awaited.region), _leads_to_older(own, awaited))
        for event, awaited in _waits(unrolling, locking)
        for own in event.controlled
        if own.region is not awaited.region
    ]
    dangerous = dangerous_edges((*edge, older) for _, edge, older in edges)
    on_cycle = [(event, older) for event, edge, older in reversed(edges) if edge in dangerous]
    suspects = list(dict.fromkeys(event for event, _ in on_cycle))
    return (
        Deadlock(suspects, list(dict.fromkeys(e for e, older in on_cycle if not older))) if suspects else None
    )
