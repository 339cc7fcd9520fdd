"""The body of a finding as text: the tasks with their stacks, the schedule, the inputs and a hint."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from scoopcheck._report.advice import hint
from scoopcheck._report.causes import KeyStep, key_steps
from scoopcheck._report.terminal import Line, Span, Style, paragraph, spaced, table
from scoopcheck._report.wording import count, deed, place, series, situation
from scoopcheck._results import Report
from scoopcheck.solver.results import Blocked, Finding, Step

_FEW_TASKS = 4


def finding_body(finding: Finding, report: Report, style: Style, schedule_of: str = "") -> list[Line]:
    """`schedule_of` names the runtime whose schedule this is, where the finding stands for several."""
    keys = key_steps(finding)
    advice = hint(finding)
    return spaced(
        [
            _tasks(finding.blocked, report, style),
            schedule_lines(finding.schedule, keys, style, schedule_of),
            _inputs(finding.schedule, style),
            paragraph(advice, 2, "Hint: ") if advice else [],
        ]
    )


def _tasks(tasks: Sequence[Blocked], report: Report, style: Style) -> list[Line]:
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


def _task(task: Blocked, report: Report, style: Style) -> list[Line]:
    limit = None if style.full else 3
    lines: list[Line] = [["  ", Span(task.task, "strong"), " ", style.clip(situation(task, limit), 160)]]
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
    gap = [[Span(f"... {count(hidden - len(kept), 'more call')}", "faint")]] if hidden > len(kept) else []
    return lines + table([*head, *kept, *gap, *tail], 4)


def schedule_lines(
    schedule: Sequence[Step], keys: Sequence[KeyStep], style: Style, runtime: str = "", indent: int = 2
) -> list[Line]:
    """The `keys` of a schedule, or with `full` every step, numbered as in the whole schedule."""
    if style.full:
        keys = [KeyStep(time, step, deed(step)) for time, step in enumerate(schedule)]
    if not keys:
        return []
    width = len(str(keys[-1].time + 1))

    def row(key: KeyStep) -> list[Span | str]:
        text = style.clip(key.text, 90)
        return [f"{key.time + 1:>{width}}  {key.step.task}", text, Span(place(key.step.location), "faint")]

    head, hidden, tail = style.ends(keys, 3, 7) if len(keys) <= 60 else style.ends(keys, 2, 2)
    gap = [[Span(f"... {hidden:,} more", "faint")]] if hidden else []
    steps = count(len(schedule), "step")
    extent = steps if len(keys) == len(schedule) else f"what matters of {steps}; --full shows all"
    title = Span(f"Schedule under {runtime}" if runtime else "Schedule", "strong")
    rows = [*map(row, head), *gap, *map(row, tail)]
    return [[" " * indent, title, Span(f" ({extent})", "faint")], *table(rows, indent + 2)]


def _inputs(schedule: Sequence[Step], style: Style) -> list[Line]:
    """Apart from the schedule, so that none is lost in the middle of a long one."""
    inputs = [step for step in schedule if step.action == "input"]
    head, hidden, _ = style.ends(inputs, 6)
    rows: list[list[Span | str]] = [
        [step.task, style.clip(deed(step)), Span(place(step.location), "faint")] for step in head
    ]
    if hidden:
        rows.append([Span(f"... {hidden:,} more", "faint")])
    return [["  ", Span("Inputs", "strong")], *table(rows, 4)] if rows else []
