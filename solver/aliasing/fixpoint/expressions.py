"""Evaluates core expressions on guarded values. What is not a known constant is ANYTHING."""

from collections.abc import Mapping, Sequence
from itertools import product
from math import prod
from typing import NamedTuple, assert_never

from scoopcheck.frontend.core import GIVEN_STATICS, Class, Const, Expr, Op, Sort, Statics, Var
from scoopcheck.frontend.operators import OPERATORS, TooLarge, wrap
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.dataflow import ITEMS
from scoopcheck.solver.aliasing.fixpoint.heap import Heap
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, Loss, ObjectTerm
from scoopcheck.solver.aliasing.fixpoint.values import Content, GuardedValue, ValueBuilder, just

_MOST_COMBINATIONS = 512


class Truth(NamedTuple):
    """The guards under which a condition may be true, and may be false, in the executions that get here."""

    true: Guard
    false: Guard
    doubt: Loss | None


class GuardedEvaluator:
    """`decided_in_doubt` counts the conditions that had one outcome, on a value that had lost precision."""

    def __init__(self, heap: Heap, classes: Mapping[str, Class]) -> None:
        self._heap, self._domain, self._classes = heap, heap.domain, classes
        self.statics = self._domain.objects.create("", "statics")
        self.decided_in_doubt = 0
        self._tags = frozenset[str]().union(*(cls.conforms for cls in classes.values()))

    def value(self, expression: Expr, frame: int) -> GuardedValue:
        match expression:
            case Var():
                return self._heap.variable((frame, expression.name), expression.sort)
            case Const():
                return just(expression.value)
            case Statics():
                cls = GIVEN_STATICS if self._domain.objects.shares else ""
                return just(self.statics.child(expression.name or "", cls))
            case Op():
                return self._operate(
                    expression, [self.value(argument, frame) for argument in expression.args]
                )
            case _:
                assert_never(expression)

    def truth(self, condition: GuardedValue) -> Truth:
        bdd = self._domain.bdd
        true = false = NEVER
        for candidate, guard in condition.options.items():
            if candidate is not False:
                true = bdd.either(true, guard)
            if candidate is not True:
                false = bdd.either(false, guard)
        true, false = bdd.both(true, self._heap.alive), bdd.both(false, self._heap.alive)
        if NEVER in (true, false):
            self.decided_in_doubt += bool(condition.doubt)
            return Truth(true, false, None)
        doubt = condition.doubt
        if not doubt and ANYTHING in condition.options:
            doubt = self._domain.loss("this condition was not decided, so both outcomes were taken")
        return Truth(true, false, doubt)

    def _operate(self, op: Op, args: Sequence[GuardedValue]) -> GuardedValue:
        if op.name == "choose":
            truth = self.truth(args[0])
            chosen = ValueBuilder(self._domain, truth.doubt)
            chosen.include(args[1], truth.true)
            chosen.include(args[2], truth.false)
            return chosen.value()
        if op.sort is Sort.SEQ:
            return self._sequence(op, args)
        if op.name == "item" and op.sort is Sort.REF:
            return self._items(args[0])
        combinations = prod(len(argument.options) for argument in args)
        if combinations > _MOST_COMBINATIONS:
            return just(ANYTHING)
        self._domain.spend(combinations)
        result = ValueBuilder(
            self._domain, next((argument.doubt for argument in args if argument.doubt), None)
        )
        for combination in product(*(argument.options.items() for argument in args)):
            guard = ALWAYS
            for _, part in combination:
                guard = self._domain.bdd.both(guard, part)
            if guard != NEVER:
                self._add_outcomes(op, [candidate for candidate, _ in combination], guard, result)
        return result.value()

    def _add_outcomes(self, op: Op, args: Sequence[Content], guard: Guard, result: ValueBuilder) -> None:
        terms = [each for each in args if isinstance(each, ObjectTerm)] if op.name == "eq" else []
        if len(terms) == 2 and (same := self._heap.same(*terms)) is not None:
            result.add(True, same, guard)
            result.add(False, self._domain.bdd.negate(same), guard)
        else:
            result.add(self._apply(op, args), guard)

    def _apply(self, op: Op, args: Sequence[Content]) -> Content:
        if op.name in ("and", "or") and (op.name == "or") in args:
            return op.name == "or"
        if op.name == "is_a" and None in args:
            return False
        if op.name == "same_region":
            # There is one region, and code that asks this has tested for Void.
            return True
        if op.name == "is_a" and isinstance(args[0], ObjectTerm):
            return self._is_a(args[0], args[1])
        if ANYTHING in args:
            return ANYTHING
        terms = [candidate for candidate in args if isinstance(candidate, ObjectTerm)]
        if not terms:
            return _fold(op, args)
        if op.name != "eq" or any(term.cls == ITEMS.name for term in terms):
            return ANYTHING
        if len(terms) == 1 or not self._domain.objects.overlap(*terms):
            return False
        return True if terms[0] is terms[1] and terms[0].single else ANYTHING

    def _is_a(self, term: ObjectTerm, tag: Content) -> Content:
        if term is ANYTHING:
            # A tag in parentheses is no type, but a mark that some of the program's classes may have.
            return ANYTHING if tag in self._tags or not str(tag).startswith("(") else False
        if term.cls not in self._classes:
            return False
        cls = self._classes[term.cls]
        possible = cls.stands_for if self._domain.objects.shares else ()
        outcomes = {tag in self._classes[key].conforms for key in (cls.key, *possible)}
        return outcomes.pop() if len(outcomes) == 1 else ANYTHING

    def _sequence(self, op: Op, args: Sequence[GuardedValue]) -> GuardedValue:
        """Evaluates an operator that gives a sequence: one summary object that holds all its references."""
        if op.name == "remove":
            return args[0]
        item = args[-1]
        if op.name not in ("put", "insert", "filled", "resize") or not _are_references(item):
            return just(ANYTHING)
        items = ValueBuilder(self._domain)
        items.include(item)
        if op.name != "filled":
            items.include(self._items(args[0]))
        sequence = just(self._domain.objects.create(ITEMS.name, id(op), single=False))
        self._heap.store(sequence, ITEMS.name, items.value())
        return sequence

    def _items(self, sequence: GuardedValue) -> GuardedValue:
        doubt = self._domain.loss("the items of a container are not told apart")
        return GuardedValue(self._heap.load(sequence, ITEMS).options, doubt)


def _are_references(value: GuardedValue) -> bool:
    options = value.options
    return ANYTHING not in options and all(each is None or isinstance(each, ObjectTerm) for each in options)


def _fold(op: Op, constants: Sequence[Content]) -> Content:
    if op.name not in OPERATORS or op.name == "item":
        return ANYTHING
    try:
        result = OPERATORS[op.name](*constants)
    except TooLarge:
        return ANYTHING
    folded: Content = wrap(result, op.range) if op.range else result
    return folded if folded == folded else ANYTHING  # A NaN could never be looked up again.
