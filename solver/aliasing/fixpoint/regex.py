"""Regular expressions over field names, with quotient and inclusion by Antimirov's partial derivatives.

A string is one field, a tuple a concatenation, and a frozenset a union. The constructors keep those flat,
so that an expression has finitely many derivatives: they are the states of its automaton.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeAlias

_CACHED = 1 << 15
_MOST_SUBSETS = 2000
_LONG_WORD = 50


@dataclass(frozen=True, slots=True)
class Star:
    body: Regex
    _hash: int = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_hash", hash((self.body, "*")))

    def __hash__(self) -> int:
        return self._hash


Regex: TypeAlias = "str | tuple[Regex, ...] | frozenset[Regex] | Star"
EMPTY_WORD: Regex = ()
NOTHING: Regex = frozenset()


def concat(*parts: Regex) -> Regex:
    flat: list[Regex] = []
    for part in parts:
        if part == NOTHING:
            return NOTHING
        for item in part if isinstance(part, tuple) else (part,):
            if not (isinstance(item, Star) and flat and flat[-1] == item):
                flat.append(item)
    return flat[0] if len(flat) == 1 else tuple(flat)


def union(parts: Iterable[Regex]) -> Regex:
    flat = frozenset(item for part in parts for item in alternatives(part))
    return next(iter(flat)) if len(flat) == 1 else flat


def star(body: Regex) -> Regex:
    inner = union(part.body if isinstance(part, Star) else part for part in alternatives(body) if part != ())
    return EMPTY_WORD if inner == NOTHING else Star(inner)


def alternatives(regex: Regex) -> frozenset[Regex]:
    return regex if isinstance(regex, frozenset) else frozenset((regex,))


def nullable(regex: Regex) -> bool:
    """Whether the language holds the empty word."""
    match regex:
        case str():
            return False
        case Star():
            return True
        case tuple():
            return all(map(nullable, regex))
    return any(map(nullable, regex))


@lru_cache(_CACHED)
def fields(regex: Regex) -> frozenset[str]:
    match regex:
        case str():
            return frozenset((regex,))
        case Star():
            return fields(regex.body)
    return frozenset().union(*map(fields, regex))


@lru_cache(_CACHED)
def size(regex: Regex) -> int:
    """The number of names in the expression."""
    match regex:
        case str():
            return 1
        case Star():
            return size(regex.body)
    return sum(map(size, regex))


@lru_cache(_CACHED)
def moves(regex: Regex) -> Mapping[str, frozenset[Regex]]:
    """The partial derivatives of `regex`, by each field that can come first."""
    starts: list[tuple[Regex, Regex]] = []
    match regex:
        case str():
            return {regex: frozenset((EMPTY_WORD,))}
        case Star():
            starts.append((regex.body, regex))
        case tuple():
            for index, part in enumerate(regex):
                starts.append((part, regex[index + 1 :]))
                if not nullable(part):
                    break
        case _:
            starts.extend((part, EMPTY_WORD) for part in regex)
    found: dict[str, set[Regex]] = {}
    for first, then in starts:
        for name, rests in moves(first).items():
            found.setdefault(name, set()).update(concat(rest, then) for rest in rests)
    return {name: frozenset(found[name]) for name in sorted(found)}


def after(regex: Regex, name: str) -> Regex:
    return union(moves(regex).get(name, ()))


@lru_cache(_CACHED)
def quotient(prefixes: Regex, whole: Regex) -> Regex:
    """The left quotient: the words that extend some word of `prefixes` to a word of `whole`."""
    seen, pending, rests = {(prefixes, whole)}, [(prefixes, whole)], []
    while pending:
        left, right = pending.pop()
        if nullable(left):
            rests.append(right)
        right_moves = moves(right)
        for name, lefts in moves(left).items():
            following = {(a, b) for a in lefts for b in right_moves.get(name, ())} - seen
            seen |= following
            pending.extend(following)
    return union(rests)


@lru_cache(_CACHED)
def includes(large: Regex, small: Regex) -> bool:
    """True only if every word of `small` is in `large`. False also if that is too costly to tell."""
    seen, pending = {(large, small)}, [(large, small)]
    while pending:
        outer, inner = pending.pop()
        if outer == NOTHING or (nullable(inner) and not nullable(outer)) or len(seen) > _MOST_SUBSETS:
            return False
        for name, rests in moves(inner).items():
            following = {(after(outer, name), rest) for rest in rests} - seen
            seen |= following
            pending.extend(following)
    return True


def substituted(regex: Regex, meanings: Mapping[str, Regex]) -> Regex:
    """The expression with each name that has one of `meanings` replaced by that."""
    if meanings.keys().isdisjoint(fields(regex)):
        return regex
    match regex:
        case str():
            return meanings[regex]
        case Star():
            return star(substituted(regex.body, meanings))
        case tuple():
            return concat(*(substituted(part, meanings) for part in regex))
    return union(substituted(part, meanings) for part in regex)


def containing(regex: Regex, names: frozenset[str]) -> Regex:
    """The words that hold one of `names`."""
    if names.isdisjoint(fields(regex)):
        return NOTHING
    match regex:
        case str():
            return regex
        case Star():
            return concat(regex, containing(regex.body, names), regex)
        case tuple():
            return union(
                concat(*regex[:index], containing(part, names), *regex[index + 1 :])
                for index, part in enumerate(regex)
            )
    return union(containing(part, names) for part in regex)


def words(regex: Regex, longest: int, most: int) -> list[tuple[str, ...]] | None:
    """The words of at most `longest` fields, shortest first, or None if they are more than `most`.

    Words that are very long on average count as too many.
    """
    found: list[tuple[str, ...]] = []
    level: list[tuple[tuple[str, ...], Regex]] = [((), regex)]
    while level:
        found.extend(word for word, rest in level if nullable(rest))
        if max(len(found), len(level), len(found) * len(level[0][0]) // _LONG_WORD) > most:
            return None
        level = [
            ((*word, name), after(rest, name))
            for word, rest in level
            if len(word) < longest
            for name in moves(rest)
        ]
    return found


def render(regex: Regex) -> str:
    """The expression as text, such as `x.(left|right)*.item?`."""
    match regex:
        case str():
            return regex
        case Star():
            return _operand(regex.body) + "*"
        case tuple():
            return ".".join(map(render, regex))
    if EMPTY_WORD in regex:
        return _operand(union(regex - {EMPTY_WORD})) + "?"
    return "(" + "|".join(sorted(map(render, regex), key=lambda text: (len(text), text))) + ")"


def _operand(regex: Regex) -> str:
    return f"({render(regex)})" if isinstance(regex, tuple) else render(regex)
