"""What a result with no source may be, other than a new object: Void, or an object that was given."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Const, Sort, Statics
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.builder import Builder
from scoopcheck.frontend.lowering.emission.scope import Scope, Value, variable_of
from scoopcheck.frontend.lowering.external import primitives
from scoopcheck.frontend.project.ecf_options import options_of
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import nodes_in

ORIGIN = "external"
_GIVEN = "given$"
_REMEMBER, _RECALL = "remember what is given away", "recall what was given away"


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


def may_be_void(s: Scope, position: Position, external: str | None = None) -> bool:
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
    return not s.writer.written_by_user or (options.void_safe and options.attached_by_default)


@lru_cache(maxsize=64)
def _void_tests(decl: tree.ClassDecl) -> _VoidTests:
    """Leaves out the contracts: one that names Void says that a value is not."""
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


def remember(s: Scope, position: Position, values: Sequence[Value]) -> None:
    """Adds the arguments of a call to its region's list of given objects, unless they are new or absent."""
    builder = s.builder
    for value in values:
        if value.type.is_reference and not (value.fresh or value.type.is_none or value.type.cls.absent):
            key = builder.routine(_REMEMBER, lambda: _remembering(builder, position), late=True)
            s.emit(core.Call(position, None, CURRENT, key, (value.expr,), False))


def or_one_given(s: Scope, position: Position, made: Value, type_: Type) -> None:
    """Lets the variable of `made` hold, instead, any remembered object of that type."""
    builder, earlier = s.builder, s.temporary(s.universe.kernel("ANY"))
    key = builder.routine(_RECALL, lambda: _recalling(builder, position))
    if _REMEMBER in builder.routines and _RECALL not in builder.routines:
        # This is late work, and the routine was made empty before it.
        builder.remake(_REMEMBER)
    s.emit(core.Call(position, earlier, CURRENT, key, (), False))
    with s.only_if(position, ops.is_a(earlier, builder.tested(type_.plain))):
        s.emit(core.Assign(position, variable_of(made), earlier))


def _given(s: Scope, position: Position) -> Value:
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
