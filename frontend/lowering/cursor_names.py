"""What `c` means in `across s as c`: the cursor, as in older code, or the item, as in newer code.

The uses of `c` tell which. If they fit both, the other loops of the class give the first guess.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from scoopcheck.frontend.lowering.scope import Scope
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import EiffelClass
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import nodes_in

CURSOR, ALONE = "@", ""


@dataclass(slots=True)
class Reading:
    """One try at lowering a loop. `guess` is whether the name is the cursor, once that had to be guessed."""

    guess: bool | None = None


def in_the_form_that_fits(s: Scope, lower: Callable[[Reading], None]) -> None:
    """Lowers a loop. If it is in error under the first guess and not under the second, that holds."""

    def attempt(reading: Reading) -> None:
        with s.nested() as code, s.names_restored():
            lower(reading)
        s.emit(*code)

    first = Reading()
    try:
        attempt(first)
    except InputError as error:
        if first.guess is None:
            raise
        try:
            attempt(Reading(not first.guess))
        except InputError:
            raise error from None


def uses_of(name: str, parts: Iterable[object]) -> set[str]:
    """The features called on `name`, with `CURSOR` for `@ name` and `ALONE` for any other use."""
    uses, targets = set(), set()
    for node in nodes_in(parts):
        match node:
            case tree.Cursor() if node.name == name:
                uses.add(CURSOR)
            case tree.Call(target=None) if node.name == name and node not in targets:
                uses.add(ALONE)
            case tree.Call(target=tree.Call(target=None, arguments=()) as target) if target.name == name:
                uses.add(node.name)
                targets.add(target)
    return uses


def names_cursor(s: Scope, cursor_type: Type, uses: set[str], reading: Reading) -> bool:
    if CURSOR in uses or not uses:
        return False
    if not cursor_type.cls.descends_from("ITERATION_CURSOR"):
        return "item" in uses
    item_type = lookup.of_kernel(s.universe, cursor_type, "ITERATION_CURSOR", "item").signature.result
    assert item_type is not None
    on_item = {ALONE, *item_type.cls.members, *item_type.labels}
    if any(use in cursor_type.cls.members and use not in on_item for use in uses):
        return True
    if not uses <= cursor_type.cls.members.keys() or uses <= s.universe.kernel("ANY").cls.members.keys():
        return False
    if reading.guess is None:
        reading.guess = item_type.is_basic or not _uses_newer_form(s.writer)
    return reading.guess


def _uses_newer_form(cls: EiffelClass) -> bool:
    """Settles `c.item` where the items have an `item` too, by the other loops of the class."""
    if not cls.written_by_user:
        return False
    for node in nodes_in(feature.definition for feature in cls.decl.features):
        if isinstance(node, tree.Loop | tree.Quantifier) and node.iteration and node.iteration.form == "as":
            uses = uses_of(node.iteration.name.name, [node])
            if CURSOR in uses or (uses and uses.isdisjoint(("item", "key", "cursor_index", "target_index"))):
                return True
    return False
