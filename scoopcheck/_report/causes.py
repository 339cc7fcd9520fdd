"""Cuts a schedule down to the steps that matter.

First a causal slice, backwards from the tasks of the finding: a step counts if its task does, and a task
counts up to the point where it logged a task that counts, or touched a region that is read later.
Executions differ only in their inputs and in the order of reservations, so of that slice the reader needs
the inputs, the reservations that had a rival, and those that are still open at the end.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from scoopcheck._report.timeline import ReservationSpan, reservation_spans
from scoopcheck._report.wording import describe_step, series
from scoopcheck.solver.results import EXCEPTION_STEPS, Finding, Step


@dataclass(frozen=True, slots=True)
class KeyStep:
    """A step, by its index in the schedule. For a reservation, `text` also says what was done in it."""

    time: int
    step: Step
    text: str
    is_failed_attempt: bool = False


def key_steps(finding: Finding, with_inputs: bool = True) -> list[KeyStep]:
    schedule = finding.schedule
    blocked = {task.task for task in finding.blocked}
    blocked.update(schedule[time].task for time in (finding.exception.steps if finding.exception else ()))
    awaited = {region for task in finding.blocked for region in task.waits}
    awaited.update(it for task in finding.blocked if task.lost_wake_up for it in task.lost_wake_up.changed)
    spans = reservation_spans(schedule)
    causes = _causes(schedule, blocked, awaited, spans)
    # In a cycle every reservation matters, whatever it causes.
    cycle = range(finding.cycle.start if finding.cycle else len(schedule), len(schedule))
    causes.update(cycle)

    taken_at: dict[int, list[ReservationSpan]] = defaultdict(list)
    effective = set(_with_effect(schedule, spans))
    for span in spans:
        if span in effective or span.opened in cycle:
            taken_at[span.opened].append(span)
    rivals: dict[str, set[str]] = defaultdict(set)
    for time in causes & taken_at.keys():
        if schedule[time].action == "reserve":
            for span in taken_at[time]:
                rivals[span.region].add(span.task)

    def matters(span: ReservationSpan) -> bool:
        if span.opened in cycle or span.closed is None or (span.left is None and span.region in awaited):
            return True
        raced = len(rivals[span.region]) > 1 or span.region in awaited
        return raced and schedule[span.opened].action == "reserve"

    steps = []
    for time in sorted(causes):
        step = schedule[time]
        if (with_inputs and step.action == "input") or step.action in EXCEPTION_STEPS:
            steps.append(KeyStep(time, step, describe_step(step)))
        elif any(map(matters, taken_at.get(time, ()))):
            steps.append(
                KeyStep(
                    time,
                    step,
                    _describe_reservations(schedule, taken_at[time]),
                    _failed(schedule, taken_at[time][0]),
                )
            )
    return steps


def _causes(
    schedule: Sequence[Step], blocked: set[str], awaited: set[str], spans: Sequence[ReservationSpan]
) -> set[int]:
    tasks, read = set(blocked), set(awaited)
    home = {step.task: region for step in schedule if step.action == "start" for region in step.regions}
    onces = _once_regions(schedule)
    # A reservation that never leaves its queue is a cause even where nothing was called in it.
    in_the_way = {span.opened for span in spans if span.left is None and span.region in awaited}
    causes = set()
    for time, step in reversed(list(enumerate(schedule))):
        touched = set(step.regions if step.action in ("sync", "raise") else onces.intersection(step.regions))
        if step.task in home:
            touched.add(home[step.task])
        if touched & read or time in in_the_way or (step.action == "log" and step.detail in tasks):
            tasks.add(step.task)
        if step.task in tasks:
            causes.add(time)
            read |= touched
    return causes


def _once_regions(schedule: Sequence[Step]) -> set[str]:
    """The regions of `once ("PROCESS")` results. No step creates them, or shows that they are used."""
    made = {region for step in schedule if step.action in ("create", "start") for region in step.regions}
    return {region for step in schedule for region in step.regions} - made


def _with_effect(schedule: Sequence[Step], spans: Sequence[ReservationSpan]) -> list[ReservationSpan]:
    """The reservations in which something was done. Of a task's failed attempts, only a final one."""
    onces = _once_regions(schedule)
    following: dict[int, int] = {}
    latest: dict[str, int] = {}
    for time, step in enumerate(schedule):
        if step.task in latest:
            following[latest[step.task]] = time
        latest[step.task] = time

    def has_effect(span: ReservationSpan) -> bool:
        if span.closed is None:
            return True
        if _failed(schedule, span):
            return span.closed not in following
        return following[span.opened] != span.closed or span.region in onces

    return list(filter(has_effect, spans))


def _failed(schedule: Sequence[Step], span: ReservationSpan) -> bool:
    return span.closed is not None and schedule[span.closed].action == "retry"


def _describe_reservations(schedule: Sequence[Step], together: Sequence[ReservationSpan]) -> str:
    """The reservations of one step in words, such as "reserves BUFFER#1, calls count, logs put"."""
    first = together[0]
    if first.closed is not None and _failed(schedule, first):
        return f"{describe_step(schedule[first.opened])}, finds `{schedule[first.closed].detail}` false"
    calls = [schedule[time] for time in sorted(time for span in together for time in span.calls)]
    parts = [describe_step(schedule[first.opened])]
    for action, verb in ("sync", "calls"), ("log", "logs"):
        if names := list(dict.fromkeys(_feature(call) for call in calls if call.action == action)):
            parts.append(f"{verb} {series(names, limit=2)}")
    if first.closed is not None:
        return ", ".join(parts)
    return ", ".join(parts) + (" (queued)" if all(it.served is None for it in together) else " (still held)")


def _feature(call: Step) -> str:
    """The feature that a step calls. A log step has it in the name of a task, such as FORK#1.use(2)."""
    return call.detail.partition(".")[2].partition("(")[0] if call.action == "log" else call.detail
