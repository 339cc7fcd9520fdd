"""What the bound left out: the cuts that an execution may reach, and the routines that none does."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

from scoopcheck.encoder.constraints.goals import Arrival
from scoopcheck.encoder.events import Cause, Mark, Overflow, Stop
from scoopcheck.encoder.formula import Precision
from scoopcheck.solver.agenda import Work
from scoopcheck.solver.problem import Problem, Question
from scoopcheck.solver.results import Location, Remark

Key = TypeVar("Key", bound=Hashable)
_SECONDS = 4.0
_FEW_PAIRS = 800
_MANY_PAIRS = 5_000


def by_remark(stops: Sequence[Stop]) -> dict[Remark, list[Mark]]:
    places: dict[Remark, list[Mark]] = {}
    for stop in stops:
        places.setdefault(Remark(stop.text, Location.of(stop.position)), []).append(stop.mark)
    return places


def _unreachable(problem: Problem, topic: str, places: Mapping[Key, list[Mark]]) -> Work[list[Key]]:
    """Those of `places` that are shown, on a small budget, to be reached by no execution."""
    deadline = problem.settings.deadline.within(_SECONDS * (4 if problem.settings.prove else 1))
    if problem.pairs <= _FEW_PAIRS:
        stages = [Precision.EXACT]
    else:
        # In a large program, a place that no branch guards is not worth a query.
        places = {
            key: marks for key, marks in places.items() if all(mark.guard is not True for mark in marks)
        }
        stages = [Precision.COARSE, Precision.EXACT] if problem.pairs <= _MANY_PAIRS else [Precision.COARSE]
    unreachable: list[Key] = []
    for precision in stages:
        doubtful = [key for key in places if key not in unreachable]
        while doubtful:
            goal = Arrival([mark for key in doubtful for mark in places[key]], topic == "overflow")
            question = Question(topic, goal, precision)
            reply = yield from problem.pose(question, (0, problem.bound, 0), deadline.left(), deadline.left)
            if not reply.model:
                unreachable += doubtful if reply.status == "unsat" else []
                break
            shown = set(reply.model.shows())
            doubtful = [key for key in doubtful if shown.isdisjoint(places[key])]
    return unreachable


def cuts_reached(problem: Problem) -> Work[list[Remark]]:
    """Empty only if no execution reaches a cut."""
    cuts = by_remark(problem.unrolling.stopping(Cause.CUT))
    if problem.pairs > _MANY_PAIRS and any(mark.guard is True for marks in cuts.values() for mark in marks):
        return list(cuts)
    unreachable = yield from _unreachable(problem, "cuts", cuts)
    return [cut for cut in cuts if cut not in unreachable]


def overflows_reached(problem: Problem) -> Work[list[Overflow]]:
    """Empty only if no execution has an overflow that the unrolling left out."""
    sites: dict[Hashable, list[Mark]] = {}
    for overflow in problem.unrolling.overflows:
        sites.setdefault(overflow.site, []).append(overflow.mark)
    unreachable = yield from _unreachable(problem, "overflow", sites)
    return [overflow for overflow in problem.unrolling.overflows if overflow.site not in unreachable]


def routines_not_unrolled(problem: Problem) -> list[Remark]:
    return [
        Remark(name, Location.of(position))
        for name, position in problem.program.reserving.items()
        if position not in problem.unrolling.entries
    ]


def routines_not_reached(problem: Problem) -> Work[list[Remark]]:
    entries = problem.unrolling.entries
    unrolled = {
        Remark(name, Location.of(position)): list(entries[position])
        for name, position in problem.program.reserving.items()
        if position in entries
    }
    if problem.pairs > _MANY_PAIRS:
        return routines_not_unrolled(problem)
    return routines_not_unrolled(problem) + (yield from _unreachable(problem, "routines", unrolled))
