"""What the report calls the things in a request and a result."""

import re

from gridlife.kit.locale import Locale, Phrase
from gridlife.renewal.cost_benefit.amounts import Money, NormalAmount, UniformAmount
from gridlife.renewal.cost_benefit.request import BASELINE

CATEGORIES: dict[str, Phrase] = {
    "investment": Phrase("Investment"),
    "interruptions": Phrase("Outages"),
    "operations": Phrase("Upkeep"),
    "losses": Phrase("Energy loss"),
    "safety": Phrase("Safety"),
    "environment": Phrase("Environment"),
}

INPUTS: dict[str, Phrase] = {
    "horizon_years": Phrase("Period"),
    "discount_rate": Phrase("Discount rate"),
    "inflation": Phrase("Inflation"),
    "load_growth": Phrase("Yearly growth in energy loss"),
    "energy_price_per_kwh": Phrase("Energy price per kWh"),
    "repair_cost_per_hour": Phrase("Repair cost per hour"),
    "material_cost_per_failure": Phrase("Material cost per failure"),
    "inspection_cost_per_km": Phrase("Inspection cost per km"),
    "survey_cost_per_km": Phrase("Condition survey cost per km"),
    "disproportion_factor": Phrase("Highest cost accepted per unit of risk removed"),
    "energy_loss_kwh": Phrase("Energy loss per year"),
    "interruption_cost_per_hour": Phrase("Outage cost per hour, customers awaiting repair"),
    "upstream_cost_per_hour": Phrase("Outage cost per hour, rest of the feeder"),
    "switching_minutes": Phrase("Time to reconnect the rest of the feeder"),
    "tariff": Phrase("Tariff"),
    "customer_mix": Phrase("Customers without supply"),
    "network": Phrase("Network"),
    "network_edits": Phrase("Changes to the network"),
    "interruption_cost": Phrase("Cost of outages by the tariff"),
    "inspection_interval_years": Phrase("Inspection"),
    "survey_interval_years": Phrase("Condition survey"),
    "random_failures_per_year": Phrase("Faults per year from trees, lightning and the like"),
    "safety": Phrase("Harm to people"),
    "safety.value": Phrase("Cost of harm to people"),
    "safety.probability": Phrase("Chance of harm to people"),
    "environment": Phrase("Harm to the environment"),
    "environment.value": Phrase("Cost of harm to the environment"),
    "environment.probability": Phrase("Chance of harm to the environment"),
    "investment": Phrase("Investment"),
    "economic_life_years": Phrase("Economic life"),
    "lifetime": Phrase("Components' lifetimes"),
    "outage_duration": Phrase("Length of outages"),
    "outage_share": Phrase("Share of wear failures that cause an outage"),
    "unplanned_cost_factor": Phrase("Unplanned replacement, times the planned price"),
    "hazard_per_grade": Phrase("Rise in the chance of an outage for each grade"),
    "wear_outage_level": Phrase("Number of wear outages"),
    "covered_ratio": Phrase("Weather faults on covered line, against bare"),
    "failure_series": Phrase("Failures in the given series"),
    "cost": Phrase("Price"),
    "cost_per_km": Phrase("Price per km"),
    "cost_per_component": Phrase("Price per component"),
    "notified_outage.cost": Phrase("Cost of a notified outage"),
    "interruption_cost_per_event": Phrase("Outage cost per failure"),
    "repair_cost_per_event": Phrase("Repair cost per failure"),
}

ACTIONS: dict[str, Phrase] = {
    "single_replacements": Phrase("Single replacements"),
    "renovation": Phrase("Renovation"),
    "cabling": Phrase("Cabling"),
    "inspection": Phrase("Extra inspection"),
    "demolition": Phrase("Demolition"),
    "other": Phrase("Other work"),
}

GRADES: dict[int, Phrase] = {
    1: Phrase("as new"),
    2: Phrase("some degradation"),
    3: Phrase("widespread degradation"),
    4: Phrase("critical"),
    5: Phrase("immediate danger"),
}

_RATES = ("discount_rate", "inflation", "load_growth")
_FACTORS = (
    *("lifetime", "outage_duration", "outage_share"),
    *("interruption_cost", "failure_series", "wear_outage_level"),
)
_PATH = re.compile(r"(actions|failure_types)\[(\d+)]\.(?:operation\.)?(.+)")


class _UnderUpkeep(Locale):
    """The same language, in a report on the `condition` method."""


def of_method(t: Locale, method: str) -> Locale:
    """What to write a report with, for the baseline to have that method's name for it."""
    return _UnderUpkeep(t.lang) if method == "condition" else t


def under_upkeep(t: Locale) -> bool:
    return isinstance(t, _UnderUpkeep)


def is_doing_nothing(t: Locale, name: str) -> bool:
    return name == BASELINE and not under_upkeep(t)


def alternative_name(t: Locale, name: str) -> str:
    if name != BASELINE:
        return name
    return t("Leave it to upkeep") if under_upkeep(t) else t("Do nothing")


def quoted(t: Locale, name: str) -> str:
    return t.quote(alternative_name(t, name))


def reference(t: Locale, name: str) -> str:
    """What savings are measured from, to follow "than" or "compared with"."""
    return t("doing nothing") if is_doing_nothing(t, name) else quoted(t, name)


def when(t: Locale, year: int) -> str:
    return t("in year {year}", year=year) if year else t("today")


def action_name(t: Locale, kind: str, name: str | None) -> str:
    return name or t(ACTIONS[kind])


def input_name(t: Locale, name: str) -> str:
    if path := _PATH.fullmatch(name):
        of = t("action") if path[1] == "actions" else t("failure type")
        return f"{input_name(t, path[3])}, {of} {int(path[2]) + 1}"
    return t.named(INPUTS, name)


def input_value(t: Locale, name: str, value: float, currency: str, digits: int = 12) -> str:
    """A figure of the request with its unit, which its name gives away."""
    if path := _PATH.fullmatch(name):
        name = path[3]
    if name in (*_RATES, "covered_ratio") or name.endswith("probability"):
        return t.percent(float(f"{value:.{digits}g}"), None)
    if name in _FACTORS:
        if value == 1:
            return t("unchanged")
        return ("+" if value > 1 else "") + t.percent(value - 1)
    if name.endswith("interval_years"):
        if value == 0:
            return t("never")
        every = t("every {count} years", count=f"{value:g}")
        return t("every year") if value == 1 else every
    if name.endswith("_years"):
        return t.years(value)
    if name in ("random_failures_per_year", "disproportion_factor"):
        return t.brief(value, digits)
    if name in ("unplanned_cost_factor", "hazard_per_grade"):
        return f"× {t.brief(value, digits)}"
    units = {"energy_loss_kwh": "kWh", "switching_minutes": "min"}
    return t.measure(value, units.get(name, t.currency(currency)), digits)


def input_amount(t: Locale, name: str, amount: Money, currency: str) -> str:
    """As `input_value`, for a figure that may be a distribution."""

    def shown(value: float) -> str:
        return input_value(t, name, value, currency)

    if isinstance(amount, int | float):
        return shown(amount)
    if isinstance(amount, NormalAmount):
        return t(
            "about {mean}, typically off by {std} (normal)",
            mean=shown(amount.mean),
            std=shown(amount.std),
        )
    span = t("{low} to {high}", low=t.exact(amount.min), high=shown(amount.max))
    if isinstance(amount, UniformAmount):
        return t("{span}, all equally likely", span=span)
    mode = shown(amount.mode)
    if amount.distribution == "pert":
        return t("{span}, most likely {mode} (PERT-shaped spread)", span=span, mode=mode)
    return t("{span}, most likely {mode} (triangle-shaped spread)", span=span, mode=mode)
