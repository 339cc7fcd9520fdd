"""Compares `alias --routine` with concrete execution, on seeded random Eiffel routines.

    PYTHONPATH=tests python -m support.alias_routines --count 3000 --jobs 2

Each routine is run from many starting heaps. The answers, the printed relation, `exact` and the changes are
checked against those runs. A `yes` that none of them shows is looked for much further before it is false.
"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext

from support.alias_routines.comparison import compare
from support.alias_routines.routines import routine


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--show", type=int, metavar="SEED", help="print that routine, and compare only it")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.count)
    if options.show is not None:
        print(routine(options.show).text())
        seeds = [options.show]
    counts, faults = Counter(), 0
    with ProcessPoolExecutor(options.jobs) if options.jobs > 1 else nullcontext() as pool:
        for tally in pool.map(compare, seeds, chunksize=10) if pool else map(compare, seeds):
            counts, faults = counts + tally.counts, faults + len(tally.faults)
            progress = [f"{counts['routines']} routines, {faults} faults"] * (counts["routines"] % 100 == 0)
            for line in tally.faults + progress:
                print(line, flush=True)
    print(*(f"{count:9,} {name}" for name, count in sorted(counts.items())), f"{faults} faults", sep="\n")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
