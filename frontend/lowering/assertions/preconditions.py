"""Preconditions: the clauses of a `Reserve` where one may be a wait condition (rule 7), else plain checks.

Those of built-in classes are always evaluated. The user's are if `contracts` is on, or if the entry has a
wait condition.
"""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Expr, Var
from scoopcheck.frontend.lowering.assertions import wait_conditions
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.branching import and_then, or_else
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.values import conditions, exception_objects
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import FeatureText, Member


@dataclass(frozen=True, slots=True)
class _Written:
    """A clause as it is written, the scope of its text, and the separate arguments that it calls."""

    scope: Scope
    clause: tree.Clause
    on: tuple[Var, ...]

    @property
    def text(self) -> str:
        return f"{self.clause.tag}: {self.clause.text}" if self.clause.tag else self.clause.text


_Alternative = Sequence[_Written]
"""Clauses that must all hold."""


def lower(s: Scope, member: Member, arguments: Sequence[TypedExpr]) -> core.Precondition:
    """What the routine's `Reserve` evaluates. If no clause can be a wait condition, emits checks instead."""
    texts = texts_of(member)
    checked = s.checked or all(text.is_builtin for text in texts)
    if not texts or not (checked or any(argument.holder for argument in arguments)):
        return core.Precondition()
    alternatives = [_read(s, text, arguments) for text in texts]
    if any(written.on for alternative in alternatives for written in alternative):
        return core.Precondition(tuple(_clauses(s, alternatives)), checked)
    if checked:
        _check(s, member, alternatives)
    return core.Precondition()


def texts_of(member: Member) -> list[FeatureText]:
    """The texts of which one precondition must hold; none if the routine has no precondition."""
    text, routine = member.text, member.text.definition.routine
    redeclared, joined = _precursors(member)
    own = [text] if routine and routine.precondition else []
    if not redeclared or (routine and own and not routine.require_else):
        choices = [own]
    else:
        choices = [*map(texts_of, redeclared), *([own] if own else [])]
    choices += map(texts_of, joined)
    return list(dict.fromkeys(each for texts in choices for each in texts)) if all(choices) else []


def _precursors(member: Member) -> tuple[list[Member], list[Member]]:
    """The precursors that the text of `member` redeclares, and those that an heir has joined to it since.

    A built-in routine states its whole precondition, so a built-in feature joined to it adds nothing.
    """
    text, precursors = member.text, [precursor for _, precursor in member.precursors]
    declared = text.writer.members.get(text.name, member)
    lineage = {each.text for each in declared.lineage()}
    joined = [
        precursor
        for precursor in precursors
        if precursor.text not in lineage and not (text.writer.builtin and precursor.text.writer.builtin)
    ]
    return [precursor for precursor in precursors if precursor not in joined], joined


def _read(s: Scope, text: FeatureText, arguments: Sequence[TypedExpr]) -> _Alternative:
    """The clauses of the precondition in `text`.

    Lists an assumption for each of the user's that looks like a wait condition, and is none.
    """
    assert text.definition.routine is not None
    scope, clauses = s.unchecked().in_text(text, arguments), text.definition.routine.precondition
    formals = zip(text.definition.arguments, arguments, strict=False)
    separate = {formal.name: argument.holder for formal, argument in formals if argument.holder}
    alternative = []
    for index, clause in enumerate(clauses):
        called = wait_conditions.arguments_called(clause, separate) if separate else []
        written = _Written(scope, clause, tuple(separate[name] for name in called))
        alternative.append(written)
        is_suspect = separate and not called and text.writer.written_by_user
        if is_suspect and (why := wait_conditions.why_it_does_not_wait(clause, clauses[:index], separate)):
            s.emit(core.Assumption(clause.position, f"`{written.text}` is not a wait condition: {why}"))
    return alternative


def _clauses(s: Scope, alternatives: Sequence[_Alternative]) -> list[core.Clause]:
    if len(alternatives) > 1:
        return _any_of(s, alternatives)
    clauses = []
    for written in alternatives[0]:
        with s.nested() as code:
            holds = conditions.condition(written.scope, written.clause.condition)
        position, tag = s.at(written.clause), written.clause.tag or ""
        clauses.append(core.Clause(position, written.text, tuple(code), holds, written.on, tag=tag))
    return clauses


def _any_of(s: Scope, alternatives: Sequence[_Alternative]) -> list[core.Clause]:
    """Evaluates the alternatives until one holds, and remembers at which clause each of the others failed.

    If none holds, the task waits provided that one of those clauses is a wait condition, and else raises.
    """
    boolean, position = s.universe.kernel("BOOLEAN"), s.at(alternatives[0][0].clause)
    failed = {written: s.temporary(boolean) for each in alternatives for written in each if written.on}
    satisfied = s.temporary(boolean)
    with s.nested() as code:
        s.emit(*(core.Assign(position, flag, ops.FALSE) for flag in failed.values()))
        s.emit(core.Assign(position, satisfied, _disjunction(s, alternatives, failed)))
    text = " or else ".join(" and then ".join(f"({w.clause.text})" for w in each) for each in alternatives)
    clauses = [
        core.Clause(
            s.at(written.clause),
            text,
            () if index else tuple(code),
            ops.either(satisfied, ops.negation(flag)),
            written.on,
            raises=False,
        )
        for index, (written, flag) in enumerate(failed.items())
    ]
    tag = alternatives[-1][0].clause.tag or ""
    if len(alternatives[-1]) > 1 and exception_objects.are_needed(s):
        s.emit(
            core.Assumption(
                position,
                "a violation of this precondition has the tag of its last alternative's first clause",
            )
        )
    return [*clauses, core.Clause(position, text, (), satisfied, (), tag=tag)]


def _disjunction(s: Scope, alternatives: Sequence[_Alternative], failed: dict[_Written, Var]) -> Expr:
    """Sets the flag in `failed` of each such clause that is false."""

    def evaluate(written: _Written) -> Expr:
        holds = conditions.condition(written.scope, written.clause.condition)
        if flag := failed.get(written):
            s.emit(core.Assign(s.at(written.clause), flag, ops.negation(holds)))
            return ops.negation(flag)
        return holds

    def conjunction(alternative: _Alternative) -> Expr:
        holds: Expr = ops.TRUE
        for written in alternative:
            holds = and_then(s, s.at(written.clause), holds, partial(evaluate, written))
        return holds

    holds: Expr = ops.FALSE
    for alternative in alternatives:
        holds = or_else(s, s.at(alternative[0].clause), holds, partial(conjunction, alternative))
    return holds


def _check(s: Scope, member: Member, alternatives: Sequence[_Alternative]) -> None:
    name = f"{s.current.type.cls.name}.{member.name.partition('$')[0]}"

    def require(written: _Written, holds: Expr) -> None:
        clause, position, tag = written.clause, s.at(written.clause), written.clause.tag or ""
        message = f"precondition {clause.tag or f'`{clause.text}`'} of {name} is broken"
        if clause.tag == "good_divisor" and s.current.type.is_basic:
            s.check(position, holds, "division by zero", ExceptionCode.DIVISION_BY_ZERO.thrown())
        elif written.scope.writer.builtin:
            # EiffelStudio's compiler makes a SPECIAL itself, and tests the size with a check.
            is_check = tag == "non_negative_argument" and written.scope.writer.is_builtin("SPECIAL")
            code = ExceptionCode.CHECK if is_check else ExceptionCode.PRECONDITION
            s.check_built_in_precondition(position, holds, message, code.thrown(tag))
        else:
            s.check(position, holds, message, ExceptionCode.PRECONDITION.thrown(tag))

    *others, last = alternatives
    if others and not exception_objects.are_needed(s):
        require(others[0][0], _disjunction(s, alternatives, {}))
        return
    # The exception has the tag of the clause that fails last.
    with (
        s.only_if(s.at(last[0].clause), ops.negation(_disjunction(s, others, {})))
        if others
        else nullcontext()
    ):
        for written in last:
            require(written, conditions.condition(written.scope, written.clause.condition))
