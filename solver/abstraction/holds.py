"""The regions that a task controls, and the waits that it may meet while it does."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sized
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

from scoopcheck.solver.abstraction.names import Region
from scoopcheck.solver.abstraction.values import Ref
from scoopcheck.solver.abstraction.waits import Gate, Logged, Slope, Wait


@dataclass(eq=False, slots=True)
class Birth:
    """Marks a reference to a region that the task has just created, until it reserves that region.

    `round` is `Holds.round` at the time, and `creation` has the creation procedure if that was logged.
    """

    round: object
    creation: frozenset[Logged] = frozenset()


@dataclass(eq=False, slots=True)
class Hold:
    """One region that the task controls, which is one of `regions`.

    A hold is made for each argument that is not known to be controlled, so it may turn out to be for the
    region of an earlier hold, and to have reserved nothing. Unless it is `certain`, the argument may be
    Void. Holds with one `step` come from one reserve step. A hold whose step is None is for any number
    of regions: those that the callers of a recursive routine control and did not pass. `ceiling` is the
    greatest depth of the region, and `depth` its exact depth, where they are known. It has not reserved
    any of `others`, for earlier holds are certain to cover them. `creation` is that of the `Birth`,
    if this is the creator's first hold after it.
    """

    regions: frozenset[Region]
    step: Hashable
    certain: bool
    depth: int | None
    ceiling: int | None
    inside: bool = False
    open: bool = True
    others: frozenset[Region] = frozenset()
    creation: frozenset[Logged] | None = None

    def may_cover(self, regions: frozenset[Region], depth: int | None) -> bool:
        """Whether this may be the hold on one of `regions` that lies at `depth`."""
        if depth is not None:
            if self.ceiling is not None and depth > self.ceiling:
                return False
            if self.depth is not None and depth != self.depth:
                return False
        return not self.regions.isdisjoint(regions)


class AbstractTurn(NamedTuple):
    """The reservation behind a hold: is it known to be first in its queue, and what may be running in it?"""

    served: bool
    pending: frozenset[Logged]


SERVED = AbstractTurn(True, frozenset())


class Holds:
    """The holds of one task, oldest first. `turns` changes along a path, and is joined where paths meet.

    `waits` has each wait with the number of activations that were `started` before it, on any path.
    `reserved` has the regions that are reserved other than once, right after their `Birth`. `round` is a
    new object in each walk through code that repeats, where one reserve may stand for many.
    """

    def __init__(self, home: Region, started: Sized) -> None:
        self.home = home
        self._started = started
        self.reserved: set[Region] = set()
        self.round = object()
        self.turns: dict[Hold, AbstractTurn] = {}
        self.waits: dict[Wait, int] = {}

    def of(self, ref: Ref) -> Hold | None:
        """The hold on the region of `ref`, if that is certain to be controlled."""
        if isinstance(ref.at, Hold) and ref.at.open:
            return ref.at
        regions = ref.regions()
        if _is_one(regions):
            for hold in self.turns:
                if hold.certain and hold.regions == regions:
                    return hold
        return None

    def same_region(self, a: Ref, b: Ref) -> bool:
        """Whether two references, unless Void, are certain to be in one region."""
        if a.at is b.at and isinstance(a.at, Hold) and a.at.open:
            return True
        return _is_one(a.regions() | b.regions())

    def covering(self, regions: frozenset[Region], depth: int | None) -> list[Hold]:
        return [hold for hold in self.turns if hold.may_cover(regions, depth)]

    def is_exclusive(self, ref: Ref) -> bool:
        """Whether no other task can be at work in the region of `ref`."""
        hold = self.of(ref)
        return hold is not None and (hold.inside or all(each.region.passive for each in ref.objects))

    def reserve(self, refs: Iterable[Ref]) -> list[Hold | None]:
        """Rule 1. Gives the new hold for each reference, or None where nothing is reserved for it."""
        step = object()
        made: dict[Hold, AbstractTurn] = {}
        holds: list[Hold | None] = []
        for ref in refs:
            taken = [each for each in ref.objects if not each.expanded]
            if not taken or self.of(ref) is not None:
                holds.append(None)
                continue
            regions = frozenset([each.region for each in taken])
            known = [hold.regions for hold in self.turns if hold.certain and _is_one(hold.regions)]
            others = regions.intersection(frozenset().union(*known))
            certain = not ref.void and len(taken) == len(ref.objects)
            hold = Hold(regions, step, certain, ref.depth, ref.depth, others=others)
            if isinstance(ref.at, Birth) and ref.at.round is self.round:
                hold.creation, ref.at.round = ref.at.creation, None
            else:
                self.reserved |= regions - others
            for source in self.turns:
                self._wait(source, hold, regions - others, ref.depth, None)
            pending = [self.turns[earlier].pending for earlier in self.covering(regions, ref.depth)]
            made[hold] = AbstractTurn(False, frozenset().union(*pending))
            holds.append(hold)
        for source, awaited in permutations(made, 2):
            # Under qoq it keeps the passive regions that it has while it waits for the next.
            if any(region.passive for region in source.regions):
                passive = frozenset([region for region in awaited.regions - awaited.others if region.passive])
                self._wait(source, awaited, passive, awaited.depth, None)
        self.turns.update(made)
        return holds

    def release(self, holds: Iterable[Hold]) -> None:
        """Rule 2."""
        for hold in holds:
            hold.open = False
            del self.turns[hold]

    def synchronise(self, hold: Hold, target: Ref) -> None:
        """Rule 4: waits for the reservation behind `hold`, which any hold up to it may have made."""
        regions = frozenset([each.region for each in target.objects if not each.region.passive])
        turn = self.turns[hold]
        if turn != SERVED:
            for owner in self.turns:
                if not owner.inside and owner.may_cover(regions, target.depth):
                    targets = (regions & owner.regions) - owner.others
                    for source in self.turns:
                        # A hold that made no reservation keeps nobody waiting.
                        if source is not hold or owner is hold:
                            self._wait(source, owner, targets, target.depth, turn)
                if owner is hold:
                    break
        self.turns[hold] = SERVED

    def log(self, calls: frozenset[Logged], depth: int | None = None) -> None:
        """Rule 5: `calls` may now be running in any reservation on their regions."""
        for hold, turn in self.turns.items():
            if not hold.inside:
                here = [call for call in calls if hold.may_cover(frozenset([call.home]), depth)]
                if here:
                    self.turns[hold] = AbstractTurn(turn.served, turn.pending.union(here))

    def _wait(
        self,
        source: Hold,
        awaited: Hold,
        targets: frozenset[Region],
        depth: int | None,
        turn: AbstractTurn | None,
    ) -> None:
        """A wait to make the reservation of `awaited` or, if that has its `turn` already, at a call."""
        if not targets or source.regions == source.others:
            return
        if depth is None or source.ceiling is None or depth < source.ceiling:
            slope = Slope.ANY
        else:
            slope = Slope.LEVEL if depth == source.ceiling else Slope.DEEPER
        served, pending = turn or AbstractTurn(False, frozenset())
        together = awaited.step is not None and source.step == awaited.step
        sources = source.regions - source.others if source.others else source.regions
        wait = Wait(
            sources, targets, turn is None, served, pending, together, slope, self._gates(), awaited.creation
        )
        self.waits[wait] = len(self._started)

    def _gates(self) -> frozenset[Gate]:
        gates = [] if self.home.many else [Gate(self.home, runs_in=True, served=True)]
        for hold, turn in self.turns.items():
            if hold.certain and _is_one(hold.regions) and self.home not in hold.regions:
                (region,) = hold.regions
                gates.append(Gate(region, runs_in=False, served=turn.served or region.passive))
        return frozenset(gates)


def joined_turns(a: dict[Hold, AbstractTurn], b: dict[Hold, AbstractTurn]) -> dict[Hold, AbstractTurn]:
    return {
        hold: AbstractTurn(turn.served and b[hold].served, turn.pending | b[hold].pending)
        for hold, turn in a.items()
    }


def _is_one(regions: frozenset[Region]) -> bool:
    return len(regions) == 1 and not next(iter(regions)).many
