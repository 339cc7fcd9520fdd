"""Instrumentation of a core program: marks that explain a witness, and the heap that a routine is given."""

from collections.abc import Callable, Collection, Iterable, Mapping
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

_GIVEN = "(given)"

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


def with_given_heap(program: Program, given: Collection[str]) -> Program:
    """Gives each attribute of a `given` object any initial value, by an input at its first read."""
    names = {name for key in given for name in program.classes[key].fields}
    settled = Var("$settled", Sort.BOOL)

    def rewrite(routine: Routine, old: Instruction) -> Iterable[Instruction]:
        if not isinstance(old, core.Load | core.Store) or old.field.name not in names:
            return [old]
        at, holder = old.position, old.source if isinstance(old, core.Load) else old.object
        flag = core.Field(f"{old.field.name}$settled", Sort.BOOL)
        code: Block = (core.Store(at, holder, flag, Const(True)),)
        if isinstance(old, core.Load):
            code = (core.Load(at, settled, holder, flag), core.If(at, settled, (), code + _any_value(old)))
        return [core.If(at, is_a(holder, _GIVEN), code), old]

    classes = tagged(program.classes, lambda cls: [_GIVEN] if cls.key in given else [])
    return replace(rewritten(program, rewrite), classes=classes)


def _any_value(load: core.Load) -> Block:
    at, field, decided = load.position, load.field, Var("$decided", Sort.BOOL)
    if field.sort is Sort.REF:
        cleared = core.Store(at, load.source, field, Const(None))
        return core.Input(at, decided, f"the test `{field.name} = Void`"), core.If(at, decided, (cleared,))
    if field.sort is Sort.SEQ:
        filled = core.Unsupported(at, "the items of a container that exists before the routine starts")
        return core.Input(at, decided, "the test whether a container has items"), core.If(
            at, decided, (filled,)
        )
    value = Var(f"$any {field.sort.value}", field.sort)
    return core.Input(at, value, f"the attribute `{field.name}`"), core.Store(at, load.source, field, value)
