"""Whatever a source holds, it is shown as text. The page's side of this is in test_page.py."""

import json
import sys
from dataclasses import replace

import pytest

import scoopcheck
from support.command import EXAMPLES, call, write_root
from support.hostile import ESCAPES, ESCAPES_SHOWN, MARKUP, hostile_program

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows allows no such file name")


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return scoopcheck.check(hostile_program(tmp_path_factory.mktemp("hostile")), runtime="qoq")


def is_plain(text):
    return text.replace("\n", "").isprintable()


def test_text(report):
    text = report.to_text(full=True)
    assert is_plain(text)
    assert MARKUP in text
    assert f"take (buffer) -- {ESCAPES_SHOWN}" in text
    assert r"<b>\x1b[31m.e:20" in text


def test_json_keeps_the_text_as_it_is(report):
    assert is_plain(report.to_json())
    (task,) = json.loads(report.to_json())["results"][0]["blocked"]
    assert MARKUP in task["clause"]
    assert task["file"] == "<b>\x1b[31m.e"


def test_sarif_has_no_link_or_placeholder(report):
    assert is_plain(report.to_sarif())
    (result,) = json.loads(report.to_sarif())["runs"][0]["results"]
    assert r"<!-- | {{0}} \[a\](b)" in result["message"]["text"]
    place = result["locations"][0]["physicalLocation"]
    assert place["artifactLocation"]["uri"].endswith("%3Cb%3E%1B%5B31m.e")
    assert place["contextRegion"]["snippet"]["text"].endswith(ESCAPES_SHOWN)


def test_html_has_only_its_own_tags(report):
    page = report.to_html()
    assert is_plain(page)
    assert (page.count("</script>"), page.count("<img"), page.count("<!--")) == (2, 0, 0)


def test_input_values():
    report = scoopcheck.check(EXAMPLES / "transfer", runtime="rq")
    finding = report.results[0].findings[0]
    steps = tuple(
        replace(it, value=f"{ESCAPES}\n") if it.action == "input" else it for it in finding.schedule
    )
    report = replace(
        report, results=(replace(report.results[0], findings=(replace(finding, schedule=steps),)),)
    )
    assert r'gets "\u001b[2J\u001b]0;title\u0007\x9b\x7f\u202e\n" from standard input' in report.to_text()
    assert all(map(is_plain, [report.to_text(), report.to_json(), report.to_sarif(), report.to_html()]))


def test_errors(tmp_path):
    bad_input = call("check", write_root(tmp_path, f'print ("{ESCAPES}"); lunch'))
    _, line, caret = bad_input.err.splitlines()
    assert line == f'print ("{ESCAPES_SHOWN}"); lunch'
    assert line[caret.index("^") :] == "lunch"
    for arguments in ["check", ESCAPES], ["check", tmp_path, f"--{ESCAPES}"], ["replay", tmp_path, ESCAPES]:
        done = call(*arguments)
        assert done.code == 2
        assert is_plain(done.err)
