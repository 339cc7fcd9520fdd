"""The heap that a routine is given, as inputs that the bounded engine can choose."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Class, Const, Expr, Instruction, Op, Program, Routine, Sort, Var
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.traversal import instructions
from scoopcheck.solver.aliasing.probing.instrumentation import is_a, rewritten, tagged

_GIVEN, _FITS = "(given)", "(fits) "
_DECIDED, _EARLIER = Var("$decided", Sort.BOOL), Var("$earlier", Sort.REF)


def with_given_heap(program: Program, given: Collection[str], shares: bool = False) -> Program:
    """Gives each attribute of a `given` object any initial value, by an input at its first read.

    If the heap `shares`, that value or an argument may also be one of some objects that were met before.
    """
    names = {name for key in given for name in program.classes[key].fields}
    settled, choices = Var("$settled", Sort.BOOL), _Choices(program, given, shares)

    def rewrite(routine: Routine, old: Instruction) -> Iterable[Instruction]:
        if shares and isinstance(old, core.Create) and old.cls in given:
            return [old, *choices.argument(old)]
        if not isinstance(old, core.Load | core.Store) or old.field.name not in names:
            return [old]
        at, holder = old.position, old.source if isinstance(old, core.Load) else old.object
        flag = core.Field(f"{old.field.name}$settled", Sort.BOOL)
        code: Block = (core.Store(at, holder, flag, Const(True)),)
        if isinstance(old, core.Load):
            code += choices.any_value(old)
            code = (core.Load(at, settled, holder, flag), core.If(at, settled, (), code))
        return [core.If(at, is_a(holder, _GIVEN), code), old]

    classes = tagged(program.classes, lambda cls: [_GIVEN, *choices.tags(cls)] if cls.key in given else [])
    routines = dict(rewritten(program, rewrite).routines)
    root = routines[program.root_routine]
    if shares:
        routines[root.key] = replace(
            root, body=(_remember(root.position, "`Current`", core.CURRENT), *root.body)
        )
    return replace(program, routines=routines, classes=classes)


class _Choices:
    """Writes the code that chooses what a field or an argument started with.

    The objects that may be shared are `Current`, the arguments, and the last that was read from each field.
    A choice among all would be much harder to solve.
    """

    def __init__(self, program: Program, given: Collection[str], shares: bool) -> None:
        root = program.routines[program.root_routine].body
        made = [each for each in root if isinstance(each, core.Create) and each.cls in given]
        self._classes, self._shares = (
            _with_objects(program, [program.root_class, *(it.cls for it in made)]),
            shares,
        )
        self._arguments = {each: f"argument object {number}" for number, each in enumerate(made, 1)}
        # To share an object that an equation has put into a field would break that equation.
        self._has_equations = any(isinstance(each, core.Store) for each in root)
        code = (each for routine in program.routines.values() for each in instructions(routine.body))
        read = {each.field.name: each.field for each in code if isinstance(each, core.Load)}
        self._met = {"`Current`": [program.root_class]} | {
            name: [it.cls] for it, name in self._arguments.items()
        }
        for field in read.values():
            self._met.setdefault(_last_read(field), []).extend(self._linked(field))

    def tags(self, cls: Class) -> list[str]:
        """Those of the classes in whose place its objects may stand, and those of its own links."""
        fits = [key for key in self._classes if self._fits(cls.key, key)] if self._shares else []
        return [*(_FITS + key for key in fits), *(f"({name}) {key}" for name, key in cls.links.items())]

    def argument(self, made: core.Create) -> Block:
        at, target, name = made.position, made.target, self._arguments[made]
        choice = () if self._has_equations else self._one_met(at, target, name, {made.cls: Const(True)})
        return (*choice, _remember(at, name, target))

    def any_value(self, load: core.Load) -> Block:
        at, field = load.position, load.field
        if field.sort is Sort.SEQ:
            filled = core.Unsupported(at, "the items of a container that exists before the routine starts")
            return _perhaps(at, "the test whether a container has items", (filled,))
        value = Var(f"$any {field.sort.value}", field.sort)
        store = core.Store(at, load.source, field, value)
        if field.sort is not Sort.REF:
            return core.Input(at, value, f"the attribute `{field.label}`"), store
        linked = self._linked(field)
        if any(self._classes[key].expanded for key in linked):
            return ()
        shared: Block = ()
        if self._shares:
            wanted = {key: is_a(load.source, f"({field.name}) {key}") for key in linked}
            choice = self._one_met(at, value, f"`{field.label}`", wanted)
            own = core.Load(at, value, load.source, field)
            shared = (own, *choice, store, _remember(at, _last_read(field), value))
        cleared = core.Store(at, load.source, field, Const(None))
        return _perhaps(at, f"the test `{field.label} = Void`", (cleared,), shared)

    def _one_met(self, at: Position, target: Var, what: str, wanted: Mapping[str, Expr]) -> Block:
        """Lets `target` hold, instead, an object that was met. `wanted` says when it must fit each class."""
        code: list[Instruction] = []
        for name, held in self._met.items():
            fits: Expr = Const(False)
            for key, when in wanted.items():
                if any(self._fits(each, key) for each in held):
                    fits = Op(
                        "or", (fits, Op("and", (when, is_a(_EARLIER, _FITS + key)), Sort.BOOL)), Sort.BOOL
                    )
            if isinstance(fits, Op):
                taken = _perhaps(
                    at, f"the test whether {what} is {name}", (core.Assign(at, target, _EARLIER),)
                )
                code += core.Load(at, _EARLIER, core.Statics(), _slot(name)), core.If(at, fits, taken)
        return tuple(code)

    def _linked(self, field: core.Field) -> list[str]:
        holders = (cls for cls in self._classes.values() if field.name in cls.fields)
        return sorted({cls.links[field.name] for cls in holders if field.name in cls.links})

    def _fits(self, key: str, wanted: str) -> bool:
        return (
            key in self._classes
            and key in self._classes[wanted].stands_for
            and not self._classes[key].expanded
        )


def _with_objects(program: Program, keys: list[str]) -> dict[str, Class]:
    """These classes and those that their attributes lead to. No input makes an object of an heir."""
    found: dict[str, Class] = {}
    for key in keys:
        if key not in found:
            cls = found[key] = program.classes[key]
            keys += (linked for name, linked in cls.links.items() if name in cls.fields)
    return found


def _perhaps(at: Position, origin: str, then: Block, otherwise: Block = ()) -> Block:
    return core.Input(at, _DECIDED, origin), core.If(at, _DECIDED, then, otherwise)


def _last_read(field: core.Field) -> str:
    return f"the last `{field.label}`"


def _slot(name: str) -> core.Field:
    return core.Field(f"met$ {name}", Sort.REF)


def _remember(at: Position, name: str, held: Var) -> Instruction:
    return core.Store(at, core.Statics(), _slot(name), held)
