"""A project: its root, and its classes, each parsed when it is first asked for."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, partial

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.project.built_in import ALIASES, built_in_files, built_in_source, kernel_class_names
from scoopcheck.frontend.project.class_index import ClassIndex
from scoopcheck.frontend.project.ecf import LibraryUse, Target
from scoopcheck.frontend.project.libraries import Libraries
from scoopcheck.frontend.project.stubs import patched
from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax.parser import parse_class
from scoopcheck.frontend.syntax.skimming import skim_class
from scoopcheck.frontend.syntax.tree import ClassDecl, ClassType

_HIDDEN = "LIBRARY_"
"""The prefix for a built-in or library class whose own name a class of the user has taken."""


@dataclass(frozen=True)
class Root:
    """The root class of a project, and its creation procedure.

    `procedure` is None if it was not given. An error about it belongs at `position`.

    `entry` is the value of `--root`, if that gave it. `type` is there if the root was given with
    actual generic parameters.
    """

    class_name: str
    procedure: str | None
    position: Position
    type: ClassType | None = None
    entry: str = ""


class Project:
    """The classes of a project by name, and its root.

    A name means a class of an override, else of the user, else of a library or a built-in one.

    A class of the user hides another only from the user's own code: LINKED_LIST goes on using the built-in
    CELL, whatever the user's CELL is. An override replaces a class for everyone.

    One of `stubs` is the class of its name if there is no other, and else replaces features of that.
    """

    def __init__(
        self,
        own: ClassIndex,
        overrides: ClassIndex,
        libraries: Libraries,
        target: Target | None,
        stubs: Mapping[str, ClassDecl],
        deadline: Deadline,
    ) -> None:
        self.stubs = stubs
        self.root: Root | None = None
        self.target = target
        self.has_ecf = target is not None
        self.user_class_names = tuple(dict.fromkeys(own.names + overrides.names))
        self._own = own
        self._overrides = overrides
        self._libraries = libraries
        self._mappings = target.mappings if target else {}
        self._deadline = deadline
        self._built_in = built_in_files()
        self._found: dict[str, ClassDecl | None] = {}
        self._parsed: dict[str, ClassDecl] = {}
        self._unpatched: dict[str, ClassDecl] = {}
        self._names_outside: dict[str, str] = {}
        self._of_libraries: dict[str, Source] = {}

    def find(self, name: str) -> ClassDecl | None:
        """The class that an upper-case name denotes. Its own name differs if `name` is an alias."""
        if name not in self._found:
            self._found[name] = self._find(self._mappings.get(name, name))
        return self._found[name]

    def find_builtin(self, name: str) -> ClassDecl | None:
        """What the language and the built-in classes mean by a name, even if the user's class hides it."""
        name = self._name_outside(name)
        return self._find(name) if name in self._mappings else self.find(name)

    def class_names(self) -> list[str]:
        """The names that `find` is likely to know, for suggestions."""
        aliases = [alias for alias, name in ALIASES.items() if name in self._built_in]
        return [
            *self.user_class_names,
            *self._libraries.class_names(),
            *self._built_in,
            *aliases,
            *self.stubs,
        ]

    @property
    def sources(self) -> tuple[Source, ...]:
        """The sources of the classes that have been asked for."""
        classes = [*self._parsed.values(), *(self.stubs[name] for name in self._unpatched)]
        return tuple(each.position.source for each in classes)

    def user_sources(self) -> list[Source]:
        """The sources of the project's own classes, asked for or not."""
        return self._own.sources() + self._overrides.sources()

    def absent_libraries(self) -> list[LibraryUse]:
        return self._libraries.absent

    def variable_names(self) -> Iterator[str]:
        """The variables that the ECF names, and then those that its libraries do."""
        if self.target:
            yield from self.target.variable_names()
            yield from (name for target in self._libraries.targets() for name in target.variable_names())

    def is_loaded(self, name: str) -> bool:
        return name in self._parsed

    def is_stub(self, name: str) -> bool:
        """Whether a class that has been asked for is a stub as a whole."""
        return name in self.stubs and self._parsed.get(name) is self.stubs[name]

    def added_by_stub(self, name: str) -> list[str]:
        """The features that the stub of a class declares, and that its own text does not."""
        own = {each.name for feature in self._unpatched[name].features for each in feature.names}
        return [
            it.name for feature in self.stubs[name].features for it in feature.names if it.name not in own
        ]

    def _find(self, name: str) -> ClassDecl | None:
        for index in (self._overrides, self._own):
            if name in index:
                return self._parse(name, index.source(name), is_own=True)
        if name in self._of_libraries:
            return self._parse(name, self._of_libraries[name], is_own=False)
        if name in ALIASES:
            return self._find(self._name_outside(name))
        original = self._libraries.original_name(name)
        if original is None:
            is_hidden = name.startswith(_HIDDEN) and name.removeprefix(_HIDDEN) in self._own
            original = name.removeprefix(_HIDDEN) if is_hidden else name
        source = self._source_outside(original)
        if source is None and name in self.stubs:
            return self._parsed.setdefault(name, self.stubs[name])
        return self._parse(self._name_outside(original), source, is_own=False) if source else None

    def _source_outside(self, name: str) -> Source | None:
        if name in self._built_in:
            return self._libraries.find_listed(name) or built_in_source(self._built_in[name])
        return self._libraries.find(name)

    def _name_outside(self, name: str) -> str:
        """The name for `find` of what a built-in or library class means by `name`."""
        name = ALIASES.get(name, name)
        if name not in self._own or name in self._overrides or name == "ANY":
            return name
        if name not in self._names_outside:
            self._names_outside[name] = _HIDDEN + name if self._source_outside(name) else name
        return self._names_outside[name]

    def _name_in_library(self, user: Source, name: str) -> str:
        """A library's class of a built-in name hides that from the library itself and those that list it.

        If the project does not list it too, it goes by the name of its library and its own.
        """
        is_built_in = name in self._built_in and name not in self._kernel and name not in self._overrides
        if is_built_in and (found := self._libraries.find_for(user, name)):
            library, source = found
            listed = self._libraries.find_listed(name)
            if listed is None or listed.text != source.text:
                qualified = re.sub(r"\W", "_", f"{library}_{name}").upper()
                while self._is_taken(qualified, source):
                    qualified += "_"
                self._of_libraries.setdefault(qualified, source)
                return qualified
        return self._name_outside(name)

    def _is_taken(self, name: str, wanted_for: Source) -> bool:
        if name in self._of_libraries:
            return self._of_libraries[name].text != wanted_for.text
        return name in self._own or name in self._overrides or self._source_outside(name) is not None

    @cached_property
    def _kernel(self) -> frozenset[str]:
        return frozenset(kernel_class_names())

    def _parse(self, name: str, source: Source, is_own: bool) -> ClassDecl:
        if name not in self._parsed:
            if source.builtin:
                declared = skim_class(source, self._name_outside)
            else:
                rename = str if is_own else cache(partial(self._name_in_library, source))
                declared = parse_class(source, self._deadline, rename)
            if declared.name != name:
                raise InputError.at(declared.position, f"Expected this file to hold the class {name}.")
            if name in self.stubs:
                self._unpatched[name], declared = declared, patched(declared, self.stubs[name])
            self._parsed[name] = declared
        return self._parsed[name]
