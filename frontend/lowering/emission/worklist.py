"""The worklist: lowers only what the root reaches.

Lowering a routine asks for other routines, makes instances of types, and uses selectors (the names of
dynamic calls). Each selector is bound for each instantiated type that conforms to its static type, which
asks for more routines, until nothing is left.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property

from scoopcheck.frontend.core import BOXED, Class, Field, Parameter, Remedy, Routine, Unsupported
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.lowering.description import Description
from scoopcheck.frontend.lowering.emission.agent_classes import Agent
from scoopcheck.frontend.lowering.emission.call_graph import CallGraph
from scoopcheck.frontend.lowering.emission.static_types import StaticTypes, named_fields, seed_name
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import EiffelClass, FeatureText, Member
from scoopcheck.frontend.typesystem.conformance import conforms, may_conform
from scoopcheck.frontend.typesystem.lacking import lacks_ancestor
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Universe

# A class may name an ever larger derivation of itself. These limits end that, far above real use.
LARGEST_TYPE = 32
MOST_DERIVATIONS = 500

# Tests for `is_a` that are not types.
EXPANDED = "(expanded)"
ABSENT = "(absent)"
HEIR_OF_ABSENT = "(heir of an absent class)"
MAY_RESERVE = "(may reserve)"


def exactly(type_: Type) -> str:
    return f"exactly {type_.key}"


class Need(Enum):
    """Something that a program does with exceptions, and that costs code in other routines."""

    RESCUES = "rescues"
    OBJECTS = "objects"
    RECIPIENTS = "recipients"
    IGNORING = "ignoring"


@dataclass(frozen=True, slots=True)
class LoweringOptions:
    """The settings that change what a program is lowered to.

    `with_expanded_heirs` has the keys of the classes whose references may denote an expanded object.
    That and `needs` are what an earlier lowering of the same program found.

    Without `scoop`, the compiler ignores `separate`, so no rule of validity on separate types holds.

    With `given_heap` the program starts among objects of any declared type, even a deferred one.
    """

    description: Description
    contracts: bool = False
    points: bool = False
    constants: Mapping[FeatureText, tree.Constant | Parameter] = field(default_factory=dict)
    with_expanded_heirs: frozenset[str] = frozenset()
    scoop: bool = True
    needs: frozenset[Need] = frozenset()
    given_heap: bool = False


@dataclass(frozen=True, slots=True)
class _Selector:
    """The name of a dynamic call, the static type of its target, and what binds it for each type."""

    key: str
    static: Type
    bind: Callable[[Type], str | None]


class Worklist:
    """The routines, types and selectors of the program so far, and the work that they still ask for."""

    def __init__(self, universe: Universe, options: LoweringOptions, deadline: Deadline) -> None:
        self.universe = universe
        self.options = options
        self.deadline = deadline
        self.routines: dict[str, Routine] = {}
        self.instances: dict[str, Type] = {}
        self.agents: dict[str, Agent] = {}
        self.inline_agents: dict[tree.InlineAgent, Member] = {}
        self.lowered: set[FeatureText] = set()
        self.address_takers: dict[tree.AddressOf, tuple[Remedy, int]] = {}
        self.relied_on: dict[str, None] = {}
        self.with_expanded_heirs: set[str] = set()
        self.needs: set[Need] = set()
        self.static_types = StaticTypes(universe, self.out_of_hand)
        # What code with no source is handed, its calls on heirs, and the types through which it may reserve.
        self.loosely_attached: set[EiffelClass] = set()
        """The classes whose objects may be held by an entity to whose type they are not known to conform."""
        self.handed_over: dict[Unsupported, Type] = {}
        self.inherited_calls: dict[str, Type] = {}
        self.may_reserve: set[str] = set()
        self.recursive_onces: set[str] = set()
        self._process_onces: dict[str, set[str]] = {}
        self._makers: dict[str, Callable[[], Routine]] = {}
        self._work: deque[tuple[str, Callable[[], Routine]]] = deque()
        self._late_work: deque[tuple[str, Callable[[], Routine]]] = deque()
        self._unbound: deque[tuple[Type, _Selector]] = deque()
        self._methods: dict[str, dict[str, str]] = {}
        self._selectors: set[str] = set()
        # By class, where None stands for every absent class: how those are related is not known.
        self._selectors_on: dict[EiffelClass | None, list[_Selector]] = {}
        self._instances_of: dict[EiffelClass | None, list[Type]] = {}
        self.tested_types: dict[str, Type] = {}
        self._tested_in_eiffelbase: dict[str, EiffelClass] = {}
        self._type_ids: dict[str, int] = {}
        self._derivations: dict[str, int] = {}
        self._derivation_counts: Counter[EiffelClass] = Counter()

    def informed_options(self) -> LoweringOptions:
        """The options, with what is known only once all has been seen. Few programs add anything."""
        # Without a rescue clause no code runs while there is an exception to look at.
        needs = self.needs if Need.RESCUES in self.needs else self.needs & {Need.IGNORING}
        return replace(
            self.options,
            with_expanded_heirs=self.options.with_expanded_heirs | self.with_expanded_heirs,
            needs=self.options.needs | needs,
        )

    def routine(self, key: str, make: Callable[[], Routine], late: bool = False) -> str:
        """Asks for a routine. A `late` one is made when no other work is left."""
        if key not in self._makers:
            self._makers[key] = make
            (self._late_work if late else self._work).append((key, make))
        return key

    def is_harmless(self, name: str) -> bool:
        """Whether the user says that a feature with no source, `CLASS.feature`, never calls the program."""
        return self.options.description.is_harmless(self.relied_on, name)

    def note_loose_attachment(self, source: Type, target: Type) -> None:
        if source.key == target.key or source.is_inferred:
            return
        if target.cls not in source.cls.ancestors:
            if source.cls.absent_ancestor:
                self.loosely_attached.add(source.cls)
        elif target.generics:
            given = self.universe.ancestor(source, target.cls).generics
            for each, wanted in zip(given, target.generics, strict=False):
                self.note_loose_attachment(each, wanted)

    def hand_addresses(self, actuals: Iterable[object], taker: Remedy) -> None:
        """Notes which routine gets the addresses among some actual arguments, and as which argument."""
        for index, actual in enumerate(actuals):
            if isinstance(actual, tree.AddressOf):
                self.address_takers[actual] = taker, index

    def remake(self, key: str) -> None:
        """Asks for a routine again, since something that it depends on has become known."""
        self._work.append((key, self._makers[key]))

    def process_once(self, once: str, routine: str) -> None:
        """Notes a routine that runs the once ("PROCESS") with the key `once`."""
        self._process_onces.setdefault(once, set()).add(routine)

    def instantiate(self, type_: Type) -> str:
        if type_.key not in self.instances:
            self.instances[type_.key] = type_ = type_.plain
            self._methods[type_.key] = {}
            for index in dict.fromkeys(map(_index, type_.cls.ancestors)):
                self._instances_of.setdefault(index, []).append(type_)
                self._unbound += ((type_, selector) for selector in self._selectors_on.get(index, ()))
        return type_.key

    @cached_property
    def first_instances(self) -> tuple[Type, ...]:
        """The types that were instantiated before any late routine that makes new ones from them."""
        return tuple(self.instances.values())

    def selector(self, key: str, static: Type, bind: Callable[[Type], str | None]) -> str:
        """Uses a selector. `bind` gives the routine for an instantiated type, if it has one."""
        if key not in self._selectors:
            self._selectors.add(key)
            selector, index = _Selector(key, static, bind), _index(static.cls)
            self._selectors_on.setdefault(index, []).append(selector)
            self._unbound += ((instance, selector) for instance in self._instances_of.get(index, ()))
        return key

    def tested(self, type_: Type) -> str:
        """The operand of `is_a` for a type."""
        self.tested_types.setdefault(type_.key, type_)
        return type_.key

    def tested_in_eiffelbase(self, cls: EiffelClass) -> str:
        """The operand of `is_a` for the objects that only in EiffelBase descend from a built-in class."""
        key = f"(in EiffelBase only) {cls.key}"
        self._tested_in_eiffelbase[key] = cls
        return key

    def described(self, type_: Type) -> str:
        """The `type` of a variable or a field, which only alias queries need."""
        return self.static_types.key(type_) if self.options.points else ""

    def field(self, owner: Type | None, name: str, type_: Type) -> Field:
        """The field that holds what `owner` calls `name`."""
        member = owner.cls.members.get(name) if owner and self.options.points else None
        name = seed_name(member) if member and member.is_attribute else name
        return Field(name, type_.sort, self.described(type_))

    def type_id(self, type_: Type) -> int:
        return self._type_ids.setdefault(type_.key, len(self._type_ids) + 1)

    def out_of_hand(self, type_: Type) -> bool:
        """Whether the type is one of an endless family, such as `A [G]`, `A [A [G]]` and so on."""
        if type_.variant or not type_.generics:
            return False
        if type_.key not in self._derivations:
            self._derivation_counts[type_.cls] += 1
            self._derivations[type_.key] = self._derivation_counts[type_.cls]
        return type_.size > LARGEST_TYPE or self._derivations[type_.key] > MOST_DERIVATIONS

    def run(self) -> None:
        self._finish_work()
        if self._process_onces:
            # Watching for a call from another region costs a shared field, so only recursive onces do it.
            graph = self.call_graph()
            for once, keys in self._process_onces.items():
                if graph.is_recursive(keys):
                    self.recursive_onces.add(once)
                    for key in sorted(keys):
                        self.remake(key)
            self._finish_work()

    def call_graph(self, may_hold: Callable[[Type, Type], bool] = lambda static, type_: True) -> CallGraph:
        """A call on a type with no source reaches only the types that it `may_hold`."""
        tables = dict(self._methods)
        for type_ in self._instances_of.get(None, ()):
            if type_.cls.written_by_user and type_.key in tables:
                apart = {it.key for it in self._selectors_on.get(None, ()) if not may_hold(it.static, type_)}
                tables[type_.key] = {
                    name: key for name, key in tables[type_.key].items() if name not in apart
                }
        return CallGraph(self.routines, tables.values())

    def _finish_work(self) -> None:
        while self._work or self._unbound or self._late_work:
            self.deadline.check()
            if self._unbound:
                instance, selector = self._unbound.popleft()
                fits = selector.static.cls.absent or may_conform(self.universe, instance, selector.static)
                if fits and (routine := selector.bind(instance)):
                    self._methods[instance.key][selector.key] = routine
            else:
                key, make = (self._work or self._late_work).popleft()
                self.routines[key] = make()

    def classes(self) -> dict[str, Class]:
        return {key: self._class(type_) for key, type_ in self.instances.items()}

    def _class(self, type_: Type) -> Class:
        tests = {key for key, tested in self.tested_types.items() if conforms(self.universe, type_, tested)}
        tests.add(exactly(type_))
        for key, cls in self._tested_in_eiffelbase.items():
            if lacks_ancestor(self.universe, type_.cls, cls):
                tests.add(key)
        if not type_.is_reference:
            tests.add(EXPANDED)
        if type_.is_basic and self.options.points:
            tests.add(BOXED)
        if type_.key in self.may_reserve:
            tests.add(MAY_RESERVE)
        if type_.cls.absent_ancestor:
            tests.add(ABSENT)
            if not type_.cls.absent:
                tests.add(HEIR_OF_ABSENT)
        fields = named_fields(self.universe, type_) if self.options.points else ()
        self.described(type_)
        return Class(
            type_.key,
            type_.cls.name,
            methods=self._methods.get(type_.key, {}),
            fields={name: self.field(None, name, of) for _, name, of in fields},
            conforms=frozenset(tests),
            expanded=not type_.is_reference,
        )


def _index(cls: EiffelClass) -> EiffelClass | None:
    return None if cls.absent else cls
