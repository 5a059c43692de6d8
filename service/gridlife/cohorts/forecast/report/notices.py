"""The warnings in the reader's language, and what the cohort set left out of the register."""

from collections.abc import Sequence

from gridlife.cohorts.forecast import notices
from gridlife.cohorts.forecast.report import words
from gridlife.cohorts.sets.wording import of_cohort_set, shown
from gridlife.kit import report
from gridlife.kit.locale import Locale, Pair
from gridlife.kit.report import Column, Html
from gridlife.kit.schemas import Notice

_LEFT_OUT: dict[str, Pair] = {
    "unmatched_components": ("Fit no cohort", "Passer ikke i noen kohort"),
    "dropped_components": ("Dropped", "Forkastet"),
}


def _text(t: Locale, notice: Notice) -> str:
    known = notice.code in notices.MESSAGES
    return notices.notice_text(t, notice) if known else of_cohort_set(t, notice)


def warnings(t: Locale, given: Sequence[Notice]) -> Html:
    # The note under the strategies' table says this once for them all.
    return report.warnings(t, [_text(t, n) for n in given if n.code != "backlog_not_priced"])


def left_out(t: Locale, given: Sequence[Notice]) -> Html:
    rows = [
        [
            report.noted(
                t.pair(*_LEFT_OUT[notice.code]),
                shown(t, "reasons", notice.values.get("reasons", "")),
            ),
            *(shown(t, name, notice.values[name]) for name in ("count", "pieces", "length_m")),
        ]
        for notice in given
        if notice.code in _LEFT_OUT
    ]
    columns: list[str | Column] = [
        t.within("the cause", "Why"),
        Column(t("Components")),
        Column(t("Quantity"), words.unit(t, "piece")),
        Column(t("Length"), "m"),
    ]
    nothing = t("Nothing: all that is in service within the cohort set's scope is in the forecast.")
    return report.section(
        t("Left out of the register"),
        report.table(columns, rows) if rows else report.paragraph(nothing),
    )
