"""Rules 1, 2 and 7: a reserve step, its clauses, its body and its release."""

from collections.abc import Callable
from functools import partial

from scoopcheck.frontend.core import Block, Clause, Reserve, Var
from scoopcheck.solver.abstraction.holds import Hold
from scoopcheck.solver.abstraction.paths import AbstractFrame, PathState, Piece


class Reservations:
    """The part of the abstract interpreter that enters and leaves reservations.

    `block` walks a block of this activation.
    """

    def __init__(self, state: PathState, block: Callable[[AbstractFrame, Block], bool]) -> None:
        self._state = state
        self._block = block

    def reserve(self, frame: AbstractFrame, reserve: Reserve) -> bool:
        """Any number of attempts fail, each at any one clause, and then one succeeds."""
        state = self._state
        failures = [
            partial(self._attempt, frame, reserve, index)
            for index, clause in enumerate(reserve.precondition.clauses)
            if any(self._may_be_reserved(frame, argument) for argument in clause.on)
        ]
        if failures:
            state.repeat(frame, reserve, partial(state.either, frame, failures))
        return self._attempt(frame, reserve, None)

    def _may_be_reserved(self, frame: AbstractFrame, argument: Var) -> bool:
        ref = self._state.evaluator.ref(argument, frame.variables)
        return bool(ref.objects) and self._state.holds.of(ref) is None

    def _attempt(self, frame: AbstractFrame, reserve: Reserve, failing: int | None) -> bool:
        """One attempt, up to the wait condition that is false, or else through the body."""
        state, holds = self._state, self._state.holds
        refs = [state.evaluator.ref(each, frame.variables) for each in reserve.objects]
        precondition = reserve.precondition
        waits = [self._surely_waits(frame, reserve, clause) for clause in precondition.clauses]
        may_wait = any(self._may_be_reserved(frame, argument) for argument in precondition.called)
        made: list[Hold] = []
        for expr, ref, hold in zip(reserve.objects, refs, holds.reserve(refs), strict=True):
            if hold is not None:
                made.append(hold)
                if isinstance(expr, Var) and not any(each.expanded for each in ref.objects):
                    frame.variables[expr.name] = ref._replace(at=hold)
        mark = state.view.mark()

        def evaluate() -> bool:
            pairs = zip(precondition.clauses[:failing], waits, strict=False)
            return all(self._pass(frame, clause, surely_waits) for clause, surely_waits in pairs)

        if failing is None:
            pieces: list[Piece] = [evaluate] if precondition.checked or may_wait else []
            if not precondition.checked and not any(waits):
                pieces.append(lambda: True)
            passed = state.either(frame, pieces) and self._block(frame, reserve.body)
        else:
            passed = evaluate() and self._evaluates_to(frame, precondition.clauses[failing], False)
            state.summary.may_retry |= passed
        if passive := {region for hold in made for region in hold.regions if region.passive}:
            state.view.publish(mark, lambda each: each.region in passive)
        holds.release(made)
        return passed

    def _surely_waits(self, frame: AbstractFrame, reserve: Reserve, clause: Clause) -> bool:
        """Rule 7, before the step: is the clause certain to be a wait condition?"""
        state = self._state
        for argument in clause.on:
            ref = state.evaluator.ref(argument, frame.variables)
            attached = ref.objects and not ref.void and not any(each.expanded for each in ref.objects)
            if (
                attached
                and argument in reserve.objects
                and not state.holds.covering(ref.regions(), ref.depth)
            ):
                return True
        return False

    def _pass(self, frame: AbstractFrame, clause: Clause, surely_waits: bool) -> bool:
        if surely_waits:
            return self._evaluates_to(frame, clause, True)
        passed = self._block(frame, clause.code)
        return passed and (not clause.raises or self._state.check(frame, clause.condition))

    def _evaluates_to(self, frame: AbstractFrame, clause: Clause, truth: bool) -> bool:
        evaluator = self._state.evaluator
        return self._block(frame, clause.code) and evaluator.assume(clause.condition, truth, frame.variables)
