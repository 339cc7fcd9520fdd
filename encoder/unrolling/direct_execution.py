"""Runs a sequential loop directly, on plain values, which is many times faster than unrolling it.

Whatever would need the unroller raises `NotSequential`: a reservation, another region, an exception, or a
decision on an opaque value.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import itemgetter
from typing import Any, Protocol, assert_never

from scoopcheck.encoder.unrolling.plain_values import (
    OPAQUE,
    SCALARS,
    Code,
    NotSequential,
    Plain,
    Variables,
    application,
    leave,
    near,
)
from scoopcheck.frontend import core
from scoopcheck.frontend.core import DEFAULTS
from scoopcheck.frontend.operators import LONGEST_SEQUENCE
from scoopcheck.frontend.traversal import appendings, assigned, instructions

_STEPS_BETWEEN_LOOKS = 20_000


class Outside(Protocol):
    """The state in which the loop starts, and its limits."""

    def field(self, owner: Plain, attribute: core.Field) -> Any: ...

    def once(self, holder: Plain, key: str) -> Any: ...

    def statics(self, name: str | None) -> Plain: ...

    def spend(self, steps: int) -> None: ...


class DirectExecution:
    """One run of a loop. It compiles each routine to closures when that is first called.

    `written` has the fields of older objects that it has set, and `attributes` tells what a key of
    `Plain.fields` stands for. `steps` are at least as many as the interpreter would take.
    """

    def __init__(self, program: core.Program, outside: Outside) -> None:
        self._program = program
        self._outside = outside
        self._routines: dict[str, Callable[[Variables], Any]] = {}
        self._next_look = _STEPS_BETWEEN_LOOKS
        self.steps = self.iterations = 0
        self.attributes: dict[str, core.Field] = {}
        self.written: dict[tuple[Plain, str], None] = {}
        self.inputs: list[core.Input] = []
        self.assumptions: dict[str, None] = {}
        self.reserving: set[core.Routine] = set()

    def run(self, loop: core.Loop, start: Callable[[core.Var], Any], most: float) -> dict[core.Var, Any]:
        """Goes on from the body, for up to `most` iterations. Gives the variables that the loop may set."""
        compiler = _Compiler(self, None)
        body, test = compiler.block(loop.body), compiler.block(loop.test)
        until = compiler.decision(loop.until)
        variables = [*map(start, compiler.slots)]
        while self.iterations < most:
            body(variables)
            test(variables)
            is_over = until(variables)
            self.iterations += 1
            if is_over:
                break
        targets = assigned((loop,))
        return {each: variables[slot] for each, slot in compiler.slots.items() if each in targets}

    def count(self, steps: int) -> None:
        self.steps += steps
        if self.steps >= self._next_look:
            self._next_look += _STEPS_BETWEEN_LOOKS
            self._outside.spend(_STEPS_BETWEEN_LOOKS)

    def routine(self, key: str | None) -> Callable[[Variables], Any]:
        """It takes the receiver and the arguments."""
        if key is None:
            raise NotSequential
        if key not in self._routines:
            routine = self._program.routines[key]
            compiler = _Compiler(self, routine)
            body, result = compiler.block(routine.body), compiler.slot(routine.result or core.CURRENT)
            defaults = [DEFAULTS[each.sort] for each in compiler.slots][1 + len(routine.params) :]

            def enter(variables: Variables) -> Any:
                variables += defaults
                body(variables)
                return variables[result]

            self._routines[key] = enter
        return self._routines[key]

    def key(self, attribute: core.Field) -> str:
        key = f"{attribute.name}: {attribute.sort.value}"
        self.attributes[key] = attribute
        return key

    def load(self, at: core.Load, target: int, source: Code) -> Code:
        key, default = self.key(at.field), DEFAULTS[at.field.sort]

        def load(variables: Variables) -> None:
            owner = near(source(variables))
            if key not in owner.fields:
                owner.fields[key] = default if owner.name is None else self._outside.field(owner, at.field)
            variables[target] = owner.fields[key]

        return load

    def store(self, attribute: core.Field, holder: Code, value: Code) -> Code:
        key, written = self.key(attribute), self.written

        def store(variables: Variables) -> None:
            owner = near(holder(variables))
            owner.fields[key] = value(variables)
            if owner.name is not None:
                written[owner, key] = None

        return store

    def append(self, attribute: core.Field, holder: Code, slot: int, piece: Code) -> Code:
        """Python extends a text in place if nothing else refers to it."""
        key, clear = self.key(attribute), self.store(attribute, holder, lambda _: OPAQUE)

        def append(variables: Variables) -> None:
            text, added, variables[slot] = variables[slot], piece(variables), ""
            clear(variables)
            if text is not OPAQUE and added is not OPAQUE:
                if len(text) + len(added) > LONGEST_SEQUENCE:
                    raise NotSequential
                text += added
                holder(variables).fields[key] = text

        return append

    def create(self, at: core.Create, target: int, beside: Code, values: list[Code]) -> Code:
        cls = self._program.classes[at.cls]
        given = [(self.key(each), value) for (each, _), value in zip(at.fields, values, strict=True)]

        def create(variables: Variables) -> None:
            near(beside(variables))
            variables[target] = Plain(cls, fields={key: value(variables) for key, value in given})

        return leave if cls.links else create

    def call(self, at: core.Call, target: int | None, actuals: list[Code]) -> Code:
        bound: dict[str, Callable[[Variables], Any]] = {}

        def call(variables: Variables) -> None:
            passed = [actual(variables) for actual in actuals]
            cls = near(passed[0]).cls
            if cls.key not in bound:
                bound[cls.key] = self.routine(cls.methods.get(at.name) if at.dynamic else at.name)
            result = bound[cls.key](passed)
            if target is not None:
                variables[target] = result

        return call

    def once(self, at: core.Once, holder: Code) -> Code:
        """The result of a once routine that has run before the loop."""
        return lambda variables: self._outside.once(near(holder(variables)), at.key)

    def input(self, at: core.Input) -> Code:
        def read(_: Variables) -> Any:
            self.inputs.append(at)
            return OPAQUE

        return read

    def statics(self, name: str | None) -> Code:
        holder = self._outside.statics(name)
        return lambda _: holder


class _Compiler:
    """Compiles the instructions of one routine, or of the loop itself."""

    def __init__(self, execution: DirectExecution, routine: core.Routine | None) -> None:
        self._execution = execution
        self._routine = routine
        self._appendings = appendings(routine) if routine else {}
        first = (core.CURRENT, *(routine.params if routine else ()))
        self.slots = {variable: slot for slot, variable in enumerate(first)}
        self._by_name = {variable.name: slot for variable, slot in self.slots.items()}

    def slot(self, variable: core.Var) -> int:
        if variable.name not in self._by_name:
            self._by_name[variable.name] = self.slots[variable] = len(self.slots)
        return self._by_name[variable.name]

    def block(self, block: core.Block, jumps: int = 1) -> Code:
        """`jumps` are the steps that the interpreter takes to get into it and out of it."""
        parts, count = [*map(self._instruction, block)], self._execution.count
        steps = jumps + len(block)
        if not steps:
            return lambda _: None

        def run(variables: Variables) -> None:
            count(steps)
            for part in parts:
                part(variables)

        return run

    def decision(self, condition: core.Expr) -> Code:
        value = self._value(condition)
        return lambda variables: leave() if (holds := value(variables)) is OPAQUE else holds

    def _instruction(self, at: core.Instruction) -> Code:
        execution, value = self._execution, self._value
        match at:
            case core.Assign():
                return self._assign(at.target, value(at.value))
            case core.Load():
                return execution.load(at, self.slot(at.target), value(at.source))
            case core.Store() if at in self._appendings:
                text, piece = self._appendings[at]
                return execution.append(at.field, value(at.object), self.slot(text), value(piece))
            case core.Store():
                return execution.store(at.field, value(at.object), value(at.value))
            case core.Create():
                values = [value(each) for _, each in at.fields]
                return execution.create(at, self.slot(at.target), value(at.beside), values)
            case core.Call():
                target = self.slot(at.target) if at.target else None
                return execution.call(at, target, [*map(value, (at.receiver, *at.args))])
            case core.If():
                return self._conditional(at)
            case core.Loop():
                return self._loop(at)
            case core.Reserve():
                return self._reserve(at)
            case core.Once():
                recall = execution.once(at, value(at.holder))
                return self._assign(at.result, recall) if at.result else recall
            case core.Input():
                return self._assign(at.target, execution.input(at))
            case core.Check():
                return self._check(at.condition)
            case core.Rescue():
                return self.block(at.body)
            case core.Assumption():
                return lambda _: execution.assumptions.setdefault(at.text)
            case core.Effect(kind="sleep") | core.CreateRegion() | core.Exit() | core.Unsupported():
                # A loop that sleeps is waiting, most likely for ever.
                return leave
            case core.Effect() | core.Point():
                return lambda _: None
            case _:
                assert_never(at)

    def _assign(self, variable: core.Var, value: Code) -> Code:
        target = self.slot(variable)

        def assign(variables: Variables) -> None:
            variables[target] = value(variables)

        return assign

    def _check(self, condition: core.Expr) -> Code:
        holds = self._value(condition)
        return lambda variables: holds(variables) is True or leave()

    def _conditional(self, at: core.If) -> Code:
        condition, then, otherwise = (
            self._value(at.condition),
            self.block(at.then),
            self.block(at.otherwise, 0),
        )
        either = self._either_branch(at)

        def conditional(variables: Variables) -> None:
            holds = condition(variables)
            (either if holds is OPAQUE else then if holds else otherwise)(variables)

        return conditional

    def _either_branch(self, at: core.If) -> Code:
        """If the branches only set scalars, these become opaque."""
        blurred: list[Code] = []
        for each in instructions((at,)):
            match each:
                case core.Assign(target=target) | core.Load(target=target, source=core.CURRENT) if (
                    target.sort in SCALARS
                ):
                    blurred.append(self._assign(target, lambda _: OPAQUE))
                case core.Store(object=core.CURRENT) if each.field.sort in SCALARS:
                    blurred.append(self._execution.store(each.field, itemgetter(0), lambda _: OPAQUE))
                case core.If():
                    blurred.append(lambda _: None)
                case _:
                    return leave

        def either(variables: Variables) -> None:
            self._execution.count(2 * len(blurred))
            for part in blurred:
                part(variables)

        return either

    def _loop(self, at: core.Loop) -> Code:
        test, until, body = self.block(at.test), self.decision(at.until), self.block(at.body)

        def loop(variables: Variables) -> None:
            test(variables)
            while not until(variables):
                body(variables)
                test(variables)

        return loop

    def _reserve(self, at: core.Reserve) -> Code:
        """With objects of the loop's own region alone, nothing is reserved and nothing waits."""
        objects, clauses = [*map(self._value, at.objects)], at.precondition.clauses
        parts = [
            part
            for clause in (clauses if at.precondition.checked else ())
            for part in (self.block(clause.code, 2), self._check(clause.condition))
        ]
        parts.append(self.block(at.body, 3))

        def reserve(variables: Variables) -> None:
            for each in objects:
                if found := each(variables):
                    near(found)
            if self._routine:
                self._execution.reserving.add(self._routine)
            for part in parts:
                part(variables)

        return reserve

    def _value(self, expression: core.Expr) -> Code:
        match expression:
            case core.Var():
                return itemgetter(self.slot(expression))
            case core.Const(constant):
                return lambda _: constant
            case core.Statics(name):
                return self._execution.statics(name)
        return application(expression, [*map(self._value, expression.args)])
