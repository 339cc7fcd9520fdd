"""The second check of an invariant, which shares nothing with the search for it but the formulas."""

from collections.abc import Sequence

from scoopcheck.encoder.smtlib import Script
from scoopcheck.frontend.core import Sort
from scoopcheck.solver.invariants.candidates import Claim
from scoopcheck.solver.invariants.formulas import Formulas, any_of
from scoopcheck.solver.results import InternalError
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.z3_backend import Query, SolverStatus, Submission


def is_confirmed(formulas: Formulas, claims: Sequence[Claim], goal: str, settings: Settings) -> bool:
    """Whether the claims hold after the first step, are kept by every other, and exclude `goal`.

    False means that Z3 gave up. An invariant that is wrong is an internal error.
    """
    assumed = [formulas.holds(claim) for claim in claims]
    checks = {
        "initiation": [any_of(formulas.is_broken(claim, is_initial=True) for claim in claims)],
        "consecution": [*assumed, any_of(formulas.is_broken(claim, is_initial=False) for claim in claims)],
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
