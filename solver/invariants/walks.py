"""Random walks through a counter system. Their states only suggest invariants, and prove nothing."""

import math
from collections.abc import Iterator, Mapping
from random import Random
from typing import NamedTuple

from scoopcheck.solver.invariants.linear import Role, Symbols, Values
from scoopcheck.solver.invariants.steps import Ending
from scoopcheck.solver.invariants.system import Station, System, Transition


class State(NamedTuple):
    """The global symbols, and the slots of some of the tasks at each station that has slots."""

    values: dict[int, int]
    tasks: Mapping[Station, tuple[Values, ...]]


def is_enabled(transition: Transition, values: Values) -> bool:
    return any(all(atom.holds(values) for atom in guard) for guard in transition.guards)


def successor(state: State, transition: Transition, mover: int, values: Values) -> State:
    """`mover` is the index of the task among those that are known at the source."""
    changes = {symbol: form.value(values) for symbol, form in transition.updates.items()}
    tasks, source = dict(state.tasks), transition.source
    if source and source.slots:
        tasks[source] = tasks[source][:mover] + tasks[source][mover + 1 :]
    for station, forms, count in transition.entries:
        if station.slots:
            slots = {slot: form.value(values) for slot, form in forms.items()}
            tasks[station] = tasks.get(station, ()) + (slots,) * count
    return State(state.values | changes, tasks)


class _Drawn(dict[int, int]):
    """The values for one step. A free symbol gets one when it is first read."""

    def __init__(self, known: Values, symbols: Symbols, random: Random) -> None:
        super().__init__(known)
        self._symbols = symbols
        self._random = random

    def __missing__(self, number: int) -> int:
        symbol = self._symbols[number]
        if symbol.role is Role.FREE:
            nearest = int(min(max(0, symbol.low), symbol.high))
            far = self._random.randint(0, 2 ** self._random.choice((1, 3, 31)))
            self[number] = int(max(symbol.low, min(symbol.high, nearest + far - (symbol.low == -math.inf))))
        else:
            self[number] = symbol.derived(self)
        return self[number]


class Walker:
    """It notes if a walk has met a `forbidden` step, or a stall. Then no invariant can rule that out."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._random = Random(0)
        self._outgoing: dict[Station | None, list[Transition]] = {
            each: [] for each in (None, *system.stations)
        }
        for transition in system.transitions:
            self._outgoing[transition.source].append(transition)
        self.forbidden: Transition | None = None
        self.met_stall = False

    def from_start(self, spread: int, steps: int) -> Iterator[State]:
        """Each parameter is at most `spread` above its least value."""
        symbols, values = self._system.symbols, dict.fromkeys(self._system.variables, 0)
        for number in values:
            if (symbol := symbols[number]).role is Role.PARAMETER:
                low = min(max(symbol.low, -1), symbol.high)
                values[number] = int(min(symbol.high, low + self._random.randint(spread // 2, spread)))
        if first := self._move(State(values, {}), None, 0):
            yield first
            yield from self.onwards(first, steps)

    def onwards(self, state: State, steps: int) -> Iterator[State]:
        # Each walk favours some stations, so that tasks pile up at the others.
        weights = {station: self._random.random() ** 3 + 0.001 for station in self._system.stations}
        for _ in range(steps):
            occupied = [each for each in weights if state.values[each.count] and self._outgoing[each]]
            occupied.sort(key=lambda station: self._random.expovariate(weights[station]))
            moves = (self._move(state, at, mover) for at in occupied for mover in self._movers(state, at))
            if (following := next(filter(None, moves), None)) is None:
                self.met_stall |= self._is_stalled(state, occupied)
                return
            yield (state := following)

    def tasks_of_set_up(self, steps: int) -> int:
        """How many tasks there are when the root alone has taken up to so many steps."""
        stations, tasks = self._system.stations, 0
        roots = [station for station in stations if station.place.shared is not None]
        state = next(self.from_start(0, 0), None)
        while state and steps >= 0:
            tasks = sum(state.values[station.count] for station in stations)
            root = next((station for station in roots if state.values[station.count]), None)
            state, steps = self._move(state, root, 0) if root else None, steps - 1
        return tasks

    def _movers(self, state: State, station: Station) -> list[int]:
        known = len(state.tasks.get(station, ())) if station.slots else 1
        first = self._random.randrange(known) if known else 0
        return [*range(first, known), *range(first)]

    def _taken(self, state: State, station: Station | None, mover: int) -> tuple[Transition, Values] | None:
        values = _Drawn(state.values, self._system.symbols, self._random)
        values.update(state.tasks[station][mover] if station and station.slots else {})
        enabled = [each for each in self._outgoing[station] if is_enabled(each, values)]
        return (self._random.choice(enabled), values) if enabled else None

    def _move(self, state: State, station: Station | None, mover: int) -> State | None:
        if not (taken := self._taken(state, station, mover)):
            return None
        if taken[0].ending is Ending.FORBIDDEN:
            self.forbidden = taken[0]
        return successor(state, taken[0], mover, taken[1]) if taken[0].ending is Ending.MOVES else None

    def _is_stalled(self, state: State, occupied: list[Station]) -> bool:
        """Given that no task that is known has moved."""
        are_known = all(len(state.tasks.get(at, ())) == state.values[at.count] for at in occupied if at.slots)
        return are_known and not all(station.place.is_idle for station in occupied)
