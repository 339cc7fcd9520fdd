"""From the paths that a user gives to a project."""

import os
from pathlib import Path

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.project import roots
from scoopcheck.frontend.project.built_in import kernel_class_names
from scoopcheck.frontend.project.class_index import ClassIndex
from scoopcheck.frontend.project.ecf import application_target, read_ecf, root_text
from scoopcheck.frontend.project.ecf_options import GroupOptions
from scoopcheck.frontend.project.folders import visible_names
from scoopcheck.frontend.project.given import (
    GivenPaths,
    cluster_files,
    existing,
    files_at,
    is_ecf,
    no_classes,
)
from scoopcheck.frontend.project.libraries import Libraries
from scoopcheck.frontend.project.project import Project
from scoopcheck.frontend.project.reading import shown_path
from scoopcheck.frontend.project.stubs import outside, read_stubs
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.surroundings import UNDESCRIBED, Surroundings


def open_project(
    paths: GivenPaths,
    root: str | None = None,
    target: str | None = None,
    deadline: Deadline | None = None,
    need_root: bool = True,
    surroundings: Surroundings = UNDESCRIBED,
) -> Project:
    """The project at `paths`: a folder, an ECF file, or `.e` files. `root` is `CLASS[.procedure]`."""
    deadline = deadline or Deadline()
    given = existing(paths)
    must_choose = need_root and root is None
    ecf = _configuration(given, target, must_choose)
    place = shown_path(ecf or given[0])
    if ecf is None:
        if target is not None:
            raise InputError(
                "--target chooses a target of an ECF file, but there is none here.",
                place,
                flag="--target",
                entry=target,
            )
        chosen, home = None, _common_folder(given)
        own = {file: GroupOptions() for path in given for file in files_at(path, deadline)}
        overriding: dict[Path, GroupOptions] = {}
    else:
        chosen, home = (
            application_target(read_ecf(ecf), target, must_choose, surroundings.variables),
            ecf.parent,
        )
        own, overriding = cluster_files(chosen, False, deadline), cluster_files(chosen, True, deadline)
    stubs = read_stubs(surroundings.stubs, home, deadline)
    own, overriding = outside(own, surroundings.stubs), outside(overriding, surroundings.stubs)
    if not own and not overriding and not (chosen and chosen.root):
        raise no_classes(place)
    index = ClassIndex(own, home, deadline)
    if "ANY" in index and "INTEGER_32" in index:
        # The files include a copy of EiffelBase, whose kernel is not written in Eiffel.
        index.leave_out(kernel_class_names())
    project = Project(
        index,
        ClassIndex(overriding, home, deadline),
        Libraries(chosen, home, deadline),
        chosen,
        stubs,
        deadline,
    )
    if root is not None:
        project.root = roots.given_root(project, root, place)
    elif need_root and chosen and chosen.root:
        project.root = roots.configured_root(project, chosen.root)
    elif need_root:
        project.root = roots.default_root(project, place)
    return project


def _configuration(given: list[Path], target: str | None, must_choose: bool) -> Path | None:
    """The ECF file that the paths mean, if any."""
    if len(given) > 1:
        if ecf := next(filter(is_ecf, given), None):
            raise InputError(
                "An ECF file lists all of a project, so give no other path with it.", shown_path(ecf)
            )
        return None
    (path,) = given
    found = list(filter(is_ecf, [path, *(path / name for name in visible_names(path))]))
    if len(found) > 1 and target is not None:
        found = [each for each in found if read_ecf(each).target(target)] or found[:1]
    if len(found) <= 1:
        return next(iter(found), None)
    if not must_choose and target is None:
        return None
    # Variants of one configuration, such as `a.ecf` and `a-safe.ecf`, have the same root.
    if len({root_text(application_target(read_ecf(each), target, True).root) for each in found}) == 1:
        return min(found, key=lambda each: ("scoop" not in each.name.lower(), len(each.name)))
    names = ", ".join(shown_path(each.name) for each in found)
    raise InputError(
        f"This folder has ECF files with different roots: {names}. Give one of them.", shown_path(path)
    )


def _common_folder(given: list[Path]) -> Path:
    folders = [os.path.abspath(path if path.is_dir() else path.parent) for path in given]
    try:
        return Path(os.path.commonpath(folders))
    except ValueError:  # On different drives.
        return Path(folders[0])
