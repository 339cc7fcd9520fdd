"""Rewrites of a core program that let the solver answer alias queries, and explain its answers."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Class, Const, Expr, Instruction, Op, Program, Routine, Sort, Var

THEN, ELSE, LOOP, ITERATION, LOOP_LEFT = MARKS = ("$then", "$else", "$loop", "$iteration", "$loop left")
"""The origins of the inputs that `with_marks` adds."""

_GIVEN = "(given)"

Rewrite = Callable[[Routine, Instruction], Iterable[Instruction]]


def rewritten(program: Program, rewrite: Rewrite) -> Program:
    """Puts what `rewrite` gives in the place of each instruction, innermost first."""

    def block(routine: Routine, code: Block) -> Block:
        return tuple(new for old in code for new in rewrite(routine, inside(routine, old)))

    def inside(routine: Routine, old: Instruction) -> Instruction:
        match old:
            case core.If():
                return replace(old, then=block(routine, old.then), otherwise=block(routine, old.otherwise))
            case core.Loop():
                return replace(old, test=block(routine, old.test), body=block(routine, old.body))
            case core.Reserve():
                clauses = tuple(replace(c, code=block(routine, c.code)) for c in old.precondition.clauses)
                precondition = replace(old.precondition, clauses=clauses)
                return replace(old, precondition=precondition, body=block(routine, old.body))
            case core.Once():
                return replace(old, body=block(routine, old.body))
        return old

    routines = {key: replace(each, body=block(each, each.body)) for key, each in program.routines.items()}
    return replace(program, routines=routines)


def tagged(classes: Mapping[str, Class], tags: Callable[[Class], Iterable[str]]) -> dict[str, Class]:
    """The same classes, for which `is_a` also holds of their `tags`."""
    return {key: replace(cls, conforms=cls.conforms.union(tags(cls))) for key, cls in classes.items()}


def is_a(reference: Expr, tag: str) -> Expr:
    return Op("is_a", (reference, Const(tag)), Sort.BOOL)


def with_marks(program: Program) -> Program:
    """The user's branches and loops read inputs that have one value, so that a schedule shows them."""
    starts = {
        each.position
        for routine in program.routines.values()
        for each in core.instructions(routine.body)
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
        return [old]

    return rewritten(program, rewrite)


def with_any_start(program: Program, given: Collection[str]) -> Program:
    """Inputs decide what an attribute of a `given` object starts as, when it is first read."""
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
