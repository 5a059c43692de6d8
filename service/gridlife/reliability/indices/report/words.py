"""Names, measures and figures in the reader's language."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gridlife.kit import report
from gridlife.kit.report import Column, Html, Locale, Phrase
from gridlife.kit.report.locale import NBSP
from gridlife.reliability.indices.result import Measure, ReliabilityResult

MOST_ROWS = 12
"""Of a table in the report; the workbook has the rest."""

_CAUSES: dict[str, Phrase] = {
    "weather": ("Weather", "Vær"),
    "lightning": ("Lightning", "Lyn"),
    "animals": ("Animals", "Dyr"),
    "digging": ("Digging", "Graving"),
    "construction": ("Construction work", "Anleggsarbeid"),
    "wear": ("Wear", "Slitasje"),
    "other": ("Other causes", "Andre årsaker"),
    "common_mode": ("Common-mode faults", "Fellesfeil"),
    "temporary": ("Temporary faults", "Forbigående feil"),
    "unspecified": ("Cause not stated", "Årsak ikke oppgitt"),
}
KINDS: dict[str, Phrase] = {
    "branch": ("Branch", "Gren"),
    "device": ("Switchgear", "Bryter eller sikring"),
    "substation": ("Substation", "Nettstasjon"),
    "point": ("Point fault", "Punktfeil"),
    "common_mode": ("Common-mode fault", "Fellesfeil"),
}
MEASURES: dict[Measure, Phrase] = {
    "customer_hours": ("Customer-hours", "Kundetimer"),
    "customer_interruptions": ("Customer interruptions", "Kundeavbrudd"),
    "ens_mwh": ("Energy not supplied", "Ikke levert energi"),
    "interruption_cost": ("Interruption cost", "Avbruddskostnad"),
}
THE_MEASURES: dict[Measure, Phrase] = {
    "customer_hours": ("the customer-hours", "kundetimene"),
    "customer_interruptions": ("the customer interruptions", "kundeavbruddene"),
    "ens_mwh": ("the energy not supplied", "den ikke leverte energien"),
    "interruption_cost": ("the interruption cost", "avbruddskostnaden"),
}


def cause(t: Locale, code: str) -> str:
    """A cause that the user named keeps that name."""
    return t(*_CAUSES[code]) if code in _CAUSES else code


def a_year(t: Locale, amount: str) -> str:
    return t(f"{amount} a year", f"{amount} i året")


def yearly(t: Locale) -> str:
    return t("a year", "i året")


def customers(t: Locale, number: int) -> str:
    return t.count(number, ("customer", "kunde"), ("customers", "kunder"))


def duration(t: Locale, hours: float) -> str:
    if hours < 1:
        return t.measure(60 * hours, "min")
    return t.measure(hours, t("h", "t"))


def currency(t: Locale, result: ReliabilityResult) -> str:
    return t.currency(result.currency or "")


def unit(t: Locale, result: ReliabilityResult, measure: Measure) -> str:
    named = {"ens_mwh": "MWh", "interruption_cost": currency(t, result)}
    return a_year(t, named[measure]) if measure in named else yearly(t)


def share(t: Locale, part: float | None) -> str:
    """With a decimal where whole per cent would show nothing, or everything."""
    if part and part < 0.0005:
        return f"under{NBSP}{t.percent(0.001, 1)}"
    fine = part is not None and (0 < part < 0.095 or 0.995 <= part < 0.9995)
    return t.percent(part, 1 if fine else 0)


def first_of(t: Locale, total: int, shown: int = MOST_ROWS) -> str | None:
    if total <= shown:
        return None
    return t(
        f"The first {shown} of {t.number(total)} are shown; the workbook has more.",
        f"De {shown} første av {t.number(total)} er vist; arbeidsboken har flere.",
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
