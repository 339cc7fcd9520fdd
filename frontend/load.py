"""The front end as one call: from Eiffel files to a core program."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from types import MappingProxyType

from scoopcheck.frontend.core import Parameter, Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.lowering import entry, overrides, validation
from scoopcheck.frontend.lowering.description import Description
from scoopcheck.frontend.lowering.emission.scope import Builder
from scoopcheck.frontend.lowering.emission.worklist import LoweringOptions
from scoopcheck.frontend.lowering.external import callbacks
from scoopcheck.frontend.lowering.recursion import RECURSION
from scoopcheck.frontend.lowering.starting_heap.given_classes import GivenClasses
from scoopcheck.frontend.lowering.starting_heap.heirs import Heirs
from scoopcheck.frontend.lowering.starting_heap.start import (
    ALL_PATHS_DIFFER,
    StartingHeap,
    at_routine,
    has_body,
)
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
    loader = Loader(paths, root, target, routine is None, surroundings, deadline or Deadline())
    return loader.program(constants, ranges and not points, contracts, points, routine)


class Loader:
    """Lowers programs from one project, whose classes are read only once."""

    def __init__(
        self,
        paths: Sequence[str | os.PathLike[str]],
        root: str | None,
        target: str | None,
        needs_root: bool,
        surroundings: Surroundings,
        deadline: Deadline,
    ) -> None:
        self.project = open_project(paths, root, target, deadline, needs_root, surroundings)
        self._place, self._deadline = os.fspath(paths[0]), deadline
        with self._nesting():
            self._universe = Universe(self.project)
            self._description = Description(self._universe, self.project, surroundings, self._place)
        self._heirs = Heirs(self.project, self._universe)

    def program(
        self,
        constants: Mapping[str, str],
        ranges: bool,
        contracts: bool,
        points: bool,
        routine: str | None,
        heap: StartingHeap = ALL_PATHS_DIFFER,
    ) -> Program:
        target = self.project.target
        with self._nesting():
            options = LoweringOptions(
                self._description,
                contracts,
                points,
                overrides.resolve(self._universe, constants, self._place, ranges),
                scoop=target is None or target.concurrency == "scoop",
                given_heap=routine is not None,
            )
            while True:
                builder = Builder(self._universe, options, self._deadline, RECURSION)
                given = GivenClasses(builder, self._heirs if heap.is_any else None)
                program = _program(self.project, builder, self._start(builder, routine, heap, given), given)
                if (options := builder.informed_options()) == builder.options:
                    return program

    def routines_of(self, class_name: str) -> list[str]:
        """The routines that a class has or inherits from the user's source, each as `CLASS.name`."""
        with self._nesting():
            cls = self._universe.class_named(class_name, "--routine", self._place, class_name)
            members = [it for it in cls.members.values() if has_body(it) and not it.text.is_builtin]
        if not members:
            raise InputError(f"--routine: {cls.name} has no routine with a body in the source.", self._place)
        return sorted(f"{cls.name}.{member.name}" for member in members)

    def _start(
        self, builder: Builder, routine: str | None, heap: StartingHeap, given: GivenClasses
    ) -> entry.ProgramStart:
        if routine is not None:
            start = at_routine(builder, routine, heap, given, self._place)
            given.finish()
            return start
        assert self.project.root is not None
        start = entry.at_root(builder, self.project.root)
        builder.run()
        validation.validate(builder)
        return start

    @contextmanager
    def _nesting(self) -> Iterator[None]:
        try:
            with room_to_nest():
                yield
        except RecursionError:
            message = "Expressions, anchors or inheritance are nested too deeply."
            raise InputError(message, self._place) from None


def _program(project: Project, builder: Builder, start: entry.ProgramStart, given: GivenClasses) -> Program:
    callbacks.settle(builder)
    classes, reserving = builder.classes(), validation.reserving(builder)
    if builder.options.given_heap:
        classes |= given.classes(classes)
    static_types = builder.static_types.tables(builder.deadline)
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
        static_types,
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
