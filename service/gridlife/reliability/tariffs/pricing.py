"""From a chosen tariff to prices: what calculations and analyses call."""

from collections.abc import Iterable, Mapping
from datetime import datetime

import numpy as np
from numpy.typing import ArrayLike
from sqlalchemy.orm import Session

from gridlife.core.parameters import store
from gridlife.engine.arrays import Floats
from gridlife.engine.tariffs import Curve, blend, edge
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice, ParameterVersion, Schema
from gridlife.reliability.tariffs.calendar import Calendar
from gridlife.reliability.tariffs.notices import notice
from gridlife.reliability.tariffs.schemas import (
    EVERYONE,
    TariffChoice,
    TariffCompensation,
    TariffContent,
    TariffGroup,
    TariffTerms,
    Timing,
)
from gridlife.reliability.tariffs.shipped import TARIFFS

Customers = str | Mapping[str, float]
"""A group, or groups with weights: shares, kW or numbers of customers."""


class FrozenTariff(Schema):
    """A tariff and its terms, as a job keeps them."""

    name: str
    content: TariffContent
    price_factor: float = 1
    price_year: int | None = None
    """Of the costs; unknown when a price index was given."""
    timing: Timing = "year_average"
    month_weights: list[float] | None = None
    annual_network_tariff: dict[str, float] = {}
    field: str = "tariff"
    """Where in the request the terms were given, for errors."""

    def build(self) -> "Tariff":
        return Tariff(self)

    def check(self, groups: Iterable[str], field: str, *, compensation: bool = True) -> None:
        """Refuse, before a job starts, groups that this tariff cannot price."""
        tariff = self.build()
        for group in sorted(set(groups)):
            if self.content.groups:
                tariff.group(group, field)
            if compensation:
                tariff.compensation_curve(group)

    def warnings(self) -> list[Notice]:
        """What an analysis that uses the tariff should pass on."""
        if not self.content.groups:
            return [notice("no_cost_rates", tariff=self.name)]
        if self.price_year and self.price_year == self.content.price_year:
            return [
                notice("tariff_prices_not_indexed", tariff=self.name, price_year=self.price_year)
            ]
        return []


class Tariff:
    """Prices. Costs include the price index and the timing; compensation includes neither."""

    def __init__(self, frozen: FrozenTariff) -> None:
        content = frozen.content
        self.frozen = frozen
        self.groups = list(content.groups)
        self.currency = content.currency
        self.prices_reference_load = content.priced_load == "reference"
        """Multiply by the load at the reference time if true, else by the average load."""
        self.calendar = Calendar(
            content.time_zone,
            tuple(content.holidays.dates),
            tuple(content.holidays.days_from_easter),
        )
        self._costs: dict[tuple[str, bool], Curve] = {}
        self._payments: dict[str, Curve] = {}

    def cost_per_kw(self, group: Customers, hours: ArrayLike, *, notified: bool = False) -> Floats:
        return self.curve(group, notified=notified)(hours)

    def compensation_per_customer(
        self, group: Customers, hours: ArrayLike, *, notified: bool = False
    ) -> Floats:
        return self.compensation_curve(group, notified=notified)(hours)

    def curve(self, group: Customers, *, notified: bool = False) -> Curve:
        """Cost per kW by duration; with kW as the weights, the whole cost."""
        if not isinstance(group, str):
            return blend((w, self.curve(name, notified=notified)) for name, w in group.items())
        if (group, notified) not in self._costs:
            factor = self.frozen.price_factor * self.timing_factor(group)
            factor *= self.group(group).notified_factor if notified else 1
            self._costs[group, notified] = self.listed_curve(group).scaled(factor)
        return self._costs[group, notified]

    def listed_curve(self, group: str) -> Curve:
        """Cost per kW as the tariff lists it, before any factor."""
        rates = self.group(group)
        if rates.brackets is None:
            return Curve.line(rates.per_kw or 0, rates.per_kwh or 0)
        return Curve.of(
            (edge(b.from_minutes / 60), b.per_kw - b.per_kwh * b.shift_hours, b.per_kwh)
            for b in rates.brackets
        )

    def timing_factor(self, group: str) -> float:
        """The mean product of the month, day and hour factors, when the time is not known."""
        if self.frozen.timing == "reference":
            return 1.0
        months, days, hours = self._tables(group)
        shares = self.calendar.year_shares(self.frozen.month_weights)
        return float(months @ shares @ days * hours.mean())

    def factors_at(self, group: str, shares: tuple[Floats, Floats, Floats]) -> list[float]:
        """The month, day and hour factors, each weighted by `Calendar.shares`."""
        return [float(a @ b) for a, b in zip(self._tables(group), shares, strict=True)]

    def is_valid_at(self, moment: datetime) -> bool:
        content, day = self.frozen.content, self.calendar.day_of(moment)
        return (content.valid_from_date or day) <= day <= (content.valid_to_date or day)

    def group(self, name: str, field: str = "group") -> TariffGroup:
        groups = self.frozen.content.groups
        if not groups:
            return TariffGroup(per_kw=0)
        if name not in groups:
            raise unknown("customer group", name, groups, field=field)
        return groups[name]

    def compensation_rule(self, group: str, *, notified: bool = False) -> TariffCompensation | None:
        rules = self.frozen.content.compensation
        rule = rules.get(group, rules.get(EVERYONE))
        return rule if rule and (rule.paid_when_notified or not notified) else None

    def network_tariff(self, group: str) -> float | None:
        given = self.frozen.annual_network_tariff
        return given.get(group, given.get(EVERYONE))

    def compensation_curve(self, group: Customers, *, notified: bool = False) -> Curve:
        """Payment per customer by duration; with numbers of customers as weights, the sum."""
        if not isinstance(group, str):
            return blend(
                (w, self.compensation_curve(name, notified=notified)) for name, w in group.items()
            )
        rule = self.compensation_rule(group, notified=notified)
        if rule is None:
            return Curve.line()
        if group not in self._payments:
            self._payments[group] = self._payment(group, rule)
        return self._payments[group]

    def _payment(self, group: str, rule: TariffCompensation) -> Curve:
        yearly = self.network_tariff(group)
        if yearly is None and any(step.share_of_network_tariff for step in rule.steps):
            raise Invalid(
                f"the tariff {self.frozen.name} pays a share of what a customer pays for the "
                f"network in a year. Give that amount for the group {group!r}.",
                code="network_tariff_needed",
                field=f"{self.frozen.field}.annual_network_tariff".lstrip("."),
            )
        steps = []
        for step in rule.steps:
            lump = max(step.amount, step.share_of_network_tariff * (yearly or 0))
            start = edge(step.from_hours, included=step.limit_included)
            piece = (start, lump - step.amount_per_hour * step.from_hours, step.amount_per_hour)
            steps.append((1.0, Curve.of([(edge(0), 0, 0), piece])))
        if yearly is None or rule.cap_share_of_network_tariff is None:
            return blend(steps)
        return blend(steps).capped(rule.cap_share_of_network_tariff * yearly)

    def _tables(self, group: str) -> tuple[Floats, Floats, Floats]:
        rates = self.group(group)
        days = rates.day_factors
        return (
            np.array(rates.month_factors),
            np.array([days.weekday, days.saturday, days.sunday_or_holiday]),
            np.array(rates.hour_factors),
        )


def freeze(
    name: str, content: TariffContent, terms: TariffTerms, timing: Timing, field: str = "tariff"
) -> FrozenTariff:
    factor, year = 1.0, content.price_year
    if terms.price_index:
        factor, year = terms.price_index.current / terms.price_index.base, None
    elif terms.price_year and terms.price_year != year:
        indices = content.price_indices
        if year is None or year not in indices or terms.price_year not in indices:
            raise Invalid(
                f"the tariff {name} has no price index that leads to {terms.price_year}. "
                "Give price_index, or publish the tariff with the years in price_indices.",
                code="unknown_price_year",
                field=f"{field}.price_year".lstrip("."),
            )
        factor, year = indices[terms.price_year] / indices[year], terms.price_year
    yearly = terms.annual_network_tariff
    by_group = {} if yearly is None else yearly if isinstance(yearly, dict) else {EVERYONE: yearly}
    if content.groups and (strangers := set(by_group) - {EVERYONE, *content.groups}):
        where = f"{field}.annual_network_tariff".lstrip(".")
        raise unknown("customer group", min(strangers), content.groups, field=where)
    return FrozenTariff(
        name=name,
        content=content,
        price_factor=factor,
        price_year=year,
        timing=timing,
        month_weights=terms.month_weights,
        annual_network_tariff=by_group,
        field=field,
    )


def resolve(
    session: Session, choice: TariffChoice, field: str = "tariff"
) -> tuple[FrozenTariff, ParameterVersion]:
    content, version = store.load(session, TARIFFS, choice, field)
    return freeze(choice.name, content, choice, choice.timing, field), version
