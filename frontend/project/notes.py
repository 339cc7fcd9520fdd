"""What every result must say about a target that is not built the way it is checked, or not all there."""

import re
from collections.abc import Iterable

from scoopcheck.frontend.project.built_in import STANDS_IN_FOR
from scoopcheck.frontend.project.ecf import LibraryUse, Target
from scoopcheck.frontend.project.ecf_options import ASSERTION_KINDS


def target_notes(target: Target, contracts: bool) -> list[str]:
    notes = []
    if target.concurrency != "scoop":
        notes.append(
            f"the concurrency of the ECF's target `{target.name}` is `{target.concurrency}`, not SCOOP: "
            "a build of it ignores `separate`, which is obeyed here"
        )
    kinds = [kind for kind in ASSERTION_KINDS if kind in target.assertions]
    if kinds and not contracts:
        notes.append(
            f"the ECF turns assertions on ({', '.join(kinds)}), but they are evaluated only with --contracts"
        )
    return notes


def library_notes(absent: Iterable[LibraryUse]) -> list[str]:
    """Why libraries were not read, where their location says so. Built-in ones are not missed."""
    by_cause: dict[str, dict[str, None]] = {}
    for use in absent:
        name, location = use.element.get("name"), use.element.get("location")
        stem = re.split(r"[-.]", re.split(r"[/\\:]", location)[-1])[0]
        if stem.lower() in STANDS_IN_FOR or use.element.tag == "precompile":
            continue
        if location.lower().startswith("iron:"):
            cause = "`iron:` locations are not read; give the path of the library's ECF instead"
        elif use.unset:
            cause = (
                f"${use.unset} is not set; set it in the environment, or under [variables] in scoopcheck.toml"
            )
        else:
            continue
        by_cause.setdefault(cause, {})[f"`{name or stem}`"] = None
    return [
        f"the {'libraries' if len(names) > 1 else 'library'} {', '.join(names)} had no source: {cause}"
        for cause, names in by_cause.items()
    ]
