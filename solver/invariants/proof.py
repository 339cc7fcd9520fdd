"""Which findings an inductive invariant rules out, under both runtimes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from scoopcheck.frontend.core import Program
from scoopcheck.solver.budget import SAMPLED_STEPS, VARIABLES_FOR_RICH_GUESSES, Allowance
from scoopcheck.solver.invariants.candidates import Candidates, Claim
from scoopcheck.solver.invariants.confirmation import is_confirmed
from scoopcheck.solver.invariants.extraction import extract
from scoopcheck.solver.invariants.formulas import Formulas, any_of
from scoopcheck.solver.invariants.paths import OutOfScope
from scoopcheck.solver.invariants.search import Search
from scoopcheck.solver.invariants.session import OutOfWork
from scoopcheck.solver.invariants.steps import Ending
from scoopcheck.solver.invariants.system import System, counted
from scoopcheck.solver.invariants.walks import State, Walker
from scoopcheck.solver.invariants.wording import in_words
from scoopcheck.solver.results import MOST_REGIONS, Verdict
from scoopcheck.solver.settings import Settings

_GOALS = (Ending.FORBIDDEN, Ending.WAITS)
"""The paths without which there is no deadlock or failure, and then no stall."""
_OUT_OF_WORK = "the search ran out of work; a larger --timeout gives it more"


@dataclass(frozen=True, slots=True)
class Proof:
    """`invariant` is in the user's names. The root makes so many `regions`.

    `obstacle` says why no more is `proved`.
    """

    proved: tuple[Verdict, ...] = ()
    invariant: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    regions: int = 0
    obstacle: str = ""


def prove(program: Program, settings: Settings, with_stalls: bool = True) -> Proof:
    limits, is_alone = settings.limits, bool(program.parameters)
    try:
        graph = extract(program, Allowance(limits.invariant_steps(is_alone)), settings.deadline)
    except OutOfScope as reason:
        return Proof(obstacle=str(reason))
    system = counted(graph)
    walker = Walker(system)
    samples = list(_samples(walker))
    if walker.forbidden:
        return Proof(obstacle=f"this was not ruled out: {walker.forbidden.reason}")
    formulas = Formulas(system)
    goals = [formulas.is_forbidden(), formulas.is_stalled()][: 1 + (with_stalls and not walker.met_stall)]
    needed = next((index for index, goal in enumerate(_GOALS) if system.ending_in(goal)), len(_GOALS))
    invariants: list[list[Claim]] = [[] for _ in goals[:needed]]
    try:
        _find(invariants, system, formulas, samples, goals, settings, is_alone)
        obstacle = _obstacle(system, len(invariants))
    except OutOfWork:
        obstacle = _OUT_OF_WORK
    claims = list(dict.fromkeys(claim for each in invariants for claim in each))
    if not invariants:
        return Proof(obstacle=obstacle)
    goal = any_of(goals[: len(invariants)])
    if len(invariants) > needed and not is_confirmed(formulas, claims, goal, settings):
        return Proof(obstacle=_OUT_OF_WORK)
    proved = (Verdict.DEADLOCK, Verdict.FAILURE, Verdict.STALL)[: len(invariants) + 1]
    shared = {name.region for name in graph.layout.initial}
    regions = 0 if is_alone else len(shared) + walker.tasks_of_set_up(MOST_REGIONS)
    return Proof(proved, in_words(system, graph.layout, claims), graph.assumptions, regions, obstacle)


def _samples(walker: Walker) -> Iterator[State]:
    left, walks = SAMPLED_STEPS, 0
    while left > 0 and not walker.forbidden:
        states = list(walker.from_start(spread=walks % 8, steps=SAMPLED_STEPS // 4))
        left, walks = left - max(len(states), SAMPLED_STEPS // 40), walks + 1
        yield from states


def _find(
    found: list[list[Claim]],
    system: System,
    formulas: Formulas,
    samples: Sequence[State],
    goals: Sequence[str],
    settings: Settings,
    is_alone: bool,
) -> None:
    """Adds to `found` an invariant for each further goal, until one has none. Raises `OutOfWork`."""
    questions = Allowance(settings.limits.invariant_questions(is_alone))
    for is_rich in (False, True)[: 1 + (len(system.variables) <= VARIABLES_FOR_RICH_GUESSES)]:
        if len(found) < len(goals):
            candidates = Candidates(system, samples, is_rich)
            search = Search(system, formulas, candidates, questions, settings.deadline)
            while len(found) < len(goals) and (claims := search.invariant(goals[len(found)])) is not None:
                found.append(claims)


def _obstacle(system: System, excluded: int) -> str:
    if excluded:
        return "a stall was not ruled out" if excluded < len(_GOALS) else ""
    reasons = dict.fromkeys(each.reason for each in system.ending_in(Ending.FORBIDDEN))
    return f"not all of this was ruled out: {'; '.join(reasons)}"
