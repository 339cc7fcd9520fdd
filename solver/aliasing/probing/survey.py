"""Finds the aliased short paths of concurrent code, by a search of every state of the interpreter.

At the point a task *looks*: it stops at an input, and the search reads each path that stays in the regions
that the task could read at once. Then the task goes on, or it *opens* a path, which is to reserve the regions
on the way as a probe does, and looks again. Two openings reach any two paths, and end the execution.
"""

import random
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import NamedTuple

from scoopcheck.frontend import core
from scoopcheck.frontend.alias_queries.problem import AliasProblem
from scoopcheck.frontend.core import CURRENT, Block, Const, Instruction, Program, Routine, Scalar, Sort, Var
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.aliasing.probing.instrumentation import rewritten, runnable
from scoopcheck.solver.aliasing.probing.reads import PROBE, Reads, boolean, direct_read
from scoopcheck.solver.aliasing.probing.short_paths import Pair, ShortPath
from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.explorer import Explorer
from scoopcheck.solver.interpreter.snapshots import Snapshot
from scoopcheck.solver.interpreter.stalls import can_reserve
from scoopcheck.solver.interpreter.state import Object, Region, Status, Task
from scoopcheck.solver.results import Runtime

_GO_ON, _MOST_OPENINGS = -1, 2


class _Look(NamedTuple):
    """The routine in which a task looks at `paths`, after that many `openings`."""

    paths: Sequence[ShortPath]
    openings: int


class Survey(Explorer):
    """The search under one runtime. It adds to `pairs`, each of which some execution has."""

    def __init__(
        self,
        problem: AliasProblem,
        paths: Mapping[str, Sequence[ShortPath]],
        runtime: Runtime,
        deadline: Deadline,
        pairs: set[Pair],
    ) -> None:
        self._looks: dict[str, _Look] = {}
        super().__init__(_with_looks(problem, paths, self._looks), runtime, deadline, (), past_losses=True)
        self.assumptions = self._inputs.assumptions
        self.is_reached = False
        self._pairs = pairs
        self._numbers: dict[Hashable, int] = {}
        self._pending: list[tuple[int, Snapshot]] = []
        self._sources: dict[int, list[int]] = {}
        self._opening: set[int] = set()
        self._looking: list[int] = []
        self._unsupported: dict[str, None] = {}

    def gap(self, most_states: int) -> str | None:
        """Searches, and says why it has not visited every state, unless it has."""
        # Going deep, in a random order, finds the most in a program whose states are too many.
        order = random.Random(0)
        self._visit()
        while self._pending and len(self._numbers) < most_states:
            known = len(self._pending) - 1
            self._expand(*self._pending.pop())
            self._pending[known:] = order.sample(self._pending[known:], len(self._pending) - known)
        if self._pending:
            return f"it has more than {most_states:,} states"
        if self._unsupported:
            return f"it may reach something that is not modelled: {next(iter(self._unsupported))}"
        return "an input has too many values to try" if self._sampled else None

    def may_block(self) -> bool:
        """Whether some opening cannot end, whatever the other tasks do. It needs every state."""
        ending, waiting = set(self._looking), self._looking[:]
        for number in waiting:
            more = (set(self._sources.get(number, ())) & self._opening) - ending
            ending |= more
            waiting += more
        return bool(self._opening - ending)

    def _expand(self, number: int, state: Snapshot) -> None:
        self._return_to(state)
        tasks = list(self._world.tasks)
        is_open = any(map(self._is_opening, tasks))
        inputs: list[list[Callable[[], None]]] = []
        for task in (task for task in tasks if task.status is Status.PAUSED):
            look = self._looks.get(task.frame.code.routine.key)
            values = self._look(task, look, is_open) if look else self._values(task)
            inputs.append([partial(self._give, task, value) for value in values])
            if look and look.openings:
                self._looking.append(number)
                inputs = inputs[-1:]
                break
        others: list[Callable[[], None]] = [partial(rules.reserve, t) for t in tasks if can_reserve(t)]
        if self._world.runnable:
            others.append(lambda: None)
        if is_open:
            self._opening.add(number)
        # Reading an input commutes, so the rest can wait: unless that leads round in a circle.
        for moves in [*inputs, others]:
            known = len(self._numbers)
            for move in moves:
                self._return_to(state)
                self._at = None
                move()
                self._sources.setdefault(self._visit(), []).append(number)
            if len(self._numbers) == known + len(moves):
                break

    def _visit(self) -> int:
        self._settle()
        state, known = Snapshot(self._world), len(self._numbers)
        number = self._numbers.setdefault(state.key, known)
        if number == known:
            self._pending.append((number, state))
            stopped = self._world.stopped
            self._unsupported |= {task.message: None for task in stopped if task.status is Status.UNSUPPORTED}
        return number

    def _is_opening(self, task: Task) -> bool:
        """Whether the task has left the program, to open a path."""
        looking = [frame for frame in task.frames() if frame.code.routine.key in self._looks]
        return len(looking) > 1 or (bool(looking) and task.status in (Status.RESERVING, Status.SYNCING))

    def _look(self, task: Task, look: _Look, is_open: bool) -> Sequence[Scalar]:
        """Notes the pairs that the task sees, and gives its choices: to go on, or the paths to open."""
        self.is_reached = True
        variables = dict(zip((CURRENT, *task.frame.code.routine.params), task.frame.values, strict=False))
        groups: dict[Object, list[ShortPath]] = {}
        closed: dict[Hashable, int] = {}
        for index, path in enumerate(look.paths):
            holder, rest = _followed(task, variables[path.variable], path)
            if holder and not rest and core.BOXED not in holder.cls.conforms:
                groups.setdefault(holder, []).append(path)
            elif holder and rest:
                # Paths that differ only in their last field reserve the same regions.
                closed.setdefault((holder, *rest[:-1]) if rest[1:] else holder.region, index)
        self._pairs.update(Pair(pair) for group in groups.values() for pair in combinations(group, 2))
        if look.openings:
            return list(closed.values()) if look.openings < _MOST_OPENINGS else []
        return [_GO_ON] if is_open else [_GO_ON, *closed.values()]


def _followed(
    task: Task, held: Object | None, path: ShortPath
) -> tuple[Object | None, tuple[core.Field, ...]]:
    """The object as far along a path as the task can read at once, and the fields that are left."""
    for index, field in enumerate(path.fields):
        if held is None or not _is_readable(task, held.region):
            return held, path.fields[index:]
        held = held.fields.get(field.name)
    return held, ()


def _is_readable(task: Task, region: Region) -> bool:
    own = task.holds.get(region)
    is_synced = own is not None and region.queue[0] is own and not (own.calls or region.running)
    return is_synced or region in task.inside


def _with_looks(
    problem: AliasProblem, paths: Mapping[str, Sequence[ShortPath]], looks: dict[str, _Look]
) -> Program:
    """The program with a look at the point. Adds the routines that it makes to `looks`."""
    reads, routines = Reads(), dict[str, Routine]()

    def look(holder: Routine, openings: int) -> Instruction:
        own, key, at = paths[holder.key], f"{PROBE} {openings} {holder.key}", holder.position
        variables = tuple(dict.fromkeys(path.variable for path in own if path.variable != CURRENT))
        if key not in routines:
            chosen, looks[key] = Var(PROBE, Sort.INT), _Look(own, openings)
            body: list[Instruction] = [core.Input(at, chosen, PROBE)]
            for index, path in enumerate(own if openings < _MOST_OPENINGS else ()):
                if path.steps:
                    opened = opening(path, look(holder, openings + 1))
                    body.append(core.If(at, boolean("eq", chosen, Const(index)), opened))
            routines[key] = Routine(at, key, "probe", "look", variables, None, tuple(body))
        return core.Call(at, None, CURRENT, key, variables, dynamic=False)

    def opening(path: ShortPath, then: Instruction) -> Block:
        at, held = then.position, [Var(f"{PROBE} {n}", Sort.REF) for n in range(len(path.steps) + 1)]
        code: Block = (then,)
        for source, field, target in reversed(list(zip(held, path.steps, held[1:], strict=False))):
            code = (core.Reserve(at, (source,), reads.by_getter(at, source, field, target) + code),)
        if path.variable == CURRENT:
            return direct_read(at, CURRENT, path.fields[0], held[0]) + code
        return (core.Assign(at, held[0], path.variable), *code)

    def rewrite(routine: Routine, old: Instruction) -> Iterator[Instruction]:
        if old in problem.points:
            yield look(routine, 0)
        else:
            yield from runnable(old)

    program = rewritten(problem.program, rewrite)
    return replace(program, routines={**program.routines, **routines, **reads.getters})
