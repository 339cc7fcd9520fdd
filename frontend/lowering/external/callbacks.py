"""Finds out whether code with no source could call back a routine that reserves or waits.

Such code can call the routines of the objects that it is handed, of those that they hold or return, and of
its own heirs. These routines are lowered on the side, with all that they reach, and searched for a
reservation.
"""

from collections.abc import Iterator
from dataclasses import replace

from scoopcheck.frontend import core, traversal
from scoopcheck.frontend.lowering.emission.scope import Builder
from scoopcheck.frontend.lowering.external.escapes import reachable_types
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
    for key in builder.inherited_calls:
        if hook := callbacks.reserving_hooks.get(key):
            stub = builder.routines[key]
            called = f"{stub.owner}.{stub.name}"
            reason = f"{called}, which has no source and may call {hook}"
            builder.routines[key] = replace(
                stub, body=(core.Unsupported(stub.position, reason, core.Remedy(called)),)
            )


class _Callbacks:
    """What the routines of a finished program's types can do, whether or not the program calls them.

    `reserving_types` has the keys of the types handed over that may reserve, or can hold an object that may.
    `reserving_hooks` has, for an inherited call, the name of a routine that it may call and that may.
    """

    def __init__(self, program: Builder) -> None:
        self.reserving_types: set[str] = set()
        self.reserving_hooks: dict[str, str] = {}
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
        while before != self._progress():
            before = self._progress()
            self._quiet.clear()
            self._conforming.clear()
            self._reachable = reachable_types(self._program, self._side)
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
            parts += self._results(type_)
            for held in (held for part in parts if not part.is_basic for held in self._instances(part)):
                holders.setdefault(held.key, []).append(type_.key)
                if held.key not in types:
                    types[held.key] = held
                    waiting.append(held)
        for key in found:
            found += holders.pop(key, ())
        self.reserving_types.update(found)

    def _search_hooks(self) -> None:
        for builder in (self._program, self._side):
            calls = [(key, builder.routines[key], type_) for key, type_ in builder.inherited_calls.items()]
            for key, stub, type_ in calls:
                if key in self.reserving_hooks or builder.is_harmless(f"{stub.owner}.{stub.name}"):
                    continue
                if hook := next(self._reserving_hooks(type_), None):
                    self.reserving_hooks[key] = hook

    def _reserving_hooks(self, called: Type) -> Iterator[str]:
        """Code with no source knows an object only by the classes with no source that it inherits from.

        It finds such objects, and agents, through the queries of its heir. It may create them, if their class
        is one of its generic parameters.
        """
        types, created = {called.key: called}, set[str]()
        waiting = [called]
        for type_ in waiting:
            if self._is_agent(type_) or type_.key in created:
                members = self._callable(type_)
            else:
                members = list(_possible_hooks(type_.cls))
            if hook := self._first_reserving(type_, members):
                yield "an agent" if self._is_agent(type_) else f"{type_.cls.name}.{hook.name}"
            creatable = [*self._creatable(type_)]
            created.update(map(self._side.instantiate, creatable))
            known = (*self._universe.attributes(type_).values(), *self._results(type_))
            reached = (each for static in known if _may_be_known(static) for each in self._instances(static))
            for each in (*creatable, *(() if self._is_agent(type_) else reached)):
                if each.key not in types and (each.cls.absent_ancestor or self._is_agent(each)):
                    waiting.append(types.setdefault(each.key, each))

    def _creatable(self, type_: Type) -> Iterator[Type]:
        for ancestor in (each for each in type_.cls.ancestors if each.absent):
            for actual in (it for each in self._universe.ancestors(type_, ancestor) for it in each.generics):
                cls = actual.cls
                if cls.written_by_user and cls.absent_ancestor and "deferred" not in cls.decl.marks:
                    yield actual.plain

    def _instances(self, static: Type) -> list[Type]:
        if static.key not in self._conforming:
            self._conforming[static.key] = [each for each in self._reachable if self._may_hold(static, each)]
        return self._conforming[static.key]

    def _may_hold(self, static: Type, type_: Type) -> bool:
        """An heir of an absent class may conform to anything, but counts only if it is used as such."""
        cls = type_.cls
        if cls.written_by_user and static.cls not in cls.ancestors:
            loose = self._program.loosely_attached, self._side.loosely_attached
            if all(each.isdisjoint(cls.ancestors) for each in loose):
                return False
        if static.cls.absent:
            return cls.absent_ancestor is not None
        return may_conform(self._universe, type_, static.plain)

    def _results(self, type_: Type) -> list[Type]:
        """The types of the user's functions, and of what an agent gives."""
        if self._is_agent(type_):
            function = self._universe.kernel("FUNCTION").cls
            return (
                [*self._universe.ancestor(type_, function).generics[1:]]
                if function in type_.cls.ancestors
                else []
            )
        signatures = (self._universe.signature(type_, member) for member in _own_routines(type_.cls))
        return [each.result for each in signatures if each.result]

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
        for each in self._side.call_graph(self._may_hold).reached(key, self._quiet):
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


def _may_be_known(static: Type) -> bool:
    """Whether a query of this type may be one that an absent ancestor declares, and lead back to the user."""
    return not static.is_basic and (
        static.cls.absent_ancestor is not None or static.cls.descends_from("ROUTINE")
    )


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
