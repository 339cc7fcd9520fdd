"""Stand-ins for values that a state leaves out, in the hope that they decide nothing.

An unknown can be copied, passed and computed with, which gives an unknown. To branch on one, call it or
reserve it raises `Decides`, and the search starts again with more precision. So a search that ends has
never depended on a value that it left out.
"""

from collections.abc import Hashable, Iterable
from enum import Enum
from typing import Any, NamedTuple, NoReturn, TypeAlias

from scoopcheck.solver.interpreter.state import Code, Object

Site: TypeAlias = tuple[tuple[Code, int], ...]
"""Where an input is read: the innermost frames of the stack."""


class Slot(NamedTuple):
    """A variable while its routine stands at `address`, or at any address if that is None."""

    code: Code
    number: int
    address: int | None


class Attribute(NamedTuple):
    """A field of all objects of a class. The contents of strings and containers are told apart by `via`,
    the location through which their object was reached.
    """

    cls: str
    name: str
    via: Hashable = None


class Items(NamedTuple):
    """The items of the sequence at a location, as against its length."""

    of: Hashable


Location: TypeAlias = Slot | Attribute | Items


class Split(NamedTuple):
    """The values in `cell` of the input at `site`, or of that counter, do not all behave alike.

    They are to be divided before each index in `cuts`, or by their index modulo `period`, or else singly.
    """

    site: Hashable
    cell: range | None
    cuts: tuple[int, ...] = ()
    period: int = 0


class Detail(Enum):
    """A part of the runtime's state that few programs depend on."""

    SLEEP = "who sleeps"
    AGE = "the order in which passive regions were created"


class Held(NamedTuple):
    """Some region that was created for an object of this class is held or busy between two moves."""

    cls: str


Cause: TypeAlias = Location | Split | Detail | Held


class Decides(Exception):
    """Something that the states leave out decides what happens next."""

    def __init__(self, causes: Iterable[Cause]) -> None:
        self.causes = frozenset(causes)


class Unknown:
    """A value that is no reference. It would be known but for `causes`."""

    __slots__ = ("_causes",)

    def __init__(self, causes: frozenset[Cause]) -> None:
        self._causes = causes

    @property
    def causes(self) -> frozenset[Cause]:
        return self._causes

    @property
    def key(self) -> Hashable:
        """Unknowns with equal keys can stand for each other."""
        return Unknown, self._causes

    def __bool__(self) -> NoReturn:
        raise Decides(self.causes)


class UnknownReference(Object):
    """An object or Void. The rules look at its class or region before they rely on its being an object."""

    __slots__ = ("causes",)

    def __init__(self, causes: frozenset[Cause]) -> None:
        self.causes = causes

    @property
    def key(self) -> Hashable:
        return UnknownReference, self.causes

    def __getattr__(self, name: str) -> Any:
        raise Decides(self.causes)


UNKNOWNS = (Unknown, UnknownReference)


def variable_of(location: Hashable) -> Hashable:
    """The variable or field that a location belongs to. There are finitely many, however deep the heap is."""
    while type(location) is Items or type(location) is tuple:
        location = location[0]
    return location[:2] if isinstance(location, tuple) else location


def is_field(variable: Hashable) -> bool:
    return isinstance(variable, tuple) and isinstance(variable[0], str)
