"""The body of a finding as text: the tasks with their stacks, the schedule and the inputs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from scoopcheck._report.causes import KeyStep, key_steps
from scoopcheck._report.data import ReportData
from scoopcheck._report.grouping import JointFinding
from scoopcheck._report.terminal import Line, Span, Style, gap, paragraph, spaced, table
from scoopcheck._report.wording import count, describe_blocked, describe_fate, describe_step, place, series
from scoopcheck.solver.results import Blocked, Finding, Step

_FEW_TASKS = 4


def finding_body(joint: JointFinding, report: ReportData, style: Style) -> list[Line]:
    finding = joint.finding
    journey = finding.exception.steps[1:] if finding.exception else ()
    keys = [key for key in key_steps(finding, with_inputs=False) if key.time not in journey]
    if len(finding.blocked) > _FEW_TASKS:
        # Their last attempts would push out what made the conditions false.
        keys = [key for key in keys if not key.is_failed_attempt]
    if all(key.step.action == "fail" for key in keys):  # The headline says as much.
        keys = []
    runtime = joint.runtimes[0] if len(joint.runtimes) > 1 else ""
    return spaced(
        [
            _tasks(finding.blocked, report, style) + _origin(finding, report, style),
            _livelock(finding, keys, style, runtime)
            or schedule_lines(finding.schedule, keys, style, runtime),
            _journey(finding, style),
            input_lines(finding.schedule, style),
        ]
    )


def variant_body(joint: JointFinding, of: JointFinding, report: ReportData, style: Style) -> list[Line]:
    """The short body of a finding that differs from the one above only in the lines where tasks wait."""
    before = {task.location for task in of.finding.blocked}
    now = [task.location for task in joint.finding.blocked]
    moved = [where for where in now if where not in before] or now
    rows = {place(where): style.clip(report.line_at(where)) for where in moved}
    title: Line = [
        f"  As under {of.runtimes[0]}, but the waiting is done here",
        Span(" (--full shows all)", "faint"),
    ]
    return [title, *table([[Span(where, "faint"), text] for where, text in rows.items()], 4)]


def _origin(finding: Finding, report: ReportData, style: Style) -> list[Line]:
    """The lines that say who logged a call that failed, which its stack does not show."""
    failed = [task.task for task in finding.blocked if task.state == "failed"]
    lines: list[Line] = []
    for step in finding.schedule:
        if step.action == "log" and step.detail in failed:
            lines.append(["  ", Span(step.task, "strong"), " had logged that call"])
            lines += table(
                [[Span(place(step.location), "faint"), style.clip(report.line_at(step.location))]], 4
            )
    return lines


def _livelock(finding: Finding, keys: Sequence[KeyStep], style: Style, runtime: str) -> list[Line]:
    """Who keeps running, the way in, and one round of the cycle."""
    if finding.cycle is None:
        return []
    schedule, start = finding.schedule, finding.cycle.start
    head, hidden, _ = style.ends(finding.cycle.running, _FEW_TASKS)
    rows: list[Line] = [[Span(place(at), "faint"), task] for task, at in head]
    way_in = [key for key in keys if key.time < start]
    cycle = [key for key in keys if key.time >= start]
    if not cycle:  # It makes no reservation, but may make calls within one.
        cycle = [KeyStep(time, it, describe_step(it)) for time, it in enumerate(schedule) if time >= start]
    return spaced(
        [
            [["  ", Span("Running for ever", "strong")], *table([*rows, *gap(hidden)], 4)],
            schedule_lines(schedule[:start], way_in, style, runtime, title="The way in"),
            schedule_lines(schedule[start:], cycle, style, runtime, title="The cycle", first=start),
        ]
    )


def _journey(finding: Finding, style: Style) -> list[Line]:
    """The steps by which an exception travelled after it was raised, and what became of it."""
    if finding.exception is None:
        return []
    steps = [(time, finding.schedule[time]) for time in finding.exception.steps]
    keys = [KeyStep(time, step, describe_step(step)) for time, step in steps if step.action != "fail"]
    return paragraph(describe_fate(finding.exception), 2) + table(
        _step_rows(*style.ends(keys, 3, 5), style), 4
    )


def _tasks(tasks: Sequence[Blocked], report: ReportData, style: Style) -> list[Line]:
    # In a stall, the conditions are the cause and come first. A cycle has none, and keeps its order.
    tasks = sorted(tasks, key=lambda task: task.state != "condition")
    shown = _representatives(tasks, style)
    lines: list[Line] = []
    for is_shown, run in groupby(tasks, lambda task: task.task in shown):
        if is_shown:
            for task in run:
                lines += _task(task, report, style)
        else:
            hidden = list(run)
            places = series(list(dict.fromkeys(place(task.location) for task in hidden)), limit=2)
            more = count(len(hidden), "more task")
            lines.append(["  ", Span(f"... {more}, waiting at {places} (--full shows them)", "faint")])
    return lines


def _representatives(tasks: Sequence[Blocked], style: Style) -> set[str]:
    """The tasks to show: one from each place at which tasks wait, and the last, which closes a cycle."""
    if style.full or len(tasks) <= _FEW_TASKS:
        return {task.task for task in tasks}
    seen: Counter[tuple[object, ...]] = Counter()
    repeats = []
    for index, task in enumerate(tasks):
        shape = task.location, *(frame.location for frame in task.stack)
        repeats.append((seen[shape], index))
        seen[shape] += 1
    room = min(max(len(seen), 2), _FEW_TASKS)
    return {tasks[index].task for _, index in sorted(repeats)[:room]} | {tasks[-1].task}


def _task(task: Blocked, report: ReportData, style: Style) -> list[Line]:
    limit = None if style.full else 3
    lines: list[Line] = [
        ["  ", Span(task.task, "strong"), " ", style.clip(describe_blocked(task, limit), 160)]
    ]
    if task.values:
        values = [style.clip(f"{name} = {value}") for name, value in task.values]
        lines.append(["    ", Span("false, with " + series(values, limit=None if style.full else 6), "mark")])

    # One row for each line of source, innermost first; an inline block adds rows within its frame.
    stops = [(task.location, "")]
    for frame in task.stack:
        stops.append((frame.location, ""))
        stops += sorted(((at, name) for name, at in frame.reserved), key=lambda stop: -stop[0].line)
    rows: list[list[Span | str]] = []
    for where, group in groupby(stops, lambda stop: place(stop[0])):
        same_line = list(group)
        reserved = [region for _, region in same_line if region]
        note = f"{series(reserved, limit=limit)} reserved here" if reserved else ""
        rows.append([Span(where, "faint"), style.clip(report.line_at(same_line[0][0])), Span(note, "mark")])
    head, hidden, tail = style.ends(rows, 5, 2)
    # Where a region was reserved is the line to change, so the first few such rows stay.
    kept = [row for row in rows[len(head) : len(head) + hidden] if row[2] != Span("", "mark")][:3]
    rest = [[Span(f"... {count(hidden - len(kept), 'more call')}", "faint")]] if hidden > len(kept) else []
    return lines + table([*head, *kept, *rest, *tail], 4)


def schedule_lines(
    schedule: Sequence[Step],
    keys: Sequence[KeyStep],
    style: Style,
    runtime: str = "",
    indent: int = 2,
    title: str = "Schedule",
    first: int = 0,
) -> list[Line]:
    """The `keys` of a schedule, or with `full` every step. `first` is its index in the whole schedule."""
    if style.full:
        keys = [KeyStep(time, step, describe_step(step)) for time, step in enumerate(schedule, first)]
    if not keys:
        return []
    is_whole = len(keys) == len(schedule)
    keys = keys if style.full else _without_repeats(keys)
    head, hidden, tail = style.ends(keys, 3, 7) if len(keys) <= 60 else style.ends(keys, 1, 3)
    steps = count(len(schedule), "step")
    extent = steps if is_whole else f"what matters of {steps}; --full shows all"
    heading = Span(f"{title} under {runtime}" if runtime else title, "strong")
    rows = _step_rows(head, hidden, tail, style)
    return [[" " * indent, heading, Span(f" ({extent})", "faint")], *table(rows, indent + 2)]


def _without_repeats(keys: Sequence[KeyStep]) -> list[KeyStep]:
    """The steps, with each run of equal steps by one task joined into one."""
    rows = []
    for _, run in groupby(keys, lambda key: (key.step.task, key.step.location, key.text)):
        first, *rest = run
        rows.append(replace(first, text=f"{first.text} ({len(rest) + 1:,} times)") if rest else first)
    return rows


def input_lines(schedule: Sequence[Step], style: Style, indent: int = 2) -> list[Line]:
    """The inputs of a schedule, listed by themselves so that none is lost in a long one."""
    times = [time for time, step in enumerate(schedule) if step.action == "input"]
    first, hidden, last = style.ends(times, 6)
    head, tail = (
        [KeyStep(at, schedule[at], describe_step(schedule[at])) for at in end] for end in (first, last)
    )
    rows = _step_rows(head, hidden, tail, style)
    return [[" " * indent, Span("Inputs", "strong")], *table(rows, indent + 2)] if rows else []


def _step_rows(head: Sequence[KeyStep], hidden: int, tail: Sequence[KeyStep], style: Style) -> list[Line]:
    width = max((len(str(key.time + 1)) for key in (*head, *tail)), default=0)

    def row(key: KeyStep) -> Line:
        where = Span(f"{key.time + 1:>{width}}  {place(key.step.location)}", "faint")
        return [where, f"{key.step.task} {style.clip(key.text, 100)}"]

    return [*map(row, head), *gap(hidden), *map(row, tail)]
