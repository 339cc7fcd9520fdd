"""Routines as flat code, without what is not relevant, and with the live variables at each address."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias, assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Expr, Program, Routine, Var
from scoopcheck.frontend.traversal import assigned, instructions, operands, reads, variables, writes
from scoopcheck.solver.invariants.relevance import Relevance


class Jump(NamedTuple):
    """Goes to `address`, unless the condition holds."""

    address: int
    unless: Expr = core.Const(False)


class LoopHead(NamedTuple):
    loop: core.Loop


class Enter(NamedTuple):
    """Reserves. Goes on at `body` if the clauses, which follow, are not evaluated."""

    reserve: core.Reserve
    body: int


class Test(NamedTuple):
    """The end of a clause of the `Enter` at `entry`."""

    clause: core.Clause
    entry: int


class Release(NamedTuple):
    pass


class BeginOnce(NamedTuple):
    once: core.Once
    end: int


class EndOnce(NamedTuple):
    once: core.Once


class Return(NamedTuple):
    pass


_Plain: TypeAlias = (
    core.Assign
    | core.Load
    | core.Store
    | core.Create
    | core.CreateRegion
    | core.Call
    | core.Input
    | core.Check
    | core.Exit
    | core.Unsupported
    | core.Assumption
)
Operation: TypeAlias = _Plain | Jump | LoopHead | Enter | Test | Release | BeginOnce | EndOnce | Return


@dataclass(eq=False)
class Code:
    """`tracked` has the names of the variables whose values are followed."""

    routine: Routine
    tracked: frozenset[str] = frozenset()
    operations: list[Operation] = field(default_factory=list)

    def used(self) -> frozenset[str]:
        """The names of the arguments, and of the variables that some operation reads."""
        read = (expr for address in range(len(self.operations)) for expr in self._flow(address)[0])
        return frozenset(var.name for var in (core.CURRENT, *self.routine.params, *variables(read)))

    def kept(self, address: int, is_calling: bool) -> tuple[Var, ...]:
        """The variables that matter while a task stands at `address`, or is in the call there."""
        call = self.operations[address]
        target = call.target if is_calling and isinstance(call, core.Call) else None
        return tuple(var for var in self._live[address + is_calling] if var != target)

    @cached_property
    def _live(self) -> list[tuple[Var, ...]]:
        """For each address, the tracked variables that may be read from there on before they are set."""
        flows = [self._flow(address) for address in range(len(self.operations))]
        live: list[set[Var]] = [{core.CURRENT} for _ in flows]
        is_stable = False
        while not is_stable:
            is_stable = True
            for address, (read, written, successors) in reversed(list(enumerate(flows))):
                after = set().union(*(live[successor] for successor in successors))
                before = {var for var in variables(read) if var.name in self.tracked} | after - set(written)
                is_stable &= before <= live[address]
                live[address] |= before
        return [tuple(sorted(each, key=lambda var: var.name)) for each in live]

    def _flow(self, address: int) -> tuple[tuple[Expr, ...], tuple[Var, ...], tuple[int, ...]]:
        """What the operation reads, what it is sure to set, and where it goes on."""
        following = address + 1
        match it := self.operations[address]:
            case Jump():
                return (it.unless,), (), (it.address, following)[: 1 if it == Jump(it.address) else 2]
            case Enter():
                return (*it.reserve.objects, *it.reserve.precondition.called), (), (following, it.body)
            case Test():
                return (it.clause.condition, *it.clause.on), (), (following, it.entry)
            case BeginOnce():
                return (it.once.holder,), (), (following, it.end)
            case EndOnce():
                return writes(it.once), (), (following,)
            case LoopHead() | Release():
                return (), (), (following,)
            case Return():
                return (self.routine.result,) if self.routine.result else (), (), ()
            case _:
                return operands(it), writes(it), (following,)


class Library:
    """The code of a program, compiled when it is first called."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.relevance = Relevance(program)
        self._code: dict[str, Code] = {}
        self._unfinished: set[str] = set()

    def code(self, key: str) -> Code:
        if key not in self._code:
            self._unfinished.add(key)
            routine = self.program.routines[key]
            code = Code(routine, self._tracked(routine))
            while True:
                self._block(code, routine.body)
                code.operations.append(Return())
                if code.tracked <= (used := code.used()):
                    break
                code = Code(routine, code.tracked & used)
            self._unfinished.remove(key)
            self._code[key] = code
        return self._code[key]

    def _tracked(self, routine: Routine) -> frozenset[str]:
        found = {core.CURRENT, *routine.params, *assigned(routine.body)}
        found.update(var for it in instructions(routine.body) for var in reads(it))
        found.update([routine.result] if routine.result else [])
        return frozenset(var.name for var in found if self.relevance.has_variable(routine, var))

    def _block(self, code: Code, block: core.Block) -> None:
        for instruction in block:
            self._instruction(code, instruction)

    def _instruction(self, code: Code, it: core.Instruction) -> None:
        flat = code.operations
        start = len(flat)
        match it:
            case core.Assign() | core.Load() | core.Input():
                flat += [it] if it.target.name in code.tracked else []
            case core.Store():
                flat += [it] if self.relevance.has_field(it.field) else []
            case core.Call():
                flat += [] if self._does_nothing(code, it) else [it]
            case core.Create() | core.Check() | core.Exit() | core.Unsupported() | core.Assumption():
                flat.append(it)
            case core.CreateRegion():
                flat += it, Release()
            case core.If():
                self._conditional(code, it)
            case core.Loop():
                flat.append(LoopHead(it))
                self._block(code, it.test)
                test = self._gap(code)
                self._block(code, it.body)
                flat.append(Jump(start))
                flat[test] = Jump(len(flat), core.Op("not", (it.until,), core.Sort.BOOL))
            case core.Reserve():
                self._gap(code)
                for clause in it.precondition.clauses:
                    self._block(code, clause.code)
                    flat.append(Test(clause, start))
                flat[start] = Enter(it, len(flat))
                self._block(code, it.body)
                flat.append(Release())
            case core.Once():
                self._gap(code)
                self._block(code, it.body)
                flat.append(EndOnce(it))
                flat[start] = BeginOnce(it, len(flat))
            case core.Rescue():
                # A proof shows that nothing raises an exception, so no handler runs.
                self._block(code, it.body)
            case core.Effect() | core.Point():
                pass
            case _:
                assert_never(it)

    def _does_nothing(self, code: Code, call: core.Call) -> bool:
        if (
            call.dynamic
            or call.receiver != core.CURRENT
            or (call.target and call.target.name in code.tracked)
        ):
            return False
        return call.name not in self._unfinished and len(self.code(call.name).operations) == 1

    def _conditional(self, code: Code, it: core.If) -> None:
        flat = code.operations
        test = self._gap(code)
        self._block(code, it.then)
        skip = self._gap(code)
        self._block(code, it.otherwise)
        flat[test], flat[skip] = Jump(skip + 1, it.condition), Jump(len(flat))
        if len(flat) == test + 2:
            del flat[test:]

    def _gap(self, code: Code) -> int:
        code.operations.append(Return())
        return len(code.operations) - 1
