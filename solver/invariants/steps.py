"""One step of a task, along one path: a reservation of shared regions, and what follows until the next."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple, assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Field, Sort
from scoopcheck.solver.budget import Allowance
from scoopcheck.solver.invariants import flat_code as flat
from scoopcheck.solver.invariants.expressions import Evaluator
from scoopcheck.solver.invariants.flat_code import Code, Library
from scoopcheck.solver.invariants.layout import Layout
from scoopcheck.solver.invariants.linear import Linear
from scoopcheck.solver.invariants.memory import Memory
from scoopcheck.solver.invariants.paths import Forbidden, OutOfScope, Path
from scoopcheck.solver.invariants.places import Arrival, Parking, Place, resumed
from scoopcheck.solver.invariants.rules import Rules
from scoopcheck.solver.invariants.values import (
    UNKNOWN,
    AnyRegion,
    Frame,
    Object,
    Region,
    Symbolic,
    Task,
    Value,
    new_frame,
    new_region,
    region_of,
    resolved,
)

_NOT_RUN, _RUNNING, _DONE, _FORGOTTEN = range(4)
"""The states of a once routine. Its result is forgotten if the heir's version that ran does not follow it."""


class Ending(Enum):
    MOVES = auto()
    WAITS = auto()
    """A wait condition is false, and nothing has changed."""
    FORBIDDEN = auto()


class Outcome(NamedTuple):
    """The first arrival is the task that took the step. The others are those that it started."""

    ending: Ending
    updates: tuple[tuple[int, Linear], ...] = ()
    arrivals: tuple[Arrival, ...] = ()
    reason: str = ""


class Step:
    """The step from `place`, or the first of the program. `assumptions` are those that it has passed."""

    def __init__(self, library: Library, layout: Layout, path: Path, place: Place | None, work: Allowance):
        self._library = library
        self._layout = layout
        self._path = path
        self._work = work
        self._evaluator = Evaluator(library, path)
        self._memory = Memory(layout, path, self._evaluator)
        self._numbers = self._evaluator.numbers
        self._task = resumed(place, layout, self._numbers) if place else self._root()
        self._place = place
        self._is_first = place is not None
        self._rules = Rules(library.program, layout, self._memory, self._task)
        self.assumptions: list[str] = []

    def run(self) -> Outcome:
        try:
            ending = None
            while ending is None:
                self._work.spend(1)
                if not self._work.left:
                    raise OutOfScope("the steps are too many or too long")
                ending = self._operation(self._task.frames[-1])
                self._is_first = False
            outcome = self._outcome(ending)
        except Forbidden as forbidden:
            return Outcome(Ending.FORBIDDEN, reason=f"{forbidden}{self._whereabouts()}")
        for symbol, modulus in self._numbers.moduli.items():
            location = self._layout.symbols[symbol].key
            if location in self._layout.widened and location not in self._layout.moduli:
                self._layout.moduli[location] = modulus
                self._layout.revisions += 1
        return outcome

    def _whereabouts(self) -> str:
        routines = [frame.code.routine for frame in self._task.frames]
        own = [routine for routine in routines if not routine.position.source.builtin]
        return f" (in {own[-1].owner}.{own[-1].name})" if own else ""

    def _root(self) -> Task:
        program, home = self._library.program, new_region(passive=False)
        code = self._library.code(program.root_routine)
        return Task(code, home, [new_frame(code, [self._make(program.root_class, home)])], [], shared=0)

    def _outcome(self, ending: Ending) -> Outcome:
        self._rules.check_reservations()
        tasks = [self._task]
        for region in self._rules.starting:
            first, *later = region.calls
            frames = [new_frame(first.code, first.actuals)]
            tasks.append(Task(region.calls[-1].code, region, frames, later, first.awaited))
        arrivals = tuple(
            Parking(task, task is not self._task, self._layout, self._memory, self._numbers).arrival()
            for task in tasks
        )
        updates = tuple(sorted(self._memory.updates().items()))
        if ending is Ending.MOVES:
            return Outcome(ending, updates, arrivals)
        place, slots = arrivals[0]
        if updates or arrivals[1:] or place != self._place or any(f != Linear.of(s) for s, f in slots):
            raise Forbidden("an attempt that fails has an effect, or is not at the start of a step")
        return Outcome(ending)

    def _operation(self, frame: Frame) -> Ending | None:
        """Runs the next operation, or says how the step ends before it."""
        value, variables = self._evaluator.value, frame.variables
        match it := frame.code.operations[frame.address]:
            case core.Assign():
                variables[it.target.name] = value(it.value, frame)
            case core.Load():
                variables[it.target.name] = self._load(value(it.source, frame), it.field)
            case core.Store():
                self._memory.store(value(it.object, frame), it.field.name, value(it.value, frame))
            case core.Call():
                self._call(frame, it)
                return None
            case flat.Return():
                return self._return()
            case flat.Jump():
                if not value(it.unless, frame):
                    frame.address = it.address
                    return None
            case flat.Enter():
                return self._enter(frame, it)
            case flat.Test():
                if not value(it.clause.condition, frame):
                    if self._rules.is_waited_on(self._values(frame, it.clause.on)):
                        self._rules.fail_attempt(it.entry)
                        return Ending.WAITS
                    if it.clause.raises:
                        raise Forbidden(it.clause.message)
            case flat.Release():
                frame.taken.pop()
            case flat.LoopHead():
                if self._rules.stops_at_loop(it.loop, len(self._path.choices), self._is_first):
                    return Ending.MOVES
            case core.Create():
                self._create(frame, it)
            case core.CreateRegion():
                region = new_region(it.passive)
                frame.taken.append((region,))
                made, code = self._make(it.cls, region), self._library.code(it.routine)
                actuals = self._actuals(frame, code, made, it.args)
                # Nothing can look at the target while the creation procedure runs.
                variables[it.target.name] = made
                self._rules.call(code, actuals, is_creation=True)
                return None
            case flat.BeginOnce():
                if self._has_run(frame, it.once):
                    frame.address = it.end
                    return None
            case flat.EndOnce():
                self._end_once(frame, it.once)
            case core.Input():
                variables[it.target.name] = self._input(it)
            case core.Check():
                if not value(it.condition, frame):
                    raise Forbidden(it.message)
            case core.Assumption():
                self.assumptions.append(it.text)
            case core.Exit():
                # The task stays here, always able to move: the others go on, and nothing stalls.
                if any(each.is_logged for each in self._task.frames):
                    raise Forbidden("a logged call ends the program")
                return Ending.MOVES
            case core.Unsupported():
                raise Forbidden(it.reason)
            case _:
                assert_never(it)
        frame.address += 1
        return None

    # Objects and inputs.

    def _make(self, key: str, region: AnyRegion) -> Object:
        if self._library.program.classes[key].links:
            raise OutOfScope("the heap is that of an alias query")
        return region.make(key) if isinstance(region, Region) else Object(key, region)

    def _create(self, frame: Frame, it: core.Create) -> None:
        beside = self._evaluator.value(it.beside, frame)
        if (region := beside and region_of(beside)) is None:
            raise Forbidden("an object is made in an unknown region")
        made = self._make(it.cls, region)
        for field, expr in it.fields:
            if self._library.relevance.has_field(field):
                made.fields[field.name] = self._evaluator.value(expr, frame)
        frame.variables[it.target.name] = made

    def _load(self, source: Value, field: Field) -> Value:
        if not self._library.relevance.has_field(field):
            return self._evaluator.any(field.sort)
        return self._memory.load(source, field)

    def _input(self, it: core.Input) -> Value:
        if it.target.sort is not Sort.INT:
            return self._evaluator.any(it.target.sort)
        low, high = float("-inf") if it.low is None else it.low, float("inf") if it.high is None else it.high
        return Symbolic(self._path.free(low, max(low, high)))

    def _has_run(self, frame: Frame, once: core.Once) -> bool:
        """Rule 9."""
        holder = self._evaluator.value(once.holder, frame)
        state = self._memory.load(holder, Field(f"$once {once.key}", Sort.INT))
        if self._numbers.equal(state, _NOT_RUN):
            self._memory.store(holder, f"$once {once.key}", _RUNNING)
            frame.holders.append(holder)
            return False
        if self._numbers.equal(state, _RUNNING):
            raise Forbidden("a once routine calls itself")
        if once.result and once.result.name in frame.code.tracked:
            result = Field(f"$result {once.key}", once.result.sort)
            is_kept = self._numbers.equal(state, _DONE)
            value = self._memory.load(holder, result) if is_kept else self._evaluator.any(result.sort)
            frame.variables[once.result.name] = value
        return True

    def _end_once(self, frame: Frame, once: core.Once) -> None:
        holder, state = resolved(frame.holders.pop()), _FORGOTTEN
        if once.result and once.result.name in frame.code.tracked:
            self._memory.store(holder, f"$result {once.key}", self._evaluator.value(once.result, frame))
            state = _DONE
        self._memory.store(holder, f"$once {once.key}", state)

    # Calls and reservations.

    def _call(self, frame: Frame, it: core.Call) -> None:
        receiver = self._evaluator.value(it.receiver, frame)
        if receiver is None:
            raise Forbidden("a call is on Void")
        key = self._library.program.classes[receiver.cls].methods.get(it.name) if it.dynamic else it.name
        if key is None:
            raise Forbidden("a class lacks a feature")
        code = self._library.code(key)
        self._rules.call(code, self._actuals(frame, code, receiver, it.args))

    def _actuals(self, frame: Frame, code: Code, receiver: Value, args: Sequence[core.Expr]) -> list[Value]:
        pairs = zip(code.routine.params, args, strict=True)
        value = self._evaluator.value
        return [receiver, *(value(arg, frame) if it.name in code.tracked else UNKNOWN for it, arg in pairs)]

    def _return(self) -> Ending | None:
        task, done = self._task, self._rules.leave()
        if task.frames:
            caller = task.frames[-1]
            call, result = caller.code.operations[caller.address], done.code.routine.result
            if isinstance(call, core.Call) and call.target and call.target.name in caller.code.tracked:
                assert result is not None
                caller.variables[call.target.name] = self._evaluator.value(result, done)
            caller.address += 1
        elif task.later:
            following = task.later.pop(0)
            task.frames.append(new_frame(following.code, following.actuals))
            task.is_awaited = following.awaited
        return None if task.frames else Ending.MOVES

    def _enter(self, frame: Frame, it: flat.Enter) -> Ending | None:
        precondition = it.reserve.precondition
        objects, called = self._values(frame, it.reserve.objects), self._values(frame, precondition.called)
        if not self._rules.reserve(objects, bool(called), self._is_first):
            return Ending.MOVES
        is_evaluated = precondition.checked or self._rules.is_waited_on(called)
        frame.address = frame.address + 1 if is_evaluated else it.body
        return None

    def _values(self, frame: Frame, exprs: Sequence[core.Expr]) -> list[Value]:
        return [self._evaluator.value(expr, frame) for expr in exprs]
