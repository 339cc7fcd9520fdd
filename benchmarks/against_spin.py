"""Measures `scoopcheck check --engine smt` beside SPIN, checks every verdict, and prints Markdown tables.

    python benchmarks/against_spin.py [--runs 3] [--only WORD] [--projects FOLDER]

Needs `spin` and `gcc` on the path. Times are medians for whole processes. SPIN's is that of generating,
compiling and searching together. `--projects` checks each project in a folder instead, with the default
engine and bound.
"""

import argparse
import json
import re
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from families import AT_SCALE, BESIDE_SPIN
from timing import median_of, timed

HERE = Path(__file__).resolve().parent
CASES = HERE.parent / "tests" / "cases"
LIMIT = 300


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float
    detail: str


def check(path, *flags):
    run = timed([sys.executable, "-Pm", "scoopcheck", "check", path, "--format", "json", *flags], LIMIT + 30)
    return run, json.loads(run.output)["results"]


def ours(instance, runtime, runs):
    sets = [f"--set=APPLICATION.{name}={value}" for name, value in instance.constants.items()]
    done = [check(CASES / instance.case, "--engine=smt", f"--runtime={runtime}", *sets) for _ in range(runs)]
    for _, (result,) in done:
        if result["verdict"] != instance.verdict:
            sys.exit(f"{instance.label} under {runtime}: {result['verdict']}, not {instance.verdict}")
    run, (result,) = sorted(done, key=lambda pair: pair[0].seconds)[len(done) // 2]
    stages = {
        "start-up, reading and report": run.seconds - sum(result["seconds"].values()),
        **result["seconds"],
    }
    shown = ", ".join(f"{stage} {seconds:.2f}" for stage, seconds in stages.items() if seconds >= 0.01)
    return Measured(run.seconds, max(run.megabytes for run, _ in done), shown)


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


def beside_spin(instances, runs):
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
        own, peer = ours(instance, "rq", runs), [spin_once(instance) for _ in range(runs)]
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
        row(instance.label, instance.verdict, *figures, f"{total / own.seconds:.1f}", own.detail)


def at_scale(pairs, runs):
    table("Instance", "Runtime", "Verdict", "Time, s", "MB", "Against a tenth", "Stages, s")
    for small, large in pairs:
        for runtime in large.runtimes:
            tenth, whole = ours(small, runtime, runs), ours(large, runtime, runs)
            figures = (
                f"{whole.seconds:.2f}",
                f"{whole.megabytes:.0f}",
                f"{whole.seconds / tenth.seconds:.1f}",
            )
            row(large.label, runtime, large.verdict, *figures, whole.detail)


def projects(folders):
    table("Project", "`rq`", "`qoq`", "Time, s", "MB")
    for folder in folders:
        run, results = check(folder, "--timeout=55")
        verdicts = [
            f"{result['verdict']} at {result['bound']}"
            + " (simulation)" * (result["engine"] != "smt")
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
    beside_spin([instance for instance in BESIDE_SPIN if options.only in instance.label], options.runs)
    at_scale([pair for pair in AT_SCALE if options.only in pair[1].label], options.runs)


if __name__ == "__main__":
    main()
