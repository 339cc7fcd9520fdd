"""What the runtimes of one check have in common: the unrollings, and the proof at every bound."""

from collections.abc import Iterator, Mapping

from scoopcheck.encoder.events import Overflow, Unrolling
from scoopcheck.encoder.slicing import Slice
from scoopcheck.encoder.unroller import Unroller
from scoopcheck.encoder.unrolling.limits import TooBig
from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import OutOfTime
from scoopcheck.solver import coverage
from scoopcheck.solver.agenda import Agenda
from scoopcheck.solver.problem import Problem
from scoopcheck.solver.results import Runtime, Verdict
from scoopcheck.solver.settings import Progress, Settings
from scoopcheck.solver.stopwatch import Stopwatch

_PROOF_SECONDS = 12.0


def bounds(settings: Settings) -> Iterator[int]:
    """1, 2, 4 and so on, so that findings come early and short. With `prove`, on past the bound."""
    bound = 1
    while bound < settings.bound:
        yield bound
        bound *= 2
    bound = settings.bound
    yield bound
    while settings.prove:
        bound = max(1, 2 * bound)
        yield bound


class Workspace:
    def __init__(self, program: Program, settings: Settings) -> None:
        self.program = program
        self.settings = settings
        self.agenda = Agenda(settings.executor, settings.deadline)
        self.stopwatch = Stopwatch(settings.on_progress)
        self._unrollers = {first: Unroller(program, first) for first in (False, True)}
        self._unrolled: dict[tuple[int, bool], tuple[Unrolling, Slice] | TooBig] = {}
        self._proved: Mapping[Runtime, frozenset[Verdict]] | None = None

    def problem(self, bound: int, runtime: Runtime) -> Problem:
        """May raise `TooBig`."""
        unrolled = self._unrolling(bound, passive_first=False)
        if runtime is Runtime.QOQ and unrolled[0].depends_on_runtime:
            unrolled = self._unrolling(bound, passive_first=True)
        return Problem(self.program, *unrolled, bound, runtime, self.settings, self.stopwatch)

    def _unrolling(self, bound: int, passive_first: bool) -> tuple[Unrolling, Slice]:
        if (bound, passive_first) not in self._unrolled:
            try:
                self._unrolled[bound, passive_first] = self._unroll(bound, self._unrollers[passive_first])
            except TooBig as error:
                self._unrolled[bound, passive_first] = error.with_traceback(None)
        unrolled = self._unrolled[bound, passive_first]
        if isinstance(unrolled, TooBig):
            raise unrolled
        return unrolled

    def _unroll(self, bound: int, unroller: Unroller) -> tuple[Unrolling, Slice]:
        """Wraps each operation that Z3 cannot show to fit. `qoq` has all the executions of `rq`."""
        deadline = self.settings.deadline
        while True:
            with self.stopwatch.stage(Progress("unrolling", bound=bound)):
                unrolling, relevant = unroller.unroll(bound, deadline)
            reached: list[Overflow] = []
            if unrolling.overflows:
                wider = Slice(unrolling, deadline, (overflow.mark.guard for overflow in unrolling.overflows))
                problem = Problem(
                    self.program, unrolling, wider, bound, Runtime.QOQ, self.settings, self.stopwatch
                )
                agenda = Agenda(None, deadline)
                agenda.start(coverage.overflows_reached(problem), reached.extend)
                agenda.run()
            if not reached:
                return unrolling, relevant
            unroller.wrap(reached)

    def proved(self, runtime: Runtime) -> frozenset[Verdict]:
        """The findings that the summary rules out at every bound."""
        if self._proved is None:
            from scoopcheck.solver.summary.proof import proved

            self._proved = {}
            try:
                with self.stopwatch.stage(Progress("summarising")):
                    deadline = self.settings.deadline.within(_PROOF_SECONDS)
                    self._proved = proved(self.program, self.settings.runtimes, deadline)
            except OutOfTime:
                pass
        return self._proved.get(runtime, frozenset())
