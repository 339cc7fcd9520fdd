"""The variables, conditions and file rules of an ECF."""

import os
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from scoopcheck.frontend.project.xml_tree import Element

_VARIABLE = re.compile(r"\$(?:\{(\w+)\}|\((\w+)\)|(\w+))")
_NAMED = re.compile(r"""<(?:custom|variable)\b[^>]*?\bname\s*=\s*["'](\w+)""")
_ESCAPE = re.compile(r"\\(?:(?P<plain>(?![AbBdDsSwWZnrtx])[A-Za-z])|.)")
"""To the compilers, an escaped letter without a meaning is that letter. To Python it is an error."""
_MAX_EXPANSIONS = 200
_PLATFORM = {"win32": "windows", "darwin": "macintosh"}.get(sys.platform, "unix")
_FACTS = {
    "platform": _PLATFORM,
    "build": "workbench",
    "concurrency": "scoop",
    "multithreaded": "true",
    "dotnet": "false",
    "dynamic_runtime": "false",
    "void_safety": "all",
}
"""The build that conditions are evaluated for."""


@dataclass(frozen=True)
class EcfVariables:
    """The variables of an ECF: those `given` by the user, then those that it `defines`, both by upper-case
    name, and then those of the environment.
    """

    defines: Mapping[str, str]
    given: Mapping[str, str] = field(default_factory=dict)

    def in_ecf(self) -> "EcfVariables":
        """These, and the one for the ECF's own folder."""
        return EcfVariables({**self.defines, "ECF_CONFIG_PATH": "."}, self.given)

    def first_unset(self, text: str) -> str | None:
        """A variable with no value, in a text or in the values of the variables that it has."""
        names = _names_in(text)
        for name in names:
            if (value := self.value(name)) is None:
                return name
            names += [each for each in _names_in(value) if each not in names]
        return None

    def value(self, name: str) -> str | None:
        defined = self.given.get(name.upper(), self.defines.get(name.upper()))
        for found in (defined, os.environ.get(name), os.environ.get(name.upper())):
            if found is not None:
                return found
        return self.value("ISE_EIFFEL") if name.upper() == "ISE_LIBRARY" else None

    def expand(self, element: Element, text: str) -> str | None:
        """Replaces the variables in a text.

        An unset variable is empty, but a path that starts with one leads nowhere: that gives None.
        """
        for _ in range(_MAX_EXPANSIONS):
            match = _VARIABLE.search(text)
            if not match:
                return text
            value = self.value(match[1] or match[2] or match[3])
            if value is None and match.start() == 0:
                return None
            text = text[: match.start()] + (value or "") + text[match.end() :]
        raise element.error("A variable in this location is defined in terms of itself.")


def variables_named(ecf: str) -> list[str]:
    """The variables that the text of an ECF uses, tests or defines, in upper case."""
    names = [name.upper() for name in (*_names_in(ecf), *_NAMED.findall(ecf))]
    return names + ["ISE_EIFFEL"] * ("ISE_LIBRARY" in names)


def _names_in(text: str) -> list[str]:
    return ["".join(groups) for groups in _VARIABLE.findall(text)]


def applies(element: Element, variables: EcfVariables) -> bool:
    """Whether an element applies. An element with conditions applies if all parts of one of them hold."""
    conditions = element.all("condition")
    return not conditions or any(
        all(_holds(part, variables) for part in each.children) for each in conditions
    )


def _holds(part: Element, variables: EcfVariables) -> bool:
    if part.tag == "version":
        return not part.get("max")
    is_excluded = "excluded_value" in part.attributes
    wanted = part.get("excluded_value" if is_excluded else "value")
    if part.tag == "custom":
        return _matches(part, wanted, variables.value(part.get("name")) or "") != is_excluded
    return part.tag not in _FACTS or (_FACTS[part.tag] in wanted.lower().split()) != is_excluded


def _matches(part: Element, wanted: str, value: str) -> bool:
    match part.get("match"):
        case "regexp":
            return bool(_pattern(part, wanted).search(value))
        case "wildcard":
            return fnmatchcase(value, wanted)
        case "case-insensitive":
            return value.lower() == wanted.lower()
    return value == wanted


@dataclass(frozen=True)
class FileRules:
    """The file rules of a cluster. A path is left out if an `exclude` matches it and no `include` does."""

    excludes: tuple[re.Pattern[str], ...] = ()
    includes: tuple[re.Pattern[str], ...] = ()

    def extended(self, holder: Element, variables: EcfVariables) -> "FileRules":
        rules = [rule for rule in holder.all("file_rule") if applies(rule, variables)]

        def patterns(tag: str) -> tuple[re.Pattern[str], ...]:
            return tuple(
                _pattern(each, each.text.strip()) for rule in rules for each in rule.all(tag) if each.text
            )

        return FileRules(self.excludes + patterns("exclude"), self.includes + patterns("include"))

    def admit(self, path: str) -> bool:
        return not any(each.search(path) for each in self.excludes) or any(
            each.search(path) for each in self.includes
        )


def _pattern(element: Element, text: str) -> re.Pattern[str]:
    try:
        return re.compile(_ESCAPE.sub(lambda escape: escape["plain"] or escape[0], text))
    except (re.error, OverflowError, RecursionError):
        raise element.error(f"`{text[:80]}` is not a valid regular expression.") from None
