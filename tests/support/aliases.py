"""Runs the alias analysis on programs that are written as text."""

import tempfile
from pathlib import Path

from scoopcheck import alias
from scoopcheck.frontend.alias_queries.load import calculus_problem
from scoopcheck.frontend.calculus.grammar import parse_queries
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Source
from scoopcheck.solver.aliasing.analysis import analyse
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
        write_classes(folder, text)
        for file in Path(folder).iterdir():
            for number, line in enumerate(file.read_text().splitlines(), 1):
                if "-- here" in line:
                    options["at"] = f"{file.name}:{number}"
        return alias(folder, list(queries), **options)


def answers(result):
    return {row.query: row.alias.answer for row in result.queries}
