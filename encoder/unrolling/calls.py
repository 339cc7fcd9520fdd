"""Unrolls calls: inlined if they are synchronous, and as a new task if they are not."""

from collections import Counter
from typing import Any

from scoopcheck.encoder.events import Cause
from scoopcheck.encoder.shared_fields import SymbolicObject
from scoopcheck.encoder.unrolling.context import Context, Placed
from scoopcheck.encoder.unrolling.path import Action, SymbolicFrame
from scoopcheck.encoder.unrolling.tasks import Turn
from scoopcheck.encoder.unrolling.values import GuardedReference, representative
from scoopcheck.frontend.core import (
    FAILED_LOGGED_CALL,
    VOID_CALL,
    Call,
    Const,
    CreateRegion,
    Routine,
    Thrown,
    Var,
)

_BUILT_IN_NESTING = 3
"""How much deeper than the bound a built-in routine may nest: `do_all` within `do_all` is no recursion."""


class Calls:
    """The part of the walker that makes calls and creates regions."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._tasks = context.tasks
        self._nesting: Counter[Routine] = Counter()

    def start_root(self) -> None:
        """Rule 6: the root's creation procedure is the first call on the root region."""
        context, program = self._context, self._context.program
        name, routine = context.sharing.name("root"), program.routines[program.root_routine]
        region = context.memory.region(name, passive=False)
        turn = self._tasks.open_first(region, None)
        root = context.memory.create(name, program.classes[program.root_class], region, turn.reservation, ())
        context.path.frame = SymbolicFrame({}, region, routine.position, name)
        self._tasks.log(
            turn, name, routine.position, None, lambda: self._enter(routine, routine, root, [], None)
        )
        context.memory.release(turn.reservation)

    def create_region(self, at: CreateRegion) -> None:
        """Rule 6: the creator gets the first reservation, calls the creation procedure, and releases."""
        context, program = self._context, self._context.program
        args, name = [context.value(arg) for arg in at.args], self._tasks.fresh_name(at)
        region = context.memory.region(name, at.passive)
        turn = self._tasks.open_first(region, self._tasks.mark())
        made = context.memory.create(name, program.classes[at.cls], region, turn.reservation, ())
        routine = program.routines[at.routine]
        self._tasks.hold([turn], lambda: self._separate(at, turn, routine, made, args, None))
        context.unless_raised(lambda: context.set(at.target, made))

    def call(self, at: Call) -> None:
        context = self._context
        args, receiver = [context.value(arg) for arg in at.args], context.value(at.receiver)
        if type(receiver) is SymbolicObject:
            self._call_on(at, receiver, args)
        else:
            context.path.split(
                receiver,
                lambda found: self._call_on(at, found, args),
                lambda found: (found.region, found.cls),
            )

    def _call_on(self, at: Call, receiver: SymbolicObject | GuardedReference | None, args: list[Any]) -> None:
        """Rule 3: a call into a region that the task is inside runs at once."""
        context = self._context
        if receiver is None:
            context.fail(at, f"call of `{at.feature}` on Void", Thrown(Const(VOID_CALL), Const(at.feature)))
            return
        sample = representative(receiver)
        key = sample.cls.methods.get(at.name) if at.dynamic else at.name
        if key is None:
            context.unmodelled(at, f"a call of {at.feature} on an object of class {sample.cls.name}")
        elif sample.region in self._tasks.running.inside:
            self._enter(at, context.program.routines[key], receiver, args, at.target)
        else:
            routine = context.program.routines[key]
            self._tasks.with_turn(
                sample.region,
                context.place(at),
                lambda turn: self._separate(at, turn, routine, receiver, args, at.target),
            )

    def _separate(
        self,
        at: Placed,
        turn: Turn,
        routine: Routine,
        receiver: SymbolicObject | GuardedReference,
        args: list[Any],
        target: Var | None,
    ) -> None:
        """Rules 4 and 5: a query, a call on a passive region and one that passes a lock are synchronous."""
        tasks, region, place = self._tasks, turn.reservation.region, self._context.place(at)

        def call() -> None:
            self._enter(at, routine, receiver, args, target)

        self._context.path.fork(
            routine.result is not None or region.passive or tasks.passes_lock(args, region),
            lambda: tasks.synchronise(turn, place, lambda: self._unless_marked(at, turn, call)),
            lambda: tasks.log(
                turn, tasks.fresh_name(at, representative(receiver).name), place, tasks.mark(), call
            ),
        )

    def _unless_marked(self, at: Placed, turn: Turn, call: Action) -> None:
        """Rule 13: in a marked reservation a synchronous call is not run. It clears the mark, and raises."""
        context, is_marked = self._context, turn.marked.value
        if is_marked is False:
            call()
            return
        if context.attempt:
            context.attempt.clears_mark = True
        context.path.write(turn.marked, False)
        thrown = FAILED_LOGGED_CALL, "", None
        context.path.fork(
            is_marked, lambda: context.throw(at, "the exception of a logged call", thrown), call
        )

    def _enter(
        self,
        at: Placed,
        routine: Routine,
        receiver: SymbolicObject | GuardedReference,
        args: list[Any],
        target: Var | None,
    ) -> None:
        context = self._context
        path, caller, site = context.path, context.path.frame, context.place(at)
        if self._nesting[routine] > context.bound + _BUILT_IN_NESTING * routine.position.source.builtin:
            self._tasks.stop(Cause.CUT, site, f"recursion of {routine.owner}.{routine.name}")
            return
        context.note_entry(routine)
        variables = {param.name: arg for param, arg in zip(routine.params, args, strict=True)}
        variables["Current"] = receiver
        name = context.sharing.name((caller.name, at))
        frame = path.frame = SymbolicFrame(variables, representative(receiver).region, site, name)
        self._nesting[routine] += 1
        self._tasks.running.idle_routines += routine.is_idle
        context.run(routine.body)
        self._tasks.running.idle_routines -= routine.is_idle
        self._nesting[routine] -= 1
        path.frame = caller
        if target and routine.result and path.alive:
            result = routine.result
            context.unless_raised(lambda: context.set(target, path.variable(frame, result)))
