"""Examples of parameters and answers for the contract. A request's example is on its schema."""

import json
from importlib.resources import files
from typing import Any

from gridlife.kit.contract import schema_name
from gridlife.reliability.networks.schemas import EXAMPLE as NETWORK

ANSWERS = files("gridlife.server.examples") / "data" / "answers.json"
"""By schema name. `scripts/record_answers.py` takes them from a running service."""

_ID = "0198c1de-7a00-7000-8000-000000000001"
_PARAMETERS = {
    ("path", "name"): "default",
    ("path", "version"): 1,
    ("query", "limit"): 100,
    ("query", "checkpoint"): "pole",
    ("query", "min_installed_year"): 1950,
    ("query", "period_years"): 10,
    ("query", "lang"): "en",
    ("query", "dry_run"): True,
    ("query", "from_date"): "2020-01-01",
    ("query", "to_date"): "2025-12-31",
}
_REQUIRED = {"near_latitude": 58.201, "near_longitude": 7.972}
_FILES = {
    "import_register": (
        "line,pylon,kind,material,installed_year,latitude,longitude\n"
        "L12,007,pole,creosote,1968,58.201,7.972\n"
    ),
    "import_observations": "line,pylon,checkpoint,grade,observed_at\nL12,007,pole,3,2025-06-02\n",
    "import_faults": "external_id,occurred_at,line,cause\nF-118,2025-01-14 03:20,L12,VIND\n",
    "import_lifetime_records": "age_years,failed\n31,true\n44,true\n47,false\n58,true\n",
    "import_oil_samples": "transformer,sampled_on,h2,c2h2,c2h4\nT1,2025-02-15,4,<0.5,140\n",
    "import_network": json.dumps({"name": "North", "network": NETWORK}),
}


def with_examples(contract: dict[str, Any]) -> dict[str, Any]:
    schemas = contract["components"]["schemas"]
    for name, answer in json.loads(ANSWERS.read_text(encoding="utf-8")).items():
        if name in schemas:
            schemas[name].setdefault("examples", [answer])
    for path in contract["paths"].values():
        for operation in path.values():
            for parameter in operation.get("parameters", []):
                if (example := _of_parameter(parameter)) is not None:
                    parameter["example"] = example
            for media in operation.get("requestBody", {}).get("content", {}).values():
                if file := _FILES.get(operation["operationId"]):
                    media["example"] = file
                elif example := _of_optional_body(media["schema"], schemas):
                    media["example"] = example
    return contract


def _of_parameter(parameter: dict[str, Any]) -> Any:
    """Filters by id get none: `/docs` sends every example, and a made-up id matches nothing."""
    if parameter.get("required"):
        if parameter["schema"].get("format") == "uuid":
            return _ID
        if parameter["name"] in _REQUIRED:
            return _REQUIRED[parameter["name"]]
    return _PARAMETERS.get((parameter["in"], parameter["name"]))


def _of_optional_body(schema: dict[str, Any], schemas: dict[str, Any]) -> Any:
    """`/docs` does not look for an example inside "this schema or null"."""
    for option in schema.get("anyOf", []):
        if examples := schemas.get(schema_name(option), {}).get("examples"):
            return max(examples, key=len)
    return None
