"""Interruption costs over HTTP, against sums worked out from the regulations."""

import math

import pytest

from tests.support.http import ok, problem, unique

PATH = "/v1/calculations/interruption-cost"
BASE = {"tariff": "no-2017", "group": "household", "reference_kw": 1, "duration_minutes": 60}


def post(api, **fields):
    return api.post(PATH, json={k: v for k, v in (BASE | fields).items() if v is not None})


def ask(api, **fields):
    return ok(post(api, **fields))


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def then(*pairs):
    return [{"after_minutes": gap, "duration_minutes": minutes} for gap, minutes in pairs]


def test_at_the_reference_time_in_the_tariffs_prices(api):
    result = ask(api, reference_kw=100, duration_minutes=90)
    assert result["cost"] == pytest.approx(100 * (8.8 + 14.7 * 1.5))
    assert (result["currency"], result["price_year"], result["warnings"]) == ("NOK", 2017, [])
    assert result["tariff"] == {"kind": "tariffs", "name": "no-2017", "version": 1}
    assert ask(api, tariff="no-2012")["cost"] == pytest.approx(1.1 + 9.8)


@pytest.mark.parametrize(
    ("start", "minutes", "factors"),
    [
        ("2026-01-15T10:00:00+01:00", 60, (1, 1, 1)),
        ("2026-07-04T12:00:00+02:00", 60, (0.86, 0.13, 1)),
        ("2026-07-06T04:30:00Z", 60, (0.86, 1, 1)),  # 06:30 in Oslo
        ("2026-01-05T04:00:00Z", 60, (1, 1, 0.12)),  # 05:00 in Oslo
        ("2026-01-15T17:30:00+01:00", 120, (1, 1, 0.25 + 0.75 * 0.14)),
        ("2026-01-15T18:00:00+01:00", 0, (1, 1, 0.14)),
        # From a Saturday in February into a Sunday in March.
        ("2026-02-28T23:00:00+01:00", 240, (0.25 + 0.75 * 0.87, 0.1375, 0.125)),
        # The clocks go forward: 00-02, 03-06 and 06-09.
        ("2026-03-29T00:00:00+01:00", 480, (0.87, 0.14, (5 * 0.12 + 3) / 8)),
        # They go back: seven hours pass before 06:00.
        ("2026-10-25T00:00:00+02:00", 480, (0.88, 0.14, (7 * 0.12 + 1) / 8)),
    ],
)
def test_month_day_and_hour_factors(api, start, minutes, factors):
    result = ask(api, group="industry", start=start, duration_minutes=minutes)
    (line,) = result["groups"]
    assert (line["month_factor"], line["day_factor"], line["hour_factor"]) == pytest.approx(factors)
    listed = {0: 38.2, 60: 132.6, 120: 225.1, 240: 410.3, 480: 660.9}[minutes]
    assert result["cost"] == pytest.approx(listed * math.prod(factors))


def test_public_holidays_are_sundays(api):
    def factor(day):
        line = ask(api, group="commercial", start=f"{day}T10:00:00Z")["groups"][0]
        return line["day_factor"]

    holidays = "01-01 03-28 03-29 04-01 05-01 05-09 05-17 05-20 12-25 12-26"
    assert [factor(f"2024-{day}") for day in holidays.split()] == pytest.approx([0.11] * 10)
    assert [factor(f"2024-{day}") for day in ("03-27", "12-24", "12-31")] == pytest.approx([1] * 3)
    assert factor("2024-03-30") == pytest.approx(0.45)
    assert factor("2025-05-17") == pytest.approx(0.11)  # a Saturday


def test_notice_prices_and_mix(api):
    assert ask(api, notified=True)["cost"] == pytest.approx(23.5 * 0.5)
    assert ask(api, price_year=2021)["cost"] == pytest.approx(23.5 * 116.1 / 105.5)
    indexed = ask(api, price_index={"base": 100, "current": 130})
    assert (indexed["cost"], indexed["price_year"]) == (pytest.approx(23.5 * 1.3), None)
    mixed = ask(
        api, group=None, mix={"household": 0.75, "public": 0.25}, reference_kw=200, notified=True
    )
    assert mixed["cost"] == pytest.approx(150 * 23.5 * 0.5 + 50 * 194.5 * 0.82)


def test_a_tariff_out_of_force_is_flagged_by_the_local_date(api):
    assert codes(ask(api, start="2019-12-31T22:59:00Z")) == ["tariff_not_in_force"]
    assert codes(ask(api, start="2019-12-31T23:00:00Z")) == []
    assert codes(ask(api, tariff="no-2012", start="2020-06-01T10:00:00Z")) != []


def test_a_series_costs_its_sum_but_at_most_one_unbroken_interruption(api):
    apart = ask(api, duration_minutes=10, further_interruptions=then((80, 20)))
    assert apart["cost"] == pytest.approx(2 * 8.8 + 14.7 / 2)
    close = ask(api, duration_minutes=10, further_interruptions=then((10, 10)))
    assert close["cost"] == pytest.approx(8.8 + 14.7 / 2)
    evening = ask(
        api,
        group="industry",
        start="2026-01-15T14:00:00+01:00",
        further_interruptions=then((180, 60)),
    )
    assert evening["cost"] == pytest.approx(132.6 * (1 + 0.14))


def test_the_expectation_is_not_the_cost_of_the_mean(api):
    classes = [
        {"duration_minutes": minutes, "probability": probability}
        for minutes, probability in [(0.5, 0.3), (60, 0.5), (780, 0.2)]
    ]
    uncertain = {"duration_minutes": None, "duration_classes": classes, "customers": 10}
    result = ask(api, **uncertain)
    assert result["cost"] == pytest.approx(0.3 * 8.8 + 0.5 * 23.5 + 0.2 * 224.1)
    assert result["compensation"] == pytest.approx(10 * 0.2 * 540)
    switched = ask(api, **uncertain, switching_minutes=120)
    assert switched["cost"] == pytest.approx(0.3 * 8.8 + 0.5 * 23.5 + 0.2 * 38.4)
    assert switched["compensation"] == 0
    exponential = ask(
        api,
        tariff="no-2012",
        group="electric_process_industry",
        duration_minutes=None,
        duration_weibull={"shape": 1, "scale_minutes": 180},
    )
    assert exponential["cost"] == pytest.approx(49 + 2.8 * 3 + (91 - 49) * math.exp(-4 / 3))


@pytest.mark.parametrize(
    ("group", "minutes", "paid"),
    [
        ("household", 720, 0),
        ("household", 721, 500 + 40 / 60),
        ("household", 1800, 500 + 18 * 40),
        ("holiday_home", 720, 0),
        ("holiday_home", 1800, 125 + 18 * 10),
        ("industry", 1800, 0),
    ],
)
def test_norwegian_payments_for_long_outages(api, group, minutes, paid):
    index = {"base": 1, "current": 2}
    result = ask(api, group=group, duration_minutes=minutes, customers=3, price_index=index)
    assert result["compensation"] == pytest.approx(3 * paid)
    assert codes(result) == (["compensation_not_capped"] if paid else [])


def test_norwegian_payments_join_and_are_capped(api):
    def paid(minutes, *further, **fields):
        fields |= {"duration_minutes": minutes, "further_interruptions": then(*further)}
        return ask(api, customers=1, **fields)["compensation"]

    assert paid(420, (119, 361)) == pytest.approx(500 + 3 * 40)
    assert paid(420, (120, 360)) == 0
    assert paid(1800, annual_network_tariff=1000) == pytest.approx(1000)
    assert paid(1440, annual_network_tariff=1000) == pytest.approx(980)
    assert paid(780, (600, 780), annual_network_tariff=1000) == pytest.approx(1000)


def test_swedish_compensation(api):
    def paid(minutes, *further, yearly=10_000, **fields):
        fields |= {"duration_minutes": minutes, "further_interruptions": then(*further)}
        result = ask(api, tariff="se-2014", customers=1, annual_network_tariff=yearly, **fields)
        assert (result["cost"], result["currency"], codes(result)) == (0, "SEK", ["no_cost_rates"])
        return result["compensation"]

    assert [paid(719), paid(720)] == pytest.approx([0, 1250])
    for day in range(1, 13):
        before = 1250 + 2500 * (day - 1)
        assert paid(1440 * day) == pytest.approx(before)
        assert paid(1440 * day + 1) == pytest.approx(min(before + 2500, 30_000))
    assert paid(1441, yearly=2000) == pytest.approx(900 + 900)
    assert paid(1441, yearly=6000) == pytest.approx(900 + 1500)
    assert paid(1440 * 8, yearly=2000) == pytest.approx(6000)
    assert paid(1441, notified=True) == 0
    assert paid(720, (60, 700)) == pytest.approx(3750)
    assert paid(700, (60, 700)) == 0
    refusal = problem(post(api, tariff="se-2014"), 422, "network_tariff_needed")
    assert refusal["errors"][0]["field"] == "annual_network_tariff"


def test_a_companys_own_tariff(api):
    def content(per_kwh):
        return {"currency": "EUR", "groups": {"mill": {"per_kw": 2, "per_kwh": per_kwh}}}

    name = unique("own")
    for per_kwh in (10, 20):
        body = {"name": name, "content": content(per_kwh)}
        assert ok(api.post("/v1/parameters/tariffs", json=body))["content"]["priced_load"] == (
            "average"
        )
    mill = {"group": "mill", "reference_kw": 50, "duration_minutes": 90}
    assert ask(api, tariff=name, **mill)["cost"] == pytest.approx(50 * 32)
    assert ask(api, tariff=name, tariff_version=1, **mill)["cost"] == pytest.approx(50 * 17)
    assert ask(api, tariff=None, tariff_content=content(4), **mill)["cost"] == pytest.approx(50 * 8)


def own(**content):
    return {"tariff": None, "tariff_content": {"groups": {"household": {"per_kw": 1}}} | content}


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"tariff": "no-2030"}, "no-2017"),
        ({"group": "farm"}, "agriculture"),
        ({"customers": {"farm": 1}}, "customers"),
        ({"annual_network_tariff": {"farm": 1}}, "annual_network_tariff"),
        ({"reference_kw": -1}, "reference_kw"),
        ({"duration_minutes": None}, "duration_minutes"),
        ({"start": "2026-01-15T10:00:00"}, "start"),
        ({"price_year": 2030}, "price_index"),
        ({"group": None, "mix": {"household": 0.5}}, "sum to 1"),
        ({"month_weights": [1] * 12}, "year_average"),
        ({"further_interruptions": then((500_000, 500_000))}, "366 days"),
        (own(time_zone="Europe"), "time zone"),
        (own(holidays={"dates": ["02-30"]}), "dates"),
        (own(groups={"a": {"brackets": [{"from_minutes": 5, "per_kw": 1}]}}), "start at 0"),
        (own(groups={}), "give groups"),
    ],
)
def test_bad_input_is_named(api, fields, said):
    assert said in str(problem(post(api, **fields), 422))
