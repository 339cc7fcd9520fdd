"""The answer of `check` as text: findings first, and what holds under both runtimes only once."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from scoopcheck._report.advice import difference, hint
from scoopcheck._report.finding_text import finding_body, variant_body
from scoopcheck._report.grouping import Case, cases, is_variant
from scoopcheck._report.terminal import Line, Span, Style, Tone, gap, paragraph, spaced, table
from scoopcheck._report.wording import finding_summary, place, result_summary, series
from scoopcheck._results import Report
from scoopcheck.solver.results import FINDINGS, Remark, Result, Verdict

_GO_FURTHER = "a larger --bound covers more, and --prove keeps doubling it."


def check_text(report: Report, style: Style) -> str:
    blocks = finding_blocks(report, style)
    found = [result for result in report.results if result.findings]
    blocks += [_ruled_out(found), _small_print(found, style)]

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
    return style.render(spaced(blocks))


def finding_blocks(report: Report, style: Style) -> list[list[Line]]:
    blocks: list[list[Line]] = []
    shown: list[Case] = []
    for case in cases(report.results):
        summary = style.clip(finding_summary(case.finding), 200)
        blocks.append([_headline(case.finding.verdict, case.runtimes, summary)])
        if shown and not style.full and is_variant(case, shown[-1]):
            blocks.append(variant_body(case, shown[-1], report, style))
            continue
        blocks.append(finding_body(case, report, style))
        if (advice := hint(case.finding)) and advice not in (hint(earlier.finding) for earlier in shown):
            blocks.append(paragraph(advice, 2, "Hint: "))
        shown.append(case)
    return blocks


def _headline(verdict: Verdict, runtimes: Sequence[str], summary: str) -> Line:
    tones: dict[Verdict, Tone] = {Verdict.SAFE: "good", Verdict.BOUNDED: "open", Verdict.UNKNOWN: "open"}
    return [Span(verdict, tones.get(verdict, "bad")), Span(f" under {series(runtimes)}: {summary}", "strong")]


def _claims(result: Result) -> tuple[object, ...]:
    """Results with no finding share a block if these are equal. Their bounds and small print may differ."""
    return result.verdict, result.proved, result.cut, result.unreached, result.reasons


def _ruled_out(results: Sequence[Result]) -> list[Line]:
    """Someone who hunts a hang, and is shown an exception, wants to know whether to look further."""
    worse = [
        verdict
        for verdict in FINDINGS
        if results and all(verdict in it.proved and verdict in _outranking(it.verdict) for it in results)
    ]
    return _proved(worse)


def _outranking(verdict: Verdict) -> Sequence[Verdict]:
    return FINDINGS[: FINDINGS.index(verdict)]


def _proved(verdicts: Sequence[Verdict]) -> list[Line]:
    return paragraph(f"no {series(verdicts, 'or')} at any bound.", 2, "Proved: ") if verdicts else []


def _no_finding(results: Sequence[Result], report: Report, style: Style) -> list[Line]:
    result = results[0]
    headlines = [
        _headline(result.verdict, [each.runtime for each in alike], summary)
        for summary, alike in groupby(results, result_summary)
    ]
    reasons = result.reasons
    if len(reasons) == 1:  # The headline has its text.
        reasons = tuple(replace(it, text=report.line_at(it.location)) for it in reasons if it.location)
    proved = result.proved if result.verdict != Verdict.SAFE else ()
    # Where something ran out, a larger bound would not help.
    is_open = result.cut and not any(each.exhausted for each in results)
    return spaced(
        [
            headlines,
            remark_lines("", reasons, style),
            _proved(proved),
            remark_lines("Cut at the bound", [_quoting(it, report, style) for it in result.cut], style),
            remark_lines("Never reached", result.unreached, style),
            _small_print(results, style),
            paragraph(_GO_FURTHER, 2, "Hint: ") if is_open else [],
        ]
    )


def _quoting(cut: Remark, report: Report, style: Style) -> Remark:
    """Adds the line, unless that is a bare keyword such as `from`."""
    line = report.line_at(cut.location) if cut.location else ""
    return replace(cut, text=f"{cut.text}: {style.clip(line)}") if len(line.split()) > 1 else cut


def _small_print(results: Sequence[Result], style: Style) -> list[Line]:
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
