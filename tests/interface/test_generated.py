"""Findings of generated programs, which take shapes that no example has, through every report."""

import json

import scoopcheck
from scoopcheck._report.timeline import reservation_spans
from support.generator import generate


def check_reports(seed, folder):
    """Returns the verdicts that one run under each runtime found."""
    sample = generate(seed)
    sample.write(folder)
    found = []
    for runtime in scoopcheck.Runtime:
        options = {"root": "APPLICATION.start", "contracts": sample.contracts, "runtime": runtime}
        report = scoopcheck.run(folder, seed=seed, max_steps=20_000, **options).report
        for finding in (finding for result in report.results for finding in result.findings):
            found.append(finding.verdict)
            assert_calls_wait_for_their_turn(finding.schedule)
            assert report.to_text().startswith(f"{finding.verdict} under {runtime}: ")
            assert json.loads(report.to_sarif())["runs"][0]["results"][0]["ruleId"] == finding.verdict
            assert f"<title>scoopcheck: {finding.verdict}" in report.to_html()
            assert [rerun.outcome for rerun in scoopcheck.replay(folder, report).reruns] == ["reproduced"]
    return found


def assert_calls_wait_for_their_turn(schedule):
    """Rules 4 and 5, as a check on the queues that the reports rebuild from the steps."""
    started = {step.task: time for time, step in enumerate(schedule) if step.action == "start"}
    for turn in reservation_spans(schedule):
        for time in turn.calls:
            runs = time if schedule[time].action == "sync" else started.get(schedule[time].detail)
            assert runs is None or (turn.served is not None and turn.served <= runs), schedule[time]


def test_every_finding_can_be_shown_saved_and_replayed(tmp_path_factory):
    found = set()
    for seed in range(200):
        found.update(check_reports(seed, tmp_path_factory.mktemp("seed")))
        if seed >= 10 and len(found) == 3:
            break
    assert found == {"deadlock", "stall", "failure"}
