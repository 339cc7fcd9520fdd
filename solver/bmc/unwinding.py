"""Which places of an unrolling an execution reaches: cuts (the unwinding assertions), routines, overflows."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import Generic, TypeVar

from scoopcheck.encoder.constraints.goals import Arrival
from scoopcheck.encoder.events import Cause, Mark, Stop
from scoopcheck.encoder.formula import Precision
from scoopcheck.encoder.unrolled import Overflow
from scoopcheck.solver.bmc.instance import Instance, Obstacle
from scoopcheck.solver.budget import PAIRS_TO_START_EXACT, PAIRS_TO_SURVEY, Allowance, Budget
from scoopcheck.solver.evidence import Exhausted, Fact, Postponed, Settled
from scoopcheck.solver.results import Location, Remark, Resource

Key = TypeVar("Key", bound=Hashable)

_CUTS_UNDECIDED = (
    "the work allowed ran out before it was decided whether an execution reaches a cut; a larger --timeout "
    "gives more"
)
_ROUTINES_UNDECIDED = (
    "the work allowed ran out before it was decided which routines are reached; a larger --timeout gives more"
)


def by_place(stops: Sequence[Stop]) -> dict[Remark, list[Mark]]:
    places: dict[Remark, list[Mark]] = defaultdict(list)
    for stop in stops:
        places[Remark(stop.text, Location.of(stop.position), stop.remedy)].append(stop.mark)
    return places


class _Reachability(Generic[Key]):
    """Sorts out the `places` that no execution reaches. One that is not in `unreachable` may be reached.

    `obstacle` is what kept the last query from an answer, if anything did.
    """

    def __init__(
        self,
        instance: Instance,
        topic: str,
        places: Mapping[Key, list[Mark]],
        in_failed_attempts: bool = False,
    ) -> None:
        self._instance = instance
        self._topic = topic
        self._in_failed_attempts = in_failed_attempts
        self._stages = [Precision.EXACT]
        if instance.pairs > PAIRS_TO_START_EXACT:
            # In a large program, a place that no branch guards is not worth a query.
            places = {key: marks for key, marks in places.items() if all(m.guard is not True for m in marks)}
            self._stages = [Precision.COARSE, *self._stages * (instance.pairs <= PAIRS_TO_SURVEY)]
        self._places = places
        self._doubtful = list(places)
        self.unreachable: list[Key] = []
        self.obstacle: Obstacle | None = None

    def run(self, budget: Budget, allowance: Allowance) -> bool:
        """Whether it has finished. If not, it goes on from there when it is run again."""
        instance = self._instance
        while self._stages:
            while self._doubtful:
                if not allowance.left:
                    return False
                marks = [mark for key in self._doubtful for mark in self._places[key]]
                goal = Arrival(marks, self._in_failed_attempts)
                work = int(min(budget.z3(instance.unrolling.size), allowance.left))
                response = instance.answer(
                    instance.pose(self._topic, goal, self._stages[0], work, budget.seed, None)
                )
                allowance.spend(response.work)
                self.obstacle = response.obstacle
                if response.model:
                    shown = set(response.model.shows())
                    self._doubtful = [key for key in self._doubtful if shown.isdisjoint(self._places[key])]
                elif response.is_unsat or response.obstacle:
                    self.unreachable += self._doubtful if response.is_unsat else []
                    break
                else:
                    return False
            del self._stages[0]
            self._doubtful = [key for key in self._places if key not in self.unreachable]
        return True


class Survey:
    """Finds what a settled bound leaves out: the cuts that are reached, and the routines that are not."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._limits = instance.settings.limits
        self._allowance = Allowance(self._limits.z3_for_cuts)
        cuts = by_place(instance.cuts)
        is_large = instance.pairs > PAIRS_TO_SURVEY
        is_surely_cut = is_large and any(stop.mark.guard is True for stop in instance.cuts)
        self._cuts: _Reachability[Remark] | None = _Reachability(
            instance, "cuts", {} if is_surely_cut else cuts
        )
        entries, never, unrolled = instance.unrolling.entries, [], {}
        for name, position in instance.program.reserving.items():
            routine = Remark(name, Location.of(position))
            if position in entries:
                unrolled[routine] = list(entries[position])
            else:
                never.append(routine)
        self._routines = None if is_large else _Reachability(instance, "routines", unrolled)
        self.settled = Settled(instance.bound, tuple(cuts), tuple(never))

    def advance(self, budget: Budget, with_routines: bool) -> list[Fact]:
        """One step. No facts mean that the survey is over."""
        bound, cut, unreached = self.settled.bound, self.settled.cut, self.settled.unreached
        if cuts := self._cuts:
            is_decided = cuts.run(budget, self._allowance)
            if not is_decided and self._allowance.left:
                return [Postponed(budget.round)]
            self._cuts = None
            self.settled = Settled(
                bound, tuple(each for each in cut if each not in cuts.unreachable), unreached
            )
            if cuts.obstacle:
                text = f"it is open whether an execution reaches a cut, because {cuts.obstacle.text}"
                return [self.settled, Exhausted(cuts.obstacle.resource, text)]
            return [self.settled, *([] if is_decided else [Exhausted(Resource.WORK, _CUTS_UNDECIDED)])]
        if (routines := self._routines) and with_routines:
            if budget.is_early:
                # Another engine may yet give a verdict that has no use for this list.
                return [Postponed(budget.round)]
            self._routines = None
            is_decided = routines.run(budget, Allowance(self._limits.z3_for_details))
            self.settled = Settled(bound, cut, (*unreached, *routines.unreachable))
            return [self.settled, *([] if is_decided else [Exhausted(Resource.WORK, _ROUTINES_UNDECIDED)])]
        return []


def reachable(instance: Instance, cause: Cause) -> list[Remark]:
    """The places with such a stop, but for those that no execution was shown to reach."""
    places = by_place(instance.unrolling.stopping(cause))
    reachability = _Reachability(instance, cause.name.lower(), places)
    reachability.run(Budget(1), Allowance(instance.settings.limits.z3_for_details))
    return [place for place in places if place not in reachability.unreachable]


def possible_overflows(instance: Instance) -> list[Overflow]:
    """Empty only if no execution has an overflow that the unrolling left out."""
    overflows, sites = instance.unrolling.overflows, defaultdict(list)
    for overflow in overflows:
        sites[overflow.site].append(overflow.mark)
    reachability = _Reachability(instance, "overflow", sites, in_failed_attempts=True)
    reachability.run(Budget(0), Allowance(instance.settings.limits.z3_for_details))
    return [overflow for overflow in overflows if overflow.site not in reachability.unreachable]
