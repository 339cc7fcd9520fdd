"""Reads back what `replay` needs of a saved report, and refuses a report that is damaged.

Keys that are not known are ignored, since a later release may add some within format 1.
"""

from __future__ import annotations

import json
import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from scoopcheck._report.data import ProgramOptions
from scoopcheck._report.to_json import FORMAT
from scoopcheck._report.wording import series
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.surroundings import Surroundings
from scoopcheck.solver.results import ALL_FINDINGS, EXCEPTION_STEPS, Location, Needs, Runtime, Step, Verdict

T = TypeVar("T")

_ACTIONS = ("start", "create", "reserve", "log", "sync", "release", "retry", "input", "end", *EXCEPTION_STEPS)
_NO_REPORT = "This is not a report that `check --format json` wrote."
_OTHER_OUTPUT = {"runs", "relation", "reruns", "errors"}
"""Keys by which SARIF and the JSON of the other commands are recognised."""
_KINDS = {dict: "an object", list: "a list", str: "a string", int: "a whole number", bool: "true or false"}


@dataclass(frozen=True, slots=True)
class SavedFinding:
    """A `livelock` has the index at which its cycle starts, and the id of the task that it holds."""

    runtime: Runtime
    verdict: Verdict
    schedule: tuple[Step, ...]
    livelock: tuple[int, tuple[int, ...]] | None = None
    needs: Needs = ()


@dataclass(frozen=True, slots=True)
class SavedReport:
    options: ProgramOptions
    digests: Mapping[str, str]
    findings: tuple[SavedFinding, ...]


def read_report(path: str | os.PathLike[str]) -> SavedReport:
    name = os.fspath(path)
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"The report cannot be read: {error.strerror}.", name) from None
    return parse_report(data, name)


def parse_report(data: str | bytes, name: str) -> SavedReport:
    """The report in `data`. Bytes may be UTF-8, or UTF-16 as `>` writes it in Windows PowerShell."""
    try:
        top = _JsonValue(json.loads(data), "", name)
    except json.JSONDecodeError as error:
        is_begun = error.doc.lstrip().startswith("{")
        message = "The report is damaged: its JSON breaks off or goes wrong here." if is_begun else _NO_REPORT
        line = error.doc.split("\n")[error.lineno - 1]
        raise InputError(message, name, error.lineno, error.colno, line) from None
    except (ValueError, RecursionError):
        raise InputError(_NO_REPORT, name) from None
    if not isinstance(top.value, dict) or top.value.keys() & _OTHER_OUTPUT:
        raise InputError(_NO_REPORT, name)

    version = top["format"].number(least=1)
    if version > FORMAT:
        raise InputError(
            f"The report has format {version}, and needs a newer scoopcheck than this one.", name
        )
    results = top["results"].items()
    if not results:
        raise top["results"].damaged("is empty")
    findings = tuple(finding for result in results for finding in _findings(result))
    digests = {source["file"].of(str): source["digest"].of(str) for source in top["sources"].items()}
    return SavedReport(_options(top["options"]), digests, findings)


def _options(options: _JsonValue) -> ProgramOptions:
    root, target, constants = options["root"], options["target"], options["constants"]
    return ProgramOptions(
        root=None if root.value is None else root.of(str),
        target=None if target.value is None else target.of(str),
        constants={name: constants[name].of(str) for name in constants.of(dict)},
        contracts=options["contracts"].of(bool),
        surroundings=_surroundings(options),
        livelock="livelock" in options.of(dict) and options["livelock"].of(bool),
    )


def _surroundings(options: _JsonValue) -> Surroundings:
    """A report has a key only for what the user has described."""
    present = options.of(dict)

    def texts(key: str) -> tuple[str, ...]:
        return tuple(item.of(str) for item in options[key].items()) if key in present else ()

    def table(key: str) -> dict[str, str]:
        return {name: options[key][name].of(str) for name in options[key].of(dict)} if key in present else {}

    return Surroundings(
        arguments=texts("arguments") if "arguments" in present else None,
        stdin=options["stdin"].of(str) if "stdin" in present else None,
        files=table("files"),
        idle=texts("idle"),
        harmless=texts("harmless"),
        stubs=texts("stubs"),
        variables=table("variables"),
        folder_variables=texts("folder_variables"),
    )


def _findings(result: _JsonValue) -> list[SavedFinding]:
    runtime = Runtime(result["runtime"].one_of(list(Runtime)))
    others = result["other_findings"].items()
    if result["verdict"].one_of(list(Verdict)) not in ALL_FINDINGS:
        if result["schedule"].items() or others:
            raise result.damaged("has a schedule, but its verdict is not a finding")
        return []
    findings = []
    for finding in (result, *others):
        schedule = tuple(map(_step, finding["schedule"].items()))
        if gap := _gap(schedule, finding["blocked"].items()):
            raise finding["schedule"].damaged(gap)
        verdict = Verdict(finding["verdict"].one_of(ALL_FINDINGS))
        livelock = _livelock(finding, schedule) if verdict is Verdict.LIVELOCK else None
        names = finding["needs"].of(dict) if "needs" in finding.of(dict) else ()
        needs = tuple((name, finding["needs"][name].of(int)) for name in names)
        findings.append(SavedFinding(runtime, verdict, schedule, livelock, needs))
    return findings


def _livelock(finding: _JsonValue, schedule: Sequence[Step]) -> tuple[int, tuple[int, ...]]:
    start, blocked = finding["cycle"]["start"], finding["blocked"].items()
    if start.number(least=0) > len(schedule):
        raise start.damaged("lies beyond the schedule")
    if not blocked:
        raise finding["blocked"].damaged("is empty")
    held = blocked[0]["task"].of(str)
    return start.of(int), next(step.task_id for step in schedule if step.task == held)


def _gap(schedule: Sequence[Step], blocked: Sequence[_JsonValue]) -> str | None:
    """The sign that a schedule has lost steps, if any. Replaying the rest would look like a fix."""
    if not schedule:
        return "is empty"
    if (schedule[0].action, schedule[0].task_id) != ("start", ()):
        return "does not begin with the start of the root"
    tasks = {step.task for step in schedule}
    taken = {(it.task, name) for it in schedule if it.action in ("create", "reserve") for name in it.regions}
    for each in blocked:
        task = each["task"].of(str)
        if task not in tasks:
            return f"has no step of {task}"
        for region in each["holds"].items():
            if (task, region.of(str)) not in taken:
                return f"lacks the step in which {task} reserves {region.value}"
    return None


def _step(step: _JsonValue) -> Step:
    action = step["action"].one_of(_ACTIONS)
    regions = tuple(region.of(str) for region in step["regions"].items())
    if action == "reserve" and not regions:
        raise step["regions"].damaged("is empty")
    return Step(
        task=step["task"].of(str),
        task_id=tuple(index.number(least=0) for index in step["task_id"].items()),
        action=action,
        regions=regions,
        location=Location(step["file"].of(str), step["line"].number(least=1), step["column"].number(least=1)),
        detail=step["detail"].of(str) if "detail" in step.of(dict) else "",
        value=step["value"].scalar() if action == "input" else None,
    )


@dataclass(frozen=True, slots=True)
class _JsonValue:
    """A JSON value that knows its path, such as `results[0].runtime`, for error messages."""

    value: object
    path: str
    file: str

    def damaged(self, fault: str) -> InputError:
        return InputError(f"The report is damaged: {self.path or 'it'} {fault}.", self.file)

    def of(self, kind: type[T]) -> T:
        # `isinstance` alone would take true for a number.
        if not isinstance(self.value, kind) or type(self.value) is not kind:
            raise self.damaged(f"must be {_KINDS[kind]}")
        return self.value

    def number(self, least: int) -> int:
        if self.of(int) < least:
            raise self.damaged(f"must be at least {least}")
        return self.of(int)

    def scalar(self) -> bool | int | float | str:
        if not isinstance(self.value, bool | int | float | str):
            raise self.damaged("must be a number, a string, true or false")
        return self.value

    def one_of(self, words: Collection[str]) -> str:
        if self.value not in words:
            raise self.damaged(f"must be {series(list(words), 'or')}")
        return self.of(str)

    def items(self) -> list[_JsonValue]:
        return [
            _JsonValue(item, f"{self.path}[{index}]", self.file) for index, item in enumerate(self.of(list))
        ]

    def __getitem__(self, key: str) -> _JsonValue:
        if key not in self.of(dict):
            raise self.damaged(f'has no "{key}"')
        return _JsonValue(self.of(dict)[key], f"{self.path}.{key}" if self.path else key, self.file)
