"""One step of a task, along one path: a reservation of shared regions, and all that follows until the next.

The numbers of rules are those of docs/semantics.md.
"""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple, assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.core import DEFAULTS, Field, Sort
from scoopcheck.solver.budget import DEEPEST_STEP, FORKING_ITERATIONS, PLAIN_ITERATIONS, Allowance
from scoopcheck.solver.invariants import flat_code as flat
from scoopcheck.solver.invariants.expressions import Evaluator
from scoopcheck.solver.invariants.flat_code import Code, Library
from scoopcheck.solver.invariants.layout import Layout, Revised
from scoopcheck.solver.invariants.linear import Linear
from scoopcheck.solver.invariants.memory import Memory
from scoopcheck.solver.invariants.paths import Forbidden, OutOfScope, Path
from scoopcheck.solver.invariants.places import Arrival, Parking, Place, resumed
from scoopcheck.solver.invariants.values import (
    UNKNOWN,
    AnyRegion,
    Frame,
    Logged,
    Object,
    Reference,
    Region,
    RegionName,
    Symbolic,
    Task,
    Value,
    new_region,
    region_of,
    resolved,
)

_NOT_RUN, _RUNNING, _DONE = range(3)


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
        self._entry: tuple[Frame, int] | None = None
        self._queried: set[AnyRegion] = set()
        self._starting: list[Region] = []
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
            return Outcome(Ending.FORBIDDEN, reason=str(forbidden))
        for symbol, modulus in self._numbers.moduli.items():
            location = self._layout.symbols[symbol].key
            if location in self._layout.widened and location not in self._layout.moduli:
                self._layout.moduli[location] = modulus
                self._layout.revisions += 1
        return outcome

    def _root(self) -> Task:
        program, home = self._library.program, new_region(passive=False)
        code = self._library.code(program.root_routine)
        return Task(code, home, [_frame(code, [self._make(program.root_class, home)])], [], shared=0)

    def _outcome(self, ending: Ending) -> Outcome:
        if any(isinstance(region, RegionName) or region.calls for region in self._held(self._task.frames)):
            raise Forbidden("a task may wait while it holds a region that another needs")
        tasks = [self._task]
        for region in self._starting:
            first, *later = region.calls
            frames = [_frame(first.code, first.actuals)]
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
            raise Forbidden("an attempt that fails has an effect")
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
                    if self._is_waited_on(frame, it.clause.on):
                        return self._fail_attempt(frame, it.entry)
                    if it.clause.raises:
                        raise Forbidden(it.clause.message)
            case flat.Release():
                frame.taken.pop()
            case flat.LoopHead():
                if self._stops_at_loop(frame, it.loop):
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
                self._dispatch(frame, code, actuals)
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
        cls = self._library.program.classes[key]
        if cls.links:
            raise OutOfScope("the heap is that of an alias query")
        made = region.make(key) if isinstance(region, Region) else Object(key, region)
        followed = filter(self._library.relevance.has_field, cls.fields.values())
        made.fields = {field.name: DEFAULTS[field.sort] for field in followed}
        return made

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
        is_blurred = isinstance(source, Reference) and source.number is None and field.sort is Sort.REF
        if is_blurred and field.name not in self._library.program.classes[source.cls].fields:
            raise Forbidden("a reference is not known")
        return self._memory.load(source, field)

    def _input(self, it: core.Input) -> Value:
        if it.target.sort is not Sort.INT:
            return self._evaluator.any(it.target.sort)
        low, high = float("-inf") if it.low is None else it.low, float("inf") if it.high is None else it.high
        return Symbolic(self._path.free(low, high))

    def _has_run(self, frame: Frame, once: core.Once) -> bool:
        """Rule 9."""
        holder = self._evaluator.value(once.holder, frame)
        state = self._memory.load(holder, Field(f"$once {once.key}", Sort.INT))
        if self._numbers.equal(state, _NOT_RUN):
            self._memory.store(holder, f"$once {once.key}", _RUNNING)
            frame.holders.append(holder)
            return False
        if not self._numbers.equal(state, _DONE):
            raise Forbidden("a once routine calls itself")
        if once.result and once.result.name in frame.code.tracked:
            result = Field(f"$result {once.key}", once.result.sort)
            frame.variables[once.result.name] = self._memory.load(holder, result)
        return True

    def _end_once(self, frame: Frame, once: core.Once) -> None:
        holder = resolved(frame.holders.pop())
        self._memory.store(holder, f"$once {once.key}", _DONE)
        if once.result and once.result.name in frame.code.tracked:
            self._memory.store(holder, f"$result {once.key}", self._evaluator.value(once.result, frame))

    # What the running call controls.

    def _own_frames(self) -> list[Frame]:
        frames = self._task.frames
        return frames[max((depth for depth, each in enumerate(frames) if each.is_logged), default=0) :]

    def _held(self, frames: Sequence[Frame]) -> Iterator[AnyRegion]:
        return (resolved(region) for frame in frames for taken in frame.taken for region in taken)

    def _is_inside(self, region: AnyRegion) -> bool:
        return any(region_of(frame.variables["Current"]) == region for frame in reversed(self._own_frames()))

    def _controls(self, region: AnyRegion) -> bool:
        return self._is_inside(region) or region in self._held(self._own_frames())

    def _regions(self, values: Sequence[Value]) -> Iterator[AnyRegion]:
        """Those of the references among `values` that are neither Void nor expanded."""
        for value in values:
            if hasattr(value, "cls") and not (
                value.cls and self._library.program.classes[value.cls].expanded
            ):
                if (region := region_of(value)) is None:
                    raise Forbidden("the region of another task is used")
                yield region

    # Calls.

    def _call(self, frame: Frame, it: core.Call) -> None:
        receiver = self._evaluator.value(it.receiver, frame)
        if receiver is None:
            raise Forbidden("a call is on Void")
        key = self._library.program.classes[receiver.cls].methods.get(it.name) if it.dynamic else it.name
        if key is None:
            raise Forbidden("a class lacks a feature")
        code = self._library.code(key)
        self._dispatch(frame, code, self._actuals(frame, code, receiver, it.args))

    def _actuals(self, frame: Frame, code: Code, receiver: Value, args: Sequence[core.Expr]) -> list[Value]:
        pairs = zip(code.routine.params, args, strict=True)
        value = self._evaluator.value
        return [receiver, *(value(arg, frame) if it.name in code.tracked else UNKNOWN for it, arg in pairs)]

    def _dispatch(self, frame: Frame, code: Code, actuals: list[Value]) -> None:
        """Rules 3 to 5. A logged call runs in place, unless it reserves or may run for long."""
        region, callee = region_of(actuals[0]), _frame(code, actuals)
        if region is None or not self._controls(region):
            raise Forbidden("a call goes into a region that the task does not control")
        if not self._is_inside(region):
            others = (each for each in self._regions(actuals[1:]) if each != region)
            if code.routine.result or region.passive or any(map(self._controls, others)):
                if isinstance(region, Region) and region.calls:
                    raise Forbidden("a task waits for another to end")
                self._queried.add(region)
            elif isinstance(region, Region) and (region.calls or code in self._layout.tasks):
                self._starting += [] if region.calls else [region]
                region.calls.append(Logged(code, tuple(actuals)))
                self._memory.share(self._task, region, actuals)
                frame.address += 1
                return
            else:
                callee.is_logged = True
        if len(self._task.frames) >= DEEPEST_STEP:
            raise Forbidden("calls are nested too deeply")
        self._task.frames.append(callee)

    def _return(self) -> Ending | None:
        task = self._task
        done = task.frames.pop()
        if task.frames:
            caller = task.frames[-1]
            call, result = caller.code.operations[caller.address], done.code.routine.result
            if isinstance(call, core.Call) and call.target and call.target.name in caller.code.tracked:
                assert result is not None
                caller.variables[call.target.name] = self._evaluator.value(result, done)
            caller.address += 1
        elif task.later:
            following = task.later.pop(0)
            task.frames.append(_frame(following.code, following.actuals))
            task.is_awaited = following.awaited
        return None if task.frames else Ending.MOVES

    def _make_task_of_logged_call(self) -> None:
        """If a logged call is running in place, it cannot go on there."""
        if logged := next((frame for frame in self._task.frames if frame.is_logged), None):
            if not isinstance(region_of(logged.variables["Current"]), Region):
                raise Forbidden("a call that is logged on a shared region reserves, or runs for long")
            self._layout.tasks.add(logged.code)
            raise Revised

    # Reservations and loops.

    def _enter(self, frame: Frame, it: flat.Enter) -> Ending | None:
        """Rule 1. A reservation of a shared region starts a step."""
        objects = [self._evaluator.value(expr, frame) for expr in it.reserve.objects]
        regions = tuple(dict.fromkeys(each for each in self._regions(objects) if not self._controls(each)))
        if regions:
            self._make_task_of_logged_call()
        if any(isinstance(region, RegionName) for region in regions):
            if not self._is_first:
                return Ending.MOVES
            self._entry = frame, frame.address
        for region in regions:
            if isinstance(region, Region) and region.calls:
                if any(self._held(self._task.frames)):
                    raise Forbidden("a task may wait for a logged call while it holds a region")
                region.calls[:] = [call._replace(awaited=True) for call in region.calls]
        frame.taken.append(regions)
        precondition = it.reserve.precondition
        is_evaluated = precondition.checked or self._is_waited_on(frame, precondition.called)
        frame.address = frame.address + 1 if is_evaluated else it.body
        return None

    def _is_waited_on(self, frame: Frame, called: Sequence[core.Var]) -> bool:
        """Rule 7."""
        taken = list(map(resolved, frame.taken[-1]))
        values = (self._evaluator.value(var, frame) for var in called)
        return any(value is not None and region_of(value) in taken for value in values)

    def _fail_attempt(self, frame: Frame, entry: int) -> Ending:
        """Rule 7. The task is back at its place, where no wake-up can be lost."""
        if self._entry != (frame, entry):
            raise Forbidden("a task waits for a region that nobody else can change")
        if self._task.is_awaited:
            raise Forbidden("a call waits while its caller waits for it")
        if not self._memory.read <= self._queried:
            raise Forbidden("a wait condition reads a region that does not wake it")
        frame.taken.pop()
        frame.address = entry
        return Ending.WAITS

    def _stops_at_loop(self, frame: Frame, loop: core.Loop) -> bool:
        """A loop is run through, unless it is long or the path forks in it. Then its head is a place."""
        choices = len(self._path.choices)
        iterations, before = frame.loops.get(frame.address, (0, choices))
        frame.loops[frame.address] = iterations + 1, before
        is_long = iterations > PLAIN_ITERATIONS
        if any(isinstance(region, RegionName) for region in self._held(self._task.frames)):
            if is_long or (choices > before and iterations > FORKING_ITERATIONS):
                raise Forbidden("a loop runs for long while a shared region is held")
        elif loop in self._layout.cuts and not any(each.is_logged for each in self._task.frames):
            return not self._is_first
        elif is_long or choices > before:
            self._make_task_of_logged_call()
            self._layout.cuts.add(loop)
            raise Revised
        return False


def _frame(code: Code, actuals: Sequence[Value]) -> Frame:
    names = (var.name for var in (core.CURRENT, *code.routine.params))
    return Frame(code, dict(zip(names, actuals, strict=True)))
