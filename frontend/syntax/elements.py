"""The pyparsing elements that the Eiffel grammar is made of.

pyparsing's own `MatchFirst`, `Opt` and `ZeroOrMore` try a part and catch its failure. Their heirs here
look at the next token instead, and enter only a part that can start with it; `When` looks further where
one token is not enough. Nothing is tried twice, so parsing takes linear time, and the first failure is the
syntax error, at the very token.

Every element yields a fixed number of values, mostly one, so a `rule` gets them as arguments.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any, NamedTuple, Self, cast

import pyparsing as pp

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Position, Source
from scoopcheck.frontend.syntax import limits
from scoopcheck.frontend.syntax.pyparsing_adapter import parse_at
from scoopcheck.frontend.syntax.scanner import NAME, Token
from scoopcheck.frontend.syntax.tree import Name

Test = Callable[[Token], bool]
Starts = dict[str, Test | None]
"""The kinds of token that an element can start with, each with the test that it must pass, if any."""
Parsed = tuple[int, Any]


class Opened(NamedTuple):
    """A construct that the parser has entered, as error messages name it."""

    what: str
    token: Token
    clauses: tuple[str, ...]


class ParserInput(str):
    """The text that pyparsing runs over, with the state of one parse. A location is where a token starts."""

    source: Source
    deadline: Deadline
    rename: Callable[[str], str]
    tokens: dict[int, Token]
    open: list[Opened]
    closed: list[tuple[Opened, Token]]
    """The constructs that have ended, each with its last token."""
    last: Token

    # Two parses of one text differ, which matters if the host program has turned on pyparsing's cache.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    @classmethod
    def of(
        cls, source: Source, tokens: list[Token], deadline: Deadline, rename: Callable[[str], str]
    ) -> ParserInput:
        text = cls(source.text)
        text.source, text.deadline, text.rename = source, deadline, rename
        text.tokens = {token.start: token for token in tokens}
        text.open, text.closed, text.last = [], [], tokens[0]
        return text


class Expectation(NamedTuple):
    """What the grammar allows at some place, in `words` for a message.

    If those spell out keywords or symbols, `spelled` has their kinds. It may ask for a name: `is_name`.
    """

    words: str
    spelled: tuple[str, ...] = ()
    is_name: bool = False


def spelled_out(*kinds: str, words: str = "") -> Expectation:
    """The expectation of one of these keywords or symbols."""
    return Expectation(words or " or ".join(f"`{kind}`" for kind in kinds), kinds)


def a_name(words: str = "a name") -> Expectation:
    """The expectation of a name."""
    return Expectation(words, is_name=True)


def _expectation(what: Expectation | str) -> Expectation:
    return Expectation(what) if isinstance(what, str) else what


class Unexpected(pp.ParseFatalException):
    """The error for a token that the grammar does not allow."""

    def __init__(self, text: str, loc: int, expected: Expectation) -> None:
        super().__init__(text, loc, expected.words)
        self.expected = expected


class TerminalSymbol(pp.Token):
    """One token of the given kinds. Yields nothing, or what `build` makes of its position and the token."""

    def __init__(
        self, what: Expectation | str, *kinds: str, build: Callable[[Position, Token], object] | None = None
    ) -> None:
        super().__init__()
        self.expected = _expectation(what)
        self.set_name(self.expected.words)
        self.kinds = frozenset(kinds)
        self.build = build
        self.callPreparse = self.mayIndexError = False

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> Parsed:
        text = cast(ParserInput, instring)
        token = text.tokens[loc]
        if token.kind not in self.kinds:
            raise Unexpected(text, loc, self.expected)
        text.last = token
        return token.next.start, [self.build(Position(text.source, loc), token)] if self.build else None


class ClassName(TerminalSymbol):
    """A terminal for a class name. Yields the name by which the project knows the class."""

    def __init__(self) -> None:
        super().__init__(a_name("a class name"), NAME)

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> Parsed:
        text = cast(ParserInput, instring)
        after, _ = super().parseImpl(text, loc)
        return after, [Name(Position(text.source, loc), text.rename(text.last.text.upper()))]


@cache
def t(*kinds: str) -> TerminalSymbol:
    """A keyword or symbol, or one of its synonyms."""
    return TerminalSymbol(spelled_out(kinds[0]), *kinds)


def kind_of(*kinds: str) -> TerminalSymbol:
    """One of these keywords or symbols. Yields which."""
    return TerminalSymbol(spelled_out(kinds[0]), *kinds, build=lambda at, token: token.kind)


class Here(pp.Token):
    """An element that matches nothing, and yields the next token."""

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> Parsed:
        return loc, [cast(ParserInput, instring).tokens[loc]]


class When(pp.ParseElementEnhance):
    """A part that is entered only if its first token passes `test`, which may look at those that follow."""

    def __init__(self, test: Test, part: pp.ParserElement) -> None:
        super().__init__(part)
        self.test = test
        self.part = part

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> Parsed:
        return parse_at(self.part, instring, loc, do_actions, False)


class OneOf(pp.MatchFirst):
    """The first alternative that can start with the next token. `what` names them all in an error."""

    def __init__(self, what: Expectation | str, *alternatives: pp.ParserElement) -> None:
        super().__init__(alternatives)
        self.expected = _expectation(what)
        self.set_name(self.expected.words)
        self.alternatives = alternatives
        self.callPreparse = self.mayIndexError = False

    @cached_property
    def table(self) -> dict[str, list[tuple[Test | None, pp.ParserElement]]]:
        table: dict[str, list[tuple[Test | None, pp.ParserElement]]] = {}
        for alternative in self.alternatives:
            for kind, test in starts(alternative).items():
                table.setdefault(kind, []).append((test, alternative))
        return table

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> Parsed:
        token = cast(ParserInput, instring).tokens[loc]
        for test, alternative in self.table.get(token.kind, ()):
            if test is None or test(token):
                return parse_at(alternative, instring, loc, do_actions, False)
        raise Unexpected(instring, loc, self.expected)


class _Predicted:
    """A base for elements that enter their `part` only if the next token can start it."""

    part: pp.ParserElement

    @cached_property
    def starts(self) -> Starts:
        return starts(self.part)

    def is_next(self, instring: str, loc: int) -> bool:
        token = cast(ParserInput, instring).tokens[loc]
        if token.kind not in self.starts:
            return False
        test = self.starts[token.kind]
        return test is None or test(token)


class Maybe(_Predicted, pp.Opt):
    """An optional part. Yields its value (a tuple if it has several, True if none), or else `default`."""

    def __init__(self, part: pp.ParserElement, default: object = None) -> None:
        super().__init__(part)
        self.part = part
        self.default = default
        self.callPreparse = self.mayIndexError = False

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> Parsed:
        if not self.is_next(instring, loc):
            return loc, [self.default]
        loc, values = parse_at(self.part, instring, loc, do_actions, False)
        return loc, values if len(values) == 1 else [tuple(values) or True]


class Many(_Predicted, pp.ZeroOrMore):
    """A repeated part. Yields one tuple of its values (of tuples, if it has several), leaving out None.

    A `chain` makes the tree deeper as it goes. One that is far beyond the limit is not read to its end.
    """

    def __init__(self, part: pp.ParserElement, chain: bool = False) -> None:
        super().__init__(part)
        self.part = part
        self.chain = chain
        self.callPreparse = self.mayIndexError = False

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> Parsed:
        items: list[object] = []
        while self.is_next(instring, loc):
            text = cast(ParserInput, instring)
            text.deadline.check()
            if self.chain and len(items) >= 10 * limits.MAX_DEPTH:
                raise limits.TooDeep.at(Position(text.source, loc), limits.TOO_DEEP)
            loc, values = parse_at(self.part, instring, loc, do_actions, False)
            if len(values) > 1:
                items.append(tuple(values))
            elif values and values[0] is not None:
                items.append(values[0])
        return loc, [tuple(items)]


class Deferred(pp.Forward):
    """A rule that is defined later, with `<<=`. Unlike `Forward`, it leaves a failure's message alone."""

    def __init__(self) -> None:
        super().__init__()
        self.set_name("construct")

    def __lshift__(self, other: pp.ParserElement) -> Self:
        super().__lshift__(other)
        self.part = other
        return self

    def __ilshift__(self, other: pp.ParserElement) -> Self:
        return self << other

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> Parsed:
        return parse_at(self.part, instring, loc, do_actions, False)


class Nested(Deferred):
    """A construct that can contain itself. `what` names it in errors; without, the one around it is named.

    `clauses` has the keywords of its clauses, if they must come in that order.
    """

    def __init__(
        self, what: str = "", part: pp.ParserElement | None = None, clauses: tuple[str, ...] = ()
    ) -> None:
        super().__init__()
        self.what = what
        self.clauses = clauses
        if part is not None:
            self <<= part

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> Parsed:
        text = cast(ParserInput, instring)
        if len(text.open) >= limits.MAX_NESTING:
            raise limits.TooDeep.at(Position(text.source, loc), limits.TOO_NESTED)
        text.open.append(Opened(self.what, text.tokens[loc], self.clauses))
        parsed = parse_at(self.part, instring, loc, do_actions, False)
        opened = text.open.pop()
        if self.what:
            text.closed.append((opened, text.last))
        return parsed


def rule(part: pp.ParserElement, build: Callable[..., object]) -> pp.ParserElement:
    """A grammar rule that parses `part`, and yields what `build` makes of its position and its values."""

    def action(text: str, loc: int, values: pp.ParseResults) -> list[object]:
        return [build(Position(cast(ParserInput, text).source, loc), *values)]

    whole = pp.And(part.exprs if type(part) is pp.And and not part.parseAction else [part])
    whole.callPreparse = False
    return whole.set_name(build.__name__).set_parse_action(action)


def builds(part: pp.ParserElement) -> Callable[[Callable[..., object]], pp.ParserElement]:
    """`rule` as a decorator: the name of the function becomes that of the rule."""
    return lambda build: rule(part, build)


def listed(part: pp.ParserElement) -> pp.ParserElement:
    """One or more of `part`, between commas. Yields a tuple."""
    return rule(part + Many(t(",") + part), lambda at, first, others: (first, *others))


def skipped(part: pp.ParserElement) -> pp.ParserElement:
    return pp.Suppress(part).set_name("skipped")


def starts(element: pp.ParserElement) -> Starts:
    match element:
        case TerminalSymbol():
            return dict.fromkeys(element.kinds)
        case Here():
            return {}
        case When():
            return {kind: _both(element.test, test) for kind, test in starts(element.part).items()}
        case OneOf():
            return {kind: _any_of([test for test, _ in row]) for kind, row in element.table.items()}
        case pp.And():
            tests: dict[str, list[Test | None]] = {}
            for part in element.exprs:
                for kind, test in starts(part).items():
                    tests.setdefault(kind, []).append(test)
                if not _can_be_empty(part):
                    break
            return {kind: _any_of(row) for kind, row in tests.items()}
    return starts(element.recurse()[0])


def _can_be_empty(element: pp.ParserElement) -> bool:
    if isinstance(element, Maybe | Many | Here):
        return True
    return not isinstance(element, TerminalSymbol | OneOf) and all(map(_can_be_empty, element.recurse()))


def _both(first: Test, second: Test | None) -> Test:
    return first if second is None else lambda token: first(token) and second(token)


def _any_of(tests: list[Test | None]) -> Test | None:
    if None in tests or len(tests) == 1:
        return None if None in tests else tests[0]
    return lambda token: any(test(token) for test in tests if test)
