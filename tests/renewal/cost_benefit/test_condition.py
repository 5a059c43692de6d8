"""The condition method's figures, against identities and independent calculations."""

import math

import numpy as np
import pytest
from scipy import linalg, stats

from gridlife.kit.settings import settings
from gridlife.lifetimes.condition_models.parameters import UNCALIBRATED
from gridlife.renewal.cost_benefit import run
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs

RATE, FACTOR, POLE, MOBILISATION = 0.045, 1.5, 35_000, 20_000
WEIGHTS = (1 + RATE) ** -np.arange(101.0)
"""Of the years 0 to 100."""


@pytest.fixture(autouse=True)
def _settings(stack, monkeypatch):
    """This method asks what day it is, and that takes the service's settings."""
    monkeypatch.setenv("GRIDLIFE_DATABASE_URL", stack.database_url)
    yield
    settings.cache_clear()


def row(kind="pole", material="creosote", age=55, grade=3, count=1, **more):
    return dict(kind=kind, material=material, age_years=age, grade=grade, count=count, **more)


LINE = [
    row(count=8),
    row(grade=4, count=3, id="poor"),
    row(grade=5, id="worst"),
    row("conductor", "feal", count=12),
    row("crossarm", "wood", grade=4, count=12, age_when_graded_years=52),
    row("insulator", "porcelain", grade=None, count=12),
]
POLES = {"kind": "pole"}
COVER = {"kind": "conductor", "material": "bll"}


def body(*alternatives, components=LINE, **more):
    line = {"length_km": 1, "components": components}
    return {"line": line, "alternatives": list(alternatives), "seed": 1, "iterations": 50} | more


def now(name, *rules, price=100_000, life=35, **more):
    return {
        "name": name,
        "investment": price,
        "economic_life_years": life,
        "replace": rules,
        **more,
    }


def later(name, *actions):
    return {"name": name, "actions": [{"kind": "other", **action} for action in actions]}


def by_year(option, field):
    return np.array([getattr(year, field) for year in option.cash_flow])


def new_pole_by_hand(interval, since, years=100):
    """Yearly replacements of a pole that is new today, from the model's definition alone."""
    own = UNCALIBRATED.of_kind("pole")
    life = own.of_material("creosote").life_years
    spread = math.hypot(own.spread, min(each.uncertainty for each in own.materials))
    z = np.linspace(-3.6, 3.6, 19)
    phases = np.array([7, 4, 4, 4, 3])
    widths = np.repeat(1 / phases, phases)
    read_as_5 = stats.norm.sf(4.5, 0.5 + widths.cumsum() - widths / 2, UNCALIBRATED.reading_noise)
    patrolled = UNCALIBRATED.patrol_share * (np.arange(22) > 19)
    found = np.zeros(years)
    for departure, chance in zip(z, stats.norm.pdf(z) / stats.norm.pdf(z).sum(), strict=True):
        shares = np.repeat([*own.grade_shares, own.grade_shares[-1]], phases)
        rates = 1 / (widths * shares * life * math.exp(spread * departure))
        step = linalg.expm(np.diag(np.append(-rates, 0)) + np.diag(rates, 1))
        state = np.eye(23)[0]
        for year in range(years):
            found[year] += chance * (replaced := state[22])
            state = np.append(state[:22], 0) @ step
            surveyed = (since + year + 1) % interval == 0
            kept = state[:22] * (1 - patrolled) * (1 - surveyed * read_as_5)
            state = np.append(kept, state.sum() - kept.sum())
            state[0] += replaced
    return found


def test_upkeep_of_new_poles_is_the_models_own_arithmetic(analyse):
    plan = later("new", {"add": [{"kind": "pole", "material": "creosote", "count": 10}]})
    figures = {"economics": {"horizon_years": 100}, "operation": {"survey_interval_years": 8}}
    upkeep = analyse(body(plan, components=[], **figures)).alternatives[1].upkeep
    expected = 10 * new_pole_by_hand(8, since=4)
    assert upkeep.replacements_by_year == pytest.approx(expected, rel=1e-4, abs=1e-7)
    assert upkeep.present_value == pytest.approx(FACTOR * POLE * expected @ WEIGHTS[1:], rel=1e-4)
    assert upkeep.cost_per_year == pytest.approx(FACTOR * POLE * expected.mean(), rel=1e-4)


def test_a_grade_5_is_replaced_in_the_first_year_and_is_certain(analyse):
    result = analyse(body(components=[row(grade=5, count=2)]))
    assert result.alternatives[0].upkeep.cost_by_year[0] == pytest.approx(2 * FACTOR * POLE)
    [part] = result.components
    assert part.grade_5_probability_in_5_years == part.grade_5_probability_in_10_years == 1


def test_a_worse_grade_is_nearer_to_grade_5(analyse):
    parts = analyse(body(components=[row(grade=g) for g in range(1, 6)])).components
    soon = [part.grade_5_probability_in_5_years for part in parts]
    assert soon == sorted(set(soon))
    assert all(
        p.grade_5_probability_in_5_years < p.grade_5_probability_in_10_years for p in parts[:4]
    )


PLANS = [
    now("worst", {"min_grade": 4}, price={"distribution": "uniform", "min": 2e5, "max": 3e5}),
    now("renew", COVER, {"kind": "crossarm", "material": "aluminium"}, POLES, price=700_000),
    now("switch", life=22.5, operation={"interruption_cost_per_hour": 4000}),
    later(
        "mend, then renew",
        {"year": 0, "cost": 9000, "improve": [{"min_grade": 5, "to_grade": 3}]},
        {"year": 3, "cost": 30_000, "improve": [{"min_grade": 4, "to_grade": 2}]},
        {
            "year": 9,
            "cost": 400_000,
            "replace": [POLES | {"min_grade": 3}, COVER | {"min_grade": 3}],
        },
        {"year": 12, "every_years": 15, "cost": 5000, "improve": [POLES | {"to_grade": 2}]},
        {
            "year": 40,
            "cost": 300_000,
            "replace": [POLES],
            "operation": {"survey_interval_years": 3},
        },
    ),
    later(
        "rebuild",
        {
            "year": 6,
            "cost": 500_000,
            "economic_life_years": 40,
            "remove_all": True,
            "add": [COVER | {"count": 12}, {"kind": "pole", "material": "creosote", "count": 12}],
        },
        {"year": 20, "operation": {"random_failures_per_year": 0.2}},
    ),
]


def test_savings_do_not_depend_on_the_horizon_and_the_cash_flow_adds_up(analyse):
    short, long = (
        analyse(body(*PLANS, economics={"horizon_years": years, "inflation": 0.02}))
        for years in (7, 60)
    )
    for one, other in zip(short.alternatives, long.alternatives, strict=True):
        assert one.mean_saving == pytest.approx(other.mean_saving, abs=1e-4)
        assert one.saving.mean == pytest.approx(other.saving.mean, abs=1e-4)
        assert one.irr == pytest.approx(other.irr)
        assert (len(one.cash_flow), len(other.cash_flow)) == (8, 61)
        for own in (one, other):
            assert by_year(own, "present_value").sum() == pytest.approx(own.expected.total)
            assert own.investment - own.residual_value == pytest.approx(
                own.mean_cost.investment, abs=1e-6
            )
    assert short.alternatives[0].residual_value == 0
    assert short.alternatives[2].investment == 700_000


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_simulated_mean_meets_the_exact_one(analyse, seed):
    rng = np.random.default_rng(seed)
    parts = [part | {"age_years": int(rng.integers(20, 80))} for part in LINE[:4]] + LINE[4:]
    request = body(
        *PLANS,
        components=parts,
        iterations=20_000,
        seed=seed,
        economics={"horizon_years": 20, "discount_rate": rng.uniform(0.02, 0.06)},
        operation={
            "survey_interval_years": int(rng.integers(0, 12)),
            "interruption_cost_per_hour": {"distribution": "uniform", "min": 1e4, "max": 4e5},
        },
        failure_types=[{"name": "fall", "kinds": ["pole"], "share": 0.5, "duration_hours": 20}],
        failure_series=[{"failures_per_year": [0.01] * 20}],
    )
    for option in analyse(request).alternatives:
        for spread, exact in (
            (option.saving, option.mean_saving),
            (option.expected_saving, option.mean_saving),
            (option.total_cost, option.mean_cost.total),
        ):
            assert abs(spread.mean - exact) <= 4 * spread.standard_error, option.name
        assert option.expected_saving.std <= option.saving.std


def test_an_alternative_that_changes_nothing_saves_exactly_nothing(analyse):
    same = analyse(body({"name": "same"})).alternatives[1]
    assert same.mean_saving == same.saving.std == same.saving.mean == same.expected_saving.std == 0


@pytest.mark.slow
def test_the_result_does_not_depend_on_how_the_job_is_split(freeze):
    frozen = freeze(body(*PLANS[:2], iterations=14_000))
    inputs = CostBenefitInputs.model_validate_json(frozen.model_dump_json())
    count = run.part_count(inputs)
    assert count > 1
    parts = {n: run.run_part(inputs, n, lambda _: None) for n in reversed(range(count))}
    combined = run.combine(inputs, (parts[n] for n in range(count)), lambda _: None)
    assert combined == run.run(frozen, lambda _: None)


def test_what_has_no_model_is_bought_again(analyse):
    cable = {"year": 4, "cost": 1000, "economic_life_years": 40}
    cable["add"] = [{"kind": "cable", "material": "xlpe"}]
    torn_down = {"kind": "demolition", "cost": 1000, "economic_life_years": 40}
    plans = now("switch", price=1000, life=25), later("cable", cable), later("gone", torn_down)
    _, switch, cable, gone = analyse(body(*plans)).alternatives
    assert switch.mean_saving == pytest.approx(-1000 * WEIGHTS[[0, 25, 50, 75]].sum())
    assert switch.investment == 1000
    assert cable.mean_saving == pytest.approx(-1000 * WEIGHTS[[4, 44, 84]].sum())
    assert gone.mean_saving == pytest.approx(-1000)


def test_later_work_on_chosen_components_is_not_charged_for_those_already_replaced(analyse):
    def plan(name, **rule):
        return later(name, {"year": 2, "cost": 90_000, "replace": [rule]})

    parts = [row(grade=5, id="worst"), row(age=1, grade=1, id="sound")]
    plans = [
        plan("worst", min_grade=5),
        plan("both", component_ids=["worst", "sound"]),
        plan("place", component_ids=["worst"], successors_too=True),
        plan("kind", kind="pole"),
    ]
    baseline, worst, both, place, kind = analyse(body(*plans, components=parts)).alternatives
    assert worst.actions[0].cost == pytest.approx(90_000 * MOBILISATION / (MOBILISATION + POLE))
    assert worst.upkeep.replacements == pytest.approx(baseline.upkeep.replacements)
    share = (MOBILISATION + POLE) / (MOBILISATION + 2 * POLE)
    assert both.actions[0].cost == pytest.approx(90_000 * share, rel=1e-3)
    assert place.actions[0].cost == kind.actions[0].cost == 90_000


def test_weather_faults_follow_the_conductor(analyse):
    ratio, usual = 1 / 3, UNCALIBRATED.weather.bare_per_100_km_year / 100
    parts = [row("conductor", "feal", id="a"), row("conductor", "feal", count=3), row()]
    plans = [
        now("a quarter", {"component_ids": ["a"], "material": "bll"}),
        later("all", {"year": 10, "replace": [COVER]}),
        later("removed", {"year": 10, "remove_all": True}),
        now("its own", COVER, operation={"random_failures_per_year": 0.01}),
    ]
    for given, rate in (({}, usual), ({"random_failures_per_year": 0.5}, 0.5)):
        options = analyse(body(*plans, components=parts, operation=given)).alternatives
        shares = np.array([30, 30 * (0.75 + ratio / 4), 10 + 20 * ratio, 10])
        assert [each.failures.random for each in options] == pytest.approx([*rate * shares, 0.3])


def test_an_outage_costs_material_only_where_the_request_gives_it(analyse):
    plain = analyse(body()).alternatives[0]
    given = body(method="condition", economics={"material_cost_per_failure": 7000})
    extra = analyse(given).alternatives[0].mean_cost.total - plain.mean_cost.total
    assert extra == pytest.approx(7000 * by_year(plain, "failures") @ WEIGHTS[:31])
    assert plain.failures.wear == plain.failures.wear_outages < plain.upkeep.replacements / 10


def test_a_repair_clears_a_grade_5_and_buys_less_than_a_replacement(analyse):
    def repair(grade):
        return later(f"to {grade}", {"cost": 1, "improve": [{"min_grade": 5, "to_grade": grade}]})

    plans = [*map(repair, (4, 3, 1)), now("new", {"min_grade": 5}, price=1)]
    result = analyse(body(*plans, components=[row(grade=5)]))
    savings = [option.mean_saving for option in result.alternatives]
    assert savings == sorted(set(savings))
    assert [option.grade_5_left for option in result.alternatives] == [1, 0, 0, 0, 0]
    assert result.alternatives[1].actions[0].improved_components == 1


def test_a_start_in_another_year_saves_what_the_moved_alternative_does(analyse):
    changes = {"survey_interval_years": 4}
    rules = [POLES | {"min_grade": 4}, COVER]
    moved = {"year": 6, "cost": 100_000, "economic_life_years": 35, "replace": rules}
    plans = now("now", *rules, operation=changes), later("then", moved | {"operation": changes})
    _, first, second, switch = analyse(body(*plans, PLANS[2], timing={})).alternatives
    assert first.timing.years[0].saving == pytest.approx(first.mean_saving)
    assert first.timing.years[6].saving == pytest.approx(second.mean_saving)
    assert second.timing.years[0].saving == pytest.approx(first.mean_saving)
    assert switch.timing.years[0].saving == pytest.approx(switch.mean_saving)


def test_at_the_break_even_price_nothing_is_saved(analyse):
    dear = {"interruption_cost_per_hour": 200_000}
    plans = [now("poles", {"min_grade": 4}), PLANS[2]]
    options = analyse(body(*plans, operation=dear)).alternatives[1:]
    even = [
        p | {"investment": o.break_even.price.break_even_price}
        for p, o in zip(plans, options, strict=True)
    ]
    for option in analyse(body(*even, operation=dear)).alternatives:
        assert option.mean_saving == pytest.approx(0, abs=1e-5)


def test_the_tornado_has_the_methods_own_assumptions(analyse):
    renew, switch = analyse(body(*PLANS[1:3])).alternatives[1:]
    for option in (renew, switch):
        assert {bar.input for bar in option.tornado} >= {
            *("unplanned_cost_factor", "hazard_per_grade", "lifetime", "wear_outage_level"),
            *("random_failures_per_year", "covered_ratio"),
        }
    bars = {bar.input: bar for bar in renew.tornado}
    factor, rate = bars["unplanned_cost_factor"], bars["random_failures_per_year"]
    assert (factor.low, factor.high, factor.range, rate.range) == (1, 2, "wide", "p10_to_p90")
    assert (bars["hazard_per_grade"].low, bars["hazard_per_grade"].high) == (2, 4)
    doubled = analyse(body(PLANS[1], economics={"unplanned_cost_factor": 2})).alternatives[1]
    assert factor.saving_at_high == pytest.approx(doubled.mean_saving)
    assert bars["lifetime"].saving_at_low > renew.mean_saving > bars["lifetime"].saving_at_high


def test_the_best_survey_interval_saves_what_changing_to_it_does(analyse):
    plans = [{"name": str(n), "operation": {"survey_interval_years": n}} for n in range(1, 11)]
    operation = {"survey_interval_years": 15, "interruption_cost_per_hour": 3e6}
    result = analyse(body(*plans, operation=operation))
    savings = [option.mean_saving for option in result.alternatives[1:]]
    assert [each.saving for each in result.surveys.intervals] == pytest.approx([*savings, 0])
    assert result.surveys.best_interval_years == np.argmax(savings) + 1
    assert result.surveys.best_interval_saving == pytest.approx(max(savings))


@pytest.mark.slow
def test_a_survey_is_worth_what_its_possible_readings_would_save(analyse):
    # With no surveys to come, a grade today does not shift their years.
    def saving(grade):
        request = body(now("new", POLES, price=1), components=[row(age=60, grade=grade)])
        found = analyse(request | {"operation": {"survey_interval_years": 0}})
        return found.alternatives[1].mean_saving + 1

    def worth(price):
        request = body(now("new", POLES, price=price), components=[row(age=60, grade=None)])
        return analyse(request | {"operation": {"survey_interval_years": 0}}).surveys

    before, after = saving(None), [saving(grade) for grade in range(1, 6)]
    # At a price that no reading can justify, or undercut, the choice stands.
    assert worth(1.01 * after[4]).value_before_decision == 0
    assert worth(0.5 * after[0]).value_before_decision == 0
    # Between what grades 3 and 4 would save, the worth falls by the chance of a 4 or 5 for each
    # krone of the price.
    assert before < after[3]
    low = max(before, after[2]) * 1.05
    one, other = worth(low), worth(low + 1000)
    assert one.probability_changes_choice == other.probability_changes_choice > 0
    fall = one.value_before_decision - other.value_before_decision
    assert fall == pytest.approx(1000 * one.probability_changes_choice)
    gain = one.value_before_decision / one.probability_changes_choice
    assert 0.95 * after[3] < low + gain < after[4]
    assert one.cost == 2600
