"""Builds the feature table of a class: its members, by final name.

Heirs share the members that they leave unchanged. No definition is read for the table of a built-in class,
so that its unused features are never parsed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem.classes import EiffelClass, FeatureText, Member

_MEANT_FOR_REDEFINITION = frozenset({"copy", "default_create", "is_equal", "out"})


@dataclass(frozen=True, slots=True)
class _Inherited:
    """A member of a parent, as adapted by the inheritance clause that brings it."""

    parent: EiffelClass
    clause: tree.Parent
    member: Member

    def listed_in(self, names: Sequence[tree.Name]) -> bool:
        return any(name.name == self.member.name for name in names)


def feature_table(cls: EiffelClass) -> Mapping[str, Member]:
    inherited = _inherited(cls)
    members: dict[str, Member] = {}
    for feature in cls.decl.features:
        for name in feature.names:
            if name.name in members:
                raise InputError.at(name.position, f"Class {cls.name} declares `{name.name}` twice.")
            redeclared = inherited.get(name.name, [])
            if not cls.is_from_stub(name.position) and _clashes_by_accident(cls, redeclared):
                hidden = f"{name.name}${cls.name}"
                inherited[hidden] = [replace(i, member=replace(i.member, name=hidden)) for i in redeclared]
                redeclared = []
            members[name.name] = _declared(cls, name, feature, redeclared)
    for final_name, versions in inherited.items():
        if final_name not in members:
            members[final_name] = _joined(cls, versions)
    if cls.written_by_user and not cls.constraint:
        for final_name, versions in inherited.items():
            _check_redeclaration(cls, members[final_name], versions)
    if len(cls.parents) > 1 and not cls.constraint:
        _select(cls, members, inherited)
    return members


def _inherited(cls: EiffelClass) -> dict[str, list[_Inherited]]:
    assert cls in cls.ancestors  # Refuses cyclic inheritance.
    inherited: dict[str, list[_Inherited]] = {}
    for parent, clause in cls.parents:
        renames = {rename.old: rename.new for rename in clause.renames}
        undefined = {name.name for name in clause.undefines}
        if parent.fully_known and not parent.is_builtin("ANY"):
            _check_adaptations(parent, clause)
        for member in parent.members.values():
            if new := renames.get(member.name):
                member = replace(member, name=new.name, aliases=new.aliases)
            if member.name in undefined:
                member = replace(member, deferred=True)
            if (
                not clause.conforming
                and not cls.ancestors[member.text.writer]
                and _is_users_once(member.text)
            ):
                member = replace(member, replicated_in=cls)
            inherited.setdefault(member.name, []).append(_Inherited(parent, clause, member))
    return inherited


def _is_users_once(text: FeatureText) -> bool:
    routine = text.definition.routine if text.writer.written_by_user else None
    return routine is not None and routine.kind == "once"


def _clashes_by_accident(cls: EiffelClass, redeclared: Sequence[_Inherited]) -> bool:
    """Whether the user's feature only shares its name with one that EiffelBase's class does not have."""
    return (
        cls.written_by_user
        and bool(redeclared)
        and all(
            inherited.member.name not in _MEANT_FOR_REDEFINITION
            and not inherited.listed_in(inherited.clause.redefines)
            and all(m.text.writer.builtin and not m.deferred for m in inherited.member.lineage())
            for inherited in redeclared
        )
    )


def _check_redeclaration(cls: EiffelClass, member: Member, versions: Sequence[_Inherited]) -> None:
    text = member.text
    for old in (version.member.text for version in versions):
        if old is not text and _shape(old) != _shape(text):
            raise InputError.at(
                text.position if text.writer is cls else cls.decl.position,
                f"`{member.name}` is {_shape(text)} in {text.writer.name}, "
                f"but {_shape(old)} in {old.writer.name}.",
            )


def _declared(
    cls: EiffelClass, name: tree.FeatureName, feature: tree.Feature, redeclared: Sequence[_Inherited]
) -> Member:
    seeds = frozenset(seed for inherited in redeclared for seed in inherited.member.seeds)
    return Member(
        name.name,
        name.aliases or (redeclared[0].member.aliases if redeclared else ()),
        FeatureText(cls, name.name, name.position, feature),
        seeds or frozenset({f"{cls.key}.{name.name}"}),
        feature.kind == "deferred",
        tuple((inherited.parent, inherited.member) for inherited in redeclared),
    )


def _joined(cls: EiffelClass, versions: Sequence[_Inherited]) -> Member:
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
        elif not rival.text.writer.builtin and not cls.constraint:
            raise InputError.at(
                cls.decl.position,
                f"Class {cls.name} inherits two features named `{rival.name}`, from "
                f"{chosen.text.writer.name} and {rival.text.writer.name}. Rename or undefine one.",
            )
    precursors = list(chosen.precursors)
    for version in versions:
        # The chosen text may have been joined to other features on its way through another parent.
        is_chosen = version.member.text is chosen.text
        precursors += version.member.precursors if is_chosen else [(version.parent, version.member)]
    return replace(
        chosen,
        seeds=frozenset(seed for version in versions for seed in version.member.seeds),
        aliases=tuple(dict.fromkeys(alias for version in versions for alias in version.member.aliases)),
        precursors=tuple(dict.fromkeys(precursors)),
    )


def _select(
    cls: EiffelClass, members: dict[str, Member], inherited: Mapping[str, Sequence[_Inherited]]
) -> None:
    """Leaves a seed that several members share to the selected one. The others start a new line."""
    claims: dict[str, list[str]] = {}
    for name, member in members.items():
        for seed in member.seeds:
            claims.setdefault(seed, []).append(name)

    def rank(name: str) -> tuple[bool, bool]:
        versions = inherited.get(name, ())
        selected = any(version.listed_in(version.clause.selects) for version in versions)
        return selected, any(version.clause.conforming for version in versions)

    contested = {seed: names for seed, names in claims.items() if len(names) > 1}
    new_seeds: dict[tree.Parent, dict[str, str]] = {}
    for seed, names in contested.items():
        winner = max(names, key=rank)
        for name in names:
            if name != winner:
                new_seed = f"{cls.key}.{name}"
                members[name] = replace(members[name], seeds=members[name].seeds - {seed} | {new_seed})
                for version in inherited[name]:
                    new_seeds.setdefault(version.clause, {})[seed] = new_seed
    for name in {name for names in contested.values() for name in names}:
        if len(inherited[name]) == 1 and (replicas := new_seeds.get(inherited[name][0].clause)):
            members[name] = _replicated(cls, members[name], replicas)


def _replicated(cls: EiffelClass, member: Member, new_seeds: Mapping[str, str]) -> Member:
    """`member`, with all its inherited texts bound to the features that have `new_seeds`."""
    precursors = tuple((parent, _replicated(cls, older, new_seeds)) for parent, older in member.precursors)
    earlier = {seed: new_seeds.get(replica, replica) for seed, replica in member.replicas.items()}
    replicas = {} if member.text.writer is cls else {**new_seeds, **earlier}
    return replace(member, precursors=precursors, replicas=replicas)


def _shape(text: FeatureText) -> str:
    count = len(text.definition.arguments)
    kind = "a query" if text.definition.type else "a command"
    return f"{kind} with {count or 'no'} argument{'s' * (count != 1)}"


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
