"""Finds the name that a misspelt one was meant to be."""

from collections.abc import Collection, Iterable

_FROM_OTHER_LANGUAGES = {"begin": "do", "var": "local", "extends": "inherit", "while": "until"}


def nearest(word: str, candidates: Iterable[str], similarity: float = 0.65) -> list[str]:
    """Up to three candidates that are close to `word` in any letter case, the closest first."""
    from difflib import get_close_matches

    spellings = {candidate.lower(): candidate for candidate in candidates}
    return [spellings[match] for match in get_close_matches(word[:100].lower(), spellings, cutoff=similarity)]


def did_you_mean(word: str, candidates: Iterable[str]) -> str:
    """A sentence to append to an error message, or nothing."""
    matches = nearest(word, candidates)
    return f" Did you mean `{matches[0]}`?" if matches else ""


def near_keywords(word: str, keywords: Collection[str]) -> list[str]:
    """Those of `keywords` that `word` may have been meant as, the likeliest first."""
    word = word.lower()
    foreign = [each for each in keywords if each == _FROM_OTHER_LANGUAGES.get(word)]
    shuffled = [each for each in sorted(keywords) if len(each) == len(word) and sorted(each) == sorted(word)]
    close = nearest(word, keywords) if len(word) > 1 else []
    return [each for each in dict.fromkeys(foreign + shuffled + close) if each != word]


def misspelt_keyword(word: str, keyword: str) -> str:
    return f"`{word}` is not a keyword. Did you mean `{keyword}`?"
