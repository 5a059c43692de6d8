from math import exp

import pytest

from gridlife.reliability.indices.request import EXAMPLE
from tests.support.grid import make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem, run_analysis, unique

WITHOUT_WEAR_PER_KM = (8.77 + 7.02 / 2) / 100


def line_with_pole(api, grade=None, line_year=None, **pole):
    line = make_line(api, installed_year=line_year)
    pylon = make_pylon(api, line)
    make_component(api, pylon, **pole)
    if grade:
        upload(api, observation(pylon, grade))
    return line["id"]


def faults_per_year(api, branches, **register):
    """Of each (line, km), which has a source and a customer of its own; and the warnings."""
    network = {"sources": [], "branches": [], "loads": []}
    for n, (line_id, km) in enumerate(branches):
        ends = {"id": f"b{n}", "from_node": f"S{n}", "to_node": f"L{n}"}
        network["sources"].append(f"S{n}")
        network["branches"].append(
            ends | {"kind": "bare_overhead", "length_km": km, "line_id": line_id}
        )
        network["loads"].append({"node": f"L{n}", "customers": 1, "average_mw": 1})
    body = {"network": network, "register_wear": {"as_of": "2020-12-31"} | register}
    result = run_analysis(api, "network-reliability", body)
    loads = sorted(result["experienced"]["load_points"], key=lambda load: load["node"])
    warnings = {warning["code"]: warning["values"] for warning in result["warnings"]}
    return [load["interruptions_per_year"] for load in loads], warnings


def test_a_poles_hazard_takes_the_place_of_the_wear_share_and_is_shared_by_length(api):
    name, line = unique("models"), line_with_pole(api)
    lifetime = {"family": "weibull", "shape": 4, "scale_years": 70}
    model = {"kind": "pole", "material": "creosote", "lifetime": lifetime, "outage_share": 0.1}
    body = {"name": name, "content": {"models": [model | {"outage_share_calibrated": True}]}}
    ok(api.post("/v1/parameters/lifetime-models", json=body), 201)

    (long, short, unlinked), warnings = faults_per_year(
        api, [(line, 3), (line, 1), (None, 1)], lifetime_models={"name": name}
    )

    outages = 0.1 * (1 - exp((60 / 70) ** 4 - (61 / 70) ** 4))
    assert long - 3 * WITHOUT_WEAR_PER_KM == pytest.approx(0.75 * outages, rel=1e-6)
    assert short - WITHOUT_WEAR_PER_KM == pytest.approx(0.25 * outages, rel=1e-6)
    assert unlinked == pytest.approx(0.1579)
    assert "register_uncalibrated" not in warnings


def test_a_worse_grade_gives_more_outages(api):
    lines = [(line_with_pole(api, grade), 1) for grade in (2, 5)]
    (good, poor), warnings = faults_per_year(api, lines)
    assert 0 < 10 * (good - WITHOUT_WEAR_PER_KM) < poor - WITHOUT_WEAR_PER_KM
    assert "register_uncalibrated" in warnings


def test_lines_with_nothing_to_predict_from_keep_the_sets_rates(api):
    lines = [
        make_line(api)["id"],
        line_with_pole(api, installed_year=None),
        line_with_pole(api, line_year=1960, installed_year=None),
        line_with_pole(api),
    ]
    (empty, undated, borrowed, dated), warnings = faults_per_year(api, [(id, 1) for id in lines])
    assert (empty, undated, borrowed) == pytest.approx((0.1579, 0.1579, dated))
    for code in "register_lines_empty", "register_lines_undated", "register_undated":
        assert warnings[code] == {"count": 1}


def test_by_condition_a_new_pole_has_the_hazard_of_its_phase_and_a_worse_one_more(api):
    content = ok(api.get("/v1/parameters/condition-models/default"))["content"]
    for kind in content["kinds"]:
        kind["outages_per_year_at_grade_3"] = 0.01
    name = unique("models")
    ok(api.post("/v1/parameters/condition-models", json={"name": name, "content": content}), 201)
    lines = [
        line_with_pole(api, 1, installed_year=2020),
        line_with_pole(api, 3),
        line_with_pole(api, 5),
        line_with_pole(api, installed_year=None),
        make_line(api)["id"],
    ]

    faults, warnings = faults_per_year(
        api, [(id, 1) for id in lines], condition_models={"name": name}
    )

    new, middling, condemned, undated, _ = (each - WITHOUT_WEAR_PER_KM for each in faults)
    # The first phase is a seventh of grade 1, and each grade triples the hazard.
    assert new == pytest.approx(0.01 * 3 ** (0.5 + 1 / 14 - 3), rel=0.01)
    assert condemned == pytest.approx(0.01 * 3**2)
    assert 0.01 / 3 < middling < 0.01 * 3
    assert new < undated < condemned
    assert faults[-1] == pytest.approx(0.1579)
    assert {
        "calibration_missing",
        "register_age_unknown",
        "register_lines_empty",
    } <= warnings.keys()


@pytest.mark.parametrize(
    "choice",
    [
        {"method": "condition", "grade_bands": {"name": "default"}},
        {"method": "standard", "condition_models": {"name": "default"}},
        {"lifetime_models": {"name": "default"}, "condition_models": {"name": "default"}},
    ],
)
def test_the_sets_of_one_method_are_refused_with_the_other(api, choice):
    body = EXAMPLE | {"register_wear": choice}
    assert " method" in str(problem(api.post("/v1/analyses/network-reliability", json=body), 422))
