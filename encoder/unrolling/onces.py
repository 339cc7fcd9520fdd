"""Unrolls once routines. Their state is two fields of the holder, shared like any other if need be."""

from collections.abc import Collection
from functools import partial
from typing import Any

from scoopcheck.encoder.events import Task
from scoopcheck.encoder.shared_fields import Cell, SymbolicObject, Visit
from scoopcheck.encoder.unrolling.context import Context
from scoopcheck.encoder.unrolling.fields import Fields
from scoopcheck.encoder.unrolling.path import SymbolicFrame
from scoopcheck.frontend.core import CURRENT, Create, Field, Load, Once, Sort
from scoopcheck.frontend.traversal import instructions, operands, variables


class Onces:
    """The part of the walker that runs once routines."""

    def __init__(self, context: Context, fields: Fields) -> None:
        self._context = context
        self._fields = fields
        self._running: dict[tuple[Task, SymbolicObject, str], SymbolicFrame] = {}

    def once(self, at: Once) -> None:
        """Rule 9: the body runs once per holder, and later calls get its result."""
        self._fields.each(at, at.holder, lambda holder: self._call(at, holder))

    def _call(self, at: Once, holder: SymbolicObject) -> None:
        context, path, result = self._context, self._context.path, at.result
        if frame := self._running.get((context.tasks.running.task, holder, at.key)):
            if result:
                context.set(result, path.variable(frame, result))
        elif (earlier := path.onces.get((holder, at.key))) and path.decide(earlier[0]) is False:
            if result:
                context.set(result, earlier[1])
        else:
            done = context.memory.cell(holder, Field(f"${at.key}", Sort.BOOL))
            self._fields.visit(at, done, lambda flag: self._recall_or_compute(at, done, flag))
            # Whether it failed, and if not, its result.
            outcome = context.tasks.running.raised.value, context.value(result) if result else None
            path.onces = {**path.onces, (holder, at.key): outcome}

    def _recall_or_compute(self, at: Once, done: Cell, flag: Visit) -> None:
        context, fields, result = self._context, self._fields, at.result
        kept = (
            context.memory.cell(done.owner, Field(f"${at.key} result", result.sort), blank=True)
            if result
            else None
        )

        def recall() -> None:
            if context.path.has_exceptions:
                self._raise_again(at, done.owner)
                context.unless_raised(recall_result)
            else:
                recall_result()

        def recall_result() -> None:
            if result and kept:
                fields.visit(at, kept, lambda visit: context.set(result, fields.read(kept, visit)))

        def compute() -> None:
            fields.write(done, flag, True, lasting=False)
            attempt, began = context.attempt, context.path.tick()
            given = set(context.path.frame.variables) if attempt else set()
            read = self._run(at, done.owner)
            if attempt:
                attempt.once_spans.append((began, context.path.tick()))
                # It is a side effect of a wait condition only if it matters when, or by whom, it is run.
                if _uses_its_caller(at, given) or (read and any(cell.open for cell in (done, *read))):
                    attempt.found.setdefault(flag, (done, False))
                elif read:
                    attempt.once_flags.append(flag.slot)
            if context.path.alive and context.tasks.running.raised.value is not False:
                self._keep_exception(at, done.owner)
                if attempt:
                    attempt.found.setdefault(flag, (done, False))
            if result and kept and context.path.alive:
                fields.visit(
                    at, kept, lambda visit: fields.write(kept, visit, context.value(result), lasting=False)
                )

        context.path.fork(fields.read(done, flag), recall, compute)

    def _exception_cells(self, at: Once, holder: SymbolicObject) -> list[Cell]:
        """Whether the body has failed, and the parts of its exception."""
        sorts = {"failed": Sort.BOOL, "code": Sort.INT, "tag": Sort.TEXT, "object": Sort.REF}
        return [
            self._context.memory.cell(holder, Field(f"${at.key} {name}", sort))
            for name, sort in sorts.items()
        ]

    def _keep_exception(self, at: Once, holder: SymbolicObject) -> None:
        """Rule 14: a failed once raises the same exception at each later call."""
        context, running = self._context, self._context.tasks.running
        if not context.sharing.raising:
            # Calls that were unrolled earlier, and may come later, must look for it too.
            context.sharing.raising.add(at.position)
            context.sharing.learnt = True
        for cell, slot in zip(
            self._exception_cells(at, holder), (running.raised, *running.thrown), strict=True
        ):
            self._fields.visit(at, cell, partial(self._fields.write, cell, value=slot.value, lasting=False))

    def _raise_again(self, at: Once, holder: SymbolicObject) -> None:
        parts: list[Any] = []
        for cell in self._exception_cells(at, holder):
            self._fields.visit(at, cell, partial(self._read_into, parts, cell))
        if self._context.path.alive:
            self._context.throw(at, "the exception of a once routine", parts[1:], parts[0])

    def _read_into(self, values: list[Any], cell: Cell, visit: Visit) -> None:
        values.append(self._fields.read(cell, visit))

    def _run(self, at: Once, holder: SymbolicObject) -> list[Cell]:
        """Unrolls the body. In an attempt, gives the fields that it read of objects that it did not make."""
        context, reads = self._context, self._fields.reads_in_attempts
        key, began, start = (context.tasks.running.task, holder, at.key), context.path.tick(), len(reads)
        self._running[key] = context.path.frame
        context.run(at.body)
        del self._running[key]
        return [cell for cell in reads[start:] if cell.born < began]


def _uses_its_caller(once: Once, given: Collection[str]) -> bool:
    """Whether the body uses one of the `given` variables: an argument, or `Current` as more than a region."""
    for instruction in instructions(once.body):
        used = operands(instruction)
        if isinstance(instruction, Create | Load) and used[0] is CURRENT:
            used = used[1:]
        if any(variable.name in given for variable in variables(used)):
            return True
    return False
