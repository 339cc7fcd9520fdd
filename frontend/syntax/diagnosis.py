"""Says in Eiffel's terms why the parser stopped."""

from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax.attempt import NOTHING_MORE, Failure
from scoopcheck.frontend.syntax.elements import Opened
from scoopcheck.frontend.syntax.lookahead import is_tag
from scoopcheck.frontend.syntax.repairs import indent
from scoopcheck.frontend.syntax.scanner import END_OF_FILE, KEYWORDS, NAME, STRING, Token

_CLASS_CLAUSES = ("inherit", "create", "convert", "feature", "invariant")
_HINTS = {
    **dict.fromkeys(("//", "/*", "#"), "A comment starts with `--`."),
    **dict.fromkeys(("++", "+=", "-=", "*="), "Eiffel has only the plain assignment, as in `i := i + 1`."),
    "!": "Eiffel writes `not` and `/=`.",
}


def diagnose(failure: Failure) -> InputError:
    if failure.error:
        return failure.error
    source, found, last = failure.text.source, failure.found, failure.text.last
    here = Position(source, found.start)
    inner = next((opened for opened in reversed(failure.text.open) if opened.what), None)
    match failure.expected.spelled:
        case ("class",):
            at = Position(source, 0) if found.kind == END_OF_FILE else here
            return InputError.at(
                at, f"Expected a class, starting with `class NAME`, but found {_shown(found)}."
            )
        case ("end",):
            return _stray(failure, inner)
        case ("loop",) if inner and inner.token.kind == "from" and not _has_until(inner, found):
            return _stray(failure, inner)
    if failure.expected is NOTHING_MORE:
        if last.kind != "end":
            return InputError.at(here, f"{_shown(found)} is not expected here.")
        if found.kind in ("class", "note", "deferred", "expanded"):
            return InputError.at(here, "A file holds one class. Move this one to a file of its own.")
        line = Position(source, last.start).line
        return InputError.at(
            here, f"The `end` at line {line} has closed the class, so nothing can follow it."
        )
    if last is found:
        return InputError.at(here, f"Expected {failure.expected.words}, but found {_shown(found)}.")
    if found.kind in KEYWORDS and found.next.kind in (":", ","):
        return InputError.at(here, f"{_shown(found)} is a keyword, so it cannot be a name.")
    after_last = Position(source, last.end)
    within = ""
    if (
        inner
        and failure.expected.spelled
        and (line := Position(source, inner.token.start).line) != after_last.line
    ):
        within = f" in the {inner.what} that starts at line {line}"
    message = f"Expected {failure.expected.words} after {_shown(last)}{within}, but found {_shown(found)}."
    # What is missing belongs at the end of its line, not at the start of the next.
    return InputError.at(after_last if found.starts_line else here, message + _hint(failure))


def _stray(failure: Failure, inner: Opened | None) -> InputError:
    """The token neither goes on with the construct nor closes it."""
    source, found = failure.text.source, failure.found
    here = Position(source, found.start)
    if inner is None:
        if found.kind == END_OF_FILE:
            return InputError.at(Position(source, failure.text.last.end), "The class has no `end`.")
        return InputError.at(
            here, f"{_shown(found)} is not expected here.{_order(found, _CLASS_CLAUSES)}{_hint(failure)}"
        )
    start = Position(source, inner.token.start)
    if found.kind == END_OF_FILE:
        return InputError.at(start, f"This {inner.what} has no `end`: the file ends first.")
    if found.starts_line and indent(source, found) < indent(source, inner.token) and found.kind != "local":
        return InputError.at(start, f"This {inner.what} has no `end` before line {here.line}.")
    if found.kind == "end":
        return InputError.at(
            start, "This loop needs an exit condition after `until`, and a body after `loop`."
        )
    message = f"{_shown(found)} is not expected here, in the {inner.what} that starts at line {start.line}."
    if is_tag(found) or found.kind == "local":
        return InputError.at(here, f"{message} Locals are declared under `local`, before the routine's `do`.")
    return InputError.at(here, message + _order(found, inner.clauses) + _hint(failure))


def _has_until(loop: Opened, found: Token) -> bool:
    return any(token.kind == "until" for token in loop.token.onwards() if token.start < found.start)


def _order(found: Token, clauses: tuple[str, ...]) -> str:
    return f" The clauses come in the order {', '.join(clauses)}." if found.kind in clauses else ""


def _hint(failure: Failure) -> str:
    found, last = failure.found, failure.text.last
    if found.kind in KEYWORDS and failure.expected.is_name and not found.starts_line:
        return " That is a keyword, so it cannot be a name."
    if found.kind == ":=" and failure.expected.spelled:
        return " An assignment is an instruction. To compare, write `=`."
    if found.kind == "," and is_tag(found.next):
        return " Declarations are separated by `;`."
    if found.kind == "<" and last.kind == NAME and last.text.isupper():
        return " Generic parameters stand in brackets, as in `LIST [STRING]`."
    return f" {_HINTS[found.text]}" if found.text in _HINTS else ""


def _shown(token: Token) -> str:
    if token.kind == END_OF_FILE:
        return END_OF_FILE
    if token.kind == STRING and (len(token.text) > 30 or not token.text.isprintable()):
        return "a string"
    return f"`{token.text[:60]}`"
