"""Asks Z3 which edges of the wait graph can be taken at all. The queries have guards, and no schedule."""

from scoopcheck.encoder.smtlib import script
from scoopcheck.encoder.terms import Term, Terms
from scoopcheck.solver.bmc.instance import Instance
from scoopcheck.solver.bmc.wait_graph import Edge, Guards
from scoopcheck.solver.z3_backend import Query, SolverStatus, Submission


def never_taken(instance: Instance, guards: Guards) -> set[Edge]:
    """Each model takes some of the edges that are left, until one query shows that none of them can be."""
    terms, settings = Terms(instance.unrolling.terms), instance.settings
    taken = {edge: terms.any(map(terms.all, cases)) for edge, cases in guards.items()}
    left = {edge: formula for edge, formula in taken.items() if isinstance(formula, Term)}
    while left:
        written = script(
            [*instance.relevant.facts, terms.any(left.values())], left.values(), settings.deadline
        )
        query = Query(written, settings.limits.z3_for_edges, settings.limits.z3_megabytes)
        reply = instance.reply(Submission(query, None, settings.deadline), "deadlock", "edges")
        if reply.status is SolverStatus.UNSAT:
            break
        names = dict(zip(left, written.observed, strict=True))
        untaken = {edge: formula for edge, formula in left.items() if reply.values.get(names[edge]) is False}
        left = untaken if reply.status is SolverStatus.SAT and len(untaken) < len(left) else {}
    return {*left, *(edge for edge, formula in taken.items() if formula is False)}
