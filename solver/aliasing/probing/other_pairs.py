"""A probe for any pair of short paths that is not known yet. Two inputs pick the paths, by their numbers."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.alias_queries.problem import AliasProblem
from scoopcheck.frontend.core import (
    CURRENT,
    Block,
    Const,
    Expr,
    Field,
    Instruction,
    Program,
    Routine,
    Sort,
    Var,
)
from scoopcheck.frontend.source import Position
from scoopcheck.solver.aliasing.probing.given_heap import with_given_heap
from scoopcheck.solver.aliasing.probing.instrumentation import rewritten, runnable
from scoopcheck.solver.aliasing.probing.reads import (
    PROBE,
    Reads,
    boolean,
    direct_read,
    has_no_aliases,
    outcome,
)
from scoopcheck.solver.aliasing.probing.short_paths import Pair, ShortPath
from scoopcheck.solver.results import Finding

_PICK = "$path in "


def probed_for_others(
    problem: AliasProblem, paths: Mapping[str, Sequence[ShortPath]], known: Collection[Pair]
) -> Program:
    reads = Reads()

    def rewrite(routine: Routine, old: Instruction) -> Iterable[Instruction]:
        if old not in problem.points:
            return runnable(old)
        at, own, wanted = old.position, paths[routine.key], Var(PROBE, Sort.BOOL)
        left, right = (_Walk(at, own, side, reads) for side in ("left", "right"))
        numbers = {path: number for number, path in enumerate(own)}
        partners: dict[int, list[int]] = {}
        for pair in (pair for pair in known if pair <= numbers.keys()):
            a, b = (numbers[path] for path in pair)
            partners.setdefault(a, []).append(b)
            partners.setdefault(b, []).append(a)
        is_known = [
            boolean("and", left.is_among([a]), right.is_among(bs)) for a, bs in sorted(partners.items())
        ]
        is_idle = _any([has_no_aliases(left.held), boolean("eq", left.pick, right.pick), *is_known])
        found = boolean("and", boolean("eq", left.held, right.held), boolean("not", is_idle))
        picks = [core.Input(at, walk.pick, _PICK + routine.key, 0, len(own) - 1) for walk in (left, right)]
        probe = (*picks, *left.code(right.code(outcome(at, found))))
        return [core.Input(at, wanted, PROBE), core.If(at, wanted, probe)]

    program = rewritten(problem.program, rewrite)
    program = replace(program, routines={**program.routines, **reads.getters})
    return with_given_heap(program, problem.given, problem.any_heap) if problem.given else program


def pair_of(finding: Finding, paths: Mapping[str, Sequence[ShortPath]]) -> Pair:
    """The pair that the probe found."""
    task = next(step.task_id for step in reversed(finding.schedule) if step.action == "fail")
    picks = [s for s in finding.schedule if s.task_id == task and s.detail.startswith(_PICK)]
    return Pair(paths[step.detail.removeprefix(_PICK)][int(step.value or 0)] for step in picks)


class _Walk:
    """The code that follows the path of the number `pick`, and leaves its object in `held`."""

    def __init__(self, at: Position, paths: Sequence[ShortPath], side: str, reads: Reads) -> None:
        self.pick, self.held = Var(f"{PROBE} {side} path", Sort.INT), Var(f"{PROBE} {side}", Sort.REF)
        self._at, self._paths, self._reads = at, paths, reads

    def code(self, then: Block) -> Block:
        """It runs `then` with all its reservations open."""
        for depth in reversed(range(max(len(path.steps) for path in self._paths))):
            then = self._step(depth, then)
        starts: dict[tuple[Var, tuple[Field, ...]], list[int]] = {}
        for number, path in enumerate(self._paths):
            starts.setdefault((path.variable, path.fields[: path.variable == CURRENT]), []).append(number)
        code = []
        for (variable, fields), numbers in starts.items():
            assignment: Block = (core.Assign(self._at, self.held, variable),)
            read = direct_read(self._at, CURRENT, fields[0], self.held) if fields else assignment
            code.append(core.If(self._at, self.is_among(numbers), read))
        return (*code, *then)

    def is_among(self, numbers: Iterable[int]) -> Expr:
        ranges: list[list[int]] = []
        for number in sorted(numbers):
            if not ranges or ranges[-1][1] < number - 1:
                ranges.append([number, number])
            ranges[-1][1] = number
        pick = self.pick
        return _any(
            [boolean("and", boolean("le", Const(a), pick), boolean("le", pick, Const(b))) for a, b in ranges]
        )

    def _step(self, depth: int, then: Block) -> Block:
        """`source` stays Void if the path has ended, so that nothing is reserved."""
        at, source = self._at, Var(f"{self.held.name} {depth}", Sort.REF)
        by_field: dict[Field, list[int]] = {}
        for number, path in enumerate(self._paths):
            for field in path.steps[depth : depth + 1]:
                by_field.setdefault(field, []).append(number)
        goes_on = self.is_among(number for numbers in by_field.values() for number in numbers)
        reads = [
            core.If(at, self.is_among(numbers), self._reads.by_getter(at, source, field, self.held))
            for field, numbers in by_field.items()
        ]
        return core.If(at, goes_on, (core.Assign(at, source, self.held),)), core.Reserve(
            at, (source,), (*reads, *then)
        )


def _any(conditions: Sequence[Expr]) -> Expr:
    half = len(conditions) // 2
    return boolean("or", _any(conditions[:half]), _any(conditions[half:])) if half else conditions[0]
