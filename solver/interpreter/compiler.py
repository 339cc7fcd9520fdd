"""Compiles core routines, when they are first called, to flat code: a list of closures with jumps."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.traversal import appendings
from scoopcheck.solver.interpreter import operations, rules
from scoopcheck.solver.interpreter.expressions import Evaluator, evaluator, together
from scoopcheck.solver.interpreter.polling import polling_loops
from scoopcheck.solver.interpreter.state import (
    Catching,
    Code,
    CompiledLoop,
    Entry,
    Object,
    Operation,
    Region,
    Releasing,
    Remembering,
)


class Executable:
    """A program and its code. It holds nothing of an execution, so machines may share it.

    `evaluator` compiles its expressions, and `load` its reads of fields.
    """

    def __init__(
        self,
        program: core.Program,
        evaluator: Callable[[core.Expr, Callable[[core.Var], int]], Evaluator] = evaluator,
        load: Callable[[int, int, Evaluator, core.Field, operations.Maker], Operation] = operations.load,
    ) -> None:
        self.program = program
        self.evaluator = evaluator
        self.load = load
        self._polling_loops: frozenset[core.Loop] | None = None
        self._code: dict[str, Code] = {}
        self._blank: dict[str, dict[str, Any]] = {}

    def code(self, key: str) -> Code:
        if key not in self._code:
            self._code[key] = _Compiler(self, self.program.routines[key]).compile()
        return self._code[key]

    def method(self, cls: str, name: str) -> Code | None:
        known = self.program.classes.get(cls)
        key = known.methods.get(name) if known else None
        return None if key is None else self.code(key)

    def polling_loops(self) -> frozenset[core.Loop]:
        if self._polling_loops is None:
            self._polling_loops = polling_loops(self.program)
        return self._polling_loops

    def make(self, key: str, region: Region) -> Object:
        cls = self.program.classes[key]
        if key not in self._blank:
            plain = (field for field in cls.fields.values() if field.name not in cls.links)
            self._blank[key] = {field.name: core.DEFAULTS[field.sort] for field in plain}
        return Object(cls, region, self._blank[key].copy())


class _Compiler:
    """An operation that jumps forwards gets its address first, and is filled in when the end is known."""

    def __init__(self, executable: Executable, routine: core.Routine) -> None:
        self._executable = executable
        self._routine = routine
        self._code = Code(routine, executable.polling_loops)
        self._appendings = appendings(routine)
        self._slots = {var.name: slot for slot, var in enumerate((core.CURRENT, *routine.params))}

    def compile(self) -> Code:
        routine = self._routine
        self._block(routine.body)
        self._emit(routine.position, operations.leave, self._target(routine.result))
        return self._code

    def _block(self, block: core.Block) -> None:
        for instruction in block:
            self._instruction(instruction)

    def _instruction(self, it: core.Instruction) -> None:
        at, make = it.position, self._executable.make
        match it:
            case core.Assign():
                self._emit(at, operations.assign, self._slot(it.target), self._value(it.value))
            case core.Load():
                load = self._executable.load
                self._emit(at, load, self._slot(it.target), self._value(it.source), it.field, make)
            case core.Store():
                self._store(it)
            case core.Create():
                fields = [(field.name, self._value(value)) for field, value in it.fields]
                self._emit(
                    at, operations.create, self._slot(it.target), it.cls, fields, self._value(it.beside), make
                )
            case core.CreateRegion():
                self._create_region(it)
            case core.Call():
                self._call(it)
            case core.If():
                self._conditional(it)
            case core.Loop():
                self._loop(it)
            case core.Reserve():
                self._reserve(it)
            case core.Once():
                self._once(it)
            case core.Input():
                self._emit(at, operations.read_input, self._slot(it.target), it)
            case core.Effect():
                self._emit(at, operations.effect, it.kind, self._value(it.value))
            case core.Check():
                self._emit(at, operations.check, self._value(it.condition), it, self._values(it.thrown))
            case core.Rescue():
                self._rescue(it)
            case core.Exit():
                ending = rules.exclude if it.is_excluded else rules.exit_program
                self._emit(at, operations.stop, ending, self._value(it.status))
            case core.Unsupported():
                giving_up = partial(rules.give_up, remedy=it.remedy)
                self._emit(at, operations.stop, giving_up, self._value(core.Const(it.reason)))
            case core.Assumption():
                self._emit(at, operations.note, it.text)
            case core.Point():
                pass
            case _:
                assert_never(it)

    def _store(self, it: core.Store) -> None:
        holder, name = self._value(it.object), it.field.name
        if it in self._appendings:
            text, piece = self._appendings[it]
            plain = operations.store(self._here, holder, name, self._value(it.value))
            self._emit(
                it.position, operations.append, holder, name, self._slot(text), self._value(piece), plain
            )
        else:
            self._emit(it.position, operations.store, holder, name, self._value(it.value))

    def _call(self, it: core.Call) -> None:
        executable, name, dynamic = self._executable, it.name, it.dynamic

        def bind(cls: str) -> Code | None:
            return executable.method(cls, name) if dynamic else executable.code(name)

        feature = it.feature or (name if dynamic else executable.program.routines[name].name)
        actuals = self._values((it.receiver, *it.args))
        self._emit(it.position, operations.call, self._target(it.target), actuals, feature, bind)

    def _create_region(self, it: core.CreateRegion) -> None:
        # The arguments may name the target, so it is set last.
        made = core.Var(f"$region {self._here}", core.Sort.REF)
        taken, name = self._reservation_slot(), self._executable.program.classes[it.cls].name
        make = self._executable.make
        self._emit(
            it.position, operations.create_region, self._slot(made), taken, it.cls, name, it.passive, make
        )
        self._call(core.Call(it.position, None, made, it.routine, it.args, dynamic=False))
        self._code.scopes.append(Releasing(self._here - 1, self._here, taken))
        self._emit(it.position, operations.release, taken)
        self._instruction(core.Assign(it.position, it.target, made))

    def _conditional(self, it: core.If) -> None:
        """A chain of `elseif` may be longer than Python's stack is deep, so this walks it in a loop."""
        exits = []
        while True:
            test = self._gap(it.position)
            self._block(it.then)
            if it.otherwise:
                exits.append(self._gap(it.position))
            self._fill(test, operations.branch(self._value(it.condition), test + 1, self._here))
            self._block(it.otherwise[:-1])
            if not it.otherwise or not isinstance(last := it.otherwise[-1], core.If):
                break
            it = last
        self._block(it.otherwise[-1:])
        for address in exits:
            self._fill(address, operations.jump(self._here))

    def _loop(self, it: core.Loop) -> None:
        start = self._here
        self._block(it.test)
        test = self._gap(it.position)
        self._block(it.body)
        self._fill(self._gap(it.position), operations.jump(start))
        self._fill(test, operations.exit_test(test, self._value(it.until), self._here))
        self._code.loops.append(CompiledLoop(range(start, self._here), test, it))

    def _reserve(self, it: core.Reserve) -> None:
        place = None if it.position == self._routine.position else it.position
        start, taken = self._here, self._reservation_slot()
        precondition, called = it.precondition, self._values(it.precondition.called)
        self._emit(place, operations.arrive, taken, self._values(it.objects), called)
        if precondition.clauses:
            begin = self._gap(place)
            for clause in precondition.clauses:
                self._clause(clause, start, taken)
            self._emit(place, operations.pass_clauses, start, taken, called)
            self._code.entries.append(Entry(range(start, self._here), taken, called, precondition))
            self._fill(
                begin, operations.begin_clauses(begin, self._here, taken, called, precondition.checked)
            )
        self._block(it.body)
        self._code.scopes.append(Releasing(start, self._here, taken))
        self._emit(place, operations.release, taken)

    def _clause(self, clause: core.Clause, again: int, taken: int) -> None:
        called, holds = self._values(clause.on), self._value(clause.condition)
        if clause.code:
            self._emit(clause.position, operations.begin_clause, taken, called)
        self._block(clause.code)
        self._emit(clause.position, operations.end_clause, again, taken, called, clause, holds)

    def _once(self, it: core.Once) -> None:
        running, result = self._code.onces[it.key] = self._new_slot(None), self._target(it.result)
        start = self._gap(it.position)
        self._block(it.body)
        self._code.scopes.append(Remembering(start + 1, self._here, running, operations.once_field(it.key)))
        self._emit(it.position, operations.end_once, it.key, running, result)
        self._fill(start, operations.once(start, self._here, it.key, self._value(it.holder), running, result))

    def _rescue(self, it: core.Rescue) -> None:
        start, slot = self._here, self._new_slot(None)
        self._block(it.body)
        skip = self._gap(it.position)
        self._code.scopes.append(Catching(start, skip, slot, self._here, it.is_written))
        self._emit(it.position, operations.catch, slot, *map(self._slot, it.caught))
        self._block(it.handler)
        retries, rethrown = self._value(it.retries), self._values(it.rethrown)
        self._emit(it.position, operations.end_handler, start, slot, retries, rethrown, it.is_written)
        self._fill(skip, operations.jump(self._here))

    @property
    def _here(self) -> int:
        return len(self._code.operations)

    def _emit(self, position: Position | None, operation: Callable[..., Operation], *operands: Any) -> None:
        address = self._gap(position)
        self._fill(address, operation(address, *operands))

    def _gap(self, position: Position | None) -> int:
        address = self._here
        self._code.operations.append(operations.jump(address + 1))
        self._code.positions.append(None if position is None or position.source.builtin else position)
        return address

    def _fill(self, address: int, operation: Operation) -> None:
        self._code.operations[address] = operation

    def _value(self, expr: core.Expr) -> Evaluator:
        return self._executable.evaluator(expr, self._slot)

    def _values(self, exprs: Iterable[core.Expr]) -> operations.Several:
        return together([self._value(expr) for expr in exprs])

    def _slot(self, var: core.Var) -> int:
        if var.name not in self._slots:
            self._slots[var.name] = self._new_slot(core.DEFAULTS[var.sort])
        return self._slots[var.name]

    def _target(self, var: core.Var | None) -> int:
        return self._slot(var) if var else 0

    def _reservation_slot(self) -> int:
        """A slot for the regions that the next operation takes."""
        slot = self._new_slot(())
        self._code.reserves.append((slot, self._here))
        return slot

    def _new_slot(self, initial: Any) -> int:
        self._code.locals.append(initial)
        return len(self._routine.params) + len(self._code.locals)
