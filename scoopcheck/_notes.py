"""The notes of a result that come from the project or from its findings, whichever engine gave it."""

from collections.abc import Iterator
from dataclasses import replace

from scoopcheck._report.wording import origin_of, series
from scoopcheck.solver.results import LostWakeUp, Result

_MOST_TASKS = 3
_MAY_LIVELOCK = "a task might wait or poll for ever while others run on; --livelock looks for that"


def with_notes(result: Result, *notes: str) -> Result:
    """`result` with a note on each lost wake-up, one if it may livelock, and then `notes`."""
    own = [*_lost_wake_ups(result), *[_MAY_LIVELOCK] * result.may_livelock]
    return replace(result, notes=(*result.notes, *own, *notes))


def _lost_wake_ups(result: Result) -> Iterator[str]:
    sleepers = {
        task.clause: (task.task, task.lost_wake_up)
        for finding in result.findings
        for task in reversed(finding.blocked)
        if task.lost_wake_up
    }
    for clause, (task, lost) in list(sleepers.items())[:_MOST_TASKS]:
        yield f"`{clause}` may be true by now: {_since(lost)}. But nobody woke {task}: {_wakers(lost)}"


def _since(lost: LostWakeUp) -> str:
    changed = [f"{series(lost.changed)} changed after the last attempt"] if lost.changed else []
    return series([*changed, *(f"it reads a value {origin_of(origin)}" for origin in lost.inputs)])


def _wakers(lost: LostWakeUp) -> str:
    if not lost.woken_by:
        return "that attempt queried none of the regions that it reserved, so nothing can"
    return f"only a later reservation of {series(lost.woken_by, 'or')} does, unless it is a failed attempt"
