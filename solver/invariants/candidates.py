"""Guesses at invariants: what holds in every sample, and not in a state that a proof has to exclude."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from scoopcheck.solver.budget import MOST_CLAUSES
from scoopcheck.solver.invariants.linear import (
    GLOBAL_ROLES,
    Atom,
    Linear,
    Role,
    Terms,
    Values,
    is_zero,
    primitive,
)
from scoopcheck.solver.invariants.system import Station, System
from scoopcheck.solver.invariants.walks import State

_AT_ONCE = 4


class Claim(NamedTuple):
    """One of the atoms holds: in every state, or for every task at `station`."""

    station: Station | None
    atoms: tuple[Atom, ...]

    def holds(self, state: State) -> bool:
        return all(any(atom.holds(row) for atom in self.atoms) for row in rows_of(state, self.station))


def rows_of(state: State, station: Station | None) -> list[Values]:
    if station is None:
        return [state.values]
    return [state.values | dict(slots) for slots in state.tasks.get(station, ())]


class Hull:
    """The linear equations that some points satisfy."""

    def __init__(self, symbols: Sequence[int], first: Values) -> None:
        self.equations = [Linear(((symbol, 1),), -first[symbol]) for symbol in symbols]

    def add(self, point: Values) -> None:
        errors = [equation.value(point) for equation in self.equations]
        if not any(errors):
            return
        pairs = list(zip(self.equations, errors, strict=True))
        pivot, off = min((pair for pair in pairs if pair[1]), key=lambda pair: _size(pair[0]))
        self.equations = [
            _reduced(equation.times(off).plus(pivot, -error)) if error else equation
            for equation, error in pairs
            if equation is not pivot
        ]

    def broken_by(self, point: Values) -> list[Atom]:
        atoms = (is_zero(equation) for equation in self.equations if equation.value(point))
        return [atom for atom in atoms if isinstance(atom, Atom)]


def _size(form: Linear) -> int:
    return sum(abs(coefficient).bit_length() for _, coefficient in form.terms)


def _reduced(form: Linear) -> Linear:
    divisor = math.gcd(form.constant, *(coefficient for _, coefficient in form.terms))
    return Linear(
        tuple((s, coefficient // divisor) for s, coefficient in form.terms), form.constant // divisor
    )


class _Table:
    """The samples of the global symbols, and perhaps one station's slots. A set of rows is a mask."""

    def __init__(self, symbols: Sequence[int], thresholds: Mapping[Terms, list[int]]) -> None:
        self._symbols = symbols
        self._thresholds = {
            terms: bounds for terms, bounds in thresholds.items() if all(s in symbols for s, _ in terms)
        }
        self._rows: list[Values] = []
        self._seen: set[tuple[int, ...]] = set()
        self._columns: dict[Terms, list[int]] = defaultdict(list)
        self._masks: dict[Atom, tuple[int, int]] = {}
        self._hulls: dict[Atom | None, tuple[Hull | None, int]] = {}

    def add(self, row: Values) -> None:
        if (key := tuple(map(row.__getitem__, self._symbols))) not in self._seen:
            self._seen.add(key)
            self._rows.append(row)

    def equations(self, row: Values, unless: Atom | None = None) -> list[Atom]:
        """Those that `row` breaks, of the samples in which `unless` is false."""
        hull, done = self._hulls.get(unless, (None, 0))
        for sample in self._rows[done:]:
            if unless is None or not unless.holds(sample):
                hull = hull or Hull(self._symbols, sample)
                hull.add(sample)
        self._hulls[unless] = hull, len(self._rows)
        return sorted(hull.broken_by(row), key=lambda atom: _size(atom.form)) if hull else []

    def conditional_equations(self, row: Values) -> Iterator[tuple[Atom, ...]]:
        """Only one symbol makes a condition."""
        conditions = [chain[-1] for chain in self._chains(row) if len(chain[-1].terms) == 1]
        found = [(unless, atom) for unless in conditions for atom in self.equations(row, unless)[:1]]
        return iter(sorted(found, key=lambda pair: (_size(pair[1].form), self._mask(pair[0]).bit_count())))

    def clauses(self, row: Values, length: int) -> Iterator[tuple[Atom, ...]]:
        """Those of comparisons that `row` breaks, each as strong as the samples allow."""
        if not self._rows:
            yield ()
            return
        chains = [(chain, mask) for chain in self._chains(row) if (mask := self._mask(chain[-1]))]
        full = (1 << len(self._rows)) - 1
        for chosen in islice(combinations(chains, length), MOST_CLAUSES):
            union = 0
            for _, mask in chosen:
                union |= mask
            if union == full:
                yield self._strongest([chain for chain, _ in chosen])

    def bounds(self, terms: Terms) -> list[Atom]:
        """The tightest on each side that all samples keep."""
        column, thresholds = self._column(terms), self._thresholds.get(terms, [])
        if not column:
            return []
        low, high = min(column), max(column)
        above = [Atom(terms, "<=", bound) for bound in thresholds if bound >= high]
        return above[:1] + [Atom(terms, ">=", bound) for bound in thresholds if bound <= low][-1:]

    def _chains(self, row: Values) -> Iterator[list[Atom]]:
        """Lists of atoms that are false in `row`, in which each implies the next."""
        for terms, thresholds in self._thresholds.items():
            value = Linear(terms).value(row)
            below = [Atom(terms, "<=", bound) for bound in thresholds if bound < value]
            above = [Atom(terms, ">=", bound) for bound in reversed(thresholds) if bound > value]
            yield from filter(None, (below, above))
            if below and above and value in thresholds:
                yield [Atom(terms, "/=", value)]

    def _strongest(self, chains: list[list[Atom]]) -> tuple[Atom, ...]:
        atoms, full = [chain[-1] for chain in chains], (1 << len(self._rows)) - 1
        for index, chain in enumerate(chains):
            rest = 0
            for other in atoms[:index] + atoms[index + 1 :]:
                rest |= self._mask(other)
            atoms[index] = next(atom for atom in chain if rest | self._mask(atom) == full)
        return tuple(atoms)

    def _column(self, terms: Terms) -> list[int]:
        column = self._columns[terms]
        column += map(Linear(terms).value, self._rows[len(column) :])
        return column

    def _mask(self, atom: Atom) -> int:
        mask, done = self._masks.get(atom, (0, 0))
        if done < len(self._rows):
            fresh = self._column(atom.terms)[done:]
            digits = {value: "01"[atom.admits(value)] for value in set(fresh)}
            mask |= int("".join(map(digits.__getitem__, reversed(fresh))), 2) << done
            self._masks[atom] = mask, len(self._rows)
        return mask


class Candidates:
    """With `is_rich`, it also guesses equations that hold under a condition, and clauses of three atoms."""

    def __init__(self, system: System, samples: Iterable[State], is_rich: bool) -> None:
        self._is_rich = is_rich
        thresholds = _thresholds(system)
        self._tables: dict[Station | None, _Table] = {None: _Table(system.variables, thresholds)}
        for station in system.stations:
            if station.slots:
                self._tables[station] = _Table((*system.variables, *station.slots), thresholds)
        for state in samples:
            self.add(state)

    def add(self, state: State) -> None:
        self._tables[None].add(state.values)
        for station, tasks in state.tasks.items():
            for slots in tasks if len(tasks) <= _AT_ONCE else (tasks[0], tasks[-1]):
                self._tables[station].add(state.values | dict(slots))

    def tally_bounds(self) -> list[Claim]:
        """The bounds on what is summed. They bound the sums too, a use that no one task's slots show."""
        return [
            Claim(station, (atom,))
            for station, table in self._tables.items()
            for form in (station.tallies.values() if station else ())
            for atom in table.bounds(form.terms)
        ]

    def excluding(self, state: State) -> list[Claim]:
        """Some of the simplest claims that hold in all samples and not in `state`."""
        rows = [(at, table, row) for at, table in self._tables.items() for row in rows_of(state, at)]
        for kind in range(5 if self._is_rich else 3):
            for group in (rows[:1], rows[1:]):
                claims = [
                    Claim(station, atoms)
                    for station, table, row in group
                    for atoms in islice(_guesses(table, row, kind), _AT_ONCE)
                ]
                if claims:
                    return claims
        return []


def _guesses(table: _Table, row: Values, kind: int) -> Iterator[tuple[Atom, ...]]:
    if kind == 1:
        return ((atom,) for atom in table.equations(row))
    if kind == 3:
        return table.conditional_equations(row)
    return table.clauses(row, kind // 2 + 1)


def _thresholds(system: System) -> dict[Terms, list[int]]:
    """The forms that atoms may compare, each with the numbers that they may compare it with."""
    symbols = system.symbols
    found: dict[Terms, set[int]] = defaultdict(set)

    def note(form: Linear, *margins: int) -> None:
        form = symbols.unwrapped(form)
        if form.terms and all(symbols[s].role in (*GLOBAL_ROLES, Role.SLOT) for s in form.symbols):
            terms, factor = primitive(form.terms)
            found[terms].update(-form.constant // factor + margin for margin in margins)

    for number in system.variables:
        note(Linear.of(number), 0, 1)
        if symbols[number].role is Role.PARAMETER:
            note(Linear.of(number).shifted(-int(symbols[number].high)), -1, 0)
    for station in system.stations:
        for form in station.tallies.values():
            note(form, -1, 0, 1)
    for transition in system.transitions:
        for atom in (atom for guard in transition.guards for atom in guard):
            note(atom.form.shifted(-atom.bound), -1, 0, 1)
            for symbol in map(symbols.__getitem__, symbols.below(atom.form.symbols)):
                if symbol.role is Role.WRAPPED:
                    note(symbol.form.shifted(-int(symbol.low)), 0)
                    note(symbol.form.shifted(-int(symbol.high)), 0)
        for forms in (transition.updates, *(entry.slots for entry in transition.entries)):
            for number, form in forms.items():
                if symbols[number].role in (Role.SHARED, Role.SLOT):
                    note(Linear.of(number).minus(form), 0)
                    if len(form.terms) == 1 and (free := symbols[form.symbols[0]]).role is Role.FREE:
                        ends = (end for end in (free.low, free.high) if math.isfinite(end))
                        note(Linear.of(number), *(form.value({form.symbols[0]: int(end)}) for end in ends))
    return {terms: sorted(bounds) for terms, bounds in found.items()}
