"""Whether the ranking holds when a judgement is changed."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Column, Html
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
        t("Judgement changed"),
        t("Ranking, cheapest first"),
        Column(t("Extra cost"), t.currency(result.currency)),
    ]
    rows = (
        [notice_text(t, each.change), ", ".join(each.ranking), t.brief(round(each.regret))]
        for each in changed
    )
    extra = t(
        "The extra cost is that of keeping to {best} if the changed judgement is the right one.",
        best=best,
    )
    return report.section(
        t("Does the ranking hold?"),
        report.paragraph(
            t(
                "The comparison was rerun with one judgement changed at a time. {best} stays "
                "cheapest in {total} of {other_total} reruns.",
                best=best,
                total=total - len(upsets),
                other_total=total,
            ),
            t("These change the ranking:") if changed else None,
        ),
        [report.table(columns, rows, highlight=upsets), report.note(extra)] if changed else None,
        report.subsection(
            t("Changes that leave the ranking as it is"),
            report.bullets(steady),
        )
        if steady
        else None,
    )
