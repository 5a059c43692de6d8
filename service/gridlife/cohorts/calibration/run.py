"""The replications, in parts that follow from the inputs alone."""

import io
from collections.abc import Iterator

import numpy as np

from gridlife.cohorts.calibration.request import CalibrationInputs
from gridlife.cohorts.calibration.result import CohortCalibrationResult
from gridlife.cohorts.calibration.summary import summarise
from gridlife.core.jobs.kinds import Progress
from gridlife.engine.calibration import Retirements, Selection, simulate, years_needed

_REPLICATIONS_PER_PART = 50
_DRAWS_PER_PART = 5_000_000
"""Each takes 16 bytes while the part runs."""


def _parts(inputs: CalibrationInputs) -> list[range]:
    size = min(_REPLICATIONS_PER_PART, _DRAWS_PER_PART // len(inputs.quantities))
    numbers = range(inputs.replications)
    return [numbers[start : start + size] for start in numbers[::size]]


def count_parts(inputs: CalibrationInputs) -> int:
    return len(_parts(inputs))


def run_part(inputs: CalibrationInputs, part: int, progress: Progress) -> bytes:
    rates = inputs.yearly_rates(inputs.first_year)
    selection = Selection(
        inputs.first_year - np.array(inputs.installed_years),
        np.array(inputs.quantities),
        rates[: years_needed(rates)],
        inputs.upper_percent,
        inputs.lower_percent,
    )
    output = io.BytesIO()
    np.savez(output, **vars(simulate(selection, inputs.seed, _parts(inputs)[part], progress)))
    return output.getvalue()


def combine(
    inputs: CalibrationInputs, parts: Iterator[bytes], progress: Progress
) -> CohortCalibrationResult:
    loaded = [dict(np.load(io.BytesIO(part))) for part in parts]
    joined = {name: np.concatenate([part[name] for part in loaded]) for name in loaded[0]}
    return summarise(inputs, Retirements(**joined), progress)


def run(inputs: CalibrationInputs, progress: Progress) -> CohortCalibrationResult:
    count = count_parts(inputs)

    def part(number: int) -> bytes:
        return run_part(inputs, number, lambda share: progress(0.9 * (number + share) / count))

    return combine(inputs, map(part, range(count)), lambda share: progress(0.9 + 0.1 * share))
