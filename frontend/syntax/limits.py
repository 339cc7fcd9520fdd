"""Limits on input, set well above real use, so that no later stage runs out of stack or time."""

from contextlib import AbstractContextManager

from scoopcheck.frontend.python_limits import more_frames
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax.tree import Node
from scoopcheck.frontend.syntax.walking import levels

MAX_FILE_BYTES = 8_000_000
MAX_TOKENS = 1_000_000
MAX_NESTING = 100
"""Instructions, expressions and types inside each other."""
MAX_DEPTH = 500
"""Levels of a tree, where each operator or dot of a chain is one."""

_FRAMES_PER_NESTING = 50

TOO_LONG = f"This class has more than {MAX_TOKENS:,} words and symbols, which is the limit. Split it."
TOO_NESTED = (
    f"This is nested more than {MAX_NESTING} levels deep, which is the limit. "
    "Move the inner part into a routine or a local of its own."
)
TOO_DEEP = (
    f"This chain of operators or calls is more than {MAX_DEPTH} long, which is the limit. "
    "Compute a part of it into a local first."
)


class TooDeep(InputError):
    """The error for text beyond `MAX_NESTING` or `MAX_DEPTH`, which no other reading of it can mend."""


def room_to_nest() -> AbstractContextManager[None]:
    """Lets the parser recurse as far as `MAX_NESTING` allows, wherever on the stack it starts."""
    return more_frames(MAX_NESTING * _FRAMES_PER_NESTING)


def check_depth(root: Node) -> None:
    """Refuses a tree of more than `MAX_DEPTH` levels, which chains within chains can reach."""
    for depth, level in enumerate(levels([root])):
        if depth > MAX_DEPTH:
            raise TooDeep.at(level[0].position, TOO_DEEP)
