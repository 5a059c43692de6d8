"""Units, names and spans of years in the reader's language."""

import re
from collections.abc import Iterable, Sequence

from gridlife.cohorts.forecast.result import ForecastYear, Projection, StrategyOutcome, UnitTotal
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Axis, Curve

_KINDS: dict[str, Phrase] = {
    "follow_curves": Phrase("Renew all that falls due"),
    "do_nothing": Phrase("Renew nothing"),
}
_GIVEN_NAMES = {
    "follow_curves": "follow the curves",
    "do_nothing": "do nothing",
    "capped": r"[\d .]+ ([A-Z]{3}|pieces|k?m) a year",
}
"""What the result calls a strategy that the user did not name."""
BANDS: dict[str, Phrase] = {
    "optimistic": Phrase("Longer lives (optimistic)"),
    "pessimistic": Phrase("Shorter lives (pessimistic)"),
}
COMPARED = Phrase("Compared curves")


def unit(t: Locale, code: str) -> str:
    return t("pieces") if code == "piece" else code


def quantity(t: Locale, value: float, code: str) -> str:
    return t.measure(value, unit(t, code))


def rate_unit(t: Locale, code: str) -> str:
    if code == "piece":
        return t("per piece and year")
    return t("per km and year")


def a_year(t: Locale, amount: str) -> str:
    return t("{amount} a year", amount=amount)


def titled(t: Locale, title: str, code: str, totals: Sequence[UnitTotal]) -> str:
    """Says which part of the stock is meant, if there are both pieces and lengths."""
    if len(totals) == 1:
        return title
    part = t("counted in pieces") if code == "piece" else t("lengths")
    return f"{title}: {part}"


def cap(t: Locale, strategy: StrategyOutcome, code: str | None, currency: str) -> str | None:
    if strategy.budget_per_year is not None:
        return a_year(t, t.money(strategy.budget_per_year, currency, 12))
    if strategy.quantity_per_year is not None:
        return a_year(t, f"{t.brief(strategy.quantity_per_year, 6)} {unit(t, code or '')}".strip())
    return None


def strategy_name(t: Locale, strategy: StrategyOutcome, code: str | None, currency: str) -> str:
    """The user's own name, or else one that says what the strategy does."""
    if not re.fullmatch(_GIVEN_NAMES[strategy.kind], strategy.name):
        return strategy.name
    if limit := cap(t, strategy, code, currency):
        return t("At most {limit}", limit=limit)
    return t(_KINDS[strategy.kind])


def span(years: Sequence[ForecastYear]) -> str:
    first, last = years[0].year, years[-1].year
    return str(first) if first == last else f"{first}\N{EN DASH}{last}"


def year_axis(t: Locale) -> Axis:
    return Axis(t("Year"), "year")


def others(t: Locale, count: int) -> str:
    return t("{count} other cohorts", count=count)


def total_of(projection: Projection, code: str) -> UnitTotal:
    return next(total for total in projection.totals if total.unit == code)


def values(years: Iterable[ForecastYear], field: str) -> list[float] | None:
    """A figure in every year, or nothing if a year lacks it."""
    found = [getattr(year, field) for year in years]
    return None if None in found else found


def mean(years: Sequence[ForecastYear], field: str) -> float | None:
    found = values(years, field)
    return sum(found) / len(found) if found else None


def curves(named: Iterable[tuple[str, Sequence[ForecastYear]]], field: str) -> list[Curve]:
    """One for each series that has the figure."""
    return [
        Curve(name, [year.year for year in years], found)
        for name, years in named
        if (found := values(years, field))
    ]
