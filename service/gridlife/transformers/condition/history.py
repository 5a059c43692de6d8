"""Which of a unit's readings count now, and which a rate is reckoned from."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Literal

from gridlife.engine.transformer_grades.spans import Span
from gridlife.transformers.condition.fault_types import RATIO_GASES
from gridlife.transformers.condition.gas import FAULT_GASES, GasEvidence
from gridlife.transformers.condition.oil import (
    CORRECTED_WATER,
    INHIBITOR,
    OIL_VALUES,
    TENSION,
    UNGRADED,
    WATER,
)
from gridlife.transformers.condition.values import Taken, Values, span_of
from gridlife.transformers.oil_samples.load import LabSample
from gridlife.transformers.register.units import TransformerUnit

_Part = Literal["ppm", "oil"]
_LOW_IS_WORSE = {TENSION, "breakdown_kv", INHIBITOR}


def treated_on(unit: TransformerUnit, parameter: str, before: date = date.max) -> date | None:
    """The last treatment that changed the parameter. A sample of that day precedes it."""
    days = [
        measure.done_on
        for measure in unit.measures
        if measure.done_on < before and measure.can_improve(parameter)
    ]
    return max(days, default=None)


def _badness(name: str, span: Span) -> tuple[float, bool, float]:
    """First by what the reading proves: ">30" kV is not worse than 45."""
    if name in _LOW_IS_WORSE:
        return -span.high, span.high_open, -span.low
    return span.low, span.low_open, span.high


def _latest(
    samples: Sequence[LabSample],
    part: _Part,
    name: str,
    after: date | None,
    before: date = date.max,
) -> Taken | None:
    """The last reading between the two days. Of two on one day, the worse."""
    found: Taken | None = None
    for sample in reversed(samples):
        day = sample.sampled_on
        if (after and day <= after) or (found and day != found.sampled_on):
            break
        if day < before and (reading := getattr(sample, part).get(name)) is not None:
            span = span_of(reading)
            if not found or _badness(name, span) > _badness(name, found.span):
                found = Taken(span, sample.id, day)
    return found


def _last_day(samples: Sequence[LabSample], part: _Part, names: Iterable[str]) -> date | None:
    wanted = set(names)
    having = (each for each in reversed(samples) if not wanted.isdisjoint(getattr(each, part)))
    return next((each.sampled_on for each in having), None)


def _current(
    unit: TransformerUnit, samples: Sequence[LabSample], part: _Part, names: Sequence[str]
) -> dict[str, Taken]:
    """Each value's last reading, unless the oil has since been treated and then sampled."""
    newest = _last_day(samples, part, (name for name in names if name not in UNGRADED))
    found = {}
    for name in names:
        treated = treated_on(unit, name, newest) if newest and unit.measures else None
        if taken := _latest(samples, part, name, treated):
            carried = bool(newest and taken.sampled_on and taken.sampled_on < newest)
            found[name] = taken._replace(carried_forward=True) if carried else taken
    return found


def oil_values(unit: TransformerUnit, samples: Sequence[LabSample]) -> dict[str, Taken]:
    values = _current(unit, samples, "oil", OIL_VALUES)
    if WATER in values and CORRECTED_WATER in values:
        measured, corrected = (values[n].sampled_on or date.min for n in (WATER, CORRECTED_WATER))
        stands_in = measured > corrected
        if measured == corrected:  # A wetter sample of that day may lack the correction.
            bare = [s for s in samples if s.sampled_on == measured and CORRECTED_WATER not in s.oil]
            wettest = _latest(bare, "oil", WATER, None)
            if wettest and wettest.span.low > values[CORRECTED_WATER].span.low:
                values[WATER] = wettest._replace(carried_forward=values[WATER].carried_forward)
                stands_in = True
        del values[CORRECTED_WATER if stands_in else WATER]
    return values


def gas_evidence(unit: TransformerUnit, samples: Sequence[LabSample]) -> GasEvidence | None:
    current = _current(unit, samples, "ppm", FAULT_GASES)
    if not current:
        return None
    earlier = {}
    for gas, taken in current.items():
        day = taken.sampled_on or date.min
        if before := _latest(samples, "ppm", gas, treated_on(unit, gas, day), day):
            earlier[gas] = before
    return GasEvidence(
        current,
        earlier,
        _by_sample(samples, current),
        oil_mass_kg=unit.design.oil_mass_kg,
        oil_density_kg_m3=unit.design.oil_density_kg_m3,
        tap_changer_shares_gas=bool(unit.design.tap_changer_gas_exchange),
    )


def _by_sample(samples: Sequence[LabSample], current: dict[str, Taken]) -> list[Values]:
    """The ratios' gases in each sample that counts, newest first."""
    counted = {taken.sample_id: taken.carried_forward for taken in current.values()}
    return [
        {
            gas: Taken(span_of(sample.ppm[gas]), sample.id, sample.sampled_on, counted[sample.id])
            for gas in RATIO_GASES
            if gas in sample.ppm
        }
        for sample in reversed(samples)
        if sample.id in counted
    ]
