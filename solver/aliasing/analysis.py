"""The alias analysis: the fixpoint where the code is sequential, and then probes for what is left open."""

from collections.abc import Iterable
from dataclasses import replace

from scoopcheck.frontend.alias_queries.problem import AliasProblem
from scoopcheck.frontend.python_limits import room_for_engines
from scoopcheck.solver.aliasing.fixpoint.answers import by_fixpoint, without_fixpoint
from scoopcheck.solver.aliasing.probing.answers import with_probes
from scoopcheck.solver.aliasing.results import AliasEngine, AliasResult, Answer, QueryResult, out_of_time
from scoopcheck.solver.results import Resource
from scoopcheck.solver.settings import Settings

_CONCURRENT = "the code is concurrent, and the fixpoint is for sequential code"
_GIVEN_HEAP = (
    "The routine starts from a heap in which all paths differ. Any attribute may be Void or have any value, "
    "and every object is of the very class that its entity is declared with."
)


def analyse(problem: AliasProblem, engine: AliasEngine, cut: int | None, settings: Settings) -> AliasResult:
    """The relation at the point, and an answer to each query. What a budget leaves open is `maybe`."""
    with room_for_engines():
        if problem.concurrent:
            result = without_fixpoint(problem, cut, _CONCURRENT)
        elif engine is AliasEngine.SMT:
            result = without_fixpoint(problem, cut, "the engine is smt")
        else:
            result = by_fixpoint(problem, cut, settings)
        if engine is not AliasEngine.FIXPOINT or problem.concurrent:
            result = with_probes(result, problem, settings)
    assumed = tuple(f"It is assumed that {text}." for text in problem.program.assumptions)
    notes = (_GIVEN_HEAP,) * bool(problem.given) + assumed + result.notes
    return replace(_with_shortages(result), notes=notes)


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
