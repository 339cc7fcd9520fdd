"""Runs the alias analysis on programs that are written as text."""

import tempfile
from pathlib import Path

from scoopcheck.frontend.calculus.grammar import parse_queries
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Source
from scoopcheck.solver.aliasing.analysis import analyse, answer
from scoopcheck.solver.aliasing.loading import calculus_subject
from scoopcheck.solver.aliasing.results import Engine
from scoopcheck.solver.evidence import Aim
from scoopcheck.solver.settings import Settings
from support.programs import write_classes


def of_calculus(text, queries=(), at=None, engine="fixpoint", cut=None, bound=4):
    subject = calculus_subject(Source("test.alias", text), at, parse_queries(queries), Deadline())
    return answer(subject, Engine(engine), cut, Settings(aim=Aim(bound)))


def of_eiffel(text, queries=(), **options):
    """A line of the text that holds `-- here` is the point."""
    with tempfile.TemporaryDirectory() as folder:
        write_classes(folder, text)
        for file in Path(folder).iterdir():
            for number, line in enumerate(file.read_text().splitlines(), 1):
                if "-- here" in line:
                    options["at"] = f"{file.name}:{number}"
        return analyse([folder], queries=list(queries), **options)


def answers(result):
    return {row.query: row.alias.answer for row in result.queries}
