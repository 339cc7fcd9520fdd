import random

from support.mutation import ECF, LOCATION, examine, mutant


def test_no_mutant_gives_a_traceback_or_a_hang():
    outcomes = [examine(seed) for seed in range(100)]
    assert [outcome for outcome in outcomes if outcome.kind == "fault"] == []
    assert 10 < sum(outcome.kind == "refused" for outcome in outcomes) < 95


def test_mutants_stay_in_their_folder():
    configurations = [mutant(random.Random(seed)).get("mutant.ecf", "") for seed in range(2000)]
    assert len(set(configurations)) > 20
    assert {found for text in configurations for found in LOCATION.findall(text)} == set(
        LOCATION.findall(ECF)
    )
