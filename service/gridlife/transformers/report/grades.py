"""The three grades, with the value and the limit that set each."""

from gridlife.kit import report
from gridlife.kit.report import Column, Html, Locale, Phrase
from gridlife.kit.report.locale import MISSING
from gridlife.transformers.condition.findings import GradedValue, IndicatorGrades
from gridlife.transformers.condition.schemas import ModelGrade, TransformerCondition
from gridlife.transformers.life.schemas import MODELS
from gridlife.transformers.report import faults, words
from gridlife.transformers.report.notices import notice_text

_COMPARISONS: dict[str, Phrase] = {
    "above": ("above", "over"),
    "at_least": ("at least", "minst"),
    "below": ("below", "under"),
    "at_most": ("at most", "høyst"),
}
_ACTIONS: dict[str | None, Phrase] = {
    "resample": ("Take a new sample, to find the rate.", "Ta en ny prøve for å finne gassraten."),
    "establish_trend": ("Establish a trend at once.", "Fastslå utviklingen straks."),
    "failure_risk": ("Continued service risks failure.", "Videre drift kan føre til havari."),
}


def indicators(condition: TransformerCondition) -> dict[str, IndicatorGrades | None]:
    gas = condition.gas
    return {
        "insulation_ageing": condition.oil,
        "local_breakdown": gas.levels if gas else None,
        "core_currents": gas.core if gas else None,
    }


def _limit(t: Locale, value: GradedValue) -> str:
    return f"{t(*_COMPARISONS[value.comparison])} {t.exact(value.limit)}"


def set_by(t: Locale, grades: IndicatorGrades | None) -> str:
    if grades is None or grades.grade is None:
        return t("No sample gives a grade.", "Ingen prøve gir karakter.")
    if grades.grade == 1:
        return t("No value passes its first limit.", "Ingen verdi passerer sin første grense.")
    return " ".join(
        f"{words.parameter(t, each.parameter)} {words.sampled(t, each)} {t('is', 'er')} "
        f"{_limit(t, each)}."
        for each in grades.indicators
        if each.parameter in grades.set_by
    )


def _reason(t: Locale, model: ModelGrade, grades: IndicatorGrades | None) -> Html:
    if model.basis != "override" or model.override is None:
        return report.noted(
            set_by(t, grades), t.date(model.sampled_on) if model.sampled_on else None
        )
    who, day = model.override.created_by, t.date(model.override.assessed_on)
    computed = model.computed_grade
    given = t(f"The samples give grade {computed}. ", f"Prøvene gir karakter {computed}. ")
    return report.noted(
        t(f"Overridden by {who} on {day}: ", f"Overstyrt av {who} {day}: ") + model.override.reason,
        (given if computed else "") + set_by(t, grades),
    )


def summary(t: Locale, condition: TransformerCondition) -> Html:
    found = indicators(condition)
    rows = (
        [
            words.model(t, name),
            report.noted(model.grade, t(*words.GRADES[model.grade[0]])) if model.grade else MISSING,
            _reason(t, model, found[name]),
        ]
        for name, model in ((name, condition.models[name]) for name in MODELS)
    )
    columns = [t("Failure model", "Sviktmodell"), t("Grade", "Karakter"), t("Why", "Begrunnelse")]
    return report.section(
        t("Condition", "Tilstand"),
        report.table(columns, rows),
        report.note(
            t(
                "Grades run from 1 (no sign of weakening) to 5. The worst value sets the grade.",
                "Karakterene går fra 1 (ingen tegn til svekkelse) til 5. Dårligste verdi avgjør.",
            )
        ),
    )


def _table(t: Locale, grades: IndicatorGrades) -> Html:
    columns: list[str | Column] = [
        t("Quantity", "Størrelse"),
        Column(t("Value", "Verdi")),
        Column(t("Limit", "Grense")),
        Column(t("Grade", "Karakter")),
        Column(t("Sampled", "Prøvedato")),
    ]
    rows = (
        [
            words.parameter(t, each.parameter),
            words.sampled(t, each),
            _limit(t, each),
            "–".join(map(str, sorted({each.grade, each.grade_at_worst}))),
            words.dated(t, each.sampled_on),
        ]
        for each in grades.indicators
    )
    setting = [n for n, each in enumerate(grades.indicators) if each.grade == grades.grade != 1]
    missing = ", ".join(words.in_sentence(words.parameter(t, name)) for name in grades.missing)
    return report.join(
        report.table(columns, rows, highlight=setting) if grades.indicators else None,
        report.note(
            f"{t('Not known', 'Ikke kjent')}: {missing}." if missing else None,
            f"{t('Limits from', 'Grenser fra')}: {grades.source}.",
        ),
    )


def in_full(t: Locale, condition: TransformerCondition) -> Html | None:
    oil, gas, parts = condition.oil, condition.gas, []
    if oil:
        advice = report.bullets(notice_text(t, each) for each in oil.advice)
        parts.append(report.subsection(t("Oil quality", "Oljekvalitet"), _table(t, oil), advice))
    if gas:
        action = _ACTIONS.get(gas.levels.action)
        ratios = t(
            "The gas ratios are those of a hot core.", "Gassforholdene stemmer med en varm kjerne."
        )
        parts += [
            report.subsection(
                t("Gas levels", "Gassnivåer"),
                _table(t, gas.levels),
                report.paragraph(t(*action)) if action else None,
            ),
            report.subsection(
                t("Core criteria", "Kjernekriterier"),
                _table(t, gas.core),
                report.paragraph(ratios) if gas.core.ratios_corroborate and gas.abnormal else None,
            ),
        ]
    if not parts:
        return None
    return report.section(
        t("The values behind the grades", "Verdiene bak karakterene"),
        parts,
        gas and [faults.rates(t, gas), faults.fault_type(t, gas)],
    )
