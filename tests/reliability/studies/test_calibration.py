import pytest

from tests.reliability.studies.networks import feeder
from tests.support.http import ok, problem, run_analysis, unique

NAME = "reliability-calibration"


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def test_known_factors_are_found_and_feeders_checked(api, rates):
    """The model gives 1.5 interruptions of 2 h."""
    observed = {"saifi": 1.8, "saidi_hours": 2.7, "years": 5}
    observed["feeders"] = [{"id": "North", "faults": 20}, {"id": "South", "faults": 0}]
    body = {"network": feeder(), "fault_rates": rates, "observed": observed}
    other = {"saifi": 1.2, "saidi_hours": 2.7}
    result = run_analysis(api, NAME, body | {"validation": other})
    assert result["converged"]
    assert (result["rate_factor"], result["time_factor"]) == pytest.approx((1.2, 0.75))
    north, south = result["fit"]["feeders"]
    assert north["expected_faults"] == pytest.approx(9)
    assert (north["low_faults"], north["high_faults"], north["within_range"]) == (4, 15, False)
    assert south["within_range"]
    assert result["validation"]["frequency_error"] == pytest.approx(0.5)
    assert {"feeders_outside_range", "validation_off"} <= codes(result)


def test_the_published_set_reproduces_the_observations(api):
    model, name = {"network": feeder(from_device="manual")}, unique("calibrated")
    body = {
        "fault_rates": {"name": "halland"},
        "switching_minutes": {"remote": 10, "mixed": 20, "manual": 90},
        "observed": {"saifi": 3, "saidi_hours": 6},
        "publish_as": name,
    }
    result = run_analysis(api, NAME, model | body)
    ok(api.post("/v1/parameters/fault-rates", json=result["parameter_set"]), 201)
    again = run_analysis(api, "network-reliability", model | {"fault_rates": {"name": name}})
    assert (again["indices"]["saifi"], again["indices"]["saidi_hours"]) == pytest.approx(
        (3, 6), rel=0.01
    )
    assert result["parameter_set"]["content"]["switching_minutes"]["mixed"] == pytest.approx(
        20 * result["time_factor"]
    )


def test_rates_of_the_network_itself_can_keep_it_from_converging(api, rates):
    network = feeder(faults_per_km_year=1, repair_hours=2)
    observed = {"saifi": 2, "saidi_hours": 4, "customer_interruptions": 220}
    body = {"network": network, "fault_rates": rates, "observed": observed}
    result = run_analysis(api, NAME, body)
    assert not result["converged"]
    assert result["parameter_set"] is None
    expected = {"not_converged", "rate_factor_far", "rates_outside_the_set", "customers_differ"}
    assert expected <= codes(result)


@pytest.mark.parametrize(
    ("observed", "named"),
    [
        ({"saifi": 0}, "observed.saifi"),
        ({"feeders": [{"id": "North", "faults": 1}]}, "observed.years"),
        ({"years": 3, "feeders": [{"id": "Nroth", "faults": 1}]}, "Nroth"),
        ({"years": 3, "feeders": [{"id": "North", "faults": 1}] * 2}, "twice"),
    ],
)
def test_unusable_observations_are_refused(api, observed, named):
    body = {"network": feeder(), "observed": {"saifi": 1, "saidi_hours": 1} | observed}
    assert named in str(problem(api.post(f"/v1/analyses/{NAME}", json=body), 422))
