"""The paths of at most L names that can be written at a point, and the pairs of them to list."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from scoopcheck.frontend.alias_queries.problem import AliasProblem, current_of, user_variables
from scoopcheck.frontend.core import CURRENT, Field, Routine, Sort, Var
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.traversal import instructions

_MOST_PATHS = 2000


@dataclass(frozen=True, slots=True)
class ShortPath:
    """A variable followed by fields, and its `text`."""

    variable: Var
    fields: tuple[Field, ...]
    text: str = field(default="", compare=False)

    @property
    def parent(self) -> "ShortPath":
        return ShortPath(self.variable, self.fields[:-1])

    @property
    def steps(self) -> tuple[Field, ...]:
        """The fields that may be read in another region: all but an attribute of `Current`."""
        return self.fields[self.variable == CURRENT :]


Pair = frozenset[ShortPath]


def short_paths(problem: AliasProblem, cut: int) -> dict[str, list[ShortPath]]:
    """The paths of each routine that holds the point, by its key. Each comes just before its extensions."""
    found: dict[str, list[ShortPath]] = {}
    for key, routine in problem.program.routines.items():
        if not problem.points.isdisjoint(instructions(routine.body)):
            paths = found[key] = []
            for path in _paths(problem, routine, cut):
                paths.append(path)
                if len(paths) > _MOST_PATHS:
                    message = f"Cut at {cut}, there are too many paths to list. Give a smaller `--cut`."
                    raise InputError(message, "<cut>", line_text=str(cut))
    return found


def _paths(problem: AliasProblem, routine: Routine, cut: int) -> Iterator[ShortPath]:
    variables = {name: each for name, each in user_variables(routine).items() if each.sort is Sort.REF}
    waiting = [(ShortPath(each, (), name), each.type, 1) for name, each in sorted(variables.items())[::-1]]
    waiting.append((ShortPath(CURRENT, (), CURRENT.name), current_of(routine).type, 0))
    while waiting:
        path, type_, length = waiting.pop()
        yield path
        named: dict[Field, str] = {}
        for name, each in problem.program.static_types.get(type_, {}).items() if length < cut else ():
            if each.sort is Sort.REF:
                named.setdefault(each, name)
        for each, name in reversed(named.items()):
            text = name if not length and name not in user_variables(routine) else f"{path.text}.{name}"
            waiting.append((ShortPath(path.variable, (*path.fields, each), text), each.type, length + 1))


def listed(pairs: Collection[Pair]) -> tuple[tuple[str, str], ...]:
    """The pairs as text, but for those that another gives by one more field on both sides."""
    found = []
    for pair in pairs:
        a, b = sorted(pair, key=lambda path: (path.text.count("."), path.text))
        if not (a.fields and a.fields[-1:] == b.fields[-1:] and Pair((a.parent, b.parent)) in pairs):
            found.append((a.text, b.text))
    return tuple(sorted(found))
