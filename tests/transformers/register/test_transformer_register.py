import pytest

from tests.support.grid import all_items, make_component
from tests.support.http import finish, ok, problem, unique
from tests.support.transformers import log_event, make_transformer

PLACE = {"role": "grid", "voltage_kv": 66, "secondary_voltage_kv": 11, "surge_arrester": True}
BUILD = {"rating_mva": 20, "paper": "kraft", "oil_mass_kg": 12000, "barriers": ["buchholz_relay"]}


def known(transformer):
    return {name: value for name, value in transformer["design"].items() if value is not None}


def imported(api, content):
    job = finish(api, ok(api.post("/v1/imports/register", content=content), 202))
    result = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    assert result["errors"] == []
    return result


def test_a_transformer_is_a_component_with_design_data(api):
    unit = make_transformer(api, name="T1", design=PLACE | BUILD)
    assert known(unit) == PLACE | BUILD
    assert ok(api.get(f"/v1/transformers/{unit['id']}")) == unit
    part = ok(api.get(f"/v1/components/{unit['id']}"))
    assert (part["kind"], part["site"], part["line_id"]) == (
        "power_transformer",
        unit["site"],
        None,
    )
    problem(api.get(f"/v1/transformers/{make_component(api)['id']}"), 404)
    twin = {"site": "Elsewhere", "external_id": unit["external_id"]}
    problem(api.post("/v1/transformers", json=twin), 409, "already_exists")


def test_a_change_keeps_what_it_does_not_name(api):
    unit = make_transformer(api, name="T1", design=PLACE | BUILD)
    patch = {"site": "Moved", "design": {"rating_mva": 25, "paper": None}}
    changed = ok(api.patch(f"/v1/transformers/{unit['id']}", json=patch))
    assert changed["design"] == unit["design"] | patch["design"]
    assert (changed["site"], changed["name"], changed["installed_year"]) == ("Moved", "T1", 1975)
    problem(api.patch(f"/v1/transformers/{unit['id']}", json={"site": None}), 422)


def test_one_etag_guards_the_component_and_the_design(api):
    id = make_transformer(api)["id"]
    path = f"/v1/transformers/{id}"
    for where, patch in [
        (path, {"design": {"paper": "kraft"}}),
        (path, {"design": {"rating_mva": 20}}),
        (f"/v1/components/{id}", {"installed_year": 1980}),
    ]:
        stale = {"If-Match": api.get(path).headers["ETag"]}
        ok(api.patch(where, json=patch))
        problem(api.patch(path, json={"name": "Lost"}, headers=stale), 412)
        problem(api.post(f"{path}/replace", headers=stale), 412)
    answer = api.patch(
        path, json={"name": "T"}, headers={"If-Match": api.get(path).headers["ETag"]}
    )
    assert ok(answer) == ok(api.get(path))


@pytest.mark.parametrize(
    ("design", "field"),
    [
        ({"oil_density_kg_m3": 0.89}, "oil_density_kg_m3"),
        ({"oil_mass_kg": 12}, "oil_mass_kg"),
        ({"voltage_kv": 11, "secondary_voltage_kv": 66}, "secondary_voltage_kv"),
        ({"tap_changer": "none", "tap_changer_gas_exchange": True}, "tap_changer_gas_exchange"),
        ({"barriers": ["overload"]}, "barriers"),
    ],
)
def test_impossible_design_data_store_nothing(api, design, field):
    site = unique("site")
    refusal = problem(api.post("/v1/transformers", json={"site": site, "design": design}), 422)
    assert refusal["errors"][0]["field"] == f"design.{field}"
    assert all_items(api, "/v1/transformers", site=site) == []


def test_lists_filter_and_page(api):
    district = unique("district")
    roles = ["grid", "generator", "grid"]
    ids = [make_transformer(api, district=district, design={"role": r})["id"] for r in roles]
    retired = ok(api.post(f"/v1/transformers/{ids[2]}/retire", json={"reason": "sold"}))
    assert retired["retirement_reason"] == "sold"

    def found(**query):
        return [u["id"] for u in all_items(api, "/v1/transformers", district=district, **query)]

    assert found(limit=1) == ids[:2]
    assert found(role="grid", status="all") == [ids[0], ids[2]]
    assert found(status="retired") == ids[2:]
    problem(api.post(f"/v1/transformers/{ids[2]}/replace"), 409, "retired")


@pytest.mark.parametrize("through", ["transformers", "components", "import"])
def test_a_successor_keeps_only_what_belongs_to_the_place(api, through):
    old = make_transformer(api, district="North", serial_number="7", design=PLACE | BUILD)
    log_event(api, old, "overload", "2001-01-05")
    if through == "import":
        row = f"{old['site']},{unique('T')},power_transformer,2020,{old['external_id']}"
        imported(api, f"site,component,kind,installed_year,replaces\n{row}\n")
    else:
        ok(api.post(f"/v1/{through}/{old['id']}/replace"), 201)
    [new] = all_items(api, "/v1/transformers", site=old["site"])
    assert (new["replaces_id"], new["district"], new["serial_number"]) == (old["id"], "North", None)
    assert known(new) == PLACE
    assert all_items(api, "/v1/transformer-events", transformer_id=new["id"]) == []
    kept = ok(api.get(f"/v1/transformers/{old['id']}"))
    assert kept["retired_at"]
    assert kept["design"] == old["design"]


def test_a_replacement_takes_new_design_data_or_changes_nothing(api):
    old = make_transformer(api, design=PLACE | BUILD)
    path = f"/v1/transformers/{old['id']}"
    problem(api.post(f"{path}/replace", json={"design": {"voltage_kv": 6}}), 422)
    assert ok(api.get(path)) == old
    design = {"voltage_kv": 132, "rating_mva": 40}
    body = {"replaced_at": "2021-06-01T12:00:00Z", "design": design}
    new = ok(api.post(f"{path}/replace", json=body), 201)
    assert known(new) == PLACE | design
    assert (new["installed_year"], new["external_id"]) == (2021, old["external_id"])


def test_an_imported_transformer_takes_design_data_that_the_next_import_keeps(api):
    site = unique("site")
    table = f"stasjon;component;Komponenttype;Byggeår\n{site};{site}-1;Krafttransformator;1968\n"
    assert imported(api, table + f"{site};{site}-2;Krafttrafo;1990\n")["created"] == 2
    [unit] = all_items(api, "/v1/transformers", external_id=f"{site}-1")
    assert known(unit) == {}
    ok(api.patch(f"/v1/transformers/{unit['id']}", json={"design": BUILD}))
    assert imported(api, table.replace(";1968", ";1969"))["updated"] == 1
    again = ok(api.get(f"/v1/transformers/{unit['id']}"))
    assert (again["installed_year"], known(again)) == (1969, BUILD)


@pytest.mark.parametrize("format", ["csv", "xlsx", "geojson"])
def test_an_export_reads_back_unchanged(api, format):
    unit = make_transformer(api, design=BUILD)
    export = api.get(f"/v1/exports/register.{format}", params={"external_id": unit["external_id"]})
    result = imported(api, export.content)
    assert (result["created"], result["updated"], result["unchanged"]) == (0, 0, 1)
    assert ok(api.get(f"/v1/transformers/{unit['id']}")) == unit


def test_retries_and_roles(api, client_for):
    body, key = {"site": unique("site")}, {"Idempotency-Key": unique("key")}
    first, second = (ok(api.post("/v1/transformers", json=body, headers=key)) for _ in range(2))
    reader = client_for("reader")
    assert all_items(reader, "/v1/transformers", **body) == [first] == [second]
    problem(reader.post("/v1/transformers", json=body), 403)
