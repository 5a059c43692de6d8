"""Text, numbers and dates in the reader's language.

The source is in English. Every other language is one gettext file in `gridlife/locale/`, which also
says how it writes numbers and dates.
"""

import datetime as dt
import gettext
import io
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

NBSP = "\N{NO-BREAK SPACE}"
MINUS = "\N{MINUS SIGN}"
MISSING = "\N{EN DASH}"

FOLDER = Path(__file__).parents[1] / "locale"
CATALOGUES = {path.parts[-3]: path for path in sorted(FOLDER.glob("*/LC_MESSAGES/gridlife.po"))}

if TYPE_CHECKING:
    Language = str
else:
    Language = Literal["en", *CATALOGUES]


@dataclass(frozen=True)
class Phrase:
    """A text to be translated when it is shown, for look-up tables: `t(PHRASES[key])`."""

    english: str
    context: str | None = None
    """Tells it from the same English word in another sense."""


_MONTHS = (
    Phrase("January"),
    Phrase("February"),
    Phrase("March"),
    Phrase("April"),
    Phrase("May"),
    Phrase("June"),
    Phrase("July"),
    Phrase("August"),
    Phrase("September"),
    Phrase("October"),
    Phrase("November"),
    Phrase("December"),
)


@cache
def _translations(lang: str) -> gettext.NullTranslations:
    """Compiled when first used, so that an installation needs no build step."""
    if lang == "en":
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with CATALOGUES[lang].open("rb") as source:
        mofile.write_mo(compiled, pofile.read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


@dataclass(frozen=True)
class Locale:
    """Called with an English text, it translates: `t("Line {name}", name=line.name)`.

    Give it literal text only. What users wrote goes in as a value, and is never translated.
    """

    lang: Language

    def __call__(self, text: str | Phrase, /, **values: object) -> str:
        english, context = (text, None) if isinstance(text, str) else (text.english, text.context)
        known = _translations(self.lang)
        found = known.pgettext(context, english) if context else known.gettext(english)
        return found.format_map(values) if values else found

    def within(self, context: str, text: str, /, **values: object) -> str:
        """For a word that has several translations: `t.within("of a measure", "Owner")`."""
        return self(Phrase(text, context), **values)

    def plural(self, count: float, one: str, many: str, /, **values: object) -> str:
        """The form that suits `count`. Only a whole number can take the singular."""
        whole = int(count) if float(count).is_integer() else 2
        found = _translations(self.lang).ngettext(one, many, whole)
        return found.format_map(values) if values else found

    def named(self, names: Mapping[Any, Phrase], code: object, default: str | None = None) -> str:
        """The code's name. One that the table lacks, such as a company's own, is shown as it is."""
        if code in names:
            return self(names[code])
        return str(code) if default is None else default

    def stored(self, english: str, norwegian: str | None = None) -> str:
        """A stored name or sentence. Records hold two languages, so others need the catalogue."""
        if norwegian is not None and self.lang == "nb":
            return norwegian
        return self(english) if english else english

    def number(self, value: float | None, decimals: int = 0) -> str:
        """1,234.5 or 1 234,5. A missing value is a dash, and zero has no sign."""
        if value is None or not math.isfinite(value):
            return MISSING
        return f"{value:z,.{decimals}f}".translate(_marks(self))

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
        return self.within("after an amount", "NOK") if code == "NOK" else code

    def money(self, value: float, currency: str, digits: int = 3) -> str:
        """An amount for running text, in whole units and no more precise than `digits`."""
        return self.measure(round(value), self.currency(currency), digits)

    def percent(self, share: float | None, decimals: int | None = 0) -> str:
        """A share of 1 as per cent; with `decimals=None`, with those it has."""
        if share is None or not math.isfinite(share):
            return MISSING
        value = 100 * share
        shown = self.exact(value) if decimals is None else self.number(value, decimals)
        return self("{number}%", number=shown)

    def chance(self, probability: float | None) -> str:
        """An estimated probability in whole per cent, never shown as certain or impossible."""
        if probability is None:
            return MISSING
        if probability < 0.01:
            return self("under\N{NO-BREAK SPACE}{percent}", percent=self.percent(0.01))
        if probability > 0.99:
            return self("over\N{NO-BREAK SPACE}{percent}", percent=self.percent(0.99))
        return self.percent(probability)

    def count(self, number: float, one: str, many: str) -> str:
        """A number with its noun: `t.count(3, "pole", "poles")`."""
        return f"{self.exact(number)}{NBSP}{self.plural(number, one, many)}"

    def years(self, number: float) -> str:
        return self.count(number, "year", "years")

    def date(self, day: dt.date) -> str:
        month = self(_MONTHS[day.month - 1])
        return self("{day} {month} {year}", day=day.day, month=month, year=day.year)

    def short_date(self, day: dt.date) -> str:
        """In figures, for a table or an axis."""
        return self("{year}-{month}-{day}", year=day.year, month=f"{day:%m}", day=f"{day:%d}")

    def quote(self, name: str) -> str:
        return self("“{name}”", name=name)

    def listing(self, items: Sequence[str]) -> str:
        """The items as "a, b and c"."""
        if len(items) < 2:
            return "".join(items)
        return self("{others} and {last}", others=", ".join(items[:-1]), last=items[-1])


@cache
def _marks(t: Locale) -> dict[int, str]:
    thousands, decimal = t.within("between thousands", ","), t.within("decimal mark", ".")
    return {ord(","): thousands, ord("."): decimal, ord("-"): MINUS}


def in_sentence(label: str) -> str:
    """A label without its capital, for use in running text."""
    return label[:1].lower() + label[1:]


ENGLISH = Locale("en")


def bilingual(field: str, text: Phrase) -> dict[str, str]:
    """A shipped record's `FIELD_en` and `FIELD_nb`."""
    return {f"{field}_{lang}": Locale(lang)(text) for lang in ("en", "nb")}
