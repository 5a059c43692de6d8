import pytest

from gridlife.reliability.networks.schemas import NetworkContent
from gridlife.reliability.studies import edit_schemas, edits
from tests.reliability.studies.networks import feeder
from tests.support.http import problem, run_analysis

NAME = "reliability-scenarios"
SPUR = {"branches": ["spur"]}
SWITCH = {"type": "switch", "branch": "spur"}
TIE = {"type": "tie", "id": "T", "from_node": "B", "to_node": "C"}


def scenario(name, *changes, **costs):
    return {"name": name, "measures": [{"edit": edit, **costs} for edit in changes]}


def request(network, *scenarios, **more):
    terms = {"horizon_years": 40, "discount_rate": 0.04}
    return {"network": network, "scenarios": list(scenarios), **terms, **more}


def warned(result, code):
    return [w["values"].get("scenario") for w in result["warnings"] if w["code"] == code]


def test_each_measure_gives_the_indices_worked_out_on_paper(api, rates):
    """The spur starts at 5 km * (0.06 * 1.5 + 0.04 * 2) = 0.85 faults a year."""
    remote = {"type": "remote_control", "branch": "spur"}
    line = {"line": {"length_km": 5, "from_device": "manual"}}
    cases = {
        "cable": ([{"type": "cable", **SPUR}], 1.12, 2 + 0.12 * 4),
        "covered": ([{"type": "covered_conductor", **SPUR}], 1.275, 2.55),
        "field": ([{"type": "wider_corridor", "environment": "field", **SPUR}], 1.7, 3.4),
        "cleared": ([{"type": "wider_corridor", "weather_faults_removed": 1, **SPUR}], 1.4, 2.8),
        "renewal": ([{"type": "renewal", **SPUR}], 1.55, 3.1),
        "switch": ([SWITCH], 1.85, 2 + 0.85 * 0.875),
        "failing": ([SWITCH | {"faults_per_year": 0.1}], 1.95, 2.2 + 0.85 * 0.875),
        "remote": ([SWITCH, remote], 1.85, 2 + 0.85 * 0.575),
        "recloser": ([{"type": "recloser", "branch": "spur"}], 1 + 0.85 / 4, 2 + 0.85 / 2),
        "tie": ([SWITCH, TIE], 1.85, 1.75 + 0.85 * 0.875),
        "remote tie": (
            [SWITCH, TIE, {"type": "remote_control", "tie": "T"}], 1.85, 1.625 + 0.85 * 0.875
        ),
        "tie line": ([SWITCH, TIE | line], 1.95, 1.75 + 0.85 * 0.875 + 0.1 * 0.5),
        "tie alone": ([TIE], 1.85, 3.7),
    }  # fmt: skip
    scenarios = [scenario(name, *changes) for name, (changes, _, _) in cases.items()]
    network = feeder(environment="dense_forest", condition=4)
    result = run_analysis(api, NAME, request(network, *scenarios, fault_rates=rates))
    assert (result["before"]["saifi"], result["before"]["saidi_hours"]) == pytest.approx(
        (1.85, 3.7)
    )
    for found, (name, (_, saifi, saidi)) in zip(result["scenarios"], cases.items(), strict=True):
        assert (found["after"]["saifi"], found["after"]["saidi_hours"]) == pytest.approx(
            (saifi, saidi)
        ), name
        assert found["gain"]["saidi_hours"] == pytest.approx(1 - saidi / 3.7)
        assert found["net_present_value"] is None
    assert warned(result, "measure_without_effect") == ["tie alone"]
    assert warned(result, "corridor_upper_bound") == ["cleared"]
    assert warned(result, "not_priced")


def test_money_follows_from_the_priced_network_and_benefits_do_not_add(api, rates):
    model = {"fault_rates": rates, "tariff": {"name": "no-2017"}}
    cable = scenario("Cable", {"type": "cable", **SPUR}, investment_per_km=1e5, upkeep_per_year=500)
    cable["avoided_renewals"] = [{"cost": 200_000, "year": 10}]
    recloser = scenario("Recloser", {"type": "recloser", "branch": "spur"}, investment=20_000)
    both = {"name": "Both", "combines": ["Cable", "Recloser", "Cable"]}
    result = run_analysis(api, NAME, request(feeder(), cable, recloser, both, **model))

    def cost(network):
        indices = run_analysis(api, "network-reliability", model | {"network": network})["indices"]
        return indices["interruption_cost"] + indices["compensation"]

    saving = cost(feeder()) - cost(feeder(kind="cable", length_km=6))
    first, second, combined = result["scenarios"]
    assert first["saving_per_year"] == pytest.approx(saving)
    assert first["payback_years"] == pytest.approx(600_000 / (saving - 500))
    yearly = sum((saving - 500) / 1.04**year for year in range(1, 41))
    assert first["net_present_value"] == pytest.approx(yearly - 600_000 + 200_000 / 1.04**10)
    assert combined["investment"] == pytest.approx(620_000)
    assert combined["separate_savings_per_year"] == pytest.approx(
        saving + second["saving_per_year"]
    )
    assert saving < combined["saving_per_year"] < combined["separate_savings_per_year"]
    assert result["best"] == "Recloser"


def test_a_set_without_condition_factors_gives_renewal_no_effect(api):
    body = request(feeder(condition=4), scenario("Poles", {"type": "renewal", **SPUR}))
    assert warned(run_analysis(api, NAME, body), "measure_without_effect") == ["Poles"]


def test_a_branch_with_its_own_rate_takes_the_rate_given(api, rates):
    edit = {"type": "cable", "faults_per_km_year": 0.01, **SPUR}
    network = feeder(faults_per_year=2, repair_hours=3)
    result = run_analysis(api, NAME, request(network, scenario("C", edit), fault_rates=rates))
    assert result["scenarios"][0]["after"]["saidi_hours"] == pytest.approx(2 + 0.06 * 3)
    assert warned(result, "repair_time_kept") == ["C"]


@pytest.mark.parametrize(
    ("spur", "edit", "code"),
    [
        ({"faults_per_km_year": 0.1}, {"type": "cable", **SPUR}, "edit_without_effect"),
        ({"faults_per_year": 0.1}, {"type": "renewal", **SPUR}, "edit_without_effect"),
        ({"kind": "cable"}, {"type": "cable", **SPUR}, "edit_without_effect"),
        ({"kind": "cable"}, {"type": "covered_conductor", **SPUR}, "edit_without_effect"),
        ({"from_device": "manual"}, SWITCH, "edit_without_effect"),
        ({}, {"type": "remote_control", "branch": "spur"}, "edit_without_effect"),
        ({}, {"type": "remote_control", "tie": "T"}, "unknown_tie"),
        ({}, {"type": "cable", "branches": ["spur", "spur"]}, "duplicate_id"),
        ({}, SWITCH | {"branch": "nowhere"}, "unknown_branch"),
        ({}, TIE | {"to_node": "nowhere"}, "unknown_node"),
        ({}, TIE | {"id": "spur"}, "duplicate_id"),
        ({}, TIE | {"faults_per_year": 1, "repair_hours": 1}, "invalid_request"),
    ],
)
def test_an_edit_that_cannot_work_is_refused(api, spur, edit, code):
    body = request(feeder(**spur), scenario("Try", edit))
    refusal = problem(api.post(f"/v1/analyses/{NAME}", json=body), 422, code)
    assert refusal["errors"][0]["field"].startswith("scenarios.0.measures.0.edit")


def test_only_earlier_scenarios_can_be_combined(api):
    body = request(feeder(), {"name": "Self", "combines": ["Self"]})
    problem(api.post(f"/v1/analyses/{NAME}", json=body), 422, "unknown_scenario")


def test_wear_goes_with_the_poles_and_the_original_is_untouched():
    start = edits.Variant(NetworkContent.model_validate(feeder()), {"spur": 0.4, "trunk": 0.2})
    renewal = edit_schemas.NetworkRenewalEdit(type="renewal", wear_removed=0.75, **SPUR)
    covered = edit_schemas.NetworkCoveredEdit(type="covered_conductor", **SPUR)
    cable = edit_schemas.NetworkCableEdit(type="cable", **SPUR)
    left = [
        edits.apply(start, edit).wear_per_year.get("spur") for edit in (renewal, covered, cable)
    ]
    assert left == [pytest.approx(0.1), 0.4, None]
    assert start == edits.Variant(NetworkContent(**feeder()), {"spur": 0.4, "trunk": 0.2})
