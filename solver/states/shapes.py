"""The stored state of one region: its objects, its queue, and the task that runs in it.

A shape does not say which other regions it refers to. It numbers them from 1, as its *links*; link 0 is the
region itself. So regions in the same state have one shape, wherever they are in the program.

A stored value is a constant, an unknown, or a tuple that starts with a `Tag`.
"""

from enum import Enum, auto
from typing import Any, NamedTuple, TypeAlias

from scoopcheck.frontend.core import Class
from scoopcheck.solver.interpreter.state import Code, Status

Links: TypeAlias = tuple[int, ...]


class Tag(Enum):
    OBJECT = auto()
    """An object of this region, by its index."""
    IMPORT = auto()
    """An object of another region: the link, the number under which it is exported there, and its class."""
    REGION = auto()
    REAL = auto()
    SEQUENCE = auto()
    EXCEPTION = auto()
    """The parts of a `Raised`, and whether it has been lost."""

    __hash__ = object.__hash__  # That of `Enum` is written in Python, and shapes are hashed often.


class StoredFrame(NamedTuple):
    code: Code
    pc: int
    target: int
    entered: int | None
    values: tuple[Any, ...]


class StoredTask(NamedTuple):
    """The fields of a `Task`. `frames` and `attempts` start with the outermost."""

    status: Status
    started: bool
    is_root: bool
    from_attempt: bool
    has_wait_condition: bool
    frames: tuple[StoredFrame, ...]
    holds: Links
    wanted: Links
    later: tuple[Links, ...]
    asleep_on: Links | None
    attempts: tuple[Links, ...]


class StoredReservation(NamedTuple):
    """`owner` is the link to the region in which the owner runs."""

    owner: int | None
    calls: tuple[StoredTask, ...]
    queried: bool
    wakes: bool
    wakes_too: bool
    mark: Any


class StoredObject(NamedTuple):
    cls: Class
    names: tuple[str, ...]
    values: tuple[Any, ...]


class StoredRegion(NamedTuple):
    """`cls` names the class that the region was created for.

    `exports` pairs the number under which other regions know an object with that object.
    """

    cls: str
    is_passive: bool
    is_hidden: bool
    modes: tuple[tuple[bool, bool], ...]
    """Whether each link is passive, and hidden. A step can tell that without opening it."""
    task: StoredTask | None
    queue: tuple[StoredReservation, ...]
    sleepers: Links
    statics: Any
    exports: tuple[tuple[int, Any], ...]
    objects: tuple[StoredObject, ...]


class Shape:
    """A stored region, and what the search asks about it. Equal ones are one object.

    `imports` has the exports that it uses of each link, as bits. Through the links in `exposed` others can
    get at an object without reserving this region: they are in fields that never change.
    """

    def __init__(self, number: int, region: StoredRegion, size: int) -> None:
        self.number = number
        self.region = region
        self.size = size
        self.task = region.task
        self.is_passive = region.is_passive
        self.owners = tuple(reservation.owner for reservation in region.queue)
        self.exports = sum(1 << export for export, _ in region.exports)
        self.imports: tuple[int, ...] = ()
        self.exposed: frozenset[int] = frozenset()
        self.has_failed = False
        self.is_idle = False
        self.is_at_stay = False


class Node(NamedTuple):
    """A region of a state. `targets` has the index of the node of each link, from link 1."""

    shape: Shape
    targets: tuple[int, ...]


GLOBALS = Class("$globals", "")
"""The class of the one object of node 0. Its fields are the objects that exist once per program."""
