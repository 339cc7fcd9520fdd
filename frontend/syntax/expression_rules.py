"""The grammar of expressions and assertions."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.elements import (
    Deferred,
    Here,
    Many,
    Maybe,
    Nested,
    OneOf,
    TerminalSymbol,
    When,
    a_name,
    builds,
    kind_of,
    listed,
    rule,
    skipped,
    spelled_out,
    t,
)
from scoopcheck.frontend.syntax.lookahead import (
    after_braces,
    followed_by,
    is_binary,
    is_on_same_line,
    is_tag,
)
from scoopcheck.frontend.syntax.precedence import PRECEDENCE, Operator, grouped, operator_name
from scoopcheck.frontend.syntax.scanner import FREE_OPERATOR, NAME, STRING, Token
from scoopcheck.frontend.syntax.type_rules import (
    NumberConstant,
    braced_type,
    class_name,
    constant,
    name,
    names,
    signed,
    type_,
    typed,
    unsigned_constant,
    untyped_constant,
)

Arguments = tuple[tree.Expression, ...]
CallSuffix = Callable[[tree.Expression], tree.Expression]

expression = Nested()
agent = Deferred()
"""Defined with routines, since an agent can hold one."""
_prefixed = Nested()

_expressions = listed(expression)
arguments = Nested("argument list", t("(") + Maybe(_expressions, ()) + t(")"))

# Assertions

_tag = When(is_tag, name + t(":"))


@builds(Here() + expression + Here())
def _condition(at: Position, first: Token, condition: tree.Expression, after: Token) -> tree.Clause:
    words, end = [], first.start
    while first is not after:
        words.append(" " + first.text if first.start > end else first.text)
        first, end = first.next, first.end
    return tree.Clause(at, None, condition, "".join(words).replace("\n", " "))


_claim = OneOf("a condition", t("class"), When(lambda token: not is_tag(token), _condition))


@builds(_tag + Maybe(_claim))
def _tagged(at: Position, tag: tree.Name, claim: object) -> tree.Clause | None:
    return tree.Clause(at, tag.name, claim.condition, claim.text) if isinstance(claim, tree.Clause) else None


assertion = Many(OneOf("an assertion", _tagged, _claim, t(";"), skipped(t("only") + Maybe(names))))
loop_invariant = Maybe(t("invariant") + assertion, ())
loop_exit = Maybe(t("until") + _condition)
loop_variant = Maybe(t("variant") + rule(assertion, lambda at, found: found[0] if found else None))

# Constructs that instructions share


@builds(t("across") + expression + kind_of("as", "is") + name)
def across(at: Position, subject: tree.Expression, form: Any, variable: tree.Name) -> tree.Iteration:
    return tree.Iteration(at, subject, variable, form)


@builds(name + t(":") + expression + t("¦"))
def symbolic_iteration(at: Position, variable: tree.Name, subject: tree.Expression) -> tree.Iteration:
    return tree.Iteration(at, subject, variable, "symbolic")


@builds(expression)
def _choice(at: Position, value: tree.Expression) -> tree.InspectChoice:
    if isinstance(value, tree.Binary) and value.operator == "..":
        return tree.InspectChoice(at, value.left, value.right)
    return tree.InspectChoice(at, value)


when = t("when") + Maybe(listed(_choice), ()) + t("then")
region = Maybe(t("<") + class_name + t(">"))
creation_call = Maybe(t(".") + name + Maybe(arguments, ()), (None, ()))


def is_passive(given: tree.Name | None) -> bool:
    if given is not None and given.name != "NONE":
        raise InputError.at(given.position, "The only region that `create` can name is `<NONE>`.")
    return given is not None


# Operands


@builds(t("create") + region + braced_type + creation_call)
def creation_expression(
    at: Position, given: tree.Name | None, type: tree.WrittenType, call: tuple[tree.Name | None, Arguments]
) -> tree.Expression:
    return tree.CreationExpression(at, type, *call, is_passive(given))


_conditional = rule(
    t("if")
    + (expression + t("then") + expression)
    + Many(t("elseif") + expression + t("then") + expression)
    + (t("else") + expression + t("end")),
    lambda at, test, value, others, otherwise: tree.ConditionalExpression(
        at, ((test, value), *others), otherwise
    ),
)
_inspect = rule(
    t("inspect") + expression + Many(when + expression) + Maybe(t("else") + expression) + t("end"),
    tree.InspectExpression,
)
_all_or_some = TerminalSymbol(
    spelled_out("all", "some"), "all", "some", build=lambda at, token: token.kind == "all"
)
_quantifier = rule(
    across + loop_invariant + loop_exit + _all_or_some + expression + loop_variant + t("end"),
    lambda at, over, invariant, exit, universal, condition, variant: tree.Quantifier(
        at, over, universal, condition, exit and exit.condition, invariant, variant
    ),
)
_symbolic_quantifier = rule(
    kind_of("∀", "∃") + symbolic_iteration + expression,
    lambda at, sign, over, condition: tree.Quantifier(at, over, sign == "∀", condition),
)

_array = Nested("manifest array", rule(t("<<") + Maybe(_expressions, ()) + t(">>"), tree.ManifestArray))
manifest_tuple = Nested("tuple", rule(t("[") + Maybe(_expressions, ()) + t("]"), tree.ManifestTuple))
parenthesized = t("(") + expression + t(")")
_precursor = rule(t("precursor") + Maybe(t("{") + class_name + t("}")) + Maybe(arguments, ()), tree.Precursor)
_old_precursor = When(
    lambda token: after_braces(token).kind == "precursor" and not after_braces(token).starts_line,
    rule(t("{") + class_name + t("}") + t("precursor") + Maybe(arguments, ()), tree.Precursor),
)


@builds(
    braced_type + Maybe(OneOf("a constant", untyped_constant, _array, t(".") + name + Maybe(arguments, ())))
)
def _after_type(at: Position, type: tree.WrittenType, rest: Any) -> tree.Expression:
    if isinstance(rest, tuple):
        return tree.StaticCall(rest[0].position, type, rest[0].name, rest[1])
    return tree.TypeConstant(at, type) if rest is None else typed(at, type, rest)


current = TerminalSymbol(
    spelled_out("current", words="`Current`"), "current", build=lambda at, token: tree.Current(at)
)
result = TerminalSymbol(
    spelled_out("result", words="`Result`"), "result", build=lambda at, token: tree.Result(at)
)
identifier = TerminalSymbol(a_name(), NAME, build=lambda at, token: token.text.lower())

_primary = OneOf(
    "an expression",
    rule(identifier + Maybe(arguments, ()), lambda at, called, given: tree.Call(at, None, called, given)),
    unsigned_constant,
    current,
    result,
    TerminalSymbol(spelled_out("void", words="`Void`"), "void", build=lambda at, token: tree.Void(at)),
    parenthesized,
    _array,
    manifest_tuple,
    _precursor,
    _old_precursor,
    _after_type,
    When(
        lambda token: token.next.kind == "{" and after_braces(token.next).kind == ".",
        t("feature") + _after_type,
    ),
    When(followed_by(NAME), rule(t("@") + identifier, tree.Cursor)),
    When(
        lambda token: after_braces(token.next).kind == STRING,
        rule(t("once") + constant, lambda at, value: replace(value, position=at, once=True)),
    ),
    rule(t("strip") + t("(") + Maybe(names, ()) + t(")"), tree.Strip),
    creation_expression,
    agent,
    Nested("`if`", _conditional),
    Nested("`inspect`", _inspect),
    Nested("`across`", _quantifier),
)


@builds(t(".") + name + Maybe(arguments, ()))
def _dot(at: Position, called: tree.Name, given: Arguments) -> CallSuffix:
    return lambda target: tree.Call(called.position, target, called.name, given)


@builds(t("[") + _expressions + t("]"))
def _brackets(at: Position, given: Arguments) -> CallSuffix:
    return lambda target: tree.BracketCall(at, target, given)


@builds(arguments)
def _parentheses(at: Position, given: Arguments) -> CallSuffix:
    return lambda target: tree.ParenthesisCall(at, target, given)


@builds(_primary + Many(OneOf("a call", _dot, _brackets, When(is_on_same_line, _parentheses)), chain=True))
def call_chain(at: Position, target: tree.Expression, suffixes: tuple[CallSuffix, ...]) -> tree.Expression:
    for suffix in suffixes:
        target = suffix(target)
    return target


# Operators

_unary_operator = TerminalSymbol(
    "an operator", "not", "+", "-", "@", FREE_OPERATOR, build=lambda at, token: operator_name(token)
)


@builds(_unary_operator + _prefixed)
def _unary(at: Position, operator: str, operand: tree.Expression) -> tree.Expression:
    if operator in ("+", "-") and isinstance(operand, NumberConstant) and operand.type is None:
        return signed(at, operator, operand)
    return tree.Unary(at, operator, operand)


_tested_type = When(lambda token: after_braces(token).kind not in (".", "as"), braced_type)
_operand = OneOf(
    "an expression",
    When(
        lambda token: is_tag(token.next),
        rule(
            t("{") + name + t(":") + type_ + t("}") + _prefixed,
            lambda at, bound, type, operand: tree.ObjectTest(at, type, operand, bound),
        ),
    ),
    call_chain,
    _unary,
    rule(t("old") + _prefixed, tree.Old),
    rule(t("$") + _prefixed, tree.AddressOf),
    rule(t("attached") + Maybe(_tested_type) + _prefixed + Maybe(t("as") + name), tree.ObjectTest),
    _symbolic_quantifier,
)
_prefixed <<= _operand
_binary_operator = When(is_binary, TerminalSymbol("an operator", *PRECEDENCE, build=Operator.of))
expression <<= rule(_operand + Many(_binary_operator + _operand, chain=True), grouped)
