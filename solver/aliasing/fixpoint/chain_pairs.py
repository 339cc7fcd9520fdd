"""The pairs of a heap that holds chains.

If each object of a chain is referred to once, the ways through it are regular, and each becomes one made-up
field of its placeholder, a *letter*. The relation is read off that heap, and the letters are then spelt out.
A way that *crosses* the chain fixes its length, and one that leaves it half-way needs some length, so a pair
with one of these on each side may not be real. It is no loss if a pair that is real covers it.

Any other chain is summarised, at a loss.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from scoopcheck.frontend.core import Class, Sort
from scoopcheck.solver.aliasing.fixpoint.automata import walks
from scoopcheck.solver.aliasing.fixpoint.bdd import NEVER
from scoopcheck.solver.aliasing.fixpoint.chains import Chain, Place, Role, only, summarised, when_entered
from scoopcheck.solver.aliasing.fixpoint.compaction import compacted
from scoopcheck.solver.aliasing.fixpoint.heap import CellValues
from scoopcheck.solver.aliasing.fixpoint.notation import PathPair
from scoopcheck.solver.aliasing.fixpoint.objects import Loss
from scoopcheck.solver.aliasing.fixpoint.observations import Observation
from scoopcheck.solver.aliasing.fixpoint.regex import (
    NOTHING,
    Regex,
    concat,
    containing,
    fields,
    includes,
    quotient,
    size,
    star,
    substituted,
    union,
)
from scoopcheck.solver.aliasing.fixpoint.values import Domain, GuardedValue


class _Letters(NamedTuple):
    """The letters of one chain: those that cross it, and all of them."""

    crossing: frozenset[str]
    every: frozenset[str]
    loss: Loss


class ChainPairs:
    """Puts letters for chains into observations, and spells the pairs out again by their `meanings`."""

    def __init__(self, chains: Iterable[Chain], classes: Mapping[str, Class], domain: Domain) -> None:
        self._classes = classes
        self._chains, self._domain = list(chains), domain
        self.meanings: dict[str, Regex] = {}
        self._letters: list[_Letters] = []
        self._cells = {chain: self._lettered(chain) for chain in self._chains}

    def with_letters(self, seen: Observation) -> Observation:
        cells = seen.cells
        for chain, lettered in self._cells.items():
            if (when := when_entered(chain, cells, self._domain.bdd)) == NEVER:
                continue
            if lettered is None:
                cells = summarised(chain, cells, self._domain)
            else:
                # Paths that have lost precision go by the guard of their last field alone.
                cells = cells | {
                    cell: only(value, when, self._domain.bdd) for cell, value in lettered.items()
                }
        return replace(seen, cells=cells)

    def add_spellings(self, spellings: Mapping[str, tuple[str, Regex]]) -> None:
        """Adds letters that each stand for an earlier one, under the names of one static type."""
        self.meanings.update({new: meaning for new, (_, meaning) in spellings.items()})

        def spelt(letters: frozenset[str]) -> frozenset[str]:
            return letters.union(new for new, (old, _) in spellings.items() if old in letters)

        self._letters = [
            _Letters(spelt(crossing), spelt(every), loss) for crossing, every, loss in self._letters
        ]

    def spelt_out(self, pairs: Collection[PathPair]) -> list[PathPair]:
        """Without letters, and with the short lists, which the heap holds apart, taken into the stars."""
        spelt = [self._spelt_pair(pair) for pair in pairs]
        return compacted(spelt) if any(chain.placeholders for chain in self._chains) else spelt

    def spelt(self, paths: Regex) -> Regex:
        return substituted(paths, self.meanings)

    def losses(self, pairs: Collection[PathPair], abbreviations: Iterable[Regex]) -> Iterator[Loss]:
        """One for each chain by which some of `pairs` may not be real."""
        hidden = frozenset[str]().union(*map(fields, abbreviations))
        real = None
        for letters in self._letters:
            unsure = {part for pair in pairs for part in self._unsure(pair, letters)}
            if unsure and real is None:
                real = {self._spelt_pair(part) for pair in pairs for part in self._real(pair)}
            if hidden & letters.every or not all(self._is_covered(each, real or ()) for each in unsure):
                yield letters.loss

    def _lettered(self, chain: Chain) -> CellValues | None:
        """The cells of the placeholders, or None if some object of the chain is referred to in two ways."""
        cells: CellValues = {}
        crossing: list[str] = []
        referrers: dict[Role, tuple[Role, str]] = {}
        for placeholder, entry in chain.placeholders.items():
            edges: dict[Role, dict[Role, Regex]] = {entry.role: {}}
            exits, roles = [], [entry.role]
            for role in roles:
                for (holder, name), value in chain.cells.items():
                    if holder.role != role or not (holder.steps or self._is_shown(role, name)):
                        continue
                    place = next((held for held in value.options if isinstance(held, Place)), None)
                    if holder.steps or not role.single:
                        return None
                    if place is None:
                        # Two letters, since the paths that leave the chain at two levels are a pair.
                        exits += [(role, name, value, False)] * 2
                        continue
                    is_simple = len(value.options) == 1 and not place.steps and place.level != entry.level
                    if not is_simple or referrers.setdefault(place.role, (role, name)) != (role, name):
                        return None
                    edges[role][place.role] = name
                    if place.role not in edges:
                        edges[place.role] = {}
                        roles.append(place.role)
                    if place.level:
                        end = GuardedValue({chain.ends[place]: value.options[place]}, value.doubt)
                        exits.append((role, name, end, True))
            ways, is_exact = walks(edges, entry.role)
            if not is_exact:
                return None
            for role, name, value, crosses in exits:
                letter = f"#{len(self.meanings)}"
                self.meanings[letter] = concat(ways[role], name)
                cells[placeholder, letter] = value
                crossing += [letter] * crosses
        self._letters.append(_Letters(frozenset(crossing), frozenset(n for _, n in cells), chain.tangled))
        return cells

    def _is_shown(self, role: Role, name: str) -> bool:
        field = self._classes[role.cls].fields.get(name) if role.cls in self._classes else None
        return field is not None and field.sort is Sort.REF

    def _unsure(self, pair: PathPair, letters: _Letters) -> Iterator[PathPair]:
        """The parts of a pair in which one way crosses the chain, and another goes into it."""
        left, right, old = pair
        crossing, every = letters.crossing, letters.every
        if crossing.isdisjoint(fields(left) | fields(right)):
            return
        self._domain.spend(10 * (size(left) + size(right)))
        parts = [
            (containing(left, crossing), containing(right, every)),
            (containing(left, every), containing(right, crossing)),
            (_twice(left, letters), right),
            (left, _twice(right, letters)),
        ]
        yield from (self._spelt_pair(PathPair(a, b, old)) for a, b in parts if NOTHING not in (a, b))

    def _real(self, pair: PathPair) -> list[PathPair]:
        """Parts of a pair that some length of each chain gives."""
        parts = [pair]
        for letters in self._letters:
            short, none = (dict.fromkeys(each, NOTHING) for each in (letters.crossing, letters.every))
            found = []
            for left, right, old in parts:
                self._domain.spend(size(left) + size(right))
                found.append(PathPair(substituted(left, short), substituted(right, short), old))
                if _twice(left, letters) == NOTHING:
                    found.append(PathPair(left, substituted(right, none), old))
                if _twice(right, letters) == NOTHING:
                    found.append(PathPair(substituted(left, none), right, old))
            parts = [each for each in dict.fromkeys(found) if NOTHING not in each[:2]]
        return parts

    def _is_covered(self, pair: PathPair, real: Iterable[PathPair]) -> bool:
        lefts = []
        for left, right, old in real:
            self._domain.spend(4)
            for a, b in [(left, right)] if old else [(left, right), (right, left)]:
                if old == pair.old and includes(b, pair.right):
                    lefts.append(a)
        return includes(union(lefts), pair.left)

    def _spelt_pair(self, pair: PathPair) -> PathPair:
        return PathPair(self.spelt(pair.left), self.spelt(pair.right), pair.old)


def _twice(paths: Regex, letters: _Letters) -> Regex:
    """Those of `paths` that cross the chain, if any of them may go into it another time."""
    crossing, every = letters.crossing, letters.every
    if crossing.isdisjoint(fields(paths)):
        return NOTHING
    anything = star(union(fields(paths)))
    for first, then in ((crossing, every), (every, crossing)):
        if not then.isdisjoint(fields(quotient(concat(anything, union(first)), paths))):
            return containing(paths, crossing)
    return NOTHING
