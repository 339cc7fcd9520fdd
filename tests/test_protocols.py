"""The quick comparison of engines with the plain search on generated protocols, and the tool for it."""

import math
from dataclasses import replace
from types import SimpleNamespace

import pytest

from scoopcheck.solver import check
from scoopcheck.solver.evidence import Aim, Cleared, Evidence, Found, Proved
from scoopcheck.solver.interpreter.search import SearchOutcome
from scoopcheck.solver.results import Finding, Runtime, Verdict
from support.protocols import generate
from support.protocols.comparison import Yardstick, compare, fault_of
from support.protocols.programs import THEMES


@pytest.mark.parametrize(
    ("engine", "seeds", "least_decided"),
    [("states", (0, 2, 3, 5, 24), 5), ("invariants", (3, 7, 32, 36), 2)],
)
def test_an_engine_agrees_with_the_plain_search(engine, seeds, least_decided):
    answers = [answer for seed in seeds for answer in compare(generate(seed), [engine])]
    assert not [str(answer) for answer in answers if answer.fault]
    decided = {one.seed for one in answers if one.engine == engine and one.is_decided}
    assert len(decided) >= least_decided


def test_the_generator_is_seeded_and_varied():
    samples = [generate(seed) for seed in range(200)]
    assert samples[:20] == [generate(seed) for seed in range(20)]
    assert len({tuple(sample.files.values()) for sample in samples}) == len(samples)
    assert frozenset().union(*(sample.themes for sample in samples)) == THEMES
    assert sum("plain" in sample.themes for sample in samples) >= len(samples) * 0.3


def outcome(findings, complete=True):
    return SearchOutcome(frozenset(map(Verdict, findings.split())), frozenset(), complete, states=1)


def found(verdict):
    return Found(Finding(verdict, (), ()), "some")


@pytest.mark.parametrize(
    ("fact", "plain", "past_losses", "may_exceed", "agrees"),
    [
        (Proved(Verdict.STALL, "some"), outcome("failure"), outcome("failure"), True, True),
        (Proved(Verdict.STALL, "some"), outcome("failure"), outcome("failure stall"), True, False),
        (Proved(Verdict.LIVELOCK, "some"), outcome("livelock", complete=False), outcome(""), True, False),
        (Cleared(Verdict.STALL, math.inf), outcome("failure"), outcome("failure stall"), True, True),
        (Cleared(Verdict.STALL, math.inf), outcome("stall"), outcome("stall"), True, False),
        (Cleared(Verdict.STALL, 4), outcome("stall"), outcome("stall"), True, True),
        (Cleared(Verdict.STALL, 4), outcome("stall"), outcome("stall"), False, False),
        (Cleared(Verdict.STALL, 2), outcome("stall"), outcome("stall"), False, True),
        (found(Verdict.STALL), outcome("deadlock stall"), outcome("deadlock stall"), True, True),
        (found(Verdict.STALL), outcome("failure"), outcome("failure stall"), True, False),
        (found(Verdict.STALL), outcome("", complete=False), outcome(""), True, True),
    ],
)
def test_what_counts_as_agreement(fact, plain, past_losses, may_exceed, agrees):
    evidence, sample = Evidence(Runtime.RQ, Aim(), (fact,)), replace(generate(0), may_exceed=may_exceed)
    assert (fault_of(evidence, Yardstick(plain, past_losses), sample) == "") == agrees


def test_an_engine_that_proves_everything_is_caught(monkeypatch):
    def advance(evidence, budget):
        return [Proved(verdict, "rash") for verdict in evidence.open_questions]

    monkeypatch.setitem(check.ENGINES, "rash", (lambda *_: SimpleNamespace(advance=advance),))
    answers = [
        one for seed in range(2, 6) for one in compare(generate(seed), ["rash"]) if one.engine == "rash"
    ]
    assert {(bool(one.fault), one.searched == "safe") for one in answers} == {(True, False), (False, True)}
