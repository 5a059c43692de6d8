"""Grades and figures of transformers, in the reader's language."""

from collections.abc import Mapping, Sequence
from datetime import date

from gridlife.kit.locale import MISSING, NBSP, Locale, Phrase
from gridlife.kit.schemas import ParameterVersion
from gridlife.transformers.condition.findings import GradedValue, SampledValue
from gridlife.transformers.life.schemas import ModelState
from gridlife.transformers.names import (
    in_words,
)
from gridlife.transformers.oil_samples.readings import Reading

GRADES: dict[str, Phrase] = {
    "1": Phrase("no sign of weakening"),
    "2": Phrase("some degradation"),
    "3": Phrase("extensive degradation"),
    "4": Phrase("critical"),
    "5": Phrase("failed or spent"),
}
_UNITS: dict[str, Phrase] = {"ppm/year": Phrase("ppm/year"), "ml/day": Phrase("ml/day")}


def term(t: Locale, terms: Mapping[str, tuple[str, str]], code: str) -> str:
    return t.stored(*terms[code]) if code in terms else in_words(t, {}, code)


def grade(t: Locale, given: str) -> str:
    if given == "new":
        return t("as new")
    return t("grade\N{NO-BREAK SPACE}{grade}", grade=given.replace("-", "−"))


def with_unit(t: Locale, figure: str, unit: str) -> str:
    return f"{figure}{NBSP}{t.named(_UNITS, unit)}" if unit else figure


def reading(t: Locale, given: Reading | None) -> str:
    if given is None:
        return MISSING
    return ("" if given.exact else given.relation + NBSP) + t.exact(given.value)


def figure(t: Locale, value: SampledValue, digits: int = 6) -> str:
    """The number, or the bounds that it is known to lie within."""
    if value.value is not None:
        return t.brief(value.value, digits)
    low, high = t.brief(value.at_least, digits), t.brief(value.at_most, digits)
    if value.at_most is None:
        return f">{NBSP}{low}" if value.at_least else t("undetermined")
    return t("{low} to {high}", low=low, high=high) if value.at_least else f"<{NBSP}{high}"


def sampled(t: Locale, value: SampledValue) -> str:
    """A rate is rounded, but never onto the limit that it has passed."""
    digits = 3 if "/day" in value.unit or value.parameter == "oxidation_index" else 7
    if isinstance(value, GradedValue) and figure(t, value, digits) == t.exact(value.limit):
        digits = 7
    return with_unit(t, figure(t, value, digits), value.unit)


def probability(t: Locale, share: float) -> str:
    """Small ones keep a decimal, and none is shown as impossible or certain."""
    if share < 0.001:
        return f"<{NBSP}{t.percent(0.001, 1)}"
    if 0.995 <= share <= 1 + 1e-9:
        return f">{NBSP}{t.percent(0.99)}"
    return t.percent(share, 1 if share < 0.0995 else 0)


def state(t: Locale, given: ModelState) -> str:
    if given.grade is not None:
        return grade(t, given.grade)
    mean, tenth = t.exact(given.mean_years), t.exact(given.p10_years)
    return t("mean life {mean} years, 10th percentile {tenth}", mean=mean, tenth=tenth)


def version(t: Locale, used: ParameterVersion) -> str:
    return t("{name}, version {version}", name=used.name, version=used.version)


def parameter_sets(t: Locale, used: Sequence[ParameterVersion]) -> str | None:
    return "; ".join(f"{each.kind}: {version(t, each)}" for each in used) or None


def dated(t: Locale, day: date | None) -> str:
    """Short, for a table."""
    if day is None:
        return MISSING
    return t.short_date(day)
