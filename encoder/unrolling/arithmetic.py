"""The operators on numbers, Booleans and text, where an operand is symbolic.

Most are exact. Where one is not, its term carries a `Caveat`, which counts only if the term decides
something.
"""

import math
from collections.abc import Callable
from typing import Any

from scoopcheck.encoder.events import Caveat, Unrolling
from scoopcheck.encoder.terms import (
    BOOL,
    INT,
    REAL,
    TEXT,
    Formula,
    Number,
    Term,
    bounds,
    leaves,
    sort_of,
)
from scoopcheck.encoder.unrolling.values import NotFinite, is_finite, merge
from scoopcheck.frontend.core import Op, Range, Sort
from scoopcheck.frontend.operators import OPERATORS, wrap
from scoopcheck.frontend.source import Position

NO_OVERFLOW = "no integer overflow in arithmetic on inputs or shared data"
NO_ROUNDING = "no rounding error in real arithmetic on inputs or shared data"
_SOME_NUMERAL = "1234567"
_MOST_LEAVES = 12
_MOST_INHERITED = 4
_DEEPEST_MERGE = 4
_REAL_FUNCTIONS = {"add": "+", "sub": "-", "mul": "*", "real_div": "/"}


def fold(op: Op, args: list[Any]) -> Any:
    result = OPERATORS[op.name](*args)
    return result if op.range is None else wrap(result, op.range)


class Arithmetic:
    """`here` gives the position and the guard of the instruction that is being unrolled."""

    def __init__(
        self,
        unrolling: Unrolling,
        here: Callable[[], tuple[Position, Formula]],
    ) -> None:
        self._unrolling = unrolling
        self._terms = unrolling.terms
        self._caveats = unrolling.caveats
        self._here = here
        self._rules: dict[Sort, Callable[..., Any]] = {
            INT: self._on_integers,
            REAL: self._on_reals,
            TEXT: self._on_text,
        }
        self._parsed: dict[Term, tuple[Any, Any]] = {}
        self._guesses: dict[tuple[Any, ...], Term] = {}

    def apply(self, op: Op, args: list[Any]) -> Any:
        result = self._apply(op, args)
        # Folding can drop an operand, as in `x + 1 > x`, but the result still rests on what the operand did.
        if inherited := [caveat for arg in args for caveat in self._assumed(arg, _DEEPEST_MERGE)]:
            known = self._caveats.setdefault(result if isinstance(result, Term) else None, [])
            known += [
                caveat for caveat in inherited[-_MOST_INHERITED:] if caveat not in known[-_MOST_INHERITED:]
            ]
        return result

    def _assumed(self, value: Any, depth: int) -> list[Caveat]:
        if not isinstance(value, Term) or value.sort is BOOL:
            return []
        own = [caveat for caveat in self._caveats.get(value, ())[-_MOST_INHERITED:] if caveat.assumption]
        sides = value.args[1:] if value.op == "ite" and depth and not own else ()
        return own + [caveat for side in sides for caveat in self._assumed(side, depth - 1)]

    def _apply(self, op: Op, args: list[Any]) -> Any:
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
        if not all(map(is_finite, args)):
            raise NotFinite
        if op.name == "eq":
            return terms.eq(*args)
        rules = self._rules.get(sort_of(args[0]))
        result = rules(op, *args) if rules else None
        if result is None:
            return self._guess(op.name, op.sort, args, op.range)
        if op.range is None or not isinstance(result, Term):
            return result if op.range is None else wrap(result, op.range)
        return self._overflow(op.name, result, op.range)

    def _at_each_leaf(self, op: Op, args: list[Any]) -> Any:
        for place, arg in enumerate(args):
            if isinstance(arg, Term):
                then, otherwise = (
                    self._at_each_leaf(op, [*args[:place], side, *args[place + 1 :]]) for side in arg.args[1:]
                )
                return merge(self._terms, arg.args[0], then, otherwise)
        return fold(op, args)

    def _note(self, term: Any, text: str, hint: Formula = True, assumption: str = "") -> Any:
        if isinstance(term, Term):
            position, guard = self._here()
            caveat = Caveat(position, text, self._terms.implies(guard, hint), assumption)
            self._caveats.setdefault(term, []).append(caveat)
        return term

    def _guess(self, name: str, sort: Sort, args: list[Any], limits: Range | None = None) -> Term:
        """Any value, but the same one for the same operands."""
        key = (name, limits, *args)
        if key not in self._guesses:
            self._guesses[key] = self._terms.variable("guess", sort, *(limits or ()))
        return self._note(self._guesses[key], f"the operation {name} on a value that is not known")  # type: ignore[no-any-return]

    def _overflow(self, name: str, value: Term, limits: Range) -> Any:
        """Wraps where real programs do: in conversions, in 8 and 16 bits, and below zero in naturals."""
        terms, (low, high) = self._terms, limits
        span, is_narrow = high - low + 1, high < 2**16
        if name in ("add", "sub") and (is_narrow or low == 0):
            # The operands are in range, so it wraps at most once. Written so, a counter is still a sum.
            under = terms.lt(value, low) if low < 0 or name == "sub" else False
            over = terms.lt(high, value) if low < 0 or name == "add" else False
            if is_narrow or over is False:
                return terms.ite(
                    under, terms.add(value, span), terms.ite(over, terms.sub(value, span), value)
                )
        fits = terms.between(low, value, high)
        if fits is True:
            return value
        if not is_narrow and name not in ("convert", "shift_left"):
            return self._note(value, "arithmetic that may overflow", fits, NO_OVERFLOW)
        rest = terms.apply("mod", (terms.sub(value, low), span), INT, 0, span - 1)
        return terms.apply("ite", (fits, value, terms.add(rest, low)), INT, low, high)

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
                return terms.apply("to_real", (a,), REAL)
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
        limits: tuple[float, float] = (0 if low >= 0 and divisor[0] >= 0 else -largest, largest)
        if name == "mod":
            limits = (0, min(high if low >= 0 else math.inf, max(-divisor[0], divisor[1], 1) - 1))
        positive = terms.apply(name, (a, b), INT, *limits)
        if low >= 0:
            return positive
        negative = terms.mul(-1, terms.apply(name, (terms.mul(-1, a), b), INT, *limits))
        return terms.ite(terms.le(0, a), positive, negative)  # type: ignore[no-any-return]

    def _on_reals(self, op: Op, a: Any, b: Any = None) -> Any:
        terms = self._terms
        match op.name:
            case "le" | "lt":
                return terms.apply("<=" if op.name == "le" else "<", (a, b), BOOL)
            case "real_div" if isinstance(b, Term) or b == 0:
                return None
            case "add" | "sub" | "mul" | "real_div" | "single":
                result = a if op.name == "single" else terms.apply(_REAL_FUNCTIONS[op.name], (a, b), REAL)
                return self._note(result, "real arithmetic", assumption=NO_ROUNDING)
            case "convert":
                return a
            case "floor":
                return terms.apply("to_int", (a,), INT)
            case "truncate":
                downwards = terms.apply("to_int", (a,), INT)
                upwards = terms.mul(-1, terms.apply("to_int", (terms.apply("-", (a,), REAL),), INT))
                return terms.ite(terms.apply("<=", (0.0, a), BOOL), downwards, upwards)
        return None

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
                return terms.apply("str.len", (text,), INT, 0)
            case "le" | "lt":
                return terms.apply("str.<=" if op.name == "le" else "str.<", (text, *args), BOOL)
            case "code_at":
                code = self._code_at(text, args[0])
                return terms.ite(terms.le(0, code), code, 0)
            case "substring":
                start = terms.ite(terms.le(1, args[0]), terms.sub(args[0], 1), 0)
                return terms.apply("str.substr", (text, start, terms.sub(args[1], start)), TEXT)
            case "index_of":
                start = terms.ite(terms.le(1, args[1]), terms.sub(args[1], 1), 0)
                return terms.add(terms.apply("str.indexof", (text, args[0], start), INT, -1), 1)
            case "is_integer" | "to_integer":
                return self._parse_integer(text)[op.name == "to_integer"]
            case "is_integer_in":
                valid, number = self._parse_integer(text)
                return terms.and_(valid, terms.between(args[0], number, args[1]))
            case "lower" | "upper":
                guess = self._guess(op.name, TEXT, [text])
                return self._note(guess, "a change of letter case", terms.eq(guess, text))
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
        return self._note(valid, "text that is read as a number", hint), terms.ite(valid, number, 0)
