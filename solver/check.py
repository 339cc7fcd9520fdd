"""The check of a program: which engine runs next, and when to stop.

The engines take turns, in rounds. Each round has a larger budget of work than the one before, so a hard
question never keeps an easy one waiting for long. Only the timeout reads the clock.
"""

from collections import deque
from collections.abc import Sequence

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import OutOfTime
from scoopcheck.frontend.python_limits import room_for_engines
from scoopcheck.solver.abstraction.engine import AbstractInterpretation
from scoopcheck.solver.bmc.engine import BoundedModelChecking
from scoopcheck.solver.budget import Budget, Limits, growing_budgets
from scoopcheck.solver.engine import Engine, EngineFactory
from scoopcheck.solver.evidence import Evidence, Exhausted, Fact
from scoopcheck.solver.interpreter.engine import Simulation
from scoopcheck.solver.results import Resource, Result, Runtime
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.stopwatch import Stopwatch
from scoopcheck.solver.verdict import verdict_of

ENGINES: dict[str, Sequence[EngineFactory]] = {
    "auto": (BoundedModelChecking, AbstractInterpretation, Simulation),
    "smt": (BoundedModelChecking, AbstractInterpretation),
    "bmc": (BoundedModelChecking,),
}

_ADVICE = "raise --timeout, or try a smaller instance with --set, or a smaller --bound"
_OUT_OF_TIME = Exhausted(Resource.TIME, f"time ran out; {_ADVICE}", halts=True)
_OUT_OF_ROUNDS = Exhausted(Resource.WORK, "the work allowed ran out", halts=True)


def check(program: Program, settings: Settings) -> tuple[Result, ...]:
    """One result for each runtime."""
    stopwatch = Stopwatch(settings.on_progress)
    engines = [engine(program, settings, stopwatch) for engine in ENGINES[settings.engine]]
    evidence = {runtime: Evidence(runtime, settings.aim) for runtime in settings.runtimes}
    try:
        with room_for_engines():
            ending = _run_rounds(engines, evidence, settings.limits)
    except OutOfTime:
        ending = [_OUT_OF_TIME]
    return tuple(verdict_of(each | ending, stopwatch.seconds()) for each in evidence.values())


def _run_rounds(engines: Sequence[Engine], evidence: dict[Runtime, Evidence], limits: Limits) -> list[Fact]:
    """Goes on until every question is answered, or no engine asks for a larger budget."""
    for budget in growing_budgets(limits):
        for engine in engines:
            _take_turn(engine, evidence, budget)
        if not any(each.needs_more_than(budget) for each in evidence.values()):
            return []
    return [_OUT_OF_ROUNDS]


def _take_turn(engine: Engine, evidence: dict[Runtime, Evidence], budget: Budget) -> None:
    """Runs an engine until it has nothing to add, a step for each runtime in turn."""
    runtimes = deque(evidence)
    while runtimes:
        runtime = runtimes.popleft()
        if not evidence[runtime].is_final and (facts := engine.advance(evidence[runtime], budget)):
            evidence[runtime] |= facts
            runtimes.append(runtime)
