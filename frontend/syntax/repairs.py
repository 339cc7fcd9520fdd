"""Looks for the cause of a syntax error in the text before it.

The parser stops at the first token that cannot be right, but a misspelt keyword or a missing `end` lies
earlier. Each such guess is made only if the parser gets well past the error once it is repaired.
"""

from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax.attempt import Failure
from scoopcheck.frontend.syntax.scanner import KEYWORDS, NAME, Token
from scoopcheck.frontend.syntax.suggestions import misspelt_keyword, near_keywords

_REPARSED_TOKENS = 150_000
"""The budget for trying repairs, so that a large file is still refused within seconds."""
_MAX_REPAIRS = 30
_LOOK_BACK = 400
_LOOK_AHEAD = 8


class _Repair(NamedTuple):
    """A guess at how to mend a syntax error: writing `text` from `start` to `end`.

    The error is then reported at `cause`.
    """

    start: int
    end: int
    text: str
    cause: Token
    message: str


def earlier_cause(failure: Failure, parse: Callable[[Source], object]) -> InputError | None:
    """The error for the first repair that mends the file, or else for the one that gets furthest."""
    source = failure.text.source
    margin = failure.found
    for _ in range(_LOOK_AHEAD):
        margin = margin.next
    best, reached = None, margin.start
    for repair in islice(_repairs(failure), min(_MAX_REPAIRS, _REPARSED_TOKENS // len(failure.text.tokens))):
        edited = source.text[: repair.start] + repair.text + source.text[repair.end :]
        outcome = parse(Source(source.name, edited))
        if not isinstance(outcome, Failure):
            best = repair
            break
        if (stop := outcome.found.start - (len(edited) - len(source.text))) > reached:
            best, reached = repair, stop
    return InputError.at(Position(source, best.cause.start), best.message) if best else None


def indent(source: Source, token: Token) -> int:
    start = source.text.rfind("\n", 0, token.start) + 1
    line = source.text[start : min(token.start, start + 1000)].expandtabs(4)
    return len(line) - len(line.lstrip())


def _repairs(failure: Failure) -> Iterator[_Repair]:
    """The likeliest first."""
    source = failure.text.source
    before = failure.tokens_so_far()[-_LOOK_BACK:]
    leading = [token for token in before if token.starts_line]
    outdented = [token for above, token in pairwise(leading) if indent(source, token) < indent(source, above)]
    yield from _misspellings(before[-3:], KEYWORDS - {"end"})
    yield from _misspellings(outdented, KEYWORDS)
    yield from _else_ifs(before)
    yield from _misaligned_ends(failure)
    yield from _unclosed(failure, leading)
    apart = [token for token in before[:-3] if token.starts_line or token.next.starts_line]
    yield from _misspellings([token for token in apart if token not in outdented], KEYWORDS - {"end"})
    if leading and not any(token.kind == "feature" for token in failure.tokens_so_far()):
        for token in reversed(leading[-2:]):
            message = "The keyword `feature` is missing before this declaration."
            yield _Repair(token.start, token.start, "feature ", token, message)


def _misspellings(tokens: list[Token], keywords: frozenset[str]) -> Iterator[_Repair]:
    for token in reversed(tokens):
        if token.kind == NAME:
            for keyword in near_keywords(token.text, keywords):
                yield _Repair(token.start, token.end, keyword, token, misspelt_keyword(token.text, keyword))


def _else_ifs(tokens: list[Token]) -> Iterator[_Repair]:
    for token in reversed(tokens):
        if token.kind == "else" and token.next.kind == "if" and not token.next.starts_line:
            message = "`else if` starts a new `if`, which needs an `end` of its own. Did you mean `elseif`?"
            yield _Repair(token.start, token.next.end, "elseif", token, message)


def _misaligned_ends(failure: Failure) -> Iterator[_Repair]:
    """Repairs for an `end` whose indentation is not that of the construct it closes.

    One `end` too few or too many shifts all that close after it, so the first of those is the cause.
    """
    source = failure.text.source
    ended = [
        (opened, last) for opened, last in failure.text.closed if last.kind == "end" and last.starts_line
    ]
    shifts = [(indent(source, last) - indent(source, opened.token), opened, last) for opened, last in ended]
    for shift, opened, last in [each for each in shifts if each[0]][-8:]:
        if shift < 0:
            line = Position(source, last.start).line
            message = (
                f"This {opened.what} has no `end`: by its indentation, the one at line {line} is not its own."
            )
            yield _Repair(last.start, last.start, "end ", opened.token, message)
        else:
            yield _Repair(last.start, last.end, "", last, "This `end` has nothing to close.")


def _unclosed(failure: Failure, leading: list[Token]) -> Iterator[_Repair]:
    """Repairs that add a missing `end`.

    A construct that is still open should have ended before the first line that is indented less.
    """
    source = failure.text.source
    for opened in reversed([each for each in failure.text.open if each.what]):
        depth = indent(source, opened.token)
        for token in leading:
            if token.start > opened.token.start and indent(source, token) < depth:
                line = Position(source, token.start).line
                message = f"This {opened.what} has no `end` before line {line}."
                yield _Repair(token.start, token.start, "end ", opened.token, message)
                break
