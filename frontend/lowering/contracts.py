"""Contracts: wait conditions (rule 7), the preconditions of built-in classes, and with `contracts` the rest.

While a contract is evaluated no other is, except for wait conditions and built-in preconditions.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Const, Expr, Sort
from scoopcheck.frontend.lowering import attachment, expanded, expressions, ops
from scoopcheck.frontend.lowering.branching import and_then, or_else
from scoopcheck.frontend.lowering.builder import Builder
from scoopcheck.frontend.lowering.scope import Scope, Value
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.members import Member, Text, replica_mark
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import names_in, nodes_in

_SEMISTRICT = frozenset({"and", "and then", "or", "or else", "implies"})


def precondition(s: Scope, member: Member, arguments: Sequence[Value]) -> tuple[core.Clause, ...]:
    """The clauses of the routine's `Reserve`. If none can be a wait condition, emits checks instead."""
    texts = _alternatives(member)
    checked = s.checked or all(text.writer.builtin for text in texts)
    if not texts or not (checked or any(argument.holder for argument in arguments)):
        return ()
    scopes = [s.unchecked().in_text(text, arguments) for text in texts]
    if len(texts) == 1:
        groups = [[(scopes[0], group)] for group in _groups(_routine(texts[0]).precondition)]
    else:
        groups = [[(scope, _routine(text).precondition) for scope, text in zip(scopes, texts, strict=True)]]
    clauses = [(_clause(s, group, arguments, checked), group[0][1][0]) for group in groups]
    if any(clause and clause.on for clause, _ in clauses):
        return tuple(clause for clause, _ in clauses if clause)
    name = f"{s.current.type.cls.name}.{member.name.partition('$')[0]}"
    for clause, first in clauses:
        if clause:
            s.emit(*clause.code)
            message = f"precondition {_label(first)} of {name} is broken"
            divides = first.tag == "good_divisor" and s.current.type.is_basic
            s.check(clause.position, clause.condition, "division by zero" if divides else message)
    return ()


def _routine(text: Text) -> tree.Routine:
    assert text.definition.routine is not None
    return text.definition.routine


def _alternatives(member: Member) -> list[Text]:
    """The texts of which one precondition must hold; none if the routine has no precondition."""
    routine = member.text.definition.routine
    own = [member.text] if routine and routine.precondition else []
    if not member.precursors or (routine and own and not routine.require_else):
        return own
    inherited = [_alternatives(precursor) for _, precursor in member.precursors]
    if not all(inherited):
        return []
    return list(dict.fromkeys(text for texts in (*inherited, own) for text in texts))


def _groups(clauses: Sequence[tree.Clause]) -> list[Sequence[tree.Clause]]:
    """Each clause alone, but together with an earlier one whose object test binds a name that it uses."""
    groups: list[Sequence[tree.Clause]] = []
    for clause in clauses:
        used = names_in([clause]) - _bound_by([clause]) if groups else set()
        start = next((i for i, group in enumerate(groups) if used & _bound_by(group)), len(groups))
        groups[start:] = [[*(earlier for group in groups[start:] for earlier in group), clause]]
    return groups


def _bound_by(clauses: Sequence[tree.Clause]) -> set[str]:
    return {node.name.name for node in nodes_in(clauses) if isinstance(node, tree.ObjectTest) and node.name}


def _clause(
    s: Scope,
    alternatives: Sequence[tuple[Scope, Sequence[tree.Clause]]],
    arguments: Sequence[Value],
    checked: bool,
) -> core.Clause | None:
    """One core clause, for the disjunction of some conjunctions. None if it is never evaluated."""
    separate = [argument.holder for argument in arguments if argument.holder]
    if not checked and not any(_names_separate(scope, clauses) for scope, clauses in alternatives):
        return None
    position = s.at(alternatives[0][1][0])
    s.called.clear()
    holds: Expr = ops.FALSE
    with s.nested() as code:
        for scope, clauses in alternatives:
            holds = or_else(s, position, holds, partial(_conjunction, scope, clauses))
    on = tuple(var for var in separate if var in s.called)
    if len(alternatives) == 1 and len(alternatives[0][1]) == 1:
        [clause] = alternatives[0][1]
        text = f"{clause.tag}: {clause.text}" if clause.tag else clause.text
    else:
        text = " or else ".join(
            " and then ".join(f"({c.text})" for c in clauses) for _, clauses in alternatives
        )
    passed = (i.args for i in core.instructions(tuple(code)) if isinstance(i, core.Call))
    if (
        not on
        and alternatives[0][0].writer.written_by_user
        and any(set(args) & set(separate) for args in passed)
    ):
        note = f"`{text}` is not a wait condition: it hands on a separate argument, but makes no call on one"
        s.emit(core.Assumption(position, note))
    return core.Clause(position, text, tuple(code), holds, on, checked) if on or checked else None


def _names_separate(s: Scope, clauses: Sequence[tree.Clause]) -> bool:
    entities = (s.entities.get(name) for name in names_in(clauses))
    return any(isinstance(entity, Value) and entity.holder for entity in entities)


def _conjunction(s: Scope, clauses: Sequence[tree.Clause]) -> Expr:
    holds: Expr = ops.TRUE
    for clause in clauses:
        holds = and_then(s, s.at(clause), holds, expressions.guard(s, clause.condition))
    return holds


def _label(clause: tree.Clause) -> str:
    return clause.tag or f"`{clause.text}`"


def check(s: Scope, clauses: Sequence[tree.Clause], kind: str, owner: str | None = None) -> None:
    """Evaluates assertions. Their object tests bind names in `s`."""
    owner = owner or (f"{s.writer.name}.{s.text.name}" if s.text else s.writer.name)
    for clause in clauses:
        holds = expressions.condition(s.unchecked(), clause.condition)
        s.check(clause.position, holds, f"{kind} {_label(clause)} of {owner} is broken")


@contextmanager
def postcondition(s: Scope, member: Member, arguments: Sequence[Value]) -> Iterator[None]:
    """Evaluates the `old` expressions, and after the body the postconditions, inherited ones too."""
    # What has no source is taken to keep its promises.
    checked = s.checked and _routine(member.text).kind != "external"
    texts = [m.text for m in member.lineage() if m.text.writer.written_by_user] if checked else []
    promises = [
        (s.unchecked().in_text(text, arguments), routine.postcondition)
        for text in reversed(texts)
        if (routine := text.definition.routine)
    ]
    for scope, clauses in promises:
        guarded = set(nodes_in(_guarded_parts(clauses)))
        for node in reversed([node for node in nodes_in(clauses) if isinstance(node, tree.Old)]):
            scope.olds[node] = _old(scope, node, arguments, node in guarded)
    yield
    for scope, clauses in promises:
        check(scope, clauses, "postcondition", f"{s.current.type.cls.name}.{member.name}")


def _guarded_parts(clauses: Sequence[tree.Clause]) -> Iterator[object]:
    for node in nodes_in(clauses):
        if isinstance(node, tree.Binary) and node.operator in _SEMISTRICT:
            yield node.right
        elif isinstance(node, tree.ConditionalExpression | tree.InspectExpression | tree.Quantifier):
            yield node


def _old(s: Scope, node: tree.Old, arguments: Sequence[Value], guarded: bool) -> Value:
    """An exception in an `old` expression counts only if the postcondition comes to use its value.

    Where it may not, the expression becomes a routine with a `rescue`, so that an exception is not modelled.
    """
    position = node.position
    with s.nested() as code:
        value = s.kept(position, expanded.copied(s, position, expressions.lower(s, node.operand)))
    if not guarded or not any(isinstance(i, core.Call | core.Check) for i in core.instructions(tuple(code))):
        s.emit(*code)
        return replace(value, fresh=False)
    result, target = core.Var("old$", value.type.sort), s.temporary(value.type)
    variables = tuple(var for argument in arguments if isinstance(var := argument.expr, core.Var))
    key = f"{s.current.type.key}.old at {position.source.name}:{position.line}:{position.column}"
    key += f" ({', '.join(var.name for var in variables)}){replica_mark(s.replicas)}"
    body = (*code, core.Assign(position, result, value.expr))
    s.builder.routine(
        key, lambda: core.Routine(position, key, s.writer.name, "old", variables, result, body, True)
    )
    s.emit(core.Call(position, target, CURRENT, key, variables, False, "old"))
    return Value(target, value.type, value.holder)


def variant(s: Scope, clause: tree.Clause) -> Callable[[], None]:
    """Emits what comes before the loop, and gives what emits the check before each exit test."""
    position, wide = clause.position, s.universe.kernel("INTEGER_64")
    previous = s.temporary(wide)
    s.emit(core.Assign(position, previous, Const(-1)))

    def check_variant() -> None:
        value = expressions.lower(s.unchecked(), clause.condition)
        now = (
            value.expr
            if value.type.is_integer
            else attachment.converted(s, position, value, wide, "A variant").expr
        )
        falls = ops.either(ops.test("lt", previous, Const(0)), ops.test("lt", now, previous))
        message = f"loop variant {_label(clause)} is negative or does not decrease"
        s.check(position, ops.both(ops.op("le", Sort.BOOL, Const(0), now), falls), message)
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
    for cls in reversed(list(type_.cls.ancestors)):
        if cls.written_by_user and not builder.out_of_hand(type_):
            check(s.in_class(cls), cls.decl.invariant, "invariant")
    return s.routine(type_.cls.decl.position, key, type_.cls.name, "invariant", [])


def check_invariant(s: Scope, position: Position, key: str | None) -> None:
    if key:
        s.emit(core.Call(position, None, CURRENT, key, (), False, "invariant"))
