"""Feature calls. One on `Current`, on a basic value or on a new object is static; any other is dynamic."""

from collections.abc import Callable, Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, DEFAULTS, Const, Expr
from scoopcheck.frontend.lowering.assertions import contracts
from scoopcheck.frontend.lowering.constructs import constants, creation, expressions, iteration
from scoopcheck.frontend.lowering.emission.scope import Argument, Item, Scope, Value
from scoopcheck.frontend.lowering.external import absent
from scoopcheck.frontend.lowering.features import arguments, dispatch, inlining, routines
from scoopcheck.frontend.lowering.values import boxing, expanded, tuples
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.conformance import conforms
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.members import Member
from scoopcheck.frontend.typesystem.spelling import near_miss
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import names_in

CallNode = tree.Call | tree.StaticCall | tree.Precursor | tree.ParenthesisCall


def lower(s: Scope, node: CallNode, is_query: bool) -> Value | None:
    """The result, if there is one. `is_query` says how the call is used, for a feature with no signature."""
    position = s.at(node)
    match node:
        case tree.Call(target=None) if node.name in s.entities:
            entity = s.entities[node.name]
            value = iteration.item(s, position, entity.cursor) if isinstance(entity, Item) else entity
            return _applied(s, position, value, node.arguments, is_query)
        case tree.Call(target=None):
            return _unqualified(s, position, s.current, node.name, node.arguments, is_query, s.entities)
        case tree.Call(target=target) if target is not None:
            return by_name(s, position, expressions.lower(s, target), node.name, node.arguments, is_query)
        case tree.StaticCall():
            return _static(s, position, node, is_query)
        case tree.Precursor():
            return _precursor(s, position, node, is_query)
    assert isinstance(node, tree.ParenthesisCall)
    return by_alias(s, position, expressions.lower(s, node.target), "()", node.arguments, is_query)


def by_name(
    s: Scope, position: Position, target: Value, name: str, actuals: Sequence[Argument], is_query: bool
) -> Value | None:
    if label := tuples.label_index(target.type, name):
        return _applied(s, position, tuples.labelled(s, position, target, label), actuals, is_query)
    callee = None if target.type.cls.absent else lookup.by_name(s.universe, target.type, name)
    if callee is None:
        if target.type.cls.absent_ancestor and not _near(target.type, name):
            return absent.call(s, position, target, name, actuals, is_query)
        value = missing(s, position, target.type, name)
        return value if is_query else None
    if actuals and _is_parenthesis_target(callee):
        return by_alias(s, position, query(s, position, target, callee), "()", actuals, is_query)
    return _with_arguments(qualified, s, position, target, callee, actuals)


def by_alias(
    s: Scope, position: Position, target: Value, alias: str, actuals: Sequence[Argument], is_query: bool
) -> Value | None:
    arity = None if alias in ("()", "[]") else len(actuals)
    if callee := lookup.by_alias(s.universe, target.type, alias, arity):
        return qualified(s, position, target, callee, arguments.passed(s, position, target, callee, actuals))
    if target.type.cls.absent_ancestor:
        return absent.call(s, position, target, f'alias "{alias}"', actuals, is_query)
    what = {"()": "parentheses after it", "[]": "brackets after it"}.get(alias, f"the operator `{alias}`")
    raise InputError.at(position, f"A value of type {target.type.seen} cannot be used with {what}.")


def query(s: Scope, position: Position, target: Value, callee: Callee) -> Value:
    """A qualified call of a query that has no arguments."""
    result = qualified(s, position, target, callee, arguments.passed(s, position, target, callee, ()))
    if result is None:
        raise InputError.at(position, f"`{callee.member.name}` is a command, so it has no value.")
    return result


def qualified(
    s: Scope,
    position: Position,
    target: Value,
    callee: Callee,
    values: Sequence[Value],
    awaited: bool = False,
) -> Value | None:
    if target.type.is_basic:
        return exact(s, position, target, callee, values)
    name, request = callee.member.name, dispatch.Request(target.type, callee, s.checked, awaited)
    require_controlled(s, position, target, name)
    known = dispatch.bound(s.builder, target.type.plain, request) if target.fresh else None
    key = known or dispatch.selector(s.builder, request)
    result = emit(s, position, target.expr, key, values, callee.signature.result, not known, name)
    return result and across_regions(s, position, target, result)


def require_controlled(s: Scope, position: Position, target: Value, name: str) -> None:
    """Where only an actual generic parameter makes the target separate, the engines look at its region."""
    uncontrolled = not target.holder and target.type.separate and target.type.seen.separate
    if uncontrolled and s.writer.written_by_user and s.builder.options.scoop:
        raise InputError.at(
            position,
            f"`{name}` is called on a separate target that is not controlled. Pass the target as an argument "
            "to a routine, or use `separate ... as ... do ... end`.",
        )


def across_regions(s: Scope, position: Position, target: Value, result: Value) -> Value:
    """The result of a query, as the caller sees it. What is not separate from the target is in its region."""
    if not target.type.separate:
        return result
    if result.type.is_expanded:
        return expanded.snapshot(s, position, result)
    type_ = result.type.as_separate()
    if not target.type.seen.separate:
        type_ = type_.seen_as(result.type.seen)
    near = not (result.type.separate and result.type.seen.separate)
    return Value(result.expr, type_, target.holder if near else None)


def exact(
    s: Scope, position: Position, target: Value, callee: Callee, values: Sequence[Value]
) -> Value | None:
    """A call with no dynamic binding and no invariant, on an object in the region of `Current`."""
    member, result = callee.member, callee.signature.result
    if result and member.is_constant:
        return constants.of_feature(s, position, member.text, result)
    if (
        result
        and member.is_attribute
        and target.expr is CURRENT
        and not routines.is_self_initializing(member, result)
    ):
        contracts.of_plain_attribute(s, member)
        return s.load(position, CURRENT, (target.type.cls.version(member) or member).name, result)
    if inlining.is_inlined(s, target.type, member):
        return inlining.inline(s, position, target, callee, values)
    key = routines.routine_for(s.builder, target.type, member, s.checked)
    if target.type.is_basic:
        return emit(s, position, CURRENT, key, (target, *values), result, False, member.name)
    return emit(s, position, target.expr, key, values, result, False, member.name)


def emit(
    s: Scope,
    position: Position,
    receiver: Expr,
    key: str,
    values: Sequence[Value],
    result: Type | None,
    dynamic: bool,
    name: str,
) -> Value | None:
    target = result and s.temporary(result)
    s.emit(core.Call(position, target, receiver, key, tuple(value.expr for value in values), dynamic, name))
    return Value(target, result) if target and result else None


def missing(
    s: Scope,
    position: Position,
    type_: Type,
    name: str,
    result: Type | None = None,
    others: Sequence[str] = (),
) -> Value:
    """An unknown name is an error, unless EiffelBase may have a feature that the built-in class lacks."""
    cls = type_.seen.cls if type_.seen.cls.fully_known and not type_.cls.written_by_user else type_.cls
    known = [*others, *type_.labels, *(known for known in cls.members if "$" not in known)]
    if cls.fully_known or (type_.labels and "_" not in name) or near_miss(name, known):
        raise InputError.at(position, f"Class {cls.name} has no feature `{name}`.{did_you_mean(name, known)}")
    return s.unsupported(
        position, f"`{name}`, which is not among the built-in features of {cls.name}", result
    )


def _near(type_: Type, name: str, others: Sequence[str] = ()) -> bool:
    """Whether a name that an absent ancestor could have is more likely one of the user's, misspelt."""
    own = [known for known, member in type_.cls.members.items() if member.text.writer.written_by_user]
    return near_miss(name, [*others, *own]) is not None


def _is_parenthesis_target(callee: Callee) -> bool:
    result = callee.signature.result
    if result is None or callee.signature.parameters:
        return False
    return bool(result.cls.with_alias("()") or result.cls.absent_ancestor)


def _applied(
    s: Scope, position: Position, value: Value, actuals: Sequence[Argument], is_query: bool
) -> Value | None:
    return by_alias(s, position, value, "()", actuals, is_query) if actuals else value


def _unqualified(
    s: Scope,
    position: Position,
    target: Value,
    name: str,
    actuals: Sequence[Argument],
    is_query: bool,
    entities: Sequence[str] | dict[str, Value | Item] = (),
) -> Value | None:
    type_ = target.type
    replicas = s.replicas if target is s.current else {}
    callee = None if type_.cls.absent else lookup.unqualified(s.universe, type_, name, replicas)
    if callee is None:
        others = [entity for entity in entities if not entity.startswith("@")]
        if type_.cls.absent_ancestor and not _near(type_, name, others):
            return absent.unqualified(s, position, type_, name, actuals, is_query)
        if target is s.current and (type_.seen.cls.fully_known or near_miss(name, others)):
            suggestion = did_you_mean(name, [*others, *type_.seen.cls.members])
            raise InputError.at(
                position, f"`{name}` is not a feature of {s.writer.name}, an argument or a local.{suggestion}"
            )
        value = missing(s, position, type_, name)
        return value if is_query else None
    if target is not s.current:
        require_class_feature(position, type_, callee.member)
    return _on_current(s, position, target, callee, actuals, is_query)


def require_class_feature(position: Position, type_: Type, member: Member) -> None:
    if _needs_object(member):
        raise InputError.at(
            position, f"`{member.name}` of {type_.cls.name} is not a class feature: it needs an object."
        )


def _needs_object(member: Member) -> bool:
    """Whether it is an attribute, or a routine of the user's that names one."""
    routine, members = member.text.definition.routine, member.text.writer.members
    if member.is_attribute or routine is None or not member.text.writer.written_by_user:
        return member.is_attribute
    return any(name in members and members[name].is_attribute for name in names_in(routine.body))


def _on_current(
    s: Scope, position: Position, target: Value, callee: Callee, actuals: Sequence[Argument], is_query: bool
) -> Value | None:
    if actuals and _is_parenthesis_target(callee):
        value = exact(s, position, target, callee, ())
        assert value is not None
        return by_alias(s, position, value, "()", actuals, is_query)
    return _with_arguments(exact, s, position, target, callee, actuals)


def _with_arguments(
    call: Callable[[Scope, Position, Value, Callee, Sequence[Value]], Value | None],
    s: Scope,
    position: Position,
    target: Value,
    callee: Callee,
    actuals: Sequence[Argument],
) -> Value | None:
    """A result that is `like` a formal argument, as that of `clone` is, has the type of the actual one."""
    formals, index = callee.signature.parameters, _anchor_index(callee.member)
    if (
        index is None
        or len(actuals) != len(formals)
        or not formals[index].is_reference
        or target.type.separate
    ):
        return call(s, position, target, callee, arguments.passed(s, position, target, callee, actuals))
    values = [arguments.evaluated(s, *pair) for pair in zip(actuals, formals, strict=True)]
    result = call(s, position, target, callee, arguments.passed(s, position, target, callee, values))
    anchor = values[index].type
    if (
        result is None
        or anchor.is_none
        or anchor.is_inferred
        or not conforms(s.universe, anchor, result.type)
    ):
        return result
    return boxing.coerced(s, position, result, anchor.as_separate() if result.type.separate else anchor)


def _anchor_index(member: Member) -> int | None:
    definition = member.text.definition
    names = [formal.name for formal in definition.arguments]
    match definition.type:
        case tree.AnchoredType(base=None, path=(anchor,)) if anchor.name in names:
            return names.index(anchor.name)
    return None


def static_target(s: Scope, node: tree.StaticCall) -> Value:
    """What stands in for the object of a call that needs none."""
    written = s.type_of(node.type)
    type_ = written.plain.seen_as(written.seen.plain)
    return Value(Const(DEFAULTS[type_.sort]) if type_.is_basic else CURRENT, type_)


def _static(s: Scope, position: Position, node: tree.StaticCall, is_query: bool) -> Value | None:
    target = static_target(s, node)
    type_ = target.type
    if "once" in type_.cls.decl.marks and any(
        node.name == name.name for name in type_.cls.decl.creators or ()
    ):
        procedure = tree.Name(node.position, node.name)
        return creation.lower(
            s, tree.CreationExpression(node.position, node.type, procedure, node.arguments), type_, node.type
        )
    return _unqualified(s, position, target, node.name, node.arguments, is_query)


def _precursor(s: Scope, position: Position, node: tree.Precursor, is_query: bool) -> Value | None:
    own = s.text and s.writer.members.get(s.text.name)
    if own is None:
        raise InputError.at(position, "`Precursor` belongs in a routine that redefines an inherited one.")
    parent = node.parent and (s.universe.find(node.parent.name, not s.writer.written_by_user) or node.parent)
    versions = [
        member
        for cls, member in own.precursors
        if not member.deferred and (parent is None or cls.name == parent.name)
    ]
    if not versions:
        if s.writer.fully_known:
            source = f" in {parent.name}" if parent else ""
            raise InputError.at(position, f"`{own.name}` has no inherited version{source} for `Precursor`.")
        value = s.unsupported(position, f"the precursor of `{own.name}`, which has no source")
        return value if is_query else None
    type_ = s.current.type
    callee = lookup.seen(s.universe, type_, versions[0], type_.seen, versions[0])
    return _on_current(s, position, s.current, callee, node.arguments, is_query)
