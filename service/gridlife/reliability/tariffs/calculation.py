"""The cost of one interruption, or of a series of them within one disturbance."""

import math
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy.orm import Session

from gridlife.core.parameters import store
from gridlife.engine.arrays import Floats
from gridlife.kit.schemas import Notice, ParameterChoice
from gridlife.reliability.tariffs.notices import notice
from gridlife.reliability.tariffs.pricing import Tariff, freeze
from gridlife.reliability.tariffs.request import (
    InterruptionCost,
    InterruptionCostRequest,
    TariffGroupCost,
)
from gridlife.reliability.tariffs.shipped import TARIFFS


@dataclass(frozen=True)
class _Stretch:
    """Time without supply, and its shares of the calendar if its start is known."""

    hours: float
    shares: tuple[Floats, Floats, Floats] | None


class _Event:
    def __init__(self, request: InterruptionCostRequest, tariff: Tariff) -> None:
        self.request, self.tariff = request, tariff
        self.distribution = request.distribution()
        switching = request.switching_minutes
        self.up_to = math.inf if switching is None else switching / 60
        self.spans = request.spans()
        self.parts = [self._stretch(*span) for span in self.spans]
        self.whole = self._stretch(0, self.spans[-1][1]) if self.parts[1:] else self.parts[0]

    def price(self, group: str, kw: float, *, compensation: bool) -> TariffGroupCost:
        request, tariff = self.request, self.tariff
        factors: list[float] | list[None] = [None] * 3
        if self.distribution:
            listed = tariff.listed_curve(group).expected(self.distribution, self.up_to)
            time_factor = tariff.timing_factor(group)
        else:
            # A series costs the sum of its parts, but no more than one unbroken interruption.
            timed, listed = min(self._cost(group, self.parts), self._cost(group, [self.whole]))
            time_factor = timed / listed if listed else self._time_factor(group, self.whole)
            if self.whole.shares and not request.further_interruptions:
                factors = tariff.factors_at(group, self.whole.shares)
        notified_factor = tariff.group(group).notified_factor if request.notified else 1
        return TariffGroupCost(
            group=group,
            reference_kw=kw,
            listed_cost_per_kw=listed,
            month_factor=factors[0],
            day_factor=factors[1],
            hour_factor=factors[2],
            time_factor=time_factor,
            notified_factor=notified_factor,
            cost=kw * listed * time_factor * notified_factor * tariff.frozen.price_factor,
            compensation_per_customer=self._payment(group, needed=compensation),
        )

    def _stretch(self, begin: float, end: float) -> _Stretch:
        start, hours = self.request.start, end - begin
        if start is None:
            return _Stretch(hours, None)
        return _Stretch(hours, self.tariff.calendar.shares(start + timedelta(hours=begin), hours))

    def _time_factor(self, group: str, stretch: _Stretch) -> float:
        if stretch.shares is None:
            return self.tariff.timing_factor(group)
        return math.prod(self.tariff.factors_at(group, stretch.shares))

    def _cost(self, group: str, stretches: list[_Stretch]) -> tuple[float, float]:
        """Per kW, with the time factors and without."""
        listed = self.tariff.listed_curve(group)([each.hours for each in stretches])
        timed = listed @ [self._time_factor(group, each) for each in stretches]
        return float(timed), float(listed.sum())

    def _payment(self, group: str, *, needed: bool) -> float | None:
        rule = self.tariff.compensation_rule(group, notified=self.request.notified)
        if rule is None:
            return 0
        yearly = self.tariff.network_tariff(group)
        if yearly is None and not needed and any(s.share_of_network_tariff for s in rule.steps):
            return None
        curve = self.tariff.compensation_curve(group)
        if self.distribution:
            return curve.expected(self.distribution, self.up_to)
        periods = [self.spans[0]]
        for begin, end in self.spans[1:]:
            opened, closed = periods[-1]
            soon = round(begin - closed, 9) < rule.restored_after_hours
            if soon and (not rule.starts_unbroken or curve(closed - opened) > 0):
                periods[-1] = (opened, end)
            else:
                periods.append((begin, end))
        paid = float(curve([end - begin for begin, end in periods]).sum())
        cap = rule.cap_share_of_network_tariff
        if rule.cap_per == "year" and cap is not None and yearly is not None:
            return min(paid, cap * yearly)
        return paid


def calculate(session: Session, request: InterruptionCostRequest) -> InterruptionCost:
    content, name, version = request.tariff_content, "in the request", None
    if content is None:
        choice = ParameterChoice(name=request.tariff, version=request.tariff_version)
        content, version = store.load(session, TARIFFS, choice, "tariff")
        name = request.tariff
    frozen = freeze(name, content, request, request.timing, field="")
    shares = {request.group: 1.0} if request.group else request.mix or {}
    given = request.customers
    customers = dict.fromkeys(shares, given) if isinstance(given, int) else given or {}
    frozen.check(shares, "group" if request.group else "mix", compensation=False)
    frozen.check(customers, "customers", compensation=False)

    event = _Event(request, frozen.build())
    groups = [
        event.price(
            group,
            request.reference_kw * shares.get(group, 0),
            compensation=group in customers or not content.groups,
        )
        for group in dict.fromkeys([*shares, *customers])
    ]
    paid = sum(customers.get(g.group, 0) * (g.compensation_per_customer or 0) for g in groups)
    return InterruptionCost(
        cost=sum(group.cost for group in groups),
        compensation=None if given is None else paid,
        currency=content.currency,
        price_year=frozen.price_year,
        price_factor=frozen.price_factor,
        groups=groups,
        tariff=version,
        warnings=_warnings(request, event.tariff, groups),
    )


def _warnings(
    request: InterruptionCostRequest, tariff: Tariff, groups: list[TariffGroupCost]
) -> list[Notice]:
    warnings = [] if tariff.groups else tariff.frozen.warnings()
    if request.start and not tariff.is_valid_at(request.start):
        day = tariff.calendar.day_of(request.start).isoformat()
        warnings.append(notice("tariff_not_in_force", tariff=tariff.frozen.name, date=day))
    if request.customers and not tariff.frozen.content.compensation:
        warnings.append(notice("no_compensation_rules", tariff=tariff.frozen.name))
    for each in groups:
        rule = tariff.compensation_rule(each.group)
        capped = rule is not None and rule.cap_share_of_network_tariff is not None
        if each.compensation_per_customer and capped and tariff.network_tariff(each.group) is None:
            warnings.append(notice("compensation_not_capped", group=each.group))
    return warnings
