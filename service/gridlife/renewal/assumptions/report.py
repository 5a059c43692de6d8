"""The figures and their sources, as a report shows them."""

from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Html
from gridlife.renewal.assumptions.schemas import FigureSource, Source
from gridlife.renewal.cost_benefit import words

SOURCES: dict[Source, Phrase] = {
    "request": Phrase("Given for this analysis"),
    "network": Phrase("The network model"),
    "line": Phrase("The line's own figure"),
    "fault_log": Phrase("The fault log"),
    "surveys": Phrase("The line's past surveys"),
    "calibration": Phrase("The calibration"),
    "assumptions": Phrase("The company's assumptions"),
    "example": Phrase("Example, not the company's own"),
}
_NAMES: dict[str, Phrase] = {
    "outage_duration_minutes": Phrase("Mean length of an outage"),
    "random_failures_per_100_km_year": Phrase("Weather faults per 100 km and year"),
    "inspection_interval_years": Phrase("Inspection interval"),
    "survey_interval_years": Phrase("Survey interval"),
}


def figure_name(t: Locale, name: str) -> str:
    return t(_NAMES[name]) if name in _NAMES else words.input_name(t, name)


def sources_table(t: Locale, sources: Sequence[FigureSource], currency: str | None = None) -> Html:
    """The currency is that among the sources, unless it is given."""
    currency = currency or next((str(s.value) for s in sources if s.name == "currency"), "NOK")
    rows = [
        [figure_name(t, each.name), _value(t, each, currency), t(SOURCES[each.source])]
        for each in sources
        if each.name != "currency"
    ]
    return report.table([t("Figure"), t("Value"), t("Source")], rows) if rows else Html()


def _value(t: Locale, figure: FigureSource, currency: str) -> str:
    name, value = figure.name, figure.value
    if value is None:
        return t("by the kind of fault") if name == "outage_duration_minutes" else "–"
    if isinstance(value, str):
        return value
    if name in ("unplanned_cost_factor", "random_failures_per_100_km_year"):
        return t.brief(value)
    if name == "outage_duration_minutes":
        return t.measure(value, "min")
    estimated = figure.source == "fault_log" or name == "random_failures_per_year"
    return words.input_value(t, name, value, currency, 3 if estimated else 6)
