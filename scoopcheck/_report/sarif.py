"""A report as SARIF 2.1.0: a result for each finding, with its stacks and a thread flow for each task.

A verdict that is not a finding is a notification of the invocation, so that a reader cannot take the lack of
results for a proof.
"""

import os
from collections import defaultdict
from importlib.metadata import version
from pathlib import Path
from urllib.parse import quote

from scoopcheck._report.advice import hint
from scoopcheck._report.causes import key_steps
from scoopcheck._report.data import ReportData
from scoopcheck._report.grouping import JointFinding, joint_findings
from scoopcheck._report.terminal import visible
from scoopcheck._report.to_json import JsonObject, dump
from scoopcheck._report.wording import (
    describe_blocked,
    describe_fate,
    describe_step,
    finding_summary,
    result_summary,
    series,
)
from scoopcheck.solver.results import Blocked, Finding, Location, Remark, Result, Verdict

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LONGEST_SNIPPET = 1000
_RULES = {
    Verdict.DEADLOCK: "In some execution, each task of a set waits for one in the set.",
    Verdict.STALL: "In some execution, the only steps that are sure to come are wait conditions that fail.",
    Verdict.FAILURE: "In some execution an exception is lost, or ends the program.",
}


def sarif(report: ReportData) -> str:
    places = _Places(report)
    rules = [{"id": verdict, "shortDescription": {"text": text}} for verdict, text in _RULES.items()]
    invocation = {
        "executionSuccessful": all(result.verdict != Verdict.UNKNOWN for result in report.results),
        "toolExecutionNotifications": [
            it for result in report.results for it in _notifications(result, places)
        ],
    }
    run = {
        "tool": {"driver": {"name": "scoopcheck", "version": version("scoopcheck"), "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "invocations": [invocation],
        "results": [_result(joint, places) for joint in joint_findings(report.results)],
        "properties": {"verdicts": {result.runtime: result.verdict for result in report.results}},
    }
    return dump({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]})


def _message(text: str) -> JsonObject:
    """A SARIF message. Escapes `{0}` and `[text](target)`, to which SARIF gives a meaning."""
    text = visible(text).replace("{", "{{").replace("}", "}}")
    if "](" in text:
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    return {"text": text}


class _Places:
    """Makes SARIF locations. Paths are relative to the working directory, or else to the project."""

    def __init__(self, report: ReportData) -> None:
        self._report = report
        self._uris = {}
        here = Path.cwd()
        for name, source in report.sources.items():
            path = Path(os.path.abspath(source.path)) if source.path else None
            relative = path.relative_to(here).as_posix() if path and path.is_relative_to(here) else name
            self._uris[name] = quote(relative, errors="surrogateescape")

    def at(self, location: Location, text: str = "", snippet: bool = False) -> JsonObject:
        source = self._report.sources.get(location.file)
        physical: JsonObject = {
            "artifactLocation": {"uri": self._uris.get(location.file) or quote(location.file)},
            "region": {"startLine": location.line, "startColumn": location.column},
        }
        if snippet and source and len(source.lines[location.line - 1]) <= _LONGEST_SNIPPET:
            line = visible(source.lines[location.line - 1])
            physical["contextRegion"] = {"startLine": location.line, "snippet": {"text": line}}
        return {"physicalLocation": physical} | ({"message": _message(text)} if text else {})


def _result(joint: JointFinding, places: _Places) -> JsonObject:
    finding = joint.finding
    states = [f"{task.task} {describe_blocked(task, limit=3)}" for task in finding.blocked]
    text = f"{finding.verdict} under {series(joint.runtimes)}: {finding_summary(finding)}. "
    text += "; ".join(states[:4]) + (f"; and {len(states) - 4:,} more." if len(states) > 4 else ".")
    if finding.exception:
        text += f" {describe_fate(finding.exception)}"
    if advice := hint(finding):
        text += f" {advice}"
    tasks = [
        places.at(task.location, state, True) for task, state in zip(finding.blocked, states, strict=True)
    ]
    return {
        "ruleId": finding.verdict,
        "ruleIndex": list(_RULES).index(finding.verdict),
        "level": "error",
        "message": _message(text),
        "locations": tasks[:1],
        "relatedLocations": [{"id": number, **task} for number, task in enumerate(tasks[1:], 1)],
        "stacks": [_stack(task, places) for task in finding.blocked],
        "codeFlows": [
            {
                "message": _message(f"A schedule under {joint.runtimes[0]}"),
                "threadFlows": _flows(finding, places),
            }
        ],
        "properties": {"runtimes": joint.runtimes},
    }


def _stack(task: Blocked, places: _Places) -> JsonObject:
    frames = []
    for frame in task.stack:
        reserved = series([region for region, _ in frame.reserved])
        text = frame.routine + (f", which reserved {reserved}" if reserved else "")
        frames.append({"location": places.at(frame.location, text, True)})
    return {"message": _message(task.task), "frames": frames}


def _flows(finding: Finding, places: _Places) -> list[JsonObject]:
    """A thread flow for each task. Those of the finding come first, and end where the task stands."""
    essential = {key.time for key in key_steps(finding)}
    flows: dict[str, list[JsonObject]] = defaultdict(list, {task.task: [] for task in finding.blocked})

    def add(task: str, location: Location, text: str, order: int, matters: bool) -> None:
        importance = "essential" if matters else "unimportant"
        where = places.at(location, f"{task} {text}")
        flows[task].append({"location": where, "executionOrder": order, "importance": importance})

    for time, step in enumerate(finding.schedule):
        add(step.task, step.location, describe_step(step), time + 1, time in essential)
    for task in finding.blocked:
        add(task.task, task.location, describe_blocked(task), len(finding.schedule) + 1, True)
    return [{"id": task, "message": _message(task), "locations": steps} for task, steps in flows.items()]


def _notifications(result: Result, places: _Places) -> list[JsonObject]:
    def notify(level: str, label: str, remark: Remark) -> JsonObject:
        message = _message(f"{label} under {result.runtime}: {remark.text}")
        locations = [places.at(remark.location)] if remark.location else []
        return {"level": level, "message": message, "locations": locations}

    verdict = [] if result.findings or result.reasons else [Remark(result_summary(result))]
    return [
        *(notify("note", result.verdict, remark) for remark in verdict),
        *(notify("error", "unknown", remark) for remark in result.reasons),
        *(notify("warning", "cut", remark) for remark in result.cut),
        *(notify("warning", "never reached", remark) for remark in result.unreached),
        *(notify("note", "assumed", Remark(text)) for text in result.assumptions),
        *(notify("note", "note", Remark(text)) for text in result.notes),
    ]
