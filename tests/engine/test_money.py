import numpy as np
import pytest

from gridlife.engine.money import Discounting, annuity, irr


def one_irr(outlay, *returns):
    return irr(np.array([outlay], dtype=float), np.array([returns], dtype=float))[0]


@pytest.mark.parametrize("rate", [0, 1e-300, 1e-12, 0.045, 1])
def test_annuity_is_the_sum_of_the_discount_factors(rate):
    assert annuity(25, rate) == pytest.approx(sum((1 + rate) ** -n for n in range(1, 26)))


def test_present_value_inflates_and_discounts_from_year_one():
    value = Discounting(0.1, 0.02, 2).present_value(np.array([100.0, 50.0]))
    assert value == pytest.approx(100 * 1.02 / 1.1 + 50 * 1.02**2 / 1.1**2)


def test_residual_value():
    money = Discounting(0.0656, 0.02, 20)
    assert 1_350_000 * money.investment_weight(35) == pytest.approx(1_088_987, abs=1)
    assert money.investment_weight(10) == 1
    assert Discounting(0, 0, 20).investment_weight(40) == 0.5


def test_dated_investments_and_expenses():
    money, years = Discounting(0, 0.1, 20), np.array([0.0, 15, 20, 21])
    assert money.investment_weight(25, years) == pytest.approx([0.8, 1.1**15 / 5, 0, 0])
    assert money.investment_weight(None, years) == pytest.approx([1, 1.1**15, 1.1**20, 0])


@pytest.mark.parametrize(
    ("flows", "rate"),
    [
        ((100, 110), 0.1),
        ((100, 0, 25), -0.5),
        ((100, 50, 50), 0),
        ((1, 1e6), 999_999),
        ((100, 230, -132), 0.2),  # the roots are 10 % and 20 %
        ((100, *[10] * 199, 110), 0.1),
    ],
)
def test_irr_is_the_largest_root(flows, rate):
    assert one_irr(*flows) == pytest.approx(rate, rel=1e-9, abs=1e-12)


@pytest.mark.parametrize(
    "flows", [(100, -5, -5), (100, 0, 0), (0, 5, 5), (0, 0, 0), (-100, 5, -200), (100, 230, -140)]
)
def test_flows_without_an_irr(flows):
    assert np.isnan(one_irr(*flows))


@pytest.mark.parametrize(("resolution", "most_missed"), [(4096, 0), (128, 2)])
def test_irr_agrees_with_polynomial_roots(resolution, most_missed):
    rng = np.random.default_rng(2)
    outlay, returns = rng.uniform(1, 200, 500), rng.normal(5, 20, (500, 20))
    expected = []
    for paid, row in zip(outlay, returns, strict=True):
        roots = np.roots([-paid, *row])
        growth = roots[(roots.imag == 0) & (roots.real > 0)].real
        expected.append(growth.max() - 1 if len(growth) else np.nan)
    found = irr(outlay, returns, resolution=resolution)
    assert (~np.isclose(found, expected, atol=1e-8, equal_nan=True)).sum() <= most_missed
