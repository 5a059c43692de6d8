"""The checkers find each kind of break, and let additions pass."""

import copy

import pytest

from tests.contract.releases import frozen, python_names
from tests.contract.releases.breaks import breaks

GONE = object()
TEXT, NULL = {"type": "string"}, {"type": "null"}


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def content(schema):
    return {"content": {"application/json": {"schema": schema}}}


def record(title, required, **properties):
    return {"type": "object", "title": title, "required": required, "properties": properties}


OPERATION = {
    "operationId": "create_line",
    "x-roles": ["planner", "admin"],
    "parameters": [{"name": "dry_run", "in": "query", "schema": {"type": "boolean"}}],
    "requestBody": content(ref("New")),
    "responses": {"201": content(ref("Line")) | {"headers": {"ETag": {}}}},
}
SCHEMAS = {
    "New": record(
        "New",
        ["name"],
        name=TEXT | {"maxLength": 200},
        km={"anyOf": [{"type": "number", "exclusiveMinimum": 0}, NULL]},
        count={"type": "integer", "default": 1},
        kind=TEXT | {"enum": ["pole", "cable"]},
        life={"oneOf": [ref("Gamma"), ref("Herz")]},
        costs={"type": "object", "additionalProperties": {"type": "number"}},
    ),
    "Gamma": record("Gamma", [], mean={"type": "number"}),
    "Herz": record("Herz", [], t50={"type": "number"}),
    "Line": record(
        "Line",
        ["id", "poles"],
        id=TEXT | {"format": "uuid"},
        poles={"type": "integer"},
        note={"anyOf": [TEXT, NULL]},
        status=TEXT | {"enum": ["open", "closed"]},
        branches={"type": "array", "items": ref("Line")},
        fit={"anyOf": [ref("Fit")]},
    ),
    "Fit": record("Fit", [], shapes={"type": "array", "items": {"type": "number"}}),
}
CONTRACT = {"paths": {"/lines": {"post": OPERATION}}, "components": {"schemas": SCHEMAS}}


def changed(place, value):
    """A place starts at `op` or a schema's name, and `.` stands for a step into its properties."""
    contract = copy.deepcopy(CONTRACT)
    node = contract["components"]["schemas"] | {"op": contract["paths"]["/lines"]["post"]}
    node["paths"] = contract["paths"]
    *steps, last = (int(s) if s in "012" else s for s in place.replace(".", " properties ").split())
    for step in steps:
        node = node[step]
    if value is GONE:
        del node[last]
    else:
        node[last] = value
    return contract


@pytest.mark.parametrize(
    ("place", "value", "said"),
    [
        ("paths /lines", GONE, "POST /lines: is gone"),
        ("op operationId", "add_line", "another operation id"),
        ("op x-roles", ["admin"], "closed to the role planner"),
        ("op security", [{"key": []}], "other credentials"),
        ("op parameters", [], "dry_run in query is gone"),
        ("op parameters 0 required", True, "dry_run in query is now required"),
        ("op parameters 0 schema", TEXT, "no longer takes boolean"),
        ("op requestBody required", True, "requires a body"),
        ("op requestBody content", {"text/csv": {}}, "body lost application/json"),
        ("op responses", {"200": content(ref("Line"))}, "no longer answers 201"),
        ("op responses 201 headers", {}, "lost the header ETag"),
        ("New.km", GONE, "body.km is gone"),
        ("New required", ["name", "km"], "body.km is now required"),
        ("New additionalProperties", False, "no longer takes additionalProperties"),
        ("New.km anyOf 1", GONE, "no longer takes null"),
        ("New.km anyOf 0 type", "integer", "no longer takes number"),
        ("New.km anyOf 0 exclusiveMinimum", 1, "tighter exclusiveMinimum"),
        ("New.count maximum", 9, "tighter maximum"),
        ("New.count default", 2, "another default"),
        ("New.name maxLength", 100, "tighter maxLength"),
        ("New.name pattern", "^a", "another pattern"),
        ("New.name enum", ["a"], "only listed values"),
        ("New.kind enum", ["pole"], "lost the value 'cable'"),
        ("New.life oneOf 1", GONE, "life.t50 is gone"),
        ("New.costs additionalProperties", TEXT, "costs[] no longer takes number"),
        ("Gamma.mean minimum", 0, "life.mean has a tighter minimum"),
        ("Line.note", GONE, "201.note is gone"),
        ("Line required", ["id"], "poles may now be absent"),
        ("Line.poles type", "number", "poles may now be number"),
        ("Line.poles", {"anyOf": [{"type": "integer"}, NULL]}, "poles may now be null"),
        ("Line.poles", {}, "poles may now be anything"),
        ("Line.id format", GONE, "another format"),
        ("Line.status enum", ["open", "done"], "lost the value 'closed'"),
        ("Fit.shapes items", TEXT, "fit.shapes[] may now be string"),
    ],
)
def test_a_break_is_found(place, value, said):
    [found] = breaks(CONTRACT, changed(place, value))
    assert said in found


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("paths /pylons", {"post": OPERATION}),
        ("op summary", "Other words"),
        ("op x-roles", ["planner", "admin", "integration"]),
        ("op parameters", [{"name": "lang", "in": "query"}, *OPERATION["parameters"]]),
        ("op responses 429", content(TEXT)),
        ("New.owner", TEXT),
        ("New required", []),
        ("New.name", {"anyOf": [TEXT | {"maxLength": 300}, NULL]}),
        ("New.km anyOf 0", {"type": "number", "minimum": 0}),
        ("New.count type", "number"),
        ("New.kind enum", ["pole", "cable", "pipe"]),
        ("New.life oneOf", [ref("Fit"), ref("Herz"), ref("Gamma")]),
        ("Line.owner", TEXT),
        ("Line required", ["id", "poles", "note"]),
        ("Line.note", TEXT),
        ("Line.status enum", ["open", "closed", "held"]),
        ("Line.fit anyOf", [ref("Gamma"), ref("Fit")]),
    ],
)
def test_an_addition_passes(place, value):
    assert breaks(CONTRACT, changed(place, value)) == []


def test_a_lost_or_newly_required_flag_or_setting_is_found():
    now = frozen.interface()
    for fact in ("gridlife up --port=", "gridlife keys issue --role=reader", "GRIDLIFE_TIME_ZONE"):
        without = now | {"accepted": [each for each in now["accepted"] if each != fact]}
        assert frozen.interface_breaks(now, without) == [f"{fact} is gone"]
        assert frozen.interface_breaks(without, now) == []
    for fact in ("gridlife up --site=", "GRIDLIFE_SITE"):
        stricter = {name: [*facts, fact] for name, facts in now.items()}
        assert frozen.interface_breaks(now, stricter) == [f"{fact} is now required"]
    added = {name: [*facts, "gridlife new ARGUMENT1"] for name, facts in now.items()}
    assert frozen.interface_breaks(now, added) == []


def test_an_answer_may_gain_fields_and_records_but_lose_and_change_none():
    def page(*items):
        return {"items": list(items), "next_cursor": None}

    line = {"id": "a", "km": 1.5, "grades": [1, 2]}

    def found(*items):
        return list(frozen.differences(page(line), page(*items)))

    assert found({"id": "b"}, line | {"owner": None}) == []
    assert found(line | {"id": "b"}) == ["[0] is gone"]
    assert found({"id": "a", "km": 1.5}) == ["[0].grades is gone"]
    assert found(line | {"km": 1500}) == ["[0].km was 1.5 and is 1500"]
    assert found(line | {"grades": [1]}) == ["[0].grades was [1, 2] and is [1]"]


def test_a_python_name_may_gain_optional_arguments_only():
    old = ["life", "years=", "*rate"]
    for new in (old, ["life=", "years=", "rate="], [*old, "*more="]):
        assert python_names.takes_the_same(old, new)
    for new in (old[:2], ["years=", "life", "*rate"], ["life", "years", "*rate"], [*old, "*more"]):
        assert not python_names.takes_the_same(old, new)
    gone = "gridlife.engine.money:nothing"
    assert list(python_names.breaks({gone: None})) == [f"{gone} is gone"]
