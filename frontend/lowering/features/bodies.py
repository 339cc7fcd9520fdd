"""Lowers one feature of one type to a core routine.

A routine of a basic class takes its target as a first parameter, and runs on the caller's `Current`.
"""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT
from scoopcheck.frontend.lowering.assertions import contracts, preconditions
from scoopcheck.frontend.lowering.constructs import constants, instructions, rescues
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr, variable_of
from scoopcheck.frontend.lowering.external import absent, absent_results, intrinsics, primitives
from scoopcheck.frontend.lowering.features import onces, rescue_clauses, routines
from scoopcheck.frontend.lowering.values import exception_objects, expanded
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import Member
from scoopcheck.frontend.typesystem.types import Type


def lower(
    builder: Builder, key: str, type_: Type, member: Member, checked: bool, invariant: str | None = None
) -> core.Routine:
    text, signature = member.text, builder.universe.signature(type_, member)
    builder.lowered.add(text)
    s = Scope(builder, type_, checked)
    s.replicas = member.replicas
    arguments = []
    for formal, parameter in zip(text.definition.arguments, signature.parameters, strict=True):
        var = s.declare(formal.name, parameter)
        arguments.append(
            TypedExpr(var, parameter, var if parameter.separate and not type_.is_basic else None)
        )
    if signature.result:
        s.result = TypedExpr(s.declare("Result", signature.result), signature.result)
    s = s.in_text(text, arguments)
    routine = text.definition.routine
    if builder.out_of_hand(type_):
        s.unsupported(text.position, f"ever larger generic derivations of {type_.cls.name}")
    elif member.deferred and builder.options.given_heap:
        absent_results.of_unknown_code(s, text.position, f"{type_.cls.name}.{member.name} is deferred")
    elif member.deferred:
        s.unsupported(text.position, f"a call of the deferred feature {type_.cls.name}.{member.name}")
    elif member.is_constant:
        assert signature.result is not None
        s.give(text.position, constants.of_feature(s, text.position, text, signature.result).expr)
    elif member.is_attribute:
        _attribute(s, member)
    else:
        assert routine is not None
        if onces.is_per_process(routine):
            builder.process_once(onces.key_of(member), key)
        _routine(s, member, routine, arguments, invariant)
    parameters = [s.current, *arguments] if type_.is_basic else arguments
    lowered = s.routine(text.position, key, text.writer.name, routines.reported_name(member), parameters)
    is_idle = builder.options.description.is_idle(builder.relied_on, type_.cls, member)
    return replace(lowered, is_idle=True) if is_idle else lowered


def _attribute(s: Scope, member: Member) -> None:
    position, routine = member.text.position, member.text.definition.routine
    assert s.result is not None
    name, type_ = (s.current.type.cls.version(member) or member).name, s.result.type
    s.give(position, s.load(position, CURRENT, name, type_).expr)
    if routine and routines.is_self_initializing(member, type_):
        with s.only_if(position, ops.is_void(s.result.expr)):
            _declare_locals(s, routine)
            preconditions.lower(s, member, ())
            check_postcondition = contracts.postcondition(s, member, ())
            _create_expanded_locals(s)
            with _rescued(s, member):
                instructions.compound(s, routine.body)
                s.store(position, CURRENT, name, type_, s.result.expr)
                check_postcondition()
    else:
        contracts.of_plain_attribute(s, member)


def _routine(
    s: Scope, member: Member, routine: tree.Routine, arguments: Sequence[TypedExpr], invariant: str | None
) -> None:
    position = member.text.position
    _copy_expanded_arguments(s, position, arguments)
    with s.nested() as body:
        _declare_locals(s, routine)
        with s.nested() as defaults:
            # An intrinsic such as `twin` makes its own result, and `default_create` may have effects.
            if not (routine.kind == "external" and member.text.is_builtin):
                _create_expanded_locals(s)
        precondition = preconditions.lower(s, member, arguments)
        # As in EiffelStudio, only the first call of a once routine evaluates its postcondition.
        with onces.once(s, member, routine) if routine.kind == "once" else nullcontext():
            check_postcondition = contracts.postcondition(s, member, arguments)
            s.emit(*defaults)
            with _rescued(s, member):
                _body(s, member, routine, arguments)
                check_postcondition()
                contracts.check_invariant(s, position, invariant)
    if reserved := tuple(argument.expr for argument in arguments if argument.holder):
        s.emit(core.Reserve(position, reserved, tuple(body), precondition))
    else:
        s.emit(*body)


def _rescued(s: Scope, member: Member) -> AbstractContextManager[None]:
    text = member.text
    if (clause := rescue_clauses.clause_of(s.universe, text)) is not None:
        return rescues.rescued(s, text, lambda: instructions.compound(s.in_rescue_clause(), clause))
    return nullcontext() if text.is_builtin else exception_objects.received_by(s, text.position, text)


def _body(s: Scope, member: Member, routine: tree.Routine, arguments: Sequence[TypedExpr]) -> None:
    text = member.text
    if routine.kind != "external":
        instructions.compound(s, routine.body)
        return
    result = s.result and s.result.type
    if not text.is_builtin:
        value = absent.external(s, text.position, f"{text.writer.name}.{text.name}", arguments, result)
        value = value and absent.as_promised(s, value, routine.postcondition)
    elif primitives.is_primitive(text):
        value = primitives.apply(s, text.position, routine, s.current, arguments, result)
    else:
        value = intrinsics.body(s, text, arguments)
    if value is not None:
        s.give(text.position, value.expr)


def _declare_locals(s: Scope, routine: tree.Routine) -> None:
    for local in routine.locals:
        if local.name in s.entities or local.name in s.locals:
            raise InputError.at(local.position, f"The name `{local.name}` is declared twice in this routine.")
        s.locals[local.name] = local
    for local in routine.locals:
        type_ = s.type_of(local.type)
        s.entities[local.name] = TypedExpr(s.declare(local.name, type_), type_)


def _create_expanded_locals(s: Scope) -> None:
    assert s.text is not None
    for value in (s.result, *(s.entities[name] for name in s.locals)):
        if isinstance(value, TypedExpr) and value.type.is_expanded:
            position = s.text.position
            s.assign(position, variable_of(value), expanded.default(s, position, value.type).expr)


def _copy_expanded_arguments(s: Scope, position: Position, arguments: Sequence[TypedExpr]) -> None:
    """The callee copies, so that the copy is in its region."""
    for argument in arguments:
        if expanded.is_copied(s, argument.type):
            s.assign(position, variable_of(argument), expanded.copied(s, position, argument).expr)
