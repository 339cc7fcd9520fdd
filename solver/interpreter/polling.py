"""Finds the polling loops: those of the user's loops whose exit depends on another region.

The exit test is sliced backwards, by data and by control, through the code that the loop runs in its own
region. The loop polls if the slice has a separate query, or an attribute that a separate call from outside
changes. The slice ignores the order of instructions, and knows an attribute by its class and its name.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from scoopcheck.frontend import core, traversal
from scoopcheck.frontend.core import CURRENT, Sort, Var

_Attribute: TypeAlias = tuple[str, str]
"""The key of a class, and the name of a field. The empty key stands for the classes that are not known."""

_CURSOR_FIELDS = ("index", "position")
"""How the names end in which the built-in classes keep the position of a cursor."""


def polling_loops(program: core.Program) -> frozenset[core.Loop]:
    return frozenset(_Analysis(program).polling_loops())


def has_polling_loop(program: core.Program) -> bool:
    return any(_Analysis(program).polling_loops())


@dataclass(eq=False)
class _Body:
    """The code of a routine or of a loop, with the variables that decide whether each part runs."""

    routine: core.Routine
    guards: dict[core.Instruction, frozenset[Var]] = field(default_factory=dict)
    writers: dict[Var, list[core.Instruction]] = field(default_factory=lambda: defaultdict(list))

    def add(self, block: core.Block, guards: frozenset[Var] = frozenset()) -> "_Body":
        pending = [(block, guards)]
        while pending:
            block, guards = pending.pop()
            for it in block:
                self.guards[it] = guards
                for var in traversal.writes(it):
                    self.writers[var].append(it)
                if isinstance(it, core.Rescue):
                    # Whatever the body computes may decide whether it raises.
                    parts = traversal.instructions(it.body)
                    used = {
                        var for part in parts for var in (*traversal.reads(part), *traversal.writes(part))
                    }
                    pending += (it.body, guards | used), (it.handler, guards | used)
                else:
                    inner = (
                        guards.union(traversal.reads(it)) if isinstance(it, core.If | core.Loop) else guards
                    )
                    pending += ((child, inner) for child in traversal.children(it))
        return self

    @cached_property
    def separate(self) -> set[Var]:
        """The variables that the routine reserves, and the references that it gets from those."""
        reserves = (it for it in self.guards if isinstance(it, core.Reserve))
        found = {var for it in reserves for var in traversal.variables(it.objects)} - {CURRENT}
        size = 0
        while len(found) > size:
            size = len(found)
            for it in self.guards:
                if isinstance(it, core.Assign | core.Call) and it.target and it.target.sort is Sort.REF:
                    source = it.value if isinstance(it, core.Assign) else it.receiver
                    if not found.isdisjoint(traversal.variables([source])):
                        found.add(it.target)
        return found

    def created_class(self, expr: core.Expr) -> str | None:
        """The class of a variable that only ever has an object that this very call has made."""
        if isinstance(expr, Var) and expr not in self.routine.params:
            match self.writers.get(expr):
                case [core.Create(cls=cls)]:
                    return cls
        return None


class _Need(NamedTuple):
    """The slice needs a variable; without one, whether the body runs at all.

    It goes on into the `callers` of the body, unless it has come from one of them.
    """

    body: _Body
    var: Var | None
    callers: bool


class _Analysis:
    def __init__(self, program: core.Program) -> None:
        self._program = program
        self._methods: dict[str, set[str]] = defaultdict(set)
        self._changers: dict[_Attribute, set[str]] = {}
        for cls in program.classes.values():
            for name, routine in cls.methods.items():
                self._methods[name].add(routine)
        self._bodies = {key: _Body(it).add(it.body) for key, it in program.routines.items()}
        self._calls = {
            key: [it for it in body.guards if isinstance(it, core.Call)] for key, body in self._bodies.items()
        }
        # Calls within a region, and the routines that are called from outside.
        self._callers: dict[str, list[tuple[_Body, core.Call]]] = defaultdict(list)
        self._called_from_outside: set[str] = set()
        for key, body in self._bodies.items():
            for call in self._calls[key]:
                if self._is_separate(body, call):
                    self._called_from_outside.update(self._callees(call))
                else:
                    for callee in self._callees(call):
                        self._callers[callee].append((body, call))
        # Built-in code, such as that of an agent, only passes a call on.
        pending = list(self._called_from_outside)
        while pending:
            if self._bodies[key := pending.pop()].routine.position.source.builtin:
                further = {each for call in self._calls[key] for each in self._callees(call)}
                pending += further - self._called_from_outside
                self._called_from_outside |= further

    def polling_loops(self) -> Iterator[core.Loop]:
        for body in self._bodies.values() if self._called_from_outside else ():
            for it in body.guards:
                if isinstance(it, core.Loop) and not it.position.source.builtin and self._polls(body, it):
                    yield it

    def _polls(self, around: _Body, loop: core.Loop) -> bool:
        own = _Body(around.routine).add((*loop.test, *loop.body))
        pending = [_Need(own, var, True) for var in traversal.variables([loop.until])]
        seen: set[_Need | _Attribute] = set()
        reached: set[str] | None = None

        def within(
            sites: Iterable[tuple[_Body, core.Instruction]],
        ) -> Iterator[tuple[_Body, core.Instruction]]:
            nonlocal reached
            reached = self._reached_from(own) if reached is None else reached
            for body, it in sites:
                if it in own.guards:
                    yield own, it
                if body.routine.key in reached:
                    yield body, it

        def need(body: _Body, it: core.Instruction, callers: bool) -> None:
            needed = (*traversal.reads(it), *body.guards[it], None)
            pending.extend(_Need(body, var, callers) for var in needed)

        while pending:
            if (wanted := pending.pop()) in seen:
                continue
            seen.add(wanted)
            body, var, callers = wanted
            if var is None and callers and body is not own:
                for site in within(self._callers[body.routine.key]):
                    need(*site, True)
            for it in body.writers.get(var, ()) if var else ():
                need(body, it, callers)
                if isinstance(it, core.Call):
                    if self._is_separate(body, it):
                        return True
                    callees = (self._bodies[key] for key in self._callees(it))
                    pending += (_Need(callee, callee.routine.result, False) for callee in callees)
                elif isinstance(it, core.Load):
                    for attribute in self._attributes(body, it.source, it.field) - seen:
                        seen.add(attribute)
                        stores = list(within(self._stores[attribute]))
                        # The position of a cursor that the loop itself moves is no news from outside.
                        is_cursor = it.position.source.builtin and it.field.name.endswith(_CURSOR_FIELDS)
                        if not (is_cursor and stores) and self._changes_from_outside(attribute, around):
                            return True
                        for site in stores:
                            need(*site, True)
        return False

    def _callees(self, call: core.Call) -> Iterable[str]:
        return self._methods[call.name] if call.dynamic else (call.name,)

    def _is_separate(self, body: _Body, call: core.Call) -> bool:
        separate = self._bodies[body.routine.key].separate
        return bool(separate) and not separate.isdisjoint(traversal.variables([call.receiver]))

    def _reached_from(self, start: _Body) -> set[str]:
        """The routines that some code may run in its own region."""
        reached: set[str] = set()
        pending = [(start, it) for it in start.guards if isinstance(it, core.Call)]
        while pending:
            body, call = pending.pop()
            for key in () if self._is_separate(body, call) else self._callees(call):
                if key not in reached:
                    reached.add(key)
                    pending += ((self._bodies[key], it) for it in self._calls[key])
        return reached

    def _changes_from_outside(self, attribute: _Attribute, around: _Body) -> bool:
        """Whether a separate call changes it, other than one that may itself run the loop."""
        if attribute not in self._changers:
            stores = self._stores[attribute]
            self._changers[attribute] = self._outside_calls(
                (body, it.object == CURRENT) for body, it in stores if not body.created_class(it.object)
            )
        changers = self._changers[attribute]
        return bool(changers and changers - self._outside_calls([(around, False)]))

    def _outside_calls(self, starts: Iterable[tuple[_Body, bool]]) -> set[str]:
        """The routines that are called from outside, and lead to these bodies.

        Where the flag says that only the body's `Current` matters, a call on a new object leads nowhere.
        """
        seen = set(starts)
        pending = list(seen)
        while pending:
            body, on_current = pending.pop()
            for caller, call in self._callers[body.routine.key]:
                step = caller, on_current and call.receiver == CURRENT
                if step not in seen and not (on_current and caller.created_class(call.receiver)):
                    seen.add(step)
                    pending.append(step)
        return {body.routine.key for body, _ in seen} & self._called_from_outside

    def _attributes(self, body: _Body, holder: core.Expr, it: core.Field) -> set[_Attribute]:
        classes = self._known_classes(body, holder) or {"", *self._owners[it.name]}
        return {(cls, it.name) for cls in classes}

    def _known_classes(self, body: _Body, holder: core.Expr) -> set[str]:
        """Empty if `holder` may be of any class."""
        classes = self._classes_of_current[body.routine.key]
        return classes if holder == CURRENT and "" not in classes else set()

    @cached_property
    def _owners(self) -> dict[str, set[str]]:
        """For the name of each field, the classes in whose objects it is known to be read or written."""
        owners: dict[str, set[str]] = defaultdict(set)
        for body in self._bodies.values():
            for it in body.guards:
                if isinstance(it, core.Load | core.Store):
                    holder = it.source if isinstance(it, core.Load) else it.object
                    owners[it.field.name] |= self._known_classes(body, holder)
        return owners

    @cached_property
    def _stores(self) -> dict[_Attribute, list[tuple[_Body, core.Store]]]:
        stores = defaultdict(list)
        for body in self._bodies.values():
            for it in body.guards:
                if isinstance(it, core.Store):
                    for attribute in self._attributes(body, it.object, it.field):
                        stores[attribute].append((body, it))
        return stores

    @cached_property
    def _classes_of_current(self) -> dict[str, set[str]]:
        """For each routine, the classes of the objects that it runs on. The empty key stands for any."""
        program = self._program
        pending = [(key, cls.key) for cls in program.classes.values() for key in cls.methods.values()]
        pending.append((program.root_routine, program.root_class))
        for body in self._bodies.values():
            for it in body.guards:
                if isinstance(it, core.CreateRegion):
                    pending.append((it.routine, it.cls))
                elif isinstance(it, core.Call) and not it.dynamic and it.receiver != CURRENT:
                    pending.append((it.name, body.created_class(it.receiver) or ""))
        classes: dict[str, set[str]] = defaultdict(set)
        while pending:
            key, cls = pending.pop()
            if cls not in classes[key]:
                classes[key].add(cls)
                pending += (
                    (it.name, cls) for it in self._calls[key] if not it.dynamic and it.receiver == CURRENT
                )
        return classes
