"""The cost-benefit report. Each section also stands alone, for other reports to include."""

from gridlife.kit import report
from gridlife.kit.locale import Language, Locale
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.notices import CATALOGUES
from gridlife.renewal.cost_benefit.report.assumptions import assumptions_section, measures_section
from gridlife.renewal.cost_benefit.report.break_even import break_even_section
from gridlife.renewal.cost_benefit.report.choice import (
    recommendation_sentence,
    summary,
)
from gridlife.renewal.cost_benefit.report.comparison import comparison_section
from gridlife.renewal.cost_benefit.report.condition import (
    failures_section,
    worst_components_section,
)
from gridlife.renewal.cost_benefit.report.costs import cost_section, saving_section
from gridlife.renewal.cost_benefit.report.failure_types import failure_types_section
from gridlife.renewal.cost_benefit.report.timing import better_start, timing_section
from gridlife.renewal.cost_benefit.report.tornado import tornado_section
from gridlife.renewal.cost_benefit.report.upkeep import surveys_section, upkeep_section
from gridlife.renewal.cost_benefit.result import CostBenefitResult

__all__ = [
    "assumptions_section",
    "comparison_section",
    "cost_section",
    "failures_section",
    "measures_section",
    "recommendation_sentence",
    "render_report",
    "saving_section",
    "summary",
    "surveys_section",
    "tornado_section",
    "upkeep_section",
    "worst_components_section",
]


def render_report(inputs: CostBenefitInputs, result: CostBenefitResult, lang: Language) -> str:
    t = words.of_method(Locale(lang), result.method)
    return report.page(
        t,
        t("Cost-benefit analysis"),
        summary(t, result),
        better_start(t, result),
        report.warnings(t, result.warnings, *CATALOGUES),
        comparison_section(t, result),
        measures_section(t, inputs, result),
        timing_section(t, result),
        cost_section(t, result),
        upkeep_section(t, result),
        saving_section(t, result),
        tornado_section(t, result),
        break_even_section(t, result),
        surveys_section(t, result),
        worst_components_section(t, result),
        failures_section(t, result),
        failure_types_section(t, inputs, result),
        assumptions_section(t, result),
        subject=result.line.name or result.line.external_id,
        details=_details(t, result),
    )


def _details(t: Locale, result: CostBenefitResult) -> list[str]:
    line = result.line
    details = [
        line.external_id if line.name else None,
        line.length_km and t.measure(line.length_km, "km", 4),
        t("failures given as a series")
        if result.alternatives[0].failures.series and not result.component_count
        else t.count(result.component_count, "component", "components"),
        line.as_of and t("as of {date}", date=t.date(line.as_of)),
        t("spreadsheet method") if result.method == "spreadsheet" else None,
    ]
    return [detail for detail in details if isinstance(detail, str)]
