import pytest

from scoopcheck.frontend.project.built_in import built_in_files, built_in_source
from scoopcheck.frontend.source import InputError, Source
from scoopcheck.frontend.syntax.parser import parse_class
from scoopcheck.frontend.syntax.skimming import skim_class


def positions(declared):
    return [(each.names[-1].position, each.definition.position) for each in declared.features]


def test_skimming_a_built_in_class_gives_what_parsing_does():
    for name, path in built_in_files().items():
        source = built_in_source(path)
        skimmed, parsed = skim_class(source), parse_class(source)
        assert (skimmed.name, repr(skimmed), positions(skimmed)) == (name, repr(parsed), positions(parsed))


def test_a_feature_is_parsed_only_when_its_definition_is_read():
    text = "class A\nfeature\n\tgood: T\n\tbad\n\t\tdo\n\t\t\tx :=\n\t\tend\nend\n"
    good, bad = skim_class(Source("a.e", text)).features
    assert (good.definition.type.name, bad.kind) == ("T", "routine")
    with pytest.raises(InputError) as raised:
        _ = bad.definition
    assert raised.value.line == 6


def test_a_class_in_another_layout_is_parsed_whole():
    source = Source("a.e", "class A\nfeature\n  a: T\n  f do end\nend\n")
    assert repr(skim_class(source)) == repr(parse_class(source))
