"""The abstract heap: a value for each variable and field that was written.

Changes go on a trail. A branch or a pass through a loop is run, its changes are taken as a `HeapDelta`, and
the state is rewound, so its cost depends on what it touches and not on the size of the heap.

The cell of a single term is always up to date. Any other read also consults the *rivals*: the cells of
the other terms that may be the same object.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from scoopcheck.frontend.core import CURRENT, DEFAULTS, Field, Routine, Sort
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Guard
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, Loss, ObjectTerm
from scoopcheck.solver.aliasing.fixpoint.unknowns import Unknowns
from scoopcheck.solver.aliasing.fixpoint.values import AS_BORN, UNWRITTEN, Domain, GuardedValue, ValueBuilder

HeapCell: TypeAlias = tuple[ObjectTerm | int, str]
"""A field of an object, or a variable of the activation at that depth."""
CellValues: TypeAlias = dict[HeapCell, GuardedValue]
Keep: TypeAlias = Callable[[HeapCell], bool]
_Index: TypeAlias = dict[tuple[str, ObjectTerm], dict[ObjectTerm, dict[ObjectTerm, None]]]

RESULT: HeapCell = (-1, "$result")
"""Where the summary of a routine keeps its result. No activation has that depth."""

_UNSURE_WRITE = "whether two paths meet at an object that is written is not known here"


def argument_cells(routine: Routine) -> list[HeapCell]:
    """Where the summary of a routine keeps `Current` and the arguments."""
    return [(RESULT[0], variable.name) for variable in (CURRENT, *routine.params)]


def is_field(cell: HeapCell) -> bool:
    return isinstance(cell[0], ObjectTerm)


class Checkpoint(NamedTuple):
    """A state that the heap can be rewound to. `length` is that of the trail."""

    length: int
    alive: Guard
    doubt: Loss | None


class HeapDelta(NamedTuple):
    """The cells that changed since a checkpoint, in the executions of `alive`."""

    alive: Guard
    doubt: Loss | None
    changes: CellValues


class Unsealed(Exception):
    """Raised when code loads a placeholder, which voids the run. A loop or a recursion `is_walking`."""

    def __init__(self, placeholder: ObjectTerm, is_walking: bool) -> None:
        super().__init__()
        self.placeholder, self.is_walking = placeholder, is_walking


class Heap:
    """The state of an abstract execution.

    `alive` is the guard of the executions that get this far. With a `doubt`, some of those may not.

    In an object of a given class a link may also be Void, and any other attribute may be anything.
    `repeating` counts the loops and recursions that are being solved. `loads` has the last time, as a
    `load_count`, at which a load gave a term of each base. One that gives a `sealed` base raises `Unsealed`.
    """

    def __init__(self, domain: Domain, unknowns: Unknowns) -> None:
        self.domain = domain
        self.unknowns = unknowns
        self.alive = ALWAYS
        self.doubt: Loss | None = None
        self.repeating = 0
        self.cells: CellValues = {}
        self.loads: dict[ObjectTerm, int] = {}
        self.load_count = 0
        self.sealed: set[ObjectTerm] = set()
        self._trail: list[tuple[HeapCell, GuardedValue]] = []
        self._plain: _Index = {}
        self._segmented: _Index = {}

    def with_cells(self, cells: Mapping[HeapCell, GuardedValue]) -> Heap:
        """A new heap over the same objects that holds `cells`."""
        twin = Heap(self.domain, self.unknowns)
        for cell, value in cells.items():
            twin._set(cell, value)
        return twin

    def get(self, cell: HeapCell) -> GuardedValue:
        return self.cells.get(cell, AS_BORN)

    def put(self, cell: HeapCell, value: GuardedValue) -> None:
        old = self.cells.get(cell, AS_BORN)
        if old is not value:
            self._trail.append((cell, old))
            self._set(cell, value)

    def update(self, changes: Mapping[HeapCell, GuardedValue], doubt: Loss | None = None) -> None:
        self.domain.spend(len(changes))
        for cell, value in changes.items():
            self.put(cell, value.doubted(doubt))

    def variable(self, cell: HeapCell, sort: Sort) -> GuardedValue:
        value = self.get(cell)
        if UNWRITTEN not in value.options:
            return value
        result = ValueBuilder(self.domain, value.doubt)
        for candidate, guard in value.options.items():
            result.add(DEFAULTS[sort] if candidate is UNWRITTEN else candidate, guard)
        return result.value()

    def load(self, source: GuardedValue, field: Field) -> GuardedValue:
        """Reads a field of each object in `source`. Candidates that are not objects add nothing."""
        result = ValueBuilder(self.domain, source.doubt)
        for term, guard in source.options.items():
            if term is ANYTHING:
                result.add(term, guard)
            elif isinstance(term, ObjectTerm):
                self._read(term, field, guard, result)
        value = result.value()
        self.load_count += 1
        for held in value.options:
            if isinstance(held, ObjectTerm):
                self.loads[held.base] = self.load_count
                if held.base in self.sealed:
                    raise Unsealed(held.base, self.repeating > 0)
        return value

    def store(self, target: GuardedValue, name: str, value: GuardedValue, surely: bool = True) -> None:
        """Writes a field. The old value stays a candidate unless the object is certain to be written."""
        bdd = self.domain.bdd
        terms = {term: guard for term, guard in target.options.items() if isinstance(term, ObjectTerm)}
        seen = contested = NEVER
        if target.doubt and len(terms) > 1:
            for guard in terms.values():
                contested = bdd.either(contested, bdd.both(seen, guard))
                seen = bdd.either(seen, guard)
                if bdd.exceeds(seen, self.domain.thresholds.guard_nodes):
                    contested = ALWAYS
                    break
        for term, guard in terms.items():
            for rival in list(self.rivals(term, name)):
                if (same := self.same(term, rival)) is not None:
                    certain = bdd.both(bdd.without(guard, contested), same) if surely else NEVER
                    self._blend((rival, name), value, bdd.both(guard, same), certain, target.doubt)
                elif rival.single:
                    self._blend((rival, name), value, guard, NEVER, self.domain.loss(_UNSURE_WRITE))
        for term, guard in terms.items():
            if surely and term.single:
                self._blend((term, name), value, guard, bdd.without(guard, contested), target.doubt)
            else:
                self._blend(
                    (term, name), value, guard, NEVER, target.doubt or self.domain.loss(_UNSURE_WRITE)
                )
            self._note_write(term)

    def same(self, a: ObjectTerm, b: ObjectTerm) -> Guard | None:
        """When two different terms are one object of the starting heap, if they can be and that is kept."""
        is_shared = a is not b and self.domain.objects.may_be_shared(a, b)
        return self.unknowns.same(a, b, bool(self.repeating)) if is_shared else None

    def rivals(self, term: ObjectTerm, name: str) -> Iterator[ObjectTerm]:
        """The other terms that may be `term`, and whose field `name` was written."""
        indexes = (self._segmented,) if term.anchor is term else (self._segmented, self._plain)
        objects = self.domain.objects
        if term is ANYTHING or (objects.shares and term.cls in objects.given):
            everywhere = (*self._segmented.items(), *self._plain.items())
            groups = [
                group for (field, _), trunks in everywhere if field == name for group in trunks.values()
            ]
            self.domain.spend(len(everywhere) // 8)
        else:
            groups = []
            for index in indexes:
                if trunks := index.get((name, term.base)):
                    if term.trunk is term.base:
                        groups.extend(trunks.values())
                    else:
                        groups.extend(trunks[top] for top in (term.trunk, term.base) if top in trunks)
            if (ANYTHING, name) in self.cells:
                yield ANYTHING
        for group in groups:
            self.domain.spend(len(group) // 4)
            for other in group:
                if other is not term and objects.overlap(term, other):
                    yield other

    def checkpoint(self) -> Checkpoint:
        return Checkpoint(len(self._trail), self.alive, self.doubt)

    def before(self, checkpoint: Checkpoint) -> CellValues:
        """What the cells that were written since `checkpoint` held then."""
        self.domain.spend((len(self._trail) - checkpoint.length) // 8)
        return dict(reversed(self._trail[checkpoint.length :]))

    def delta(self, checkpoint: Checkpoint, keep: Keep) -> HeapDelta:
        changes = {
            cell: self.get(cell)
            for cell, old in self.before(checkpoint).items()
            if self.get(cell) is not old and keep(cell)
        }
        return HeapDelta(self.alive, self.doubt, changes)

    def rewind(self, checkpoint: Checkpoint) -> None:
        while len(self._trail) > checkpoint.length:
            self._set(*self._trail.pop())
        self.alive, self.doubt = checkpoint.alive, checkpoint.doubt

    def join(self, deltas: Sequence[HeapDelta], doubt: Loss | None = None) -> None:
        """Merges `deltas`, which all started from the present state, into the heap."""
        living = [delta for delta in deltas if delta.alive != NEVER]
        if not living:
            self.alive = NEVER
            return
        while len(living) > 1:
            pairs = zip(living[::2], living[1::2], strict=False)
            living = [*(self._either(a, b) for a, b in pairs), *living[len(living) // 2 * 2 :]]
        self.doubt = living[0].doubt
        self.assume(living[0].alive)
        self.update(living[0].changes, doubt)

    def assume(self, guard: Guard) -> None:
        """Goes on only in the executions in which `guard` holds."""
        alive = self.domain.bdd.both(self.alive, guard)
        if self.domain.bdd.exceeds(alive, 4 * self.domain.thresholds.guard_nodes):
            self.doubt = self.doubt or self.domain.too_large()
        else:
            self.alive = alive

    def _either(self, a: HeapDelta, b: HeapDelta) -> HeapDelta:
        bdd = self.domain.bdd
        alive = bdd.either(a.alive, b.alive)
        changes: CellValues = {}
        if a.changes or b.changes:
            takes_b = bdd.simplify(self.domain.picks([a.alive, b.alive])[1], alive)
            for cell in a.changes | b.changes:
                first, second = a.changes.get(cell) or self.get(cell), b.changes.get(cell) or self.get(cell)
                if first.options == second.options:
                    changes[cell] = first.doubted(second.doubt)
                    continue
                merged = ValueBuilder(self.domain)
                merged.include(first, bdd.negate(takes_b))
                merged.include(second, takes_b)
                changes[cell] = merged.value()
        return HeapDelta(alive, a.doubt or b.doubt, changes)

    def _read(self, term: ObjectTerm, field: Field, under: Guard, result: ValueBuilder) -> None:
        own = self.get((term, field.name))
        self.domain.spend(len(own.options))
        result.doubt = result.doubt or own.doubt
        unwritten = NEVER if term.single else under
        for candidate, guard in own.options.items():
            if candidate is not UNWRITTEN:
                result.add(candidate, guard, under)
            elif term.single:
                unwritten = self.domain.bdd.both(guard, under)
        if unwritten == NEVER:
            return
        bdd, born = self.domain.bdd, unwritten
        shared: list[tuple[GuardedValue, Guard | None]] = []
        for rival in self.rivals(term, field.name):
            written, same = self.cells[rival, field.name], self.same(term, rival)
            value = GuardedValue(
                {c: g for c, g in written.options.items() if c is not UNWRITTEN}, written.doubt
            )
            if same is None:
                shared.append((value, None))
            else:
                shared.append((value, bdd.both(born, same)))
                born = bdd.without(born, bdd.without(same, written.options.get(UNWRITTEN, NEVER)))
        if born != NEVER:
            self._read_birth(term, field, born, result)
        for value, when in shared:
            unsure = self.domain.loss(_UNSURE_WRITE) if when is None else None
            result.include(value, born if when is None else when, unsure)

    def _read_birth(self, term: ObjectTerm, field: Field, under: Guard, result: ValueBuilder) -> None:
        objects = self.domain.objects
        linked = objects.link(term, field.name)
        if linked is not None and linked.depth > self.domain.thresholds.depth:
            result.doubt = result.doubt or self.domain.loss(
                "a path grows too long here, and was given a star"
            )
            self.domain.spend(linked.depth)
            linked = self.domain.summary([linked.trunk, linked])
        # The fields of once routines begin with a `$`.
        if term.cls not in objects.given or (field.name.startswith("$") and not objects.shares):
            result.add(linked or DEFAULTS[field.sort], under)
        elif linked is not None and objects.is_expanded(linked):
            result.add(linked, under)
        elif linked is None and field.sort is not Sort.BOOL:
            result.add(ANYTHING, under)
        elif (is_set := self.unknowns.is_set(term, field.name, bool(self.repeating))) or linked:
            if is_set is None:
                is_set = self.domain.bdd.choice()
                result.doubt = result.doubt or self.domain.loss("where a list or tree ends is not kept here")
            result.add(linked or True, is_set, under)
            result.add(None if linked else False, self.domain.bdd.negate(is_set), under)
        else:
            result.add(ANYTHING, under)

    def _blend(
        self, cell: HeapCell, value: GuardedValue, maybe: Guard, surely: Guard, doubt: Loss | None
    ) -> None:
        if surely == ALWAYS:
            self.put(cell, value.doubted(doubt))
            return
        blended = ValueBuilder(self.domain, doubt)
        blended.include(self.get(cell), self.domain.bdd.negate(surely))
        blended.include(value, maybe)
        self.put(cell, blended.value())

    def _note_write(self, term: ObjectTerm) -> None:
        if term.anchor is term and term is not ANYTHING:
            for prefix in term.prefixes():
                if prefix.written <= self.domain.objects.serial:
                    break
                prefix.written = self.domain.objects.serial

    def _set(self, cell: HeapCell, value: GuardedValue) -> None:
        holder, name = cell
        if isinstance(holder, ObjectTerm) and (cell in self.cells) == (value is AS_BORN):
            index = self._plain if holder.anchor is holder else self._segmented
            group = index.setdefault((name, holder.base), {}).setdefault(holder.trunk, {})
            if value is AS_BORN:
                del group[holder]
            else:
                group[holder] = None
        if value is AS_BORN:
            self.cells.pop(cell, None)
        else:
            self.cells[cell] = value
