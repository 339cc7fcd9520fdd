"""Answers alias queries: by the fixpoint where the code is sequential, and by the solver for what is left."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.frontend.python_limits import room_for_engines
from scoopcheck.solver.aliasing.loading import EiffelOptions, load_subject
from scoopcheck.solver.aliasing.objects import Loss
from scoopcheck.solver.aliasing.probes import Ask
from scoopcheck.solver.aliasing.results import AliasResult, Answer, Engine, Judgement, QueryResult
from scoopcheck.solver.aliasing.solution import Solution
from scoopcheck.solver.aliasing.subject import Question, Subject
from scoopcheck.solver.aliasing.values import GaveUp
from scoopcheck.solver.budget import Limits
from scoopcheck.solver.evidence import Aim
from scoopcheck.solver.results import Location, Remark, Runtime
from scoopcheck.solver.settings import Progress, Settings

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from scoopcheck.solver.aliasing.bounded import Bounded

_SECONDS_TO_REACH = 5.0
"""For the solver to find a way to the point, when the fixpoint has already given the relation."""

_NO_TIME = "time ran out"
_NEVER_REACHED = "The point is never reached."
_GIVEN_HEAP = (
    "The routine starts from a heap in which all paths differ. Any attribute may be Void or have any value, "
    "and every object is of the very class that its entity is declared with."
)


def analyse(
    paths: Sequence[str | os.PathLike[str]],
    *,
    at: str | None = None,
    routine: str | None = None,
    queries: Sequence[str] = (),
    cut: int | None = None,
    engine: Engine = Engine.AUTO,
    bound: int = 4,
    prove: bool = False,
    runtimes: Sequence[Runtime] = tuple(Runtime),
    root: str | None = None,
    target: str | None = None,
    constants: Mapping[str, str] | None = None,
    contracts: bool = False,
    deadline: Deadline | None = None,
    limits: Limits | None = None,
    executor: Executor | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    on_query: Callable[[str, str], None] | None = None,
) -> AliasResult:
    """The aliases at a point of one `.alias` file, or of an Eiffel project. Raises `InputError`.

    `at` is "LINE" or "FILE:LINE", and `routine` is "CLASS.name". What time leaves open is `maybe`.
    """
    settings = Settings(
        tuple(runtimes),
        Aim(bound, prove),
        limits=limits or Limits(),
        deadline=deadline or Deadline(),
        executor=executor,
        on_progress=on_progress,
        on_query=on_query,
    )
    options = EiffelOptions(routine, root, target, constants or {}, contracts)
    try:
        subject = load_subject(paths, at, queries, options, settings.deadline)
    except OutOfTime:
        rows = tuple(QueryResult(text, _out_of_time(engine)) for text in queries)
        return AliasResult(
            at or "the end", Answer.MAYBE, False, no_fixpoint=_NO_TIME, queries=rows, timed_out=True
        )
    return answer(subject, Engine(engine), cut, settings)


def answer(subject: Subject, engine: Engine, cut: int | None, settings: Settings) -> AliasResult:
    with room_for_engines():
        return _Analysis(subject, engine, cut, settings).result()


class _Analysis:
    def __init__(self, subject: Subject, engine: Engine, cut: int | None, settings: Settings) -> None:
        self._subject, self._cut, self._settings, self._engine = subject, cut, settings, engine
        self._concurrent = subject.concurrent
        self._may_solve = engine is not Engine.FIXPOINT or self._concurrent
        self._solution: Solution | None = None
        self._solved = False

    def result(self) -> AliasResult:
        subject, deadline = self._subject, self._settings.deadline
        blank = AliasResult(subject.place, Answer.MAYBE, self._concurrent, cut=self._cut)
        result = self._with_relation(blank)
        reached, count = result.reached if subject.points else Answer.NO, len(subject.questions)
        if reached is Answer.MAYBE and self._solution is None and self._may_solve:
            reached = self._ask(None, Ask.REACHED, count + 1).answer
        rows = tuple(self._row(each, reached, count - index) for index, each in enumerate(subject.questions))
        given = {row.alias.answer for row in rows}
        is_late = not deadline.left() or (self._solved and self._solver.timed_out)
        if Answer.YES in given:
            reached = Answer.YES
        elif reached is Answer.MAYBE and self._solution is not None and self._may_solve:
            reached = self._solver.judge(None, Ask.REACHED, deadline.within(_SECONDS_TO_REACH)).answer
        return replace(
            result,
            reached=reached,
            queries=rows,
            bound=self._solver.bound if self._solved else None,
            notes=self._notes(),
            timed_out=(result.no_fixpoint == _NO_TIME or Answer.MAYBE in given) and is_late,
        )

    def _notes(self) -> tuple[str, ...]:
        assumptions = [*(self._solution.assumptions if self._solution else ())]
        assumptions += self._solver.assumptions if self._solved else ()
        notes = [f"Assumed: {text}" for text in dict.fromkeys(assumptions)]
        return (_GIVEN_HEAP, *notes) if self._subject.given else tuple(notes)

    def _with_relation(self, result: AliasResult) -> AliasResult:
        if self._concurrent:
            return replace(
                result, no_fixpoint="the code is concurrent, and the fixpoint is for sequential code"
            )
        if self._engine is Engine.SMT:
            return replace(result, no_fixpoint="the engine is smt")
        if self._settings.on_progress:
            self._settings.on_progress(Progress("fixpoint"))
        try:
            solution = Solution(self._subject, self._settings.deadline)
            pairs, abbreviations, losses = solution.relation(self._cut)
        except GaveUp as failure:
            return replace(result, no_fixpoint=_sentence(failure.loss))
        except OutOfTime:
            return replace(result, no_fixpoint=_NO_TIME)
        self._solution = solution
        remarks = _remarks(losses)
        if self._cut is not None:
            remarks.append(Remark(f"paths of more than {self._cut} names count as aliased to everything"))
        possible, doubt = solution.reached()
        reached = Answer.NO if not possible else Answer.MAYBE if doubt else Answer.YES
        return replace(
            result,
            reached=reached,
            exact=not remarks,
            relation=pairs,
            abbreviations=abbreviations,
            losses=tuple(remarks),
        )

    def _row(self, question: Question, reached: Answer, remaining: int) -> QueryResult:
        """The time that is left is shared among the `remaining` questions."""
        if reached is Answer.NO:
            never = Judgement(Answer.NO, Engine.FIXPOINT if self._solution else Engine.SMT, _NEVER_REACHED)
            return QueryResult(question.text, never, never if self._concurrent else None)
        if self._concurrent:
            return self._concurrent_row(question, remaining)
        alias = self._by_fixpoint(question)
        if alias.answer is Answer.MAYBE and self._may_solve:
            solved = self._ask(question, Ask.SAME_OBJECT, remaining)
            both = solved.answer is Answer.MAYBE and self._solution is not None
            alias = (
                replace(solved, explanation=f"{solved.explanation} {alias.explanation}") if both else solved
            )
        return QueryResult(question.text, alias)

    def _concurrent_row(self, question: Question, remaining: int) -> QueryResult:
        alias = self._ask(question, Ask.SAME_OBJECT, remaining + 1)
        if alias.answer is Answer.YES:
            return QueryResult(
                question.text, alias, replace(alias, explanation="They can be one object.", witness=None)
            )
        region = self._ask(question, Ask.SAME_REGION, remaining)
        if region.answer is Answer.NO and alias.answer is Answer.MAYBE:
            alias = replace(region, explanation="They are never in one region.")
        return QueryResult(question.text, alias, region)

    def _by_fixpoint(self, question: Question) -> Judgement:
        def judged(verdict: Answer, explanation: str) -> Judgement:
            return Judgement(verdict, Engine.FIXPOINT, explanation)

        if self._solution is None:
            return judged(Answer.MAYBE, "The fixpoint has no relation for this program.")
        if self._cut is not None and question.length > self._cut:
            return judged(
                Answer.MAYBE, f"A path of more than {self._cut} names counts as aliased to everything."
            )
        try:
            possible, doubt = self._solution.aliased(question)
        except OutOfTime:
            return _out_of_time(Engine.FIXPOINT)
        if not possible:
            return judged(Answer.NO, "The pair is not in the relation, which holds every alias at any bound.")
        if doubt:
            return judged(
                Answer.MAYBE, f"The pair is in the relation, but may not be real: {_sentence(doubt)}."
            )
        return judged(Answer.YES, "The pair is in the relation, which is exact for these paths.")

    def _ask(self, question: Question | None, ask: Ask, remaining: int) -> Judgement:
        deadline = self._settings.deadline
        if not deadline.left():
            return _out_of_time(Engine.SMT)
        return self._solver.judge(question, ask, deadline.within(deadline.left() / remaining))

    @cached_property
    def _solver(self) -> Bounded:
        # Z3 takes longer to import than the fixpoint of a small program takes to run.
        from scoopcheck.solver.aliasing.bounded import Bounded

        self._solved = True
        return Bounded(self._subject, self._settings)


def _out_of_time(engine: Engine) -> Judgement:
    return Judgement(Answer.MAYBE, Engine.SMT if engine == Engine.SMT else Engine.FIXPOINT, "Time ran out.")


def _remarks(losses: Sequence[Loss]) -> list[Remark]:
    """In the order of the source, and once per line."""
    found = {(at.source.name, at.line, text): Remark(text, Location.of(at)) for at, text in losses}
    return [found[key] for key in sorted(found)]


def _sentence(loss: Loss) -> str:
    return f"at {loss.position.source.name}:{loss.position.line}, {loss.text}"
