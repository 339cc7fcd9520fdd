"""What a result with no source may be, other than a new object: Void, or an object that was given."""

from collections.abc import Iterator, Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Const, Sort, Statics
from scoopcheck.frontend.lowering import ops, primitives
from scoopcheck.frontend.lowering.builder import Builder
from scoopcheck.frontend.lowering.scope import Scope, Value, variable_of
from scoopcheck.frontend.project.ecf_options import options_of
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import nodes_in

ORIGIN = "external"
_GIVEN = "given$"
_REMEMBER, _RECALL = "remember what is given away", "recall what was given away"


# Void


def may_be_void(s: Scope, position: Position, external: str | None = None) -> bool:
    """Whether the result at `position`, of a type that is not marked `detachable`, is to be Void too.

    That is so where the class tests it, or the entity that takes it. Elsewhere a Void could only make up a
    failure for each use of a library, so it is assumed away. `external` names a routine with a signature.
    """
    if external and _is_void_safe(s):
        return False
    tested, takers = set(), set()
    for node in _instructions_and_parts(s):
        match node:
            case tree.ObjectTest() | tree.Assignment(attempt=True) if node.position == position:
                # The test has held, or the result would not be asked for.
                return False
            case tree.ObjectTest(operand=operand):
                tested.add(_name(operand))
            case tree.Binary(operator="=" | "/=") if tree.Void in (type(node.left), type(node.right)):
                tested |= {_name(node.left), _name(node.right)}
            case tree.Assignment() if node.source.position == position or _name(node.source) == external:
                takers.add(_name(node.target))
    if (tested - {""}) & {external, *takers}:
        return True
    assume_attached(s, position)
    return False


def assume_attached(s: Scope, position: Position) -> None:
    """In void-safe code the compiler has made sure of it."""
    if not _is_void_safe(s):
        text = "a result with no source is not Void, unless it is `detachable` or its class tests it for Void"
        s.emit(core.Assumption(position, text))


def _is_void_safe(s: Scope) -> bool:
    options = options_of(s.writer.decl.position.source)
    return not s.writer.written_by_user or (options.void_safe and options.attached_by_default)


def _instructions_and_parts(s: Scope) -> Iterator[tree.Node]:
    """Those of the class. A contract that names Void says that a value is not, so it is left out."""
    features = s.writer.decl.features if s.writer.written_by_user else ()
    routines = [feature.definition.routine for feature in features]
    return nodes_in(routine.body for routine in routines if routine)


def _name(node: tree.Expression) -> str:
    match node:
        case tree.Call() | tree.StaticCall():
            return node.name
        case tree.Result():
            return "Result"
    return ""


# Objects that were given before


def remember(s: Scope, position: Position, values: Sequence[Value]) -> None:
    """Keeps the arguments that the program can still tell from others, in a list for each region."""
    builder = s.builder
    for value in values:
        if value.type.is_reference and not (value.fresh or value.type.is_none or value.type.cls.absent):
            key = builder.routine(_REMEMBER, lambda: _remembering(builder, position), late=True)
            s.emit(core.Call(position, None, CURRENT, key, (value.expr,), False))


def or_one_given(s: Scope, position: Position, made: Value, type_: Type) -> None:
    """Lets the variable of `made` hold, instead, any remembered object of that type."""
    builder, earlier = s.builder, s.temporary(s.universe.kernel("ANY"))
    key = builder.routine(_RECALL, lambda: _recalling(builder, position))
    s.emit(core.Call(position, earlier, CURRENT, key, (), False))
    with s.only_if(position, ops.is_a(earlier, builder.tested(type_.plain))):
        s.emit(core.Assign(position, variable_of(made), earlier))


def _given(s: Scope, position: Position) -> Value:
    return s.load(position, Statics(), _GIVEN, s.universe.kernel("SEQUENCE_VALUE", s.universe.kernel("ANY")))


def _remembering(builder: Builder, position: Position) -> core.Routine:
    """It is made last, and is empty unless some result can be such an object."""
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
