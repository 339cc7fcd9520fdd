"""No summary proves a finding that exhaustive search reaches. Run as a script for many programs."""

import sys
from collections import Counter
from pathlib import Path

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.abstraction.activations import LoopPolicy
from scoopcheck.solver.abstraction.limits import Steps, Unprovable
from scoopcheck.solver.abstraction.proof import proved_by
from scoopcheck.solver.abstraction.walker import summarise
from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import FINDINGS, Runtime, Verdict


def tangled(seed):
    from support.tangles import tangle

    return tangle(seed), ()


def generated(seed):
    from support.compare import program_of
    from support.generator import generate

    sample = generate(seed)
    return program_of(sample), sample.inputs


def proved_by_any_summary(program):
    """Unlike `proved`, this makes all three summaries, also where the first proves everything."""
    proofs = {runtime: set() for runtime in Runtime}
    for policy in LoopPolicy:
        try:
            summary = summarise(program, policy, Steps(100_000, Deadline()))
            for runtime in Runtime:
                proofs[runtime] |= proved_by(summary, runtime)
        except Unprovable:
            continue
    return proofs


def compare(source, seeds, max_states):
    """Counts, for each finding, where it is reachable, where it is absent, and where that was proved."""
    counts = Counter()
    for seed in seeds:
        program, integers = source(seed)
        for runtime, proofs in proved_by_any_summary(program).items():
            outcome = search(program, runtime, max_states, integers=integers)
            assert not proofs & outcome.findings, f"seed {seed}, {runtime}"
            assert not (proofs and outcome.unsupported), f"seed {seed}, {runtime}"
            for verdict in FINDINGS:
                if verdict in outcome.findings:
                    counts[verdict, "reachable"] += 1
                elif outcome.complete and not outcome.unsupported:
                    counts[verdict, "absent"] += 1
                    counts[verdict, "proved"] += verdict in proofs
    return counts


def test_programs_that_tangle_references():
    counts = compare(tangled, range(100), 60)
    for verdict in (Verdict.DEADLOCK, Verdict.FAILURE):
        assert counts[verdict, "reachable"] >= 10
        assert counts[verdict, "proved"] >= 0.9 * counts[verdict, "absent"]


def test_generated_eiffel_programs():
    counts = compare(generated, range(20), 100)
    assert counts[Verdict.DEADLOCK, "reachable"] >= 2
    assert counts[Verdict.DEADLOCK, "proved"] >= 0.6 * counts[Verdict.DEADLOCK, "absent"]


if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parents[2]))
    for source in (tangled, generated):
        counts = compare(source, range(int(sys.argv[1])), 500)
        for verdict in FINDINGS:
            reachable, absent, proved = (counts[verdict, kind] for kind in ("reachable", "absent", "proved"))
            print(f"{source.__name__}: {verdict}: {reachable} reachable, {proved} proved of {absent} absent")
