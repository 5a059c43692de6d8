"""The estimate as a workbook."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from gridlife.fault_rates.estimate.request import FaultRateEstimateInputs
from gridlife.fault_rates.estimate.result import (
    EstimatedFaultDuration,
    EstimatedFaultRate,
    FaultRateDropped,
    FaultRateEstimateResult,
    FaultRateMajorDay,
)
from gridlife.kit.schemas import ParameterVersion, Schema
from gridlife.kit.workbook import Cell, Sheet


def result_sheets(inputs: FaultRateEstimateInputs, result: FaultRateEstimateResult) -> list[Sheet]:
    stormy = result.with_major_event_days
    with_days = dict(_flat(stormy.fault_rate_set.model_dump()))
    base = dict(_flat(inputs.base.model_dump()))
    return [
        _sheet("Rates", EstimatedFaultRate, result.rates),
        _sheet("Durations", EstimatedFaultDuration, result.durations),
        Sheet(
            "Set",
            ["parameter", "value", "with_major_event_days", "base"],
            [
                (name, value, with_days.get(name), base.get(name))
                for name, value in _flat(result.fault_rate_set.model_dump())
            ],
        ),
        _sheet("Rates with major events", EstimatedFaultRate, stormy.rates),
        _sheet("Durations with major events", EstimatedFaultDuration, stormy.durations),
        _sheet("Major event days", FaultRateMajorDay, result.major_events.days),
        _sheet("Dropped", FaultRateDropped, result.dropped),
        Sheet("Left out", ["reason", "records"], list(result.left_out)),
        Sheet("Warnings", ["code", "message"], [(w.code, w.message) for w in result.warnings]),
        _sheet("Parameters", ParameterVersion, result.parameters),
    ]


def _sheet(name: str, model: type[Schema], rows: Iterable[Schema]) -> Sheet:
    return Sheet(name, list(model.model_fields), ([value for _, value in row] for row in rows))


def _flat(value: Any, path: Sequence[str] = ()) -> Iterator[tuple[str, Cell]]:
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flat(inner, [*path, str(key)])
    else:
        yield ".".join(path), value
