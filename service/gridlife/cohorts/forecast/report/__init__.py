"""A forecast as a printable page for management."""

from gridlife.cohorts.forecast.inputs import ForecastInputs
from gridlife.cohorts.forecast.notices import NOTICES
from gridlife.cohorts.forecast.report import answer, stock, strategies, wave, words
from gridlife.cohorts.forecast.result import ForecastResult
from gridlife.cohorts.sets.notices import NOTICES as OF_THE_SET
from gridlife.kit import report
from gridlife.kit.locale import Language, Locale
from gridlife.kit.report import Html


def _basis(t: Locale, inputs: ForecastInputs) -> Html:
    shift = inputs.band_shift_years
    versions = ", ".join(f"{p.kind} {p.name} v{p.version}" for p in inputs.parameters)
    return report.section(
        t("Basis"),
        report.paragraph(
            t(
                "A cohort is a group of assets that age alike. The forecast says how much of "
                "each falls due, not which assets to renew."
            )
        ),
        report.facts(
            [
                (
                    t("Register as of"),
                    t.date(inputs.as_of) if inputs.as_of else None,
                ),
                (
                    t("Life left follows from"),
                    t("Age, and grade where there is one")
                    if inputs.grade_bands
                    else t("Age alone"),
                ),
                (
                    t("Longer and shorter lives"),
                    f"±{t.years(shift)}" if shift else None,
                ),
                (t("Real discount rate"), t.percent(inputs.discount_rate, None)),
                (t("Parameter sets"), versions or None),
            ]
        ),
    )


def page(inputs: ForecastInputs, result: ForecastResult, lang: Language) -> str:
    t = Locale(lang)
    cohorts = t.count(len(result.cohorts), "cohort", "cohorts")
    # The note under the strategies' table says this once for them all.
    warnings = [each for each in result.warnings if each.code != "backlog_not_priced"]
    return report.page(
        t,
        t("Renewal forecast"),
        answer.lead(t, result),
        answer.key_figures(t, result),
        strategies.level_budget(t, inputs, result.smallest_budget),
        report.warnings(t, warnings, NOTICES, OF_THE_SET),
        wave.section(t, result),
        strategies.section(t, inputs, result),
        stock.section(t, inputs, result),
        stock.left_out(t, result.warnings) if inputs.as_of else None,
        _basis(t, inputs),
        subject=inputs.cohort_set_name,
        details=[words.span(result.years), cohorts],
    )
