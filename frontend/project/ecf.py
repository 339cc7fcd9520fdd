"""Reads one target of an ECF file: its root, clusters, libraries, mappings and options."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.project.ecf_options import (
    GroupOptions,
    concurrency,
    default_options,
    total_order_on_reals,
)
from scoopcheck.frontend.project.ecf_values import EcfVariables, FileRules, applies, variables_named
from scoopcheck.frontend.project.folders import eiffel_files, locate
from scoopcheck.frontend.project.reading import read_source
from scoopcheck.frontend.project.xml_tree import Element, read_xml
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax.suggestions import did_you_mean

_CLUSTERS = ("cluster", "override", "tests")
_LIBRARIES = ("library", "precompile")


@dataclass(frozen=True)
class Ecf:
    """An ECF file, with its `system` element."""

    path: Path
    system: Element

    def target(self, name: str) -> Element | None:
        return next(
            (each for each in self.system.all("target") if each.get("name").lower() == name.lower()), None
        )

    def no_target(self, name: str, at: Element) -> InputError:
        names = [each.get("name") for each in self.system.all("target")]
        advice = did_you_mean(name, names) or f" Its targets are: {', '.join(names)}."
        return at.error(f"{self.path.name} has no target `{name}`.{advice}")


@dataclass(frozen=True)
class Cluster:
    """A cluster of a target: a folder of classes. `folder` is None if it is not there."""

    element: Element
    folder: Path | None
    rules: FileRules
    overrides: bool
    options: GroupOptions

    def files(self, deadline: Deadline) -> Iterator[Path]:
        if self.folder is not None:
            yield from eiffel_files(
                self.folder, deadline, self.element.is_true("recursive"), self.rules.admit
            )


@dataclass(frozen=True)
class LibraryUse:
    """A library that a target uses. `path` is None if the library's ECF is not there.

    `unset` names a variable of its location that has no value.
    """

    element: Element
    path: Path | None
    unset: str | None


@dataclass(frozen=True)
class Target:
    """A target, with all that it inherits. `root` is a `root` element that names a class."""

    name: str
    root: Element | None
    clusters: tuple[Cluster, ...]
    libraries: tuple[LibraryUse, ...]
    mappings: Mapping[str, str]
    variables: EcfVariables
    concurrency: str
    total_order_on_reals: bool | None

    def variable_names(self) -> list[str]:
        """Those that its files name, for any target."""
        elements = [each.element for each in self.clusters] + [each.element for each in self.libraries]
        files = dict.fromkeys(element.position.source for element in elements)
        return [name for file in files for name in variables_named(file.text)]

    @property
    def assertions(self) -> frozenset[str]:
        """The kinds that are on for some class of a cluster, or of a library that is there."""
        groups = [cluster.options for cluster in self.clusters]
        groups += [GroupOptions().extended(use.element) for use in self.libraries if use.path]
        return frozenset().union(*(group.assertions for group in groups))


class MissingEcf(InputError):
    """The error for an ECF file that refers to another that is not there."""


Lineage = list[tuple[Ecf, Element]]
"""A target, after those that it extends."""


def read_ecf(path: Path) -> Ecf:
    """The file, or the one that it redirects to."""
    seen = set()
    while (top := read_xml(read_source(path))).tag == "redirection":
        if os.path.realpath(path) in seen:
            raise top.error("This redirection leads back to itself.")
        seen.add(os.path.realpath(path))
        path = _other_ecf(path, top, "location")
    if top.tag != "system" or not top.all("target"):
        raise top.error("This is not an Eiffel configuration: it needs a `system` with a `target` in it.")
    return Ecf(path, top)


def application_target(
    ecf: Ecf, name: str | None, need_root: bool, variables: Mapping[str, str] = MappingProxyType({})
) -> Target:
    """The named target. Otherwise the one with a root class, or the one named after the system.

    `variables` override those that any ECF defines.
    """
    given = EcfVariables({}, {name.upper(): value for name, value in variables.items()})
    if name is not None:
        if (named := ecf.target(name)) is None:
            error = ecf.no_target(name, ecf.system)
            error.flag, error.entry = "--target", name
            raise error
        return _merged(_lineage(ecf, named), given)
    every = ecf.system.all("target")
    concrete = [each for each in every if not each.is_true("abstract")] or every
    roots = {each: _root(_lineage(ecf, each)) for each in concrete}
    candidates = [each for each in concrete if roots[each]] or concrete
    own = [
        each
        for each in candidates
        if each.get("name") in (ecf.system.get("name"), ecf.system.get("library_target"))
    ]
    if need_root and not own and len({root_text(roots[each]) for each in candidates}) > 1:
        names = ", ".join(each.get("name") for each in candidates)
        raise ecf.system.error(f"Several targets have a root: {names}. Choose one with --target.")
    return _merged(_lineage(ecf, (own or candidates)[0]), given)


def library_target(ecf: Ecf, outer: EcfVariables) -> Target:
    element = ecf.target(ecf.system.get("library_target")) or ecf.system.all("target")[0]
    return _merged(_lineage(ecf, element), outer)


def configured_files(clusters: Iterable[Cluster], deadline: Deadline) -> dict[Path, GroupOptions]:
    """The files of some clusters. One that is in several has the options of the innermost."""
    homes: dict[str, tuple[Path, Cluster, int]] = {}
    for cluster in clusters:
        depth = len(os.path.realpath(cluster.folder or ""))
        for file in cluster.files(deadline):
            real = os.path.realpath(file)
            first, _, deepest = homes.setdefault(real, (file, cluster, depth))
            if depth > deepest:
                homes[real] = (first, cluster, depth)
    return {file: cluster.options for file, cluster, _ in homes.values()}


def root_text(root: Element | None) -> str:
    """The root as `--root` takes it."""
    return f"{root.get('class')}.{root.get('feature')}".rstrip(".").upper() if root else ""


def _lineage(ecf: Ecf, target: Element) -> Lineage:
    lineage = [(ecf, target)]
    seen = set()
    while target.get("extends") or target.get("extends_location"):
        if (key := (os.path.realpath(ecf.path), target.get("name"))) in seen:
            raise target.error(f"The target `{target.get('name')}` extends itself.")
        seen.add(key)
        if target.get("extends_location"):
            ecf = read_ecf(_other_ecf(ecf.path, target, "extends_location"))
        name = target.get("extends") or ecf.system.get("library_target")
        parent = ecf.target(name)
        if parent is None:
            raise ecf.no_target(name, target)
        target = parent
        lineage.append((ecf, target))
    return lineage[::-1]


def _other_ecf(path: Path, element: Element, attribute: str) -> Path:
    found = _located(path.parent, element, element.required(attribute), EcfVariables({}))
    if found is None:
        raise MissingEcf.at(element.position, f"There is no file `{element.get(attribute)}`.")
    return found


def _root(lineage: Lineage) -> Element | None:
    roots = [root for _, target in lineage for root in target.all("root")]
    return roots[-1] if roots and roots[-1].get("class") else None


def _merged(lineage: Lineage, outer: EcfVariables) -> Target:
    defined = {
        each.get("name").upper(): each.get("value")
        for _, target in lineage
        for each in target.all("variable")
    }
    variables = EcfVariables({**outer.defines, **defined}, outer.given)
    system = lineage[0][0].system
    rules, options = FileRules(), default_options(system)
    groups: list[tuple[Path, Element]] = []
    for ecf, target in lineage:
        rules, options = rules.extended(target, variables), options.extended(target)
        own = [each for each in target.all(*_CLUSTERS, *_LIBRARIES) if applies(each, variables)]
        redefined = {each.get("name").lower() for each in own} - {""}
        groups = [group for group in groups if group[1].get("name").lower() not in redefined]
        groups += [(ecf.path.parent, each) for each in own]
    clusters = tuple(
        cluster
        for home, each in groups
        if each.tag in _CLUSTERS
        for cluster in _clusters(home, each, Cluster(each, home, rules, False, options), variables)
    )
    libraries = tuple(
        LibraryUse(
            each,
            _located(home, each, each.required("location"), variables),
            variables.in_ecf().first_unset(each.get("location")),
        )
        for home, each in groups
        if each.tag in _LIBRARIES
    )
    targets = [target for _, target in lineage]
    holders = targets + [cluster.element for cluster in clusters]
    mappings = {
        each.required("old_name").upper(): each.required("new_name").upper()
        for holder in holders
        for each in holder.all("mapping")
    }
    name = targets[-1].get("name")
    return Target(
        name,
        _root(lineage),
        clusters,
        libraries,
        mappings,
        variables,
        concurrency(system, targets),
        total_order_on_reals(system, targets),
    )


def _clusters(home: Path, element: Element, parent: Cluster, variables: EcfVariables) -> Iterator[Cluster]:
    location = element.required("location")
    folder = None if location.startswith("$|") else _located(home, element, location, variables)
    if folder is None and parent.folder is not None:
        below = "./" + location[2:] if location.startswith("$|") else location
        folder = _located(parent.folder, element, below, variables)
    overrides = parent.overrides or element.tag == "override"
    rules, options = parent.rules.extended(element, variables), parent.options.extended(element)
    cluster = Cluster(element, folder, rules, overrides, options)
    yield cluster
    for child in element.all(*_CLUSTERS):
        if applies(child, variables):
            yield from _clusters(home, child, cluster, variables)


def _located(home: Path, element: Element, location: str, variables: EcfVariables) -> Path | None:
    expanded = variables.in_ecf().expand(element, location)
    return None if expanded is None else locate(home, expanded)
