"""Why a line ranks where it does."""

from collections.abc import Iterator

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.kit.schemas import Notice
from gridlife.renewal.proposals.standard import CRITICAL
from gridlife.renewal.screening.figures import Figures
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.renewal.screening.notices import notice

STANDS_OUT = 1.5
"""Times the median line."""
NOTABLE_PERCENT = 10


def _ratio(above: Floats, below: Floats | float) -> list[float]:
    ratios: list[float] = (above / np.where(below > 0, below, np.inf)).round(2).tolist()
    return ratios


class Reasons:
    """Shares are of the present value of the risk."""

    def __init__(self, inputs: ScreeningInputs, figures: Figures) -> None:
        self._lines = inputs.lines
        held, risk, count = figures.held, figures.parts.sum(axis=1), len(inputs.lines)

        def by_line(amounts: Floats) -> Floats:
            return np.asarray(np.bincount(held.line, amounts, count), dtype=np.float64)

        def percent(entries: np.ndarray) -> list[float]:
            return _ratio(100 * by_line(held.risk * entries), risk)

        grade, kind = held.grade, held.kind
        self._condition = inputs.condition is not None
        self._share = _ratio(100 * risk, float(risk.sum()))
        self._poor, self._ungraded = percent(grade >= CRITICAL), percent(grade == 0)
        self._poor_count = by_line(held.count * (grade >= CRITICAL))
        self._kinds = {name: percent(kind == name) for name in np.unique(kind).tolist()}
        self._random = _ratio(100 * (risk - by_line(held.risk)), risk)
        components = by_line(held.count)
        measures = {
            "frequent_failures": figures.replacements[:, : inputs.plan_years].sum(1) / components,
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
            code = "mostly_weather" if self._condition else "mostly_random"
            yield notice(code, percent=self._random[row])
        elif percent:
            yield notice("main_kind", kind=kind, percent=percent)

    def gaps(self, row: int) -> Iterator[Notice]:
        if self._ungraded[row] >= NOTABLE_PERCENT:
            yield notice("risk_by_age_alone", percent=self._ungraded[row])
