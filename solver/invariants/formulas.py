"""A counter system, its goals and claims about it, as SMT-LIB text.

The formulas speak of one state, and of two tasks at each station that has slots: the first and the second
*witness*. The task that takes a step is the first witness of its station.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeAlias

from scoopcheck.solver.invariants.candidates import Claim
from scoopcheck.solver.invariants.linear import GLOBAL_ROLES, Atom, Linear, Role
from scoopcheck.solver.invariants.steps import Ending
from scoopcheck.solver.invariants.system import Station, System, Transition

STARTED = "started"
"""False only before the first step, where every variable but the parameters is 0 and nothing is claimed."""

_Names: TypeAlias = Callable[[int], str]


def all_of(parts: Iterable[str]) -> str:
    return f"(and true {' '.join(parts)})"


def any_of(parts: Iterable[str]) -> str:
    return f"(or false {' '.join(parts)})"


def _number(value: float) -> str:
    return str(int(value)) if value >= 0 else f"(- {int(-value)})"


def _sum(form: Linear, names: _Names) -> str:
    parts = [names(s) if factor == 1 else f"(* {_number(factor)} {names(s)})" for s, factor in form.terms]
    parts += [_number(form.constant)] if form.constant or not parts else []
    return parts[0] if len(parts) == 1 else f"(+ {' '.join(parts)})"


def _atom(atom: Atom, names: _Names) -> str:
    relation = "distinct" if atom.relation == "/=" else atom.relation
    return f"({relation} {_sum(atom.form, names)} {_number(atom.bound)})"


def _clause(claim: Claim, names: _Names) -> str:
    return any_of(_atom(atom, names) for atom in claim.atoms)


class Formulas:
    """`preamble` declares all the constants in `names`, and says what is true of any state by definition."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._lines = [f"(declare-const {STARTED} Bool)"]
        self.names: dict[tuple[int, Station | None, int], str] = {}
        """By symbol, station and witness. A global symbol has no station, and is as in the first witness."""
        symbols = system.symbols
        zero = [f"(= {self._name(s)} 0)" for s in system.variables if symbols[s].role is not Role.PARAMETER]
        for symbol in system.variables:
            self._name(symbol)
        self._assert(f"(or {STARTED} {all_of(zero)})")
        for station in system.stations:
            self._define_tallies(station)
        self._steps = {each: self._define_step(each, index) for index, each in enumerate(system.transitions)}
        self.preamble = "\n".join(self._lines) + "\n"

    def holds(self, claim: Claim) -> str:
        station = claim.station
        if station is None:
            return f"(=> {STARTED} {_clause(claim, self._name)})"
        parts = [
            f"(=> {self._has(station, witness + 1)} {_clause(claim, self._names(station, witness))})"
            for witness in (0, 1)
        ]
        return all_of([*parts, *self._bounds_on_tallies(station, claim)])

    def is_broken(self, claim: Claim, is_initial: bool | None = None) -> str:
        """Some step leads to a state in which `claim` is false: the first step, a later one, or any."""
        moves = self._system.ending_in(Ending.MOVES)
        return any_of(
            f"(and {self._steps[move]} {any_of(ways)})"
            for move in moves
            if is_initial in (None, move.source is None) and (ways := list(self._breaches(claim, move)))
        )

    def is_forbidden(self) -> str:
        return any_of(self._steps[each] for each in self._system.ending_in(Ending.FORBIDDEN))

    def is_stalled(self) -> str:
        """At each station with an unfinished task, the first witness may fail its attempt."""
        waits = self._system.ending_in(Ending.WAITS)
        unfinished = [station for station in self._system.stations if station.place.frames]
        parts = [any_of(self._has(station, 1) for station in unfinished if not station.place.is_idle)]
        for station in unfinished:
            blocked = any_of(self._steps[each] for each in waits if each.source is station)
            parts += f"(=> {self._has(station, 1)} {blocked})", self._is_typical(station)
        return all_of(parts)

    def _assert(self, formula: str) -> None:
        self._lines.append(f"(assert {formula})")

    def _names(self, station: Station | None, witness: int) -> _Names:
        return partial(self._name, station=station, witness=witness)

    def _name(self, number: int, station: Station | None = None, witness: int = 0) -> str:
        symbol = self._system.symbols[number]
        key = (number, None, 0) if symbol.role in GLOBAL_ROLES else (number, station, witness)
        if key in self.names:
            return self.names[key]
        form = _sum(symbol.form, self._names(station, witness))
        name = f"{symbol.role.name.lower()}.{number}" + (
            f".{station.number}.{witness}" if key[1] and station else ""
        )
        self.names[key] = name
        self._lines.append(f"(declare-const {name} Int)")
        if symbol.low > -math.inf:
            self._assert(f"(<= {_number(symbol.low)} {name})")
        if symbol.high < math.inf:
            self._assert(f"(<= {name} {_number(symbol.high)})")
        if symbol.role is Role.WRAPPED:
            self._assert(f"(=> (<= {_number(symbol.low)} {form} {_number(symbol.high)}) (= {name} {form}))")
        if symbol.role is Role.QUOTIENT:
            self._assert(f"(<= 0 (- {form} (* {symbol.divisor} {name})) {symbol.divisor - 1})")
        return name

    def _has(self, station: Station, tasks: int) -> str:
        return f"(>= {self._name(station.count)} {tasks})"

    def _define_tallies(self, station: Station) -> None:
        """Where the witnesses are all the tasks, a tally is their sum."""
        for slot in station.slots:
            self._name(slot, station, 0)
            self._name(slot, station, 1)
        for tally in station.tallies:
            for known in (0, 1, 2):
                rest = self._rest(station, tally, known)
                self._assert(f"(=> (= {self._name(station.count)} {known}) (= {rest} 0))")

    def _rest(self, station: Station, tally: int, known: int) -> str:
        """The tally without the first `known` witnesses."""
        shares = [_sum(station.tallies[tally], self._names(station, witness)) for witness in range(known)]
        return f"(- {self._name(tally)} 0 {' '.join(shares)})"

    def _bounds_on_tallies(self, station: Station, claim: Claim) -> Iterator[str]:
        """A bound on each task's share is a bound on the sum of those that are no witnesses."""
        for tally, form in station.tallies.items():
            match claim.atoms:
                case [Atom(form.terms, "<=" | ">=" | "=" as relation, bound)]:
                    for known in (0, 1, 2):
                        limit = f"(* {_number(bound)} (- {self._name(station.count)} {known}))"
                        rest = self._rest(station, tally, known)
                        yield f"(=> {self._has(station, known)} ({relation} {rest} {limit}))"

    def _is_typical(self, station: Station) -> str:
        """If a sum is not 0, some task's share has its sign. The first witness is taken to be that task."""
        symbols = self._system.symbols
        for tally, form in station.tallies.items():
            if any(symbols[symbol].role is Role.SHARED for symbol in form.symbols):
                total, share = self._name(tally), _sum(form, self._names(station, 0))
                return all_of(f"(=> ({sign} {total} 0) ({sign} {share} 0))" for sign in "<>")
        return "true"

    def _define_step(self, transition: Transition, index: int) -> str:
        source = transition.source
        names = self._names(source, 0)
        guards = any_of(all_of(_atom(atom, names) for atom in guard) for guard in transition.guards)
        for forms in (transition.updates, *(entry.slots for entry in transition.entries)):
            for form in forms.values():
                _sum(form, names)
        stands = self._has(source, 1) if source else f"(not {STARTED})"
        self._lines.append(f"(define-fun step.{index} () Bool (and {stands} {guards}))")
        return f"step.{index}"

    def _breaches(self, claim: Claim, move: Transition) -> Iterator[str]:
        station, before = claim.station, self._names(move.source, 0)

        def is_false(slots: _Names) -> str:
            def after(symbol: int) -> str:
                if station and symbol in station.slots:
                    return slots(symbol)
                return _sum(move.updates.get(symbol, Linear.of(symbol)), before)

            return f"(not {_clause(claim, after)})"

        is_touched = any(symbol in move.updates for atom in claim.atoms for symbol, _ in atom.terms)
        if station is None:
            yield from [is_false(before)] if is_touched or move.source is None else []
            return
        if is_touched:
            bystander = int(station is move.source)
            yield f"(and {self._has(station, bystander + 1)} {is_false(self._names(station, bystander))})"
        for entry in move.entries:
            if entry.station is station:
                yield is_false(lambda slot: _sum(entry.slots[slot], before))  # noqa: B023
