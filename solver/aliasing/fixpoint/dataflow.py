"""Static analyses for the fixpoint: recursive groups, footprints, and the liveness of temporaries."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Expr, Instruction, Program, Routine, Sort
from scoopcheck.frontend.traversal import assigned, children, instructions, operands, variables, writes
from scoopcheck.solver.graphs import components

ITEMS = core.Field("$items", Sort.REF)
"""The one field of the object that stands for a sequence of references. It may hold any of them."""


def once_fields(once: core.Once) -> list[core.Field]:
    """The fields of the holder: whether the body was begun, its result, whether it failed, and with what."""
    result = once.result.sort if once.result else Sort.BOOL
    sorts = {"$begun ": Sort.BOOL, core.ONCE_RESULT: result, "$failed ": Sort.BOOL}
    thrown = {"$code ": Sort.INT, "$tag ": Sort.TEXT, "$object ": Sort.REF}
    return [core.Field(prefix + once.key, sort) for prefix, sort in (sorts | thrown).items()]


@dataclass(slots=True)
class Footprint:
    """What a piece of code and all that it calls may do. `cost` is its size with all calls inlined."""

    reads: set[str] = field(default_factory=lambda: {ITEMS.name})
    creates: bool = False
    rescues: bool = False
    cost: int = 0

    def add(self, other: "Footprint") -> None:
        self.reads |= other.reads
        self.creates |= other.creates
        self.rescues |= other.rescues


class Dataflow:
    """The static facts about a program that its abstract execution needs.

    `recursion` numbers the routines that can call themselves; those that call each other share a number.
    `live_after` holds the temporaries that may be read after a branch, a loop or a `Rescue`, `live_before`
    those that may be read from the head of the last two on, and `live_in_handler` from an exception on. The
    user's variables are always live. `size` counts instructions.
    """

    def __init__(self, program: Program) -> None:
        self.recursion: dict[str, int] = {}
        self.live_after: dict[Instruction, frozenset[str]] = {}
        self.live_before: dict[Instruction, frozenset[str]] = {}
        self.live_in_handler: dict[core.Rescue, frozenset[str]] = {}
        self.size = 0
        self._live_on_raise = frozenset[str]()
        self._retry_loops: dict[core.Rescue, core.Loop] = {}
        self._program = program
        self._bindings: dict[str, dict[str, None]] = {}
        self._footprints: dict[Routine | core.Loop, Footprint] = {}
        self._alike: dict[tuple[str, str], list[tuple[str, str]] | None] = {}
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

    def are_alike(self, key: str, other: str) -> bool:
        """Whether a routine has the same code as an heir's, in all that it calls on `Current`."""
        pairs = [(key, other)]
        for pair in pairs:
            if pair not in self._alike:
                self._alike[pair] = _callees_if_alike(*(self._program.routines[each] for each in pair))
            if (callees := self._alike[pair]) is None:
                return False
            pairs += [each for each in callees if each not in pairs]
        return True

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

    def retry_loop(self, rescue: core.Rescue) -> core.Loop:
        """A loop that does what `rescue` does. Its test is one attempt: on `retry` that skips the body."""
        if rescue not in self._retry_loops:
            at, passed = rescue.position, core.Var(f"$passed {len(self._retry_loops)}", Sort.BOOL)
            body, note = core.If(at, passed, rescue.body), core.Assign(at, passed, core.Const(False))
            attempt = replace(rescue, body=(body,), handler=(*rescue.handler, note))
            loop = core.Loop(at, (core.Assign(at, passed, core.Const(True)), attempt), passed, ())
            head, after = self.live_before[rescue], self.live_after[rescue]
            self.live_before[loop], self.live_after[loop] = head, after
            self.live_before[attempt] = self.live_after[attempt] = self.live_after[body] = (
                head | after | {passed.name}
            )
            self.live_in_handler[attempt] = self.live_in_handler[rescue]
            self._retry_loops[rescue] = loop
        return self._retry_loops[rescue]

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
                    footprint.rescues = True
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
        live |= self._live_on_raise
        for instruction in reversed(block):
            if isinstance(instruction, core.If | core.Loop | core.Once | core.Rescue):
                self.live_after[instruction] = self.live_after.get(instruction, live) | live
            live = self._live_before(instruction, live) | self._live_on_raise
        return live

    def _live_before(self, it: Instruction, live: frozenset[str]) -> frozenset[str]:
        match it:
            case core.If():
                return self._live(it.then, live) | self._live(it.otherwise, live) | _temporaries(operands(it))
            case core.Loop():
                return self._live_in_loop(it, live)
            case core.Once():
                live |= _temporaries([it.holder, it.result] if it.result else [it.holder])
                return live | self._live_if_caught(it.body, live, _temporaries([it.holder]))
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
                return self._live_in_rescue(it, live)
            case core.Effect() | core.Exit() | core.Unsupported() | core.Assumption() | core.Point():
                # The abstract execution evaluates nothing for these.
                return live
            case _:
                assert_never(it)

    def _live_if_caught(self, block: Block, live: frozenset[str], on_raise: frozenset[str]) -> frozenset[str]:
        """As `_live`, for a block that may at any time be left for code that reads `on_raise`."""
        outer, self._live_on_raise = self._live_on_raise, self._live_on_raise | on_raise
        live = self._live(block, live)
        self._live_on_raise = outer
        return live

    def _live_in_rescue(self, rescue: core.Rescue, after: frozenset[str]) -> frozenset[str]:
        head = self.live_before.get(rescue, frozenset())
        while True:
            handler = self._live(rescue.handler, head | _temporaries(operands(rescue)))
            handler -= {each.name for each in rescue.caught}
            found = self._live_if_caught(rescue.body, after, handler)
            if found <= head:
                self.live_before[rescue], self.live_in_handler[rescue] = head, handler
                return head
            head |= found

    def _live_in_loop(self, loop: core.Loop, after: frozenset[str]) -> frozenset[str]:
        head = self.live_before.get(loop, frozenset())
        while True:
            found = self._live(loop.test, after | _temporaries([loop.until]) | self._live(loop.body, head))
            if found <= head:
                self.live_before[loop] = head
                return head
            head |= found


def _callees_if_alike(routine: Routine, other: Routine) -> list[tuple[str, str]] | None:
    """The pairs of routines that must be alike if these two are, or None if their own code differs."""
    ours, theirs = (list(instructions(each.body)) for each in (routine, other))
    if list(map(_outline, ours)) != list(map(_outline, theirs)):
        return None
    return [
        (a.name, b.name)
        for a, b in zip(ours, theirs, strict=True)
        if isinstance(a, core.Call) and isinstance(b, core.Call) and not a.dynamic and a.name != b.name
    ]


def _outline(it: Instruction) -> tuple[object, ...]:
    details = (getattr(it, name, None) for name in ("field", "cls", "key", "dynamic", "feature"))
    place = it.position if isinstance(it, core.Point) else None
    return type(it), place, operands(it), writes(it), [len(block) for block in children(it)], *details


def _temporaries(expressions: Iterable[Expr]) -> frozenset[str]:
    """The variables in `expressions` that the front end made up."""
    return frozenset(each.name for each in variables(expressions) if "$" in each.name)
