"""Asks the bounded engine about all that an `AliasResult` leaves at `maybe`.

The open questions take turns, each turn with a larger budget of work, so a hard one never keeps an easy one
waiting for long.
"""

from dataclasses import replace

from scoopcheck.frontend.alias_queries.problem import AliasProblem, ResolvedQuery
from scoopcheck.solver.aliasing.probing.prober import RAN_OUT, Prober
from scoopcheck.solver.aliasing.probing.probes import ProbeGoal
from scoopcheck.solver.aliasing.probing.searches import Searches
from scoopcheck.solver.aliasing.results import (
    AliasEngine,
    AliasResult,
    Answer,
    QueryResult,
    assumed,
    never_reached,
)
from scoopcheck.solver.settings import Settings


def with_probes(result: AliasResult, problem: AliasProblem, settings: Settings) -> AliasResult:
    """`result`, with the answers of the bounded engine wherever the fixpoint gave none."""
    if result.reached is Answer.NO:
        return result
    searches = Searches(problem, settings)
    prober = Prober(searches, problem, settings)
    refined = result
    for _ in searches.turns():
        refined = _take_turn(prober, problem, result, refined)
    # Among all heaps the solver can only show that the point is reached, and that is not worth its time.
    if refined.reached is Answer.MAYBE and not (problem.any_heap and result.no_fixpoint is None):
        if result.no_fixpoint is None:
            searches.begin_side_turn()
        point = prober.judge(None, ProbeGoal.REACHED)
        notes = [f"Whether the point is reached is open. {RAN_OUT[each]}" for each in point.exhausted]
        refined = replace(refined, reached=point.answer, notes=(*refined.notes, *notes))
    notes_once = dict.fromkeys(refined.notes + assumed(prober.assumptions))
    return replace(refined, bound=prober.bound, notes=tuple(notes_once))


def _take_turn(prober: Prober, problem: AliasProblem, first: AliasResult, last: AliasResult) -> AliasResult:
    """Asks again about what the `last` turn left open. `first` is the result before any turn."""
    reached = last.reached
    if reached is Answer.MAYBE and first.no_fixpoint is not None:
        reached = prober.judge(None, ProbeGoal.REACHED).answer
    if reached is Answer.NO:
        return never_reached(last, [row.query for row in last.queries], AliasEngine.SMT)
    rows = tuple(
        _row(prober, query, earlier, first) if _is_open(row) else row
        for query, earlier, row in zip(problem.queries, first.queries, last.queries, strict=True)
    )
    is_shown = any(row.alias.answer is Answer.YES for row in rows)
    return replace(last, queries=rows, reached=Answer.YES if is_shown else reached)


def _is_open(row: QueryResult) -> bool:
    return any(each.answer is Answer.MAYBE for each in (row.alias, row.same_region) if each)


def _row(prober: Prober, query: ResolvedQuery, earlier: QueryResult, result: AliasResult) -> QueryResult:
    """`earlier` is the row of the query in `result`. Where both leave it open, both reasons are given."""
    alias = prober.judge(query, ProbeGoal.SAME_OBJECT)
    if not result.concurrent:
        if alias.answer is Answer.MAYBE and result.no_fixpoint is None:
            alias = replace(
                alias,
                explanation=f"{alias.explanation} {earlier.alias.explanation}",
                exhausted=tuple(dict.fromkeys(alias.exhausted + earlier.alias.exhausted)),
            )
        return QueryResult(query.text, alias)
    if alias.answer is Answer.YES:
        return QueryResult(
            query.text, alias, replace(alias, explanation="They can be one object.", witness=None)
        )
    region = prober.judge(query, ProbeGoal.SAME_REGION)
    if region.answer is Answer.NO and alias.answer is Answer.MAYBE:
        alias = replace(region, explanation="They are never in one region.")
    return QueryResult(query.text, alias, region)
