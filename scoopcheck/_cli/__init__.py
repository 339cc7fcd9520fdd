"""The `scoopcheck` command: the only place that prints, exits or handles signals.

Every way of ending is turned into an exit code here, and none into a traceback.
"""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import click

from scoopcheck._cli import console
from scoopcheck._cli.commands import scoopcheck
from scoopcheck._cli.exits import Exit, stop_workers, watch_for_interrupt
from scoopcheck.frontend.source import InputError


def main() -> NoReturn:
    # All output is flushed by now, and freeing a large formula object by object can take seconds.
    os._exit(execute(sys.argv[1:]))


def execute(arguments: Sequence[str]) -> int:
    """Runs a command in a process that exists for it, and returns the exit code."""
    gc.set_threshold(50_000, 20, 20)  # The stages build large graphs that hold next to no garbage.
    watch_for_interrupt()
    console.set_up()
    try:
        return dispatch(arguments)
    finally:
        stop_workers()


def dispatch(arguments: Sequence[str]) -> int:
    try:
        try:
            with scoopcheck.make_context("scoopcheck", list(arguments)) as context:
                return int(scoopcheck.invoke(context))
        except click.exceptions.Exit as done:
            return done.exit_code
        except click.ClickException as error:
            console.usage_error(error)
            return Exit.BAD_INPUT
        except InputError as error:
            console.input_error(error)
            return Exit.BAD_INPUT
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except BrokenPipeError:
        console.discard_output()
        return Exit.PIPE_CLOSED
    except Exception as error:
        with suppress(OSError):
            console.internal_error(error)
        return Exit.INTERNAL_ERROR
