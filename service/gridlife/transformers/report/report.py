"""A unit with no alternatives as a printable page."""

from gridlife.kit import report as kit
from gridlife.kit.locale import Language, Locale, Phrase, in_sentence
from gridlife.kit.report import Html
from gridlife.transformers.life.result import ModelOutlook, TransformerLife
from gridlife.transformers.life.schemas import MODELS, ModelName
from gridlife.transformers.names import (
    factor_name,
    model_name,
)
from gridlife.transformers.report import design, failure, grades, notices, trends, words
from gridlife.transformers.report.record import TransformerRecord
from gridlife.transformers.report.schemas import TransformerReportInputs, TransformerReportResult

_BASES: dict[str, Phrase] = {
    "estimate": Phrase("Expert's estimate"),
    "grade": Phrase("Life curve"),
    "owner_mapping": Phrase("The owner's life for this grade"),
    "age": Phrase("Age alone"),
}


def report(
    inputs: TransformerReportInputs, result: TransformerReportResult, language: Language
) -> str:
    t, record, life = Locale(language), inputs.record, result.life
    versions = words.parameter_sets(t, result.parameters)
    counted = {
        model: failure.Counted(_basis(t, each), each.life)
        for model in MODELS
        if (each := life.models[model]).life
    }
    return kit.page(
        t,
        t("Transformer report"),
        _lead(t, record, life),
        grades.summary(t, record.condition),
        kit.warnings(t, notices.for_the_box(result.warnings, record), *notices.CATALOGUES),
        failure.section(
            t,
            counted,
            life.combined or life.incomplete,
            _adjustments(t, life),
            estimates(t, record, [m for m in MODELS if life.models[m].basis == "estimate"]),
            incomplete=life.combined is None,
        ),
        trends.section(t, record),
        grades.in_full(t, record.condition),
        design.section(t, record),
        subject=record.unit.label,
        details=design.details(t, record),
        footer=f"{t('Parameter sets')}: {versions}",
    )


def _basis(t: Locale, model: ModelOutlook) -> str:
    assert model.state is not None
    since = f" ({t.date(model.since)})" if model.since else ""
    return f"{t(_BASES[model.basis])}: {words.state(t, model.state)}{since}"


def estimates(t: Locale, record: TransformerRecord, models: list[ModelName]) -> list[Html]:
    """Who made the estimates of these models, and why."""
    return [
        kit.note(
            t(
                "{model}, estimated by {expert}: {reason}",
                model=model_name(t, model),
                expert=each.expert or each.created_by,
                reason=each.reason,
            )
        )
        for model in models
        if (each := record.estimates.get(model))
    ]


def _adjustments(t: Locale, life: TransformerLife) -> Html | None:
    if life.life_curve is None or not life.life_curve.adjustments:
        return None
    changes = "; ".join(
        f"{in_sentence(factor_name(t, each.factor))} "
        f"{'+' * (each.total_years > 0)}{t.years(round(each.total_years, 1))}"
        for each in life.life_curve.adjustments
    )
    return kit.note(t("The life curve is adjusted for: {changes}.", changes=changes))


def _lead(t: Locale, record: TransformerRecord, life: TransformerLife) -> Html:
    graded = {m: each.grade for m, each in record.condition.models.items() if each.grade}
    sentences = [t("No sample gives the unit a grade.")]
    worst = max((grade[0] for grade in graded.values()), default=None)
    if worst:
        names = t.listing(
            [in_sentence(model_name(t, m)) for m in MODELS if graded.get(m, " ")[0] == worst]
        )
        meaning = t(words.GRADES[worst])
        sentences = [
            t(
                "The worst grade is {worst} ({meaning}), for {names}.",
                worst=worst,
                meaning=meaning,
                names=names,
            )
        ]
    if life.combined:
        years = min(5, len(life.combined.cumulative_probability))
        chance = words.probability(t, life.combined.cumulative_probability[years - 1])
        left = t.years(round(life.combined.mean_years, 1))
        sentences.append(
            t(
                "If nothing is done, the probability of failure within {years} is {chance}, and "
                "the mean life left is {left}.",
                years=t.years(years),
                chance=chance,
                left=left,
            )
        )
    else:
        gaps = [m for m in MODELS if life.models[m].needs_assessment]
        names = t.listing([in_sentence(model_name(t, model)) for model in gaps])
        sentences.append(
            t(
                "No failure probability can be given until the unit is assessed for {names}.",
                names=names,
            )
        )
    if record.doubts:
        sentences.append(notices.doubtful(t))
    calm = life.combined and not record.doubts and (worst or "1") < "3"
    return kit.lead(" ".join(sentences), tone="plain" if calm else "caution")
