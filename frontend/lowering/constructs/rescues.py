"""`rescue` clauses and `retry` (rule 11)."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Sort, Var
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.traversal import assigned, map_blocks

_RETRIED = Var("retried$", Sort.BOOL)
_CAUGHT = core.Caught(Var("code$", Sort.INT), Var("tag$", Sort.TEXT), Var("raised$", Sort.REF))


@contextmanager
def rescued(
    s: Scope, position: Position, routine: tree.Routine, compound: Callable[[Scope, tree.Compound], None]
) -> Iterator[None]:
    """What is emitted meanwhile is covered by the routine's `rescue` clause, if it has one."""
    if routine.rescue is None:
        yield
        return
    with s.nested() as body:
        yield
    with s.nested() as handler:
        s.emit(core.Assign(position, _RETRIED, ops.FALSE))
        compound(s.in_rescue_clause(), routine.rescue)
    code = (handler[0], *_ending_at_retry(tuple(handler[1:])))
    s.emit(core.Rescue(position, tuple(body), _CAUGHT, code, _RETRIED, core.Thrown(*_CAUGHT)))


def retry(s: Scope, position: Position) -> None:
    if not s.may_retry:
        raise InputError.at(position, "`retry` belongs in a `rescue` clause.")
    s.emit(core.Assign(position, _RETRIED, ops.TRUE))


def _ending_at_retry(block: Block) -> Block:
    """`block`, with all that follows a `retry` skipped."""
    for index, instruction in enumerate(block):
        if _RETRIED in assigned((instruction,)):
            position, goes_on = instruction.position, ops.negation(_RETRIED)
            instruction = map_blocks(instruction, _ending_at_retry)
            if isinstance(instruction, core.Loop):
                test = (core.If(position, goes_on, instruction.test),)
                instruction = replace(instruction, test=test, until=ops.either(_RETRIED, instruction.until))
            rest = _ending_at_retry(block[index + 1 :])
            return (*block[:index], instruction, *([core.If(position, goes_on, rest)] if rest else []))
    return block
