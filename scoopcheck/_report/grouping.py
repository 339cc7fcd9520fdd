"""Joins the findings that are the same under both runtimes, so that every format shows them once."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from scoopcheck.solver.results import Blocked, Finding, Location, Result, Runtime, Verdict


@dataclass(frozen=True, slots=True)
class JointFinding:
    """A finding and the runtimes under which it was made. Its schedule is that of the first."""

    finding: Finding
    runtimes: tuple[Runtime, ...]


def joint_findings(results: Sequence[Result]) -> list[JointFinding]:
    """The distinct findings of `results`, in the order of their verdicts' precedence."""
    found: list[JointFinding] = []
    for result in results:
        for finding in result.findings:
            for index, joint in enumerate(found):
                if result.runtime not in joint.runtimes and _state(joint.finding) == _state(finding):
                    found[index] = JointFinding(joint.finding, (*joint.runtimes, result.runtime))
                    break
            else:
                found.append(JointFinding(finding, (result.runtime,)))
    return sorted(found, key=lambda joint: list(Verdict).index(joint.finding.verdict))


def _state(finding: Finding) -> tuple[object, ...]:
    """The key by which findings are equal: what kinds of task are stuck, where, and on what."""
    tasks = Counter((_kind(task.task), task.location, _kinds(task.waits)) for task in finding.blocked)
    return finding.verdict, finding.message, finding.needs, tasks


def is_variant(joint: JointFinding, of: JointFinding) -> bool:
    """Whether the other runtime has the same tasks stuck on the same regions, but on other lines.

    That is the rule for a cycle of nested reservations: rq waits to reserve, and qoq at the first query.
    """

    def blockage(finding: Finding) -> tuple[object, ...]:
        tasks = Counter(
            (_kind(task.task), _kinds(task.waits), task.clause, *_held_since(task))
            for task in finding.blocked
        )
        return finding.verdict, finding.needs, tasks

    is_hang = joint.finding.verdict in (Verdict.DEADLOCK, Verdict.STALL)
    return (
        is_hang
        and set(joint.runtimes).isdisjoint(of.runtimes)
        and blockage(joint.finding) == blockage(of.finding)
    )


def _held_since(task: Blocked) -> list[Location]:
    return [at for frame in task.stack for region, at in frame.reserved if region not in task.waits]


def _kind(name: str) -> str:
    """The name of a task or a region without its numbers: FORK#1.use(2) gives FORK.use."""
    return re.sub(r"#\d+|\(\d+\)", "", name)


def _kinds(names: Sequence[str]) -> tuple[str, ...]:
    return tuple(sorted(map(_kind, names)))
