"""Properties that every result must have, and small cases worked by hand."""

import math

import numpy as np
import pytest
from scipy import stats

from gridlife.lifetimes.models.parameters import DEFAULT_MODELS
from gridlife.renewal.cost_benefit import run

PRICE = {"distribution": "triangular", "min": 20_000, "mode": 40_000, "max": 90_000}


def random_request(body, rng):
    """A line with every feature at once: uncertain money, outage shares, harm, random failures."""
    models = DEFAULT_MODELS.model_dump()
    for model in models["models"]:
        model["outage_share"] = rng.choice([1, rng.random()])
    body["lifetime_models"] = models
    body["line"]["components"] = [
        {
            "kind": model["kind"],
            "material": model["material"],
            "age_years": rng.choice([0, 150, *rng.uniform(0, 90, 4)]),
            "grade": int(rng.integers(6)) or None,
            "count": int(rng.integers(1, 8)),
        }
        for model in rng.choice(models["models"], 8)
    ]
    body["economics"] |= {
        "horizon_years": int(rng.choice([1, 20, 45, 120])),
        "discount_rate": rng.choice([0, 0.04, 0.09]),
        "material_cost_per_failure": {"distribution": "normal", "mean": 15_000, "std": 9000},
        "survey_cost_per_km": {"distribution": "uniform", "min": 1000, "max": 5000},
    }
    body["operation"] |= {
        "upstream_cost_per_hour": PRICE,
        "random_failures_per_year": 0.3,
        "safety": {"probability": 0.01, "value": PRICE | {"distribution": "pert", "max": 9e6}},
    }
    body["alternatives"][0]["operation"] |= {"switching_minutes": 5}
    body["alternatives"][1]["operation"] |= {"random_failures_per_year": rng.random()}
    body["alternatives"][1]["investment"] = PRICE
    return body | {"iterations": 3000, "seed": int(rng.integers(2**31))}


@pytest.mark.slow
@pytest.mark.parametrize("method", ["standard", "spreadsheet"])
@pytest.mark.parametrize("seed", range(8))
def test_the_simulated_mean_meets_the_exact_one(analyse, body, method, seed):
    result = analyse(random_request(body | {"method": method}, np.random.default_rng(seed)))
    for each in result.alternatives:
        total, saving = each.total_cost, each.saving
        assert abs(total.mean - each.mean_cost.total) <= 4 * total.standard_error
        assert abs(saving.mean - each.mean_saving) <= 4 * saving.standard_error
        assert (each.expected == each.mean_cost) or method == "spreadsheet"
        assert sum(year.present_value for year in each.cash_flow) == pytest.approx(
            each.expected.total
        )
        assert sum(saving.histogram.counts) == 3000
    assert sum(each.probability_cheapest for each in result.alternatives) == pytest.approx(1)


@pytest.mark.parametrize("method", ["standard", "spreadsheet"])
@pytest.mark.parametrize("seed", range(3))
def test_changing_nothing_saves_exactly_nothing(analyse, body, method, seed):
    body = random_request(body | {"method": method}, np.random.default_rng(seed))
    body["alternatives"] += [{"name": "same"}, {"name": "repeated", "operation": body["operation"]}]
    for each in analyse(body).alternatives[-2:]:
        assert each.saving.histogram.edges == [0, 0]  # the least and the greatest saving
        assert (each.mean_saving, each.saving.std, each.irr, each.tornado) == (0, 0, None, [])


def test_shared_components_add_no_noise_to_a_saving(analyse, body):
    body["alternatives"] = [{"name": "switch", "operation": {"switching_minutes": 59}}]
    switch = analyse(body).alternatives[1]
    assert switch.saving.probability_negative == 0
    assert switch.saving.std < switch.total_cost.std / 20


def test_split_and_whole_agree(freeze, body, monkeypatch):
    monkeypatch.setattr(run, "_PART_WORK", 1)
    inputs = freeze(body | {"iterations": 25_001})
    assert run.part_count(inputs) == 3
    parts = [run.run_part(inputs, part, lambda done: None) for part in (2, 1, 0)]
    assert len(set(parts)) == 3
    combined = run.combine(inputs, reversed(parts), lambda done: None)
    assert combined == run.run(inputs, lambda done: None)


def test_a_million_iterations_are_split_and_ten_thousand_are_not(freeze, body):
    assert run.part_count(freeze(body)) == 1
    assert run.part_count(freeze(body | {"iterations": 1_000_000})) > 4


def test_a_drawn_seed_repeats_the_result(analyse, body):
    first = analyse(body | {"seed": None, "iterations": 200})
    assert analyse(body | {"seed": first.seed, "iterations": 200}) == first
    assert analyse(body | {"seed": first.seed + 1, "iterations": 200}) != first


@pytest.fixture
def plain(body):
    """Two poles that fail 0.2 times a year together, over 10 years, with no discounting.

    A quarter of the failures cause an outage, which is exponential with a mean of two hours.
    """
    lifetime = {"family": "weibull", "shape": 1, "scale_years": 10}
    outage = {"shape": 1, "scale_minutes": 120}
    pole = {"kind": "pole", "material": "salt"}
    body["lifetime_models"] = {
        "models": [pole | {"lifetime": lifetime, "outage_share": 0.25}],
        "wear_outage": outage,
        "random_outage": outage | {"scale_minutes": 60},
    }
    body["line"] = {"length_km": 2, "components": [pole | {"age_years": 9, "count": 2}]}
    body["economics"] |= {"horizon_years": 10, "discount_rate": 0, "inflation": 0, "load_growth": 0}
    body["alternatives"] = []
    return body


def test_every_category_by_hand(analyse, plain):
    plain["operation"] |= {
        "random_failures_per_year": 0.1,
        "inspection_interval_years": 2,
        "safety": {"probability": 0.001, "value": 30e6},
        "environment": {"probability": 0.1, "value": 5000},
    }
    (baseline,) = analyse(plain).alternatives
    # 2 wear failures, 0.5 of them outages; 1 random failure. Surveys in 5 and 10.
    hours = 0.5 * 2 + 1 * 1
    switching_hours = 0.5 * 2 * (1 - math.exp(-0.5)) + 1 * (1 - math.exp(-1))
    expected = {
        "losses": 10 * 921 * 0.5,
        "interruptions": hours * 505 + switching_hours * 41_500,
        "operations": hours * 1000 + 3 * 15_000 + 2 * (2 * 2600 + 4 * 1300),
        "safety": 1.5 * 30_000,
        "environment": 1.5 * 500,
        "investment": 0,
    }
    assert dict(baseline.expected) == pytest.approx(
        expected | {"total": sum(expected.values())}, rel=1e-4
    )
    assert dict(baseline.failures) == pytest.approx(
        {
            "wear": 2,
            "wear_outages": 0.5,
            "random": 1,
            "series": 0,
            "wear_outages_per_100_km_year": 2.5,
        },
        rel=1e-4,
    )
    first = baseline.first_failure
    assert [first.p5_years, first.p50_years] == pytest.approx(
        stats.expon.ppf([0.05, 0.5], scale=5), rel=1e-3
    )
    assert first.p95_years is None
    assert first.probability_by_year == pytest.approx(stats.expon.cdf(range(1, 11), scale=5))


def test_alarp_can_favour_what_does_not_pay(analyse, plain):
    plain["economics"]["disproportion_factor"] = 3
    plain["operation"]["safety"] = {"probability": 0.01, "value": 10e6}
    fence = {"economic_life_years": 10, "operation": {"safety": {"probability": 0, "value": 0}}}
    plain["alternatives"] = [
        fence | {"name": "fence", "investment": 100_000},
        fence | {"name": "wall", "investment": 200_000},
        {"name": "paint", "investment": 1, "economic_life_years": 1},
    ]
    result = analyse(plain)
    tests = [each.alarp for each in result.alternatives[1:]]
    assert [test.ratio for test in tests[:2]] == pytest.approx([2, 4], rel=1e-4)
    assert tests[2].ratio is None
    assert [test.reasonably_practicable for test in tests] == [True, False, False]
    assert result.recommendation.name == "baseline"
    favoured = [w.values for w in result.warnings if w.code == "alarp_favours_other"]
    assert favoured == [{"alternative": "fence"}]


def test_tornado_and_irr_of_an_uncertain_investment(analyse, plain):
    """The alternative saves 1,000 a year for certain, for 4,000 to 6,000."""
    plain["operation"]["energy_loss_kwh"] = 2000
    investment = {"distribution": "uniform", "min": 4000, "max": 6000}
    plain["alternatives"] = [
        {
            "name": "thicker",
            "investment": investment,
            "economic_life_years": 10,
            "operation": {"energy_loss_kwh": 0},
        }
    ]
    thicker = analyse(plain).alternatives[1]
    bars = {bar.input: (bar.saving_at_low, bar.saving_at_high) for bar in thicker.tornado}
    assert list(bars)[-1] == "investment"
    assert bars == {
        "energy_loss_kwh": pytest.approx((3000, 7000)),
        "energy_price_per_kwh": pytest.approx((3000, 7000)),
        "investment": pytest.approx((5800, 4200)),
    }

    def repaid(rate):
        return 1000 * (1 - (1 + rate) ** -10) / rate

    rates = thicker.irr_distribution
    assert repaid(thicker.irr) == pytest.approx(5000)
    assert [repaid(rates.p5), repaid(rates.p95)] == pytest.approx([5900, 4100], rel=0.005)
    assert thicker.saving.std == pytest.approx(2000 / math.sqrt(12), rel=0.02)


def test_two_alternatives_are_compared_by_the_irr_of_their_difference(analyse, body):
    result = analyse(body | {"iterations": 10})
    (pair,) = result.comparisons
    _, repair, renew = result.alternatives
    assert (pair.name, pair.against) == ("renew", "repair")
    years = zip(repair.cash_flow, renew.cash_flow, strict=True)
    value = sum((a.total - b.total) / (1 + pair.irr) ** a.year for a, b in years)
    assert value == pytest.approx(0, abs=0.01)


def test_grade_5_overrules_the_sums(analyse, body):
    for alternative in body["alternatives"]:
        alternative["investment"] *= 10
    result = analyse(body)
    assert (result.recommendation.cheapest, result.recommendation.name) == ("baseline", "repair")
    assert result.recommendation.mean_saving < 0


def test_rows_are_replaced_by_id_and_the_first_rule_decides(analyse, body):
    pole = {"kind": "pole", "material": "creosote", "age_years": 70}
    body["line"]["components"] = [pole | {"id": "a"}, pole | {"id": "b", "count": 2}]
    rules = [{"component_ids": ["a"], "material": "salt"}, {"kind": "pole"}, {"min_grade": 1}]
    result = analyse(body | {"alternatives": [{"name": "new", "replace": rules}]})
    new = pole | {"age_years": 0}
    body["line"]["components"] = [new | {"material": "salt"}, new | {"count": 2}]
    built = analyse(body | {"alternatives": []}).alternatives[0]
    assert dict(result.alternatives[1].expected) == pytest.approx(dict(built.expected))
    unused = [
        w.values["number"] for w in result.warnings if w.code == "replacement_matches_nothing"
    ]
    assert unused == [3]
