"""The files of `--html`, `--dot` and `--smt2`. Each is written whole or not at all, never over an input."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from scoopcheck._cli import console
from scoopcheck._cli.exits import WRITING
from scoopcheck.frontend.source import InputError

_INPUTS = {
    ".e": "an Eiffel class",
    ".ecf": "an ECF file",
    ".alias": "an alias program",
    ".json": "a report",
    ".toml": "a project file",
}


def output_path(context: click.Context, flag: click.Parameter, name: str | None) -> Path | None:
    """Checks `--html` or `--dot` first, since a mistake there should not cost the user a whole check."""
    if name is None:
        return None
    path = Path(name)
    if name in ("", "-"):
        raise click.BadParameter("give the name of a file.")
    if not os.path.isdir(path.parent):
        raise click.BadParameter(f"there is no folder {str(path.parent)!r}.")
    for each in path, Path(os.path.realpath(path)):
        if kind := _INPUTS.get(each.suffix.lower()):
            raise click.BadParameter(
                f"{each.name!r} is the name of {kind}. Give one that ends in .{flag.name}."
            )
    return path


@contextmanager
def query_writer(folder: Path | None) -> Iterator[Callable[[str, str], None] | None]:
    """Yields the `on_query` for `--smt2`. A folder that is left without a query is explained."""
    if folder is None:
        yield None
        return
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"This folder cannot be made: {error.strerror}.", str(folder)) from None
    written = []

    def write(name: str, text: str) -> None:
        write_file(folder / name, text)
        written.append(name)

    yield write
    if not written:
        console.err("scoopcheck: Z3 was asked nothing, so --smt2 wrote no file\n")


def write_file(path: Path, text: str) -> None:
    """Writes the whole file, or leaves what was there."""
    data = text.encode("utf-8", "backslashreplace")
    try:
        if path.exists() and not path.is_file():  # A device or a pipe must not be replaced.
            path.write_bytes(data)
            return
        final = Path(os.path.realpath(path))
        draft = final.with_name(f".scoopcheck-{os.getpid()}.tmp")
        with WRITING:
            try:
                with draft.open("xb") as file:
                    file.write(data)
                draft.replace(final)
            finally:
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"This file cannot be written: {error.strerror}.", str(path)) from None
