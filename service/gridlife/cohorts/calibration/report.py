"""A calibration as a printable page."""

import numpy as np

from gridlife.cohorts.calibration.notices import NOTICES
from gridlife.cohorts.calibration.request import CalibrationInputs
from gridlife.cohorts.calibration.result import (
    CalibrationInterval,
    CalibrationStock,
    CohortCalibrationResult,
    ReplicatedFigure,
)
from gridlife.cohorts.sets.notices import NOTICES as OF_THE_SET
from gridlife.kit import report
from gridlife.kit.locale import ENGLISH, Language, Locale, Phrase
from gridlife.kit.notices import render
from gridlife.kit.report import Axis, Column, Content, Curve, Html, KeyFigure
from gridlife.kit.report.bands import Band, band_chart
from gridlife.lifetimes.models.families import AnyLifetime

_CALIBRATED: Phrase = Phrase("Calibrated, three ages")
_LEAST_SQUARES: Phrase = Phrase("Calibrated, least squares")
_LIKELIHOOD: Phrase = Phrase("Maximum likelihood")
_EXPERT: Phrase = Phrase("Expert curve")
_RANGE: Phrase = Phrase("10 to 90 % of replications")
_REFUSALS: dict[str, Phrase] = {
    "no_failures": Phrase("No retirement is recorded."),
    "single_failure": Phrase("One retirement is too little to determine a curve."),
    "no_retirement_years": Phrase(
        "Some retirements have only an age. Give installed_year and retired_year."
    ),
    "failure_before_resistance_time": Phrase("An asset was retired before the given age c."),
}


def _span(t: Locale, low: float, high: float) -> str:
    return t("{low} to {high}", low=t.brief(low), high=t.brief(high))


def _conclusion(t: Locale, result: CohortCalibrationResult) -> Html:
    age = t.exact(result.t50_years.median)
    text = t("At the chosen renewal rate, half of the cohort reaches {age} years.", age=age)
    if seen := result.maximum_likelihood.t50_years:
        age, span = t.brief(seen.estimate), _span(t, seen.low, seen.high)
        text += " " + t(
            "The records alone say {age} years (90% interval {span}).", age=age, span=span
        )
    ages = [
        (t("Nearly all reach"), result.t100_years),
        (t("Half reach"), result.t50_years),
        (t("A tenth reach"), result.t10_years),
    ]
    circular = next(each for each in result.warnings if each.code == "circular")
    return report.join(
        report.lead(text, " ", render(t, circular, NOTICES), tone="caution"),
        report.key_figures(
            *(
                KeyFigure(label, t.years(v.median), f"{t(_RANGE)}: {_span(t, v.p10, v.p90)}")
                for label, v in ages
            )
        ),
    )


def _curve(
    name: str, result: CohortCalibrationResult, field: str, scale: float = 1.0
) -> list[Curve]:
    """The curve of that field of the points, if there is one."""
    points = {}
    for point in result.curve:
        value = getattr(point, field)
        if isinstance(value, ReplicatedFigure):
            value = value.median
        elif isinstance(value, CalibrationInterval):
            value = value.estimate
        if value is not None:
            points[point.age_years] = scale * value
    steps = field in ("kaplan_meier", "historical")
    return [Curve(name, list(points), list(points.values()), steps)] if points else []


def _survival_chart(t: Locale, band: Band | None, curves: list[Curve]) -> Html:
    age = Axis(t("Age, years"))
    share = Axis(t("Share of the quantity in service"), "percent")
    return band_chart(t, band, curves, x=age, y=share)


def _ages_of(t: Locale, lifetime: AnyLifetime) -> list[str]:
    return [t.brief(age) for age in lifetime.build().quantile(np.array([0.5, 0.9]))]


def _comparison(t: Locale, result: CohortCalibrationResult) -> Html:
    likelihood, steps = result.maximum_likelihood, result.kaplan_meier
    policy = t("The chosen rate")
    records = t("The records alone")
    medians = [t.exact(age.median) for age in (result.t50_years, result.t10_years)]
    rows: list[list[Content]] = [[t(_CALIBRATED), policy, *medians]]
    if result.least_squares:
        rows.append([t(_LEAST_SQUARES), policy, *_ages_of(t, result.least_squares.lifetime)])
    ages: list[Content] = [
        report.noted(t.brief(age.estimate), _span(t, age.low, age.high)) if age else t.brief(None)
        for age in (likelihood.t50_years, likelihood.t10_years)
    ]
    why = likelihood.reason
    if why and t != ENGLISH:  # The stored reason says more, but only in English.
        why = t.named(_REFUSALS, likelihood.reason_code, t("These records give no usable fit."))
    rows.append([t(_LIKELIHOOD), report.noted(records, why), *ages])
    start, remark = 1.0, None
    if steps:
        first = t.brief(steps.from_age_years)
        given = t("Of those that reach {first} years", first=first)
        basis = report.noted(records, given if steps.from_age_years else None)
        rows.append(["Kaplan-Meier", basis, t.brief(steps.t50_years), t.brief(steps.t10_years)])
        if entry := result.curve[int(steps.from_age_years)].maximum_likelihood:
            start = entry.estimate
        if start < 0.999:
            remark = t(
                "The records begin at age {first}, so their steps start on the fitted curve.",
                first=first,
            )
    if result.expert:
        rows.append([t(_EXPERT), t("Judgement"), *_ages_of(t, result.expert)])
    fitted = [point.maximum_likelihood for point in result.curve if point.maximum_likelihood]
    band = Band(
        t("90% interval of the fit"),
        range(len(fitted)),
        [value.low for value in fitted],
        [value.high for value in fitted],
    )
    curves = [
        *_curve(t(_CALIBRATED), result, "calibrated"),
        *_curve(t(_LIKELIHOOD), result, "maximum_likelihood"),
        *_curve("Kaplan-Meier", result, "kaplan_meier", start),
        *_curve(t(_EXPERT), result, "expert"),
    ]
    years = t("years")
    columns: list[str | Column] = [
        t("Curve"),
        t("Rests on"),
        Column(t("Half reach"), years),
        Column(t("A tenth reach"), years),
    ]
    caption = t(
        "Maximum likelihood and Kaplan-Meier count the assets still in service and assume no "
        "rate. They describe past retirements, whatever the reason."
    )
    return report.section(
        t("The curves side by side"),
        report.figure(_survival_chart(t, band if fitted else None, curves), caption, remark)
        if curves
        else None,
        report.table(columns, rows),
    )


def _simulation(t: Locale, result: CohortCalibrationResult) -> Html:
    shares = [point.simulated for point in result.curve]
    band = Band(t(_RANGE), range(len(shares)), [s.p10 for s in shares], [s.p90 for s in shares])
    curves = [
        *_curve(t(_CALIBRATED), result, "calibrated"),
        *_curve(t("Recorded and simulated"), result, "simulated"),
        *_curve(t(_LEAST_SQUARES), result, "least_squares"),
        *_curve(t("Recorded retirements alone"), result, "historical"),
    ]
    years = [year.year for year in result.years]
    achieved = [year.achieved_percent for year in result.years]
    rates = band_chart(
        t,
        Band(t(_RANGE), years, [a.p10 for a in achieved], [a.p90 for a in achieved]),
        [
            Curve(t("Requested"), years, [y.requested_percent for y in result.years]),
            Curve(
                t("Achieved, mean"),
                years,
                [year.mean_achieved_percent for year in result.years],
            ),
        ],
        x=Axis(t("Year"), "year"),
        y=Axis(t("Retired, % of the initial quantity")),
    )
    return report.section(
        t("The simulation"),
        report.figure(
            _survival_chart(t, band, curves),
            t(
                "The range shows the chance in the draws, not how well the life is known. "
                "Recorded retirements alone understate life, as they ignore the survivors."
            ),
        ),
        report.figure(
            rates,
            t(
                "Assets are retired whole, and a year's excess is taken from the next. The draws "
                "are a statistical device and say nothing of which assets to renew."
            ),
        ),
    )


def _basis(t: Locale, inputs: CalibrationInputs, result: CohortCalibrationResult) -> Html:
    def stock(of: CalibrationStock) -> str:
        count = t.count(of.count, "asset", "assets")
        if of.quantity == of.count:
            return count
        return f"{count}, {t.brief(of.quantity, 6)} {result.unit or ''}".strip()

    dated = (
        Phrase("{rate} from {year}")
        if inputs.rate_change == "steps"
        else Phrase("{rate} in {year}")
    )
    rates = [
        t(dated, rate=t.percent(r.percent_per_year / 100, None), year=r.from_year)
        for r in inputs.rates
    ]
    fit = None
    if nearest := result.least_squares:
        curve = nearest.lifetime.build()
        fit = (
            f"a = {t.brief(curve.a, 4)}; b = {t.brief(curve.b, 4)}; c = {t.exact(curve.c)}; "
            f"R² = {t.number(nearest.r_squared, 4)}"
        )
    band = _span(t, inputs.lower_percent, inputs.upper_percent)
    first = result.observed_from_year
    return report.section(
        t("Basis"),
        report.facts(
            [
                (t("In service"), stock(result.in_service)),
                (t("Recorded retirements"), stock(result.retired)),
                (
                    t("Years observed"),
                    f"{first}\N{EN DASH}{result.first_year - 1}" if first else None,
                ),
                (t("Renewal rate a year"), t.listing(rates)),
                (t("Selection band, % older"), band),
                (t("Years simulated"), t.exact(result.years_simulated.median)),
                (t(_LEAST_SQUARES), fit),
                (t("Replications"), t.number(result.replications)),
                (t("Seed"), str(result.seed)),
            ]
        ),
    )


def render_report(
    inputs: CalibrationInputs, result: CohortCalibrationResult, lang: Language
) -> str:
    t = Locale(lang)
    # That the method is circular is said in the lead.
    warnings = [each for each in result.warnings if each.code != "circular"]
    return report.page(
        t,
        t("Calibration of a survival curve"),
        _conclusion(t, result),
        report.warnings(t, warnings, NOTICES, OF_THE_SET),
        _comparison(t, result),
        _simulation(t, result),
        _basis(t, inputs, result),
        subject=result.cohort,
        details=[t("Simulated from {first_year}", first_year=result.first_year)],
    )
