"""Object terms: the names by which the fixpoint knows objects.

Every object is the root, or was created, or hung from one of those by `links` at birth. So a *term*, a
base and then steps, names it for life, whatever is written later. A step is a field, or a *segment*: a
word of a regular language. Terms without segments name different objects.

A *single* segment is one word, unknown but the same wherever the segment occurs, and a single base is one
object. The others are summaries, which stand for another word or object at each occurrence.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from scoopcheck.frontend.core import BOXED, Class, Field, Sort
from scoopcheck.frontend.source import Position
from scoopcheck.solver.aliasing.fixpoint.regex import (
    NOTHING,
    Regex,
    concat,
    includes,
    nullable,
    quotient,
    size,
)

_HEAVIEST = 20
_COMPARISON = 25
"""The work of comparing two languages, in steps."""


class Loss(NamedTuple):
    """Where precision was lost, and how."""

    position: Position
    text: str


@dataclass(slots=True, eq=False)
class Segment:
    """A step of a term that is an unknown word of a regular language.

    `cls` is the class of the object that it leads to. `serial` tells when a single segment was made.

    `language` may be too large until it is `solved`, and afterwards if there is a `doubt`. The words of
    segments with the same `family` depend on each other, in a way that is not kept.
    """

    language: Regex
    cls: str
    serial: int = 0
    solved: bool = True
    doubt: Loss | None = None
    family: tuple[int, Loss] | None = None

    @property
    def single(self) -> bool:
        return self.serial > 0


TermStep: TypeAlias = str | Segment
StableName: TypeAlias = tuple[Hashable, tuple[TermStep, ...]]


class ObjectTerm:
    """The name of an object: a base, followed by steps. Equal terms are the same instance.

    Its prefixes: `anchor` is the longest without a segment, `firm` the longest without a summary segment,
    and `trunk` the anchor up to its first field. `newest` is the last serial of its base and segments.
    `weight` says how costly it is to compare.
    `written` is the serial at which a field of this term, or of one below it, was first written.
    """

    __slots__ = (
        *("anchor", "base", "children", "cls", "depth", "firm", "newest"),
        *("parent", "single", "site", "step", "trunk", "weight", "written"),
    )

    def __init__(self, cls: str, site: Hashable, serial: int, single: bool) -> None:
        self.cls, self.site, self.newest, self.single = cls, site, serial, single
        self.parent = self.base = self.anchor = self.firm = self.trunk = self
        self.step: TermStep = ""
        self.depth = self.weight = 0
        self.written = math.inf
        self.children: dict[TermStep, ObjectTerm] = {}

    def child(self, step: TermStep, cls: str) -> ObjectTerm:
        known = self.children.get(step)
        if known is not None:
            return known
        field = isinstance(step, str)
        firm = isinstance(step, str) or step.single
        newest = self.newest if isinstance(step, str) else max(self.newest, step.serial)
        term = self.children[step] = ObjectTerm(cls, self.site, newest, self.single and firm)
        term.parent, term.step, term.depth, term.base = self, step, self.depth + 1, self.base
        term.weight = self.weight + (1 if isinstance(step, str) else min(size(step.language), _HEAVIEST))
        term.anchor = term if field and self.anchor is self else self.anchor
        term.firm = term if firm and self.firm is self else self.firm
        term.trunk = term if field and self.depth == 0 else self.trunk
        return term

    def prefixes(self) -> Iterator[ObjectTerm]:
        """From this term up to its base."""
        term = self
        while term.depth:
            yield term
            term = term.parent
        yield term

    def extends(self, prefix: ObjectTerm) -> bool:
        term = self
        while term.depth > prefix.depth:
            term = term.parent
        return term is prefix

    def steps(self, prefix: ObjectTerm) -> tuple[TermStep, ...]:
        """The steps that lead here from `prefix`."""
        found, term = [], self
        while term is not prefix:
            found.append(term.step)
            term = term.parent
        return tuple(reversed(found))

    @property
    def address(self) -> StableName:
        """What identifies a term without segments from one run of the analysis to the next."""
        return self.site, self.steps(self.base)


ANYTHING = ObjectTerm("", None, 0, single=False)
"""Any object, Void, or any value of another sort. Nothing hangs from it."""


def fork(a: ObjectTerm, b: ObjectTerm) -> ObjectTerm:
    """The longest prefix of two terms that have one base."""
    while a is not b:
        if a.depth >= b.depth:
            a = a.parent
        else:
            b = b.parent
    return a


def language(steps: Iterable[TermStep]) -> Regex:
    return concat(*(step if isinstance(step, str) else step.language for step in steps))


def between(a: ObjectTerm, b: ObjectTerm) -> Regex:
    """The words by which `b` may hang from `a`."""
    if a.base is not b.base:
        return NOTHING
    shared = fork(a.firm, b.firm)
    left, right = a.steps(shared), b.steps(shared)
    if left and right and isinstance(left[0], str) and isinstance(right[0], str) and left[0] != right[0]:
        return NOTHING
    return quotient(language(left), language(right))


def doubt_between(a: ObjectTerm, b: ObjectTerm) -> Loss | None:
    """Why `between` may hold words that no execution gives, for single terms of one base."""
    shared = fork(a.firm, b.firm)
    families = set()
    for step in a.steps(shared) + b.steps(shared):
        if isinstance(step, Segment):
            if step.doubt:
                return step.doubt
            if step.family is not None:
                if step.family in families:
                    return step.family[1]
                families.add(step.family)
    return None


class ObjectTerms:
    """Makes terms and segments, numbered in the order of their making. `work` counts comparisons.

    If the starting heap `shares`, two names of its objects may be one object, however they differ.
    """

    def __init__(self, classes: Mapping[str, Class], shares: bool) -> None:
        self.shares = shares
        self.given = frozenset(key for key, cls in classes.items() if cls.is_given)
        self.boxes = frozenset(key for key, cls in classes.items() if BOXED in cls.conforms)
        self.serial = 0
        self.work = 0
        self._classes = classes
        self._summaries: dict[tuple[Regex, str], Segment] = {}
        self._covers: dict[tuple[ObjectTerm, ObjectTerm], bool] = {}
        self._overlaps: dict[tuple[ObjectTerm, ObjectTerm], bool] = {}

    def tick(self) -> int:
        self.serial += 1
        return self.serial

    def create(self, cls: str, site: Hashable, single: bool = True) -> ObjectTerm:
        return ObjectTerm(cls, site, self.tick(), single)

    def link(self, term: ObjectTerm, field: str) -> ObjectTerm | None:
        """The object that `field` of `term` held at birth, if it held one."""
        cls = self._classes.get(term.cls)
        linked = None if cls is None else cls.links.get(field)
        return None if linked is None else term.child(field, linked)

    def value_field(self, term: ObjectTerm, name: str) -> Field | None:
        """That field, if in the class of `term` it is known to hold no reference."""
        field = self._classes[term.cls].fields.get(name) if term.cls in self._classes else None
        return field if field and field.sort is not Sort.REF else None

    def is_expanded(self, term: ObjectTerm) -> bool:
        return term.cls in self._classes and self._classes[term.cls].expanded

    def follow(self, term: ObjectTerm, steps: Iterable[TermStep]) -> ObjectTerm:
        """Extends `term` by `steps`, which must be possible for its class."""
        for step in steps:
            cls = step.cls if isinstance(step, Segment) else self._classes[term.cls].links[step]
            term = term.child(step, cls)
        return term

    def spread(self, term: ObjectTerm, words: Regex, cls: str) -> ObjectTerm:
        """The summary of the objects of class `cls` that hang from `term` by one of `words`."""
        return term.child(self._summaries.setdefault((words, cls), Segment(words, cls)), cls)

    def summarise(self, term: ObjectTerm, since: int, base: ObjectTerm | None = None) -> ObjectTerm:
        """`term`, on `base` if given, with summaries for the segments made after serial `since`."""
        # The holder of once results hangs from its base by a step that is no field, and cannot be followed.
        found = base or term.anchor
        for step in term.steps(term.base if base else term.anchor):
            if isinstance(step, Segment) and step.serial > since:
                found = self.spread(found, step.language, step.cls)
            else:
                found = self.follow(found, (step,))
        return found

    def instance(self, term: ObjectTerm) -> ObjectTerm:
        """One of the objects of `term`: a new single segment takes the place of each summary segment."""
        steps = [
            Segment(step.language, step.cls, self.tick())
            if isinstance(step, Segment) and not step.single
            else step
            for step in term.steps(term.firm)
        ]
        return self.follow(term.firm, steps)

    def overlap(self, a: ObjectTerm, b: ObjectTerm) -> bool:
        """Whether two terms may be one object."""
        return self.may_be_shared(a, b) or self.meet(a, b)

    def may_be_shared(self, a: ObjectTerm, b: ObjectTerm) -> bool:
        """Whether two terms may be one object because the starting heap has it by two paths."""
        if not (self.shares and a.cls in self.given and b.cls in self.given):
            return False
        return not self._classes[a.cls].stands_for.isdisjoint(self._classes[b.cls].stands_for)

    def meet(self, a: ObjectTerm, b: ObjectTerm) -> bool:
        """Whether two terms may be one object in a starting heap in which all paths differ."""
        if a is b or a is ANYTHING or b is ANYTHING:
            return True
        if a.base is not b.base or a.cls != b.cls or (a.anchor is a and b.anchor is b):
            return False
        known = self._overlaps.get((a, b))
        if known is None:
            self.work += _COMPARISON + a.depth + b.depth + a.weight * b.weight // 4
            known = nullable(between(a, b))
            steps = a.steps(a.anchor) + b.steps(b.anchor) if known else ()
            if all(isinstance(step, str) or step.solved for step in steps):
                self._overlaps[a, b] = known
        return known

    def covers(self, large: ObjectTerm, small: ObjectTerm) -> bool:
        """Whether `large` stands for every object that `small` can be."""
        if large is small or large is ANYTHING:
            return True
        if large.firm is large or large.base is not small.base or large.cls != small.cls:
            return False
        known = self._covers.get((large, small))
        if known is None:
            steps = large.steps(large.firm)
            known = small.extends(large.firm) and not any(isinstance(s, Segment) and s.single for s in steps)
            self.work += 2 + known * _COMPARISON
            known = known and includes(language(steps), language(small.steps(large.firm)))
            self._covers[large, small] = known
        return known
