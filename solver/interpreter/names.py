"""What reports call regions and tasks: `FORK#2`, `FORK#2.use`, and `FORK#2.use(2)` for the next one."""

from collections import Counter
from collections.abc import Iterable

from scoopcheck.solver.interpreter.plans import TaskId
from scoopcheck.solver.results import Step


class Names:
    """Numbers regions per class, and tasks per region and routine, in the order in which they appear.

    That order depends on how commuting steps are taken. So that a `saved` schedule keeps its names, a
    region is known again by its class, its creator and its rank among those, and a task by its id.
    """

    def __init__(self, saved: Iterable[Step] = ()) -> None:
        self._regions: Counter[str] = Counter()
        self._saved_regions: dict[tuple[TaskId, str], list[str]] = {}
        self._saved_tasks: dict[TaskId, str] = {}
        self._taken: set[str] = set()
        logged: Counter[TaskId] = Counter()
        for step in saved:
            if step.action == "create" and step.regions:
                name = step.regions[0]
                self._saved_regions.setdefault((step.task_id, name.partition("#")[0]), []).append(name)
                self._taken.add(name)
            elif step.action == "log":
                self._saved_tasks[(*step.task_id, logged[step.task_id])] = step.detail
                logged[step.task_id] += 1
                self._taken.add(step.detail)
        for names in self._saved_regions.values():
            names.reverse()

    def root_region(self, cls: str) -> str:
        self._regions[cls] += 1
        return f"{cls}#1"

    def region(self, creator: TaskId, cls: str) -> str:
        if saved := self._saved_regions.get((creator, cls)):
            return saved.pop()
        while True:
            self._regions[cls] += 1
            if (name := f"{cls}#{self._regions[cls]}") not in self._taken:
                return name

    def task(self, task: TaskId, region: str, routine: str, counts: dict[str, int]) -> str:
        """`counts` is kept with the region, so that it goes when the region does."""
        plain = f"{region}.{routine}"
        saved = self._saved_tasks.get(task)
        if saved and (saved == plain or saved.startswith(plain + "(")):
            return saved
        while True:
            count = counts[routine] = counts.get(routine, 0) + 1
            if (name := plain if count == 1 else f"{plain}({count})") not in self._taken:
                return name
