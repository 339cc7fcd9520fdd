"""Puts what the fixpoint found into an `AliasResult`: the relation, and a judgement on each query."""

from collections.abc import Sequence
from dataclasses import replace

from scoopcheck.frontend.alias_queries.problem import AliasProblem, ResolvedQuery
from scoopcheck.frontend.deadline import OutOfTime
from scoopcheck.solver.aliasing.fixpoint.objects import Loss
from scoopcheck.solver.aliasing.fixpoint.solution import Solution
from scoopcheck.solver.aliasing.fixpoint.values import GaveUp, OutOfWork
from scoopcheck.solver.aliasing.results import (
    LONG_RELATION,
    AliasEngine,
    AliasResult,
    Answer,
    Judgement,
    QueryResult,
    assumed,
    never_reached,
    out_of_time,
)
from scoopcheck.solver.results import Location, Remark, Resource
from scoopcheck.solver.settings import Progress, Settings

_OUT_OF_WORK = "the work allowed for the fixpoint ran out; a larger --timeout gives more"
_NEVER_ENTERED = "never entered from this starting heap, but perhaps from another"


def by_fixpoint(
    problem: AliasProblem, cut: int | None, settings: Settings, changes: bool, draws: bool
) -> AliasResult:
    """For sequential code. If the fixpoint gives up, the result says why.

    The `changes` are also listed where they stand in for a relation that is too long to read.
    """
    if settings.on_progress:
        settings.on_progress(Progress("fixpoint"))
    try:
        solution = Solution(problem, settings.limits, settings.deadline)
        relation = solution.relation(cut)
        is_long = problem.any_heap or len(relation.pairs) > LONG_RELATION
        frame = solution.frame() if changes or (is_long and not problem.queries) else None
        picture = solution.picture() if draws else None
        never_entered = [Remark(_NEVER_ENTERED, Location.of(start)) for start in solution.never_entered()]
    except OutOfWork as failure:
        return without_fixpoint(problem, cut, _sentence(failure.loss), Resource.WORK)
    except GaveUp as failure:
        return without_fixpoint(problem, cut, _sentence(failure.loss))
    except OutOfTime:
        return without_fixpoint(problem, cut, "time ran out", Resource.TIME)
    exhausted = (Resource.WORK,) if relation.losses and relation.is_out_of_work else ()
    losses = _remarks(relation.losses) + [Remark(_OUT_OF_WORK)] * bool(exhausted)
    if cut is not None:
        losses.append(Remark(f"paths of more than {cut} names count as aliased to everything"))
    point = solution.reached()
    result = AliasResult(
        problem.place,
        Answer.MAYBE if point.doubt else Answer.YES,
        concurrent=False,
        exact=not losses,
        relation=relation.pairs,
        abbreviations=relation.abbreviations,
        losses=tuple(losses),
        cut=cut,
        notes=assumed(solution.assumptions),
        exhausted=exhausted,
        changes=frame.changes if frame else None,
        changed_values=frame.values if frame else (),
        never_entered=tuple(never_entered),
        picture=picture,
    )
    if not point.possible:
        return never_reached(result, [query.text for query in problem.queries], AliasEngine.FIXPOINT)
    rows = tuple(QueryResult(query.text, _judge(solution, query, cut)) for query in problem.queries)
    is_shown = any(row.alias.answer is Answer.YES for row in rows)
    return replace(result, queries=rows, reached=Answer.YES if is_shown else result.reached)


def without_fixpoint(problem: AliasProblem, cut: int | None, why: str, *exhausted: Resource) -> AliasResult:
    """A result with no relation, in which every query is open unless the program does not hold the point."""
    result = AliasResult(
        problem.place, Answer.MAYBE, problem.concurrent, no_fixpoint=why, cut=cut, exhausted=exhausted
    )
    texts = [query.text for query in problem.queries]
    if not problem.points:
        return never_reached(result, texts, AliasEngine.SMT)
    unanswered = _judged(Answer.MAYBE, "The fixpoint has no relation for this program.", *exhausted)
    return replace(result, queries=tuple(QueryResult(text, unanswered) for text in texts))


def _judge(solution: Solution, query: ResolvedQuery, cut: int | None) -> Judgement:
    if cut is not None and query.length > cut:
        return _judged(Answer.MAYBE, f"A path of more than {cut} names counts as aliased to everything.")
    try:
        pair = solution.aliased(query)
    except OutOfTime:
        return out_of_time(AliasEngine.FIXPOINT)
    if not pair.possible:
        return _judged(Answer.NO, "The pair is not in the relation, which holds every alias at any bound.")
    if not pair.doubt:
        return _judged(Answer.YES, "The pair is in the relation, which is exact for these paths.")
    claim = "This was not decided" if query.instances else "The pair is in the relation, but may not be real"
    doubt = f"{claim}: {_sentence(pair.doubt)}."
    if pair.is_out_of_work:
        return _judged(Answer.MAYBE, f"{doubt} {_OUT_OF_WORK.capitalize()}.", Resource.WORK)
    return _judged(Answer.MAYBE, doubt)


def _judged(answer: Answer, explanation: str, *exhausted: Resource) -> Judgement:
    return Judgement(answer, AliasEngine.FIXPOINT, explanation, exhausted=exhausted)


def _remarks(losses: Sequence[Loss]) -> list[Remark]:
    """The losses in the order of the source, each once per line."""
    found = {(at.source.name, at.line, text): Remark(text, Location.of(at)) for at, text in losses}
    return [found[key] for key in sorted(found)]


def _sentence(loss: Loss) -> str:
    return f"at {loss.position.source.name}:{loss.position.line}, {loss.text}"
