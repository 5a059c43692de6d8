from datetime import date
from uuid import UUID

import pytest

from gridlife.transformers.oil_samples.load import LabSample
from gridlife.transformers.oil_samples.plausibility import check
from gridlife.transformers.oil_samples.readings import Reading
from gridlife.transformers.oil_samples.schemas import GASES
from gridlife.transformers.register.units import TransformerUnitMeasure

ACIDITY, TENSION = "acidity_mg_koh_per_g", "interfacial_tension_mn_per_m"


def sample(number, total=None, **written):
    readings = {name: Reading.of(v) for name, v in written.items() if v is not None}
    ppm = {name: readings.pop(name) for name in GASES if name in readings}
    return LabSample(UUID(int=number), date(2010 + number, 6, 1), ppm, readings, None, total)


def doubted(name, *values, measures=()):
    samples = [sample(number, **{name: value}) for number, value in enumerate(values)]
    return [(doubt.sample_id.int, doubt.notice.code) for doubt in check(samples, measures)]


@pytest.mark.parametrize(
    ("name", "before", "flagged", "passed"),
    [
        *((gas, 200, 50, 50.1) for gas in ("ch4", "c2h2", "c2h4", "c2h6")),
        *((gas, 32, 2, 2.1) for gas in ("ch4", "c2h4", "c2h6")),
        ("c2h2", 6, 1, 1.1),
        ("co2", 8000, 2000, 2001),
        ("co2", 2400, 400, 401),
        ("inhibitor_percent", 0.25, 0.3, 0.299),
        ("colour", 3.5, 2.5, 2.6),
        ("colour", "<2", 1, 1.5),
        (ACIDITY, 0.2, 0.1, 0.101),
        (ACIDITY, 0.06, 0.02, 0.021),
        (TENSION, 25, 35, 34.9),
        ("c2h4", 200, "<50", "<51"),
        ("inhibitor_percent", "<0.05", 0.1, 0.09),
    ],
)
def test_each_limit_from_both_sides(name, before, flagged, passed):
    assert doubted(name, before, flagged) == [(1, "unexplained_reversal")]
    assert doubted(name, before, passed) == []
    assert doubted(name, flagged, before) == []


def test_not_reported_is_no_fall_and_hides_none():
    assert doubted("c2h4", 200, None) == []
    assert doubted("c2h4", 200, None, 0) == [(2, "unexplained_reversal")]
    assert doubted("c2h4", "<200", 0) == []


@pytest.mark.parametrize(
    ("kind", "day", "explained"),
    [
        ("oil_regeneration", date(2010, 5, 31), False),
        ("oil_regeneration", date(2010, 6, 1), True),
        ("oil_regeneration", date(2011, 6, 1), True),
        ("oil_regeneration", date(2011, 6, 2), False),
        ("oil_reconditioning", date(2011, 1, 1), True),
        ("inhibitor_top_up", date(2011, 1, 1), False),
    ],
)
def test_a_treatment_explains_a_fall_of_gas_only_between_the_samples(kind, day, explained):
    measures = [TransformerUnitMeasure(kind=kind, done_on=day, treats_oil=True)]
    assert bool(doubted("c2h4", 200, 5, measures=measures)) != explained


def test_a_measure_explains_only_what_it_can_change():
    def after(kind, treats_oil=True):
        done = TransformerUnitMeasure(kind=kind, done_on=date(2011, 1, 1), treats_oil=treats_oil)
        return doubted("inhibitor_percent", 0.1, 0.3, measures=[done])

    assert after("inhibitor_top_up") == []
    assert after("oil_reconditioning") == after("painting", False) == [(1, "unexplained_reversal")]


@pytest.mark.parametrize("kind", ["oil_reconditioning", "reclamping", "core_rehabilitation"])
def test_degassing_explains_less_gas_but_not_fresher_oil(kind):
    done = [TransformerUnitMeasure(kind=kind, done_on=date(2011, 1, 1), treats_oil=True)]
    assert doubted("c2h4", 200, 5, measures=done) == []
    for fresher in ((ACIDITY, 0.2, 0.02), ("colour", 4, 1), (TENSION, 20, 40)):
        assert doubted(*fresher, measures=done) == [(1, "unexplained_reversal")]


def test_a_lasting_change_is_doubted_once():
    assert doubted("c2h4", 180, 200, 10, 12, 15) == [(2, "unexplained_reversal")]


def test_a_peak_is_blamed_only_once_two_later_samples_agree():
    assert doubted("c2h4", 10, 200, 12) == [(2, "unexplained_reversal")]
    assert doubted("c2h4", 10, 200, 12, 220) == [(2, "unexplained_reversal")]
    assert doubted("c2h4", 10, 200, 12, 14) == [(1, "isolated_peak")]


def test_the_sample_after_a_foreign_one_is_measured_against_the_one_before():
    history = [sample(0, c2h4=200, ch4=5), sample(1, c2h4=9, ch4=90), sample(2, c2h4=210, ch4=6)]
    assert [doubt.sample_id.int for doubt in check(history)] == [1]


@pytest.mark.parametrize(
    ("co", "c2h2", "flagged", "passed"),
    [
        (1000, 0, 1020.1, 1020),
        (1000, 0, 979.9, 980),
        (50, 0, 53.1, 53),
        (50, 0, 46.9, 47),
        (50, "<5", 58.1, 58),
        (50, None, 46.9, 5000),
    ],
)
def test_the_laboratorys_total_from_both_sides(co, c2h2, flagged, passed):
    gases = {"h2": 0, "ch4": 0, "c2h4": 0, "c2h6": 0, "co": co, "c2h2": c2h2, "co2": 900}
    assert [d.notice.code for d in check([sample(0, flagged, **gases)])] == ["tdcg_differs"]
    assert check([sample(0, passed, **gases)]) == []
