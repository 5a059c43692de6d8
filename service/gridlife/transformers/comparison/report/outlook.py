"""The failure curves that the comparison starts from."""

from gridlife.engine.lifetimes.combined import FirstOf
from gridlife.kit.locale import Locale
from gridlife.kit.report import Html
from gridlife.transformers.comparison.inputs import (
    CountedTransformerModel,
    TransformerComparisonInputs,
)
from gridlife.transformers.comparison.study import Study
from gridlife.transformers.life.describe import failure_curve
from gridlife.transformers.life.notices import GAPS
from gridlife.transformers.life.result import FailureCurve
from gridlife.transformers.report import failure, words
from gridlife.transformers.report.report import estimates


def is_incomplete(inputs: TransformerComparisonInputs) -> bool:
    return any(each.code in GAPS for each in inputs.warnings)


def curves(inputs: TransformerComparisonInputs) -> dict[str, FailureCurve]:
    """By model, and as `combined`. They follow the request where it overrules stored data."""
    study = Study(inputs)
    lives = {str(name): life for name, life in zip(study.names, study.lifetimes, strict=True)}
    lives["combined"] = FirstOf(tuple(study.lifetimes)) if len(lives) > 1 else study.lifetimes[0]
    found = {name: failure_curve(life, inputs.horizon_years) for name, life in lives.items()}
    return {name: curve for name, curve in found.items() if curve}


def _basis(t: Locale, counted: CountedTransformerModel) -> str:
    state, years = words.state(t, counted.state), round(counted.years_survived, 1)
    if counted.source == "request":
        return t("Given for this analysis: {state}", state=state)
    if not years:
        return t("From stored data: {state}", state=state)
    return t(
        "From stored data: {state}, {years} before the start", state=state, years=t.years(years)
    )


def section(t: Locale, inputs: TransformerComparisonInputs) -> Html:
    found = curves(inputs)
    estimated = [m.model for m in inputs.models if m.source == "stored" and not m.state.grade]
    return failure.section(
        t,
        {each.model: failure.Counted(_basis(t, each), found[each.model]) for each in inputs.models},
        found["combined"],
        estimates(t, inputs.record, estimated) if inputs.record else None,
        incomplete=is_incomplete(inputs),
    )
