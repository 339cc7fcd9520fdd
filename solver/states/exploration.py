"""Explores the states of a program under one runtime, and starts again whenever the precision must grow."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.interpreter.compiler import Executable
from scoopcheck.solver.results import Runtime, Verdict
from scoopcheck.solver.states.dives import Dive
from scoopcheck.solver.states.graph import Graph
from scoopcheck.solver.states.livelocks import livelocks
from scoopcheck.solver.states.precision import Precision
from scoopcheck.solver.states.skeletons import Skeletons, Transition
from scoopcheck.solver.states.steps import Steps
from scoopcheck.solver.states.storing import ShapeTable, constant_fields
from scoopcheck.solver.states.suspects import Suspect, stall_at, suspects_at
from scoopcheck.solver.states.unknowns import Decides
from scoopcheck.solver.states.witness import Witness

_MANY_NODES = 48
_FIRST_DIVE = 300
_LONGEST_DIVE = 5_000
_WORK_BEFORE_DIVES = 60_000
"""A small program gets its shortest schedule from the search by breadth."""
_WORK_PER_DIVING = 6
"""The search by breadth gets this many times the work of the dives."""
_GROWTH_BETWEEN_SURVEYS = 3
_WORDS_PER_VALUE = 3
_BYTES_PER_WORD = 8


class Exploration:
    """`graph` is that of the present precision, and `reached` has the verdicts of its suspects.

    It `is_crowded` once it has seen identical tasks at a wait condition.
    """

    def __init__(
        self,
        executable: Executable,
        runtime: Runtime,
        precision: Precision,
        with_livelocks: bool,
        deadline: Deadline,
    ) -> None:
        self._executable = executable
        self._constants = constant_fields(executable.program)
        self._runtime = runtime
        self._with_livelocks = with_livelocks
        self._deadline = deadline
        self._other_work = 0
        self._earlier_nodes = 0
        self.precision = precision
        self.is_crowded = False
        self._start()

    def _start(self) -> None:
        self._table = ShapeTable(self._runtime, self.precision, self._constants, self._with_livelocks)
        self.steps = Steps(self._executable, self._runtime, self._table, self._deadline)
        self._skeletons = Skeletons(self.steps, self._runtime is Runtime.RQ, self.precision)
        self.graph = Graph(self._skeletons, self._with_livelocks, self._deadline)
        self.reached: set[Verdict] = set()
        self._dive, self._dives = Dive(self._skeletons, 0, _FIRST_DIVE), 0
        self._next_dive = self.work + _WORK_BEFORE_DIVES
        self._suspects: deque[Suspect] = deque()
        self._places: set[Hashable] = set()
        self._surveyed = 16

    @property
    def work(self) -> int:
        return self._other_work + self.steps.work + self._skeletons.work + self.graph.work

    @property
    def is_unpromising(self) -> bool:
        """Whether states have very many different regions, or the root has not even created one yet.

        Other engines are better at rings and at long set-ups.
        """
        most = max(self._earlier_nodes, self._skeletons.most_nodes)
        return not (self.is_crowded or len(self._skeletons.start.nodes) < most <= _MANY_NODES)

    @property
    def megabytes(self) -> float:
        """An estimate from counts, so that it is the same on every machine."""
        words = _WORDS_PER_VALUE * self._table.size + self.steps.size + self._skeletons.size + self.graph.size
        return words * _BYTES_PER_WORD / 2**20

    def next_suspect(self, may_go_on: Callable[[], bool]) -> Suspect | None:
        """None if there is no further one in the whole graph, or in as much of it as `may_go_on` allows."""
        while not self._suspects and not self.graph.is_complete and may_go_on():
            try:
                self._advance()
            except Decides as decides:
                self.precision.refine(decides.causes)
                self.start_again()
        return self._suspects.popleft() if self._suspects else None

    def coarser(self) -> "Exploration":
        precision = self.precision.coarser(self._executable.program)
        return Exploration(self._executable, self._runtime, precision, False, self._deadline)

    def start_again(self) -> None:
        """After the precision has grown."""
        self._other_work = self.work
        self._earlier_nodes = max(self._earlier_nodes, self._skeletons.most_nodes)
        self._start()

    def witness(self, suspect: Suspect) -> Witness:
        """An execution that has reached the suspect."""
        start = self._skeletons.start
        witness = Witness(self._executable, self._runtime, start, self.precision, self._deadline)
        witness.follow(suspect.way)
        return witness

    def _advance(self) -> None:
        """Makes a move of the dive in hand, or else expands a state."""
        dive, graph = self._dive, self.graph
        if not dive.is_over:
            before = self.work
            self._other_work += dive.advance()
            self._next_dive += (1 + _WORK_PER_DIVING) * (self.work - before)
            self.is_crowded |= dive.is_crowded
            if dive.is_over and self._dives:
                self._note(suspects_at(dive.skeleton, dive.is_stuck), lambda: dive.way)
        elif self.work >= self._next_dive:
            self._dives += 1
            self._dive = Dive(self._skeletons, self._dives, min(_FIRST_DIVE * self._dives, _LONGEST_DIVE))
        else:
            state = graph.expand()
            skeleton, counts = graph.states[state]
            self.is_crowded = self.is_crowded or skeleton.is_crowded(counts)
            self._note(suspects_at(skeleton, graph.is_stuck(state)), partial(graph.way_to, state))
            if graph.is_complete or graph.expanded >= _GROWTH_BETWEEN_SURVEYS * self._surveyed:
                self._survey()

    def _survey(self) -> None:
        """Looks for the findings that only show in the graph's cycles."""
        graph = self.graph
        self._surveyed = graph.expanded
        for state in graph.stalls():
            self._note([stall_at(graph.states[state][0])], partial(graph.way_to, state))
        for state, node, cycle in livelocks(graph) if self._with_livelocks else ():
            suspect = Suspect(Verdict.LIVELOCK, graph.states[state][0], (node,), cycle=cycle)
            self._note([suspect], partial(graph.way_to, state))

    def _note(self, suspects: Iterable[Suspect], way: Callable[[], Sequence[Transition]]) -> None:
        for suspect in suspects:
            self.reached.add(suspect.verdict)
            if not (places := suspect.places) <= self._places:
                self._places |= places
                self._suspects.append(suspect._replace(way=way()))
