"""A fit as a printable page."""

import numpy as np

from gridlife.kit import report
from gridlife.kit.report import Axis, Column, Curve, Html, KeyFigure, Locale, Phrase
from gridlife.kit.report.bands import Band, band_chart
from gridlife.kit.schemas import Language
from gridlife.lifetimes.fit.notices import sentence
from gridlife.lifetimes.fit.population import PopulationAccount
from gridlife.lifetimes.fit.request import LifetimeFitInputs
from gridlife.lifetimes.fit.result import FittedValue, LifetimeFitResult

_PARAMETERS: dict[str, Phrase] = {
    "shape": ("Shape", "Form"),
    "scale": ("Scale, years", "Skala, år"),
    "a": ("a", "a"),
    "b": ("b, per year", "b, per år"),
    "c": ("c, years", "c, år"),
}
_DROPPED: dict[str, Phrase] = {
    "no_installed_year": ("No year of installation", "Mangler byggeår"),
    "placeholder_year": (
        "Installed 1900 or before, taken to mean unknown",
        "Byggeår 1900 eller før, regnet som ukjent",
    ),
    "failed_before_window": ("Wear fault before the window", "Slitasjefeil før perioden"),
    "no_time_in_service": ("No time in service in the window", "Ingen driftstid i perioden"),
    "missing_covariate": (
        "A covariate is missing or not a number",
        "En kovariat mangler eller er ikke et tall",
    ),
}
_REFUSALS_NB = {
    "no_failures": "Ingen enhet har havarert.",
    "single_failure": "Ett havari er for lite til å bestemme en kurve.",
    "all_times_equal": "Alle havariene kom ved samme alder.",
    "no_exposure": "Ingen enhet er fulgt over tid.",
    "collinear_covariates": "En kovariat er konstant eller følger av de andre.",
    "separation": "En kovariat skiller havariene helt fra resten og kan ikke tallfestes.",
    "shape_at_boundary": "Tilpasningen blir stadig bedre når formen går mot en yttergrense.",
    "covariates_far_from_zero": "Kovariatene ligger for langt fra 0. Trekk fra en typisk verdi.",
    "flat_likelihood": "Svært ulike kurver passer like godt.",
    "failure_before_resistance_time": "En enhet havarerte før den oppgitte alderen c.",
}


def _why(t: Locale, code: str | None, reason: str | None) -> str:
    return t(reason or "", _REFUSALS_NB.get(code or "", reason or ""))


def _span(t: Locale, value: FittedValue) -> str:
    return f"{t.brief(value.low)} {t('to', 'til')} {t.brief(value.high)}"


def _interval(t: Locale, result: LifetimeFitResult) -> str:
    level = t.percent(result.confidence, None)
    return t(f"{level} interval", f"{level}-intervall")


def _conclusion(t: Locale, result: LifetimeFitResult) -> Html:
    median, p10, mean = result.median_years, result.p10_years, result.mean_years
    if not (median and p10 and mean):
        verdict = t(
            "These records give no usable fit.", "Disse dataene gir ingen brukbar tilpasning."
        )
        return report.lead(
            f"{verdict} {_why(t, result.reason_code, result.reason)}", tone="caution"
        )
    age, span = t.brief(median.estimate), f"{_interval(t, result)} {_span(t, median)}"
    text = t(
        f"By the fitted curve, half fail by the age of {age} years ({span}).",
        f"Etter den tilpassede kurven havarerer halvparten innen {age} år ({span}).",
    )
    if result.expert:
        expert = t.brief(result.expert.build().quantile(np.array([0.5]))[0])
        text += t(f" The expert curve says {expert} years.", f" Ekspertkurven sier {expert} år.")
    lives = [
        (t("A tenth have failed by", "En tidel har havarert ved"), p10),
        (t("Median life", "Median levetid"), median),
        (t("Mean life", "Forventet levetid"), mean),
    ]
    units = t.count(result.evidence.units, ("unit", "enhet"), ("units", "enheter"))
    return report.join(
        report.lead(text, tone="caution" if result.warnings else "plain"),
        report.key_figures(
            *(
                KeyFigure(label, f"{t.brief(v.estimate)} {t('years', 'år')}", _span(t, v))
                for label, v in lives
            ),
            KeyFigure(
                t("Failures", "Havarier"),
                t.exact(result.evidence.failures),
                f"{t('among', 'blant')} {units}",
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
        curves.append(Curve(f"{t('Fitted', 'Tilpasset')} {result.family.title()}", ages, curve))
        high = [1 if value.high is None else value.high for value in fitted]
        band = Band(_interval(t, result), ages, [value.low or 0 for value in fitted], high)
        start = float(np.interp(seen.youngest_years, ages, curve))
    levels = [start, *(start * step.survival for step in result.kaplan_meier)]
    edges = [
        seen.youngest_years,
        *(step.age_years for step in result.kaplan_meier),
        seen.oldest_years,
    ]
    curves.append(
        Curve(
            t("Records (Kaplan-Meier)", "Data (Kaplan-Meier)"), edges, [*levels, levels[-1]], True
        )
    )
    if result.expert:
        curves.append(
            Curve(t("Expert curve", "Ekspertkurve"), ages, [p.expert or 0 for p in points])
        )
    first, last = t.brief(seen.youngest_years), t.brief(seen.oldest_years)
    values = t.listing([f"{effect.name} = {t.brief(effect.value)}" for effect in result.covariates])
    return report.figure(
        band_chart(
            t,
            band,
            curves,
            x=Axis(t("Age, years", "Alder, år")),
            y=Axis(t("Share that has not failed", "Andel uten havari"), "percent"),
        ),
        t(
            f"The records cover the ages {first} to {last} years.",
            f"Dataene dekker alderen {first} til {last} år.",
        ),
        t(
            "They say nothing of earlier ages, so their steps start on the fitted curve.",
            "De sier intet om lavere alder, så trinnene starter på den tilpassede kurven.",
        )
        if start < 0.999
        else None,
        t(
            "The steps are approximate: a failure dated only to a span is drawn in its middle. "
            "They need not agree with the curve, which uses the whole span.",
            "Trinnene er omtrentlige: et havari som bare er tidfestet til et tidsrom, er tegnet "
            "midt i det. De behøver ikke stemme med kurven, som bruker hele tidsrommet.",
        )
        if any(warning.code == "kaplan_meier_approximate" for warning in result.warnings)
        else None,
        values
        and t(
            f"The curve is for {values}, and the steps for all units, so they need not agree.",
            f"Kurven gjelder {values}, og trinnene alle enhetene, så de behøver ikke stemme "
            "overens.",
        ),
    )


def _by_age(t: Locale, result: LifetimeFitResult) -> Html:
    columns: list[str | Column] = [
        t("Age, years", "Alder, år"),
        Column(t("Unit-years", "Enhetsår")),
        Column(t("Failures", "Havarier")),
        Column(t("Expected by the fit", "Ventet av tilpasningen")),
        Column(t("Expected by the expert", "Ventet av eksperten")),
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
    return report.section(
        t("Failures by age", "Havarier etter alder"), report.table(columns[:shown], rows)
    )


def _estimates(t: Locale, inputs: LifetimeFitInputs, result: LifetimeFitResult) -> Html:
    named = [(t(*_PARAMETERS[name]), value) for name, value in result.intervals.items()]
    ratio = t("Hazard ratio per unit of", "Faktor på feilraten per enhet")
    named += [(f"{ratio} {effect.name}", effect.hazard_ratio) for effect in result.covariates]
    remarks = []
    if result.covariates:
        remarks.append(
            t(
                "The scale is that where every covariate is 0.",
                "Skalaen gjelder når alle kovariater er 0.",
            )
        )
    if inputs.prior:
        median, spread = t.exact(inputs.prior.median_factor), t.exact(inputs.prior.spread_factor)
        remarks.append(
            t(
                f"The prior takes the expert's median as right within a factor of {median}, and "
                f"the spread within {spread}.",
                f"Ekspertens median regnes som riktig innenfor en faktor på {median}, og "
                f"spredningen innenfor {spread}.",
            )
        )
    return report.section(
        t("Parameters", "Parametere"),
        report.table(
            [
                t("Parameter", "Parameter"),
                Column(t("Estimate", "Estimat")),
                Column(_interval(t, result)),
            ],
            ([label, t.brief(value.estimate, 4), _span(t, value)] for label, value in named),
        ),
        report.note(*remarks) if remarks else None,
    )


def _families(t: Locale, result: LifetimeFitResult) -> Html:
    return report.section(
        t("Families compared", "Fordelingene sammenlignet"),
        report.table(
            [
                t("Family", "Fordeling"),
                Column("AIC"),
                Column(t("Above the best", "Over den beste")),
                Column(t("Median life", "Median levetid"), t("years", "år")),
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
                "2 tells nothing.",
                "Hver er tilpasset dataene alene. Lavere AIC er bedre; en forskjell under 2 "
                "sier ingenting.",
            )
        ),
    )


def _account(t: Locale, account: PopulationAccount) -> Html:
    counts = [
        (
            t("Components that stood in the window", "Komponenter i drift i perioden"),
            account.components,
        ),
        (
            t("Retired with no wear fault (censored)", "Tatt ut uten slitasjefeil (sensurert)"),
            account.retired_working,
        ),
        (
            t("Wear faults tied to no component", "Slitasjefeil uten komponent"),
            account.untied_wear_faults,
        ),
        (
            t("Wear faults after a component's first", "Slitasjefeil etter komponentens første"),
            account.repeated_faults,
        ),
    ]
    dropped = report.table(
        [
            t("Dropped", "Utelatt"),
            Column(t("Components", "Komponenter")),
            Column(t("With a wear fault", "Med slitasjefeil")),
        ],
        (
            [t(*_DROPPED[g.reason]), t.number(g.components), t.number(g.wear_faults)]
            for g in account.dropped
        ),
    )
    return report.section(
        t("From the register and the fault log", "Fra registeret og feilloggen"),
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
            details.append(t.count(len(chosen.line_ids), ("line", "linje"), ("lines", "linjer")))
    return report.page(
        t,
        t("Lifetime fit", "Tilpasning av levetid"),
        _conclusion(t, result),
        report.warnings(t, [sentence(t, warning) for warning in result.warnings]),
        report.section(t("The curve and the records", "Kurven og dataene"), _chart(t, result)),
        _by_age(t, result),
        _estimates(t, inputs, result) if result.intervals else None,
        _families(t, result) if len(result.comparison) > 1 else None,
        _account(t, result.account) if result.account else None,
        subject=subject,
        details=details,
    )
