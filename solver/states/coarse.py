"""A second exploration, in which counters are known only by intervals. It proves, and never finds."""

from collections.abc import Callable

from scoopcheck.solver.states.exploration import Exploration
from scoopcheck.solver.states.unknowns import is_field


class CoarseProof:
    """Each suspect makes a counter exact that was guessed on the way to it. With none to blame, it gives up."""

    def __init__(self, exploration: Exploration) -> None:
        self.exploration = exploration
        self.has_failed = False

    def advance(self, may_go_on: Callable[[], bool]) -> bool:
        """Whether there is no deadlock, stall or failure."""
        exploration, precision = self.exploration, self.exploration.precision

        def is_coarse() -> bool:
            return bool(precision.counters) and not precision.sampled

        while suspect := exploration.next_suspect(lambda: is_coarse() and may_go_on()):
            picked = [counter for transition in suspect.way for counter in transition.step.picked]
            if not picked:
                self.has_failed = True
                return False
            # Shared data is more often to blame than the counter of a task's own loop.
            precision.counters.make_exact(max(reversed(picked), key=is_field))
            exploration.start_again()
        self.has_failed = not is_coarse()
        return exploration.graph.is_complete and not self.has_failed
