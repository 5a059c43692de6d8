"""Whether the ranking holds when a judgement is changed."""

from gridlife.kit import report
from gridlife.kit.report import Column, Html, Locale
from gridlife.transformers.comparison.report.notices import notice_text
from gridlife.transformers.comparison.result import TransformerComparisonResult


def section(t: Locale, result: TransformerComparisonResult) -> Html | None:
    if not result.reruns or len(result.alternatives) < 2:
        return None
    changed = [each for each in result.reruns if each.ranking_changed or each.cheapest_changed]
    changed.sort(key=lambda each: -each.regret)
    steady = [notice_text(t, each.change) for each in result.reruns if each not in changed]
    best, total = t.quote(result.cheapest), len(result.reruns)
    upsets = [number for number, each in enumerate(changed) if each.cheapest_changed]
    columns: list[str | Column] = [
        t("Judgement changed", "Endret skjønn"),
        t("Ranking, cheapest first", "Rekkefølge, billigst først"),
        Column(t("Extra cost", "Merkostnad"), t.currency(result.currency)),
    ]
    rows = (
        [notice_text(t, each.change), ", ".join(each.ranking), t.brief(round(each.regret))]
        for each in changed
    )
    extra = t(
        f"The extra cost is that of keeping to {best} if the changed judgement is the right one.",
        f"Merkostnaden er tapet ved å holde fast på {best} hvis det endrede skjønnet er riktig.",
    )
    return report.section(
        t("Does the ranking hold?", "Holder rekkefølgen?"),
        report.paragraph(
            t(
                f"The comparison was rerun with one judgement changed at a time. {best} stays "
                f"cheapest in {total - len(upsets)} of {total} reruns.",
                f"Sammenligningen er regnet om med ett skjønn endret om gangen. {best} er fortsatt "
                f"billigst i {total - len(upsets)} av {total} omkjøringer.",
            ),
            t("These change the ranking:", "Disse endrer rekkefølgen:") if changed else None,
        ),
        [report.table(columns, rows, highlight=upsets), report.note(extra)] if changed else None,
        report.subsection(
            t("Changes that leave the ranking as it is", "Endringer som ikke påvirker rekkefølgen"),
            report.bullets(steady),
        )
        if steady
        else None,
    )
