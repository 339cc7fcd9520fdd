"""The operators on numbers, Booleans and text, where an operand is symbolic.

Most are exact. Where one is not, its result is a variable with a `Caveat`, which counts only if the
variable decides something.
"""

import math
from collections.abc import Callable, Collection, Hashable
from typing import Any

from scoopcheck.encoder.events import Mark
from scoopcheck.encoder.terms import BOOL, INT, REAL, TEXT, Number, Term, bounds, leaves, sort_of
from scoopcheck.encoder.unrolled import Overflow, Unrolling
from scoopcheck.encoder.unrolling.approximations import Approximations
from scoopcheck.encoder.unrolling.reals import Reals
from scoopcheck.encoder.unrolling.values import merge
from scoopcheck.frontend.core import Op, Range
from scoopcheck.frontend.operators import OPERATORS, wrap
from scoopcheck.frontend.source import Position

_SOME_NUMERAL = "1234567"
_MOST_LEAVES = 12
_LATIN_1_TEXTS = r'(re.* (re.range "\u{0}" "\u{ff}"))'
_LONGEST_TEXT = 2**30
_NEVER_WIDER = frozenset({"mod", "shift_right", "bit_and"})
"""Operators whose result fits any type that their operands do."""


def fold(op: Op, args: list[Any]) -> Any:
    result = OPERATORS[op.name](*args)
    return result if op.range is None else wrap(result, op.range)


class Arithmetic:
    """The rules that turn operators into terms.

    `here` is as in `Approximations`. `wrapping` has the sites of the operations that may overflow.
    """

    def __init__(
        self,
        unrolling: Unrolling,
        approximations: Approximations,
        here: Callable[[], tuple[Position, Mark]],
        wrapping: Collection[Hashable],
    ) -> None:
        self._unrolling = unrolling
        self._terms = unrolling.terms
        self._approximations = approximations
        self._here = here
        self._wrapping = wrapping
        self.reals = Reals(unrolling.terms, approximations)
        self._parsed: dict[Term, tuple[Any, Any]] = {}

    def apply(self, op: Op, args: list[Any]) -> Any:
        terms = self._terms
        match op.name:
            case "not":
                return terms.not_(*args)
            case "and":
                return terms.all(args)
            case "or":
                return terms.any(args)
        if 0 < math.prod(map(leaves, args)) <= _MOST_LEAVES:
            return self._at_each_leaf(op, args)
        sort = sort_of(args[0])
        if sort is REAL:
            result = self.reals.apply(op.name, *args[:2])
        elif op.name == "eq":
            return terms.eq(*args)
        else:
            result = (self._on_integers if sort is INT else self._on_text)(op, *args)
        if result is None:
            return self._approximations.guess(op.name, op.sort, args, op.range)
        if op.range is None or not isinstance(result, Term):
            return result if op.range is None else wrap(result, op.range)
        if op.name in _NEVER_WIDER or (op.name == "div" and terms.eq(args[1], -1) is False):
            return result
        return self._within(op, result, op.range)

    def _at_each_leaf(self, op: Op, args: list[Any]) -> Any:
        for place, arg in enumerate(args):
            if isinstance(arg, Term):
                then, otherwise = (
                    self._at_each_leaf(op, [*args[:place], side, *args[place + 1 :]]) for side in arg.args[1:]
                )
                return merge(self._terms, arg.args[0], then, otherwise)
        return fold(op, args)

    def _within(self, op: Op, value: Term, limits: Range) -> Any:
        """`value`, wrapped into its type. Wide arithmetic is first taken to fit, as that keeps a counter a
        sum; the unrolling records this, and it is then either shown or wrapped in a later pass.
        """
        terms, (low, high), name = self._terms, limits, op.name
        fits = terms.between(low, value, high)
        if fits is True:
            return value
        span, is_usual = high - low + 1, high < 2**16 or (low == 0 and name == "sub")
        if name in ("add", "sub", "mul", "div") and not is_usual and fits is not False:
            position, mark = self._here()
            if (site := (position, op)) not in self._wrapping:
                overflowing = mark._replace(guard=terms.and_(mark.guard, terms.not_(fits)))
                self._unrolling.overflows.append(Overflow(site, value, limits, overflowing))
                return value
        if name in ("add", "sub"):
            # The operands are in range, so it wraps at most once. Written so, a counter is still a sum.
            under = terms.lt(value, low) if low < 0 or name == "sub" else False
            over = terms.lt(high, value) if low < 0 or name == "add" else False
            return terms.ite(under, terms.add(value, span), terms.ite(over, terms.sub(value, span), value))
        wrapped = terms.add(terms.apply("mod", (terms.sub(value, low), span), INT, 0, span - 1), low)
        return terms.apply("ite", (fits, value, wrapped), INT, low, high) if fits else wrapped

    def _on_integers(self, op: Op, a: Any, b: Any = None) -> Any:
        terms = self._terms
        match op.name:
            case "add" | "sub" | "mul" | "le" | "lt":
                return getattr(terms, op.name)(a, b)
            case "convert":
                return a
            case "div" | "mod":
                return self._divide(op.name, a, b)
            case "shift_left" if isinstance(b, int):
                return terms.mul(a, 1 << min(max(b, 0), 64))
            case "shift_right" if isinstance(b, int):
                return terms.apply("div", (a, 1 << min(max(b, 0), 64)), INT, min(a.low, 0), max(a.high, 0))
            case "bit_and" if isinstance(b, int) and b >= 0 and b & (b + 1) == 0:
                return terms.apply("mod", (a, b + 1), INT, 0, b)
            case "to_real":
                return self.reals.of_integer(a)
            case "int_text":
                return self._digits(a)
        return None

    def _divide(self, name: str, a: Number, b: Number) -> Number:
        """SMT-LIB's division never leaves a negative remainder; Eiffel's rounds towards zero."""
        terms = self._terms
        if b == 0:
            return 0 if name == "div" else a
        (low, high), divisor = bounds(a), bounds(b)
        largest = max(-low, high)
        if divisor[0] > 0 and math.isfinite(largest):
            largest //= divisor[0]
        limits: tuple[float, float] = (0 if low >= 0 and divisor[0] >= 0 else -largest, largest)
        if name == "mod":
            limits = (0, min(high if low >= 0 else math.inf, max(-divisor[0], divisor[1], 1) - 1))
        positive = terms.apply(name, (a, b), INT, *limits)
        if low >= 0:
            return positive
        negative = terms.mul(-1, terms.apply(name, (terms.mul(-1, a), b), INT, *limits))
        return terms.ite(terms.le(0, a), positive, negative)  # type: ignore[no-any-return]

    def _on_text(self, op: Op, text: Any, *args: Any) -> Any:
        terms = self._terms
        match op.name:
            case "concat":
                return (
                    text
                    if args[0] == ""
                    else args[0]
                    if text == ""
                    else terms.apply("str.++", (text, *args), TEXT)
                )
            case "length":
                return terms.apply("str.len", (text,), INT, 0, _LONGEST_TEXT)
            case "le" | "lt":
                return terms.apply("str.<=" if op.name == "le" else "str.<", (text, *args), BOOL)
            case "is_latin_1":
                return terms.apply("str.in_re", (text, terms.apply(_LATIN_1_TEXTS, (), TEXT)), BOOL)
            case "code_at":
                code = self._code_at(text, args[0])
                return terms.ite(terms.le(0, code), code, 0)
            case "substring":
                start = terms.ite(terms.le(1, args[0]), terms.sub(args[0], 1), 0)
                return terms.apply("str.substr", (text, start, terms.sub(args[1], start)), TEXT)
            case "index_of":
                start = terms.ite(terms.le(1, args[1]), terms.sub(args[1], 1), 0)
                return terms.add(
                    terms.apply("str.indexof", (text, args[0], start), INT, -1, _LONGEST_TEXT), 1
                )
            case "is_integer" | "to_integer":
                return self._parse_integer(text)[op.name == "to_integer"]
            case "is_integer_in":
                valid, number = self._parse_integer(text)
                return terms.and_(valid, terms.between(args[0], number, args[1]))
            case "lower" | "upper":
                guess = self._approximations.variable((op.name, text, *args), TEXT)
                self._approximations.doubt(guess, "a change of letter case", terms.eq(guess, text))
                return guess
        return None

    def _code_at(self, text: Any, index: Number) -> Term:
        letter = self._terms.apply("str.at", (text, self._terms.sub(index, 1)), TEXT)
        return self._terms.apply("str.to_code", (letter,), INT, -1, 0x10FFFF)

    def _digits(self, number: Term) -> Any:
        terms = self._terms
        magnitude = terms.apply("str.from_int", (terms.mul(-1, number),), TEXT)
        negative = terms.apply("str.++", ("-", magnitude), TEXT)
        return terms.ite(terms.le(0, number), terms.apply("str.from_int", (number,), TEXT), negative)

    def _parse_integer(self, text: Any) -> tuple[Any, Any]:
        """Whether `text` is a number, and which: any answer, as Z3 is slow at digits.

        A model's input is written from that answer. The hint keeps the rest of the model in line with it.
        """
        terms = self._terms
        if not isinstance(text, Term):
            return OPERATORS["is_integer"](text), OPERATORS["to_integer"](text)
        if text.op == "ite":
            if text not in self._parsed:
                then, otherwise = self._parse_integer(text.args[1]), self._parse_integer(text.args[2])
                condition = text.args[0]
                self._parsed[text] = (
                    terms.ite(condition, then[0], otherwise[0]),
                    terms.ite(condition, then[1], otherwise[1]),
                )
            return self._parsed[text]
        if text not in self._unrolling.numerals:
            self._unrolling.numerals[text] = (
                terms.variable("guess", BOOL),
                terms.variable("guess", INT, -(10**29), 10**29),
            )
        valid, number = self._unrolling.numerals[text]
        wordy = terms.not_(terms.between(0, self._code_at(text, 1), ord("9")))
        hint = terms.ite(valid, terms.eq(text, _SOME_NUMERAL), wordy)
        for variable in valid, number:
            self._approximations.doubt(variable, "text that is read as a number", hint)
        return valid, terms.ite(valid, number, 0)
