"""The front end as one call: from Eiffel files to a core program."""

import os
from collections.abc import Mapping, Sequence
from types import MappingProxyType

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.lowering import entry, overrides, validation
from scoopcheck.frontend.lowering.builder import Builder, Options
from scoopcheck.frontend.project import open_project
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.typesystem.universe import Universe


def load(
    paths: Sequence[str | os.PathLike[str]],
    *,
    root: str | None = None,
    target: str | None = None,
    constants: Mapping[str, str] = MappingProxyType({}),
    contracts: bool = False,
    points: bool = False,
    routine: str | None = None,
    deadline: Deadline | None = None,
) -> Program:
    """Lowers what the root reaches. Raises `InputError` for bad input, and `OutOfTime`.

    `constants` gives other values to constant attributes, by `CLASS.name`. `contracts` evaluates all
    contracts. `points` and `routine` are for alias queries: the first marks each source instruction and
    keeps static types; the second starts at `CLASS.name` instead of a root, from a heap in which all paths
    differ.
    """
    deadline = deadline or Deadline()
    project = open_project(paths, root, target, deadline, need_root=routine is None)
    place, universe = os.fspath(paths[0]), Universe(project)
    try:
        options = Options(contracts, points, overrides.resolve(universe, constants, place))
        builder = Builder(universe, options, deadline)
        if routine is None:
            assert project.root is not None
            start = entry.at_root(builder, project.root)
        else:
            start = entry.at_routine(builder, routine, place)
        builder.run()
        if routine is None:
            validation.validate(builder)
        classes, reserving = start.completed(builder.classes()), validation.reserving(builder)
    except RecursionError:
        raise InputError("Expressions, anchors or inheritance are nested too deeply.", place) from None
    return Program(
        classes, builder.routines, start.root_class, start.root_routine, project.sources, reserving
    )
