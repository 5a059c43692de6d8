"""Puts the exact figures and the simulated outcomes together into a result."""

from itertools import combinations

import numpy as np

from gridlife.cost_benefit import advice, spreads
from gridlife.cost_benefit.result import (
    AlternativeResult,
    Assumptions,
    CashFlowYear,
    Comparison,
    CostBenefitResult,
    Costs,
    FailureCounts,
    FirstFailure,
    TornadoBar,
)
from gridlife.cost_benefit.study import Study
from gridlife.engine import expectation, money, sensitivity
from gridlife.engine.arrays import Floats, Singles
from gridlife.engine.case import Case
from gridlife.engine.expectation import CATEGORIES, OptionCosts, WearFailures


class _Exact:
    """All that is found without simulation. Each list has an entry for each alternative."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.mean_failures = expectation.mean_failures(case)
        self.mean = expectation.all_costs(case, self.mean_failures)
        self.expected_failures, self.expected = self.mean_failures, self.mean
        if case.spreadsheet:
            self.expected_failures = expectation.point_estimate_failures(case)
            self.expected = expectation.all_costs(case, self.expected_failures)
        self.inflated = [costs.yearly * case.discounting.price_levels for costs in self.expected]

    def irr(self, pairs: list[tuple[int, int]]) -> list[float | None]:
        """Of choosing the first of each pair over the second."""
        investments = np.array([costs.investment for costs in self.expected])
        yearly = np.sum(self.inflated, axis=1)
        chosen, other = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
        rates = money.irr(investments[chosen] - investments[other], yearly[other] - yearly[chosen])
        return [spreads.known(rate) for rate in rates]


def summarise(study: Study, totals: Floats, rates: Singles) -> CostBenefitResult:
    """`totals` and `rates` have a row for each alternative and a column for each iteration."""
    inputs, priced = study.inputs, study.inputs.interruptions
    exact = _Exact(study.case)
    alternatives = _alternatives(study, exact, totals, rates)
    recommendation = advice.recommend(alternatives, totals)
    return CostBenefitResult(
        method=inputs.method,
        expected_kind="point_estimate" if study.case.spreadsheet else "exact_expectation",
        parameter_uncertainty=any(study.likely.values()),
        currency=inputs.economics.currency,
        iterations=inputs.iterations,
        seed=inputs.seed,
        line=inputs.line,
        component_count=sum(component.count for component in inputs.components),
        recommendation=recommendation,
        alternatives=alternatives,
        comparisons=_comparisons(study, exact, totals),
        worst_components=advice.worst_components(study),
        assumptions=Assumptions(
            economics=inputs.economics,
            operation=inputs.operation,
            lifetime_models=list(study.models.values()),
            wear_outage=inputs.lifetime_models.wear_outage,
            random_outage=inputs.lifetime_models.random_outage,
            grade_bands=inputs.grade_bands,
            interruption_cost=priced.basis(study.names, study.case) if priced else None,
        ),
        parameters=inputs.parameters,
        warnings=advice.warnings(study, alternatives, recommendation),
    )


def _alternatives(
    study: Study, exact: _Exact, totals: Floats, rates: Singles
) -> list[AlternativeResult]:
    case, components = study.case, study.inputs.components
    irrs = exact.irr([(index, 0) for index in range(len(study.names))])
    cheapest = spreads.probability_cheapest(list(totals))
    tornadoes = sensitivity.tornadoes(case, exact.mean_failures)
    first_failures = _first_failures(case)
    means = [_by_category(costs) for costs in exact.mean]
    factor = study.inputs.economics.disproportion_factor
    results = []
    for index, (name, option) in enumerate(zip(study.names, case.options, strict=True)):
        paid = case.means[option.inputs["investment"]]
        results.append(
            AlternativeResult(
                name=name,
                expected=_by_category(exact.expected[index]),
                mean_cost=means[index],
                mean_saving=means[0].total - means[index].total,
                irr=irrs[index],
                irr_distribution=spreads.irr_distribution(rates[index]),
                saving=spreads.saving(totals[0] - totals[index]),
                total_cost=spreads.spread(totals[index]),
                probability_cheapest=cheapest[index],
                investment=paid,
                residual_value=paid - means[index].investment,
                replaced_components=sum(components[row].count for row in study.replaced[index]),
                grade_5_left=sum(advice.dangerous_left(study, index).values()),
                failures=_failure_counts(case, index, exact.mean_failures),
                first_failure=first_failures[index],
                cash_flow=_cash_flow(exact, index),
                tornado=[_bar(swing, study.names) for swing in tornadoes[index]],
                alarp=advice.alarp(means[0], means[index], factor) if index and factor else None,
            )
        )
    return results


def _by_category(costs: OptionCosts) -> Costs:
    running = dict(zip(CATEGORIES, costs.present_values.tolist(), strict=True))
    return Costs(**running, investment=costs.investment, total=costs.total)


def _random_rate(case: Case, index: int) -> float:
    return case.means[case.options[index].inputs["random_failures_per_year"]]


def _failure_counts(case: Case, index: int, failures: WearFailures) -> FailureCounts:
    horizon = case.discounting.horizon
    outages = float(failures.outages[index].sum())
    km_years = case.length_km * horizon
    return FailureCounts(
        wear=float(failures.all[index].sum()),
        wear_outages=outages,
        random=_random_rate(case, index) * horizon,
        wear_outages_per_100_km_year=100 * outages / km_years if km_years else None,
    )


def _first_failures(case: Case) -> list[FirstFailure]:
    quantiles = expectation.first_failure_quantiles(case, spreads.PERCENTILES)
    by_year = expectation.first_failure_probability(case, case.discounting.years)
    return [
        FirstFailure(
            p5_years=spreads.known(p5),
            p50_years=spreads.known(p50),
            p95_years=spreads.known(p95),
            probability_by_year=probabilities.tolist(),
        )
        for (p5, p50, p95), probabilities in zip(quantiles, by_year, strict=True)
    ]


def _cash_flow(exact: _Exact, index: int) -> list[CashFlowYear]:
    def table(option: int) -> Floats:
        """A row for each year from 0; the categories, then the investment."""
        amounts = np.pad(exact.inflated[option].T, ((1, 0), (0, 1)))
        amounts[0, -1] = exact.expected[option].investment
        return amounts

    amounts = table(index)
    totals = amounts.sum(axis=1)
    savings = table(0).sum(axis=1) - totals
    failures = [0.0, *(exact.expected_failures.all[index] + _random_rate(exact.case, index))]
    return [
        CashFlowYear(
            **dict(zip((*CATEGORIES, "investment"), row, strict=True)),
            year=year,
            total=totals[year],
            present_value=totals[year] / (1 + exact.case.discounting.rate) ** year,
            saving=savings[year],
            failures=failures[year],
        )
        for year, row in enumerate(amounts.tolist())
    ]


def _bar(swing: sensitivity.Swing, names: list[str]) -> TornadoBar:
    return TornadoBar(
        input=swing.name,
        alternative=names[swing.given_by] if swing.given_by else None,
        range="p10_to_p90" if swing.uncertain else "plus_minus_20_percent",
        low=swing.ends[0],
        high=swing.ends[1],
        saving_at_low=swing.savings[0],
        saving_at_high=swing.savings[1],
    )


def _comparisons(study: Study, exact: _Exact, totals: Floats) -> list[Comparison]:
    costs = exact.mean
    by_investment = sorted(range(1, len(costs)), key=lambda index: costs[index].investment)
    pairs = [(larger, smaller) for smaller, larger in combinations(by_investment, 2)]
    return [
        Comparison(
            name=study.names[larger],
            against=study.names[smaller],
            extra_investment=costs[larger].investment - costs[smaller].investment,
            mean_saving=costs[smaller].total - costs[larger].total,
            probability_cheaper=float(np.mean(totals[larger] < totals[smaller])),
            irr=irr,
        )
        for (larger, smaller), irr in zip(pairs, exact.irr(pairs), strict=True)
    ]
