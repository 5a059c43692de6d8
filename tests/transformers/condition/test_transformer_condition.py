"""Over HTTP. The cases are from Furnes (2016), Sviktmodell for krafttransformatorer."""

from datetime import date
from uuid import UUID, uuid4

import pytest
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from gridlife.transformers.condition.load import load_conditions
from gridlife.transformers.register.load import load_units
from tests.support.http import ok, problem, unique
from tests.support.reports import Reported

ACID, IFT = "acidity_mg_koh_per_g", "interfacial_tension_mn_per_m"
DIAGNOSIS = "/v1/calculations/gas-diagnosis"
GASES = ("h2", "ch4", "c2h6", "c2h4", "c2h2", "co", "co2")
TABLE_37 = {
    day: dict(zip(GASES, values, strict=True))
    for day, values in {
        "2013-02-15": (1, 2, 2, 69, 0, 314, 2670),
        "2014-02-15": (4, 5, 2, 140, 2, 268, 5218),
        "2014-05-15": (3, 3, 2, 124, 0, 513, 3490),
        "2015-03-15": (46, 16, 5, 12, 0, 1232, 5860),
        "2016-02-15": (7, 5, 2, 186, 0, 906, 4844),
    }.items()
}
CASE_2 = TABLE_37["2014-02-15"]


class Unit:
    def __init__(self, api, **design):
        self.api = api
        body = {"site": unique("site"), "installed_year": 1970, "design": design}
        self.id = ok(api.post("/v1/transformers", json=body))["id"]
        self.path = f"/v1/transformers/{self.id}"

    def sample(self, day, **parts):
        body = {"transformer_id": self.id, "sampled_on": day, **parts}
        return ok(self.api.post("/v1/oil-samples", json=body))["id"]

    def treat(self, day, kind):
        body = {"transformer_id": self.id, "done_on": day, "kind": kind}
        ok(self.api.post("/v1/transformer-measures", json=body))

    def override(self, grade, **more):
        body = {"model": "insulation_ageing", "grade": grade, "reason": "Seen on site."} | more
        return self.api.post(f"{self.path}/grade-overrides", json=body)

    def condition(self, **query):
        return ok(self.api.get(f"{self.path}/condition", params=query))


def grades(section):
    return {each["parameter"]: each["grade"] for each in section["indicators"]}


def codes(result):
    return {each["code"] for each in result["warnings"]}


def rate(result, gas="c2h4"):
    return next(each for each in result["gas"]["rates"] if each["gas"] == gas)


def test_oil_of_case_1(api):
    oil = {ACID: 0.09, IFT: 24, "breakdown_kv": 61, "water_ppm": 12.2, "inhibitor_percent": 0.12}
    found = ok(api.post("/v1/calculations/oil-quality", json={"oil": oil}))
    assert found["grade"] == 3
    assert grades(found) == {ACID: 3, IFT: 3, "breakdown_kv": 1, "water_ppm": 1}
    assert found["set_by"] == [ACID, IFT]
    assert found["explanation"].startswith("Acidity 0.09 mg KOH/g is at least 0.07: grade 3;")
    assert [each["code"] for each in found["advice"]] == ["acidity_monitor", "oxidation_regenerate"]
    assert codes(found) == {"water_uncorrected", "confirm_before_acting"}


def test_gases_of_case_2_with_its_errata(api):
    previous = {"sampled_on": "2013-02-15", "ppm": {"c2h4": 69}}
    body = {"ppm": CASE_2, "sampled_on": "2014-02-15", "previous": previous, "oil_mass_kg": 19200}
    found = ok(api.post(DIAGNOSIS, json=body))
    assert (found["grade"], found["fault_types"]) == (3, ["T3"])
    assert [each["value"] for each in found["ratios"]] == pytest.approx(
        [0.0143, 1.25, 70], abs=5e-5
    )
    assert found["tdcg_ppm"]["value"] == 421
    assert grades(found["core"]) == {"c2h4": 3, "c2h2": 2, "co": 1, "tdcg": 1, "c2h4_ml_per_day": 4}
    assert found["rates"][0]["ml_per_day"]["value"] == pytest.approx(4.1964, abs=5e-5)
    assert found["core"]["ratios_corroborate"]
    assert found["levels"]["source"] == "IEEE C57.104-2008"


def test_the_history_of_case_2_with_and_without_the_swapped_sample(api):
    unit = Unit(api, oil_mass_kg=19200)
    ids = {day: unit.sample(day, ppm=TABLE_37[day]) for day in reversed(TABLE_37)}
    then = {day: unit.condition(as_of=day) for day in TABLE_37}
    assert [x["gas"]["tdcg_ppm"]["value"] for x in then.values()] == [388, 421, 645, 1311, 1106]
    assert rate(then["2014-02-15"])["ml_per_day"]["value"] == pytest.approx(4.19, abs=0.01)
    assert then["2014-02-15"]["models"]["core_currents"]["grade"] == "4"
    assert rate(then["2014-05-15"])["ppm_per_year"]["value"] < 0

    swapped, before = ids["2015-03-15"], then["2016-02-15"]
    assert rate(before)["ppm_per_year"]["value"] == pytest.approx(174 / 337 * 365.25)
    assert rate(before)["ppm_per_year"]["position"] == "above"
    assert swapped in {each["values"].get("sample_id") for each in before["warnings"]}

    ok(api.post(f"/v1/oil-samples/{swapped}/exclude", json={"reason": "From another unit."}))
    after = unit.condition(as_of="2016-02-15")
    assert rate(after)["ppm_per_year"]["value"] == pytest.approx(35.4, abs=0.1)
    assert rate(after)["from_sample_id"] == ids["2014-05-15"]
    assert (after["samples_used"], after["excluded_sample_ids"]) == (4, [swapped])
    assert swapped not in {each["values"].get("sample_id") for each in after["warnings"]}


def test_the_published_rate_with_the_swapped_sample(api):
    # Only months are published: eleven of them are 335 days.
    previous = {"sampled_on": "2015-03-17", "ppm": {"c2h4": 12}}
    body = {"ppm": {"c2h4": 186}, "sampled_on": "2016-02-15", "previous": previous}
    found = ok(api.post(DIAGNOSIS, json=body))
    assert found["rates"][0]["ppm_per_year"]["value"] == pytest.approx(189.8, abs=1)
    assert found["rates"][0]["ml_per_day"] is None
    assert "no_oil_mass" in codes(found)


def test_a_value_carries_forward_until_the_oil_is_treated(api):
    unit = Unit(api)
    assert {each["grade"] for each in unit.condition()["models"].values()} == {None}
    first = unit.sample("2010-06-01", oil={ACID: 0.05, IFT: 22}, ppm=CASE_2)
    unit.sample("2012-06-01", oil={ACID: 0.06}, ppm={"h2": 20})
    unit.treat("2011-01-01", "inhibitor_top_up")
    found = unit.condition(as_of="2012-12-31")
    assert found["oil"]["explanation"] == (
        "Interfacial tension 22 mN/m (carried forward from 2010-06-01) is below 25: grade 3."
    )
    assert found["oil"]["indicators"][1]["sample_id"] == first
    assert found["oil"]["missing"] == ["breakdown_kv", "water_at_60c_ppm"]
    # With the later hydrogen, CH4/H2 would be 0.25.
    assert (found["gas"]["grade"], found["gas"]["fault_types"]) == (3, ["T3"])
    assert rate(found, "h2")["days"] == 731
    assert "stale_values" not in codes(unit.condition(as_of="2015-06-01"))
    assert "stale_values" in codes(unit.condition(as_of="2015-06-02"))

    unit.treat("2016-01-01", "oil_regeneration")
    found = unit.condition(as_of="2016-02-01")
    assert (found["oil"]["grade"], "treated_since_sample" in codes(found)) == (3, True)
    unit.sample("2016-06-01", oil={ACID: 0.01}, ppm={"h2": 2})
    found = unit.condition()
    assert (found["oil"]["grade"], found["gas"]["grade"], found["gas"]["rates"]) == (1, 1, [])
    assert IFT in found["oil"]["missing"]


def test_of_two_samples_on_one_day_the_worse_counts_and_gives_no_rate(api):
    unit = Unit(api)
    for h2, kv in ((800, 70), (50, 45)):
        unit.sample("2020-01-01", external_id=unique("s"), ppm={"h2": h2}, oil={"breakdown_kv": kv})
    found = unit.condition()
    assert (found["oil"]["grade"], found["gas"]["grade"], found["gas"]["rates"]) == (3, 3, [])


def test_an_override_meets_newer_samples(api, db):
    def state(**query):
        model = unit.condition(**query)["models"]["insulation_ageing"]
        return model["grade"], model["computed_grade"], model["override_status"]

    unit = Unit(api)
    unit.sample("2020-01-01", oil={ACID: 0.08})
    made = ok(unit.override("2-", assessed_on="2020-03-01"), 201)
    assert state(as_of="2020-02-29") == ("3", 3, None)
    unit.sample("2020-06-01", ppm={"h2": 5})
    assert state() == ("2-", 3, "in_force")
    # Taken before the override, but the laboratory's answer came after it.
    unit.sample("2020-02-01", oil={ACID: 0.06})
    assert state() == ("2-", 2, "in_force_despite_newer_sample")
    unit.sample("2021-01-01", oil={ACID: 0.08})
    assert state() == ("3", 3, "superseded")
    assert "override_superseded" in codes(unit.condition())
    ok(unit.override("2+"))
    assert state() == ("2+", 3, "in_force")
    ok(unit.override(None))
    assert state() == ("3", 3, None)
    problem(unit.override(None), 422, "no_override")
    listed = ok(api.get(f"{unit.path}/grade-overrides"))["items"]
    assert [each["grade"] for each in listed] == ["2-", "2+", None]
    with pytest.raises(DBAPIError):
        db.execute(text("DELETE FROM transformer_grade_overrides WHERE id = :id"), made)


def test_own_thresholds(api):
    path, name = "/v1/parameters/transformer-thresholds", unique("limits")
    content = ok(api.get(f"{path}/default"))["content"]
    steps = content["gas_levels"]["steps_ppm"]["h2"]
    steps[0]["limit"] = 80
    ok(api.post(path, json={"name": name, "content": content}))
    found = ok(api.post(DIAGNOSIS, json={"ppm": {"h2": 90}, "thresholds": {"name": name}}))
    assert (found["grade"], found["parameters"][0]["name"]) == (2, name)
    unit = Unit(api)
    unit.sample("2020-01-01", ppm={"h2": 90})
    assert [unit.condition(thresholds=x)["gas"]["grade"] for x in ("default", name)] == [1, 2]
    # Stricter limits are no news of the unit, so an override stays in force, in a report too.
    ok(unit.override("1", model="local_breakdown"), 201)
    asked = {"transformer_id": unit.id, "thresholds": {"name": name}}
    reported = Reported(api, "transformer-report", asked).result["condition"]
    for condition in (unit.condition(thresholds=name), reported):
        model = condition["models"]["local_breakdown"]
        assert (model["grade"], model["override_status"]) == ("1", "in_force")
    steps[0]["limit"] = 800
    refusal = problem(api.post(path, json={"name": name, "content": content}), 422)
    assert "worse limit" in refusal["detail"]


def test_refusals(api, client_for):
    same_day = {"sampled_on": "2020-01-01", "ppm": CASE_2}
    for body, named in [
        ({"ppm": {"h2": -1}}, "ppm.h2"),
        ({"ppm": {"o2": 1}}, "at least one"),
        (same_day | {"previous": same_day}, "at least a day"),
        ({"ppm": CASE_2, "thresholds": {"name": "absent"}}, "absent"),
    ]:
        assert named in problem(api.post(DIAGNOSIS, json=body), 422)["detail"]
    problem(api.get(f"/v1/transformers/{uuid4()}/condition"), 404)
    unit = Unit(api)
    for field, value in {"grade": "5+", "reason": " ", "assessed_on": "2199-01-01"}.items():
        assert field in problem(unit.override(**{"grade": "2", field: value}), 422)["detail"]
    unit.api = client_for("reader")
    problem(unit.override("2"), 403)


@pytest.mark.parametrize(
    ("one", "another", "grade"),
    [
        ({IFT: "<30"}, {IFT: 20}, 4),
        ({"breakdown_kv": ">30"}, {"breakdown_kv": 45}, 3),
        ({"water_at_60c_ppm": 10}, {"water_ppm": 45}, 4),
        ({"water_at_60c_ppm": 10, "water_ppm": 45}, {"water_ppm": 5}, 1),
    ],
)
def test_no_reading_hides_a_worse_one_of_the_same_day(api, one, another, grade):
    unit = Unit(api)
    for oil in (one, another):
        unit.sample("2020-01-01", external_id=unique("s"), oil=oil)
    assert unit.condition()["oil"]["grade"] == grade


def test_the_fault_type_is_from_the_sample_that_shows_the_fault(api):
    # The healthy oil's ratios are those of T1. The arc's are 1.5, 0.2 and 10: D1 and D2.
    healthy = {"h2": 5, "ch4": 10, "c2h2": 0, "c2h4": 2, "c2h6": 8, "co": 200}
    arc = {"h2": 500, "ch4": 100, "c2h2": 150, "c2h4": 100}
    twice, later = Unit(api), Unit(api)
    for ppm in (arc | {"c2h6": 10, "co": 190}, healthy):
        twice.sample("2020-01-01", external_id=unique("s"), ppm=ppm)
    assert twice.condition()["gas"]["fault_types"] == ["D1", "D2"]
    later.sample("2019-01-01", ppm=healthy)
    later.sample("2020-01-01", ppm=arc)
    assert later.condition()["gas"]["fault_types"] == ["undetermined"]


def test_an_override_does_not_hide_a_reading_that_comes_late(api):
    def state(**query):
        model = unit.condition(**query)["models"]["insulation_ageing"]
        return model["grade"], model["computed_grade"], model["override_status"]

    path, name = "/v1/parameters/transformer-thresholds", unique("limits")
    content = ok(api.get(f"{path}/default"))["content"]
    content["oil_grades"]["steps"][ACID][2]["limit"] = 0.075
    ok(api.post(path, json={"name": name, "content": content}))
    unit = Unit(api)
    sample = unit.sample("2020-01-01", oil={ACID: 0.08})
    ok(unit.override("2-"), 201)
    assert state(thresholds=name) == ("2-", 4, "in_force")
    ok(api.patch(f"/v1/oil-samples/{sample}", json={"oil": {IFT: 19}}))
    assert state() == state(thresholds=name) == ("4", 4, "superseded")
    ok(unit.override("3"), 201)
    assert state() == ("3", 4, "in_force")


def test_leaving_out_the_findings_changes_nothing_else(api, db):
    unit = Unit(api, oil_mass_kg=19200)
    for day in ("2013-02-15", "2014-02-15"):
        unit.sample(day, ppm=TABLE_37[day], oil={ACID: 0.08})
    ok(unit.override("3+", assessed_on="2014-03-01"), 201)
    day = date(2015, 1, 1)
    units = load_units(db, [UUID(unit.id)], day)
    [full], [brief] = (load_conditions(db, units, day, findings=x).values() for x in (True, False))
    assert [model.grade for model in brief.models.values()] == ["3+", "3", "4"]
    assert (full.oil.grade, full.gas.grade) == (3, 3)
    assert brief == full.model_copy(update={"oil": None, "gas": None})
