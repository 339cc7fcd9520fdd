"""Spells words of fields as the user writes them: by the names that the static types on the way have."""

from collections.abc import Mapping
from dataclasses import replace

from scoopcheck.frontend.core import ONCE_RESULT, Field, Sort
from scoopcheck.solver.aliasing.fixpoint.automata import walks
from scoopcheck.solver.aliasing.fixpoint.notation import ANY_PATH
from scoopcheck.solver.aliasing.fixpoint.regex import (
    EMPTY_WORD,
    NOTHING,
    Regex,
    Star,
    concat,
    includes,
    star,
    union,
)

UNTYPED = ""
"""The type of a path of which nothing is known. It may go on by any field."""
VARIABLES = "(variables)"


class Naming:
    """A word through a field that its static type lacks has no spelling, unless this is `lenient`.

    `letters` are made-up fields that stand for words. Each is spelt as one of the `spelt_letters`, which have
    the letter and its meaning. `is_loose` is set once an expression had to be widened.
    """

    def __init__(
        self,
        static_types: Mapping[str, Mapping[str, Field]],
        letters: Mapping[str, Regex],
        lenient: bool = False,
    ) -> None:
        self.spelt_letters: dict[str, tuple[str, Regex]] = {}
        self._letters = letters
        self.is_loose = False
        self._lenient = lenient
        self._names: dict[str, dict[str, tuple[str, str]]] = {}
        self._all_names: dict[str, set[str]] = {}
        self._static_types = static_types
        self.fields: dict[str, Field] = {}
        for key, table in static_types.items():
            for name, field in table.items():
                self._names.setdefault(key, {}).setdefault(field.name, (name, field.type))
                self._all_names.setdefault(field.name, set()).add(name)
                # One field of a generic class may hold references in one derivation, and values in another.
                if not self.is_reference(field.name):
                    self.fields[field.name] = field
        is_unnamed = all(names == {field} for field, names in self._all_names.items())
        self._is_plain = len(static_types) == 1 and is_unnamed
        self._spellings: dict[tuple[str, Regex], Mapping[str, Regex]] = {}

    def is_reference(self, field: str) -> bool:
        """Whether some path can go on by this field."""
        return field in self._letters or (field in self.fields and self.fields[field].sort is Sort.REF)

    def spelt(self, start: str, words: Regex) -> Regex:
        """The names of `words`, when they are followed from an entity of the type `start`."""
        parts = self.by_type(start, words)
        whole = union(parts.values())
        if len(parts) > 1 and includes(whole, short := self._labels(words)) and includes(short, whole):
            return short
        return whole

    def of_names(self, variables: Mapping[str, str]) -> "Naming":
        """A naming of words that are spelt already, which only leaves out those that the types do not allow.

        A whole path is followed from `VARIABLES`, whose fields are these variables, of these types.
        """
        tables = {
            key: {name: replace(field, name=name) for name, field in table.items() if field.sort is Sort.REF}
            for key, table in self._static_types.items()
        }
        tables[VARIABLES] = {name: Field(name, Sort.REF, type_) for name, type_ in variables.items()}
        checked = Naming(tables, {})
        checked._is_plain = self._is_plain
        return checked

    def by_type(self, start: str, words: Regex) -> Mapping[str, Regex]:
        """As `spelt`, but apart by the static type at which they end."""
        if self._is_plain:
            return {} if words == NOTHING else {start: words}
        if (start, words) not in self._spellings:
            self._spellings[start, words] = self._spell(start, words)
        return self._spellings[start, words]

    def _spell(self, start: str, words: Regex) -> Mapping[str, Regex]:
        match words:
            case str() if words in self._letters:
                spelt: dict[str, Regex] = {}
                for type_, meaning in self.by_type(start, self._letters[words]).items():
                    spelt[type_] = letter = f"{words}/{len(self.spelt_letters)}"
                    self.spelt_letters[letter] = words, meaning
                return spelt
            case str():
                return self._step(start, words)
            case Star():
                return self._repeat(start, words.body)
            case tuple():
                reached: Mapping[str, Regex] = {start: EMPTY_WORD}
                for part in words:
                    onward = ((before, self.by_type(type_, part)) for type_, before in reached.items())
                    reached = _united(
                        [{t: concat(before, w) for t, w in more.items()} for before, more in onward]
                    )
                return reached
        return _united([self.by_type(start, part) for part in words])

    def _step(self, start: str, field: str) -> Mapping[str, Regex]:
        found = self._names.get(start, {}).get(field)
        if found is not None:
            return {found[1]: found[0]}
        if self._lenient or field == ANY_PATH:
            return {self.fields[field].type if field in self.fields else UNTYPED: self._label(field)}
        return {UNTYPED: union(self._all_names[field])} if start == UNTYPED and field in self.fields else {}

    def _label(self, field: str) -> str:
        if field in self.fields:
            return self.fields[field].label
        return field.rpartition(".")[2] if field.startswith(ONCE_RESULT) else field

    def _repeat(self, start: str, body: Regex) -> Mapping[str, Regex]:
        edges, waiting = dict[str, Mapping[str, Regex]](), [start]
        for type_ in waiting:
            if type_ not in edges:
                edges[type_] = dict(sorted(self.by_type(type_, body).items()))
                waiting += edges[type_]
        found, is_exact = walks(edges, start)
        self.is_loose |= not is_exact
        return found

    def _labels(self, words: Regex) -> Regex:
        match words:
            case str():
                return self._label(words)
            case Star():
                return star(self._labels(words.body))
            case tuple():
                return concat(*map(self._labels, words))
        return union(map(self._labels, words))


def _united(parts: list[Mapping[str, Regex]]) -> dict[str, Regex]:
    types = sorted({type_ for part in parts for type_ in part})
    return {type_: union(part[type_] for part in parts if type_ in part) for type_ in types}
