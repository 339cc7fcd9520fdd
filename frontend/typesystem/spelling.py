"""Tells a slip of the keyboard from the name of something that is not there."""

from collections.abc import Iterable


def near_miss(name: str, known: Iterable[str]) -> str | None:
    """A known name that is one letter added, dropped, changed or swapped away, if there is one.

    Names that differ in a digit or in their first letter are different things, and so are very short ones.
    """
    if len(name) < 4:
        return None
    return next((other for other in known if other != name and _one_slip_apart(name, other)), None)


def near_built_in(name: str, known: Iterable[str]) -> str | None:
    """A near miss, where a short name with a letter added or changed is another word: `TIMER`, `STOCK`."""
    return near_miss(
        name, (k for k in known if len(k) > 5 or len(name) < len(k) or sorted(name) == sorted(k))
    )


def look_alike(name: str, known: Iterable[str]) -> str | None:
    """A known name of as many words, that has nearly all of its letters."""
    from difflib import get_close_matches

    alike = [other for other in known if other.count("_") == name.count("_") and other[0] == name[0]]
    return next(iter(get_close_matches(name, alike, cutoff=0.8)), None)


def _one_slip_apart(a: str, b: str) -> bool:
    if abs(len(a) - len(b)) > 1:
        return False
    if a[0] != b[0] and a[1:] == b[1:]:
        return False
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    while a and b and a[-1] == b[-1]:
        a, b = a[:-1], b[:-1]
    if any(letter.isdigit() for letter in a + b):
        return False
    return max(len(a), len(b)) == 1 or (len(a) == 2 and a == b[::-1])
