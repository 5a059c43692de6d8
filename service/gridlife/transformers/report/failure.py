"""When the unit may fail if nothing is done, by each failure model and by the first of them."""

from collections.abc import Mapping
from typing import NamedTuple

from gridlife.kit import report
from gridlife.kit.locale import MISSING, Locale, Phrase
from gridlife.kit.report import Axis, Column, Content, Curve, Html
from gridlife.transformers.life.result import FailureCurve
from gridlife.transformers.life.schemas import MODELS, ModelName
from gridlife.transformers.names import (
    model_name,
)
from gridlife.transformers.report import words

_INCOMPLETE = Phrase(
    "These figures leave out what has not been assessed. The real probability may be far higher."
)


class Counted(NamedTuple):
    basis: str
    """What its life comes from, in the reader's language."""
    life: FailureCurve


def section(
    t: Locale,
    models: Mapping[ModelName, Counted],
    combined: FailureCurve | None,
    *notes: Content,
    incomplete: bool = False,
) -> Html:
    title = t("Failure probability if nothing is done")
    if combined is None:
        none = t("No failure model has a grade or an estimate that gives a remaining life.")
        return report.section(title, report.paragraph(none), notes)
    horizon = len(combined.cumulative_probability)
    spans = sorted({min(5, horizon), min(10, horizon)})
    whole = t("Combined, incomplete") if incomplete else t("Combined")

    def figures(life: FailureCurve | None) -> list[str]:
        if life is None:
            return [MISSING] * (2 + len(spans))
        within = (words.probability(t, life.cumulative_probability[n - 1]) for n in spans)
        return [t.number(life.mean_years, 1), t.number(life.p10_years, 1), *within]

    absent = t("Not counted")
    rows: list[list[Content]] = [
        [report.noted(model_name(t, m), models[m].basis), *figures(models[m].life)]
        if m in models
        else [report.noted(model_name(t, m), absent), *figures(None)]
        for m in MODELS
    ]
    lives = [(model_name(t, model), each.life) for model, each in models.items()]
    if len(models) > 1:
        rows.append([whole, *figures(combined)])
        lives.insert(0, (whole, combined))
    columns: list[str | Column] = [
        t("Failure model"),
        Column(t("Mean life left"), t("years")),
        Column(t("One in ten fails by"), t("years")),
        *(Column(t("Fails within {years}", years=t.years(n))) for n in spans),
    ]
    chart = report.line_chart(
        t,
        [
            Curve(name, range(horizon + 1), [0, *life.cumulative_probability])
            for name, life in lives
        ],
        x=Axis(t("Years ahead")),
        y=Axis(t("Probability of having failed"), "percent"),
    )
    return report.section(
        title,
        report.paragraph(report.tag("strong", t(_INCOMPLETE))) if incomplete else None,
        report.table(columns, rows, highlight=[len(MODELS)]),
        report.figure(
            chart,
            t("The combined curve is for the first failure, with the models independent.")
            if len(models) > 1
            else None,
            t("Bushings, the tap changer and the tank are not included."),
        ),
        notes,
    )
