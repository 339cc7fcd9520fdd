"""The sharing analysis: which fields tasks race for, and all else that one pass tells the next.

A pass is optimistic: it takes each field to be written in the order of unrolling, and each shared
reference to hold only the objects seen there so far. Where that proves wrong it records why, and the
unroller starts again. Only a pass that learnt nothing is used, so what is recorded here need not be
right for any other purpose than to make that happen.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from scoopcheck.encoder.shared_fields import Address
from scoopcheck.encoder.terms import Term
from scoopcheck.frontend.core import Class, Loop, Sort
from scoopcheck.frontend.source import Position


class Candidate(NamedTuple):
    """An object that a shared reference may lead to."""

    cls: Class
    region: int
    passive: bool
    younger_than: frozenset[int]


@dataclass(slots=True)
class SkippedLoop:
    """An entry to a loop that `fast_forward.py` has tried to skip, and its last `run`.

    `stand_ins` are this pass's variables for what it computed from inputs. Once one of them decides
    something, the loop `is_unrolled`. Once an item of its long containers is read, it `needs_objects`.
    """

    run: Any = None
    stand_ins: list[Term] = field(default_factory=list)
    is_unrolled: bool = False
    needs_objects: bool = False


class SharingAnalysis:
    """All that the passes so far have found out. `learnt` says that this pass has added to it."""

    def __init__(self) -> None:
        self.learnt = False
        self.instructions = 0
        """How many were unrolled in all the passes at this bound. An earlier pass's terms count too."""
        self.regions = 0
        """The most regions that a pass has made."""
        self.objects: dict[int, Candidate] = {}
        self.racing: dict[Address, set[int]] = {}
        """For each shared field, the reservations whose turn at it is not known."""
        self.values: dict[Address, dict[Hashable, None]] = {}
        """What a shared field may hold: names of objects, or up to two scalars, which means any."""
        self.held_loops: set[int] = set()
        """Loop entries that looked like set-up loops until they reserved a region again."""
        self.overlong_loops: set[int] = set()
        """Those that did not end. They are remembered from bound to bound, as finding that out is dear."""
        self.skipped_loops: dict[int, SkippedLoop] = {}
        self.endless_loops: set[Loop] = set()
        """Those whose direct run did not end."""
        self.wrapping: set[Hashable] = set()
        """The sites of the operations that may overflow."""
        self.raising: set[Position] = set()
        """The places whose exceptions are followed."""
        self.traces: dict[int, dict[Address, Sort]] = {}
        """For each entry, the fields of older reservations that its failed attempts change."""
        self._names: dict[Hashable, int] = {}
        self._uses: dict[int, int] = {}

    def begin_bound(self) -> None:
        self.instructions = 0
        self.held_loops.clear()

    def begin_pass(self) -> None:
        self.learnt = False
        self._uses.clear()
        for loop in self.skipped_loops.values():
            loop.stand_ins.clear()

    def note_relevance(self, matters: Callable[[Term], bool]) -> None:
        for loop in self.skipped_loops.values():
            if any(map(matters, loop.stand_ins)):
                loop.is_unrolled = self.learnt = True

    def name(self, key: Hashable) -> int:
        """A positive number that stands for `key` in every pass."""
        return self._names.setdefault(key, len(self._names) + 1)

    def fresh_name(self, key: Hashable) -> int:
        """A name that is new in this pass, and is likely to stand for the same thing in the next."""
        name = self.name(key)
        uses = self._uses[name] = self._uses.get(name, 0) + 1
        return name if uses == 1 else self.name((name, uses))

    def note_race(self, address: Address, reservations: Iterable[int]) -> None:
        self.racing.setdefault(address, set()).update(reservations)
        self.learnt = True

    def note_trace(self, entry: int, address: Address, sort: Sort) -> bool:
        """Whether that is news."""
        is_news = address not in self.traces.setdefault(entry, {})
        self.traces[entry][address] = sort
        self.learnt |= is_news
        return is_news

    def note_candidate(self, name: int, candidate: Candidate) -> None:
        known = self.objects.setdefault(name, candidate)
        if not known.younger_than <= candidate.younger_than:
            self.objects[name] = known._replace(younger_than=known.younger_than & candidate.younger_than)
            self.learnt = True

    def note_values(self, address: Address, values: Iterable[Hashable], most: int | None = None) -> None:
        known = self.values.setdefault(address, {})
        for value in values:
            if value not in known and (most is None or len(known) < most):
                known[value] = None
                self.learnt = True
