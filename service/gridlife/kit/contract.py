"""What the generated OpenAPI document cannot know: security, problems, headers, room to grow."""

import json
import re
from typing import Any

from gridlife.kit.errors import Problem
from gridlife.kit.problems import MEDIA_TYPE

_REFERENCE = "#/components/schemas/"
_TOO_MANY = {
    "description": "A rate limit is reached, and nothing was done.",
    "headers": {
        "Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}},
    },
}


def complete(contract: dict[str, Any]) -> dict[str, Any]:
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
        operation["responses"]["default"] = {"description": "A problem", "content": content}

    # Later versions add fields to answers, so a client must not be told that there are no others.
    requested = _reached([operation.get("requestBody") for operation in operations], schemas)
    for name in schemas.keys() - requested:
        if schemas[name].get("additionalProperties") is False:
            del schemas[name]["additionalProperties"]
    for schema in schemas.values():
        for field in schema.get("properties", {}).values():
            _describe_object_default(field)
    components["schemas"] = dict(sorted(schemas.items()))
    return contract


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
