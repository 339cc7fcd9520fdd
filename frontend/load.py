"""The front end as one call: from Eiffel files to a core program."""

import os
from collections.abc import Mapping, Sequence
from types import MappingProxyType

from scoopcheck.frontend.core import Parameter, Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.lowering import entry, overrides, validation
from scoopcheck.frontend.lowering.description import Description
from scoopcheck.frontend.lowering.emission.scope import Builder
from scoopcheck.frontend.lowering.emission.worklist import LoweringOptions
from scoopcheck.frontend.lowering.external import callbacks
from scoopcheck.frontend.lowering.recursion import RECURSION
from scoopcheck.frontend.project import Project, open_project
from scoopcheck.frontend.project.notes import library_notes, target_notes
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.surroundings import UNDESCRIBED, Surroundings
from scoopcheck.frontend.syntax.limits import room_to_nest
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.universe import Universe


def load(
    paths: Sequence[str | os.PathLike[str]],
    *,
    root: str | None = None,
    target: str | None = None,
    constants: Mapping[str, str] = MappingProxyType({}),
    ranges: bool = True,
    contracts: bool = False,
    points: bool = False,
    routine: str | None = None,
    surroundings: Surroundings = UNDESCRIBED,
    deadline: Deadline | None = None,
) -> Program:
    """Lowers what the root reaches. Raises `InputError` for bad input, and `OutOfTime`.

    `constants` gives other values to constant attributes, by `CLASS.name`. With `ranges`, and without
    `points`, a value may be `LOW..HIGH` or `LOW..`. `contracts` evaluates all contracts. `points` and
    `routine` are for alias queries: the first marks each source instruction and keeps static types; the
    second starts at `CLASS.name` instead of a root, from a heap in which all paths differ.
    """
    deadline = deadline or Deadline()
    project = open_project(paths, root, target, deadline, routine is None, surroundings)
    place = os.fspath(paths[0])
    try:
        with room_to_nest():
            universe = Universe(project)
            scoop = project.target is None or project.target.concurrency == "scoop"
            options = LoweringOptions(
                Description(universe, project, surroundings, place),
                contracts,
                points,
                overrides.resolve(universe, constants, place, ranges and not points),
                scoop=scoop,
            )
            builder = Builder(universe, options, deadline, RECURSION)
            program = _lower(project, builder, routine, place)
            while (informed := builder.informed_options()) != builder.options:
                builder = Builder(universe, informed, deadline, RECURSION)
                program = _lower(project, builder, routine, place)
            return program
    except RecursionError:
        raise InputError("Expressions, anchors or inheritance are nested too deeply.", place) from None


def _lower(project: Project, builder: Builder, routine: str | None, place: str) -> Program:
    if routine is None:
        assert project.root is not None
        start = entry.at_root(builder, project.root)
        builder.run()
        validation.validate(builder)
    else:
        start = entry.at_routine(builder, routine, place)
        builder.run()
    callbacks.settle(builder)
    classes, reserving = start.completed(builder.classes()), validation.reserving(builder)
    notes = target_notes(project.target, builder.options.contracts) if project.target else []
    notes += library_notes(project.absent_libraries()) if builder.universe.has_absent_classes() else []
    description = builder.options.description
    notes += [*start.notes, *_finalizer_notes(builder), *description.unused_stubs()]
    assumptions = (*builder.relied_on, *description.stubs_used(builder.lowered))
    sources = (*description.input_sources(), *project.sources)
    description.check_names()
    return Program(
        classes,
        builder.routines,
        start.root_class,
        start.root_routine,
        sources,
        reserving,
        tuple(notes),
        assumptions,
        tuple(each for each in builder.options.constants.values() if isinstance(each, Parameter)),
    )


def _finalizer_notes(builder: Builder) -> list[str]:
    """A collector may run the user's `dispose` at any time, which no instruction stands for."""
    notes = set()
    for type_ in builder.instances.values():
        if type_.cls.descends_from("DISPOSABLE"):
            text = lookup.of_kernel(builder.universe, type_, "DISPOSABLE", "dispose").member.text
            if text.writer.written_by_user:
                notes.add(
                    f"no object is collected, so {text.writer.name}.{text.name} runs only where it is called"
                )
    return sorted(notes)
