"""Asks Z3. A query and its reply are plain data, so any executor can carry them.

Z3 counts the memory of all contexts in a process together. So a query that seems to pass its limit may
only have had company, and is asked again in a process of its own, where the count is its alone.
"""

import math
import os
import pickle
import re
import subprocess
import sys
import threading
from concurrent.futures import Executor
from concurrent.futures import TimeoutError as NotReady
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any

from scoopcheck.encoder.smtlib import Script
from scoopcheck.encoder.unrolling.reals import as_double
from scoopcheck.frontend.core import Scalar, Sort
from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.solver.results import InternalError

_SECONDS_BETWEEN_LOOKS = 0.1
_TRIES_TO_STOP = 5
_FEW_CONSTANTS = 1_000
_LARGEST_RLIMIT = 2**32 - 1
_SAT_WEIGHT = 8
"""Z3's SAT solver counts this many times more slowly than its other solvers, for the same effort."""
_UNTUNED_SEED = 2
"""With this seed Z3 keeps its own settings, in case they suit better."""
_SIMPLE_VALUE = re.compile(r"\(define-fun (\S+) \(\) (?:Bool|Int)\s+(true|false|\d+|\(- \d+\))\)")


class SolverStatus(Enum):
    SAT = "sat"
    UNSAT = "unsat"
    OUT_OF_WORK = "out of work"
    OUT_OF_MEMORY = "out of memory"
    OUT_OF_TIME = "out of time"
    INCOMPLETE = "beyond what Z3 can decide"


@dataclass(frozen=True, slots=True)
class Reply:
    """Z3's answer, the values of a model, and the `work` and `seconds` that it took."""

    status: SolverStatus
    values: dict[str, Scalar] = field(default_factory=dict)
    reason: str = ""
    work: int = 0
    seconds: float = 0.0


@dataclass(frozen=True, slots=True)
class Query:
    """A formula, and what Z3 may spend on it: `work` in the units of its `rlimit`, and `megabytes`."""

    script: Script
    work: int
    megabytes: int
    seed: int = 0

    def as_file(self, reply: Reply) -> str:
        status = reply.status.value if reply.status in (SolverStatus.SAT, SolverStatus.UNSAT) else "unknown"
        header = f"(set-info :smt-lib-version 2.6)\n(set-logic ALL)\n(set-info :status {status})\n"
        return f"{header}{self.script.text}(check-sat)\n"


class Submission:
    """A query whose reply will be wanted. An executor, if there is one, starts on it at once."""

    def __init__(self, query: Query, executor: Executor | None, deadline: Deadline) -> None:
        self.query = query
        self._deadline = deadline
        self._future = executor.submit(ask, query, deadline.left()) if executor else None

    def reply(self) -> Reply:
        """May raise `OutOfTime`."""
        left = self._deadline.left()
        try:
            reply = self._future.result(_timeout(left)) if self._future else ask(self.query, left)
        except NotReady:
            self.cancel()
            raise OutOfTime from None
        if reply.status is SolverStatus.OUT_OF_TIME:
            raise OutOfTime
        return reply

    def cancel(self) -> None:
        if self._future:
            self._future.cancel()


def ask(query: Query, seconds: float = math.inf) -> Reply:
    deadline = Deadline(seconds)
    reply = _supervise(query, deadline)
    if reply.status is SolverStatus.OUT_OF_MEMORY:
        reply = _ask_alone(query, deadline)
    return replace(reply, seconds=deadline.elapsed())


def _timeout(seconds: float) -> float | None:
    return seconds if seconds < threading.TIMEOUT_MAX / 1e6 else None


def _ask_alone(query: Query, deadline: Deadline) -> Reply:
    path = list(map(str, sys.path))
    program = f"import sys; sys.path[:] = {path!r}; from {__name__} import _serve; _serve()"
    try:
        done = subprocess.run(
            [sys.executable, "-c", program],
            input=pickle.dumps((query, deadline.left())),
            capture_output=True,
            timeout=_timeout(deadline.left()),
        )
    except subprocess.TimeoutExpired:
        return Reply(SolverStatus.OUT_OF_TIME)
    except OSError:
        return Reply(SolverStatus.OUT_OF_MEMORY)
    reply: Reply = pickle.loads(done.stdout) if done.stdout else Reply(SolverStatus.OUT_OF_MEMORY)
    return reply


class _WhileParentLives(Deadline):
    """A deadline that also passes when the process `parent` ends, so that no query outlives its check."""

    def __init__(self, seconds: float, parent: int) -> None:
        super().__init__(seconds)
        self._parent = parent

    def left(self) -> float:
        return super().left() if os.getppid() == self._parent else 0.0


def _serve() -> None:
    """The process that `_ask_alone` starts."""
    parent = os.getppid()
    with open(0, "rb") as requests, open(1, "wb") as replies:
        query, seconds = pickle.load(requests)
        pickle.dump(_supervise(query, _WhileParentLives(seconds, parent)), replies)


def _supervise(query: Query, deadline: Deadline) -> Reply:
    """Z3 runs in a thread of its own, so that this one can take Ctrl-C and watch the time and the memory."""
    import z3

    others = z3.Z3_get_estimated_alloc_size()
    context, outcome, stopped = z3.Context(), list[Reply | Exception](), threading.Event()

    def work() -> None:
        try:
            outcome.append(_solve(z3, context, query, stopped))
        except Exception as error:
            outcome.append(error)

    worker = threading.Thread(target=work, daemon=True)
    worker.start()
    try:
        while not outcome:
            worker.join(min(_SECONDS_BETWEEN_LOOKS, deadline.left()))
            used = z3.Z3_get_estimated_alloc_size()
            others = min(others, used)
            if not outcome and used - others > query.megabytes * 2**20:
                return Reply(SolverStatus.OUT_OF_MEMORY)
            if not outcome and not deadline.left():
                return Reply(SolverStatus.OUT_OF_TIME)
    finally:
        # Z3 forgets an interrupt that comes before its search has begun.
        stopped.set()
        for _ in range(_TRIES_TO_STOP):
            if not outcome:
                context.interrupt()
                worker.join(_SECONDS_BETWEEN_LOOKS)
    if isinstance(outcome[0], Exception):
        raise InternalError(f"Z3 rejected a query: {outcome[0]}")
    return outcome[0]


def _is_for_sat(query: Query) -> bool:
    return query.script.sorts <= {Sort.BOOL}


def _solver(z3: Any, context: Any, query: Query) -> Any:
    """What measured fastest."""
    sorts = query.script.sorts
    if _is_for_sat(query):
        return z3.Solver(ctx=context)
    solver = z3.SimpleSolver(ctx=context)
    if Sort.TEXT not in sorts and query.seed != _UNTUNED_SEED:
        solver.set(relevancy=0)
        if Sort.REAL not in sorts and query.script.is_linear:
            solver.set("arith.solver", 2)
    return solver


def _solve(z3: Any, context: Any, query: Query, stopped: threading.Event) -> Reply:
    solver = _solver(z3, context, query)
    weight = _SAT_WEIGHT if _is_for_sat(query) else 1
    limit = query.work // weight + 1 if query.work // weight < _LARGEST_RLIMIT else 0
    solver.set(rlimit=limit, ctrl_c=False, random_seed=query.seed)
    solver.from_string(query.script.text)
    before = _work_done(solver)
    if stopped.is_set():
        return Reply(SolverStatus.OUT_OF_TIME)
    status = solver.check()
    work = (_work_done(solver) - before) * weight
    if status == z3.sat:
        return Reply(SolverStatus.SAT, _values(z3, solver.model(), query.script.observed), work=work)
    if status == z3.unsat:
        return Reply(SolverStatus.UNSAT, work=work)
    if limit and work >= query.work:
        return Reply(SolverStatus.OUT_OF_WORK, work=work)
    return Reply(SolverStatus.INCOMPLETE, reason=solver.reason_unknown(), work=work)


def _work_done(solver: Any) -> int:
    return int(dict(iter(solver.statistics())).get("rlimit count", 0))


def _values(z3: Any, model: Any, wanted: tuple[str, ...]) -> dict[str, Scalar]:
    """A constant that the model leaves out may have any value, and is left out here."""
    values: dict[str, Scalar] = {}
    # The printed model has every defined term too, which for a few constants costs more than it saves.
    printed = model.sexpr() if len(wanted) > _FEW_CONSTANTS else None
    # Reading the printed model is many times faster than a call per constant, but a string can hold anything.
    if printed is not None and '"' not in printed and " Real" not in printed:
        for name, text in _SIMPLE_VALUE.findall(printed):
            values[name] = text == "true" if text[0] in "tf" else int(text.strip("()").replace(" ", ""))
        return {name: values[name] for name in wanted if name in values}
    declared = {declaration.name(): declaration for declaration in model.decls()}
    for name in wanted:
        if name in declared:
            values[name] = _python(z3, model[declared[name]])
    return values


def _python(z3: Any, value: Any) -> Scalar:
    if z3.is_bool(value):
        return bool(z3.is_true(value))
    if z3.is_int_value(value):
        return int(value.as_long())
    if z3.is_string_value(value):
        return re.sub(r"\\u\{([0-9a-f]+)\}", lambda code: chr(int(code[1], 16)), value.as_string())
    return as_double((value.approx() if z3.is_algebraic_value(value) else value).as_fraction())
