"""Checks small programs, by default with the bounded engine alone."""

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.load import load
from scoopcheck.solver.abstraction.proof import prove
from scoopcheck.solver.budget import Limits
from scoopcheck.solver.check import check
from scoopcheck.solver.evidence import Aim
from scoopcheck.solver.settings import Settings
from support.command import CASES
from support.programs import application, load_text

CELL = """
class CELL feature
value: INTEGER
put (v: INTEGER) do value := v end
add (v: INTEGER) do value := value + v end
end
"""


def results(program, bound=4, prove=False, max_findings=1, **settings):
    """The results under rq and under qoq."""
    defaults = {"aim": Aim(bound, prove, max_findings), "engine": "bmc", "deadline": Deadline(120)}
    return check(program, Settings(**defaults | settings))


def verdicts(program, **settings):
    return tuple(str(result.verdict) for result in results(program, **settings))


def proved(program, runtimes):
    """What the abstraction alone proves, by runtime."""
    return prove(program, runtimes, Limits(), Deadline()).proved


def case(name, **constants):
    return load(
        [CASES / name], constants={f"APPLICATION.{key}": str(value) for key, value in constants.items()}
    )


def workers(*jobs, features="", setup="", shared=CELL, **options):
    """A program in which one worker per job runs that job, with the objects `a` and `b` of class `shared`."""
    name = shared.split()[1]
    launches = "\n".join(f"create w.make (a, b) separate w as x do x.job_{n} end" for n in range(len(jobs)))
    routines = "\n".join(f"job_{n} local k: INTEGER do {job} end" for n, job in enumerate(jobs))
    worker = f"""
class WORKER create make feature
a, b: separate {name}
make (x, y: separate {name}) do a := x; b := y end
{routines}
{features}
end
"""
    body = f"create a create b {setup}\n{launches}"
    text = application(body, locals=f"a, b: separate {name}; w: separate WORKER", classes=shared + worker)
    return load_text(text, **options)


def sequential(body, features="", locals="i, n: INTEGER", **settings):
    """The result under rq for a root procedure with this body, which starts on line 3."""
    return results(load_text(application(body, features, locals, CELL)), **settings)[0]
