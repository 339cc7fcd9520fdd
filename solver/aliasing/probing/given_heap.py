"""The heap that a routine is given, as inputs that the bounded engine can choose."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Class, Const, Expr, Instruction, Op, Program, Routine, Sort, Var
from scoopcheck.frontend.source import Position
from scoopcheck.solver.aliasing.probing.instrumentation import is_a, rewritten, tagged

_GIVEN, _FITS = "(given)", "(fits) "
_MET, _POOL = core.Field("met$", Sort.SEQ), Var("$met", Sort.SEQ)
_EARLIER = Var("$earlier", Sort.REF)
_MOST_MET = 63


def with_given_heap(program: Program, given: Collection[str], shares: bool = False) -> Program:
    """Gives each attribute of a `given` object any initial value, by an input at its first read.

    If the heap `shares`, that value or an argument may be an object that was met before.
    """
    names = {name for key in given for name in program.classes[key].fields}
    settled, sharing = Var("$settled", Sort.BOOL), _Sharing(program, given)

    def rewrite(routine: Routine, old: Instruction) -> Iterable[Instruction]:
        if shares and isinstance(old, core.Create) and old.cls in given:
            return [old, *sharing.argument(old)]
        if not isinstance(old, core.Load | core.Store) or old.field.name not in names:
            return [old]
        at, holder = old.position, old.source if isinstance(old, core.Load) else old.object
        flag = core.Field(f"{old.field.name}$settled", Sort.BOOL)
        code: Block = (core.Store(at, holder, flag, Const(True)),)
        if isinstance(old, core.Load):
            code += sharing.any_value(old, shares)
            code = (core.Load(at, settled, holder, flag), core.If(at, settled, (), code))
        return [core.If(at, is_a(holder, _GIVEN), code), old]

    classes = tagged(program.classes, lambda cls: [_GIVEN, *sharing.tags(cls)] if cls.key in given else [])
    routines = dict(rewritten(program, rewrite).routines)
    root = routines[program.root_routine]
    if shares:
        routines[root.key] = replace(root, body=(*_met(root.position, core.CURRENT), *root.body))
    return replace(program, routines=routines, classes=classes)


class _Sharing:
    """Writes the code that chooses what a field or an argument started with."""

    def __init__(self, program: Program, given: Collection[str]) -> None:
        self._classes = [program.classes[key] for key in sorted(given)]
        self._expanded = {cls.key for cls in self._classes if cls.expanded}
        # Sharing an object that an equation has put into a field would break that equation.
        self._has_equations = any(
            isinstance(it, core.Store) for it in program.routines[program.root_routine].body
        )

    def tags(self, cls: Class) -> list[str]:
        """Those of the classes in whose place its objects may stand, and those of its own links."""
        fits = [each.key for each in self._classes if cls.key in each.stands_for and not cls.expanded]
        return [*(_FITS + key for key in fits), *(f"({name}) {key}" for name, key in cls.links.items())]

    def argument(self, made: core.Create) -> Block:
        at, target = made.position, made.target
        choice = (
            ()
            if self._has_equations
            else _one_met(at, target, [is_a(_EARLIER, _FITS + made.cls)], "an argument")
        )
        return (*choice, *_met(at, target))

    def any_value(self, load: core.Load, shares: bool) -> Block:
        at, field, decided = load.position, load.field, Var("$decided", Sort.BOOL)
        if field.sort is Sort.SEQ:
            filled = core.Unsupported(at, "the items of a container that exists before the routine starts")
            return core.Input(at, decided, "the test whether a container has items"), core.If(
                at, decided, (filled,)
            )
        value = Var(f"$any {field.sort.value}", field.sort)
        store = core.Store(at, load.source, field, value)
        if field.sort is not Sort.REF:
            return core.Input(at, value, f"the attribute `{field.label}`"), store
        linked = sorted({cls.links[field.name] for cls in self._classes if field.name in cls.links})
        if not self._expanded.isdisjoint(linked):
            return ()
        own = core.Load(at, value, load.source, field)
        fits = [
            Op("and", (is_a(load.source, f"({field.name}) {key}"), is_a(_EARLIER, _FITS + key)), Sort.BOOL)
            for key in linked
        ]
        shared = (own, *_one_met(at, value, fits, f"`{field.label}`"), store, *_met(at, value))
        cleared = core.Store(at, load.source, field, Const(None))
        return (
            core.Input(at, decided, f"the test `{field.label} = Void`"),
            core.If(at, decided, (cleared,), shared if shares else ()),
        )


def _met(at: Position, held: Var) -> Block:
    """Adds an object to those that were met."""
    count = Op("count", (_POOL,), Sort.INT)
    longer = Op("insert", (_POOL, Op("add", (count, Const(1)), Sort.INT), held), Sort.SEQ)
    return core.Load(at, _POOL, core.Statics(), _MET), core.Store(at, core.Statics(), _MET, longer)


def _one_met(at: Position, target: Var, fits: Iterable[Expr], what: str) -> Block:
    """Lets `target` hold, instead, any object that was met and of which one of these conditions holds."""
    number = Var("$number", Sort.INT)
    code: Block = (
        core.Assign(at, _EARLIER, Op("item", (_POOL, number), Sort.REF)),
        *(core.If(at, condition, (core.Assign(at, target, _EARLIER),)) for condition in fits),
    )
    bounds = (
        Op("lt", (Const(0), number), Sort.BOOL),
        Op("le", (number, Op("count", (_POOL,), Sort.INT)), Sort.BOOL),
    )
    return (
        core.Load(at, _POOL, core.Statics(), _MET),
        core.Input(
            at, number, f"the choice of {what} (0: its own; n: the nth met, from `Current`)", 0, _MOST_MET
        ),
        core.If(at, Op("and", bounds, Sort.BOOL), code),
    )
