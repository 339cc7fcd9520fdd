"""Writes a set of pairs as fewer, larger ones: `x ~ y`, `x ~ y.a` and `x ~ y.a.a.a*` as `x ~ y.a*`.

Paths that lie in the same sides of the pairs form an *atom*. The pairs are then a graph over atoms, which is
covered greedily by complete bipartite graphs.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Sequence
from itertools import product

from scoopcheck.solver.aliasing.fixpoint.automata import accepted
from scoopcheck.solver.aliasing.fixpoint.notation import PathPair
from scoopcheck.solver.aliasing.fixpoint.regex import Regex, after, moves, nullable, render, size, words

_MOST_SIDES, _MOST_STATES, _MOST_ATOMS = 200, 400, 64

_Atom = frozenset[int]


def compacted(pairs: Collection[PathPair]) -> list[PathPair]:
    """The same relation, up to the order within a pair and the pairs of a path with itself."""
    found = []
    for old in (False, True):
        alike = list(dict.fromkeys(pair for pair in pairs if pair.old == old))
        fewer = _covered(alike, old)
        found += fewer if fewer is not None and _size(fewer) < _size(alike) else alike
    return found


def _size(pairs: Collection[PathPair]) -> int:
    return sum(size(pair.left) + size(pair.right) for pair in pairs)


def _covered(pairs: Sequence[PathPair], old: bool) -> list[PathPair] | None:
    sides = sorted({side for pair in pairs for side in (pair.left, pair.right)}, key=render)
    automaton = _product(sides) if 0 < len(sides) <= _MOST_SIDES else None
    if automaton is None:
        return None
    table, atom_of = automaton
    atoms = [atom for atom in dict.fromkeys(atom_of) if atom]
    if len(atoms) > _MOST_ATOMS:
        return None
    within = {side: [atom for atom in atoms if index in atom] for index, side in enumerate(sides)}
    partners: dict[_Atom, set[_Atom]] = {atom: set() for atom in atoms}
    for left, right, _ in pairs:
        for a, b in product(within[left], within[right]):
            partners[a].add(b)
            if not old:
                partners[b].add(a)
    edge: Callable[[tuple[_Atom, _Atom]], Hashable] = tuple if old else frozenset
    missing = {edge((a, b)) for a in atoms for b in partners[a]}

    def language(chosen: Collection[_Atom]) -> Regex | None:
        return accepted(*_trimmed(table, [atom in chosen for atom in atom_of]))

    choices = [frozenset(each) for each in partners.values()]
    for atom in () if old else atoms:
        if (paths := language([atom])) is not None and words(paths, 2 * size(paths) + 1, 1) is not None:
            # It is one path, and so its own alias.
            partners[atom].add(atom)
    choices += [frozenset(each) for each in partners.values()]
    blocks = [([a for a in atoms if partners[a] >= rights], rights) for rights in dict.fromkeys(choices)]
    found = []
    while missing:
        lefts, rights = max(blocks, key=lambda block: len(missing.intersection(map(edge, product(*block)))))
        missing.difference_update(map(edge, product(lefts, rights)))
        first, second = language(lefts), language(rights)
        if first is None or second is None:
            return None
        found.append(PathPair(first, second, old))
    return found


def _product(sides: Sequence[Regex]) -> tuple[list[dict[str, int]], list[_Atom]] | None:
    """The automaton that reads a path in all the sides at once, and the atom of each of its states."""
    states = [tuple(enumerate(sides))]
    numbers, table = {states[0]: 0}, []
    for state in states:
        if len(states) > _MOST_STATES:
            return None
        row = {}
        for name in sorted({name for _, rest in state for name in moves(rest)}):
            following = tuple((index, after(rest, name)) for index, rest in state if name in moves(rest))
            row[name] = numbers.setdefault(following, len(states))
            states += [following] * (row[name] == len(states))
        table.append(row)
    return table, [frozenset(index for index, rest in state if nullable(rest)) for state in states]


def _trimmed(table: Sequence[dict[str, int]], accepts: list[bool]) -> tuple[list[dict[str, int]], list[bool]]:
    """The automaton without the states from which nothing is accepted."""
    live, known = {state for state, is_end in enumerate(accepts) if is_end}, 0
    while len(live) > known:
        known = len(live)
        live.update(s for s in reversed(range(len(table))) if not live.isdisjoint(table[s].values()))
    numbers = {state: number for number, state in enumerate(sorted(live))}
    rows = [{name: numbers[to] for name, to in table[state].items() if to in live} for state in numbers]
    return rows, [accepts[state] for state in numbers]
