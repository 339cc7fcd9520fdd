"""Finds all the places of a program and the steps between them, by symbolic execution."""

from dataclasses import dataclass
from typing import TypeAlias

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.budget import MOST_PATHS, MOST_PLACES, VALUES_IN_PLACES, Allowance
from scoopcheck.solver.invariants.flat_code import Library
from scoopcheck.solver.invariants.layout import Layout, Revised
from scoopcheck.solver.invariants.linear import Atom, Role, Symbols
from scoopcheck.solver.invariants.paths import OutOfScope, all_paths
from scoopcheck.solver.invariants.places import Arrival, Place
from scoopcheck.solver.invariants.steps import Ending, Outcome, Step

Guards: TypeAlias = tuple[tuple[Atom, ...], ...]
"""Alternatives, each a conjunction."""
Steps: TypeAlias = dict[Outcome, Guards]

_WORK_FOR_ROUTINE = 60
_WORK_FOR_OBJECT = 20
"""What it costs, in instructions, to analyse a routine, and to load and store an object of a place."""


@dataclass(frozen=True, slots=True)
class Graph:
    """The steps from each place that the first step, from None, leads to. They cover every case."""

    steps: dict[Place | None, Steps]
    layout: Layout
    assumptions: tuple[str, ...]


class _TooManyPlaces(Exception):
    pass


def extract(program: Program, work: Allowance, deadline: Deadline) -> Graph:
    """Raises `OutOfScope`."""
    work.spend(_WORK_FOR_ROUTINE * len(program.routines))
    if not work.left:
        raise OutOfScope("the program is too large")
    library = Library(program)
    for most_values in VALUES_IN_PLACES:
        layout = Layout(most_values)
        try:
            while (graph := _one_pass(library, layout, work, deadline)) is None:
                layout.values.clear()
        except _TooManyPlaces:
            continue
        return graph
    raise OutOfScope("tasks can be in too many states")


def _one_pass(library: Library, layout: Layout, work: Allowance, deadline: Deadline) -> Graph | None:
    """None if it has revised the layout."""
    revisions = layout.revisions
    steps: dict[Place | None, Steps] = {None: {}}
    pending: list[Place | None] = [None]
    assumptions: dict[str, None] = {}
    for place in pending:
        for number, path in enumerate(all_paths(layout.symbols)):
            deadline.check()
            if number > MOST_PATHS:
                raise OutOfScope("a step has too many paths")
            work.spend(_WORK_FOR_OBJECT * len(place.objects) if place else 0)
            step = Step(library, layout, path, place, work)
            try:
                outcome = step.run()
            except Revised:
                return None
            assumptions.update(dict.fromkeys(step.assumptions))
            steps[place][outcome] = _with_guard(steps[place].get(outcome, ()), path.guard)
            for arrival in outcome.arrivals:
                if arrival.place not in steps:
                    steps[arrival.place] = {}
                    pending += [arrival.place] if arrival.place.frames else []
        if len(steps) > MOST_PLACES:
            if layout.revisions == revisions:
                raise _TooManyPlaces
            return None
    if layout.revisions != revisions:
        return None
    return Graph(_without_passages(steps, layout.symbols), layout, tuple(assumptions))


def _with_guard(guards: Guards, new: tuple[Atom, ...]) -> Guards:
    """Two that differ only in the truth of one atom become one."""
    atoms = set(new)
    for old in guards:
        extra = set(old) - atoms
        if not extra:
            return guards
        if len(extra) == 1 and atoms - set(old) == {extra.pop().negated()}:
            others = tuple(each for each in guards if each is not old)
            return _with_guard(others, tuple(atom for atom in new if atom in old))
    return (*guards, new)


def _without_passages(steps: dict[Place | None, Steps], symbols: Symbols) -> dict[Place | None, Steps]:
    """Leaves out each place from which a task always moves on in the same way, and touches nothing shared."""

    def passage(place: Place) -> Arrival | None:
        match list(steps[place].items()):
            case [(Outcome(Ending.MOVES, (), (arrival,)), ((),))]:
                roles = {symbols[symbol].role for _, form in arrival.slots for symbol in form.symbols}
                return arrival if roles <= {Role.SLOT, Role.PARAMETER} else None
        return None

    def followed(arrival: Arrival) -> Arrival:
        seen = {arrival.place}
        while (further := passage(arrival.place)) and further.place not in seen:
            seen.add(further.place)
            slots = tuple((slot, form.substitute(dict(arrival.slots))) for slot, form in further.slots)
            arrival = Arrival(further.place, slots)
        return arrival

    kept: dict[Place | None, Steps] = {None: {}}
    pending: list[Place | None] = [None]
    for place in pending:
        for outcome, guards in steps[place].items():
            ends = {arrival: followed(arrival) for arrival in dict.fromkeys(outcome.arrivals)}
            shortened = outcome._replace(arrivals=tuple(ends[arrival] for arrival in outcome.arrivals))
            kept[place][shortened] = kept[place].get(shortened, ()) + guards
            for arrival in ends.values():
                if arrival.place not in kept:
                    kept[arrival.place] = {}
                    pending.append(arrival.place)
    return kept
