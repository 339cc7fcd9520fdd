"""The note for a user who named some `.e` files of a folder, and left out others that the program needs.

A class that is left out counts as one with no source, which could make a faulty program look safe.
"""

from collections.abc import Sequence
from pathlib import Path

from scoopcheck._report.wording import series
from scoopcheck.frontend.core import Assumption, Program
from scoopcheck.frontend.traversal import instructions


def notes_on_files_left_out(program: Program, paths: Sequence[Path]) -> list[str]:
    """One note, or none."""
    given = {path.resolve() for path in paths if path.suffix.lower() == ".e"}
    beside = {file for folder in {path.parent for path in given} for file in folder.glob("*.[eE]")}
    missing = _missing_classes(program) if beside else set()
    names = {file.name for file in beside if file.stem.upper() in missing and file.resolve() not in given}
    if not names:
        return []
    return [f"only the files given were read, not {series(sorted(names), 'or', limit=4)}; give the folder"]


def _missing_classes(program: Program) -> set[str]:
    return {
        instruction.missing_class
        for routine in program.routines.values()
        for instruction in instructions(routine.body)
        if isinstance(instruction, Assumption) and instruction.missing_class
    }
