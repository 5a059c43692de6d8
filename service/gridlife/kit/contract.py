"""What the generated OpenAPI document cannot know: security, problems, headers, room to grow."""

import json
import re
from typing import Any

from gridlife.kit.errors import Problem
from gridlife.kit.problems import MEDIA_TYPE

_REFERENCE = "#/components/schemas/"
_RECORD_FIELDS = {"id", "version", "created_at", "updated_at"}
_HEADERS = {
    "ETag": "The version of the record, for `If-Match`.",
    "Location": "Where to follow the job.",
    "Retry-After": "With 503: the seconds to wait before sending the request again.",
}
_TOO_MANY = {
    "description": "A rate limit is reached, and nothing was done.",
    "headers": {
        "Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}},
    },
}


def complete(contract: dict[str, Any]) -> dict[str, Any]:
    contract = _with_plain_page_names(contract)
    components = contract["components"]
    components["securitySchemes"] = {"bearer": {"type": "http", "scheme": "bearer"}}
    schemas = components["schemas"]
    problem = Problem.model_json_schema(ref_template=_REFERENCE + "{model}")
    schemas |= problem.pop("$defs") | {"Problem": problem}
    for name in ("HTTPValidationError", "ValidationError"):
        schemas.pop(name, None)

    operations = [operation for path in contract["paths"].values() for operation in path.values()]
    content = {MEDIA_TYPE: {"schema": {"$ref": _REFERENCE + "Problem"}}}
    for operation in operations:
        operation["responses"].pop("422", None)
        if "x-roles" in operation:
            operation["responses"]["429"] = _TOO_MANY | {"content": content}
        _describe_headers(operation, schemas)
        operation["responses"]["default"] = {
            "description": _problems(operation),
            "headers": described_headers("Retry-After"),
            "content": content,
        }

    # Later versions add fields to answers, so a client must not be told that there are no others.
    requested = _reached([operation.get("requestBody") for operation in operations], schemas)
    for name in schemas.keys() - requested:
        # An answer that extends a request inherits an example without its own fields.
        schemas[name].pop("examples", None)
        if schemas[name].get("additionalProperties") is False:
            del schemas[name]["additionalProperties"]
    for schema in schemas.values():
        for field in schema.get("properties", {}).values():
            _describe_object_default(field)
    components["schemas"] = dict(sorted(schemas.items()))
    return contract


def schema_name(schema: dict[str, Any]) -> str:
    """The name of the schema referred to; empty if this is no reference."""
    return str(schema.get("$ref", "")).removeprefix(_REFERENCE)


def described_headers(*names: str) -> dict[str, Any]:
    return {name: {"description": _HEADERS[name], "schema": {"type": "string"}} for name in names}


def _with_plain_page_names(contract: dict[str, Any]) -> dict[str, Any]:
    """Pydantic calls a page of lines `Page_Line_`, and titles it `Page[Line]`."""
    text = re.sub(r'(["/])Page[_\[](\w+)[_\]]"', r'\1\2Page"', json.dumps(contract))
    renamed: dict[str, Any] = json.loads(text)
    return renamed


def _describe_headers(operation: dict[str, Any], schemas: dict[str, Any]) -> None:
    for parameter in operation.get("parameters", []):
        if parameter["in"] == "header":
            parameter["name"] = parameter["name"].title()
    for status, response in operation["responses"].items():
        answer = response.get("content", {}).get("application/json", {}).get("schema", {})
        if schemas.get(schema_name(answer), {}).get("properties", {}).keys() >= _RECORD_FIELDS:
            names = ("ETag", "Location") if status == "202" else ("ETag",)
            response["headers"] = described_headers(*names) | response.get("headers", {})


def _problems(operation: dict[str, Any]) -> str:
    if "x-roles" not in operation:
        return "A problem."
    parameters = operation.get("parameters", [])
    usual = {
        "401 without a valid key": True,
        "403 without one of the roles": True,
        "404 for an unknown record": any(each["in"] == "path" for each in parameters),
        "412 if `If-Match` is stale": any(each["name"] == "If-Match" for each in parameters),
        "413 for too large a body": "requestBody" in operation,
        "422 for bad input": True,
    }
    return f"A problem, such as {', '.join(text for text, holds in usual.items() if holds)}."


def _describe_object_default(field: dict[str, Any]) -> None:
    """Client generators drop a model in which a field's `default` is another model."""
    if isinstance(field.get("default"), dict) and _REFERENCE in json.dumps(field):
        default = f"If absent: `{json.dumps(field.pop('default'), ensure_ascii=False)}`."
        field["description"] = f"{field.get('description', '')} {default}".strip()


def _reached(start: object, schemas: dict[str, Any]) -> set[str]:
    found: set[str] = set()
    pending = [start]
    while pending:
        names = set(re.findall(f'"{_REFERENCE}([^"]+)"', json.dumps(pending.pop()))) - found
        found |= names
        pending += [schemas[name] for name in names]
    return found
