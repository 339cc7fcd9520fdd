"""Whether two paths may meet if each goes on by any number of some fields. This can only show that not."""

from collections.abc import Sequence

from scoopcheck.frontend.alias_queries.problem import AccessPath, ResolvedQuery
from scoopcheck.solver.aliasing.fixpoint.membership import PathReader
from scoopcheck.solver.aliasing.fixpoint.objects import ANYTHING, ObjectTerm, between
from scoopcheck.solver.aliasing.fixpoint.regex import nullable, star, union
from scoopcheck.solver.aliasing.fixpoint.values import GuardedValue


def may_meet(query: ResolvedQuery, readers: Sequence[PathReader], at_start: PathReader) -> bool:
    for reader in readers:
        paths = query.paths[reader.observation.routine.key]
        left, right = (_reached(at_start if path.old else reader, path) for path in paths)
        reader.domain.spend(10 * len(left) * len(right))
        if any(_may_be(a, b) for a in left for b in right):
            return True
    return False


def _reached(reader: PathReader, path: AccessPath) -> list[ObjectTerm]:
    """Summaries of all that hangs by those fields from the path's objects, and from what they were set to."""
    objects, onward = reader.domain.objects, star(union(path.beyond))
    written = {cell: value for cell, value in reader.observation.cells.items() if cell[1] in path.beyond}
    found: list[ObjectTerm] = []

    def add(value: GuardedValue) -> None:
        for term in value.options:
            if isinstance(term, ObjectTerm):
                is_spread = path.beyond and term is not ANYTHING
                found.append(objects.spread(term, onward, term.cls) if is_spread else term)

    add(reader.follow(path))
    for term in found:
        reader.domain.spend(10 * len(written))
        for cell in [each for each in written if isinstance(each[0], ObjectTerm) and _may_be(term, each[0])]:
            add(written.pop(cell))
    return found


def _may_be(a: ObjectTerm, b: ObjectTerm) -> bool:
    """A summary's class is that of its first object only, so the classes are not compared."""
    return ANYTHING in (a, b) or nullable(between(a, b))
