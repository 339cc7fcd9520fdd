"""The primitives through which the built-in classes read what the user has fixed. They give constants."""

import re
from collections.abc import Sequence

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Const, Expr, Sort, Statics
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.source import Position

_STDIN = Statics("standard input")
_TAKEN = "lines_taken$"
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


def value(s: Scope, position: Position, name: str, arguments: Sequence[TypedExpr], sort: Sort) -> Expr:
    """The result of `external "fixed" alias name`. The library's README lists the names."""
    description, relied_on = s.builder.options.description, s.builder.relied_on
    operand = s.small(position, arguments[0]).expr if arguments else ops.VOID
    match name:
        case "has_arguments":
            return Const(description.arguments(relied_on) is not None)
        case "argument_count":
            return Const(len(description.arguments(relied_on) or ()))
        case "argument":
            return _nth(s, position, operand, ("", *(description.arguments(relied_on) or ())))
        case "has_stdin":
            return Const(description.stdin(relied_on) is not None)
        case "stdin_line":
            return _next_line(s, position, description.stdin(relied_on) or "")
    assert name in ("has_file", "file"), name
    result: Expr = Const(core.DEFAULTS[sort])
    for file, text in description.files(relied_on).items():
        found = ops.TRUE if name == "has_file" else Const(text)
        result = ops.choice(ops.test("eq", operand, Const(file)), found, result, sort)
    return result


def _nth(s: Scope, position: Position, index: Expr, texts: Sequence[str]) -> Expr:
    """The text with that index, from 0, or an empty one past the last.

    It branches by halves. So a known index costs few steps, and any other gives a choice among constants.
    """
    result = s.temporary(s.universe.kernel("TEXT_VALUE"))

    def among(low: int, high: int) -> core.Instruction:
        s.builder.deadline.check()
        if low == high:
            return core.Assign(position, result, Const(texts[low] if low < len(texts) else ""))
        middle = (low + high) // 2
        is_low = ops.test("le", index, Const(middle))
        return core.If(position, is_low, (among(low, middle),), (among(middle + 1, high),))

    s.emit(among(0, len(texts)))
    return result


def _next_line(s: Scope, position: Position, text: str) -> Expr:
    """Takes a line of standard input, with its line break.

    All regions read from one stream, so the count of lines is kept behind a lock, as a once ("PROCESS") is.
    """
    integer, lines = s.universe.kernel("INTEGER_32"), _LINE.findall(text)
    if not lines:
        return Const("")
    with s.nested() as code:
        taken = s.load(position, _STDIN, _TAKEN, integer).expr
        more = ops.op("add", Sort.INT, taken, Const(1))
        is_left = ops.test("lt", taken, Const(len(lines)))
        s.store(position, _STDIN, _TAKEN, integer, ops.choice(is_left, more, taken, Sort.INT))
    s.emit(core.Reserve(position, (_STDIN,), tuple(code)))
    return _nth(s, position, taken, lines)
