"""Joins the findings that are the same under both runtimes, so that every format shows them once."""

from collections.abc import Sequence
from dataclasses import dataclass

from scoopcheck.solver.results import Finding, Result, Runtime, Verdict


@dataclass(frozen=True, slots=True)
class Case:
    """A finding, with the schedule of the first of the runtimes under which it was made."""

    finding: Finding
    runtimes: tuple[Runtime, ...]


def cases(results: Sequence[Result]) -> list[Case]:
    """In the order of their verdicts' precedence."""
    found: list[Case] = []
    for result in results:
        for finding in result.findings:
            for index, case in enumerate(found):
                if result.runtime not in case.runtimes and _state(case.finding) == _state(finding):
                    found[index] = Case(case.finding, (*case.runtimes, result.runtime))
                    break
            else:
                found.append(Case(finding, (result.runtime,)))
    return sorted(found, key=lambda case: list(Verdict).index(case.finding.verdict))


def _state(finding: Finding) -> tuple[object, ...]:
    """Which tasks are stuck, where, and on what; not how they got there, nor where a cycle starts."""
    tasks = frozenset((task.task, task.location, task.waits, task.clause) for task in finding.blocked)
    return finding.verdict, finding.message, tasks
