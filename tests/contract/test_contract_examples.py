"""Every route has an example, and no example can go stale."""

import json

import pytest
from jsonschema import Draft202012Validator

from gridlife.kit.contract import schema_name
from gridlife.kit.schemas import Schema
from gridlife.server.examples.contract import ANSWERS
from gridlife.server.registry import PARAMETER_KINDS
from tests.support.http import finish, ok

NEED_STORED_DATA = {
    "analyse_lifetime_backtest",
    "analyse_replacement_age",
    "analyse_grid_calibration",
    "analyse_grid_screening",
    "analyse_sojourn_times",
    "analyse_transformer_ranking",
    "analyse_transformer_report",
}
WITHOUT_EXAMPLE = {
    "upload_photo": "its body is an image, so only its parameters have examples",
    "get_metrics": "Prometheus text, with no parameters",
}


def examples(contract):
    """(where, schema, example)"""
    for name in contract.schemas:
        for example in contract.examples(name):
            yield name, {"$ref": f"#/components/schemas/{name}"}, example
    for operation in contract.operations:
        for each in (*operation.parameters.values(), operation.body):
            if "example" in each:
                yield operation.id, each["schema"], each["example"]


def test_every_route_has_an_example(contract):
    def has_one(operation):
        if operation.body:
            return contract.request_example(operation) is not None
        given = [each for each in operation.parameters.values() if "example" in each]
        return bool(given or contract.examples(operation.answer))

    assert {each.id for each in contract.operations if not has_one(each)} == WITHOUT_EXAMPLE.keys()
    for operation in contract.operations:
        for name, parameter in operation.parameters.items():
            assert "example" in parameter or not parameter["required"], (operation.id, name)


def test_every_example_fits_its_schema(contract):
    whole = Draft202012Validator(
        contract.document, format_checker=Draft202012Validator.FORMAT_CHECKER
    )
    misfits = [
        (where, error.json_path, error.message[:200])
        for where, schema, example in examples(contract)
        for error in whole.evolve(schema=schema).iter_errors(example)
    ]
    assert misfits == []


def test_recorded_answers_name_only_schemas_and_fields_that_exist(contract):
    for name, answer in json.loads(ANSWERS.read_text(encoding="utf-8")).items():
        assert answer.keys() <= contract.fields(name).keys(), f"Record {name} again."


def test_the_service_reads_every_request_example(contract):
    """The schemas in Python also hold the rules that tie fields together."""
    models, pending = {}, [Schema]
    while pending:
        model = pending.pop()
        models[model.__name__] = model
        pending += model.__subclasses__()
    for operation in contract.operations:
        example = contract.request_example(operation)
        if not isinstance(example, dict):
            continue
        if operation.path.startswith("/v1/parameters/"):
            [kind] = [k for k in PARAMETER_KINDS if operation.path.endswith(f"/{k.name}")]
            kind.content.model_validate(example["content"])
        else:
            schema = operation.body["schema"]
            models[schema_name(schema.get("anyOf", [schema])[0])].model_validate(example)


@pytest.mark.slow
def test_the_examples_of_calculations_and_analyses_run(api, contract):
    jobs = {}
    for operation in contract.operations:
        inline = operation.id not in NEED_STORED_DATA
        if inline and operation.id.startswith(("calculate_", "analyse_")):
            answer = ok(api.post(operation.path, json=contract.request_example(operation)))
            if operation.status == "202":
                jobs[operation.id] = answer
    errors = {id: finish(api, job)["error"] for id, job in jobs.items()}
    assert errors == dict.fromkeys(jobs)
