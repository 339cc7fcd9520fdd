"""Unrolls a program, once for each bound, and shares that between the runtimes where it can."""

from scoopcheck.encoder.events import Cause, Stop
from scoopcheck.encoder.limits import ENDLESS, PassLimit, PassTooLong, TooBig
from scoopcheck.encoder.slicing import Slice
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.encoder.unroller import Unroller
from scoopcheck.frontend.core import Program
from scoopcheck.frontend.source import Position
from scoopcheck.solver.bmc import unwinding
from scoopcheck.solver.bmc.instance import Instance
from scoopcheck.solver.budget import UNROLLINGS_FOR_SINGLE_EXCEPTIONS
from scoopcheck.solver.results import Runtime
from scoopcheck.solver.settings import Progress, Settings
from scoopcheck.solver.stopwatch import Stopwatch


class Instances:
    """The unrollings of one check, each made when it is first needed."""

    def __init__(self, program: Program, settings: Settings, stopwatch: Stopwatch) -> None:
        self._program = program
        self._settings = settings
        self._stopwatch = stopwatch
        self._unrollers = {first: Unroller(program, settings.limits, first) for first in (False, True)}
        self._unrolled: dict[tuple[int, bool], tuple[Unrolling, Slice] | TooBig] = {}
        self._left: set[tuple[int, bool, PassLimit]] = set()
        self._followed: set[Position] = set()
        self.times_raised = 0

    def at(self, bound: int, runtime: Runtime, patience: PassLimit = ENDLESS) -> Instance:
        """May raise `TooBig`, and with limited `patience` `PassTooLong`."""
        unrolled = self._remembered(bound, patience, passive_first=False)
        if runtime is Runtime.QOQ and unrolled[0].depends_on_runtime:
            unrolled = self._remembered(bound, patience, passive_first=True)
        return Instance(self._program, *unrolled, bound, runtime, self._settings, self._stopwatch)

    def follow_exceptions(self, instance: Instance, stops: list[Stop]) -> None:
        """From now on the exceptions at `stops` are followed. If that keeps happening, so are all."""
        places = {stop.position for stop in stops}
        if places <= self._followed:
            return
        self.times_raised += 1
        if self.times_raised > UNROLLINGS_FOR_SINGLE_EXCEPTIONS:
            places |= {stop.position for stop in instance.unrolling.stopping(Cause.RAISE)}
        self._followed |= places
        self._unrolled.clear()
        for unroller in self._unrollers.values():
            unroller.follow_exceptions(places)

    def _remembered(self, bound: int, patience: PassLimit, passive_first: bool) -> tuple[Unrolling, Slice]:
        if (bound, passive_first) not in self._unrolled:
            if (bound, passive_first, patience) in self._left:
                raise PassTooLong
            try:
                self._unrolled[bound, passive_first] = self._unroll(
                    bound, patience, self._unrollers[passive_first]
                )
            except PassTooLong:
                self._left.add((bound, passive_first, patience))
                raise
            except TooBig as error:
                self._unrolled[bound, passive_first] = error.with_traceback(None)
        unrolled = self._unrolled[bound, passive_first]
        if isinstance(unrolled, TooBig):
            raise unrolled
        return unrolled

    def _unroll(self, bound: int, patience: PassLimit, unroller: Unroller) -> tuple[Unrolling, Slice]:
        """Wraps each operation that Z3 cannot show to fit. It asks under `qoq`, which has the executions of
        `rq` too.
        """
        settings = self._settings
        while True:
            with self._stopwatch.stage(Progress("unrolling", bound=bound)):
                unrolling, relevant = unroller.unroll(bound, settings.deadline, patience)
            if not unrolling.overflows:
                return unrolling, relevant
            wider = Slice(unrolling, settings.deadline, (each.mark.guard for each in unrolling.overflows))
            instance = Instance(
                self._program, unrolling, wider, bound, Runtime.QOQ, settings, self._stopwatch
            )
            possible = unwinding.possible_overflows(instance)
            if not possible:
                return unrolling, relevant
            unroller.wrap(possible)
