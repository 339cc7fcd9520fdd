"""The fields of objects, as one step reads and writes them, and the sharing of regions."""

from collections.abc import Iterable, Iterator

from scoopcheck.frontend.core import DEFAULTS, Field, Sort
from scoopcheck.solver.budget import MOST_SHARED_OBJECTS, MOST_SHARED_REGIONS
from scoopcheck.solver.invariants.expressions import Evaluator, as_bag, is_reference
from scoopcheck.solver.invariants.layout import Layout, Revised
from scoopcheck.solver.invariants.linear import Linear, Role, is_zero
from scoopcheck.solver.invariants.paths import Forbidden, OutOfScope, Path
from scoopcheck.solver.invariants.values import (
    UNKNOWN,
    AnyRegion,
    Bag,
    Location,
    Object,
    Reference,
    Region,
    RegionName,
    Symbolic,
    Task,
    Value,
    region_of,
    resolved,
)

_ABSENT = object()


def references_in(values: Iterable[Value]) -> Iterator[Value]:
    for value in values:
        if isinstance(value, Bag | tuple):
            yield from as_bag(value).items
        elif is_reference(value):
            yield value


def is_constant(value: Value, layout: Layout) -> bool:
    """Whether it is the same in every step of an execution."""
    if isinstance(value, Symbolic):
        roles = (layout.symbols[symbol].role for symbol in value.form.symbols)
        return all(role is Role.PARAMETER for role in roles)
    if isinstance(value, Bag):
        return is_constant(value.count, layout)
    return not isinstance(value, tuple) or all(is_constant(item, layout) for item in value)


class Memory:
    """`read` has the shared regions in which the step has looked at a mutable field, `changed` those
    in which it has written a field that is followed, even if it has then put the old value back.
    """

    def __init__(self, layout: Layout, path: Path, evaluator: Evaluator) -> None:
        self._layout = layout
        self._path = path
        self._evaluator = evaluator
        self._written: dict[tuple[Reference, str], Value] = {}
        self._new: dict[Reference, dict[str, Value]] = {}
        self.read: set[RegionName | None] = set()
        self.changed: set[RegionName | None] = set()

    def load(self, source: Value, field: Field) -> Value:
        if source is None:
            raise Forbidden("a field of Void is read")
        default, location = DEFAULTS[field.sort], (source, field.name)
        if isinstance(source, Object):
            return source.fields.get(field.name, default)
        if source.number is None:
            return self._load_blurred(source, field)
        if is_mutable := location in self._layout.mutable:
            self.read.add(source.region)
        if source in self._new:
            return self._new[source].get(field.name, default)
        if location in self._written:
            return self._written[location]
        if is_mutable:
            return self._load_mutable(location, field.sort)
        return self._layout.initial[source].get(field.name, default)

    def store(self, target: Value, name: str, value: Value) -> None:
        if target is None or target.region is None:
            raise Forbidden("a field of an unknown object is written")
        if isinstance(target, Reference) and target.number is not None:
            self.changed.add(target.region)
        fields = target.fields if isinstance(target, Object) else self._new.get(target)
        if fields is not None:
            fields[name] = value
        elif target.number is None:
            self._note_blurred(target, name, value)
        else:
            self._written[target, name] = value

    def share(self, task: Task, target: AnyRegion | None, actuals: Iterable[Value]) -> None:
        """Shares the private regions that a call logged on `target` can reach, if `task` is the root.

        Those that run a task stay private, and so are foreign to the call.
        """
        own = target.objects if isinstance(target, Region) else []
        pending = [*actuals, *(value for each in own for value in each.fields.values())]
        while pending and task.shared is not None:
            for found in references_in([pending.pop(0)]):
                region = found and region_of(found)
                if isinstance(region, Region) and region not in (target, task.home):
                    pending += self._share(task, region)

    def _share(self, task: Task, region: Region) -> list[Value]:
        """Gives the values of its fields."""
        if len(region.calls) == 1 and region.calls[0].code not in self._layout.helpers:
            self._layout.helpers.add(region.calls[0].code)
            raise Revised
        if region.calls:
            return []
        assert task.shared is not None
        region.name = RegionName(task.shared, region.passive)
        task.shared += 1
        if task.shared > MOST_SHARED_REGIONS or len(region.objects) > MOST_SHARED_OBJECTS:
            raise OutOfScope("too much is shared")
        for number, each in enumerate(region.objects):
            each.name = Reference(each.cls, region.name, number)
            self._new[each.name] = each.fields
        return [value for each in region.objects for value in each.fields.values()]

    def named(self, value: Value) -> Value:
        """`value` as other tasks see it. An object that this step made in a shared region is blurred."""
        value = resolved(value)
        if isinstance(value, tuple):
            return tuple(map(self.named, value))
        if isinstance(value, Bag):
            return Bag(value.count, tuple(dict.fromkeys(map(self.named, value.items))))
        if not isinstance(value, Object):
            return value
        region = region_of(value)
        if not isinstance(region, RegionName):
            return Reference(value.cls)
        value.name = Reference(value.cls, region)
        self._layout.note_fields(value.name, value.fields.keys())
        for name, held in value.fields.items():
            self._note_blurred(value.name, name, held)
        return value.name

    def updates(self) -> dict[int, Linear]:
        """The new value of each shared symbol that the step has changed."""
        layout, written = self._layout, dict(self._written)
        for name, fields in self._new.items():
            values = {field: self.named(value) for field, value in fields.items()}
            initial = layout.initial.setdefault(name, values)
            for field in initial.keys() - values.keys():
                layout.revise(layout.mutable, (name, field))
            written.update(((name, field), value) for field, value in values.items())
        updates = {}
        for location, held in written.items():
            value, initial = self.named(held), layout.initial[location[0]]
            if value != initial.get(location[1], _ABSENT) or not is_constant(value, layout):
                layout.revise(layout.mutable, location)
            if location in layout.mutable and (form := self._encoded(location, value)) is not None:
                symbol = layout.symbol(Role.SHARED, location)
                # Until a field is shared, its symbol is 0.
                if form != (Linear() if location[0] in self._new else Linear.of(symbol)):
                    updates[symbol] = form
        return updates

    def _encoded(self, location: Location, value: Value) -> Linear | None:
        """The value of the symbol for a mutable field. Each sort's default is 0."""
        layout = self._layout
        if is_reference(value):
            layout.referent_number(location, None)
            return Linear((), layout.referent_number(location, value))
        if isinstance(value, Bag | tuple):
            for item in as_bag(value).items:
                layout.referent_number(location, item)
            value = as_bag(value).count
        if isinstance(value, bool):
            return Linear((), int(value))
        if isinstance(value, int | Symbolic):
            return layout.written(location, value, self._evaluator.numbers)
        return None

    def _load_mutable(self, location: Location, sort: Sort) -> Value:
        if sort in (Sort.TEXT, Sort.REAL):
            return UNKNOWN
        value, referents = self._layout.read(Role.SHARED, location), self._layout.referents.get(location, [])
        if sort is Sort.BOOL:
            return not self._path.decide(is_zero(value.form))
        if sort is Sort.REF:
            for number, referent in enumerate(referents[:-1]):
                if self._path.decide(is_zero(value.form.shifted(-number))):
                    return referent
            return referents[-1] if referents else None
        return Bag(value, tuple(referents)) if sort is Sort.SEQ else value

    def _load_blurred(self, source: Reference, field: Field) -> Value:
        if field.sort not in (Sort.REF, Sort.SEQ):
            return self._evaluator.any(field.sort)
        if source.region is None:
            raise Forbidden("a reference is not known")
        referents = self._layout.referents.get((source, field.name), [])
        if field.sort is Sort.SEQ:
            return Bag(Symbolic(self._path.free(0)), tuple(referents))
        may_be_unset = field.name not in self._layout.always_set[source] and None not in referents
        return self._path.choose([*referents, *[None] * may_be_unset])

    def _note_blurred(self, owner: Reference, name: str, value: Value) -> None:
        for referent in references_in([value]):
            self._layout.referent_number((owner, name), self.named(referent))
