"""When the analysis stops and proves nothing."""

from scoopcheck.frontend.deadline import Deadline

_STEPS_BETWEEN_CHECKS = 2_000


class Unprovable(Exception):
    """An execution may reach something that is not modelled, or the analysis grew too large."""


class Budget:
    """Counts work in steps of about one instruction, so that a proof does not depend on the machine."""

    def __init__(self, steps: int, deadline: Deadline) -> None:
        self._left = steps
        self._next_check = steps
        self._deadline = deadline

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < self._next_check:
            if self._left < 0:
                raise Unprovable("the analysis is too large")
            self._deadline.check()
            self._next_check = max(0, self._left - _STEPS_BETWEEN_CHECKS)
