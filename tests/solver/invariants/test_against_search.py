"""No invariant rules out a finding that the plain search reaches. `support.protocols` runs many more."""

from collections import Counter

from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.invariants.proof import prove
from scoopcheck.solver.results import Runtime
from scoopcheck.solver.settings import Settings
from support.tangles import tangle


def test_programs_that_tangle_references():
    counts = Counter()
    for seed in range(40):
        program = tangle(seed)
        proved = set(prove(program, Settings()).proved)
        counts[bool(proved)] += 1
        for runtime in Runtime if proved else ():
            outcome = search(program, runtime, 100)
            assert not proved & outcome.findings, f"seed {seed}, {runtime}"
            assert not outcome.unsupported, f"seed {seed}, {runtime}"
    assert min(counts[True], counts[False]) >= 5
