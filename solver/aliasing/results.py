"""The results of an alias analysis. The API returns these and the reports show them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from scoopcheck.solver.aliasing.pictures import Picture
from scoopcheck.solver.results import Location, Remark, Resource, Runtime, Step

LONG_RELATION = 12
"""More pairs than this are hard to read, so the changes come first."""


class Answer(StrEnum):
    YES = "yes"
    """Some execution does it: a replayed witness, or membership in an exact relation."""
    NO = "no"
    """No execution does, at any bound."""
    MAYBE = "maybe"
    """None does within the bound (if the solver was asked), and that was not proved beyond it."""


class AliasEngine(StrEnum):
    AUTO = "auto"
    """The fixpoint where it applies, then the solver for what it leaves open."""
    FIXPOINT = "fixpoint"
    """The regular fixpoint: sequential code, no bound."""
    SMT = "smt"
    """The unroller and Z3, at bound k."""


class Extent(StrEnum):
    """How far it is proved that concurrent code has no pair of short paths but those that are listed."""

    PROVED = "proved"
    """Under every schedule, at any bound."""
    BOUNDED = "bounded"
    """Under every schedule within the bound."""
    OPEN = "open"


@dataclass(frozen=True, slots=True)
class Branch:
    """A conditional that a witness passed. `taken` is "then" or "else"."""

    task: str
    location: Location
    taken: str


@dataclass(frozen=True, slots=True)
class Iterations:
    """A loop that a witness entered, and how many times it began the body."""

    task: str
    location: Location
    count: int


@dataclass(frozen=True, slots=True)
class Witness:
    """An execution that the interpreter has replayed up to the point.

    `decisions` are in the order in which they were made; a loop stands before what its body decided.
    `schedule` holds the program's own steps and inputs. It is empty for sequential code with no input.
    """

    runtime: Runtime
    decisions: tuple[Branch | Iterations, ...]
    schedule: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class Judgement:
    """An answer, the engine that gave it, and a sentence on why. A `yes` of the solver has a witness.

    `exhausted` has what ran out while the answer was still `maybe`.
    """

    answer: Answer
    engine: AliasEngine
    explanation: str
    witness: Witness | None = None
    exhausted: tuple[Resource, ...] = ()


@dataclass(frozen=True, slots=True)
class QueryResult:
    """Whether two paths can denote one object and, in concurrent code, objects of one region."""

    query: str
    alias: Judgement
    same_region: Judgement | None = None


@dataclass(frozen=True, slots=True)
class Change:
    """A field that may change, and what it may become.

    Both are regular expressions over the paths of the starting heap. It may also become `Void`, or `new`.
    """

    field: str
    becomes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class AliasResult:
    """The aliases at one point.

    `point` says in words where that is, and `reached` whether an execution gets there.

    `relation` holds pairs of regular expressions over paths. It is symmetric, and closed under appending
    the same fields to both sides. If `exact` it is the set of aliases of real executions; otherwise it
    holds at least those, and `losses` says where precision was lost. If the fixpoint was not used,
    `no_fixpoint` says why and the relation is empty. With a `cut`, the relation has no stars, and paths
    of more than that many names count as aliased to everything. Concurrent code then has a relation too:
    each pair is real, and `extent` says how far it is proved that there are no others.

    In a pair, `*` by itself is any sequence of names, and a name such as `<1>` stands for the paths that
    `abbreviations` gives for it, perhaps in terms of itself.

    `bound` is None if the solver was not asked. `notes` is what else the reader must know. `exhausted` has
    what ran out while the relation or a query was still open.

    `changes` is None unless they were worked out, and `changed_values` are the changed fields that hold no
    references. `never_entered` has the branches that only another starting heap may lead into.

    If a drawing was asked for, `picture` has the fixpoint's heap, and `dot` the text for Graphviz.

    The result for a whole class has nothing but its `routines`, and what ran out in any of them.
    """

    point: str
    reached: Answer
    concurrent: bool
    exact: bool = False
    relation: tuple[tuple[str, str], ...] = ()
    abbreviations: tuple[tuple[str, str], ...] = ()
    losses: tuple[Remark, ...] = ()
    no_fixpoint: str | None = None
    cut: int | None = None
    bound: int | None = None
    queries: tuple[QueryResult, ...] = ()
    notes: tuple[str, ...] = ()
    timed_out: bool = False
    exhausted: tuple[Resource, ...] = ()
    changes: tuple[Change, ...] | None = None
    changed_values: tuple[str, ...] = ()
    never_entered: tuple[Remark, ...] = ()
    routine: str | None = None
    routines: tuple["AliasResult", ...] = ()
    extent: Extent | None = None
    picture: Picture | None = None
    dot: str | None = None


def never_reached(result: AliasResult, queries: Iterable[str], engine: AliasEngine) -> AliasResult:
    """`result`, once `engine` has shown that no execution gets to the point. Every answer is then `no`."""
    no = Judgement(Answer.NO, engine, "The point is never reached.")
    rows = tuple(QueryResult(text, no, no if result.concurrent else None) for text in queries)
    return replace(result, reached=Answer.NO, queries=rows)


def out_of_time(engine: AliasEngine) -> Judgement:
    return Judgement(Answer.MAYBE, engine, "Time ran out.", exhausted=(Resource.TIME,))


def assumed(assumptions: Iterable[str]) -> tuple[str, ...]:
    """The notes that tell the reader of these assumptions."""
    return tuple(f"Assumed: {text}" for text in assumptions)
