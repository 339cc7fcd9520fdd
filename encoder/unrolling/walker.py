"""One pass of symbolic execution over the core program."""

import math
from typing import assert_never

from scoopcheck.encoder.events import Cause
from scoopcheck.encoder.limits import TooBig
from scoopcheck.encoder.terms import BOOL
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.encoder.unrolling.calls import Calls
from scoopcheck.encoder.unrolling.context import Context, Handler
from scoopcheck.encoder.unrolling.fields import Fields
from scoopcheck.encoder.unrolling.loops import Loops
from scoopcheck.encoder.unrolling.onces import Onces
from scoopcheck.encoder.unrolling.rescues import Rescues
from scoopcheck.encoder.unrolling.reservations import Reservations
from scoopcheck.frontend import core
from scoopcheck.frontend.operators import TooLarge


class Walker:
    """The symbolic executor: it hands each instruction to the part that unrolls it."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._calls = Calls(context)
        self._fields = Fields(context)
        context.handler_for = self._handler_for

    def _handler_for(self, instruction: core.Instruction) -> Handler:
        """It is asked once for each kind of instruction."""
        context, calls, fields = self._context, self._calls, self._fields
        match instruction:
            case core.Assign():
                return self._assign
            case core.Load():
                return fields.load
            case core.Store():
                return fields.store
            case core.Create():
                return fields.create
            case core.CreateRegion():
                return calls.create_region
            case core.Call():
                return calls.call
            case core.If():
                return self._if
            case core.Loop():
                return Loops(context, fields).unroll
            case core.Reserve():
                return Reservations(context, fields).reserve
            case core.Once():
                return Onces(context, fields).once
            case core.Input():
                return self._input
            case core.Check():
                return self._check
            case core.Rescue():
                return Rescues(context).rescue
            case core.Exit():
                return lambda at: context.tasks.stop(Cause.EXIT, context.place(at), "the end of the program")
            case core.Unsupported():
                return self._unsupported
            case core.Assumption():
                return lambda at: context.unrolling.assumptions.setdefault(at.text)
            case core.Effect() | core.Point():
                return lambda _: None
            case _:
                assert_never(instruction)

    def walk(self) -> Unrolling:
        unrolling, sharing = self._context.unrolling, self._context.sharing
        instructions_before = sharing.instructions
        try:
            self._calls.start_root()
        except TooLarge:
            raise TooBig("the size of a string or container", can_be_raised=False) from None
        except RecursionError:
            raise TooBig("the depth of nested calls and branches", can_be_raised=False) from None
        self._context.memory.finish()
        unrolling.instructions += sharing.instructions - instructions_before
        sharing.instructions += len(self._context.terms)
        unrolling.most_regions = sharing.regions = max(sharing.regions, self._context.memory.regions_made)
        # A region may be met before its creation is unrolled, so its age may be known only now.
        for (a, b), is_older in unrolling.creation_order.items():
            if (known := a.is_older_than(b)) is not None:
                unrolling.facts[is_older] = unrolling.terms.eq(is_older, known)
        return unrolling

    def _assign(self, at: core.Assign) -> None:
        self._context.set(at.target, self._context.value(at.value))

    def _unsupported(self, at: core.Unsupported) -> None:
        context = self._context
        if stop := context.tasks.stop(Cause.UNMODELLED, context.place(at), at.reason):
            stop.remedy = at.remedy

    def _if(self, at: core.If) -> None:
        context = self._context
        condition = context.value(at.condition)
        if type(condition) is bool:
            context.run(at.then if condition else at.otherwise)
        else:
            context.path.fork(condition, lambda: context.run(at.then), lambda: context.run(at.otherwise))

    def _check(self, at: core.Check) -> None:
        context = self._context
        fails = context.terms.not_(context.value(at.condition))
        if not at.catchable:
            context.tasks.stop(Cause.FAILURE, context.place(at), at.message, fails)
        elif fails is not False:
            context.fail(at, at.message, at.thrown, fails)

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
