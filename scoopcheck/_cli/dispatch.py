"""Runs a command, and turns every way in which it can end into an exit code, and none into a traceback."""

from collections.abc import Sequence

import click

from scoopcheck._cli import console
from scoopcheck._cli.commands import scoopcheck
from scoopcheck._cli.exits import Exit
from scoopcheck.frontend.source import InputError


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
        return Exit.PIPE_CLOSED
    except Exception as error:
        console.internal_error(error)
        return Exit.INTERNAL_ERROR
