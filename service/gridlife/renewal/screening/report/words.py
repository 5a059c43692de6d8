"""Names in a screening, in the reader's language."""

from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Column
from gridlife.renewal.screening.result import ScreeningResult

_ALTERNATIVES: dict[str, Phrase] = {
    "replace grade 5": Phrase("Replace grade 5"),
    "replace grade 4 and worse": Phrase("Replace grades 4 and 5"),
    "renew": Phrase("Renew"),
}
RISK: Phrase = Phrase("Risk")


def alternative(t: Locale, name: str) -> str:
    """A name that the user gave stays as it is."""
    return t(_ALTERNATIVES[name]) if name in _ALTERNATIVES else name


def lines(t: Locale, number: int) -> str:
    return t.count(number, "line", "lines")


def amounts(t: Locale, result: ScreeningResult, title: Phrase) -> Column:
    return Column(t(title), t.currency(result.currency))


def share(t: Locale, part: float, whole: float) -> str:
    """Never shown as nothing or everything unless it is."""
    if not whole:
        return t.percent(None)
    return t.percent(part / whole) if part in (0, whole) else t.chance(part / whole)
