"""Why a line ranks where it does, and what the lifetime models leave in doubt."""

from collections.abc import Iterator

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.kit.schemas import Notice
from gridlife.renewal.cost_benefit.lifetime_warnings import of_model
from gridlife.renewal.cost_benefit.notices import NOTICES as OF_COST_BENEFIT
from gridlife.renewal.proposals.standard import CRITICAL
from gridlife.renewal.screening.figures import Figures
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.renewal.screening.notices import notice

STANDS_OUT = 1.5
"""Times the median line."""
NOTABLE_PERCENT = 10
HIGH_OUTAGES_PER_100_KM_YEAR = 1.5


def _ratio(above: Floats, below: Floats | float) -> list[float]:
    ratios: list[float] = (above / np.where(below > 0, below, np.inf)).round(2).tolist()
    return ratios


class Reasons:
    """Shares are of the present value of the risk."""

    def __init__(self, inputs: ScreeningInputs, figures: Figures) -> None:
        self._lines = inputs.lines
        held, risk, count = figures.holdings, figures.present_value, len(inputs.lines)

        def by_line(amounts: Floats) -> Floats:
            return np.asarray(np.bincount(held.owner, amounts, count), dtype=np.float64)

        def percent(entries: np.ndarray) -> list[float]:
            return _ratio(100 * by_line(figures.held_risk * entries), risk)

        models = inputs.lifetime_models.models
        grade = np.array([state.grade or 0 for state in inputs.states])[held.state]
        kind = np.array([models[state.model].kind for state in inputs.states])[held.state]
        self._share = _ratio(100 * risk, float(risk.sum()))
        self._poor, self._ungraded = percent(grade >= CRITICAL), percent(grade == 0)
        self._poor_count = by_line(held.count * (grade >= CRITICAL))
        self._kinds = {name: percent(kind == name) for name in np.unique(kind).tolist()}
        self._random = _ratio(100 * (risk - by_line(figures.held_risk)), risk)
        components = by_line(held.count)
        measures = {
            "frequent_failures": figures.wear.failures[:, : inputs.plan_years].sum(1) / components,
            "costly_outages": figures.per_outage,
            "many_components": components,
        }
        self._times = {
            code: _ratio(each, float(np.median(each)) if count else 0.0)
            for code, each in measures.items()
        }

    def of(self, row: int) -> Iterator[Notice]:
        if count := self._lines[row].grade_5_count:
            yield notice("has_grade_5", count=count)
        yield notice("share_of_risk", percent=self._share[row])
        for code, times in self._times.items():
            if times[row] >= STANDS_OUT:
                yield notice(code, times=times[row])
        if self._poor[row] >= NOTABLE_PERCENT:
            yield notice("poor_grades", count=int(self._poor_count[row]), percent=self._poor[row])
        percent, kind = max((shares[row], kind) for kind, shares in self._kinds.items())
        if self._random[row] > 50:
            yield notice("mostly_random", percent=self._random[row])
        elif percent:
            yield notice("main_kind", kind=kind, percent=percent)

    def gaps(self, row: int) -> Iterator[Notice]:
        if self._ungraded[row] >= NOTABLE_PERCENT:
            yield notice("risk_by_age_alone", percent=self._ungraded[row])


def model_warnings(inputs: ScreeningInputs, figures: Figures) -> Iterator[Notice]:
    used = {state.model for state in inputs.states}
    used.update(m for line in inputs.lines for each in line.alternatives for m in each.new_models)
    models = {index: inputs.lifetime_models.models[index] for index in sorted(used)}
    horizon = inputs.economics.horizon_years
    held = np.bincount(figures.holdings.state, figures.holdings.count)
    for index, model in models.items():
        own = (
            (state.age_years, state.grade, int(number))
            for state, number in zip(inputs.states, held, strict=True)
            if state.model == index
        )
        yield from of_model(model, own, inputs.grade_bands, horizon)
    if experts := sum(model.basis == "expert" for model in models.values()):
        yield OF_COST_BENEFIT.notice("expert_lifetimes", count=experts, total=len(models))
    if not all(model.outage_share_calibrated for model in models.values()):
        yield OF_COST_BENEFIT.notice("outage_share_uncalibrated")
        lengths = np.array([line.length_km or 0.0 for line in inputs.lines])
        outages = float(figures.wear.outages[lengths > 0, 0].sum())
        if 100 * outages > HIGH_OUTAGES_PER_100_KM_YEAR * lengths.sum():
            yield notice(
                "grid_outage_rate_high", rate=round(100 * outages / float(lengths.sum()), 2)
            )
