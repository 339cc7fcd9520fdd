"""A report as one HTML page that needs no other file.

The page is a fixed template, style and script, and the report as JSON. The script puts the user's text into
the document only as text nodes, and the page's policy lets no other script run and nothing load.
"""

import json
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from html import escape
from importlib.resources import files
from itertools import groupby
from string import Template

from scoopcheck._report.advice import difference, hint
from scoopcheck._report.causes import key_steps
from scoopcheck._report.grouping import Case, cases
from scoopcheck._report.terminal import visible
from scoopcheck._report.timeline import reservations
from scoopcheck._report.to_json import Object
from scoopcheck._report.wording import deed, finding_summary, place, result_summary, series, situation
from scoopcheck._results import Report
from scoopcheck.solver.results import Blocked, Location, Result

_SCRIPTS = ("elements.js", "diagram.js", "graph.js", "panels.js", "page.js")
_MOST_EXCERPTS = 30


def page(report: Report) -> str:
    found = cases(report.results)
    shown = {step.location.file for case in found for step in case.finding.schedule}
    shown |= {frame.location.file for case in found for task in case.finding.blocked for frame in task.stack}
    data = {
        "cases": [_case(case) for case in found],
        "others": _others([result for result in report.results if not result.findings]),
        "excerpts": _excerpts(report),
        "difference": difference(report.results),
        "sources": [
            [name, [line.expandtabs(2) for line in source.lines]]
            for name, source in report.sources.items()
            if name in shown
        ],
    }
    assets = files("scoopcheck._report")
    script = "".join(assets.joinpath(name).read_text("utf-8") for name in _SCRIPTS)
    verdicts = ", ".join(f"{result.verdict} under {result.runtime}" for result in report.results)
    return Template(assets.joinpath("page.html").read_text("utf-8")).substitute(
        title=verdicts or "no finding",
        style=assets.joinpath("page.css").read_text("utf-8"),
        text=escape(report.to_text() or "No finding."),
        data=json.dumps(_visible(data), separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def _visible(value: object) -> object:
    match value:
        case str():
            return visible(value)
        case list() | tuple():
            return [_visible(item) for item in value]
        case dict():
            return {key: _visible(item) for key, item in value.items()}
    return value


def _others(results: Sequence[Result]) -> list[Object]:
    return [
        {"verdict": verdict, "title": f"under {series([each.runtime for each in alike])}: {summary}"}
        for (verdict, summary), alike in groupby(results, lambda it: (it.verdict, result_summary(it)))
    ]


def _excerpts(report: Report) -> list[Object]:
    """The source round each place that kept a result from being `safe`."""
    places = dict.fromkeys(
        (f"{place(remark.location)}, {label}: {remark.text}", remark.location)
        for result in report.results
        for label, remarks in (
            ("unknown", result.reasons),
            ("cut at the bound", result.cut),
            ("never reached", result.unreached),
        )
        for remark in remarks
        if remark.location and remark.location.file in report.sources
    )
    excerpts = []
    for title, at in list(places)[:_MOST_EXCERPTS]:
        first = max(1, at.line - 3)
        lines = [line.expandtabs(2) for line in report.sources[at.file].lines[first - 1 : at.line + 7]]
        excerpts.append({"title": title, "first": first, "line": at.line, "lines": lines})
    return excerpts


def _case(case: Case) -> Object:
    finding = case.finding
    schedule, turns = finding.schedule, reservations(finding.schedule)
    blocked = {task.task for task in finding.blocked}

    # The short view has the key steps, what was done in their reservations, and the starts of blocked tasks.
    keys = {key.time for key in key_steps(finding)}
    short = keys | {
        time for time, step in enumerate(schedule) if step.action == "start" and step.task in blocked
    }
    for turn in turns:
        if turn.opened in keys:
            short.update(turn.calls, () if turn.closed is None else (turn.closed,))

    return {
        "verdict": finding.verdict,
        "title": f"under {series(case.runtimes)}: {finding_summary(finding)}",
        "runtime": case.runtimes[0],
        "hint": hint(finding),
        "steps": [
            [step.task, step.action, step.regions, deed(step), *_where(step.location), int(time in short)]
            for time, step in enumerate(schedule)
        ],
        "reservations": [
            [
                turn.task,
                turn.region,
                turn.opened,
                turn.served,
                turn.closed,
                turn.left,
                [[time, schedule[time].detail] for time in turn.calls if schedule[time].action == "log"],
            ]
            for turn in turns
        ],
        "blocked": [_blocked(task) for task in finding.blocked],
    }


def _blocked(task: Blocked) -> Object:
    return {
        "task": task.task,
        "state": task.state,
        "text": situation(task, limit=3),
        "brief": situation(replace(task, holds=()), limit=3),
        "where": _where(task.location),
        "waits": task.waits,
        "waitsFor": task.waits_for,
        "clause": task.clause,
        "values": [f"{name} = {value}" for name, value in task.values],
        "stack": [[frame.routine, *_where(frame.location)] for frame in task.stack],
        "reserved": [[region, *_where(at)] for frame in task.stack for region, at in frame.reserved],
    }


def _where(location: Location) -> tuple[str, int]:
    return location.file, location.line
