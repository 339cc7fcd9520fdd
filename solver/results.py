"""What a check answers. The engines fill these in; the API returns them and the reports show them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeAlias

from scoopcheck.frontend.core import Parameter, Remedy
from scoopcheck.frontend.source import Position


class Runtime(StrEnum):
    RQ = "rq"
    """Locked request queues: a reservation waits until the queues are empty."""
    QOQ = "qoq"
    """Queue of queues, EiffelStudio's runtime: a reservation joins the queues at once."""


class Verdict(StrEnum):
    """The answer of a check. The members are in order of precedence: the first that applies holds."""

    DEADLOCK = "deadlock"
    """In some execution, each task of a set waits for one in the set."""
    STALL = "stall"
    """In some execution, the only steps that are sure to come are wait conditions that fail."""
    FAILURE = "failure"
    """In some execution an exception is lost, or ends the program."""
    LIVELOCK = "livelock"
    """In some execution a task can never leave a wait condition or a polling loop, while one runs on."""
    SAFE = "safe"
    """None of these happens in any execution."""
    BOUNDED = "bounded"
    """None of these happens within the bound, and some execution may go beyond it."""
    UNKNOWN = "unknown"
    """A limit was reached, or an execution may reach something that is not modelled."""


FINDINGS = (Verdict.DEADLOCK, Verdict.STALL, Verdict.FAILURE)
"""Those that every check looks for."""
ALL_FINDINGS = (*FINDINGS, Verdict.LIVELOCK)

EXCEPTION_STEPS = ("fail", "rescue", "recover", "raise", "mark", "drop", "lose")
"""The actions of the steps that exceptions cause."""

MOST_REGIONS = 1024
TOO_MANY_REGIONS = (
    f"the program makes more than {MOST_REGIONS:,} regions; EiffelStudio blocks a creation while that many "
    "are alive, which is not modelled"
)


class Resource(StrEnum):
    """What a check can run out of."""

    TIME = "time"
    WORK = "work"
    MEMORY = "memory"


class InternalError(Exception):
    """A fault in scoopcheck itself, such as a schedule that does not replay."""


@dataclass(frozen=True, slots=True)
class Location:
    file: str
    line: int
    column: int

    @classmethod
    def of(cls, position: Position) -> "Location":
        return cls(position.source.name, position.line, position.column)


@dataclass(frozen=True, slots=True)
class Step:
    """One step of a schedule, at the innermost place in the user's own code.

    | action  | regions            | detail                                                      |
    |---------|--------------------|-------------------------------------------------------------|
    | start   | the task's region  |                                                             |
    | create  | the new region     | "passive", or empty. The task gets its first reservation.   |
    | reserve | those it takes     |                                                             |
    | log     | the target's       | the name of the task that the call will be                  |
    | sync    | the target's       | the feature that is called, once the wait for it is over    |
    | release | those it closes    |                                                             |
    | retry   | those it closes    | the wait condition that was false                           |
    | input   |                    | where it comes from; `value` is what it was                 |
    | end     | the task's region  |                                                             |
    | fail    |                    | the exception, which is raised here                         |
    | rescue  |                    | the exception, whose `rescue` clause begins                 |
    | recover |                    | the exception, which `retry` ends                           |
    | raise   | a marked region    | the exception, which goes on from there, a rescue or a once |
    | mark    | the task's region  | the exception, which ends this logged call                  |
    | drop    | the task's region  | the exception, because of which this call never starts      |
    | lose    | the marked region  | the exception, whose reservation has ended                  |

    `task_id` is the task's ancestry: () is the root, and (2, 0) the first call logged by the third call
    that the root logged. The `reserve` and `input` steps alone decide an execution.
    """

    task: str
    task_id: tuple[int, ...]
    action: str
    regions: tuple[str, ...]
    location: Location
    detail: str = ""
    value: bool | int | float | str | None = None


@dataclass(frozen=True, slots=True)
class StackEntry:
    """A routine on a stack, where it stands, and what it reserved and where."""

    routine: str
    location: Location
    reserved: tuple[tuple[str, Location], ...] = ()


@dataclass(frozen=True, slots=True)
class LostWakeUp:
    """Why a task under `qoq` sleeps on, although its wait condition may be true by now.

    Only a reservation of a region in `woken_by` would wake it. Since its last attempt the regions in
    `changed`, which that read, have been written to; and it read `inputs`, named by their origins.
    """

    woken_by: tuple[str, ...]
    changed: tuple[str, ...]
    inputs: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Blocked:
    """A task of a finding. `state` is "reserve", "sync", "condition", "polling" or "failed".

    `stack` has the innermost routine first. For a wait condition, `clause` is its text and `values` are
    the attributes that it read, such as ("BUFFER#1.count", "0"). It `is_idle` if a routine on its stack is,
    and `in_loop` if one stands within a loop.

    In a livelock, `clause` and `values` may also be those of the exit test of a polling loop. A task that is
    blocked for good within such a test or a wait condition has its `clause`, but no `values`.
    """

    task: str
    state: str
    location: Location
    holds: tuple[str, ...]
    waits: tuple[str, ...]
    waits_for: tuple[str, ...]
    stack: tuple[StackEntry, ...]
    runs_in: str = ""
    clause: str = ""
    values: tuple[tuple[str, str], ...] = ()
    lost_wake_up: LostWakeUp | None = None
    is_idle: bool = False
    in_loop: bool = False


class Fate(StrEnum):
    """What became of an exception that nothing recovered from."""

    LOST = "lost"
    ENDS_PROGRAM = "ends the program"
    PENDING = "pending"
    """Its reservation is still open. Only the replay of a saved report that stops at the raise gives this."""


@dataclass(frozen=True, slots=True)
class MadeReservation:
    """A reservation: the task that made it, its region, and where it was made."""

    task: str
    region: str
    location: Location


@dataclass(frozen=True, slots=True)
class ExceptionPath:
    """The way of a failure's exception. `steps` are the indexes of the steps of the schedule that it caused.

    `dropped` names the first of the `dropped_count` calls that never ran because of it. If it was lost, a
    query in the reservation `lost_in` would have caught it.
    """

    fate: Fate
    steps: tuple[int, ...]
    dropped: tuple[str, ...]
    dropped_count: int
    lost_in: MadeReservation | None


@dataclass(frozen=True, slots=True)
class Cycle:
    """What goes on for ever in a livelock. The schedule from the index `start` on is one round of it.

    `running` has the tasks that keep running, each with its loop. A round has no steps if all that they do
    is compute.
    """

    start: int
    running: tuple[tuple[str, Location], ...]


Needs: TypeAlias = tuple[tuple[str, int], ...]
"""Constants, as `CLASS.name`, each with a value."""


@dataclass(frozen=True, slots=True)
class Finding:
    """An execution that the interpreter has run, and the state in which it ends.

    For a deadlock, `blocked` is one cycle, in order. For a stall it is every started task that has not
    ended, for a failure the task that raised `message`, as it stood then, and for a livelock the task that
    it holds. It `needs` these values of the constants that were given a range.
    """

    verdict: Verdict
    blocked: tuple[Blocked, ...]
    schedule: tuple[Step, ...]
    message: str = ""
    exception: ExceptionPath | None = None
    cycle: Cycle | None = None
    needs: Needs = ()


@dataclass(frozen=True, slots=True)
class Remark:
    """Something to say about a place: a cut, a routine that was not reached, a cause of `unknown`."""

    text: str
    location: Location | None = None
    remedy: Remedy | None = None


@dataclass(frozen=True, slots=True)
class Result:
    """The answer for one runtime.

    `bound` is the bound that was settled, or at which the finding was made. `engine` names the one that gave
    the verdict. `proved` holds the findings that no execution reaches at any bound. `reasons` says why the
    verdict is `unknown`, and `notes` what else the reader must know. `seconds` is the time per stage, and
    `exhausted` has what ran out while a question was still open. It `may_livelock` if that was neither looked
    for nor ruled out. `invariant` has the lines of the inductive invariant, if a proof rests on one.

    With `ranges`, the answer is about all of their values. `checked` has those that were checked one by one,
    in the order of `ranges`, each with its own verdict.
    """

    runtime: Runtime
    verdict: Verdict
    bound: int
    engine: str = "smt"
    findings: tuple[Finding, ...] = ()
    proved: tuple[Verdict, ...] = ()
    cut: tuple[Remark, ...] = ()
    unreached: tuple[Remark, ...] = ()
    assumptions: tuple[str, ...] = ()
    reasons: tuple[Remark, ...] = ()
    notes: tuple[str, ...] = ()
    seconds: Mapping[str, float] = field(default_factory=dict, compare=False)
    exhausted: tuple[Resource, ...] = ()
    may_livelock: bool = False
    ranges: tuple[Parameter, ...] = ()
    checked: tuple[tuple[tuple[int, ...], Verdict], ...] = ()
    invariant: tuple[str, ...] = ()
