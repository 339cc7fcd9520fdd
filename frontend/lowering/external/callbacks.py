"""Finds out whether code with no source could call back a routine that reserves or waits.

Such code can call the routines of the objects that it is handed, of those that they hold, and of its own
heirs. These routines are lowered on the side, with all that they reach, and searched for a reservation.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from scoopcheck.frontend import core, traversal
from scoopcheck.frontend.lowering.emission.scope import Builder
from scoopcheck.frontend.lowering.features import routines
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import EiffelClass, Member
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.types import Type


def settle(builder: Builder) -> None:
    """Marks the types that may reserve when handed over, and stops the calls whose heir may."""
    if not (builder.handed_over or builder.inherited_calls):
        return
    callbacks = _Callbacks(builder)
    callbacks.search()
    builder.may_reserve = callbacks.reserving_types
    for key, type_ in builder.inherited_calls.items():
        if hook := callbacks.reserving_hooks.get(key):
            stub = builder.routines[key]
            called = f"{stub.owner}.{stub.name}"
            reason = f"{called}, which has no source and may call {type_.cls.name}.{hook.name}"
            builder.routines[key] = replace(
                stub, body=(core.Unsupported(stub.position, reason, core.Remedy(called)),)
            )


class _Callbacks:
    """What the routines of a finished program's types can do, whether or not the program calls them.

    `reserving_types` has the keys of the types handed over that may reserve, or can hold an object that may.
    `reserving_hooks` has, for an inherited call, a routine of the heir that may.
    """

    def __init__(self, program: Builder) -> None:
        self.reserving_types: set[str] = set()
        self.reserving_hooks: dict[str, Member] = {}
        self._program = program
        self._universe = program.universe
        self._side = self._side_builder()
        self._invalid: set[tuple[str, str]] = set()
        # These hold for one round.
        self._reachable: list[Type] = []
        self._quiet: set[str] = set()
        self._conforming: dict[str, list[Type]] = {}

    def _side_builder(self) -> Builder:
        program = self._program
        options = replace(program.options, points=False)
        side = Builder(program.universe, options, program.deadline, program.recursion)
        # The verdict rests on the stubs and assumptions that only a callback reaches, too.
        side.lowered, side.relied_on = program.lowered, program.relied_on
        side.agents.update(program.agents)
        for type_ in program.instances.values():
            side.instantiate(type_)
        return side

    def search(self) -> None:
        """Goes round until nothing is new: a callback may create objects, and hand them over in its turn."""
        before = None
        while before != (before := self._progress()):
            self._quiet.clear()
            self._conforming.clear()
            self._reachable = self._reachable_types()
            self._search_types()
            self._search_hooks()

    def _progress(self) -> tuple[int, ...]:
        found = (self.reserving_types, self.reserving_hooks, self._invalid)
        return tuple(map(len, (*found, self._side.routines, self._side.instances)))

    def _search_types(self) -> None:
        types = {
            type_.key: type_
            for builder in (self._program, self._side)
            for static in builder.handed_over.values()
            for type_ in self._instances(static)
            if type_.key in builder.instances
        }
        holders: dict[str, list[str]] = {}
        found, waiting = [], list(types.values())
        for type_ in waiting:
            parts = self._parts(type_)
            if (
                type_.key in self.reserving_types
                or any(part.separate for part in parts)
                or self._first_reserving(type_, self._callable(type_))
            ):
                found.append(type_.key)
                continue
            for held in (held for part in parts if not part.is_basic for held in self._instances(part)):
                holders.setdefault(held.key, []).append(type_.key)
                if held.key not in types:
                    types[held.key] = held
                    waiting.append(held)
        for key in found:
            found += holders.pop(key, ())
        self.reserving_types.update(found)

    def _reachable_types(self) -> list[Type]:
        """All types but those that only callbacks create, and only to call them."""
        local, escaping = set[str](), set(self._program.instances)
        giving_current = set()
        for routine in self._side.routines.values():
            steps = list(traversal.instructions(routine.body))
            if not routine.position.source.builtin and _escapes(core.CURRENT, steps, routine.result):
                giving_current.add(routine.owner)
            for step in steps:
                if isinstance(step, core.Create) and step.cls not in escaping:
                    (escaping if _escapes(step.target, steps, routine.result) else local).add(step.cls)
        local -= escaping
        return [
            type_
            for key, type_ in self._side.instances.items()
            if key not in local or any(cls.name in giving_current for cls in type_.cls.ancestors)
        ]

    def _search_hooks(self) -> None:
        for builder in (self._program, self._side):
            calls = [(key, builder.routines[key], type_) for key, type_ in builder.inherited_calls.items()]
            for key, stub, type_ in calls:
                if key in self.reserving_hooks or builder.is_harmless(f"{stub.owner}.{stub.name}"):
                    continue
                if hook := self._first_reserving(type_, list(_possible_hooks(type_.cls))):
                    self.reserving_hooks[key] = hook

    def _instances(self, static: Type) -> list[Type]:
        if static.key not in self._conforming:
            self._conforming[static.key] = [
                type_
                for type_ in self._reachable
                if (
                    type_.cls.absent_ancestor
                    if static.cls.absent
                    else may_conform(self._universe, type_, static.plain)
                )
            ]
        return self._conforming[static.key]

    def _is_agent(self, type_: Type) -> bool:
        return type_.key in self._side.agents

    def _parts(self, type_: Type) -> list[Type]:
        if self._is_agent(type_):
            return []
        parts = [*type_.generics, *self._universe.attributes(type_).values()]
        for part in parts:
            if part.sort is core.Sort.SEQ:
                parts += part.generics
        return parts

    def _callable(self, type_: Type) -> list[Member]:
        if self._is_agent(type_):
            return [lookup.of_kernel(self._universe, type_, "ROUTINE", "apply").member]
        return list(_own_routines(type_.cls))

    def _first_reserving(self, type_: Type, members: list[Member]) -> Member | None:
        """One of these routines of `type_` that may reserve or wait, if any does."""
        for member in members:
            if any(formal.separate for formal in self._universe.signature(type_, member).parameters):
                return member
        # Code with no source can hand an external routine only what it has already.
        return next((it for it in members if not _is_foreign(it) and self._reserves(type_, it)), None)

    def _reserves(self, type_: Type, member: Member) -> bool:
        if (type_.key, member.name) in self._invalid:
            return True
        key = routines.routine_for(self._side, type_, member, self._side.options.contracts)
        if key in self._quiet:
            return False
        try:
            self._side.run()
        except InputError:
            # The program does not reach this code, so the error is none of its own.
            self._invalid.add((type_.key, member.name))
            self._side = self._side_builder()
            return True
        reached = []
        for each in self._side.call_graph().reached(key, self._quiet):
            if self._may_wait(self._side.routines[each]):
                return True
            reached.append(each)
        self._quiet.update(reached)
        return False

    def _may_wait(self, routine: core.Routine) -> bool:
        """Whether it reserves, or does something that is not modelled, as `lock` of a mutex."""
        return routine.key in self.reserving_hooks or any(
            isinstance(step, core.Reserve)
            or (isinstance(step, core.Unsupported) and self._may_hide_a_wait(step, routine))
            for step in traversal.instructions(routine.body)
        )

    def _may_hide_a_wait(self, step: core.Unsupported, routine: core.Routine) -> bool:
        if handed := self._side.handed_over.get(step):
            # A value of an inferred type comes from code with no source, which thus gets nothing new.
            instances = [] if handed.is_inferred else self._instances(handed)
            return any(type_.key in self.reserving_types for type_ in instances)
        # A built-in routine that waits is not modelled at all. One that stops in a branch guards a rare case.
        is_guard = step.is_guard or (step.position.source.builtin and routine.position.source.builtin)
        return not is_guard or any(step is each for each in routine.body)


def _escapes(created: core.Var, steps: list[core.Instruction], result: core.Var | None) -> bool:
    """Whether a routine with these steps may store the object, pass it on or return it."""
    aliases = [created]
    for alias in aliases:
        for step in steps:
            if alias not in traversal.reads(step) or isinstance(step, core.If | core.Load):
                continue
            if isinstance(step, core.Assign):
                aliases += [step.target] * (step.target not in aliases)
            elif alias in traversal.variables(_passed_on(step)):
                return True
    return result in aliases


def _passed_on(step: core.Instruction) -> Iterable[core.Expr]:
    match step:
        case core.Call():
            return step.args
        case core.Store():
            return [step.value]
        case core.Create():
            return [value for _, value in step.fields]
    return traversal.operands(step)


def _is_foreign(member: Member) -> bool:
    return member.text.is_external and not member.text.is_builtin


def _own_routines(cls: EiffelClass) -> Iterator[Member]:
    for member in cls.members.values():
        if member.text.writer.written_by_user and member.text.feature.kind == "routine":
            yield member


def _possible_hooks(cls: EiffelClass) -> Iterator[Member]:
    """The user's routines that may redefine or effect a feature of an absent ancestor."""
    heirs = [ancestor for ancestor in cls.ancestors if ancestor.written_by_user]
    creators = {creator.name for heir in heirs for creator in heir.decl.creators or ()}
    redefined = {name.name for heir in heirs for _, clause in heir.parents for name in clause.redefines}
    for member in _own_routines(cls):
        routine = member.text.definition.routine
        # A redeclaration can only have `require else`.
        is_new = member.name in creators or (routine and routine.precondition and not routine.require_else)
        if member.name in redefined or not is_new:
            yield member
