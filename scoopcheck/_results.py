"""What the API returns, where that is more than an engine's own result."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from scoopcheck.frontend.source import InputError
from scoopcheck.solver.results import Finding, Location, Result, Runtime, Verdict


@dataclass(frozen=True, slots=True)
class Options:
    """What decides which program the sources make. A replay needs the same."""

    root: str | None = None
    target: str | None = None
    constants: Mapping[str, str] = field(default_factory=dict)
    contracts: bool = False


@dataclass(frozen=True, slots=True)
class SourceFile:
    """A file as it was checked. `path` opens from the working directory; a built-in class has none."""

    path: str | None
    lines: tuple[str, ...] = field(repr=False)

    @property
    def digest(self) -> str:
        """Of the decoded text, so that saving it with other line ends or another encoding is no change."""
        from hashlib import sha256

        return "sha256:" + sha256("\n".join(self.lines).encode("utf-8", "surrogatepass")).hexdigest()


@dataclass(frozen=True, slots=True)
class Report:
    """The answer of `check`: one result for each runtime, and the sources, by the names in its locations."""

    results: tuple[Result, ...]
    options: Options = Options()
    sources: Mapping[str, SourceFile] = field(default_factory=dict, repr=False)

    def line_at(self, location: Location) -> str:
        """The line of source, without its indentation."""
        lines = self.sources[location.file].lines if location.file in self.sources else ()
        return lines[location.line - 1].strip(" \t") if 0 < location.line <= len(lines) else ""

    def to_text(self, *, full: bool = False, color: bool = False) -> str:
        """For a terminal. With `full`, no task, frame or step is left out."""
        from scoopcheck._report.check_text import check_text
        from scoopcheck._report.terminal import Style

        return check_text(self, Style(full, color))

    def to_json(self) -> str:
        """What `replay` reads."""
        from scoopcheck._report.to_json import check_json

        return check_json(self)

    def to_sarif(self) -> str:
        """SARIF 2.1.0, with paths relative to the working directory."""
        from scoopcheck._report.sarif import sarif

        return sarif(self)

    def to_html(self) -> str:
        """One page that needs no other file."""
        from scoopcheck._report.page import page

        return page(self)


@dataclass(frozen=True, slots=True)
class Rerun:
    """What became of one saved schedule, of `steps` steps, that led to `verdict`.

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
