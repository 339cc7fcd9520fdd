"""Runs the alias analysis on programs that are written as text."""

import tempfile
from dataclasses import replace
from pathlib import Path

from scoopcheck import alias
from scoopcheck.frontend import core
from scoopcheck.frontend.alias_queries.load import EiffelOptions, calculus_problem, load_problem
from scoopcheck.frontend.calculus.grammar import parse_queries
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Source
from scoopcheck.solver.aliasing.analysis import analyse
from scoopcheck.solver.aliasing.probing.instrumentation import rewritten
from scoopcheck.solver.aliasing.results import AliasEngine
from scoopcheck.solver.evidence import Aim
from scoopcheck.solver.settings import Settings
from support.programs import write_classes


def of_calculus(text, queries=(), at=None, engine="fixpoint", cut=None, bound=4, prove=False, **settings):
    problem = calculus_problem(Source("test.alias", text), at, parse_queries(queries), Deadline())
    return analyse(problem, AliasEngine(engine), cut, Settings(aim=Aim(bound, prove), **settings))


def of_eiffel(text, queries=(), **options):
    """A line of the text that holds `-- here` is the point."""
    with tempfile.TemporaryDirectory() as folder:
        return alias(folder, list(queries), **{"at": _point_in(write_classes(folder, text))} | options)


def eiffel_problem(text, queries, routine=None):
    """The problem that `of_eiffel` solves with all contracts. A routine named `quit` is an `Exit`."""

    def rewrite(holder, old):
        return [core.Exit(old.position, core.Const(0)) if holder.name == "quit" else old]

    with tempfile.TemporaryDirectory() as folder:
        at, options = _point_in(write_classes(folder, text)), EiffelOptions(routine, None, None, {}, True)
        problem = load_problem([folder], at, list(queries), options, Deadline())
    return replace(problem, program=rewritten(problem.program, rewrite))


def _point_in(folder):
    for file in Path(folder).iterdir():
        for number, line in enumerate(file.read_text().splitlines(), 1):
            if "-- here" in line:
                return f"{file.name}:{number}"
    return None


def answers(result):
    return {row.query: row.alias.answer for row in result.queries}
