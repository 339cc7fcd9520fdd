"""Looks for claims that are inductive together and exclude a goal: Houdini, with candidates on demand.

Z3 is asked for a state that keeps the claims so far, and is the goal or has a step that breaks a claim that
is needed. If some candidate excludes that state, it joins the claims. If none does, no invariant made of
candidates excludes it: its successors become samples, and the claims that they break are dropped.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.budget import STEPS_AFTER_COUNTEREXAMPLE, Allowance
from scoopcheck.solver.invariants.candidates import Candidates, Claim
from scoopcheck.solver.invariants.formulas import STARTED, Formulas
from scoopcheck.solver.invariants.session import Session
from scoopcheck.solver.invariants.steps import Ending
from scoopcheck.solver.invariants.system import Station, System
from scoopcheck.solver.invariants.walks import State, Walker, is_enabled, successor


class Search:
    """`_support` has, for a goal or a claim, the claims from which Z3 has shown it excluded or kept."""

    def __init__(
        self,
        system: System,
        formulas: Formulas,
        candidates: Candidates,
        questions: Allowance,
        deadline: Deadline,
    ) -> None:
        self._system = system
        self._formulas = formulas
        self._candidates = candidates
        self._session = Session(formulas.preamble, questions, deadline)
        self._walker = Walker(system)
        self._claims: dict[Claim, None] = {}
        self._support: dict[Claim | str, list[Claim]] = {}
        self._assume(candidates.tally_bounds())

    def invariant(self, goal: str) -> list[Claim] | None:
        """Claims that exclude the formula `goal`. Raises `OutOfWork`."""
        while True:
            needed: list[Claim | str] = [goal]
            for each in needed:
                needed += [claim for claim in self._support.get(each, ()) if claim not in needed]
            open_one = next((each for each in needed if each not in self._support), None)
            if open_one is None:
                return [each for each in needed if isinstance(each, Claim)]
            if not self._work_on(open_one):
                return None

    def _work_on(self, target: Claim | str) -> bool:
        """False if the target is a goal that cannot be excluded."""
        question: Hashable = ("broken", target)
        if question not in self._session:
            self._session.define(
                question, target if isinstance(target, str) else self._formulas.is_broken(target)
            )
        if (core := self._session.conflict([question, *self._claims])) is not None:
            self._support[target] = [claim for claim in self._claims if claim in core]
            return True
        model = self._session.values([STARTED, *self._formulas.names.values()])
        state = self._state(model)
        if model[STARTED] and (more := self._candidates.excluding(state)):
            self._assume(more)
            return True
        if isinstance(target, str):
            return False
        self._learn(list(self._successors(state, model)))
        return True

    def _assume(self, claims: Sequence[Claim]) -> None:
        for claim in claims:
            if claim not in self._session:
                self._session.define(claim, self._formulas.holds(claim))
            self._claims[claim] = None

    def _learn(self, states: list[State]) -> None:
        for state in list(states):
            states += self._walker.onwards(state, STEPS_AFTER_COUNTEREXAMPLE // len(states))
        for state in states:
            self._candidates.add(state)
        kept = {claim: None for claim in self._claims if all(map(claim.holds, states))}
        self._claims = kept
        self._support = {key: used for key, used in self._support.items() if all(c in kept for c in used)}
        self._assume(self._candidates.tally_bounds())

    def _state(self, model: Mapping[str, int]) -> State:
        names = self._formulas.names
        values = {symbol: model[names[symbol, None, 0]] for symbol in self._system.variables}
        tasks = {
            station: tuple(
                {slot: model[names[slot, station, witness]] for slot in station.slots}
                for witness in range(min(2, values[station.count]))
            )
            for station in self._system.stations
            if station.slots
        }
        return State(values, tasks)

    def _successors(self, state: State, model: Mapping[str, int]) -> Iterator[State]:
        seen: dict[Station | None, dict[int, int]] = {}
        for (symbol, station, witness), name in self._formulas.names.items():
            if not witness:
                seen.setdefault(station, dict(state.values))[symbol] = model[name]
        for move in self._system.ending_in(Ending.MOVES):
            values = seen.get(move.source, state.values)
            stands = state.values[move.source.count] if move.source else not model[STARTED]
            if stands and is_enabled(move, values):
                yield successor(state, move, 0, values)
