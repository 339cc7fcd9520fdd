"""One run of a grammar rule over a source."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pyparsing as pp

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import InputError, Source
from scoopcheck.frontend.syntax.elements import Expectation, ParserInput, Unexpected
from scoopcheck.frontend.syntax.limits import room_to_nest
from scoopcheck.frontend.syntax.pyparsing_adapter import parse_at
from scoopcheck.frontend.syntax.scanner import END_OF_FILE, KEYWORDS, Token, scan

NOTHING_MORE = Expectation(END_OF_FILE)


@dataclass(frozen=True)
class Failure:
    """A parse that stopped at `found`: something else was `expected`, or a rule raised an `error`."""

    text: ParserInput
    found: Token
    expected: Expectation = NOTHING_MORE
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
    text = ParserInput.of(source, tokens, deadline, rename)
    try:
        with room_to_nest():
            loc, values = parse_at(grammar.streamline(), text, tokens[0].start, True, False)
    except Unexpected as unexpected:
        return Failure(text, text.tokens[unexpected.loc], unexpected.expected)
    except InputError as error:
        return Failure(text, text.last.next, error=error)
    return values[0] if text.tokens[loc].kind == END_OF_FILE else Failure(text, text.tokens[loc])
