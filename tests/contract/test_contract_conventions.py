"""The conventions of docs/reference/api.md, held against every route. Each exception says why."""

import re
from collections import Counter

from gridlife.kit.contract import schema_name

OUTSIDE_V1 = {"/health/live", "/health/ready", "/metrics"}
VERBS = {
    "GET": ("get_", "list_", "export_", "download_", "rank_", "evaluate_", "draft_"),
    "PATCH": ("update_",),
    "PUT": ("set_", "replace_", "upload_"),
    "DELETE": ("delete_", "clear_"),
}
WITHOUT_IF_MATCH = {
    "upload_photo": "a photo is never changed",
    "set_next_survey": "it sets one date whole, whatever was there",
}
DATES_OTHERWISE_NAMED = {"as_of", "day", "since"}
TIMES_OTHERWISE_NAMED = {"start"}
# A word that was once used beside another, and the one that stands.
SYNONYMS = {
    r"(^|_)failure_rate$": "failures_per_unit_year",
    r"_celsius$": "_c",
    r"^confidence_level$": "confidence",
    r"^probability_of_failure$": "failure_probability",
    r"standard_deviation": "std",
    r"_pct$": "_percent",
    r"^(length|age|duration|voltage|horizon|temperature)$": "the same with its unit",
}


def named_values(contract):
    """(owner, name, schema) of every field and every query or path parameter."""
    for owner in contract.schemas:
        for name, schema in contract.fields(owner).items():
            yield owner, name, schema
    for operation in contract.operations:
        for name, parameter in operation.parameters.items():
            if parameter["in"] != "header":
                yield operation.id, name, parameter["schema"]


def test_every_tag_in_use_is_described_and_the_main_job_comes_first(contract):
    tags = contract.document["tags"]
    used = {name for operation in contract.operations for name in operation.spec["tags"]}
    assert sorted(tag["name"] for tag in tags if tag["description"]) == sorted(used)
    assert [tag["name"] for tag in tags[:3]] == ["Analyses", "Jobs", "Assessments"]


def test_every_route_has_a_unique_id_and_a_description(contract):
    ids = Counter(operation.id for operation in contract.operations)
    assert [id for id, count in ids.items() if count > 1] == []
    for operation in contract.operations:
        assert re.fullmatch(r"[a-z]+(_[a-z0-9]+)+", operation.id)
        assert operation.id.startswith(VERBS.get(operation.method, "")), operation.id
        assert operation.spec.get("description"), operation.id
        assert operation.spec.get("tags"), operation.id


def test_paths_are_versioned_and_in_lower_case(contract):
    for path in contract.document["paths"].keys() - OUTSIDE_V1:
        assert re.fullmatch(r"/v1(/([a-z0-9-]+(\.[a-z]+)?|\{[a-z_]+\}))+", path)


def test_schema_names_are_plain(contract):
    """Two classes of one name would be told apart by their modules, with underscores."""
    assert [name for name in contract.schemas if not re.fullmatch(r"[A-Z][A-Za-z0-9]+", name)] == []


def test_fields_are_in_snake_case_and_use_one_word_for_one_thing(contract):
    for owner, name, _ in named_values(contract):
        assert re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", name), owner
        for pattern, better in SYNONYMS.items():
            assert not re.search(pattern, name), f"{owner}.{name}: write {better}"


def test_a_name_tells_a_date_from_a_time_and_an_id(contract):
    for owner, name, schema in named_values(contract):
        formats = {option.get("format") for option in schema.get("anyOf", [schema])}
        if "date-time" in formats and name not in TIMES_OTHERWISE_NAMED:
            assert name.endswith("_at"), (owner, name)
        elif "date" in formats and name not in DATES_OTHERWISE_NAMED:
            assert name.endswith(("_on", "from_date", "to_date")), (owner, name)
        elif "uuid" in formats:
            assert name == "id" or name.endswith("_id"), (owner, name)


def test_lists_are_paged_and_filter_by_external_id(contract):
    for operation in contract.operations:
        fields = contract.fields(operation.answer)
        if not (operation.id.startswith("list_") or "next_cursor" in fields):
            continue
        assert {"items", "next_cursor"} <= fields.keys(), operation.id
        if operation.id == "list_event_types":  # fixed by the code, and short
            continue
        assert "cursor" in operation.parameters, operation.id
        assert operation.parameters["limit"]["schema"]["maximum"] == 1000, operation.id
        item = contract.fields(schema_name(fields["items"]["items"]))
        if "external_id" in item and operation.id != "list_changes":  # a log of other records
            assert "external_id" in operation.parameters, operation.id


def test_updates_take_if_match(contract):
    updates = [each for each in contract.operations if each.method in ("PATCH", "PUT", "DELETE")]
    without = {each.id for each in updates if "If-Match" not in each.parameters}
    assert without == WITHOUT_IF_MATCH.keys()
    for operation in updates:
        if operation.method == "PATCH":
            assert "ETag" in operation.spec["responses"]["200"]["headers"], operation.id


def test_creating_posts_take_an_idempotency_key(contract):
    for operation in contract.operations:
        if operation.method == "POST" and operation.status in ("201", "202"):
            assert "Idempotency-Key" in operation.parameters, operation.id


def test_statuses_follow_the_verb(contract):
    statuses = {
        ("get_", "list_", "update_", "calculate_"): "200",
        ("create_", "publish_"): "201",
        ("analyse_", "import_"): "202",
        ("delete_", "clear_"): "204",
    }
    for operation in contract.operations:
        for verbs, status in statuses.items():
            assert operation.status == status or not operation.id.startswith(verbs), operation.id
        if operation.status == "202":
            assert operation.answer == "Job", operation.id
            assert "Location" in operation.spec["responses"]["202"]["headers"]


def test_every_route_documents_its_problems(contract):
    for operation in contract.operations:
        assert list(operation.spec["responses"]["default"]["content"]) == [
            "application/problem+json"
        ]


def test_calculations_and_analyses_carry_warnings(contract):
    for operation in contract.operations:
        if operation.id.startswith("analyse_"):
            [result] = re.findall(r"whose result is `(\w+)`", operation.spec["description"])
            assert "warnings" in contract.fields(result), operation.id
        elif operation.id.startswith("calculate_"):
            assert "warnings" in contract.fields(operation.answer), operation.id
