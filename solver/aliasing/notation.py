"""The pairs of a relation as people read them: short, sorted, and without a needless `Current`."""

from collections.abc import Collection, Iterable, Mapping
from itertools import product
from typing import NamedTuple

from scoopcheck.frontend.core import CURRENT
from scoopcheck.frontend.source import InputError
from scoopcheck.solver.aliasing.automata import tidy
from scoopcheck.solver.aliasing.languages import (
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

_MOST_CUT_PAIRS = 20_000
_MOST_SPLIT = 5
_MOST_COMPARED, _MOST_WIDE, _LONGEST_COMPARED = 300, 6, 60


class Pair(NamedTuple):
    """With `old`, the right-hand paths are read in the initial heap."""

    left: Regex
    right: Regex
    old: bool = False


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


def written(pairs: Iterable[Pair], cut: int | None) -> tuple[tuple[str, str], ...]:
    """With a `cut`, only the paths of at most that many names, one by one."""
    found: set[tuple[str, str]] = set()
    for left, right, old in _needed(_merged(pairs)):
        for a, b in product(_spelt(left, cut), _spelt(right, cut)):
            if old:
                found.add((a, f"old {b}"))
            elif a != b or not _is_one_path(a):
                found.add((b, a) if _is_one_path(b) and b.count(".") < a.count(".") else (a, b))
            if cut is not None and len(found) > _MOST_CUT_PAIRS:
                raise _too_many(cut)
    needed = (pair for pair in found if not (pair[0] > pair[1] and pair[::-1] in found))
    return tuple(sorted(pair for pair in needed if not _follows(*pair, found)))


def definitions(abbreviations: Mapping[str, Regex]) -> tuple[tuple[str, str], ...]:
    return tuple((name, render(paths)) for name, paths in abbreviations.items())


def _merged(pairs: Iterable[Pair]) -> set[Pair]:
    """Pairs with one left side are united, which often shortens them, and then split again to be read."""
    rights: dict[tuple[Regex, bool], set[Regex]] = {}
    for left, right, old in set(pairs):
        if not old and _is_plain(right) and not _is_plain(left):
            left, right = right, left
        for each in _split(left) if _is_plain(left) else [tidy(left)]:
            rights.setdefault((each, old), set()).add(right)
    return {Pair(left, right, old) for (left, old), each in rights.items() for right in _split(union(each))}


def _needed(pairs: set[Pair]) -> Iterable[Pair]:
    """Leaves out what one of the shortest pairs that has stars on both sides already says."""
    if len(pairs) > _MOST_COMPARED:
        return pairs
    starred = (pair for pair in pairs if not _is_plain(pair.left) and not _is_plain(pair.right))
    wide = sorted(starred, key=lambda pair: (size(pair.left) + size(pair.right), render(pair[:2]), pair.old))
    for pair in wide[:_MOST_WIDE]:
        if pair in pairs:
            pairs = {other for other in pairs if other == pair or not _says(pair, other)}
    return pairs


def _says(pair: Pair, other: Pair) -> bool:
    left, right, _ = pair
    if pair.old != other.old or size(other.left) + size(other.right) > _LONGEST_COMPARED:
        return False
    mirrored = not pair.old and includes(left, other.right) and includes(right, other.left)
    return mirrored or (includes(left, other.left) and includes(right, other.right))


def _is_plain(paths: Regex) -> bool:
    """Whether it has no star."""
    return isinstance(paths, str) or (not isinstance(paths, Star) and all(map(_is_plain, paths)))


def _split(paths: Regex) -> Iterable[Regex]:
    """A few plain paths read better one by one."""
    few = words(paths, size(paths), _MOST_SPLIT) if _is_plain(paths) else None
    if few is not None:
        return [concat(*word) for word in few]
    options = alternatives(tidy(paths))
    if len(options) > _MOST_SPLIT and size(paths) <= 3 * len(options):
        return [tidy(paths)]
    return [tidy(option) for option in options]


def _spelt(paths: Regex, cut: int | None) -> list[str]:
    if cut is None:
        return [render(paths)]
    found = words(paths, cut + 1, _MOST_CUT_PAIRS)
    if found is None:
        raise _too_many(cut)
    return [".".join(word) for word in found if len(word) - (word[0] == CURRENT.name) <= cut]


def _too_many(cut: int) -> InputError:
    message = f"Cut at {cut}, the relation is too long to list. Give a smaller `--cut`."
    return InputError(message, "<cut>", line_text=str(cut))


def _is_one_path(text: str) -> bool:
    return not any(sign in text for sign in "*|?<")


def _follows(a: str, b: str, pairs: Collection[tuple[str, str]]) -> bool:
    """Whether a pair of plain paths is another pair with the same fields appended."""
    while _is_one_path(a + b) and "." in a and "." in b and not b.startswith("old "):
        (a, _, last), (b, _, other) = a.rpartition("."), b.rpartition(".")
        if last != other:
            break
        if (a, b) in pairs or (b, a) in pairs:
            return True
    return False
