"""What a calibration learns from, and says of, a synthetic company whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from gridlife.engine.outages import Duration
from gridlife.engine.upkeep import fit
from gridlife.engine.upkeep.durations import fit_duration
from gridlife.lifetimes.condition_models.calibrating import fit_wear
from gridlife.lifetimes.condition_models.parameters import USUAL_LEVEL
from gridlife.lifetimes.grid_calibration.check import compared
from tests.lifetimes.grid_calibration import simulated as truth
from tests.lifetimes.grid_calibration.simulated import Fault, calibrated, simulate

slow = pytest.mark.slow


@pytest.fixture(scope="module")
def company():
    return simulate(1, lines=100)


@pytest.fixture(scope="module")
def result(company):
    return calibrated(company)


def figure(result, name, kind=None, material=None):
    [row] = [r for r in result.figures if (r.figure, r.kind, r.material) == (name, kind, material)]
    return row


def totals(result):
    return {row.of: row for row in result.checks if not row.kind and not row.grade}


def told(result):
    return {each.code: each.values for each in result.warnings}


def assert_true_ageing(result):
    for (kind, material), life in truth.LIVES.items():
        assert figure(result, "life_years", kind, material).value == pytest.approx(life, rel=0.06)
        assert result.models.of_kind(kind).grade_shares == pytest.approx(truth.SHARES, abs=0.03)
        assert result.models.of_kind(kind).spread == pytest.approx(truth.SPREAD, abs=0.04)
    assert result.models.reading_noise == pytest.approx(truth.NOISE, abs=0.03)


@slow
def test_the_true_figures_are_found(result):
    assert_true_ageing(result)
    assert result.models.patrol_share == pytest.approx(truth.PATROL, abs=0.05)
    assert result.models.survey_interval_years == 8
    for kind, level in truth.OUTAGES_AT_GRADE_3.items():
        row = figure(result, "outages_per_year_at_grade_3", kind)
        assert row.value == pytest.approx(level, rel=3 / row.evidence**0.5)
    rate = figure(result, "bare_per_100_km_year").value
    assert rate == pytest.approx(100 * truth.FAULTS_PER_KM, rel=0.2)
    for name in ("wear_outage", "random_outage"):
        minutes = 60 * getattr(result.models, name).build().mean
        assert minutes == pytest.approx(truth.MINUTES[name == "wear_outage"], rel=0.2)


@slow
def test_what_the_data_do_not_show_stays_prior(result):
    assert figure(result, "life_years", "pole", "creosote").prior_share < 0.05
    assert figure(result, "bare_per_100_km_year").prior_share < 0.05
    assert figure(result, "covered_per_100_km_year").prior_share > 0.95
    # Of the prior's variance, 0.15² is a material's own and 0.25² its kind's.
    own, shared = 0.15**2, 0.25**2
    left = (own + 1 / (1 / own + 1 / shared)) / (own + shared)
    assert figure(result, "life_years", "pole", "salt").prior_share == pytest.approx(left, abs=0.02)


@slow
def test_right_models_pass_a_check_of_the_latest_data(company, result):
    assert (result.verdict, told(result)) == ("passed", {})
    assert (result.held_back.lines, result.held_back.log_from_year) == (100, 2021)
    before = [line.surveys[-2] for line in company.lines]
    latest = [
        part.grades[-1][1]
        for part in company.parts
        if part.grades and part.installed <= before[part.line] < part.grades[-1][0]
    ]
    late = [fault.wear for fault in company.faults if fault.year >= 2021]
    assert {of: row.observed for of, row in totals(result).items()} == {
        "poor_grades": sum(grade >= 4 for grade in latest),
        "replacements": sum(part.retired > before[part.line] for part in company.parts),
        "wear_outages": late.count(True),
        "other_faults": late.count(False),
    }
    assert sum(row.predicted for row in result.checks if row.grade) == pytest.approx(len(latest))


@slow
def test_held_back_data_move_no_prediction_and_fail_the_check_if_they_differ(company, result):
    def harsher(part):
        last = company.lines[part.line].surveys[-1]
        grades = ((year, min(grade + (year == last), 5)) for year, grade in part.grades)
        return part._replace(grades=tuple(grades))

    faults = company.faults + 2 * [each for each in company.faults if each.year >= 2021]
    changed = calibrated(replace(company, parts=[*map(harsher, company.parts)], faults=faults))

    predicted = [row.predicted for row in result.checks]
    assert [row.predicted for row in changed.checks] == pytest.approx(predicted, rel=1e-9)
    assert changed.verdict == "failed"
    failed = {each.values["of"] for each in changed.warnings if each.code == "check_failed"}
    assert failed == {"poor_grades", "wear_outages", "other_faults"}


@slow
def test_a_register_of_survivors_gives_the_true_ageing_too(company):
    found = calibrated(replace(company, parts=[p for p in company.parts if not p.retired]))
    assert_true_ageing(found)
    assert "no_retired_components" in told(found)
    assert (found.verdict, set(totals(found))) == (
        "partly_checked",
        {"wear_outages", "other_faults"},
    )


@slow
def test_a_sample_of_the_lines_serves_for_all_but_the_lives(company, result, monkeypatch):
    monkeypatch.setattr(fit, "_SAMPLE", 2000)
    found = calibrated(company)
    assert_true_ageing(found)
    whole, sampled = (figure(each, "life_years", "pole", "creosote") for each in (result, found))
    assert whole.low < sampled.value < whole.high
    assert 0.9 < (sampled.high - sampled.low) / (whole.high - whole.low) < 2


@slow
def test_one_line_cannot_tell_the_company_from_its_own_pace():
    found = calibrated(replace(simulate(2, lines=1, pylons=400, surveys=1), faults=[]), None)
    life = found.models.of_kind("pole").of_material("creosote")
    assert 0.12 < life.uncertainty < 0.29
    assert found.verdict == "unchecked"
    assert {"few_lines", "surveyed_once", "calibration_without_log"} <= told(found).keys()


@pytest.fixture(scope="module")
def ungraded():
    return simulate(3, lines=60, pylons=1, surveys=0)


def with_faults(company, lines, years):
    """Two a year, on lines of 20 km."""
    faults = [Fault(line, year, False, None, 60) for line in lines for year in years] * 2
    return replace(company, lines=[each._replace(km=20) for each in company.lines], faults=faults)


def test_a_log_that_misses_years_districts_or_lines_is_told(ungraded):
    years = range(2011, 2026)
    whole, half = (with_faults(ungraded, range(count), years) for count in (60, 30))
    assert not [code for code in told(calibrated(whole)) if code.startswith("log_")]
    stray = replace(whole, faults=[*whole.faults, Fault(0, 1999, False, None, 60)])
    assert told(calibrated(stray, 1999))["log_misses_years"] == {"years": "1999\N{EN DASH}2010"}
    assert told(calibrated(half))["log_misses_lines"] == {"count": 30, "total": 60}
    by_district = calibrated(half, districts=["North"] * 30 + ["South"] * 30)
    assert told(by_district)["log_misses_districts"] == {"districts": "South"}
    assert told(calibrated(with_faults(ungraded, [0], years)))["log_sparse"]["usual"] == 720


def test_an_interval_is_poissons_widened_by_what_lines_share_and_by_their_scatter():
    def ends(shared, seen):
        [row] = compared(np.full(50, 2.0), np.zeros(50), shared, np.array(seen), of="other_faults")
        return row.low, row.high

    assert ends(0, [2] * 50) == stats.poisson(100).interval(0.9)
    assert ends(0.04, [2] * 50) == stats.nbinom(25, 0.2).interval(0.9)
    # Five lines have it all: the errors' squares add up to 5 × 18² + 45 × 2² = 1,800.
    assert ends(0, [20] * 5 + [0] * 45) == stats.nbinom(100 / 17, 1 / 18).interval(0.9)


def test_durations_keep_their_shape_and_no_huge_one_runs_away_with_the_mean():
    prior = Duration(shape=1, scale=4)
    assert fit_duration(prior, np.zeros(0)) == (prior, 1)
    # An exponential's variance is its mean squared, so a prior of ±50 % weighs as four faults.
    found = fit_duration(prior, np.array([1.0, 2, 2, 3]))
    assert (found.duration.shape, found.duration.mean, found.prior_share) == (1, 3, 0.5)
    # It has no memory either: what outlasts 99 in 100 lasts ln 100 + 1 times the mean.
    huge = fit_duration(prior, np.array([1.0, 2, 2, 900])).duration.mean
    assert huge == pytest.approx((5 + 4 * (np.log(100) + 1) + 16) / 8)
    slower = 30 * np.random.default_rng(1).weibull(0.56, 20_000)
    assert fit_duration(Duration(0.56, 4), slower).duration.scale == pytest.approx(30, rel=0.04)


@pytest.mark.parametrize("lines", [0, 3])
def test_a_log_needs_no_components_and_no_lines(ungraded, lines):
    bare = with_faults(truth.Company(ungraded.lines[:lines]), range(lines), range(2011, 2026))
    found = calibrated(bare)
    assert (found.verdict, found.checks) == ("unchecked", [])
    assert {row.prior_share for row in found.figures} == {1}
    assert told(found).get("faults_without_overhead_line", {"count": 0}) == {"count": 30 * lines}


def test_a_grid_that_is_as_new_is_not_expected_to_have_the_usual_outages():
    nothing_logged, barely_worn = np.zeros((1, 2, 0)), np.full((1, 1), 0.1)
    found = fit_wear(nothing_logged, np.zeros((1, 1, 0)), barely_worn, km=np.array([1.0]))
    assert found.levels.means == pytest.approx([4 * USUAL_LEVEL])
