"""The functions of the public API, one for each command. None prints, exits or keeps state.

Bad input raises `InputError`, and a bad argument `ValueError`. The engines are imported by the function
that needs them: `parse` should not wait for Z3 to load.
"""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, TextIO, TypeAlias

from scoopcheck._left_out import notes_on_files_left_out
from scoopcheck._notes import with_notes
from scoopcheck._options import (
    UNSET,
    Constants,
    Names,
    Options,
    PathName,
    Paths,
    Unset,
    as_opened,
    as_recorded,
    path_list,
    strings,
)
from scoopcheck._report.data import ProgramOptions, SourceFile
from scoopcheck._results import ParseResult, Replay, Report, RunResult
from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.frontend.source import InputError
from scoopcheck.solver.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS, Limits
from scoopcheck.solver.evidence import Aim
from scoopcheck.solver.results import ALL_FINDINGS, FINDINGS, Remark, Resource, Result, Runtime, Verdict
from scoopcheck.solver.settings import Progress, Settings

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from scoopcheck.frontend.core import Program
    from scoopcheck.solver.aliasing.results import AliasResult

Runtimes: TypeAlias = Runtime | Literal["rq", "qoq", "both"]

_DEFAULT_BOUND = 4
_LOADING_TIMED_OUT = Remark("time ran out while the program was being read")


def check(
    paths: Paths,
    *,
    root: str | None = None,
    target: str | None = None,
    constants: Constants | None = None,
    contracts: bool | Unset = UNSET,
    arguments: Names | None = None,
    stdin: PathName | None = None,
    files: Mapping[str, PathName] | None = None,
    idle: Names = (),
    harmless: Names = (),
    stubs: Paths = (),
    variables: Mapping[str, str] | None = None,
    config: PathName | None = None,
    runtime: Runtimes | Unset = UNSET,
    bound: int | Unset = UNSET,
    prove: bool = False,
    livelock: bool | Unset = UNSET,
    engine: Literal["auto", "smt", "states"] = "auto",
    max_findings: int = 1,
    timeout: float | Unset | None = UNSET,
    memory: int = DEFAULT_MEGABYTES,
    executor: Executor | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    on_query: Callable[[str, str], None] | None = None,
) -> Report:
    """Looks for a deadlock, stall or failure in an Eiffel program, or proves that there is none.

    `paths` is a folder, an ECF file, or `.e` files. `constants` maps "CLASS.name" to a new value, or
    to a range of values, as "LOW..HIGH" or "LOW..". With `livelock`, it looks for livelocks too.
    Independent queries go to `executor`, if there is one. `on_query` gets a file name and the SMT-LIB text
    of each query. When time runs out, what was settled by then is returned. `memory` is in megabytes.

    `arguments` to `variables` describe the surroundings, as the flags of those names do. A keyword that is
    left out has the value of the project file `config`, and else the default of its flag.
    """
    given = Options(paths, config)
    options = given.program(
        root,
        target,
        constants,
        contracts,
        arguments=arguments,
        stdin=stdin,
        files=files,
        idle=idle,
        harmless=harmless,
        stubs=stubs,
        variables=variables,
    )
    bound, timeout = (
        given.value("bound", bound, _DEFAULT_BOUND),
        given.value("timeout", timeout, DEFAULT_SECONDS),
    )
    _at_least("bound", bound, 0)
    _at_least("max_findings", max_findings, 1)
    if engine not in ("auto", "smt", "states"):
        raise ValueError(f"engine must be 'auto', 'smt' or 'states', not {engine!r}")
    options = replace(options, livelock=bool(given.value("livelock", livelock, False)))
    settings = Settings(
        runtimes=_runtimes(given.value("runtime", runtime, "both")),
        aim=Aim(bound, prove, max_findings, ALL_FINDINGS if options.livelock else FINDINGS),
        engine=engine,
        deadline=_deadline(timeout),
        limits=_limits(timeout, memory),
        executor=executor,
        on_progress=on_progress,
        on_query=on_query,
    )
    if on_progress:
        on_progress(Progress("reading"))
    with given.blaming_the_file():
        program = _load(given.paths, options, settings.deadline, ranges=True)
    recorded = as_recorded(options, given.paths)
    if program is None:
        return Report(tuple(_timed_out(each, _LOADING_TIMED_OUT) for each in settings.runtimes), recorded)
    with given.blaming_the_file():
        results = _decide(program, given.paths, options, settings)
    notes = [*program.notes, *notes_on_files_left_out(program, given.paths)]
    assumed = (*given.assumptions([*(constants or ()), *(variables or ())]), *program.assumptions)
    results = tuple(
        with_notes(replace(result, assumptions=assumed + result.assumptions), *notes) for result in results
    )
    return Report(results, recorded, _sources(program))


def _decide(
    program: Program, paths: Paths, options: ProgramOptions, settings: Settings
) -> tuple[Result, ...]:
    from scoopcheck.solver.check import check as check_program
    from scoopcheck.solver.interpreter.stays import has_stays

    def member(values: Mapping[str, int]) -> Program:
        if loaded := _load(paths, options.with_values(values), settings.deadline):
            return loaded
        raise OutOfTime

    if options.livelock:
        settings = replace(settings, aim=replace(settings.aim, has_stays=has_stays(program)))
    if program.parameters:
        from scoopcheck.solver.ranges import check_ranges

        results = check_ranges(program, member, settings)
    else:
        results = check_program(program, settings)
    if any(result.may_livelock for result in results) and not has_stays(program):
        return tuple(replace(result, may_livelock=False) for result in results)
    return results


def alias(
    paths: Paths,
    queries: str | Iterable[str] = (),
    *,
    at: str | int | None = None,
    routine: str | None = None,
    given: str | Iterable[str] = (),
    any_heap: bool = False,
    changes: bool = False,
    dot: bool = False,
    cut: int | None = None,
    root: str | None = None,
    target: str | None = None,
    constants: Constants | None = None,
    contracts: bool | Unset = UNSET,
    arguments: Names | None = None,
    stdin: PathName | None = None,
    files: Mapping[str, PathName] | None = None,
    idle: Names = (),
    harmless: Names = (),
    stubs: Paths = (),
    variables: Mapping[str, str] | None = None,
    config: PathName | None = None,
    runtime: Runtimes | Unset = UNSET,
    bound: int | Unset = UNSET,
    prove: bool = False,
    engine: Literal["auto", "smt", "fixpoint"] = "auto",
    timeout: float | Unset | None = UNSET,
    memory: int = DEFAULT_MEGABYTES,
    executor: Executor | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    on_query: Callable[[str, str], None] | None = None,
) -> AliasResult:
    """Finds which paths can denote one object, and answers queries such as "x ~ y.next".

    `paths` is an `.alias` file or an Eiffel program. `at` is a line or "FILE:LINE". With `routine`, such as
    "LIST.extend", that routine is analysed by itself, and with "LIST" each routine of that class. `given`
    has the paths that it starts with as one object, as in "p ~ q"; with `any_heap`, any may be. `changes`
    asks for the fields that the code may change, and `dot` for the heap as text for Graphviz, in the
    result's `dot`. The other arguments are as for `check`.
    """
    chosen = Options(paths, config)
    options = chosen.program(
        root,
        target,
        constants,
        contracts,
        arguments=arguments,
        stdin=stdin,
        files=files,
        idle=idle,
        harmless=harmless,
        stubs=stubs,
        variables=variables,
    )
    bound, timeout = (
        chosen.value("bound", bound, _DEFAULT_BOUND),
        chosen.value("timeout", timeout, DEFAULT_SECONDS),
    )
    _at_least("bound", bound, 0)
    if cut is not None:
        _at_least("cut", cut, 1)
    if not isinstance(dot, bool):
        raise TypeError("dot is True or False. No file is written: the text is the result's `dot`.")
    settings = Settings(
        runtimes=_runtimes(chosen.value("runtime", runtime, "both")),
        aim=Aim(bound, prove),
        deadline=_deadline(timeout),
        limits=_limits(timeout, memory),
        executor=executor,
        on_progress=on_progress,
        on_query=on_query,
    )

    from scoopcheck._aliases import Question, answer
    from scoopcheck.frontend.alias_queries.load import EiffelOptions
    from scoopcheck.solver.aliasing.results import AliasEngine

    asked = Question(
        None if at is None else str(at), strings(queries), AliasEngine(engine), cut, changes, dot
    )
    eiffel = EiffelOptions(
        routine,
        root if routine else options.root,  # The project file's is not for a single routine.
        options.target,
        options.constants,
        options.contracts,
        options.surroundings,
        strings(given),
        any_heap,
    )
    return answer(chosen, eiffel, asked, settings)


def replay(paths: Paths, report: Report | PathName, *, timeout: float | None = DEFAULT_SECONDS) -> Replay:
    """Runs the schedules of a report, or of a JSON file that holds one, on the program as it is now."""
    from scoopcheck._replay import rerun_all
    from scoopcheck._report.from_json import parse_report, read_report

    deadline = _deadline(timeout)
    saved = parse_report(report.to_json(), "<report>") if isinstance(report, Report) else read_report(report)
    paths = path_list(paths)
    options = as_opened(saved.options, paths)
    needed = dict.fromkeys(finding.needs for finding in saved.findings) or {(): None}
    try:
        # A report without a finding may have ranges, and is only compared with the sources.
        programs = {
            needs: _load(paths, options.with_values(dict(needs)), deadline, ranges=not saved.findings)
            for needs in needed
        }
    except InputError as error:
        if not error.flag:
            raise
        message = f"{error.message} (The report records that flag.)"
        raise InputError(message, error.file, error.line, error.column, error.line_text, error.flag) from None
    whole = _load(paths, options, deadline, ranges=True) if any(needed) else programs[()]
    return rerun_all(saved, programs, _sources(whole) if whole else {}, deadline)


def parse(
    paths: Paths, *, timeout: float | None = DEFAULT_SECONDS, executor: Executor | None = None
) -> ParseResult:
    """Reads every `.e` file below `paths`. Syntax errors are returned, not raised."""
    from scoopcheck.frontend.project import parse_all

    read = parse_all(path_list(paths), _deadline(timeout), executor)
    return ParseResult(read.files, read.lines, read.errors, read.timed_out)


def run(
    paths: Paths,
    arguments: Names | None = None,
    *,
    root: str | None = None,
    target: str | None = None,
    constants: Constants | None = None,
    contracts: bool | Unset = UNSET,
    files: Mapping[str, PathName] | None = None,
    idle: Names = (),
    harmless: Names = (),
    stubs: Paths = (),
    variables: Mapping[str, str] | None = None,
    config: PathName | None = None,
    runtime: Runtime | Literal["rq", "qoq"] | Unset = UNSET,
    seed: int = 0,
    max_steps: int | None = None,
    timeout: float | Unset | None = UNSET,
    stdin: TextIO | PathName | None = None,
    stdout: TextIO | None = None,
    stderr: TextIO | None = None,
) -> RunResult:
    """Runs the program under the one schedule that `seed` picks.

    One string as `arguments` is one argument: unlike in `check`, it is not split.

    The program reads and writes only the streams given: without them, it has no input and its output is lost.
    `stdin` may also be the path of a file. The project file's takes the place of a stream.
    """
    if max_steps is not None:
        _at_least("max_steps", max_steps, 1)
    given = Options(paths, config)
    stream, path = (None, stdin) if isinstance(stdin, str | os.PathLike) else (stdin, None)
    options = given.program(
        root,
        target,
        constants,
        contracts,
        arguments=None if arguments is None else strings(arguments),
        stdin=path,
        files=files,
        idle=idle,
        harmless=harmless,
        stubs=stubs,
        variables=variables,
    )
    # The terminal hands out the arguments, so that a schedule shows them.
    words = options.surroundings.arguments or ()
    options = replace(options, surroundings=replace(options.surroundings, arguments=None))
    if runtime is UNSET:
        runtime = Runtime.RQ if given.value("runtime", UNSET, "qoq") == "rq" else Runtime.QOQ
    runtime, deadline = Runtime(runtime), _deadline(given.value("timeout", timeout, DEFAULT_SECONDS))
    with given.blaming_the_file():
        program = _load(given.paths, options, deadline)
    options = as_recorded(options, given.paths)
    if program is None:
        return RunResult(False, Report((_timed_out(runtime, _LOADING_TIMED_OUT, "run"),), options))

    from scoopcheck.solver.interpreter import run as interpreter

    def stopped(result: Result) -> RunResult:
        return RunResult(False, Report((with_notes(result),), options, _sources(program)))

    try:
        with open(os.devnull, "w+", encoding="utf-8", errors="replace") as nothing:
            streams = stream or nothing, stdout or nothing, stderr or nothing
            outcome = interpreter.run(program, runtime, seed, max_steps, *streams, words, deadline)
    except OutOfTime:
        return stopped(_timed_out(runtime, Remark("time ran out before the program ended"), "run"))
    if outcome.ending is interpreter.Ending.ENDED:
        return RunResult(True, Report((), options, _sources(program)))
    if outcome.finding:
        notes: tuple[str, ...] = (
            ("the schedule was too long to keep",) if len(outcome.finding.schedule) == 1 else ()
        )
        notes += outcome.notes
        return stopped(Result(runtime, outcome.finding.verdict, 0, "run", (outcome.finding,), notes=notes))
    endless = Remark(f"the program had not ended after {outcome.steps:,} steps")
    return stopped(Result(runtime, Verdict.UNKNOWN, 0, "run", reasons=(outcome.reason or endless,)))


def _load(paths: Paths, options: ProgramOptions, deadline: Deadline, ranges: bool = False) -> Program | None:
    """The program, or None if time ran out."""
    from scoopcheck.frontend.load import load

    try:
        return load(
            path_list(paths),
            root=options.root,
            target=options.target,
            constants=options.constants,
            ranges=ranges,
            contracts=options.contracts,
            surroundings=options.surroundings,
            deadline=deadline,
        )
    except OutOfTime:
        return None


def _sources(program: Program) -> dict[str, SourceFile]:
    # A user's file wins over a built-in one of the same name, as its class does.
    return {
        source.name: SourceFile(None if source.builtin else source.path, tuple(source.text.split("\n")))
        for source in sorted(program.sources, key=lambda source: (not source.builtin, source.name))
    }


def _timed_out(runtime: Runtime, reason: Remark, engine: str = "smt") -> Result:
    return Result(
        runtime, Verdict.UNKNOWN, bound=0, engine=engine, reasons=(reason,), exhausted=(Resource.TIME,)
    )


def _runtimes(runtime: Runtimes) -> tuple[Runtime, ...]:
    return tuple(Runtime) if runtime == "both" else (Runtime(runtime),)


def _deadline(timeout: float | None) -> Deadline:
    if timeout is None:
        return Deadline()
    if not (isinstance(timeout, int | float) and timeout >= 0):  # Unlike `<`, this refuses NaN.
        raise ValueError(f"timeout must be a number of seconds, not {timeout!r}")
    return Deadline(timeout)


def _limits(timeout: float | None, memory: int) -> Limits:
    _at_least("memory", memory, 1)
    return Limits(math.inf if timeout is None else timeout, memory)


def _at_least(name: str, value: int, least: int) -> None:
    if not isinstance(value, int) or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")
