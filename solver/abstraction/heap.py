"""The abstract heap: what all tasks share, and what one task sees while nobody else can interfere.

`SharedHeap` has, for each field, the join of all values that it had whenever a task left its region.
`View` has the exact values of the fields that its task has written since it entered their region.
A field's value is in the view if the view has the field, and otherwise in the shared heap. So moving a
record from the view to the shared heap, called publishing it, is sound at any time. It must be done
before the task leaves the region.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeAlias

from scoopcheck.solver.abstraction.names import Object
from scoopcheck.solver.abstraction.values import (
    HERE,
    Ref,
    Value,
    aged,
    default_like,
    join,
    join_some,
    relocated,
)

ONCE_RESULT = "$result"
"""Ends the name of the field for the result of a once routine, which has no value until it is written."""

Reader: TypeAlias = Callable[[], None]
"""Called when something that an activation has read grows."""


class Record(NamedTuple):
    """Some fields of one object. If it is `whole`, the others were never written."""

    fields: Mapping[str, Value]
    whole: bool


NEW = Record({}, True)
PUBLISHED = Record({}, False)

Changes: TypeAlias = dict[Object, Record | None]


class SharedHeap:
    """For each field, every value that a task has let others see."""

    def __init__(self) -> None:
        self._values: dict[tuple[Object, str], Value] = {}
        self._always_written: dict[Object, frozenset[str]] = {}
        self._readers: dict[Object, dict[str, dict[Reader, None]]] = defaultdict(lambda: defaultdict(dict))

    def read(self, holder: Object, field: str, default: Value | None, reader: Reader) -> Value | None:
        """None if no task has let the field be seen so far."""
        self._readers[holder][field][reader] = None
        value = self._values.get((holder, field))
        written = self._always_written.get(holder)
        return value if written is None or field in written else join_some(value, default)

    def write(self, holder: Object, field: str, value: Value) -> None:
        old = self._values.get((holder, field))
        value = relocated(aged(value), _shared_place, 0)
        new = value if old is None else join(old, value)
        if new is not old:
            self._values[holder, field] = new
            self._notify(holder, [field])

    def publish(self, holder: Object, record: Record) -> None:
        holder = holder.lasting
        for field, value in record.fields.items():
            self.write(holder, field, value)
        if record.whole:
            old = self._always_written.get(holder)
            new = frozenset(record.fields) if old is None else old.intersection(record.fields)
            if new != old:
                self._always_written[holder] = new
                self._notify(holder, (self._readers.get(holder, {}).keys() if old is None else old) - new)

    def _notify(self, holder: Object, fields: Iterable[str]) -> None:
        if readers := self._readers.get(holder):
            for field in fields:
                for reader in readers.get(field, ()):
                    reader()


def _shared_place(ref: Ref) -> int | None:
    return HERE if ref.at == HERE else None


class View:
    """The exact values of the fields that one task has written, while nobody else can see them.

    Changes go on a trail, so that a branch costs what it changes and not the size of the heap.

    An object that has no record, not even `PUBLISHED`, was not made on this path.
    """

    def __init__(self, shared: SharedHeap, reader: Reader) -> None:
        self.shared = shared
        self._reader = reader
        self._records: dict[Object, Record] = {}
        self._trail: list[tuple[Object, Record | None]] = []
        self._exposed: dict[Object, Record] = {}

    def read(self, holder: Object, field: str, default: Value | None) -> Value | None:
        record = self._records.get(holder)
        if record is not None and (record.whole or field in record.fields):
            return record.fields.get(field, default)
        value = self.shared.read(holder.lasting, field, default, self._reader)
        if holder.newest is not None and holder.newest in self._records:
            return join_some(value, self.read(holder.newest, field, default))
        return value

    def replace(self, holder: Object, field: str, value: Value) -> None:
        """Writes to the one object that `holder` stands for."""
        record = self._records.get(holder, PUBLISHED)
        self.put(holder, Record({**record.fields, field: value}, record.whole))

    def add(self, holder: Object, field: str, value: Value, default: Value | None) -> None:
        """Writes to something that `holder` may stand for."""
        record = self._records.get(holder, PUBLISHED)
        if record.whole or field in record.fields:
            old = record.fields.get(field, default)
            self.replace(holder, field, value if old is None else join(old, value))
        else:
            self.shared.write(holder.lasting, field, value)
        if holder.newest is not None and holder.newest in self._records:
            self.add(holder.newest, field, value, default)

    def put(self, holder: Object, record: Record | None) -> None:
        self._trail.append((holder, self._records.get(holder)))
        if record is None:
            self._records.pop(holder, None)
        else:
            self._records[holder] = record

    def mark(self) -> int:
        return len(self._trail)

    def publish(self, since: int = 0, wanted: Callable[[Object], bool] | None = None) -> None:
        """Publishes the records that have changed since a mark."""
        for holder in dict.fromkeys([holder for holder, _ in self._trail[since:]]):
            record = self._records.get(holder, PUBLISHED)
            if record is not PUBLISHED and (wanted is None or wanted(holder)):
                self.shared.publish(holder, record)
                self.put(holder, PUBLISHED)

    def expose(self) -> int:
        """Lets others see the records as they are now, and keeps them. Gives the number that were new."""
        new = {
            holder: record
            for holder, record in self._records.items()
            if self._exposed.get(holder) is not record
        }
        for holder, record in new.items():
            self.shared.publish(holder, record)
        self._exposed |= new
        return len(new) + len(self._records) // 16

    def holders(self) -> Iterable[Object]:
        return self._records.keys()

    def undo(self, mark: int) -> Changes:
        """Goes back to a mark, and gives the records that differed."""
        changes: Changes = {}
        while len(self._trail) > mark:
            holder, old = self._trail.pop()
            if holder not in changes:
                changes[holder] = self._records.get(holder)
            if old is None:
                self._records.pop(holder, None)
            else:
                self._records[holder] = old
        return changes

    def redo(self, changes: Changes) -> bool:
        """Makes the changes. False if they change nothing."""
        mark = self.mark()
        for holder, record in changes.items():
            if record is not self._records.get(holder):
                self.put(holder, record)
        return self.mark() != mark

    def merged(self, a: Changes, b: Changes) -> Changes:
        """Changes that cover both, each from the present state."""
        merged: Changes = {}
        for holder in a | b:
            present = self._records.get(holder)
            merged[holder] = self._merge(holder, a.get(holder, present), b.get(holder, present))
        return merged

    def retire(self, changes: Changes) -> set[Object]:
        """Publishes the newest objects that `changes` made, and takes their names out of it."""
        made = {each for each in changes if each.lasting is not each and each not in self._records}
        for holder in made:
            self.shared.publish(holder, changes.pop(holder) or PUBLISHED)
        if made:
            for holder, record in changes.items():
                if record is not None and record.fields:
                    fields = {field: aged(value, made) for field, value in record.fields.items()}
                    changes[holder] = Record(fields, record.whole)
        return made

    def _merge(self, holder: Object, a: Record | None, b: Record | None) -> Record | None:
        """`a` itself if that covers `b`."""
        if a is b:
            return a
        if a is None or b is None:
            made = a or b
            if made is not None and made.whole:
                return made
            a, b = a or PUBLISHED, b or PUBLISHED
        if a.whole and b.whole:
            fields = {field: _with_default(field, a, b) for field in {**a.fields, **b.fields}}
        else:
            fields = {
                field: join(old, b.fields[field]) for field, old in a.fields.items() if field in b.fields
            }
            for record in (a, b):
                dropped = {field: value for field, value in record.fields.items() if field not in fields}
                self.shared.publish(holder, record if record.whole else Record(dropped, False))
        whole = a.whole and b.whole
        same_shape = whole == a.whole and len(fields) == len(a.fields)
        if same_shape and all(value is a.fields[field] for field, value in fields.items()):
            return a
        return Record(fields, whole) if fields else PUBLISHED


def _with_default(field: str, a: Record, b: Record) -> Value:
    first, second = a.fields.get(field), b.fields.get(field)
    if first is not None and second is not None:
        return join(first, second)
    written = a.fields[field] if second is None else second
    return written if field.endswith(ONCE_RESULT) else join(written, default_like(written))
