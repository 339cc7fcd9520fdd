"""Notices that the user named some `.e` files of a folder, and forgot others that the program needs."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from scoopcheck._report.wording import series
from scoopcheck.solver.results import Result


def noting_files_left_out(result: Result, paths: Sequence[Path]) -> Result:
    """Such a class counts as one with no source, which could make a faulty program look safe."""
    texts = [*result.assumptions, *(reason.text for reason in result.reasons)]
    absent = {name for text in texts if "no source" in text for name in re.findall(r"([A-Z]\w*)\.\w", text)}
    given = {path.resolve() for path in paths if path.suffix.lower() == ".e"}
    beside = {
        file.name
        for folder in {path.parent for path in given if absent}
        for file in folder.glob("*.[eE]")
        if file.stem.upper() in absent and file.resolve() not in given
    }
    if not beside:
        return result
    note = f"only the files given were read, not {series(sorted(beside), 'or', limit=4)}; give the folder"
    return replace(result, notes=(*result.notes, note))
