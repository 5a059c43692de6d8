"""The saving by start year and the break-evens: by hand, and by running the moved request."""

from copy import deepcopy

import numpy as np
import pytest

from gridlife.engine.timing import best_start, crossing, first_paying_start
from tests.support import finish, ok, problem, run_analysis

RATE, INFLATION, HORIZON, PER_FAILURE = 0.06, 0.02, 30, 50_000
PRICE, LIFE = 400_000, 40
YEARS = np.arange(1, HORIZON + 1)


def weight(year):
    return ((1 + INFLATION) / (1 + RATE)) ** year


def charged(year, life=LIFE):
    """The present value of 1 paid in that year, less what is left of it at the horizon."""
    used = (1 - (1 + RATE) ** -(HORIZON - year)) / (1 - (1 + RATE) ** -life)
    return weight(year) * min(1, used)


def bare(*alternatives, **more):
    """A line without components, whose only cost is PER_FAILURE for each of 0.5 faults a year."""
    prices = ("repair_cost_per_hour", "inspection_cost_per_km", "survey_cost_per_km")
    running = ("energy_loss_kwh", "interruption_cost_per_hour", "upstream_cost_per_hour")
    running += ("switching_minutes", "inspection_interval_years", "survey_interval_years")
    economics = {"horizon_years": HORIZON, "discount_rate": RATE, "inflation": INFLATION}
    economics |= {"material_cost_per_failure": PER_FAILURE, "energy_price_per_kwh": 1}
    return {
        "line": {"length_km": 1, "components": []},
        "economics": economics | dict.fromkeys(prices, 0),
        "operation": dict.fromkeys(running, 0) | {"random_failures_per_year": 0.5},
        "alternatives": list(alternatives),
        "iterations": 10,
        "seed": 1,
        "timing": {},
    } | more


def cable(price=PRICE, **operation):
    changes = operation or {"random_failures_per_year": 0.1}
    return {"name": "cable", "investment": price, "economic_life_years": LIFE, "operation": changes}


def dated(body, start):
    """Skråstadvarden's renewal as actions from `start`, beside recurring work, against `repair`."""
    body = deepcopy(body) | {"iterations": 10, "reference": "repair"}
    renew = body["alternatives"].pop()
    work = {"kind": "renovation", "year": start, "cost": 900_000, "economic_life_years": 35}
    work |= {"replace": renew["replace"], "operation": renew["operation"]}
    actions = [
        {"kind": "inspection", "year": 1, "every_years": 4, "cost_per_km": 4300},
        work | {"notified_outage": {"count": 2, "hours": 6}},
        {"kind": "demolition", "year": start + 1, "cost_per_km": 79_000},
    ]
    body["alternatives"].append({"name": "renew", "actions": actions})
    return body


def test_a_growing_loss_is_best_stopped_in_the_year_found_by_hand(api):
    body = bare(cable(energy_loss_kwh=0), timing={"latest_start_year": 29})
    body["economics"]["load_growth"] = 0.04
    body["operation"]["energy_loss_kwh"] = 10_000
    avoided = 10_000 * 1.04**YEARS * weight(YEARS)
    savings = np.array([avoided[year:].sum() - PRICE * charged(year) for year in range(30)])
    best, first = savings.argmax(), np.flatnonzero(savings > 0)[0]
    assert 0 < first < best < 29

    baseline, option = run_analysis(api, "cost-benefit", body)["alternatives"]
    assert baseline["timing"] is baseline["break_even"] is None
    timing = option["timing"]
    assert (timing["best_year"], timing["first_paying_year"]) == (best, first)
    assert (timing["planned_start_year"], timing["best_is_last_tried"]) == (0, False)
    assert timing["best_saving"] == pytest.approx(savings[best])
    assert timing["cost_of_waiting_one_year"] == pytest.approx(savings[0] - savings[1])
    found = {name: [year[name] for year in timing["years"]] for name in timing["years"][0]}
    assert found["start_year"] == list(range(30))
    assert found["saving"] == pytest.approx(savings)
    assert found["cost_of_waiting"] == pytest.approx(savings[0] - savings)
    assert found["cost_of_waiting_one_more_year"] == pytest.approx([*-np.diff(savings), None])


def test_fewer_faults_and_milder_ones_both_wait_for_the_work(analyse):
    body = bare(cable(random_failures_per_year=0.1, safety={"probability": 0.001}))
    body["operation"]["safety"] = {"probability": 0.01, "value": 3e6}
    gain = 0.5 * (PER_FAILURE + 30_000) - 0.1 * (PER_FAILURE + 3000)
    timing = analyse(body).alternatives[1].timing
    assert len(timing.years) == 11
    for start, year in enumerate(timing.years):
        saving = gain * weight(YEARS[start:]).sum() - PRICE * charged(start)
        assert year.saving == pytest.approx(saving)
        assert year.failures == pytest.approx(0.5 * start + 0.1 * (HORIZON - start))


def test_new_customers_in_the_mix_wait_for_the_work(analyse):
    def mix(kw):
        return {"waiting": [{"group": "household", "reference_kw": kw}]}

    body = bare(cable(customer_mix=mix(100)))
    for name in ("interruption_cost_per_hour", "upstream_cost_per_hour"):
        del body["operation"][name]
    body["operation"] |= {"customer_mix": mix(500), "tariff": {"name": "no-2017"}}
    baseline, option = analyse(body).alternatives
    gain = 0.8 * baseline.mean_cost.interruptions / weight(YEARS).sum()
    savings = [gain * weight(YEARS[n:]).sum() - PRICE * charged(n) for n in range(11)]
    assert [year.saving for year in option.timing.years] == pytest.approx(savings)


@pytest.mark.parametrize("by_tariff", [False, True])
def test_notified_outages_before_the_start_cost_what_they_do_today(analyse, by_tariff):
    def cost(size):
        mix = {"waiting": [{"group": "household", "reference_kw": size}]}
        return {"customer_mix": mix} if by_tariff else {"interruption_cost_per_hour": size}

    actions = [{"kind": "inspection", "every_years": 2, "notified_outage": {"hours": 3}}]
    body = bare({"name": "patrol", "actions": actions}, cable(**cost(100)) | {"actions": actions})
    body["operation"] |= cost(500) | {"random_failures_per_year": 0}
    if by_tariff:
        body["operation"] |= {"tariff": {"name": "no-2017"}}
        del body["operation"]["interruption_cost_per_hour"]
        del body["operation"]["upstream_cost_per_hour"]
    _, patrol, option = analyse(body | {"reference": "patrol"}).alternatives
    rounds = np.arange(0, HORIZON + 1, 2)
    each = patrol.mean_cost.interruptions / weight(rounds).sum()
    assert each > 1000
    savings = [
        0.8 * each * weight(rounds[rounds >= n]).sum() - PRICE * charged(n) for n in range(11)
    ]
    assert [year.saving for year in option.timing.years] == pytest.approx(savings)


def test_a_best_year_that_pushes_work_past_the_horizon_is_warned_of(api):
    def request(last):
        demolition = {"kind": "demolition", "year": 25, "cost": 1_000_000}
        return bare(cable(100_000) | {"actions": [demolition]}, timing={"latest_start_year": last})

    def saving(start):
        avoided = 0.4 * PER_FAILURE * weight(YEARS[start:]).sum()
        return avoided - 100_000 * charged(start) - 1e6 * weight(start + 25) * (start <= 5)

    job = finish(api, ok(api.post("/v1/analyses/cost-benefit", json=request(10)), 202))
    result = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    timing, whole = result["alternatives"][1]["timing"], max(range(6), key=saving)
    assert [year["saving"] for year in timing["years"]] == pytest.approx([*map(saving, range(11))])
    assert (timing["best_year"], timing["best_drops_actions"]) == (6, 1)
    [found] = [w["values"] for w in result["warnings"] if w["code"] == "best_year_drops_actions"]
    assert (found["year"], found["count"], found["whole_year"]) == (6, 1, whole)
    assert found["whole_saving"] == round(saving(whole)) < 0
    english, norwegian = (
        api.get(f"/v1/jobs/{job['id']}/report", params={"lang": lang}).text for lang in ("en", "nb")
    )
    assert "That start is flattered" in english
    assert "less than what is recommended" not in english
    assert "Prøv en lengre periode" in norwegian
    within = run_analysis(api, "cost-benefit", request(5))
    assert "best_year_drops_actions" not in [w["code"] for w in within["warnings"]]


def test_each_start_saves_what_a_request_with_that_start_does(analyse, body):
    result = analyse(dated(body, 3) | {"timing": {}})
    assert [option.timing is None for option in result.alternatives] == [True, True, False]
    timing = result.alternatives[2].timing
    assert (timing.planned_start_year, timing.years[-1].start_year) == (3, 13)
    for start in (0, 3, 13):
        moved = analyse(dated(body, start)).alternatives[2]
        assert timing.years[start].saving == pytest.approx(moved.mean_saving)
        failures = sum(year.failures for year in moved.cash_flow)
        assert timing.years[start].failures == pytest.approx(failures)
    short = analyse(dated(body, 3) | {"timing": {"latest_start_year": 1}}).alternatives[2].timing
    waiting = timing.years[3].saving - timing.years[4].saving
    assert short.cost_of_waiting_one_year == pytest.approx(waiting)


def test_waiting_is_not_advised_with_a_grade_5(analyse, body):
    body["alternatives"][1]["investment"] = 9_000_000
    result = analyse(body | {"iterations": 10, "timing": {}})
    repair, renew = result.alternatives[1:]
    for option in (repair, renew):
        assert option.timing.years[0].saving == pytest.approx(option.mean_saving)
        assert option.timing.grade_5_waiting == 1
    assert (repair.timing.best_year, repair.timing.first_paying_year) == (0, 0)
    assert (renew.timing.best_is_last_tried, renew.timing.first_paying_year) == (True, None)
    warned = [w.values for w in result.warnings if w.code == "grade_5_cannot_wait"]
    assert warned == [{"alternative": "renew", "year": 10, "count": 1}]


def test_urgent_work_can_be_held_to_today_while_the_rest_moves(analyse, body):
    def request(start):
        urgent = {"kind": "single_replacements", "every_years": 1, "until_year": 0, "cost": 9000}
        found = dated(body, start)
        found["alternatives"][1]["actions"].append(urgent | {"replace": [{"min_grade": 5}]})
        return found

    timing = analyse(request(2) | {"timing": {}}).alternatives[2].timing
    assert (timing.planned_start_year, timing.grade_5_waiting) == (2, 0)
    assert timing.years[7].saving == pytest.approx(analyse(request(7)).alternatives[2].mean_saving)


def test_what_cannot_be_moved_says_why(analyse, body):
    patrol = {"name": "patrol", "actions": [{"kind": "inspection", "every_years": 2, "cost": 1}]}
    series = cable() | {"failure_series": [{"failures_per_year": [0.1] * HORIZON}]}
    found = analyse(bare(patrol, series)).alternatives[1:]
    assert [option.timing.status for option in found] == ["nothing_to_move", "ready_made_series"]
    old = analyse(body | {"method": "spreadsheet", "iterations": 10, "timing": {}})
    assert old.alternatives[1].timing.status == "spreadsheet_method"


def test_a_scan_that_makes_no_sense_is_refused(api):
    many = [cable() | {"name": str(number)} for number in range(100)]
    for body, code, field in [
        (bare(cable(), timing={"latest_start_year": HORIZON}), None, "timing.latest_start_year"),
        (bare(cable(), timing={"alternatives": ["cabel"]}), None, "timing.alternatives"),
        (bare(cable(), timing={"alternatives": ["cable"]}, reference="cable"), None, "reference"),
        (bare(*many), "timing_too_large", "1,100"),
    ]:
        assert field in str(problem(api.post("/v1/analyses/cost-benefit", json=body), 422, code))


def test_the_break_evens_are_those_found_by_hand(analyse):
    even = analyse(bare(cable(), failure_scales=[2])).alternatives[1].break_even
    one_a_year, paid = PER_FAILURE * weight(YEARS).sum(), PRICE * charged(0)
    assert even.price.break_even_price == pytest.approx(0.4 * one_a_year / charged(0))
    own, both = even.failures_alternative_only, even.failures_both_sides
    assert own.factor == pytest.approx((0.5 * one_a_year - paid) / (0.1 * one_a_year))
    assert both.factor == pytest.approx(paid / (0.4 * one_a_year))
    assert (own.pays_when, both.pays_when) == ("below", "above")
    [doubled] = even.at_failure_scales
    assert doubled.alternative_only == pytest.approx(0.3 * one_a_year - paid)
    assert doubled.both_sides == pytest.approx(0.8 * one_a_year - paid)


def test_at_a_break_even_price_the_saving_is_zero(analyse, body):
    even = analyse(dated(body, 1)).alternatives[2].break_even
    alone, together = dated(body, 1), dated(body, 1)
    [work] = [price for price in even.prices if price.action == 1]
    alone["alternatives"][1]["actions"][1]["cost"] = work.break_even_price
    for action in together["alternatives"][1]["actions"]:
        action["cost" if "cost" in action else "cost_per_km"] *= even.price.factor
    for request in (alone, together):
        assert analyse(request).alternatives[2].mean_saving == pytest.approx(0, abs=1e-3)


def test_at_the_break_even_level_the_saving_is_zero(analyse, body):
    """Twice the components and random faults are twice the failures."""

    def scaled(times):
        request = dated(body, 1) | {"failure_scales": [2]}
        request["operation"]["random_failures_per_year"] = 0.2 * times
        for row in request["line"]["components"]:
            row["count"] *= times
        return analyse(request).alternatives[2]

    once, twice = scaled(1), scaled(2)
    assert once.break_even.at_failure_scales[0].both_sides == pytest.approx(twice.mean_saving)
    zero = 1 - once.mean_saving / (twice.mean_saving - once.mean_saving)
    assert once.break_even.failures_both_sides.factor == pytest.approx(zero)


def test_where_there_is_no_break_even_the_status_says_why(analyse):
    worse, free = cable(random_failures_per_year=0.6), cable(0) | {"name": "free"}
    same = cable(random_failures_per_year=0.5) | {"name": "same"}
    worse, free, same = (o.break_even for o in analyse(bare(worse, free, same)).alternatives[1:])
    assert (worse.price.status, worse.price.break_even_price) == ("no_price_pays", None)
    assert worse.failures_both_sides.status == "pays_at_no_level"
    assert (free.price.status, free.failures_both_sides.status) == ("no_cost", "pays_at_any_level")
    assert same.failures_both_sides.status == "no_effect"


def test_rounding_neither_delays_a_start_nor_makes_it_pay():
    savings = np.array([-1e-9, 1e-9, 0])
    assert (best_start(savings, 1e-6), first_paying_start(savings, 1e-6)) == (0, None)
    assert crossing(5, 1e-9, 1e-6).status == "no_effect"
