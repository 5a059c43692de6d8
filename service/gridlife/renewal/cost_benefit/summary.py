"""Puts the exact figures and the simulated outcomes together into a result."""

import math
from itertools import combinations

import numpy as np

from gridlife.engine import dated_work, expectation, money, sensitivity
from gridlife.engine.arrays import Floats, Singles, finite
from gridlife.engine.case import Case
from gridlife.engine.expectation import CATEGORIES, OptionCosts
from gridlife.renewal.cost_benefit import advice, spreads
from gridlife.renewal.cost_benefit.condition import summary as by_condition
from gridlife.renewal.cost_benefit.result import (
    AlternativeComparison,
    AlternativeResult,
    Assumptions,
    CashFlowYear,
    CostBenefitActionResult,
    CostBenefitResult,
    Costs,
    FailureCounts,
    FailureTypeResult,
    FirstFailure,
    TornadoBar,
)
from gridlife.renewal.cost_benefit.study import Study
from gridlife.renewal.cost_benefit.timing import with_timing


class _Exact:
    """All that is found without simulation. Each list has an entry for each alternative."""

    def __init__(self, case: Case, years: int) -> None:
        """`years` is the horizon that is shown. Under upkeep the case goes on past it."""
        self.case, self.years = case, years
        self.mean_failures = expectation.mean_failures(case)
        self.whole = expectation.all_costs(case, self.mean_failures)
        self.mean = self.expected = self.whole
        if case.spreadsheet:
            self.expected = expectation.all_costs(case, expectation.point_estimate_failures(case))
        self.flows = self._whole_flows = [self._flows(costs) for costs in self.expected]
        self.residual_values: list[float] = []
        if case.upkeep:
            folded = [
                expectation.folded(c, self.whole[0], case.discounting, years) for c in self.whole
            ]
            self.mean = self.expected = [costs for costs, _ in folded]
            self.residual_values = [value for _, value in folded]
            self.flows = [self._flows(costs) for costs in self.expected]

    def investment(self, index: int, works: Floats) -> tuple[float, float]:
        """As paid, and its residual value."""
        case, option = self.case, self.case.options[index]
        if case.upkeep:
            within = self.whole[index].investments * case.payments[index].weights
            return float(within[: self.years + 1].sum()), self.residual_values[index]
        paid = case.means[option.inputs["investment"]]
        paid += sum(row[1] for row, work in zip(works, option.works, strict=True) if work.life)
        return paid, paid - self.mean[index].investment

    def _flows(self, costs: OptionCosts) -> Floats:
        """In each year's prices: a column for each year from 0; the categories, then investment."""
        running = np.column_stack([costs.today, costs.yearly])
        levels = np.append(1.0, self.case.discounting.price_levels)[: running.shape[1]]
        return np.asarray(np.vstack([running, costs.investments]) * levels)

    def irr(self, pairs: list[tuple[int, int]]) -> list[float | None]:
        """Of choosing the first of each pair over the second."""
        yearly = np.sum(self._whole_flows, axis=1)
        chosen, other = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
        savings = yearly[other] - yearly[chosen]
        rates = money.irr(-savings[:, 0], savings[:, 1:])
        works = np.array([bool(option.works or option.plan) for option in self.case.options])
        if (dated := works[chosen] | works[other]).any():
            rates[dated] = dated_work.rate_of_return(savings[dated], self.case.discounting.rate)
        return [finite(rate) for rate in rates]


def summarise(study: Study, totals: Floats, rates: Singles) -> CostBenefitResult:
    """`totals` and `rates` have a row for each alternative and a column for each iteration.

    Under upkeep, `totals` goes on with their means given each iteration's models.
    """
    inputs, priced = study.inputs, study.inputs.interruptions
    exact, outlooks = _Exact(study.case, inputs.economics.horizon_years), advice.outlooks(study)
    totals, given_models = np.split(totals, [len(study.names)])
    alternatives = _alternatives(study, exact, totals, rates)
    for option, own in zip(alternatives, given_models, strict=False):
        option.expected_saving = spreads.spread(given_models[study.case.reference] - own)
    recommendation = advice.recommend(alternatives, totals, study.case.reference)
    result = CostBenefitResult(
        method=inputs.method,
        expected_kind="point_estimate" if study.case.spreadsheet else "exact_expectation",
        parameter_uncertainty=any(study.likely.values()) or bool(inputs.condition),
        currency=inputs.economics.currency,
        iterations=inputs.iterations,
        seed=inputs.seed,
        line=inputs.line,
        component_count=sum(component.count for component in inputs.components),
        reference=inputs.reference,
        recommendation=recommendation,
        alternatives=alternatives,
        comparisons=_comparisons(study, exact, totals),
        worst_components=advice.worst_components(study, outlooks),
        components=outlooks,
        surveys=by_condition.surveys(study, alternatives),
        assumptions=Assumptions(
            economics=inputs.economics,
            operation=inputs.operation,
            lifetime_models=list(study.models.values()),
            wear_outage=inputs.lifetime_models.wear_outage,
            random_outage=inputs.lifetime_models.random_outage,
            grade_bands=inputs.grade_bands,
            interruption_cost=priced.basis(study.names, study.case) if priced else None,
            condition=by_condition.basis(study),
        ),
        sources=inputs.sources,
        parameters=inputs.parameters,
        warnings=advice.warnings(study, alternatives, recommendation),
    )
    return with_timing(study, result, exact.whole)


def _alternatives(
    study: Study, exact: _Exact, totals: Floats, rates: Singles
) -> list[AlternativeResult]:
    case, components = study.case, study.inputs.components
    reference = case.reference
    irrs = exact.irr([(index, reference) for index in range(len(study.names))])
    cheapest = spreads.probability_cheapest(list(totals))
    tornadoes = sensitivity.tornadoes(case, exact.mean_failures)
    first_failures = _first_failures(case, exact.years)
    means = [_by_category(costs) for costs in exact.mean]
    factor = study.inputs.economics.disproportion_factor
    results = []
    for index, name in enumerate(study.names):
        works = case.payments[index].by_work(case.means)
        paid, residual = exact.investment(index, works)
        results.append(
            AlternativeResult(
                name=name,
                expected=_by_category(exact.expected[index]),
                mean_cost=means[index],
                mean_saving=means[reference].total - means[index].total,
                irr=irrs[index],
                irr_distribution=spreads.irr_distribution(rates[index]),
                saving=spreads.saving(totals[reference] - totals[index]),
                total_cost=spreads.spread(totals[index]),
                probability_cheapest=cheapest[index],
                investment=paid,
                residual_value=residual,
                upkeep=by_condition.upkeep(study, index),
                replaced_components=sum(
                    components[row].count for row in study.timelines[index].replaced
                ),
                grade_5_left=sum(advice.dangerous_left(study, index).values()),
                actions=_actions(study, index, works),
                failure_cost=exact.mean[index].failure_cost,
                failure_types=_failure_types(study, exact.mean[index]),
                failures=_failure_counts(exact, index),
                first_failure=first_failures[index],
                cash_flow=_cash_flow(exact, index),
                tornado=[_bar(swing, study.names) for swing in tornadoes[index]],
                alarp=advice.alarp(means[reference], means[index], factor)
                if factor and index != reference
                else None,
            )
        )
    return results


def _by_category(costs: OptionCosts) -> Costs:
    running = dict(zip(CATEGORIES, costs.present_values.tolist(), strict=True))
    return Costs(**running, investment=costs.investment, total=costs.total)


def _actions(study: Study, index: int, works: Floats) -> list[CostBenefitActionResult]:
    actions = study.inputs.alternatives[index - 1].actions if index else []
    return [
        CostBenefitActionResult(
            kind=action.kind,
            name=action.name,
            years=list(action.years(study.case.discounting.horizon)),
            cost=paid,
            present_value=net,
            residual_value=0.0 if study.case.upkeep else gross - net,
            notified_outage_cost=outages,
            replaced_components=done.replaced.total(),
            removed_components=done.removed.total(),
            added_components=done.added.total(),
            improved_components=done.improved.total(),
        )
        for action, done, (paid, gross, net, outages) in zip(
            actions, study.timelines[index].done, works.tolist(), strict=True
        )
    ]


def _failure_types(study: Study, costs: OptionCosts) -> list[FailureTypeResult]:
    return [
        FailureTypeResult(
            name=own.name, failures=yearly.sum(), failures_per_year=yearly.tolist(), cost=cost
        )
        for own, yearly, cost in zip(
            study.inputs.failure_types, costs.typed_failures, costs.typed_costs, strict=True
        )
    ]


def _failure_counts(exact: _Exact, index: int) -> FailureCounts:
    case, failures, horizon = exact.case, exact.mean_failures, exact.years
    option, outages = case.options[index], float(failures.outages[index, :horizon].sum())
    km_years = case.length_km * horizon
    return FailureCounts(
        wear=float(failures.all[index, :horizon].sum()),
        wear_outages=outages,
        random=math.fsum(case.random_failures(option, case.means)[:horizon]),
        series=0.0 if option.series is None else float(option.series[:, :horizon].sum()),
        wear_outages_per_100_km_year=100 * outages / km_years if km_years else None,
    )


def _first_failures(case: Case, horizon: int) -> list[FirstFailure]:
    quantiles = expectation.first_failure_quantiles(case, spreads.PERCENTILES)
    quantiles[quantiles > horizon] = np.nan
    by_year = expectation.first_failure_probability(case, case.discounting.years[:horizon])
    return [
        FirstFailure(
            p5_years=finite(p5),
            p50_years=finite(p50),
            p95_years=finite(p95),
            probability_by_year=probabilities.tolist(),
        )
        for (p5, p50, p95), probabilities in zip(quantiles, by_year, strict=True)
    ]


def _cash_flow(exact: _Exact, index: int) -> list[CashFlowYear]:
    amounts = exact.flows[index].T
    totals = amounts.sum(axis=1)
    savings = exact.flows[exact.case.reference].sum(axis=0) - totals
    failures = [0.0, *exact.expected[index].failures]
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
        range="wide"
        if swing.wide
        else "p10_to_p90"
        if swing.uncertain
        else "plus_minus_20_percent",
        low=swing.ends[0],
        high=swing.ends[1],
        saving_at_low=swing.savings[0],
        saving_at_high=swing.savings[1],
    )


def _comparisons(study: Study, exact: _Exact, totals: Floats) -> list[AlternativeComparison]:
    costs = exact.whole
    others = [index for index in range(len(costs)) if index != study.case.reference]
    by_investment = sorted(others, key=lambda index: costs[index].investment)
    pairs = [(larger, smaller) for smaller, larger in combinations(by_investment, 2)]
    return [
        AlternativeComparison(
            name=study.names[larger],
            against=study.names[smaller],
            extra_investment=costs[larger].investment - costs[smaller].investment,
            mean_saving=costs[smaller].total - costs[larger].total,
            probability_cheaper=float(np.mean(totals[larger] < totals[smaller])),
            irr=irr,
        )
        for (larger, smaller), irr in zip(pairs, exact.irr(pairs), strict=True)
    ]
