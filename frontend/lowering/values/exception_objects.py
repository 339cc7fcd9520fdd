"""The objects through which a program looks at its exceptions.

Raising makes no object. The first `Rescue` that an exception meets does, through the built-in class
EXCEPTION_STATE. Where a later one could not tell what the object should say, the lowering adds a `Rescue`
that only fills it in. A program that never asks for the last exception has none of this.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Const, Expr, Sort
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.emission.worklist import Need
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import FeatureText


def are_needed(s: Scope) -> bool:
    return Need.OBJECTS in s.builder.options.needs


def state(s: Scope, position: Position, name: str, *arguments: Expr) -> Expr:
    """Calls a feature of EXCEPTION_STATE. A command gives Void."""
    type_ = s.universe.kernel("EXCEPTION_STATE")
    callee = lookup.of_kernel(s.universe, type_, "EXCEPTION_STATE", name)
    values = [TypedExpr(*pair) for pair in zip(arguments, callee.signature.parameters, strict=True)]
    result = s.builder.recursion.direct_call(
        s.unchecked(), position, TypedExpr(CURRENT, type_), callee, values
    )
    return result.expr if result else ops.VOID


def new_caught(s: Scope) -> core.Caught:
    return core.Caught(
        *(s.temporary(s.universe.kernel(name)) for name in ("INTEGER_32", "TEXT_VALUE", "ANY"))
    )


def received(s: Scope, position: Position, caught: core.Caught) -> Expr:
    """The object for what was caught, which becomes the last exception. Void if it is of another region."""
    own = ops.choice(_is_elsewhere(caught.object), ops.VOID, caught.object, Sort.REF)
    return state(s, position, "received", caught.code, caught.tag, own)


def set_recipient(s: Scope, position: Position, exception: Expr, text: FeatureText) -> None:
    """Names the routine of `text` as the one that `exception` interrupted, unless one is named already."""
    if Need.RECIPIENTS in s.builder.options.needs:
        state(s, position, "set_recipient", exception, Const(text.name), Const(text.writer.name))


def raise_(s: Scope, position: Position, message: str, target: TypedExpr, name: TypedExpr | None) -> None:
    """`raise (name)` of EXCEPTIONS or, without `name`, `target.raise` of EXCEPTION."""
    code, raised = (ExceptionCode.DEVELOPER, name) if name else (ExceptionCode.RAISED_OBJECT, target)
    ignored: Expr = ops.FALSE
    if Need.IGNORING in s.builder.options.needs:
        ignored = (
            state(s, position, "ignores_developer_exceptions")
            if name
            else state(s, position, "ignores", target.expr)
        )
    s.check(position, ignored, message, code.thrown(raised=raised.expr if are_needed(s) else None))


@contextmanager
def intercepted(
    s: Scope, position: Position, fill_in: Callable[[Expr], object], only_if: bool = True
) -> Iterator[None]:
    """An exception in what is emitted meanwhile gets its object, and goes on after the code of `fill_in`."""
    if not (only_if and are_needed(s)):
        yield
        return
    with s.nested() as body:
        yield
    if body:
        caught = new_caught(s)
        with s.nested() as handler:
            exception = received(s, position, caught)
            fill_in(exception)
        passed_on = ExceptionCode.PASSED_ON.thrown(raised=exception)
        s.emit(
            core.Rescue(position, tuple(body), caught, tuple(handler), ops.FALSE, passed_on, is_written=False)
        )


@contextmanager
def received_by(s: Scope, position: Position, text: FeatureText) -> Iterator[None]:
    """The routine of `text` is the recipient of an exception in what is emitted meanwhile."""
    is_asked = Need.RECIPIENTS in s.builder.options.needs
    with intercepted(s, position, lambda exception: set_recipient(s, position, exception, text), is_asked):
        yield


@contextmanager
def left_behind(s: Scope, position: Position, target: Expr | None) -> Iterator[None]:
    """A call on `target`, or on a new region. Of a failure there, the caller learns only that it happened."""
    if not are_needed(s):
        yield
        return
    with s.nested() as body:
        yield
    caught = new_caught(s)
    elsewhere = _is_elsewhere(target) if target else ops.TRUE
    parts = zip(ExceptionCode.OTHER_REGION.thrown(), caught, strict=True)
    thrown = core.Thrown(*(ops.choice(elsewhere, blank, part, part.sort) for blank, part in parts))
    s.emit(core.Rescue(position, tuple(body), caught, (), ops.FALSE, thrown, is_written=False))


def _is_elsewhere(reference: Expr) -> Expr:
    return ops.both(ops.is_attached(reference), ops.negation(ops.test("same_region", reference, CURRENT)))
