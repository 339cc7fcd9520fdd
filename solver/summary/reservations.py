"""Rules 1, 2 and 7: a reserve step, its clauses, its body and its release."""

from collections.abc import Callable
from functools import partial

from scoopcheck.frontend.core import Block, Clause, Reserve, Var
from scoopcheck.solver.summary.holds import Hold
from scoopcheck.solver.summary.paths import Frame, Piece, State


class Reservations:
    """`block` walks a block of this activation."""

    def __init__(self, state: State, block: Callable[[Frame, Block], bool]) -> None:
        self._state = state
        self._block = block

    def reserve(self, frame: Frame, reserve: Reserve) -> bool:
        """Any number of attempts fail, each at any one clause, and then one succeeds."""
        state = self._state
        failures = [
            partial(self._attempt, frame, reserve, index)
            for index, clause in enumerate(reserve.clauses)
            if any(self._may_be_reserved(frame, argument) for argument in clause.on)
        ]
        if failures:
            state.repeat(frame, reserve, partial(state.either, frame, failures))
        return self._attempt(frame, reserve, None)

    def _may_be_reserved(self, frame: Frame, argument: Var) -> bool:
        ref = self._state.evaluator.ref(argument, frame.variables)
        return bool(ref.objects) and self._state.holds.of(ref) is None

    def _attempt(self, frame: Frame, reserve: Reserve, failing: int | None) -> bool:
        """One attempt, up to the wait condition that is false, or else through the body."""
        state, holds = self._state, self._state.holds
        refs = [state.evaluator.ref(each, frame.variables) for each in reserve.objects]
        kinds = [self._kinds(frame, reserve, clause) for clause in reserve.clauses]
        made: list[Hold] = []
        for expr, ref, hold in zip(reserve.objects, refs, holds.reserve(refs), strict=True):
            if hold is not None:
                made.append(hold)
                if isinstance(expr, Var) and not any(each.expanded for each in ref.objects):
                    frame.variables[expr.name] = ref._replace(at=hold)
        mark = state.view.mark()
        passed = all(
            self._pass(frame, clause, *kind)
            for clause, kind in zip(reserve.clauses[:failing], kinds, strict=False)
        )
        if failing is None:
            passed = passed and self._block(frame, reserve.body)
        else:
            passed = passed and self._evaluates_to(frame, reserve.clauses[failing], False)
            state.summary.may_retry |= passed
        if passive := {region for hold in made for region in hold.regions if region.passive}:
            state.view.publish(mark, lambda each: each.region in passive)
        holds.release(made)
        return passed

    def _kinds(self, frame: Frame, reserve: Reserve, clause: Clause) -> tuple[bool, bool]:
        """Rule 7, before the step: may the clause be a wait condition, and may it be an ordinary contract?"""
        state = self._state
        for argument in clause.on:
            ref = state.evaluator.ref(argument, frame.variables)
            attached = ref.objects and not ref.void and not any(each.expanded for each in ref.objects)
            if (
                attached
                and argument in reserve.objects
                and not state.holds.covering(ref.regions(), ref.depth)
            ):
                return True, False
        return any(self._may_be_reserved(frame, argument) for argument in clause.on), True

    def _pass(self, frame: Frame, clause: Clause, may_wait: bool, may_be_contract: bool) -> bool:
        if may_be_contract and clause.checked:
            return self._block(frame, clause.code) and self._state.check(frame, clause.condition)
        pieces: list[Piece] = []
        if may_wait:
            pieces.append(partial(self._evaluates_to, frame, clause, True))
        if may_be_contract:
            pieces.append(lambda: True)
        return self._state.either(frame, pieces)

    def _evaluates_to(self, frame: Frame, clause: Clause, truth: bool) -> bool:
        evaluator = self._state.evaluator
        return self._block(frame, clause.code) and evaluator.assume(clause.condition, truth, frame.variables)
