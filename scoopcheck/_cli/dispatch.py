"""Runs a command, and turns every way in which it can end into an exit code, and none into a traceback."""

from collections.abc import Sequence

import click

from scoopcheck._cli import console
from scoopcheck._cli.commands import scoopcheck
from scoopcheck._cli.exits import ExitCode
from scoopcheck.frontend.source import InputError


def dispatch(arguments: Sequence[str]) -> int:
    try:
        if not arguments:
            console.err(scoopcheck.get_help(click.Context(scoopcheck, info_name="scoopcheck")) + "\n")
            return ExitCode.BAD_INPUT
        try:
            with scoopcheck.make_context("scoopcheck", list(arguments)) as context:
                return int(scoopcheck.invoke(context))
        except click.exceptions.Exit as done:
            return done.exit_code
        except click.UsageError as error:
            console.usage_error(_usage_message(error), error.ctx.command_path if error.ctx else "scoopcheck")
            return ExitCode.BAD_INPUT
        except InputError as error:
            console.input_error(error)
            return ExitCode.BAD_INPUT
    except KeyboardInterrupt:
        return ExitCode.INTERRUPTED
    except BrokenPipeError:
        return ExitCode.PIPE_CLOSED
    except Exception as error:
        console.internal_error(error)
        return ExitCode.INTERNAL_ERROR


def _usage_message(error: click.UsageError) -> str:
    """The message for a usage error. For a flag of another command, it says where that belongs."""
    if isinstance(error, click.NoSuchOption) and error.ctx:
        flag, here = error.option_name, error.ctx.command.name
        takers = [
            f"`{name}`"
            for name, command in scoopcheck.commands.items()
            if any(flag in parameter.opts for parameter in command.params)
        ]
        if takers and here == scoopcheck.name:
            return f"{flag} goes after the command."
        if takers:
            why = " It uses the options that the report records." if here == "replay" else ""
            return f"`{here}` has no {flag}; that flag is for {', '.join(takers)}.{why}"
    return error.format_message()
