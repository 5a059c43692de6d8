"""The inputs as the engine's arrays, and the way back from its indices."""

from dataclasses import dataclass, replace

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.portfolio import NOTHING, Limits, Plan, Problem, Shortfall
from gridlife.planning.portfolio.inputs import PortfolioChoice, PortfolioInputs, PortfolioSubject
from gridlife.planning.portfolio.result import PortfolioShortfall

Chosen = list[tuple[PortfolioSubject, PortfolioChoice]]


@dataclass(frozen=True)
class Model:
    """`options`, `years` and `districts` are in the order of the problem's indices."""

    inputs: PortfolioInputs
    problem: Problem
    options: list[PortfolioChoice]
    years: list[int]
    districts: list[str]

    def chosen(self, plan: Plan) -> Chosen:
        pairs = zip(self.inputs.candidates, plan.choice.tolist(), strict=True)
        return [(subject, self.options[n]) for subject, n in pairs if n != NOTHING]

    def holding(self, plan: Plan, chosen: Chosen) -> Plan:
        """The plan with this choice in place of its own. Its sums are not brought up to date."""
        index = {id(option): n for n, option in enumerate(self.options)}
        choice = plan.choice.copy()
        choice[choice != NOTHING] = [index[id(option)] for _, option in chosen]
        return replace(plan, choice=choice)

    def risk(self, chosen: Chosen) -> Floats | None:
        """By year, with this work done."""
        series = {each.id: each.risk_per_year for each in self.inputs.candidates}
        series |= {s.id: option.risk_per_year for s, option in chosen if option.risk_per_year}
        known = [each for each in series.values() if each]
        return np.array(known).sum(axis=0) if known else None

    def shortfall(self, short: Shortfall) -> PortfolioShortfall:
        return PortfolioShortfall(
            resource="budget" if short.resource == "money" else "hours",
            district=None if short.district is None else self.districts[short.district],
            year=self.years[short.year],
            limit=short.limit,
            shortfall=short.missing,
        )


def build(inputs: PortfolioInputs) -> Model:
    """The rules have already narrowed the options, so any option does a candidate's duty."""
    years, candidates = inputs.years, inputs.candidates
    districts = sorted({limit.district for limit in inputs.limits if limit.district})
    district_at: dict[str | None, int] = {name: n for n, name in enumerate(districts)}
    candidate_at = {each.id: n for n, each in enumerate(candidates)}
    options = [option for each in candidates for option in each.options]
    year = np.searchsorted(years, [option.year for option in options]).astype(np.int64)

    def in_its_year(amounts: list[float]) -> Floats:
        table = np.zeros((len(options), len(years)))
        table[np.arange(len(options)), year] = amounts
        return table

    def limits(name: str) -> Floats:
        """A row for each district, and a last for the whole grid."""
        table = np.full((len(districts) + 1, len(years)), np.inf)
        for limit in inputs.limits:
            if (amount := getattr(limit, name)) is not None:
                table[district_at.get(limit.district, -1), years.index(limit.year)] = amount
        return table

    money, hours = limits("budget"), limits("hours")
    counts = np.array([len(each.options) for each in candidates], dtype=np.int64)
    problem = Problem(
        candidates=len(candidates),
        candidate=np.repeat(np.arange(len(candidates)), counts),
        year=year,
        benefit=np.array([option.benefit for option in options], dtype=np.float64),
        money=in_its_year([option.cost for option in options]),
        hours=in_its_year([option.hours for option in options]),
        limits=Limits(money[-1], hours[-1], *((money[:-1], hours[:-1]) if districts else ())),
        district=np.array([district_at.get(c.district, NOTHING) for c in candidates], np.int64),
        deadline=np.array(
            [len(years) - 1 if c.mandatory else NOTHING for c in candidates], np.int64
        ),
        groups=[[candidate_at[id] for id in group] for group in inputs.together],
    )
    return Model(inputs, problem, options, years, districts)
