"""Whether two paths denote one object in a heap that the fixpoint observed."""

from collections.abc import Sequence
from typing import NamedTuple

from scoopcheck.frontend.core import Field
from scoopcheck.solver.aliasing.guards import NEVER
from scoopcheck.solver.aliasing.heap import Heap
from scoopcheck.solver.aliasing.objects import ANYTHING, Loss, Term, doubt_between
from scoopcheck.solver.aliasing.observations import FRAME, Observation
from scoopcheck.solver.aliasing.subject import Path, Question
from scoopcheck.solver.aliasing.values import Candidate, Collector, Value, just


class Membership(NamedTuple):
    """Paths that are `possible` aliases, with no `doubt`, are aliases in some real execution."""

    possible: bool
    doubt: Loss | None = None


class Reader:
    """Follows paths so that a cell gives the same candidate each time, even if it is not known which."""

    def __init__(self, observation: Observation, heap: Heap) -> None:
        self.observation, self.domain = observation, heap.domain
        self._heap = heap.with_cells(observation.cells)
        self._paths: dict[tuple[str, ...], Value] = {}
        self._fields: dict[tuple[Candidate, str], Value] = {}

    def follow(self, path: Path) -> Value:
        names: tuple[str, ...] = (path.variable.name,)
        if names not in self._paths:
            value = self._heap.variable((FRAME, path.variable.name), path.variable.sort)
            reached = Collector(self.domain)
            reached.include(self.domain.focus(value), self.observation.alive)
            self._paths[names] = reached.value()
        for field in path.fields:
            value, names = self._paths[names], (*names, field.name)
            if names not in self._paths:
                reached = Collector(self.domain, value.doubt)
                for candidate, guard in value.options.items():
                    reached.include(self._load(candidate, field), guard)
                self._paths[names] = reached.value()
        return self._paths[names]

    def _load(self, source: Candidate, field: Field) -> Value:
        domain = self.domain
        if isinstance(source, Term) and domain.objects.lacks(source, field.name):
            return just(
                ANYTHING, domain.loss(f"the class of an object on the path has renamed `{field.name}`")
            )
        value = self._fields.get((source, field.name))
        if value is None:
            value = self._heap.load(just(source), field)
            if isinstance(source, Term) and source.single:
                value = self._fields[source, field.name] = domain.focus(value)
        return value


def membership(question: Question, readers: Sequence[Reader], at_start: Reader) -> Membership:
    found = Membership(False)
    for reader in readers:
        if not (found.possible and reader.observation.doubt):
            paths = question.paths[reader.observation.routine.key]
            here = _compare(reader, *((at_start if path.old else reader).follow(path) for path in paths))
            if here.possible and not here.doubt:
                return here
            found = found if found.possible else here
    return found


def _compare(reader: Reader, left: Value, right: Value) -> Membership:
    domain, observation = reader.domain, reader.observation
    doubt = left.doubt or right.doubt or observation.doubt
    found = Membership(False)
    for a, when_a in left.options.items():
        domain.spend(len(right.options))
        for b, when_b in right.options.items():
            if not (isinstance(a, Term) and isinstance(b, Term) and domain.objects.overlap(a, b)):
                continue
            if domain.guards.both(domain.guards.both(when_a, when_b), observation.alive) == NEVER:
                continue
            if doubt or ANYTHING in (a, b):
                return Membership(True, doubt or domain.too_large())
            found = Membership(True, doubt_between(a, b))
            if not found.doubt:
                return found
    return found
