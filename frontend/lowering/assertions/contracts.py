"""The contracts other than preconditions, which are evaluated only with `contracts`.

While a contract is evaluated no other is, except for wait conditions and built-in preconditions.
"""

from collections.abc import Callable, Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Const, Sort
from scoopcheck.frontend.lowering.assertions import old_expressions
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.values import attachment, conditions, exception_objects
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import EiffelClass, FeatureText, Member
from scoopcheck.frontend.typesystem.types import Type

_KINDS = {
    ExceptionCode.CHECK: "check",
    ExceptionCode.POSTCONDITION: "postcondition",
    ExceptionCode.INVARIANT: "invariant",
    ExceptionCode.LOOP_INVARIANT: "loop invariant",
}


def _routine(text: FeatureText) -> tree.Routine:
    assert text.definition.routine is not None
    return text.definition.routine


def _label(clause: tree.Clause) -> str:
    return clause.tag or f"`{clause.text}`"


def check(s: Scope, clauses: Sequence[tree.Clause], code: ExceptionCode, owner: str | None = None) -> None:
    """Evaluates assertions. Their object tests bind names in `s`."""
    owner = owner or (f"{s.writer.name}.{s.text.name}" if s.text else s.writer.name)
    for clause in clauses:
        holds = conditions.condition(s.unchecked(), clause.condition)
        message = f"{_KINDS[code]} {_label(clause)} of {owner} is broken"
        s.check(clause.position, holds, message, code.thrown(clause.tag))


def postcondition(s: Scope, member: Member, arguments: Sequence[TypedExpr]) -> Callable[[], None]:
    """Evaluates the `old` expressions, and gives what emits the postconditions, inherited ones too."""
    # What has no source is taken to keep its promises.
    checked = s.checked and _routine(member.text).kind != "external"
    texts = [m.text for m in member.lineage() if m.text.writer.written_by_user] if checked else []
    promises = [
        (s.unchecked().in_text(text, arguments), routine.postcondition)
        for text in reversed(texts)
        if (routine := text.definition.routine)
    ]
    for scope, clauses in promises:
        old_expressions.evaluate(scope, clauses)

    def check_postcondition() -> None:
        for scope, clauses in promises:
            check(scope, clauses, ExceptionCode.POSTCONDITION, f"{s.current.type.cls.name}.{member.name}")

    return check_postcondition


def of_plain_attribute(s: Scope, member: Member) -> None:
    """Lists an assumption for an attribute that has a contract but no body, round which to evaluate it."""
    for text in (each.text for each in member.lineage() if s.checked and each.text.writer.written_by_user):
        if (routine := text.definition.routine) and (clauses := routine.precondition + routine.postcondition):
            name = f"{s.current.type.cls.name}.{member.name}"
            note = f"the contract of {name} is not evaluated: it is an attribute that runs no body"
            s.emit(core.Assumption(clauses[0].position, note))
            return


def variant(s: Scope, clause: tree.Clause) -> Callable[[], None]:
    """Emits what comes before the loop, and gives what emits the check before each exit test."""
    position, wide = clause.position, s.universe.kernel("INTEGER_64")
    previous = s.temporary(wide)
    s.emit(core.Assign(position, previous, Const(-1)))

    def check_variant() -> None:
        value = s.unchecked().lower(clause.condition)
        now = (
            value.expr
            if value.type.is_integer
            else attachment.converted(s, position, value, wide, "A variant").expr
        )
        falls = ops.either(ops.test("lt", previous, Const(0)), ops.test("lt", now, previous))
        message = f"loop variant {_label(clause)} is negative or does not decrease"
        holds = ops.both(ops.op("le", Sort.BOOL, Const(0), now), falls)
        s.check(position, holds, message, ExceptionCode.LOOP_VARIANT.thrown(clause.tag))
        s.emit(core.Assign(position, previous, now))

    return check_variant


def invariant_for(builder: Builder, type_: Type) -> str | None:
    """The routine that checks the invariant of a type, if it has one."""
    if not any(cls.written_by_user and cls.decl.invariant for cls in type_.cls.ancestors):
        return None
    key = f"invariant of {type_.key}"
    return builder.routine(key, lambda: invariant(builder, key, type_.plain))


def invariant(builder: Builder, key: str, type_: Type) -> core.Routine:
    s = Scope(builder, type_, checked=False)
    for cls in _parents_first(type_.cls, {}):
        if cls.written_by_user and not builder.out_of_hand(type_):
            check(s.in_class(cls), cls.decl.invariant, ExceptionCode.INVARIANT)
    return s.routine(type_.cls.decl.position, key, type_.cls.name, "invariant", [])


def _parents_first(cls: EiffelClass, found: dict[EiffelClass, None]) -> dict[EiffelClass, None]:
    """Adds to `found` the ancestors of each parent, in the order of the inherit clause, and then `cls`."""
    for parent, _ in cls.parents:
        if parent not in found:
            _parents_first(parent, found)
    found[cls] = None
    return found


def check_invariant_on_entry(s: Scope, position: Position, key: str | None) -> None:
    with exception_objects.intercepted(
        s, position, lambda exception: exception_objects.state(s, position, "set_on_entry", exception)
    ):
        check_invariant(s, position, key)


def check_invariant(s: Scope, position: Position, key: str | None) -> None:
    if key:
        s.emit(core.Call(position, None, CURRENT, key, (), False, "invariant"))
