"""Asks Z3. A query and its answer are plain data, so any executor can carry them."""

import re
import threading
import time
from dataclasses import dataclass, field, replace
from typing import Any

from scoopcheck.encoder.unrolling.reals import as_double
from scoopcheck.frontend.core import Scalar
from scoopcheck.solver.results import InternalError

_MOST_BYTES = 700 * 2**20
_GRACE = 0.5
_DECLARED_SORT = re.compile(r"\(declare-const \S+ (\w+)\)")
_NON_LINEAR = re.compile(r"\((?:div|mod|to_real|\* (?!\d|\(- \d))")
_SIMPLE_VALUE = re.compile(r"\(define-fun (\S+) \(\) (?:Bool|Int)\s+(true|false|\d+|\(- \d+\))\)")


@dataclass(frozen=True, slots=True)
class Query:
    """SMT-LIB declarations and assertions, and the constants whose values are wanted."""

    text: str
    wanted: tuple[str, ...]
    seconds: float
    seed: int = 0


@dataclass(frozen=True, slots=True)
class Answer:
    """`status` is "sat", "unsat" or "unknown". `obstacle` says why more time would not help."""

    status: str
    values: dict[str, Scalar] = field(default_factory=dict)
    obstacle: str = ""
    seconds: float = 0.0


def ask(query: Query) -> Answer:
    start = time.perf_counter()
    return replace(_supervise(query), seconds=time.perf_counter() - start)


def _supervise(query: Query) -> Answer:
    """Z3 runs in a thread of its own, so that this one can take Ctrl-C and keep it within limits."""
    import z3

    context, outcome = z3.Context(), list[Answer | Exception]()

    def work() -> None:
        try:
            outcome.append(_solve(z3, context, query))
        except Exception as error:
            outcome.append(error)

    worker = threading.Thread(target=work, daemon=True)
    worker.start()
    end, is_too_big = time.monotonic() + query.seconds + _GRACE, False
    try:
        while worker.is_alive() and time.monotonic() < end and not is_too_big:
            worker.join(_GRACE / 4)
            is_too_big = z3.Z3_get_estimated_alloc_size() > _MOST_BYTES
    finally:
        if was_stopped := worker.is_alive():
            context.interrupt()
            worker.join(_GRACE)
    if outcome and isinstance(outcome[0], Answer) and outcome[0].status != "unknown":
        return outcome[0]
    if was_stopped:
        return Answer("unknown", obstacle="out of memory" if is_too_big else "")
    if isinstance(outcome[0], Answer):
        return outcome[0]
    raise InternalError(f"Z3 rejected a query: {outcome[0]}")


def _solver(z3: Any, context: Any, query: Query) -> Any:
    """What measured fastest. The third try has Z3's own settings, in case they suit better."""
    sorts = set(_DECLARED_SORT.findall(query.text))
    if sorts <= {"Bool"}:
        # Bit vectors are not counted: they too go to the SAT solver.
        return z3.Solver(ctx=context)
    solver = z3.SimpleSolver(ctx=context)
    if "String" not in sorts and query.seed != 2:
        solver.set(relevancy=0)
        if "Real" not in sorts and not _NON_LINEAR.search(query.text):
            solver.set("arith.solver", 2)
    return solver


def _solve(z3: Any, context: Any, query: Query) -> Answer:
    solver = _solver(z3, context, query)
    milliseconds = max(1, int(min(query.seconds, 1e6) * 1000))
    solver.set(timeout=milliseconds, ctrl_c=False, random_seed=query.seed)
    solver.from_string(query.text)
    status = str(solver.check())
    if status == "sat":
        return Answer(status, _values(z3, solver.model(), query.wanted))
    reason = solver.reason_unknown() if status == "unknown" else ""
    return Answer(status, obstacle="" if re.search("timeout|cancel|interrupt", reason) else reason)


def _values(z3: Any, model: Any, wanted: tuple[str, ...]) -> dict[str, Scalar]:
    """A constant that the model leaves out may have any value, and is left out here."""
    values: dict[str, Scalar] = {}
    printed = model.sexpr()
    # Reading the printed model is many times faster than a call per constant, but a string can hold anything.
    if '"' not in printed and " Real" not in printed:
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
