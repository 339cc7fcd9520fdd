"""The flags that several commands share, and the checks on their values."""

import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from scoopcheck._cli.output_files import page_path
from scoopcheck.solver.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS

_SETTING = re.compile(r"\s*([A-Za-z]\w*\.[A-Za-z]\w*)\s*=(.+)", re.DOTALL)


def _constants(context: click.Context, flag: click.Parameter, settings: tuple[str, ...]) -> dict[str, str]:
    constants = {}
    for setting in settings:
        if not (match := _SETTING.fullmatch(setting)):
            raise click.BadParameter(f"{setting!r} is not CLASS.name=VALUE, such as APPLICATION.count=5.")
        constants[match[1]] = match[2]
    return constants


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


paths = path_list("PATH...")
root = click.option("--root", metavar="CLASS[.procedure]", help="Where the program starts.")
target = click.option("--target", metavar="NAME", help="The target of the ECF.")
constants = click.option(
    "--set",
    "constants",
    metavar="CLASS.name=VALUE",
    multiple=True,
    callback=_constants,
    help="Override a constant. Repeatable.",
)
contracts = click.option(
    "--contracts", is_flag=True, help="Evaluate all contracts, not only wait conditions."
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
    callback=page_path,
    help="Also write a page that steps through the schedule.",
)
smt2 = click.option(
    "--smt2",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Also write the queries in SMT-LIB 2.",
)
