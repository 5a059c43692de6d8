"""Dated work, failure types and series, against closed forms and a plain simulation."""

import io
import json
import math

import numpy as np
import openpyxl
import pytest
from scipy import optimize, stats

from tests.renewal.cost_benefit.test_interruption_cost import MIX, PER_HOUR, REPAIR, TARIFF, price
from tests.support.http import finish, ok, problem

PATH = "/v1/analyses/cost-benefit"
POLE = {"kind": "pole", "material": "salt"}
YEARS = np.arange(1, 11)
MEANS, P10S = [40, 30, 22, 13, 6], [12, 7, 5, 3, 2]


def exponential(mean):
    return {"family": "weibull", "shape": 1, "scale_years": mean}


@pytest.fixture
def line(body):
    """Four poles that each fail 0.1 times a year, over 10 years; steel ones 0.02 times.

    An outage lasts two hours on average, and costs 1,000 an hour and 500 in material.
    """
    outage = {"shape": 1, "scale_minutes": 120}
    prices = {name: 0 for name in body["economics"] if "_per_" in name}
    running = (*PER_HOUR, "energy_loss_kwh", "inspection_interval_years", "survey_interval_years")
    poles = [POLE | {"id": name, "age_years": 9, "count": n} for name, n in (("a", 3), ("b", 1))]
    return {
        "line": {"length_km": 2, "components": poles},
        "lifetime_models": {
            "models": [
                POLE | {"lifetime": exponential(10)},
                POLE | {"material": "steel", "lifetime": exponential(50)},
            ],
            "wear_outage": outage,
            "random_outage": outage,
        },
        "economics": prices
        | {"horizon_years": 10, "discount_rate": 0.05, "material_cost_per_failure": 500},
        "operation": dict.fromkeys(running, 0) | {"interruption_cost_per_hour": 1000},
        "iterations": 20,
        "seed": 3,
    }


def doing(body, **plans):
    return body | {"alternatives": [{"name": n, "actions": each} for n, each in plans.items()]}


def act(year, **what):
    return {"kind": "other", "year": year} | what


def failures(option):
    return [year.failures for year in option.cash_flow[1:]]


def codes(result):
    return {warning.code for warning in result.warnings}


def annuity(years):
    return (1 - 1.05**-years) / 0.05


def assert_simulation_agrees(result):
    for option in result.alternatives:
        total, saving = option.total_cost, option.saving
        assert total.mean == pytest.approx(option.mean_cost.total, abs=4 * total.standard_error)
        assert saving.mean == pytest.approx(option.mean_saving, abs=4 * saving.standard_error)
        flows = sum(year.present_value for year in option.cash_flow)
        assert flows == pytest.approx(option.expected.total)


def test_work_is_paid_in_its_year_and_changes_failures_from_the_next(analyse, line):
    line["economics"]["inflation"] = 0.02
    renew = act(4, cost=100, cost_per_km=200, cost_per_component=300, economic_life_years=25)
    renew["replace"] = [{"component_ids": ["a"], "material": "steel"}]
    renew["notified_outage"] = {"count": 2, "hours": 3}
    patrol = act(0, every_years=3, until_year=8, cost=70)
    option = analyse(doing(line, late=[renew, patrol])).alternatives[1]

    counts = np.where(YEARS <= 4, 0.4, 0.16)
    assert failures(option) == pytest.approx(counts, rel=1e-4)
    w = (1.02 / 1.05) ** np.arange(11)
    net, patrols = 1400 * w[4] * annuity(6) / annuity(25), 70 * w[[0, 3, 6]].sum()
    cost = option.expected
    assert cost.investment == pytest.approx(net)
    assert cost.interruptions == pytest.approx(2000 * counts @ w[1:] + 6000 * w[4], rel=1e-4)
    assert cost.operations == pytest.approx(500 * counts @ w[1:] + patrols, rel=1e-4)
    assert option.failure_cost == pytest.approx(2500 * counts @ w[1:], rel=1e-4)
    assert option.residual_value == pytest.approx(1400 * w[4] - net)
    assert option.cash_flow[0].operations == 70
    first, second = option.actions
    assert (first.cost, first.replaced_components, second.years) == (1400, 3, [0, 3, 6])
    assert first.notified_outage_cost == pytest.approx(6000 * w[4])
    assert option.first_failure.probability_by_year == pytest.approx(1 - np.exp(-counts.cumsum()))


def test_an_action_today_is_the_plain_investment(analyse, body):
    plan = body["alternatives"][0]
    work = act(0, cost=plan["investment"], replace=plan["replace"])
    work["economic_life_years"] = plan["economic_life_years"]
    dated = {"name": "dated", "operation": plan.get("operation", {}), "actions": [work]}
    result = analyse(body | {"alternatives": [plan, dated], "iterations": 200})
    _, plain, same = result.alternatives
    assert dict(same.expected) == pytest.approx(dict(plain.expected))
    assert (same.saving.p5, same.irr) == pytest.approx((plain.saving.p5, plain.irr))
    assert same.grade_5_left == plain.grade_5_left


def test_cabling_and_later_work_on_the_cable(analyse, line):
    line["economics"] |= {"energy_price_per_kwh": 1, "inspection_cost_per_km": 10}
    line["operation"] |= {"energy_loss_kwh": 100, "random_failures_per_year": 0.5}
    line["operation"]["inspection_interval_years"] = 1
    after = {"energy_loss_kwh": 40, "random_failures_per_year": 0.1, "inspection_interval_years": 4}
    cable = act(3, remove_all=True, add=[POLE | {"material": "steel", "count": 5}], operation=after)
    cable["cost_per_component"] = 7
    gone = act(8, remove=[{"kind": "pole"}], cost_per_component=2)
    result = analyse(doing(line, cable=[gone, cable]) | {"iterations": 5000})
    option = result.alternatives[1]

    counts = np.array([0.9] * 3 + [0.2] * 5 + [0.1] * 2)
    assert failures(option) == pytest.approx(counts, rel=1e-4)
    assert [year.losses for year in option.cash_flow[1:]] == [100] * 3 + [40] * 7
    planned = np.array([20, 20, 20 + 35, 0, 0, 0, 20, 10, 0, 0])
    operations = [year.operations for year in option.cash_flow[1:]]
    assert operations == pytest.approx(500 * counts + planned, rel=1e-4)
    assert [(a.removed_components, a.added_components) for a in option.actions] == [(5, 0), (4, 5)]
    assert_simulation_agrees(result)


def test_curves_per_grade_against_a_plain_simulation(analyse, line):
    curves = {"family": "grade_curves", "mean_years": MEANS, "p10_years": P10S}
    line["lifetime_models"]["models"] = [POLE | {"lifetime": curves}]
    line["line"]["components"] = [
        POLE | {"age_years": 50, "age_when_graded_years": 47, "grade": 4, "count": 10}
    ]
    line["economics"]["horizon_years"] = 30
    rounds = {"every_years": 12, "cost": 1}
    plans = {
        "once": [act(5, replace=[{"min_grade": 4}], **rounds)],
        "again": [act(5, replace=[{"kind": "pole"}], **rounds)],
    }
    result = analyse(doing(line, **plans) | {"iterations": 10_000})

    def gamma(mean, p10):
        shape = optimize.brentq(lambda k: stats.gamma.cdf(p10, k, scale=mean / k) - 0.1, 0.2, 50)
        return shape, mean / shape

    rng, new, size = np.random.default_rng(1), gamma(40, 12), 100_000
    for option, years in zip(result.alternatives, ([], [5], [5, 17, 29]), strict=True):
        lives = rng.gamma(*gamma(13, 3), 2 * size)
        due, cost = lives[lives > 3][:size] - 3, np.zeros(size)
        for year in range(1, 31):
            while (failed := due <= year).any():
                cost += failed * 2500 / 1.05**year
                due[failed] += rng.gamma(*new, failed.sum())
            if year in years:
                due = year + rng.gamma(*new, size)
        error = 10 * cost.std() / math.sqrt(size)
        assert option.failure_cost == pytest.approx(10 * cost.mean(), abs=4 * error)
    assert [a.actions[0].replaced_components for a in result.alternatives[1:]] == [10, 30]
    assert "action_rounds_take_nothing" in codes(result)
    assert_simulation_agrees(result)


def test_a_grade_5_that_waits_is_not_recommended(analyse, line):
    line["line"]["components"][1]["grade"] = 5
    worst = [{"min_grade": 5}]
    late, now = [act(1, replace=worst, cost=1)], [act(0, remove=worst, cost=1e6)]
    result = analyse(doing(line, late=late, now=now))
    assert [option.grade_5_left for option in result.alternatives] == [1, 1, 0]
    assert result.recommendation.name == "now"
    (warning,) = (each for each in result.warnings if each.code == "grade_5_waits")
    assert warning.values == {"alternative": "late", "count": 1, "year": 1}
    assert analyse(doing(line, late=late)).recommendation.name is None


def test_any_alternative_can_be_the_reference(analyse, line):
    line["economics"]["disproportion_factor"] = 2
    doubtful = {"distribution": "uniform", "min": 10, "max": 90}
    patrol = act(1, name="patrol", every_years=1, cost=doubtful)
    away = act(4, remove_all=True, cost=3000)
    body = doing(line, usual=[patrol], twin=[patrol], away=[away, patrol])
    result = analyse(body | {"reference": "usual", "iterations": 2000})
    baseline, usual, twin, removed = result.alternatives

    assert baseline.mean_saving == pytest.approx(50 * annuity(10))
    assert (usual.mean_saving, usual.alarp, usual.irr, usual.tornado) == (0, None, None, [])
    assert (twin.saving.std, twin.saving.mean, twin.irr) == (0, 0, None)
    assert removed.mean_saving == pytest.approx((1000 * annuity(6) - 3000) / 1.05**4, rel=1e-3)
    irr = optimize.brentq(lambda r: 1000 * (1 - (1 + r) ** -6) / r - 3000, 0.01, 1)
    assert removed.irr == pytest.approx(irr, rel=1e-3)
    bar = next(bar for bar in removed.tornado if bar.input == "actions[0].cost")
    assert bar.saving_at_low - bar.saving_at_high == pytest.approx(0.4 * 3000 / 1.05**4)
    assert "usual" not in {name for c in result.comparisons for name in (c.name, c.against)}
    assert_simulation_agrees(result)


def test_a_small_early_outlay_gives_a_loss_no_rate_of_return(analyse, line):
    option = analyse(doing(line, a=[act(0, remove_all=True, cost=1), act(5, cost=1e6)]))
    assert option.alternatives[1].mean_saving < 0
    assert option.alternatives[1].irr is None


def test_failure_types_have_their_own_consequences(analyse, line):
    for model in line["lifetime_models"]["models"]:
        model["outage_share"] = 0.5
    line["operation"]["random_failures_per_year"] = 0.3
    line["failure_types"] = [
        {"name": "long", "kinds": ["pole"], "share": 0.25, "duration_hours": 12},
        {"name": "storm", "share": 0.5, "random_share": 0.4}
        | {"interruption_cost_per_event": 9000, "repair_cost_per_event": 70},
    ]
    result = analyse(doing(line, a=[act(5, remove_all=True)]) | {"iterations": 20_000})
    long, storm = result.alternatives[0].failure_types
    assert (long.failures, storm.failures) == pytest.approx((0.5, 2.2), rel=1e-4)
    costs = [0.05 * 12_500, 0.22 * 9070, (0.05 + 0.18) * 2500, 0.2 * 500]
    assert [long.cost, storm.cost] == pytest.approx(annuity(10) * np.array(costs[:2]), rel=1e-4)
    total = result.alternatives[0].expected.total
    assert total == pytest.approx(annuity(10) * sum(costs), rel=1e-4)
    assert_simulation_agrees(result)


def test_a_series_is_poisson_and_shared(analyse, line):
    line["line"]["components"] = []
    line["failure_types"] = [
        {"name": "t", "interruption_cost_per_event": 90, "repair_cost_per_event": 10}
    ]
    given, lower = 0.1 * YEARS, np.minimum(0.1 * YEARS, 0.3)

    def series(counts):
        return [{"failure_type": "t", "failures_per_year": counts.tolist()}]

    plans = [{"name": "lower", "failure_series": series(lower)}]
    body = {"failure_series": series(given), "alternatives": plans, "iterations": 20_000}
    result = analyse(line | body)
    baseline, option = result.alternatives
    each = 100 / 1.05**YEARS
    assert baseline.expected.total == pytest.approx(given @ each)
    assert baseline.total_cost.std == pytest.approx(math.sqrt(given @ each**2), rel=0.02)
    assert option.saving.std == pytest.approx(math.sqrt((given - lower) @ each**2), rel=0.02)
    assert option.saving.probability_negative == 0
    assert option.first_failure.probability_by_year == pytest.approx(1 - np.exp(-lower.cumsum()))
    assert_simulation_agrees(result)


def test_a_tariff_prices_types_and_notified_outages(analyse, api, line):
    kept = {name: value for name, value in line["operation"].items() if name not in PER_HOUR}
    line["operation"] = kept | {"tariff": TARIFF, "customer_mix": MIX, "switching_minutes": 30}
    homes = [{"group": "household", "reference_kw": 40}]
    line["failure_types"] = [
        {"name": "t", "share": 1, "duration_hours": 7, "customer_mix": {"waiting": homes}}
    ]
    work = [act(2, notified_outage={"hours": 3} | own) for own in ({}, {"loads": homes})]
    result = analyse(doing(line, a=work) | {"iterations": 2000})
    baseline, option = result.alternatives
    each = price([("household", 40, REPAIR)], 7)
    assert baseline.expected.interruptions == pytest.approx(0.4 * annuity(10) * each, rel=1e-4)
    groups = ok(api.get("/v1/parameters/tariffs/no-2017"))["content"]["groups"]
    for done, (group, kw) in zip(
        option.actions, [("industry", 200), ("household", 40)], strict=True
    ):
        notified = groups[group]["notified_factor"] * price([(group, kw, REPAIR)], 3)
        assert done.notified_outage_cost == pytest.approx(notified / 1.05**2)
    assert baseline.total_cost.mean == pytest.approx(
        baseline.expected.total, abs=4 * baseline.total_cost.standard_error
    )
    assert option.saving.p50 == pytest.approx(option.mean_saving)


def test_likely_slips_are_warned_of(analyse, line):
    line["operation"]["random_failures_per_year"] = 1
    slips = {
        "action_beyond_horizon": act(11),
        "action_rule_matches_nothing": act(1, remove=[{"min_grade": 2}]),
        "action_prices_no_component": act(1, cost_per_component=5),
        "action_is_free": act(1, replace=[{"kind": "pole"}]),
        "removed_line_still_runs": act(1, remove_all=True),
    }
    body = doing(line, **{code: [action] for code, action in slips.items()})
    body["failure_series"] = [{"failures_per_year": [1] * 10}]
    result = analyse(body)
    named = {w.code: w.values["alternative"] for w in result.warnings if w.code in slips}
    assert named == {code: code for code in slips}
    assert {"series_unchanged", "series_on_top"} <= codes(result)
    own = [{"name": "a", "failure_series": body["failure_series"]}]
    assert "series_missing" in codes(analyse(line | {"alternatives": own}))


def one(**action):
    return doing({}, a=[act(1, **action)])


FIRST = "alternatives[0].actions[0]"
YEARLY = [act(0, every_years=1, replace=[{"kind": "pole"}])] * 50
MANY = {"length_km": 1, "components": [POLE | {"age_years": 1}] * 1000}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"reference": "nothing"}, "reference"),
        (one() | {"method": "spreadsheet"}, "method"),
        (one(remove=[{"component_ids": ["z"]}]), f"{FIRST}.remove[0].component_ids"),
        (one(replace=[{"kind": "pole", "material": "oak"}]), f"{FIRST}.replace[0].material"),
        (one(add=[POLE | {"kind": "kite"}]), f"{FIRST}.add[0].kind"),
        (
            one(notified_outage={"hours": 1, "loads": MIX["waiting"]}),
            f"{FIRST}.notified_outage.loads",
        ),
        ({"failure_types": [{"name": "t", "kinds": ["kite"]}]}, "failure_types[0].kinds[0]"),
        ({"failure_types": [{"name": "t", "customer_mix": MIX}]}, "failure_types[0].customer_mix"),
        ({"failure_types": [{"name": n, "share": 0.6} for n in "ab"]}, "failure_types"),
        ({"failure_series": [{"failures_per_year": [1]}]}, "failure_series[0].failures_per_year"),
        (
            {"failure_series": [{"failure_type": "t", "failures_per_year": [1] * 10}]},
            "failure_series[0].failure_type",
        ),
        (doing({}, **{str(n): YEARLY for n in range(21)}), "alternatives"),
        (doing({"line": MANY}, a=YEARLY), "alternatives"),
    ],
)
def test_what_cannot_be_priced_is_refused(api, line, change, field):
    (cause,) = problem(api.post(PATH, json=line | change), 422)["errors"]
    assert cause["field"] == field


def test_the_actions_in_the_manual_run(api, pytestconfig):
    def blocks(page):
        text = (pytestconfig.rootpath / "docs" / page).read_text(encoding="utf-8")
        return json.loads(text.split("```json")[1].split("```")[0])

    body = blocks("methods/cost-benefit.md") | blocks("reference/actions.md") | {"iterations": 100}
    job = finish(api, ok(api.post(PATH, json=body)))
    result = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    assert [each["grade_5_left"] for each in result["alternatives"]] == [1, 0, 1]
    assert result["recommendation"]["name"] == "keep going"
    assert "rebuild" in api.get(f"/v1/jobs/{job['id']}/report?lang=nb").text
    workbook = api.get(f"/v1/jobs/{job['id']}/result.xlsx").content
    assert openpyxl.load_workbook(io.BytesIO(workbook)).sheetnames
