"""Answers alias queries at bound k, by asking the solver whether a probe can raise its exception."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.aliasing.probes import FOUND, Ask, probed
from scoopcheck.solver.aliasing.reachability import reach
from scoopcheck.solver.aliasing.results import Answer, Engine, Judgement
from scoopcheck.solver.aliasing.subject import Question, Subject
from scoopcheck.solver.aliasing.witnesses import witness_of
from scoopcheck.solver.check import check
from scoopcheck.solver.results import Remark, Runtime, Verdict
from scoopcheck.solver.settings import Settings

_DOES = {
    Ask.REACHED: "reaches the point",
    Ask.SAME_OBJECT: "makes them one object",
    Ask.SAME_REGION: "puts them in one region",
}


class Bounded:
    """`assumptions` collects what the answers rest on, and `bound` is the largest at which one was given.

    `timed_out` says that a question's share of the time ran out before the bound was searched.
    """

    def __init__(self, subject: Subject, settings: Settings) -> None:
        self.assumptions: dict[str, None] = {}
        self.bound, self.timed_out = settings.aim.bound, False
        self._searches = count(1)
        self._subject, self._settings, self._concurrent = subject, settings, subject.concurrent
        # One task alone never waits, so the runtimes agree on it.
        self._runtimes = settings.runtimes if self._concurrent else settings.runtimes[-1:]
        self._hidden: dict[tuple[str, Runtime], str | None] = {}

    def judge(self, question: Question | None, ask: Ask, deadline: Deadline) -> Judgement:
        """`yes` under one runtime is `yes`, and `no` has to hold under all."""
        program, does = probed(self._subject, question, ask), _DOES[ask]
        doubts = []
        for index, runtime in enumerate(self._runtimes):
            share = deadline.within(deadline.left() / (len(self._runtimes) - index))
            found = reach(program, self._search(question, runtime, share), FOUND)
            self.bound = max(self.bound, found.bound)
            self.assumptions.update(dict.fromkeys(found.assumptions))
            if found.witness:
                under = f" under {runtime}" if self._concurrent else ""
                witness = witness_of(found.witness, runtime, self._concurrent)
                return Judgement(Answer.YES, Engine.SMT, f"A replayed execution{under} {does}.", witness)
            if found.complete:
                doubts.append(question and self._why_hidden(question, runtime, share))
            elif found.exhausted:
                doubts.append(
                    f"No execution within bound {found.bound} {does}, but some go beyond that bound."
                )
            else:
                self.timed_out |= not share.left()
                doubts.append(
                    f"No execution was found that {does}, but not all were searched{_listed(found.reasons)}."
                )
        if doubt := next(filter(None, doubts), None):
            return Judgement(Answer.MAYBE, Engine.SMT, doubt)
        return Judgement(Answer.NO, Engine.SMT, f"No execution {does}, and none was cut short by the bound.")

    def _search(self, question: Question | None, runtime: Runtime, deadline: Deadline) -> Settings:
        """The settings of one search. Each names its queries alike, so its number goes before the name."""
        on_query, prefix = self._settings.on_query, f"search{next(self._searches):02}-"
        on_progress = self._settings.on_progress
        stage = f"probing {question.text}" if question else "reaching the point"
        return replace(
            self._settings,
            runtimes=(runtime,),
            aim=replace(self._settings.aim, prove=self._settings.aim.prove and question is not None),
            engine="smt",
            deadline=deadline,
            on_progress=(lambda step: on_progress(replace(step, stage=stage))) if on_progress else None,
            on_query=(lambda name, text: on_query(prefix + name, text)) if on_query else None,
        )

    def _why_hidden(self, question: Question, runtime: Runtime, deadline: Deadline) -> str | None:
        """Why a probe that found nothing may not have seen all: it can wait for ever to read a region."""
        if not self._concurrent:
            return None
        if (question.text, runtime) not in self._hidden:
            self._hidden[question.text, runtime] = self._hang(question, runtime, deadline)
        return self._hidden[question.text, runtime]

    def _hang(self, question: Question, runtime: Runtime, deadline: Deadline) -> str | None:
        leaving = probed(self._subject, question, Ask.LEAVES_REGION)
        if reach(leaving, self._search(question, runtime, deadline), FOUND).complete:
            return None
        (result,) = check(
            probed(self._subject, question, Ask.NOTHING), self._search(question, runtime, deadline)
        )
        if result.verdict is Verdict.SAFE:
            return None
        cause = f"there can be a {result.verdict}" if result.findings else "a hang was not ruled out"
        return f"None was found, but the paths lead into other regions, and under {runtime} {cause}."


def _listed(reasons: Iterable[Remark]) -> str:
    texts = [f"{r.text} ({r.location.file}:{r.location.line})" if r.location else r.text for r in reasons]
    return ": " + "; ".join(texts[:3]).rstrip(".") if texts else ""
