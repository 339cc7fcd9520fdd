"""One Z3 solver that is asked many small questions about one system."""

import re
from collections.abc import Hashable, Iterable, Sequence

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.budget import Z3_FOR_ONE_GUESS, Z3_PER_QUESTION, Allowance

_VALUE = re.compile(r"\(([\w.]+) (true|false|\d+|\(- \d+\))\)")


class OutOfWork(Exception):
    """The questions that are allowed are used up, or Z3 gave up on one."""


class Session:
    """Each formula is asserted once, behind a switch. A question turns some switches on."""

    def __init__(self, preamble: str, questions: Allowance, deadline: Deadline) -> None:
        import z3

        self._evaluate = z3.Z3_eval_smtlib2_string
        self._context = z3.Context()
        self._questions = questions
        self._deadline = deadline
        self._work = 0
        self._switches: dict[Hashable, str] = {}
        self._run(f"(set-option :produce-unsat-cores true) (set-logic QF_LIA)\n{preamble}")

    def __contains__(self, key: Hashable) -> bool:
        return key in self._switches

    def define(self, key: Hashable, formula: str) -> None:
        self._switches[key] = switch = f"on.{len(self._switches)}"
        self._run(f"(declare-const {switch} Bool) (assert (=> {switch} {formula}))")

    def conflict(self, keys: Sequence[Hashable]) -> set[Hashable] | None:
        """Some of these formulas that contradict each other, or None if all can be true."""
        self._deadline.check()
        if not self._questions.left:
            raise OutOfWork
        switches = " ".join(self._switches[key] for key in keys)
        self._run(f"(set-option :rlimit {Z3_FOR_ONE_GUESS})")
        answer = self._run(f"(check-sat-assuming ({switches})) (set-option :rlimit 0)").strip()
        before, self._work = self._work, int(self._run("(get-info :rlimit)").split()[1].strip(")"))
        self._questions.spend(1 + (self._work - before) // Z3_PER_QUESTION)
        if answer == "sat":
            return None
        if answer != "unsat":
            raise OutOfWork
        core = set(self._run("(get-unsat-core)").strip("()\n").split())
        return {key for key in keys if self._switches[key] in core}

    def values(self, names: Iterable[str]) -> dict[str, int]:
        """In the model of the last question."""
        found = _VALUE.findall(self._run(f"(get-value ({' '.join(names)}))"))
        return {
            name: text == "true" if text[0] in "tf" else int(text.strip("()").replace(" ", ""))
            for name, text in found
        }

    def _run(self, commands: str) -> str:
        return str(self._evaluate(self._context.ref(), commands))
