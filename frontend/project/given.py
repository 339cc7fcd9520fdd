"""The paths that a user gives, and the Eiffel files that each stands for."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.project.ecf import Target, application_target, configured_files, read_ecf
from scoopcheck.frontend.project.ecf_options import GroupOptions
from scoopcheck.frontend.project.folders import eiffel_files, has_extension, visible_names
from scoopcheck.frontend.project.reading import shown_path
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax.suggestions import did_you_mean

GivenPaths = Sequence[str | os.PathLike[str]]


def existing(paths: GivenPaths) -> list[Path]:
    if not paths:
        raise InputError("Give a folder, an ECF file or `.e` files.", ".")
    given = [Path(path) for path in paths]
    for path in given:
        if not os.path.exists(path):
            advice = did_you_mean(path.name, map(shown_path, visible_names(path.parent)))
            raise InputError(f"There is no such file or folder.{advice}", shown_path(path))
        if has_extension(path.name, ".alias") and not path.is_dir():
            raise InputError("An `.alias` file is for the command `alias` only.", shown_path(path))
        if not (path.is_dir() or is_ecf(path) or has_extension(path.name, ".e")):
            raise InputError("Expected a folder, an `.ecf` file or an `.e` file.", shown_path(path))
    return given


def is_ecf(path: Path) -> bool:
    return has_extension(path.name, ".ecf") and not os.path.isdir(path)


def files_at(path: Path, deadline: Deadline) -> Iterator[Path]:
    if path.is_dir():
        yield from eiffel_files(path, deadline)
    elif is_ecf(path):
        target = application_target(read_ecf(path), None, need_root=False)
        yield from cluster_files(target, False, deadline) | cluster_files(target, True, deadline)
    else:
        yield path


def cluster_files(target: Target, overrides: bool, deadline: Deadline) -> dict[Path, GroupOptions]:
    for cluster in target.clusters:
        location = cluster.element.get("location")
        # A location with a variable is some installation's, so its absence is that of a library.
        if "$" not in location and not (cluster.folder and cluster.folder.is_dir()):
            raise cluster.element.error(f"The folder `{location}` of this cluster does not exist.")
    return configured_files((each for each in target.clusters if each.overrides == overrides), deadline)


def no_classes(place: str) -> InputError:
    return InputError("There are no Eiffel classes (`.e` files) here.", place)
