"""Finds the Eiffel files of a folder, and paths that were written on Windows."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from scoopcheck.frontend.deadline import Deadline

_GENERATED = {"eifgens", "eifgen", "__macosx"}


def has_extension(name: str, extension: str) -> bool:
    return name.lower().endswith(extension)


def eiffel_files(
    folder: Path,
    deadline: Deadline,
    recursive: bool = True,
    admits: Callable[[str], bool] = lambda path: True,
) -> Iterator[Path]:
    """The `.e` files, in a fixed order, but for hidden ones and the compiler's own.

    `admits` is asked about each file and subfolder, as "/sub/name".
    """
    seen = set()
    pending = [(folder, "")]
    while pending:
        deadline.check()
        current, relative = pending.pop()
        real = os.path.realpath(current)
        if real in seen:
            continue
        seen.add(real)
        below = []
        for name in visible_names(current):
            path, inner = current / name, f"{relative}/{name}"
            if os.path.isdir(path):
                if recursive and name.lower() not in _GENERATED and admits(inner):
                    below.append((path, inner))
            elif has_extension(name, ".e") and admits(inner):
                yield path
        pending.extend(reversed(below))


def visible_names(folder: Path) -> list[str]:
    try:
        return sorted(name for name in os.listdir(folder) if not name.startswith("."))
    except OSError:
        return []


def locate(folder: Path, location: str) -> Path | None:
    """What `location` names, seen from `folder`, with either kind of slash and in any letter case."""
    written = Path(location.replace("\\", "/"))
    path = Path(written.anchor) if written.anchor else folder
    for part in written.parts[bool(written.anchor) :]:
        if not os.path.exists(path / part):
            part = next((name for name in visible_names(path) if name.lower() == part.lower()), "")
            if not part:
                return None
        path /= part
    short = os.path.normpath(path)
    return Path(short) if os.path.realpath(short) == os.path.realpath(path) else path
