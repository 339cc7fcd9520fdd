"""The values of manifest numbers, characters and strings."""

import re
from fractions import Fraction

from scoopcheck.frontend.source import InputError, Position

_BASES = {"0x": 16, "0c": 8, "0b": 2}
_MAX_DIGITS = 1000
_MAX_EXPONENT = 5000
_ESCAPES = dict(zip("ABCDFHLNQRSTUV%'\"()<>", "@\b^$\f\\~\n`\r#\t\0|%'\"[]{}", strict=True))
_ESCAPE = re.compile(r"%(?:/(?P<code>\w*)/|(?P<wrap>[^\S\n]*\n\s*%)|(?P<letter>.))")
_VERBATIM_OPENER = re.compile(r'"[^"\n]*([\[{])[^\S\n]*\n')


def integer_value(at: Position, text: str) -> int:
    digits = text.replace("_", "").lower()
    base = _BASES.get(digits[:2], 10)
    digits = digits if base == 10 else digits[2:]
    if not digits or digits.strip("0123456789abcdef"[:base]):
        raise InputError.at(at, f"`{text[:40]}` is not a number, and a name must start with a letter.")
    if len(digits) > _MAX_DIGITS or int(digits, base) >= 2**64:
        raise InputError.at(at, "This integer does not fit in 64 bits.")
    return int(digits, base)


def real_value(at: Position, text: str) -> Fraction:
    mantissa, _, exponent = text.replace("_", "").lower().partition("e")
    if len(text) > _MAX_DIGITS or abs(int(exponent or 0)) > _MAX_EXPONENT:
        raise InputError.at(at, "This real number is out of range.")
    return Fraction(mantissa) * Fraction(10) ** int(exponent or 0)


def character_value(at: Position, text: str) -> int:
    if text.startswith("'%/") and len(text) > 4:
        return integer_value(at, text[3:-2])
    return ord(_unescaped(at, text))


def string_value(at: Position, text: str) -> str:
    opener = _VERBATIM_OPENER.match(text)
    if not opener:
        return _unescaped(at, text)
    lines = text.split("\n")[1:-1]
    if opener[1] == "[":
        margin = _margin([line for line in lines if line.strip()])
        lines = [line[margin:] for line in lines]
    return "\n".join(lines)


def _margin(lines: list[str]) -> int:
    """The length of the blank start that all lines share."""
    columns = zip(*lines, strict=False)
    return next(
        (index for index, column in enumerate(columns) if len(set(column)) > 1 or column[0].strip()), 0
    )


def _unescaped(at: Position, quoted: str) -> str:
    def meaning(escape: re.Match[str]) -> str:
        here = Position(at.source, at.offset + 1 + escape.start())
        if escape["wrap"]:
            return ""
        if escape["code"]:
            code = integer_value(here, escape["code"])
            if code > 0x10FFFF:
                raise InputError.at(here, f"There is no character with the code {code}.")
            return chr(code)
        letter = (escape["letter"] or "").upper()
        if letter not in _ESCAPES:
            raise InputError.at(here, f"`{escape[0]}` is not a special character. A percent sign is `%%`.")
        return _ESCAPES[letter]

    return _ESCAPE.sub(meaning, quoted[1:-1])
