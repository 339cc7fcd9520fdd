"""Takes the unroller past a long sequential loop, by running that directly.

The run is made once, and serves every later pass that starts the loop in the same state. Two things that it
leaves are not worked out until they turn out to matter, which `SkippedLoop` records for the next pass: the
values that it computed from inputs, and the objects in its long containers.
"""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any

from scoopcheck.encoder.shared_fields import SymbolicObject
from scoopcheck.encoder.terms import Term, is_same
from scoopcheck.encoder.unrolling.context import Context
from scoopcheck.encoder.unrolling.direct_execution import DirectExecution
from scoopcheck.encoder.unrolling.fields import Fields
from scoopcheck.encoder.unrolling.plain_values import OPAQUE, NotSequential, Plain
from scoopcheck.encoder.unrolling.sharing import SkippedLoop
from scoopcheck.encoder.unrolling.values import Omitted
from scoopcheck.frontend import sequences
from scoopcheck.frontend.core import DEFAULTS, Field, Input, Loop, Scalar, Sort, Statics, Var
from scoopcheck.frontend.operators import TooLarge

_STEPS_FOR_AN_INSTRUCTION = 10
"""So many steps of a run take about as long as unrolling one instruction."""
_AFFORDABLE = 1_000_000
"""The steps of a loop that can be unrolled after all, if what it computes from inputs decides something."""
_KNOWN = frozenset({bool, int, float, str, type(None)})
_CAVEAT = "what a long loop computes from values that are not known"


class _OutOfSteps(Exception):
    """The loop is too long for the replay of a finding behind it, or never ends."""


class FastForward:
    """The part of the walker that skips loops. `work` counts the instructions unrolled or skipped so far."""

    def __init__(self, context: Context, fields: Fields) -> None:
        self._context = context
        self._fields = fields
        self._steps = self._charged = 0

    @property
    def work(self) -> int:
        """It grows alike in every pass, whether a run is made or remembered."""
        return self._context.sharing.instructions - self._charged + self._steps

    def skip(self, loop: Loop, name: int) -> bool:
        """From the start of the body, goes to the end of the last test that can be reached directly.

        Says whether it has gone anywhere.
        """
        context, sharing = self._context, self._context.sharing
        skipped = sharing.skipped_loops.setdefault(name, SkippedLoop())
        if context.attempt or skipped.is_unrolled or loop in sharing.endless_loops:
            return False
        try:
            run = skipped.run
            if not (run and run.start.is_met_again(context, self._fields)):
                run = skipped.run = self._run(loop)
        except _OutOfSteps:
            sharing.endless_loops.add(loop)
            return False
        if run is None or self._steps + run.execution.steps > context.limits.skipped_steps:
            return False
        self._steps += run.execution.steps
        context.unrolling.instructions += run.execution.steps
        _Outcome(context, self._fields, loop, skipped, run).leave()
        return True

    def _run(self, loop: Loop, most: float = math.inf) -> "_Run | None":
        context = self._context
        start = _Start(context, self._fields, lambda steps: self._spend(steps, execution))
        execution = DirectExecution(context.program, start)
        try:
            return _Run(start, execution, execution.run(loop, start.variable, most))
        except (NotSequential, TooLarge, RecursionError):
            # The iteration that could not be run is left to the unroller.
            return self._run(loop, execution.iterations) if 0 < execution.iterations < most else None

    def _spend(self, steps: int, execution: DirectExecution) -> None:
        context = self._context
        self._charged += steps // _STEPS_FOR_AN_INSTRUCTION
        context.sharing.instructions += steps // _STEPS_FOR_AN_INSTRUCTION
        context.keep_to_limits()
        if self._steps + execution.steps > context.limits.skipped_steps:
            raise _OutOfSteps


class _Start:
    """What a run has read of the state before the loop, as plain values that are the same in every pass."""

    def __init__(self, context: Context, fields: Fields, spend: Callable[[int], None]) -> None:
        self._context = context
        self._fields = fields
        self.spend = spend
        self._objects: dict[int, Plain] = {}
        self._reads: dict[Hashable, tuple[Callable[[], Any], Any]] = {}
        self._home = context.path.frame.region.name

    def is_met_again(self, context: Context, fields: Fields) -> bool:
        """Repeats the reads, in their order, in another pass."""
        self._context, self._fields = context, fields
        try:
            return self._home == context.path.frame.region.name and all(
                _is_same(self._plain(read()), value) for read, value in self._reads.values()
            )
        except NotSequential:
            return False

    def variable(self, variable: Var) -> Any:
        return self._read(variable, lambda: self._context.value(variable))

    def statics(self, name: str | None) -> Any:
        return self._read(name, lambda: self._context.value(Statics(name)))

    def field(self, owner: Plain, attribute: Field) -> Any:
        return self._read((owner, attribute), lambda: self._fields.get(self.original(owner), attribute))

    def once(self, holder: Plain, key: str) -> Any:
        def result() -> Any:
            path = self._context.path
            failed, value = path.onces.get((self.original(holder), key), (True, None))
            if path.decide(failed) is not False:
                raise NotSequential
            return value

        return self._read((holder, key), result)

    def original(self, found: Plain) -> SymbolicObject:
        if found.name is None or (original := self._context.memory.existing(found.name)) is None:
            raise NotSequential
        return original

    def _read(self, key: Hashable, read: Callable[[], Any]) -> Any:
        if key not in self._reads:
            self._reads[key] = read, self._plain(read())
        return self._reads[key][1]

    def _plain(self, value: Any) -> Any:
        if type(value) in _KNOWN:
            return value
        if type(value) is SymbolicObject:
            region = None if value.region.name == self._home else value.region.name
            found = self._objects.setdefault(value.name, Plain(value.cls, region, value.name))
            if found.cls is value.cls and found.region == region:
                return found
        elif isinstance(value, tuple | sequences.Rope):
            return value if _KNOWN.issuperset(map(type, value)) else sequences.of((*map(self._plain, value),))
        elif type(value) is Omitted and value.is_reference:
            value.read(Sort.REF)
        elif isinstance(value, Term | Omitted):
            return OPAQUE
        raise NotSequential


def _is_same(a: Any, b: Any) -> bool:
    if isinstance(a, sequences.Rope) and isinstance(b, sequences.Rope):
        return a is b or is_same((*a,), (*b,))
    return is_same(a, b)


@dataclass(frozen=True, slots=True)
class _Run:
    """A run that has ended, and the variables that it leaves."""

    start: _Start
    execution: DirectExecution
    variables: dict[Var, Any]


class _Outcome:
    """Puts what a run has done into the unrolling."""

    def __init__(self, context: Context, fields: Fields, loop: Loop, skipped: SkippedLoop, run: _Run) -> None:
        self._context = context
        self._fields = fields
        self._loop = loop
        self._skipped = skipped
        self._run = run
        self._place = context.place(loop), context.tasks.mark()
        self._made: dict[Plain, SymbolicObject] = {}
        self._unfilled: list[Plain] = []
        self._omitted_scalar = Omitted(self._stand_in, is_reference=False)
        self._omitted_object = Omitted(self._ask_for_objects, is_reference=True)

    def leave(self) -> None:
        context, execution, mark = self._context, self._run.execution, self._place[1]
        for variable, value in self._run.variables.items():
            context.set(variable, self._symbolic(value, variable.sort))
        for owner, key in execution.written:
            attribute = execution.attributes[key]
            value = self._symbolic(owner.fields[key], attribute.sort)
            self._fields.set(self._run.start.original(owner), attribute, value)
        for plain in self._unfilled:
            for key, value in plain.fields.items():
                cell = context.memory.cell(self._made[plain], execution.attributes[key])
                cell.initial = cell.value = self._symbolic(value, cell.sort)
        # A plan tells inputs apart by their order.
        values = {each: (mark, _some_value(each)) for each in set(execution.inputs)}
        context.tasks.running.task.inputs += map(values.__getitem__, execution.inputs)
        context.unrolling.assumptions |= execution.assumptions
        for routine in execution.reserving:
            context.note_entry(routine)

    def _symbolic(self, value: Any, sort: Sort) -> Any:
        if value is OPAQUE:
            return self._stand_in(sort)
        if sort is Sort.SEQ and not _KNOWN.issuperset(map(type, value)):
            is_whole = isinstance(value, tuple) or self._skipped.needs_objects
            return sequences.of((*map(partial(self._item, is_whole), value),))
        return self._object(value) if type(value) is Plain else value

    def _item(self, with_objects: bool, item: Any) -> Any:
        if type(item) is Plain:
            return self._object(item) if with_objects or item.name is not None else self._omitted_object
        return self._omitted_scalar if item is OPAQUE else item

    def _object(self, plain: Plain) -> SymbolicObject:
        if plain.name is not None:
            return self._run.start.original(plain)
        if plain not in self._made:
            context, region = self._context, self._context.path.frame.region
            # Passes differ in which objects they make, but a name must keep its class and its region.
            name = context.tasks.fresh_name(self._loop, plain.cls.key, region.name)
            birth = context.tasks.running.inside[region].reservation
            self._made[plain] = context.memory.create(name, plain.cls, region, birth, ())
            self._unfilled.append(plain)
        return self._made[plain]

    def _stand_in(self, sort: Sort) -> Term:
        context = self._context
        variable = context.terms.variable("guess", sort)
        context.approximations.doubt(variable, _CAVEAT, place=self._place)
        if self._run.execution.steps <= _AFFORDABLE:
            self._skipped.stand_ins.append(variable)
        return variable

    def _ask_for_objects(self, _: Sort) -> None:
        """This pass is lost, so any item will do."""
        self._skipped.needs_objects = self._context.sharing.learnt = True


def _some_value(wanted: Input) -> Scalar:
    default: Scalar = DEFAULTS[wanted.target.sort]
    if wanted.low is not None and wanted.low > 0:
        return type(default)(wanted.low)
    return type(default)(wanted.high) if wanted.high is not None and wanted.high < 0 else default
