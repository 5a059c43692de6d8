"""The requests in docs/tutorials/cohort-examples.md give the answers shown, which are right."""

import math

import pytest
from scipy.optimize import brentq

from tests.support.guides import DOCS, exchanges, play
from tests.support.http import ok


def herz(c, t50, t10):
    ratio = (t10 - c) / (t50 - c)
    u = brentq(lambda u: 1 + math.log(9 - 8 * math.exp(-u)) / u - ratio, 1e-6, 100)
    a, b = math.exp(u) - 2, u / (t50 - c)
    return lambda age: (a + 1) / (a + math.exp(b * max(age - c, 0)))


def by_hand(stock, survival, years, cap):
    """Needs and backlogs. In both examples, nothing new falls due within the horizon."""
    needs, backlogs = [], [0]
    for year in range(2026, 2026 + years):
        needs.append(
            sum(
                held * (survival(year - laid) - survival(year + 1 - laid)) / survival(2026 - laid)
                for laid, held in stock.items()
            )
        )
        backlogs.append(max(backlogs[-1] + needs[-1] - cap, 0))
    return needs, backlogs[1:]


def follow(api, heading, job):
    sections = (DOCS / "tutorials/cohort-examples.md").read_text().split("\n## ")
    [shown] = [exchanges(section) for section in sections if section.startswith(heading)]
    values = {}
    for exchange in shown:
        play(api, exchange, values)
    address = f"/v1/jobs/{values[job]}"
    return ok(api.get(f"{address}/result")), api.get(f"{address}/report").text


def test_the_grid(api):
    result, report = follow(api, "A grid", "GRID")
    needs, backlogs = by_hand({1965: 300, 1975: 900, 1985: 600}, herz(30, 65, 85), 40, cap=25)
    assert [year["need"] for year in result["years"]] == pytest.approx(needs)
    assert [year["backlog"] for year in result["strategies"][1]["years"]] == pytest.approx(backlogs)
    assert "peaks at 53.7\N{NO-BREAK SPACE}pieces in 2040" in report
    left_out = report.split("Left out of the register")[1]
    assert "no year of installation" in left_out
    assert ">40<" in left_out


def test_the_water_network(api):
    result, report = follow(api, "A water network", "WATER")
    stock, cap = (
        {1935: 4000, 1955: 9000, 1965: 7000},
        result["smallest_budget"]["quantity_per_year"],
    )
    needs, backlogs = by_hand(stock, herz(40, 100, 135), 50, cap)
    assert [year["need"] for year in result["years"]] == pytest.approx(needs)
    assert max(backlogs) == pytest.approx(1000, rel=1e-3)
    assert "is 292\N{NO-BREAK SPACE}m a year" in report, "rounded down, it would miss the target"
    assert "privately owned" in report
