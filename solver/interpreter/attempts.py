"""What a task reads and changes while it evaluates wait conditions.

That tells whether a failed attempt mattered, when another is worth making, and why a clause was false.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from scoopcheck.frontend.core import Clause
from scoopcheck.frontend.source import Position
from scoopcheck.solver.interpreter.state import Object, Region


@dataclass(slots=True, eq=False, repr=False)
class Attempt:
    """One try at the clauses of one entry. It lies within `outer` if a wait condition made that entry.

    `granted` is the task's count of reserve steps before it. `reads` holds what the current clause has
    read, `versions` the version of each region when it was first read, and `before` the former value of
    each field that was written. A failed attempt keeps its false `clause`, and that clause's `place`.
    If it is `shown`, a schedule has it although it was in vain.
    """

    outer: Attempt | None
    granted: int
    reads: dict[tuple[Object, str], Any] = field(default_factory=dict)
    versions: dict[Region, int] = field(default_factory=dict)
    before: dict[tuple[Object, str], Any] = field(default_factory=dict)
    born: set[Object] = field(default_factory=set)
    read_input: bool = False
    had_effect: bool = False
    clause: Clause | None = None
    place: Position | None = None
    is_over: bool = False
    shown: bool = False

    def read(self, source: Object, name: str, value: Any) -> None:
        if source not in self.born:
            self.reads.setdefault((source, name), value)
            self.versions.setdefault(source.region, source.region.version)

    def write(self, target: Object, name: str) -> None:
        """Comes before the field is written."""
        if target not in self.born:
            self.before.setdefault((target, name), target.fields.get(name))

    def finish(self) -> None:
        """Works out what has changed. New objects, and fields that were put back, are no change."""
        self.is_over = True
        for (target, name), value in self.before.items():
            if target.fields.get(name) != value:
                self.had_effect = True
                target.region.changed()
        if outer := self.outer:
            outer.reads = self.reads | outer.reads
            outer.versions = self.versions | outer.versions
            outer.born |= self.born
            outer.read_input |= self.read_input
            outer.had_effect |= self.had_effect

    @property
    def in_vain(self) -> bool:
        """It failed, and the execution would be the same without it."""
        return self.clause is not None and not self.read_input and not self.had_effect


def left_out(attempt: Attempt | None) -> bool:
    """Whether a schedule leaves out the steps that were taken in `attempt`."""
    while attempt:
        if attempt.in_vain and not attempt.shown:
            return True
        attempt = attempt.outer
    return False


def under_way(attempt: Attempt | None) -> bool:
    """Whether it is too early to ask `left_out`."""
    while attempt and attempt.outer:
        attempt = attempt.outer
    return attempt is not None and not attempt.is_over
