"""The answer of `replay` as text and as JSON: whether each saved schedule still leads to its finding."""

from scoopcheck._report.check_text import finding_blocks
from scoopcheck._report.terminal import Line, Span, Style, paragraph, spaced
from scoopcheck._report.to_json import FORMAT, JsonObject, dump, finding_json
from scoopcheck._report.wording import count, series
from scoopcheck._results import Replay, Rerun

_UNCHANGED = "no class has changed, so this is no fix. The ECF, the report or scoopcheck itself must have."


def replay_text(replay: Replay, style: Style) -> str:
    if not replay.reruns:
        return style.render([["nothing to replay: the report has no finding"]])
    blocks = [[line for rerun in replay.reruns for line in _rerun(rerun)]]
    if replay.changed:
        blocks.append(paragraph(series(replay.changed, limit=None if style.full else 8), 0, "Changed: "))
    elif any(rerun.outcome == "diverged" for rerun in replay.reruns):
        blocks.append(paragraph(_UNCHANGED, 0, "Note: "))
    blocks += finding_blocks(replay.report, style)
    if all(rerun.outcome == "diverged" for rerun in replay.reruns):
        blocks.append([["Another schedule may still go wrong: `scoopcheck check` looks at all of them."]])
    return style.render(spaced(blocks))


def _rerun(rerun: Rerun) -> list[Line]:
    what = Span(f": the {rerun.verdict} under {rerun.runtime}", "strong")
    if rerun.outcome == "reproduced":
        return [[Span("reproduced", "bad"), what]]
    if rerun.outcome == "unknown":
        return [[Span("unknown", "open"), what], *paragraph(rerun.reason, 2)]
    if rerun.step is None:
        where = f"The schedule of {count(rerun.steps, 'step')} applies to its end"
    else:
        where = f"The schedule stops applying at step {rerun.step} of {rerun.steps}: {rerun.saved_step}"
    return [[Span("no longer reproduces", "good"), what], ["  ", where], *paragraph(rerun.reason, 2, "Now: ")]


def replay_json(replay: Replay) -> str:
    return dump(
        {"format": FORMAT, "changed": replay.changed, "reruns": [_rerun_json(it) for it in replay.reruns]}
    )


def _rerun_json(rerun: Rerun) -> JsonObject:
    record: JsonObject = {"runtime": rerun.runtime, "verdict": rerun.verdict, "outcome": rerun.outcome}
    return record | (
        finding_json(rerun.finding) if rerun.finding else {"step": rerun.step, "reason": rerun.reason}
    )
