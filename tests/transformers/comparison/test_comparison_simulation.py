"""The simulation and the combined models, against calculations that share no code with them."""

import math
import random

import numpy as np
import pytest
from scipy import stats

from tests.transformers.comparison.studies import (
    AGEING,
    CORE,
    LOCAL,
    case_2,
    compare,
    expert,
    measure,
    plans,
    scenarios,
    totals,
    warned,
)

DISCOUNT = 1.045 ** -np.arange(1, 31)


def gamma(shape, mean):
    return expert(mean, float(stats.gamma.ppf(0.1, shape, scale=mean / shape)))


def test_constant_hazards_give_a_compound_poisson_process(api):
    rates, costs = np.array([0.05, 0.1]), np.array([1e6, 4e6])
    durations = [{"duration_minutes": 1, "probability": 0.5, "cost": cost} for cost in (0, 2e6)]
    result = compare(
        api,
        {
            "states": {LOCAL: gamma(1, 20), CORE: gamma(1, 10)},
            "new_unit": {LOCAL: gamma(1, 20), CORE: gamma(1, 10)},
            "consequences": {
                "scenarios": scenarios([1, 0], costs.tolist()),
                "probabilities_by_model": {CORE: [0, 1]},
                "interruption": {"durations": durations},
            },
            "alternatives": plans([]),
        },
        iterations=40_000,
        seed=1,
    )
    (exact,) = result["alternatives"]
    first = -np.diff(np.exp(-0.15 * np.arange(31)))
    assert exact["annual_probability"] == pytest.approx(first)
    assert exact["expected"]["repair"] == pytest.approx(first @ DISCOUNT * (rates @ costs) / 0.15)

    simulated = exact["simulated"]
    mean = rates @ (costs + 1e6) * DISCOUNT.sum()
    variance = rates @ ((costs + 1e6) ** 2 + 1e12) * (DISCOUNT**2).sum()
    assert simulated["total"]["mean"] == pytest.approx(mean, abs=4 * math.sqrt(variance / 40_000))
    assert simulated["total"]["std"] == pytest.approx(math.sqrt(variance), rel=0.02)
    assert simulated["mean_failures_by_model"] == pytest.approx({LOCAL: 1.5, CORE: 3}, rel=0.02)
    assert simulated["cumulative_probability"] == pytest.approx(first.cumsum(), abs=0.01)


def one_history(draw):
    """Three models; the core is rehabilitated in year 4 and the unit replaced in year 20."""

    def life(shape, mean):
        return draw.gammavariate(shape, mean / shape)

    new, given = [(9, 30), (2, 25), (4, 20)], [(5, 12), (2, 25), (4, 8)]
    due = [life(*each) for each in given]
    planned, cost, failures = [4, 20], 0.0, 0
    while True:
        time = min(due)
        if planned and planned[0] <= time:
            if (year := planned.pop(0)) == 4:
                cost += 1e6 * 1.045**-4
                given[2] = (5, 20)
                due[2] = year + life(*given[2])
            else:
                cost += 7e6 * 1.045**-20 * (1 - 1.045**-10) / (1 - 1.045**-50)
                given, due = new, [year + life(*each) for each in new]
        elif time >= 30:
            return cost, failures
        elif draw.random() < 0.6:
            cost, failures = cost + 2e6 * 1.045 ** -math.ceil(time), failures + 1
            failed = due.index(time)
            due[failed] = time + life(*given[failed])
        else:
            cost, failures = cost + 9e6 * 1.045 ** -math.ceil(time), failures + 1
            planned, given, due = [], new, [time + life(*each) for each in new]


@pytest.mark.slow
def test_repairs_replacements_and_measures_agree_with_a_plain_event_loop(api):
    plan = [
        measure("Rehabilitation", 4, 1e6, 10, state_after={CORE: gamma(5, 20)}),
        measure("Replacement", 20, 7e6, 50, replaces_unit=True),
    ]
    body = {
        "states": {AGEING: gamma(5, 12), LOCAL: gamma(2, 25), CORE: gamma(4, 8)},
        "new_unit": {AGEING: gamma(9, 30), LOCAL: gamma(2, 25), CORE: gamma(4, 20)},
        "consequences": {
            "scenarios": scenarios([0.6, 0.4], [2e6, 9e6], unit_replaced=[False, True])
        },
        "alternatives": plans(plan),
    }
    simulated = compare(api, body, iterations=40_000, seed=2)["alternatives"][0]["simulated"]
    draw = random.Random(3)
    costs, failures = np.array([one_history(draw) for _ in range(20_000)]).T
    error = math.sqrt(1 / 20_000 + 1 / 40_000)
    assert simulated["total"]["mean"] == pytest.approx(costs.mean(), abs=4 * error * costs.std())
    assert simulated["mean_failures"] == pytest.approx(
        failures.mean(), abs=4 * error * failures.std()
    )
    percentiles = [simulated["total"][name] for name in ("p5", "p50", "p95")]
    assert percentiles == pytest.approx(np.percentile(costs, [5, 50, 95]), rel=0.03)


def test_a_seed_repeats_and_the_first_failure_follows_the_published_segments(api):
    body = case_2() | {"iterations": 20_000, "seed": 7}
    body["alternatives"].append(body["alternatives"][0] | {"name": "A1 again"})
    result = compare(api, body)
    assert compare(api, body) == result
    simulated = [each["simulated"] for each in result["alternatives"]]
    expected = [0.1005, 1 - 0.935 * 0.9, 1 - 0.935 * 0.7816]
    assert [each["failure_probability"] for each in simulated[:3]] == pytest.approx(
        expected, abs=0.01
    )
    assert sum(each["probability_cheapest"] for each in simulated) == pytest.approx(1)
    assert set(simulated[-1]["net_benefit"].values()) == {0}
    assert result["alternatives"][-1]["rank"] == result["alternatives"][0]["rank"]
    # With one failure at most, and no measure lost to it, the two forms are the same.
    assert simulated[3]["expected"]["outage"] == pytest.approx(998e3, rel=0.1)


def test_a_measure_on_one_model_leaves_the_others_to_age_on(api):
    harmless = {AGEING: expert(900, 800)}
    body = case_2() | {"states": harmless | {CORE: expert(8, 3.5)}}
    both = compare(
        api, body, alternatives=plans([], [measure("Oil", 5, 0, 1, state_after=harmless)])
    )
    assert totals(both)[1] == pytest.approx(totals(both)[0])
    published = [0.0017, 0.016972, 0.046301, 0.077002, 0.099528, 0.11051, 0.110871]
    assert both["alternatives"][1]["annual_probability"][:7] == pytest.approx(published, abs=2e-6)


def test_repeated_failures_overturn_the_deterministic_choice_with_a_warning(api):
    """Running on costs one failure in the deterministic form, and six in the long run."""
    lasting = {"replaces_unit": True, "state_after": {CORE: expert(900, 800)}}
    body = {
        "states": {CORE: gamma(1, 5)},
        "new_unit": {CORE: gamma(1, 5)},
        "consequences": {"scenarios": scenarios([1], [1e6])},
        "alternatives": plans([], [measure("Replacement", 0, 2e6, 30, **lasting)]),
    }
    result = compare(api, body, iterations=1000, seed=4, discount_rate=0)
    assert totals(result) == pytest.approx([1e6 * (1 - math.exp(-6)), 2e6])
    assert warned(result, "simulation_disagrees") == [{"cheapest": "A1", "other": "A2"}]
    assert warned(result, "failure_renews_cheaply")[0]["replacement"] == 2e6
    loss = result["alternatives"][1]["simulated"]["probability_of_loss"]
    assert loss == pytest.approx(stats.poisson.cdf(1, 6), abs=0.015)
