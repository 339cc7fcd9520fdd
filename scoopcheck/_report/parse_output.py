"""The answer of `parse` as text and as JSON."""

from scoopcheck._report.to_json import FORMAT, dump
from scoopcheck._report.wording import count
from scoopcheck._results import ParseResult


def parse_text(result: ParseResult) -> str:
    """The line that follows the errors of `parse`."""
    errors = f"{len(result.errors):,} with errors" if result.errors else "no syntax errors"
    late = "; time ran out before the rest" if result.timed_out else ""
    return f"{count(result.files, 'file')} and {count(result.lines, 'line')} read, {errors}{late}\n"


def parse_json(result: ParseResult) -> str:
    errors = [
        {"file": error.file, "line": error.line, "column": error.column, "message": error.message}
        for error in result.errors
    ]
    read = {"files": result.files, "lines": result.lines, "timed_out": result.timed_out}
    return dump({"format": FORMAT, **read, "errors": errors})
