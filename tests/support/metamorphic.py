"""Rewrites Eiffel programs in ways that keep their meaning, and compares what is said of them.

The checker and the exhaustive search read the same lowering, so comparing them shows no fault in it. This
does. The long run, from the `tests` folder:

    python -m support.metamorphic --count 3000 --jobs 2 --keep /tmp/disagreements

`--show SEED` prints one rewritten program. With `--only REWRITE` there is no other rewrite beside that one.
"""

import argparse
import sys
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache, partial
from pathlib import Path
from random import Random

from scoopcheck.frontend.source import InputError
from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import Runtime, Verdict
from support.compare import checked, described, fault_of, fault_past_losses, program_of, worker_pool
from support.generator import Sample, generate
from support.rewriting import REWRITES, System, rewritten

MAX_STATES = 1_000
REWRITES_AT_ONCE = 4
SEEDS_PER_PROGRAM = 4
"""What is said of the original is worked out once for them all."""

_ROOT = Path(__file__).parents[2]
HAND_WRITTEN = sorted(
    path.parent
    for folder in ("tests/cases", "examples")
    for path in (_ROOT / folder).rglob("application.e")
    if "external" not in path.read_text(encoding="utf-8")  # A search only samples what such code returns.
    if "alias" not in path.relative_to(_ROOT).parts
)


class Original:
    """A program before it is rewritten, and what is said of it, worked out when it is first asked for."""

    def __init__(self, name, sample):
        self.name = name
        self.sample = sample
        self.system = System(sample.files.values())
        self.verdict = cache(lambda runtime: checked(sample, self.program, runtime).verdict)
        self.outcome = cache(
            lambda runtime: search(self.program, runtime, MAX_STATES, integers=sample.inputs)
        )

    @cached_property
    def program(self):
        return program_of(self.sample)


@dataclass(frozen=True)
class Comparison:
    """`searched` is whether the findings were compared too, and not only the verdicts."""

    seed: int
    original: str
    rewrites: tuple[str, ...]
    searched: bool = False
    verdict: str = "not checked"
    fault: str = ""

    def __str__(self):
        said = self.fault or self.verdict
        return f"seed {self.seed}, {self.original} after {', '.join(self.rewrites)}: {said}"


@cache
def hand_written(folder):
    files = {path.name: path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.e"))}
    return Original(folder.relative_to(_ROOT).as_posix(), Sample(0, files, frozenset(), 4, may_exceed=True))


@lru_cache(maxsize=1)
def generated(seed):
    return Original(f"generated program {seed}", generate(seed))


def original_for(seed):
    """One program in five is hand-written."""
    turn, place = divmod(seed // SEEDS_PER_PROGRAM, 5)
    return hand_written(HAND_WRITTEN[turn % len(HAND_WRITTEN)]) if place == 4 else generated(4 * turn + place)


def compare(original, seed, names=tuple(REWRITES)):
    """The rewritten program, and how it compares. The checker gets the two runtimes by turns."""
    files, applied = rewritten(original.system, Random(seed), names, REWRITES_AT_ONCE)
    sample, comparison = (
        replace(original.sample, files=files),
        Comparison(seed, original.name, tuple(applied)),
    )
    try:
        return sample, _compared(
            original, sample, tuple(Runtime)[seed % 2], comparison
        ) if applied else comparison
    except InputError as error:
        return sample, replace(comparison, fault=f"rejected: {error}")
    except Exception as error:
        return sample, replace(comparison, fault=described(error))


def _compared(original, sample, runtime, comparison):
    program, outcomes = program_of(sample), {}
    for each in Runtime:
        if (before := original.outcome(each)).complete:
            # A new local variable may keep a value that tells states apart.
            after = outcomes[each] = search(program, each, 10 * MAX_STATES, integers=sample.inputs)
            if fault := difference(before, after):
                return replace(comparison, searched=True, fault=f"under {each} {fault}")
    result = checked(sample, program, runtime)
    searched = runtime in outcomes and outcomes[runtime].complete
    fault = ""
    if outcome := outcomes.get(runtime):
        fault = fault_of(result, outcome, sample) or fault_past_losses(result, outcome, sample, program)
    is_confirmed = searched and result.verdict is outcomes[runtime].verdict
    if not (
        fault or is_confirmed or keeps(original.verdict(runtime), result.verdict, sample, comparison.rewrites)
    ):
        fault = f"it was {original.verdict(runtime)}"
    fault = fault and f"under {runtime} check says {result.verdict}: {fault}"
    return replace(comparison, searched=searched, verdict=result.verdict, fault=fault)


def difference(before, after):
    """How a search differs from the complete one of the original; empty if it does not."""
    if after.unsupported - before.unsupported:
        return f"the search reached what is not modelled: {min(after.unsupported - before.unsupported)}"
    if after.findings - before.findings or (after.complete and before.findings - after.findings):
        was, now = (" and ".join(sorted(each.findings)) or "nothing" for each in (before, after))
        return f"the search reached {was}, and now reaches {now}"
    return ""


def keeps(before, after, sample, rewrites):
    """What is proved at every bound depends on the wording, and how far a bound reaches on a loop's form."""
    verdicts = {before, after}
    if Verdict.UNKNOWN in verdicts:
        return sample.deciding_effects
    if Verdict.SAFE in verdicts:
        return verdicts <= {Verdict.SAFE, Verdict.BOUNDED if sample.may_exceed else Verdict.SAFE}
    return before is after or (sample.may_exceed and "other_loop_form" in rewrites)


def _examine(options, seed):
    original = original_for(seed)
    sample, comparison = compare(original, seed, options.only or tuple(REWRITES))
    if options.keep and (comparison.fault or options.show is not None):
        original.sample.write(options.keep / str(seed) / "original")
        sample.write(options.keep / str(seed) / "rewritten")
    return sample, comparison


def _show(options):
    sample, comparison = _examine(options, options.show)
    print(*sample.files.values(), sep="\n")
    root = f"--root {sample.root} " if sample.root else ""
    print(f"-- {root}--bound {sample.bound}{' --contracts' * sample.contracts}\n-- {comparison}")
    return [comparison]


def _survey(options):
    seeds, done = range(options.first_seed, options.first_seed + options.count), []
    with worker_pool(options.jobs) as pool:
        for _, comparison in pool.map(partial(_examine, options), seeds, chunksize=SEEDS_PER_PROGRAM):
            done.append(comparison)
            if comparison.fault:
                print(comparison, flush=True)
    for counts in (
        Counter(name for one in done for name in one.rewrites),
        Counter(one.verdict for one in done),
    ):
        print(", ".join(f"{n} {name}" for name, n in counts.most_common()))
    changed = [one for one in done if one.rewrites]
    print(
        f"{sum(not one.searched for one in changed)} were too large to search, so only verdicts were compared"
    )
    print(f"{len(changed)} rewritten programs, {sum(bool(one.fault) for one in done)} disagreements")
    return done


def main(arguments=None):
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--count", type=int, default=100, help="how many rewritten programs")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="worker processes")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write disagreeing programs below this")
    parser.add_argument("--show", type=int, metavar="SEED")
    parser.add_argument(
        "--only", action="append", choices=REWRITES, metavar="REWRITE", help=", ".join(REWRITES)
    )
    options = parser.parse_args(arguments)
    comparisons = _survey(options) if options.show is None else _show(options)
    return int(any(comparison.fault for comparison in comparisons))


if __name__ == "__main__":
    sys.exit(main())
