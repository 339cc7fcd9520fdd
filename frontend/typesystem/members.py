"""Features, as they are written and as a class has them.

Dynamic binding goes by seeds: a feature gets one where it is introduced, keeps it through renaming and
redeclaration, and within one class each seed belongs to one member.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, final

from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree

if TYPE_CHECKING:
    from scoopcheck.frontend.typesystem.classes import EiffelClass


@final
@dataclass(frozen=True, slots=True, eq=False)
class Text:
    """A feature as it is written, in the class `writer`."""

    writer: EiffelClass
    name: str
    position: Position
    feature: tree.Feature

    @property
    def definition(self) -> tree.Definition:
        return self.feature.definition


@final
@dataclass(frozen=True, slots=True, eq=False)
class Member:
    """A feature of a class. `precursors` are the inherited ones that it redeclares or joins, by parent.

    Repeated inheritance may give a class several copies of a routine. Each then uses the features that came
    with it through its parent: `replicas` has their seeds, by the seeds that they had where it was written.
    A once routine of a non-conforming parent is `replicated_in` the heir, and has its own result there.
    """

    name: str
    aliases: tuple[str, ...]
    text: Text
    seeds: frozenset[str]
    deferred: bool
    precursors: tuple[tuple[EiffelClass, Member], ...] = ()
    replicas: Mapping[str, str] = field(default_factory=dict)
    replicated_in: EiffelClass | None = None

    @property
    def is_attribute(self) -> bool:
        return self.text.feature.kind == "attribute"

    @property
    def is_constant(self) -> bool:
        return self.text.feature.kind == "constant"

    def lineage(self) -> Iterator[Member]:
        """This member and all that it redeclares, directly or not, once for each text."""
        seen, members = set(), [self]
        for member in members:
            if member.text not in seen:
                seen.add(member.text)
                yield member
            members += [precursor for _, precursor in member.precursors if precursor not in members]


def replica_mark(replicas: Mapping[str, str]) -> str:
    """What sets apart the keys of the copies of one text."""
    return "".join(f" with {seed}" for seed in sorted(replicas.values()))
