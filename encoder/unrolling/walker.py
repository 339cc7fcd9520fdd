"""One pass of symbolic execution over the core program: one method per instruction."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from scoopcheck.encoder.events import Cause, Caveat, Region, Reserve, Unrolling
from scoopcheck.encoder.terms import Formula, Terms
from scoopcheck.encoder.unrolling.arithmetic import Arithmetic
from scoopcheck.encoder.unrolling.expressions import Expressions
from scoopcheck.encoder.unrolling.knowledge import Knowledge
from scoopcheck.encoder.unrolling.limits import MOST_INSTRUCTIONS, MOST_TERMS, TooBig
from scoopcheck.encoder.unrolling.loops import Entry, Loops
from scoopcheck.encoder.unrolling.memory import Cell, Memory, Visit
from scoopcheck.encoder.unrolling.path import Frame, Path, Slot
from scoopcheck.encoder.unrolling.tasks import Tasks, Turn
from scoopcheck.encoder.unrolling.values import ABSENT, Instance, NotFinite, is_finite
from scoopcheck.frontend import core
from scoopcheck.frontend.core import DEFAULTS, Block, Field, Program, Routine, Sort, Var
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.operators import TooLarge
from scoopcheck.frontend.source import Position

PURE_CONDITIONS = "wait conditions have no side effects"
_BUILT_IN_NESTING = 3
"""How much deeper than the bound a built-in routine may nest: `do_all` within `do_all` is no recursion."""


@dataclass(slots=True)
class _Attempt:
    """The evaluation of wait conditions: when it began, and what it found in the older fields it wrote."""

    began: int
    tasks: int
    before: dict[Slot, Any] = field(default_factory=dict)


class Walker:
    def __init__(self, program: Program, bound: int, knowledge: Knowledge, deadline: Deadline) -> None:
        self._program = program
        self._bound = bound
        self._knowledge = knowledge
        self._deadline = deadline
        self._terms = terms = Terms()
        self._unrolling = unrolling = Unrolling(terms)
        self._path = path = Path(unrolling)
        self._memory = memory = Memory(program.classes, unrolling, path, knowledge)
        self._tasks = Tasks(unrolling, path, memory, knowledge)
        self._loops = Loops(bound, unrolling, path, self._tasks, knowledge)
        arithmetic = Arithmetic(
            terms, unrolling.caveats, lambda: (self._place(self._instruction), path.guard)
        )
        self._expressions = Expressions(terms, path, memory, knowledge, arithmetic)
        self._value = self._expressions.value
        self._reserving = set(program.reserving.values())
        self._nesting: Counter[Routine] = Counter()
        self._onces: dict[tuple[Any, ...], Frame] = {}
        self._attempt: _Attempt | None = None
        self._instruction: Any = None
        self._steps = 0
        self._handlers: dict[type, Callable[[Any], None]] = {
            core.Assign: self._assign,
            core.Load: self._load,
            core.Store: self._store,
            core.Create: self._create,
            core.CreateRegion: self._create_region,
            core.Call: self._call,
            core.If: self._if,
            core.Loop: self._loop,
            core.Reserve: self._reserve,
            core.Once: self._once,
            core.Input: self._input,
            core.Check: self._check,
            core.Unsupported: lambda at: self._unmodelled(at, at.reason),
            core.Assumption: lambda at: unrolling.assumptions.setdefault(at.text),
            core.Effect: lambda _: None,
            core.Point: lambda _: None,
        }

    def walk(self) -> Unrolling:
        program, name = self._program, self._knowledge.name("root")
        routine = program.routines[program.root_routine]
        region = self._memory.region(name, passive=False)
        turn = self._tasks.open_first(region, None)
        root = self._memory.create(name, program.classes[program.root_class], region, turn.reservation, {})
        self._path.frame = Frame({}, root, routine.position, name, rescued=False)
        try:
            self._tasks.log(turn, name, None, lambda: self._enter(routine, root, [], routine, None))
        except NotFinite:
            raise TooBig("the finite numbers, in real arithmetic that depends on the execution") from None
        except TooLarge:
            raise TooBig("the size of a string or container") from None
        self._memory.release(turn.reservation)
        self._memory.finish()
        return self._unrolling

    def _run(self, block: Block) -> None:
        path, handlers = self._path, self._handlers
        self._steps += len(block) + 1
        for instruction in block:
            if not path.alive:
                return
            self._instruction = instruction
            handlers[type(instruction)](instruction)

    def _keep_to_limits(self) -> None:
        self._deadline.check()
        if self._steps > MOST_INSTRUCTIONS:
            raise TooBig(f"{MOST_INSTRUCTIONS:,} instructions")
        if len(self._terms) > MOST_TERMS:
            raise TooBig(f"{MOST_TERMS:,} terms")

    def _place(self, at: Any) -> Position:
        """Where `at` is, in the user's own code."""
        position: Position = at.position
        return self._path.frame.site if position.source.builtin else position

    def _set(self, target: Var, value: Any) -> None:
        self._path.frame.variables[target.name] = value

    def _unmodelled(self, at: Any, reason: str) -> None:
        self._tasks.stop(Cause.UNMODELLED, self._place(at), reason)

    def _fail(self, at: Any, message: str, condition: Formula = True) -> None:
        if self._path.frame.rescued:
            reason = f"an exception that may reach a rescue clause ({message})"
            self._tasks.stop(Cause.UNMODELLED, self._place(at), reason, condition)
        else:
            self._tasks.stop(Cause.FAILURE, self._place(at), message, condition)

    def _each(self, expression: core.Expr, action: Callable[[Instance], None]) -> None:
        """Runs `action` on each object that `expression`, which is never Void, can be."""
        value = self._value(expression)
        if type(value) is Instance:
            action(value)
        else:
            at = self._instruction
            self._path.split(
                value, lambda found: action(found) if found else self._fail(at, "a call on Void")
            )

    def _assign(self, at: core.Assign) -> None:
        self._path.frame.variables[at.target.name] = self._value(at.value)

    def _if(self, at: core.If) -> None:
        condition = self._value(at.condition)
        if type(condition) is bool:
            self._run(at.then if condition else at.otherwise)
        else:
            self._path.fork(condition, lambda: self._run(at.then), lambda: self._run(at.otherwise))

    def _loop(self, at: core.Loop) -> None:
        def test() -> Formula:
            self._keep_to_limits()
            self._run(at.test)
            return self._path.decide(self._value(at.until)) if self._path.alive else True

        endless = at.until == core.Const(False)
        self._loops.unroll(
            Entry(self._tasks.fresh_name(at), self._place(at), test, lambda: self._run(at.body), endless)
        )

    def _check(self, at: core.Check) -> None:
        condition = self._value(at.condition)
        if condition is not True:
            self._fail(at, at.message, self._terms.not_(condition))

    def _input(self, at: core.Input) -> None:
        convert = float if at.target.sort is Sort.REAL else int
        limits = {"low": at.low, "high": at.high}
        given = {side: convert(limit) for side, limit in limits.items() if limit is not None}
        variable = self._terms.variable("input", at.target.sort, **given)
        self._tasks.running.task.inputs.append((self._tasks.mark(), variable))
        if self._tasks.running.attempts:
            self._unrolling.caveats[variable] = [
                Caveat(self._place(at), "a wait condition that reads an input")
            ]
        self._set(at.target, given["low"] if len(given) == 2 and at.low == at.high else variable)

    # Fields

    def _visit(self, at: Any, cell: Cell, action: Callable[[Visit], None]) -> None:
        region = cell.owner.region
        if turn := self._tasks.running.inside.get(region):
            action(self._memory.visit(cell, turn.reservation, turn.opened))
        else:
            self._tasks.with_turn(
                region,
                self._place(at),
                lambda held: action(self._memory.visit(cell, held.reservation, held.opened)),
            )

    def _read(self, cell: Cell, visit: Visit) -> Any:
        value = visit.slot.value
        if visit.slot is cell:
            self._memory.recheck(cell, visit)
        elif value is visit.incoming and cell.sort is Sort.REF:
            visit.reads[self._tasks.mark()] = None
        return DEFAULTS[cell.sort] if value is ABSENT else value

    def _write(self, cell: Cell, visit: Visit, value: Any) -> None:
        attempt = self._attempt
        if attempt and cell.born < attempt.began:
            attempt.before.setdefault(visit.slot, visit.slot.value)
        if visit.slot is not cell:
            if cell.sort is Sort.REAL and not is_finite(value):
                raise NotFinite
            visit.stores.append((self._tasks.mark(), value))
        self._memory.write(cell, visit, value)

    def _load(self, at: core.Load) -> None:
        def load(owner: Instance) -> None:
            cell, running = self._memory.cell(owner, at.field), self._tasks.running
            if owner.region in running.inside or (owner.region.passive and owner.region in running.held):
                self._visit(at, cell, lambda visit: self._set(at.target, self._read(cell, visit)))
            elif owner.born is None:
                self._unmodelled(at, "an expanded object that reaches another region through shared data")
            else:
                self._set(at.target, cell.initial)

        self._each(at.source, load)

    def _store(self, at: core.Store) -> None:
        value = self._value(at.value)

        def store(owner: Instance) -> None:
            cell = self._memory.cell(owner, at.field)
            self._visit(at, cell, lambda visit: self._write(cell, visit, value))

        self._each(at.object, store)

    def _create(self, at: core.Create) -> None:
        fields = {attribute: self._value(value) for attribute, value in at.fields}

        def create(beside: Instance) -> None:
            turn = self._tasks.running.inside.get(beside.region)
            name, cls = self._tasks.fresh_name(at, beside.region.name), self._program.classes[at.cls]
            self._set(
                at.target, self._memory.create(name, cls, beside.region, turn and turn.reservation, fields)
            )

        self._each(at.beside, create)

    def _once(self, at: core.Once) -> None:
        """Rule 9."""
        self._each(at.holder, lambda holder: self._once_on(at, holder))

    def _once_on(self, at: core.Once, holder: Instance) -> None:
        key, result = (self._tasks.running.task, holder, at.key), at.result
        if key in self._onces:
            if result:
                self._set(result, self._onces[key].variables.get(result.name, DEFAULTS[result.sort]))
            return
        done = self._memory.cell(holder, Field(f"${at.key}", Sort.BOOL))
        kept = (
            self._memory.cell(holder, Field(f"${at.key} result", result.sort), blank=True) if result else None
        )

        def recall() -> None:
            if result and kept:
                self._visit(at, kept, lambda visit: self._set(result, self._read(kept, visit)))

        def compute(flag: Visit) -> None:
            # Whichever attempt at a wait condition runs this, the outcome is the same.
            attempt, self._attempt, self._onces[key] = self._attempt, None, self._path.frame
            self._write(done, flag, True)
            self._run(at.body)
            if result and kept and self._path.alive:
                self._visit(at, kept, lambda visit: self._write(kept, visit, self._value(result)))
            self._attempt = attempt
            del self._onces[key]

        self._visit(
            at, done, lambda flag: self._path.fork(self._read(done, flag), recall, lambda: compute(flag))
        )

    # Calls

    def _enter(
        self, routine: Routine, receiver: Instance, args: list[Any], at: Any, target: Var | None
    ) -> None:
        path, caller = self._path, self._path.frame
        self._keep_to_limits()
        if self._nesting[routine] > self._bound + _BUILT_IN_NESTING * routine.position.source.builtin:
            self._tasks.stop(Cause.CUT, self._place(at), f"recursion of {routine.owner}.{routine.name}")
            return
        if routine.position in self._reserving:
            self._unrolling.entries.setdefault(routine.position, {})[self._tasks.mark()] = None
        variables = {param.name: arg for param, arg in zip(routine.params, args, strict=True)}
        variables["Current"] = receiver
        name = self._knowledge.name((caller.name, at))
        frame = path.frame = Frame(
            variables, receiver, self._place(at), name, caller.rescued or routine.rescue
        )
        self._nesting[routine] += 1
        self._run(routine.body)
        self._nesting[routine] -= 1
        path.frame = caller
        if target and routine.result:
            self._set(target, frame.variables.get(routine.result.name, DEFAULTS[routine.result.sort]))

    def _call(self, at: core.Call) -> None:
        args, receiver = [self._value(arg) for arg in at.args], self._value(at.receiver)
        if type(receiver) is Instance:
            self._call_on(at, args, receiver)
        else:
            self._path.split(receiver, lambda found: self._call_on(at, args, found))

    def _call_on(self, at: core.Call, args: list[Any], receiver: Instance | None) -> None:
        if receiver is None:
            return self._fail(at, "a call on Void")
        key = receiver.cls.methods.get(at.name) if at.dynamic else at.name
        if key is None:
            return self._unmodelled(at, f"a call of {at.feature} on an object of class {receiver.cls.name}")
        routine = self._program.routines[key]
        if receiver.region in self._tasks.running.inside:
            # Rule 3: a call into a region that the task is inside runs at once.
            return self._enter(routine, receiver, args, at, at.target)
        return self._tasks.with_turn(
            receiver.region,
            self._place(at),
            lambda turn: self._separate(turn, routine, receiver, args, at, at.target),
        )

    def _separate(
        self, turn: Turn, routine: Routine, receiver: Instance, args: list[Any], at: Any, target: Var | None
    ) -> None:
        """Rules 4 and 5: a query, a call on a passive region and a call that passes a lock are synchronous."""
        tasks, region = self._tasks, receiver.region

        def call() -> None:
            self._enter(routine, receiver, args, at, target)

        self._path.fork(
            routine.result is not None or region.passive or tasks.passes_lock(args, region),
            lambda: tasks.synchronise(turn, self._place(at), call),
            lambda: tasks.log(turn, tasks.fresh_name(at, receiver.name), tasks.mark(), call),
        )

    def _create_region(self, at: core.CreateRegion) -> None:
        """Rule 6."""
        args, name = [self._value(arg) for arg in at.args], self._tasks.fresh_name(at)
        region = self._memory.region(name, at.passive)
        turn = self._tasks.open_first(region, self._tasks.mark())
        made = self._memory.create(name, self._program.classes[at.cls], region, turn.reservation, {})
        routine = self._program.routines[at.routine]
        self._tasks.hold([turn], lambda: self._separate(turn, routine, made, args, at, None))
        self._set(at.target, made)

    def _reserve(self, at: core.Reserve) -> None:
        """Rules 1, 7 and 2."""
        tasks = self._tasks
        regions = tasks.uncontrolled([self._value(target) for target in at.objects])
        if not regions:
            for clause in at.clauses:
                self._contract(clause)
            self._run(at.body)
            return
        waits = [
            self._terms.any(tasks.uncontrolled(map(self._value, clause.on)).values()) for clause in at.clauses
        ]
        event, turns = tasks.reserve(regions, self._place(at))
        tasks.running.reserved += [region for region in regions if self._is_users(region)]

        def enter() -> None:
            self._try(event, at.clauses, waits)
            self._run(at.body)

        tasks.hold(turns, enter)

    def _is_users(self, region: Region) -> bool:
        return region not in self._expressions.global_regions

    def _try(self, event: Reserve, clauses: tuple[core.Clause, ...], waits: list[Formula]) -> None:
        running, outer = self._tasks.running, self._attempt
        attempts = running.attempts
        if any(wait is not False for wait in waits):
            self._unrolling.assumptions[PURE_CONDITIONS] = None
            running.attempts += (event,)
            self._attempt = _Attempt(self._path.tick(), len(self._unrolling.tasks))
        for clause, wait in zip(clauses, waits, strict=True):
            if self._path.alive:
                self._path.fork(
                    wait, lambda c=clause: self._await(event, c), lambda c=clause: self._contract(c)
                )  # type: ignore[misc]
        if outer and self._attempt is not outer:
            outer.before = self._attempt.before | outer.before if self._attempt else outer.before
        running.attempts, self._attempt = attempts, outer

    def _contract(self, clause: core.Clause) -> None:
        if clause.checked and self._path.alive:
            self._run(clause.code)
            if self._path.alive:
                broken = self._terms.not_(self._value(clause.condition))
                self._fail(clause, f"precondition {clause.text} is broken", broken)

    def _await(self, event: Reserve, clause: core.Clause) -> None:
        """Rule 7. Only one attempt is unrolled: one that failed and changed nothing can be left out."""
        self._run(clause.code)
        if not self._path.alive or not (attempt := self._attempt):
            return
        false = self._terms.not_(self._value(clause.condition))
        logged = len(self._unrolling.tasks) > attempt.tasks
        if logged or any(slot.value is not was and slot.value != was for slot, was in attempt.before.items()):
            reason = "a wait condition that has side effects, and may be false"
            self._tasks.stop(Cause.UNMODELLED, self._place(clause), reason, false)
        elif stop := self._tasks.stop(Cause.RETRY, self._place(clause), clause.text, false):
            event.retries.append(stop)
