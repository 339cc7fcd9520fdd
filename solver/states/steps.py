"""What a move does to the regions that it touches. Each is worked out once, by the interpreter."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.interpreter.compiler import Executable
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.state import Attempt, Object, Region, Task
from scoopcheck.solver.results import Runtime
from scoopcheck.solver.states.moves import ChosenInputs, Move
from scoopcheck.solver.states.restoring import FIRST_NEW_NUMBER, Scene, View
from scoopcheck.solver.states.shapes import GLOBALS, Node, Shape
from scoopcheck.solver.states.storing import ShapeTable
from scoopcheck.solver.states.unknowns import Decides, Detail, Split

_WORK_PER_STEP = 150
_WORK_PER_VALUE = 3
_WORDS_PER_STEP = 250
_MOST_RESULTS = 64


class Step(NamedTuple):
    """A result of a move. Nodes are named by their index in the `View`, and new ones follow those.

    | Field | Meaning |
    |---|---|
    | born | For each new node, which of the move's creations it is. The lock of a once routine has 0. |
    | created | How many regions the move has created. |
    | left | The nodes whose tasks have left their stays. |
    | sets_ages | It has created a passive region, and the order of those matters. |
    | picked | The counters whose new value spans several intervals. Each pick is a result of its own. |
    | choices, widths | The cell that it took of each input, and how many there were. |

    `is_progress` and `is_empty` are as in `Move`.
    """

    changed: tuple[tuple[int, Node], ...]
    born: tuple[int, ...]
    created: int
    left: frozenset[int]
    is_progress: bool
    is_empty: bool
    sets_ages: bool
    picked: tuple[Hashable, ...]
    choices: tuple[int, ...]
    widths: tuple[int, ...]


class _Fork(NamedTuple):
    """The step goes on by opening the node at `node`, and depends on what it sees there."""

    node: int
    steps: dict[Hashable, "list[Step] | _Fork"]


class Steps:
    """Makes moves on nodes, and remembers them in a decision tree over the nodes that they open.

    It `has_open_ages` if the order of passive regions matters, and a task besides the root has created one.
    Two tasks may then create theirs in either order, but a move tries only one order.
    """

    def __init__(
        self, executable: Executable, runtime: Runtime, table: ShapeTable, deadline: Deadline
    ) -> None:
        self._table = table
        self._inputs = ChosenInputs(table.precision)
        self._machine = Machine(executable, runtime, self._inputs, deadline, traced=False)
        self._has_ages = table.precision.has(Detail.AGE)
        self._known: dict[Hashable, _Fork] = {}
        self._pruned: dict[tuple[Shape, int], tuple[Shape, tuple[int, ...]]] = {}
        self.count = 0
        self.has_open_ages = False
        self.start = self._store_start()

    @property
    def notes(self) -> Collection[str]:
        return self._inputs.notes

    @property
    def work(self) -> int:
        return self._machine.steps + _WORK_PER_STEP * self.count + _WORK_PER_VALUE * self._table.work

    @property
    def size(self) -> int:
        return _WORDS_PER_STEP * self.count

    def take(self, nodes: Sequence[Node], mover: int) -> Iterator[tuple[Step, list[int]]]:
        """Each result of the move, with the nodes of its view."""
        pending: list[tuple[int, ...]] = [()]
        for choices in pending:  # The list grows meanwhile.
            steps, known = self._with_choices(nodes, mover, choices)
            yield from ((step, known.copy()) for step in steps)
            widths = steps[0].widths
            for place in range(len(choices), len(widths)):
                firsts = (0,) * (place - len(choices))
                pending += ((*choices, *firsts, other) for other in range(1, widths[place]))

    def _with_choices(
        self, nodes: Sequence[Node], mover: int, choices: tuple[int, ...]
    ) -> tuple[list[Step], list[int]]:
        view = View(nodes, mover, self._has_ages)
        found: list[Step] | _Fork | None = self._known.get(choices)
        while type(found) is _Fork:
            found = found.steps.get(view.open(found.node))
        if isinstance(found, list):
            return found, view.known
        view = View(nodes, mover, self._has_ages)
        scene = Scene(view, self._table, self._inputs)
        steps = self._make(scene, nodes[mover].shape, choices)
        place: dict[Any, Any] = self._known
        key: Hashable = choices
        for index, seen in scene.opened.values():
            place, key = place.setdefault(key, _Fork(index, {})).steps, seen
        place[key] = steps
        return steps, view.known

    def prune(self, nodes: Sequence[Node], index: int, exports: int) -> Node:
        """The node without the objects that only its other exports kept alive."""
        shape, targets = nodes[index]
        if (shape, exports) not in self._pruned:
            self.count += 1
            scene = Scene(View(nodes, index, has_ages=False), self._table, self._inputs)
            region = scene.regions[1]
            scene.open(region)
            kept = {it: number for it, number in scene.exports[region].items() if exports >> number & 1}
            stored = self._table.store([region], scene.exports | {region: kept}, scene.is_unchanged)
            pruned, links = stored[region]
            before = scene.opened[region][1][1]
            self._pruned[shape, exports] = pruned, tuple(before.index(scene.index_of(it)) for it in links)
        pruned, remaining = self._pruned[shape, exports]
        return Node(pruned, tuple([targets[link] for link in remaining]))

    def _store_start(self) -> list[Node]:
        world = self._machine.world
        holder = Region(world, "", passive=False, hidden=True)
        holder.statics = Object(GLOBALS, holder, {})
        regions = [holder, world.runnable[0].home]
        stored = self._table.store(regions, {}, lambda _: False)
        return [Node(stored[region][0], ()) for region in regions]

    def _make(self, scene: Scene, shape: Shape, choices: tuple[int, ...]) -> list[Step]:
        self.count += 1
        self._machine.world = scene.world
        task = scene.regions[1].running
        assert task
        move = Move(self._machine, task, shape, choices)
        if self._table.is_qoq and not self._table.keeps_sleep and not all(map(_sleeps_soundly, move.ran)):
            raise Decides({Detail.SLEEP})
        steps = [self._store(scene, move)]
        while self._table.picks.advance():
            # Intervals would let attempts succeed that cannot, and a loop create regions for ever.
            if not move.is_progress or steps[0].created or len(steps) == _MOST_RESULTS:
                raise Decides({Split(steps[0].picked[0], None)})
            steps.append(self._store(scene, move))
        return steps

    def _store(self, scene: Scene, move: Move) -> Step:
        world = scene.world
        busy = [each.home for each in world.tasks]
        failed = [each.lost_in.region for each in world.failures if each.lost_in]
        changed = [*scene.opened, *busy, *failed]
        stored = self._table.store(changed, scene.exports, scene.is_unchanged)
        new = sorted((each for each in stored if scene.index_of(each) is None), key=attrgetter("number"))
        indexes = {region: index for index, region in enumerate((*scene.regions, *new))}
        aged = [each.number for each in new if self._has_ages and each.passive and not each.hidden]
        self.has_open_ages |= any(number in move.made_by_others for number in aged)
        return Step(
            tuple(
                (indexes[region], Node(after, tuple([indexes[link] for link in links])))
                for region, (after, links) in stored.items()
            ),
            tuple(max(0, region.number - FIRST_NEW_NUMBER) for region in new),
            world.regions_made - FIRST_NEW_NUMBER,
            frozenset(index for index, stay in scene.stays.items() if not stay.goes_on()),
            move.is_progress,
            move.is_empty and not self._table.keeps_sleep,  # Or it would wake the sleepers.
            bool(aged),
            self._table.picks.counters,
            tuple(self._inputs.chosen),
            tuple(self._inputs.widths),
        )


def _sleeps_soundly(task: Task) -> bool:
    """Whether the task's attempts change nothing, and any change to what they read would wake it.

    While that holds of all attempts, a sleeper's condition is false, so it does not matter who sleeps.
    """
    if refused := task.refused:
        # One that this very move has woken again is rightly awake, whatever it has read.
        waking = list(refused.versions) if task.asleep_on is None else task.asleep_on
        if not _is_pure(task, refused, waking):
            return False
    attempt = task.attempt
    while attempt:
        queried = [
            region for region in attempt.regions if region in task.holds and task.holds[region].queried
        ]
        if attempt.before or not _is_pure(task, attempt, queried):
            return False
        attempt = attempt.outer
    return True


def _is_pure(task: Task, attempt: Attempt, waking: Sequence[Region]) -> bool:
    return not (attempt.had_effect or attempt.inputs or attempt.may_wake) and all(
        region in waking or region.hidden or (region not in attempt.regions and task.controls(region))
        for region in attempt.versions
    )
