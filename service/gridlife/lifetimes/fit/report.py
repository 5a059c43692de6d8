"""A fit as a printable page."""

import numpy as np

from gridlife.kit import report
from gridlife.kit.locale import ENGLISH, Language, Locale, Phrase
from gridlife.kit.report import Axis, Column, Curve, Html, KeyFigure
from gridlife.kit.report.bands import Band, band_chart
from gridlife.lifetimes.fit.notices import NOTICES
from gridlife.lifetimes.fit.population import PopulationAccount
from gridlife.lifetimes.fit.request import LifetimeFitInputs
from gridlife.lifetimes.fit.result import FittedValue, LifetimeFitResult

_PARAMETERS: dict[str, Phrase] = {
    "shape": Phrase("Shape"),
    "scale": Phrase("Scale, years"),
    "a": Phrase("a"),
    "b": Phrase("b, per year"),
    "c": Phrase("c, years"),
}
_DROPPED: dict[str, Phrase] = {
    "no_installed_year": Phrase("No year of installation"),
    "placeholder_year": Phrase("Installed 1900 or before, taken to mean unknown"),
    "failed_before_window": Phrase("Wear fault before the window"),
    "no_time_in_service": Phrase("No time in service in the window"),
    "missing_covariate": Phrase("A covariate is missing or not a number"),
}
_REFUSALS: dict[str, Phrase] = {
    "no_failures": Phrase("No unit has failed."),
    "single_failure": Phrase("One failure is too little to determine a curve."),
    "all_times_equal": Phrase("All the failures came at the same age."),
    "no_exposure": Phrase("No unit was watched for any length of time."),
    "collinear_covariates": Phrase("A covariate is constant, or follows from the others."),
    "separation": Phrase("A covariate sets the failures wholly apart, and has no estimate."),
    "shape_at_boundary": Phrase("The fit keeps improving as the shape nears a limit."),
    "covariates_far_from_zero": Phrase(
        "The covariates are too far from 0. Subtract a typical value."
    ),
    "flat_likelihood": Phrase("Very different curves fit equally well."),
    "failure_before_resistance_time": Phrase("A unit failed before the given age c."),
}


def _why(t: Locale, code: str | None, reason: str | None) -> str:
    """The stored reason says more, but only in English."""
    return (reason or "") if t == ENGLISH else t.named(_REFUSALS, code, reason or "")


def _span(t: Locale, value: FittedValue) -> str:
    return t("{low} to {high}", low=t.brief(value.low), high=t.brief(value.high))


def _interval(t: Locale, result: LifetimeFitResult) -> str:
    level = t.percent(result.confidence, None)
    return t("{level} interval", level=level)


def _conclusion(t: Locale, result: LifetimeFitResult) -> Html:
    median, p10, mean = result.median_years, result.p10_years, result.mean_years
    if not (median and p10 and mean):
        verdict = t("These records give no usable fit.")
        return report.lead(
            f"{verdict} {_why(t, result.reason_code, result.reason)}", tone="caution"
        )
    age, span = t.brief(median.estimate), f"{_interval(t, result)} {_span(t, median)}"
    text = t(
        "By the fitted curve, half fail by the age of {age} years ({span}).", age=age, span=span
    )
    if result.expert:
        expert = t.brief(result.expert.build().quantile(np.array([0.5]))[0])
        text += " " + t("The expert curve says {expert} years.", expert=expert)
    lives = [
        (t("A tenth have failed by"), p10),
        (t("Median life"), median),
        (t("Mean life"), mean),
    ]
    units = t.count(result.evidence.units, "unit", "units")
    return report.join(
        report.lead(text, tone="caution" if result.warnings else "plain"),
        report.key_figures(
            *(
                KeyFigure(label, t("{years} years", years=t.brief(v.estimate)), _span(t, v))
                for label, v in lives
            ),
            KeyFigure(
                t.within("that end a life", "Failures"),
                t.exact(result.evidence.failures),
                t("among {units}", units=units),
            ),
        ),
    )


def _chart(t: Locale, result: LifetimeFitResult) -> Html:
    seen, points = result.evidence, result.curve
    ages = [point.age_years for point in points]
    fitted = [point.fitted for point in points if point.fitted]
    curves, band, start = [], None, 1.0
    if fitted:
        curve = [value.estimate or 0 for value in fitted]
        curves.append(Curve(t("Fitted {family}", family=result.family.title()), ages, curve))
        high = [1 if value.high is None else value.high for value in fitted]
        band = Band(_interval(t, result), ages, [value.low or 0 for value in fitted], high)
        start = float(np.interp(seen.youngest_years, ages, curve))
    levels = [start, *(start * step.survival for step in result.kaplan_meier)]
    edges = [
        seen.youngest_years,
        *(step.age_years for step in result.kaplan_meier),
        seen.oldest_years,
    ]
    curves.append(Curve(t("Records (Kaplan-Meier)"), edges, [*levels, levels[-1]], True))
    if result.expert:
        curves.append(Curve(t("Expert curve"), ages, [p.expert or 0 for p in points]))
    first, last = t.brief(seen.youngest_years), t.brief(seen.oldest_years)
    values = t.listing([f"{effect.name} = {t.brief(effect.value)}" for effect in result.covariates])
    return report.figure(
        band_chart(
            t,
            band,
            curves,
            x=Axis(t("Age, years")),
            y=Axis(t("Share that has not failed"), "percent"),
        ),
        t("The records cover the ages {first} to {last} years.", first=first, last=last),
        t("They say nothing of earlier ages, so their steps start on the fitted curve.")
        if start < 0.999
        else None,
        t(
            "The steps are approximate: a failure dated only to a span is drawn in its middle. "
            "They need not agree with the curve, which uses the whole span."
        )
        if any(warning.code == "kaplan_meier_approximate" for warning in result.warnings)
        else None,
        values
        and t(
            "The curve is for {covariates}, and the steps for all units, so they need not agree.",
            covariates=values,
        ),
    )


def _by_age(t: Locale, result: LifetimeFitResult) -> Html:
    columns: list[str | Column] = [
        t("Age, years"),
        Column(t("Unit-years")),
        Column(t.within("that end a life", "Failures")),
        Column(t("Expected by the fit")),
        Column(t("Expected by the expert")),
    ]
    shown = 5 if result.expert else 4
    rows = [
        [
            f"{t.exact(band.from_years)}\N{EN DASH}{t.exact(band.to_years)}",
            t.number(band.unit_years),
            t.exact(round(band.failures, 1)),
            t.number(band.expected, 1),
            t.number(band.expected_by_expert, 1),
        ][:shown]
        for band in result.failures_by_age
    ]
    return report.section(t("Failures by age"), report.table(columns[:shown], rows))


def _estimates(t: Locale, inputs: LifetimeFitInputs, result: LifetimeFitResult) -> Html:
    named = [(t(_PARAMETERS[name]), value) for name, value in result.intervals.items()]
    named += [
        (t("Hazard ratio per unit of {covariate}", covariate=effect.name), effect.hazard_ratio)
        for effect in result.covariates
    ]
    remarks = []
    if result.covariates:
        remarks.append(t("The scale is that where every covariate is 0."))
    if inputs.prior:
        median, spread = t.exact(inputs.prior.median_factor), t.exact(inputs.prior.spread_factor)
        remarks.append(
            t(
                "The prior takes the expert's median as right within a factor of {median}, and "
                "the spread within {spread}.",
                median=median,
                spread=spread,
            )
        )
    return report.section(
        t("Parameters"),
        report.table(
            [
                t("Parameter"),
                Column(t.within("of a fitted parameter", "Estimate")),
                Column(_interval(t, result)),
            ],
            ([label, t.brief(value.estimate, 4), _span(t, value)] for label, value in named),
        ),
        report.note(*remarks) if remarks else None,
    )


def _families(t: Locale, result: LifetimeFitResult) -> Html:
    return report.section(
        t("Families compared"),
        report.table(
            [
                t("Family"),
                Column("AIC"),
                Column(t("Above the best")),
                Column(t("Median life"), t("years")),
            ],
            (
                [
                    report.noted(score.family.title(), _why(t, score.reason_code, score.reason)),
                    t.number(score.aic, 1),
                    t.number(score.aic_above_best, 1),
                    t.brief(score.median_years),
                ]
                for score in result.comparison
            ),
            highlight=[
                n for n, score in enumerate(result.comparison) if score.family == result.family
            ],
        ),
        report.note(
            t(
                "Each is fitted to the records alone. A lower AIC is better; a difference under "
                "2 tells nothing."
            )
        ),
    )


def _account(t: Locale, account: PopulationAccount) -> Html:
    counts = [
        (
            t("Components that stood in the window"),
            account.components,
        ),
        (
            t("Retired with no wear fault (censored)"),
            account.retired_working,
        ),
        (
            t("Wear faults tied to no component"),
            account.untied_wear_faults,
        ),
        (
            t("Wear faults after a component's first"),
            account.repeated_faults,
        ),
    ]
    dropped = report.table(
        [
            t("Dropped"),
            Column(t("Components")),
            Column(t("With a wear fault")),
        ],
        (
            [t(_DROPPED[g.reason]), t.number(g.components), t.number(g.wear_faults)]
            for g in account.dropped
        ),
    )
    return report.section(
        t("From the register and the fault log"),
        report.facts((label, t.number(count)) for label, count in counts),
        dropped if account.dropped else None,
    )


def render_report(inputs: LifetimeFitInputs, result: LifetimeFitResult, lang: Language) -> str:
    t = Locale(lang)
    subject, details = inputs.name, []
    if result.account:
        chosen = result.account.population
        details = [", ".join(filter(None, (chosen.kind, chosen.material)))]
        days = [t.date(day) for day in (chosen.observed_from_date, chosen.observed_to_date) if day]
        details.append(" \N{EN DASH} ".join(days))
        if chosen.line_ids:
            details.append(t.count(len(chosen.line_ids), "line", "lines"))
    return report.page(
        t,
        t("Lifetime fit"),
        _conclusion(t, result),
        report.warnings(t, result.warnings, NOTICES),
        report.section(t("The curve and the records"), _chart(t, result)),
        _by_age(t, result),
        _estimates(t, inputs, result) if result.intervals else None,
        _families(t, result) if len(result.comparison) > 1 else None,
        _account(t, result.account) if result.account else None,
        subject=subject,
        details=details,
    )
