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

    `granted` is the task's count of reserve steps before it, and `regions` are those of the entry. `reads`
    holds what the current clause has read, `versions` the version of each region when it was first read,
    `before` the former value of each field that was written, and `inputs` the origins of its inputs. If it
    `may_wake`, it has reserved further regions under `qoq`, which wakes their sleepers.

    A failed attempt keeps its false `clause`, and that clause's `place`. If it is `shown`, a schedule has
    it although it was in vain.
    """

    outer: Attempt | None
    granted: int
    regions: tuple[Region, ...]
    reads: dict[tuple[Object, str], Any] = field(default_factory=dict)
    versions: dict[Region, int] = field(default_factory=dict)
    before: dict[tuple[Object, str], Any] = field(default_factory=dict)
    born: set[Object] = field(default_factory=set)
    inputs: dict[str, None] = field(default_factory=dict)
    may_wake: bool = False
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

    def note_reserved(self, regions: tuple[Region, ...]) -> None:
        self.may_wake |= any(not region.hidden and region not in self.regions for region in regions)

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
            outer.inputs |= self.inputs
            outer.may_wake |= self.may_wake
            outer.had_effect |= self.had_effect

    def is_within(self, other: Attempt | None) -> bool:
        return self is other or (self.outer is not None and self.outer.is_within(other))

    def changed_regions(self) -> list[Region]:
        """Those that it read, and that have been written to since."""
        return [region for region, seen in self.versions.items() if region.version != seen]

    @property
    def in_vain(self) -> bool:
        """It failed, and the execution would be the same without it."""
        return self.clause is not None and not (self.inputs or self.had_effect or self.may_wake)


def left_out(attempt: Attempt | None) -> bool:
    """Whether a schedule leaves out the steps that were taken in `attempt`."""
    while attempt:
        if attempt.in_vain and not attempt.shown:
            return True
        attempt = attempt.outer
    return False
