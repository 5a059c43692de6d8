"""Odd and bad requests, stored lines with gaps, and parameter sets, over HTTP."""

import json
import uuid

import pytest

from gridlife.lifetimes.models.parameters import DEFAULT_BANDS, DEFAULT_MODELS
from tests.support import ok, problem, run_analysis, unique
from tests.support.grid import make_component, make_line, make_pylon, observation, upload

PATH = "/v1/analyses/cost-benefit"
POLE = {"kind": "pole", "material": "creosote"}


def changed(body, path, value):
    *parents, last = [int(step) if step.isdigit() else step for step in path.split(".")]
    holder = body
    for step in parents:
        holder = holder[step]
    holder[last] = value
    return body


def run(api, body):
    result = run_analysis(api, "cost-benefit", body | {"iterations": 500})
    json.dumps(result, allow_nan=False)
    return result


def warned(result):
    return {warning["code"]: warning["values"] for warning in result["warnings"]}


@pytest.mark.parametrize(
    ("path", "value", "field", "said"),
    [
        ("line.components.0.material", "gold", "line.components[0].material", "bll, blx, cu, fe"),
        ("line.components.0.kind", "mast", "line.components[0].kind", "pole"),
        ("line.components.0.age_years", -1, "line.components[0].age_years", "0"),
        ("line.components.0.grade", 6, "line.components[0].grade", "5"),
        ("line.components.0.age_when_graded_years", 62, "line.components[0]", "age_years"),
        ("alternatives.0.replace.2.material", "oak", "alternatives[0].replace[2].material", "salt"),
        ("alternatives.0.replace.0", {}, "alternatives[0].replace[0]", "kind"),
        ("alternatives.0.replace.0", {"kind": "mast"}, "alternatives[0].replace[0].kind", "pole"),
        (
            "alternatives.0.replace.0",
            {"component_ids": ["p9"]},
            "alternatives[0].replace[0].component_ids",
            "p9",
        ),
        ("alternatives.0.name", "baseline", "alternatives", "taken"),
        ("alternatives.0.economic_life_years", None, "alternatives[0]", "economic_life_years"),
        ("alternatives.0.investment", {"distribution": "x"}, "alternatives[0].investment", "pert"),
        (
            "alternatives.0.investment",
            {"distribution": "pert", "min": 1, "mode": 9, "max": 5},
            "alternatives[0].investment",
            "mode",
        ),
        ("economics.horizon_years", 201, "economics.horizon_years", "200"),
        ("economics.discount_rate", 6.56, "economics.discount_rate", "1"),
        ("line.components.0.count", 1_000_000, "iterations", "at most"),
        ("line_id", str(uuid.UUID(int=1)), "body", "either line or line_id"),
        ("parameters", {"grade_bands": {"name": "none"}}, "parameters.grade_bands", "default"),
        (
            "grade_bands",
            changed(DEFAULT_BANDS.model_dump(), "bands.2.max_survival", 0.97),
            "grade_bands",
            "grade 3",
        ),
    ],
)
def test_a_bad_request_is_refused_by_field(api, body, path, value, field, said):
    (cause,) = problem(api.post(PATH, json=changed(body, path, value)), 422)["errors"]
    assert cause["field"] == field
    assert said in cause["message"]


@pytest.mark.parametrize("method", ["standard", "spreadsheet"])
def test_ages_0_and_150_at_zero_discount_rate(api, body, method):
    body["economics"] |= {"discount_rate": 0, "inflation": 0}
    body["line"]["components"] = [
        POLE | {"age_years": age, "grade": grade} for age in (0, 150) for grade in (None, 1, 3, 5)
    ]
    result = run(api, body | {"method": method})
    assert result["alternatives"][2]["expected"]["investment"] == pytest.approx(1_350_000 * 20 / 35)
    outlook = {
        (each["age_years"], each["grade"]): each["failure_probability_in_horizon"]
        for each in result["worst_components"]
    }
    assert outlook[150, None] == pytest.approx(1)
    assert outlook[0, None] == outlook[0, 1] == pytest.approx((20 / 73.83) ** 4.65, rel=0.002)


def test_a_line_without_components_has_running_costs_and_no_irr(api, body):
    body["line"]["components"] = []
    result = run(api, body)
    baseline, repair, _ = result["alternatives"]
    assert "no_components" in warned(result)
    assert baseline["expected"]["total"] == pytest.approx(6583 + 24_466, abs=2)
    assert repair["irr"] is None
    assert repair["irr_distribution"]["probability_none"] == 1
    assert repair["saving"]["probability_negative"] == 1
    assert result["recommendation"]["name"] == "baseline"


def test_a_published_parameter_set_is_used_by_name_and_version(api, body):
    name = unique("models")
    for share in (0, 1):
        content = DEFAULT_MODELS.model_dump()
        for model in content["models"]:
            model |= {"outage_share": share, "outage_share_calibrated": True, "basis": "fitted"}
        ok(api.post("/v1/parameters/lifetime-models", json={"name": name, "content": content}))
    result = run(api, body | {"parameters": {"lifetime_models": {"name": name, "version": 1}}})
    assert result["alternatives"][0]["expected"]["interruptions"] == 0
    assert {"kind": "lifetime-models", "name": name, "version": 1} in result["parameters"]
    assert not {"expert_lifetimes", "outage_share_uncalibrated"} & set(warned(result))


def stored(body, line, **more):
    inline = {name: value for name, value in body.items() if name != "line"}
    return inline | {"line_id": line["id"], "as_of": "2022-06-01", "alternatives": []} | more


def test_a_stored_line_uses_each_components_age_and_grade_on_the_day(api, body):
    line = make_line(api, length_km=1.22, installed_year=1970)
    pylons = [make_pylon(api, line) for _ in range(4)]
    make_component(api, pylons[0], installed_year=1960)
    make_component(api, pylons[1], installed_year=None)
    make_component(api, pylons[2], installed_year=1990, material="concrete")
    make_component(api, pylons[3], installed_year=2023)
    upload(
        api,
        observation(pylons[0], 2, "2005-06-01T10:00:00Z"),
        observation(pylons[0], 4, "2012-06-01T10:00:00Z"),
        observation(pylons[0], 5, "2022-06-03T10:00:00Z"),
    )
    result = run(api, stored(body, line))
    body["line"]["components"] = [
        POLE | {"age_years": 62, "grade": 4, "age_when_graded_years": 52},
        POLE | {"age_years": 52},
        POLE | {"age_years": 32},
    ]
    assert result["alternatives"] == run(api, body | {"alternatives": []})["alternatives"]
    warnings = warned(result)
    assert warnings["ungraded"] == {"count": 2}
    assert warnings["old_grades"]["count"] == 1
    assert warnings["undated_line_age"] == {"count": 1, "age_years": 52}
    assert warnings["material_without_model"]["assumed"] == "creosote"
    assert "grade_5" not in warnings


def test_a_line_with_no_dates_needs_an_assumed_age(api, body):
    line = make_line(api)
    make_component(api, make_pylon(api, line), installed_year=None, material=None)
    problem(api.post(PATH, json=stored(body, line)), 422, "age_unknown")
    warnings = warned(run(api, stored(body, line, assumed_age_years=40)))
    assert warnings["undated_given_age"]["age_years"] == 40
    assert warnings["material_missing"]["assumed"] == "salt"
    assert "length_unknown" in warnings


def test_grade_5_counts_where_the_register_has_no_component(api, body):
    line = make_line(api, length_km=1)
    pylon = make_pylon(api, line)
    pole = make_component(api, pylon)
    upload(api, observation(pylon, 5, checkpoint="foundation"))
    alternatives = [
        {"name": "pole", "replace": [{"component_ids": [pole["id"]]}]},
        {"name": "footing", "replace": [{"kind": "foundation"}]},
    ]
    result = run(api, stored(body, line, alternatives=alternatives))
    assert (result["recommendation"]["cheapest"], result["recommendation"]["name"]) == (
        "pole",
        "footing",
    )
    assert result["worst_components"][0]["pylon"] == pylon["external_id"]
    assert warned(result)["graded_not_registered"] == {"count": 1}


def test_an_unknown_line_is_refused(api, body):
    refusal = problem(api.post(PATH, json=stored(body, {"id": str(uuid.uuid4())})), 422)
    assert refusal["errors"][0]["field"] == "line_id"


def test_the_request_in_the_manual_runs(api, pytestconfig):
    manual = (pytestconfig.rootpath / "docs/methods/cost-benefit.md").read_text(encoding="utf-8")
    result = run(api, json.loads(manual.split("```json")[1].split("```")[0]))
    assert result["recommendation"]["name"] == "worst poles"


def test_a_stored_line_warns_of_what_could_mislead(api, body):
    line = make_line(api, installed_year=1950, length_km=1)
    pylon = make_pylon(api, line, installed_year=2010)
    make_component(api, pylon, installed_year=None, quantity=20)
    upload(api, observation(pylon, 5, "2150-01-01T00:00:00Z"))
    del body["line"]
    free = {"name": "free", "replace": [{"kind": "pole"}]}
    body |= {"line_id": line["id"], "as_of": "2020-12-31", "alternatives": [free]}
    result = run_analysis(api, "cost-benefit", body)
    assert result["worst_components"][0]["age_years"] == 10
    assert {warning["code"] for warning in result["warnings"]} >= {
        "undated_pylon_age",
        "quantity_as_one",
        "uncounted_grades",
        "replacement_is_free",
    }


def test_an_alternative_may_change_a_harms_probability_alone(api, body):
    body["operation"]["safety"] = {"probability": 0.002, "value": 30_000_000}
    body["alternatives"] = [{"name": "fence", "operation": {"safety": {"probability": 0.001}}}]
    baseline, fence = run_analysis(api, "cost-benefit", body)["alternatives"]
    assert fence["expected"]["safety"] == pytest.approx(baseline["expected"]["safety"] / 2)
    assert fence["expected"]["safety"] > 0
