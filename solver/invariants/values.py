"""The values and the private state of a task in the middle of a step.

A boolean is always known, since the path forks where one is made. A real is `UNKNOWN`, and a text
may be. A known sequence is a tuple.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple, TypeAlias

from scoopcheck.frontend.core import CURRENT, Range
from scoopcheck.solver.invariants.flat_code import Code
from scoopcheck.solver.invariants.linear import Linear

Value: TypeAlias = Any
Location: TypeAlias = tuple[Hashable, ...]
"""Where a value is kept. It ends in the name of the variable or the field."""


class _Unknown(Enum):
    UNKNOWN = "unknown"


UNKNOWN = _Unknown.UNKNOWN


@dataclass(frozen=True, slots=True)
class Symbolic:
    """An integer: `form`, wrapped into `range` if there is one.

    Sums and products commute with wrapping, so it is put off until the value is looked at.
    """

    form: Linear
    range: Range | None = None


Number: TypeAlias = int | Symbolic


@dataclass(frozen=True, slots=True)
class Bag:
    """A sequence of which only the count is known. Each of its items that is a reference is among `items`."""

    count: Number
    items: tuple[Value, ...] = ()


class RegionName(NamedTuple):
    """A shared region. The root numbers them as it shares them."""

    number: int
    passive: bool


@dataclass(frozen=True, slots=True)
class Reference:
    """A reference that means the same to every task.

    With a `number`, it is that object of a shared region. Without, it is *blurred*: some object of the class
    that has no number, and whose fields are not followed. Without a `region` it is *foreign*: it may be any
    object of the class, and nothing may be done with it.
    """

    cls: str
    region: RegionName | None = None
    number: int | None = None


STATICS = ""
"""Stands for the class of the holder of a region's once results, which is its first object."""


@dataclass(eq=False, slots=True)
class Object:
    """An object of a private region, or one that this step has made. A `name` stands for it."""

    cls: str
    region: Region | RegionName
    fields: dict[str, Value] = field(default_factory=dict)
    name: Reference | None = None


class Logged(NamedTuple):
    """A call that will run as a task. It is `awaited` if its caller has reserved the region again since."""

    code: Code
    actuals: tuple[Value, ...]
    awaited: bool = False


@dataclass(eq=False, slots=True)
class Region:
    """A region that only one task can reach, until it has a `name`. `calls` have been logged on it."""

    passive: bool
    objects: list[Object] = field(default_factory=list)
    calls: list[Logged] = field(default_factory=list)
    name: RegionName | None = None

    def make(self, cls: str) -> Object:
        self.objects.append(Object(cls, self))
        return self.objects[-1]


def new_region(passive: bool) -> Region:
    region = Region(passive)
    region.make(STATICS)
    return region


AnyRegion: TypeAlias = Region | RegionName


def resolved(value: Value) -> Value:
    """An object or a region by its name, if it has one."""
    return value.name or value if type(value) in (Object, Region) else value


def region_of(value: Object | Reference) -> AnyRegion | None:
    region: AnyRegion | None = resolved(value.region)
    return region


@dataclass(eq=False, slots=True)
class Frame:
    """An activation. `taken` has the regions of each open `Enter`, and `holders` that of each running once.

    One that `is_logged` is an asynchronous call, run in place. It controls nothing of the frames below it.
    One that `is_helper` too is the creation procedure of a region that is shared when it returns.
    `loops` has, for each loop head that this step has passed, how often, and the path's choices until then.
    """

    code: Code
    variables: dict[str, Value]
    address: int = 0
    taken: list[tuple[AnyRegion, ...]] = field(default_factory=list)
    holders: list[Value] = field(default_factory=list)
    is_logged: bool = False
    is_helper: bool = False
    loops: dict[int, tuple[int, int]] = field(default_factory=dict)


def new_frame(code: Code, actuals: Sequence[Value]) -> Frame:
    names = (var.name for var in (CURRENT, *code.routine.params))
    return Frame(code, dict(zip(names, actuals, strict=True)))


@dataclass(eq=False, slots=True)
class Task:
    """The calls that one region runs, one after another. `frames` are those of the current one.

    `kind` is the last call's routine. `shared` counts the regions that the root has shared, and is None in
    every other task.
    """

    kind: Code
    home: Region
    frames: list[Frame]
    later: list[Logged]
    is_awaited: bool = False
    shared: int | None = None
