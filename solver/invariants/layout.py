"""What is known about the shape of a program's states.

It starts with the finest guess: every shared field is constant, every value belongs to a place, every call
runs in place. A step that finds a guess wrong revises it, and the system is built again. Only one that was
built without a revision is used.
"""

from collections import defaultdict
from collections.abc import Hashable, Set
from dataclasses import dataclass, field
from typing import TypeVar

from scoopcheck.frontend.core import Loop, Range
from scoopcheck.solver.invariants.arithmetic import Arithmetic, exact, form_of
from scoopcheck.solver.invariants.flat_code import Code
from scoopcheck.solver.invariants.linear import Linear, Role, Symbol, Symbols
from scoopcheck.solver.invariants.values import Location, Number, Reference, Symbolic, Value

T = TypeVar("T")


class Revised(Exception):
    """The layout has changed so that it is pointless to go on with this pass."""


@dataclass(eq=False)
class Layout:
    """`most_values` is how many values of one location may tell places with the same code address apart."""

    most_values: int
    symbols: Symbols = field(default_factory=Symbols)
    revisions: int = 0

    tasks: set[Code] = field(default_factory=set)
    """The routines that run as a task of their own when they are logged."""
    helpers: set[Code] = field(default_factory=set)
    """The creation procedures that reserve, of regions that are then shared."""
    late: set[Hashable] = field(default_factory=set)
    """Those regions. They may still be busy with their creation when a task wants them."""
    leaves: set[Hashable] = field(default_factory=set)
    """The shared regions that are reserved while another is held."""
    cuts: set[Loop] = field(default_factory=set)
    """The loops whose head is a place."""
    widened: set[Location] = field(default_factory=set)
    """The locations of tasks that have too many values to keep in a place."""
    moduli: dict[Location, int] = field(default_factory=dict)
    """A place keeps the remainder of a widened location by this."""
    initial: dict[Reference, dict[str, Value]] = field(default_factory=dict)
    """The fields of each shared object when it is shared."""
    mutable: set[Location] = field(default_factory=set)
    """The shared fields that do not keep their initial value."""
    referents: dict[Location, list[Reference | None]] = field(default_factory=dict)
    """What a mutable field, its items, or a field of blurred objects may refer to."""
    always_set: dict[Reference, set[str]] = field(default_factory=dict)
    """The fields that have been written in each blurred object before it is blurred."""
    ranges: dict[Location, Range | None] = field(default_factory=dict)
    """The symbol of such a location is its value only after wrapping into this."""
    values: dict[Hashable, set[Hashable]] = field(default_factory=lambda: defaultdict(set))

    def revise(self, members: set[T], member: T) -> None:
        self.revisions += member not in members
        members.add(member)

    def is_widened(self, address: Hashable, location: Location, value: Hashable) -> bool:
        """Notes that a task at `address` has `value` at `location`."""
        if location not in self.widened:
            self.values[address, location].add(value)
            if len(self.values[address, location]) > self.most_values:
                self.revise(self.widened, location)
        return location in self.widened

    def referent_number(self, location: Location, referent: Reference | None) -> int:
        known = self.referents.setdefault(location, [])
        if referent not in known:
            known.append(referent)
            self.revisions += 1
        return known.index(referent)

    def note_fields(self, blurred: Reference, names: Set[str]) -> None:
        known = self.always_set.setdefault(blurred, set(names))
        self.revisions += not known <= names
        known.intersection_update(names)

    def symbol(self, role: Role, location: Location) -> int:
        return self.symbols.number(Symbol(role, location))

    def read(self, role: Role, location: Location) -> Symbolic:
        return Symbolic(Linear.of(self.symbol(role, location)), self.ranges.get(location))

    def written(self, location: Location, value: Number, numbers: Arithmetic) -> Linear:
        """The form to give the symbol of `location`, so that `read` gives `value`."""
        if location not in self.ranges and isinstance(value, Symbolic) and value.range:
            self.ranges[location] = value.range
            self.revisions += 1
        if bounds := self.ranges.get(location):
            if numbers.fits(value, bounds):
                return form_of(value)
            if not numbers.fits(exact(numbers.observed(value)), bounds):
                self.ranges[location] = None
                self.revisions += 1
        return numbers.observed(value)
