"""Whether two paths denote one object in a heap that the fixpoint observed."""

from collections.abc import Sequence
from typing import NamedTuple

from scoopcheck.frontend.alias_queries.problem import AccessPath, ResolvedQuery
from scoopcheck.frontend.core import Field
from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER
from scoopcheck.solver.aliasing.fixpoint.heap import Heap
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, Loss, ObjectTerm, doubt_between
from scoopcheck.solver.aliasing.fixpoint.observations import OBSERVED_FRAME, Observation
from scoopcheck.solver.aliasing.fixpoint.values import Content, GuardedValue, ValueBuilder, just

NEEDS_SHARING = "this needs a starting heap in which some paths are one object"


class Membership(NamedTuple):
    """Whether a pair is in the relation. If it is `possible` with no `doubt`, some real execution has it."""

    possible: bool
    doubt: Loss | None = None
    is_out_of_work: bool = False


class PathReader:
    """Evaluates access paths in one observation. A cell gives the same candidate each time it is read."""

    def __init__(self, observation: Observation, heap: Heap) -> None:
        self.observation, self.domain = observation, heap.domain
        self.heap = heap.with_cells(observation.cells)
        self._paths: dict[tuple[str, ...], GuardedValue] = {}
        self._fields: dict[tuple[Content, str], GuardedValue] = {}

    def follow(self, path: AccessPath) -> GuardedValue:
        names: tuple[str, ...] = (path.variable.name,)
        if names not in self._paths:
            value = self.heap.variable((OBSERVED_FRAME, path.variable.name), path.variable.sort)
            reached = ValueBuilder(self.domain)
            reached.include(self.domain.focus(value), self.observation.alive)
            self._paths[names] = reached.value()
        for field in path.fields:
            value, names = self._paths[names], (*names, field.name)
            if names not in self._paths:
                reached = ValueBuilder(self.domain, value.doubt)
                for candidate, guard in value.options.items():
                    reached.include(self._load(candidate, field), guard)
                self._paths[names] = reached.value()
        return self._paths[names]

    def _load(self, source: Content, field: Field) -> GuardedValue:
        value = self._fields.get((source, field.name))
        if value is None:
            value = self.heap.load(just(source), field)
            if isinstance(source, ObjectTerm) and source.single:
                value = self._fields[source, field.name] = self.domain.focus(value)
        return value


def membership(query: ResolvedQuery, readers: Sequence[PathReader], at_start: PathReader) -> Membership:
    found = Membership(False)
    for reader in readers:
        if not (found.possible and reader.observation.doubt):
            paths = query.paths[reader.observation.routine.key]
            here = _compare(reader, *((at_start if path.old else reader).follow(path) for path in paths))
            if here.possible and not here.doubt:
                return here
            found = found if found.possible else here
    return found


def _compare(reader: PathReader, left: GuardedValue, right: GuardedValue) -> Membership:
    domain, observation = reader.domain, reader.observation
    doubt = left.doubt or right.doubt or observation.doubt
    found = Membership(False)
    for a, when_a in left.options.items():
        domain.spend(len(right.options))
        for b, when_b in right.options.items():
            if not (isinstance(a, ObjectTerm) and isinstance(b, ObjectTerm) and domain.objects.overlap(a, b)):
                continue
            if not domain.objects.boxes.isdisjoint((a.cls, b.cls)):
                continue
            when = domain.bdd.both(domain.bdd.both(when_a, when_b), observation.alive)
            if when == NEVER or domain.bdd.both(when, reader.heap.same(a, b) or ALWAYS) == NEVER:
                continue
            if doubt or ANYTHING in (a, b):
                return Membership(True, doubt or domain.loss("one of the paths may denote any object"))
            if not domain.objects.meet(a, b) or domain.bdd.both(when, reader.heap.unknowns.unshared) == NEVER:
                found = Membership(True, Loss(observation.routine.position, NEEDS_SHARING))
                continue
            found = Membership(True, doubt_between(a, b))
            if not found.doubt:
                return found
    return found
