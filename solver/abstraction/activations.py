"""The units of the fixpoint: abstract tasks, and the summaries of recursive routines within them.

Each is walked again whenever its inputs grow, or anything that it read. When none is left to walk, the
last walk of each has seen the final heap, and so covers all that it does in any execution.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from scoopcheck.frontend.core import Block, Call, Create, CreateRegion, Loop, Program, Rescue, Routine
from scoopcheck.frontend.traversal import instructions
from scoopcheck.solver.abstraction.heap import NEW, Reader, SharedHeap
from scoopcheck.solver.abstraction.implications import Implications, note_implications
from scoopcheck.solver.abstraction.limits import Steps, Unprovable
from scoopcheck.solver.abstraction.names import CallContext, Object, Region
from scoopcheck.solver.abstraction.values import HERE, Ref, Value, join
from scoopcheck.solver.abstraction.waits import Logged, Wait

_DEEPEST_NAMED_ONCE = 3


class LoopPolicy(Enum):
    """Which loops with constant exit tests are followed iteration by iteration."""

    NONE = "none"
    SET_UP = "those that create regions, or go through a sequence of references"
    ALL = "short ones too"


class Lent(NamedTuple):
    """What is certain about a hold that an activation starts with. See `Hold` and `AbstractTurn`."""

    step: int | None
    certain: bool
    inside: bool
    served: bool


class Inputs(NamedTuple):
    """The receiver and arguments, and the regions, depth and ceiling of each hold that is lent.

    `pending` are the calls that may be running in those reservations, and `onces` the once routines
    that may be running further down the stack.
    """

    values: tuple[Value, ...]
    holds: tuple[tuple[frozenset[Region], int | None, int | None], ...]
    pending: frozenset[Logged] = frozenset()
    onces: frozenset[str] = frozenset()


@dataclass(eq=False)
class Activation:
    """A task, or the recursive calls of one routine in a task, its `owner`.

    `created` is the object whose creation procedure this task is. `logged` are the calls that it logs, but
    for creation procedures, and `started` all the activations that its last walk led to, in order.
    `waits` and `reserved` are as in `Holds`, and `rank` as in `Logged`.
    """

    routine: Routine
    context: CallContext
    home: Region
    lent: tuple[Lent, ...]
    inputs: Inputs
    queue: deque[Activation]
    owner: Activation | None = None
    created: Object | None = None
    stale: bool = False
    running: bool = False
    returns: bool = False
    raises: bool = False
    result: Value | None = None
    logged: frozenset[Logged] = frozenset()
    waits: dict[Wait, int] = field(default_factory=dict)
    started: list[Activation] = field(default_factory=list)
    reserved: set[Region] = field(default_factory=set)
    rank: float = math.inf
    callers: dict[Reader, None] = field(default_factory=dict)

    def invalidate(self) -> None:
        if not self.stale:
            self.stale = True
            self.queue.append(self)

    def widen(self, inputs: Inputs) -> None:
        old = self.inputs
        values = tuple(map(join, old.values, inputs.values))
        holds = tuple(
            (a[0] | b[0], a[1] if a[1] == b[1] else None, a[2] if a[2] == b[2] else None)
            for a, b in zip(old.holds, inputs.holds, strict=True)
        )
        new = Inputs(values, holds, old.pending | inputs.pending, old.onces | inputs.onces)
        if new[1:] != old[1:] or any(a is not b for a, b in zip(values, old.values, strict=True)):
            self.inputs = new
            self.invalidate()


class Summary:
    """All that is known of a program so far."""

    def __init__(self, program: Program, policy: LoopPolicy, steps: Steps) -> None:
        self.program = program
        self.policy = policy
        self.steps = steps
        self.heap = SharedHeap()
        self.queue: deque[Activation] = deque()
        self.implications: Implications = {}
        self.assumptions: set[str] = set()
        self.may_fail = False
        self.keeps_exceptions = False
        self.may_retry = False
        self.could_unroll_more = False
        self._activations: dict[Hashable, Activation] = {}
        self._contexts: dict[Hashable, CallContext] = {}
        self._statics: dict[str, Object] = {}
        self._routines: dict[str, Routine] = {}

    @property
    def root(self) -> Activation:
        return next(iter(self._activations.values()))

    def note_kept_exception(self) -> None:
        """A reservation or a once routine may keep an exception, and raise it in whoever comes later."""
        if not self.keeps_exceptions:
            self.keeps_exceptions = True
            for activation in self._activations.values():
                activation.invalidate()

    def routine(self, key: str) -> Routine:
        routine = self._routines.get(key)
        if routine is None:
            routine = self._routines[key] = self.program.routines[key]
            _require_distinct_sites(routine.body)
            note_implications(routine.body, self.implications)
        return routine

    def statics(self, name: str) -> Object:
        if name not in self._statics:
            self._statics[name] = Region(CallContext(), passive=True).statics
            self.heap.publish(self._statics[name], NEW)
        return self._statics[name]

    def once_context(self, key: str, holders: frozenset[Object]) -> CallContext | None:
        """The body of a once routine runs at most once on a single holder, whoever calls it."""
        holder, *others = holders
        onces = max(holder.onces, holder.region.statics.onces) + 1
        if others or holder.lasting.many or onces > _DEEPEST_NAMED_ONCE:
            return None
        return self._contexts.setdefault((key, holder), CallContext(onces=onces))

    def task(
        self, parent: CallContext, site: Hashable, routine: Routine, receiver: Object, args: list[Value]
    ) -> Activation:
        """The task for a call that is logged at `site`. Each receiver has its own."""
        if routine.key in parent.tasks or (parent.many and self.policy is LoopPolicy.NONE):
            # This ends recursion through tasks, and keeps the first summary small.
            context = self._contexts.setdefault((site, routine), CallContext(True, frozenset([routine.key])))
        else:
            context = parent.child((site, routine), task=routine.key)
        current = Ref(frozenset([receiver]), False, HERE, 0)
        inputs = Inputs((current, *args), ((frozenset([receiver.region]), 0, 0),))
        lent = (Lent(0, certain=True, inside=True, served=True),)
        return self._activate(
            (context, receiver), Activation(routine, context, receiver.region, lent, inputs, self.queue)
        )

    def recursion(
        self, caller: Activation, routine: Routine, lent: tuple[Lent, ...], places: Hashable, inputs: Inputs
    ) -> Activation:
        """The summary of `routine` for calls that lend such holds, with their arguments in such `places`."""
        owner = caller.owner or caller
        context = owner.context.child(routine, many=True)
        return self._activate(
            (owner, routine, lent, places),
            Activation(routine, context, owner.home, lent, inputs, self.queue, owner),
        )

    def waits(self) -> dict[Logged, set[Wait]]:
        """The waits of each task. Those that only earlier walks led to are left out."""
        root = self.root
        waits: dict[Logged, set[Wait]] = {
            root: {wait._replace(started=started) for wait, started in root.waits.items()}
        }
        seen = {root}
        for rank, first in enumerate(root.started):
            frontier = [first]
            while frontier:
                activation = frontier.pop()
                if activation not in seen:
                    seen.add(activation)
                    activation.rank = rank
                    waits.setdefault(activation.owner or activation, set()).update(activation.waits)
                    frontier += activation.started
        reserved = set().union(*[activation.reserved for activation in seen])
        return {task: {_if_private(wait, reserved) for wait in each} for task, each in waits.items()}

    def _activate(self, key: Hashable, new: Activation) -> Activation:
        activation = self._activations.setdefault(key, new)
        if activation is new:
            activation.invalidate()
        else:
            activation.widen(new.inputs)
        return activation


def _if_private(wait: Wait, reserved: set[Region]) -> Wait:
    """In a region that only its creator reserves, and only once, just the creation procedure is ahead."""
    if wait.creation is None or not reserved.isdisjoint(wait.targets):
        return wait
    return wait._replace(served=True, pending=wait.pending | wait.creation)


def _require_distinct_sites(body: Block) -> None:
    """A name stands for one thing only if each instruction that goes into names has one place."""
    sites = [
        each for each in instructions(body) if isinstance(each, Call | Create | CreateRegion | Loop | Rescue)
    ]
    if len(set(sites)) < len(sites):
        raise Unprovable("an instruction occurs twice in a routine")
