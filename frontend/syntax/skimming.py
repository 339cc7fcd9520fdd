"""Reads a built-in class without parsing its features, since a program uses few of them.

This relies on the standard layout: `feature`, `invariant` and the last `end` start their lines, and the
names of a feature stand after exactly one tab. A feature is parsed when its definition is first read.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Position, Source
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.attempt import attempt
from scoopcheck.frontend.syntax.class_rules import Declaration, class_declaration, declaration
from scoopcheck.frontend.syntax.literals import string_value
from scoopcheck.frontend.syntax.parser import parse_class
from scoopcheck.frontend.syntax.scanner import alias_name

ClassRenaming = Callable[[str], str]

_FIRST_CLAUSE = re.compile(r"^feature\b", re.MULTILINE)
_AFTER_FEATURES = re.compile(r"\n(?:invariant|note|end)\b")
_PART = re.compile(r"\n(?:feature\b|\t(?=[A-Za-z]))")
_NAME = re.compile(
    r'(?:frozen\s+)?(?P<name>\w+)(?P<aliases>(?:\s+alias\s+"[^"]*"(?:\s+convert\b)?)*)(?P<more>,\s*)?'
)
_ALIAS = re.compile(r'"[^"]*"')
_BODY = re.compile(r"""(?:--.*|"[^"\n]*"|'%?.'|(?!(?:do|once|external|deferred|attribute)\b)\w+|\W)*+(\w*)""")
_CONSTANT = re.compile(r'(?:[^"\n=-]|"[^"\n]*")*+=')
_KINDS: dict[str, tree.FeatureKind] = {"deferred": "deferred", "attribute": "attribute", "": "attribute"}


def skim_class(source: Source, rename: ClassRenaming = str) -> tree.ClassDecl:
    """What `parse_class` gives, provided that the class has the standard layout."""
    first = _FIRST_CLAUSE.search(source.text)
    after = first and _AFTER_FEATURES.search(source.text, first.start())
    if first and after:
        spans = [(0, first.end()), (after.start(), len(source.text))]
        outline = attempt(class_declaration, source, Deadline(), rename, spans=spans)
        features = tuple(_features(source, first.start() - 1, after.start(), rename))
        if isinstance(outline, tree.ClassDecl) and features:
            return replace(outline, features=features)
    return parse_class(source, rename=rename)


def _features(source: Source, start: int, end: int, rename: ClassRenaming) -> Iterator[tree.Feature]:
    text = source.text
    parts = list(_PART.finditer(text, start, end))
    for part, stop in zip(parts, [*(each.start() for each in parts[1:]), end], strict=True):
        if part[0] != "\n\t":
            continue
        body = _BODY.match(text, part.end(), stop)
        keyword = body[1] if body else ""
        kind = (
            "constant"
            if not keyword and _CONSTANT.match(text, part.end())
            else _KINDS.get(keyword, "routine")
        )
        define = partial(_definition, source, part.end(), stop, rename)
        yield tree.Feature(tuple(_names(source, part.end())), kind, define)


def _names(source: Source, offset: int) -> Iterator[tree.FeatureName]:
    while match := _NAME.match(source.text, offset):
        at, written = Position(source, match.start("name")), match["aliases"]
        aliases = dict.fromkeys(alias_name(string_value(at, each)) for each in _ALIAS.findall(written))
        yield tree.FeatureName(at, match["name"].lower(), tuple(aliases))
        if not match["more"]:
            return
        offset = match.end()


def _definition(source: Source, start: int, end: int, rename: ClassRenaming) -> tree.Definition:
    parsed = attempt(declaration, source, Deadline(), rename, spans=[(start, end)])
    if isinstance(parsed, Declaration):
        return parsed.definition
    # The whole class gives a proper error, or the definition if it is only the layout that is unusual.
    features = parse_class(source, rename=rename).features
    return next(each.definition for each in features if each.names[0].position.offset >= start)
