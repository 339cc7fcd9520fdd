"""Finds the name that a misspelt one was meant to be."""

from collections.abc import Iterable


def nearest(word: str, candidates: Iterable[str]) -> list[str]:
    """Up to three candidates that are close to `word` in any letter case, the closest first."""
    from difflib import get_close_matches

    spellings = {candidate.lower(): candidate for candidate in candidates}
    return [spellings[match] for match in get_close_matches(word[:100].lower(), spellings, cutoff=0.65)]


def did_you_mean(word: str, candidates: Iterable[str]) -> str:
    """A sentence to append to an error message, or nothing."""
    matches = nearest(word, candidates)
    return f" Did you mean `{matches[0]}`?" if matches else ""
