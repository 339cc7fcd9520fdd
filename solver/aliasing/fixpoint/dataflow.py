"""Static analyses for the fixpoint: recursive groups, footprints, and the liveness of temporaries."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Expr, Instruction, Program, Routine
from scoopcheck.frontend.traversal import assigned, instructions, operands, variables, writes
from scoopcheck.solver.graphs import components

ITEMS = core.Field("$items", core.Sort.REF)
"""The one field of the object that stands for a sequence of references. It may hold any of them."""


def once_fields(once: core.Once) -> tuple[core.Field, core.Field]:
    """The fields of the holder that say whether the body was begun, and what it gave."""
    sort = once.result.sort if once.result else core.Sort.BOOL
    return core.Field(f"$begun {once.key}", core.Sort.BOOL), core.Field(f"$result {once.key}", sort)


@dataclass(slots=True)
class Footprint:
    """What a piece of code and all that it calls may do. `cost` is its size with all calls inlined."""

    reads: set[str] = field(default_factory=lambda: {ITEMS.name})
    creates: bool = False
    rescue: core.Rescue | None = None
    cost: int = 0

    def add(self, other: "Footprint") -> None:
        self.reads |= other.reads
        self.creates |= other.creates
        self.rescue = self.rescue or other.rescue


class Dataflow:
    """The static facts about a program that its abstract execution needs.

    `recursion` numbers the routines that can call themselves; those that call each other share a number.
    `live_after` holds the temporaries that may be read after a branch or a loop, and `live_before` those that
    may be read from the head of a loop on. The user's variables are always live. `size` counts instructions.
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
        """The names of all the variables of a routine. The first call also works out its liveness."""
        if routine not in self._variables:
            self._live(routine.body, _temporaries([routine.result] if routine.result else []))
            given = (core.CURRENT, *routine.params)
            self._variables[routine] = frozenset(each.name for each in (*assigned(routine.body), *given))
        return self._variables[routine]

    def _survey(self, number: int, keys: list[str], recursive: bool) -> None:
        routines = [self._program.routines[key] for key in keys]
        footprint = Footprint()
        if recursive:
            self.recursion.update(dict.fromkeys(keys, number))
        self._footprints.update(dict.fromkeys(routines, footprint))
        for routine in routines:
            self._add_block(footprint, routine.body)
            self.size += sum(1 for _ in instructions(routine.body))

    def _callees(self, block: Block) -> Iterator[str]:
        calls = (each for each in instructions(block) if isinstance(each, core.Call))
        return iter(dict.fromkeys(key for call in calls for key in self.bindings(call)))

    def _add_block(self, footprint: Footprint, block: Block) -> Footprint:
        for instruction in instructions(block):
            footprint.cost += 1
            match instruction:
                case core.Load():
                    footprint.reads.add(instruction.field.name)
                case core.Create() | core.CreateRegion():
                    footprint.creates = True
                case core.Once():
                    footprint.reads.update(each.name for each in once_fields(instruction))
                case core.Rescue():
                    footprint.rescue = instruction
                case core.Call():
                    called = self._others(self.bindings(instruction), footprint)
                    footprint.cost += max((each.cost for each in called), default=0)
                case (
                    core.Assign()
                    | core.Store()
                    | core.If()
                    | core.Loop()
                    | core.Reserve()
                    | core.Input()
                    | core.Effect()
                    | core.Check()
                    | core.Exit()
                    | core.Unsupported()
                    | core.Assumption()
                    | core.Point()
                ):
                    pass
                case _:
                    assert_never(instruction)
        for each in self._others(self._callees(block), footprint):
            footprint.add(each)
        return footprint

    def _others(self, keys: Iterable[str], own: Footprint) -> list[Footprint]:
        found = (self._footprints[self._program.routines[key]] for key in keys)
        return [footprint for footprint in found if footprint is not own]

    def _live(self, block: Block, live: frozenset[str]) -> frozenset[str]:
        """The temporaries that are live before `block`, given those that are live after it."""
        for instruction in reversed(block):
            if isinstance(instruction, core.If | core.Loop | core.Once):
                self.live_after[instruction] = self.live_after.get(instruction, live) | live
            live = self._live_before(instruction, live)
        return live

    def _live_before(self, it: Instruction, live: frozenset[str]) -> frozenset[str]:
        match it:
            case core.If():
                return self._live(it.then, live) | self._live(it.otherwise, live) | _temporaries(operands(it))
            case core.Loop():
                return self._live_in_loop(it, live)
            case core.Once():
                live |= _temporaries([it.holder, it.result] if it.result else [it.holder])
                return live | self._live(it.body, live)
            case core.Reserve():
                live = self._live(it.body, live)
                for clause in reversed(it.precondition.clauses):
                    live |= self._live(clause.code, live | _temporaries([clause.condition]))
                return live
            case (
                core.Assign()
                | core.Load()
                | core.Store()
                | core.Create()
                | core.CreateRegion()
                | core.Call()
                | core.Input()
                | core.Check()
            ):
                return live - {each.name for each in writes(it)} | _temporaries(operands(it))
            case core.Rescue():
                return self._live(it.body, live)
            case core.Effect() | core.Exit() | core.Unsupported() | core.Assumption() | core.Point():
                # The abstract execution evaluates nothing for these.
                return live
            case _:
                assert_never(it)

    def _live_in_loop(self, loop: core.Loop, after: frozenset[str]) -> frozenset[str]:
        head = self.live_before.get(loop, frozenset())
        while True:
            found = self._live(loop.test, after | _temporaries([loop.until]) | self._live(loop.body, head))
            if found <= head:
                self.live_before[loop] = head
                return head
            head |= found


def _temporaries(expressions: Iterable[Expr]) -> frozenset[str]:
    """The variables in `expressions` that the front end made up."""
    return frozenset(each.name for each in variables(expressions) if "$" in each.name)
