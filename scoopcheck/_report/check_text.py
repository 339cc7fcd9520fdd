"""The answer of `check` as text: findings first, and what holds under both runtimes only once."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from scoopcheck._report.advice import difference
from scoopcheck._report.data import ReportData
from scoopcheck._report.description_advice import hints, remedy_lines, runtime_hint
from scoopcheck._report.finding_text import finding_body, variant_body
from scoopcheck._report.grouping import JointFinding, is_variant, joint_findings
from scoopcheck._report.terminal import Line, Span, Style, Tone, gap, paragraph, spaced, table
from scoopcheck._report.wording import finding_summary, place, result_summary, series
from scoopcheck.solver.results import ALL_FINDINGS, FINDINGS, Remark, Resource, Result, Verdict

_GO_FURTHER = "a larger --bound covers more, and --prove keeps doubling it."


def check_text(report: ReportData, style: Style) -> str:
    blocks = finding_blocks(report, style)
    found = [result for result in report.results if result.findings]
    blocks += [_ruled_out(found), _assumptions_and_notes(found, style)]

    alike: list[list[Result]] = []
    for result in report.results:
        if not result.findings:
            if alike and _claims(alike[-1][0]) == _claims(result):
                alike[-1].append(result)
            else:
                alike.append([result])
    blocks += [_no_finding(results, report, style) for results in alike]

    if why := difference(report.results):
        blocks.append(paragraph(why, 0))
    blocks.append(runtime_hint(report.results))
    return style.render(spaced(blocks))


def finding_blocks(report: ReportData, style: Style) -> list[list[Line]]:
    blocks: list[list[Line]] = []
    shown: list[JointFinding] = []
    hinted: set[str] = set()
    for joint in joint_findings(report.results):
        summary = style.clip(finding_summary(joint.finding), 200)
        blocks.append([_headline(joint.finding.verdict, joint.runtimes, summary)])
        if shown and not style.full and is_variant(joint, shown[-1]):
            blocks.append(variant_body(joint, shown[-1], report, style))
            continue
        blocks.append(finding_body(joint, report, style))
        for advice in hints(joint.finding, report.results):
            if advice not in hinted:
                hinted.add(advice)
                blocks.append(paragraph(advice, 2, "Hint: "))
        shown.append(joint)
    return blocks


def _headline(verdict: Verdict, runtimes: Sequence[str], summary: str) -> Line:
    tones: dict[Verdict, Tone] = {Verdict.SAFE: "good", Verdict.BOUNDED: "open", Verdict.UNKNOWN: "open"}
    return [Span(verdict, tones.get(verdict, "bad")), Span(f" under {series(runtimes)}: {summary}", "strong")]


def _claims(result: Result) -> tuple[object, ...]:
    """What a result with no finding claims. Results that claim the same are shown in one block."""
    return result.verdict, result.proved, result.cut, result.unreached, result.reasons


def _ruled_out(results: Sequence[Result]) -> list[Line]:
    """The line that lists the findings of higher rank that are proved absent under every runtime."""
    worse = [
        verdict
        for verdict in FINDINGS
        if results and all(verdict in it.proved and verdict in _outranking(it.verdict) for it in results)
    ]
    return _proved(worse)


def _outranking(verdict: Verdict) -> Sequence[Verdict]:
    return ALL_FINDINGS[: ALL_FINDINGS.index(verdict)]


def _proved(verdicts: Sequence[Verdict]) -> list[Line]:
    return paragraph(f"no {series(verdicts, 'or')} at any bound.", 2, "Proved: ") if verdicts else []


def _no_finding(results: Sequence[Result], report: ReportData, style: Style) -> list[Line]:
    result = results[0]
    headlines = [
        _headline(result.verdict, [each.runtime for each in alike], summary)
        for summary, alike in groupby(results, result_summary)
    ]
    reasons = result.reasons
    if len(reasons) == 1:  # The headline has its text.
        reasons = tuple(replace(it, text=report.line_at(it.location)) for it in reasons if it.location)
    proved = result.proved if result.verdict != Verdict.SAFE else ()
    invariant = max(each.invariant for each in results)
    # Where time or memory ran out, a larger bound would not help. An allowance of work is for one job only.
    is_open = result.cut and all(set(each.exhausted) <= {Resource.WORK} for each in results)
    is_open = is_open and not set(FINDINGS) <= set(result.proved)
    return spaced(
        [
            headlines,
            remark_lines("", reasons, style),
            remedy_lines(result.reasons),
            _proved(proved),
            remark_lines("Invariant", list(map(Remark, invariant)) if style.full else (), style),
            remark_lines("Cut at the bound", [_quoting(it, report, style) for it in result.cut], style),
            remark_lines("Never reached", result.unreached, style),
            _assumptions_and_notes(results, style),
            paragraph(_GO_FURTHER, 2, "Hint: ") if is_open else [],
        ]
    )


def _quoting(cut: Remark, report: ReportData, style: Style) -> Remark:
    """A cut with its line of source, unless that is a bare keyword such as `from`."""
    line = report.line_at(cut.location) if cut.location else ""
    return replace(cut, text=f"{cut.text}: {style.clip(line)}") if len(line.split()) > 1 else cut


def _assumptions_and_notes(results: Sequence[Result], style: Style) -> list[Line]:
    """The notes and assumptions of some results, each once."""
    assumptions = dict.fromkeys(text for result in results for text in result.assumptions)
    notes: list[Line] = []
    for note in dict.fromkeys(note for result in results for note in result.notes):
        runtimes = [result.runtime for result in results if note in result.notes]
        notes += paragraph(note, 2, "Note: " if len(runtimes) == len(results) else f"Note ({runtimes[0]}): ")
    return spaced([remark_lines("Assumptions", [Remark(text) for text in assumptions], style), notes])


def remark_lines(title: str, remarks: Sequence[Remark], style: Style) -> list[Line]:
    head, hidden, _ = style.ends(remarks, 12)
    rows: list[Line] = [
        [Span(place(remark.location), "faint"), remark.text] if remark.location else [remark.text]
        for remark in head
    ]
    rows += gap(hidden)
    if not rows or not title:
        return table(rows, 2)
    return [["  ", Span(title, "strong")], *table(rows, 4)]
