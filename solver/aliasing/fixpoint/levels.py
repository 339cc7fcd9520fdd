"""The heap of a loop or a recursion that is run level by level, named so that two levels can be compared.

To *pump* a state at a level is to put a copy of that level beside it. Code that never loads an object of that
level does the same before and after pumping. So if a step takes a state to its own pumped form, without such
a load, every further step pumps it once more, and a `Chain` stands for them all.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Mapping
from typing import NamedTuple

from scoopcheck.solver.aliasing.fixpoint.bdd import NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.chains import Chain, Place, PlacedCells, Role, maker_of
from scoopcheck.solver.aliasing.fixpoint.heap import Heap, HeapCell, Keep
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, Loss, ObjectTerm
from scoopcheck.solver.aliasing.fixpoint.values import AS_BORN, UNWRITTEN, Content, GuardedValue, is_finite


class Irregular(Exception):
    """Raised when the levels of a loop or a recursion do not repeat each other."""


class State(NamedTuple):
    """The cells that have changed since the first level began, in the executions of `alive`."""

    alive: Guard
    cells: PlacedCells

    def is_like(self, other: State) -> bool:
        mine, theirs = ({c: (v.options, not v.doubt) for c, v in s.cells.items()} for s in (self, other))
        return self.alive == other.alive and mine == theirs

    def pumped(self, level: int) -> State:
        """Raises `Irregular` if anything but the levels beside it refers to that level."""
        cells: PlacedCells = {}
        for (holder, name), value in self.cells.items():
            own = holder.level if isinstance(holder, Place) else None
            for is_later in (False, True) if own == level else (own is not None and own > level,):
                options = {_shifted(held, level, own, is_later): when for held, when in value.options.items()}
                moved = (
                    holder._replace(level=holder.level + is_later) if isinstance(holder, Place) else holder
                )
                cells[moved, name] = GuardedValue(options, value.doubt)
        return State(self.alive, cells)


def _shifted(held: Content, level: int, own: int | None, is_later: bool) -> Content:
    """What a cell of the level `own` holds after pumping. The cell `is_later` than the first copy, or not."""
    if not isinstance(held, Place):
        return held
    if own is not None and level in (own, held.level) and abs(held.level - own) <= 1:
        return held._replace(level=held.level + is_later)
    if held.level == level:
        raise Irregular
    return held._replace(level=held.level + (held.level > level))


class Levels:
    """The levels of one run, which began at `head`. `blurred` is the loss if one forgets its choices."""

    def __init__(self, heap: Heap, blurred: Loss) -> None:
        self.head = heap.checkpoint()
        self._heap, self._domain, self._bdd = heap, heap.domain, heap.domain.bdd
        self._blurred, self._choices = blurred, heap.domain.bdd.choices
        self._serials: list[int] = []
        self._phases: list[tuple[int, bool]] = []
        self._depths: list[int] = []
        self._sealed: dict[ObjectTerm, Place] = {}

    def begin(self, level: int, depth: int | None = None, is_return: bool = False) -> None:
        """What is created from now on belongs to `level`, and so do the activations deeper than `depth`."""
        self._serials.append(self._domain.objects.tick())
        self._phases.append((level, is_return))
        if depth is not None:
            self._depths.append(depth)

    def settle(self, keep: Keep = lambda cell: True) -> None:
        """Makes all that has changed independent of the choices of the levels, and of their numbers."""
        for cell, value in self._heap.delta(self.head, lambda cell: True).changes.items():
            if cell[0] is ANYTHING:
                raise Irregular
            self._heap.put(cell, self.settled(value) if keep(cell) else AS_BORN)

    def settled(self, value: GuardedValue) -> GuardedValue:
        bdd, alive, doubt = self._bdd, self._heap.alive, value.doubt
        self._domain.spend(len(value.options))
        cases: dict[Content, Guard] = {}
        for held, guard in value.options.items():
            if (when := bdd.both(guard, alive)) != NEVER:
                kept = held if isinstance(held, ObjectTerm) or is_finite(held) else ANYTHING
                cases[kept] = bdd.either(cases.get(kept, NEVER), when)
        options, given = {}, bdd.forget(alive, self._choices)
        for held, when in cases.items():
            outside = bdd.forget(when, self._choices)
            options[held] = bdd.simplify(outside, given)
            if bdd.both(outside, alive) != when:
                if isinstance(self._placed(held), Place):
                    # It would gain a candidate at each level.
                    raise Irregular
                doubt = doubt or self._blurred
        return AS_BORN if list(options) == [UNWRITTEN] else GuardedValue(options, doubt)

    def state(self, more: Mapping[HeapCell, GuardedValue] | None = None) -> State:
        cells: PlacedCells = {}
        changes = self._heap.delta(self.head, lambda cell: True).changes | dict(more or {})
        self._domain.spend(2 * len(changes))
        for (holder, name), value in changes.items():
            options = {self._placed(held): guard for held, guard in value.options.items()}
            cells[self._holder(holder), name] = GuardedValue(options, value.doubt)
        return State(self._bdd.forget(self._heap.alive, self._choices), cells)

    def watch(self, level: int) -> Callable[[], None]:
        """Gives a check, which raises `Irregular` if an object of the level was loaded since now."""
        loads, start = self._heap.loads, self._heap.load_count

        def check() -> None:
            self._domain.spend(len(loads) // 16)
            for base, time in loads.items():
                if time > start and isinstance(place := self._placed(base), Place) and place.level == level:
                    raise Irregular

        return check

    def seal(self, level: int, tangled: Loss) -> Chain:
        """Takes a level out of the heap, and leaves placeholders. The state must allow pumping there."""
        self.state().pumped(level)
        chain, objects = Chain(tangled), self._domain.objects
        placeholders: dict[Place, ObjectTerm] = {}

        def relative(held: Content) -> Content:
            place = self._placed(held)
            if not isinstance(place, Place) or abs(place.level - level) > 1:
                return held
            place = place._replace(level=place.level - level)
            if place.level:
                chain.ends[place] = held
            return place

        def outside(held: Content, side: int) -> Content:
            place = self._placed(held)
            if not isinstance(place, Place) or place.level != level:
                return held
            if (entry := Place(side, place.role)) not in placeholders:
                base = placeholders[entry] = place.role.made(objects)
                chain.placeholders[base], self._sealed[base] = entry, Place(level, place.role)
            return objects.follow(placeholders[entry], place.steps)

        for cell, value in self._heap.delta(self.head, lambda cell: True).changes.items():
            holder = self._holder(cell[0])
            if isinstance(holder, Place) and holder.level == level:
                options = {relative(held): guard for held, guard in value.options.items()}
                chain.cells[holder._replace(level=0), cell[1]] = GuardedValue(options, value.doubt)
                self._heap.put(cell, AS_BORN)
            elif isinstance(holder, Place) and abs(side := holder.level - level) == 1:
                options = {outside(held, side): guard for held, guard in value.options.items()}
                self._heap.put(cell, GuardedValue(options, value.doubt))
        return chain

    def _holder(self, holder: ObjectTerm | int) -> Place | ObjectTerm | int:
        if isinstance(holder, ObjectTerm):
            return self._place(holder) or holder
        level = bisect_left(self._depths, holder)
        return Place(level, Role(holder - self._depths[level - 1])) if level else holder

    def _placed(self, held: Content) -> Hashable:
        return (isinstance(held, ObjectTerm) and self._place(held)) or held

    def _place(self, term: ObjectTerm) -> Place | None:
        base = term.base
        if base in self._sealed:
            return self._sealed[base]._replace(steps=term.steps(base))
        phase = bisect_left(self._serials, base.newest) - 1
        if phase < 0:
            return None
        level, is_return = self._phases[phase]
        role = Role((is_return, base.newest - self._serials[phase]), maker_of(base), base.cls, base.single)
        return Place(level, role, term.steps(base))
