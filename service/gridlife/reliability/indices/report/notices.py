"""The warnings and the data-quality findings in the reader's language."""

from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Html
from gridlife.kit.schemas import Notice
from gridlife.reliability.fault_rates import notices as of_rates
from gridlife.reliability.indices import notices as of_analysis
from gridlife.reliability.networks import wording as of_network

_TARIFFS_IN_NORWEGIAN = {
    "no_cost_rates": "Tariffen {tariff} har bare kompensasjon, så avbruddskostnaden er 0.",
    "tariff_prices_not_indexed": (
        "Avbruddskostnadene er i {price_year}-priser. Oppgi price_index for å sammenligne dem med "
        "dagens beløp."
    ),
}
_CAVEATS_IN_NORWEGIAN = {
    "Covered conductor never fails in this set.": "Belagt line feiler aldri i dette settet.",
    "Stockholm has almost no overhead line, so its overhead rates mean nothing.": (
        "Stockholm har nesten ingen luftledning, så feilratene for luftledning sier ingenting."
    ),
    "No switch rate is published for Stockholm; that of all Sweden stands in.": (
        "Ingen feilrate for brytere er publisert for Stockholm; den for hele Sverige er brukt."
    ),
}
"""Those of the shipped fault-rate sets. A user's own stay as they were written."""
_MINOR_FINDINGS = {
    "closed_loops",
    "unnamed_feeders",
    "defaulted_attributes",
    "assumed_switchgear",
    "assumed_bare_conductors",
    "sectioning_time_not_stored",
    "ratings_and_costs_not_stored",
}
"""These wait until the end. Every other warning stands beside the answer."""


def notice_text(t: Locale, notice: Notice) -> str:
    if notice.code in _TARIFFS_IN_NORWEGIAN:
        return t.pair(notice.message, _TARIFFS_IN_NORWEGIAN[notice.code].format(**notice.values))
    if notice.code == "fault_rate_caveat":
        said = str(notice.values["text"])
        values = notice.values | {"text": t.pair(said, _CAVEATS_IN_NORWEGIAN.get(said, said))}
        notice = notice.model_copy(update={"values": values})
    for subject in (of_analysis, of_rates):
        if notice.code in subject.MESSAGES:
            return str(subject.translated(t, notice))
    return of_network.worded(t, notice)


def warnings(t: Locale, given: Sequence[Notice]) -> Html:
    return report.warnings(t, [notice_text(t, n) for n in given if n.code not in _MINOR_FINDINGS])


def data_quality(t: Locale, given: Sequence[Notice]) -> Html:
    minor = [notice_text(t, notice) for notice in given if notice.code in _MINOR_FINDINGS]
    return report.section(
        t("Data quality"),
        report.paragraph(
            t(
                "The network was checked for load points without supply, islands, loops, missing "
                "breakers, names and attributes."
            ),
            t("What bears most on the figures is among the warnings at the top.")
            if len(minor) < len(given)
            else None,
            None if given else t("Nothing was found."),
        ),
        report.bullets(minor) if minor else None,
    )
