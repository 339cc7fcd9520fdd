"""The value of an expression along a path."""

import math
from collections.abc import Sequence
from typing import assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Expr, Op, Sort
from scoopcheck.frontend.operators import LONGEST_SEQUENCE, OPERATORS, TooLarge, wrap
from scoopcheck.solver.budget import PLAIN_ITERATIONS
from scoopcheck.solver.invariants.arithmetic import Arithmetic, exact, form_of
from scoopcheck.solver.invariants.flat_code import Library
from scoopcheck.solver.invariants.linear import Role, Symbol
from scoopcheck.solver.invariants.paths import Forbidden, Path
from scoopcheck.solver.invariants.relevance import ITEM_OPERAND, sort_of
from scoopcheck.solver.invariants.values import (
    STATICS,
    UNKNOWN,
    Bag,
    Frame,
    Number,
    Reference,
    Region,
    Symbolic,
    Value,
    region_of,
    resolved,
)

_LONGEST_TUPLE = PLAIN_ITERATIONS + 1
"""A longer sequence is a bag."""
_NEVER_NEGATIVE = frozenset({"length", "index_of", "last_index_of", "occurrences", "code_at", "hash"})
_SCALARS = (bool, int, float, str)


def is_reference(value: Value) -> bool:
    return value is None or hasattr(value, "cls")


def as_bag(sequence: Value) -> Bag:
    if isinstance(sequence, Bag):
        return sequence
    return Bag(len(sequence), tuple(dict.fromkeys(filter(is_reference, sequence))))


class Evaluator:
    def __init__(self, library: Library, path: Path) -> None:
        self._library = library
        self._path = path
        self.numbers = Arithmetic(path)

    def any(self, sort: Sort) -> Value:
        """Any value of a sort that the analysis of relevance can leave out."""
        if sort is Sort.BOOL:
            return self._path.choose((True, False))
        if sort is Sort.INT:
            return self.numbers.any(None)
        if sort in (Sort.REF, Sort.SEQ):
            raise Forbidden("a reference is not known")
        return UNKNOWN

    def value(self, expr: Expr, frame: Frame) -> Value:
        match expr:
            case core.Var():
                if expr.name not in frame.code.tracked:
                    return self.any(expr.sort)
                return resolved(frame.variables.get(expr.name, core.DEFAULTS[expr.sort]))
            case core.Const():
                return UNKNOWN if isinstance(expr.value, float) else expr.value
            case core.Statics():
                region = region_of(frame.variables[core.CURRENT.name])
                if expr.name is not None or region is None:
                    raise Forbidden("a once routine of the process is called")
                return region.objects[0] if isinstance(region, Region) else Reference(STATICS, region, 0)
            case Op():
                return self._operation(expr, frame)
            case _:
                assert_never(expr)

    def _operation(self, op: Op, frame: Frame) -> Value:
        name, args = op.name, op.args
        if name in ("and", "or"):
            return (all if name == "and" else any)(self.value(arg, frame) for arg in args)
        if name == "choose":
            chosen = self.value(args[1 if self.value(args[0], frame) else 2], frame)
            return self._number("convert", [chosen], op) if op.range else chosen
        if name in ITEM_OPERAND:
            at = ITEM_OPERAND[name]
            is_followed = self._library.relevance.has_items(sort_of(args[at]))
            item = self.value(args[at], frame) if is_followed else UNKNOWN
            return self._with_item(name, [self.value(arg, frame) for arg in args[:at]], item)
        operands = [self.value(arg, frame) for arg in args]
        sort = sort_of(args[0]) if args else None
        if name == "parameter":
            return exact(self._path.symbols.form(Symbol(Role.PARAMETER, *operands)))
        if sort is Sort.REF:
            return self._on_references(op, operands)
        if sort is Sort.SEQ:
            result = self._on_sequence(op, operands)
            return self._number("convert", [result], op) if op.range else result
        if sort is Sort.INT and op.sort is Sort.INT:
            return self._number(name, operands, op)
        if all(type(operand) in _SCALARS for operand in operands):
            return self._known(name, operands, op)
        if sort is Sort.INT and name in ("eq", "le", "lt"):
            a, b = operands
            return self.numbers.equal(a, b) if name == "eq" else self.numbers.at_most(a, b, name == "lt")
        if name in _NEVER_NEGATIVE and not op.range:
            return exact(self._path.free(0, math.inf))
        return self.numbers.any(op.range) if op.sort is Sort.INT else self.any(op.sort)

    def _number(self, name: str, operands: list[Value], op: Op) -> Value:
        if any(isinstance(operand, Symbolic) for operand in operands):
            return self.numbers.apply(name, operands, op.range)
        return self._known(name, operands, op)

    def _known(self, name: str, operands: list[Value], op: Op) -> Value:
        try:
            result = OPERATORS[name](*operands)
        except TooLarge:
            raise Forbidden("a text grows too large") from None
        # Python cannot tell 0.0 from -0.0, or find a NaN again, so no place may keep a real.
        return UNKNOWN if op.sort is Sort.REAL else wrap(result, op.range) if op.range else result

    def _on_references(self, op: Op, operands: list[Value]) -> Value:
        a, b = operands[0], operands[-1]
        if op.name == "is_a":
            return a is not None and a.cls != STATICS and b in self._library.program.classes[a.cls].conforms
        if op.name not in ("eq", "same_region"):
            return self.any(op.sort)
        if a is None or b is None:
            return op.name == "eq" and a is b
        regions = region_of(a), region_of(b)
        if op.name == "same_region":
            return self.any(Sort.BOOL) if None in regions else regions[0] == regions[1]
        is_open = None in regions or (a == b and isinstance(a, Reference) and a.number is None)
        return a.cls == b.cls and (self.any(Sort.BOOL) if is_open else a == b)

    def _on_sequence(self, op: Op, operands: list[Value]) -> Value:
        sequence = operands[0]
        if op.name == "count":
            return as_bag(sequence).count
        if op.name not in ("item", "remove"):
            return self.any(op.sort)
        index = self._index(sequence, operands[1])
        if op.name == "remove":
            if index is not None:
                return sequence[: index - 1] + sequence[index:]
            return Bag(self._plus(as_bag(sequence).count, -1), as_bag(sequence).items)
        if index is not None and sequence[index - 1] is not UNKNOWN:
            return resolved(sequence[index - 1])
        if op.sort is Sort.REF and as_bag(sequence).items:
            return resolved(self._path.choose(as_bag(sequence).items))
        return self.any(op.sort)

    def _index(self, sequence: Value, index: Number) -> int | None:
        """The index, if the sequence is known."""
        if isinstance(sequence, Bag):
            return None
        for known in range(1, len(sequence) + 1):
            if index == known or (isinstance(index, Symbolic) and self.numbers.equal(index, known)):
                return known
        return None

    def _with_item(self, name: str, operands: Sequence[Value], item: Value) -> Value:
        sequence, number = ((), operands[0]) if name == "filled" else operands
        is_sized = name in ("filled", "resize")
        if is_sized and not self.numbers.at_most(number, LONGEST_SEQUENCE):
            raise Forbidden("a sequence grows too large")
        is_known = isinstance(sequence, tuple) and isinstance(number, int) and item is not UNKNOWN
        if is_known and max(len(sequence), number) < _LONGEST_TUPLE:
            return OPERATORS["resize" if is_sized else name](sequence, number, item)
        bag = as_bag(sequence)
        items = tuple(dict.fromkeys((*bag.items, item))) if is_reference(item) else bag.items
        if is_sized:
            return Bag(exact(self.numbers.observed(number)) if self.numbers.at_most(0, number) else 0, items)
        return Bag(self._plus(bag.count, name == "insert"), items)

    def _plus(self, count: Number, more: int) -> Number:
        return exact(form_of(count).shifted(more))
