"""The options and capabilities of an ECF that change what a program means, with their defaults."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from scoopcheck.frontend.project.xml_tree import Element
from scoopcheck.frontend.source import Source

ASSERTION_KINDS = ("precondition", "postcondition", "invariant", "check", "loop")

_SCHEMA = re.compile(r"configuration-(\d{1,4})-(\d{1,4})")
# The schema versions with which a default changed.
_ATTACHED_BY_DEFAULT_SINCE = (1, 9)
_VOID_SAFE_SINCE = (1, 11)
_SCOOP_SINCE = (1, 16)
_TOTAL_ORDER_SINCE = (1, 20)
_ITEM_ITERATION_SINCE = (1, 22)


@dataclass(frozen=True)
class ClassOptions:
    """What an ECF says of a class. The defaults are for a class with no ECF.

    `obsolete_iteration` is whether `c` in `across s as c` is the cursor. It and `void_safe` are None if
    nothing says.
    """

    obsolete_iteration: bool | None = None
    void_safe: bool | None = None
    attached_by_default: bool = True
    assertions: frozenset[str] = frozenset()

    def overridden(self, option: Element) -> "ClassOptions":
        """These options, changed by what an `option` or `class_option` element sets."""
        options = self
        if option.get("is_obsolete_iteration"):
            options = replace(options, obsolete_iteration=option.is_true("is_obsolete_iteration"))
        if option.get("is_attached_by_default"):
            options = replace(options, attached_by_default=option.is_true("is_attached_by_default"))
        if option.get("is_void_safe"):
            options = replace(options, void_safe=option.is_true("is_void_safe"))
        if option.get("void_safety"):
            options = replace(options, void_safe=_is_void_safe(option.get("void_safety")))
        for assertions in option.all("assertions"):
            options = replace(options, assertions=frozenset(filter(assertions.is_true, ASSERTION_KINDS)))
        return options


@dataclass(frozen=True)
class GroupOptions:
    """The options of a target or a cluster: those of all its classes, and its `class_option` elements."""

    common: ClassOptions = ClassOptions()
    by_class: Mapping[str, tuple[Element, ...]] = field(default_factory=dict)

    def extended(self, holder: Element) -> "GroupOptions":
        """The options of a target that extends this one, or of a cluster in it."""
        common, by_class = self.common, dict(self.by_class)
        for option in holder.all("option"):
            common = common.overridden(option)
        for capability in _capabilities(holder, "void_safety"):
            if level := capability.get("use") or capability.get("support"):
                common = replace(common, void_safe=_is_void_safe(level))
        for option in holder.all("class_option"):
            name = option.required("class").upper()
            by_class[name] = (*by_class.get(name, ()), option)
        return GroupOptions(common, by_class)

    def of_class(self, name: str) -> ClassOptions:
        options = self.common
        for option in self.by_class.get(name, ()):
            options = options.overridden(option)
        return options

    @property
    def assertions(self) -> frozenset[str]:
        """The kinds that are on for some class."""
        return self.common.assertions.union(*(self.of_class(name).assertions for name in self.by_class))


class ConfiguredSource(Source):
    """The text of a class, with its options."""

    def __init__(self, source: Source, options: ClassOptions) -> None:
        super().__init__(source.name, source.text, source.path)
        self.options = options


def options_of(source: Source) -> ClassOptions:
    return source.options if isinstance(source, ConfiguredSource) else ClassOptions()


def default_options(system: Element) -> GroupOptions:
    """The options that a target starts from, if it extends no other."""
    version = _schema_version(system)
    if version is None:
        return GroupOptions()
    return GroupOptions(
        ClassOptions(
            obsolete_iteration=version < _ITEM_ITERATION_SINCE,
            void_safe=version >= _VOID_SAFE_SINCE,
            attached_by_default=version >= _ATTACHED_BY_DEFAULT_SINCE,
        )
    )


def concurrency(system: Element, lineage: list[Element]) -> str:
    """`scoop`, `thread` or `none`, for the last target of `lineage`. Each extends the one before it."""
    version = _schema_version(system)
    supported, used = "none" if version and version < _SCOOP_SINCE else "scoop", ""
    for target in lineage:
        settings = {setting.get("name"): setting for setting in target.all("setting")}
        if capabilities := _capabilities(target, "concurrency"):
            supported, used = (
                capabilities[-1].get("support") or supported,
                capabilities[-1].get("use") or used,
            )
        elif "concurrency" in settings:
            supported = used = settings["concurrency"].required("value")
        elif "multithreaded" in settings:
            supported = used = "thread" if settings["multithreaded"].is_true("value") else "none"
    return (used or supported).lower()


def total_order_on_reals(system: Element, lineage: list[Element]) -> bool | None:
    """Whether a NaN equals itself and is below every other real. None if nothing says."""
    settings = [each for target in lineage for each in target.all("setting")]
    if given := [each for each in settings if each.get("name") == "total_order_on_reals"]:
        return given[-1].is_true("value")
    version = _schema_version(system)
    return None if version is None else version >= _TOTAL_ORDER_SINCE


def _schema_version(system: Element) -> tuple[int, int] | None:
    namespaces = (value for name, value in system.attributes.items() if name.startswith("xmlns"))
    found = next(filter(None, map(_SCHEMA.search, namespaces)), None)
    return found and (int(found[1]), int(found[2]))


def _capabilities(holder: Element, name: str) -> list[Element]:
    return [each for capability in holder.all("capability") for each in capability.all(name)]


def _is_void_safe(level: str) -> bool:
    return level.lower() in ("all", "transitional")
