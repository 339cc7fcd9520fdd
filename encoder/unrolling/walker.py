"""One pass of symbolic execution over the core program."""

import math

from scoopcheck.encoder.events import Unrolling
from scoopcheck.encoder.terms import BOOL
from scoopcheck.encoder.unrolling.calls import Calls
from scoopcheck.encoder.unrolling.context import Context
from scoopcheck.encoder.unrolling.entries import Entries
from scoopcheck.encoder.unrolling.fields import Fields
from scoopcheck.encoder.unrolling.limits import TooBig
from scoopcheck.encoder.unrolling.loops import Loops
from scoopcheck.encoder.unrolling.onces import Onces
from scoopcheck.frontend import core
from scoopcheck.frontend.operators import TooLarge


class Walker:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._calls = calls = Calls(context)
        fields = Fields(context)
        context.handlers = {
            core.Assign: self._assign,
            core.Load: fields.load,
            core.Store: fields.store,
            core.Create: fields.create,
            core.CreateRegion: calls.create_region,
            core.Call: calls.call,
            core.If: self._if,
            core.Loop: Loops(context).unroll,
            core.Reserve: Entries(context, fields).reserve,
            core.Once: Onces(context, fields).once,
            core.Input: self._input,
            core.Check: self._check,
            core.Unsupported: lambda at: context.unmodelled(at, at.reason),
            core.Assumption: lambda at: context.unrolling.assumptions.setdefault(at.text),
            core.Effect: lambda _: None,
            core.Point: lambda _: None,
        }

    def walk(self) -> Unrolling:
        try:
            self._calls.start_root()
        except TooLarge:
            raise TooBig("the size of a string or container") from None
        except RecursionError:
            raise TooBig("the depth of nested calls and branches") from None
        self._context.memory.finish()
        self._context.knowledge.instructions += len(self._context.terms)
        unrolling = self._context.unrolling
        # A region may be met before its creation is unrolled, so its age may be known only now.
        for (a, b), is_older in unrolling.creation_order.items():
            if (known := a.is_older_than(b)) is not None:
                unrolling.facts[is_older] = unrolling.terms.eq(is_older, known)
        return unrolling

    def _assign(self, at: core.Assign) -> None:
        self._context.set(at.target, self._context.value(at.value))

    def _if(self, at: core.If) -> None:
        context = self._context
        condition = context.value(at.condition)
        if type(condition) is bool:
            context.run(at.then if condition else at.otherwise)
        else:
            context.path.fork(condition, lambda: context.run(at.then), lambda: context.run(at.otherwise))

    def _check(self, at: core.Check) -> None:
        condition = self._context.value(at.condition)
        if condition is not True:
            self._context.fail(at, at.message, self._context.terms.not_(condition))

    def _input(self, at: core.Input) -> None:
        context, sort = self._context, at.target.sort
        number = float if sort is core.Sort.REAL else int
        low = -math.inf if at.low is None else number(at.low)
        high = math.inf if at.high is None else number(at.high)
        variable = context.terms.variable("input", sort, low, high)
        context.tasks.running.task.inputs.append((context.tasks.mark(), variable))
        if context.attempt:
            context.attempt.reads_input = True
        if at.is_line:
            has_break = context.terms.apply("str.contains", (variable, "\n"), BOOL)
            context.approximations.define(variable, context.terms.not_(has_break))
        if sort is core.Sort.REAL:
            is_double = context.arithmetic.reals.is_plain(variable)
            context.approximations.doubt(variable, "the rounding of a real input", is_double)
        context.set(at.target, low if low == high else variable)
