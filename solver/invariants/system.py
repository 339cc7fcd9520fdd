"""The counter system of a program: guarded transitions over shared fields and counts of tasks."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from scoopcheck.solver.invariants.extraction import Graph, Guards
from scoopcheck.solver.invariants.linear import GLOBAL_ROLES, Linear, Role, Symbol, Symbols, primitive
from scoopcheck.solver.invariants.places import Place
from scoopcheck.solver.invariants.steps import Ending, Outcome

_MOST_TALLIES = 4


@dataclass(frozen=True, eq=False, slots=True)
class Station:
    """A place, with its symbols. Each of its `tallies` is the sum of a form over the tasks that are there."""

    number: int
    place: Place
    count: int
    slots: tuple[int, ...]
    tallies: Mapping[int, Linear]


class Entry(NamedTuple):
    """So many tasks come to `station`, with these values in their slots."""

    station: Station
    slots: Mapping[int, Linear]
    tasks: int


@dataclass(frozen=True, eq=False, slots=True)
class Transition:
    """A step of one task at `source`, or the first step of all, from the state in which everything is 0.

    Its forms speak of the state before it, and of the slots of that task. `reason` says why it is forbidden.
    """

    source: Station | None
    ending: Ending
    guards: Guards
    updates: Mapping[int, Linear]
    entries: tuple[Entry, ...]
    reason: str = ""


@dataclass(frozen=True, slots=True)
class System:
    """`variables` are the global symbols. With the slots of each task they make a state."""

    symbols: Symbols
    variables: tuple[int, ...]
    stations: tuple[Station, ...]
    transitions: tuple[Transition, ...]

    def ending_in(self, ending: Ending) -> list[Transition]:
        return [transition for transition in self.transitions if transition.ending is ending]


def counted(graph: Graph) -> System:
    symbols = graph.layout.symbols
    outcomes = [outcome for steps in graph.steps.values() for outcome in steps]
    guards = [guard for steps in graph.steps.values() for each in steps.values() for guard in each]
    compared = list(dict.fromkeys(atom.form for guard in guards for atom in guard))
    needed = _needed(symbols, compared, outcomes)
    measures = _measures(symbols, compared, outcomes)
    slots = {arrival.place: arrival.slots for outcome in outcomes for arrival in outcome.arrivals}
    stations = {
        place: _station(
            symbols, number, place, [slot for slot, _ in slots[place] if slot in needed], measures
        )
        for number, place in enumerate(filter(None, graph.steps))
    }
    transitions = tuple(
        _transition(stations, stations[place] if place else None, outcome, guards, needed)
        for place, steps in graph.steps.items()
        for outcome, guards in steps.items()
    )
    variables = sorted(symbol for symbol in needed if symbols[symbol].role in GLOBAL_ROLES)
    variables += [symbol for station in stations.values() for symbol in (station.count, *station.tallies)]
    return System(symbols, tuple(variables), tuple(stations.values()), transitions)


def _needed(symbols: Symbols, compared: Iterable[Linear], outcomes: Iterable[Outcome]) -> set[int]:
    """The symbols whose values can reach a guard."""
    flows = {
        pair for it in outcomes for pairs in (it.updates, *(a.slots for a in it.arrivals)) for pair in pairs
    }
    needed = symbols.below(symbol for form in compared for symbol in form.symbols)
    while more := {symbol for target, form in flows if target in needed for symbol in form.symbols} - needed:
        needed |= symbols.below(more)
    return needed


def _measures(symbols: Symbols, compared: Iterable[Linear], outcomes: Iterable[Outcome]) -> list[Linear]:
    """The forms worth summing: the distance of a slot from what a guard compares it with.

    That may be a shared field only if it changes by constants, or the change of the sum would not be linear.
    """
    jumping = {s for outcome in outcomes for s, form in outcome.updates if form.terms != Linear.of(s).terms}
    measures = []
    for form in map(symbols.unwrapped, compared):
        roles = {symbols[symbol].role for symbol in form.symbols}
        if Role.SLOT in roles and roles <= {Role.SLOT, *GLOBAL_ROLES} and jumping.isdisjoint(form.symbols):
            measures.append(Linear(primitive(form.terms)[0]))
    return list(dict.fromkeys(measures))


def _station(
    symbols: Symbols, number: int, place: Place, slots: list[int], measures: list[Linear]
) -> Station:
    forms = [
        form
        for form in measures
        if len(form.terms) > 1 and all(s in slots or symbols[s].role is not Role.SLOT for s in form.symbols)
    ]
    forms += [Linear.of(slot) for slot in slots if not any(slot in form.symbols for form in forms)]
    tallies = {symbols.number(Symbol(Role.TALLY, (number, form))): form for form in forms[:_MOST_TALLIES]}
    return Station(number, place, symbols.number(Symbol(Role.COUNT, number, low=0)), tuple(slots), tallies)


def _transition(
    stations: Mapping[Place, Station],
    source: Station | None,
    outcome: Outcome,
    guards: Guards,
    needed: set[int],
) -> Transition:
    if outcome.ending is not Ending.MOVES:
        return Transition(source, outcome.ending, guards, {}, (), outcome.reason)
    shared = {symbol: form for symbol, form in outcome.updates if symbol in needed}
    entries = tuple(
        Entry(stations[arrival.place], {slot: form for slot, form in arrival.slots if slot in needed}, tasks)
        for arrival, tasks in Counter(outcome.arrivals).items()
    )
    updates = dict(shared)
    for station in stations.values():
        arriving = [entry for entry in entries if entry.station is station]
        staying = Linear.of(station.count).shifted(-(station is source))
        updates[station.count] = staying.shifted(sum(entry.tasks for entry in arriving))
        for tally, form in station.tallies.items():
            drift = form.substitute(shared).minus(form)
            assert not drift.terms
            total = Linear.of(tally).plus(form, -(station is source)).plus(staying, drift.constant)
            for entry in arriving:
                total = total.plus(form.substitute({**shared, **entry.slots}), entry.tasks)
            updates[tally] = total
    changed = {symbol: form for symbol, form in updates.items() if form != Linear.of(symbol)}
    return Transition(source, outcome.ending, guards, changed, entries)
