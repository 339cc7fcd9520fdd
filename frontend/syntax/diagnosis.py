"""Explains a syntax error in Eiffel's terms.

The parser stops at the first token that cannot be right, but a misspelt keyword or a missing `end` lies
before that. Each such guess is made only if the parser gets well past the error once it is repaired.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax.attempt import Failure
from scoopcheck.frontend.syntax.elements import Opened
from scoopcheck.frontend.syntax.scanner import END_OF_FILE, KEYWORDS, NAME, STRING, Token
from scoopcheck.frontend.syntax.suggestions import nearest

_REPARSED_TOKENS = 150_000
"""The budget for trying repairs, so that a large file is still refused within seconds."""
_MAX_REPAIRS = 30
_LOOK_BACK = 400
_FROM_OTHER_LANGUAGES = {
    "elif": "elseif",
    "begin": "do",
    "var": "local",
    "extends": "inherit",
    "while": "until",
}
_HINTS = {
    "//": "A comment starts with `--`.",
    "!": "Eiffel writes `not` and `/=`.",
    ":=": "An assignment is an instruction. To compare, write `=`.",
}
_CLASS_PARTS = ("inherit", "create", "convert", "feature", "invariant")
_ROUTINE_PARTS = ("require", "local", "do", "ensure", "rescue")
_ADAPTATIONS = ("rename", "export", "undefine", "redefine", "select")


class _Repair(NamedTuple):
    """Writing `text` in place of `token` would mend the error, which is then reported `at` with `message`."""

    token: Token
    text: str
    at: Token
    message: str


def diagnose(failure: Failure, parse: Callable[[Source], object]) -> InputError:
    source = failure.text.source
    best, reached = None, _margin(failure.found)
    for repair in islice(_repairs(failure), min(_MAX_REPAIRS, _REPARSED_TOKENS // len(failure.text.tokens))):
        edited = source.text[: repair.token.start] + repair.text + source.text[repair.token.end :]
        outcome = parse(Source(source.name, edited))
        if not isinstance(outcome, Failure):
            best = repair
            break
        if (stop := outcome.found.start - (len(edited) - len(source.text))) > reached:
            best, reached = repair, stop
    if best:
        return InputError.at(Position(source, best.at.start), best.message)
    return failure.error or _plain_error(failure)


def _margin(token: Token) -> int:
    """How far a repaired parse must get to count."""
    for _ in range(8):
        token = token.next
    return token.start


def _repairs(failure: Failure) -> Iterator[_Repair]:
    source = failure.text.source
    before = [token for token in failure.text.tokens.values() if token.start <= failure.found.start]
    yield from _misspellings(before[-3:])
    misaligned = [
        (opened, last)
        for opened, last in failure.text.closed
        if last.kind == "end" and last.starts_line and _indent(source, last) != _indent(source, opened.token)
    ]
    for opened, last in _from_first_cause(misaligned):
        if _indent(source, last) < _indent(source, opened.token):
            yield _Repair(last, "end end", opened.token, _no_end(source, opened, last))
        else:
            yield _Repair(last, "", last, "This `end` is one too many: it has nothing to close.")
    for token, previous in zip(before[:-_LOOK_BACK:-1], before[-2::-1], strict=False):
        if previous.kind == "else" and token.kind == "if" and not token.starts_line:
            message = "`else if` starts a new `if`, which needs an `end` of its own. Did you mean `elseif`?"
            yield _Repair(previous, "else if True then end elseif True or", previous, message)
    yield from _misspellings([token for token in before[-_LOOK_BACK:-3] if _stands_apart(token)])


def _from_first_cause(misaligned: list[tuple[Opened, Token]]) -> list[tuple[Opened, Token]]:
    """One missing `end` shifts all that close after it, so the first of the last few is the cause."""
    return misaligned[-8:]


def _stands_apart(token: Token) -> bool:
    return token.starts_line or token.next.starts_line


def _misspellings(tokens: list[Token]) -> Iterator[_Repair]:
    for token in reversed(tokens):
        if token.kind != NAME or len(token.text) < 2:
            continue
        word = token.text.lower()
        anagrams = [keyword for keyword in sorted(KEYWORDS) if sorted(keyword) == sorted(word)]
        known = [_FROM_OTHER_LANGUAGES[word]] if word in _FROM_OTHER_LANGUAGES else []
        for keyword in dict.fromkeys(known + anagrams + nearest(word, KEYWORDS)):
            if keyword != word:
                message = f"`{token.text}` is not a keyword. Did you mean `{keyword}`?"
                yield _Repair(token, keyword, token, message)


def _indent(source: Source, token: Token) -> int:
    line = Position(source, token.start).line_text.expandtabs(4)
    return len(line) - len(line.lstrip())


def _no_end(source: Source, opened: Opened, taken: Token) -> str:
    line = Position(source, taken.start).line
    return (
        f"This {opened.what} has no `end`. By its indentation, the one at line {line} closes something else."
    )


def _plain_error(failure: Failure) -> InputError:
    source, found, expected, last = failure.text.source, failure.found, failure.expected, failure.text.last
    here = Position(source, found.start)
    after_last = Position(source, last.end) if last is not found else here
    inner = next((opened for opened in reversed(failure.text.open) if opened.what), None)
    if expected == END_OF_FILE:
        if last.kind != "end":
            return InputError.at(here, f"{_shown(found)} is not expected here.")
        if found.kind in ("class", "note", "deferred", "expanded"):
            return InputError.at(here, "A file holds one class. Move this one to a file of its own.")
        line = after_last.line
        return InputError.at(
            here, f"The `end` at line {line} has closed the class, so nothing can follow it."
        )
    if expected == "`class`":
        at = Position(source, 0) if found.kind == END_OF_FILE else here
        return InputError.at(at, f"Expected a class, starting with `class NAME`, but found {_shown(found)}.")
    if expected == "`end`":
        return _unclosed(failure, inner)
    message = f"Expected {expected}"
    if last is not found:
        message += f" after {_shown(last)}"
    if (
        inner
        and expected.startswith("`")
        and (line := Position(source, inner.token.start).line) != after_last.line
    ):
        message += f" in the {inner.what} that starts at line {line}"
    message += f", but found {_shown(found)}."
    if found.kind in KEYWORDS and "name" in expected and not found.starts_line:
        message += " That is a keyword, which cannot be a name."
    return InputError.at(after_last if found.starts_line else here, message + _hint(found))


def _unclosed(failure: Failure, inner: Opened | None) -> InputError:
    """Nothing more of a construct can start with the token, and it is not `end` either."""
    source, found = failure.text.source, failure.found
    here = Position(source, found.start)
    if inner is None:
        if found.kind == END_OF_FILE:
            return InputError.at(Position(source, failure.text.last.end), "The class has no `end`.")
        return InputError.at(
            here, f"{_shown(found)} is not expected here.{_order(found, 'class')}{_hint(found)}"
        )
    start = Position(source, inner.token.start)
    is_outside = found.starts_line and _indent(source, found) < _indent(source, inner.token)
    if found.kind == END_OF_FILE:
        return InputError.at(start, f"This {inner.what} has no `end`: the file ends first.")
    if is_outside:
        return InputError.at(
            start, f"This {inner.what} has no `end` before {_shown(found)} at line {here.line}."
        )
    message = f"{_shown(found)} is not expected here, in the {inner.what} that starts at line {start.line}."
    return InputError.at(here, message + _order(found, inner.what) + _hint(found))


def _order(found: Token, what: str) -> str:
    parts = {"class": _CLASS_PARTS, "routine": _ROUTINE_PARTS, "inheritance clause": _ADAPTATIONS}.get(
        what, ()
    )
    if found.kind not in parts:
        return ""
    return f" Its parts come in the order {', '.join(parts)}."


def _hint(found: Token) -> str:
    return f" {_HINTS[found.kind]}" if found.kind in _HINTS else ""


def _shown(token: Token) -> str:
    if token.kind == END_OF_FILE:
        return END_OF_FILE
    if token.kind == STRING and (len(token.text) > 30 or not token.text.isprintable()):
        return "this string"
    return f"`{token.text[:60]}`"
