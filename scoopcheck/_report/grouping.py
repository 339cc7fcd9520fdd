"""Joins the findings that are the same under both runtimes, so that every format shows them once."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from scoopcheck.solver.results import Blocked, Finding, Location, Result, Runtime, Verdict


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
    """What kinds of task are stuck, where, and on what; not which ones, nor how they got there."""
    tasks = Counter((_kind(task.task), task.location, _kinds(task.waits)) for task in finding.blocked)
    return finding.verdict, finding.message, tasks


def is_variant(case: Case, of: Case) -> bool:
    """Whether the other runtime has the same tasks stuck on the same regions, but on other lines.

    That is the rule for a cycle of nested reservations: rq waits to reserve, and qoq at the first query.
    """

    def plight(finding: Finding) -> tuple[object, ...]:
        tasks = Counter(
            (_kind(task.task), _kinds(task.waits), task.clause, *_held_since(task))
            for task in finding.blocked
        )
        return finding.verdict, tasks

    is_hang = case.finding.verdict != Verdict.FAILURE
    return (
        is_hang and set(case.runtimes).isdisjoint(of.runtimes) and plight(case.finding) == plight(of.finding)
    )


def _held_since(task: Blocked) -> list[Location]:
    return [at for frame in task.stack for region, at in frame.reserved if region not in task.waits]


def _kind(name: str) -> str:
    return re.sub(r"#\d+|\(\d+\)", "", name)


def _kinds(names: Sequence[str]) -> tuple[str, ...]:
    return tuple(sorted(map(_kind, names)))
