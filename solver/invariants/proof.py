"""Which findings an inductive invariant rules out, under both runtimes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from scoopcheck.frontend.core import Program, Sort
from scoopcheck.solver.budget import SAMPLED_STEPS, Allowance
from scoopcheck.solver.invariants.candidates import Candidates, Claim
from scoopcheck.solver.invariants.extraction import extract
from scoopcheck.solver.invariants.formulas import STARTED, Formulas, any_of
from scoopcheck.solver.invariants.paths import OutOfScope
from scoopcheck.solver.invariants.search import Search
from scoopcheck.solver.invariants.session import OutOfWork
from scoopcheck.solver.invariants.steps import Ending
from scoopcheck.solver.invariants.system import System, counted
from scoopcheck.solver.invariants.walks import State, Walker
from scoopcheck.solver.invariants.wording import in_words
from scoopcheck.solver.results import InternalError, Verdict
from scoopcheck.solver.settings import Settings


@dataclass(frozen=True, slots=True)
class Proof:
    """`invariant` is in the user's names. If not all is `proved`, `obstacle` says why."""

    proved: tuple[Verdict, ...] = ()
    invariant: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    obstacle: str = ""
    is_out_of_work: bool = False


def prove(program: Program, settings: Settings, with_stalls: bool = True) -> Proof:
    limits, is_alone = settings.limits, bool(program.parameters)
    try:
        graph = extract(program, Allowance(limits.invariant_steps(is_alone)), settings.deadline)
    except OutOfScope as reason:
        return Proof(obstacle=str(reason))
    system = counted(graph)
    walker = Walker(system)
    samples = list(_samples(walker))
    if walker.met_forbidden:
        return Proof(obstacle="a task may fail, or do what invariants do not model")
    formulas = Formulas(system)
    goals = [formulas.is_forbidden()]
    if with_stalls and not walker.met_stall:
        goals.append(formulas.is_stalled())
    questions = Allowance(limits.invariant_questions(is_alone))
    invariants, is_out_of_work = _find(system, formulas, samples, goals, questions, settings)
    claims = list(dict.fromkeys(claim for each in invariants for claim in each))
    goals = goals[: len(invariants)]
    is_trivial = not any(map(system.ending_in, (Ending.FORBIDDEN, Ending.WAITS)[: len(goals)]))
    if not goals or not (is_trivial or is_confirmed(formulas, claims, any_of(goals), settings)):
        return Proof(obstacle="no invariant was found", is_out_of_work=is_out_of_work)
    proved = (Verdict.DEADLOCK, Verdict.FAILURE, Verdict.STALL)[: len(goals) + 1]
    obstacle = "" if Verdict.STALL in proved else "no invariant was found that rules out a stall"
    return Proof(proved, in_words(system, graph.layout, claims), graph.assumptions, obstacle, is_out_of_work)


def _samples(walker: Walker) -> Iterator[State]:
    left, walks = SAMPLED_STEPS, 0
    while left > 0 and not walker.met_forbidden:
        states = list(walker.from_start(spread=walks % 8, steps=SAMPLED_STEPS // 4))
        left, walks = left - max(len(states), SAMPLED_STEPS // 40), walks + 1
        yield from states


def _find(
    system: System,
    formulas: Formulas,
    samples: Sequence[State],
    goals: Sequence[str],
    questions: Allowance,
    settings: Settings,
) -> tuple[list[list[Claim]], bool]:
    """An invariant for each of the first goals, and whether the work ran out."""
    found: list[list[Claim]] = []
    for ending in (Ending.FORBIDDEN, Ending.WAITS)[: len(goals)]:
        if system.ending_in(ending):
            break
        found.append([])
    try:
        for is_rich in (False, True):
            if len(found) < len(goals):
                search = Search(
                    system, formulas, Candidates(system, samples, is_rich), questions, settings.deadline
                )
                while len(found) < len(goals) and (claims := search.invariant(goals[len(found)])) is not None:
                    found.append(claims)
    except OutOfWork:
        return found, True
    return found, False


def is_confirmed(formulas: Formulas, claims: Sequence[Claim], goal: str, settings: Settings) -> bool:
    """Asks a new solver whether the claims hold at first, are kept by every step, and exclude `goal`."""
    from scoopcheck.encoder.smtlib import Script
    from scoopcheck.solver.z3_backend import Query, SolverStatus, Submission

    assumed = [formulas.holds(claim) for claim in claims]
    checks = {
        "initiation": [f"(not {STARTED})", any_of(formulas.is_broken(claim, True) for claim in claims)],
        "consecution": [*assumed, any_of(formulas.is_broken(claim, False) for claim in claims)],
        "goal": [*assumed, goal],
    }
    limits = settings.limits
    for name, assertions in checks.items():
        text = formulas.preamble + "".join(f"(assert {each})\n" for each in assertions)
        script = Script(text, (), frozenset({Sort.BOOL, Sort.INT}), is_linear=True)
        query = Query(script, limits.z3_for_cuts, limits.z3_megabytes)
        reply = Submission(query, None, settings.deadline).reply()
        if settings.on_query:
            settings.on_query(f"invariant-{name}.smt2", query.as_file(reply))
        if reply.status is SolverStatus.SAT:
            raise InternalError(f"an invariant does not pass its check of {name}")
        if reply.status is not SolverStatus.UNSAT:
            return False
    return True
