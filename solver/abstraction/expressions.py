"""The value of an expression, and what a condition says about the variables in it."""

from collections.abc import Callable
from typing import Any, TypeAlias

from scoopcheck.frontend.core import CURRENT, Const, Expr, Op, Sort, Var
from scoopcheck.frontend.operators import OPERATORS, TooLarge, wrap
from scoopcheck.solver.abstraction.holds import Holds
from scoopcheck.solver.abstraction.limits import Unprovable
from scoopcheck.solver.abstraction.names import Object
from scoopcheck.solver.abstraction.values import (
    DEFAULT,
    EMPTY,
    UNKNOWN,
    VOID,
    Ref,
    Seq,
    Value,
    join,
    join_some,
)

Variables: TypeAlias = dict[str, Value]

_LONGEST_EXACT_SEQUENCE = 10_000
_ON_SEQUENCES = frozenset({"count", "item", "put", "insert", "remove", "filled", "resize"})


class Evaluator:
    """The abstract evaluator of expressions.

    Besides values, it notes two things by which a loop is seen to make progress.

    `compared` has the operands of each comparison, and `picked` counts the accesses to a known place in a
    sequence of references.
    """

    def __init__(self, holds: Holds, statics: Callable[[str], Object]) -> None:
        self._holds = holds
        self._statics = statics
        self.compared: list[Any] = []
        self.picked = 0

    def value(self, expr: Expr, variables: Variables) -> Value:
        if isinstance(expr, Var):
            value = variables.get(expr.name)
            return DEFAULT[expr.sort] if value is None else value
        if isinstance(expr, Const):
            constant = expr.value
            return VOID if constant is None else EMPTY if isinstance(constant, tuple) else constant
        if isinstance(expr, Op):
            return self._apply(expr, [self.value(arg, variables) for arg in expr.args])
        if expr.name is not None:
            return Ref(frozenset([self._statics(expr.name)]))
        current = self.ref(CURRENT, variables)
        return current.only([each.region.statics for each in current.objects])

    def ref(self, expr: Expr, variables: Variables) -> Ref:
        value = self.value(expr, variables)
        if not isinstance(value, Ref):
            raise Unprovable("a value changes its sort")
        return value

    def assume(self, condition: Expr, truth: bool, variables: Variables) -> bool:
        """Narrows `variables` to where `condition` is `truth`. False if it never is."""
        value = self.value(condition, variables)
        if value is not UNKNOWN:
            return value == truth
        match condition:
            case Var(name):
                variables[name] = truth
            case Op("not", (inner,)):
                return self.assume(inner, not truth, variables)
            case Op("and" | "or" as name, parts) if truth == (name == "and"):
                return all(self.assume(part, truth, variables) for part in parts)
            case Op("and" | "or", parts):
                # One part decides. If the others are known not to, it is the one that is left.
                undecided = [part for part in parts if self.value(part, variables) is UNKNOWN]
                if len(undecided) == 1:
                    return self.assume(undecided[0], truth, variables)
            case Op("eq", (Var() as var, Const() as other) | (Const() as other, Var() as var)):
                if other.value is None:
                    ref = self.ref(var, variables)
                    variables[var.name] = VOID if truth else ref.only(ref.objects)
                elif truth and var.sort is Sort.INT:
                    variables[var.name] = self.value(other, variables)
            case Op("eq", (Var(sort=Sort.REF) as var, other)) if truth:
                ref, same = self.ref(var, variables), self.ref(other, variables)
                objects = min(ref.objects, same.objects, key=len)
                at = ref.at if self._holds.of(same) is None else self._holds.of(same)
                variables[var.name] = Ref(objects, ref.void and same.void, at, ref.depth)
            case Op("is_a", (Var() as var, Const(str(name)))):
                ref = self.ref(var, variables)
                narrowed = ref.only([each for each in ref.objects if _conforms(each, name) == truth])
                variables[var.name] = narrowed._replace(void=ref.void and not truth)
            case Op("same_region", (Var() as var, other)) if truth:
                ref, beside = self.ref(var, variables), self.ref(other, variables)
                regions = beside.regions()
                if self._holds.of(ref) is None:
                    ref = ref._replace(at=self._holds.of(beside))
                variables[var.name] = ref.only([each for each in ref.objects if each.region in regions])
        return True

    def _apply(self, op: Op, args: list[Any]) -> Value:
        name = op.name
        if name in ("eq", "lt", "le"):
            self.compared.append(args)
            if isinstance(args[0], Ref):
                return self._identical(*args)
        elif name in _ON_SEQUENCES:
            return self._on_sequence(op, args)
        elif name == "choose":
            chosen: Value = join(args[1], args[2]) if args[0] is UNKNOWN else args[1 if args[0] else 2]
            return chosen
        elif name == "is_a":
            ref, wanted = args
            answers = {_conforms(each, wanted) for each in ref.objects} | ({False} if ref.void else set())
            return answers.pop() if len(answers) == 1 and wanted is not UNKNOWN else UNKNOWN
        elif name == "same_region":
            return self._same_region(*args)
        elif name in ("and", "or") and (name == "or") in args:
            return name == "or"
        if op.sort is Sort.REF or op.sort is Sort.SEQ or name not in OPERATORS:
            raise Unprovable(f"the operator {name} has no rule")
        for arg in args:
            if arg is UNKNOWN or isinstance(arg, Seq):
                return UNKNOWN
        try:
            result: Any = OPERATORS[name](*args)
        except TooLarge:
            raise Unprovable("a value is too large") from None
        value: Value = wrap(result, op.range) if op.range and op.sort is Sort.INT else result
        return value

    def _identical(self, a: Ref, b: Ref) -> Value:
        if not a.objects and not b.objects:
            return True
        if a.void and b.void:
            return UNKNOWN
        if {each.lasting for each in a.objects}.isdisjoint([each.lasting for each in b.objects]):
            return False
        one, *others = a.objects | b.objects
        return UNKNOWN if others or one.many or a.void or b.void else True

    def _same_region(self, a: Ref, b: Ref) -> Value:
        if a.regions().isdisjoint(b.regions()):
            return False
        return True if not a.void and not b.void and self._holds.same_region(a, b) else UNKNOWN

    def _on_sequence(self, op: Op, args: list[Any]) -> Value:
        name = op.name
        if name == "filled":
            name, args = "resize", [EMPTY, *args]
        sequence, *operands = args
        items, each = sequence
        if name == "count":
            return UNKNOWN if items is None else len(items)
        index = operands[0]
        if items is None or index is UNKNOWN:
            exact = False
        elif name == "resize":
            exact = index <= _LONGEST_EXACT_SEQUENCE
        else:
            exact = 1 <= index <= len(items) + (name == "insert")
            self.picked += isinstance(each, Ref) or isinstance(operands[-1], Ref)
        if name == "item":
            if exact and isinstance(each, Ref):
                return Ref(items[index - 1].objects, items[index - 1].void, each.at, each.depth)
            item: Value | None = items[index - 1] if exact and not isinstance(each, Seq) else each
            return DEFAULT[op.sort] if item is None else item
        if name != "remove":
            each = join_some(each, operands[1])
        if exact:
            # The items' own `at` is never read, and would only keep equal sequences from looking equal.
            operands = [Ref(item.objects, item.void) if isinstance(item, Ref) else item for item in operands]
            return Seq(OPERATORS[name](items, *operands), each)
        return Seq(None, each)


def _conforms(made: Object, name: str) -> bool:
    return made.cls is not None and name in made.cls.conforms
