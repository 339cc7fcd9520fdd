"""Expressions: each emits the code that has effects, in Eiffel's order, and gives a pure core expression."""

from collections.abc import Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Expr, Sort
from scoopcheck.frontend.lowering.constructs import (
    agents,
    anchors,
    call_expressions,
    constants,
    creation,
    equality,
    iteration,
    object_tests,
    operators,
)
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.branching import GuardEmitter, cascade, no_branch
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.external import addresses
from scoopcheck.frontend.lowering.features import calls
from scoopcheck.frontend.lowering.values import attachment, conditions, tuples
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.types import Type


def lower(s: Scope, node: tree.Expression, expected: Type | None = None) -> TypedExpr:
    """Lowers an expression.

    `expected` is the type that the context wants: a hint for constructs with no type of their own.
    """
    position = s.at(node)
    match node:
        case tree.Call() | tree.StaticCall() | tree.Precursor() | tree.ParenthesisCall():
            return calls.valued(
                position, call_expressions.lower(s, node, is_query=True), getattr(node, "name", "Precursor")
            )
        case tree.Binary():
            return operators.binary(s, node)
        case (
            tree.IntegerConstant()
            | tree.StringConstant()
            | tree.BooleanConstant()
            | tree.RealConstant()
            | tree.CharacterConstant()
        ):
            return constants.manifest(s, node, expected)
        case tree.Current():
            return s.current
        case tree.Result():
            return result(s, node)
        case tree.Void():
            return TypedExpr(ops.VOID, s.universe.none)
        case tree.Unary():
            return operators.unary(s, position, node.operator, lower(s, node.operand))
        case tree.BracketCall():
            value = calls.by_alias(s, position, lower(s, node.target), "[]", node.arguments, is_query=True)
            return calls.valued(position, value, "[]")
        case tree.ObjectTest():
            return s.boolean(object_tests.lower(s, node))
        case tree.CreationExpression():
            return creation.lower(s, node, s.type_of(node.type), node.type)
        case tree.ConditionalExpression():
            guards = [(conditions.guard(s, test), value) for test, value in node.branches]
            return _selection(s, position, guards, node.otherwise, expected)
        case tree.InspectExpression():
            subject = inspected(s, node.subject, node.branches)
            guards = [(choice_guard(s, subject, choices), value) for choices, value in node.branches]
            return _selection(s, position, guards, node.otherwise, expected)
        case tree.ManifestTuple():
            return tuples.manifest(s, position, node.items, expected)
        case tree.ManifestArray():
            return constants.array(s, node, expected)
        case tree.TypeConstant():
            anchors.assume_declared(s, position, node.type)
            return constants.type_object(s, position, s.type_of(node.type))
        case tree.CallAgent() | tree.InlineAgent():
            return agents.lower(s, node)
        case tree.Quantifier():
            return s.boolean(iteration.quantifier(s, node))
        case tree.Cursor():
            return iteration.cursor(s, node)
        case tree.Old():
            if node not in s.olds:
                raise InputError.at(position, "`old` belongs in a postcondition.")
            s.emit(*s.olds[node].before_use)
            return s.olds[node].value
        case tree.AddressOf():
            return addresses.lower(s, node)
        case tree.Strip():
            return s.unsupported(position, "`strip`")


def result(s: Scope, node: tree.Result) -> TypedExpr:
    if s.result is None:
        raise InputError.at(s.at(node), "`Result` belongs in a feature that has a result type.")
    return s.result


def inspected(
    s: Scope, node: tree.Expression, branches: Sequence[tuple[Sequence[tree.InspectChoice], object]]
) -> TypedExpr:
    """The subject of an `inspect`. One from a call with no signature takes the type of the first choice."""
    position, subject = s.at(node), lower(s, node)
    first = next((choice for choices, _ in branches for choice in choices), None)
    if subject.type.is_inferred and first:
        subject = attachment.converted(s, position, subject, lower(s, first.low).type, "The subject")
    return s.small(position, subject, 1)


def choice_guard(s: Scope, subject: TypedExpr, choices: Sequence[tree.InspectChoice]) -> GuardEmitter:
    """Whether the subject of an `inspect` is among `choices`."""

    def matches(choice: tree.InspectChoice) -> Expr:
        position, low = s.at(choice), lower(s, choice.low, subject.type)
        if choice.high is None and subject.type.is_integer and low.type.is_integer:
            return ops.test("eq", subject.expr, low.expr)
        if choice.high is None:
            return equality.equal(s, position, subject, low)
        values = (low, subject, lower(s, choice.high, subject.type))
        if any(value.type.sort is not Sort.INT for value in values):
            return s.unsupported(
                position, "an interval of values that are not integers", s.boolean(ops.TRUE).type
            ).expr
        return ops.both(ops.test("le", low.expr, subject.expr), ops.test("le", subject.expr, values[2].expr))

    def matches_any() -> Expr:
        found: Expr = ops.FALSE
        for choice in choices:
            found = s.small(s.at(choice), s.boolean(ops.either(found, matches(choice)))).expr
        return found

    return matches_any


def _selection(
    s: Scope,
    position: Position,
    branches: Sequence[tuple[GuardEmitter, tree.Expression]],
    otherwise: tree.Expression | None,
    expected: Type | None,
) -> TypedExpr:
    tests: list[tuple[list[core.Instruction], Expr]] = []
    arms: list[tuple[list[core.Instruction], TypedExpr]] = []
    for test, node in (*branches, *([(None, otherwise)] if otherwise else [])):
        if test:
            with s.nested() as code:
                tests.append((code, test()))
        with s.nested() as code, s.names_restored():
            arms.append((code, lower(s, node, expected)))
    type_ = attachment.common_type(s.universe, [value for _, value in arms], expected)
    exprs = []
    for code, value in arms:
        with s.nested(code):
            exprs.append(attachment.converted(s, position, value, type_, "This expression").expr)
    if otherwise and type_.is_basic and not any(code for code, _ in (*tests, *arms)):
        chosen = TypedExpr(exprs[-1], type_)
        for (_, test_expr), expr in reversed(list(zip(tests, exprs, strict=False))):
            chosen = s.small(position, TypedExpr(ops.choice(test_expr, expr, chosen.expr, type_.sort), type_))
        return chosen
    target = s.temporary(type_)
    for (code, _), expr in zip(arms, exprs, strict=True):
        with s.nested(code):
            s.emit(core.Assign(position, target, expr))
    last = arms[-1][0] if otherwise else [no_branch(position)]
    cascade(s, [(position, *test, arm[0]) for test, arm in zip(tests, arms, strict=False)], last)
    holders = [value.holder for _, value in arms if value.type.separate]
    return TypedExpr(target, type_, holders[0] if holders and all(holders) else None)
