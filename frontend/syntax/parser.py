"""Parses a class or an expression, in whichever generation of Eiffel it is written."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pyparsing as pp

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Source
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.attempt import Failure, attempt
from scoopcheck.frontend.syntax.class_rules import class_declaration
from scoopcheck.frontend.syntax.diagnosis import diagnose
from scoopcheck.frontend.syntax.expression_rules import expression
from scoopcheck.frontend.syntax.limits import TooDeep, check_depth
from scoopcheck.frontend.syntax.repairs import earlier_cause
from scoopcheck.frontend.syntax.scanner import KEYWORDS, UNRESERVED

_SUSPECTS = 4
"""How many tokens before a failure a keyword may have been meant as a name."""


def parse_class(
    source: Source, deadline: Deadline | None = None, rename: Callable[[str], str] = str
) -> tree.ClassDecl:
    """The class in `source`, with each class name passed through `rename`.

    Raises `InputError` at the first syntax error.
    """
    declared: tree.ClassDecl = _parse(class_declaration, source, deadline or Deadline(), rename)
    return declared


def parse_expression(source: Source) -> tree.Expression:
    """The expression that is all of `source`. Raises `InputError` at the first syntax error."""
    value: tree.Expression = _parse(expression, source, Deadline(), str)
    check_depth(value)
    return value


def _parse(
    grammar: pp.ParserElement, source: Source, deadline: Deadline, rename: Callable[[str], str]
) -> Any:
    """Runs a grammar rule, or raises the syntax error.

    Where parsing fails at a word that was not always a keyword, it is tried again as a name.
    """
    run = partial(attempt, grammar, deadline=deadline, rename=rename)
    keywords = KEYWORDS
    outcome = reported = run(source)
    while isinstance(outcome, Failure):
        if isinstance(outcome.error, TooDeep):
            raise outcome.error
        for word in _suspects(outcome):
            retried = run(source, keywords=keywords - {word})
            if not isinstance(retried, Failure) or retried.found.start > outcome.found.start:
                outcome, keywords = retried, keywords - {word}
                break
        else:
            # A token or two further is no sign that the word was meant as a name.
            if outcome.found.start <= reported.found.next.next.start:
                outcome, keywords = reported, KEYWORDS
            raise earlier_cause(outcome, partial(run, keywords=keywords)) or diagnose(outcome)
    return outcome


def _suspects(failure: Failure) -> list[str]:
    kinds = [token.kind for token in reversed(failure.tokens_so_far()[-_SUSPECTS:])]
    return [kind for kind in dict.fromkeys(kinds) if kind in UNRESERVED]
