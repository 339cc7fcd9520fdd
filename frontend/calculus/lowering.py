"""Lowers an `.alias` program to the core language.

All objects are of one class. Every name is one of its `links`, so every path starts at an object of its
own. A branch and a loop test an `Input` of origin "choice".
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.calculus import tree
from scoopcheck.frontend.core import CURRENT, Sort, Var
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax.suggestions import did_you_mean

OBJECT = "OBJECT"
_MAIN = "$main"
_CHOICE = Var("$choice", Sort.BOOL)


def lower(program: tree.Program, queries: Iterable[tree.AliasQuery] = ()) -> core.Program:
    """The core program of an `.alias` program. Its objects also get the fields that only `queries` name."""
    declared: dict[str, tree.Routine] = {}
    for routine in program.routines:
        if declared.setdefault(routine.name.text, routine) is not routine:
            raise InputError.at(routine.name.position, f"There is already a routine `{routine.name.text}`.")
    asked = (each for query in queries for each in (query, *query.instances, *query.covers))
    fields = {name.text: _field(name) for query in asked for name in query.left.path + query.right.path}
    main = tree.Routine(tree.Name(program.start, "main"), (), program.main)
    routines = {
        key: _Lowering(each, declared, fields).routine(key)
        for key, each in (declared | {_MAIN: main}).items()
    }
    fields.pop(CURRENT.name, None)
    cls = core.Class(OBJECT, OBJECT, fields=fields, links=dict.fromkeys(fields, OBJECT))
    return core.Program(
        {OBJECT: cls}, routines, OBJECT, _MAIN, (program.start.source,), static_types={OBJECT: fields}
    )


def _field(name: tree.Name) -> core.Field:
    return core.Field(name.text, Sort.REF, OBJECT)


class _Lowering:
    """Lowers one routine, and adds the fields that it names to `fields`."""

    def __init__(
        self, routine: tree.Routine, declared: Mapping[str, tree.Routine], fields: dict[str, core.Field]
    ) -> None:
        self._routine, self._declared, self._fields = routine, declared, fields
        self._formals: dict[str, Var] = {}
        for formal in routine.formals:
            if formal.text == CURRENT.name:
                raise InputError.at(formal.position, "`Current` cannot be a formal argument.")
            if formal.text in self._formals:
                raise InputError.at(formal.position, f"There is already a formal argument `{formal.text}`.")
            self._formals[formal.text] = Var(formal.text, Sort.REF, OBJECT)

    def routine(self, key: str) -> core.Routine:
        name, formals = self._routine.name, tuple(self._formals.values())
        body, entities = self._block(self._routine.body), (Var(CURRENT.name, Sort.REF, OBJECT), *formals)
        return core.Routine(
            name.position, key, OBJECT, name.text, formals, None, body, current=OBJECT, entities=entities
        )

    def _block(self, block: tree.Block) -> core.Block:
        lowered: list[core.Instruction] = []
        for instruction in block:
            lowered.append(core.Point(instruction.position))
            lowered.extend(self._instruction(instruction))
        return tuple(lowered)

    def _instruction(self, instruction: tree.Instruction) -> Iterator[core.Instruction]:
        at, code = instruction.position, list[core.Instruction]()
        match instruction:
            case tree.Assignment():
                value = self._read(instruction.source, _temporary(0), code)
                yield from code
                yield from self._write(at, instruction.target, value)
            case tree.Creation():
                yield core.Create(at, _temporary(0), OBJECT)
                yield from self._write(at, (instruction.target,), _temporary(0))
            case tree.NondeterministicIf():
                yield core.Input(at, _CHOICE, "choice")
                yield core.If(at, _CHOICE, self._block(instruction.then), self._block(instruction.otherwise))
            case tree.Loop():
                yield core.Loop(
                    at, (core.Input(at, _CHOICE, "choice"),), _CHOICE, self._block(instruction.body)
                )
            case tree.Call():
                self._check_call(instruction)
                paths = (instruction.target, *instruction.args)
                receiver, *args = (self._read(path, _temporary(n), code) for n, path in enumerate(paths))
                yield from code
                name = instruction.routine.text
                yield core.Call(at, None, receiver, name, tuple(args), dynamic=False, feature=name)
            case _:
                assert_never(instruction)

    def _check_call(self, call: tree.Call) -> None:
        name = call.routine.text
        if name not in self._declared:
            message = f"There is no routine `{name}`.{did_you_mean(name, self._declared)}"
            raise InputError.at(call.routine.position, message)
        wanted = len(self._declared[name].formals)
        if wanted != len(call.args):
            message = f"`{name}` takes {wanted} argument{'s' * (wanted != 1)}, but gets {len(call.args)}."
            raise InputError.at(call.routine.position, message)

    def _read(self, path: tree.DottedName, scratch: Var, code: list[core.Instruction]) -> Var:
        """Adds the code that follows `path`, and returns the variable that then holds its object."""
        held = CURRENT
        for index, name in enumerate(path):
            if index == 0 and name.text in self._formals:
                held = self._formals[name.text]
            elif name.text != CURRENT.name:
                code.append(
                    core.Load(name.position, scratch, held, self._fields.setdefault(name.text, _field(name)))
                )
                held = scratch
        return held

    def _write(self, at: Position, path: tree.DottedName, value: Var) -> list[core.Instruction]:
        last = path[-1]
        if last.text == CURRENT.name:
            raise InputError.at(last.position, "`Current` cannot be given another object.")
        if len(path) == 1 and last.text in self._formals:
            return [core.Assign(at, self._formals[last.text], value)]
        code: list[core.Instruction] = []
        holder = self._read(path[:-1], _temporary(1), code)
        return [*code, core.Store(at, holder, self._fields.setdefault(last.text, _field(last)), value)]


def _temporary(number: int) -> Var:
    return Var(f"${number}", Sort.REF, OBJECT)
