"""The walks over the core language that every stage shares.

Each ends in `assert_never`, so a new instruction fails type checking until it has its place here.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Expr, Instruction, Op, Var


def children(instruction: Instruction) -> tuple[Block, ...]:
    """The blocks directly inside `instruction`."""
    found: list[Block] = []

    def note(block: Block) -> Block:
        found.append(block)
        return block

    map_blocks(instruction, note)
    return tuple(found)


def map_blocks(it: Instruction, change: Callable[[Block], Block]) -> Instruction:
    """`it` with `change` applied to each block directly inside it, in order. It is `it` if none changes."""
    match it:
        case core.If():
            return _with(it, then=change(it.then), otherwise=change(it.otherwise))
        case core.Loop():
            return _with(it, test=change(it.test), body=change(it.body))
        case core.Reserve():
            old = it.precondition.clauses
            codes, body = [change(clause.code) for clause in old], change(it.body)
            if all(code is clause.code for code, clause in zip(codes, old, strict=True)):
                return _with(it, body=body)
            clauses = tuple(replace(clause, code=code) for code, clause in zip(codes, old, strict=True))
            return replace(it, precondition=replace(it.precondition, clauses=clauses), body=body)
        case core.Once():
            return _with(it, body=change(it.body))
        case core.Rescue():
            return _with(it, body=change(it.body), handler=change(it.handler))
        case (
            core.Assign()
            | core.Load()
            | core.Store()
            | core.Create()
            | core.CreateRegion()
            | core.Call()
            | core.Input()
            | core.Effect()
            | core.Check()
            | core.Exit()
            | core.Unsupported()
            | core.Assumption()
            | core.Point()
        ):
            return it
        case _:
            assert_never(it)


def _with(it: Instruction, **blocks: Block) -> Instruction:
    is_same = all(getattr(it, name) is block for name, block in blocks.items())
    return it if is_same else replace(it, **blocks)  # type: ignore[arg-type]


def instructions(block: Block) -> Iterator[Instruction]:
    """Every instruction of `block`, nested ones too, in the order of the text."""
    for instruction in block:
        yield instruction
        for child in children(instruction):
            yield from instructions(child)


def operands(it: Instruction) -> tuple[Expr, ...]:
    """The expressions that `it` evaluates itself, without those of its blocks."""
    match it:
        case core.Assign() | core.Effect():
            return (it.value,)
        case core.Load():
            return (it.source,)
        case core.Store():
            return it.object, it.value
        case core.Create():
            return (it.beside, *(value for _, value in it.fields))
        case core.CreateRegion():
            return it.args
        case core.Call():
            return (it.receiver, *it.args)
        case core.If():
            return (it.condition,)
        case core.Check():
            return (it.condition, *it.thrown)
        case core.Rescue():
            return (it.retries, *it.rethrown)
        case core.Exit():
            return (it.status,)
        case core.Loop():
            return (it.until,)
        case core.Reserve():
            return (*it.objects, *(clause.condition for clause in it.precondition.clauses))
        case core.Once():
            return (it.holder,)
        case core.Input() | core.Unsupported() | core.Assumption() | core.Point():
            return ()
        case _:
            assert_never(it)


def subexpressions(expressions: Iterable[Expr]) -> Iterator[Expr]:
    """Each of `expressions`, followed by its parts."""
    for expression in expressions:
        yield expression
        if isinstance(expression, Op):
            yield from subexpressions(expression.args)


def variables(expressions: Iterable[Expr]) -> Iterator[Var]:
    return (part for part in subexpressions(expressions) if isinstance(part, Var))


def reads(it: Instruction) -> Iterator[Var]:
    """The variables in the operands of `it`."""
    return variables(operands(it))


def writes(it: Instruction) -> tuple[Var, ...]:
    """The variables that `it` sets itself."""
    match it:
        case core.Assign() | core.Load() | core.Create() | core.CreateRegion() | core.Call() | core.Input():
            return (it.target,) if it.target else ()
        case core.Once():
            return (it.result,) if it.result else ()
        case core.Rescue():
            return it.caught
        case (
            core.Store()
            | core.If()
            | core.Loop()
            | core.Reserve()
            | core.Effect()
            | core.Check()
            | core.Exit()
            | core.Unsupported()
            | core.Assumption()
            | core.Point()
        ):
            return ()
        case _:
            assert_never(it)


def assigned(block: Block) -> set[Var]:
    """The variables that `block` may set, at any depth."""
    return {target for instruction in instructions(block) for target in writes(instruction)}


def appendings(routine: core.Routine) -> dict[Instruction, tuple[Var, Expr]]:
    """The stores of a variable's text with a piece added, for which that is the variable's last use.

    Whoever runs them may let the text grow in place, where copying it each time would be quadratic.
    """
    steps = list(instructions(routine.body)) if routine.position.source.builtin else []
    found: dict[Instruction, tuple[Var, Expr]] = {}
    for step in steps:
        match step:
            case core.Loop() | core.Rescue() | core.Reserve() | core.Once():
                return {}
            case core.Store(value=Op("concat", (Var() as text, piece))) if text != routine.result:
                if sum(text == each for other in steps for each in reads(other)) == 1:
                    found[step] = text, piece
    return found
