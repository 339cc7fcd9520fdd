"""`rescue` clauses and `retry` (rule 11)."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Sort, Var
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.exception_codes import ExceptionCode
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.worklist import Need
from scoopcheck.frontend.lowering.values import exception_objects
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.traversal import assigned, map_blocks
from scoopcheck.frontend.typesystem.classes import FeatureText

_RETRIED = Var("retried$", Sort.BOOL)


@contextmanager
def rescued(s: Scope, text: FeatureText, emit_clause: Callable[[], None]) -> Iterator[None]:
    """What is emitted meanwhile is covered by the rescue clause of the routine of `text`."""
    s.builder.needs.add(Need.RESCUES)
    position, caught = text.position, exception_objects.new_caught(s)
    with s.nested() as body:
        yield
    with s.nested() as code:
        emit_clause()
    clause = (core.Assign(position, _RETRIED, ops.FALSE), *_ending_at_retry(tuple(code)))
    if not exception_objects.are_needed(s):
        s.emit(core.Rescue(position, tuple(body), caught, clause, _RETRIED, core.Thrown()))
        return
    earlier = exception_objects.state(s, position, "last")
    with s.nested() as handler:
        failure = _with_exception_object(s, text, caught, clause)
    s.emit(core.Rescue(position, tuple(body), caught, tuple(handler), _RETRIED, failure))
    # A routine that succeeds leaves the last exception as it found it.
    exception_objects.state(s, position, "set_last", earlier)


def _with_exception_object(s: Scope, text: FeatureText, caught: core.Caught, clause: Block) -> core.Thrown:
    """Emits `clause`, in which what was caught is the last exception. Gives the routine's failure."""
    position = text.position
    state = partial(exception_objects.state, s, position)
    exception_objects.set_recipient(s, position, exception_objects.received(s, position, caught), text)
    was_rescuing = state("is_rescuing")

    def leave(exception: core.Expr) -> None:
        exception_objects.set_recipient(s, position, exception, text)
        state("set_rescuing", was_rescuing)

    state("set_rescuing", ops.TRUE)
    with exception_objects.intercepted(s, position, leave):
        s.emit(*clause)
    state("set_rescuing", was_rescuing)
    with s.only_if(position, ops.negation(_RETRIED)):
        failure = state("routine_failure", core.Const(text.name), core.Const(text.writer.name))
    return ExceptionCode.PASSED_ON.thrown(raised=failure)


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
