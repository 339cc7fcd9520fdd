"""What `alias` does with its arguments: it loads one problem, or one for each routine of a class."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from scoopcheck._options import Options
from scoopcheck._report.dot import alias_dot
from scoopcheck.frontend.alias_queries.load import EiffelOptions, EiffelProblems, is_calculus, load_problem
from scoopcheck.frontend.deadline import OutOfTime
from scoopcheck.solver.aliasing.analysis import analyse, not_loaded, of_class
from scoopcheck.solver.aliasing.results import AliasEngine, AliasResult
from scoopcheck.solver.settings import Progress, Settings


@dataclass(frozen=True, slots=True)
class Question:
    """What is asked of a program, and of which engine."""

    at: str | None
    queries: Sequence[str]
    engine: AliasEngine
    cut: int | None
    changes: bool
    dot: bool


def answer(given: Options, options: EiffelOptions, asked: Question, settings: Settings) -> AliasResult:
    result = _analysed(given, options, asked, settings)
    return replace(result, dot=alias_dot(result)) if asked.dot else result


def _analysed(given: Options, options: EiffelOptions, asked: Question, settings: Settings) -> AliasResult:
    try:
        with given.blaming_the_file():
            if options.is_whole_class and not any(map(is_calculus, given.paths)):
                problems = EiffelProblems(given.paths, asked.at, asked.queries, options, settings.deadline)
                names = problems.routines()
                results = [
                    replace(_of_routine(problems, name, asked, settings), routine=name) for name in names
                ]
                return of_class(names[0].partition(".")[0], results)
            problem = load_problem(given.paths, asked.at, asked.queries, options, settings.deadline)
    except OutOfTime:
        return not_loaded(asked.at, asked.queries, asked.engine)
    return analyse(problem, asked.engine, asked.cut, settings, asked.changes, asked.dot)


def _of_routine(problems: EiffelProblems, name: str, asked: Question, settings: Settings) -> AliasResult:
    if settings.on_progress:
        settings.on_progress(Progress(name))
    try:
        problem = problems.problem(name)
    except OutOfTime:
        return not_loaded(f"the end of {name}", asked.queries, asked.engine)
    return analyse(problem, asked.engine, asked.cut, settings, asked.changes, asked.dot)
