"""The types that `check`, `replay`, `run` and `parse` return."""

from dataclasses import dataclass
from typing import Literal

from scoopcheck._report.data import ReportData
from scoopcheck.frontend.source import InputError
from scoopcheck.solver.results import Finding, Runtime, Verdict


@dataclass(frozen=True, slots=True)
class Report(ReportData):
    """The answer of `check`: its data, and a method for each format, which is imported when it is used."""

    def to_text(self, *, full: bool = False, color: bool = False) -> str:
        """The report as text for a terminal. With `full`, no task, frame or step is left out."""
        from scoopcheck._report.check_text import check_text
        from scoopcheck._report.terminal import Style

        return check_text(self, Style(full, color))

    def to_json(self) -> str:
        """The report as JSON, which `replay` reads."""
        from scoopcheck._report.to_json import check_json

        return check_json(self)

    def to_sarif(self) -> str:
        """The report as SARIF 2.1.0, with paths relative to the working directory."""
        from scoopcheck._report.sarif import sarif

        return sarif(self)

    def to_html(self) -> str:
        """The report as one HTML page that needs no other file."""
        from scoopcheck._report.page import page

        return page(self)


@dataclass(frozen=True, slots=True)
class Rerun:
    """The outcome of replaying one saved schedule, which has `steps` steps and led to `verdict`.

    If it was reproduced, `finding` describes it in today's source. If it diverged, `step` is the number of
    the first saved step that no longer applies, or None if all do but they lead somewhere else.
    """

    runtime: Runtime
    verdict: Verdict
    outcome: Literal["reproduced", "diverged", "unknown"]
    steps: int
    finding: Finding | None = None
    step: int | None = None
    saved_step: str = ""
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Replay:
    """The answer of `replay`. `report` holds the findings that were reproduced, and nothing else.

    `changed` names the files that differ from those that the saved report was made from.
    """

    reruns: tuple[Rerun, ...]
    changed: tuple[str, ...]
    report: Report


@dataclass(frozen=True, slots=True)
class RunResult:
    """The answer of `run`. Unless the program ended, `report` holds the finding, or why it is `unknown`."""

    ended: bool
    report: Report


@dataclass(frozen=True, slots=True)
class ParseResult:
    """The answer of `parse`: how much was read, and the first error in each file that has one."""

    files: int
    lines: int
    errors: tuple[InputError, ...]
    timed_out: bool = False
