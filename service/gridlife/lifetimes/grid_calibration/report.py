"""A grid's calibration as a page. It leads with whether the models can be trusted."""

from collections.abc import Iterator

from gridlife.assets.catalogue.names import kind_name, material_name
from gridlife.kit import report
from gridlife.kit.locale import Language, Locale, Phrase, in_sentence
from gridlife.kit.report import Axis, Column, Content, Curve, Html, KeyFigure, Range, Series
from gridlife.lifetimes.condition_models.notices import NOTICES as OF_MODELS
from gridlife.lifetimes.grid_calibration.check import TOTALS
from gridlife.lifetimes.grid_calibration.figures import interval
from gridlife.lifetimes.grid_calibration.notices import NOTICES, checked
from gridlife.lifetimes.grid_calibration.request import GridCalibrationInputs
from gridlife.lifetimes.grid_calibration.result import GridCalibrationResult, GridFigure

_OUTCOMES: dict[str, Phrase] = {
    "within": Phrase("As predicted"),
    "outside": Phrase("A little off"),
    "failed": Phrase("Far off"),
    "too_few": Phrase("Too little data"),
}
_RATES: dict[str, Phrase] = {
    "wear_outages_per_100_km_year": Phrase("Wear outages per 100 km a year"),
    "bare_per_100_km_year": Phrase("Other faults per 100 km a year, bare line"),
    "covered_per_100_km_year": Phrase("Other faults per 100 km a year, covered line"),
    "wear_outage_minutes": Phrase("Mean wear outage, minutes"),
    "random_outage_minutes": Phrase("Mean other outage, minutes"),
}


def _span(low: str, high: str) -> str:
    return f"{low}\N{EN DASH}{high}"


def _lead(t: Locale, result: GridCalibrationResult) -> Html:
    outcomes = {row.of: row.outcome for row in result.checks if row.kind is None}

    def those(*wanted: str) -> str:
        names = (checked(t, of, None) for of in TOTALS if outcomes.get(of, "too_few") in wanted)
        return t.listing([in_sentence(name) for name in names])

    doubted = any(each.severity == "critical" for each in result.warnings)
    if result.verdict == "failed":
        text = t(
            "Do not rely on the models yet. They failed the check of {what}.", what=those("failed")
        )
    elif result.verdict == "unchecked":
        text = t("There is too little data to check the models. Treat their answers as estimates.")
    elif result.verdict == "passed" and not doubted:
        text = t(
            "The models can be trusted. Fitted without the latest data, they predicted its grades, "
            "replacements and faults well enough."
        )
    else:
        text = t(
            "The models can be trusted only in part. They passed the check of {what}.",
            what=those("within", "outside"),
        )
        if rest := those("too_few"):
            text += " " + t("There is too little data to check {what}.", what=rest)
        if doubted or any(row.kind and row.outcome == "failed" for row in result.checks):
            text += " " + t("Read the warnings before you rely on them.")
    return report.lead(text, tone="caution" if doubted or result.verdict != "passed" else "plain")


def _key_figures(t: Locale, result: GridCalibrationResult) -> Html:
    return report.key_figures(
        *(
            KeyFigure(
                t(_RATES[row.figure]),
                t.brief(row.value, 2),
                t("{share} is still the prior estimate", share=t.percent(row.prior_share)),
            )
            for row in result.figures
            if row.figure.endswith("km_year")
        )
    )


def _check(t: Locale, result: GridCalibrationResult) -> Iterator[Content]:
    held, rows = result.held_back, [row for row in result.checks if row.of in TOTALS]
    if not rows:
        yield report.paragraph(
            t("A check needs two surveys of a line, or a fault log of three years or more.")
        )
        return
    yield report.paragraph(
        t("The models were first fitted without the latest data, and then asked to predict them."),
        t.plural(
            held.lines,
            "The latest survey of one line was held back, with the replacements since the "
            "survey before.",
            "The latest surveys of {count} lines were held back, with the replacements since the "
            "survey before.",
            count=t.number(held.lines),
        )
        if held.lines
        else None,
        t("The fault log was held back from {year}.", year=held.log_from_year)
        if held.log_from_year
        else None,
    )
    if ranges := [
        Range(checked(t, r.of, None), *(n / r.predicted for n in (r.low, r.observed, r.high)))
        for r in rows
        if r.kind is None and r.outcome != "too_few"
    ]:
        axis = Axis(t("Share of what was predicted"), "percent")
        yield report.figure(
            report.range_chart(
                t, ranges, axis, span_label=t("90 % interval"), middle_label=t("Observed")
            ),
            t("If the models are right, about nine dots in ten lie on their bars."),
        )
    yield report.table(
        [
            t("What was counted"),
            Column(t("Predicted")),
            Column(t("90 % interval")),
            Column(t("Observed")),
            t("Verdict"),
        ],
        (
            [
                checked(t, row.of, row.kind),
                t.number(row.predicted, int(row.predicted < 10)),
                _span(t.number(row.low), t.number(row.high)),
                t.number(row.observed),
                t(_OUTCOMES[row.outcome]),
            ]
            for row in rows
        ),
        highlight=[number for number, row in enumerate(rows) if row.outcome == "failed"],
    )
    yield report.note(
        t(
            "The intervals allow for chance, for errors in the models, and for lines that differ. "
            "Far off is outside the 99 % interval, and by more than a factor of 1.2."
        )
    )
    if grades := [row for row in result.checks if row.grade]:
        series = [
            Series(t("Grade {grade}", grade=row.grade), [row.predicted, row.observed])
            for row in grades
        ]
        yield report.figure(
            report.stacked_bars(t, [t("Predicted"), t("Observed")], series, Axis(t("Components"))),
            t("The held-back surveys, for components that also stood at the survey before."),
        )


def _figures(t: Locale, title: str, evidence: str, rows: list[tuple[str, GridFigure]]) -> Html:
    return report.table(
        [
            title,
            *map(Column, (t("Prior estimate"), t("Calibrated"), t("90 % interval"))),
            *map(Column, (evidence, t("Still prior"))),
        ],
        (
            [
                name,
                *(t.brief(each, 2) for each in (row.prior, row.value)),
                _span(t.brief(row.low, 2), t.brief(row.high, 2)),
                t.number(row.evidence),
                t.percent(row.prior_share),
            ]
            for name, row in rows
        ),
    )


def _lives(t: Locale, result: GridCalibrationResult) -> Iterator[Content]:
    def name(row: GridFigure) -> str:
        kind = kind_name(t, row.kind or "")
        return f"{kind}, {material_name(t, row.kind, row.material)}" if row.material else kind

    rows = [(name(row), row) for row in result.figures if row.figure == "life_years"]
    if ranges := [Range(name, r.low, r.value, r.high) for name, r in rows if r.evidence]:
        labels = {"span_label": t("90 % interval"), "middle_label": t("Calibrated")}
        yield report.figure(
            report.range_chart(t, ranges[:30], Axis(t("Years from new to grade 5")), **labels),
            t("On an average line. Each line has a pace of its own, which its grades tell."),
        )
    if rows:
        yield _figures(t, t("Years from new to grade 5"), t("Grades"), rows)
        yield report.note(t("A material without grades learns only what its kind has in common."))
    if groups := [(each.kind, group) for each in result.models.kinds for group in each.groups]:
        yield report.table(
            [
                t("Component"),
                t("Group"),
                Column(t("Factor on the life")),
                Column(t("90 % interval")),
            ],
            (
                [
                    kind_name(t, kind or ""),
                    f"{group.attribute}: {group.value}",
                    t.number(group.factor, 2),
                    _span(
                        *(t.number(each, 2) for each in interval(group.factor, group.uncertainty))
                    ),
                ]
                for kind, group in groups
            ),
        )


def _faults(t: Locale, result: GridCalibrationResult) -> Iterator[Content]:
    rows = [(t(_RATES[row.figure]), row) for row in result.figures if row.figure in _RATES]
    yield _figures(t, "", t("Faults"), rows)
    scaled = ("prior", "value", "low", "high")
    if levels := [
        (
            kind_name(t, row.kind or ""),
            row.model_copy(update={n: 1e5 * getattr(row, n) for n in scaled}),
        )
        for row in result.figures
        if row.figure == "outages_per_year_at_grade_3"
    ]:
        yield _figures(t, t("Outages a year per 100,000 at grade 3"), t("Faults"), levels)
        yield report.note(
            t(
                "A kind's prior estimate is the level of all kinds together. Each grade worse is "
                "assumed to triple the rate."
            )
        )
    if len(years := [row.year for row in result.log]) > 1:
        curves = [
            Curve(t("Other faults"), years, [row.other_faults for row in result.log]),
            Curve(t("Wear outages"), years, [row.wear_faults for row in result.log]),
        ]
        yield report.figure(
            report.line_chart(t, curves, x=Axis(t("Year"), "year"), y=Axis(t("Faults"))),
            t("The log is taken to be complete in all these years."),
        )


def _basis(t: Locale, inputs: GridCalibrationInputs, result: GridCalibrationResult) -> Html:
    models, made = result.models, result.models.calibration
    assert made is not None
    prior, published = (
        each and t("{name}, version {version}", name=each.name, version=each.version)
        for each in (inputs.lifetime_models, result.published)
    )
    filters = (
        name if isinstance(value, list) else f"{name}: {value}"
        for name, value in inputs.request.filters.items()
    )
    interval_years = models.survey_interval_years
    basis = {
        t("Lines"): t.number(made.lines),
        t("Filters"): ", ".join(filters) or None,
        t("Grades"): t.number(made.grades),
        t("Retired components"): t.number(made.retirements),
        t("Fault log from"): t.date(made.log_from_date) if made.log_from_date else None,
        t("Usual time between surveys"): t.years(interval_years) if interval_years else None,
        t("Scatter of a reading, in grades"): t.number(models.reading_noise, 2),
        t("Lifetime models"): prior,
        t("Published as"): published or t("Not published, so no analysis uses these models"),
    }
    return report.facts(basis.items())


def page(inputs: GridCalibrationInputs, result: GridCalibrationResult, lang: Language) -> str:
    t = Locale(lang)
    lives = list(_lives(t, result))
    return report.page(
        t,
        t("Calibration of the condition models"),
        _lead(t, result),
        _key_figures(t, result),
        report.warnings(t, result.warnings, NOTICES, OF_MODELS),
        report.section(t("Predicted and observed"), list(_check(t, result))),
        report.section(t("Lives"), lives) if lives else None,
        report.section(t("Faults"), list(_faults(t, result))),
        report.section(t("Basis"), _basis(t, inputs, result)),
        details=[t.date(result.as_of)],
    )
