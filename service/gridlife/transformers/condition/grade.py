"""A unit's condition from its samples and its experts' overrides. No database is needed."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from gridlife.engine.transformer_grades.spans import DAYS_PER_YEAR
from gridlife.kit import clock
from gridlife.kit.schemas import Notice
from gridlife.transformers.condition.findings import IndicatorGrades
from gridlife.transformers.condition.gas import gas_warnings, grade_gases
from gridlife.transformers.condition.history import gas_evidence, oil_values, treated_on
from gridlife.transformers.condition.notices import notice
from gridlife.transformers.condition.oil import grade_oil, oil_warnings
from gridlife.transformers.condition.schemas import (
    GradedModel,
    GradeOverride,
    ModelGrade,
    TransformerCondition,
)
from gridlife.transformers.condition.thresholds import TransformerThresholds
from gridlife.transformers.condition.values import Values
from gridlife.transformers.oil_samples.load import LabSample
from gridlife.transformers.oil_samples.plausibility import check
from gridlife.transformers.register.units import TransformerUnit


def grade_unit(
    unit: TransformerUnit,
    samples: Sequence[LabSample],
    overrides: Sequence[GradeOverride],
    thresholds: TransformerThresholds,
    as_of: date | None = None,
    default_thresholds: TransformerThresholds | None = None,
    *,
    findings: bool = True,
) -> TransformerCondition:
    """All must have been loaded up to `as_of`, oldest first. Excluded samples do not count.

    Give `default_thresholds` where `thresholds` are others: overrides record grades by those.
    Without `findings`, `oil` and `gas` are None. The grades and the warnings are the same.
    """
    as_of = as_of or clock.today()
    used = [sample for sample in samples if not sample.excluded]
    warnings: list[Notice] = []
    for doubt in check(used, unit.measures):
        values_and_id = doubt.notice.values | {"sample_id": str(doubt.sample_id)}
        warnings.append(doubt.notice.model_copy(update={"values": values_and_id}))
    oil = gas = None
    if values := oil_values(unit, used):
        oil = grade_oil(values, thresholds)
        warnings += oil_warnings(oil)
    if evidence := gas_evidence(unit, used):
        gas = grade_gases(evidence, thresholds, lists=findings)
        warnings += gas_warnings(evidence, gas, thresholds)
        values |= evidence.current
    warnings += _outdated(unit, values, as_of, thresholds.stale_after_years)

    found: dict[GradedModel, tuple[IndicatorGrades | None, bool]] = {
        "insulation_ageing": (oil, bool(oil and oil.grade == 5)),
        "local_breakdown": (gas.levels if gas else None, False),
        "core_currents": (gas.core if gas else None, bool(gas and gas.core.needs_review)),
    }
    latest = {override.model: override for override in overrides}
    by_default = {name: grades.grade if grades else None for name, (grades, _) in found.items()}
    if overrides and default_thresholds:
        plain = grade_unit(unit, samples, (), default_thresholds, as_of, findings=False).models
        by_default = {name: model.computed_grade for name, model in plain.items()}
    models = {n: _model_grade(*found[n], latest.get(n), by_default[n]) for n in found}
    for name, model in models.items():
        warnings += _model_warnings(name, model)
    return TransformerCondition(
        transformer_id=unit.id,
        as_of=as_of,
        models=models,
        oil=oil if findings else None,
        gas=gas if findings else None,
        samples_used=len(used),
        excluded_sample_ids=[sample.id for sample in samples if sample.excluded],
        warnings=list({each.message: each for each in warnings}.values()),
    )


def _outdated(unit: TransformerUnit, values: Values, as_of: date, years: float) -> Iterator[Notice]:
    days = {name: taken.sampled_on for name, taken in values.items() if taken.sampled_on}
    if old := [name for name, day in days.items() if (as_of - day).days > years * DAYS_PER_YEAR]:
        yield notice("stale_values", years=f"{years:g}", parameters=", ".join(old))
    if not unit.measures:
        return
    since = {n: done for n, day in days.items() if (done := treated_on(unit, n)) and done >= day}
    if since:
        last = str(max(since.values()))
        yield notice("treated_since_sample", treated_on=last, parameters=", ".join(since))


def _model_grade(
    grades: IndicatorGrades | None,
    unsettled: bool,
    override: GradeOverride | None,
    by_default: int | None,
) -> ModelGrade:
    """An override counts alone until there is news. From then on, the worse grade counts.

    News is a newer sample, or a worse grade than the expert saw, as when a reading comes late.
    """
    computed = grades.grade if grades else None
    days = [each.sampled_on for each in grades.indicators if each.sampled_on] if grades else []
    sampled_on = max(days, default=None)
    fields: dict[str, Any] = {
        "grade": computed and str(computed),
        "basis": "samples" if computed else "none",
        "explanation": grades.explanation if grades else "No sample gives a grade.",
        "needs_assessment": unsettled,
        "override": None,
        "override_status": None,
    }
    if override and override.grade:
        newer = sampled_on is not None and sampled_on > (override.latest_sampled_on or date.min)
        newer |= (by_default or 0) > (override.computed_grade or 0)
        fields["override"] = override
        if newer and computed and computed > int(override.grade[0]):
            fields["override_status"] = "superseded"
        else:
            fields |= {
                "grade": override.grade,
                "basis": "override",
                "explanation": f"Set to {override.grade} by {override.created_by} on "
                f"{override.assessed_on}: {override.reason}",
                "needs_assessment": unsettled and newer,
                "override_status": "in_force_despite_newer_sample" if newer else "in_force",
            }
    return ModelGrade(**fields, computed_grade=computed, sampled_on=sampled_on)


def _model_warnings(name: str, model: ModelGrade) -> Iterator[Notice]:
    if model.basis == "none":
        yield notice("no_samples", model=name)
    if model.override and model.override_status != "in_force":
        superseded = model.override_status == "superseded"
        yield notice(
            "override_superseded" if superseded else "override_predates_sample",
            model=name,
            grade=str(model.override.grade),
            computed=str(model.computed_grade),
            sampled_on=str(model.sampled_on),
        )
