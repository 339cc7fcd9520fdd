"""A report as one HTML page that needs no other file.

The page is a fixed template, style and script, and the report as JSON. The script puts the user's text into
the document only as text nodes, and the page's policy lets no other script run and nothing load.
"""

import json
from base64 import b64encode
from dataclasses import replace
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template

from scoopcheck._report.advice import difference, hint
from scoopcheck._report.causes import key_steps
from scoopcheck._report.grouping import Case, cases
from scoopcheck._report.terminal import visible
from scoopcheck._report.timeline import reservations
from scoopcheck._report.to_json import Object
from scoopcheck._report.wording import deed, finding_summary, result_summary, series, situation
from scoopcheck._results import Report
from scoopcheck.solver.results import Blocked, Location

_SCRIPTS = ("elements.js", "diagram.js", "graph.js", "panels.js", "page.js")


def page(report: Report) -> str:
    found = cases(report.results)
    shown = {step.location.file for case in found for step in case.finding.schedule}
    shown |= {frame.location.file for case in found for task in case.finding.blocked for frame in task.stack}
    data = {
        "cases": [_case(case) for case in found],
        "others": [
            {"verdict": result.verdict, "title": f"under {result.runtime}: {result_summary(result)}"}
            for result in report.results
            if not result.findings
        ],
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
        text=escape(report.to_text()),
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
