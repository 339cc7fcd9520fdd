"""From graphs and grammars to regular expressions, by Arden's rule, one strong component at a time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import TypeVar

from scoopcheck.frontend.core import CURRENT
from scoopcheck.solver.aliasing.fixpoint.regex import (
    EMPTY_WORD,
    NOTHING,
    Regex,
    after,
    alternatives,
    concat,
    fields,
    moves,
    nullable,
    size,
    star,
    union,
)
from scoopcheck.solver.graphs import components

Node = TypeVar("Node", bound=Hashable)

LONGEST_EXPRESSION = 400
_LONGEST_TIDIED = 60
_MOST_STATES = 40


def walks(
    edges: Mapping[Node, Mapping[Node, Regex]],
    start: Node,
    longest: int = LONGEST_EXPRESSION,
    abbreviations: dict[str, Regex] | None = None,
) -> tuple[dict[Node, Regex], bool]:
    """The words that lead from `start` to each node, and whether all are exact.

    Where an expression would have more than `longest` names, any sequence of its fields stands in for it.
    With `abbreviations`, a name such as `<1>` does, whose definition is added there and may use such names.
    """
    arriving: dict[Node, list[Regex]] = {start: [EMPTY_WORD]}
    found: dict[Node, Regex] = {}
    exact = True
    for component in reversed(list(components(edges))):
        entries = {node: union(arriving.get(node, ())) for node in component}
        inner = [
            (node, label, to)
            for node in component
            for to, label in edges.get(node, {}).items()
            if to in entries
        ]
        solved = _eliminate(edges, entries, longest)
        if solved is None and abbreviations is not None:
            names = {node: f"<{number}>" for number, node in enumerate(component, len(abbreviations) + 1)}
            abbreviations.update((names[node], entries[node]) for node in component)
            for node, label, to in inner:
                abbreviations[names[to]] = union((abbreviations[names[to]], concat(names[node], label)))
            solved = dict(names)
        elif solved is None:
            exact = False
            solved = dict.fromkeys(component, _loosened(union(entries.values()), union(e[1] for e in inner)))
        found.update(solved)
        for node in component:
            for successor, label in edges.get(node, {}).items():
                if successor not in entries:
                    arriving.setdefault(successor, []).append(concat(solved[node], label))
    return found, exact


def _eliminate(
    edges: Mapping[Node, Mapping[Node, Regex]], entries: Mapping[Node, Regex], longest: int
) -> dict[Node, Regex] | None:
    """Solves X = entry | Y.label for each node X of one component, unless that gets too long."""
    if len(entries) > _MOST_STATES:
        return None
    entries = dict(entries)
    into: dict[Node, dict[Node, Regex]] = {node: {} for node in entries}
    for node in entries:
        for successor, label in edges.get(node, {}).items():
            if successor in into:
                into[successor][node] = label
    order: list[Node] = []
    left = list(entries)
    while left:
        # The node that makes the fewest new edges goes first, which keeps the expressions short.
        uses = Counter(source for other in left for source in into[other] if source != other)
        node = min(left, key=lambda each: (len(into[each]) + (entries[each] != NOTHING)) * uses[each])
        left.remove(node)
        order.append(node)
        again = star(into[node].pop(node, NOTHING))
        entries[node] = concat(entries[node], again)
        into[node] = {source: concat(label, again) for source, label in into[node].items()}
        if size(entries[node]) + sum(map(size, into[node].values())) > longest:
            return None
        for later in left:
            if (onward := into[later].pop(node, None)) is not None:
                entries[later] = union((entries[later], concat(entries[node], onward)))
                for source, label in into[node].items():
                    into[later][source] = union((into[later].get(source, NOTHING), concat(label, onward)))
    solved: dict[Node, Regex] = {}
    for node in reversed(order):
        solved[node] = union([entries[node], *(concat(solved[s], label) for s, label in into[node].items())])
        if size(solved[node]) > longest:
            return None
    return solved


def _loosened(entry: Regex, labels: Regex) -> Regex:
    """A short expression for `entry` followed by any number of `labels`, and for more.

    It keeps the first name, and the second if all that comes first is `Current`.
    """
    if nullable(entry):
        return star(union(fields(entry) | fields(labels)))
    if list(moves(entry)) == [CURRENT.name]:
        return concat(CURRENT.name, _loosened(after(entry, CURRENT.name), labels))
    later = fields(labels).union(*(fields(rest) for rests in moves(entry).values() for rest in rests))
    return concat(union(moves(entry)), star(union(later)))


def derivations(
    rules: Mapping[Node, Collection[Sequence[Node | Regex]]], longest: int
) -> tuple[dict[Node, Regex], set[Node]]:
    """The language of each symbol of a context-free grammar, and the symbols that got too large a one.

    This is Mohri and Nederhof's approximation: a symbol that ends may go on wherever it is used. That is
    exact if, among the symbols that use each other, all uses come first in their rules or all come last.
    """
    uses = {symbol: [item for rule in rules[symbol] for item in rule if item in rules] for symbol in rules}
    found: dict[Hashable, Regex] = {}
    loose: set[Node] = set()
    graph: Mapping[Node, Iterable[Node]] = uses  # type: ignore[assignment]
    for component in components(graph):
        edges: dict[tuple[Hashable, str], dict[tuple[Hashable, str], Regex]] = {}
        first = last = True
        for symbol in component:
            for rule in rules[symbol]:
                state: tuple[Hashable, str] = (symbol, "begins")
                label = EMPTY_WORD
                for index, item in enumerate(rule):
                    if item in component:
                        first, last = first and index == 0, last and index == len(rule) - 1
                        _connect(edges, state, (item, "begins"), label)
                        state, label = (item, "ends"), EMPTY_WORD
                    else:
                        label = concat(label, found.get(item, item))  # type: ignore[arg-type]
                _connect(edges, state, (symbol, "ends"), label)
        exact = (first or last) and not any(used in loose for symbol in component for used in graph[symbol])
        for symbol in component:
            languages, short = walks(edges, (symbol, "begins"))
            found[symbol] = tidy(languages.get((symbol, "ends"), NOTHING), LONGEST_EXPRESSION)
            if size(found[symbol]) > longest:
                found[symbol], short = _loosened(found[symbol], NOTHING), False
            exact = exact and short
        if not exact:
            loose.update(component)
    return {symbol: found[symbol] for symbol in rules}, loose


def _connect(edges: dict[Node, dict[Node, Regex]], source: Node, target: Node, label: Regex) -> None:
    out = edges.setdefault(source, {})
    out[target] = union((out.get(target, NOTHING), label))


@lru_cache(1 << 12)
def tidy(regex: Regex, longest: int = _LONGEST_TIDIED) -> Regex:
    """The same language, written from its minimal automaton if that is no longer."""
    if isinstance(regex, str) or size(regex) > longest:
        return regex
    states: list[Regex] = [regex]
    table: list[dict[str, int]] = []
    for state in states:
        if len(states) > _MOST_STATES:
            return regex
        row = {name: after(state, name) for name in moves(state)}
        states.extend(rest for rest in dict.fromkeys(row.values()) if rest not in states)
        table.append({name: states.index(rest) for name, rest in row.items()})
    shorter = accepted(table, [nullable(state) for state in states])
    return shorter if shorter is not None and size(shorter) <= size(regex) else regex


def accepted(table: Sequence[Mapping[str, int]], accepts: Sequence[bool]) -> Regex | None:
    """The language of a deterministic automaton that starts in state 0, unless it is too long to write."""
    blocks = _equivalent(table, list(map(int, accepts)))
    edges: dict[int, dict[int, Regex]] = {}
    for index, targets in enumerate(table):
        for name, target in targets.items():
            _connect(edges, blocks[index], blocks[target], name)
    languages, exact = walks(edges, 0)
    ends = {block for block, is_end in zip(blocks, accepts, strict=True) if is_end}
    return _factored(union(languages.get(block, EMPTY_WORD) for block in ends)) if exact else None


def _equivalent(table: Sequence[Mapping[str, int]], blocks: list[int]) -> list[int]:
    """Moore's refinement: a number per state, equal for states that accept the same. The first has 0."""
    while True:
        numbers: dict[Hashable, int] = {}
        finer = [
            numbers.setdefault((block, *((name, blocks[to]) for name, to in row.items())), len(numbers))
            for block, row in zip(blocks, table, strict=True)
        ]
        if finer == blocks:
            return blocks
        blocks = finer


def _factored(regex: Regex) -> Regex:
    """Takes what all the alternatives begin with out of a union."""
    options = [part if isinstance(part, tuple) else (part,) for part in alternatives(regex)]
    shared = 0
    while len(options) > 1 and all(len(o) > shared and o[shared] == options[0][shared] for o in options):
        shared += 1
    if not shared:
        return regex
    return concat(*options[0][:shared], union(concat(*option[shared:]) for option in options))
