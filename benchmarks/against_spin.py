"""Measures `scoopcheck check` beside SPIN, checks every verdict, and prints Markdown tables.

    python benchmarks/against_spin.py [--runs 3] [--only WORD] [--engine smt] [--projects FOLDER]

Needs `spin` and `gcc` on the path. Times are medians for whole processes. SPIN's is that of generating,
compiling and searching together. The philosophers and the producers are checked with `--engine`, and the
protocols with the default engine. A wrong verdict ends the run. `bounded` or `unknown` is shown in its row,
and gives exit code 1. `--projects` checks each project in a folder instead, with the default settings.
"""

import argparse
import json
import re
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from families import AT_SCALE, BESIDE_SPIN, PROTOCOLS_AT_SCALE, PROTOCOLS_BESIDE_SPIN
from timing import median_of, timed

HERE = Path(__file__).resolve().parent
TESTS = HERE.parent / "tests"
LIMIT = 300
UNDECIDED = ("bounded", "unknown")


@dataclass(frozen=True)
class Measured:
    verdict: str
    is_decided: bool
    seconds: float
    megabytes: float
    detail: str


def check(path, *flags):
    run = timed([sys.executable, "-Pm", "scoopcheck", "check", path, "--format", "json", *flags], LIMIT + 30)
    return run, json.loads(run.output)["results"]


def ours(instance, runtimes, runs, flags):
    """One process checks all of the `runtimes`."""
    sets = [f"--set=APPLICATION.{name}={value}" for name, value in instance.constants.items()]
    runtime = f"--runtime={runtimes[0] if len(runtimes) == 1 else 'both'}"
    done = [check(TESTS / instance.case, runtime, *flags, *sets) for _ in range(runs)]
    every = [result for _, results in done for result in results]
    for result in every:
        if result["verdict"] not in (instance.verdict, *UNDECIDED):
            sys.exit(f"{instance.label}, {result['runtime']}: {result['verdict']}, not {instance.verdict}")
    run, results = sorted(done, key=lambda pair: pair[0].seconds)[len(done) // 2]
    # Each result has the seconds of the whole check.
    stages = {"rest": run.seconds - sum(results[0]["seconds"].values()), **results[0]["seconds"]}
    return Measured(
        " / ".join(dict.fromkeys(map(verdict_of, every))),
        all(result["verdict"] not in UNDECIDED for result in every),
        run.seconds,
        max(run.megabytes for run, _ in done),
        ", ".join(f"{stage} {seconds:.2f}" for stage, seconds in stages.items() if seconds >= 0.01),
    )


def verdict_of(result):
    needs = (f" at {value} {name.partition('.')[2]}" for name, value in result.get("needs", {}).items())
    return result["verdict"] + "".join(needs)


def spin_once(instance):
    model, *definitions = instance.peer
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(HERE / "peers" / model, folder)
        commands = (
            ["spin", "-a", *definitions, model],
            ["gcc", "-O2", "-DSAFETY", "-o", "pan", "pan.c"],
            ["./pan"],
        )
        steps = [timed(command, LIMIT, folder) for command in commands]
    errors = re.search(r"errors: (\d+)", steps[-1].output)
    complete = errors and (
        errors[1] != "0" or not re.search("not completed|depth too small", steps[-1].output)
    )
    if not complete or (errors[1] == "0") != (instance.verdict == "safe"):
        sys.exit(f"{instance.label}: SPIN does not say {instance.verdict}:\n{steps[-1].output}")
    return steps


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def table(*headings):
    print()
    row(*headings)
    row(*["---"] * len(headings))


def beside_spin(instances, runs, flags):
    """Prints a table, and yields what it has measured. So do the next two."""
    table(
        "Instance (`rq`)",
        "Verdict",
        "Ours, s",
        "MB",
        "SPIN, s",
        "Its search, s",
        "MB",
        "SPIN / ours",
        "Our stages, s",
    )
    for instance in instances:
        own, peer = ours(instance, ["rq"], runs, flags), [spin_once(instance) for _ in range(runs)]
        total = median_of(peer, lambda steps: sum(step.seconds for step in steps))
        search = median_of(peer, lambda steps: steps[-1].seconds)
        memory = max(steps[-1].megabytes for steps in peer)
        figures = (
            f"{own.seconds:.2f}",
            f"{own.megabytes:.0f}",
            f"{total:.2f}",
            f"{search:.2f}",
            f"{memory:.0f}",
        )
        row(instance.label, own.verdict, *figures, f"{total / own.seconds:.1f}", own.detail)
        yield own


def at_scale(pairs, runs, flags):
    table("Instance", "Runtime", "Verdict", "Time, s", "MB", "Against a tenth", "Stages, s")
    for small, large in pairs:
        for runtime in large.runtimes:
            tenth, whole = ours(small, [runtime], runs, flags), ours(large, [runtime], runs, flags)
            figures = (
                f"{whole.seconds:.2f}",
                f"{whole.megabytes:.0f}",
                f"{whole.seconds / tenth.seconds:.1f}",
            )
            row(large.label, runtime, whole.verdict, *figures, whole.detail)
            yield from (tenth, whole)


def both_runtimes(instances, runs, flags):
    table("Instance (both runtimes)", "Verdict", "Time, s", "MB", "Stages, s")
    for instance in instances:
        own = ours(instance, instance.runtimes, runs, flags)
        row(instance.label, own.verdict, f"{own.seconds:.2f}", f"{own.megabytes:.0f}", own.detail)
        yield own


def projects(folders):
    table("Project", "`rq`", "`qoq`", "Time, s", "MB")
    for folder in folders:
        run, results = check(folder, "--timeout=55")
        verdicts = [
            f"{result['verdict']} at {result['bound']}"
            + f" ({result['engine']})" * (result["engine"] != "smt")
            + "; no deadlock at any bound" * ("deadlock" in result["proved"] and result["verdict"] != "safe")
            for result in results
        ]
        row(folder.name, *verdicts, f"{run.seconds:.1f}", f"{run.megabytes:.0f}")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--runs", type=int, default=3, help="how often each is run")
    parser.add_argument("--only", default="", metavar="WORD", help="only the rows whose name holds this")
    parser.add_argument("--engine", default="smt", help="for the philosophers and the producers")
    parser.add_argument(
        "--timeout", type=int, default=LIMIT, metavar="SECONDS", help="for each of our checks"
    )
    parser.add_argument(
        "--projects", type=Path, metavar="FOLDER", help="measure these instead of the families"
    )
    options = parser.parse_args()
    if options.projects:
        folders = sorted(path for path in options.projects.iterdir() if path.is_dir())
        projects([folder for folder in folders if options.only in folder.name])
        return
    if missing := [tool for tool in ("spin", "gcc") if not shutil.which(tool)]:
        sys.exit(f"install {' and '.join(missing)} first")
    flags = [f"--timeout={min(options.timeout, LIMIT)}"]
    with_engine = [*flags, f"--engine={options.engine}"]

    def chosen(instances):
        return [instance for instance in instances if options.only in instance.label]

    tables = (
        (beside_spin, chosen(BESIDE_SPIN), with_engine),
        (at_scale, [pair for pair in AT_SCALE if options.only in pair[1].label], with_engine),
        (beside_spin, chosen(PROTOCOLS_BESIDE_SPIN), flags),
        (both_runtimes, chosen(PROTOCOLS_AT_SCALE), flags),
    )
    measured = [one for show, rows, given in tables if rows for one in show(rows, options.runs, given)]
    if undecided := sum(not one.is_decided for one in measured):
        sys.exit(f"{undecided} of {len(measured)} were not decided")


if __name__ == "__main__":
    main()
