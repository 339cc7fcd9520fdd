"""The core language: all that the unroller, the interpreter and the fixpoints read.

Inheritance, generics, agents, `across`, operators and contracts end in the front end. A core class is
one Eiffel type that has instances, flattened, and a core routine is one feature of one such class.
Expressions have no effects and never fail. Everything else is an instruction, with its position.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple, TypeAlias

from scoopcheck.frontend.source import Position, Source


class Sort(Enum):
    """The kinds of value. A character is an INT; a TEXT and a SEQ are immutable values, not objects."""

    BOOL = "bool"
    INT = "int"
    REAL = "real"
    TEXT = "text"
    SEQ = "seq"
    REF = "ref"


DEFAULTS: Mapping[Sort, Any] = {
    Sort.BOOL: False,
    Sort.INT: 0,
    Sort.REAL: 0.0,
    Sort.TEXT: "",
    Sort.SEQ: (),
    Sort.REF: None,
}

Scalar: TypeAlias = bool | int | float | str
Range: TypeAlias = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Var:
    """A variable of one activation, known by its name. It starts at the default of its sort.

    The user's own names are in lower case, but for `Current` and `Result`; made-up ones hold a `$`.
    `type` is the static type of a reference, as a key of `Program.static_types`, for alias queries.
    """

    name: str
    sort: Sort
    type: str = field(default="", compare=False)


CURRENT = Var("Current", Sort.REF)


@dataclass(frozen=True, slots=True, eq=False)
class Const:
    """A constant. None is Void, and () the empty sequence."""

    value: Scalar | tuple[()] | None

    def __eq__(self, other: object) -> bool:
        """Stricter than Python, to which 0, False, 0.0 and -0.0 are all equal."""
        if not isinstance(other, Const) or type(self.value) is not type(other.value):
            return False
        return (
            repr(self.value) == repr(other.value) if type(self.value) is float else self.value == other.value
        )

    def __hash__(self) -> int:
        return 0 if type(self.value) is float and math.isnan(self.value) else hash(self.value)


@dataclass(frozen=True, slots=True)
class Op:
    """An operator of `operators.py`, applied. An INT result wraps into `range`, if there is one."""

    name: str
    args: tuple[Expr, ...]
    sort: Sort
    range: Range | None = None


@dataclass(frozen=True, slots=True)
class Statics:
    """An object that exists without being created, and has no class: the holder of `once` results.

    Without a name, the one in the region of `Current`. With a name, one per program, alone in a passive
    region that is called by that name.
    """

    name: str | None = None


Expr: TypeAlias = Var | Const | Op | Statics


@dataclass(frozen=True, slots=True)
class Field:
    """An attribute, by its final name in the object's class. `type` is as in `Var`.

    For alias queries it goes by its seed, `CLASS.name`, which no renaming changes.
    """

    name: str
    sort: Sort
    type: str = field(default="", compare=False)

    @property
    def label(self) -> str:
        """A name for the reader."""
        return self.name.rpartition(".")[2].replace("$", "_")


CONTENT_FIELDS = frozenset({"text_value", "sequence_value"})
"""The fields that hold the contents of a built-in string or container. Reports name the object instead."""

ANY_OBJECT = Field("any object$", Sort.REF)
"""For alias queries, a `Load` of this from `Statics` gives any object that exists, or Void."""


class Thrown(NamedTuple):
    """An exception, as far as a rescue clause can look at it: EiffelBase's number for its kind, a TEXT, and
    the object that was raised, if there is one.
    """

    code: Expr = Const(0)
    tag: Expr = Const("")
    object: Expr = Const(None)


class Caught(NamedTuple):
    """The variables that take the parts of a `Thrown`."""

    code: Var
    tag: Var
    object: Var


# The numbers of the exceptions that the engines raise themselves.
VOID_CALL = 1
BROKEN_PRECONDITION = 3
FAILED_LOGGED_CALL = 32


@dataclass(frozen=True, slots=True, eq=False)
class Assign:
    position: Position
    target: Var
    value: Expr


@dataclass(frozen=True, slots=True, eq=False)
class Load:
    """Reads a field, and never waits. A field that was never written has the default of its sort.

    `source` is never Void. Either the task is inside its region, or holds it and it is passive, or the
    field was given in `Create` and is never stored to. Any other read is a `Call` of a getter.
    """

    position: Position
    target: Var
    source: Expr
    field: Field


@dataclass(frozen=True, slots=True, eq=False)
class Store:
    """Writes a field of an object in a region that the task is inside, or holds and that is passive."""

    position: Position
    object: Expr
    field: Field
    value: Expr


@dataclass(frozen=True, slots=True, eq=False)
class Create:
    """Makes an object, with the given fields, in the region of `beside`, which is never Void."""

    position: Position
    target: Var
    cls: str
    fields: tuple[tuple[Field, Expr], ...] = ()
    beside: Expr = CURRENT


@dataclass(frozen=True, slots=True, eq=False)
class CreateRegion:
    """Rule 6: makes an object in a new region, reserves it, calls `routine` on it, and releases."""

    position: Position
    target: Var
    cls: str
    passive: bool
    routine: str
    args: tuple[Expr, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Call:
    """Rules 3 to 5. A Void receiver raises; one in a region that is not controlled is not modelled.

    If `dynamic`, `name` is a key of the `methods` of the receiver's class, and a class that lacks the key
    is not modelled. Otherwise it is a key of `Program.routines`. An argument whose class is `expanded`
    does not make a call synchronous; a routine with a result does, even if there is no `target`.
    `feature` is the name that the user wrote, for messages.
    """

    position: Position
    target: Var | None
    receiver: Expr
    name: str
    args: tuple[Expr, ...]
    dynamic: bool
    feature: str = ""


@dataclass(frozen=True, slots=True, eq=False)
class If:
    position: Position
    condition: Expr
    then: Block
    otherwise: Block = ()


@dataclass(frozen=True, slots=True, eq=False)
class Loop:
    """Runs `test`, leaves if `until` holds, runs `body`, and starts again.

    Reports show the exit condition as `exit_text`, at `exit_position`, if the source has one.
    """

    position: Position
    test: Block
    until: Expr
    body: Block
    exit_text: str = ""
    exit_position: Position | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Clause:
    """A precondition clause: `code`, then `condition`. `on` are the separate arguments that it calls.

    Rule 7: it is a wait condition if the region of one of them was reserved by this very entry. If it is
    false and no wait condition, it raises an exception; unless `raises` leaves that to a later clause.
    """

    position: Position
    text: str
    code: Block
    condition: Expr
    on: tuple[Var, ...]
    raises: bool = True
    tag: str = ""

    @property
    def message(self) -> str:
        return f"precondition violated: {self.text}"


@dataclass(frozen=True, slots=True, eq=False)
class Precondition:
    """Its clauses are evaluated, all and in order, if it is `checked` or one of them is a wait condition."""

    clauses: tuple[Clause, ...] = ()
    checked: bool = False

    @property
    def called(self) -> tuple[Var, ...]:
        """The separate arguments that some clause calls."""
        return tuple(dict.fromkeys(argument for clause in self.clauses for argument in clause.on))


@dataclass(frozen=True, slots=True, eq=False)
class Reserve:
    """Rules 1, 7 and 2: reserves the regions of `objects`, passes `precondition`, runs `body`, and releases.

    It takes no region for an object that is Void or of an `expanded` class.
    """

    position: Position
    objects: tuple[Expr, ...]
    body: Block
    precondition: Precondition = Precondition()


@dataclass(frozen=True, slots=True, eq=False)
class Once:
    """Rule 9: runs `body` the first time that `key` is met on `holder`, and remembers `result` there.

    Later it only sets `result`. While the body is still running, that is to the value it has so far.
    """

    position: Position
    holder: Expr
    key: str
    result: Var | None
    body: Block


ONCE_RESULT = "$result "
"""With the key of a `Once`, the link by which the heap of alias queries holds a result from before."""


@dataclass(frozen=True, slots=True, eq=False)
class Input:
    """Any BOOL, TEXT, INT or REAL; a number lies between `low` and `high`, where they are given.

    A REAL with no bounds may be infinite, or NaN.

    `origin` tells `run` where to get one: "stdin", "argument", "argument_count", "random", "clock",
    "choice" (of the alias calculus, or of SCOOPCHECK), "file", "socket", "environment", or "external" (a
    routine with no source).
    """

    position: Position
    target: Var
    origin: str
    low: int | None = None
    high: int | None = None

    @property
    def is_line(self) -> bool:
        """A TEXT from standard input is one line, and so holds no line break."""
        return self.target.sort is Sort.TEXT and self.origin == "stdin"


@dataclass(frozen=True, slots=True, eq=False)
class Effect:
    """What only `run` observes: "print" or "error" of a TEXT, or "sleep" for an INT of nanoseconds."""

    position: Position
    kind: str
    value: Expr


@dataclass(frozen=True, slots=True, eq=False)
class Check:
    """Raises the exception `thrown` unless `condition` holds. Reports call it `message`.

    One that is not `catchable` ends the program at once, as a failure.
    """

    position: Position
    condition: Expr
    message: str
    thrown: Thrown = field(default_factory=Thrown)
    catchable: bool = True


@dataclass(frozen=True, slots=True, eq=False)
class Rescue:
    """Rule 11: runs `body`. If that raises, puts the exception into `caught` and runs `handler`.

    Then it starts again if `retries` holds. If not, the exception goes on, from now on as `rethrown`.
    Schedules show the way into and out of it only if it `is_written` in the source.
    """

    position: Position
    body: Block
    caught: Caught
    handler: Block
    retries: Expr
    rethrown: Thrown
    is_written: bool = True


@dataclass(frozen=True, slots=True, eq=False)
class Exit:
    """Rule 15: ends the program, with the exit code `status`. That is no finding.

    If `is_excluded`, the user has said that no execution gets here, so it is not the program's own end.
    """

    position: Position
    status: Expr
    is_excluded: bool = False


@dataclass(frozen=True, slots=True)
class Remedy:
    """How the user can get past something that is not modelled: by a stub for `feature`, which is
    `CLASS.name`, or, if it `may_be_harmless`, by saying that it is.
    """

    feature: str
    may_be_harmless: bool = True


@dataclass(frozen=True, slots=True, eq=False)
class Unsupported:
    """Something that is not modelled. The task stops there, and the verdict cannot be `safe`.

    One that `is_guard` stops a rare case of something that is modelled, and stands for no unseen call.
    """

    position: Position
    reason: str
    remedy: Remedy | None = None
    is_guard: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class Assumption:
    """Does nothing, but a result that passes through here rests on `text`. `run` says so in a note.

    If it is about a call of a feature that was not found, `missing_class` is the class that should have it.
    """

    position: Position
    text: str
    missing_class: str = ""


@dataclass(frozen=True, slots=True, eq=False)
class Point:
    """Does nothing. Stands before each source instruction in a program lowered for alias queries."""

    position: Position


Instruction: TypeAlias = (
    Assign
    | Load
    | Store
    | Create
    | CreateRegion
    | Call
    | If
    | Loop
    | Reserve
    | Once
    | Input
    | Effect
    | Check
    | Rescue
    | Exit
    | Unsupported
    | Assumption
    | Point
)
Block: TypeAlias = tuple[Instruction, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Routine:
    """A query if it has a `result`, else a command.

    `key` is unique in the program. Reports show `owner.name`: the class that holds the text, and the
    feature. For stalls, a task that waits while one that `is_idle` is on its stack counts as finished.

    For alias queries, `current` is the key of the class of `Current`, and `entities` are `Current` and the
    user's variables, with the types that they have in the routine's text.
    """

    position: Position
    key: str
    owner: str
    name: str
    params: tuple[Var, ...]
    result: Var | None
    body: Block
    is_idle: bool = False
    current: str = ""
    entities: tuple[Var, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Class:
    """`key` is the whole type, such as `LIST [INTEGER_32]`; regions are called after `name`, `LIST`.

    `conforms` holds the types for which the operator `is_a` is true. A field in `links` does not start
    Void, but at an object of its own, of the class given, in the same region: the heap of alias queries.

    A class `is_given` if its objects exist before a routine that is analysed by itself. Where that heap may
    be any, such an object may really be of any class that this one `stands_for`. If it `is_open`, those
    are only some of its heirs.
    """

    key: str
    name: str
    methods: Mapping[str, str] = field(default_factory=dict)
    fields: Mapping[str, Field] = field(default_factory=dict)
    conforms: frozenset[str] = frozenset()
    expanded: bool = False
    links: Mapping[str, str] = field(default_factory=dict)
    is_given: bool = False
    stands_for: frozenset[str] = frozenset()
    is_open: bool = False


BOXED = "(boxed)"
"""For alias queries, `is_a` holds of this for a basic value in a reference. Such a value has no aliases."""
GIVEN_STATICS = "(statics)"
"""The class of `Statics`, where once routines may have run before the start."""


@dataclass(frozen=True, slots=True)
class Parameter:
    """An INT constant, `CLASS.name`, that stands for each value from `low` to `high`.

    If it `is_endless`, the user has given no upper end, and `high` is the largest value of its type.
    """

    name: str
    low: int
    high: int
    is_endless: bool = False

    @property
    def expr(self) -> Op:
        return Op("parameter", (Const(self.name), Const(self.low), Const(self.high)), Sort.INT)


@dataclass(frozen=True, slots=True, eq=False)
class Program:
    """Starts with `root_routine`, which has no parameters, on a new object of `root_class`.

    `reserving` holds the user's routines that have a separate argument, lowered or not, as
    `OWNER.name`, with the same position as their `Routine`. `notes` are what every result must say about
    the project as a whole, and `assumptions` what the user has said that this program rests on.

    For alias queries, `static_types` has the fields of each type by the names that a path gives them.

    One with `parameters` stands for a family of programs. It cannot be run or unrolled, only proved.
    """

    classes: Mapping[str, Class]
    routines: Mapping[str, Routine]
    root_class: str
    root_routine: str
    sources: tuple[Source, ...] = ()
    reserving: Mapping[str, Position] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    parameters: tuple[Parameter, ...] = ()
    static_types: Mapping[str, Mapping[str, Field]] = field(default_factory=dict)
