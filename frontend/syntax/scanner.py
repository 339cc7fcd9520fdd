"""Splits Eiffel text into tokens, which the grammar's terminals match.

A token's kind is the keyword or symbol itself, or one of the constants below.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax.limits import MAX_TOKENS, TOO_LONG

NAME = "a name"
INTEGER = "an integer"
REAL = "a real number"
CHARACTER = "a character"
STRING = "a string"
FREE_OPERATOR = "an operator"
END_OF_FILE = "the end of the file"

UNRESERVED = frozenset(
    {"across", "agent", "assign", "attached", "attribute", "convert", "creation", "detachable"}
    | {"indexing", "is", "note", "only", "some"}
)
"""Keywords that are plain names in an older or a newer Eiffel."""

KEYWORDS = UNRESERVED | (
    {"alias", "all", "and", "as", "check", "class", "create", "current", "debug", "deferred", "do", "else"}
    | {"elseif", "end", "ensure", "expanded", "export", "external", "false", "feature", "from"}
    | {"frozen", "if", "implies", "inherit", "inspect", "invariant", "like", "local", "loop", "not"}
    | {"obsolete", "old", "once", "or", "precursor", "redefine", "rename", "require", "rescue"}
    | {"result", "retry", "select", "separate", "then", "true", "undefine", "until", "variant", "void"}
    | {"when", "xor"}
)

ASCII_SPELLINGS = {
    "\N{LOGICAL AND}": "and",
    "\N{LOGICAL AND}…": "and then",
    "\N{LOGICAL OR}": "or",
    "\N{LOGICAL OR}…": "or else",
    "⊻": "xor",
    "⇒": "implies",
    "¬": "not",
    "≤": "<=",
    "≥": ">=",
}

_STANDARD = r"(?://|\\\\|/=|/~|>=|<=|->|[-+*/^=<>~@])"
_WIDE_SYMBOL = r"[^\x00-\xa0\w\s∀∃¦⟳⟲¬\u2018-\u201f\ufeff\ufffd]"
_OPERATOR_PART = rf"(?:(?!--)[-+*/\\^=<>~|&\#@]|{_WIDE_SYMBOL})"
_DIGITS = r"[0-9][0-9_]*+"
_EXPONENT = rf"[eE][-+]?{_DIGITS}"

_TOKEN = re.compile(
    rf"""(?:[\s\ufeff\x1a]++|--.*+)*+
    (?: (?P<word>[A-Za-z][A-Za-z0-9_]*+)
      | (?P<real>(?:{_DIGITS}\.(?:{_DIGITS}|(?={_EXPONENT})|(?![.\w]))|\.{_DIGITS})(?:{_EXPONENT})?
                 |{_DIGITS}{_EXPONENT})
      | (?P<symbol>:=|\?=|\.\.|<<|>>|[.,;:()\[\]{{}}!?$¬]|(?P<sign>[∀∃¦⟳⟲])(?!(?P=sign))
                   |{_STANDARD}(?:(?!{_OPERATOR_PART})|(?=[-+][\w(.]|<<|(?<!@)@\ ?\w)))
      | (?P<integer>[0-9]\w*+)
      | (?P<string>"(?:[^"%\n]++|%[^\S\n]*+\n\s*+%|%.)*+"
                   |"(?P<closer>[^"\n]*)[\[{{][^\S\n]*+\n(?:.*+\n)*?[^\S\n]*+[\]}}](?P=closer)")
      | (?P<character>'(?:[^%\n]|%/\w*+/|%.)')
      | (?P<operator>\#[A-Za-z]\w*+|\#\?|[\#@]{{2,}}[0-9]++(?=\ ++[\w(])
                     |[|&\#@](?:{_OPERATOR_PART}|\.)*+|(?!=){_OPERATOR_PART}++|[∀∃¦⟳⟲]++)
      | (?P<end>\Z)
      | (?P<fault>.)
    )""",
    re.VERBOSE,
)
_KINDS = {"real": REAL, "integer": INTEGER, "string": STRING, "character": CHARACTER, "end": END_OF_FILE}
_TWO_WORDS = {("and", "then"), ("or", "else")}
_ROUTINE_STARTS = frozenset({"obsolete", "require", "local", "do", "once", "deferred", "external"})
_CLAUSE_STARTS = (_ROUTINE_STARTS - {"once"}) | (
    {"class", "inherit", "create", "creation", "convert", "feature", "invariant", "note", "indexing"}
    | {"rename", "export", "undefine", "redefine", "select", "attribute", "alias", "ensure", "rescue"}
    | {"from", "until", "loop", "variant", "then", "elseif", "else", "when", "end", END_OF_FILE}
)


class Token:
    """A word, symbol or constant of the source, linked to the next.

    `text` is as written. The end of the file is its own `next`.
    """

    __slots__ = ("end", "kind", "next", "start", "starts_line", "text")

    def __init__(self, kind: str, text: str, start: int, starts_line: bool) -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = start + len(text)
        self.starts_line = starts_line
        self.next = self

    def onwards(self) -> Iterator[Token]:
        token = self
        while token.kind != END_OF_FILE:
            yield token
            token = token.next


def scan(
    source: Source, spans: Sequence[tuple[int, int]], keywords: frozenset[str], deadline: Deadline
) -> list[Token]:
    """The tokens within `spans` of the source, linked to each other, and then the end of the file."""
    text = source.text
    tokens: list[Token] = []
    last = Token(END_OF_FILE, "", 0, True)
    for span in spans:
        for match in _TOKEN.finditer(text, *span):
            group = match.lastgroup or "fault"
            spelling, start = match[group], match.start(group)
            if group == "word":
                kind = spelling.lower()
                if kind not in keywords or (last.kind == "." and kind in UNRESERVED):
                    kind = NAME
                elif (last.kind, kind) in _TWO_WORDS:
                    last.kind += f" {kind}"
                    last.text += f" {spelling}"
                    last.end = match.end()
                    continue
            elif group == "symbol":
                kind = ASCII_SPELLINGS.get(spelling, spelling)
            elif group == "operator":
                kind = ASCII_SPELLINGS.get(spelling, FREE_OPERATOR)
            elif group == "end":
                break
            elif group == "fault":
                raise InputError.at(Position(source, start), _fault(text, start))
            else:
                kind = _KINDS[group]
            last = Token(kind, spelling, start, text.find("\n", last.end, start) >= 0)
            tokens.append(last)
            if not len(tokens) % 1000:
                deadline.check()
                if len(tokens) > MAX_TOKENS:
                    raise InputError.at(Position(source, start), TOO_LONG)
    tokens.append(Token(END_OF_FILE, "", len(text), True))
    tokens = _without_idle_semicolons(tokens)
    for token, following in pairwise(tokens):
        token.next = following
    _mark_old_keywords(tokens)
    return tokens


def _without_idle_semicolons(tokens: list[Token]) -> list[Token]:
    """The tokens without the semicolons that separate nothing.

    Before a keyword that starts a clause, a semicolon separates nothing, so it is allowed anywhere.
    """
    kept: list[Token] = []
    for token in tokens:
        while token.kind in _CLAUSE_STARTS and kept and kept[-1].kind == ";":
            kept.pop()
        kept.append(token)
    return kept


def declared_name(text: str) -> tuple[str, int] | None:
    """The name after the first `class`, and its offset, found without looking at the rest."""
    after_class = False
    for match in _TOKEN.finditer(text):
        word = (match["word"] or "").upper()
        if after_class:
            return (word, match.start("word")) if word and word.lower() not in KEYWORDS else None
        after_class = word == "CLASS"
    return None


def alias_name(spelling: str) -> str:
    """The operator that the string after `alias`, `infix` or `prefix` names."""
    operator = " ".join(spelling.lower().split())
    return ASCII_SPELLINGS.get(operator, operator)


def _mark_old_keywords(tokens: list[Token]) -> None:
    """Marks the words that are used as keywords of older Eiffel.

    These words are common names today, so they are keywords only where nothing else makes sense.
    """
    is_old = False
    for token in tokens:
        if token.kind == NAME:
            word = token.text.lower()
            is_operator_name = word in ("infix", "prefix") and token.next.kind == STRING
            if is_operator_name or (word == "strip" and is_old and token.next.kind == "("):
                token.kind = word
        elif token.kind == "is" and token.next.kind in _ROUTINE_STARTS:
            is_old = True


def _fault(text: str, offset: int) -> str:
    character = text[offset]
    if character == '"':
        if re.match(r'"[^"\n]*[\[{][^\S\n]*\n', text[offset:]):
            return 'This verbatim string is never closed. It ends at a line that starts with `]"` or `}"`.'
        return 'This string is not closed on its line. End it with `"`, and write a quote inside it as `%"`.'
    if character == "'":
        return "Single quotes hold one character, as in `'a'`. A string takes double quotes."
    if character == "=":
        return "Eiffel compares with `=` and `/=`, and assigns with `:=`."
    if character == "%":
        return "`%` has a meaning only in strings and characters. The remainder of a division is `\\\\`."
    if character == "_":
        return "A name must start with a letter."
    if "\u2018" <= character <= "\u201f":
        return f"`{character}` is a typographic quote. Eiffel takes the plain `\"` and `'`."
    if character.isalnum():
        return f"`{character}` cannot be part of a name: names have ASCII letters, digits and underscores."
    return f"The character U+{ord(character):04X} cannot stand outside a string or a comment."
