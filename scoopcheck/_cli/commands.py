"""The commands. Each calls one function of the API, shows its result, and returns an exit code.

The API and the reports are imported by the command that runs, so that `--help` is quick.
"""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import click

from scoopcheck._cli import console, options
from scoopcheck._cli.exits import ExitCode, worker_pool
from scoopcheck._cli.output_files import query_writer, write_file
from scoopcheck._cli.progress import ticker
from scoopcheck.frontend.deadline import Deadline

if TYPE_CHECKING:
    from scoopcheck._results import Report


def _examples(*lines: str) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  scoopcheck {line}" for line in lines)


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=_examples("check examples/philosophers/wrong", "check --help"),
)
@click.version_option(package_name="scoopcheck", message="%(prog)s %(version)s")
def scoopcheck() -> None:
    """Finds deadlocks, stalls and failures in concurrent Eiffel (SCOOP) programs, or proves there are none.

    PATH is a folder, an .ecf file, or one or more .e files.

    Exit codes: 0 nothing found, 1 a finding, 2 bad input or usage, 3 unknown, 4 an internal error.
    """


@scoopcheck.command(
    short_help="Look for a deadlock, stall or failure, or prove there is none.",
    epilog=_examples(
        "check examples/philosophers/wrong",
        "check examples/philosophers/right --set APPLICATION.count=20 --prove",
        "check examples/bank --contracts --runtime qoq --format json",
    ),
)
@options.paths
@options.runtime
@options.bound
@click.option("--prove", is_flag=True, help="Double the bound until safe, a finding or the timeout.")
@click.option(
    "--livelock/--no-livelock", help="Also look for a task that waits or polls for ever while others run on."
)
@options.constants
@options.contracts
@options.root
@options.target
@options.surroundings
@options.choice(
    "--engine",
    of=["auto", "smt", "states"],
    help="smt: Z3 and the abstraction. states: the search of states. auto: these, and simulated schedules.",
)
@options.whole_number(
    "--max-findings",
    least=1,
    default=1,
    metavar="N",
    help="Look for N findings that block in different places.",
)
@options.timeout
@options.memory
@options.jobs
@options.formats("json", "sarif")
@options.full
@options.html
@options.smt2
def check(
    form: str, full: bool, html: Path | None, smt2: Path | None, jobs: int, **arguments: Any
) -> ExitCode:
    """Look for a deadlock, stall or failure, or prove there is none.

    Exits with 1 for a finding, 0 for safe or bounded, and 3 for unknown, or for bounded under --prove.
    """
    with query_writer(smt2) as on_query, ticker("reading") as on_progress:
        from scoopcheck import _api

        report = _api.check(
            **options.as_typed(arguments),
            executor=worker_pool(jobs),
            on_progress=on_progress,
            on_query=on_query,
        )
    if form == "text":
        console.out(_text(report, sys.stdout, full))
    else:
        console.out(report.to_json() if form == "json" else report.to_sarif())
    if html:
        write_file(html, report.to_html())
    return _exit_code(report, unsettled=("unknown", "bounded") if arguments["prove"] else ("unknown",))


@scoopcheck.command(
    short_help="Run the schedules of a saved report again.",
    epilog=_examples(
        "check examples/philosophers/wrong --format json > report.json",
        "replay examples/philosophers/wrong report.json",
    ),
)
@options.path_list("PATH... REPORT.json")
@options.timeout
@options.formats("json", "sarif")
@options.full
@options.html
def replay(paths: tuple[str, ...], form: str, full: bool, html: Path | None, timeout: float) -> ExitCode:
    """Run the schedules of a saved report again, with the options that it records.

    Exits with 1 if a finding is reproduced, and with 0 if none is.
    """
    *program, saved = paths
    if not program or os.path.isdir(saved) or saved.lower().endswith((".e", ".ecf")):
        raise click.UsageError("Give the program, and after it the report that `check --format json` wrote.")
    if html and os.path.realpath(html) == os.path.realpath(saved):
        raise click.UsageError("--html would overwrite the report.")
    with ticker("replaying"):
        from scoopcheck import _api
        from scoopcheck._report.replay_output import replay_json, replay_text

        result = _api.replay(program, saved, timeout=timeout)
    if form == "text":
        console.out(replay_text(result, console.style_of(sys.stdout, full)))
    else:
        console.out(replay_json(result) if form == "json" else result.report.to_sarif())
    if html:
        write_file(html, result.report.to_html())
    outcomes = {rerun.outcome for rerun in result.reruns}
    return (
        ExitCode.FINDING
        if "reproduced" in outcomes
        else ExitCode.UNKNOWN
        if "unknown" in outcomes
        else ExitCode.OK
    )


class _TakesProgramArguments(click.Command):
    """A command that passes on what follows `--`, which click would take for more paths."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        own = args.index("--") if "--" in args else len(args)
        ctx.params["words"] = args[own + 1 :] if own < len(args) else None
        return super().parse_args(ctx, args[:own])

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "[-- ARGUMENT...]"]


@scoopcheck.command(
    cls=_TakesProgramArguments,
    short_help="Run the program under one schedule.",
    epilog=_examples("run examples/buffer", "run examples/philosophers/wrong --runtime rq --seed 3"),
)
@options.paths
@options.choice("--runtime", of=["qoq", "rq"], help="As for check.")
@click.option("--seed", type=int, default=0, show_default=True, metavar="N", help="Picks the schedule.")
@options.whole_number("--max-steps", least=1, metavar="N", help="End an endless program after N steps.")
@options.constants
@options.contracts
@options.root
@options.target
@options.surroundings
@options.timeout
@options.full
@options.html
def run(words: list[str] | None, full: bool, html: Path | None, **arguments: Any) -> ExitCode:
    """Run the program under one schedule. Sleeping takes virtual time, and computing takes none.

    Standard output is the program's alone. A deadlock, stall or failure is reported on standard error, with
    exit code 1. A program that does not end within the limits exits with 3.
    """
    from scoopcheck import _api
    from scoopcheck._options import UNSET, Options

    typed = options.as_typed(arguments)
    if words is not None and typed.setdefault("arguments", words) is not words:
        raise click.UsageError("Give the program's arguments after -- or with --arguments, not both.")
    given = Options(arguments["paths"], arguments["config"])
    timeout = given.value("timeout", typed.get("timeout", UNSET), arguments["timeout"])
    typed.setdefault("stdin", console.InputWithDeadline(sys.stdin, Deadline(timeout)))
    stdout, stderr = console.Unbuffered(sys.stdout), console.Unbuffered(sys.stderr)
    result = _api.run(**typed, stdout=stdout, stderr=stderr)
    if not result.ended:
        console.err(_text(result.report, sys.stderr, full))
    if html:
        write_file(html, result.report.to_html())
    return _exit_code(result.report, unsettled=("unknown",))


@scoopcheck.command(
    short_help="Say whether two paths can denote one object.",
    epilog=_examples(
        "alias examples/alias/list_walk.alias",
        "alias examples/alias/list_walk.alias --query 'y ~ x.next.next'",
        "alias examples/philosophers/wrong --at philosopher.e:29 --query 'left ~ right'",
    ),
)
@options.paths
@click.option(
    "--query", "queries", multiple=True, metavar="'a ~ b'", help="Two paths to compare. Repeatable."
)
@click.option("--at", metavar="[FILE:]LINE", help="Just before this line.  [default: the end]")
@click.option(
    "--routine",
    metavar="CLASS[.name]",
    help="Analyse one routine, or each of a class, from a heap where all paths differ.",
)
@click.option(
    "--given", multiple=True, metavar="'p ~ q'", help="These paths start as one object. Repeatable."
)
@click.option("--any-heap", is_flag=True, help="The routine starts from any heap that the types allow.")
@click.option("--changes", is_flag=True, help="List the fields that the code may change.")
@options.whole_number(
    "--cut", least=1, metavar="L", help="List paths up to length L, with no stars. In concurrent code too."
)
@options.choice(
    "--engine", of=["auto", "smt", "fixpoint"], help="auto asks Z3 what the fixpoint leaves open."
)
@options.runtime
@options.bound
@click.option("--prove", is_flag=True, help="Double the bound until yes, no or the timeout.")
@options.constants
@options.contracts
@options.root
@options.target
@options.surroundings
@options.timeout
@options.memory
@options.jobs
@options.formats("json")
@options.full
@options.dot
@options.smt2
def alias(
    form: str, full: bool, dot: Path | None, smt2: Path | None, jobs: int, **arguments: Any
) -> ExitCode:
    """Say whether two paths can denote one object: yes, no or maybe. Without a query, print the relation.

    PATH is an Eiffel program or an .alias file. Exits with 0, or with 3 if time ran out or --prove leaves
    a maybe.
    """
    with query_writer(smt2) as on_query, ticker("reading") as on_progress:
        from scoopcheck import _api
        from scoopcheck._report.alias_text import alias_text
        from scoopcheck._report.to_json import alias_json

        result = _api.alias(
            **options.as_typed(arguments),
            dot=dot is not None,
            executor=worker_pool(jobs),
            on_progress=on_progress,
            on_query=on_query,
        )
    style = console.style_of(sys.stdout, full)
    console.out(alias_json(result) if form == "json" else alias_text(result, style, arguments["changes"]))
    if dot and result.dot:
        write_file(dot, result.dot)
    answers = [query.alias.answer for each in (result, *result.routines) for query in each.queries]
    unproved = arguments["prove"] and "maybe" in answers
    return ExitCode.UNKNOWN if result.timed_out or unproved else ExitCode.OK


@scoopcheck.command(short_help="Report syntax errors.", epilog=_examples("parse examples/"))
@options.paths
@options.timeout
@options.jobs
@options.formats("json")
def parse(form: str, jobs: int, **arguments: Any) -> ExitCode:
    """Read every .e file below PATH and report syntax errors. Needs no root.

    Exits with 2 if there are any.
    """
    with ticker("parsing"):
        from scoopcheck import _api
        from scoopcheck._report.parse_output import parse_json, parse_text

        result = _api.parse(**arguments, executor=worker_pool(jobs))
    for error in result.errors:
        console.input_error(error)
    console.out(parse_json(result) if form == "json" else parse_text(result))
    return ExitCode.BAD_INPUT if result.errors else ExitCode.UNKNOWN if result.timed_out else ExitCode.OK


def _text(report: Report, stream: TextIO, full: bool) -> str:
    return report.to_text(full=full, color=console.style_of(stream).color)


def _exit_code(report: Report, unsettled: tuple[str, ...]) -> ExitCode:
    if any(result.findings for result in report.results):
        return ExitCode.FINDING
    return ExitCode.UNKNOWN if any(result.verdict in unsettled for result in report.results) else ExitCode.OK
