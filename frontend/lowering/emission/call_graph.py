"""Which of the lowered routines may call which."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Set

from scoopcheck.frontend import core, traversal


class CallGraph:
    """The calls among the lowered routines.

    `tables` has, for each class, the routine that each selector is bound to.
    """

    def __init__(self, routines: Mapping[str, core.Routine], tables: Iterable[Mapping[str, str]]) -> None:
        self._routines = routines
        self._bound: dict[str, list[str]] = {}
        for table in tables:
            for selector, key in table.items():
                self._bound.setdefault(selector, []).append(key)

    def is_recursive(self, keys: Collection[str]) -> bool:
        """Whether one of these routines may come to call one of them."""
        seen, waiting = set(keys), list(keys)
        while waiting:
            callees = self._callees(waiting.pop())
            if not callees.isdisjoint(keys):
                return True
            waiting += callees - seen
            seen |= callees
        return False

    def reached(self, key: str, without: Set[str] = frozenset()) -> Iterator[str]:
        """This routine, and all that it may come to call other than through those `without`."""
        seen, keys = {key}, [key]
        for each in keys:
            yield each
            callees = self._callees(each) - seen - without
            keys += callees
            seen |= callees

    def _callees(self, key: str) -> set[str]:
        callees: set[str] = set()
        for instruction in traversal.instructions(self._routines[key].body):
            match instruction:
                case core.Call(dynamic=True):
                    callees.update(self._bound.get(instruction.name, ()))
                case core.Call():
                    callees.add(instruction.name)
                case core.CreateRegion():
                    callees.add(instruction.routine)
        return callees
