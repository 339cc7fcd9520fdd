"""The relation of concurrent code, cut at a length: the pairs that executions have, and how far it is proved.

The survey comes first. If that cannot visit every state, the bounded engine looks for further pairs.
"""

from dataclasses import replace

from scoopcheck.frontend.alias_queries.problem import AliasProblem
from scoopcheck.frontend.deadline import OutOfTime
from scoopcheck.solver.aliasing.probing.other_pairs import pair_of, probed_for_others
from scoopcheck.solver.aliasing.probing.prober import RAN_OUT
from scoopcheck.solver.aliasing.probing.searches import Searches
from scoopcheck.solver.aliasing.probing.short_paths import Pair, listed, short_paths
from scoopcheck.solver.aliasing.probing.survey import Survey
from scoopcheck.solver.aliasing.results import AliasResult, Answer, Extent, assumed
from scoopcheck.solver.results import Remark, Result, Runtime, Verdict
from scoopcheck.solver.settings import Progress, Settings

_NEVER_FREE = "A path through a region that is never free shows nothing."


def with_listing(result: AliasResult, problem: AliasProblem, cut: int, settings: Settings) -> AliasResult:
    """`result`, with the pairs of paths of at most `cut` names."""
    listing = _Listing(problem, cut, settings)
    gaps = {runtime: gap for runtime in settings.runtimes if (gap := listing.survey(runtime))}
    checks = [listing.complete(runtime) for runtime in gaps]
    exhausted = tuple(dict.fromkeys(each for check in checks for each in check.exhausted))
    bound = min((check.bound for check in checks), default=None)
    if listing.may_block:
        extent, rest = Extent.OPEN, "There may be others, since a read of another region may never end."
    elif not gaps:
        extent, rest = Extent.PROVED, "No schedule has another, at any bound: every state was visited."
    elif all(check.verdict in (Verdict.SAFE, Verdict.BOUNDED) for check in checks) and not problem.any_heap:
        extent, rest = Extent.BOUNDED, f"No schedule within bound {bound} shows another. {_NEVER_FREE}"
    else:
        extent, rest = Extent.OPEN, "There may be others."
    why = [f"Not every state was visited, since {gap}." for gap in dict.fromkeys(gaps.values())]
    sentences = ["Some schedule has each of these pairs.", rest, *why, *(RAN_OUT[each] for each in exhausted)]
    return replace(
        result,
        reached=Answer.YES if listing.is_reached or listing.pairs else result.reached,
        relation=listed(listing.pairs),
        extent=extent,
        losses=(Remark(f"paths of more than {cut} names count as aliased to everything"),),
        bound=bound if extent is Extent.BOUNDED else result.bound,
        notes=tuple(dict.fromkeys((" ".join(sentences), *result.notes, *assumed(listing.assumptions)))),
        exhausted=result.exhausted + exhausted,
    )


class _Listing:
    def __init__(self, problem: AliasProblem, cut: int, settings: Settings) -> None:
        self.pairs: set[Pair] = set()
        self.assumptions: dict[str, None] = {}
        self.is_reached = self.may_block = False
        self._problem, self._settings, self._paths = problem, settings, short_paths(problem, cut)
        self._searches = Searches(problem, settings, "listing")

    def survey(self, runtime: Runtime) -> str | None:
        """Adds the pairs that a search of states finds, and says why that is incomplete, if it is."""
        if self._problem.given:
            return "the routine may start from many heaps"
        if self._settings.on_progress:
            self._settings.on_progress(Progress("listing", runtime))
        survey = Survey(self._problem, self._paths, runtime, self._settings.deadline, self.pairs)
        try:
            gap = survey.gap(self._settings.limits.alias_listing_states)
            self.may_block |= not gap and survey.may_block()
            return gap
        except OutOfTime:
            return "time ran out"
        finally:
            self.assumptions |= survey.assumptions
            self.is_reached |= survey.is_reached

    def complete(self, runtime: Runtime) -> Result:
        """Adds the pairs that the bounded engine finds, and gives the check that found no more."""
        while True:
            program = probed_for_others(self._problem, self._paths, self.pairs)
            check = self._searches.look_for_found(program, runtime)
            self.assumptions |= dict.fromkeys(check.assumptions)
            if not check.findings:
                return check
            self.pairs.add(pair_of(check.findings[0], self._paths))
