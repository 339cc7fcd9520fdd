"""What `c` means in `across s as c`: the cursor, as in older code, or the item, as in newer code.

The ECF says which. With no ECF, the uses of `c` tell; if they fit both, the other loops of the class give
a guess, which is listed as an assumption. So is a loop that is valid only in the form that its ECF denies.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from scoopcheck.frontend import core
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.project.ecf_options import options_of
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import EiffelClass
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.uses import nodes_in

CURSOR, ALONE = "@", ""
_PRINTED = "out"


@dataclass(slots=True)
class Reading:
    """One try at lowering a loop. Once the name of `iteration` has a meaning, `is_cursor` says which.

    It `is_open` if the features called on the name allow the other meaning too.
    """

    is_cursor: bool | None = None
    is_open: bool = False
    iteration: tree.Iteration | None = None

    def settle(self, iteration: tree.Iteration, preferred: bool, is_open: bool) -> bool:
        self.iteration, self.is_open = iteration, is_open
        if self.is_cursor is None:
            self.is_cursor = preferred
        return self.is_cursor


class _TrialBuilder(Builder):
    """A builder for a reading that is only tried, which keeps its routines out of the program."""


def in_the_form_that_fits(s: Scope, lower: Callable[[Reading], None]) -> None:
    """Lowers a loop. If it is in error under the preferred reading and not under the other, that holds."""

    def attempt(reading: Reading) -> list[core.Instruction]:
        with s.nested() as code, s.names_restored():
            lower(reading)
        return code

    reading = Reading()
    try:
        code = attempt(reading)
    except InputError as error:
        if not reading.is_open:
            raise
        reading = Reading(not reading.is_cursor)
        try:
            code = attempt(reading)
        except InputError:
            raise error from None
        reading.is_open = False
    if (node := reading.iteration) and s.writer.written_by_user and not isinstance(s.builder, _TrialBuilder):
        configured = _configured(node)
        if configured is None and reading.is_open and _is_valid(s, attempt, Reading(not reading.is_cursor)):
            _assume(s, node, reading, "the other reading is valid too, and no ECF says which is meant")
        elif configured not in (None, reading.is_cursor):
            _assume(s, node, reading, "the reading that the ECF asks for is not valid")
    s.emit(*code)


def _is_valid(s: Scope, attempt: Callable[[Reading], object], reading: Reading) -> bool:
    builder = s.builder
    s.builder = _TrialBuilder(builder.universe, builder.options, builder.deadline, builder.recursion)
    try:
        attempt(reading)
    except InputError:
        return False
    finally:
        s.builder = builder
    return True


def _assume(s: Scope, node: tree.Iteration, reading: Reading, why: str) -> None:
    meaning = "the cursor, not the item" if reading.is_cursor else "the item, not the cursor"
    place = f"{node.position.source.name}:{node.position.line}"
    s.emit(core.Assumption(s.at(node), f"`{node.name.name}` in the `across` at {place} is {meaning}: {why}"))


def _configured(node: tree.Iteration) -> bool | None:
    return options_of(node.position.source).obsolete_iteration


def uses_of(name: str, parts: Iterable[object]) -> set[str]:
    """The features called on `name`, with `CURSOR` for `@ name` and `ALONE` for any other use.

    `print (name)` counts as a call of `out`.
    """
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
            case tree.Call(name="print", arguments=(tree.Call(target=None, arguments=()) as printed,)) if (
                printed.name == name
            ):
                uses.add(_PRINTED)
                targets.add(printed)
    return uses


def names_integer(s: Scope, node: tree.Iteration, uses: set[str], reading: Reading) -> bool:
    """Whether the name in a loop over `a |..| b` can be a plain integer, so that no cursor is needed."""
    if not uses <= {ALONE, *s.universe.kernel("INTEGER_32").cls.members}:
        return False
    if node.form != "as" or uses <= {"item"}:
        return True
    fits_cursor = uses <= {ALONE, "item", *s.universe.kernel("ANY").cls.members}
    return not _settle(node, reading, uses, fits_cursor, fits_item=True, guess=lambda: False)


def names_cursor(s: Scope, node: tree.Iteration, cursor_type: Type, uses: set[str], reading: Reading) -> bool:
    if node.form != "as" or not uses:
        return False
    if not cursor_type.cls.descends_from("ITERATION_CURSOR"):
        return _settle(node, reading, uses, CURSOR not in uses, True, lambda: "item" in uses)
    item_type = lookup.of_kernel(s.universe, cursor_type, "ITERATION_CURSOR", "item").signature.result
    assert item_type is not None
    on_cursor = {ALONE, *cursor_type.cls.members}
    on_item = {ALONE, CURSOR, *item_type.cls.members, *item_type.labels}
    if item_type.is_basic and uses == {"item"} and "item" in on_item:
        # A basic value's `item` is itself, so both readings mean the same.
        return True
    # A feature that neither is known to have speaks for neither: built-in classes lack some.
    fits_cursor = not uses & (on_item - on_cursor)
    fits_item = not uses & (on_cursor - on_item)

    def guess() -> bool:
        if not fits_item:
            return True
        if ALONE in uses or not uses <= on_cursor or uses <= s.universe.kernel("ANY").cls.members.keys():
            return False
        return item_type.is_basic or not _uses_newer_form(s.writer)

    may_be_item = fits_item or item_type.cls.absent_ancestor is not None
    may_be_cursor = fits_cursor and (uses <= on_cursor or not may_be_item or _configured(node) is True)
    return _settle(node, reading, uses, may_be_cursor, may_be_item, guess)


def _settle(
    node: tree.Iteration,
    reading: Reading,
    uses: set[str],
    fits_cursor: bool,
    fits_item: bool,
    guess: Callable[[], bool],
) -> bool:
    if fits_cursor != fits_item:
        return reading.settle(node, fits_cursor, is_open=False)
    if (configured := _configured(node)) is not None:
        return reading.settle(node, configured, is_open=True)
    # Nobody means to print a cursor.
    return reading.settle(node, guess(), is_open=uses != {_PRINTED})


def _uses_newer_form(cls: EiffelClass) -> bool:
    """Whether some loop of the class takes its name for the item. That settles an ambiguous `c.item`."""
    if not cls.written_by_user:
        return False
    for node in nodes_in(feature.definition for feature in cls.decl.features):
        if isinstance(node, tree.Loop | tree.Quantifier) and node.iteration and node.iteration.form == "as":
            uses = uses_of(node.iteration.name.name, [node])
            if CURSOR in uses or (uses and uses.isdisjoint(("item", "key", "cursor_index", "target_index"))):
                return True
    return False
