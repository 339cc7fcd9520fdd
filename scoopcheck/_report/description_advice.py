"""Hints at what the user could say about the program's surroundings, by a flag or in the project file."""

import json
from collections.abc import Iterator, Sequence

from scoopcheck._report.advice import hint
from scoopcheck._report.terminal import Line, Span, paragraph
from scoopcheck._report.wording import series
from scoopcheck.frontend.core import Remedy
from scoopcheck.solver.results import Finding, Remark, Result, Runtime, Verdict

_FIXED_BY = {
    "argument": ("the command line", "--arguments"),
    "argument_count": ("the command line", "--arguments"),
    "stdin": ("standard input", "--stdin"),
    "file": ("a file", "--file"),
}
_MOST_NAMES = 3


def hints(finding: Finding, results: Sequence[Result]) -> list[str]:
    """All the hints on a finding of these results: how to mend the program, and then what to say about it."""
    has_any_input = not any(result.engine == "run" for result in results)
    return [each for each in (hint(finding), *_description_hints(finding, has_any_input)) if each]


def _description_hints(finding: Finding, has_any_input: bool) -> Iterator[str]:
    """`has_any_input` is false for `run`, whose inputs are the user's own."""
    if finding.verdict is Verdict.STALL:
        yield from _idle_hints(finding)
    elif finding.verdict is Verdict.LIVELOCK:
        [held] = finding.blocked
        is_server = held.state == "condition" and held.in_loop and not held.lost_wake_up
        is_patient = held.state == "polling" and len(held.stack) > 1 and not hint(finding)
        if held.stack and (is_server or is_patient):
            yield f"If it is meant to wait there for ever, say so with --idle {held.stack[0].routine}."
    read = dict(
        _FIXED_BY[step.detail]
        for step in finding.schedule
        if step.action == "input" and step.detail in _FIXED_BY
    )
    if read and has_any_input and finding.verdict is not Verdict.DEADLOCK:
        yield (
            f"In this execution {series(list(read))} may hold anything. To check the program with yours, "
            f"give {series(list(read.values()))}."
        )


def _idle_hints(finding: Finding) -> Iterator[str]:
    others = [task for task in finding.blocked if not task.is_idle]
    if not others:
        yield (
            "Every task shown is idle, but a call that was logged can never start: one of them keeps its "
            "region busy, or reserved."
        )
    elif all(task.state == "condition" and task.in_loop and not task.lost_wake_up for task in others):
        routines = list(dict.fromkeys(task.stack[0].routine for task in others))
        flags = " ".join(f"--idle {routine}" for routine in routines[:_MOST_NAMES])
        yield f"If this is a server's loop that is meant to wait for work for ever, say so with {flags}."


def runtime_hint(results: Sequence[Result]) -> list[Line]:
    """For a finding under `rq` alone."""
    verdicts = {result.runtime: result for result in results}
    rq, qoq = verdicts.get(Runtime.RQ), verdicts.get(Runtime.QOQ)
    if not (rq and rq.findings and qoq and qoq.verdict in (Verdict.SAFE, Verdict.BOUNDED)):
        return []
    advice = 'EiffelStudio\'s runtime is qoq. If you use no other, put runtime = "qoq" in scoopcheck.toml.'
    return paragraph(advice, 0, "Hint: ")


def remedy_flags(reason: Remark) -> list[str]:
    """The flags that get past an obstacle, as they are typed."""
    if reason.remedy is None:
        return []
    return [f"--harmless {reason.remedy.feature}"] * reason.remedy.may_be_harmless + ["--stubs DIR"]


def describe_remedy(remedy: Remedy) -> str:
    stub = f"write a stub for {remedy.feature}, and give its folder with --stubs."
    if remedy.may_be_harmless:
        return f"If it never calls the program back, give --harmless {remedy.feature}. Otherwise {stub}"
    return stub[0].upper() + stub[1:]


def remedy_lines(reasons: Sequence[Remark]) -> list[Line]:
    """What gets past each obstacle, and then the same as lines of the project file."""
    remedies = list(dict.fromkeys(reason.remedy for reason in reasons if reason.remedy))
    if not remedies:
        return []
    lines: list[Line] = [["  ", Span("To get past this", "strong")]]
    for remedy in remedies:
        lines += paragraph(describe_remedy(remedy), 4)
    names = [remedy.feature for remedy in remedies if remedy.may_be_harmless]
    entries = [f"harmless = {json.dumps(names)}"] if names else []
    entries.append('# stubs = ["stubs"]' if len(names) == len(remedies) else 'stubs = ["stubs"]')
    return [*lines, [], ["  ", Span("In scoopcheck.toml", "strong")], *(["    ", entry] for entry in entries)]
