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

from scoopcheck._report.advice import difference
from scoopcheck._report.causes import key_steps
from scoopcheck._report.check_text import check_text
from scoopcheck._report.data import ReportData
from scoopcheck._report.description_advice import describe_remedy, hints
from scoopcheck._report.grouping import JointFinding, joint_findings
from scoopcheck._report.terminal import Style, visible
from scoopcheck._report.timeline import reservation_spans
from scoopcheck._report.to_json import JsonObject
from scoopcheck._report.wording import (
    describe_blocked,
    describe_cycle,
    describe_fate,
    describe_step,
    finding_summary,
    place,
    result_summary,
    series,
)
from scoopcheck.solver.results import EXCEPTION_STEPS, Blocked, Location, Result

_SCRIPTS = ("elements.js", "diagram.js", "graph.js", "panels.js", "page.js")
_MOST_EXCERPTS = 30


def page(report: ReportData) -> str:
    found = joint_findings(report.results)
    shown = {step.location.file for joint in found for step in joint.finding.schedule}
    shown |= {
        frame.location.file for joint in found for task in joint.finding.blocked for frame in task.stack
    }
    data = {
        "cases": [_finding(joint, report) for joint in found],
        "others": _others([result for result in report.results if not result.findings]),
        "excerpts": _excerpts(report),
        "remedies": list(
            dict.fromkeys(
                describe_remedy(it.remedy) for each in report.results for it in each.reasons if it.remedy
            )
        ),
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
        text=escape(check_text(report, Style()) or "No finding."),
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


def _others(results: Sequence[Result]) -> list[JsonObject]:
    return [
        {"verdict": verdict, "title": f"under {series([each.runtime for each in alike])}: {summary}"}
        for (verdict, summary), alike in groupby(results, lambda it: (it.verdict, result_summary(it)))
    ]


def _excerpts(report: ReportData) -> list[JsonObject]:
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


def _finding(joint: JointFinding, report: ReportData) -> JsonObject:
    finding = joint.finding
    schedule, spans = finding.schedule, reservation_spans(finding.schedule)
    blocked = {task.task for task in finding.blocked}

    # The short view has the key steps, what was done in their reservations, and the starts of blocked tasks.
    keys = {key.time for key in key_steps(finding)}
    short = keys | {
        time for time, step in enumerate(schedule) if step.action == "start" and step.task in blocked
    }
    short.update(range(finding.cycle.start, len(schedule)) if finding.cycle else ())
    for span in spans:
        if span.opened in keys:
            short.update(span.calls, () if span.closed is None else (span.closed,))

    return {
        "verdict": finding.verdict,
        "title": f"under {series(joint.runtimes)}: {finding_summary(finding)}",
        "runtime": joint.runtimes[0],
        "hints": hints(finding, report.results),
        "fate": describe_fate(finding.exception) if finding.exception else describe_cycle(finding),
        "cycle": finding.cycle.start if finding.cycle else None,
        "exceptional": [time for time, step in enumerate(schedule) if step.action in EXCEPTION_STEPS],
        "steps": [
            [
                step.task,
                step.action,
                step.regions,
                describe_step(step),
                *_where(step.location),
                int(time in short),
            ]
            for time, step in enumerate(schedule)
        ],
        "reservations": [
            [
                span.task,
                span.region,
                span.opened,
                span.served,
                span.closed,
                span.left,
                [[time, schedule[time].detail] for time in span.calls if schedule[time].action == "log"],
            ]
            for span in spans
        ],
        "blocked": [_blocked(task) for task in finding.blocked],
    }


def _blocked(task: Blocked) -> JsonObject:
    return {
        "task": task.task,
        "state": task.state,
        "text": describe_blocked(task, limit=3),
        "brief": describe_blocked(replace(task, holds=()), limit=3),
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
