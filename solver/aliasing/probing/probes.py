"""Probes: code that turns an alias query into an exception, which the bounded engine can look for.

At the point, an input decides whether to probe. A probe follows both paths, raises `FOUND` if they end as
asked, and else another exception. No rescue clause catches either, so a probe disturbs nothing that goes on.

In concurrent code a probe reads another object as the program would: it reserves the region, and calls a
getter. It keeps all its reservations to the end, so what it reads is one state that the task could see.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from enum import Enum, auto

from scoopcheck.frontend import core
from scoopcheck.frontend.alias_queries.problem import AccessPath, AliasProblem, ResolvedQuery
from scoopcheck.frontend.core import CURRENT, Block, Const, Expr, Field, Instruction, Program, Sort, Var
from scoopcheck.frontend.source import Position
from scoopcheck.solver.aliasing.probing.given_heap import with_given_heap
from scoopcheck.solver.aliasing.probing.instrumentation import (
    rewritten,
    runnable,
    with_marks,
)
from scoopcheck.solver.aliasing.probing.reads import (
    FOUND,
    PROBE,
    Reads,
    boolean,
    direct_read,
    has_no_aliases,
    is_void,
    outcome,
)

_EXITED = "the program ends while a probe may be waiting"
_HOLDER = "the alias probe"


class ProbeGoal(Enum):
    """What a probe tests."""

    REACHED = auto()
    """Whether the point is reached at all."""
    SAME_OBJECT = auto()
    SAME_REGION = auto()
    LEAVES_REGION = auto()
    """Whether following the paths reads an object outside the region of `Current`."""
    HANGS = auto()
    """Whether a probe can wait for ever. One task follows the paths once, raises nothing, and goes on."""


def probed(problem: AliasProblem, query: ResolvedQuery | None, goal: ProbeGoal) -> Program:
    """The program with a probe at the point. Only the goal `REACHED` needs no query."""
    probes = _Probes(problem, query, goal)
    program = (
        problem.program if goal in (ProbeGoal.LEAVES_REGION, ProbeGoal.HANGS) else with_marks(problem.program)
    )
    program = rewritten(program, probes.rewrite)
    program = replace(program, routines={**program.routines, **probes.reads.getters})
    return with_given_heap(program, problem.given, problem.any_heap) if problem.given else program


class _Probes:
    """Writes the code of the probes."""

    def __init__(self, problem: AliasProblem, query: ResolvedQuery | None, goal: ProbeGoal) -> None:
        self.reads = Reads()
        self._problem, self._paths, self._goal = problem, query.paths if query else {}, goal
        self._concurrent = problem.concurrent
        self._holder = core.Statics(_HOLDER if self._concurrent else None)

    def rewrite(self, routine: core.Routine, old: Instruction) -> Iterable[Instruction]:
        if old is self._problem.start:
            return self._remember_old(old.position)
        if old in self._problem.points:
            wanted = Var(PROBE, Sort.BOOL)
            probe = self._probe(old.position, self._paths.get(routine.key, ()))
            return [core.Input(old.position, wanted, PROBE), core.If(old.position, wanted, probe)]
        if isinstance(old, core.Exit) and self._goal is ProbeGoal.HANGS:
            return [core.Check(old.position, Const(False), _EXITED, catchable=False)]
        return runnable(old)

    def _remember_old(self, at: Position) -> Block:
        code: Block = ()
        for side, path in enumerate(next(iter(self._paths.values()), ())):
            if path.old:
                held = path.variable
                for index, field in enumerate(path.fields):
                    source, held = held, _variable(side, index)
                    code += (
                        core.Assign(at, held, Const(None)),
                        *direct_read(at, source, field, held),
                    )
                code += self._holding(at, core.Store(at, self._holder, _old(side), held))
        return code

    def _probe(self, at: Position, paths: Sequence[AccessPath]) -> Block:
        code: Block = ()
        steps, ends = [], []
        for side, path in enumerate(paths):
            held = _variable(side, 0) if path.old else path.variable
            if path.old:
                code += self._holding(at, core.Load(at, held, self._holder, _old(side)))
            for index, field in enumerate(() if path.old else path.fields):
                source, held = held, _variable(side, index + 1)
                code += (core.Assign(at, held, Const(None)),)
                steps.append((source, field, held))
            ends.append(held)
        inner = self._raise_outcome(at, ends)
        for source, field, target in reversed(steps):
            inner = self._step(at, source, field, target, inner)
        return self._only_once(at, code + inner) if self._goal is ProbeGoal.HANGS else code + inner

    def _step(self, at: Position, source: Var, field: Field, target: Var, then: Block) -> Block:
        if not self._concurrent or source == CURRENT:
            return direct_read(at, source, field, target) + then
        if self._goal is ProbeGoal.LEAVES_REGION:
            near = boolean("or", is_void(source), boolean("same_region", source, CURRENT))
            found = core.Check(at, near, FOUND, catchable=False)
            return (found, *direct_read(at, source, field, target), *then)
        return (core.Reserve(at, (source,), self.reads.by_getter(at, source, field, target) + then),)

    def _raise_outcome(self, at: Position, ends: Sequence[Var]) -> Block:
        found: dict[ProbeGoal, Callable[[], Expr]] = {
            ProbeGoal.REACHED: lambda: Const(True),
            ProbeGoal.SAME_OBJECT: lambda: boolean(
                "and", boolean("eq", *ends), boolean("not", has_no_aliases(ends[0]))
            ),
            ProbeGoal.SAME_REGION: lambda: boolean("same_region", *ends),
            ProbeGoal.LEAVES_REGION: lambda: Const(False),
        }
        if self._goal not in found:
            return ()
        return outcome(at, found[self._goal]())

    def _only_once(self, at: Position, code: Block) -> Block:
        """Lets only the first task run `code`: two probes could wait for each other, where one would not."""
        taken, flag = Var(f"{PROBE} taken", Sort.BOOL), Field("taken", Sort.BOOL)
        take = self._holding(
            at, core.Load(at, taken, self._holder, flag), core.Store(at, self._holder, flag, Const(True))
        )
        return (*take, core.If(at, taken, (), code))

    def _holding(self, at: Position, *code: Instruction) -> Block:
        return (core.Reserve(at, (self._holder,), code),) if self._concurrent else code


def _variable(side: int, index: int) -> Var:
    return Var(f"{PROBE} {side} {index}", Sort.REF)


def _old(side: int) -> Field:
    return Field(f"old {side}", Sort.REF)
