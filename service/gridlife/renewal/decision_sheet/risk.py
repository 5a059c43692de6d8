"""The risk before and after each alternative, and the worksheets behind it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.kit.report import Column, Content, Html, Panel
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.cost_benefit.words import alternative_name
from gridlife.renewal.decision_sheet import words
from gridlife.renewal.decision_sheet.notices import CATALOGUES
from gridlife.renewal.rcm.notices import TASKS
from gridlife.renewal.risk.matrices import DIMENSIONS, Dimension, Zone
from gridlife.renewal.risk.schemas import AlternativeRisk

_MOST_PANELS = 6

Details = Iterable[tuple[str, str | None]]


def _zone(t: Locale, zone: Zone | None) -> Content:
    return report.zone_label(t, zone) if zone else t("Not rated")


def risk_section(t: Locale, basis: Basis, chosen: str | None) -> Html:
    options = basis.evaluation.alternatives
    first = (BASELINE, chosen, basis.recommendation.name)
    kept = [o.name for o in sorted(options, key=lambda o: o.name not in first)[:_MOST_PANELS]]
    drawn = [option for option in options if option.name in kept]
    selection = t(
        "The matrices show {count} of the {total} alternatives.",
        count=len(drawn),
        total=len(options),
    )
    return report.section(
        t("Risk analysis"),
        report.table(
            [t("Alternative"), *(t(words.DIMENSIONS[d]) for d in DIMENSIONS)],
            ([_verdict(t, o), *(_zone(t, o.zones.get(d)) for d in DIMENSIONS)] for o in options),
            highlight=[n for n, option in enumerate(options) if option.name == chosen],
        ),
        report.note(
            t(
                "Green (lightest) is acceptable. Yellow is acceptable only where the risk is as "
                "low as reasonably practicable (ALARP). Red (darkest) is never recommended. In the "
                "matrices each hazard is shown by its number, and 3× means three hazards."
            ),
            selection if len(drawn) < len(options) else None,
        ),
        (
            _matrices(t, basis, dimension, drawn)
            for dimension in DIMENSIONS
            if dimension not in basis.evaluation.unrated_dimensions
        ),
        _yellow(t, options),
        _harms(t, basis),
    )


def _verdict(t: Locale, option: AlternativeRisk) -> Html:
    yes, no = t("Acceptable"), t("Not acceptable")
    return report.noted(alternative_name(t, option.name), yes if option.acceptable else no)


def _matrices(
    t: Locale, basis: Basis, dimension: Dimension, options: Sequence[AlternativeRisk]
) -> Html:
    matrix, title = basis.matrices.of(dimension), t(words.DIMENSIONS[dimension])
    hazards = {
        hazard.name: (number, hazard.description)
        for number, hazard in enumerate(basis.risk_content.hazards, 1)
        if hazard.dimension == dimension
    }
    panels = []
    for option in options:
        marks = defaultdict(list)
        for rated in option.hazards:
            if rated.dimension == dimension:
                cell = rated.probability - 1, rated.consequence - 1
                marks[cell].append(str(hazards[rated.name][0]))
        after = t("After {alternative}", alternative=t.quote(option.name))
        panels.append(Panel(t("Before") if option.name == BASELINE else after, marks))
    probabilities = [t.stored(level.name_en, level.name_nb) for level in matrix.probability_levels]
    consequences = [t.stored(level.name_en, level.name_nb) for level in matrix.consequence_levels]
    levels = "; ".join(f"{number} {name}" for number, name in enumerate(consequences, 1))
    return report.figure(
        report.risk_matrices(t, probabilities, consequences, matrix.zones, panels, title),
        (
            report.tag("div", report.tag("strong", f"({number}) {name}"), " ", words.written(more))
            for name, (number, more) in hazards.items()
        ),
        f"{t('Consequence')}: {levels}.",
        title=title,
    )


def _yellow(t: Locale, options: Sequence[AlternativeRisk]) -> Content:
    rows = [
        (
            alternative_name(t, option.name),
            report.bullets(render(t, r, *CATALOGUES) for r in option.reasons),
        )
        for option in options
        if option.acceptable and option.worst_zone == "yellow"
    ]
    title = t("Why yellow is accepted")
    return report.subsection(title, report.facts(rows)) if rows else None


def _harms(t: Locale, basis: Basis) -> Content:
    priced = [(o.name, o.harms) for o in basis.evaluation.alternatives if o.harms]
    if not priced:
        return None
    unit = t.currency(basis.result.currency) if basis.result else None
    columns: list[str | Column] = [
        t("Alternative"),
        t("Event tree"),
        Column(t("Harm to people"), unit),
        Column(t("Harm to the environment"), unit),
    ]
    rows = (
        [
            alternative_name(t, name),
            tree.name,
            t.number(tree.safety_cost_per_failure),
            t.number(tree.environment_cost_per_failure),
        ]
        for name, tree in priced
    )
    title = t("Expected harm per failure")
    return report.subsection(title, report.table(columns, rows))


def factors_section(t: Locale, basis: Basis) -> Html:
    factors, blank = basis.risk_content.factors, t("Not considered")
    return report.section(
        t("Considerations that are not priced"),
        report.facts(
            (t(label), words.written(getattr(factors, name)) or blank)
            for name, label in words.FACTORS.items()
        ),
    )


def worksheets_section(t: Locale, basis: Basis) -> Content:
    parts = [part for part in (_fmeca(t, basis), _hazop(t, basis), _rcm(t, basis)) if part]
    return report.section(t("Worksheets"), parts) if parts else None


def _details(pairs: Details) -> list[Html]:
    return [
        report.tag("div", report.tag("em", f"{label}: "), words.written(text))
        for label, text in pairs
        if text
    ]


def _worksheet(title: str, columns: Sequence[str], rows: Sequence[Sequence[Content]]) -> Content:
    return report.subsection(title, report.table(columns, rows, keep_whole=False)) if rows else None


def _fmeca(t: Locale, basis: Basis) -> Content:
    rows = []
    for row in basis.risk_content.fmeca:
        frequency = None if row.frequency_per_year is None else t.exact(row.frequency_per_year)
        failure: Details = (
            (t("Function"), row.function),
            (t("Operating mode"), row.operating_mode),
            (t("Causes"), ", ".join(row.causes)),
            (t("Detection"), row.detection),
            (t("Times a year"), frequency),
        )
        outcome: Details = (
            (t("Subsystem"), row.subsystem_effect),
            (t("System"), row.system_effect),
            (t("Corrective"), row.corrective_measures),
            (t("Preventive"), row.preventive_measures),
        )
        name = report.noted(row.unit, row.failure_mode)
        rows.append([name, _details(failure), _details(outcome), _zone(t, row.risk_rank)])
    columns = [
        t("Unit"),
        t("Failure"),
        t("Effects and measures"),
        t("Risk"),
    ]
    return _worksheet("FMECA", columns, rows)


def _hazop(t: Locale, basis: Basis) -> Content:
    rows = []
    for row in basis.risk_content.hazop:
        deviation: Details = (
            (t("Cause"), row.cause),
            (t("Consequence"), row.consequence),
        )
        answer: Details = (
            (t("Barriers"), row.barriers),
            (t("Proposal"), row.proposal),
            (t.within("of a measure", "Owner"), row.owner),
        )
        name = report.noted(row.node, f"{row.parameter}: {t(words.GUIDE_WORDS[row.guide_word])}")
        what = report.join(row.deviation, _details(deviation))
        rows.append([name, what, _details(answer), _zone(t, row.risk_rank)])
    columns = [t.within("HAZOP", "Node"), t("Deviation"), t("Measures"), t("Risk")]
    return _worksheet("HAZOP", columns, rows)


def _rcm(t: Locale, basis: Basis) -> Content:
    rows = [
        [
            found.failure_mode,
            f"{found.rcm_class}: {t(words.RCM_CLASSES[found.rcm_class])}",
            "; ".join(
                t(
                    "{task}, interval {years}",
                    task=t(TASKS[part.task]),
                    years=t.years(round(part.interval_years, 3)),
                )
                for part in found.schedule
            )
            or t.named(TASKS, found.outcome),
        ]
        for found in basis.evaluation.rcm
    ]
    columns = [t("Failure mode"), t("Class"), t("Task")]
    return _worksheet("RCM", columns, rows)
