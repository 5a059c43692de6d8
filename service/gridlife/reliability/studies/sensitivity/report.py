"""A sensitivity analysis as a report and as spreadsheet tables."""

from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Language, Locale, Phrase
from gridlife.kit.report import Axis, Column, Html, KeyFigure, Swing
from gridlife.kit.workbook import Sheet
from gridlife.reliability.studies import report_parts
from gridlife.reliability.studies.sensitivity.schemas import (
    ReliabilityEffect,
    ReliabilitySensitivityInputs,
    ReliabilitySensitivityResult,
)

_BARS_SHOWN = 10
_INDICES: dict[str, Phrase] = {
    "saidi_hours": Phrase("SAIDI"),
    "saifi": Phrase("SAIFI"),
    "ens_mwh": Phrase("energy not supplied"),
    "faults_per_year": Phrase("the number of faults"),
}


def _signed(t: Locale, share: float | None, decimals: int | None = 1) -> str:
    return ("+" if share and share > 0 else "") + t.percent(share, decimals)


def render(
    inputs: ReliabilitySensitivityInputs, result: ReliabilitySensitivityResult, lang: Language
) -> str:
    t, base = Locale(lang), result.base
    index = t(_INDICES[inputs.sort_by])
    moving = [
        row
        for row in result.sensitivities
        if any(getattr(effect, inputs.sort_by) for effect in row.effects)
    ]
    answer = t("No parameter moves {index}.", index=index)
    chart = None
    if moving:
        name = t.quote(report_parts.parameter_name(t, moving[0].parameter))
        answer = t("{name} moves {index} most.", name=name, index=index)
        swings = [
            Swing(
                report_parts.parameter_name(t, row.parameter),
                *(getattr(row.effects[end], inputs.sort_by) or 0.0 for end in (0, -1)),
            )
            for row in moving[:_BARS_SHOWN]
        ]
        chart = report.figure(
            report.tornado(
                t,
                swings,
                0,
                Axis(t("Change in {index}", index=index), "percent"),
                low_label=t("Parameter {change}", change=_signed(t, inputs.changes[0], None)),
                high_label=t("Parameter {change}", change=_signed(t, inputs.changes[-1], None)),
                base_label=t("Unchanged"),
            ),
            t("The parameters that matter most."),
        )
    method = t("One parameter is changed at a time.")
    return report.page(
        t,
        t("Sensitivity of reliability"),
        report.lead(answer),
        report.key_figures(
            KeyFigure("SAIFI", t.brief(base.saifi)),
            KeyFigure("SAIDI", t.brief(base.saidi_hours), t("hours a year")),
            KeyFigure(t("Faults a year"), t.brief(base.faults_per_year)),
        ),
        report_parts.cautions(t, result.warnings),
        chart,
        report.section(t("Change in {index}", index=index), _table(t, inputs, result)),
        report_parts.basis(t, inputs.model, method),
        subject=inputs.model.network_name,
    )


def _table(
    t: Locale, inputs: ReliabilitySensitivityInputs, result: ReliabilitySensitivityResult
) -> Html:
    columns: list[str | Column] = [t("Parameter")]
    columns += [Column(_signed(t, change, None)) for change in inputs.changes]
    rows = [
        [
            report_parts.parameter_name(t, row.parameter),
            *(_signed(t, getattr(e, inputs.sort_by)) + "*" * e.limited for e in row.effects),
        ]
        for row in result.sensitivities
    ]
    limited = any(effect.limited for row in result.sensitivities for effect in row.effects)
    remark = t("* The parameter met its limit.")
    return report.join(report.table(columns, rows), report.note(remark) if limited else None)


def sheets(
    inputs: ReliabilitySensitivityInputs, result: ReliabilitySensitivityResult
) -> Sequence[Sheet]:
    effects = (
        [row.parameter, row.group, row.value, *dict(effect).values()]
        for row in result.sensitivities
        for effect in row.effects
    )
    columns = ["parameter", "group", "base_value", *ReliabilityEffect.model_fields]
    return [
        Sheet("Relative changes", columns, effects),
        report_parts.indices_sheet([("base", result.base)]),
        Sheet("Without effect", ["parameter"], [[path] for path in result.without_effect]),
        *report_parts.closing_sheets(inputs.model, result.warnings),
    ]
