"""Once routines (rule 9). Heirs and generic derivations share the result of the routine as it is written."""

from collections.abc import Iterator
from contextlib import contextmanager

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Statics
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import variable_of
from scoopcheck.frontend.lowering.values import exception_objects
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import Member

_ENTERED_FROM = "entered_from$"


def key_of(member: Member) -> str:
    """What the routines that share one result have in common."""
    key = f"{member.text.writer.key}.{member.text.name}"
    return f"{key} in {member.replicated_in.key}" if member.replicated_in else key


def is_per_process(routine: tree.Routine) -> bool:
    return "PROCESS" in routine.once_keys


@contextmanager
def once(s: Scope, member: Member, routine: tree.Routine) -> Iterator[None]:
    """What is emitted meanwhile runs at the first call only. If it fails, so do later calls (rule 14)."""
    position = member.text.position
    if not (exception_objects.are_needed(s) and member.text.writer.written_by_user):
        with s.nested() as body:
            yield
        _lower(s, member, routine, tuple(body))
        return
    is_first = s.temporary(s.universe.kernel("BOOLEAN"))
    handled = exception_objects.state(s, position, "last")

    def set_cause(exception: core.Expr) -> None:
        with s.only_if(position, ops.negation(is_first)):
            exception_objects.state(s, position, "set_cause_again", exception, handled)

    # The object is made inside, so that each call raises the same one.
    with s.nested() as body, exception_objects.intercepted(s, position, lambda _: None):
        s.emit(core.Assign(position, is_first, ops.TRUE))
        yield
    with exception_objects.intercepted(s, position, set_cause):
        _lower(s, member, routine, tuple(body))


def _lower(s: Scope, member: Member, routine: tree.Routine, body: core.Block) -> None:
    position, key = member.text.position, key_of(member)
    result = None if s.result is None else variable_of(s.result)
    if not is_per_process(routine):
        s.emit(
            core.Once(position, CURRENT if "OBJECT" in routine.once_keys else Statics(), key, result, body)
        )
        return
    holder = Statics(key)
    with s.nested() as code:
        if key in s.builder.recursive_onces:
            body = _guarded(s, member, holder, body)
        s.emit(core.Once(position, holder, key, result, body))
    s.emit(core.Reserve(position, (holder,), tuple(code)))


def _guarded(s: Scope, member: Member, holder: Statics, body: core.Block) -> core.Block:
    """Emits the test for a call from another region while the body runs, and gives the body that it needs.

    The task holds the routine's lock already, but in EiffelStudio another region's thread may not.
    """
    position, anything = member.text.position, s.universe.kernel("ANY")
    first = s.load(position, holder, _ENTERED_FROM, anything).expr
    elsewhere = ops.negation(ops.test("same_region", first, CURRENT))
    with s.only_if(position, ops.both(ops.is_attached(first), elsewhere)):
        s.guard(
            position,
            f'a call of the once ("PROCESS") routine {member.text.writer.name}.{member.text.name} from '
            "another region while it is running, which may block for ever",
        )
    with s.nested() as guarded:
        s.store(position, holder, _ENTERED_FROM, anything, CURRENT)
        s.emit(*body)
        s.store(position, holder, _ENTERED_FROM, anything, ops.VOID)
    return tuple(guarded)
