"""The JSON Schema of a report."""

import json
from importlib.resources import files
from pathlib import Path

import jsonschema
import pytest

from support.command import CASES, EXAMPLES, PHILOSOPHERS, ROOT, call

TEXT = files("scoopcheck").joinpath("report.schema.json").read_text("utf-8")


def closed(schema):
    return schema | {"additionalProperties": False} if "required" in schema else schema


def test_it_is_a_schema_and_rejects_a_wrong_report():
    jsonschema.Draft202012Validator.check_schema(json.loads(TEXT))
    report = call("check", PHILOSOPHERS, "--format", "json").json
    del report["results"][0]["schedule"][0]["task_id"]
    with pytest.raises(jsonschema.ValidationError, match="task_id"):
        jsonschema.validate(report, json.loads(TEXT))


@pytest.mark.parametrize(
    "arguments",
    [
        [PHILOSOPHERS, "--max-findings", "2"],
        [EXAMPLES / "buffer"],
        [EXAMPLES / "bank", "--timeout", "0"],
        [CASES / "late_round", "--bound", "1"],
        [ROOT / "tests/conformance/verdicts/lost_wake_up"],
        [ROOT / "tests/conformance/exceptions/exception_is_lost"],
        [Path(__file__).with_name("format_1_failure"), "--max-findings", "3"],
    ],
    ids=lambda arguments: arguments[0].name,
)
def test_it_describes_every_key_that_is_written(arguments):
    report = call("check", *arguments, "--engine", "smt", "--format", "json").json
    jsonschema.validate(report, json.loads(TEXT, object_hook=closed))


@pytest.mark.parametrize("saved", sorted(Path(__file__).parent.glob("format_1*")), ids=lambda path: path.name)
def test_saved_reports_are_valid(saved):
    jsonschema.validate(json.loads((saved / "report.json").read_text()), json.loads(TEXT))
