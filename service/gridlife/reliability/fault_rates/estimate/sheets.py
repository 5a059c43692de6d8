"""The estimate as a workbook."""

from collections.abc import Iterator, Sequence
from typing import Any

from gridlife.kit.schemas import ParameterVersion
from gridlife.kit.workbook import Cell, Sheet, record_sheet, warning_sheet
from gridlife.reliability.fault_rates.estimate.request import FaultRateEstimateInputs
from gridlife.reliability.fault_rates.estimate.result import (
    EstimatedFaultDuration,
    EstimatedFaultRate,
    FaultRateDropped,
    FaultRateEstimateResult,
    FaultRateMajorDay,
)


def result_sheets(inputs: FaultRateEstimateInputs, result: FaultRateEstimateResult) -> list[Sheet]:
    stormy = result.with_major_event_days
    with_days = dict(_flat(stormy.fault_rate_set.model_dump()))
    base = dict(_flat(inputs.base.model_dump()))
    return [
        record_sheet("Rates", EstimatedFaultRate, result.rates),
        record_sheet("Durations", EstimatedFaultDuration, result.durations),
        Sheet(
            "Set",
            ["parameter", "value", "with_major_event_days", "base"],
            [
                (name, value, with_days.get(name), base.get(name))
                for name, value in _flat(result.fault_rate_set.model_dump())
            ],
        ),
        record_sheet("Rates with major events", EstimatedFaultRate, stormy.rates),
        record_sheet("Durations with major events", EstimatedFaultDuration, stormy.durations),
        record_sheet("Major event days", FaultRateMajorDay, result.major_events.days),
        record_sheet("Dropped", FaultRateDropped, result.dropped),
        Sheet("Left out", ["reason", "records"], list(result.left_out)),
        warning_sheet(result.warnings),
        record_sheet("Parameters", ParameterVersion, result.parameters),
    ]


def _flat(value: Any, path: Sequence[str] = ()) -> Iterator[tuple[str, Cell]]:
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flat(inner, [*path, str(key)])
    else:
        yield ".".join(path), value
