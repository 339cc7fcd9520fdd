"""Classes and their features, which refer to each other. What a class inherits is worked out on first use.

Dynamic binding goes by seeds: a feature gets one where it is introduced, keeps it through renaming and
redeclaration, and within one class each seed belongs to one member.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import final

from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree


@final
@dataclass(frozen=True, slots=True, eq=False)
class FeatureText:
    """A feature as it is written, in the class `writer`."""

    writer: EiffelClass
    name: str
    position: Position
    feature: tree.Feature

    @property
    def definition(self) -> tree.Definition:
        return self.feature.definition

    @property
    def is_builtin(self) -> bool:
        """A stub may give a built-in class a feature that is not."""
        return self.position.source.builtin

    @property
    def is_external(self) -> bool:
        """Whether it is an `external` routine of the user's, which has no source."""
        routine = None if self.is_builtin else self.definition.routine
        return routine is not None and routine.kind == "external"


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
    text: FeatureText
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


class EiffelClass:
    """A class. One that has neither source nor a built-in model is `absent`, and has an empty text.

    `key` is its name, marked if it is a built-in class whose name one of the user's has taken. A
    `constraint` stands for the several constraints of a generic parameter, which are its parents. An absent
    class may stand for the result of a call with no signature, which it is `inferred_from`.
    """

    def __init__(
        self,
        decl: tree.ClassDecl,
        key: str,
        find_parent: Callable[[EiffelClass, tree.ClassType], EiffelClass],
        feature_table: Callable[[EiffelClass], Mapping[str, Member]],
        absent: bool = False,
        constraint: bool = False,
        inferred_from: str = "",
    ) -> None:
        self.decl = decl
        self.key = key
        self.absent = absent
        self.constraint = constraint
        self.inferred_from = inferred_from
        self.builtin = decl.position.source.builtin and not absent
        self.name = decl.name.removeprefix("LIBRARY_") if self.builtin else decl.name
        self.written_by_user = not self.builtin and not absent
        self._find_parent = find_parent
        self._feature_table = feature_table
        self._listing_ancestors = False

    def __repr__(self) -> str:
        return self.key

    def is_from_stub(self, position: Position) -> bool:
        """Whether a part of its text was put in by a stub."""
        return position.source is not self.decl.position.source

    def is_builtin(self, *names: str) -> bool:
        return self.builtin and self.name in names

    @cached_property
    def parents(self) -> tuple[tuple[EiffelClass, tree.Parent], ...]:
        clauses = self.decl.parents
        if not any(clause.conforming for clause in clauses) and not self.is_builtin("ANY"):
            clauses = (*clauses, tree.Parent(self.decl.position, tree.ClassType(self.decl.position, "ANY")))
        return tuple((self._find_parent(self, clause.type), clause) for clause in clauses)

    @cached_property
    def ancestors(self) -> Mapping[EiffelClass, bool]:
        """This class and all that it inherits from, each with whether it conforms to it."""
        if self._listing_ancestors:
            raise InputError.at(self.decl.position, f"Class {self.name} inherits from itself.")
        self._listing_ancestors = True
        found = {self: True}
        try:
            for parent, clause in self.parents:
                for ancestor, conforming in parent.ancestors.items():
                    found[ancestor] = found.get(ancestor, False) or (conforming and clause.conforming)
        finally:
            self._listing_ancestors = False
        return found

    @cached_property
    def absent_ancestor(self) -> EiffelClass | None:
        return next((ancestor for ancestor in self.ancestors if ancestor.absent), None)

    @cached_property
    def fully_known(self) -> bool:
        """Whether a feature that is not in the table cannot exist: built-in classes may lack some."""
        return all(cls.written_by_user or cls.is_builtin("ANY") for cls in self.ancestors)

    @cached_property
    def _kernel_ancestors(self) -> frozenset[str]:
        return frozenset(ancestor.name for ancestor in self.ancestors if ancestor.builtin)

    def descends_from(self, builtin_name: str) -> bool:
        return builtin_name in self._kernel_ancestors

    def version(self, member: Member) -> Member | None:
        """What a member of an ancestor is bound to in this class."""
        if self.members.get(member.name) is member:
            return member
        return self.by_seed.get(min(member.seeds))

    def with_alias(self, alias: str) -> Sequence[Member]:
        return self._by_alias.get(alias, ())

    @cached_property
    def by_seed(self) -> Mapping[str, Member]:
        return {seed: member for member in self.members.values() for seed in member.seeds}

    @cached_property
    def _by_alias(self) -> Mapping[str, list[Member]]:
        found: dict[str, list[Member]] = {}
        for member in self.members.values():
            for alias in member.aliases:
                found.setdefault(alias, []).append(member)
        return found

    @cached_property
    def members(self) -> Mapping[str, Member]:
        return self._feature_table(self)


def replica_mark(replicas: Mapping[str, str]) -> str:
    """What sets apart the keys of the copies of one text."""
    return "".join(f" with {seed}" for seed in sorted(replicas.values()))
