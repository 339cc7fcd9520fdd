"""The built-in classes are parsed and lowered on demand, so a slip would otherwise show only in use."""

import re
from pathlib import Path

import pytest

from scoopcheck.frontend import core, library, traversal
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.lowering.description import Description
from scoopcheck.frontend.lowering.emission.scope import Builder
from scoopcheck.frontend.lowering.emission.worklist import LoweringOptions
from scoopcheck.frontend.lowering.features.routines import routine_for
from scoopcheck.frontend.lowering.recursion import RECURSION
from scoopcheck.frontend.operators import OPERATORS
from scoopcheck.frontend.project import open_project
from scoopcheck.frontend.surroundings import UNDESCRIBED
from scoopcheck.frontend.typesystem.universe import Universe

FILES = sorted(Path(library.__file__).parent.rglob("*.e"))
MANUAL = Path(__file__).parents[3] / "docs" / "library.md"
# What the front end emits for a misuse, or here for an abstract class: not slips.
GUARDS = (
    "no agent expression",
    "another region",
    "a catcall",
    "by reflection",
    "the type of the type",
    "only a deep copy",
    "the deferred feature",
    "`copy` on a value",
    "no source",
)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("empty")
    (folder / "application.e").write_text("class APPLICATION end")
    return open_project([folder])


@pytest.fixture(scope="module")
def universe(project):
    return Universe(project)


@pytest.fixture(scope="module")
def classes(universe):
    return [universe.find(path.stem.upper(), builtin=True) for path in FILES]


@pytest.fixture(scope="module")
def effective(classes):
    return [cls for cls in classes if "deferred" not in cls.decl.marks]


@pytest.fixture(scope="module")
def lowered(project, universe, classes, effective):
    """Every text is lowered in one class at least, and what is abstract as its own class sees it."""
    builder = Builder(
        universe, LoweringOptions(Description(universe, project, UNDESCRIBED, ".")), Deadline(), RECURSION
    )
    for cls in (*effective, *(cls for cls in classes if cls not in effective)):
        type_ = universe.formal_type(cls)
        for member in cls.members.values():
            if not member.deferred and member.text not in builder.lowered:
                builder.lowered.add(member.text)
                routine_for(builder, type_, member, checked=False)
    builder.run()
    return [step for routine in builder.routines.values() for step in traversal.instructions(routine.body)]


def test_every_feature_lowers_and_names_only_what_exists(lowered):
    texts = "".join(path.read_text("utf-8") for path in FILES)
    declared = set(re.findall(r'external "(?:unsupported|assume)" alias "(.*?)"', texts))
    unplanned = [
        (step.position.source.name, step.position.line, said)
        for step in lowered
        if isinstance(step, core.Unsupported | core.Assumption)
        and (said := step.reason if isinstance(step, core.Unsupported) else step.text) not in declared
        and not any(part in said for part in GUARDS)
    ]
    assert len(lowered) > 1000
    assert unplanned == []


def test_no_effective_class_has_a_deferred_feature(effective):
    assert [(cls, name) for cls in effective for name, member in cls.members.items() if member.deferred] == []


def test_every_operator_exists():
    named = {
        name for path in FILES for name in re.findall(r'"operator" alias "(.*?)"', path.read_text("utf-8"))
    }
    assert "add" in named
    assert named - OPERATORS.keys() == set()


def test_each_class_is_in_the_file_of_its_name(classes):
    assert [cls.name.lower() for cls in classes] == [path.stem for path in FILES]


def test_the_manual_lists_only_classes_that_exist():
    table = MANUAL.read_text("utf-8").split("## ")[1]
    listed = set(re.findall(r"`([A-Z][A-Z0-9_]+)`", table))
    assert "LINKED_LIST" in listed
    assert listed - {path.stem.upper() for path in FILES} == set()
