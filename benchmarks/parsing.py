"""Measures the parser on folders of Eiffel classes: python benchmarks/parsing.py FOLDER...

Speed is in lines per second of CPU time, reading and decoding included. Exits with 1 if a file is refused.
"""

import sys
import time

import click

from scoopcheck.frontend.project import parse_all
from scoopcheck.frontend.source import InputError


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True))
def main(folders: tuple[str, ...]) -> None:
    failures: list[InputError] = []
    click.echo(f"{'files':>7} {'lines':>10} {'seconds':>8} {'lines/s':>8} {'failures':>8}  folder")
    for folder in folders:
        start = time.process_time()
        try:
            report = parse_all([folder])
        except InputError as error:
            raise click.ClickException(str(error)) from None
        seconds = max(time.process_time() - start, 1e-6)
        click.echo(
            f"{report.files:>7,} {report.lines:>10,} {seconds:>8.1f} {report.lines / seconds:>8,.0f} "
            f"{len(report.errors):>8}  {folder}"
        )
        failures += report.errors
    for failure in failures:
        click.echo(failure)
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
