"""One run of a grammar rule over a source."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pyparsing as pp

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import InputError, Source
from scoopcheck.frontend.syntax.elements import Input, Unexpected
from scoopcheck.frontend.syntax.limits import room_to_nest
from scoopcheck.frontend.syntax.scanner import END_OF_FILE, KEYWORDS, Token, scan


@dataclass(frozen=True)
class Failure:
    """The parser stopped at `found`. It `expected` something else, or a rule raised an `error` of its own."""

    text: Input
    found: Token
    expected: str = ""
    error: InputError | None = None

    def tokens_so_far(self) -> list[Token]:
        return [token for token in self.text.tokens.values() if token.start <= self.found.start]


def attempt(
    grammar: pp.ParserElement,
    source: Source,
    deadline: Deadline,
    rename: Callable[[str], str] = str,
    keywords: frozenset[str] = KEYWORDS,
    spans: Sequence[tuple[int, int]] = (),
) -> Any:
    """What `grammar` makes of the source, or of those `spans` of it, or else a `Failure`."""
    tokens = scan(source, spans or [(0, len(source.text))], keywords, deadline)
    text = Input.of(source, tokens, deadline, rename)
    try:
        with room_to_nest():
            loc, values = grammar.streamline()._parse(text, tokens[0].start, True, False)
    except Unexpected as unexpected:
        return Failure(text, text.tokens[unexpected.loc], unexpected.msg)
    except InputError as error:
        return Failure(text, text.last.next, error=error)
    return values[0] if text.tokens[loc].kind == END_OF_FILE else Failure(text, text.tokens[loc], END_OF_FILE)
