"""Names in a screening, in the reader's language."""

from gridlife.kit.report import Column, Locale, Phrase
from gridlife.renewal.screening.result import ScreeningResult

_ALTERNATIVES: dict[str, Phrase] = {
    "replace grade 5": ("Replace grade 5", "Skift karakter 5"),
    "replace grade 4 and worse": ("Replace grades 4 and 5", "Skift karakter 4 og 5"),
    "renew": ("Renew", "Forny"),
}
RISK: Phrase = ("Risk", "Risiko")


def alternative(t: Locale, name: str) -> str:
    """A name that the user gave stays as it is."""
    return t(*_ALTERNATIVES[name]) if name in _ALTERNATIVES else name


def lines(t: Locale, number: int) -> str:
    return t.count(number, ("line", "linje"), ("lines", "linjer"))


def amounts(t: Locale, result: ScreeningResult, title: Phrase) -> Column:
    return Column(t(*title), t.currency(result.currency))


def share(t: Locale, part: float, whole: float) -> str:
    """Never shown as nothing or everything unless it is."""
    if not whole:
        return t.percent(None)
    return t.percent(part / whole) if part in (0, whole) else t.chance(part / whole)


def first_of(t: Locale, shown: int, total: int) -> str | None:
    if total <= shown:
        return None
    return t(
        f"The first {shown} of {t.number(total)} are shown; the workbook has them all.",
        f"De {shown} første av {t.number(total)} er vist; arbeidsboken har alle.",
    )
