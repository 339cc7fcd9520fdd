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
from scoopcheck.solver.budget import GLANCE, Budget, growing_budgets
from scoopcheck.solver.engine import Engine, EngineFactory
from scoopcheck.solver.evidence import Evidence, Exhausted
from scoopcheck.solver.interpreter.engine import FewSchedules, Simulation
from scoopcheck.solver.invariants.engine import InductiveInvariants
from scoopcheck.solver.results import Resource, Result, Runtime
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.states.engine import SearchOfStates
from scoopcheck.solver.stopwatch import Stopwatch
from scoopcheck.solver.verdict import verdict_of

ENGINES: dict[str, Sequence[EngineFactory]] = {
    "auto": (
        SearchOfStates,
        FewSchedules,
        BoundedModelChecking,
        AbstractInterpretation,
        InductiveInvariants,
        Simulation,
    ),
    "smt": (BoundedModelChecking, AbstractInterpretation, InductiveInvariants),
    "invariants": (InductiveInvariants,),
    "states": (SearchOfStates,),
    "bmc": (BoundedModelChecking,),
}

_ADVICE = "raise --timeout, or try a smaller instance with --set, or a smaller --bound"
_OUT_OF_TIME = Exhausted(Resource.TIME, f"time ran out; {_ADVICE}", halts=True)
OUT_OF_ROUNDS = Exhausted(Resource.WORK, "the work allowed ran out", halts=True)


def check(program: Program, settings: Settings) -> tuple[Result, ...]:
    """One result for each runtime."""
    stopwatch = Stopwatch(settings.on_progress)
    evidence = gather_evidence(program, settings, stopwatch)
    return tuple(verdict_of(each, stopwatch.seconds()) for each in evidence)


def gather_evidence(program: Program, settings: Settings, stopwatch: Stopwatch) -> list[Evidence]:
    """Goes on under each runtime until every question is answered, or no engine asks for a larger budget."""
    engines = [engine(program, settings, stopwatch) for engine in ENGINES[settings.engine]]
    evidence = {runtime: Evidence(runtime, settings.aim) for runtime in settings.runtimes}
    unfinished, shortage = list(evidence), OUT_OF_ROUNDS
    try:
        with room_for_engines():
            for budget in growing_budgets(settings.limits, GLANCE if settings.engine == "auto" else 0):
                for engine in engines:
                    _take_turn(engine, unfinished, evidence, budget)
                unfinished = [runtime for runtime in unfinished if evidence[runtime].needs_more_than(budget)]
                if not unfinished:
                    break
    except OutOfTime:
        shortage = _OUT_OF_TIME
    for runtime in unfinished:
        evidence[runtime] |= [shortage]
    return list(evidence.values())


def _take_turn(
    engine: Engine, runtimes: Sequence[Runtime], evidence: dict[Runtime, Evidence], budget: Budget
) -> None:
    """Runs an engine until it has nothing to add, a step for each runtime in turn."""
    queue = deque(runtimes)
    while queue:
        runtime = queue.popleft()
        if not evidence[runtime].is_final and (facts := engine.advance(evidence[runtime], budget)):
            evidence[runtime] |= facts
            queue.append(runtime)
