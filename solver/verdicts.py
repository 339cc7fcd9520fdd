"""Checks a program: a finding that was replayed, a proof that there is none, or how far the search went."""

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import OutOfTime
from scoopcheck.solver.campaign import Campaign
from scoopcheck.solver.elbow_room import elbow_room, on_a_large_stack
from scoopcheck.solver.results import Result
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.workspace import Workspace


def check(program: Program, settings: Settings, exception: str | None = None) -> tuple[Result, ...]:
    """One result per runtime. With `exception`, only a failure with that message is looked for."""
    workspace = Workspace(program, settings)
    campaigns = [Campaign(workspace, runtime, exception) for runtime in settings.runtimes]
    try:
        with elbow_room():
            for campaign in campaigns:
                campaign.start()
            on_a_large_stack(workspace.agenda.run)
    except OutOfTime:
        pass
    seconds, out_of_time = workspace.stopwatch.seconds(), not settings.deadline.left()
    return tuple(campaign.ledger.result(seconds, out_of_time) for campaign in campaigns)
