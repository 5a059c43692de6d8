"""The cohort engine, against identities, outside figures and a ledger kept parcel by parcel."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate

from gridlife.engine.cohorts.curves import decay, shifted
from gridlife.engine.cohorts.forecast import Cap, Fleet, forecast
from gridlife.engine.cohorts.inverse import smallest_cap
from gridlife.engine.grading import Condition
from gridlife.engine.lifetimes import Gamma, Herz, States, Weibull
from gridlife.lifetimes.models.parameters import DEFAULT_BANDS

STATES = States((Gamma(6, 4), Gamma(4, 3), Gamma(4, 2), Gamma(2, 2)))
LIFETIMES = st.one_of(
    st.builds(Weibull, st.floats(0.5, 6), st.floats(5, 90)),
    st.builds(Gamma, st.floats(1, 12), st.floats(2, 10)),
    st.builds(Herz, st.floats(0, 50), st.floats(0.02, 0.3), st.floats(0, 40)),
    st.just(STATES),
)
STOCKS = st.dictionaries(st.integers(1, 150), st.floats(0.01, 1000), max_size=3)


def fleet(lifetimes, stocks, replaced_by, horizon):
    """A stock maps ages to quantities."""
    decays, ones = [], np.ones(len(stocks))
    for lifetime, stock in zip(lifetimes, stocks, strict=True):
        ages = np.array(list(stock), dtype=float)
        ungraded = Condition(ages, np.zeros(len(ages), dtype=int), ages)
        decays.append(decay(lifetime, np.array([*stock.values()], float), ungraded, None, horizon))
    return Fleet(decays, np.array(replaced_by), 0.3 * ones, 0.02 * ones, 0.015 * ones)


@settings(max_examples=40, deadline=None)
@given(
    cohorts=st.lists(st.tuples(LIFETIMES, STOCKS, st.integers(0, 2)), min_size=3, max_size=3),
    limit=st.none() | st.floats(0, 100),
)
def test_quantity_is_conserved_under_any_cap(cohorts, limit):
    lifetimes, stocks, replaced_by = zip(*cohorts, strict=True)
    usage = np.array([1.0, 2.0, 0.5])
    flows = forecast(
        fleet(lifetimes, stocks, replaced_by, 80), None if limit is None else Cap(limit, usage)
    )
    total = flows.total([0, 1, 2])
    assert total.stock == pytest.approx(sum(sum(stock.values()) for stock in stocks), rel=1e-10)
    assert np.cumsum(total.need - total.renewed) == pytest.approx(total.backlog, abs=1e-8)
    assert min(flows.need.min(), flows.renewed.min(), flows.backlog.min()) >= 0
    assert limit is None or (usage @ flows.renewed).max() <= limit + 1e-9


@settings(max_examples=15, deadline=None)
@given(
    c=st.floats(1, 20), middle=st.floats(15, 40), ratio=st.floats(1.5, 3), age=st.integers(1, 90)
)
def test_the_need_tends_to_the_stock_over_the_summed_survival(c, middle, ratio, age):
    herz = Herz.from_ages(c, c + middle, c + middle * ratio)
    ages = np.arange(1, 2000)
    survival = (herz.a + 1) / (herz.a + np.exp(herz.b * np.maximum(ages - c, 0)))
    need = forecast(fleet([herz], [{age: 100}], [0], 900)).need[0]
    assert need[-1] == pytest.approx(100 / survival.sum(), rel=1e-4)


@pytest.mark.parametrize(("years", "relife"), [(50, 0.16926), (100, 0.95178), (200, 2.28553)])
def test_expected_renewals_match_relife(years, relife):
    """Steps date a renewal half a step early on average, which shortens each later life by that.

    So the error is at most half a year in a mean life, and it halves with the step.
    """
    lifetime = Weibull(3.466, 81.443)

    def renewals(steps_a_year):
        stock = fleet([lifetime.stretched(steps_a_year)], [{1: 1}], [0], years * steps_a_year - 1)
        return forecast(stock).need.sum()

    assert renewals(1) == pytest.approx(relife, rel=0.5 / lifetime.mean)
    assert 2 * renewals(2) - renewals(1) == pytest.approx(relife, abs=1e-4)


def test_a_capped_forecast_matches_a_ledger_of_parcels():
    lifetimes = [Herz.from_ages(5, 20, 35), Weibull(2.5, 15)]
    stocks, usage, limit = [{10: 40, 30: 60}, {3: 20}], np.array([3.0, 2.0]), 14.0
    flows = forecast(fleet(lifetimes, stocks, [1, 1], 40), Cap(limit, usage)).total([0, 1])
    sound = [[c, -age, held] for c, stock in enumerate(stocks) for age, held in stock.items()]
    queue = []
    for year in range(40):
        standing = sound + [parcel for due in queue for parcel in due]
        failures = sum(
            held * (0.3 * 1.015**year if built < 0 else 0.02 * 1.015 ** (year - built - 1))
            for _, built, held in standing
        )
        life = sum(q * lifetimes[c].mean_residual(np.array(1.0 * year - b)) for c, b, q in sound)
        assert flows.failures[year] == pytest.approx(failures)
        assert flows.age_sum[year] == pytest.approx(sum((year - b) * q for _, b, q in standing))
        assert flows.original_stock[year] == pytest.approx(sum(q for _, b, q in standing if b < 0))
        assert flows.life_left[year] == pytest.approx(life)
        queue.append([])
        for parcel in sound:
            now, then = lifetimes[parcel[0]].log_survival(np.array([0.0, 1.0]) + year - parcel[1])
            queue[-1].append([*parcel[:2], parcel[2] * (1 - np.exp(then - now))])
            parcel[2] *= np.exp(then - now)
        room, renewed = limit, 0.0
        for due in queue:
            asked = sum(usage[c] * held for c, _, held in due)
            share = min(1, room / asked) if asked else 0
            room -= share * asked
            for parcel in due:
                renewed += share * parcel[2]
                parcel[2] *= 1 - share
        sound.append([1, year, renewed])
        assert flows.renewed[year] == pytest.approx(renewed)
    assert flows.backlog.max() > 10


@pytest.mark.parametrize("lifetime", [Weibull(4.65, 73.83), Herz.from_ages(20, 45, 65), STATES])
@pytest.mark.parametrize("grade", [1, 4])
def test_graded_stock_follows_its_updated_lifetime(lifetime, grade):
    condition, bands = Condition(*map(np.array, ([55.0], [grade], [52.0]))), DEFAULT_BANDS.build()
    found = decay(lifetime, np.array([10.0]), condition, bands, 20)
    times = np.linspace(0, 600, 6001)
    survival = np.exp(lifetime.remaining(condition, bands).log_survival(times))[0]
    assert found.surviving == pytest.approx(10 * survival[:201:10])
    assert found.life_left[0] / 10 == pytest.approx(integrate.simpson(survival, x=times), abs=0.1)


@pytest.mark.parametrize(
    "ages",
    [(5, 100, 175), (5, 125, 215), (40, 100, 135), (20, 45, 65), (35, 80, 140), (15, 55, 80)],
)
@pytest.mark.parametrize("years", [-5, 5, -10])
def test_a_band_moves_the_three_ages_but_not_below_zero(ages, years):
    band = shifted(Herz.from_ages(*ages), years)
    moved = [band.c, *band.quantile(np.array([0.5, 0.9]))]
    assert moved == pytest.approx([max(age + years, 0) for age in ages])


def test_stock_far_beyond_its_curve_falls_due_at_once():
    flows = forecast(fleet([Weibull(50, 2)], [{200: 7}], [0], 200))
    assert flows.need[0, 0] == 7
    assert np.isfinite(flows.life_left).all()


def test_the_smallest_cap_for_a_constant_hazard():
    """Ten years of it leave 100 (1 − e⁻¹) due, and nothing new falls due within them."""
    stock = fleet([Weibull(1, 10), Herz(1, 0.1, 50)], [{5: 100}, {}], [1, 1], 10)
    found = smallest_cap(stock, np.ones(2), lambda flows: flows.backlog[:, -1].sum() <= 20)
    assert found == pytest.approx((100 * (1 - np.exp(-1)) - 20) / 10, rel=1e-6)


def test_six_centuries_of_re_renewal():
    need = forecast(fleet([Herz.from_ages(20, 45, 65)], [{45: 100}], [0], 600)).need[0]
    assert (need[-1], need.sum()) == pytest.approx((2.18396665, 1337.84899), rel=1e-6)
