"""The user's description of the surroundings, with its names looked up and its files read."""

import os
import re
import shlex
from collections.abc import Collection, Iterator
from fnmatch import fnmatchcase
from pathlib import Path

from scoopcheck.frontend.project import Project
from scoopcheck.frontend.project.reading import read_input, shown_path
from scoopcheck.frontend.project.stubs import is_mentioned_again
from scoopcheck.frontend.source import InputError, Source
from scoopcheck.frontend.surroundings import Surroundings
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem.classes import EiffelClass, FeatureText, Member
from scoopcheck.frontend.typesystem.universe import Universe
from scoopcheck.frontend.typesystem.uses import nodes_in

_PATTERN = re.compile(r"[\w*]+(\.[\w*]+)*", re.ASCII)
_CLASS_NAME = re.compile(r"\b[A-Z][A-Z0-9_]+\b")


class Description:
    """Answers the lowering's questions on the surroundings. Each answer that rests on an entry adds that
    entry's assumption to `relied_on`, which belongs to the one who asks.

    `place` is the path at which to report a name that matches nothing.
    """

    def __init__(self, universe: Universe, project: Project, given: Surroundings, place: str) -> None:
        self._universe = universe
        self._project = project
        self._given = given
        self._place = place
        self._stdin = None if given.stdin is None else read_input(given.stdin, "--stdin")
        self._files = {name: read_input(path, "--file") for name, path in given.files.items()}
        self._idle = [self._idle_routine(name) for name in given.idle]
        self._without_source: dict[str, None] = {}
        self._heirs_of_several: dict[str, EiffelClass] = {}
        for pattern in given.harmless:
            if not _PATTERN.fullmatch(pattern):
                raise self._not_harmless(pattern, "is not of the form CLASS or CLASS.feature.")

    def arguments(self, relied_on: dict[str, None]) -> tuple[str, ...] | None:
        if (arguments := self._given.arguments) is not None:
            relied_on[f"the command line is {f'`{shlex.join(arguments)}`' if arguments else 'empty'}"] = None
        return arguments

    def stdin(self, relied_on: dict[str, None]) -> str | None:
        if path := self._given.stdin:
            relied_on[f"standard input is what {shown_path(Path(path).name)} holds"] = None
            relied_on["no region reads the rest of a line of standard input that another has begun"] = None
        return self._stdin

    def files(self, relied_on: dict[str, None]) -> dict[str, str]:
        for name, path in self._given.files.items():
            relied_on[f"reading the file `{name}` gives what {shown_path(Path(path).name)} holds"] = None
        return self._files

    def input_sources(self) -> Iterator[Source]:
        """The files that fix the input, so that a report can tell when they have changed."""
        given = self._given
        folder = self._place if os.path.isdir(self._place) else os.path.dirname(self._place) or os.curdir
        texts = {path: self._files[name] for name, path in given.files.items()}
        if given.stdin:
            texts[given.stdin] = self._stdin or ""
        for path, text in texts.items():
            if os.path.isfile(path):
                name = os.path.relpath(path, folder).replace(os.sep, "/")
                yield Source(shown_path(name), text, shown_path(path))

    def is_idle(self, relied_on: dict[str, None], cls: EiffelClass, member: Member) -> bool:
        """An heir's version of an idle routine is idle too."""
        for owner, named in self._idle:
            if owner in cls.ancestors and (member.text is named.text or cls.version(named) is member):
                relied_on[f"{owner.name}.{named.name} is idle: waiting in it for ever is no stall"] = None
                return True
        return False

    def owner_of_unknown_features(self, cls: EiffelClass) -> str:
        """The class by which to name a feature that `cls` lacks: its absent ancestor, if it has just one."""
        if len(_absent_ancestors(cls)) > 1:
            self._heirs_of_several[cls.name] = cls
            return cls.name
        return (cls.absent_ancestor or cls).name

    def is_harmless(self, relied_on: dict[str, None], name: str) -> bool:
        """`name` is that of a feature with no source, as `CLASS.feature`."""
        matching = self._patterns_for(name) or self._patterns_for_inherited(name)
        for pattern in matching:
            relied_on[f"{pattern} is harmless: it never calls the program back"] = None
            if name.count(".") > max(1, pattern.count(".")):
                relied_on[f"what {pattern} returns is harmless too"] = None
        return bool(matching)

    def _patterns_for(self, name: str) -> list[str]:
        self._without_source[name] = None
        return [pattern for pattern in self._given.harmless if _matches(pattern, name)]

    def _patterns_for_inherited(self, name: str) -> list[str]:
        """Any absent ancestor may have the feature, so all must be harmless, unless an entry says which."""
        of_class, _, of_feature = name.partition(".")
        heir = self._heirs_of_several.get(of_class)
        if heir is None or ((own := heir.members.get(of_feature)) and own.text.is_external):
            return []
        each = [self._patterns_for(f"{ancestor}.{of_feature}") for ancestor in _absent_ancestors(heir)]
        patterns = [pattern for matching in each for pattern in matching]
        return patterns if all(each) else [it for it in patterns if it.partition(".")[2].strip("*.")]

    def stub_drops_argument(self, name: str, index: int) -> bool:
        """Whether a stub gives `CLASS.feature` a body that at most compares the argument at `index`."""
        of_class, _, of_feature = name.partition(".")
        stub = self._project.stubs.get(of_class)
        for feature in stub.features if stub else ():
            routine, formals = feature.definition.routine, feature.definition.arguments
            if routine and index < len(formals) and any(it.name == of_feature for it in feature.names):
                return routine.kind != "external" and _only_compares(routine, formals[index].name)
        return False

    def stubs_used(self, lowered: Collection[FeatureText]) -> Iterator[str]:
        """An assumption for each class and routine in whose place a stub has been lowered."""
        positions = {text.position for text in lowered}
        for name, stub in self._project.stubs.items():
            file = stub.position.source.name
            if self._project.is_stub(name):
                yield f"the stub {file} stands in for {name}"
            elif self._project.is_loaded(name):
                for feature in stub.features:
                    for each in feature.names:
                        if each.position in positions or feature.kind != "routine":
                            yield f"the stub {file} stands in for {name}.{each.name}"

    def unused_stubs(self) -> Iterator[str]:
        """A note for each stub of a class that the program never names."""
        for name, stub in self._project.stubs.items():
            if not self._project.is_loaded(name):
                known = [each for each in self._class_names() if each not in self._project.stubs]
                note = f"the stub {stub.position.source.name} is not used: the program names no class {name}."
                yield (note + did_you_mean(name, known)).removesuffix(".")

    def check_names(self) -> None:
        """Refuses the entries that match nothing. It follows the lowering, which meets the absent classes."""
        for pattern in self._given.harmless:
            if not any(_matches(pattern, name) for name in self._without_source):
                self._check_unreached(pattern)
        for name in self._given.variables:
            if name.upper() not in self._project.variable_names():
                advice = did_you_mean(name, self._project.variable_names())
                message = f"No ECF of the project has the variable {name}.{advice}"
                raise InputError(message, self._place, flag="--variables", entry=name)
        for name in self._project.stubs:
            if self._project.is_loaded(name) and not self._project.is_stub(name):
                self._check_stub(name)

    def _idle_routine(self, name: str) -> tuple[EiffelClass, Member]:
        type_, member = self._universe.feature_named(name, "--idle", self._place)
        if member.is_attribute or member.is_constant:
            message = f"--idle: {type_.cls.name}.{member.name} is not a routine."
            raise InputError.at(member.text.position, message, flag="--idle", entry=name)
        return type_.cls, member

    def _check_unreached(self, pattern: str) -> None:
        """One project file may serve several roots, so an entry may be for code that this one never calls."""
        of_class, _, of_feature = pattern.partition(".")
        known, own = list(self._without_source), self._project.class_names()
        for name in self._class_names():
            if not fnmatchcase(name, of_class.upper()):
                continue
            cls = self._universe.find(name)
            if cls is None and (not of_feature or self._is_written(of_feature)):
                return
            if cls and name in own:
                known += (
                    f"{name}.{member.name}"
                    for member in cls.members.values()
                    if member.text.writer is cls and member.text.is_external
                )
        if not any(_matches(pattern, name) for name in known):
            advice = did_you_mean(pattern, known if of_feature else [it.partition(".")[0] for it in known])
            raise self._not_harmless(pattern, f"matches no code that has no source.{advice}")

    def _check_stub(self, name: str) -> None:
        """A feature that replaces none, and that nothing uses, is misspelt. A built-in class may lack it."""
        cls, stub = self._universe.find(name), self._project.stubs[name]
        if cls is None or cls.builtin:
            return
        declared = {each.name: each for feature in stub.features for each in feature.names}
        for new in self._project.added_by_stub(name):
            is_used = is_mentioned_again(stub, new) or self._is_written(new)
            if not is_used and not cls.members[new].precursors:
                advice = did_you_mean(new, [each for each in cls.members if each not in declared])
                raise InputError.at(
                    declared[new].position, f"Class {name} has no feature `{new}` to replace.{advice}"
                )

    def _texts(self) -> list[str]:
        """Those of the user's classes and of the libraries' that were read, but for the stubs."""
        stubs = {stub.position.source for stub in self._project.stubs.values()}
        read = [each for each in self._project.sources if not each.builtin and each not in stubs]
        return [each.text for each in (*read, *self._project.user_sources())]

    def _class_names(self) -> list[str]:
        written = (name for text in self._texts() for name in _CLASS_NAME.findall(text))
        return list(dict.fromkeys((*self._project.user_class_names, *written)))

    def _is_written(self, pattern: str) -> bool:
        word = re.compile(r"\b" + re.escape(pattern).replace(r"\*", r"\w*") + r"\b", re.IGNORECASE)
        return any(map(word.search, self._texts()))

    def _not_harmless(self, pattern: str, fault: str) -> InputError:
        return InputError(f"--harmless: `{pattern}` {fault}", self._place, flag="--harmless", entry=pattern)


def _matches(pattern: str, name: str) -> bool:
    """A pattern also covers what follows it: the features of a class, and the calls on a feature's result."""
    pattern, name = pattern.lower(), name.lower()
    return fnmatchcase(name, pattern) or fnmatchcase(name, f"{pattern}.*")


def _absent_ancestors(cls: EiffelClass) -> list[str]:
    return [ancestor.name for ancestor in cls.ancestors if ancestor.absent]


def _only_compares(routine: tree.Routine, name: str) -> bool:
    nodes = list(nodes_in([routine]))
    tests = [it for it in nodes if isinstance(it, tree.Binary) and it.operator in ("=", "/=")]
    compared = {id(side) for test in tests for side in (test.left, test.right)}
    uses = (it for it in nodes if isinstance(it, tree.Call) and it.target is None and it.name == name)
    return all(id(use) in compared for use in uses)
