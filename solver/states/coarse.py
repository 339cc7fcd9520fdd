"""A second exploration, in which counters are known only by intervals. It proves, and never finds."""

from collections.abc import Callable

from scoopcheck.solver.states.exploration import Exploration
from scoopcheck.solver.states.unknowns import is_field


class CoarseProof:
    """Each suspect makes one of the counters exact whose interval was picked on the way to it.

    With none to blame it gives up, until the `exact` exploration has met further counters.
    """

    def __init__(self, exact: Exploration) -> None:
        self._exact = exact
        self._coarse: Exploration | None = None
        self._counters = 0
        self._earlier_work = 0

    @property
    def work(self) -> int:
        return self._earlier_work + (self._coarse.work if self._coarse else 0)

    @property
    def megabytes(self) -> float:
        return self._coarse.megabytes if self._coarse else 0

    def advance(self, may_go_on: Callable[[], bool]) -> Exploration | None:
        """Gives the exploration, if it is complete and has no deadlock, stall or failure."""
        counters = len(self._exact.precision.counting)
        if counters > self._counters:
            self._counters = counters
            self._replace(self._exact.coarser())
        if not (coarse := self._coarse):
            return None
        precision = coarse.precision

        def is_of_use() -> bool:
            return bool(precision.counters) and not (precision.sampled or coarse.steps.has_open_ages)

        while suspect := coarse.next_suspect(lambda: is_of_use() and may_go_on()):
            picked = [counter for transition in suspect.way for counter in transition.step.picked]
            if not picked:
                break
            # Shared data is more often to blame than the counter of a task's own loop.
            precision.counters.make_exact(max(reversed(picked), key=is_field))
            coarse.start_again()
        if suspect or not is_of_use():
            self._replace(None)
            return None
        return coarse if coarse.graph.is_complete else None

    def _replace(self, coarse: Exploration | None) -> None:
        self._earlier_work, self._coarse = self.work, coarse
