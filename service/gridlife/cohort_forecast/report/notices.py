"""The warnings in the reader's language, and what the cohort set left out of the register."""

from collections.abc import Sequence

from gridlife.cohort_forecast import notices
from gridlife.cohort_forecast.report import words
from gridlife.kit import report
from gridlife.kit.report import Column, Html, Locale, Phrase
from gridlife.kit.schemas import Notice

_REASONS: dict[str, Phrase] = {
    "privately_owned": ("privately owned", "privat eid"),
    "no_year": ("no year of installation", "mangler byggeår"),
    "installed_in_future": ("installed after the register date", "bygd etter registerdatoen"),
    "retired_before_installed": ("retired before installed", "tatt ut av drift før byggeåret"),
    "no_quantity": ("no quantity", "mangler mengde"),
    "too_short": ("too short", "for kort"),
}
_LEFT_OUT: dict[str, Phrase] = {
    "unmatched_components": ("Fit no cohort", "Passer ikke i noen kohort"),
    "dropped_components": ("Dropped", "Forkastet"),
}
_OF_THE_SET: dict[str, Phrase] = {
    "unmatched_components": (
        "Components that fit no cohort, and whose renewal is not in the forecast: {count}.",
        "Komponenter som ikke passer i noen kohort, og som ikke er med i prognosen: {count}.",
    ),
    "dropped_components": (
        "Components dropped from the forecast ({reasons}): {count}.",
        "Komponenter som er holdt utenfor prognosen ({reasons}): {count}.",
    ),
    "installed_in_future": (
        "Components of {cohort} left out as installed after {as_of}: {count}.",
        "Komponenter i {cohort} som er utelatt fordi de er bygd etter {as_of}: {count}.",
    ),
    "empty_cohort": (
        "The cohort {cohort} is empty: nothing fits its rules, or an earlier cohort takes it.",
        "Kohorten {cohort} er tom: ingenting passer reglene, eller en tidligere kohort tar alt.",
    ),
    "split_on_failures": (
        "Failure history decides what is in {cohorts}. Past failure rates are then too low for "
        "assets that have not failed and too high for those that have; use their pooled rate.",
        "Feilhistorikken avgjør hva som er med i {cohorts}. Historiske feilrater blir da for lave "
        "for anlegg uten feil og for høye for dem med feil; bruk samlet rate.",
    ),
    "faults_without_component": (
        "Logged faults that name no component, and so are in no failure history: {count}.",
        "Registrerte feil som ikke er knyttet til en komponent og mangler i feilhistorikken: "
        "{count}.",
    ),
}


def _value(t: Locale, name: str, value: str | float) -> str:
    if not isinstance(value, str):
        return t.number(value)
    if name == "reasons":
        return ", ".join(t(*_REASONS.get(code, (code, code))) for code in value.split(", "))
    return t.quote(value) if name == "cohort" else value


def _text(t: Locale, notice: Notice) -> str:
    """The warning's own message stands in where it cannot be translated: none is ever dropped."""
    try:
        if notice.code in notices.MESSAGES:
            return notices.notice_text(t, notice)
        values = {name: _value(t, name, value) for name, value in notice.values.items()}
        return t(*_OF_THE_SET[notice.code]).format_map(values)
    except KeyError:
        return notice.message


def warnings(t: Locale, given: Sequence[Notice]) -> Html:
    # The note under the strategies' table says this once for them all.
    return report.warnings(t, [_text(t, n) for n in given if n.code != "backlog_not_priced"])


def left_out(t: Locale, given: Sequence[Notice]) -> Html:
    rows = [
        [
            report.noted(
                t(*_LEFT_OUT[notice.code]),
                _value(t, "reasons", notice.values.get("reasons", "")),
            ),
            *(_value(t, name, notice.values[name]) for name in ("count", "pieces", "length_m")),
        ]
        for notice in given
        if notice.code in _LEFT_OUT
    ]
    columns: list[str | Column] = [
        t("Why", "Årsak"),
        Column(t("Components", "Komponenter")),
        Column(t("Quantity", "Mengde"), words.unit(t, "piece")),
        Column(t("Length", "Lengde"), "m"),
    ]
    nothing = t(
        "Nothing: all that is in service within the cohort set's scope is in the forecast.",
        "Ingenting: alt som er i drift innenfor kohortsettets avgrensning, er med i prognosen.",
    )
    return report.section(
        t("Left out of the register", "Utelatt fra registeret"),
        report.table(columns, rows) if rows else report.paragraph(nothing),
    )
