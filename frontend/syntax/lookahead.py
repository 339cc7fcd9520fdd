"""Tests on the tokens ahead, for the places where one token does not tell which construct starts."""

from scoopcheck.frontend.syntax.elements import Test
from scoopcheck.frontend.syntax.scanner import CHARACTER, END_OF_FILE, INTEGER, NAME, REAL, STRING, Token

ROUTINE_STARTS = ("obsolete", "require", "local", "do", "once", "deferred", "external", "attribute")
_IN_NOTES = {NAME, STRING, CHARACTER, INTEGER, REAL, "true", "false", ":", ",", ";", "+", "-", "{", "}"}


def followed_by(*kinds: str) -> Test:
    return lambda token: token.next.kind in kinds


def spelled(word: str) -> Test:
    return lambda token: token.text.lower() == word


def after_braces(token: Token) -> Token:
    """The token after `{...}`, or `token` itself if that is no brace."""
    depth = 0
    while token.kind != END_OF_FILE and (depth or token.kind == "{"):
        depth += (token.kind == "{") - (token.kind == "}")
        token = token.next
        if not depth:
            break
    return token


def is_declaration(token: Token) -> bool:
    """Whether a declaration such as `a, b: ...` starts here."""
    while token.kind == NAME and token.next.kind == ",":
        token = token.next.next
    return token.kind == NAME and token.next.kind == ":"


def is_tag(token: Token) -> bool:
    return token.kind == NAME and token.next.kind == ":"


def is_keys(token: Token) -> bool:
    """Whether this is `("KEY")` after `once` or `debug`, and not an instruction such as
    `("text").do_nothing`.
    """
    key = token.next
    if key.kind == STRING:
        return key.next.kind == "," or (key.next.kind == ")" and key.next.next.kind != ".")
    return key.kind == ")"


def is_feature_note(token: Token) -> bool:
    """Whether this `note` belongs to a feature.

    After an attribute, `note` may also start the closing notes of the class.
    """
    after = next((each for each in token.next.onwards() if each.kind not in _IN_NOTES), token)
    return after.kind in ROUTINE_STARTS or after.kind == "create"


def is_on_same_line(token: Token) -> bool:
    return not token.starts_line


def is_binary(token: Token) -> bool:
    """Whether this operator continues an expression.

    A line such as `@ c.forth` is a call on a cursor, not the rest of the expression above.
    """
    return not (token.kind == "@" and token.starts_line and token.next.next.kind == ".")
