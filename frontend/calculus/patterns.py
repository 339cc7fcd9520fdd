"""Regular expressions in queries. Each is kept as its shortest paths, and as a cover of all of them."""

from collections.abc import Iterable
from functools import reduce
from itertools import product
from typing import NamedTuple

from scoopcheck.frontend.calculus.tree import AliasQuery, DottedName, Name, QueryPath
from scoopcheck.frontend.source import Position

_ANY_NAME = "*"
_MOST_PATHS = 12


class Pattern(NamedTuple):
    """A set of paths. Each is one of the `bases`, followed by any number of the names `beyond`.

    `names` are all that occur in it.
    """

    shortest: list[DottedName]
    bases: list[DottedName]
    beyond: frozenset[str]
    names: frozenset[str]


ANY_PATH = Pattern([()], [()], frozenset([_ANY_NAME]), frozenset([_ANY_NAME]))
_EMPTY = Pattern([()], [()], frozenset(), frozenset())


def single(name: Name) -> Pattern:
    return Pattern([(name,)], [(name,)], frozenset(), frozenset([name.text]))


def sequence(*parts: Pattern) -> Pattern:
    return reduce(_then, parts)


def choice(*parts: Pattern) -> Pattern:
    shortest = _shortest(path for part in parts for path in part.shortest)
    bases = [base for part in parts for base in part.bases]
    names = frozenset[str]().union(*(part.names for part in parts))
    if len(bases) > _MOST_PATHS:
        return Pattern(shortest, [()], names, names)
    return Pattern(shortest, bases, frozenset[str]().union(*(part.beyond for part in parts)), names)


def repeated(part: Pattern, mark: str) -> Pattern:
    """`mark` is `*` or `?`."""
    if mark == "?":
        return choice(_EMPTY, part)
    shortest = _EMPTY.shortest
    for _ in range(_MOST_PATHS):
        shortest = _shortest([(), *(a + b for a, b in product(shortest, part.shortest))])
    return Pattern(shortest, [()], part.names, part.names)


def query(text: str, at: Position, *sides: tuple[bool, Pattern]) -> AliasQuery:
    """Each side is whether it is `old`, and its paths."""
    current = (Name(at, "Current"),)
    plain = [[QueryPath(old, path or current) for path in each.shortest] for old, each in sides]
    instances = [AliasQuery(text, left, right) for left, right in product(*plain)]
    if len(instances) == 1 and not any(each.beyond for _, each in sides):
        return instances[0]
    instances.sort(key=lambda each: len(each.left.path) + len(each.right.path))
    wide = [[QueryPath(old, base or current, each.beyond) for base in each.bases] for old, each in sides]
    covers = tuple(AliasQuery(text, left, right) for left, right in product(*wide))
    # A first name may be a variable, which no field leads to.
    is_open = any(_ANY_NAME in each.beyond or (each.beyond and () in each.bases) for _, each in sides)
    return AliasQuery(
        text, instances[0].left, instances[0].right, tuple(instances), () if is_open else covers
    )


def _then(a: Pattern, b: Pattern) -> Pattern:
    shortest = _shortest(x + y for x, y in product(a.shortest, b.shortest))
    if a.beyond or len(a.bases) * len(b.bases) > _MOST_PATHS:
        return Pattern(shortest, a.bases, a.beyond | b.names, a.names | b.names)
    return Pattern(shortest, [x + y for x, y in product(a.bases, b.bases)], b.beyond, a.names | b.names)


def _shortest(paths: Iterable[DottedName]) -> list[DottedName]:
    distinct = {tuple(name.text for name in path): path for path in paths}
    return sorted(distinct.values(), key=len)[:_MOST_PATHS]
