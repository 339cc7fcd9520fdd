"""Types, with every formal generic parameter and anchor replaced by what it stands for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import final

from scoopcheck.frontend.core import Range, Sort
from scoopcheck.frontend.typesystem.classes import EiffelClass

_SIZES = (8, 16, 32, 64)
INTEGER_RANGES: Mapping[str, Range] = {
    **{f"INTEGER_{bits}": (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for bits in _SIZES},
    **{f"NATURAL_{bits}": (0, 2**bits - 1) for bits in _SIZES},
}
_RANGES: Mapping[str, Range] = {
    **INTEGER_RANGES,
    "CHARACTER_8": (0, 2**8 - 1),
    "CHARACTER_32": (0, 2**32 - 1),
    "POINTER": (0, 2**64 - 1),
}
BASIC_SORTS: Mapping[str, Sort] = {
    **dict.fromkeys(_RANGES, Sort.INT),
    "BOOLEAN": Sort.BOOL,
    "REAL_32": Sort.REAL,
    "REAL_64": Sort.REAL,
    "TEXT_VALUE": Sort.TEXT,
    "SEQUENCE_VALUE": Sort.SEQ,
}


@final
@dataclass(frozen=True, slots=True, eq=False)
class Type:
    """A type. `key` leaves out its own `separate` and `detachable`, and all labels.

    `spelling` tells any two types apart. `expanded` is the older mark that makes a reference class expanded.
    `view` is the type by which the text at hand knows it, if that is another: the constraint of a formal
    generic parameter, or the type before an heir narrowed it. Feature names are those of the view.
    `variant` sets apart the class of one agent expression.
    """

    cls: EiffelClass
    generics: tuple[Type, ...] = ()
    separate: bool = False
    detachable: bool = False
    labels: tuple[str, ...] = ()
    variant: str = ""
    view: Type | None = None
    expanded: bool = False
    key: str = field(init=False)
    spelling: str = field(init=False)
    sort: Sort = field(init=False)
    size: int = field(init=False)

    def __post_init__(self) -> None:
        key = spelling = "expanded " * self.expanded + self.cls.key
        sort = BASIC_SORTS.get(self.cls.name, Sort.REF) if self.cls.builtin else Sort.REF
        if self.generics:
            # A basic value has no type at run time, so attachment marks do not set its derivations apart.
            marked = sort is Sort.REF
            parts = (
                "detachable " * (marked and g.detachable) + "separate " * g.separate + g.key
                for g in self.generics
            )
            key += f" [{', '.join(parts)}]"
            spelling += f"[{','.join(g.spelling for g in self.generics)};{','.join(self.labels)}]"
        object.__setattr__(self, "key", key + self.variant)
        marks = "/" * self.separate + "?" * self.detachable
        object.__setattr__(self, "spelling", marks + spelling + self.variant)
        object.__setattr__(self, "sort", sort)
        object.__setattr__(self, "size", 1 + sum(generic.size for generic in self.generics))

    def __str__(self) -> str:
        generics = f" [{', '.join(map(str, self.generics))}]" if self.generics else ""
        return "separate " * self.separate + "expanded " * self.expanded + self.cls.name + generics

    @property
    def void_safe_name(self) -> str:
        """The name that a void-safe system prints: with `!` before each attached reference type."""
        generics = f" [{', '.join(g.void_safe_name for g in self.generics)}]" if self.generics else ""
        marks = "!" * (self.is_reference and not self.detachable) + "separate " * self.separate
        return marks + "expanded " * self.expanded + self.cls.name + generics

    @property
    def is_basic(self) -> bool:
        return self.sort is not Sort.REF

    @property
    def is_expanded(self) -> bool:
        """Whether its values are objects that are copied on attachment. Basic values are not objects."""
        return self.sort is Sort.REF and (self.expanded or "expanded" in self.cls.decl.marks)

    @property
    def is_reference(self) -> bool:
        return self.sort is Sort.REF and not self.expanded and "expanded" not in self.cls.decl.marks

    @property
    def is_none(self) -> bool:
        return self.cls.is_builtin("NONE")

    @property
    def is_integer(self) -> bool:
        return self.sort is Sort.INT and self.cls.name in INTEGER_RANGES

    @property
    def is_tuple(self) -> bool:
        return self.cls.is_builtin("TUPLE")

    @property
    def is_inferred(self) -> bool:
        """Whether this is the type of a call that has no signature, which takes any type that is needed."""
        return bool(self.cls.inferred_from)

    @property
    def range(self) -> Range | None:
        return _RANGES[self.cls.name] if self.sort is Sort.INT else None

    @property
    def seen(self) -> Type:
        return self.view or self

    @property
    def plain(self) -> Type:
        """The type of an object: without marks or view."""
        if self.separate or self.detachable or self.view:
            return replace(self, separate=False, detachable=False, view=None)
        return self

    @property
    def as_generic(self) -> Type:
        """The type as an actual generic parameter, which has no view."""
        return replace(self, view=None) if self.view else self

    def as_attached(self) -> Type:
        return replace(self, detachable=False) if self.detachable else self

    def as_detachable(self) -> Type:
        return replace(self, detachable=True) if self.is_reference and not self.detachable else self

    def as_separate(self) -> Type:
        if not self.is_reference or self.is_none or (self.separate and self.seen.separate):
            return self
        return replace(self, separate=True, view=self.view and self.view.as_separate())

    def seen_as(self, view: Type) -> Type:
        return self.as_generic if view.spelling == self.spelling else replace(self, view=view.as_generic)
