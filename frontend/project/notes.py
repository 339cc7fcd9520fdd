"""What every result must say about a target that is not built the way it is checked."""

from scoopcheck.frontend.project.ecf import Target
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
