"""The alias analysis: the fixpoint where the code is sequential, and then probes for what is left open."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from scoopcheck.frontend.alias_queries.problem import AliasProblem
from scoopcheck.frontend.python_limits import room_for_engines
from scoopcheck.solver.aliasing.fixpoint.answers import by_fixpoint, without_fixpoint
from scoopcheck.solver.aliasing.probing.answers import with_probes
from scoopcheck.solver.aliasing.results import (
    AliasEngine,
    AliasResult,
    Answer,
    Judgement,
    QueryResult,
    out_of_time,
)
from scoopcheck.solver.results import Resource
from scoopcheck.solver.settings import Settings

_CONCURRENT = "the code is concurrent, and the fixpoint is for sequential code"
_GIVEN_HEAP = (
    "The routine starts from a heap in which all paths differ. Any attribute may be Void or have any value, "
    "and every object is of the very class that its entity is declared with."
)
_ANY_HEAP = (
    "The routine starts from any heap that the types allow, with objects of any of the project's heirs, and "
    "once routines may have run. An heir that redefines this very routine is left out."
)
_NOT_ALL_HEAPS = "The solver found no such execution, but it does not try heirs, or onces that ran before."
_NOT_ALL_PATHS = "The solver found no such execution, but it tries only the shortest two paths."


def analyse(
    problem: AliasProblem,
    engine: AliasEngine,
    cut: int | None,
    settings: Settings,
    changes: bool = False,
    draws: bool = False,
) -> AliasResult:
    """The relation at the point, and an answer to each query. What a budget leaves open is `maybe`."""
    with room_for_engines():
        if problem.concurrent:
            result = without_fixpoint(problem, cut, _CONCURRENT)
        elif engine is AliasEngine.SMT:
            result = without_fixpoint(problem, cut, "the engine is smt")
        else:
            result = by_fixpoint(problem, cut, settings, changes, draws)
        # Of a library's routine, it is not worth the solver's time to ask only whether it gets to the point.
        is_wanted = engine is AliasEngine.AUTO and (problem.queries or not problem.given)
        if is_wanted or engine is AliasEngine.SMT or problem.concurrent:
            probed = with_probes(result, problem, settings)
            result = _without_unproved(problem, probed, result)
        if problem.concurrent and cut is not None and result.reached is not Answer.NO:
            # The interpreter takes longer to import than the fixpoint of a small program takes to run.
            from scoopcheck.solver.aliasing.probing.listing import with_listing

            result = with_listing(result, problem, cut, settings)
    assumed = tuple(f"It is assumed that {text}." for text in problem.program.assumptions)
    notes = (_ANY_HEAP if problem.any_heap else _GIVEN_HEAP,) * bool(problem.given) + assumed + result.notes
    return replace(_with_shortages(result), notes=notes)


def _without_unproved(problem: AliasProblem, probed: AliasResult, before: AliasResult) -> AliasResult:
    """Takes back each `no` of the solver where it has tried only some of the heaps, or some of the paths."""
    if before.reached is Answer.NO or (probed.reached is Answer.NO and not problem.any_heap):
        return probed
    rows = []
    for query, row, earlier in zip(problem.queries, probed.queries, before.queries, strict=True):
        why = _NOT_ALL_HEAPS if problem.any_heap else _NOT_ALL_PATHS if query.instances else None
        # What the solver says short of a `yes` is only about the first pair of an expression's paths.
        is_partial = row.alias.answer is Answer.NO or (query.instances and row.alias.answer is Answer.MAYBE)
        if why and is_partial and row.alias is not earlier.alias and earlier.alias.answer is not Answer.NO:
            row = replace(row, alias=replace(earlier.alias, explanation=f"{why} {earlier.alias.explanation}"))
        if why and row.same_region and row.same_region.answer is Answer.NO:
            row = replace(row, same_region=Judgement(Answer.MAYBE, AliasEngine.SMT, why))
        rows.append(row)
    reached = before.reached if probed.reached is Answer.NO else probed.reached
    return replace(probed, queries=tuple(rows), reached=reached)


def of_class(name: str, routines: Sequence[AliasResult]) -> AliasResult:
    """The result for all the routines of a class."""
    exhausted = tuple(each for each in Resource if any(each in result.exhausted for result in routines))
    return AliasResult(
        f"the end of each routine of {name}",
        Answer.MAYBE,
        concurrent=any(result.concurrent for result in routines),
        exact=all(result.exact for result in routines),
        timed_out=any(result.timed_out for result in routines),
        exhausted=exhausted,
        routines=tuple(routines),
    )


def not_loaded(at: str | None, queries: Iterable[str], engine: AliasEngine) -> AliasResult:
    """The result if time runs out while the program is being read."""
    late = out_of_time(AliasEngine.SMT if engine is AliasEngine.SMT else AliasEngine.FIXPOINT)
    return AliasResult(
        at or "the end",
        Answer.MAYBE,
        concurrent=False,
        no_fixpoint="time ran out",
        queries=tuple(QueryResult(text, late) for text in queries),
        timed_out=True,
        exhausted=(Resource.TIME,),
    )


def _with_shortages(result: AliasResult) -> AliasResult:
    """Adds what the queries ran out of to what the relation did."""
    aliases = [*result.exhausted, *(each for row in result.queries for each in row.alias.exhausted)]
    regions = [each for row in result.queries if row.same_region for each in row.same_region.exhausted]
    exhausted = tuple(each for each in Resource if each in aliases + regions)
    return replace(result, timed_out=Resource.TIME in aliases, exhausted=exhausted)
