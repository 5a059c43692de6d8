"""Text, numbers and dates in the reader's language: English or Norwegian bokmål."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass

from gridlife.kit.schemas import Language

Phrase = tuple[str, str]
"""A text in English and in Norwegian, for look-up tables: `t(*PHRASES[key])`."""

NBSP = "\N{NO-BREAK SPACE}"
MINUS = "\N{MINUS SIGN}"
MISSING = "\N{EN DASH}"

_MONTHS: Sequence[Phrase] = (
    ("January", "januar"),
    ("February", "februar"),
    ("March", "mars"),
    ("April", "april"),
    ("May", "mai"),
    ("June", "juni"),
    ("July", "juli"),
    ("August", "august"),
    ("September", "september"),
    ("October", "oktober"),
    ("November", "november"),
    ("December", "desember"),
)


@dataclass(frozen=True)
class Locale:
    """Called with a text in both languages, it picks one: `t("Line", "Linje")`."""

    lang: Language

    def __call__(self, en: str, nb: str) -> str:
        return nb if self.lang == "nb" else en

    def number(self, value: float | None, decimals: int = 0) -> str:
        """1,234.5 or 1 234,5. A missing value is a dash, and zero has no sign."""
        if value is None or not math.isfinite(value):
            return MISSING
        text = f"{value:z,.{decimals}f}".replace("-", MINUS)
        return self(text, text.replace(",", NBSP).replace(".", ","))

    def brief(self, value: float | None, digits: int = 3) -> str:
        """Rounded to so many significant digits, without trailing zeros: 228,000 or 0.045."""
        if not value or not math.isfinite(value):
            return self.number(value)
        decimals = digits - 1 - math.floor(math.log10(abs(value)))
        rounded = round(value, decimals)
        while decimals > 0 and round(rounded, decimals - 1) == rounded:
            decimals -= 1
        return self.number(rounded, max(decimals, 0))

    def exact(self, value: float | None) -> str:
        """A figure that somebody entered, with the decimals it has."""
        return self.brief(value, 12)

    def measure(self, value: float, unit: str, digits: int = 3) -> str:
        """A number and its unit, kept on one line."""
        return f"{self.brief(value, digits)}{NBSP}{unit}"

    def currency(self, code: str) -> str:
        return self(code, "kr" if code == "NOK" else code)

    def money(self, value: float, currency: str, digits: int = 3) -> str:
        """An amount for running text, in whole units and no more precise than `digits`."""
        return self.measure(round(value), self.currency(currency), digits)

    def percent(self, share: float | None, decimals: int | None = 0) -> str:
        """A share of 1 as per cent; with `decimals=None`, with those it has."""
        if share is None or not math.isfinite(share):
            return MISSING
        value = 100 * share
        shown = self.exact(value) if decimals is None else self.number(value, decimals)
        return shown + self("%", f"{NBSP}%")

    def chance(self, probability: float | None) -> str:
        """An estimated probability in whole per cent, never shown as certain or impossible."""
        if probability is None:
            return MISSING
        if probability < 0.01:
            return f"under{NBSP}{self.percent(0.01)}"
        if probability > 0.99:
            return f"over{NBSP}{self.percent(0.99)}"
        return self.percent(probability)

    def count(self, number: float, one: Phrase, many: Phrase) -> str:
        """A number with its noun: `t.count(3, ("pole", "stolpe"), ("poles", "stolper"))`."""
        return f"{self.exact(number)}{NBSP}{self(*(one if number == 1 else many))}"

    def years(self, number: float) -> str:
        return self.count(number, ("year", "år"), ("years", "år"))

    def date(self, day: dt.date) -> str:
        return f"{day.day}{self('', '.')} {self(*_MONTHS[day.month - 1])} {day.year}"

    def quote(self, name: str) -> str:
        return self(f"“{name}”", f"«{name}»")

    def listing(self, items: Sequence[str]) -> str:
        """The items as "a, b and c"."""
        if len(items) < 2:
            return "".join(items)
        return f"{', '.join(items[:-1])} {self('and', 'og')} {items[-1]}"
