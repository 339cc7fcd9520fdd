"""Installs the package as a user would, away from the checkout. This needs the package index."""

import os
import shutil
import subprocess
import sys
import venv

import pytest

from support.command import EXAMPLES, ROOT, call_process

SHIPPED = ["pyproject.toml", "README.md", "LICENSE", "scoopcheck", "frontend", "encoder", "solver"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr


def wheel_of(source):
    run(sys.executable, "-m", "build", "--outdir", source.parent / "dist", source)  # By way of an sdist.
    return next((source.parent / "dist").glob("*.whl"))


def git_url_of(source):
    if shutil.which("git") is None:
        pytest.skip("no git on PATH")
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    for arguments in ["init"], ["add", "."], [*identity, "commit", "-m", "All"]:
        run("git", *arguments, cwd=source, env=environment)
    return f"git+{source.as_uri()}"


def checkout(folder):
    folder.mkdir()
    for name in [*SHIPPED, "examples", ".gitignore"]:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    return folder


@pytest.mark.skipif(os.name == "nt", reason="the README's commands are for a POSIX shell")
def test_the_first_command_of_the_readme(tmp_path):
    lines = (ROOT / "README.md").read_text("utf-8").splitlines()
    command = next(line for line in lines if line.startswith("python3 -m venv"))
    done = subprocess.run(
        command, shell=True, cwd=checkout(tmp_path / "source"), capture_output=True, text=True
    )
    assert done.returncode == 1, done.stderr
    assert done.stdout.startswith("deadlock under rq")


@pytest.mark.parametrize("package", [wheel_of, git_url_of])
def test_an_installed_package_works(package, tmp_path):
    source, environment, work = checkout(tmp_path / "source"), tmp_path / "environment", tmp_path / "work"
    venv.create(environment, symlinks=os.name != "nt")
    scripts = environment / ("Scripts" if os.name == "nt" else "bin")
    python = shutil.which("python", path=scripts)
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-compile", package(source))
    source.rename(tmp_path / "gone")

    shutil.copytree(EXAMPLES / "jobs", work)  # It uses built-in classes.
    (work / "walk.alias").write_text("y := x loop y := y.next end")
    clean = {"cwd": work, "env": {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}}
    command = [scripts / "scoopcheck"]

    checked = call_process("check", ".", "--format", "json", "--html", "page.html", command=command, **clean)
    assert [result["verdict"] for result in checked.json["results"]] == ["failure", "failure"]
    assert "class Diagram" in (work / "page.html").read_text("utf-8")
    aliased = call_process(
        "alias", "walk.alias", "--query", "y ~ x.next", "--format", "json", command=command, **clean
    )
    assert aliased.json["queries"][0]["answer"] == "yes"

    for stage in "frontend", "encoder", "solver":
        assert "ModuleNotFoundError" in call_process("-c", f"import {stage}", command=[python], **clean).err
    assert list(environment.rglob("scoopcheck/py.typed"))
