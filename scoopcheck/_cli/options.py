"""The flags that several commands share, and the checks on their values."""

import math
import re
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from scoopcheck._cli.output_files import output_path
from scoopcheck.solver.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS

_SETTING = re.compile(r"\s*([A-Za-z]\w*\.[A-Za-z]\w*)\s*=(.+)", re.DOTALL)


def _constants(context: click.Context, flag: click.Parameter, settings: tuple[str, ...]) -> dict[str, str]:
    constants = {}
    for setting in settings:
        if not (match := _SETTING.fullmatch(setting)):
            raise click.BadParameter(f"{setting!r} is not CLASS.name=VALUE, such as APPLICATION.count=5.")
        constants[match[1]] = match[2]
    return constants


def _command_line(context: click.Context, flag: click.Parameter, line: str | None) -> list[str] | None:
    try:
        return None if line is None else shlex.split(line)
    except ValueError as error:
        raise click.BadParameter(f"{str(error).lower()}.") from None


def _files(context: click.Context, flag: click.Parameter, settings: tuple[str, ...]) -> dict[str, str]:
    files = {}
    for setting in settings:
        name, _, path = setting.partition("=")
        if not (name and path):
            raise click.BadParameter(f"{setting!r} is not NAME=FILE, such as size.txt=tests/three.txt.")
        files[name] = path
    return files


def _seconds(context: click.Context, flag: click.Parameter, seconds: float) -> float:
    if math.isnan(seconds) or seconds < 0:
        raise click.BadParameter(f"{seconds} is not a number of seconds.")
    return seconds


def whole_number(*names: str, least: int, **more: Any) -> Callable[[Any], Any]:
    def check(context: click.Context, flag: click.Parameter, number: int | None) -> int | None:
        if number is not None and number < least:
            raise click.BadParameter(f"it must be at least {least}, not {number}.")
        return number

    return click.option(*names, type=int, callback=check, show_default=True, **more)


def choice(*names: str, of: list[str], help: str) -> Callable[[Any], Any]:
    """A flag that takes one of the words in `of`. The first is the default."""
    return click.option(*names, type=click.Choice(of), default=of[0], show_default=True, help=help)


def formats(*names: str) -> Callable[[Any], Any]:
    return choice("--format", "form", of=["text", *names], help="What goes to standard output.")


def _paths(context: click.Context, argument: click.Parameter, paths: tuple[str, ...]) -> tuple[str, ...]:
    """Refuses an empty path, as from an unset shell variable, which would mean the working directory."""
    if "" in paths:
        raise click.BadParameter("it is empty.")
    return paths


def path_list(metavar: str) -> Callable[[Any], Any]:
    """The PATH argument. A missing path is left to the front end, whose errors have a position."""
    kind = click.Path(readable=False)
    return click.argument("paths", metavar=metavar, nargs=-1, required=True, type=kind, callback=_paths)


def _not_empty(context: click.Context, flag: click.Parameter, path: str | None) -> str | None:
    return path if path is None else _paths(context, flag, (path,))[0]


def surroundings(command: Callable[..., Any]) -> Callable[..., Any]:
    """The flags that describe what is round the program."""
    flags = [
        click.option(
            "--arguments", metavar="'a b'", callback=_command_line, help="The program's command line."
        ),
        click.option("--stdin", metavar="FILE", callback=_not_empty, help="The program's standard input."),
        click.option(
            "--file",
            "files",
            metavar="NAME=FILE",
            multiple=True,
            callback=_files,
            help="What the program reads from the file NAME. Repeatable.",
        ),
        click.option(
            "--idle",
            metavar="CLASS.routine",
            multiple=True,
            help="Waiting for ever in this routine is intended. Repeatable.",
        ),
        click.option(
            "--harmless",
            metavar="CLASS[.feature]",
            multiple=True,
            help="This code with no source never calls the program back. * is a wildcard. Repeatable.",
        ),
        click.option(
            "--stubs",
            metavar="DIR",
            multiple=True,
            callback=_paths,
            help="Classes that stand in for others, or for their features. Repeatable.",
        ),
        click.option(
            "--config",
            metavar="FILE",
            callback=_not_empty,
            help="The project file.  [default: scoopcheck.toml in PATH, or beside its ECF]",
        ),
    ]
    for flag in reversed(flags):
        command = flag(command)
    return command


def as_typed(arguments: dict[str, Any]) -> dict[str, Any]:
    """Leaves out the defaults of flags, so that they do not override the project file."""
    source = click.get_current_context().get_parameter_source
    return {name: value for name, value in arguments.items() if source(name) is not ParameterSource.DEFAULT}


paths = path_list("PATH...")
root = click.option("--root", metavar="CLASS[.procedure]", help="Where the program starts.")
target = click.option("--target", metavar="NAME", help="The target of the ECF.")
constants = click.option(
    "--set",
    "constants",
    metavar="CLASS.name=VALUE",
    multiple=True,
    callback=_constants,
    help="Override a constant. For check, VALUE may be a range: LOW..HIGH, or LOW.. Repeatable.",
)
contracts = click.option(
    "--contracts/--no-contracts", help="Evaluate all contracts, not only wait conditions."
)
runtime = choice(
    "--runtime",
    of=["both", "rq", "qoq"],
    help="rq: a reservation waits until its regions are free. qoq (EiffelStudio): it joins their queues.",
)
bound = whole_number(
    "-k",
    "--bound",
    least=0,
    default=4,
    metavar="K",
    help="Cover K iterations of each loop and K levels of recursion.",
)
jobs = whole_number("--jobs", least=1, default=1, metavar="N", help="Worker processes.")
timeout = click.option(
    "--timeout",
    type=float,
    default=DEFAULT_SECONDS,
    show_default=True,
    callback=_seconds,
    metavar="SECONDS",
    help="For the whole run. What was settled by then is reported. A larger one buys more work.",
)
memory = whole_number(
    "--memory",
    least=1,
    default=DEFAULT_MEGABYTES,
    metavar="MB",
    help="The most memory that this check may use.",
)
full = click.option("--full", is_flag=True, help="Show every task, call and step.")
html = click.option(
    "--html",
    type=click.Path(dir_okay=False, readable=False),
    callback=output_path,
    help="Also write a page that steps through the schedule.",
)
dot = click.option(
    "--dot",
    type=click.Path(dir_okay=False, readable=False),
    callback=output_path,
    help="Also draw the heap at the point, for Graphviz.",
)
smt2 = click.option(
    "--smt2",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Also write the queries in SMT-LIB 2.",
)
