"""Turns a few lines of Eiffel into a program, and runs or checks it."""

from dataclasses import dataclass
from io import StringIO
from pathlib import Path

import pytest

from scoopcheck.frontend.load import load
from scoopcheck.solver.interpreter.run import Ending, run
from scoopcheck.solver.results import Runtime

ROOT_CLASS = """class APPLICATION
{inherit}
create make
feature
	make
		local
			{local}
		do
			{body}
		end

	show (items: ITERABLE [detachable ANY])
		local
			c: ITERATION_CURSOR [detachable ANY]
		do
			print ("[")
			from c := items.new_cursor until c.after loop
				print (c.item)
				c.forth
				if not c.after then print (" ") end
			end
			print ("]")
		end

	say (value: detachable ANY)
		do print (value); print (";") end

	{features}
end
"""


@dataclass
class Eiffel:
    """`body` is the root procedure. `say` prints a value and a semicolon; `show`, a container's items."""

    folder: Path

    def load(self, body, local="", features="", inherit="", classes=(), **options):
        inherit = inherit and f"inherit {inherit}"
        text = ROOT_CLASS.format(body=body, local=local, features=features, inherit=inherit)
        for number, source in enumerate([text, *classes]):
            (self.folder / f"class_{number}.e").write_text(source, "utf-8")
        return load([self.folder], **options)

    def run(self, *parts, stdin="", arguments=(), seed=0, **named):
        out, errors = StringIO(), StringIO()
        program = self.load(*parts, **named)
        outcome = run(program, Runtime.QOQ, seed, 1_000_000, StringIO(stdin), out, errors, arguments)
        return outcome, out.getvalue(), errors.getvalue()

    def output(self, *parts, **named):
        outcome, text, _ = self.run(*parts, **named)
        assert outcome.ending is Ending.ENDED, (text, outcome.reason or outcome.finding)
        return text

    def values(self, expressions, **named):
        """What `print` gives for each expression, from one run."""
        body = "\n".join(f'print ({expression}); print ("%/30/")' for expression in expressions)
        return dict(zip(expressions, self.output(body, **named).split("\x1e")[:-1], strict=True))


@pytest.fixture
def eiffel(tmp_path):
    return Eiffel(tmp_path)
