"""Variables that stand for what the terms cannot say exactly.

Each allows every value that the program computes. Being a variable, it cannot be folded away while it
matters, so its caveat counts exactly when the slice has it.
"""

import math
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, TypeAlias

from scoopcheck.encoder.events import Mark
from scoopcheck.encoder.terms import Formula, Term
from scoopcheck.encoder.unrolled import Caveat, Rounding, Unrolling
from scoopcheck.frontend.core import Range, Sort
from scoopcheck.frontend.source import Position

Place: TypeAlias = tuple[Position, Mark]

# The features of EiffelBase behind the operators whose own names would say little to a user.
_FEATURES = {
    "latin_1": "as_string_8",
    "strip_left": "left_adjust or prune_all_leading",
    "strip_right": "right_adjust or prune_all_trailing",
    "lower": "as_lower",
    "upper": "as_upper",
    "hash": "hash_code",
    "repeat": "make_filled or multiply",
    "replace": "replace_substring_all",
    "code_text": "append_character",
    "real_text": "out",
    "hex_text": "to_hex_string",
    "parse_real": "to_double",
    "real_bits": "put_real",
    "bits_real": "read_real",
}


class Approximations:
    """The approximating variables of one pass.

    `here` gives the position and the mark of the instruction that is being unrolled.
    """

    def __init__(self, unrolling: Unrolling, here: Callable[[], Place]) -> None:
        self._unrolling = unrolling
        self._terms = unrolling.terms
        self._here = here
        self._variables: dict[Hashable, Term] = {}

    def variable(self, key: Hashable, sort: Sort, low: float = -math.inf, high: float = math.inf) -> Term:
        """The same variable for the same key."""
        if key not in self._variables:
            self._variables[key] = self._terms.variable("guess", sort, low, high)
        return self._variables[key]

    def guess(self, name: str, sort: Sort, args: list[Any], limits: Range | None = None) -> Term:
        """Any value for an operator, but the same one for the same operands."""
        # By `repr`, as 0.0 equals -0.0.
        key = (name, limits, *(repr(arg) if isinstance(arg, float) else arg for arg in args))
        variable = self.variable(key, sort, *(limits or ()))
        self.doubt(variable, f"the operation {_FEATURES.get(name, name)} on a value that is not known")
        return variable

    def doubt(
        self,
        variable: Term,
        text: str,
        hint: Formula = True,
        rounding: Rounding | None = None,
        place: Place | None = None,
    ) -> None:
        position, mark = place or self._here()
        caveat = Caveat(position, text, self._terms.implies(mark.guard, hint), rounding)
        self._unrolling.caveats.setdefault(variable, []).append(caveat)

    def define(self, term: Term, fact: Formula) -> None:
        self._unrolling.facts[term] = fact

    def define_later(self, variable: Term, define: Callable[[Place], None]) -> None:
        """`define` is called, with the present place, only if the variable turns out to decide something."""
        self._unrolling.deferred.setdefault(variable, []).append(partial(define, self._here()))
