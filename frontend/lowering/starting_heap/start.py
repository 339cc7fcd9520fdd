"""Calls one routine on a heap in which all paths differ, but for those that are given as one object."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from scoopcheck.frontend import core
from scoopcheck.frontend.lowering.assertions import preconditions
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.entry import ProgramStart, driver
from scoopcheck.frontend.lowering.external import primitives
from scoopcheck.frontend.lowering.features import routines
from scoopcheck.frontend.lowering.starting_heap.equations import Equation, Node, Unifier, required_by
from scoopcheck.frontend.lowering.starting_heap.given_classes import GivenClasses
from scoopcheck.frontend.lowering.starting_heap.heirs import code_of
from scoopcheck.frontend.project.ecf_options import options_of
from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.typesystem.classes import Member
from scoopcheck.frontend.typesystem.types import Type

_DETACHABLE = re.compile(r"\bdetachable\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class StartingHeap:
    """The paths that are `given` as one object. With `is_any`, any others may be too."""

    given: Sequence[Equation] = ()
    is_any: bool = False


ALL_PATHS_DIFFER = StartingHeap()


def at_routine(
    builder: Builder, qualified_name: str, heap: StartingHeap, classes: GivenClasses, place: str
) -> ProgramStart:
    type_, member = builder.universe.feature_named(qualified_name, "--routine", place)
    position = member.text.position
    if not has_body(member) or type_.is_basic:
        raise InputError.at(
            position, f"--routine: {type_.cls.name}.{member.name} is not a routine with a body."
        )
    s, signature = Scope(builder, type_, checked=False), builder.universe.signature(type_, member)
    root = classes.add(type_)
    unifier = Unifier(builder.universe, type_, signature.parameters)
    for equation in _equate(builder, unifier, member, type_, heap):
        left, right = (".".join(name.text for name in path) for path in equation)
        builder.relied_on[f"`{left}` and `{right}` start as one object"] = None
    made = {unifier.current: core.CURRENT}
    _built(s, position, unifier.current, classes, made)
    values = []
    for index, parameter in enumerate(signature.parameters):
        if node := unifier.arguments.get(index):
            values.append(TypedExpr(_built(s, position, node.whole, classes, made), parameter))
        else:
            may_be_void = _may_be_void(type_, member, parameter, heap.is_any)
            values.append(_any_value(s, position, parameter, classes, may_be_void))
    key = routines.routine_for(builder, type_, member, builder.options.contracts)
    if heap.is_any:
        key = builder.selector(f"start of {key}", type_, partial(_inherited, builder, member))
    s.call(position, core.CURRENT, key, values, signature.result, heap.is_any, member.name)
    return ProgramStart(root, driver(s, member))


def _inherited(builder: Builder, member: Member, heir: Type) -> str | None:
    """The routine in a class that `Current` may be of, unless that has redefined it."""
    version = heir.cls.version(member)
    if version is None or version.text is not member.text:
        return None
    return routines.routine_for(builder, heir, version, builder.options.contracts)


def has_body(member: Member) -> bool:
    return not member.deferred and member.text.feature.kind == "routine"


def _equate(
    builder: Builder, unifier: Unifier, member: Member, type_: Type, heap: StartingHeap
) -> list[Equation]:
    equations = list(heap.given)
    for equation in equations:
        unifier.equate(equation, member.text, type_)
    # Among all heaps the precondition picks its own, and with alternatives it demands no equation.
    texts = preconditions.texts_of(member) if builder.options.contracts and not heap.is_any else []
    for equation in required_by(texts[0]) if len(texts) == 1 else ():
        with suppress(InputError):  # It compares values, or the results of functions.
            unifier.equate(equation, texts[0], builder.universe.formal_type(texts[0].writer))
            equations.append(equation)
    return equations


def _built(s: Scope, at: Position, node: Node, classes: GivenClasses, made: dict[Node, core.Var]) -> core.Var:
    """Makes the object of a node, and those that equations lead to from it."""
    if node not in made:
        made[node] = s.temporary(node.type)
        s.emit(core.Create(at, made[node], classes.add(node.type)))
    fields, node.fields = node.fields, {}
    for name, below in fields.items():
        held = _built(s, at, below.whole, classes, made)
        s.emit(core.Store(at, made[node], s.builder.field(None, name, below.type), held))
    return made[node]


def _may_be_void(type_: Type, member: Member, parameter: Type, is_any_heap: bool) -> bool:
    """Whether a caller may pass Void."""
    formals = zip(type_.cls.decl.generics, type_.generics, strict=True)
    if parameter.detachable or any(
        actual is parameter and not formal.constraints for formal, actual in formals
    ):
        return True
    return is_any_heap and parameter.is_reference and not _is_void_safe(member.text.position.source)


def _is_void_safe(source: Source) -> bool:
    """Where no ECF says, a class in which nothing is `detachable` may be older than void safety."""
    stated = options_of(source).void_safe
    return bool(_DETACHABLE.search(code_of(source))) if stated is None else stated


def _any_value(s: Scope, at: Position, type_: Type, classes: GivenClasses, may_be_void: bool) -> TypedExpr:
    if type_.is_basic:
        return primitives.any_basic(s, at, type_, "external")
    target = s.temporary(type_)
    s.emit(core.Create(at, target, classes.add(type_)))
    if may_be_void:
        is_void = primitives.any_basic(
            s, at, s.universe.kernel("BOOLEAN"), "the test whether an argument is Void"
        )
        s.branch(at, is_void.expr, [core.Assign(at, target, ops.VOID)])
    return TypedExpr(target, type_)
