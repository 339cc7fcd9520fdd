"""What states keep. It starts at next to nothing, and grows by whatever is seen to decide something."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Any

from scoopcheck.frontend.core import Input, Program
from scoopcheck.solver.interpreter.environment import BoundaryValues
from scoopcheck.solver.interpreter.state import Object
from scoopcheck.solver.results import InternalError
from scoopcheck.solver.states import inputs
from scoopcheck.solver.states.counters import Counters
from scoopcheck.solver.states.inputs import Cell, Drawn
from scoopcheck.solver.states.unknowns import (
    UNKNOWNS,
    Cause,
    Detail,
    Held,
    Location,
    Site,
    Slot,
    Split,
    Unknown,
    UnknownReference,
)

_FINE_REFINEMENTS = 40
"""After so many, a variable that decides at one address is kept at all of them. That saves restarts."""
_COUNTING = 3
"""A variable that has had so many values is taken for a counter."""
_MOST_CELLS = 256
_MOST_SPLITS = 12
"""After so many, the cells of an input are split into single values at once."""
_MOST_SAMPLES = 8


class Precision:
    """The locations and details that states keep, and the cells of each input.

    The inputs in `sampled` have too many cells. A search tries a few of their values, and proves nothing.
    """

    def __init__(self, program: Program) -> None:
        self.sampled: list[Input] = []
        self.counters = Counters()
        self._values: dict[Hashable, set[int]] = defaultdict(set)
        self._kept: set[Cause] = set()
        self._refinements = 0
        self._inputs: dict[Hashable, Input] = {}
        self._cells: dict[Hashable, list[Cell]] = {}
        self._splits: dict[Hashable, int] = defaultdict(int)
        self._boundary_values = BoundaryValues(program)
        self._stand_ins: dict[tuple[Location, bool], Any] = {}
        self._unknowns: dict[Hashable, Any] = {}
        self._sources: dict[Cause, dict[Any, None]] = defaultdict(dict)

    @property
    def counting(self) -> list[Hashable]:
        """The integer variables and fields that have been seen to count."""
        return [variable for variable, values in self._values.items() if len(values) >= _COUNTING]

    def coarser(self, program: Program) -> "Precision":
        """One that keeps the same, but only an interval of each of those."""
        coarser = Precision(program)
        coarser._kept, coarser.counters = self._kept.copy(), Counters(self.counting)
        return coarser

    def note_value(self, variable: Hashable, value: int) -> None:
        if len(values := self._values[variable]) < _COUNTING:
            values.add(value)

    def has(self, detail: Detail | Held) -> bool:
        return detail in self._kept

    def keeps(self, location: Location) -> bool:
        kept = self._kept
        return location in kept or (type(location) is Slot and (*location[:2], None) in kept)

    def forget(self, value: Any, location: Location) -> Any:
        """The unknown that takes the place of `value`."""
        is_reference = value is None or isinstance(value, Object)
        stand_in = self._stand_ins.get((location, is_reference))
        if stand_in is None:
            made = (UnknownReference if is_reference else Unknown)(frozenset({location}))
            stand_in = self._stand_ins[location, is_reference] = self.shared(made)
        if value is not stand_in and isinstance(value, UNKNOWNS) and not isinstance(value, Drawn):
            self._sources[location].update(dict.fromkeys(value.causes))
        return stand_in

    def shared(self, unknown: Unknown | UnknownReference) -> Any:
        """One object for all equal unknowns, so that states can be compared by identity."""
        return self._unknowns.setdefault(unknown.key, unknown)

    def cells(self, site: Site, wanted: Input) -> Sequence[Cell]:
        if site not in self._cells:
            self._inputs[site], self._cells[site] = wanted, [inputs.whole(wanted)]
        return self._cells[site]

    def refine(self, causes: frozenset[Cause]) -> None:
        """Locations come first: once they are known, an input may need no splitting."""
        self._refinements += 1
        splits = [cause for cause in causes if isinstance(cause, Split)]
        if len(splits) == len(causes):
            self._split(min(splits, key=self._rank))
            return
        count, pending = len(self._kept), list(causes)
        while pending:
            cause = pending.pop()
            if not isinstance(cause, Split) and cause not in self._kept:
                self._kept.add(cause)
                if isinstance(cause, Slot) and self._refinements > _FINE_REFINEMENTS:
                    self._kept.add(cause._replace(address=None))
                # What was copied here would be the next to decide.
                pending += self._sources.get(cause, ())
        if len(self._kept) == count:
            raise InternalError("the search of states lacks a value that it keeps")

    def _rank(self, split: Split) -> tuple[Any, ...]:
        """Small cells first. The rest only makes the choice the same in every run."""
        size = inputs.size_of(split.cell) if split.cell else 0
        return size, [*self._inputs, *self.counters].index(split.site), repr(split[1:])

    def _split(self, split: Split) -> None:
        if split.site in self.counters:
            self.counters.split(split)
            return
        site, cells = split.site, self._cells[split.site]
        wanted = self._inputs[site]
        self._splits[site] += 1
        if self._splits[site] > _MOST_SPLITS:
            split = Split(site, split.cell)
        parts = inputs.parts(split, wanted, _MOST_CELLS - len(cells) + 1)
        if parts is None:
            self.sampled.append(wanted)
            met = [cell[0] if isinstance(cell, range) else cell for cell in cells if cell is not None]
            samples = dict.fromkeys((*self._boundary_values.of(wanted)[:_MOST_SAMPLES], *met[:_MOST_SAMPLES]))
            cells[:] = samples
        else:
            place = cells.index(split.cell)
            cells[place : place + 1] = parts
