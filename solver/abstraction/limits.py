"""When the analysis stops and proves nothing."""

from scoopcheck.frontend.deadline import Deadline

_STEPS_BETWEEN_CHECKS = 2_000
_STEPS_PER_REGION = 2_000


class Unprovable(Exception):
    """An execution may reach something that is not modelled."""


class OutOfSteps(Unprovable):
    """The analysis grew too large."""


class Steps:
    """Counts work in steps of about one instruction, so that a proof does not depend on the machine.

    Up to `extra` more steps are granted as regions are named: only large systems may take long.
    """

    def __init__(self, steps: int, deadline: Deadline, extra: int = 0) -> None:
        self._left = steps
        self._next_check = steps
        self._deadline = deadline
        self._extra = extra

    def grant_for_region(self) -> None:
        steps = min(_STEPS_PER_REGION, self._extra)
        self._extra -= steps
        self._left += steps
        self._next_check += steps

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < self._next_check:
            if self._left < 0:
                raise OutOfSteps
            self._deadline.check()
            self._next_check = max(0, self._left - _STEPS_BETWEEN_CHECKS)
