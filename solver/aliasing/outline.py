"""What can be told of a program without running it: recursion, footprints, and live temporaries."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Expr, Instruction, Program, Routine, Var
from scoopcheck.solver.graphs import components

ITEMS = core.Field("$items", core.Sort.REF)
"""A sequence of references is taken as an object whose one field may be any of them."""


def once_fields(once: core.Once) -> tuple[core.Field, core.Field]:
    """The fields of the holder that say whether the body was begun, and what it gave."""
    sort = once.result.sort if once.result else core.Sort.BOOL
    return core.Field(f"$begun {once.key}", core.Sort.BOOL), core.Field(f"$result {once.key}", sort)


@dataclass(slots=True)
class Footprint:
    """What a piece of code and all that it calls may do. `cost` is its size with all calls inlined."""

    reads: set[str] = field(default_factory=lambda: {ITEMS.name})
    creates: bool = False
    rescue: Routine | None = None
    cost: int = 0

    def add(self, other: "Footprint") -> None:
        self.reads |= other.reads
        self.creates |= other.creates
        self.rescue = self.rescue or other.rescue


class Outline:
    """`recursion` numbers the routines that can call themselves; those that call each other share a number.

    `live_after` holds the made-up variables that may be read after a branch or a loop, and `live_before`
    those that may be read from the head of a loop on. The user's variables are always live.
    """

    def __init__(self, program: Program) -> None:
        self.recursion: dict[str, int] = {}
        self.live_after: dict[Instruction, frozenset[str]] = {}
        self.live_before: dict[Instruction, frozenset[str]] = {}
        self.size = 0
        self._program = program
        self._bindings: dict[str, dict[str, None]] = {}
        self._footprints: dict[Routine | core.Loop, Footprint] = {}
        self._variables: dict[Routine, frozenset[str]] = {}
        for cls in program.classes.values():
            for name, key in cls.methods.items():
                self._bindings.setdefault(name, {})[key] = None
        calls = {key: list(self._callees(routine.body)) for key, routine in program.routines.items()}
        for number, keys in enumerate(components(calls)):
            self._survey(number, keys, recursive=len(keys) > 1 or keys[0] in calls[keys[0]])

    def bindings(self, call: core.Call) -> list[str]:
        """The routines that a call may run."""
        keys = self._bindings.get(call.name, ()) if call.dynamic else (call.name,)
        return [key for key in keys if key in self._program.routines]

    def footprint(self, code: Routine | core.Loop) -> Footprint:
        if isinstance(code, core.Loop) and code not in self._footprints:
            self._footprints[code] = self._add_block(Footprint(), (code,))
        return self._footprints[code]

    def variables(self, routine: Routine) -> frozenset[str]:
        if routine not in self._variables:
            self._live(routine.body, _made_up([routine.result] if routine.result else []))
            given = (core.CURRENT, *routine.params)
            self._variables[routine] = frozenset(assigned(routine.body)) | {each.name for each in given}
        return self._variables[routine]

    def _survey(self, number: int, keys: list[str], recursive: bool) -> None:
        routines = [self._program.routines[key] for key in keys]
        footprint = Footprint(rescue=next((routine for routine in routines if routine.rescue), None))
        if recursive:
            self.recursion.update(dict.fromkeys(keys, number))
        self._footprints.update(dict.fromkeys(routines, footprint))
        for routine in routines:
            self._add_block(footprint, routine.body)
            self.size += sum(1 for _ in core.instructions(routine.body))

    def _callees(self, block: Block) -> Iterator[str]:
        calls = (each for each in core.instructions(block) if isinstance(each, core.Call))
        return iter(dict.fromkeys(key for call in calls for key in self.bindings(call)))

    def _add_block(self, footprint: Footprint, block: Block) -> Footprint:
        for instruction in core.instructions(block):
            footprint.cost += 1
            match instruction:
                case core.Load():
                    footprint.reads.add(instruction.field.name)
                case core.Create():
                    footprint.creates = True
                case core.Once():
                    footprint.reads.update(each.name for each in once_fields(instruction))
                case core.Call():
                    called = self._others(self.bindings(instruction), footprint)
                    footprint.cost += max((each.cost for each in called), default=0)
        for each in self._others(self._callees(block), footprint):
            footprint.add(each)
        return footprint

    def _others(self, keys: Iterable[str], own: Footprint) -> list[Footprint]:
        found = (self._footprints[self._program.routines[key]] for key in keys)
        return [footprint for footprint in found if footprint is not own]

    def _live(self, block: Block, live: frozenset[str]) -> frozenset[str]:
        """The made-up variables that are live before `block`, given those that are live after it."""
        for instruction in reversed(block):
            match instruction:
                case core.If() | core.Loop() | core.Once():
                    self.live_after[instruction] = self.live_after.get(instruction, live) | live
            match instruction:
                case core.If():
                    live = self._live(instruction.then, live) | self._live(instruction.otherwise, live)
                case core.Loop():
                    live = self._live_in_loop(instruction, live)
                case core.Once():
                    live |= self._live(instruction.body, live | _made_up(_operands(instruction)))
                case core.Reserve():
                    live = self._live(instruction.body, live)
                    for clause in reversed(instruction.precondition.clauses):
                        live |= self._live(clause.code, live | _made_up([clause.condition]))
                case _:
                    live -= set(assigned((instruction,)))
            live |= _made_up(_operands(instruction))
        return live

    def _live_in_loop(self, loop: core.Loop, after: frozenset[str]) -> frozenset[str]:
        head = self.live_before.get(loop, frozenset())
        while True:
            found = self._live(loop.test, after | _made_up([loop.until]) | self._live(loop.body, head))
            if found <= head:
                self.live_before[loop] = head
                return head
            head |= found


def assigned(block: Block) -> Iterator[str]:
    """The variables that `block` may set."""
    for instruction in core.instructions(block):
        match instruction:
            case core.Assign() | core.Load() | core.Create() | core.Input() | core.Call() if (
                instruction.target
            ):
                yield instruction.target.name
            case core.Once() if instruction.result:
                yield instruction.result.name


def _operands(instruction: Instruction) -> Iterable[Expr]:
    match instruction:
        case core.Assign():
            return (instruction.value,)
        case core.Load():
            return (instruction.source,)
        case core.Store():
            return (instruction.object, instruction.value)
        case core.Create():
            return (value for _, value in instruction.fields)
        case core.Call():
            return (instruction.receiver, *instruction.args)
        case core.If() | core.Check():
            return (instruction.condition,)
        case core.Once():
            return (instruction.holder, instruction.result) if instruction.result else (instruction.holder,)
    return ()


def _made_up(expressions: Iterable[Expr]) -> frozenset[str]:
    names: set[str] = set()
    pending = list(expressions)
    while pending:
        expression = pending.pop()
        if isinstance(expression, core.Op):
            pending.extend(expression.args)
        elif isinstance(expression, Var) and "$" in expression.name:
            names.add(expression.name)
    return frozenset(names)
