"""The best replacement age of every asset in a fleet."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from gridlife.core.jobs.kinds import Progress
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.replacement_age.fleet_schemas import (
    FleetInputs,
    FleetReplacementAssetResult,
    FleetReplacementResult,
    FleetReplacementTotals,
    Unit,
)
from gridlife.lifetimes.replacement_age.notices import notice
from gridlife.lifetimes.replacement_age.optimum import optima, saves_little, years_left
from gridlife.lifetimes.replacement_age.schemas import ReplacementOptimum


def run(inputs: FleetInputs, progress: Progress) -> FleetReplacementResult:
    rows_by_lifetime: dict[int, list[int]] = defaultdict(list)
    for row, unit in enumerate(inputs.assets):
        rows_by_lifetime[unit.lifetime_index].append(row)
    best: dict[int, ReplacementOptimum] = {}
    for index, rows in rows_by_lifetime.items():
        progress(0.9 * index / len(rows_by_lifetime))
        units = [inputs.assets[row] for row in rows]
        preventive, failure, share = np.array(
            [(unit.preventive_cost, unit.failure_cost, unit.outage_share) for unit in units]
        ).T
        wear_out = share * failure + (1 - share) * preventive
        lifetime = inputs.lifetimes[index].build()
        found = optima(lifetime, inputs.rates.continuous_rate, preventive, wear_out)
        best.update(zip(rows, found, strict=True))
    assets = [_judged(unit, best[row]) for row, unit in enumerate(inputs.assets)]
    return FleetReplacementResult(
        rates=inputs.rates,
        as_of=inputs.as_of,
        totals=totals(assets),
        assets=assets,
        lifetimes=inputs.lifetimes,
        parameters=inputs.parameters,
        warnings=[*_warnings(assets, inputs.oldest_observed_years), *inputs.warnings],
    )


def _judged(unit: Unit, best: ReplacementOptimum) -> FleetReplacementAssetResult:
    left = years_left(best, unit.age_years)
    if unit.grade == 5:
        status, left = "dangerous", 0.0
    elif best.policy == "run_to_failure":
        status = "run_to_failure"
    elif left is None:
        status = "age_unknown"
    else:
        status = "not_due" if left else "due"
    return FleetReplacementAssetResult.model_validate(
        vars(unit) | vars(best) | {"status": status, "years_left": left}
    )


def totals(assets: Sequence[FleetReplacementAssetResult]) -> FleetReplacementTotals:
    counts: Counter[str] = Counter()
    for asset in assets:
        counts[asset.status] += asset.count
    return FleetReplacementTotals(
        count=counts.total(),
        dangerous=counts["dangerous"],
        due=counts["due"],
        not_due=counts["not_due"],
        run_to_failure=counts["run_to_failure"],
        age_unknown=counts["age_unknown"],
        cost_due=sum(a.count * a.preventive_cost for a in assets if a.years_left == 0),
        annual_cost=sum(a.count * a.annual_cost for a in assets),
        run_to_failure_annual_cost=sum(a.count * a.run_to_failure_annual_cost for a in assets),
        annual_saving=sum(a.count * a.annual_saving for a in assets),
    )


def _warnings(
    assets: Sequence[FleetReplacementAssetResult], oldest: dict[int, float]
) -> Iterator[Notice]:
    concerned = {
        "grade_5": (a for a in assets if a.status == "dangerous"),
        "grades_not_used": (a for a in assets if a.grade not in (None, 5)),
        "age_unknown": (a for a in assets if a.status == "age_unknown"),
        "age_beyond_records": (
            a for a in assets if (a.optimal_age_years or 0) > oldest.get(a.lifetime_index, np.inf)
        ),
        "small_savings": filter(saves_little, assets),
    }
    for code, found in concerned.items():
        if count := sum(asset.count for asset in found):
            yield notice(code, count=count)
