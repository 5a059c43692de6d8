"""A transformer comparison as a printable page."""

from gridlife.kit import report as kit
from gridlife.kit.locale import Language, Locale
from gridlife.transformers.comparison.inputs import TransformerComparisonInputs
from gridlife.transformers.comparison.report import alternatives, answer, basis, outlook
from gridlife.transformers.comparison.report.notices import warnings
from gridlife.transformers.comparison.result import TransformerComparisonResult
from gridlife.transformers.report import design, grades, trends


def report(
    inputs: TransformerComparisonInputs, result: TransformerComparisonResult, language: Language
) -> str:
    t, record = Locale(language), inputs.record
    period = f"{result.first_year}–{result.first_year + result.horizon_years - 1}"
    return kit.page(
        t,
        t("Transformer comparison"),
        answer.lead(t, inputs, result),
        answer.key_figures(t, result),
        grades.summary(t, record.condition) if record else None,
        warnings(t, result.warnings, record),
        alternatives.ranking(t, result),
        alternatives.spread(t, result),
        alternatives.reruns(t, result),
        outlook.section(t, inputs),
        [trends.section(t, record), grades.in_full(t, record.condition), design.section(t, record)]
        if record
        else None,
        alternatives.measures(t, inputs, result),
        basis.consequences(t, result),
        basis.assumptions(t, inputs, result),
        subject=result.name,
        details=[*(design.details(t, record) if record else []), period],
    )
