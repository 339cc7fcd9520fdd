"""Stubs: classes of the user's that stand in for code with no source, or for some features of a class."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.project.built_in import ALIASES
from scoopcheck.frontend.project.class_index import ClassIndex
from scoopcheck.frontend.project.ecf_options import GroupOptions
from scoopcheck.frontend.project.folders import eiffel_files, visible_names
from scoopcheck.frontend.project.reading import shown_path
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.parser import parse_class
from scoopcheck.frontend.syntax.suggestions import did_you_mean


def read_stubs(folders: Iterable[str], home: Path, deadline: Deadline) -> dict[str, tree.ClassDecl]:
    """The stubs, by the name of the class that each stands in for. All are parsed, needed or not."""
    files: list[Path] = []
    for folder in folders:
        path = Path(folder)
        found = list(eiffel_files(path, deadline)) if os.path.isdir(path) else []
        if not found:
            fault = "has no Eiffel classes" if os.path.isdir(path) else "is not a folder"
            advice = "" if os.path.exists(path) else did_you_mean(path.name, visible_names(path.parent))
            shown = shown_path(path)
            raise InputError(f"--stubs: `{shown}` {fault}.{advice}", shown, flag="--stubs", entry=folder)
        files += found
    index = ClassIndex(dict.fromkeys(files, GroupOptions()), home, deadline)
    return {ALIASES.get(name, name): parse_class(index.source(name), deadline) for name in index.names}


def outside(files: Mapping[Path, GroupOptions], folders: Sequence[str]) -> dict[Path, GroupOptions]:
    """Those of `files` that are in none of the folders of stubs."""
    prefixes = tuple(os.path.join(os.path.realpath(folder), "") for folder in folders)
    return {
        file: options
        for file, options in files.items()
        if not (prefixes and os.path.realpath(file).startswith(prefixes))
    }


def patched(original: tree.ClassDecl, stub: tree.ClassDecl) -> tree.ClassDecl:
    """`original`, with the features of `stub` in the place of its own, and all else that the stub adds."""
    formals = [formal.name for formal in original.generics]
    if stub.generics and [formal.name for formal in stub.generics] != formals:
        wanted = f"[{', '.join(formals)}]" if formals else "none"
        raise InputError.at(stub.position, f"A stub has the generic parameters of its class: {wanted}.")
    old = {name.name: (name, feature) for feature in original.features for name in feature.names}
    replaced = {name.name for feature in stub.features for name in feature.names}
    features = [
        _renamed(feature, names)
        for feature in original.features
        if (names := tuple(name for name in feature.names if name.name not in replaced))
    ]
    for feature in stub.features:
        names = tuple(
            _replacing(name, feature, *old[name.name]) if name.name in old else name for name in feature.names
        )
        features.append(_renamed(feature, names))
    parents = {parent.type.name for parent in original.parents}
    return replace(
        original,
        parents=(*original.parents, *(each for each in stub.parents if each.type.name not in parents)),
        creators=_creators(original, stub),
        converters=original.converters + stub.converters,
        features=tuple(features),
        invariant=original.invariant + stub.invariant,
    )


def is_mentioned_again(stub: tree.ClassDecl, name: str) -> bool:
    """Whether the stub has a name anywhere but in its declaration."""
    return len(re.findall(rf"(?i)\b{re.escape(name)}\b", stub.position.source.text)) > 1


def _creators(original: tree.ClassDecl, stub: tree.ClassDecl) -> tuple[tree.Name, ...] | None:
    if not stub.creators:
        return original.creators
    own = (
        (tree.Name(original.position, "default_create"),) if original.creators is None else original.creators
    )
    return tuple({each.name: each for each in (*own, *stub.creators)}.values())


def _renamed(feature: tree.Feature, names: tuple[tree.FeatureName, ...]) -> tree.Feature:
    return tree.Feature(names, feature.kind, lambda: feature.definition)


def _replacing(
    name: tree.FeatureName, feature: tree.Feature, old_name: tree.FeatureName, old: tree.Feature
) -> tree.FeatureName:
    """The name of a feature that replaces another, whose aliases it keeps."""
    if _shape(feature) != _shape(old):
        raise InputError.at(
            name.position,
            f"`{name.name}` is {_shape(feature)} in this stub, but {_shape(old)} in "
            f"{old_name.position.source.name}.",
        )
    return replace(name, aliases=name.aliases or old_name.aliases)


def _shape(feature: tree.Feature) -> str:
    count = len(feature.definition.arguments)
    return f"a {'query' if feature.definition.type else 'command'} with {count} argument{'s' * (count != 1)}"
