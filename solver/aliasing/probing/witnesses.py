"""Reads the branches, iterations and schedule of a witness out of the replay of a probed program."""

from dataclasses import replace

from scoopcheck.solver.aliasing.probing.instrumentation import (
    ATTEMPT,
    ATTEMPT_LEFT,
    ELSE,
    ITERATION,
    LOOP,
    LOOP_LEFT,
    MARKS,
    THEN,
)
from scoopcheck.solver.aliasing.probing.reads import FOUND, PROBE
from scoopcheck.solver.aliasing.results import Branch, Iterations, Witness
from scoopcheck.solver.results import Finding, Runtime, Step

_HIDDEN_INPUTS = (*MARKS, PROBE, "choice")


def witness_of(finding: Finding, runtime: Runtime, concurrent: bool) -> Witness:
    decisions: list[Branch | Iterations] = []
    open_loops: dict[tuple[int, ...], list[int]] = {}
    loops_at_attempt: dict[tuple[int, ...], list[int]] = {}
    for step in finding.schedule:
        origin, loops = step.detail if step.action == "input" else "", open_loops.setdefault(step.task_id, [])
        if origin in (THEN, ELSE):
            decisions.append(Branch(step.task, step.location, "then" if origin == THEN else "else"))
        elif origin == LOOP:
            loops.append(len(decisions))
            decisions.append(Iterations(step.task, step.location, 0))
        elif origin == ITERATION and isinstance(loop := decisions[loops[-1]], Iterations):
            decisions[loops[-1]] = replace(loop, count=loop.count + 1)
        elif origin == LOOP_LEFT:
            loops.pop()
        elif origin == ATTEMPT:
            loops_at_attempt.setdefault(step.task_id, []).append(len(loops))
        elif origin == ATTEMPT_LEFT:
            del loops[loops_at_attempt[step.task_id].pop() :]
    return Witness(runtime, tuple(decisions), tuple(s for s in finding.schedule if _is_shown(s, concurrent)))


def _is_shown(step: Step, concurrent: bool) -> bool:
    if step.action == "input":
        return step.detail not in _HIDDEN_INPUTS
    return concurrent and (step.action, step.detail) != ("fail", FOUND)
