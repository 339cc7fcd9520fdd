"""Which variables, fields and items can decide whether a task waits or fails.

Soundness does not rest on this: whatever is not relevant is read as any value of its sort.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Expr, Op, Program, Routine, Sort, Var

ITEM_OPERAND = {"put": 2, "insert": 2, "filled": 1, "resize": 2}
"""Where the operators that put items into a sequence have the item."""

_FOLLOWED = (Sort.REF, Sort.SEQ)
"""References, and what may hold them, are always followed: a call on Void fails."""
_ALWAYS = ("always",)


def sort_of(expr: Expr) -> Sort:
    if isinstance(expr, core.Const):
        return next(sort for sort, default in core.DEFAULTS.items() if type(default) is type(expr.value))
    return Sort.REF if isinstance(expr, core.Statics) else expr.sort


class Relevance:
    """A graph in which each node needs those that it leads to. The relevant ones are needed in the end.

    A node is a variable, a field, the items of one sort, the test of an `If`, or that a routine runs.
    """

    def __init__(self, program: Program) -> None:
        self._program = program
        self._needs: dict[Hashable, list[Hashable]] = defaultdict(list)
        self._methods: dict[str, set[str]] = defaultdict(set)
        for cls in program.classes.values():
            for name, key in cls.methods.items():
                self._methods[name].add(key)
        for routine in program.routines.values():
            self._block(routine, routine.body, _ALWAYS)
        self._relevant: set[Hashable] = set()
        pending: list[Hashable] = [_ALWAYS]
        while pending:
            if (node := pending.pop()) not in self._relevant:
                self._relevant.add(node)
                pending += self._needs[node]

    def has_variable(self, routine: Routine, var: Var) -> bool:
        return var.sort in _FOLLOWED or (routine, var.name) in self._relevant

    def has_field(self, field: core.Field) -> bool:
        return field.sort in _FOLLOWED or field.name in self._relevant

    def has_items(self, sort: Sort) -> bool:
        return sort is Sort.REF or sort in self._relevant

    def _block(self, routine: Routine, block: Block, test: Hashable) -> None:
        for instruction in block:
            self._instruction(routine, instruction, test)

    def _instruction(self, routine: Routine, it: core.Instruction, test: Hashable) -> None:
        """`test` is the innermost `If` around it."""

        def need(node: Hashable, *exprs: Expr) -> None:
            self._needs[node] += (test, *self._reads(routine, exprs))

        def effect(node: Hashable, *exprs: Expr) -> None:
            need(node, *exprs)
            self._needs[node].append(routine)

        match it:
            case core.Assign():
                need((routine, it.target.name), it.value)
            case core.Load():
                need((routine, it.target.name), it.source)
                self._needs[routine, it.target.name].append(it.field.name)
            case core.Store():
                effect(it.field.name, it.object, it.value)
            case core.Create():
                need((routine, it.target.name), it.beside)
                for field, value in it.fields:
                    self._needs[field.name] += self._reads(routine, [value])
            case core.Input():
                need((routine, it.target.name))
            case core.CreateRegion():
                effect(_ALWAYS)
                self._pass(routine, it.args, self._program.routines[it.routine])
            case core.Call():
                for key in self._methods[it.name] if it.dynamic else [it.name]:
                    callee = self._program.routines[key]
                    self._pass(routine, (it.receiver, *it.args), callee, with_receiver=True)
                    effect(callee, it.receiver)
                    if it.target and callee.result:
                        need((routine, it.target.name), it.receiver)
                        self._needs[routine, it.target.name].append((callee, callee.result.name))
            case core.If():
                need(it, it.condition)
                self._block(routine, it.then + it.otherwise, it)
            case core.Loop():
                effect(_ALWAYS, it.until)
                self._block(routine, it.test + it.body, test)
            case core.Reserve():
                clauses = it.precondition.clauses
                effect(_ALWAYS, *it.objects, *(clause.condition for clause in clauses))
                for block in (*(clause.code for clause in clauses), it.body):
                    self._block(routine, block, test)
            case core.Once() | core.Rescue():
                self._block(routine, it.body, test)
            case core.Check():
                effect(_ALWAYS, it.condition)
            case core.Exit() | core.Unsupported():
                effect(_ALWAYS)
            case core.Effect() | core.Assumption() | core.Point():
                pass
            case _:
                assert_never(it)

    def _pass(
        self, caller: Routine, actuals: Iterable[Expr], callee: Routine, with_receiver: bool = False
    ) -> None:
        formals = (core.CURRENT, *callee.params) if with_receiver else callee.params
        for formal, actual in zip(formals, actuals, strict=False):
            self._needs[callee, formal.name] += self._reads(caller, [actual])

    def _reads(self, routine: Routine, exprs: Iterable[Expr]) -> Iterator[Hashable]:
        for expr in exprs:
            if isinstance(expr, Var):
                yield routine, expr.name
            elif isinstance(expr, Op):
                operands = list(expr.args)
                if expr.name in ITEM_OPERAND:
                    item = operands.pop(ITEM_OPERAND[expr.name])
                    self._needs[sort_of(item)] += list(self._reads(routine, [item]))
                if expr.name in ("filled", "resize"):
                    self._needs[_ALWAYS] += list(self._reads(routine, operands[-1:]))
                elif expr.name == "item":
                    yield expr.sort
                yield from self._reads(routine, operands)
