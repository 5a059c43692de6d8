"""A forecast as a printable page for management."""

from gridlife.cohorts.forecast.inputs import ForecastInputs
from gridlife.cohorts.forecast.report import answer, notices, stock, strategies, wave, words
from gridlife.cohorts.forecast.result import ForecastResult
from gridlife.kit import report
from gridlife.kit.report import Html, Locale
from gridlife.kit.schemas import Language


def _basis(t: Locale, inputs: ForecastInputs) -> Html:
    shift = inputs.band_shift_years
    versions = ", ".join(f"{p.kind} {p.name} v{p.version}" for p in inputs.parameters)
    return report.section(
        t("Basis", "Grunnlag"),
        report.paragraph(
            t(
                "A cohort is a group of assets that age alike. The forecast says how much of "
                "each falls due, not which assets to renew.",
                "En kohort er en gruppe anlegg som eldes likt. Prognosen sier hvor mye av hver "
                "som forfaller, ikke hvilke anlegg som bør fornyes.",
            )
        ),
        report.facts(
            [
                (
                    t("Register as of", "Register per"),
                    t.date(inputs.as_of) if inputs.as_of else None,
                ),
                (
                    t("Life left follows from", "Restlevetiden følger av"),
                    t("Age, and grade where there is one", "Alder, og karakter der den finnes")
                    if inputs.grade_bands
                    else t("Age alone", "Alderen alene"),
                ),
                (
                    t("Longer and shorter lives", "Lengre og kortere levetid"),
                    f"±{t.years(shift)}" if shift else None,
                ),
                (t("Real discount rate", "Realrente"), t.percent(inputs.discount_rate, None)),
                (t("Parameter sets", "Parametersett"), versions or None),
            ]
        ),
    )


def page(inputs: ForecastInputs, result: ForecastResult, lang: Language) -> str:
    t = Locale(lang)
    cohorts = t.count(len(result.cohorts), ("cohort", "kohort"), ("cohorts", "kohorter"))
    return report.page(
        t,
        t("Renewal forecast", "Fornyelsesprognose"),
        answer.lead(t, result),
        answer.key_figures(t, result),
        strategies.level_budget(t, inputs, result.smallest_budget),
        notices.warnings(t, result.warnings),
        wave.section(t, result),
        strategies.section(t, inputs, result),
        stock.section(t, inputs, result),
        notices.left_out(t, result.warnings) if inputs.as_of else None,
        _basis(t, inputs),
        subject=inputs.cohort_set_name,
        details=[words.span(result.years), cohorts],
    )
