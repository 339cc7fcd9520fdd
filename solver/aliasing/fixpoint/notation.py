"""Prints the pairs of a relation: short, sorted, and without a needless `Current`."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from itertools import product
from typing import NamedTuple

from scoopcheck.frontend.core import CURRENT
from scoopcheck.frontend.source import InputError
from scoopcheck.solver.aliasing.fixpoint.automata import tidy
from scoopcheck.solver.aliasing.fixpoint.regex import (
    Regex,
    Star,
    alternatives,
    concat,
    includes,
    moves,
    nullable,
    render,
    size,
    union,
    words,
)

ANY_PATH = "*"
"""Written as if it were a name. It stands for any sequence of names."""

LastField = Callable[[tuple[str, ...]], Hashable]
"""Tells which field a path ends with. Two static types may give one name to different fields."""

_MOST_CUT_PAIRS = 20_000
_MOST_SPLIT = 5
_MOST_COMPARED, _MOST_WIDE, _LONGEST_COMPARED = 300, 6, 60


class PathPair(NamedTuple):
    """Two sets of paths that may be aliased. With `old`, the right-hand ones are read in the initial heap."""

    left: Regex
    right: Regex
    old: bool = False


class _PrintedSide(NamedTuple):
    """One side of a printed pair. The side with fewer `dots` is printed first.

    `names` is empty unless the side is a single path in the present heap.
    """

    text: str
    dots: int
    names: tuple[str, ...] = ()


def without_current(paths: Regex, hidden: Collection[str]) -> Regex:
    """Drops `Current` from the front of paths, unless a variable has the name of the field after it."""
    found: list[Regex] = []
    for option in alternatives(paths):
        if not isinstance(option, tuple):
            found.append(option)
        elif option[0] == CURRENT.name:
            rest = concat(*option[1:])
            found.append(option if nullable(rest) or any(name in hidden for name in moves(rest)) else rest)
        elif isinstance(option[0], frozenset) and not nullable(option[0]):
            found.append(_distributed(option[0], concat(*option[1:]), hidden))
        else:
            found.append(option)
    return union(found)


def _distributed(heads: frozenset[Regex], tail: Regex, hidden: Collection[str]) -> Regex:
    plain = without_current(heads, hidden)
    bare = {head for head in alternatives(plain) if CURRENT.name in moves(head)}
    others = concat(union(alternatives(plain) - bare), tail)
    return union([others, *(without_current(concat(head, tail), hidden) for head in bare)])


def written(
    pairs: Iterable[PathPair], abbreviations: Collection[str], cut: int | None, last_field: LastField
) -> tuple[tuple[str, str], ...]:
    """The pairs as text. With a `cut`, only the paths of at most that many names, one by one."""
    found: set[tuple[_PrintedSide, _PrintedSide]] = set()
    for left, right, old in _needed(_merged(pairs)):
        sides = ([_side(each, abbreviations) for each in _spelt(paths, cut)] for paths in (left, right))
        for a, b in product(*sides):
            if old:
                found.add((a, _PrintedSide(f"old {b.text}", b.dots)))
            elif a != b or not a.names:
                found.add((b, a) if b.names and b.dots < a.dots else (a, b))
            if cut is not None and len(found) > _MOST_CUT_PAIRS:
                raise _too_many(cut)
    paths = {(a.names, b.names) for a, b in found}
    needed = ((a, b) for a, b in found if not (a.text > b.text and (b, a) in found))
    return tuple(
        sorted((a.text, b.text) for a, b in needed if not _follows(a.names, b.names, paths, last_field))
    )


def definitions(abbreviations: Mapping[str, Regex]) -> tuple[tuple[str, str], ...]:
    return tuple((name, render(paths)) for name, paths in abbreviations.items())


def _merged(pairs: Iterable[PathPair]) -> set[PathPair]:
    """Unites the pairs that have one left side, which often shortens them, and splits them again."""
    rights: dict[tuple[Regex, bool], set[Regex]] = {}
    for left, right, old in set(pairs):
        if not old and is_plain(right) and not is_plain(left):
            left, right = right, left
        for each in _split(left) if is_plain(left) else [tidy(left)]:
            rights.setdefault((each, old), set()).add(right)
    return {
        PathPair(left, right, old) for (left, old), each in rights.items() for right in _split(union(each))
    }


def _needed(pairs: set[PathPair]) -> Iterable[PathPair]:
    """Drops the pairs that are subsumed by one of the shortest pairs with stars on both sides."""
    if len(pairs) > _MOST_COMPARED:
        return pairs
    starred = (pair for pair in pairs if not is_plain(pair.left) and not is_plain(pair.right))
    wide = sorted(starred, key=lambda pair: (size(pair.left) + size(pair.right), render(pair[:2]), pair.old))
    for pair in wide[:_MOST_WIDE]:
        if pair in pairs:
            pairs = {other for other in pairs if other == pair or not _subsumes(pair, other)}
    return pairs


def _subsumes(pair: PathPair, other: PathPair) -> bool:
    left, right, _ = pair
    if pair.old != other.old or size(other.left) + size(other.right) > _LONGEST_COMPARED:
        return False
    mirrored = not pair.old and includes(left, other.right) and includes(right, other.left)
    return mirrored or (includes(left, other.left) and includes(right, other.right))


def is_plain(paths: Regex) -> bool:
    """Whether the expression has no star."""
    return isinstance(paths, str) or (not isinstance(paths, Star) and all(map(is_plain, paths)))


def _split(paths: Regex) -> Iterable[Regex]:
    """Splits an expression into its alternatives, if they are few: they read better one by one."""
    few = words(paths, size(paths), _MOST_SPLIT) if is_plain(paths) else None
    if few is not None:
        return [concat(*word) for word in few]
    options = alternatives(tidy(paths))
    if len(options) > _MOST_SPLIT and size(paths) <= 3 * len(options):
        return [tidy(paths)]
    return [tidy(option) for option in options]


def _spelt(paths: Regex, cut: int | None) -> list[Regex]:
    """The expressions that are printed for `paths`: itself, or with a `cut` each of its short words."""
    if cut is None:
        return [paths]
    found = words(paths, cut + 1, _MOST_CUT_PAIRS)
    if found is None:
        raise _too_many(cut)
    return [concat(*word) for word in found if len(word) - (word[0] == CURRENT.name) <= cut]


def _too_many(cut: int) -> InputError:
    message = f"Cut at {cut}, the relation is too long to list. Give a smaller `--cut`."
    return InputError(message, "<cut>", line_text=str(cut))


def _side(paths: Regex, abbreviations: Collection[str]) -> _PrintedSide:
    parts = paths if isinstance(paths, tuple) else (paths,)
    names = tuple(p for p in parts if isinstance(p, str) and p != ANY_PATH and p not in abbreviations)
    return _PrintedSide(render(paths), _dots(paths), names if len(names) == len(parts) else ())


def _dots(paths: Regex) -> int:
    """The number of concatenations in an expression."""
    if isinstance(paths, str):
        return 0
    if isinstance(paths, Star):
        return _dots(paths.body)
    return sum(map(_dots, paths)) + (max(0, len(paths) - 1) if isinstance(paths, tuple) else 0)


def _follows(
    a: tuple[str, ...], b: tuple[str, ...], pairs: Collection[object], last_field: LastField
) -> bool:
    """Whether a pair of single paths is one of `pairs` with the same fields appended."""
    while len(a) > 1 and len(b) > 1 and a[-1] == b[-1] and last_field(a) == last_field(b):
        a, b = a[:-1], b[:-1]
        if (a, b) in pairs or (b, a) in pairs:
            return True
    return False
