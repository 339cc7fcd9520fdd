"""Control flow that several constructs share: short cuts, and cascades of conditions."""

from collections.abc import Callable, Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Expr
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.source import Position

GuardEmitter = Callable[[], Expr]
"""Emits the code of a condition, and gives its value."""

GuardedBlock = tuple[Position, Sequence[core.Instruction], Expr, Sequence[core.Instruction]]
_DEEPEST_CASCADE = 24


def no_branch(position: Position) -> core.Check:
    """The end of an `inspect` that has no `else`."""
    message = "no branch of `inspect` has this value"
    return core.Check(position, ops.FALSE, message, ExceptionCode.INSPECT_VALUE.thrown())


def and_then(s: Scope, position: Position, first: Expr, second: GuardEmitter) -> Expr:
    return _short_circuit(s, position, first, second, goes_on_if=True)


def or_else(s: Scope, position: Position, first: Expr, second: GuardEmitter) -> Expr:
    return _short_circuit(s, position, first, second, goes_on_if=False)


def _short_circuit(s: Scope, position: Position, first: Expr, second: GuardEmitter, goes_on_if: bool) -> Expr:
    """Evaluates a second operand only if the first leaves the result open.

    EiffelStudio evaluates the second operand of plain `and` and `or` only if it must, too.
    """
    with s.nested() as code:
        value = second()
    if not code:
        return ops.both(first, value) if goes_on_if else ops.either(first, value)
    if isinstance(first, core.Const):
        if first.value != goes_on_if:
            return first
        s.emit(*code)
        return value
    target = s.temporary(s.universe.kernel("BOOLEAN"))
    needed = [*code, core.Assign(position, target, value)]
    decided = [core.Assign(position, target, core.Const(not goes_on_if))]
    s.branch(position, first, *((needed, decided) if goes_on_if else (decided, needed)))
    return target


def cascade(s: Scope, branches: Sequence[GuardedBlock], otherwise: Sequence[core.Instruction]) -> None:
    """Emits `if ... elseif ... else`. Each branch is a position, the code of its test, the test, and a body.

    A long one is cut into pieces that follow each other, because the engines recurse over nested blocks.
    """
    if len(branches) <= _DEEPEST_CASCADE:
        for position, code, test, body in reversed(branches):
            with s.nested() as block:
                s.emit(*code)
                s.branch(position, test, body, otherwise)
            otherwise = block
        s.emit(*otherwise)
        return
    position, undecided = branches[0][0], s.temporary(s.universe.kernel("BOOLEAN"))
    s.emit(core.Assign(position, undecided, ops.TRUE))
    for start in range(0, len(branches), _DEEPEST_CASCADE):
        with s.only_if(position, undecided):
            s.emit(core.Assign(position, undecided, ops.FALSE))
            cascade(
                s, branches[start : start + _DEEPEST_CASCADE], [core.Assign(position, undecided, ops.TRUE)]
            )
    s.branch(position, undecided, otherwise)
