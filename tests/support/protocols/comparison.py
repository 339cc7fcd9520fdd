"""Holds what an engine says of a program, fact by fact, against the plain search."""

import math
import time
from dataclasses import dataclass, replace

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.budget import Limits
from scoopcheck.solver.check import gather_evidence
from scoopcheck.solver.evidence import Aim, Cleared, Found, Proved
from scoopcheck.solver.interpreter.search import SearchOutcome, search
from scoopcheck.solver.results import ALL_FINDINGS, FINDINGS, Runtime, Verdict
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.stopwatch import Stopwatch
from scoopcheck.solver.verdict import verdict_of
from support.compare import SECONDS, described, program_of

MAX_STATES = 1_500
SEARCH = "search"
TOO_LARGE = "too large"


@dataclass(frozen=True)
class Yardstick:
    """What the plain search sees under one runtime. `past_losses` also goes on after a lost exception."""

    plain: SearchOutcome
    past_losses: SearchOutcome

    def verdict(self, sought):
        outcome = replace(self.plain, findings=self.plain.findings.intersection(sought))
        return outcome.verdict if outcome.complete else TOO_LARGE


@dataclass(frozen=True)
class Answer:
    """What one engine, or the search, says of one program. `searched` is the verdict of the search."""

    seed: int
    engine: str
    runtime: Runtime
    livelocks: bool
    verdict: str
    searched: str
    fault: str = ""
    seconds: float = 0.0
    proved: tuple[Verdict, ...] = ()

    @property
    def is_decided(self):
        return self.verdict in (*ALL_FINDINGS, Verdict.SAFE)

    def __str__(self):
        case = f"seed {self.seed}, {self.runtime}{' with livelocks' * self.livelocks}"
        said = f"{case}: {self.engine} says {self.verdict}, the search {self.searched}"
        return f"{said}: {self.fault}" if self.fault else said


def compare(sample, engines, seconds=SECONDS, aims=(FINDINGS, ALL_FINDINGS)):
    """The answers of the search and of each engine alone, under each runtime. `aims` say what is sought."""
    program = program_of(sample)
    start = time.process_time()
    searchable = program_of(replace(sample, files=sample.twin)) if sample.twin else program
    yardsticks = {runtime: yardstick_of(searchable, runtime, sample.inputs) for runtime in Runtime}
    spent = (time.process_time() - start) / (len(aims) * len(Runtime))
    answers = []
    for sought in aims:
        searched = [
            Answer(
                sample.seed,
                SEARCH,
                runtime,
                Verdict.LIVELOCK in sought,
                yardstick.verdict(sought),
                yardstick.verdict(sought),
                "; ".join(f"it reached what is not modelled: {it}" for it in yardstick.plain.unsupported),
                spent,
            )
            for runtime, yardstick in yardsticks.items()
        ]
        answers += searched
        for engine in engines:
            aim, limits = Aim(sample.bound, sought=sought), Limits(seconds)
            settings = Settings(tuple(Runtime), aim, engine, limits, Deadline(seconds))
            answers += _answers(sample, program, settings, yardsticks, searched)
    return answers


def yardstick_of(program, runtime, integers=()):
    plain = search(program, runtime, MAX_STATES, integers=integers, livelocks=True)
    if Verdict.FAILURE not in plain.findings:
        return Yardstick(plain, plain)
    return Yardstick(plain, search(program, runtime, MAX_STATES, None, integers, True, livelocks=True))


def _answers(sample, program, settings, yardsticks, searched):
    """Both runtimes are checked in one go, as an engine may let one answer for the other."""
    start = time.process_time()
    try:
        gathered = gather_evidence(program, settings, Stopwatch(None))
        results = [verdict_of(evidence, {}) for evidence in gathered]
    except Exception as error:
        fault = described(error)
        return [replace(answer, engine=settings.engine, verdict="error", fault=fault) for answer in searched]
    seconds = (time.process_time() - start) / len(searched)
    return [
        replace(
            answer,
            engine=settings.engine,
            verdict=result.verdict,
            fault=fault_of(evidence, yardsticks[answer.runtime], sample),
            seconds=seconds,
            proved=result.proved,
        )
        for answer, evidence, result in zip(searched, gathered, results, strict=True)
    ]


def fault_of(evidence, yardstick, sample):
    """The first fact that the search refutes; empty if there is none.

    The verdict follows from these facts. It may be a finding of lower rank than the search's, but only if the
    engine has not ruled the other out. A search that gave up can only refute a fact with a finding.
    """
    plain = yardstick.plain
    for fact in evidence.all(Proved):
        if fact.verdict in plain.findings:
            return f"{fact.verdict} is proved absent, but is reachable"
        if fact.verdict in yardstick.past_losses.findings:
            return f"{fact.verdict} is proved absent, but is reachable after a lost exception"
    covered = math.inf if sample.may_exceed else sample.bound
    for fact in evidence.all(Cleared):
        if fact.bound >= covered and fact.verdict in plain.findings:
            return f"{fact.verdict} is cleared up to bound {fact.bound}, but is reachable"
    for fact in evidence.all(Found):
        if plain.complete and fact.finding.verdict not in plain.findings:
            return f"no execution reaches a {fact.finding.verdict}"
    return ""
