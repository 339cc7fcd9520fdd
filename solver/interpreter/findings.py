"""Describes the state that a machine has reached, and the way there, as a `Finding`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, filterfalse, islice
from typing import Any

from scoopcheck.frontend.core import CONTENT_FIELDS
from scoopcheck.frontend.sequences import Rope
from scoopcheck.frontend.source import Position
from scoopcheck.solver import results
from scoopcheck.solver.interpreter.deadlocks import regions_awaited, waits_for
from scoopcheck.solver.interpreter.stalls import waits_at_condition
from scoopcheck.solver.interpreter.state import (
    Attempt,
    CompiledLoop,
    Frame,
    History,
    Object,
    Region,
    Reservation,
    Status,
    Task,
    TraceEntry,
    World,
)
from scoopcheck.solver.interpreter.stays import Stay
from scoopcheck.solver.results import (
    Blocked,
    Cycle,
    ExceptionPath,
    Fate,
    Finding,
    Location,
    LostWakeUp,
    MadeReservation,
    Remark,
    Step,
    Verdict,
)

_MOST_VALUES = 12
_MOST_ITEMS = 8


def deadlock(world: World, cycle: Sequence[Task]) -> Finding:
    return Finding(
        Verdict.DEADLOCK, tuple(_blocked(task, None) for task in cycle), _schedule(world.trace or ())
    )


def stall(world: World) -> Finding:
    """Follows `stalls.why_not_stalled`, which has made the final attempts."""
    last = {task: task.refused if waits_at_condition(task) else None for task in world.tasks if task.started}
    for attempt in filter(None, last.values()):
        attempt.shown = True
    blocked = tuple(_blocked(task, attempt) for task, attempt in last.items())
    return Finding(Verdict.STALL, blocked, _schedule(world.trace or ()))


def failure(world: World, history: History, fate: Fate | None = None) -> Finding:
    """The schedule ends with the last step that the exception caused."""
    trace, lost_in = world.trace or [], history.lost_in
    entries = [index for index in history.entries if 0 < index < len(trace)]
    trace = trace[: entries[-1] + 1] if entries else trace
    shown = list(accumulate(not _is_left_out(entry) for entry in trace))
    path = ExceptionPath(
        fate or (Fate.LOST if lost_in else Fate.ENDS_PROGRAM),
        tuple(shown[index] - 1 for index in entries if not _is_left_out(trace[index])),
        history.dropped,
        history.dropped_count,
        _turn(lost_in) if lost_in else None,
    )
    return Finding(
        Verdict.FAILURE, (_blocked(history.origin, None),), _schedule(trace), history.message, path
    )


def livelock(held: Blocked, trace: Sequence[TraceEntry], start: int, running: Sequence[Task]) -> Finding:
    """One round of the cycle is `trace` from the index `start` on."""
    way_in, round_ = (_schedule(_without_repeats(part, running)) for part in (trace[:start], trace[start:]))
    cycle = Cycle(len(way_in), tuple((task.name, Location.of(_outermost_loop(task))) for task in running))
    return Finding(Verdict.LIVELOCK, (held,), way_in + round_, cycle=cycle)


def _without_repeats(trace: Sequence[TraceEntry], running: Sequence[Task]) -> list[TraceEntry]:
    """Keeps one of the equal calls that a task makes while it runs for ever within one reservation."""
    made: dict[Task, set[TraceEntry]] = {task: set() for task in running}
    kept = []
    for entry in trace:
        calls = made.get(entry.task, set())
        if entry not in calls:
            kept.append(entry)
        if entry.action == "sync":
            calls.add(entry)
        else:
            calls.clear()
    return kept


def _outermost_loop(task: Task) -> Position:
    """Where it has none, its routine."""
    for frame in reversed(list(task.frames())):
        for loop in reversed(frame.code.loops):
            if frame.pc in loop.addresses and not loop.source.position.source.builtin:
                return loop.source.position
    header = list(task.frames())[-1].code.routine.position
    return task.origin if header.source.builtin else header


def standing_still(stay: Stay) -> Blocked:
    """The task of a livelock that takes no more steps: nothing wakes it, or it is blocked within its stay."""
    task = stay.task
    return _blocked(task, task.refused) if task.refused else replace(_blocked(task, None), clause=stay.text)


def trying_again(stay: Stay, attempt: Attempt | None, reads: Mapping[tuple[Object, str], Any]) -> Blocked:
    """The task of a livelock that keeps moving, as it stands each time that it comes to its test.

    `attempt` is the last that failed at its wait condition, and `reads` are those of one round of its loop.
    """
    frame, place = stay.frame, stay.place
    outside = {
        region
        for each in stay.task.frames()
        if each.depth <= frame.depth
        for slot, address in each.code.reserves
        if each is not frame or address not in place.addresses
        for region in each.values[slot]
    }
    holds = {region: it for region, it in stay.task.holds.items() if region in outside}
    task = replace(stay.task, frame=replace(frame, pc=stay.address), holds=holds, status=Status.RESERVING)
    if attempt and not isinstance(place, CompiledLoop):
        return replace(_blocked(task, attempt), lost_wake_up=None)
    location = Location.of(task.place() if stay.position.source.builtin else stay.position)
    regions = dict.fromkeys(source.region for source, _ in reads if source.region is not stay.home)
    return Blocked(
        task=task.name,
        state="polling" if isinstance(place, CompiledLoop) else "condition",
        location=location,
        holds=_names(list(holds)),
        waits=_names([region for region in regions if not region.hidden]),
        waits_for=(),
        stack=_stack(task, location, at_clause=True),
        runs_in=task.home.name,
        clause=stay.text,
        values=_values_read(reads),
    )


def _turn(reservation: Reservation) -> MadeReservation:
    assert reservation.made_at
    return MadeReservation(reservation.made_by, reservation.region.name, Location.of(reservation.made_at))


def unmodelled(task: Task) -> Remark:
    return Remark(task.message, Location.of(task.place()), task.remedy)


def _schedule(trace: Sequence[TraceEntry]) -> tuple[Step, ...]:
    locations = {position: Location.of(position) for position in {event.position for event in trace}}
    return tuple(
        Step(task.name, task.id, action, _names(regions), locations[position], detail, value)
        for task, action, regions, position, detail, value, _ in filterfalse(_is_left_out, trace)
    )


def _is_left_out(entry: TraceEntry) -> bool:
    return entry.attempt is not None and entry.attempt.is_left_out


def _names(regions: Sequence[Region]) -> tuple[str, ...]:
    return tuple([region.name for region in regions])


def _blocked(task: Task, attempt: Attempt | None) -> Blocked:
    """`attempt` is the failed one after which the task waits, if it does."""
    if attempt:
        state = "condition"
    else:
        state = {Status.RESERVING: "reserve", Status.SYNCING: "sync", Status.FAILED: "failed"}[task.status]
    location = Location.of(attempt.place if attempt and attempt.place else task.place())
    return Blocked(
        task=task.name,
        state=state,
        location=location,
        holds=_names(list(task.holds)),
        waits=_names(attempt.regions if attempt else regions_awaited(task)),
        waits_for=tuple(other.name for other in (() if attempt else waits_for(task))),
        stack=_stack(task, location, at_clause=attempt is not None),
        runs_in=task.home.name,
        clause=attempt.clause.text if attempt and attempt.clause else "",
        values=_values_read(attempt.reads) if attempt else (),
        lost_wake_up=_lost_wake_up(task, attempt) if attempt else None,
        is_idle=task.is_idle,
        in_loop=any(frame.pc in loop.addresses for frame in task.frames() for loop in frame.code.loops),
    )


def _lost_wake_up(task: Task, attempt: Attempt) -> LostWakeUp | None:
    changed = [region for region in attempt.changed_regions() if not region.hidden]
    if task.asleep_on is None or not (changed or attempt.inputs):
        return None
    return LostWakeUp(_names(task.asleep_on), _names(changed), tuple(attempt.inputs))


def _stack(task: Task, innermost: Location, at_clause: bool) -> tuple[results.StackEntry, ...]:
    """Leaves out built-in routines, whose reservations go to their caller, and one not yet entered."""
    stack: list[results.StackEntry] = []
    reserved: list[tuple[str, Location]] = []
    frame: Frame | None = task.frame
    while frame:
        routine, on_top = frame.code.routine, frame is task.frame
        for slot, pc in frame.code.reserves:
            if held := [region for region in frame.values[slot] if region in task.holds]:
                where = Location.of(task.place(frame, pc))
                reserved += ((region.name, where) for region in held)
        is_shown = frame.code.positions[frame.pc] or (
            on_top and at_clause and not routine.position.source.builtin
        )
        if is_shown or (frame.caller is None and (reserved or not stack)):
            location = Location.of(task.place(frame)) if stack else innermost
            stack.append(results.StackEntry(f"{routine.owner}.{routine.name}", location, tuple(reserved)))
            reserved.clear()
        frame = frame.caller
    return tuple(stack)


def _values_read(reads: Mapping[tuple[Object, str], Any]) -> tuple[tuple[str, str], ...]:
    """Each attribute is named by the path that led to it. References that were only followed are left out."""
    paths: dict[Object, str] = {}
    followed = {source for source, _ in reads}
    values = []
    for (source, name), value in reads.items():
        if "$" in name:
            continue
        path = paths.get(source) or _show(source)
        path += "" if name in CONTENT_FIELDS else f".{name}"
        if type(value) is not Object or value not in followed:
            values.append((path, _show(value)))
        elif value is not value.region.first:
            paths.setdefault(value, path)
    return tuple(values[:_MOST_VALUES])


def _show(value: Any) -> str:
    match value:
        case None:
            return "Void"
        case Object(cls, region):
            return (
                region.name if value in (region.first, region.statics) else f"({cls.name} in {region.name})"
            )
        case str():
            return f'"{value}"'
        case tuple() | Rope():
            items = [_show(item) for item in islice(value, _MOST_ITEMS)] + ["..."] * (
                len(value) > _MOST_ITEMS
            )
            return f"<<{', '.join(items)}>>"
    return str(value)
