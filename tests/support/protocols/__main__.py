"""Compares engines, each alone, with the plain search, on generated protocols.

    PYTHONPATH=tests python -m support.protocols --count 3000 --jobs 2 --engines states,invariants

Each runs under both runtimes, without and with livelocks. `--show SEED` prints one program and all that is
said of it. `--general` takes the programs of `support.generator` instead.
"""

import shlex
import sys
from collections import defaultdict
from functools import partial

from scoopcheck.solver.check import ENGINES
from scoopcheck.solver.results import ALL_FINDINGS, FINDINGS, Runtime, Verdict
from support import generator, protocols
from support.compare import described, parser_for_seeds, spread, worker_pool
from support.protocols.comparison import SEARCH, Answer, compare

_AIMS = {"both": (FINDINGS, ALL_FINDINGS), "without": (FINDINGS,), "with": (ALL_FINDINGS,)}


def _sample(options, seed):
    return (generator if options.general else protocols).generate(seed)


def _examine(options, seed):
    sample = _sample(options, seed)
    try:
        answers = compare(sample, options.engines, options.seconds, _AIMS[options.livelocks])
    except Exception as error:
        answers = [Answer(seed, SEARCH, Runtime.RQ, False, "error", "error", described(error))]
    if options.keep and (options.show is not None or any(answer.fault for answer in answers)):
        sample.write(options.keep / str(seed))
    return answers


def _show(options):
    sample = _sample(options, options.show)
    print(*sample.files.values(), sep="\n")
    print(f"-- {', '.join(sorted(sample.themes))}{'; the search reads a twin' * bool(sample.twin)}")
    flags = ["--root", sample.root, f"--bound={sample.bound}", *(f"--idle={name}" for name in sample.idle)]
    print("--", shlex.join(flags + ["--contracts"] * sample.contracts), flush=True)
    answers = _examine(options, options.show)
    print(*(f"-- {answer}" for answer in answers), sep="\n")
    return answers


def _survey(options):
    seeds, done = range(options.first_seed, options.first_seed + options.count), []
    if options.theme:
        seeds = [seed for seed in seeds if options.theme in _sample(options, seed).themes]
    with worker_pool(options.jobs) as pool:
        for answers in pool.map(partial(_examine, options), seeds):
            done += answers
            for answer in answers:
                if answer.fault:
                    print(answer, flush=True)
    for engine in (SEARCH, *options.engines):
        _summarize(engine, [answer for answer in done if answer.engine == engine])
    print(f"{len(seeds)} programs, {len({one.seed for one in done if one.fault})} with a disagreement")
    return done


def _summarize(engine, answers):
    seconds = defaultdict(float)
    for answer in answers:
        seconds[answer.seed] += answer.seconds
    if not seconds:
        return
    slowest = max(seconds, key=seconds.get)
    mean = sum(seconds.values()) / len(seconds)
    print(f"{engine}: {mean:.2f} CPU s a program; the slowest is seed {slowest}, {seconds[slowest]:.1f} s")
    for livelocks in sorted({answer.livelocks for answer in answers}):
        asked = [answer for answer in answers if answer.livelocks == livelocks]
        decided = len(seconds) - len({answer.seed for answer in asked if not answer.is_decided})
        print(f"  {'with' if livelocks else 'without'} livelocks, {decided} are decided under both runtimes")
        for runtime in Runtime:
            under = [answer for answer in asked if answer.runtime is runtime]
            proved = spread(verdict for answer in under for verdict in answer.proved)
            verdicts = spread(answer.verdict for answer in under)
            print(f"    {runtime:3} {verdicts}" + f"; proved absent: {proved}" * bool(proved))
    missed = [one for one in answers if one.searched is Verdict.SAFE and not one.is_decided]
    lower = [one for one in answers if one.searched in ALL_FINDINGS and one.is_decided]
    lower = [one for one in lower if one.verdict != one.searched and not one.fault]
    for text, some in (("safe but undecided", missed), ("a finding of lower rank than the search's", lower)):
        if seeds := sorted({answer.seed for answer in some}):
            print(f"  {text}: {len(seeds)}, such as seed {', '.join(map(str, seeds[:8]))}")


def main(arguments=None):
    parser = parser_for_seeds(__doc__)
    parser.add_argument(
        "--engines",
        type=lambda names: list(filter(None, names.split(","))),
        default=[],
        metavar="NAME,...",
        help=f"of {', '.join(ENGINES)}; without any, only the search runs",
    )
    parser.add_argument("--general", action="store_true", help="programs of all kinds, not protocols")
    parser.add_argument("--theme", help="only the programs that have drawn this, such as `plain`")
    parser.add_argument("--livelocks", choices=_AIMS, default="both", help="which checks an engine gets")
    parser.add_argument("--seconds", type=float, default=10, help="the timeout of each check")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.engines if name not in ENGINES]:
        parser.error(f"there is no engine `{unknown[0]}`")
    answers = _survey(options) if options.show is None else _show(options)
    return int(any(answer.fault for answer in answers))


if __name__ == "__main__":
    sys.exit(main())
