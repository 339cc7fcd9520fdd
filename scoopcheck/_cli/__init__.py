"""The `scoopcheck` command: the only place that prints, exits or handles signals."""

import gc
import os
import sys
from collections.abc import Sequence

from scoopcheck._cli.exits import stop_workers, watch_for_interrupt


def main() -> None:
    # All output is flushed by now, and freeing a large formula object by object can take seconds.
    os._exit(execute(sys.argv[1:]))


def execute(arguments: Sequence[str]) -> int:
    """Runs a command in a process that exists for it, and returns the exit code."""
    watch_for_interrupt()
    gc.set_threshold(50_000, 20, 20)  # The stages build large graphs that hold next to no garbage.

    # Only now, so that Ctrl-C during these imports is quiet too.
    from scoopcheck._cli import console
    from scoopcheck._cli.dispatch import dispatch

    console.set_up()
    try:
        return dispatch(arguments)
    finally:
        stop_workers()
