"""Compares the verdicts of the Z3 checker with exhaustive search, on generated programs.

Both read the same lowering, so its wait conditions are first compared with what the generator meant.
The long run, from the `tests` folder:

    python -m support.compare --count 3000 --jobs 2 --keep /tmp/disagreements

`--show SEED` prints one program and what both engines say of it. With `--shrink`, a program on which
they disagree is first cut down. `--search-only` gives the counts without asking the checker.
`--stage` asks each query at that precision first, so that no looser one answers in its place.
"""

import argparse
import gc
import sys
import tempfile
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from unittest.mock import patch

from scoopcheck.encoder.events import SIDE_EFFECTS
from scoopcheck.encoder.formula import Precision
from scoopcheck.frontend.core import Reserve
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.load import load
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.surroundings import Surroundings
from scoopcheck.frontend.traversal import instructions
from scoopcheck.solver.bmc import refinement
from scoopcheck.solver.evidence import Aim
from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.interpreter.state import World
from scoopcheck.solver.results import FINDINGS, Runtime, Verdict
from scoopcheck.solver.settings import Settings
from support.generator import generate

MAX_STATES = 3_000
SECONDS = 60


@dataclass(frozen=True)
class Comparison:
    """One program under one runtime. If the search gave up, `searched` is "too large".

    It `recovers` if the search ran a `retry`.
    """

    seed: int
    runtime: Runtime
    searched: str
    checked: str = "not checked"
    fault: str = ""
    seconds: float = 0.0
    recovers: bool = False

    def __str__(self):
        said = f"seed {self.seed}, {self.runtime}: search says {self.searched}, check says {self.checked}"
        return f"{said}: {self.fault}" if self.fault else said


def program_of(sample):
    with tempfile.TemporaryDirectory() as folder:
        sample.write(Path(folder))
        surroundings = Surroundings(idle=sample.idle)
        return load([Path(folder)], root=sample.root, contracts=sample.contracts, surroundings=surroundings)


def compare(sample, search_only=False):
    program = program_of(sample)
    if fault := wrong_waits(sample, program):
        return [Comparison(sample.seed, runtime, "not searched", fault=fault) for runtime in Runtime]
    return [_compare_under(sample, program, runtime, search_only) for runtime in Runtime]


def wrong_waits(sample, program):
    """Where the lowering and the generator differ on which clauses wait on which arguments, if they do."""
    for routine in program.routines.values():
        name = f"{routine.owner}.{routine.name}"
        entries = [each for each in instructions(routine.body) if isinstance(each, Reserve)]
        # With contracts, a creation procedure has a wrapper of the same name, which reserves nothing.
        stated = sample.waits.get(name, {}) if entries else {}
        lowered = {
            _tag_at(clause.position): frozenset(map(routine.params.index, clause.on))
            for entry in entries
            for clause in entry.precondition.clauses
            if clause.on
        }
        for tag in sorted(stated.keys() | lowered.keys()):
            if stated.get(tag) != lowered.get(tag):
                written, found = (sorted(each.get(tag, ())) for each in (stated, lowered))
                return f"{tag} of {name} calls the arguments {written}, but is lowered to wait on {found}"
    return ""


def _tag_at(position):
    return position.line_text[position.column - 1 :].partition(":")[0]


def _compare_under(sample, program, runtime, search_only):
    outcome, recovers = searched(sample, program, runtime)
    verdict = outcome.verdict if outcome.complete else "too large"
    comparison = Comparison(sample.seed, runtime, verdict, recovers=recovers)
    if outcome.unsupported:
        return replace(
            comparison, fault=f"the search reached what is not modelled: {min(outcome.unsupported)}"
        )
    if search_only:
        return comparison
    start = time.process_time()
    try:
        result = checked(sample, program, runtime)
    except Exception as error:
        return replace(comparison, checked="error", fault=described(error))
    seconds = time.process_time() - start
    fault = fault_of(result, outcome, sample) or fault_past_losses(result, outcome, sample, program)
    return replace(comparison, checked=result.verdict, fault=fault, seconds=seconds)


def searched(sample, program, runtime):
    """The outcome of the search, and whether a `retry` ran in any execution."""
    actions = set()
    # The search keeps no trace, so nothing else wants these steps.
    with patch.object(World, "record", lambda world, task, action, *rest, **named: actions.add(action)):
        outcome = search(program, runtime, MAX_STATES, integers=sample.inputs)
    return outcome, "recover" in actions


def checked(sample, program, runtime):
    """The result of the solver alone."""
    from scoopcheck.solver.check import check

    settings = Settings((runtime,), Aim(sample.bound), "smt", deadline=Deadline(SECONDS))
    (result,) = check(program, settings)
    return result


def described(error):
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{error!r} at {Path(place.filename).name}:{place.lineno}"


def fault_past_losses(result, outcome, sample, program):
    """`proved` also speaks of the executions that go on after a lost exception."""
    if not result.proved or Verdict.FAILURE not in outcome.findings:
        return ""
    further = search(program, result.runtime, MAX_STATES, integers=sample.inputs, past_losses=True)
    fault = _wrongly_proved(result, further)
    return fault and f"{fault} after a lost exception"


def _wrongly_proved(result, outcome):
    wrongly = [verdict for verdict in result.proved if verdict in outcome.findings]
    return f"{wrongly[0]} is listed as proved, but is reachable" if wrongly else ""


def fault_of(result, outcome, sample):
    """What is wrong with the checker's result; empty if nothing is.

    A search that gave up can only contradict it with a finding.
    """
    if fault := _wrongly_proved(result, outcome):
        return fault
    if not outcome.complete:
        return "a wrong safe" if outcome.findings and result.verdict is Verdict.SAFE else ""
    if result.verdict is Verdict.UNKNOWN:
        reasons = [reason.text for reason in result.reasons] or ["no reason is given"]
        return "; ".join(text for text in reasons if not (sample.deciding_effects and SIDE_EFFECTS in text))
    if result.verdict in FINDINGS and result.verdict not in outcome.findings:
        return "no execution reaches that"
    if result.verdict is outcome.verdict:
        return ""
    if result.verdict is Verdict.SAFE:
        return "a wrong safe"
    # What lies behind a deciding effect is not explored, and may be a finding that comes first.
    is_hidden = sample.deciding_effects and result.verdict in FINDINGS
    return "" if sample.may_exceed or is_hidden else "no execution goes beyond the bound"


def shrink(sample, still_shows):
    """Drops instructions and routines, each with the lines nested in it, while `still_shows` the fault."""
    while True:
        size = sum(map(len, sample.files.values()))
        for name in sample.files:
            index = 0
            while index < len(lines := sample.files[name].splitlines(keepends=True)):
                text = "".join(lines[:index] + lines[_end_of_part(lines, index) :])
                smaller = replace(sample, files={**sample.files, name: text})
                if _can_go(lines[index]) and still_shows(smaller):
                    sample = smaller
                else:
                    index += 1
        if sum(map(len, sample.files.values())) == size:
            return sample


def _depth(line):
    return len(line) - len(line.lstrip("\t"))


def _continues(line):
    return line.split()[0] in ("end", "else", "when")


def _can_go(line):
    return _depth(line) not in (0, 2) and not _continues(line)


def _end_of_part(lines, start):
    depth = _depth(lines[start])
    for index in range(start + 1, len(lines)):
        if _depth(lines[index]) < depth or (_depth(lines[index]) == depth and not _continues(lines[index])):
            return index
    return len(lines)


def _shows(fault, sample):
    try:
        again = _compare_under(sample, program_of(sample), fault.runtime, search_only=False)
    except InputError:
        return False
    return bool(again.fault) and (again.searched, again.checked) == (fault.searched, fault.checked)


def _examine(options, seed):
    sample = generate(seed)
    if options.stage:
        stages = dict.fromkeys([Precision[options.stage.upper()], Precision.EXACT])
        refinement.stages_for = lambda instance, goal: list(stages)
    try:
        comparisons = compare(sample, options.search_only)
    except InputError as error:
        comparisons = [Comparison(seed, runtime, "rejected", fault=str(error)) for runtime in Runtime]
    except Exception as error:
        comparisons = [Comparison(seed, runtime, "error", fault=described(error)) for runtime in Runtime]
    fault = next((comparison for comparison in comparisons if comparison.fault), None)
    if fault and options.shrink:
        sample = shrink(sample, partial(_shows, fault))
    if options.keep and (fault or options.show is not None):
        sample.write(options.keep / str(seed))
    return sample, comparisons


def _show(options):
    sample, comparisons = _examine(options, options.show)
    print(*sample.files.values(), sep="\n")
    print(f"-- {', '.join(sorted(sample.themes))}")
    print(f"-- --root {sample.root} --bound {sample.bound}{' --contracts' * sample.contracts}")
    print(*(f"-- {comparison}" for comparison in comparisons), sep="\n")
    return comparisons


def worker_pool(jobs):
    """A search keeps every state, so frequent garbage collections would find nothing."""
    return ProcessPoolExecutor(jobs, initializer=gc.set_threshold, initargs=(50_000, 20, 20))


def _falls_short(comparison):
    is_excused = not comparison.fault and comparison.checked not in ("not checked", Verdict.UNKNOWN)
    return is_excused and comparison.searched in FINDINGS and comparison.checked != comparison.searched


def spread(verdicts):
    return ", ".join(f"{n} {verdict}" for verdict, n in Counter(verdicts).most_common())


def _survey(options):
    seeds, done = range(options.first_seed, options.first_seed + options.count), []
    with worker_pool(options.jobs) as pool:
        for _, comparisons in pool.map(partial(_examine, options), seeds):
            done += comparisons
            for comparison in comparisons:
                if comparison.fault:
                    print(comparison, flush=True)
    for runtime in Runtime:
        for engine in ("searched", "checked"):
            verdicts = (getattr(one, engine) for one in done if one.runtime is runtime)
            print(f"{runtime:3} {engine:8}", spread(verdicts))
    if not options.search_only:
        slowest = max(done, key=lambda one: one.seconds)
        print(f"slowest check: seed {slowest.seed}, {slowest.runtime}, {slowest.seconds:.1f} s")
    recovering = {one.seed for one in done if one.recovers}
    print(f"{len(recovering)} programs recover from an exception in some execution")
    partly = {one.seed for one in done if one.searched == "too large"}
    print(f"{len(partly)} programs are too large to search, so only what was found in them is compared")
    short = {one.seed for one in done if _falls_short(one)}
    print(f"{len(short)} programs have a finding that the check may miss, beyond the bound or an effect")
    undecided = {one.seed for one in done if one.checked is Verdict.UNKNOWN and not one.fault}
    print(f"{len(undecided)} programs are unknown because a failed attempt has an effect that may decide")
    print(f"{len(seeds)} programs, {sum(bool(one.fault) for one in done)} disagreements")
    return done


def parser_for_seeds(description):
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--count", type=int, default=100, help="how many programs")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="worker processes")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write disagreeing programs below this")
    parser.add_argument("--show", type=int, metavar="SEED")
    return parser


def main(arguments=None):
    parser = parser_for_seeds(__doc__)
    parser.add_argument("--stage", choices=[precision.name.lower() for precision in Precision])
    parser.add_argument("--shrink", action="store_true")
    parser.add_argument("--search-only", action="store_true")
    options = parser.parse_args(arguments)
    comparisons = _survey(options) if options.show is None else _show(options)
    return int(any(comparison.fault for comparison in comparisons))


if __name__ == "__main__":
    sys.exit(main())
