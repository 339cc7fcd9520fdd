"""The answer of `alias` as text: the answers to the queries, or else the relation."""

from dataclasses import replace

from scoopcheck._report.causes import KeyStep
from scoopcheck._report.check_text import remark_lines
from scoopcheck._report.finding_text import input_lines, schedule_lines
from scoopcheck._report.terminal import Line, Span, Style, Tone, gap, paragraph, spaced, table
from scoopcheck._report.wording import count, describe_step, place
from scoopcheck.solver.aliasing.results import (
    LONG_RELATION,
    AliasResult,
    Answer,
    Branch,
    Extent,
    Judgement,
    QueryResult,
    Witness,
)

_TONES: dict[Answer, Tone] = {Answer.YES: "bad", Answer.NO: "good", Answer.MAYBE: "open"}
_NEVER_ENTERED = "Branches never entered from this starting heap (see --given and --any-heap)"


def alias_text(result: AliasResult, style: Style, only_changes: bool = False) -> str:
    """With `only_changes`, the relation is left out unless the style is full."""
    parts = result.routines or (result,)
    pure = [part for part in result.routines if only_changes and not style.full and _changes_nothing(part)]
    blocks = [block for part in parts if part not in pure for block in _blocks(part, style, only_changes)]
    if pure:
        names = ", ".join(str(part.routine).partition(".")[2] for part in pure)
        blocks.append(paragraph(names, 0, "Nothing changes in: "))
    notes = dict.fromkeys(note for part in parts for note in part.notes)
    blocks.append([line for note in notes for line in paragraph(note, 0, "Note: ")])
    return style.render(spaced(blocks))


def _changes_nothing(result: AliasResult) -> bool:
    is_all = not (result.changed_values or result.never_entered or result.queries)
    return result.changes == () and result.reached != Answer.NO and is_all


def _blocks(result: AliasResult, style: Style, only_changes: bool) -> list[list[Line]]:
    blocks: list[list[Line]] = []
    is_reached = result.reached != Answer.NO
    if not is_reached:
        blocks.append(
            [[Span("never reached", "open"), Span(f": no execution gets to {result.point}", "strong")]]
        )
    if result.queries:
        blocks.append([[Span(result.routine, "strong")]] if result.routine else [])
        blocks.append([line for query in result.queries for line in _query(query, result.concurrent, style)])
    if is_reached and (only_changes or result.changes is not None):
        blocks.append(_changes(result))
    has_relation = is_reached and not result.queries and (style.full or not only_changes)
    if has_relation:
        blocks.append(_relation(result, style))
    is_open = has_relation or any(query.alias.answer == Answer.MAYBE for query in result.queries)
    if style.full or (
        is_open and is_reached and not result.extent
    ):  # A `yes` or `no` holds whatever was lost.
        blocks.append(remark_lines("Precision was lost", result.losses, style))
    branches = [replace(branch, text="") for branch in result.never_entered]
    blocks.append(remark_lines(_NEVER_ENTERED, branches, style))
    if result.no_fixpoint is not None and not result.extent:
        blocks.append(paragraph(result.no_fixpoint, 0, "The fixpoint was not used: "))
    return blocks


def _changes(result: AliasResult) -> list[Line]:
    if result.changes is None:
        return [
            [
                Span("no list of changes", "open"),
                Span(f": it was not worked out for {result.point}", "strong"),
            ]
        ]
    rows = [[change.field, "may become " + " or ".join(change.becomes)] for change in result.changes]
    rows += [[field, "may get another value"] for field in result.changed_values]
    found = count(len(rows), "field") + " may change" if rows else "nothing changes"
    return spaced([[[Span(f"{found} up to {result.point}", "strong")]], table(rows, 2)])


def _relation(result: AliasResult, style: Style) -> list[Line]:
    if result.no_fixpoint is not None and result.extent is None:
        advice = "raise --timeout" if result.timed_out else "ask about two paths, with --query 'a ~ b'"
        if result.concurrent and not result.timed_out:
            advice += ", or list the short ones with --cut 2"
        where = f" at {result.point}" if result.routine else ""
        return [[Span("no relation", "open"), Span(f"{where}: {advice}", "strong")]]
    quality = Span("exact", "good") if result.exact else Span("approximate", "open")
    found = count(len(result.relation), "pair") if result.relation else "no aliases"
    if result.extent:
        quality = Span(result.extent, "good" if result.extent == Extent.PROVED else "open")
        found += f" up to length {result.cut}"
    lines: list[Line] = [[quality, Span(f": {found} at {result.point}", "strong")]]
    shown, hidden, _ = style.ends(result.relation, LONG_RELATION if result.changes else len(result.relation))
    pairs: list[Line] = [["  ", left, Span(" ~ ", "mark"), right] for left, right in shown]
    pairs += [[Span(f"  ... {hidden:,} more; --full shows all", "faint")]] * bool(hidden)
    names: list[Line] = [[f"  where {name} = {meaning}"] for name, meaning in result.abbreviations]
    return spaced([lines, pairs, [] if hidden else names])


def _query(query: QueryResult, concurrent: bool, style: Style) -> list[Line]:
    lines = _judgement(query.query, query.alias, 0, concurrent, style)
    if region := query.same_region:
        if region.witness == query.alias.witness:
            region = replace(region, witness=None)
        lines += _judgement("in the same region", region, 2, concurrent, style)
    return lines


def _judgement(
    question: str, judgement: Judgement, indent: int, concurrent: bool, style: Style
) -> list[Line]:
    answer = Span(judgement.answer, _TONES[judgement.answer])
    engine = Span(f" ({judgement.engine})", "faint")
    lines: list[Line] = [[" " * indent, Span(f"{question}: ", "strong"), answer, engine]]
    lines += paragraph(judgement.explanation, indent + 2)
    return lines + (_witness(judgement.witness, indent + 2, concurrent, style) if judgement.witness else [])


def _witness(witness: Witness, indent: int, concurrent: bool, style: Style) -> list[Line]:
    rows: list[list[Span | str]] = [
        [
            Span(place(decision.location), "faint"),
            f"takes `{decision.taken}`"
            if isinstance(decision, Branch)
            else f"loops {count(decision.count, 'time')}",
            decision.task if concurrent else "",
        ]
        for decision in witness.decisions
    ]
    head, hidden, tail = style.ends(rows, 6, 6)
    # The reservations and the inputs decide an execution.
    keys = [
        KeyStep(time, step, describe_step(step))
        for time, step in enumerate(witness.schedule)
        if step.action in ("reserve", "input")
    ]
    if concurrent:
        schedule = schedule_lines(witness.schedule, keys, style, witness.runtime, indent)
    else:
        schedule = input_lines(witness.schedule, style, indent)
    return table([*head, *gap(hidden), *tail], indent) + schedule
