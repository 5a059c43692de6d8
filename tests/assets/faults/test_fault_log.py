import uuid

import pytest

from tests.support.grid import make_component, make_line
from tests.support.http import ok, problem, unique
from tests.support.surveys import codes


@pytest.mark.parametrize(
    ("named", "when", "tied", "warnings"),
    [
        ("new", "2012-01-05T12:00:00Z", "old", {"tied_to_another"}),
        ("old", "2020-01-05T12:00:00Z", "new", {"tied_to_another"}),
        ("old", "2015-03-10T14:00:00Z", "old", {"tied_to_replaced"}),
        ("new", "2015-03-10T14:00:00Z", "new", set()),
        (None, "2015-03-10T14:00:00Z", "old", {"tied_to_replaced"}),
        (None, "2015-03-11T00:00:00+01:00", "new", set()),
    ],
)
def test_a_fault_is_tied_to_what_stood_there(log, named, when, tied, warnings):
    by_pylon = {"pylon_id": log.pylon["id"], "kind": "pole"}
    fault = ok(log.post(when, **{"component_id": getattr(log, named)["id"]} if named else by_pylon))
    part = getattr(log, tied)
    assert (fault["component_id"], fault["material"]) == (part["id"], part["material"])
    assert (fault["line_id"], set(codes(fault))) == (log.line["id"], warnings)


def test_no_component_is_guessed(api, log):
    early = log.add("1950-01-01T12:00:00Z", component_id=log.new["id"])
    assert (early["component_id"], early["kind"], early["material"]) == (None, "pole", None)
    assert "no_component_then" in codes(early)
    make_component(api, log.pylon)
    twin = log.add(pylon_id=log.pylon["id"], kind="pole")
    assert twin["component_id"] is None
    assert "several_components" in codes(twin)
    assert "unknown_feeder" in codes(ok(log.post(feeder=unique("F"), kind="pole")))


def test_causes_are_classed_by_settable_names(api, log):
    causes = ["Dårlig kontakt", "SNØ / IS", "Ukjent", None, "vindslitasje"]
    faults = [log.add(cause=cause) for cause in causes]
    assert [f["cause_class"] for f in faults] == ["wear", "random", *["unknown"] * 3]
    assert [len(f["warnings"]) for f in faults] == [0, 0, 0, 0, 1]
    log.add(cause="vindslitasje", cause_class="random")

    name, sets = unique("causes"), "/v1/parameters/fault-causes"
    content = {"wear": ["Vindslitasje", "DÅRLIG KONTAKT"], "random": ["SNØ/IS"]}
    ok(api.post(sets, json={"name": name, "content": content}), 201)
    body = {"causes": {"name": name}, "line_id": log.line["id"]}
    for dry_run, changed in ((True, 1), (False, 1), (False, 0)):
        done = ok(api.post("/v1/faults/reclassify", json=body | {"dry_run": dry_run}))
        assert done["changed"] == changed
    assert [f["cause_class"] for f in log.faults()][-2:] == ["wear", "random"]
    both = {"wear": ["Vind"], "random": ["VIND"]}
    assert "both" in problem(api.post(sets, json={"name": name, "content": both}), 422)["detail"]


def test_change_void_and_restore(api, log):
    path = f"/v1/faults/{log.add(component_id=log.old['id'], cost=5)['id']}"
    moved = ok(api.patch(path, json={"occurred_at": "2020-01-01T00:00:00Z", "cause": "VIND"}))
    assert (moved["component_id"], moved["material"]) == (log.new["id"], "steel")
    assert (moved["cause_class"], moved["cost"]) == ("random", 5)
    problem(api.patch(path, json={"cost": 1}, headers={"If-Match": '"1"'}), 412)
    problem(api.patch(path, json={"occurred_at": None}), 422)
    loose = ok(api.patch(path, json={"component_id": None}))
    assert (loose["component_id"], loose["pylon_id"]) == (None, log.pylon["id"])
    problem(api.patch(path, json={"line_id": None}), 422)

    ok(api.post(f"{path}/void", json={"reason": "Twice."}))
    assert log.faults() == []
    assert log.faults(status="voided")[0]["void_reason"] == "Twice."
    problem(api.patch(path, json={"cost": 1}), 409, "voided")
    ok(api.post(f"{path}/restore"))
    assert len(log.faults()) == 1


def test_bad_faults_name_their_field(api, log):
    old, line = {"component_id": log.old["id"]}, {"line_id": log.line["id"]}
    for field, fields in [
        ("line_id", {}),
        ("line_id", old | {"line_id": make_line(api)["id"]}),
        ("component_id", {"component_id": str(uuid.uuid4())}),
        ("kind", old | {"kind": "insulator"}),
        ("kind", line | {"kind": "kite"}),
        ("material", old | {"material": "steel"}),
        ("material", line | {"material": "steel"}),
        ("occurred_at", line | {"occurred_at": "2199-01-01T00:00:00Z"}),
        ("duration_minutes", line | {"duration_minutes": -1}),
    ]:
        assert problem(log.post(**fields), 422)["errors"][0]["field"] == field
    assert log.faults() == []


def test_statistics(api, log):
    log.add("2009-12-31T23:30:00Z", kind="pole", duration_minutes=10, cost=100)  # 2010 in Oslo
    log.add("2010-06-01T00:00:00Z", kind="pole", duration_minutes=20)
    log.add("2012-06-01T00:00:00Z", cause="VIND", duration_minutes=90)
    ok(log.post(feeder=log.name, kind="insulator", cause=None))
    log.add(planned=True, duration_minutes=500)
    ok(api.post(f"/v1/faults/{log.add(duration_minutes=7)['id']}/void", json={"reason": "x"}))

    def statistics(**query):
        return ok(api.get("/v1/faults/statistics", params={"feeder": log.name} | query))

    found = statistics()
    total = found["total"]
    assert (total["faults"], total["with_duration"], total["cost"]) == (4, 3, 100)
    assert (total["mean_duration_minutes"], total["median_duration_minutes"]) == (40, 20)
    assert {y["year"]: y["faults"] for y in found["by_year"]} == {2010: 2, 2011: 0, 2012: 2}
    assert {k["kind"]: k["faults"] for k in found["by_kind"]} == {
        "pole": 2,
        "insulator": 1,
        None: 1,
    }
    minutes = {c["cause_class"]: c["total_duration_minutes"] for c in found["by_cause_class"]}
    assert minutes == {"wear": 30, "random": 90, "unknown": None}
    assert [g["faults"] for g in found["groups"]] == [2, 1, 1]
    assert set(codes(found)) == {"unknown_causes", "missing_durations", "years_without_faults"}
    assert statistics(from_date="2010-01-01", to_date="2010-01-01")["total"]["faults"] == 1
    assert statistics(to_date="2009-12-31")["total"]["faults"] == 0
    assert statistics(planned=True)["total"]["total_duration_minutes"] == 500


def test_exposure_follows_the_registers_history(api, log):
    make_component(api, log.pylon, kind="cable", material=None, quantity=500, installed_year=None)
    make_component(api, log.pylon, kind="guy", material=None, installed_year=2016)
    period = {"line_id": log.line["id"], "from_date": "2012-01-01", "to_date": "2019-12-31"}
    found = ok(api.get("/v1/register/exposure", params=period))
    wood = (366 + 365 + 365 + 68) / 365.25
    years = {g["material"] or g["kind"]: g["quantity_years"] for g in found["groups"]}
    expected = {"creosote": wood, "steel": 8 - wood, "cable": 4000, "guy": 4}
    assert years == pytest.approx(expected, abs=2e-4)
    assert found["line_km_years"] == pytest.approx(80)
    assert set(codes(found)) == {"components_undated", "components_without_predecessor"}
    problem(api.get("/v1/register/exposure", params=period | {"from_date": "2020-01-01"}), 422)


def test_a_replacement_known_by_its_year_is_exposed_once_and_takes_the_fault(api, log):
    log.load("line,pylon,kind,component,installed_year\n@,8,guy,@-a,1960", "register")
    log.load("line,pylon,kind,component,installed_year,replaces\n@,8,guy,@-b,2015,@-a", "register")
    query = {"feeder": log.name, "kind": "guy", "from_date": "2012-01-01", "to_date": "2019-12-31"}
    (guys,) = ok(api.get("/v1/register/exposure", params=query))["groups"]
    assert (guys["components"], guys["unit_years"]) == (2, pytest.approx(8))
    log.load("date,line,pylon,kind\n2015-08-01,@,8,guy")
    failed = ok(api.get(f"/v1/components/{log.faults()[0]['component_id']}"))
    assert failed["installed_year"] == 1960
