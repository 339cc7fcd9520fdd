"""One unrolling under one runtime, and how a goal on it becomes a query and an answer becomes a model."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

from scoopcheck.encoder.bit_vectors import Unbounded, as_bit_vectors
from scoopcheck.encoder.constraints.goals import Goal
from scoopcheck.encoder.events import Region, Unrolling
from scoopcheck.encoder.formula import Encoding, Precision, encode
from scoopcheck.encoder.slicing import Slice
from scoopcheck.encoder.smtlib import script
from scoopcheck.encoder.terms import Formula, Term
from scoopcheck.encoder.unrolling.limits import MOST_PAIRS, TooBig
from scoopcheck.frontend.core import Program
from scoopcheck.solver.agenda import Request, Work
from scoopcheck.solver.models import Model, observed
from scoopcheck.solver.results import Runtime
from scoopcheck.solver.settings import Progress, Settings
from scoopcheck.solver.smt import Query
from scoopcheck.solver.stopwatch import Stopwatch


@dataclass(frozen=True, slots=True)
class Reply:
    """`model` is there if `status` is "sat". `obstacle` says why more time would not give an answer."""

    status: str
    model: Model | None = None
    obstacle: str = ""


@dataclass(frozen=True)
class Question:
    """A goal at one precision. `extra` gives further constraints, and `topic` names the query's file."""

    topic: str
    goal: Goal
    precision: Precision
    extra: Callable[[Encoding], Iterable[Formula]] = lambda _: ()


@dataclass(eq=False)
class Problem:
    program: Program
    unrolling: Unrolling
    relevant: Slice
    bound: int
    runtime: Runtime
    settings: Settings
    stopwatch: Stopwatch
    _numbers: "count[int]" = field(default_factory=lambda: count(1))

    @property
    def locking(self) -> bool:
        return self.runtime is Runtime.RQ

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
        self, question: Question, rank: tuple[int, ...], seconds: float, left: Callable[[], float]
    ) -> Work[Reply]:
        """The first part of `rank` counts the earlier tries, and seeds Z3 so that this one differs."""
        built: list[tuple[Encoding, dict[Term, str], Query]] = []
        obstacles: list[str] = []

        def prepare() -> Query | None:
            try:
                if question.precision is Precision.EXACT and self.pairs > MOST_PAIRS:
                    raise TooBig(f"{MOST_PAIRS:,} pairs of reservations")
                if left():
                    built.append(self._build(question, min(seconds, left()), rank[0]))
                    self.stopwatch.announce(self._progress(f"solving for {question.topic}"))
            except Unbounded:
                obstacles.append("its data has no bounds")
            except TooBig as error:
                obstacles.append(f"the formula passes the limit of {error}")
            return built[0][2] if built else None

        answer = yield Request(rank, prepare)
        if not built:
            return Reply("unknown", obstacle="".join(obstacles))
        encoding, names, query = built[0]
        self.stopwatch.add("solving", answer.seconds)
        self._publish(question, query, answer.status)
        if answer.status != "sat":
            return Reply(answer.status, obstacle=answer.obstacle and f"Z3 gave up ({answer.obstacle})")
        values = {term: answer.values[name] for term, name in names.items() if name in answer.values}
        return Reply("sat", Model(encoding, values))

    def _build(
        self, question: Question, seconds: float, seed: int
    ) -> tuple[Encoding, dict[Term, str], Query]:
        limit = self.settings.deadline
        with self.stage("encoding"):
            encoding = encode(
                self.unrolling, self.relevant, self.locking, question.goal, question.precision, limit
            )
            constraints = [*encoding.state.constraints, *question.extra(encoding)]
            if question.precision is Precision.SEQUENCED:
                # Only its `unsat` is of use, so nothing is read from its model.
                intervals = self.relevant.intervals(self.relevant.ranges)
                constraints, wanted = as_bit_vectors(encoding.state.terms, constraints, intervals), []
            else:
                wanted = observed(encoding)
            text, names = script(constraints, wanted, limit)
        query = Query(text, tuple(names), min(seconds, limit.left()), seed)
        return encoding, dict(zip(wanted, names, strict=True)), query

    def _publish(self, question: Question, query: Query, status: str) -> None:
        if self.settings.on_query:
            parts = (
                self.runtime,
                f"k{self.bound}",
                f"{next(self._numbers):02}",
                question.topic,
                question.precision.name,
            )
            header = f"(set-info :smt-lib-version 2.6)\n(set-logic ALL)\n(set-info :status {status})\n"
            self.settings.on_query("-".join(parts).lower() + ".smt2", f"{header}{query.text}(check-sat)\n")
