"""The one private method of pyparsing that the Eiffel grammar uses.

An element that chooses among its parts must run one of them at a location, and get the location after it
and its values. No public method gives both: `try_parse` drops the values, and `parse_string` starts at 0.
`pyproject.toml` bounds the version, and `tests/frontend/syntax/test_pyparsing_adapter.py` states the
behaviour that is relied on.
"""

from collections.abc import Callable

import pyparsing as pp

parse_at: Callable[[pp.ParserElement, str, int, bool, bool], tuple[int, pp.ParseResults]] = (
    pp.ParserElement._parseNoCache
)
"""`parse_at(element, text, location, run_actions, skip_space)` gives the next location and the values.

It is the method itself, since a wrapper would add a call to each step of every parse.
"""
