"""The paths through one step. Each is run from the start, with the choices that lead to it."""

import math
from collections.abc import Iterator, Sequence
from typing import TypeVar

from scoopcheck.solver.invariants.linear import Atom, Linear, Role, Symbol, Symbols, Terms

T = TypeVar("T")


class OutOfScope(Exception):
    """The program is not of the kind that this engine decides."""


class Forbidden(Exception):
    """The path raises an exception, or does what is not modelled. A proof shows that no task takes it."""


class Path:
    """The choices made so far, and the `guard` under which they are the right ones."""

    def __init__(self, symbols: Symbols, prefix: Sequence[int]) -> None:
        self.symbols = symbols
        self.choices: list[tuple[int, int]] = []
        self._prefix = prefix
        self._bounds: dict[Terms, tuple[float, float]] = {}
        self._excluded: dict[Atom, None] = {}
        self._free = 0

    def choose(self, options: Sequence[T]) -> T:
        """Any of `options`: there is a path for each."""
        if len(options) == 1:
            return options[0]
        made = len(self.choices)
        taken = self._prefix[made] if made < len(self._prefix) else 0
        self.choices.append((taken, len(options)))
        return options[taken]

    def decide(self, condition: Atom | bool) -> bool:
        if isinstance(condition, bool):
            return condition
        if self._implies(condition):
            return True
        if self._implies(condition.negated()):
            return False
        truth = self.choose((True, False))
        self.assume(condition if truth else condition.negated())
        return truth

    def assume(self, atom: Atom) -> None:
        terms, relation, bound = atom
        low, high = self._range(terms)
        if relation == "/=":
            self._excluded[atom] = None
        else:
            low = low if relation == "<=" else max(low, bound)
            high = high if relation == ">=" else min(high, bound)
        while (terms, "/=", low) in self._excluded:
            low += 1
        while (terms, "/=", high) in self._excluded:
            high -= 1
        self._bounds[terms] = low, high

    def free(self, low: float = -math.inf, high: float = math.inf) -> Linear:
        self._free += 1
        return self.symbols.form(Symbol(Role.FREE, self._free, low, high))

    @property
    def guard(self) -> tuple[Atom, ...]:
        atoms = []
        for terms, (low, high) in self._bounds.items():
            least, most = self.symbols.bounds(Linear(terms))
            if low == high:
                atoms.append(Atom(terms, "=", int(low)))
                continue
            atoms += [Atom(terms, ">=", int(low))] if low > least else []
            atoms += [Atom(terms, "<=", int(high))] if high < most else []
            atoms += [atom for atom in self._excluded if atom.terms == terms and low < atom.bound < high]
        return tuple(atoms)

    def _range(self, terms: Terms) -> tuple[float, float]:
        return self._bounds.get(terms) or self.symbols.bounds(Linear(terms))

    def _implies(self, atom: Atom) -> bool:
        low, high = self._range(atom.terms)
        if atom.relation == "/=":
            return not low <= atom.bound <= high or atom in self._excluded
        return (atom.relation == "<=" or low >= atom.bound) and (atom.relation == ">=" or high <= atom.bound)


def all_paths(symbols: Symbols) -> Iterator[Path]:
    """The caller runs each path to its end before it asks for the next."""
    prefix: list[int] = []
    while True:
        path = Path(symbols, prefix)
        yield path
        choices = path.choices
        while choices and choices[-1][0] + 1 == choices[-1][1]:
            choices.pop()
        if not choices:
            return
        prefix = [taken for taken, _ in choices]
        prefix[-1] += 1
