"""The classes that come with scoopcheck, and the other names that basic classes go by."""

import os
from pathlib import Path

from scoopcheck.frontend import library
from scoopcheck.frontend.source import Source

ALIASES = {
    "INTEGER": "INTEGER_32",
    "NATURAL": "NATURAL_32",
    "REAL": "REAL_32",
    "DOUBLE": "REAL_64",
    "CHARACTER": "CHARACTER_8",
    "WIDE_CHARACTER": "CHARACTER_32",
    "STRING": "STRING_8",
    "READABLE_STRING": "READABLE_STRING_8",
    "IMMUTABLE_STRING": "IMMUTABLE_STRING_8",
    "INTEGER_REF": "INTEGER_32_REF",
    "NATURAL_REF": "NATURAL_32_REF",
    "REAL_REF": "REAL_32_REF",
    "DOUBLE_REF": "REAL_64_REF",
    "CHARACTER_REF": "CHARACTER_8_REF",
    "WIDE_CHARACTER_REF": "CHARACTER_32_REF",
}

STANDS_IN_FOR = frozenset({"base", "elks", "free_elks", "time"})
"""Libraries whose source is never read, even if it is there: their kernel is not written in Eiffel."""

STANDS_IN_FOR_PART_OF = frozenset({"net", "thread"})
"""Libraries whose source is read only for the classes that are not built in."""


def built_in_files() -> dict[str, Path]:
    return {
        name.removesuffix(".e").upper(): Path(folder, name)
        for folder, _, names in os.walk(Path(library.__file__).parent)
        for name in sorted(names)
        if name.endswith(".e")
    }


def kernel_class_names() -> list[str]:
    """The classes that manifest values, tuples and agents are tied to, with their ancestors."""
    files = built_in_files()
    tied = [name for name, path in files.items() if path.parent.name in ("basic", "kernel", "strings")]
    return [*tied, "ARRAY", "SPECIAL"]


def built_in_source(path: Path) -> Source:
    return Source(f"<built-in>/{path.name}", path.read_text(encoding="utf-8-sig"), builtin=True)
