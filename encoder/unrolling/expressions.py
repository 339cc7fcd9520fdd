"""The value of a core expression on the current path."""

from collections.abc import Callable, Hashable
from typing import Any

from scoopcheck.encoder.shared_fields import ABSENT, SymbolicObject
from scoopcheck.encoder.terms import Formula, Term, Terms
from scoopcheck.encoder.unrolling import sequences
from scoopcheck.encoder.unrolling.approximations import Approximations
from scoopcheck.encoder.unrolling.arithmetic import Arithmetic, fold
from scoopcheck.encoder.unrolling.memory import Memory
from scoopcheck.encoder.unrolling.path import Path
from scoopcheck.encoder.unrolling.values import (
    Items,
    Reference,
    SymbolicSequence,
    cases_of,
    count_of,
    is_reference,
    merge,
)
from scoopcheck.frontend.core import DEFAULTS, Const, Expr, Op, Sort, Statics, Var
from scoopcheck.frontend.sequences import Rope

_ON_ANY_VALUE = sequences.SEQUENCE_OPERATORS | {"choose", "eq", "is_a", "same_region"}


class Expressions:
    """The symbolic evaluator of expressions."""

    def __init__(
        self, terms: Terms, path: Path, memory: Memory, arithmetic: Arithmetic, approximations: Approximations
    ) -> None:
        self._approximations = approximations
        self._terms = terms
        self._path = path
        self._memory = memory
        self._arithmetic = arithmetic

    def value(self, expression: Expr) -> Any:
        if type(expression) is Var:
            return self._path.variable(self._path.frame, expression)
        if type(expression) is Const:
            return expression.value
        if isinstance(expression, Op):
            args = [*map(self.value, expression.args)]
            return (
                self._structural(expression, args)
                if expression.name in _ON_ANY_VALUE
                else self._scalar(expression, args)
            )
        assert isinstance(expression, Statics)
        if expression.name is None:
            return self._memory.statics(self._path.frame.region)
        return self._memory.global_statics(expression.name)

    def _scalar(self, op: Op, args: list[Any]) -> Any:
        return self._arithmetic.apply(op, args) if Term in map(type, args) else fold(op, args)

    def _structural(self, op: Op, args: list[Any]) -> Any:
        terms = self._terms
        match op.name:
            case "eq" if isinstance(args[0], SymbolicSequence | tuple | Rope):
                return self._same_items(args[0], args[1])
            case "eq":
                return (
                    self._agree(args[0], args[1], lambda found: found)
                    if is_reference(args[0])
                    else self._scalar(op, args)
                )
            case "same_region":
                attached = terms.not_(cases_of(args[0]).get(None, False))
                return terms.and_(
                    attached, self._agree(args[0], args[1], lambda found: found and found.region)
                )
            case "is_a":
                cases = self._path.candidates(args[0])
                conforming = [case for found, case in cases if found and args[1] in found.cls.conforms]
                return len(conforming) == len(cases) or terms.any(conforming)
            case "choose":
                return merge(terms, self._path.decide(args[0]), args[1], args[2])
        result = sequences.apply(terms, op.name, args, op.sort)
        return DEFAULTS[op.sort] if result is ABSENT else result

    def _same_items(self, a: Items, b: Items) -> Formula:
        if a is b:
            return True
        if sequences.is_known(a) and sequences.is_known(b):
            return a == b
        terms = self._terms
        # Not `guess`: sequences with omitted items may look alike and yet differ.
        alike = terms.variable("guess", Sort.BOOL)
        self._approximations.doubt(alike, "the comparison of containers whose items are not known")
        return terms.and_(terms.eq(count_of(a), count_of(b)), alike)

    def _agree(self, a: Reference, b: Reference, key: Callable[[SymbolicObject | None], Hashable]) -> Formula:
        if a is b:
            return True
        terms = self._terms
        right: dict[Hashable, list[Formula]] = {}
        for found, case in self._path.candidates(b):
            right.setdefault(key(found), []).append(case)
        return terms.any(
            terms.and_(case, terms.any(right.get(key(found), ()))) for found, case in self._path.candidates(a)
        )
