"""`alias --dot`."""

import re
import shutil
import subprocess

import pytest

from scoopcheck import alias
from support.command import EXAMPLES, call

LIST = EXAMPLES / "alias" / "linked_list"


def edges(dot):
    """Each edge as the labels of its source, of itself and of its target, and whether it is dashed."""
    labels = dict(re.findall(r'^ *(\w+) \[label="(.*?)"', dot, re.MULTILINE))
    found = re.findall(r'(\w+) -> (\w+) \[(?:label="(.*?)")?(.*)\]', dot)
    return {(labels[a], label, labels[b], "dashed" in rest) for a, b, label, rest in found}


def test_the_flag_writes_what_the_api_gives(tmp_path):
    done = call("alias", LIST, "--routine", "NODE.set_next", "--dot", tmp_path / "heap.dot")
    dot = alias(LIST, routine="NODE.set_next", dot=True).dot
    assert (done.code, (tmp_path / "heap.dot").read_text()) == (0, dot)
    assert ("NODE\\nold Current", "next", "NODE\\nold n") in {edge[:3] for edge in edges(dot)}


def test_a_list_of_any_length_is_one_node(tmp_path):
    (tmp_path / "a.alias").write_text("create s; p := s\nloop create n; n.a := p; p := n end")
    root, first, more = "old Current", "new at a.alias:1", "new at a.alias:2"
    assert edges(alias(tmp_path / "a.alias", dot=True).dot) == {
        ("Current", "", root, False),
        (root, "s", first, False),
        *((root, "p", target, True) for target in (first, more)),
        (root, "n", more, True),
        *((more, "a", target, True) for target in (first, more)),
    }


def test_concurrent_code_has_its_pairs_drawn_or_says_why_not():
    program = EXAMPLES / "alias" / "hand_over"
    assert ("letter", "", "seen", True) in edges(alias(program, cut=1, dot=True).dot)
    assert "the code is concurrent" in alias(program, dot=True).dot


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_a_name_stays_text(tmp_path):
    name = 'a\\N"]; x -> y <b>&lt;.alias'
    (tmp_path / name).write_text("create node")
    dot = alias(tmp_path / name, dot=True).dot
    drawn = subprocess.run(["dot", "-Tjson"], input=dot, capture_output=True, text=True, check=True).stdout
    assert r'''"text": "new at a\\N\"]; x -> y <b>&lt;.alias:1"''' in drawn


def test_an_input_is_not_overwritten(tmp_path):
    (tmp_path / "a.alias").write_text("x := y")
    done = call("alias", tmp_path / "a.alias", "--dot", tmp_path / "a.alias")
    assert (done.code, (tmp_path / "a.alias").read_text()) == (2, "x := y") and "ends in .dot" in done.err
