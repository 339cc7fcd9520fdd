"""The reservations of a schedule, rebuilt from its steps. Times are indices into the schedule."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from scoopcheck.solver.results import Step


@dataclass(slots=True, eq=False)
class ReservationSpan:
    """The times at which one reservation passes its stages. `calls` are its log and sync steps.

    It is `served` once it is first in its queue, and `closed` by a release or retry step. It has `left` the
    queue once it is both, and the calls logged in it have ended. Each is None if that never happens.
    """

    task: str
    region: str
    opened: int
    calls: list[int] = field(default_factory=list)
    served: int | None = None
    closed: int | None = None
    left: int | None = None


def reservation_spans(schedule: Sequence[Step]) -> list[ReservationSpan]:
    """The reservations of a schedule, in the order in which they joined their queues."""
    found: list[ReservationSpan] = []
    held: dict[tuple[str, str], ReservationSpan] = {}
    ended: dict[str, int] = {}
    for time, step in enumerate(schedule):
        if step.action in ("end", "drop"):
            ended[step.task] = time
        for region in step.regions:
            key = step.task, region
            match step.action:
                case "create" | "reserve":
                    held[key] = ReservationSpan(step.task, region, time)
                    found.append(held[key])
                case "log" | "sync" if key in held:
                    held[key].calls.append(time)
                case "release" | "retry" if key in held:
                    held.pop(key).closed = time

    # The root's creation procedure is the first call on its region, which serves nobody until it ends.
    free: dict[str, int | None] = {
        region: ended.get(step.task)
        for step in schedule
        if step.action == "start" and not step.task_id
        for region in step.regions
    }
    for span in found:
        calls = [ended.get(schedule[time].detail) for time in span.calls if schedule[time].action == "log"]
        span.served = _after(free.get(span.region, 0), span.opened)
        span.left = free[span.region] = _after(span.served, span.closed, *calls)
    return found


def _after(*times: int | None) -> int | None:
    """The latest of some times, or None if one of them never comes."""
    return None if None in times else max(time for time in times if time is not None)
