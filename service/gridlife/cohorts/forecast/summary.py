"""The engine's flows as yearly rows, totals and a present value."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gridlife.assets.catalogue.schemas import Unit
from gridlife.cohorts.forecast.model import Model, rated_quantity
from gridlife.cohorts.forecast.result import CohortForecast, ForecastYear, UnitTotal
from gridlife.engine.arrays import Floats, finite
from gridlife.engine.cohorts.forecast import Flows, priced
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.money import Discounting


def failures_per_unit_year(total: Flows, unit: Unit) -> Floats:
    return _ratio(total.failures, total.stock[:-1] * rated_quantity(unit))


class Summary:
    """Of one run of the engine."""

    def __init__(self, model: Model, flows: Flows) -> None:
        self.model, self.flows, self.inputs = model, flows, model.inputs
        renewals = _if_given(flows.renewed, model.renewal_price)
        repairs = _if_given(flows.failures, model.repair_price)
        self.amounts = {
            "renewal_cost": renewals,
            "repair_cost": repairs,
            "cost": renewals if np.isnan(model.repair_price).all() else renewals + repairs,
            "crew_hours": _if_given(flows.renewed, model.renewal_hours),
        }

    def projection(self) -> dict[str, Any]:
        """The fields of a `Projection`."""
        inputs = self.inputs
        totals = [self._total(unit, rows) for unit, rows in self.model.rows.items()]
        amounts = {name: each.sum(axis=0) for name, each in self.amounts.items()}
        # The kernel discounts to the start of a year from its end; the first year's costs are now.
        money = Discounting(inputs.discount_rate, 0.0, inputs.horizon_years)
        return {
            "years": totals[0].years if len(totals) == 1 else self._rows(amounts),
            "totals": totals,
            "present_value": finite(
                float(money.present_value(amounts["cost"]) / money.weight(1.0))
            ),
        }

    def cohorts(self, lifetimes: Sequence[Lifetime]) -> list[CohortForecast]:
        return [
            CohortForecast(
                name=cohort.name,
                unit=cohort.unit,
                replaced_by=cohort.replaced_by,
                quantity=float(self.flows.stock[row, 0]),
                mean_life_years=lifetime.mean,
                t50_years=float(lifetime.quantile(np.array(0.5))),
                t10_years=float(lifetime.quantile(np.array(0.9))),
                years=self._years(cohort.unit, [row]),
            )
            for row, (cohort, lifetime) in enumerate(
                zip(self.model.cohorts, lifetimes, strict=True)
            )
        ]

    def _total(self, unit: Unit, rows: list[int]) -> UnitTotal:
        total, target = self.flows.total(rows), self.inputs.target
        first_under = None
        if target is not None and target.unit == unit and target.failures_per_unit_year is not None:
            under = failures_per_unit_year(total, unit) < target.failures_per_unit_year * (
                1 - 1e-12
            )
            first_under = self.inputs.first_year + int(under.argmax()) if under.any() else None
        return UnitTotal(
            unit=unit,
            quantity=float(total.stock[0]),
            years=self._years(unit, rows),
            total_need=float(total.need.sum()),
            peak_year=self.inputs.first_year + int(total.need.argmax()),
            peak_need=float(total.need.max()),
            end_backlog=float(total.backlog[-1]),
            end_mean_residual_life_years=finite(_ratio(total.life_left, total.stock)[-1]) or 0.0,
            first_year_under_target=first_under,
        )

    def _years(self, unit: Unit, rows: list[int]) -> list[ForecastYear]:
        total = self.flows.total(rows)
        stock = total.stock[:-1]
        return self._rows(
            {
                "need": total.need,
                "re_renewal": total.re_renewal,
                "renewed": total.renewed,
                "backlog": total.backlog,
                "stock": stock,
                "original_stock": total.original_stock[:-1],
                "renewal_rate_percent": 100 * _ratio(total.need, stock),
                "mean_age_years": _ratio(total.age_sum[:-1], stock),
                "mean_residual_life_years": _ratio(total.life_left[:-1], stock),
                "failures": total.failures,
                "failures_per_unit_year": failures_per_unit_year(total, unit),
                **{name: each[rows].sum(axis=0) for name, each in self.amounts.items()},
            }
        )

    def _rows(self, columns: dict[str, Floats]) -> list[ForecastYear]:
        table = np.array(list(columns.values())).T + 0.0  # no negative zeros
        cells = table.astype(object)
        cells[~np.isfinite(table)] = None
        blank = dict.fromkeys(ForecastYear.model_fields)
        return [
            ForecastYear.model_validate(
                blank | dict(zip(columns, row, strict=True)) | {"year": year}
            )
            for year, row in enumerate(cells.tolist(), self.inputs.first_year)
        ]


def _if_given(quantity: Floats, per_unit: Floats) -> Floats:
    """Unknown throughout if no cohort has the figure."""
    return quantity * np.nan if np.isnan(per_unit).all() else priced(quantity, per_unit)


def _ratio(above: Floats, below: Floats) -> Floats:
    unknown = np.full(len(above), np.nan)
    return np.asarray(np.divide(above, below, out=unknown, where=below > 1e-200))
