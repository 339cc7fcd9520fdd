"""The wait graph of a summary, and the search for a cycle in it that a deadlock could follow.

Take a shortest cycle of waiting tasks. Each controls the region on which the one before it waits, so
each contributes one edge, and no task occurs twice. Edges that cannot be in such a cycle are removed
until none can be, or no more can be removed. docs/proofs.md gives the reason for each removal.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from enum import Enum
from typing import NamedTuple, Protocol

from scoopcheck.solver.abstraction.limits import Steps
from scoopcheck.solver.abstraction.names import Region
from scoopcheck.solver.graphs import dangerous_edges
from scoopcheck.solver.results import Runtime

_MOST_DIRECT_EDGES = 64


class Logged(Protocol):
    """A task, as far as the wait graph goes."""

    @property
    def home(self) -> Region:
        """The region that it runs in."""

    @property
    def rank(self) -> float:
        """It does not exist until the root has started more than so many tasks."""


class Slope(Enum):
    """How the depth of the region waited on compares with that of the region controlled."""

    DEEPER = "greater"
    LEVEL = "not less"
    ANY = "not known"


class Gate(NamedTuple):
    """A single region that a waiting task is certain to run in, or to hold."""

    region: Region
    runs_in: bool
    served: bool


class Wait(NamedTuple):
    """A task that controls one of `sources` may wait on one of `targets`, at a reserve or at a call.

    If the wait is `served`, no reservation of another task is ahead, and it can only be for one of the
    `pending` calls. `together` says that the same entry takes the source and the target. `creation` is
    as in `Hold`. If the task is the root, it has `started` so many others.
    """

    sources: frozenset[Region]
    targets: frozenset[Region]
    at_reserve: bool
    served: bool
    pending: frozenset[Logged]
    together: bool
    slope: Slope
    gates: frozenset[Gate]
    creation: frozenset[Logged] | None
    started: float = math.inf


def may_deadlock(waits: Mapping[Logged, set[Wait]], runtime: Runtime, steps: Steps) -> bool:
    """False only if no execution under `runtime` has a cycle of waiting tasks."""
    live = {task: _under(runtime, each) for task, each in waits.items()}
    while True:
        size = sum(map(len, live.values()))
        steps.spend(size)
        blocking = _blocking(live, steps)
        # The root can be in a cycle only once it has started another task that may wait.
        first = min((task.rank for task in blocking), default=math.inf)
        edges = {wait for each in live.values() for wait in each if _may_block(wait, blocking)}
        edges = {wait for wait in edges if wait.started > first or wait.started == math.inf}
        edges = _in_dangerous_components(edges, lambda wait: wait.together, steps)
        mixed = _in_dangerous_components(edges, lambda wait: wait.slope is not Slope.ANY, steps)
        edges = {wait for wait in edges if wait.slope is not Slope.DEEPER or wait in mixed}
        live = {task: each & edges for task, each in live.items()}
        if sum(map(len, live.values())) == size:
            return _has_cycle_past_gates(edges, steps)


def _under(runtime: Runtime, waits: set[Wait]) -> set[Wait]:
    """Rule 1: under rq a reservation is served once made. Under qoq only passive regions are awaited."""
    if runtime is Runtime.RQ:
        return {
            wait._replace(
                served=wait.served or not wait.at_reserve,
                gates=frozenset([Gate(gate.region, gate.runs_in, True) for gate in wait.gates]),
            )
            for wait in waits
            if not (wait.at_reserve and wait.together)
        }
    return {
        wait._replace(targets=frozenset([each for each in wait.targets if each.passive]))
        if wait.at_reserve
        else wait
        for wait in waits
        if not wait.at_reserve or any(each.passive for each in wait.targets)
    }


def _may_block(wait: Wait, blocking: set[Logged]) -> bool:
    return not wait.served or not wait.pending.isdisjoint(blocking)


def _blocking(waits: Mapping[Logged, set[Wait]], steps: Steps) -> set[Logged]:
    """The tasks that may wait. The least solution: no task waits for its own calls in an endless chain."""
    blocking: set[Logged] = set()
    while found := [
        task
        for task, each in waits.items()
        if task not in blocking and any(_may_block(wait, blocking) for wait in each)
    ]:
        steps.spend(len(waits))
        blocking.update(found)
    return blocking


def _in_dangerous_components(waits: set[Wait], harmless: Callable[[Wait], bool], steps: Steps) -> set[Wait]:
    """The waits with an edge in a strongly connected component that has an edge which is not harmless."""
    edges = {wait: _edges(wait) for wait in waits}
    steps.spend(sum(map(len, edges.values())))
    dangerous = dangerous_edges((a, b, harmless(wait)) for wait, each in edges.items() for a, b in each)
    return {wait for wait, each in edges.items() if not dangerous.isdisjoint(each)}


def _edges(wait: Wait) -> list[tuple[Hashable, Hashable]]:
    if len(wait.sources) * len(wait.targets) > _MOST_DIRECT_EDGES:
        # A node in between has the same cycles, and keeps the graph linear.
        between = object()
        return [(a, between) for a in wait.sources] + [(between, b) for b in wait.targets]
    return [(a, b) for a in wait.sources for b in wait.targets if a is not b or a.many]


def _has_cycle_past_gates(waits: set[Wait], steps: Steps) -> bool:
    """Whether a wait that is not `together` lies on a cycle of waits that can be there along with it."""
    leaving: dict[Region, list[Wait]] = defaultdict(list)
    for wait in waits:
        for region in wait.sources:
            leaving[region].append(wait)
    for first in waits:
        if first.together:
            continue
        # One task at most runs in a region, and one at most has the reservation that the region serves.
        gates = {gate for gate in first.gates if gate.served}
        seen, frontier = set(first.targets), list(first.targets)
        while frontier:
            for wait in leaving[frontier.pop()]:
                steps.spend(1 + len(wait.targets) // 16)
                if gates.isdisjoint(wait.gates):
                    if not wait.targets.isdisjoint(first.sources):
                        return True
                    frontier.extend(wait.targets - seen)
                    seen |= wait.targets
    return False
