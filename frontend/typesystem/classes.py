"""Classes and their feature tables.

A table maps each final name to a `Member`. Heirs share the members that they leave unchanged, and no
definition is read while a table is built, so that unused features of built-in classes are never parsed.

Dynamic binding goes by seeds: a feature gets one where it is introduced, keeps it through renaming and
redeclaration, and within one class each seed belongs to one member.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import final

from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean

_MEANT_FOR_REDEFINITION = frozenset({"copy", "default_create", "is_equal", "out"})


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
    """A feature of a class. `precursors` are the inherited ones that it redeclares or joins, by parent."""

    name: str
    aliases: tuple[str, ...]
    text: Text
    seeds: frozenset[str]
    deferred: bool
    precursors: tuple[tuple[EiffelClass, Member], ...] = ()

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


@dataclass(frozen=True, slots=True)
class _Inherited:
    parent: EiffelClass
    clause: tree.Parent
    member: Member

    def listed_in(self, names: Sequence[tree.Name]) -> bool:
        return any(name.name == self.member.name for name in names)


class EiffelClass:
    """A class. One that has neither source nor a built-in model is `absent`, and has an empty text.

    `key` is its name, marked if it is a built-in class whose name one of the user's has taken. A
    `constraint` stands for the several constraints of a generic parameter, which are its parents.
    """

    def __init__(
        self,
        decl: tree.ClassDecl,
        key: str,
        find_parent: Callable[[EiffelClass, tree.ClassType], EiffelClass],
        absent: bool = False,
        constraint: bool = False,
    ) -> None:
        self.decl = decl
        self.key = key
        self.absent = absent
        self.constraint = constraint
        self.builtin = decl.position.source.builtin and not absent
        self.name = decl.name.removeprefix("LIBRARY_") if self.builtin else decl.name
        self.written_by_user = not self.builtin and not absent
        self._find_parent = find_parent
        self._listing_ancestors = False

    def __repr__(self) -> str:
        return self.key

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
        return self._by_seed.get(min(member.seeds))

    def with_alias(self, alias: str) -> Sequence[Member]:
        return self._by_alias.get(alias, ())

    @cached_property
    def _by_seed(self) -> Mapping[str, Member]:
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
        inherited = self._inherited()
        members: dict[str, Member] = {}
        for feature in self.decl.features:
            for name in feature.names:
                if name.name in members:
                    raise InputError.at(name.position, f"Class {self.name} declares `{name.name}` twice.")
                redeclared = inherited.get(name.name, [])
                if self._clashes_by_accident(redeclared):
                    hidden = f"{name.name}${self.name}"
                    inherited[hidden] = [
                        replace(i, member=replace(i.member, name=hidden)) for i in redeclared
                    ]
                    redeclared = []
                members[name.name] = self._declared(name, feature, redeclared)
        for final_name, versions in inherited.items():
            if final_name not in members:
                members[final_name] = self._joined(versions)
        if len(self.parents) > 1 and not self.constraint:
            self._select(members, inherited)
        return members

    def _inherited(self) -> dict[str, list[_Inherited]]:
        assert self in self.ancestors
        inherited: dict[str, list[_Inherited]] = {}
        for parent, clause in self.parents:
            renames = {rename.old: rename.new for rename in clause.renames}
            undefined = {name.name for name in clause.undefines}
            if parent.fully_known and not parent.is_builtin("ANY"):
                _check_adaptations(parent, clause)
            for member in parent.members.values():
                if new := renames.get(member.name):
                    member = replace(member, name=new.name, aliases=new.aliases)
                if member.name in undefined:
                    member = replace(member, deferred=True)
                inherited.setdefault(member.name, []).append(_Inherited(parent, clause, member))
        return inherited

    def _clashes_by_accident(self, redeclared: Sequence[_Inherited]) -> bool:
        """Whether the user's feature only shares its name with one that EiffelBase's class does not have."""
        return (
            self.written_by_user
            and bool(redeclared)
            and all(
                inherited.member.name not in _MEANT_FOR_REDEFINITION
                and not inherited.listed_in(inherited.clause.redefines)
                and all(m.text.writer.builtin and not m.deferred for m in inherited.member.lineage())
                for inherited in redeclared
            )
        )

    def _declared(
        self, name: tree.FeatureName, feature: tree.Feature, redeclared: Sequence[_Inherited]
    ) -> Member:
        seeds = frozenset(seed for inherited in redeclared for seed in inherited.member.seeds)
        return Member(
            name.name,
            name.aliases or (redeclared[0].member.aliases if redeclared else ()),
            Text(self, name.name, name.position, feature),
            seeds or frozenset({f"{self.key}.{name.name}"}),
            feature.kind == "deferred",
            tuple((inherited.parent, inherited.member) for inherited in redeclared),
        )

    def _joined(self, versions: Sequence[_Inherited]) -> Member:
        first = versions[0].member
        if len(versions) == 1 or all(version.member is first for version in versions):
            return first
        effective = [version.member for version in versions if not version.member.deferred]
        chosen = effective[0] if effective else first
        for rival in effective[1:]:
            if rival.text is chosen.text or _redeclares(chosen, rival):
                continue
            if _redeclares(rival, chosen) or (chosen.text.writer.builtin and not rival.text.writer.builtin):
                chosen = rival
            elif not rival.text.writer.builtin and not self.constraint:
                raise InputError.at(
                    self.decl.position,
                    f"Class {self.name} inherits two features named `{rival.name}`, from "
                    f"{chosen.text.writer.name} and {rival.text.writer.name}. Rename or undefine one.",
                )
        others = tuple((v.parent, v.member) for v in versions if v.member.text is not chosen.text)
        return replace(
            chosen,
            seeds=frozenset(seed for version in versions for seed in version.member.seeds),
            aliases=tuple(dict.fromkeys(alias for version in versions for alias in version.member.aliases)),
            precursors=chosen.precursors + others,
        )

    def _select(self, members: dict[str, Member], inherited: Mapping[str, Sequence[_Inherited]]) -> None:
        """Leaves a seed that several members share to the selected one. The others start a new line."""
        claims: dict[str, list[str]] = {}
        for name, member in members.items():
            for seed in member.seeds:
                claims.setdefault(seed, []).append(name)

        def rank(name: str) -> tuple[bool, bool]:
            versions = inherited.get(name, ())
            selected = any(version.listed_in(version.clause.selects) for version in versions)
            return selected, any(version.clause.conforming for version in versions)

        for seed, names in claims.items():
            if len(names) > 1:
                winner = max(names, key=rank)
                for name in names:
                    if name != winner:
                        seeds = members[name].seeds - {seed} | {f"{self.key}.{name}"}
                        members[name] = replace(members[name], seeds=seeds)


def _redeclares(newer: Member, older: Member) -> bool:
    return any(member.text is older.text for member in newer.lineage())


def _check_adaptations(parent: EiffelClass, clause: tree.Parent) -> None:
    named = [(rename.position, rename.old, parent.members.keys()) for rename in clause.renames]
    final_names = {*parent.members, *(rename.new.name for rename in clause.renames)}
    for position, name, known in (
        *named,
        *((n.position, n.name, final_names) for n in clause.undefines + clause.redefines + clause.selects),
    ):
        if name not in known:
            raise InputError.at(
                position, f"Class {parent.name} has no feature `{name}`.{did_you_mean(name, sorted(known))}"
            )
