"""Lasso detection: folds the endless states of walking cursors into finitely many shapes, at no loss.

A *configuration* gives one candidate to each cell that a loop or a recursion has changed. When a cell's
term extends one that it held before (a lasso), and nothing below is written, the part that grew becomes a
new segment, a *stem*. Cells that move together share a stem and keep their own suffixes. What remains of
the configuration is a *shape*, and what the stem stood for becomes a rule of its language.

Code does the same whatever word a stem is, so one pass per shape finds every successor, and the rules then
give exactly the words that each stem takes. Only how two stems of one shape go together is not kept.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import TypeAlias

from scoopcheck.solver.aliasing.fixpoint.automata import derivations
from scoopcheck.solver.aliasing.fixpoint.bdd import NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.heap import HeapCell
from scoopcheck.solver.aliasing.fixpoint.objects import Loss, ObjectTerm, Segment, StableName, TermStep, fork
from scoopcheck.solver.aliasing.fixpoint.regex import Regex, star, union
from scoopcheck.solver.aliasing.fixpoint.values import Content, Domain

Configuration: TypeAlias = dict[HeapCell, Content]
Binding: TypeAlias = dict[Segment, tuple[TermStep, ...]]
_Suffix: TypeAlias = tuple[Hashable, ...]

_LONGEST_EXACT, _LONGEST_INEXACT = 80, 10


class NotCursors(Exception):
    """Raised when code does more than walk cursors, or has too many shapes. The argument is its grammar."""


@dataclass(frozen=True, slots=True, eq=False)
class Shape:
    """A configuration whose growing parts have become `stems`.

    `guard` holds only choices from before the loop. `others` are the segments in its suffixes.
    """

    guard: Guard
    cells: Configuration
    stems: tuple[Segment, ...]
    others: tuple[Segment, ...]


class StemGrammar:
    """The context-free grammar of the stems of one loop or recursion, which reads `fields`."""

    def __init__(self, domain: Domain, fields: set[str], pinned: frozenset[StableName], what: str) -> None:
        self.domain, self.fields = domain, fields
        domain.spend(20 + len(fields))
        self.since = domain.objects.tick()
        self.anchors: set[ObjectTerm] = set()
        self.shapes = 0
        self._pinned = pinned
        self._any_word = star(union(fields))
        self._rules: dict[Segment, dict[tuple[Segment | Regex, ...], None]] = {}
        self._origins: dict[Segment, Segment] = {}
        self._doubt: Loss | None = None
        self._irregular = domain.loss(f"the walks of this {what} are not regular, or too long to write down")
        self._together = domain.loss(f"this {what} moves two cursors, and how far apart they are is not kept")

    def pristine(self, term: ObjectTerm) -> bool:
        """Whether nothing at or below `term` is written, before this code or as a fixed path in it."""
        return term.written >= self.since and not (self._pinned and term.address in self._pinned)

    def family(self, stems: int) -> tuple[int, Loss] | None:
        return (self.domain.objects.tick(), self._together) if stems > 1 else None

    def stem(self, cls: str, family: tuple[int, Loss] | None) -> Segment:
        stem = Segment(self._any_word, cls, self.domain.objects.tick(), solved=False, family=family)
        self._rules[stem], self._origins[stem] = {}, stem
        return stem

    def twin(self, segment: Segment, family: tuple[int, Loss] | None) -> Segment:
        """A segment with the same language, and a word of its own."""
        twin = Segment(
            segment.language, segment.cls, self.domain.objects.tick(), segment.solved, family=family
        )
        if segment in self._origins:
            self._origins[twin] = self._origins[segment]
        return twin

    def add_rule(self, stem: Segment, word: Iterable[TermStep]) -> None:
        self._rules[stem][tuple(map(self._symbol, word))] = None

    def solve(self, exactly: bool) -> None:
        """Gives each stem its regular language. Unless `exactly`, brevity comes before precision."""
        self.domain.spend(sum(20 + 10 * len(rule) for rules in self._rules.values() for rule in rules))
        languages, loose = derivations(self._rules, _LONGEST_EXACT if exactly else _LONGEST_INEXACT)
        for segment, origin in self._origins.items():
            segment.language, segment.solved = languages[origin], True
            segment.doubt = self._doubt or (self._irregular if origin in loose else None)

    def _symbol(self, step: TermStep) -> Segment | Regex:
        if isinstance(step, str):
            return step
        if step in self._origins:
            return self._origins[step]
        if not step.single:
            raise NotCursors(self)
        self._doubt = self._doubt or step.doubt or (None if step.solved else self._irregular)
        return step.language


class Lassos:
    """The shapes seen at one place: the head of a loop, or the entry or an exit of a routine.

    Segments made from now on vary from one visit to the next. `earlier` gives what a cell held at first.
    """

    def __init__(
        self, grammar: StemGrammar, since: int, earlier: Callable[[HeapCell], Iterable[Content]]
    ) -> None:
        self.shapes: list[Shape] = []
        self._grammar, self._since, self._earlier = grammar, since, earlier
        self._known: dict[Hashable, list[Shape]] = {}
        self._held: dict[HeapCell, set[Content]] = {}
        self._suffixes: dict[tuple[HeapCell, frozenset[HeapCell]], set[_Suffix]] = {}

    def add(self, cells: Configuration, guard: Guard) -> tuple[Shape, Binding]:
        """The shape of a configuration, and what each of its segments stands for this time."""
        groups = self._groups(cells)
        others: dict[Segment, int] = {}
        pattern: dict[HeapCell, Hashable] = dict(cells)
        tops = [reduce(fork, terms.values()) for _, terms in groups]
        for index, ((anchor, terms), top) in enumerate(zip(groups, tops, strict=True)):
            for cell, term in terms.items():
                pattern[cell] = (index, anchor, top.cls, _described(term.steps(top), others))
        known = self._known.setdefault(frozenset(pattern.items()), [])
        without = self._grammar.domain.bdd.without
        shape = next(
            (s for s in known if s.guard == guard or (not groups and without(guard, s.guard) == NEVER)), None
        )
        if shape is None:
            shape = self._new_shape(cells, guard, groups, others)
            known.append(shape)
        binding: Binding = {own: (other,) for own, other in zip(shape.others, others, strict=True)}
        for stem, (anchor, _), top in zip(shape.stems, groups, tops, strict=True):
            binding[stem] = top.steps(anchor)
            self._grammar.add_rule(stem, binding[stem])
        return shape, binding

    def _new_shape(
        self,
        cells: Configuration,
        guard: Guard,
        groups: Sequence[tuple[ObjectTerm, Mapping[HeapCell, ObjectTerm]]],
        others: Iterable[Segment],
    ) -> Shape:
        grammar, objects = self._grammar, self._grammar.domain.objects
        grammar.shapes += 1
        if grammar.shapes > grammar.domain.thresholds.configurations:
            raise NotCursors(grammar)
        family = grammar.family(len(groups))
        stems = [grammar.stem(reduce(fork, terms.values()).cls, family) for _, terms in groups]
        twins: dict[TermStep, Segment] = {other: grammar.twin(other, family) for other in others}
        general = dict(cells)
        for stem, (anchor, terms) in zip(stems, groups, strict=True):
            grammar.anchors.add(anchor.anchor)
            top = reduce(fork, terms.values())
            for cell, term in terms.items():
                general[cell] = objects.follow(anchor, [stem, *(twins.get(s, s) for s in term.steps(top))])
        self.shapes.append(Shape(guard, general, tuple(stems), tuple(twins.values())))
        return self.shapes[-1]

    def _groups(self, cells: Configuration) -> list[tuple[ObjectTerm, dict[HeapCell, ObjectTerm]]]:
        """The cells that get a stem, by the stem that they share, each with the term that it hangs from."""
        found = [
            (cell, *each) for cell in sorted(cells, key=_in_order) if (each := self._moved(cell, cells[cell]))
        ]
        starts = {anchor for _, _, anchor, stem in found if stem is None}
        shared: dict[ObjectTerm, tuple[ObjectTerm, dict[HeapCell, ObjectTerm]]] = {}
        for cell, term, anchor, stem in found:
            top = anchor if stem else self._highest(anchor, starts)
            shared.setdefault(stem or top, (top, {}))[1][cell] = term
        groups: list[tuple[ObjectTerm, dict[HeapCell, ObjectTerm]]] = []
        for anchor, terms in shared.values():
            drifting = self._drifting(terms)
            groups.extend((anchor, {cell: terms.pop(cell)}) for cell in drifting)
            if terms:
                groups.append((anchor, terms))
        return sorted(groups, key=lambda group: _in_order(next(iter(group[1]))))

    def _moved(
        self, cell: HeapCell, term: Content
    ) -> tuple[ObjectTerm, ObjectTerm, ObjectTerm | None] | None:
        """For a term that needs a stem: the term, its anchor, and its prefix up to a stem that it has."""
        if not isinstance(term, ObjectTerm):
            return None
        if term.base.newest > self._grammar.since:
            raise NotCursors(self._grammar)
        self._grammar.domain.spend(6 + 2 * term.depth)
        fixed, first = term, None
        while fixed.newest > self._since:
            fixed, first = fixed.parent, fixed
        if cell not in self._held:
            self._held[cell] = set(self._earlier(cell))
        self._held[cell].add(fixed)
        anchor = self._highest(fixed, self._held[cell])
        if first is None and anchor is fixed:
            return None
        return (
            term,
            anchor,
            first if first and isinstance(first.step, Segment) and not first.step.solved else None,
        )

    def _highest(self, term: ObjectTerm, starts: Container[Content]) -> ObjectTerm:
        """The highest term on the way from one of `starts` down to `term`, past all that is written."""
        way = list(term.prefixes())
        anchor = term
        for prefix in way[1 : max(index for index, prefix in enumerate(way) if prefix in starts) + 1]:
            if anchor.step not in self._grammar.fields or not self._grammar.pristine(prefix):
                break
            anchor = prefix
        return anchor

    def _drifting(self, terms: Mapping[HeapCell, ObjectTerm]) -> list[HeapCell]:
        """The cells of a group that cannot stay in it, as their suffix grows or is not known yet."""
        top, members = reduce(fork, terms.values()), frozenset(terms)
        drifting = []
        for cell, term in terms.items():
            steps = term.steps(top)
            suffix = _described(steps, {})
            seen = self._suffixes.setdefault((cell, members), set())
            grows = any(suffix[:length] in seen for length in range(1, len(suffix)))
            seen.add(suffix)
            if grows or not all(isinstance(step, str) or _is_settled(step) for step in steps):
                drifting.append(cell)
        return drifting


def _is_settled(segment: Segment) -> bool:
    return segment.single and segment.solved and not segment.doubt and not segment.family


def _described(steps: Iterable[TermStep], numbers: dict[Segment, int]) -> _Suffix:
    """The steps, with each segment as its language and the order in which it first occurred."""
    return tuple(
        step if isinstance(step, str) else (numbers.setdefault(step, len(numbers)), step.language, step.cls)
        for step in steps
    )


def _in_order(cell: HeapCell) -> tuple[str, int, int]:
    holder, name = cell
    return (name, holder, -1) if isinstance(holder, int) else (name, holder.newest, holder.depth)
