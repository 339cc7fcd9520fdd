"""The result of a routine with no source: any basic value, a new object, one that was given, or Void."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Const, Sort, Statics
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr, variable_of
from scoopcheck.frontend.lowering.emission.worklist import HEIR_OF_ABSENT
from scoopcheck.frontend.lowering.external import primitives
from scoopcheck.frontend.lowering.values import strings
from scoopcheck.frontend.project.ecf_options import options_of
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import EiffelClass
from scoopcheck.frontend.typesystem.conformance import conforms
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import nodes_in

ORIGIN = "external"
_GIVEN = "given$"
_MAKE_ANY = "make_in_any_state"
_ONLY_ITEMS_VARY = (
    "a container from code with no source is as a new one but for its items:"
    " an ARRAY starts at 1, and a LIST is an ARRAYED_LIST"
)
_REMEMBER, _RECALL = "remember what is given away", "recall what was given away"


def inferred_as(s: Scope, position: Position, value: TypedExpr, target: Type) -> TypedExpr:
    """A result that had no type, now that one is asked for."""
    if target.is_inferred:
        return TypedExpr(value.expr, target)
    if target.cls.is_builtin("ANY") and not target.detachable:
        made = TypedExpr(s.temporary(target), target)
        s.emit(core.Assign(position, variable_of(made), value.expr))
        return _or_another(s, position, made, target)
    if value.type.separate and target.is_reference:
        return s.unsupported(
            position, f"a {target.plain} from a separate object whose class has no source", target
        )
    return any_value(s, position, target)


def any_value(s: Scope, position: Position, type_: Type, external: str | None = None) -> TypedExpr:
    """Any value of a type, as the result of a routine with no source.

    `external` is the name of the routine, if this is its body.
    """
    if type_.is_basic and type_.sort is not Sort.SEQ:
        return primitives.any_basic(s, position, type_, ORIGIN)
    if made_up := _made_up(s, position, type_):
        return _or_another(s, position, made_up, type_, external)
    is_string = type_.cls.builtin and type_.cls.descends_from("READABLE_STRING_GENERAL")
    is_any = type_.cls.is_builtin("ANY")
    if not (is_any or (not type_.separate and (is_string or type_.cls.absent or is_agent_class(type_.cls)))):
        if s.builder.options.points and type_.sort is Sort.REF and not type_.separate:
            return any_object(s, position, type_)
        return s.unsupported(position, f"a value of type {type_} from a routine that has no source", type_)
    if is_string:
        wide = type_.cls.descends_from("READABLE_STRING_32")
        concrete = s.universe.kernel("STRING_32" if wide else "STRING_8")
        text = primitives.any_basic(s, position, s.universe.kernel("TEXT_VALUE"), ORIGIN)
        made = strings.string_object(s, position, concrete if _is_deferred(type_.cls) else type_, text.expr)
    else:
        made = s.create(position, s.universe.inferred("ANY", position) if is_any else type_)
    return _or_another(s, position, made, type_, external)


def any_object(s: Scope, position: Position, type_: Type) -> TypedExpr:
    """For alias queries: an object of which nothing is known."""
    s.builder.instantiate(type_)
    target = s.temporary(type_)
    s.emit(core.Load(position, target, Statics(), core.ANY_OBJECT))
    return TypedExpr(target, type_)


def of_unknown_code(s: Scope, position: Position, what: str) -> None:
    """The body of a routine that a starting heap leaves open, such as a deferred one."""
    s.emit(core.Assumption(position, f"{what}: it returns any value, and has no effect"))
    if s.result and s.result.type.sort is not Sort.SEQ:
        type_ = s.result.type
        value = primitives.any_basic(s, position, type_, ORIGIN) if type_.is_basic else None
        s.give(position, (value or any_object(s, position, type_)).expr)
    elif s.result:
        s.unsupported(position, f"the items of a container, where {what}")


def is_agent_class(cls: EiffelClass) -> bool:
    """An object of just such a class is an agent with no source: an agent expression has its own."""
    return cls.is_builtin("PROCEDURE", "FUNCTION", "PREDICATE")


def _made_up(s: Scope, position: Position, type_: Type) -> TypedExpr | None:
    """A new object of a built-in class, in any state. A list stands for the types that it conforms to."""
    if type_.separate or not type_.cls.builtin:
        return None
    concrete = type_.plain
    if _is_deferred(type_.cls) and type_.generics:
        concrete = s.universe.kernel("ARRAYED_LIST", type_.generics[0])
    creators = (each.name for each in concrete.cls.decl.creators or ())
    if _MAKE_ANY not in creators or not conforms(s.universe, concrete, type_):
        return None
    callee = lookup.by_name(s.universe, concrete, _MAKE_ANY)
    assert callee
    if type_.generics:
        s.emit(core.Assumption(position, _ONLY_ITEMS_VARY))
    made = TypedExpr(s.temporary(type_), type_)
    s.assign(position, variable_of(made), s.builder.recursion.create(s, position, concrete, callee, ()).expr)
    return made


def _or_another(
    s: Scope, position: Position, made: TypedExpr, type_: Type, external: str | None = None
) -> TypedExpr:
    """A new object, or one that was given before, or Void."""
    if not type_.cls.absent:
        _or_one_given(s, position, made, type_)
    elif not s.builder.options.points:
        _or_an_heir_given(s, position, made, type_)
    if s.builder.options.points:
        is_old = primitives.any_basic(s, position, s.universe.kernel("BOOLEAN"), ORIGIN)
        s.branch(position, is_old.expr, [core.Load(position, variable_of(made), Statics(), core.ANY_OBJECT)])
    if type_.detachable or _may_be_void(s, position, external):
        is_void = primitives.any_basic(s, position, s.universe.kernel("BOOLEAN"), ORIGIN)
        with s.only_if(position, is_void.expr):
            s.emit(core.Assign(position, variable_of(made), ops.VOID))
    return TypedExpr(made.expr, type_)


def _is_deferred(cls: EiffelClass) -> bool:
    return "deferred" in cls.decl.marks


# Void


@dataclass(slots=True)
class _VoidTests:
    """Where the instructions of a class test for Void.

    `places` are those of its object tests and assignment attempts. `names` are the features and entities
    that it tests. `sources` has the place and the name of each value that is assigned to one of those.
    """

    places: set[Position] = field(default_factory=set)
    names: set[str] = field(default_factory=set)
    sources: set[Position | str] = field(default_factory=set)


def _may_be_void(s: Scope, position: Position, external: str | None = None) -> bool:
    """Whether the result at `position`, of a type that is not marked `detachable`, may be Void.

    It may if the class tests the result for Void, or an entity to which it is assigned. Otherwise it is
    assumed not to be, or each use of a library would be a failure. `external` is the name of the `external`
    routine whose result this is.
    """
    if not s.writer.written_by_user or (external and _is_void_safe(s)):
        return False
    tests = _void_tests(s.writer.decl)
    if position in tests.places:
        # The test has held, or the result would not be asked for.
        return False
    if position in tests.sources or external in tests.sources or external in tests.names:
        return True
    assume_attached(s, position)
    return False


def assume_attached(s: Scope, position: Position) -> None:
    """Lists the assumption that a result is not Void. Void-safe code needs none: the compiler checks it."""
    if not _is_void_safe(s):
        text = "a result with no source is not Void, unless it is `detachable` or its class tests it for Void"
        s.emit(core.Assumption(position, text))


def _is_void_safe(s: Scope) -> bool:
    options = options_of(s.writer.decl.position.source)
    return not s.writer.written_by_user or bool(options.void_safe and options.attached_by_default)


@lru_cache(maxsize=64)
def _void_tests(decl: tree.ClassDecl) -> _VoidTests:
    """The tests for Void in a class. Contracts are left out: one that names Void says that a value is not."""
    tests, assignments = _VoidTests(), []
    routines = (feature.definition.routine for feature in decl.features)
    for node in nodes_in(routine.body for routine in routines if routine):
        match node:
            case tree.ObjectTest():
                tests.places.add(node.position)
                tests.names.add(_name(node.operand))
            case tree.Binary(operator="=" | "/=") if tree.Void in (type(node.left), type(node.right)):
                tests.names |= {_name(node.left), _name(node.right)}
            case tree.Assignment():
                assignments.append(node)
                if node.attempt:
                    tests.places.add(node.position)
    tests.names.discard("")
    for assignment in assignments:
        if _name(assignment.target) in tests.names:
            tests.sources |= {assignment.source.position, _name(assignment.source)}
    return tests


def _name(node: tree.Expression) -> str:
    match node:
        case tree.Call() | tree.StaticCall():
            return node.name
        case tree.Result():
            return "Result"
    return ""


# Objects that were given before


def remember(s: Scope, position: Position, values: Sequence[TypedExpr]) -> None:
    """Adds the arguments of a call to its region's list of given objects, unless they are new or absent."""
    builder = s.builder
    for value in values:
        type_ = value.type
        if type_.is_reference and not (value.fresh or type_.is_none or type_.is_inferred):
            key = builder.routine(_REMEMBER, lambda: _remembering(builder, position), late=True)
            with s.only_if(position, ops.is_a(value.expr, HEIR_OF_ABSENT) if type_.cls.absent else ops.TRUE):
                s.emit(core.Call(position, None, CURRENT, key, (value.expr,), False))


def _or_one_given(s: Scope, position: Position, made: TypedExpr, type_: Type) -> None:
    """Lets the variable of `made` hold, instead, any remembered object of that type."""
    builder, earlier = s.builder, s.temporary(s.universe.kernel("ANY"))
    key = builder.routine(_RECALL, lambda: _recalling(builder, position))
    if _REMEMBER in builder.routines and _RECALL not in builder.routines:
        # This is late work, and the routine was made empty before it.
        builder.remake(_REMEMBER)
    s.emit(core.Call(position, earlier, CURRENT, key, (), False))
    with s.only_if(position, ops.is_a(earlier, builder.tested(type_.plain))):
        s.emit(core.Assign(position, variable_of(made), earlier))


def _or_an_heir_given(s: Scope, position: Position, made: TypedExpr, type_: Type) -> None:
    """As `_or_one_given`, for an absent class. Its objects are all alike, but for those of the user's heirs.

    Remembering costs, so it is done only if there is such an heir, which is known when all else is lowered.
    """
    builder, key = s.builder, f"recall an heir of {type_.key}"

    def make() -> core.Routine:
        inner = Scope(builder, builder.universe.kernel("ANY"), checked=False)
        [new] = parameters = inner.parameters([type_], type_)
        assert inner.result
        inner.give(position, new.expr)
        if any(it.cls.written_by_user and type_.cls in it.cls.ancestors for it in builder.instances.values()):
            _or_one_given(inner, position, inner.result, type_)
        return inner.routine(position, key, "ANY", "recall", parameters)

    builder.routine(key, make, late=True)
    s.emit(core.Call(position, variable_of(made), CURRENT, key, (made.expr,), False))


def _given(s: Scope, position: Position) -> TypedExpr:
    return s.load(position, Statics(), _GIVEN, s.universe.kernel("SEQUENCE_VALUE", s.universe.kernel("ANY")))


def _remembering(builder: Builder, position: Position) -> core.Routine:
    """The routine that adds to the list. It is made late, and is empty if no result draws on the list."""
    any_ = builder.universe.kernel("ANY")
    s = Scope(builder, any_, checked=False)
    [value] = parameters = s.parameters([any_], None)
    if _RECALL in builder.routines:
        given = _given(s, position)
        longer = ops.op("insert", Sort.SEQ, given.expr, Const(1), value.expr)
        s.store(position, Statics(), _GIVEN, given.type, longer)
    return s.routine(position, _REMEMBER, "ANY", "remember", parameters)


def _recalling(builder: Builder, position: Position) -> core.Routine:
    """Gives any remembered object, or Void."""
    any_ = builder.universe.kernel("ANY")
    s = Scope(builder, any_, checked=False)
    s.parameters([], any_)
    given = _given(s, position).expr
    count = ops.op("count", Sort.INT, given)
    with s.only_if(position, ops.test("lt", Const(0), count)):
        index = primitives.any_basic(s, position, builder.universe.kernel("INTEGER_32"), ORIGIN).expr
        with s.only_if(position, ops.both(ops.test("lt", Const(0), index), ops.test("le", index, count))):
            s.give(position, ops.op("item", Sort.REF, given, index))
    return s.routine(position, _RECALL, "ANY", "recall", [])
