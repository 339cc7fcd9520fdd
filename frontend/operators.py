"""What the operators of the core language give on known values.

Every operator is total: the code that uses one checks its precondition first. Indexes count from 1.
The unroller treats an operator that it has no rule for as giving any value, so adding one is safe.

Two more operators need the heap, and each engine has its own: `is_a (object, type)`, false for Void,
and `same_region (a, b)`, false if either is Void. `eq` on references is identity.
`parameter (name, low, high)` is a `core.Parameter`, and has no one value.
"""

import math
import operator
import re
import struct
from collections.abc import Callable, Mapping
from typing import Any

from scoopcheck.frontend import sequences
from scoopcheck.frontend.core import Range

LONGEST_SEQUENCE = 10_000_000


class TooLarge(Exception):
    """A value would not fit in memory. Engines treat this as something that is not modelled."""


def wrap(value: int, bounds: Range) -> int:
    """Two's-complement arithmetic: the number within `bounds` that `value` overflows to."""
    low, high = bounds
    return value if low <= value <= high else (value - low) % (high - low + 1) + low


def _quotient(a: int, b: int) -> int:
    """Rounds towards zero, as Eiffel's `//` does."""
    if b == 0:
        return 0
    return abs(a) // abs(b) if (a < 0) == (b < 0) else -(abs(a) // abs(b))


def _real_quotient(a: float, b: float) -> float:
    if b != 0:
        return a / b
    return math.nan if a == 0 or math.isnan(a) else math.copysign(math.inf, a) * math.copysign(1, b)


def _partial(function: Callable[..., float]) -> Callable[..., float]:
    def total(*args: float) -> float:
        try:
            return function(*args)
        except ValueError:
            return math.nan
        except OverflowError:
            return math.inf

    return total


def _power(base: float, exponent: float) -> float:
    """C's `pow`, which gives an infinity or NaN where Python raises."""
    try:
        return math.pow(base, exponent)
    except (ValueError, OverflowError):
        if base < 0 and exponent % 1:
            return math.nan
        return math.copysign(math.inf, base) if exponent % 2 == 1 else math.inf


def _real_text(value: float, digits: int) -> str:
    if math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    return "NaN" if math.isnan(value) else f"{value:.{digits}g}"


def _hash(text: str) -> int:
    """The number that EiffelBase gives for a string."""
    code = 0
    for character in text:
        code = code % 8388593 * 256 + ord(character)
    return code & 0x7FFFFFFF


def _change_case(change: Callable[[str], str], text: str, is_wide: bool) -> str:
    """Keeps the length, unlike Python for `ß`. In a string of 8-bit characters only ASCII has letters."""
    if text.isascii():
        return change(text)
    return "".join(
        changed if (is_wide or each.isascii()) and len(changed := change(each)) == 1 else each
        for each in text
    )


def _single_precision(value: float) -> float:
    try:
        return float(struct.unpack("f", struct.pack("f", value))[0])
    except OverflowError:
        return math.copysign(math.inf, value)


def _real_bits(value: float, size: int) -> int:
    packed = struct.pack("<f", _single_precision(value)) if size == 4 else struct.pack("<d", value)
    return int.from_bytes(packed, "little")


def _bits_real(bits: int, size: int) -> float:
    return float(struct.unpack_from("<f" if size == 4 else "<d", (bits % 2**64).to_bytes(8, "little"))[0])


def _resized(items: sequences.Known, count: int, item: Any) -> sequences.Known:
    if count > LONGEST_SEQUENCE:
        raise TooLarge
    return sequences.resize(items, count, item)


def _joined(a: str, b: str) -> str:
    if len(a) + len(b) > LONGEST_SEQUENCE:
        raise TooLarge
    return a + b


def _repeated(text: str, times: int) -> str:
    if len(text) * times > LONGEST_SEQUENCE:
        raise TooLarge
    return text * times


def _replaced(text: str, part: str, by: str) -> str:
    if len(text) + text.count(part) * (len(by) - len(part)) > LONGEST_SEQUENCE:
        raise TooLarge
    return text.replace(part, by)


_INTEGER = re.compile(r"\s*[+-]?[0-9]{1,30}\s*")
_REAL = re.compile(r"\s*[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?\s*")

OPERATORS: Mapping[str, Callable[..., Any]] = {
    "not": operator.not_,
    "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
    "choose": lambda condition, a, b: a if condition else b,
    "eq": operator.eq,
    # On two INTs, two REALs or two TEXTs.
    "lt": operator.lt,
    "le": operator.le,
    # On two INTs or two REALs.
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    # On INTs. `convert` only wraps, and leaves a REAL as it is.
    "div": _quotient,
    "mod": lambda a, b: a - b * _quotient(a, b),
    "convert": lambda a: a,
    "bit_and": operator.and_,
    "bit_or": operator.or_,
    "bit_xor": operator.xor,
    "shift_left": lambda a, n: a << min(max(n, 0), 64),
    "shift_right": lambda a, n: a >> min(max(n, 0), 64),
    # On REALs.
    "to_real": float,
    "real_div": _real_quotient,
    "power": _power,
    "sqrt": _partial(math.sqrt),
    "single": _single_precision,
    "truncate": lambda a: math.trunc(a) if math.isfinite(a) else 0,
    "floor": lambda a: math.floor(a) if math.isfinite(a) else 0,
    "real_floor": lambda a: math.copysign(math.floor(a), a) if math.isfinite(a) else a,
    "exp": _partial(math.exp),
    "log": lambda a: -math.inf if a == 0 else _partial(math.log)(a),
    "log10": lambda a: -math.inf if a == 0 else _partial(math.log10)(a),
    "sin": _partial(math.sin),
    "cos": _partial(math.cos),
    "tan": _partial(math.tan),
    "asin": _partial(math.asin),
    "acos": _partial(math.acos),
    "atan": math.atan,
    # Between a REAL and its bits in IEEE 754, for a size of 4 or 8 bytes.
    "real_bits": _real_bits,
    "bits_real": _bits_real,
    # On TEXTs.
    "concat": _joined,
    "length": len,
    "code_at": lambda text, i: ord(text[i - 1]) if 1 <= i <= len(text) else 0,
    "substring": lambda text, first, last: text[max(first, 1) - 1 : max(last, 0)],
    "index_of": lambda text, part, start: text.find(part, max(start, 1) - 1) + 1,
    "last_index_of": lambda text, part: text.rfind(part) + 1,
    "occurrences": str.count,
    "hash": _hash,
    "mirror": lambda text: text[::-1],
    "repeat": _repeated,
    "replace": _replaced,
    "strip_left": str.lstrip,
    "strip_right": str.rstrip,
    "is_latin_1": lambda text: all(character <= "\xff" for character in text),
    "latin_1": lambda text: "".join(character if character <= "\xff" else "\0" for character in text),
    "lower": lambda text, is_wide: _change_case(str.lower, text, is_wide),
    "upper": lambda text, is_wide: _change_case(str.upper, text, is_wide),
    "code_text": lambda code: chr(code) if 0 <= code <= 0x10FFFF else "?",
    "int_text": str,
    "hex_text": lambda value, digits: f"{value % 16**digits:0{digits}X}",
    "real_text": _real_text,
    "is_integer": lambda text: _INTEGER.fullmatch(text) is not None,
    "is_integer_in": lambda text, low, high: (
        bool(_INTEGER.fullmatch(text)) and low <= int(text.strip()) <= high
    ),
    "to_integer": lambda text: int(text.strip()) if _INTEGER.fullmatch(text) else 0,
    "is_real": lambda text: _REAL.fullmatch(text) is not None,
    "parse_real": lambda text: float(text.strip()) if _REAL.fullmatch(text) else 0.0,
    # On SEQs. The index is valid: from 1 to the count, or to one more for `insert`.
    "count": len,
    "item": sequences.item,
    "put": sequences.put,
    "insert": sequences.insert,
    "remove": sequences.remove,
    "filled": lambda count, item: _resized((), count, item),
    "resize": _resized,
    # It only saves a search time, so an engine may give any index from the start up to this one.
    "seek": sequences.seek,
}
