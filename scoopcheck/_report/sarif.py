"""A report as SARIF 2.1.0: a result for each finding, with its stacks and a thread flow for each task.

A verdict that is not a finding is a notification of the invocation, so that a reader cannot take the lack of
results for a proof.
"""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from scoopcheck._report.causes import key_steps
from scoopcheck._report.data import ReportData
from scoopcheck._report.description_advice import describe_remedy, hints
from scoopcheck._report.grouping import JointFinding, joint_findings
from scoopcheck._report.terminal import visible
from scoopcheck._report.to_json import JsonObject, dump
from scoopcheck._report.wording import (
    describe_blocked,
    describe_cycle,
    describe_fate,
    describe_step,
    finding_summary,
    result_summary,
    series,
)
from scoopcheck.solver.results import Blocked, Finding, Location, Remark, Result, Verdict

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_WORKING_DIRECTORY = "%SRCROOT%"
_PROJECT = "PROJECTROOT"
_LONGEST_SNIPPET = 1000
_MOST_FRAMES = 100
_MOST_STEPS = 1000
"""GitHub keeps this many steps of a result, and rejects a file that has ten times as many."""
_MOST_TASKS = 100
"""GitHub shows this many locations of a result."""


class _Rule(NamedTuple):
    """What a reader is told about a kind of finding: the claim, what it means for a program, and the cure."""

    claim: str
    meaning: str
    help: str


_RULES = {
    Verdict.DEADLOCK: _Rule(
        "In some execution, each task of a set waits for one in the set.",
        "None of these tasks can ever go on, and each keeps the regions that it holds.",
        "The stacks show where each task reserved what it holds. Reserve those regions in one call, or in "
        "the same order everywhere, or release one before waiting for another.",
    ),
    Verdict.STALL: _Rule(
        "In some execution, the only steps that are sure to come are wait conditions that fail.",
        "A task waits for a condition that no task is left to make true, so the program never ends.",
        "The flow shows the steps that made the condition false. Test and act in one reservation, or make "
        "the condition true when the work is over.",
    ),
    Verdict.FAILURE: _Rule(
        "In some execution an exception is lost, or ends the program.",
        "No rescue clause recovers from the exception. One in an asynchronous call is lost unless a query "
        "follows in the same reservation.",
        "The flow shows the inputs and steps that lead to the exception. Rule out its cause, or recover "
        "from it with `rescue` and `retry`.",
    ),
    Verdict.LIVELOCK: _Rule(
        "In some execution a task can never leave a wait condition or a polling loop, while one runs on.",
        "The program keeps running, but one of its tasks never sees what it is waiting for.",
        "The flow shows the way in, and one round of the cycle. Wait for a state that lasts, and make sure "
        "that some task brings it about. If the wait is meant to be endless, name its routine with `--idle`.",
    ),
}


def sarif(report: ReportData) -> str:
    places = _Places(report)
    invocation = {
        "executionSuccessful": all(result.verdict != Verdict.UNKNOWN for result in report.results),
        "toolExecutionNotifications": [
            it for result in report.results for it in _notifications(result, places)
        ],
    }
    joints = joint_findings(report.results)
    results = [
        _result(joint, report, places) | {"partialFingerprints": {"primaryLocationLineHash": fingerprint}}
        for joint, fingerprint in zip(joints, _fingerprints(joints, report), strict=True)
    ]
    rules = [_rule(verdict, rule) for verdict, rule in _RULES.items()]
    run = {
        "tool": {"driver": {"name": "scoopcheck", "version": version("scoopcheck"), "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "originalUriBaseIds": places.bases,
        "invocations": [invocation],
        "results": results,
        "properties": {"verdicts": {result.runtime: result.verdict for result in report.results}},
    }
    return dump({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]})


def _rule(verdict: Verdict, rule: _Rule) -> JsonObject:
    return {
        "id": verdict,
        "name": verdict.capitalize(),
        "shortDescription": {"text": rule.claim},
        "fullDescription": {"text": f"{rule.claim} {rule.meaning}"},
        "help": {"text": rule.help, "markdown": rule.help},
        "defaultConfiguration": {"level": "error"},
    }


def _fingerprints(joints: Sequence[JointFinding], report: ReportData) -> Iterator[str]:
    """A finding is known by the routines and the text of the lines where its tasks stand.

    So it keeps its fingerprint when lines move, files are renamed, or more tasks of the same kinds take part.
    """
    seen: Counter[str] = Counter()
    for joint in joints:
        places = {
            (frame.routine, "".join(_line(report, frame.location).split()))
            for task in joint.finding.blocked
            for frame in task.stack[:1]
        }
        digest = sha256(dump([joint.finding.verdict, *sorted(places)]).encode()).hexdigest()[:16]
        seen[digest] += 1
        yield f"{digest}:{seen[digest]}"


def _line(report: ReportData, location: Location) -> str:
    source = report.sources.get(location.file)
    return source.lines[location.line - 1] if source else ""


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
        here = Path.cwd()
        self.bases = {_WORKING_DIRECTORY: _base(here)}
        self._artifacts: dict[str, JsonObject] = {}
        for name, source in report.sources.items():
            if source.path:
                self._artifacts[name] = self._artifact(name, Path(os.path.abspath(source.path)), here)

    def _artifact(self, name: str, path: Path, here: Path) -> JsonObject:
        if path.is_relative_to(here):
            return {"uri": _quoted(path.relative_to(here).as_posix()), "uriBaseId": _WORKING_DIRECTORY}
        if not path.as_posix().endswith(f"/{name}"):
            return {"uri": path.as_uri()}
        self.bases[_PROJECT] = _base(path.parents[name.count("/")])
        return {"uri": _quoted(name), "uriBaseId": _PROJECT}

    def at(self, location: Location, text: str = "", snippet: bool = False) -> JsonObject:
        """From `location` to the end of its line."""
        line = _line(self._report, location)
        physical: JsonObject = {
            "artifactLocation": self._artifacts.get(location.file) or {"uri": _quoted(location.file)},
            "region": {
                "startLine": location.line,
                "startColumn": location.column,
                "endLine": location.line,
                "endColumn": max(len(line.rstrip()), location.column) + 1,
            },
        }
        if snippet and 0 < len(line) <= _LONGEST_SNIPPET:
            physical["contextRegion"] = {"startLine": location.line, "snippet": {"text": visible(line)}}
        return {"physicalLocation": physical} | ({"message": _message(text)} if text else {})


def _base(folder: Path) -> JsonObject:
    return {"uri": folder.as_uri().removesuffix("/") + "/"}


def _quoted(path: str) -> str:
    return quote(path, errors="surrogateescape")


def _result(joint: JointFinding, report: ReportData, places: _Places) -> JsonObject:
    finding = joint.finding
    states = [f"{task.task} {describe_blocked(task, limit=3)}" for task in finding.blocked]
    text = f"{finding.verdict} under {series(joint.runtimes)}: {finding_summary(finding)}. "
    text += "; ".join(states[:4]) + (f"; and {len(states) - 4:,} more." if len(states) > 4 else ".")
    if finding.exception:
        text += f" {describe_fate(finding.exception)}"
    if cycle := describe_cycle(finding):
        values = series([f"{name} = {value}" for name, value in finding.blocked[0].values])
        text += f" That is false, with {values}. {cycle}" if values else f" {cycle}"
    text = " ".join([text, *hints(finding, report.results)])
    shown = finding.blocked[:_MOST_TASKS]
    tasks = [places.at(task.location, state, True) for task, state in zip(shown, states, strict=False)]
    running = finding.cycle.running[: _MOST_TASKS - 1] if finding.cycle else ()
    tasks += (places.at(location, f"{task} keeps running", True) for task, location in running)
    times = _kept_steps(finding, shown)
    title = f"A schedule under {joint.runtimes[0]}"
    if len(times) < len(finding.schedule):
        title += f": {len(times):,} of its {len(finding.schedule):,} steps. The JSON report has them all."
    return {
        "ruleId": finding.verdict,
        "ruleIndex": list(_RULES).index(finding.verdict),
        "level": "error",
        "message": _message(text),
        "locations": tasks[:1],
        "relatedLocations": [{"id": number, **task} for number, task in enumerate(tasks[1:], 1)],
        "stacks": [_stack(task, places) for task in shown],
        "codeFlows": [{"message": _message(title), "threadFlows": _flows(finding, shown, times, places)}],
        "properties": {"runtimes": joint.runtimes},
    }


def _stack(task: Blocked, places: _Places) -> JsonObject:
    frames = []
    for frame in task.stack[:_MOST_FRAMES]:
        reserved = series([region for region, _ in frame.reserved])
        text = frame.routine + (f", which reserved {reserved}" if reserved else "")
        frames.append({"location": places.at(frame.location, text, True)})
    return {"message": _message(task.task), "frames": frames}


def _kept_steps(finding: Finding, shown: Sequence[Blocked]) -> dict[int, bool]:
    """The times of the steps that fit, each with whether it matters. The last that matter to `shown` win."""
    essential, names = {key.time for key in key_steps(finding)}, {task.task for task in shown}
    ranked = sorted(
        range(len(finding.schedule)),
        key=lambda time: (time in essential, finding.schedule[time].task in names, time),
    )
    return {time: time in essential for time in sorted(ranked[-(_MOST_STEPS - len(shown)) :])}


def _flows(
    finding: Finding, shown: Sequence[Blocked], times: Mapping[int, bool], places: _Places
) -> list[JsonObject]:
    """A thread flow for each task. Those of the finding come first, and end where the task stands."""
    flows: dict[str, list[JsonObject]] = defaultdict(list, {task.task: [] for task in shown})

    def add(task: str, location: Location, text: str, order: int, matters: bool) -> None:
        importance = "essential" if matters else "unimportant"
        where = places.at(location, f"{task} {text}")
        flows[task].append({"location": where, "executionOrder": order, "importance": importance})

    for time, matters in times.items():
        step = finding.schedule[time]
        again = ", in each round of the cycle" if finding.cycle and time >= finding.cycle.start else ""
        add(step.task, step.location, describe_step(step) + again, time + 1, matters)
    for task in shown:
        add(task.task, task.location, describe_blocked(task), len(finding.schedule) + 1, True)
    return [{"id": task, "message": _message(task), "locations": steps} for task, steps in flows.items()]


def _notifications(result: Result, places: _Places) -> list[JsonObject]:
    def notify(level: str, label: str, remark: Remark) -> JsonObject:
        remedy = f". {describe_remedy(remark.remedy)}" if remark.remedy else ""
        message = _message(f"{label} under {result.runtime}: {remark.text}{remedy}")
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
