"""The values of a loop that is run directly, and the operators on them.

A number, Boolean or text that is not known is `OPAQUE`, and so is all that is computed from it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Sort
from scoopcheck.frontend.operators import OPERATORS, wrap

OPAQUE = object()
SCALARS = (Sort.BOOL, Sort.INT, Sort.REAL, Sort.TEXT)
_STORE_LAST = frozenset({"put", "insert", "filled", "resize"})

Variables: TypeAlias = list[Any]
"""Those of one activation, by their slots. The first is `Current`."""
Code: TypeAlias = Callable[[Variables], Any]


class NotSequential(Exception):
    """The loop does something that only the unroller can follow."""


@dataclass(eq=False, slots=True)
class Plain:
    """An object. One that the loop did not create has its `name` in the unrolling, and `fields` has only
    those that have been used. `region` is None for the loop's own.
    """

    cls: core.Class
    region: int | None = None
    name: int | None = None
    fields: dict[str, Any] = field(default_factory=dict)


def leave(_: object = None) -> Any:
    raise NotSequential


def near(found: Plain | None) -> Plain:
    if found is None or found.region is not None:
        raise NotSequential
    return found


def application(op: core.Op, operands: list[Code]) -> Code:
    opaque: Callable[[], Any] = (lambda: OPAQUE) if op.sort in SCALARS else leave
    if op.name in ("and", "or", "choose"):
        # The first operand may guard an index in the others.
        test = operands[0]
        then = (lambda _: True) if op.name == "or" else operands[1]
        otherwise = (lambda _: False) if op.name == "and" else operands[-1]
        return lambda v: opaque() if (holds := test(v)) is OPAQUE else then(v) if holds else otherwise(v)
    if op.name == "eq" and getattr(op.args[0], "sort", None) is Sort.SEQ:
        return leave
    function = _function(op)
    match operands:
        case [a]:
            return lambda v: opaque() if (x := a(v)) is OPAQUE else function(x)
        case [a, b] if op.name not in _STORE_LAST:
            return lambda v: opaque() if (x := a(v)) is OPAQUE or (y := b(v)) is OPAQUE else function(x, y)
    looked_at = len(operands) - (op.name in _STORE_LAST)

    def apply(variables: Variables) -> Any:
        values = [operand(variables) for operand in operands]
        return opaque() if OPAQUE in values[:looked_at] else function(*values)

    return apply


def _function(op: core.Op) -> Callable[..., Any]:
    if op.name == "is_a":
        return lambda found, key: found is not None and key in found.cls.conforms
    if op.name == "same_region":
        return lambda a, b: a is not None and b is not None and a.region == b.region
    exact, limits = OPERATORS[op.name], op.range
    return exact if limits is None else lambda *operands: wrap(exact(*operands), limits)
