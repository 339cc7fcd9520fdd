"""The pieces of core code that every probe is made of: reads of fields, and the exception at its end."""

from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Block, Const, Expr, Field, Op, Sort, Var
from scoopcheck.frontend.source import Position

FOUND = "the probe found what it was looking for"
PROBE = "$probe"
"""The origin of the input that decides whether to probe."""

_MISSED = "the probe did not find what it was looking for"


class Reads:
    """Writes the reads of objects in other regions, and collects the `getters` that they call."""

    def __init__(self) -> None:
        self.getters: dict[str, core.Routine] = {}

    def by_getter(self, at: Position, source: Var, field: Field, target: Var) -> Block:
        """The region of `source` must be reserved. If that is Void, `target` stays as it is."""
        result, key = Var("Result", Sort.REF), f"{PROBE} {field.name}"
        body = (core.Load(at, result, CURRENT, field),)
        self.getters[key] = core.Routine(at, key, "probe", field.label, (), result, body)
        read = _past_a_mark(core.Call(at, target, source, key, (), dynamic=False, feature=field.label))
        return (core.If(at, is_void(source), (), read),)


def direct_read(at: Position, source: Var, field: Field, target: Var) -> Block:
    return (core.If(at, is_void(source), (), (core.Load(at, target, source, field),)),)


def outcome(at: Position, is_found: Expr) -> Block:
    """Ends the program, with `FOUND` or with another exception."""
    return (
        core.Check(at, boolean("not", is_found), FOUND, catchable=False),
        core.Check(at, Const(False), _MISSED, catchable=False),
    )


def boolean(name: str, *args: Expr) -> Expr:
    return Op(name, args, Sort.BOOL)


def is_void(reference: Expr) -> Expr:
    return boolean("eq", reference, Const(None))


def _past_a_mark(read: core.Call) -> Block:
    """Calls a getter, and again if that raised the exception of a logged call (rule 13).

    The program itself makes no call here, so its rescue clauses must not see that exception.
    """
    at, marked = read.position, Var(f"{PROBE} marked", Sort.BOOL)
    caught = core.Caught(*(Var(f"{PROBE} {sort.value}", sort) for sort in (Sort.INT, Sort.TEXT, Sort.REF)))
    body, handler = core.If(at, marked, (), (read,)), core.Assign(at, marked, Const(True))
    return (
        core.Assign(at, marked, Const(False)),
        core.Rescue(at, (body,), caught, (handler,), Const(True), core.Thrown(), is_written=False),
        core.If(at, marked, (replace(read),)),
    )


def has_no_aliases(reference: Expr) -> Expr:
    return boolean("or", is_void(reference), boolean("is_a", reference, Const(core.BOXED)))
