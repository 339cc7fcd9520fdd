"""Turns what an exploration shows into facts: it replays each suspect, and says what a whole graph proves."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from scoopcheck.frontend.core import Assumption, Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.python_limits import room_for_engines
from scoopcheck.frontend.traversal import instructions
from scoopcheck.solver.budget import STEPS_TO_WAIT, StatesWork
from scoopcheck.solver.evidence import (
    Aim,
    Assumed,
    Cleared,
    Crowded,
    Doubt,
    Exhausted,
    Fact,
    Found,
    Proved,
    Searched,
    Undecided,
)
from scoopcheck.solver.interpreter import findings
from scoopcheck.solver.interpreter.compiler import Executable
from scoopcheck.solver.interpreter.livelocks import replay_livelock
from scoopcheck.solver.interpreter.replay import Divergence, replay
from scoopcheck.solver.results import (
    FINDINGS,
    Finding,
    InternalError,
    Location,
    Remark,
    Resource,
    Runtime,
    Verdict,
)
from scoopcheck.solver.states.coarse import CoarseProof
from scoopcheck.solver.states.exploration import Exploration
from scoopcheck.solver.states.expressions import evaluator
from scoopcheck.solver.states.precision import Precision
from scoopcheck.solver.states.suspects import Suspect
from scoopcheck.solver.states.witness import Witness

_NAME = "states"
_OUT_OF_MEMORY = (
    "the search of states ran out of memory; raise --memory, or try a smaller instance with --set"
)
_TOO_MANY_VALUES = (
    "the search of states tried only some values of this input, which decides in too many ways; "
    "fix it with --arguments, --stdin or --file, or use --engine auto"
)
_OPEN_AGES = (
    "the order in which tasks create passive regions decides the order of locking under qoq, and the search "
    "of states may not have tried every one; let the root create them"
)
_WORK_BEFORE_COARSE = 400_000
_COARSE_SHARE = 2
_SHARE_IF_UNPROMISING = 8
_MOST_REPLAYS = 8
"""For each finding that is wanted."""


class Findings(NamedTuple):
    """All the facts so far. Unless the search `is_over`, more work may give more.

    One that `has_paused` at a finding has not used up its limit.
    """

    facts: tuple[Fact, ...]
    is_over: bool
    has_paused: bool = False


class Search:
    """The search under one runtime. It can be taken up again with a larger budget."""

    def __init__(
        self, program: Program, runtime: Runtime, aim: Aim, megabytes: int, deadline: Deadline
    ) -> None:
        self._executable = Executable(program)
        self._runtime = runtime
        self._aim = aim
        self._megabytes = megabytes
        self._deadline = deadline
        with_livelocks = Verdict.LIVELOCK in aim.sought
        self._exact = Exploration(
            Executable(program, evaluator), runtime, Precision(program), with_livelocks, deadline
        )
        self._coarse = CoarseProof(self._exact)
        self._next_coarse: float = _WORK_BEFORE_COARSE
        self._facts: list[Fact] = []
        self._replays = dict.fromkeys(Verdict, 0)

    def run(self, limit: StatesWork) -> Findings:
        """Goes on until it has done that much work in all, or has a new finding."""
        exact = self._exact

        def may_go_on() -> bool:
            # No other engine can decide a livelock.
            is_spared = exact.is_unpromising and Verdict.LIVELOCK not in self._aim.sought
            allowed = limit.of(exact.is_crowded) / (_SHARE_IF_UNPROMISING if is_spared else 1)
            return self._work < allowed and not self._is_out_of_memory

        while True:
            while suspect := exact.next_suspect(lambda: exact.work < self._next_coarse and may_go_on()):
                if self._is_wanted(suspect.verdict) and (fact := self._confirm(suspect)) not in self._facts:
                    self._facts.append(fact)
                    if isinstance(fact, Found) and not self._is_wanted(suspect.verdict):
                        return Findings((*self._facts, self._assumed(exact)), is_over=False, has_paused=True)
            if exact.graph.is_complete:
                return Findings((*self._facts, *self._conclusions()), is_over=True)
            if self._is_out_of_memory:
                return Findings((*self._facts, Exhausted(Resource.MEMORY, _OUT_OF_MEMORY)), is_over=True)
            if not may_go_on():
                return Findings((*self._facts, *[Crowded()] * exact.is_crowded), is_over=False)
            if proofs := self._give_coarse_its_turn(may_go_on):
                self._facts += proofs
                if self._aim.sought == FINDINGS:
                    return Findings(tuple(self._facts), is_over=True)

    @property
    def _work(self) -> int:
        return self._exact.work + self._coarse.work

    @property
    def _is_out_of_memory(self) -> bool:
        return self._exact.megabytes + self._coarse.megabytes >= self._megabytes

    def _give_coarse_its_turn(self, may_go_on: Callable[[], bool]) -> list[Fact]:
        """Lets the coarse exploration have its share of the work. After a suspect it is of no use."""
        exact, coarse = self._exact, self._coarse
        share = exact.work // _COARSE_SHARE
        proof = None if exact.reached else coarse.advance(lambda: coarse.work < share and may_go_on())
        if proof or exact.reached:
            self._next_coarse = math.inf
        elif may_go_on():
            self._next_coarse *= 2
        return self._proofs(FINDINGS, proof) if proof else []

    def _is_wanted(self, verdict: Verdict) -> bool:
        found = [fact.finding.verdict for fact in self._facts if isinstance(fact, Found)]
        if verdict is Verdict.UNKNOWN:
            return not found and self._replays[verdict] < _MOST_REPLAYS
        higher = self._aim.sought[: self._aim.sought.index(verdict)] if verdict in self._aim.sought else None
        return (
            higher is not None
            and not any(other in higher for other in found)
            and found.count(verdict) < self._aim.max_findings
            and self._replays[verdict] < _MOST_REPLAYS * self._aim.max_findings
        )

    def _confirm(self, suspect: Suspect) -> Fact:
        verdict, witness = suspect.verdict, self._exact.witness(suspect)
        self._replays[verdict] += 1
        if verdict is Verdict.UNKNOWN:
            remark = findings.unmodelled(witness.task_of(suspect.nodes[0]))
            return Doubt(replace(remark, text=f"not modelled: {remark.text}"))
        outcome = self._replay(suspect, witness)
        if isinstance(outcome, Finding):
            return Found(outcome, _NAME)
        if verdict in (Verdict.DEADLOCK, Verdict.FAILURE) and witness.steps < STEPS_TO_WAIT:
            raise InternalError(
                f"the {verdict} that the search of states found does not replay: {outcome.reason}"
            )
        return Undecided(
            Remark(f"there may be a {verdict}, but its replay could not show that: {outcome.reason}")
        )

    def _replay(self, suspect: Suspect, witness: Witness) -> Finding | Divergence:
        if suspect.verdict is not Verdict.LIVELOCK:
            return replay(self._executable, self._runtime, witness.plan, suspect.verdict, self._deadline)
        held, way_in = witness.task_of(suspect.nodes[0]).id, len(witness.order)
        witness.follow(suspect.cycle)
        return replay_livelock(
            self._executable.program, self._runtime, witness.plan, way_in, held, self._deadline
        )

    def _conclusions(self) -> list[Fact]:
        """What a complete graph says about the findings that it does not have."""
        reached = self._exact.reached
        if sampled := self._exact.precision.sampled:
            places = (None if it.position.source.builtin else Location.of(it.position) for it in sampled)
            return [Undecided(Remark(_TOO_MANY_VALUES, place)) for place in places]
        if self._exact.steps.has_open_ages:
            return [Undecided(Remark(_OPEN_AGES))]
        if Verdict.UNKNOWN in reached:
            return []
        # A finding hides those of lower rank: nothing is explored behind a deadlock, for one.
        absent = list(takewhile(lambda verdict: verdict not in reached, self._aim.sought))
        if Verdict.FAILURE in reached:
            # A proof would have to go on past lost exceptions.
            return [Cleared(verdict, math.inf) for verdict in absent]
        if not reached and self._exact.graph.always_ends and Verdict.LIVELOCK not in absent:
            absent.append(Verdict.LIVELOCK)
        return self._proofs(absent, self._exact)

    def _proofs(self, verdicts: Iterable[Verdict], exploration: Exploration) -> list[Fact]:
        return [
            *(Proved(verdict, _NAME) for verdict in verdicts),
            self._assumed(exploration),
            Searched(len(exploration.graph.states), exploration.graph.most_regions),
        ]

    def _assumed(self, exploration: Exploration) -> Assumed:
        """The notes that are assumptions. The interpreter makes others too, such as one on the exit code."""
        routines = self._executable.program.routines.values() if exploration.steps.notes else ()
        texts = {it.text for each in routines for it in instructions(each.body) if isinstance(it, Assumption)}
        return Assumed(tuple(note for note in exploration.steps.notes if note in texts))


def search_afresh(
    program: Program, runtime: Runtime, aim: Aim, megabytes: int, limit: StatesWork, seconds: float
) -> Findings:
    """One run of a new search. Any executor can carry its arguments and its result."""
    with room_for_engines():
        return Search(program, runtime, aim, megabytes, Deadline(seconds)).run(limit)
