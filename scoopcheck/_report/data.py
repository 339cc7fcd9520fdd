"""The data that every format of a report is written from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from scoopcheck.frontend.surroundings import UNDESCRIBED, Surroundings
from scoopcheck.solver.results import Location, Result


@dataclass(frozen=True, slots=True)
class ProgramOptions:
    """The options that decide which program the sources make. A replay needs the same ones.

    In a report, the relative paths of `surroundings` start at the project's folder. `livelock` only records
    that livelocks were looked for.
    """

    root: str | None = None
    target: str | None = None
    constants: Mapping[str, str] = field(default_factory=dict)
    contracts: bool = False
    surroundings: Surroundings = UNDESCRIBED
    livelock: bool = False

    def with_values(self, values: Mapping[str, int]) -> "ProgramOptions":
        """The options for one value of each constant that has a range."""
        return replace(self, constants={**self.constants, **{name: str(it) for name, it in values.items()}})


@dataclass(frozen=True, slots=True)
class SourceFile:
    """A file as it was checked. `path` opens from the working directory; a built-in class has none."""

    path: str | None
    lines: tuple[str, ...] = field(repr=False)

    @property
    def digest(self) -> str:
        """The SHA-256 of the decoded text, which other line ends or another encoding do not change."""
        from hashlib import sha256

        return "sha256:" + sha256("\n".join(self.lines).encode("utf-8", "surrogatepass")).hexdigest()


@dataclass(frozen=True, slots=True)
class ReportData:
    """One result for each runtime, the options, and the sources, by the file names in the locations."""

    results: tuple[Result, ...]
    options: ProgramOptions = ProgramOptions()
    sources: Mapping[str, SourceFile] = field(default_factory=dict, repr=False)

    def line_at(self, location: Location) -> str:
        """The line of source, without its indentation."""
        lines = self.sources[location.file].lines if location.file in self.sources else ()
        return lines[location.line - 1].strip(" \t") if 0 < location.line <= len(lines) else ""
