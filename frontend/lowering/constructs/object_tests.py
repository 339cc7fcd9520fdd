"""Object tests and assignment attempts."""

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Expr
from scoopcheck.frontend.lowering.constructs import anchors
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.emission.worklist import ABSENT, EXPANDED
from scoopcheck.frontend.lowering.external import absent_results, primitives
from scoopcheck.frontend.lowering.values import attachment, boxing, expanded
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.conformance import conforms
from scoopcheck.frontend.typesystem.lacking import lacks_ancestor, may_be_lacking
from scoopcheck.frontend.typesystem.types import Type


def lower(s: Scope, node: tree.ObjectTest) -> Expr:
    """Lowers an object test.

    The name stays bound to the end of the instruction: valid code uses it only where the test held.
    """
    position, value = s.at(node), s.lower(node.operand)
    type_ = s.type_of(node.type) if node.type else value.type
    anchors.assume_declared(s, position, node.type)
    passes = test(s, position, value, type_)
    if node.name:
        type_ = type_.as_attached()
        var = s.variable(node.name.name, type_)
        plain_reference = value.type.is_reference and type_.is_reference and not value.type.is_inferred
        is_observed = s.builder.options.points and s.writer.written_by_user and node.type is not None
        with s.nested() as bound:
            s.emit(core.Assign(position, var, downcast(s, position, value, type_).expr))
        # An alias query can see the name where the test failed.
        unbound = [core.Assign(position, var, core.Const(core.DEFAULTS[var.sort]))] * is_observed
        if plain_reference and not is_observed:
            s.emit(*bound)
        else:
            s.branch(position, passes, bound, unbound)
        s.entities[node.name.name] = TypedExpr(var, type_, value.holder if type_.separate else None)
    return passes


def test(s: Scope, position: Position, value: TypedExpr, type_: Type) -> Expr:
    """Whether `value` is attached to an object of the type, which unless separate is in this region."""
    source = value.type
    if source.is_inferred:
        return primitives.any_basic(s, position, s.universe.kernel("BOOLEAN"), "external").expr
    _stop_at_lacking_ancestor(s, position, value, type_)
    if not source.is_reference:
        return core.Const(conforms(s.universe, source, type_))
    if conforms(s.universe, source, type_) and type_.is_reference:
        passes = ops.is_attached(value.expr)
    else:
        passes = ops.is_a(value.expr, s.builder.tested(type_))
        if type_.cls.absent and (source.cls.absent_ancestor or source.cls.is_builtin("ANY")):
            # Nothing says which classes with no source inherit from which.
            s.builder.loosely_attached.add(source.cls)
            s.emit(
                core.Assumption(position, f"any object whose class has no source may be a {type_.cls.name}")
            )
            perhaps = primitives.any_basic(s, position, s.universe.kernel("BOOLEAN"), "external").expr
            passes = ops.either(passes, ops.both(ops.is_a(value.expr, ABSENT), perhaps))
        elif source.cls.absent_ancestor or (source.cls.is_builtin("ANY") and s.writer.written_by_user):
            with s.only_if(position, ops.both(ops.is_a(value.expr, ABSENT), ops.negation(passes))):
                s.guard(position, "a test of the type of an object whose class has no source")
    if source.separate and type_.is_reference and not type_.separate:
        # An expanded value belongs to no region.
        near = ops.either(ops.test("same_region", value.expr, CURRENT), ops.is_a(value.expr, EXPANDED))
        passes = ops.both(passes, near)
    return passes


def _stop_at_lacking_ancestor(s: Scope, position: Position, value: TypedExpr, type_: Type) -> None:
    """Gives `unknown` where the test fails only because a built-in class lacks a parent."""
    source, cls = value.type, type_.cls
    asked_by_user = s.writer.written_by_user or s.writer.is_builtin("TYPE")
    if not asked_by_user or not may_be_lacking(cls) or cls in source.cls.ancestors:
        return
    if source.is_reference:
        lacks = ops.is_a(value.expr, s.builder.tested_in_eiffelbase(cls))
    else:
        lacks = core.Const(lacks_ancestor(s.universe, source.cls, cls))
    with s.only_if(position, lacks):
        s.guard(position, f"a test for {cls.name}, on an object that is one in EiffelBase but not here")


def downcast(s: Scope, position: Position, value: TypedExpr, type_: Type) -> TypedExpr:
    """`value` as one of `type_`, once the test has held."""
    source = value.type
    if source.is_inferred:
        return absent_results.inferred_as(s, position, value, type_)
    if not source.is_reference:
        if not conforms(s.universe, source, type_):
            return TypedExpr(core.Const(core.DEFAULTS[type_.sort]), type_)
        return attachment.attached(s, position, value, type_, "The tested value")
    if type_.is_basic:
        return boxing.unboxed(s, position, value.expr, type_)
    return expanded.copied(s, position, TypedExpr(value.expr, type_))
