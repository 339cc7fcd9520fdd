"""The grammar of instructions, routines and agents."""

from dataclasses import replace
from typing import Any

from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import expression_rules, tree
from scoopcheck.frontend.syntax.elements import (
    Deferred,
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
from scoopcheck.frontend.syntax.expression_rules import (
    Arguments,
    across,
    assertion,
    call_chain,
    creation_call,
    creation_expression,
    current,
    expression,
    identifier,
    is_passive,
    loop_exit,
    loop_invariant,
    loop_variant,
    manifest_tuple,
    parenthesized,
    region,
    result,
    symbolic_iteration,
    when,
)
from scoopcheck.frontend.syntax.lookahead import after_braces, is_declaration, is_keys, is_tag
from scoopcheck.frontend.syntax.scanner import NAME, STRING
from scoopcheck.frontend.syntax.type_rules import (
    braced_type,
    constant,
    entities,
    formal_arguments,
    name,
    text,
    type_,
)

# Only single words have a meaning in notes, so their strings are not even decoded.

_note_word = TerminalSymbol(a_name(), NAME, STRING, build=lambda at, token: token.text.strip('"').lower())
_note_values = listed(
    OneOf(
        a_name("a name or a constant"),
        _note_word,
        constant,
        rule(creation_expression + skipped(Maybe(manifest_tuple)) + t("end"), lambda at, creation: creation),
    )
)
_tagged_note = rule(_note_word + t(":") + _note_values, lambda at, tag, values: (tag, values))
_note = OneOf("a note", When(is_tag, _tagged_note), skipped(_note_values), t(";"))
notes = t("note", "indexing") + Many(_note)
Notes = tuple[tuple[str, tuple[object, ...]], ...]
"""The tags, each with its values."""
obsolete = skipped(t("obsolete") + constant)

# Instructions

_instruction = Deferred()
_compound = Many(_instruction)
_keys = Maybe(When(is_keys, t("(") + Maybe(listed(text), ()) + t(")")), ())


@builds(call_chain + Maybe(kind_of(":=", "?=", "=") + expression))
def _call_or_assignment(
    at: Position, left: tree.Expression, assigned: tuple[str, tree.Expression] | None
) -> tree.Instruction:
    if assigned is None:
        if not isinstance(left, tree.Call | tree.StaticCall | tree.Precursor | tree.ParenthesisCall):
            raise InputError.at(
                at, "This is a value, not an instruction. Assign it, or call a feature on it."
            )
        return tree.CallInstruction(at, left)
    symbol, source = assigned
    if symbol == "=":
        raise InputError.at(
            at, "This is a comparison, not an instruction. An assignment is written with `:=`."
        )
    if not isinstance(
        left, tree.Result | tree.Call | tree.BracketCall | tree.StaticCall | tree.ParenthesisCall
    ):
        raise InputError.at(at, "Only a variable, `Result` or a query with an assigner can be assigned to.")
    return tree.Assignment(at, left, source, symbol == "?=")


_variable = OneOf(
    "the variable to create", result, rule(identifier, lambda at, word: tree.Call(at, None, word))
)


@builds(t("create") + region + Maybe(braced_type) + _variable + creation_call)
def _creation(
    at: Position,
    given: tree.Name | None,
    type: tree.WrittenType | None,
    target: tree.Call | tree.Result,
    call: tuple[tree.Name | None, Arguments],
) -> tree.Creation:
    return tree.Creation(at, type, target, *call, is_passive(given))


_old_creation = rule(
    t("!") + Maybe(When(lambda token: token.kind != "!", type_)) + t("!") + _variable + creation_call,
    lambda at, type, target, call: tree.Creation(at, type, target, *call),
)
_conditional = rule(
    t("if")
    + (expression + t("then") + _compound)
    + Many(t("elseif") + expression + t("then") + _compound)
    + (Maybe(t("else") + _compound, ()) + t("end")),
    lambda at, test, body, others, otherwise: tree.Conditional(at, ((test, body), *others), otherwise),
)
_inspect = rule(
    t("inspect") + expression + Many(when + _compound) + Maybe(t("else") + _compound) + t("end"), tree.Inspect
)


@builds(
    Maybe(across)
    + Maybe(t("from") + _compound, ())
    + (loop_invariant + loop_variant + loop_exit)
    + (t("loop") + _compound + loop_variant + t("end"))
)
def _loop(
    at: Position,
    over: tree.Iteration | None,
    initialization: tree.Compound,
    invariant: tuple[tree.Clause, ...],
    early_variant: tree.Clause | None,
    exit: tree.Clause | None,
    body: tree.Compound,
    variant: tree.Clause | None,
) -> tree.Loop:
    if over is None and exit is None:
        raise InputError.at(at, "This loop needs an exit condition: `until ...` before its `loop`.")
    test, text, start = (exit.condition, exit.text, exit.position) if exit else (None, "", None)
    return tree.Loop(at, over, initialization, invariant, test, body, variant or early_variant, text, start)


_symbolic_loop = rule(
    t("⟳") + symbolic_iteration + _compound + t("⟲"),
    lambda at, over, body: tree.Loop(at, over, (), (), None, body, None),
)
_check = rule(t("check") + assertion + Maybe(t("then") + _compound) + t("end"), tree.Check)
_reserved = rule(expression + t("as") + name, lambda at, value, bound: (value, bound))
_separate = rule(t("separate") + listed(_reserved) + t("do") + _compound + t("end"), tree.Separate)

_instruction <<= OneOf(
    "an instruction",
    _creation,
    _old_creation,
    Nested("`if`", _conditional),
    Nested("`inspect`", _inspect),
    Nested("loop", When(lambda token: token.kind in ("from", "across"), _loop)),
    Nested("loop", _symbolic_loop),
    Nested("`check`", _check),
    Nested("`debug`", rule(t("debug") + _keys + _compound + t("end"), tree.Debug)),
    Nested("`separate` block", _separate),
    rule(t("retry"), tree.Retry),
    t(";"),
    # `a:` starts the next feature, so an `end` is missing.
    When(lambda token: not is_tag(token), _call_or_assignment),
)

# Routines


def _body(at: Position, kind: Any, body: tree.Compound = (), **details: Any) -> tree.Routine:
    return tree.Routine(at, kind, (), (), body, (), None, at, **details)


_routine_body = OneOf(
    "the routine's body (`do ... end`)",
    rule(kind_of("do", "attribute") + _compound, _body),
    rule(kind_of("deferred"), _body),
    rule(
        t("once") + _keys + _compound,
        lambda at, keys, body: _body(at, "once", body, once_keys=tuple(key.upper() for key in keys)),
    ),
    rule(
        t("external") + text + Maybe(t("alias") + text),
        lambda at, language, alias: _body(at, "external", language=language, external_name=alias),
    ),
)


@builds(
    skipped(Maybe(obsolete))
    + Maybe(t("require") + Maybe(t("else"), False) + assertion, (False, ()))
    + Maybe(t("local") + entities, ())
    + Nested(
        "routine",
        _routine_body
        + Maybe(t("ensure") + skipped(Maybe(t("then"))) + assertion, ())
        + Maybe(t("rescue") + _compound)
        + TerminalSymbol(spelled_out("end"), "end", build=lambda at, token: at),
        clauses=("require", "local", "do", "ensure", "rescue"),
    )
)
def routine(
    at: Position,
    require: tuple[bool, tuple[tree.Clause, ...]],
    locals: tuple[tree.Entity, ...],
    body: tree.Routine,
    postcondition: tuple[tree.Clause, ...],
    rescue: tree.Compound | None,
    end: Position,
) -> tree.Routine:
    return replace(
        body,
        require_else=require[0],
        precondition=require[1],
        locals=locals,
        postcondition=postcondition,
        rescue=rescue,
        end=end,
    )


def noted(at: Position, given: Notes, body: tree.Routine) -> tree.Routine:
    """A routine with its notes applied.

    `note once_status: global` is the older spelling of `once ("PROCESS")`.
    """
    is_global = any(tag == "once_status" and "global" in values for tag, values in given)
    return replace(body, once_keys=("PROCESS",)) if is_global and body.kind == "once" else body


# Agents

AgentArguments = tuple[tree.Expression | tree.OpenOperand, ...] | None

_open = When(
    lambda token: after_braces(token).kind == "?", rule(Maybe(braced_type) + t("?"), tree.OpenOperand)
)
_agent_arguments = Maybe(
    Nested("argument list", t("(") + Maybe(listed(OneOf("an expression", _open, expression)), ()) + t(")"))
)
_agent_formals = When(lambda token: token.next.kind == ")" or is_declaration(token.next), formal_arguments)


@builds(Maybe(_agent_formals, ()) + Maybe(t(":") + type_) + Maybe(notes, ()) + routine + _agent_arguments)
def _inline_agent(
    at: Position,
    formals: tuple[tree.Entity, ...],
    type: tree.WrittenType | None,
    its_notes: Notes,
    body: tree.Routine,
    given: AgentArguments,
) -> tree.InlineAgent:
    if body.kind in ("attribute", "deferred"):
        raise InputError.at(body.position, f"The body of an agent cannot be `{body.kind}`.")
    return tree.InlineAgent(at, formals, type, noted(at, its_notes, body), given)


_agent_target = OneOf("a feature", current, result, parenthesized, rule(braced_type, tree.OpenOperand), _open)
_agent_call = name + _agent_arguments


@builds(Maybe(_agent_target + t(".")) + _agent_call + Many(t(".") + name + _agent_arguments, chain=True))
def _call_agent(
    at: Position,
    target: tree.Expression | tree.OpenOperand | None,
    called: tree.Name,
    given: AgentArguments,
    rest: tuple[tuple[tree.Name, AgentArguments], ...],
) -> tree.CallAgent:
    for following in rest:
        closed = tuple(each for each in given or () if not isinstance(each, tree.OpenOperand))
        if isinstance(target, tree.OpenOperand) or len(closed) < len(given or ()):
            raise InputError.at(called.position, "Only the last call of an agent can have open operands.")
        target = tree.Call(called.position, target, called.name, closed)
        called, given = following
    return tree.CallAgent(at, target, called, given)


expression_rules.agent <<= rule(
    t("agent") + OneOf("a feature or a routine", _inline_agent, _call_agent),
    lambda at, agent: replace(agent, position=at),
)
