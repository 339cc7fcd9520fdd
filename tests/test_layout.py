"""The rules of the layout: which folder may import which, and what a wheel must hold."""

import ast
import tomllib
from fnmatch import fnmatch
from pathlib import Path

import pytest

from scoopcheck.solver.graphs import components

ROOT = Path(__file__).parents[1]
STAGES = ["frontend", "encoder", "solver", "scoopcheck"]
ENGINES = ["abstraction", "bmc", "interpreter", "invariants", "states"]
SETUPTOOLS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]


def module_name(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    parts = parts if parts[0] == "scoopcheck" else ("scoopcheck", *parts)
    return ".".join(parts).removesuffix(".__init__")


def stage_of(module):
    inner = module.split(".")[1:2]
    return inner[0] if inner and inner[0] in STAGES else "scoopcheck"


TREES = {
    module_name(path): ast.parse(path.read_text("utf-8"))
    for stage in STAGES
    for path in (ROOT / stage).rglob("*.py")
}


def imports(module):
    """The modules that `module` names in an import statement, inside functions too."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import"
            for alias in node.names:
                yield name if (name := f"{node.module}.{alias.name}") in TREES else node.module


def reachable_from(modules):
    seen, pending = set(), list(modules)
    while pending:
        if (module := pending.pop()) not in seen:
            seen.add(module)
            pending += imports(module) if module in TREES else ()
    return seen


@pytest.mark.parametrize("stage", STAGES)
def test_a_stage_imports_only_the_stages_before_it(stage):
    modules = [module for module in TREES if stage_of(module) == stage]
    assert modules
    wrong = [
        (module, imported)
        for module in modules
        for imported in imports(module)
        if imported.split(".")[0] in STAGES[:-1]
        or (imported.split(".")[0] == "scoopcheck" and STAGES.index(stage_of(imported)) > STAGES.index(stage))
    ]
    assert wrong == []


def test_the_interpreter_shares_nothing_with_the_encoder():
    used = reachable_from(module for module in TREES if module.startswith("scoopcheck.solver.interpreter"))
    assert "scoopcheck.frontend.core" in used
    assert [module for module in used if module.startswith(("scoopcheck.encoder", "z3"))] == []


def test_only_the_commands_print_or_exit():
    forbidden = {"print", "exit", "sys.exit", "os._exit", "sys.stdout", "sys.stderr"}
    wrong = [
        (module, node.lineno)
        for module, tree in TREES.items()
        if not module.startswith(("scoopcheck._cli", "scoopcheck.__main__"))
        for node in ast.walk(tree)
        if isinstance(node, ast.Call | ast.Attribute)
        and ast.unparse(getattr(node, "func", node)) in forbidden
    ]
    assert wrong == []


def test_every_package_is_listed_in_pyproject():
    folders = {path.parent for stage in STAGES for path in (ROOT / stage).rglob("*.py")}
    assert sorted(module_name(folder / "__init__.py") for folder in folders) == sorted(SETUPTOOLS["packages"])
    assert [folder for folder in folders if not (folder / "__init__.py").exists()] == []


def test_every_data_file_is_listed_in_pyproject():
    def is_listed(path):
        folder = next(parent for parent in path.parents if (parent / "__init__.py").exists())
        patterns = SETUPTOOLS["package-data"].get(module_name(folder / "__init__.py"), [])
        return any(fnmatch(path.name, pattern.removeprefix("**/")) for pattern in patterns)

    files = [path for stage in STAGES for path in (ROOT / stage).rglob("[!.]*") if path.is_file()]
    data = [path for path in files if path.suffix not in (".py", ".pyc", ".md")]
    assert data
    assert [path for path in data if not is_listed(path)] == []


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions and under `TYPE_CHECKING` count too."""
    graph = {module: [each for each in imports(module) if each in TREES] for module in TREES}
    assert [sorted(component) for component in components(graph) if len(component) > 1] == []


@pytest.mark.parametrize("engine", ENGINES)
def test_an_engine_knows_no_other(engine):
    """But any engine may have the interpreter replay what it finds."""
    used = reachable_from(module for module in TREES if module.startswith(f"scoopcheck.solver.{engine}."))
    others = tuple(f"scoopcheck.solver.{other}." for other in ENGINES if other not in (engine, "interpreter"))
    assert f"scoopcheck.solver.{engine}.engine" in used
    assert [module for module in used if module.startswith(others)] == []


def test_only_the_deadline_the_stopwatch_and_the_progress_line_read_the_clock():
    readers = {module.rpartition(".")[2] for module in TREES if "time" in imports(module)}
    assert readers == {"deadline", "stopwatch", "progress"}
