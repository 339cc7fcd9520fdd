"""Finds out whether code with no source could call back a routine that reserves or waits.

Such code can call the routines of the objects that it is handed, of those that they hold, and of its own
heirs. These routines are lowered on the side, with all that they reach, and searched for a reservation.
"""

from collections.abc import Iterator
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
    builder.may_reserve = callbacks.reserving_types()
    for key, type_ in builder.inherited_calls.items():
        stub = builder.routines[key]
        called = f"{stub.owner}.{stub.name}"
        hooks = [] if builder.is_harmless(called) else list(_possible_hooks(type_.cls))
        if hook := callbacks.first_reserving(type_, hooks):
            reason = f"{called}, which has no source and may call {type_.cls.name}.{hook.name}"
            builder.routines[key] = replace(
                stub, body=(core.Unsupported(stub.position, reason, core.Remedy(called)),)
            )


class _Callbacks:
    """What the routines of a finished program's types can do, whether or not the program calls them."""

    def __init__(self, program: Builder) -> None:
        self._program = program
        self._universe = program.universe
        self._side = self._side_builder()

    def _side_builder(self) -> Builder:
        program = self._program
        options = replace(program.options, points=False)
        side = Builder(program.universe, options, program.deadline, program.recursion)
        side.agents.update(program.agents)
        for type_ in program.instances.values():
            side.instantiate(type_)
        return side

    def reserving_types(self) -> set[str]:
        """The keys of the types handed over that may reserve, or that can hold an object that may."""
        types = {t.key: t for static in self._program.handed_over.values() for t in self._instances(static)}
        holders: dict[str, list[str]] = {}
        found, waiting = [], list(types.values())
        for type_ in waiting:
            parts = self._parts(type_)
            if any(part.separate for part in parts) or self.first_reserving(type_, self._callable(type_)):
                found.append(type_.key)
                continue
            for held in (held for part in parts if not part.is_basic for held in self._instances(part)):
                holders.setdefault(held.key, []).append(type_.key)
                if held.key not in types:
                    types[held.key] = held
                    waiting.append(held)
        for key in found:
            found += holders.pop(key, ())
        return set(found)

    def _instances(self, static: Type) -> list[Type]:
        instances = self._program.instances.values()
        if static.cls.absent:
            return [type_ for type_ in instances if type_.cls.absent_ancestor]
        return [type_ for type_ in instances if may_conform(self._universe, type_, static.plain)]

    def _parts(self, type_: Type) -> list[Type]:
        if type_.key in self._program.agents:
            return []
        return [*type_.generics, *self._universe.attributes(type_).values()]

    def _callable(self, type_: Type) -> list[Member]:
        if type_.key in self._program.agents:
            return [lookup.of_kernel(self._universe, type_, "ROUTINE", "apply").member]
        return list(_own_routines(type_.cls))

    def first_reserving(self, type_: Type, members: list[Member]) -> Member | None:
        """One of these routines of `type_` that may reserve or wait, if any does."""
        for member in members:
            if any(formal.separate for formal in self._universe.signature(type_, member).parameters):
                return member
        return next((member for member in members if self._reserves(type_, member)), None)

    def _reserves(self, type_: Type, member: Member) -> bool:
        key = routines.routine_for(self._side, type_, member, self._side.options.contracts)
        try:
            self._side.run()
        except InputError:
            # The program does not reach this code, so the error is none of its own.
            self._side = self._side_builder()
            return True
        return any(_may_wait(self._side.routines[each]) for each in self._side.call_graph().reached(key))


def _may_wait(routine: core.Routine) -> bool:
    """Whether it reserves, or is not modelled, as `lock` of a mutex. A nested `Unsupported` is a guard."""
    return any(isinstance(step, core.Unsupported) for step in routine.body) or any(
        isinstance(step, core.Reserve) for step in traversal.instructions(routine.body)
    )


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
