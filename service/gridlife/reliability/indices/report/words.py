"""Names, measures and figures in the reader's language."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Column, Html
from gridlife.reliability.indices.result import Measure, ReliabilityResult

MOST_ROWS = 12
"""Of a table in the report; the workbook has the rest."""

_CAUSES: dict[str, Phrase] = {
    "weather": Phrase("Weather"),
    "lightning": Phrase("Lightning"),
    "animals": Phrase("Animals"),
    "digging": Phrase("Digging"),
    "construction": Phrase("Construction work"),
    "wear": Phrase("Wear"),
    "other": Phrase("Other causes"),
    "common_mode": Phrase("Common-mode faults"),
    "temporary": Phrase("Temporary faults"),
    "unspecified": Phrase("Cause not stated"),
}
KINDS: dict[str, Phrase] = {
    "branch": Phrase("Branch"),
    "device": Phrase("Switchgear"),
    "substation": Phrase("Substation"),
    "point": Phrase("Point fault"),
    "common_mode": Phrase("Common-mode fault"),
}
MEASURES: dict[Measure, Phrase] = {
    "customer_hours": Phrase("Customer-hours"),
    "customer_interruptions": Phrase("Customer interruptions"),
    "ens_mwh": Phrase("Energy not supplied"),
    "interruption_cost": Phrase("Interruption cost"),
}
THE_MEASURES: dict[Measure, Phrase] = {
    "customer_hours": Phrase("the customer-hours"),
    "customer_interruptions": Phrase("the customer interruptions"),
    "ens_mwh": Phrase("the energy not supplied"),
    "interruption_cost": Phrase("the interruption cost"),
}


def cause(t: Locale, code: str) -> str:
    """A cause that the user named keeps that name."""
    return t.named(_CAUSES, code)


def a_year(t: Locale, amount: str) -> str:
    return t("{amount} a year", amount=amount)


def yearly(t: Locale) -> str:
    return t.within("after a figure", "a year")


def customers(t: Locale, number: int) -> str:
    return t.count(number, "customer", "customers")


def duration(t: Locale, hours: float) -> str:
    if hours < 1:
        return t.measure(60 * hours, "min")
    return t.measure(hours, t("h"))


def currency(t: Locale, result: ReliabilityResult) -> str:
    return t.currency(result.currency or "")


def unit(t: Locale, result: ReliabilityResult, measure: Measure) -> str:
    named = {"ens_mwh": "MWh", "interruption_cost": currency(t, result)}
    return a_year(t, named[measure]) if measure in named else yearly(t)


def share(t: Locale, part: float | None) -> str:
    """With a decimal where whole per cent would show nothing, or everything."""
    if part and part < 0.0005:
        return t("under\N{NO-BREAK SPACE}{percent}", percent=t.percent(0.001, 1))
    fine = part is not None and (0 < part < 0.095 or 0.995 <= part < 0.9995)
    return t.percent(part, 1 if fine else 0)


def first_of(t: Locale, total: int, shown: int = MOST_ROWS) -> str | None:
    if total <= shown:
        return None
    return t(
        "The first {shown} of {total} are shown; the workbook has more.",
        shown=shown,
        total=t.number(total),
    )


@dataclass(frozen=True)
class Figures:
    """A column of a table, before it is rounded."""

    title: str
    unit: str | None
    values: Sequence[float | None]
    shares: bool = False

    def cells(self, t: Locale) -> list[str]:
        """All with the decimals that give the largest three digits, so that they line up."""
        if self.shares:
            return [share(t, value) for value in self.values]
        largest = max((value for value in self.values if value), default=100)
        decimals = min(max(2 - math.floor(math.log10(largest)), 0), 6)
        if all(isinstance(value, int) for value in self.values):
            decimals = 0
        return [
            t.brief(value, 1) if value and not round(value, decimals) else t.number(value, decimals)
            for value in self.values
        ]


def table(t: Locale, title: str, names: Sequence[str], *columns: Figures | None) -> Html:
    """A row for each name. A column with no figure in it is left out."""
    shown = [c for c in columns if c and any(value is not None for value in c.values)]
    return report.table(
        [title, *(Column(column.title, column.unit) for column in shown)],
        zip(names, *(column.cells(t) for column in shown), strict=True),
    )
