"""Abstract execution of a sequential core program, which records the heap wherever it passes the point.

Branches are run both ways and merged under a guard, and calls are inlined, so loop-free code loses nothing.
An exception takes the heap of its moment to the nearest rescue clause, by way of `unwinding.py`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import Protocol, assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.alias_queries.problem import AliasProblem
from scoopcheck.frontend.core import Block, Expr, Instruction, Routine, Sort
from scoopcheck.frontend.source import Position
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.dataflow import Dataflow, once_fields
from scoopcheck.solver.aliasing.fixpoint.expressions import GuardedEvaluator, Truth
from scoopcheck.solver.aliasing.fixpoint.heap import Checkpoint, Heap, HeapCell, HeapDelta, Keep
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, Loss, ObjectTerm, StableName
from scoopcheck.solver.aliasing.fixpoint.observations import Observation, observe, thin_out
from scoopcheck.solver.aliasing.fixpoint.unknowns import Unknowns
from scoopcheck.solver.aliasing.fixpoint.unwinding import Catcher, Unwinding
from scoopcheck.solver.aliasing.fixpoint.values import AS_BORN, FRUGAL, Domain, GaveUp, GuardedValue, just

_FREE_CHOICE = GuardedValue({True: ALWAYS, False: ALWAYS})
_MOST_UNROLLED = 16
_MOST_DOUBTFUL_ATTEMPTS, _FEWEST_ATTEMPTS = 5, 2
_DEEPEST_INLINING = 150
_LARGEST_FRUGAL_INLINING = 3000
_HEIRS_ALIKE = "what an heir of {} redefines does to references what the original does"
_NO_LONGER_TUPLES = "a tuple of the starting heap has no more items than its type declares"
EVERY_ROUTINE = -1
"""The group of a call that is too deep or too large to inline: all that it calls is one recursion."""


class RecursionSolver(Protocol):
    """Solves a group of routines that call each other, and answers their calls from what it has so far."""

    def call(self, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None) -> None: ...


class AbstractExecution(ABC):
    """One run of the program on the abstract heap. A subclass says how loops and recursions are solved.

    `start` is the heap in which `old` paths are read, and `observations` are the heaps at the point.
    `passed` has the places of all the points that were reached.

    `anchors` are the terms below which a cursor's walk was folded into a segment. No walk is folded across
    a `pinned` term, because something is written at or below it. `not_cursors` holds the loops and routines
    that are not worth trying as a walk of cursors again. `calls` are those that lead to the running routine.
    """

    def __init__(
        self, problem: AliasProblem, dataflow: Dataflow, domain: Domain, pinned: frozenset[StableName]
    ) -> None:
        program = problem.program
        self.dataflow, self.domain, self.pinned = dataflow, domain, pinned
        self.heap = Heap(domain, Unknowns(domain.bdd))
        self.start: Observation | None = None
        self.observations: list[Observation] = []
        self.passed: set[Position] = set()
        self.assumptions: dict[str, None] = {}
        self.anchors: set[ObjectTerm] = set()
        self.not_cursors: set[core.Loop | Routine] = set()
        self.recursions: dict[int, RecursionSolver] = {}
        self.unwinding = Unwinding(self.heap)
        self.evaluator = GuardedEvaluator(self.heap, program.classes)
        self._program, self._problem = program, problem
        self._routines: list[Routine] = []
        self._failed_onces: set[str] = set()
        self.calls: tuple[core.Call, ...] = ()

    @abstractmethod
    def solve_loop(self, loop: core.Loop) -> None:
        """Takes the heap from the head of a loop to its exits."""

    @abstractmethod
    def solve_recursion(
        self, group: int, routine: Routine, args: Sequence[GuardedValue], target: HeapCell | None
    ) -> None:
        """Takes the heap across a call into a group of routines that call each other."""

    @property
    def unsure(self) -> Loss | None:
        """Set while the run is under a condition that may never hold."""
        return next(iter(self.unwinding.doubts), None)

    @property
    def depth(self) -> int:
        """That of the running routine's activation."""
        return len(self._routines)

    def run_program(self) -> None:
        root = self.domain.objects.create(self._program.root_class, "root")
        self.enter(self._program.routines[self._program.root_routine], [just(root)])

    def enter(self, routine: Routine, args: Sequence[GuardedValue]) -> GuardedValue | None:
        """Runs a routine on `Current` and its arguments, and returns its result."""
        self._routines.append(routine)
        try:
            variables = self.dataflow.variables(routine)
            self.domain.spend(8 + len(variables))
            for variable, value in zip((core.CURRENT, *routine.params), args, strict=True):
                self.heap.put(self._cell(variable), value)
            self.run(routine.body)
            result = self._value(routine.result) if routine.result else None
            for name in variables:
                self.heap.put((len(self._routines), name), AS_BORN)
            return result
        finally:
            self._routines.pop()

    def run(self, block: Block) -> None:
        for instruction in block:
            if self.heap.alive == NEVER:
                return
            self.domain.position = instruction.position
            self.domain.spend(4)
            self._step(instruction)

    def test(self, loop: core.Loop) -> Truth:
        """Runs the test of a loop, and says when the loop is left."""
        self.run(loop.test)
        self.domain.position = loop.position
        return self._truth(loop.until)

    def keeps(self, live: frozenset[str]) -> Keep:
        """A filter on cells that drops the temporaries of the running routine that are not `live`."""
        frame = len(self._routines)
        return lambda cell: cell[0] != frame or "$" not in cell[1] or cell[1] in live

    @contextmanager
    def doubting(self, doubt: Loss | None) -> Iterator[None]:
        doubts = self.unwinding.doubts
        depth = len(doubts)
        if doubt:
            doubts.append(doubt)
        try:
            yield
        finally:
            del doubts[depth:]

    def catching(
        self, keep: Keep = lambda cell: True, rescues: bool = False
    ) -> AbstractContextManager[Catcher]:
        """Collects the raises of some code, without the variables of the routines that they leave."""
        frame = len(self._routines)
        return self.unwinding.catching(
            lambda cell: not (isinstance(cell[0], int) and cell[0] > frame) and keep(cell), rescues
        )

    @contextmanager
    def repeating(self, group: int | None = None, recursion: RecursionSolver | None = None) -> Iterator[None]:
        """The context in which a loop is solved, or in which `recursion` answers the calls into `group`."""
        if group is not None and recursion is not None:
            self.recursions[group] = recursion
        self.heap.repeating += 1
        try:
            yield
        finally:
            self.heap.repeating -= 1
            if group is not None:
                del self.recursions[group]

    def _step(self, instruction: Instruction) -> None:
        heap = self.heap
        match instruction:
            case core.Point():
                self._observe(instruction)
            case core.Load(field=core.ANY_OBJECT):
                doubt = self.domain.loss("this result comes from unknown code, and may be any object")
                heap.put(self._cell(instruction.target), just(ANYTHING, doubt))
            case core.Load():
                heap.put(
                    self._cell(instruction.target),
                    heap.load(self._value(instruction.source), instruction.field),
                )
            case core.Store():
                heap.store(
                    self._value(instruction.object), instruction.field.name, self._value(instruction.value)
                )
            case core.Assign():
                heap.put(self._cell(instruction.target), self._value(instruction.value))
            case core.Call():
                self._call(instruction)
            case core.Create():
                created = just(self.domain.objects.create(instruction.cls, (self.calls, instruction)))
                for field, value in instruction.fields:
                    heap.store(created, field.name, self._value(value))
                heap.put(self._cell(instruction.target), created)
            case core.Input():
                heap.put(self._cell(instruction.target), self._input(instruction))
            case core.If():
                self._if(instruction)
            case core.Loop():
                self._loop(instruction)
            case core.Check():
                self._require(
                    self._truth(instruction.condition), instruction.thrown if instruction.catchable else None
                )
            case core.Reserve():
                self._reserve(instruction)
            case core.Once():
                self._once(instruction)
            case core.Assumption():
                self.assumptions[instruction.text] = None
            case core.Unsupported():
                raise GaveUp(
                    self.domain.loss(f"this may be reached, and is not modelled: {instruction.reason}")
                )
            case core.CreateRegion():
                raise GaveUp(self.domain.loss("this creates a region"))
            case core.Rescue():
                self._rescue(instruction)
            case core.Exit():
                heap.assume(NEVER)
            case core.Effect():
                pass
            case _:
                assert_never(instruction)

    def _observe(self, point: core.Point) -> None:
        self.passed.add(point.position)
        if point is self._problem.start:
            self.start = observe(self.heap, len(self._routines), self._routines[-1], self.unsure)
        if point in self._problem.points:
            self.observations.append(observe(self.heap, len(self._routines), self._routines[-1], self.unsure))
            if not self.heap.repeating:
                thin_out(self.observations, self.domain)

    def _input(self, instruction: core.Input) -> GuardedValue:
        if instruction.target.sort is not Sort.BOOL:
            return just(ANYTHING)
        if instruction.origin == "choice":
            # It is tested once, at once, so it needs a guard only when the branches merge.
            return _FREE_CHOICE
        choice = self.domain.bdd.choice()
        return GuardedValue({True: choice, False: self.domain.bdd.negate(choice)})

    def _if(self, branch: core.If) -> None:
        # A `partial` would put each level of nesting on the C stack.
        truth = self._truth(branch.condition)
        self._branch(branch, truth, lambda: self.run(branch.then), lambda: self.run(branch.otherwise))

    def _branch(
        self, place: Instruction, truth: Truth, then: Callable[[], None], otherwise: Callable[[], None]
    ) -> None:
        if NEVER in (truth.true, truth.false):
            (otherwise if truth.true == NEVER else then)()
            return
        keep = self.keeps(self.dataflow.live_after[place])
        self._fork(place, [(truth.true, then), (truth.false, otherwise)], truth.doubt, keep)

    def _fork(
        self,
        place: Instruction,
        cases: Sequence[tuple[Guard, Callable[[], None]]],
        doubt: Loss | None,
        keep: Keep,
    ) -> None:
        heap, start = self.heap, self.heap.checkpoint()
        deltas = []
        for guard, case in cases:
            heap.assume(guard)
            entered = heap.alive
            with self.doubting(doubt):
                case()
            if heap.alive != entered:
                heap.doubt = heap.doubt or doubt
            deltas.append(heap.delta(start, keep))
            heap.rewind(start)
        self.domain.position = place.position
        heap.join(deltas, doubt)
        if any(delta.alive == NEVER for delta in deltas):
            heap.doubt = heap.doubt or doubt

    def _require(self, truth: Truth, thrown: core.Thrown | None) -> None:
        """Goes on where a condition is true. The other executions raise `thrown`, or end if there is none."""
        if truth.false != NEVER:
            if thrown and self.unwinding.catchers:
                self.unwinding.throw([self._value(part) for part in thrown], truth.false, truth.doubt)
            self.heap.assume(truth.true)
            self.heap.doubt = self.heap.doubt or truth.doubt

    def _rescue(self, rescue: core.Rescue) -> None:
        """Runs the first attempts at the body one by one, and solves any further ones as a loop."""
        heap, dataflow = self.heap, self.dataflow
        start, at_exit = heap.checkpoint(), self.keeps(dataflow.live_after[rescue])
        at_head = self.keeps(dataflow.live_before[rescue])
        exits: list[HeapDelta] = []
        while heap.alive != NEVER and len(exits) < self._most_attempts():
            with self.catching(self.keeps(dataflow.live_in_handler[rescue]), rescues=True) as catcher:
                self.run(rescue.body)
            if not catcher.raises and not exits:
                return
            exits.append(heap.delta(start, at_exit))
            heap.rewind(catcher.start)
            self._handle(rescue, catcher)
            if self._is_unchanged(catcher.start, at_head):
                heap.assume(NEVER)
        if heap.alive != NEVER:
            self.solve_loop(dataflow.retry_loop(rescue))
            exits.append(heap.delta(start, at_exit))
        heap.rewind(start)
        self.domain.position = rescue.position
        heap.join(exits)

    def _most_attempts(self) -> int:
        if self.domain.thresholds is FRUGAL or self.heap.repeating > 1:
            return _FEWEST_ATTEMPTS
        return _MOST_DOUBTFUL_ATTEMPTS if self.heap.doubt else _MOST_UNROLLED

    def _handle(self, rescue: core.Rescue, catcher: Catcher) -> None:
        """Runs the handler on what was raised, and goes on with the executions that retry."""
        self.domain.position = rescue.position
        for variable, value in zip(rescue.caught, self.unwinding.catch(catcher.raises), strict=True):
            self.heap.put(self._cell(variable), value)
        self.run(rescue.handler)
        self._require(self._truth(rescue.retries), rescue.rethrown)

    def _is_unchanged(self, since: Checkpoint, keep: Keep) -> bool:
        before = self.heap.before(since).items()
        return all(self.heap.get(cell).options == old.options for cell, old in before if keep(cell))

    def _reserve(self, reserve: core.Reserve) -> None:
        """Runs the precondition and the body. With one task, no clause is a wait condition."""
        for clause in reserve.precondition.clauses if reserve.precondition.checked else ():
            self.run(clause.code)
            if clause.raises:
                thrown = core.Thrown(core.Const(core.BROKEN_PRECONDITION), core.Const(clause.tag))
                self._require(self._truth(clause.condition), thrown)
        self.run(reserve.body)

    def _once(self, once: core.Once) -> None:
        heap, holder = self.heap, self._value(once.holder)
        begun, remembered, failed, *parts = once_fields(once)

        def again() -> None:
            if once.key in self._failed_onces or (self.domain.objects.shares and self.unwinding.catchers):
                has_failed = self.evaluator.truth(heap.load(holder, failed))
                exception = [heap.load(holder, part) for part in parts]
                self.unwinding.throw(exception, has_failed.true, has_failed.doubt)
                self._require(Truth(has_failed.false, has_failed.true, has_failed.doubt), None)
            if once.result:
                heap.put(self._cell(once.result), heap.load(holder, remembered))

        def first() -> None:
            heap.store(holder, begun.name, just(True))
            if self.domain.objects.shares:
                heap.store(holder, failed.name, just(False))
            heap.store(
                holder, remembered.name, just(ANYTHING, self.domain.loss("this once routine calls itself"))
            )
            with self.catching() as catcher:
                self.run(once.body)
            heap.store(
                self._value(once.holder), remembered.name, self._value(once.result or core.Const(True))
            )
            if catcher.raises:
                remember_failure(catcher)

        def remember_failure(catcher: Catcher) -> None:
            self._failed_onces.add(once.key)
            ended = heap.delta(catcher.start, lambda cell: True)
            heap.rewind(catcher.start)
            exception = self.unwinding.catch(catcher.raises)
            values = (just(core.DEFAULTS[remembered.sort]), just(True), *exception)
            for field, value in zip((remembered, failed, *parts), values, strict=True):
                heap.store(self._value(once.holder), field.name, value)
            self.unwinding.throw(exception, heap.alive)
            heap.rewind(catcher.start)
            heap.join([ended])

        self._branch(once, self.evaluator.truth(heap.load(holder, begun)), again, first)

    def _loop(self, loop: core.Loop) -> None:
        heap = self.heap
        for _ in range(0 if self.domain.thresholds is FRUGAL or heap.repeating > 1 else _MOST_UNROLLED):
            start, seen = heap.checkpoint(), self.observations[:]
            raises = self.unwinding.catchers[-1].raises if self.unwinding.catchers else []
            raised = len(raises)
            leaves = self.test(loop)
            if leaves.false == NEVER:
                return
            if leaves.true != NEVER:
                heap.rewind(start)
                self.observations[:] = seen
                del raises[raised:]
                break
            self.run(loop.body)
        if heap.alive != NEVER:
            self.solve_loop(loop)

    def _call(self, call: core.Call) -> None:
        bdd = self.domain.bdd
        receiver = self._value(call.receiver)
        args = [self._value(argument) for argument in call.args]
        if None in receiver.options or ANYTHING in receiver.options:
            thrown = core.Thrown(core.Const(core.VOID_CALL), core.Const(call.feature))
            self._require(self._truth(_attached(call.receiver)), thrown)
        bound: dict[str, GuardedValue] = {}
        doubt = receiver.doubt
        for term, guard in receiver.options.items():
            if isinstance(term, ObjectTerm) and bdd.both(guard, self.heap.alive) != NEVER:
                keys = self._bindings(call, term)
                if len(keys) > 1:
                    doubt = doubt or self.domain.loss("the target of this call may be of several classes")
                for key in keys:
                    bound.setdefault(key, GuardedValue({}, receiver.doubt)).options[term] = guard
        if len(bound) == 1:
            self._invoke(call, *bound.popitem(), args)
            return
        cases = []
        for key, current in bound.items():
            when = NEVER
            for guard in current.options.values():
                when = bdd.either(when, guard)
            cases.append((when, partial(self._invoke, call, key, current, args)))
        self._fork(call, cases, doubt, lambda cell: True)

    def _bindings(self, call: core.Call, receiver: ObjectTerm) -> Sequence[str]:
        if not call.dynamic or receiver is ANYTHING:
            return self.dataflow.bindings(call)
        cls = self._program.classes.get(receiver.cls)
        if cls is not None and cls.is_given and self.domain.objects.shares:
            return self._bindings_in_heirs(call, cls)
        if cls is not None and call.name not in cls.methods and self.domain.objects.shares:
            # An heir that narrows an argument's type has been handed an object of the wider one.
            self.assumptions["no call is a catcall"] = None
            return ()
        if cls is None or call.name not in cls.methods:
            raise GaveUp(self.domain.loss("the class of this call's target is not known"))
        return (cls.methods[call.name],)

    def _bindings_in_heirs(self, call: core.Call, cls: core.Class) -> Sequence[str]:
        """The routine of a given class, and those of its heirs that do something else."""
        own = cls.methods.get(call.name)
        if cls.name == "TUPLE":
            self.assumptions[_NO_LONGER_TUPLES] = None
        if own is not None and cls.is_open:
            self.assumptions[_HEIRS_ALIKE.format(cls.name)] = None
            return (own,)
        bound = (self._program.classes[key].methods.get(call.name) for key in sorted(cls.stands_for))
        keys = [key for key in dict.fromkeys(bound) if key is not None]
        return [key for key in keys if own is None or own == key or not self.dataflow.are_alike(own, key)]

    def _invoke(self, call: core.Call, key: str, current: GuardedValue, args: Sequence[GuardedValue]) -> None:
        routine = self._program.routines[key]
        target = self._cell(call.target) if call.target else None
        group = self.dataflow.recursion.get(key)
        running = self.recursions.get(
            EVERY_ROUTINE if group is None or EVERY_ROUTINE in self.recursions else group
        )
        if running is not None:
            running.call(routine, [current, *args], target)
            return
        footprint = self.dataflow.footprint(routine)
        too_large = self.domain.thresholds is FRUGAL and footprint.cost > _LARGEST_FRUGAL_INLINING
        if (too_large and len(self._routines) > 2) or len(self._routines) > _DEEPEST_INLINING:
            group = EVERY_ROUTINE
        outer, self.calls = self.calls, (*self.calls, call)
        try:
            if group is None:
                result = self.enter(routine, [current, *args])
                if target and result:
                    self.heap.put(target, result)
                return
            self.solve_recursion(group, routine, [current, *args], target)
        finally:
            self.calls = outer

    def _cell(self, variable: core.Var) -> HeapCell:
        return len(self._routines), variable.name

    def _value(self, expression: Expr) -> GuardedValue:
        return self.evaluator.value(expression, len(self._routines))

    def _truth(self, condition: Expr) -> Truth:
        return self.evaluator.truth(self._value(condition))


def _attached(reference: Expr) -> Expr:
    return core.Op("not", (core.Op("eq", (reference, core.Const(None)), Sort.BOOL),), Sort.BOOL)
