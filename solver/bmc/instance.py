"""A program unrolled to one bound, under one runtime: how a goal becomes a query, and an answer a model."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from scoopcheck.encoder.bit_vectors import Unbounded, as_bit_vectors
from scoopcheck.encoder.constraints.goals import Goal
from scoopcheck.encoder.events import Cause, Region, Stop
from scoopcheck.encoder.formula import Encoding, Precision, encode
from scoopcheck.encoder.limits import TooBig
from scoopcheck.encoder.slicing import Slice
from scoopcheck.encoder.smtlib import script
from scoopcheck.encoder.terms import Formula, Term
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.frontend.core import Program
from scoopcheck.solver.bmc.counterexample import Model, observed
from scoopcheck.solver.results import Resource, Runtime
from scoopcheck.solver.settings import Progress, Settings
from scoopcheck.solver.stopwatch import Stopwatch
from scoopcheck.solver.z3_backend import Query, Reply, SolverStatus, Submission

Constraints: TypeAlias = Callable[[Encoding], Iterable[Formula]]


@dataclass(frozen=True, slots=True)
class Obstacle:
    """Why a query can have no answer, whatever its budget."""

    text: str
    resource: Resource = Resource.MEMORY


@dataclass(frozen=True, slots=True)
class Posed:
    """A query that is on its way to Z3. `names` has the constant for each term that a model needs."""

    topic: str
    precision: Precision
    encoding: Encoding
    names: dict[Term, str]
    submission: Submission


@dataclass(frozen=True, slots=True)
class Response:
    """What became of a query. `work` is what Z3 spent on it."""

    is_unsat: bool = False
    model: Model | None = None
    obstacle: Obstacle | None = None
    work: int = 0

    @property
    def is_out_of_work(self) -> bool:
        return not (self.is_unsat or self.model or self.obstacle)


@dataclass(eq=False)
class Instance:
    """An unrolling and its slice, with the runtime and the settings under which Z3 is asked about it."""

    program: Program
    unrolling: Unrolling
    relevant: Slice
    bound: int
    runtime: Runtime
    settings: Settings
    stopwatch: Stopwatch
    queries_asked: int = 0

    @property
    def locking(self) -> bool:
        return self.runtime is Runtime.RQ

    @cached_property
    def cuts(self) -> list[Stop]:
        return self.unrolling.stopping(Cause.CUT)

    @cached_property
    def pairs(self) -> int:
        """How many pairs of reservations may join a queue in either order: the exact formula's size."""
        earlier: dict[Region, int] = defaultdict(int)
        pairs = 0
        for reservation in self.unrolling.reservations:
            pairs += (earlier[reservation.region] & ~reservation.after).bit_count()
            earlier[reservation.region] |= 1 << reservation.index
        return pairs + len(self.unrolling.reservations)

    def stage(self, name: str) -> AbstractContextManager[None]:
        return self.stopwatch.stage(self._progress(name))

    def _progress(self, name: str) -> Progress:
        return Progress(name, self.runtime, self.bound, self.unrolling.size)

    def pose(
        self, topic: str, goal: Goal, precision: Precision, work: int, seed: int, extra: Constraints | None
    ) -> Posed | Obstacle:
        """Writes the query, with the `extra` constraints. With an executor, Z3 starts on it at once."""
        settings = self.settings
        limits, deadline = settings.limits, settings.deadline
        try:
            if precision is Precision.EXACT and self.pairs > limits.pairs:
                raise TooBig(f"{limits.pairs:,} pairs of reservations")
            with self.stage("encoding"):
                encoding = encode(
                    self.unrolling, self.relevant, self.locking, goal, precision, limits, deadline
                )
                constraints = [*encoding.state.constraints, *(extra(encoding) if extra else ())]
                if precision is Precision.SEQUENCED:
                    # Only its `unsat` is of use, so nothing is read from its model.
                    intervals = self.relevant.intervals(self.relevant.ranges)
                    constraints, wanted = as_bit_vectors(encoding.state.terms, constraints, intervals), []
                else:
                    wanted = observed(encoding)
                written = script(constraints, wanted, deadline)
        except Unbounded:
            return Obstacle("its data has no bounds", Resource.WORK)
        except TooBig as error:
            return Obstacle(f"the formula passes the limit of {error}")
        query = Query(written, work, limits.z3_megabytes, seed)
        submission = Submission(query, settings.executor, deadline)
        return Posed(topic, precision, encoding, dict(zip(wanted, written.observed, strict=True)), submission)

    def reply(self, submission: Submission, topic: str, kind: str) -> Reply:
        """Waits for Z3, and hands the query to whoever has asked for them."""
        self.stopwatch.announce(self._progress(f"solving for {topic}"))
        reply = submission.reply()
        self.queries_asked += 1
        self.stopwatch.add("solving", reply.seconds)
        if self.settings.on_query:
            parts = self.runtime, f"k{self.bound}", f"{self.queries_asked:02}", topic, kind
            self.settings.on_query("-".join(parts).lower() + ".smt2", submission.query.as_file(reply))
        return reply

    def answer(self, posed: Posed | Obstacle) -> Response:
        if isinstance(posed, Obstacle):
            return Response(obstacle=posed)
        reply = self.reply(posed.submission, posed.topic, posed.precision.name)
        match reply.status:
            case SolverStatus.SAT:
                values = {
                    term: reply.values[name] for term, name in posed.names.items() if name in reply.values
                }
                return Response(model=Model(posed.encoding, values), work=reply.work)
            case SolverStatus.OUT_OF_MEMORY:
                limit = self.settings.limits.z3_megabytes
                return Response(obstacle=Obstacle(f"Z3 needs more than its {limit:,} MB"), work=reply.work)
            case SolverStatus.INCOMPLETE:
                return Response(
                    obstacle=Obstacle(f"Z3 gave up ({reply.reason})", Resource.WORK), work=reply.work
                )
        return Response(is_unsat=reply.status is SolverStatus.UNSAT, work=reply.work)
