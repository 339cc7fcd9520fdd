"""Whether two paths denote one object in a heap that the fixpoint observed."""

from typing import NamedTuple

from scoopcheck.frontend.core import Field
from scoopcheck.solver.aliasing.guards import NEVER, Guard
from scoopcheck.solver.aliasing.heap import Heap
from scoopcheck.solver.aliasing.objects import ANYTHING, Loss, Term, doubt_between
from scoopcheck.solver.aliasing.observations import FRAME, Observation
from scoopcheck.solver.aliasing.subject import Path
from scoopcheck.solver.aliasing.values import Candidate, Collector, Value, just


class Membership(NamedTuple):
    """Paths that are `possible` aliases, with no `doubt`, are aliases in some real execution."""

    possible: bool
    doubt: Loss | None = None


def membership(observation: Observation, now: Heap, at_start: Heap, paths: tuple[Path, Path]) -> Membership:
    domain = now.domain
    readers = {False: _Reader(now), True: _Reader(at_start)}
    left, right = (readers[path.old].follow(path, observation.alive) for path in paths)
    found = Membership(False)
    for a, when_a in left.options.items():
        domain.spend(len(right.options))
        for b, when_b in right.options.items():
            if not (isinstance(a, Term) and isinstance(b, Term) and domain.objects.overlap(a, b)):
                continue
            if domain.guards.both(when_a, when_b) == NEVER:
                continue
            doubt = left.doubt or right.doubt or observation.doubt
            if ANYTHING in (a, b):
                doubt = doubt or domain.too_large()
            found = Membership(True, doubt or doubt_between(a, b))
            if not found.doubt:
                return found
    return found


class _Reader:
    """Follows paths so that a cell gives the same candidate each time, even if it is not known which."""

    def __init__(self, heap: Heap) -> None:
        self._heap = heap
        self._variables: dict[str, Value] = {}
        self._fields: dict[tuple[Candidate, str], Value] = {}

    def follow(self, path: Path, alive: Guard) -> Value:
        heap, name = self._heap, path.variable.name
        if name not in self._variables:
            self._variables[name] = heap.domain.focus(heap.variable((FRAME, name), path.variable.sort))
        reached = Collector(heap.domain)
        reached.include(self._variables[name], alive)
        for field in path.fields:
            value = reached.value()
            reached = Collector(heap.domain, value.doubt)
            for candidate, guard in value.options.items():
                reached.include(self._load(candidate, field), guard)
        return reached.value()

    def _load(self, source: Candidate, field: Field) -> Value:
        domain = self._heap.domain
        if isinstance(source, Term) and domain.objects.lacks(source, field.name):
            return just(
                ANYTHING, domain.loss(f"the class of an object on the path has renamed `{field.name}`")
            )
        value = self._fields.get((source, field.name))
        if value is None:
            value = domain.focus(self._heap.load(just(source), field))
            if isinstance(source, Term) and source.single:
                self._fields[source, field.name] = value
        return value
