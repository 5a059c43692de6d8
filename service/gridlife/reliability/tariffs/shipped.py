"""The tariffs that come with Gridlife."""

import json
from importlib.resources import files

from gridlife.core.parameters.store import ParameterKind
from gridlife.reliability.tariffs.schemas import (
    EVERYONE,
    TariffCompensation,
    TariffCompensationStep,
    TariffContent,
    TariffHolidays,
)

_NORWEGIAN_HOLIDAYS = TariffHolidays(
    dates=["01-01", "05-01", "05-17", "12-25", "12-26"],
    days_from_easter=[-3, -2, 0, 1, 39, 49, 50],
)


def _norwegian(name: str, **compensation: TariffCompensation) -> TariffContent:
    content = json.loads(
        (files("gridlife.reliability.tariffs") / "data" / f"{name}.json").read_bytes()
    )
    # Holiday homes are priced as households, and differ only in their compensation.
    content["groups"]["holiday_home"] = content["groups"]["household"]
    return TariffContent(**content, holidays=_NORWEGIAN_HOLIDAYS, compensation=compensation)


def _beyond_12_hours(amount: float, per_hour: float) -> TariffCompensation:
    return TariffCompensation(
        steps=[TariffCompensationStep(from_hours=12, amount=amount, amount_per_hour=per_hour)],
        cap_share_of_network_tariff=1,
        cap_per="year",
        restored_after_hours=2,
    )


def _swedish(least: float) -> TariffContent:
    first = TariffCompensationStep(
        from_hours=12, limit_included=True, amount=least, share_of_network_tariff=0.125
    )
    daily = [
        TariffCompensationStep(from_hours=24 * day, amount=least, share_of_network_tariff=0.25)
        for day in range(1, 13)
    ]
    rule = TariffCompensation(
        steps=[first, *daily],
        cap_share_of_network_tariff=3,
        paid_when_notified=False,
        restored_after_hours=2,
        starts_unbroken=True,
    )
    return TariffContent(
        currency="SEK",
        source=f"Compensation under the Swedish Electricity Act, at least {least:g} SEK a step.",
        time_zone="Europe/Stockholm",
        compensation={EVERYONE: rule},
    )


TARIFFS = ParameterKind(
    "tariffs",
    "What interruptions cost by customer group, and what customers are paid for long ones.",
    TariffContent,
    {
        "no-2017": _norwegian(
            "no-2017", household=_beyond_12_hours(500, 40), holiday_home=_beyond_12_hours(125, 10)
        ),
        "no-2012": _norwegian("no-2012"),
        "se-2014": _swedish(900),
        "se-2023": _swedish(1100),
    },
)
