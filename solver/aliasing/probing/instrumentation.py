"""Instrumentation of a core program: marks that explain a witness."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Class, Const, Expr, Instruction, Op, Program, Routine, Sort, Var
from scoopcheck.frontend.traversal import instructions, map_blocks

THEN, ELSE, LOOP, ITERATION, LOOP_LEFT, ATTEMPT, ATTEMPT_LEFT = MARKS = (
    *("$then", "$else", "$loop", "$iteration", "$loop left"),
    *("$attempt", "$attempt left"),
)
"""The origins of the inputs that `with_marks` adds."""

Rewrite = Callable[[Routine, Instruction], Iterable[Instruction]]


def rewritten(program: Program, rewrite: Rewrite) -> Program:
    """Replaces each instruction by what `rewrite` gives for it, innermost first."""

    def block(routine: Routine, code: Block) -> Block:
        inside = partial(block, routine)
        return tuple(new for old in code for new in rewrite(routine, map_blocks(old, inside)))

    routines = {key: replace(each, body=block(each, each.body)) for key, each in program.routines.items()}
    return replace(program, routines=routines)


def tagged(classes: Mapping[str, Class], tags: Callable[[Class], Iterable[str]]) -> dict[str, Class]:
    """The same classes, for which `is_a` also holds of their `tags`."""
    return {key: replace(cls, conforms=cls.conforms.union(tags(cls))) for key, cls in classes.items()}


def is_a(reference: Expr, tag: str) -> Expr:
    return Op("is_a", (reference, Const(tag)), Sort.BOOL)


def runnable(old: Instruction) -> Block:
    """The instruction, without what only the fixpoint understands."""
    if isinstance(old, core.Load) and old.field == core.ANY_OBJECT:
        return (core.Unsupported(old.position, "a result of unknown code, which may be any object"),)
    return () if isinstance(old, core.Point) else (old,)


def with_marks(program: Program) -> Program:
    """Marks the user's branches and loops with inputs that have one value, so that a schedule shows them.

    The body of a `Rescue` is marked too, which tells the loops that an exception has left.
    """
    starts = {
        each.position
        for routine in program.routines.values()
        for each in instructions(routine.body)
        if isinstance(each, core.Point)
    }

    def rewrite(routine: Routine, old: Instruction) -> Iterable[Instruction]:
        def mark(origin: str) -> Instruction:
            return core.Input(old.position, Var("$mark", Sort.INT), origin, 0, 0)

        match old:
            case core.If() if old.position in starts or any(isinstance(i, core.Point) for i in old.then):
                return [replace(old, then=(mark(THEN), *old.then), otherwise=(mark(ELSE), *old.otherwise))]
            case core.Loop() if old.position in starts or any(isinstance(i, core.Point) for i in old.body):
                return [mark(LOOP), replace(old, body=(mark(ITERATION), *old.body)), mark(LOOP_LEFT)]
            case core.Rescue():
                body = (mark(ATTEMPT), *old.body, mark(ATTEMPT_LEFT))
                return [replace(old, body=body, handler=(mark(ATTEMPT_LEFT), *old.handler))]
        return [old]

    return rewritten(program, rewrite)
