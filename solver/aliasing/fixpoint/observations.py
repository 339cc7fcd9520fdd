"""Observations: copies of the abstract heap, taken at the point that was asked about."""

from dataclasses import dataclass

from scoopcheck.frontend.core import Routine
from scoopcheck.solver.aliasing.fixpoint.bdd import Guard
from scoopcheck.solver.aliasing.fixpoint.heap import CellValues, Heap
from scoopcheck.solver.aliasing.fixpoint.objects import Loss
from scoopcheck.solver.aliasing.fixpoint.values import AS_BORN, Domain, ValueBuilder

OBSERVED_FRAME = 0
"""The depth under which an observation keeps the variables of the routine that holds the point."""

_MOST_CELLS = 100_000


@dataclass(slots=True)
class Observation:
    """The cells with which the executions of `alive` reach the point. With a `doubt`, some may not."""

    routine: Routine
    cells: CellValues
    alive: Guard
    doubt: Loss | None


def observe(heap: Heap, frame: int, routine: Routine, doubt: Loss | None) -> Observation:
    heap.domain.spend(len(heap.cells) // 8)
    cells: CellValues = {}
    for cell, value in heap.cells.items():
        if not isinstance(cell[0], int):
            cells[cell] = value
        elif cell[0] == frame and "$" not in cell[1]:
            cells[OBSERVED_FRAME, cell[1]] = value
    return Observation(routine, cells, heap.alive, heap.doubt or doubt)


def thin_out(observations: list[Observation], domain: Domain) -> None:
    """Merges the newest observation into an earlier one, once they have become too many to keep."""
    newest = observations[-1]
    if len(observations) * (len(newest.cells) + 20) <= _MOST_CELLS:
        return
    earlier = next((each for each in observations[-2::-1] if each.routine is newest.routine), None)
    if earlier is None:
        return
    observations.pop()
    earlier.doubt = earlier.doubt or domain.loss("this point is passed too often to keep each heap apart")
    earlier.alive = domain.bdd.either(earlier.alive, newest.alive)
    for cell in earlier.cells | newest.cells:
        old, new = earlier.cells.get(cell, AS_BORN), newest.cells.get(cell, AS_BORN)
        if old is not new and not new.options.items() <= old.options.items():
            merged = ValueBuilder(domain, earlier.doubt)
            merged.include(old)
            merged.include(new)
            earlier.cells[cell] = merged.value()
